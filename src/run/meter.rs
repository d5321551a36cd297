//! Every long loop reports to a [`Meter`], which enforces the limits and polls the monitor.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::{Error, Limit, Limits, Monitor, Options, Phase, Progress, Result};

/// Short enough for cancelling to feel immediate, and long beside a call into Java.
pub(super) const POLL_INTERVAL: Duration = Duration::from_millis(10);
/// Operations between two looks at the clock.
const CLOCK_STRIDE: usize = 1 << 16;
/// Tables are indexed with `u32`. These caps keep every table below that.
const MEMORY_CAP_MB: usize = 32 << 10;
const MARKINGS_CAP: usize = 1 << 30;
/// Not given to tables: the program itself, and this part of the limit for what the allocator holds back.
const PROCESS_BYTES: usize = 14 << 20;
const ALLOCATOR_SHARE: usize = 16;
/// The two together take at most this part, so that a very low limit leaves room to work.
const MOST_RESERVED_SHARE: usize = 4;
/// Exact walks get this many times the work limit. They are the answer itself and not an attempt
/// that may explode, and they run on threads.
const WALKING_FACTOR: u64 = 3;

pub(crate) struct Meter<'a> {
    pub options: Options<'a>,
    progress: Cell<Progress>,
    polls: Rc<Polls>,
    work: Cell<u64>,
    /// What this attempt may use. An error names the user's limits, which these are derived from.
    most_work: u64,
    most_markings: usize,
    /// What [`Self::spend_walking`] divides by.
    walking_factor: u64,
    /// Bytes held by the callers of whoever uses this meter.
    held: Cell<usize>,
}

/// Shared by nested meters, so that the monitor is asked at one pace and its refusal lasts.
struct Polls {
    last: Cell<Instant>,
    is_cancelled: Cell<bool>,
    /// Since the last look at the clock, and before it.
    ticks: Cell<usize>,
    earlier_ticks: Cell<u64>,
    /// While there is one, it takes the place of what the meters report.
    by_work: Cell<Option<WorkProgress>>,
}

/// Progress that grows with the operations of the call.
#[derive(Clone, Copy)]
struct WorkProgress {
    phase: Phase,
    /// The operations that had elapsed at its start, and those that it may take.
    started: u64,
    work: u64,
    /// The fraction at its start, and once all that work is done.
    first: f64,
    last: f64,
}

impl WorkProgress {
    fn at(self, elapsed: u64) -> Progress {
        let used = ((elapsed - self.started) as f64 / self.work.max(1) as f64).min(1.0);
        Progress { phase: self.phase, fraction: Some(self.first + used * (self.last - self.first)) }
    }
}

impl Polls {
    fn new() -> Rc<Self> {
        let (is_cancelled, ticks, earlier_ticks, by_work) = Default::default();
        Rc::new(Self {
            last: Cell::new(Instant::now()),
            is_cancelled,
            ticks,
            earlier_ticks,
            by_work,
        })
    }
}

impl<'a> Meter<'a> {
    pub fn start(options: &Options<'a>, phase: Phase) -> Result<Self> {
        options.validate()?;
        let meter = Self {
            options: *options,
            progress: Cell::new(Progress { phase, fraction: None }),
            polls: Polls::new(),
            work: Cell::new(0),
            most_work: options.limits.max_work,
            most_markings: options.limits.max_markings.min(MARKINGS_CAP),
            walking_factor: WALKING_FACTOR,
            held: Cell::new(0),
        };
        meter.poll()?;
        Ok(meter)
    }

    /// A meter for a sub-task, with a fresh work budget.
    pub fn fresh(&self) -> Self {
        self.fresh_holding(0)
    }

    /// Like [`Self::fresh`], with `held` more bytes already in use.
    pub fn fresh_holding(&self, held: usize) -> Self {
        Self {
            options: self.options,
            progress: self.progress.clone(),
            polls: Rc::clone(&self.polls),
            work: Cell::new(0),
            most_work: self.most_work,
            most_markings: self.most_markings,
            walking_factor: self.walking_factor,
            held: Cell::new(self.held() + held),
        }
    }

