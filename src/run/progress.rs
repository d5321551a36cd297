//! Turns what the parts of a call report into one fraction that never goes back.
//!
//! A loop reports how far it is itself. A caller with several such loops gives each a **stage**: a share of the
//! way that is left, which the loop's fraction then fills. Stages nest. While a loop cannot tell how far it is,
//! progress is the part of the work limit that it has used. None of this has a part in any result.

use std::cell::Cell;

use super::{Phase, Progress};

pub(super) struct ProgressTracker {
    reported: Cell<Progress>,
    /// The innermost. The outermost is the whole call.
    stage: Cell<ProgressStage>,
    shown: Cell<f64>,
    /// The operations that had elapsed when the reports last began to have no fraction.
    unknown_since: Cell<u64>,
    work_limit: u64,
}

#[derive(Clone, Copy)]
struct ProgressStage {
    first: f64,
    last: f64,
    /// If there is one, it takes the place of the reports and of the stages within.
    pace: Option<WorkPace>,
}

/// Progress that grows with the operations of the call.
#[derive(Clone, Copy)]
pub(super) struct WorkPace {
    pub phase: Phase,
    /// The operations that had elapsed at its start, and those that it may take.
    pub started: u64,
    pub work: u64,
}

impl WorkPace {
    fn at(self, elapsed: u64) -> Progress {
        let used = (elapsed - self.started) as f64 / self.work.max(1) as f64;
        Progress { phase: self.phase, fraction: Some(used) }
    }
}

/// How a stage is entered and left.
#[derive(Clone, Copy)]
pub(super) struct StagePlan {
    /// Of the way that is left in the stage around it.
    pub share: f64,
    /// Whether all its share counts as done afterwards, however far its reports have come.
    pub completes: bool,
    pub pace: Option<WorkPace>,
}

impl ProgressTracker {
    pub fn new(phase: Phase, work_limit: u64) -> Self {
        let reported = Cell::new(Progress { phase, fraction: None });
        let stage = Cell::new(ProgressStage { first: 0.0, last: 1.0, pace: None });
        let (shown, unknown_since) = Default::default();
        Self { reported, stage, shown, unknown_since, work_limit }
    }

    #[inline]
    pub fn report(&self, progress: Progress, elapsed: u64) {
        if progress.fraction.is_some() != self.reported.get().fraction.is_some() {
            self.current(elapsed);
            self.go_on_from_shown(elapsed);
        }
        self.reported.set(progress);
    }

    /// The reports from now on fill what is left of the stage.
    fn go_on_from_shown(&self, elapsed: u64) {
        self.unknown_since.set(elapsed);
        if let stage @ ProgressStage { pace: None, .. } = self.stage.get() {
            self.stage.set(ProgressStage { first: self.shown.get(), ..stage });
        }
    }

    fn reported_or_by_work(&self, elapsed: u64) -> Progress {
        let (reported, started) = (self.reported.get(), self.unknown_since.get());
        let is_limited = !matches!(reported.phase, Phase::Reading | Phase::Writing);
        match reported.fraction.is_none() && is_limited && elapsed > started {
            true => WorkPace { phase: reported.phase, started, work: self.work_limit }.at(elapsed),
            false => reported,
        }
    }

    /// What a monitor is told after so many operations.
    pub fn current(&self, elapsed: u64) -> Progress {
        let ProgressStage { first, last, pace } = self.stage.get();
        let Progress { phase, fraction } =
            pace.map_or_else(|| self.reported_or_by_work(elapsed), |own| own.at(elapsed));
        let reached = first + fraction.unwrap_or(0.0).min(1.0) * (last - first);
        self.shown.set(self.shown.get().max(reached));
        let is_known = fraction.is_some() || self.shown.get() > 0.0;
        Progress { phase, fraction: is_known.then_some(self.shown.get().min(1.0)) }
    }

    pub fn in_stage<T>(
        &self,
        StagePlan { share, completes, pace }: StagePlan,
        elapsed: impl Fn() -> u64,
        task: impl FnOnce() -> T,
    ) -> T {
        let (outer, reported) = (self.stage.get(), self.reported.get());
        if outer.pace.is_some() {
            return task();
        }
        let first = self.current(elapsed()).fraction.unwrap_or(0.0);
        let way_left = (outer.last - first).max(0.0);
        let last = first + share.clamp(0.0, 1.0) * way_left;
        self.stage.set(ProgressStage { first, last, pace });
        self.reported.set(Progress { fraction: None, ..reported });
        self.unknown_since.set(elapsed());
        let result = task();
        self.current(elapsed());
        if completes {
            self.shown.set(self.shown.get().max(last));
        }
        self.stage.set(outer);
        self.reported.set(reported);
        if reported.fraction.is_none() {
            self.go_on_from_shown(elapsed());
        }
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::{Meter, Options};

    /// The fractions that a monitor is told after its first.
    fn shown(task: impl FnOnce(&Meter<'_>)) -> Vec<Option<f64>> {
        let seen = std::cell::RefCell::new(Vec::new());
        let monitor = |progress: Progress| {
            seen.borrow_mut().push(progress.fraction);
            true
        };
        let options = Options { monitor: Some(&monitor), ..Options::default() };
        task(&Meter::start(&options, Phase::Solving).unwrap());
        let mut seen = seen.into_inner().split_off(1);
        seen.dedup();
        seen
    }

    fn tell(meter: &Meter<'_>, fraction: f64) {
        meter.report(Phase::Solving, Some(fraction));
        meter.poll().unwrap();
    }

    #[test]
    fn stages_follow_each_other_and_never_go_back() {
        let seen = shown(|meter| {
            meter.stage(0.5, || [0.5, 0.25].map(|fraction| tell(meter, fraction)));
            meter.stage(1.0, || meter.stage(0.5, || tell(&meter.fresh(), 0.5)));
            meter.poll().unwrap();
        });
        assert_eq!(seen, [Some(0.25), Some(0.625), Some(1.0)]);
    }

    #[test]
    fn an_attempt_leaves_the_rest_of_its_share_to_the_next() {
        let seen = shown(|meter| {
            (0..2).for_each(|_| meter.attempt_stage(1.0, || tell(meter, 0.5)));
        });
        assert_eq!(seen, [Some(0.5), Some(0.75)]);
    }

    #[test]
    fn a_call_within_a_call_fills_its_stage() {
        let inner =
            |options: &Options<'_>| tell(&Meter::start(options, Phase::Solving).unwrap(), 0.5);
        let seen = shown(|meter| meter.stage(0.5, || meter.relaying(inner)));
        assert_eq!(seen, [None, Some(0.25)]);
    }

    #[test]
    fn a_loop_that_cannot_tell_goes_by_the_work_limit_and_leaves_the_rest_to_the_next() {
        let seen = shown(|meter| {
            meter.spend(meter.work_left() as usize / 2).unwrap();
            meter.poll().unwrap();
            tell(meter, 0.5);
        });
        assert_eq!(seen, [Some(0.5), Some(0.75)]);
    }

    #[test]
    fn progress_by_work_fills_its_stage_whatever_the_parts_report() {
        let seen = shown(|meter| {
            let meter = meter.fresh().with_work(100);
            meter.reporting_work(Phase::Bounding, || {
                meter.fresh().spend(50).unwrap();
                meter.stage(0.9, || tell(&meter, 0.1));
            });
        });
        assert_eq!(seen, [Some(0.5)]);
    }
}
