//! Logs of random runs.

use crate::model::{Log, LogBuilder, Net, Semantics};
use crate::run::{
    Error, Message, Meter, Options, Phase, Result, Warnings, declare, message, option,
};
use crate::solver::{RandomRun, RunOutcome, RunsToDraw, Shown, simulate};

declare! {
    options
    #[java("SampleOptions", "runs")]
    /// How to draw random runs.
    #[derive(Clone, Copy, Debug)]
    #[non_exhaustive]
    pub struct SampleOptions {
        /// How many runs to draw. The usual number is 1,000.
        pub runs: u64,
        /// The same seed gives the same runs, with any number of threads.
        pub seed: u64,
        /// A run that has not ended after so many firings is cut. The default is 100,000.
        pub max_firings: u64,
    }
}

impl Default for SampleOptions {
    fn default() -> Self {
        Self { runs: 1_000, seed: 0, max_firings: 100_000 }
    }
}

pub(in crate::analysis) fn more_firings() -> Message {
    message!["a higher ", option("max-firings"), " may let them end"]
}

impl SampleOptions {
    pub(super) fn plan(&self, shown: Shown) -> RunsToDraw {
        let Self { runs, seed, max_firings } = *self;
        RunsToDraw { runs, seed, most_firings: max_firings, most_events: usize::MAX, shown }
    }
}

declare! {
    #[java("SampleSummary")]
    /// What became of the runs that were drawn.
    #[derive(Clone, Debug, Default)]
    #[non_exhaustive]
    pub struct SampleSummary {
        /// The runs that ended. Each is a case of the log.
        pub cases: u64,
        /// The runs that did not. They have no trace, and are left out.
        pub cut: u64,
        /// Of all runs together.
        pub firings: u64,
        /// What the user should know, such as how many runs were cut.
        #[serde(skip)]
        pub warnings: Warnings,
    }
}

/// A log of random runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sample {
    /// The traces of the runs that ended.
    pub log: Log,
    /// For each of those runs in order, the index of its variant.
    pub order: Vec<u32>,
    /// The counts and the warnings.
    pub summary: SampleSummary,
}

/// Draws random runs into memory. [`write_sample`](crate::write_sample) streams them to a file.
pub fn sample(net: &Net, sampling: &SampleOptions, options: &Options<'_>) -> Result<Sample> {
    of_semantics(net, sampling, true, options)
}

pub(crate) fn of_semantics(
    semantics: &dyn Semantics,
    sampling: &SampleOptions,
    keeps_order: bool,
    options: &Options<'_>,
) -> Result<Sample> {
    let meter = Meter::start(options, Phase::Sampling)?;
    let labels = &semantics.labels().activities;
    let (mut log, mut order, mut trace) = (LogBuilder::new(), Vec::new(), Vec::new());
    let mut ids = vec![None; labels.len()];
    let summary = each_trace(semantics, sampling, &meter, |run| {
        trace.clear();
        for &label in run {
            trace.push(
                *ids[label as usize]
                    .get_or_insert_with(|| log.activities.intern(labels.get(label))),
            );
        }
        let variant = log.add_count(&trace, 1);
        order.extend(keeps_order.then_some(variant));
        meter.check_memory(2 * (log.bytes() + size_of_val(&order[..])))
    })?;
    Ok(Sample { log: log.build()?, order, summary })
}

/// Shows the trace of each run that ends, as ids of the net's activities. It is an error if none does.
pub(crate) fn each_trace(
    semantics: &dyn Semantics,
    sampling: &SampleOptions,
    meter: &Meter<'_>,
    mut show: impl FnMut(&[u32]) -> Result<()>,
) -> Result<SampleSummary> {
    let summary = each_run(semantics, sampling, meter, |run| {
        if run.fate == RunOutcome::Ended { show(run.trace) } else { Ok(()) }
    })?;
    match summary.cases {
        0 => Err(Error::input(message![
            "the log would have no traces: ",
            Message::listing(summary.warnings.messages().to_vec())
        ])),
        _ => Ok(summary),
    }
}

pub(super) fn each_run(
    semantics: &dyn Semantics,
    sampling: &SampleOptions,
    meter: &Meter<'_>,
    show: impl FnMut(RandomRun<'_>) -> Result<()>,
) -> Result<SampleSummary> {
    each_run_of(Shown::Activities, semantics, sampling, meter, show)
}

pub(crate) fn each_run_of(
    shown: Shown,
    semantics: &dyn Semantics,
    sampling: &SampleOptions,
    meter: &Meter<'_>,
    mut show: impl FnMut(RandomRun<'_>) -> Result<()>,
) -> Result<SampleSummary> {
    let SampleOptions { runs, max_firings, .. } = *sampling;
    if runs == 0 {
        return Err(Error::input("the number of runs is 0, but must be at least 1"));
    }
    let (mut cases, mut trapped) = (0, 0);
    let firings = simulate(semantics, sampling.plan(shown), meter, |run| {
        cases += u64::from(run.fate == RunOutcome::Ended);
        trapped += u64::from(run.fate == RunOutcome::Trapped);
        show(run)
    })?;
    let (cut, mut warnings) = (runs - cases, semantics.warnings());
    if cut > 0 {
        let trap = if semantics.declaring_net().is_some() {
            "stuck or in livelock"
        } else {
            "in livelock"
        };
        let warning = message![format!(
            "{cut} of {runs} runs were cut, and have no trace, because they do not end within {max_firings} firings"
        )];
        warnings.push(match trapped {
            0 => warning.remedy(more_firings()),
            all if all == cut => warning.then(format!("; all of them are {trap}")),
            some => warning.then(format!("; {some} of them are {trap}")),
        });
    }
    Ok(SampleSummary { cases, cut, firings, warnings })
}