    /// A nested meter that asks another monitor, whose refusal ends only the sub-task.
    pub fn watched_by<'b>(&self, monitor: &'b dyn Monitor) -> Meter<'b>
    where
        'a: 'b,
    {
        let options = Options { monitor: Some(monitor), ..self.options };
        Meter { options, polls: Polls::new(), ..self.fresh() }
    }

    /// Runs a task until `is_over` says so, and then gives `None`. It is asked about every 10 ms.
    pub fn until<T>(
        &self,
        is_over: impl Fn() -> bool,
        task: impl FnOnce(&Meter<'_>) -> Result<T>,
    ) -> Result<Option<T>> {
        if is_over() {
            return Ok(None);
        }
        let (users, is_cancelled) = (self.options.monitor, Cell::new(false));
        let proceed = |progress: Progress| {
            is_cancelled.set(users.is_some_and(|monitor| !monitor.proceed(progress)));
            !is_cancelled.get() && !is_over()
        };
        match task(&self.watched_by(&proceed)) {
            Err(Error::Cancelled) if !is_cancelled.get() => Ok(None),
            result => result.map(Some),
        }
    }

    pub fn with_work(self, most_work: u64) -> Self {
        Self { most_work, ..self }
    }

    pub fn with_markings(self, most_markings: usize) -> Self {
        Self { most_markings: most_markings.min(MARKINGS_CAP), ..self }
    }

    /// Lowers the budgets to at most these.
    pub fn within(self, markings: usize, work: u64) -> Self {
        let most_markings = self.most_markings.min(markings);
        let walking_factor = if work < self.most_work { 1 } else { self.walking_factor };
        Self { most_markings, most_work: self.most_work.min(work), walking_factor, ..self }
    }

    /// A meter with the larger work limit of exact walks, on which all work counts in full.
    pub fn for_walking(self) -> Self {
        let most_work = self.most_work.saturating_mul(self.walking_factor);
        Self { most_work, walking_factor: 1, ..self }
    }

    /// Makes meters for other threads, with the same options and budgets but their own monitor.
    pub(super) fn for_threads(&self) -> impl Fn(&dyn Monitor) -> Meter<'_> + Sync + use<> {
        let Options { tolerance, comparison_tolerance, limits, wide_bounds, tuning, .. } =
            self.options;
        let (most_work, most_markings, held) = (self.most_work, self.most_markings, self.held());
        move |monitor| Meter {
            options: Options {
                tolerance,
                comparison_tolerance,
                threads: 1,
                limits,
                monitor: Some(monitor),
                wide_bounds,
                tuning,
            },
            progress: Cell::new(Progress { phase: Phase::Solving, fraction: None }),
            polls: Polls::new(),
            work: Cell::new(0),
            most_work,
            most_markings,
            walking_factor: 1,
            held: Cell::new(held),
        }
    }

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

    pub fn limits(&self) -> &Limits {
        &self.options.limits
    }

    pub fn report(&self, phase: Phase, fraction: Option<f64>) {
        self.progress.set(Progress { phase, fraction });
    }

    /// Runs a task that cannot tell how far it is. Its progress goes through the `fractions` as it uses up the work
    /// that is left, whatever its parts report.
    pub fn reporting_work<T>(
        &self,
        phase: Phase,
        fractions: Range<f64>,
        task: impl FnOnce() -> T,
    ) -> T {
        let Range { start: first, end: last } = fractions;
        let own =
            WorkProgress { phase, started: self.elapsed(), work: self.work_left(), first, last };
        let outer = self.polls.by_work.get();
        self.polls.by_work.set(outer.or(Some(own)));
        let result = task();
        self.polls.by_work.set(outer);
        result
    }

    /// Notes that about `operations` nanoseconds of work went by. This paces the polls.
    #[inline]
    pub fn tick(&self, operations: usize) -> Result<()> {
        self.polls.ticks.set(self.polls.ticks.get() + operations);
        if self.polls.ticks.get() < CLOCK_STRIDE { Ok(()) } else { self.poll_if_due() }
    }

    /// Like [`Self::tick`], for work that counts against the work limit.
    #[inline]
    pub fn spend(&self, operations: usize) -> Result<()> {
        self.afford(operations as u64)?;
        self.work.set(self.work.get() + operations as u64);
        self.tick(operations)
    }

    /// Counts against the work limit what other meters have ticked already.
    pub fn count_as_spent(&self, operations: u64) -> Result<()> {
        self.afford(operations)?;
        self.work.set(self.work.get() + operations);
        Ok(())
    }

    /// Like [`Self::spend`], for taking a log through a net exactly.
    pub fn spend_walking(&self, operations: usize) -> Result<()> {
        self.spend(operations / self.walking_factor as usize)
    }

    /// All operations of this call so far, whether they count as work or not.
    pub fn elapsed(&self) -> u64 {
        self.polls.earlier_ticks.get() + self.polls.ticks.get() as u64
    }

    /// Counts the operations that another thread has done for this call.
    pub(super) fn count_elapsed(&self, operations: u64) {
        self.polls.earlier_ticks.set(self.polls.earlier_ticks.get() + operations);
    }

    pub fn spent(&self) -> u64 {
        self.work.get()
    }

    /// Fails now if `operations` more would pass the work limit later.
    #[inline]
    pub fn afford(&self, operations: u64) -> Result<()> {
        if self.work.get().saturating_add(operations) > self.most_work {
            return Err(self.out_of_work().into());
        }
        Ok(())
    }

    fn held(&self) -> usize {
        self.held.get()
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

    #[cold]
    pub fn poll_if_due(&self) -> Result<()> {
        self.polls.earlier_ticks.set(self.elapsed());
        self.polls.ticks.set(0);
        let is_due = || self.polls.last.get().elapsed() >= POLL_INTERVAL;
        match self.options.monitor {
            Some(_) if self.polls.is_cancelled.get() || is_due() => self.poll(),
            _ => Ok(()),
        }
    }

    pub fn poll(&self) -> Result<()> {
        let Some(monitor) = self.options.monitor else { return Ok(()) };
        let progress =
            self.polls.by_work.get().map_or(self.progress.get(), |own| own.at(self.elapsed()));
        let proceed = !self.polls.is_cancelled.get() && monitor.proceed(progress);
        self.polls.last.set(Instant::now());
        self.polls.is_cancelled.set(!proceed);
        if proceed { Ok(()) } else { Err(Error::Cancelled) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn progress_by_work_fills_its_range_whatever_the_parts_report() {
        let seen = Cell::new(None);
        let monitor = |progress: Progress| {
            seen.set(progress.fraction);
            true
        };
        let options = Options { monitor: Some(&monitor), ..Options::default() };
        let meter = Meter::start(&options, Phase::Solving).unwrap().with_work(100);
        meter.reporting_work(Phase::Bounding, 0.5..1.0, || {
            let part = meter.fresh();
            part.report(Phase::Solving, Some(0.1));
            part.spend(50).unwrap();
            part.poll().unwrap();
        });
        assert_eq!(seen.get(), Some(0.75));
        meter.poll().unwrap();
        assert_eq!(seen.get(), None);
    }
}
