pub(crate) mod conditions;
pub(crate) mod counted;
pub(crate) mod last_activities;
pub(crate) mod likeliest;
pub(crate) mod outcomes;
#[cfg(feature = "bridges")]
pub(crate) mod reachability;

use super::warnings::labels;
use crate::analysis::log_shares::{CaseCounter, LogShare};
use crate::analysis::matching;
use crate::model::{Automaton, Net, Semantics, Spelled};
use crate::run::{Bounds, GaveUp, Meter, NetValue, Options, Phase, Result, Warnings, declare};
use crate::solver::{Answer, Detail, Engine, Explorer, Probabilities, Wanted};
use crate::spec::Specification;

declare! {
    #[java("Wire.ProbabilityData")]
    /// The probability of a trace or of a specification.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct Probability {
        /// The probability, or its lower bound. It shows as 0 below about 5e-324.
        #[java(skip)]
        #[serde(rename = "probability")]
        pub value: f64,
        /// The decimal logarithm of `value`, which does not underflow. It is minus infinity for a true 0,
        /// and NaN if the bounds leave open whether the probability is 0.
        pub log10: f64,
        /// The bounds on the probability.
        #[java(skip)]
        #[serde(flatten)]
        pub bounds: Bounds,
        /// Whether no mass was dropped.
        #[java(skip)]
        #[serde(rename = "exact")]
        pub is_exact: bool,
        /// The same in the log, if the net knows one or the question was put to one.
        #[serde(flatten)]
        pub log_share: Option<LogShare>,
        /// What the user should know, such as activities that the net does not have.
        #[serde(skip)]
        pub warnings: Warnings,
        /// What kept it from being exact, where that is known.
        #[java(skip)]
        #[serde(skip)]
        pub(crate) exact_gave_up: Option<GaveUp>,
    }

    impl Probability {
        /// The probability, with how sure it is.
        #[serde(skip)]
        pub fn number(&self) -> NetValue {
            NetValue::within(self.bounds, self.is_exact)
        }
    }
}

impl Probability {
    fn new(
        answer: Answer<Probabilities>,
        semantics: &dyn Semantics,
        activities: &[String],
    ) -> Self {
        let found = answer.found;
        let mut warnings = semantics.warnings().and(&answer.warnings);
        warnings.extend(labels::of_activities(&semantics.labels().activities, activities));
        let bounds = found.bounds(0);
        let is_undecided = found.lower[0].is_zero() && !found.upper(0).is_zero();
        if is_undecided {
            warnings.push("no such run was found, but the limits leave open whether there is one");
        }
        Self {
            value: bounds.lower,
            log10: if is_undecided { f64::NAN } else { found.lower[0].log10() },
            bounds,
            is_exact: found.is_exact(),
            exact_gave_up: answer.exact_gave_up,
            log_share: None,
            warnings,
        }
    }
}

/// The probability that a run of the net shows exactly this trace and ends.
pub fn trace_probability(
    net: &Net,
    trace: impl IntoIterator<Item: AsRef<str>>,
    options: &Options<'_>,
) -> Result<Probability> {
    of_trace(net, trace, options)
}

pub(crate) fn of_trace(
    semantics: &dyn Semantics,
    trace: impl IntoIterator<Item: AsRef<str>>,
    options: &Options<'_>,
) -> Result<Probability> {
    let meter = Meter::start(options, Phase::Solving)?;
    let log = matching::trace(semantics.into(), trace, options)?;
    let spelled = Spelled::new(semantics, log.activities());
    let semantics = spelled.get();
    let wanted = Wanted::EachVariantAtAnyCost;
    let mut solved =
        Engine::default().solve(semantics, &log, &|found| found.bounds(0), wanted, &meter)?;
    solved.answer.warnings.add(log.all_warnings());
    let mut found = Probability::new(solved.answer, semantics, log.activities());
    if let Some(counter) = CaseCounter::beside(semantics, 1) {
        let events = log.variants().flat_map(|own| own.activities());
        found.log_share = Some(counter.of_trace(events, Some(found.number())));
        found.warnings.add_new(counter.warnings(log.activities()).messages());
    }
    Ok(found)
}

/// The probability that a run of the net ends with a trace that the specification accepts.
pub fn specification_probability(
    net: &Net,
    specification: &Specification,
    options: &Options<'_>,
) -> Result<Probability> {
    of_automaton(net, specification, options)
}

pub(crate) fn of_automaton(
    semantics: &dyn Semantics,
    automaton: &dyn Automaton,
    options: &Options<'_>,
) -> Result<Probability> {
    let meter = Meter::start(options, Phase::Exploring)?;
    let matched = matching::automaton(semantics.into(), automaton, options)?;
    let automaton = matched.as_deref().unwrap_or(automaton);
    let spelled = Spelled::new(semantics, automaton.activities());
    let semantics = spelled.get();
    let explorer = Explorer::for_one(semantics, &meter)?;
    let Answer { found, mut warnings, exact_gave_up } =
        explorer.endings(automaton, Detail::Probabilities, &meter)?;
    warnings.add_new(automaton.warnings());
    let answer = Answer { found: found.total, warnings, exact_gave_up };
    let mut found = Probability::new(answer, semantics, automaton.activities());
    if let Some(counter) = CaseCounter::beside(semantics, 1) {
        found.log_share = Some(counter.of_automaton(automaton, Some(found.number()), &meter)?);
        found.warnings.add_new(counter.warnings(automaton.activities()).messages());
    }
    Ok(found)
}
