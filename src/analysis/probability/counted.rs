//! The share of a log's cases that have a trace or satisfy a specification.

use super::Probability;
use super::conditions::{self, Conditional};
use crate::analysis::log_shares::{CaseCounter, LogShare};
use crate::analysis::matching;
use crate::model::{Automaton, Log};
use crate::run::{Bounds, Meter, Options, Phase, Result, Warnings};
use crate::spec::Specification;

/// The share of the log's cases that are exactly this trace.
pub fn trace_share(
    log: &Log,
    trace: impl IntoIterator<Item: AsRef<str>>,
    options: &Options<'_>,
) -> Result<Probability> {
    let wanted = matching::trace_specification(log.into(), trace, options)?;
    count(log, &wanted, &Meter::start(options, Phase::Solving)?)
}

/// The share of the log's cases that satisfy the specification.
pub fn specification_share(
    log: &Log,
    specification: &Specification,
    options: &Options<'_>,
) -> Result<Probability> {
    of_automaton(log, specification, options)
}

pub(crate) fn of_automaton(
    log: &Log,
    automaton: &dyn Automaton,
    options: &Options<'_>,
) -> Result<Probability> {
    let matched = matching::automaton(log.into(), automaton, options)?;
    count(log, matched.as_deref().unwrap_or(automaton), &Meter::start(options, Phase::Solving)?)
}

/// The share of the cases that are `given` which satisfy the specification. It is an error if the log has none.
pub fn conditional_share(
    log: &Log,
    specification: &Specification,
    given: &Specification,
    options: &Options<'_>,
) -> Result<Probability> {
    let meter = &Meter::start(options, Phase::Solving)?;
    let [wanted, given] =
        [specification, given].map(|own| matching::specification(log.into(), own, options));
    let question = Conditional::new([wanted?, given?], meter)?;
    let counter = CaseCounter::new(log, 1).given(&question.given, meter)?;
    let counter = counter.ok_or_else(|| {
        conditions::impossible(&question.given, "holds in no case of the log", log.names())
    })?;
    among(&counter, &question.both, meter)
}

fn count(log: &Log, automaton: &dyn Automaton, meter: &Meter<'_>) -> Result<Probability> {
    among(&CaseCounter::new(log, 1), automaton, meter)
}

fn among(
    counter: &CaseCounter<'_>,
    automaton: &dyn Automaton,
    meter: &Meter<'_>,
) -> Result<Probability> {
    let found @ LogShare { share, .. } = counter.of_automaton(automaton, None, meter)?;
    let mut warnings: Warnings = counter.warnings(automaton.activities());
    warnings.add_new(automaton.warnings());
    Ok(Probability {
        value: share,
        log10: libm::log10(share),
        bounds: Bounds { lower: share, upper: share },
        is_exact: true,
        log_share: Some(found),
        warnings,
        exact_gave_up: None,
    })
}
