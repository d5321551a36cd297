//! Fits a net's weights to a log, by exact gradients on a recorded tape.

mod climb;
mod deadline;
mod goal;
mod recorded;
mod runs;
mod search;
mod space;

use std::time::Duration;

use self::deadline::Deadline;
use self::recorded::RecordedLog;
use self::runs::{ClimbResult, FitProblem};
use self::search::MultiStart;
use self::space::Space;
use super::conformance::{Conformance, conformance};
use super::warnings::{doubles, labels};
use super::weights::sensitivity;
use crate::model::{Log, Net, Semantics};
use crate::run::{Error, Meter, Options, Phase, Result};

/// What the weights are chosen for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objective {
    /// The highest uEMSC. It may give up rare variants, which then get almost no probability.
    #[default]
    Uemsc,
    /// The highest likelihood of the variants that fit, which is the lowest entropic relevance.
    Likelihood,
}

/// How to fit. Start from `FitOptions::default()` and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FitOptions {
    /// What the weights are chosen for.
    pub objective: Objective,
    /// The same seed gives the same weights, with any number of threads.
    pub seed: u64,
    /// The transitions whose weights stay as they are, by index. A weight of 0 always does.
    pub fixed: Vec<usize>,
    /// When to stop searching and take the best weights so far.
    pub time_limit: Option<Duration>,
}

/// A net with fitted weights.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// The net. By the objective, it is never worse than the one that was given.
    pub net: Net,
    /// The conformance of the log to the net that was given.
    pub before: Conformance,
    /// The conformance of the log to the fitted net.
    pub after: Conformance,
    /// What the user should know about the inputs and the search.
    pub warnings: Vec<String>,
}

/// Finds the weights under which a net conforms best to a log.
///
/// It is an error if the net can produce no variant, or has too many markings for exact values.
pub fn fit(net: &Net, log: &Log, fitting: &FitOptions, options: &Options<'_>) -> Result<Fit> {
    let deadline = Deadline::after(fitting.time_limit);
    let net = &*net.spelled_for(log.activities());
    let space = Space::new(net, &fitting.fixed)?;
    let given = net.with_weights(&net.weights())?;
    let before = conformance(&given, log, options)?;
    sensitivity::require_exact(before.is_exact())?;
    if before.variants().all(|row| row.net_log10.is_infinite()) {
        return Err(nothing_fits(net, log));
    }
    let meter = Meter::start(options, Phase::Exploring)?;
    let result = match RecordedLog::whole(net, log, deadline, &meter)? {
        Some(recorded) => {
            let problem = FitProblem {
                recorded: &recorded,
                space: &space,
                objective: fitting.objective,
                deadline,
            };
            search(&problem, net, log, fitting.seed, &meter.nested(log.bytes()))?
        }
        None => ClimbResult::before_any_run(space.own.clone()),
    };
    let mut warnings = [net.warnings_but_about_weights(), before.warnings().to_vec()].concat();
    if deadline.has_passed() {
        warnings
            .push("the time limit ended the search, so these are the best weights so far".into());
    } else if !result.has_converged {
        warnings.push(
            "the search ended before the likelihood had converged; fit again to go on".into(),
        );
    }
    let fitted = net.with_weights(&space.readable_weights(&result.best))?;
    let after = conformance(&fitted, log, options)?;
    let merit = |result: &Conformance| match fitting.objective {
        Objective::Uemsc => result.uemsc(),
        Objective::Likelihood => {
            result.entropic_relevance().map_or(f64::NEG_INFINITY, |bits| -bits.upper)
        }
    };
    Ok(match merit(&after) >= merit(&before) {
        true => Fit { net: fitted, before, after, warnings },
        false => Fit { net: given, after: before.clone(), before, warnings },
    })
}

/// Searches on the smallest sample, and refines what that finds on each larger one.
fn search(
    problem: &FitProblem<'_>,
    net: &Net,
    log: &Log,
    seed: u64,
    meter: &Meter<'_>,
) -> Result<ClimbResult> {
    let meter = meter.nested(problem.recorded.tape.bytes());
    let sample = problem.recorded.sample(net, log, problem.objective, problem.deadline, &meter)?;
    let on_sample = |own: RecordedLog| {
        search(&FitProblem { recorded: &own, ..*problem }, net, log, seed, &meter)
    };
    let rough = sample.map(on_sample).transpose()?;
    MultiStart::run(problem, rough, seed, &meter)
}

fn nothing_fits(net: &Net, log: &Log) -> Error {
    let mut reasons = net.warnings_but_about_weights();
    reasons.extend(labels::of_labels(&net.labels().activities, log, true));
    reasons.extend(doubles::warning(net, log, |_| false));
    reasons.extend(net.stalled_start_warning());
    if reasons.is_empty() {
        reasons.push(
            "the labels match, but the net allows none of the log's orders of events; check the \
             log's --classifier and --time-column, or mine the net with less filtering"
                .into(),
        );
    }
    reasons.splice(..0, labels::of_zero_weights(net));
    Error::input(format!(
        "the net can produce no variant of the log, so no weights would help: {}",
        reasons.join("; ")
    ))
}
