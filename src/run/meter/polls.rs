//! Asks the monitor at a steady pace whether to go on.

use std::cell::Cell;
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::Meter;
use crate::run::progress::ProgressTracker;
use crate::run::{Error, Limits, Monitor, Options, Phase, Progress, Result};

/// Short enough for cancelling to feel immediate, and long beside a call into Java.
pub(in crate::run) const POLL_INTERVAL: Duration = Duration::from_millis(10);
/// Operations between two looks at the clock.
const CLOCK_STRIDE: usize = 1 << 16;

/// Shared by nested meters, so that the monitor is asked at one pace and its refusal lasts.
pub(super) struct Polls {
    last: Cell<Instant>,
    is_cancelled: Cell<bool>,
    /// Since the last look at the clock, and before it.
    ticks: Cell<usize>,
    earlier_ticks: Cell<u64>,
    pub progress: ProgressTracker,
}

impl Polls {
    pub fn new(phase: Phase, limits: &Limits) -> Rc<Self> {
        let (is_cancelled, ticks, earlier_ticks) = Default::default();
        let last = Cell::new(Instant::now());
        let progress = ProgressTracker::new(phase, limits.max_work);
        Rc::new(Self { last, is_cancelled, ticks, earlier_ticks, progress })
    }
}

impl<'a> Meter<'a> {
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

    /// Notes that about `operations` nanoseconds of work went by. This paces the polls.
    #[inline]
    pub fn tick(&self, operations: usize) -> Result<()> {
        self.polls.ticks.set(self.polls.ticks.get() + operations);
        if self.polls.ticks.get() < CLOCK_STRIDE { Ok(()) } else { self.poll_if_due() }
    }

    /// All operations of this call so far, whether they count as work or not.
    pub fn elapsed(&self) -> u64 {
        self.polls.earlier_ticks.get() + self.polls.ticks.get() as u64
    }

    /// Counts the operations that another thread has done for this call.
    pub(in crate::run) fn count_elapsed(&self, operations: u64) {
        self.polls.earlier_ticks.set(self.polls.earlier_ticks.get() + operations);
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
