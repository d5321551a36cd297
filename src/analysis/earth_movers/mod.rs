//! Earth movers' stochastic conformance: 1 less the least cost of moving one distribution of traces onto
//! another, where a unit of mass costs the edits between two traces over the longer length.
//!
//! That distance breaks the triangle inequality, so mass that both sides share must not be cancelled first.

mod listed;
mod moves;
mod priced_runs;
mod pricing;
mod run_sample;
mod sampled;
pub(super) mod sides;

use self::moves::Plan;
pub use self::moves::{ActivityCost, Difference, TraceMove};
use self::sampled::Sampler;
use self::sides::Side;
use super::simulation::sampling::SampleOptions;
use super::warnings::labels;
use crate::analysis::matching;
use crate::model::{Log, Names, Net, Semantics, Spelled};
use crate::run::{
    Bounds, Certainty, Error, Meter, NetValue, Options, Phase, Result, Warnings, Workers, declare,
    message, option,
};
use crate::solver::{Gains, Shortcuts, transport_within_limits};

/// All distances and transports of a call get this many times the work limit. Like the exact walks of a
/// log, they are the answer itself and run on threads.
const WORK_FACTOR: u64 = 12;
const USUAL_WIDTH: f64 = 0.005;
/// The parts of the progress for the distances before their transport, and for a net's pilot and its listing.
const DISTANCES_PROGRESS: f64 = 0.25;
const TRIAL_PROGRESS: f64 = 0.03;

declare! {
    options
    #[java("EmscOptions")]
    /// How to find earth movers' conformance.
    #[derive(Clone, Copy, Debug)]
    #[non_exhaustive]
    pub struct EmscOptions {
        /// How wide the interval for a net may be. The default is 0.005.
        pub width: f64,
        /// The same seed gives the same result, with any number of threads.
        pub seed: u64,
        /// A random run that has not ended after so many firings may have any trace that starts as it has.
        pub max_firings: u64,
        /// How many of the costliest moves to give. The default is 100.
        pub moves: usize,
    }
}

impl Default for EmscOptions {
    fn default() -> Self {
        Self {
            width: USUAL_WIDTH,
            seed: 0,
            max_firings: 10 * SampleOptions::default().max_firings,
            moves: 100,
        }
    }
}

declare! {
    #[java("EmscResult")]
    /// Earth movers' stochastic conformance of a first side, which is a net or a log, and a second, which is a log.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct Emsc {
        /// The exact value, the lower bound, or the middle of a confidence interval.
        #[serde(rename = "emsc")]
        pub value: f64,
        /// The lower end.
        pub lower: f64,
        /// The upper end. Between logs both are the value, unless a limit was reached and wide bounds were allowed.
        pub upper: f64,
        /// Whether the ends are true bounds. If not, they are a 99% confidence interval.
        #[serde(rename = "certain")]
        pub is_certain: bool,
        /// The moves that cost the most, from the costliest down. For a net they are those of its likeliest
        /// traces, or of a sample.
        pub moves: Vec<TraceMove>,
        /// The activities behind the cost of all moves, from the costliest down.
        pub activities: Vec<ActivityCost>,
        /// What the user should know about the inputs and how their labels match.
        #[serde(skip)]
        pub warnings: Warnings,
    }

    impl Emsc {
        /// The value, with how sure it is.
        #[serde(skip)]
        pub fn number(&self) -> NetValue {
            let ends = Bounds { lower: self.lower, upper: self.upper };
            match self.is_certain {
                true => NetValue::within(ends, ends.width() == 0.0),
                false => NetValue::estimated(self.value, ends),
            }
        }

        /// The value, or its ends.
        #[java(toString)]
        #[serde(skip)]
        fn text(&self) -> String {
            match self.number().certainty {
                Certainty::Exact => format!("EMSC: {:?}", self.value),
                Certainty::Bounded => format!("EMSC: {}", self.number().ends()),
                Certainty::Estimated => format!("EMSC: {}, with 99% confidence", self.number().ends()),
            }
        }
    }
}

