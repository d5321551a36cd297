//! Shares the progress bar among the steps of a call.

use super::Meter;
use crate::run::progress::{StagePlan, WorkPace};
use crate::run::{Monitor, Options, Phase, Progress, Result};

impl Meter<'_> {
    pub fn report(&self, phase: Phase, fraction: Option<f64>) {
        self.polls.progress.report(Progress { phase, fraction }, self.elapsed());
    }

    /// Gives a task's [progress](crate::run::progress) this share of the way that is left. With 0, its reports move nothing.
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
    pub(super) fn relay(&self, progress: Progress) -> bool {
        self.polls.progress.report(progress, self.elapsed());
        self.poll().is_ok()
    }
}
