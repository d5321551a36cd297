//! The probability of a specification among the cases that meet a condition.

use super::Probability;
use crate::analysis::log_shares::{CaseCounter, LogShare};
use crate::analysis::matching;
use crate::model::{Automaton, Names, Net, Semantics, Spelled};
use crate::run::{Error, Meter, NetValue, Options, Phase, Result, Warnings};
use crate::solver::{Answer, Detail, Explorer, Probabilities, Scalar, Wide};
use crate::spec::Specification;

/// What a sum and a quotient may lose by rounding.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// A specification and its condition, under the names that a net or a log has.
pub(crate) struct Conditional {
    pub given: Specification,
    /// The traces that meet the condition and satisfy the specification.
    pub both: Specification,
    /// Those that meet the condition and do not.
    only_given: Specification,
}

/// For a condition that no case meets. A name that is not `known` is the likeliest cause.
pub(crate) fn impossible(given: &Specification, why: &str, known: &Names) -> Error {
    let unknown = given.activities().iter().find(|name| known.find(name).is_none());
    let cause = unknown.map(|name| format!("; it names {name:?}, which is no activity there"));
    Error::input(format!(
        "the condition {given} {why}, so there are no such cases{}",
        cause.unwrap_or_default()
    ))
}

impl Conditional {
    pub fn new([wanted, given]: [Specification; 2], meter: &Meter<'_>) -> Result<Self> {
        let both = given.narrowed(&wanted, true, meter)?;
        Ok(Self { both, only_given: given.narrowed(&wanted, false, meter)?, given })
    }

    pub fn for_net(
        semantics: &dyn Semantics,
        parts: [&Specification; 2],
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let [wanted, given] =
            parts.map(|own| matching::specification(semantics.into(), own, &meter.options));
        Self::new([wanted?, given?], meter)
    }

    /// `None` unless the net knows a log that has such cases.
    pub fn log_share(
        &self,
        semantics: &dyn Semantics,
        net: NetValue,
        warnings: &mut Warnings,
        meter: &Meter<'_>,
    ) -> Result<Option<LogShare>> {
        let Some(counter) = CaseCounter::beside(semantics, 1) else { return Ok(None) };
        warnings.add_new(counter.warnings(self.both.activities()).messages());
        let counter = counter.given(&self.given, meter)?;
        warnings.extend(
            counter
                .is_none()
                .then_some("no case of the log meets the condition, so the log has no answer"),
        );
        counter.map(|own| own.of_automaton(&self.both, Some(net), meter)).transpose()
    }

    /// Also returns a lower bound on the condition's probability.
    fn solve(
        &self,
        semantics: &dyn Semantics,
        meter: &Meter<'_>,
    ) -> Result<(Answer<Probabilities>, f64)> {
        let explorer = Explorer::for_one(semantics, meter)?;
        let solve = |part: &Specification, left: usize| {
            let endings = || explorer.endings(part, Detail::Probabilities, &meter.fresh());
            meter.stage_among(left, endings).map_err(Error::without_bounds)
        };
        let (hit, miss) = (solve(&self.both, 2)?, solve(&self.only_given, 1)?);
        let (hits, misses) = (&hit.found.total, &miss.found.total);
        if (hits.upper(0) + misses.upper(0)).is_zero() {
            return Err(impossible(
                &self.given,
                "has probability 0 in the net",
                &semantics.labels().activities,
            ));
        }
        let share =
            |hits: Wide, misses: Wide| if hits.is_zero() { hits } else { hits / (hits + misses) };
        let (lower, upper) =
            (share(hits.lower[0], misses.upper(0)), share(hits.upper(0), misses.lower[0]));
        let found = match hits.is_exact() && misses.is_exact() {
            true => Probabilities::exact(vec![lower]),
            false => Probabilities {
                lower: vec![lower * Wide::new(1.0 - ROUNDING)],
                upper: vec![(upper * Wide::new(1.0 + ROUNDING)).min(Wide::new(1.0))],
                dropped: 1.0,
            },
        };
        let mut warnings = hit.warnings;
        warnings.add_new(miss.warnings.messages());
        let answer =
            Answer { found, warnings, exact_gave_up: hit.exact_gave_up.or(miss.exact_gave_up) };
        Ok((answer, (hits.lower[0] + misses.lower[0]).floor()))
    }
}

/// The probability of a specification among the runs that end with a trace that is `given`. It is an error if the net has
/// no such run.
pub fn conditional_probability(
    net: &Net,
    specification: &Specification,
    given: &Specification,
    options: &Options<'_>,
) -> Result<Probability> {
    of_semantics(net, specification, given, options)
}

pub(crate) fn of_semantics(
    semantics: &dyn Semantics,
    specification: &Specification,
    given: &Specification,
    options: &Options<'_>,
) -> Result<Probability> {
    let meter = &Meter::start(options, Phase::Exploring)?;
    let question = Conditional::for_net(semantics, [specification, given], meter)?;
    let named = question.both.activities();
    let spelled = Spelled::new(semantics, named);
    // What counts is the width of the quotient, and not that of its parts.
    let mut lenient = meter.fresh();
    lenient.options.wide_bounds = true;
    let (mut answer, of_condition) =
        meter.attempt_stage(0.5, || question.solve(spelled.get(), &lenient))?;
    // The rarer the condition, the more it widens the bounds of the two parts.
    let bounds = answer.found.bounds(0);
    if bounds.width() > options.tolerance && !options.wide_bounds {
        let mut closer = meter.fresh();
        closer.options.tolerance *= of_condition / 4.0;
        let again = question.solve(spelled.get(), &closer);
        answer = again.map_err(|error| error.with_bounds(bounds))?.0;
    }
    answer.warnings.add_new(question.both.warnings());
    let mut found = Probability::new(answer, spelled.get(), named);
    found.log_share = question.log_share(semantics, found.number(), &mut found.warnings, meter)?;
    Ok(found)
}
