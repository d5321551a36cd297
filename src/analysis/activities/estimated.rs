//! The net's side of the table, from random runs.

use super::{Activities, NetSide, TABLE_PROGRESS};
use crate::analysis::matching;
use crate::analysis::simulation::confidence::surprise;
use crate::analysis::simulation::estimates::estimated_share;
use crate::analysis::simulation::sampling::{SampleOptions, each_run_of};
use crate::model::{Log, Net, Semantics, Spelled};
use crate::run::{Bounds, Meter, NetValue, Options, Phase, Result};
use crate::solver::{RunOutcome, Shown};

/// Estimates how often each activity happens in a net, and compares that with a log.
///
/// The interval of a share holds for any number of runs. That of a mean number of events takes the
/// spread of the runs for the true one, so it can miss very rare runs that are very long.
pub fn estimate_activities(
    net: &Net,
    log: &Log,
    sampling: &SampleOptions,
    options: &Options<'_>,
) -> Result<Activities> {
    of_semantics(net, log, sampling, options)
}

pub(crate) fn of_semantics(
    semantics: &dyn Semantics,
    log: &Log,
    sampling: &SampleOptions,
    options: &Options<'_>,
) -> Result<Activities> {
    let log = &matching::log(semantics, log, options)?;
    let spelled = Spelled::new(semantics, log.activities());
    let (semantics, meter) = (spelled.get(), Meter::start(options, Phase::Sampling)?);
    let labels = semantics.labels();
    let mut by_transition = RunTotals::new(labels.of_transition.len());
    let (mut by_activity, mut lengths) =
        (RunTotals::new(labels.activities.len()), RunTotals::new(1));
    let mut open = 0;
    let draw = || {
        each_run_of(Shown::Transitions, semantics, sampling, &meter, |run| {
            open += u64::from(run.fate == RunOutcome::Cut);
            if run.fate == RunOutcome::Ended {
                let events = labels.trace_of(run.trace.iter().copied());
                by_transition.add_run(run.trace.iter().copied());
                by_activity.add_run(events.clone());
                lengths.add_run(events.map(|_| 0));
            }
            Ok(())
        })
    };
    let summary = meter.attempt_stage(TABLE_PROGRESS, draw)?;
    let runs = sampling.runs;
    let share = |hits: u64| estimated_share(hits, open, runs);
    let mean = |own: &Moments| {
        let value = own.sum / runs as f64;
        let variance = (own.squares / runs as f64 - value * value).max(0.0);
        let margin = (2.0 * surprise() * variance / runs as f64).sqrt();
        // What happens at all, happens at least once. That widens the interval of what was seldom seen.
        let at_all = share(own.runs);
        let upper = (value + margin).max(value + at_all.upper - at_all.value);
        let lower = (value - margin).min(value - (at_all.value - at_all.lower)).max(at_all.lower);
        NetValue::estimated(
            value,
            Bounds { lower, upper: if open > 0 { f64::INFINITY } else { upper } },
        )
    };
    let side = NetSide {
        cases: by_activity.moments.iter().map(|own| share(own.runs)).collect(),
        events: by_activity.moments.iter().map(mean).collect(),
        length: mean(&lengths.moments[0]),
        firings: by_transition.moments.iter().map(mean).collect(),
        ending: share(summary.cases),
    };
    Activities::new(side, semantics, log, summary.warnings).with_pairs(
        semantics,
        None,
        log,
        sampling.seed,
        &meter,
    )
}

/// Of how often one thing happens in a run.
#[derive(Clone, Copy, Default)]
struct Moments {
    /// In which it happens at all.
    runs: u64,
    sum: f64,
    squares: f64,
}

struct RunTotals {
    moments: Vec<Moments>,
    /// All zero between runs.
    in_this_run: Vec<u64>,
}

impl RunTotals {
    fn new(things: usize) -> Self {
        Self { moments: vec![Moments::default(); things], in_this_run: vec![0; things] }
    }

    fn add_run(&mut self, happenings: impl Iterator<Item = u32> + Clone) {
        happenings.clone().for_each(|thing| self.in_this_run[thing as usize] += 1);
        for thing in happenings {
            let times = std::mem::take(&mut self.in_this_run[thing as usize]) as f64;
            let own = &mut self.moments[thing as usize];
            own.runs += u64::from(times > 0.0);
            own.sum += times;
            own.squares += times * times;
        }
    }
}
