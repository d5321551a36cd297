//! Every long loop reports to a [`Meter`], which enforces the limits and polls the monitor.

use std::cell::Cell;
use std::time::{Duration, Instant};

use super::{Error, Limit, Limits, Options, Phase, Progress, Result};

pub(super) const POLL_INTERVAL: Duration = Duration::from_millis(10);
/// Operations between two looks at the clock.
const CLOCK_STRIDE: usize = 1 << 16;
/// Tables are indexed with `u32`. These caps keep every table below that.
const MEMORY_CAP_MB: usize = 32 << 10;
const MARKINGS_CAP: usize = 1 << 31;

pub(crate) struct Meter<'a> {
    pub options: Options<'a>,
    progress: Cell<Progress>,
    ticks: Cell<usize>,
    last_poll: Cell<Instant>,
    work: Cell<u64>,
    /// Bytes held by the callers of whoever uses this meter.
    held: Cell<usize>,
}

impl<'a> Meter<'a> {
    pub fn start(options: &Options<'a>, phase: Phase) -> Result<Self> {
        options.validate()?;
        let meter = Self {
            options: *options,
            progress: Cell::new(Progress { phase, fraction: None }),
            ticks: Cell::new(0),
            last_poll: Cell::new(Instant::now()),
            work: Cell::new(0),
            held: Cell::new(0),
        };
        meter.poll()?;
        Ok(meter)
    }

    /// A meter for a sub-task, with a fresh work budget and `held` more bytes already in use.
    pub fn nested(&self, held: usize) -> Self {
        Self {
            options: self.options,
            progress: self.progress.clone(),
            ticks: Cell::new(CLOCK_STRIDE),
            last_poll: self.last_poll.clone(),
            work: Cell::new(0),
            held: Cell::new(self.held() + held),
        }
    }

    /// Runs `task` while `bytes` of the memory budget are taken.
    pub fn holding<T>(&self, bytes: usize, task: impl FnOnce() -> T) -> T {
        let before = self.held.replace(self.held() + bytes);
        let result = task();
        self.held.set(before);
        result
    }

    pub fn limits(&self) -> &Limits {
        &self.options.limits
    }

    pub fn report(&self, phase: Phase, fraction: Option<f64>) {
        self.progress.set(Progress { phase, fraction });
    }

    /// Notes that about `operations` nanoseconds of work went by.
    #[inline]
    pub fn tick(&self, operations: usize) -> Result<()> {
        self.ticks.set(self.ticks.get() + operations);
        if self.ticks.get() < CLOCK_STRIDE { Ok(()) } else { self.poll_if_due() }
    }

    /// Like [`Self::tick`], for work that counts against the work limit.
    #[inline]
    pub fn spend(&self, operations: usize) -> Result<()> {
        self.afford(operations as u64)?;
        self.work.set(self.work.get() + operations as u64);
        self.tick(operations)
    }

    pub fn spent(&self) -> u64 {
        self.work.get()
    }

    /// Fails now if `operations` more would pass the work limit later.
    #[inline]
    pub fn afford(&self, operations: u64) -> Result<()> {
        if self.work.get().saturating_add(operations) > self.limits().max_work {
            return Err(Limit::Work(self.limits().max_work).into());
        }
        Ok(())
    }

    pub(super) fn held(&self) -> usize {
        self.held.get()
    }

    pub fn free_bytes(&self) -> usize {
        self.limits()
            .max_memory_mb
            .min(MEMORY_CAP_MB)
            .saturating_mul(1 << 20)
            .saturating_sub(self.held())
    }

    #[inline]
    pub fn check_memory(&self, bytes: usize) -> Result<()> {
        if bytes > self.free_bytes() {
            return Err(Limit::Memory(self.limits().max_memory_mb).into());
        }
        Ok(())
    }

    #[inline]
    pub fn check_markings(&self, markings: usize) -> Result<()> {
        if markings > self.limits().max_markings.min(MARKINGS_CAP) {
            return Err(Limit::Markings(self.limits().max_markings).into());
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

    #[cold]
    pub fn poll_if_due(&self) -> Result<()> {
        self.ticks.set(0);
        if self.options.monitor.is_none() || self.last_poll.get().elapsed() < POLL_INTERVAL {
            return Ok(());
        }
        self.poll()
    }

    pub fn poll(&self) -> Result<()> {
        let Some(monitor) = self.options.monitor else { return Ok(()) };
        let proceed = monitor.proceed(self.progress.get());
        self.last_poll.set(Instant::now());
        if proceed { Ok(()) } else { Err(Error::Cancelled) }
    }
}
