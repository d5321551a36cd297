use crate::analysis::warnings::livelock;
use crate::model::{Net, Semantics};
use crate::run::{Error, Meter, Options, Phase, Result};
use crate::solver::{Scalar, Wide, rank_traces};

/// What a sum of probabilities may fall short of a mass by rounding.
const ROUNDING: f64 = 1e-13;

/// When to stop listing traces: at whichever comes first.
#[derive(Clone, Copy, Debug)]
pub struct Enough {
    traces: usize,
    mass: Option<f64>,
}

impl Enough {
    /// So many traces.
    pub fn traces(traces: usize) -> Self {
        Self { traces, mass: None }
    }

    /// As many as cover this probability together.
    pub fn mass(mass: f64) -> Self {
        Self::traces(usize::MAX).or_mass(mass)
    }

    /// Or fewer, if those cover this probability together.
    #[must_use]
    pub fn or_mass(self, mass: f64) -> Self {
        Self { mass: Some(mass), ..self }
    }
}

/// The likeliest traces of a net. No trace that is left out is likelier than the last.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LikeliestTraces {
    /// From the likeliest down.
    pub traces: Vec<RankedTrace>,
    /// The sum of their probabilities.
    pub covered: f64,
    /// Whether the net has no other trace.
    pub are_all: bool,
    /// The limit that ended the search before there were enough, if one did.
    pub limit: Option<String>,
    /// What the user should know about the net.
    pub warnings: Vec<String>,
}

/// A trace with its exact probability, over all its runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RankedTrace {
    /// The activities in order.
    pub trace: Vec<String>,
    /// It shows as 0 below about 5e-324.
    pub probability: f64,
    /// The decimal logarithm of the probability, which does not underflow.
    pub log10: f64,
}

/// Lists the likeliest traces. If a limit is reached, it gives those that are certain so far.
pub fn likeliest_traces(
    net: &Net,
    enough: Enough,
    options: &Options<'_>,
) -> Result<LikeliestTraces> {
    of_semantics(net, enough, options)
}

pub(crate) fn of_semantics(
    semantics: &dyn Semantics,
    enough: Enough,
    options: &Options<'_>,
) -> Result<LikeliestTraces> {
    let meter = Meter::start(options, Phase::Solving)?;
    if let Some(mass) = enough.mass.filter(|&mass| !(mass > 0.0 && mass <= 1.0)) {
        return Err(Error::input(format!(
            "the mass to cover is {mass}, but must be above 0 and at most 1"
        )));
    }
    if enough.traces == 0 {
        return Err(Error::input("the number of traces is 0, but must be at least 1"));
    }
    let labels = &semantics.labels().activities;
    let (mut traces, mut covered, mut bytes, mut has_enough) = (Vec::new(), Wide::ZERO, 0, false);
    let searched = rank_traces(semantics, &meter, |ids, probability| {
        let trace: Vec<String> = ids.iter().map(|&id| labels.get(id).to_owned()).collect();
        // A report holds each trace a few more times.
        bytes += 400 + trace.iter().map(|activity| 150 + 4 * activity.len()).sum::<usize>();
        traces.push(RankedTrace {
            trace,
            probability: probability.to_probability(),
            log10: probability.log10(),
        });
        covered = covered + probability;
        let of_mass = enough.mass.map_or(0.0, |mass| covered.to_f64() / (mass * (1.0 - ROUNDING)));
        let done = of_mass.max(traces.len() as f64 / enough.traces as f64);
        meter.report(Phase::Solving, Some(done.min(1.0)));
        has_enough = done >= 1.0;
        (!has_enough).then_some(bytes)
    });
    // The whole error is kept, since it names the place that grows if the net is unbounded.
    let limit = match searched {
        Err(error) if error.is_limit() => Some(error.to_string()),
        other => other.map(|()| None)?,
    };
    traces
        .sort_by(|a, b| b.log10.total_cmp(&a.log10).then(b.probability.total_cmp(&a.probability)));
    let (covered, mut warnings) = (covered.to_probability(), semantics.warnings());
    if let Some(net) = semantics.net() {
        warnings.extend(livelock::warning(net, covered, &meter)?);
    }
    let are_all = limit.is_none() && !has_enough;
    Ok(LikeliestTraces { traces, covered, are_all, limit, warnings })
}