/// The conformance of two logs. It is exact, unless a limit is reached and wide bounds are allowed.
pub fn emsc_of_logs(
    first: &Log,
    second: &Log,
    asked: &EmscOptions,
    options: &Options<'_>,
) -> Result<Emsc> {
    let meter = start(options)?;
    let mut names = Names::default();
    let [of_first, of_second] = [first, second].map(|log| Side::rows_of(log, &mut names));
    // The sinks go side by side in lanes, which the side with more variants fills better.
    let are_sources_first = of_first.len() <= of_second.len();
    let (sources, sinks) = match are_sources_first {
        true => (Side::sources(of_first), Side::sinks(of_second)),
        false => (Side::sources(of_second), Side::sinks(of_first)),
    };
    let exactly = &EmscOptions { width: 0.0, ..*asked };
    let mut found = between([&sources, &sinks], 0.0, are_sources_first, &names, exactly, &meter)?;
    found.warnings.add_new(&[first.messages(), second.messages()].concat());
    if names.len() == first.activities().len() + second.activities().len() && names.len() > 0 {
        found.warnings.push(
            message!["the logs have no activity in common"]
                .remedy(message!["check that both were read with the same ", option("classifier")]),
        );
    }
    Ok(found)
}

/// The conformance of a log to a net: bounds if the net's likeliest traces cover enough, and else a confidence
/// interval.
///
/// A run that never ends is at distance 1 from every trace.
pub fn emsc(net: &Net, log: &Log, asked: &EmscOptions, options: &Options<'_>) -> Result<Emsc> {
    of_semantics(net, log, asked, options)
}

pub(crate) fn of_semantics(
    semantics: &dyn Semantics,
    log: &Log,
    asked: &EmscOptions,
    options: &Options<'_>,
) -> Result<Emsc> {
    if !(asked.width > 0.0 && asked.width <= 1.0) {
        return Err(Error::input(format!(
            "the width is {}, but must be above 0 and at most 1",
            asked.width
        )));
    }
    let log = &matching::log(semantics, log, options)?;
    let spelled = Spelled::new(semantics, log.activities());
    let (semantics, meter) = (spelled.get(), start(options)?);
    // The net's activities keep their ids, so its traces need no translation.
    let mut names = semantics.labels().activities.clone();
    let sinks = Side::sinks(Side::rows_of(log, &mut names));
    let sampler = Sampler::new(semantics, &sinks, asked, &meter)?;
    let pilot = meter.stage(TRIAL_PROGRESS, || sampler.pilot(&meter))?;
    let list = || listed::likeliest_traces(semantics, &pilot, &sinks, asked.width, &meter);
    let mut found = match meter.attempt_stage(TRIAL_PROGRESS, list)? {
        Some((sources, unlisted)) => {
            between([&sources, &sinks], unlisted, true, &names, asked, &meter)?
        }
        None => sampler.estimate(pilot, &names, &meter)?,
    };
    found.warnings.add(&semantics.warnings().and(log.all_warnings()));
    found.warnings.extend(labels::of_labels(&semantics.labels().activities, log, false));
    Ok(found)
}

pub(super) fn start<'a>(options: &Options<'a>) -> Result<Meter<'a>> {
    Ok(Meter::start(options, Phase::Solving)?
        .with_work(options.limits.max_work.saturating_mul(WORK_FACTOR)))
}

/// The `unlisted` mass is missing from the sources, and may gain at most itself.
fn between(
    [sources, sinks]: [&Side; 2],
    unlisted: f64,
    are_sources_first: bool,
    names: &Names,
    asked: &EmscOptions,
    meter: &Meter<'_>,
) -> Result<Emsc> {
    let meter = &meter.fresh_holding(sources.bytes() + sinks.bytes());
    let (patterns, threads) = (sinks.patterns(meter)?, Workers::thread_count(&meter.options));
    let (solved, unfinished) = meter.holding(patterns.bytes(), || {
        let distances = || Gains::new(sources.slices(), &patterns, threads, meter);
        let gains = meter.stage(DISTANCES_PROGRESS, distances)?;
        let masses = [&sources.masses[..], &sinks.masses];
        meter.stage(1.0, || {
            transport_within_limits(&gains, masses, Shortcuts::default(), threads, meter)
        })
    })?;
    let most_gain = unfinished.as_ref().map_or(solved.gain, |own| own.most_gain);
    let (lower, upper) = (solved.gain, (most_gain + unlisted).min(1.0));
    let (moves, activities, warnings) = Default::default();
    let mut found =
        Emsc { value: lower, lower, upper, is_certain: true, moves, activities, warnings };
    match unfinished.map(|own| Error::from(own.gave_up)) {
        None => {
            let plan = Plan { sources, sinks, flows: solved.flows, are_sources_first };
            (found.moves, found.activities) = plan.explain(asked.moves, names, meter)?;
        }
        // The moves of a transport that is not the cheapest would mislead.
        Some(error) if upper - lower <= asked.width || meter.options.wide_bounds => {
            found.warnings.push(message![
                "EMSC is only bounded, and the costliest moves are not known: ",
                error.message()
            ])
        }
        Some(error) => return Err(error.with_bounds(Bounds { lower, upper })),
    }
    Ok(found)
}
