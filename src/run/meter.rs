//! Every long loop reports to a [`Meter`], which enforces the limits and polls the monitor.

use std::cell::Cell;
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::progress::{ProgressTracker, StagePlan, WorkPace};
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
    progress: ProgressTracker,
}

impl Polls {
    fn new(phase: Phase, limits: &Limits) -> Rc<Self> {
        let (is_cancelled, ticks, earlier_ticks) = Default::default();
        let last = Cell::new(Instant::now());
        let progress = ProgressTracker::new(phase, limits.max_work);
        Rc::new(Self { last, is_cancelled, ticks, earlier_ticks, progress })
    }
}

impl<'a> Meter<'a> {
    pub fn start(options: &Options<'a>, phase: Phase) -> Result<Self> {
        options.validate()?;
        let meter = Self {
            options: *options,
            polls: Polls::new(phase, &options.limits),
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
        let phase = self.polls.progress.current(self.elapsed()).phase;
        Meter { options, polls: Polls::new(phase, self.limits()), ..self.fresh() }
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
        let is_cancelled = Cell::new(false);
        let proceed = |progress: Progress| {
            is_cancelled.set(!self.relay(progress));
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
        let Options {
            tolerance,
            comparison_tolerance,
            limits,
            wide_bounds,
            exact_labels,
            tuning,
            ..
        } = self.options;
        let (most_work, most_markings, held) = (self.most_work, self.most_markings, self.held());
        move |monitor| Meter {
            options: Options {
                tolerance,
                comparison_tolerance,
                threads: 1,
                limits,
                monitor: Some(monitor),
                wide_bounds,
                exact_labels,
                tuning,
            },
            polls: Polls::new(Phase::Solving, &limits),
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
        self.polls.progress.report(Progress { phase, fraction }, self.elapsed());
    }

    /// Gives a task's [progress](super::progress) this share of the way that is left. With 0, its reports move nothing.
    pub fn stage<T>(&self, share: f64, task: impl FnOnce() -> T) -> T {
        self.planned_stage(StagePlan { share, completes: true, pace: None }, task)
    }

    /// The stage of one among `left` like tasks that are still to do, itself included.
    pub fn stage_among<T>(&self, left: usize, task: impl FnOnce() -> T) -> T {
        self.stage(1.0 / left as f64, task)
    }

    /// Does a task for each item in turn, with an equal part of the way that is left for each.
    pub fn map_in_stages<T, R>(
        &self,
        items: impl ExactSizeIterator<Item = T>,
        mut task: impl FnMut(T) -> Result<R>,
    ) -> Result<Vec<R>> {
        let counts_left = (1..=items.len()).rev();
        items.zip(counts_left).map(|(item, left)| self.stage_among(left, || task(item))).collect()
    }

    /// Like [`Self::stage`], for a task that may end early. The next one goes on from where it has come to.
    pub fn attempt_stage<T>(&self, share: f64, task: impl FnOnce() -> T) -> T {
        self.planned_stage(StagePlan { share, completes: false, pace: None }, task)
    }

    /// Runs a task whose parts' reports would mislead, or which has a budget of its own. Its progress is the part
    /// that it has used of the work that is left.
    pub fn reporting_work<T>(&self, phase: Phase, task: impl FnOnce() -> T) -> T {
        let pace = Some(WorkPace { phase, started: self.elapsed(), work: self.work_left() });
        self.planned_stage(StagePlan { share: 1.0, completes: false, pace }, task)
    }

    fn planned_stage<T>(&self, plan: StagePlan, task: impl FnOnce() -> T) -> T {
        self.polls.progress.in_stage(plan, || self.elapsed(), task)
    }

    /// Gives options for a call with a meter of its own, whose progress then counts as reported to this one.
    pub fn relaying<T>(&self, call: impl FnOnce(&Options<'_>) -> T) -> T {
        let relay = |progress: Progress| self.relay(progress);
        let monitor = self.options.monitor.map(|_| &relay as &dyn Monitor);
        call(&Options { monitor, ..self.options })
    }

    /// Returns whether to go on.
    fn relay(&self, progress: Progress) -> bool {
        self.polls.progress.report(progress, self.elapsed());
        self.poll().is_ok()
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
        let progress = self.polls.progress.current(self.elapsed());
        let proceed = !self.polls.is_cancelled.get() && monitor.proceed(progress);
        self.polls.last.set(Instant::now());
        self.polls.is_cancelled.set(!proceed);
        if proceed { Ok(()) } else { Err(Error::Cancelled) }
    }
}
