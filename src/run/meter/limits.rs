//! Counts work and memory against the limits.

use super::{MARKINGS_CAP, MEMORY_CAP_MB, Meter};
use crate::run::{Error, Limit, MessageKind, Result, message, option};

/// Not given to tables: the program itself, and this part of the limit for what the allocator holds back.
const PROCESS_BYTES: usize = 14 << 20;
const ALLOCATOR_SHARE: usize = 16;
/// The two together take at most this part, so that a very low limit leaves room to work.
const MOST_RESERVED_SHARE: usize = 4;
/// Runs and repeats that the user has asked for may take this many times the work limit, which is about an hour.
const PATIENCE: f64 = 720.0;

impl Meter<'_> {
    pub fn most_markings(&self) -> usize {
        self.most_markings
    }

    pub fn work_left(&self) -> u64 {
        self.most_work.saturating_sub(self.spent())
    }

    pub fn out_of_work(&self) -> Limit {
        Limit::Work(self.limits().max_work)
    }

    pub fn out_of_markings(&self) -> Limit {
        Limit::Markings(self.limits().max_markings)
    }

    pub fn out_of_memory(&self) -> Limit {
        Limit::Memory(self.limits().max_memory_mb)
    }

    /// Runs `task` while `bytes` of the memory budget are taken.
    pub fn holding<T>(&self, bytes: usize, task: impl FnOnce() -> T) -> T {
        let before = self.held.replace(self.held() + bytes);
        let result = task();
        self.held.set(before);
        result
    }

    /// Like [`Self::tick`], for work that counts against the work limit.
    #[inline]
    pub fn spend(&self, operations: usize) -> Result<()> {
        self.check_work(operations as u64)?;
        self.work.set(self.work.get() + operations as u64);
        self.tick(operations)
    }

    /// Counts against the work limit what other meters have ticked already.
    pub fn count_as_spent(&self, operations: u64) -> Result<()> {
        self.check_work(operations)?;
        self.work.set(self.work.get() + operations);
        Ok(())
    }

    /// Like [`Self::spend`], for taking a log through a net exactly.
    pub fn spend_walking(&self, operations: usize) -> Result<()> {
        self.spend(operations / self.walking_factor as usize)
    }

    pub fn spent(&self) -> u64 {
        self.work.get()
    }

    /// Fails now if `operations` more would pass the work limit later, and says what limit they need.
    pub fn afford(&self, operations: u64) -> Result<()> {
        self.check_work(operations).map_err(|error| {
            let needed = self.limit_for(self.spent() as f64 + operations as f64);
            error.reworded(|limit| {
                message![format!("this needs a limit of at least {needed}, so "), limit]
            })
        })
    }

    #[inline]
    fn check_work(&self, operations: u64) -> Result<()> {
        if self.work.get().saturating_add(operations) > self.most_work {
            return Err(self.out_of_work().into());
        }
        Ok(())
    }

    /// The work limit, in two digits, under which this meter would have so many `operations`.
    pub fn limit_for(&self, operations: f64) -> u64 {
        let needed = self.limits().max_work as f64 * operations / self.most_work.max(1) as f64;
        let unit = libm::exp10((libm::log10(needed).floor() - 1.0).max(0.0));
        ((needed / unit).ceil() * unit) as u64
    }

    /// Fails now if so many `operations` would take hours. The user has asked for that many `things`.
    pub fn check_patience(&self, operations: f64, things: &str) -> Result<()> {
        if operations <= PATIENCE * self.most_work as f64 {
            return Ok(());
        }
        let needed = self.limit_for(operations / PATIENCE);
        Err(Error::from(self.out_of_work()).reworded(|_| {
            message![format!("so many {things} would take far more work than the limit allows, which is about an hour's by default")]
                .of_kind(MessageKind::Limit)
                .remedy(message!["ask for fewer, or raise ", option("max-work"), format!(" to about {needed}")])
        }))
    }

    pub fn free_bytes(&self) -> usize {
        let limit = self.limits().max_memory_mb.min(MEMORY_CAP_MB).saturating_mul(1 << 20);
        let reserve = (PROCESS_BYTES + limit / ALLOCATOR_SHARE).min(limit / MOST_RESERVED_SHARE);
        (limit - reserve).saturating_sub(self.held())
    }

    #[inline]
    pub fn check_memory(&self, bytes: usize) -> Result<()> {
        if bytes > self.free_bytes() {
            return Err(self.out_of_memory().into());
        }
        Ok(())
    }

    #[inline]
    pub fn check_markings(&self, markings: usize) -> Result<()> {
        if markings > self.most_markings {
            return Err(self.out_of_markings().into());
        }
        Ok(())
    }

    pub fn check_automaton_states(&self, states: usize) -> Result<()> {
        if states > self.limits().max_automaton_states.min(MARKINGS_CAP) {
            return Err(Limit::AutomatonStates(self.limits().max_automaton_states).into());
        }
        Ok(())
    }

    pub fn check_nesting(&self, depth: usize) -> Result<()> {
        if depth > self.limits().max_nesting {
            return Err(Limit::Nesting(self.limits().max_nesting).into());
        }
        Ok(())
    }

    pub fn check_line(&self, bytes: usize) -> Result<()> {
        if bytes > self.limits().max_line_bytes {
            return Err(Limit::LineBytes(self.limits().max_line_bytes).into());
        }
        Ok(())
    }
}
