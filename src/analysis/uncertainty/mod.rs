//! Probabilities under weights that are only known to lie in intervals.
//!
//! The exact range is a non-convex problem, so it is given between an outer range, which holds for
//! every choice of weights, and an inner one, whose ends some choice reaches.

mod inner;
mod intervals;
mod outer;
mod question;
mod verdicts;

use std::collections::BTreeMap;

pub use self::intervals::WeightIntervals;
use self::question::RangeQuestion;
pub use self::verdicts::Robustness;
use super::compliance;
use super::warnings::labels;
use crate::analysis::matching;
use crate::model::{AnyTrace, Automaton, Marking, Net, Semantics, by_marking};
use crate::run::{Bounds, Error, Meter, Options, Phase, Result, Warnings, declare, key_prefixes};
use crate::solver::{Explorer, ListedProduct};
use crate::spec::{Constraint, Specification};

declare! {
    #[java("ProbabilityRange", "{outer}, and reached {reached}")]
    /// How far a probability can move while the weights stay in their intervals.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct ProbabilityRange {
        /// No choice of weights gives a probability outside this.
        #[serde(flatten, serialize_with = "range")]
        pub outer: Bounds,
        /// Every probability in this is given by some choice.
        #[serde(flatten, serialize_with = "reached")]
        pub reached: Bounds,
        /// The weights that give the lower end of `reached`, by transition.
        pub lowest_weights: Vec<f64>,
        /// Those that give its upper end.
        pub highest_weights: Vec<f64>,
        /// What the user should know.
        #[serde(skip)]
        pub warnings: Warnings,
    }
}

key_prefixes!(range, reached);

declare! {
    #[java("Wire.OutcomeRanges")]
    /// The range of each way in which a run can go.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct OutcomeRanges {
        /// Each reachable final marking, starting with the one that can be likeliest.
        #[serde(serialize_with = "by_marking")]
        pub outcomes: Vec<(Marking, ProbabilityRange)>,
        /// Of never ending.
        #[serde(rename = "livelock_range")]
        pub livelock: ProbabilityRange,
        /// Of getting stuck outside the final markings that the net declares, if it can.
        #[serde(rename = "stuck_range", skip_serializing_if = "Option::is_none")]
        pub stuck: Option<ProbabilityRange>,
    }
}

declare! {
    #[java("RobustVerdict", "{constraint}: {robustness}")]
    /// How a constraint fares under uncertain weights.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct RobustVerdict {
        /// Whether it holds.
        pub robustness: Robustness,
        /// Of its specification's probability.
        #[serde(flatten)]
        pub range: ProbabilityRange,
        /// The constraint with its condition, as text.
        #[serde(skip)]
        constraint: String,
    }
}

/// The range of a trace's probability.
pub fn trace_range(
    net: &Net,
    trace: impl IntoIterator<Item: AsRef<str>>,
    intervals: &WeightIntervals,
    options: &Options<'_>,
) -> Result<ProbabilityRange> {
    of_automaton(
        net,
        &matching::trace_specification(net.into(), trace, options)?,
        intervals,
        options,
    )
}

/// The range of a specification's probability.
pub fn specification_range(
    net: &Net,
    specification: &Specification,
    intervals: &WeightIntervals,
    options: &Options<'_>,
) -> Result<ProbabilityRange> {
    of_automaton(net, specification, intervals, options)
}

pub(crate) fn of_automaton(
    net: &Net,
    automaton: &dyn Automaton,
    intervals: &WeightIntervals,
    options: &Options<'_>,
) -> Result<ProbabilityRange> {
    let meter = Meter::start(options, Phase::Exploring)?;
    let matched = matching::automaton(net.into(), automaton, options)?;
    let automaton = matched.as_deref().unwrap_or(automaton);
    let net = intervals.nearest(&net.spelled_for(automaton.activities()))?;
    let mut product = Explorer::for_one(&net, &meter)?.listed_product(automaton, &meter)?;
    let goals = accepted(&product, |_| true);
    let mut range = range_of(&mut product, &goals, &net, intervals, &meter)?;
    range.warnings.add(&warnings_about(&net, automaton));
    Ok(range)
}

/// The range of each outcome's probability, and of livelock.
pub fn outcome_ranges(
    net: &Net,
    intervals: &WeightIntervals,
    options: &Options<'_>,
) -> Result<OutcomeRanges> {
    let net = intervals.nearest(net)?;
    let meter = Meter::start(options, Phase::Exploring)?;
    let anywhere = net.ending_anywhere();
    let mut product = Explorer::for_one(&*anywhere, &meter)?.listed_product(&AnyTrace, &meter)?;
    let mut goals = BTreeMap::<Marking, Vec<u32>>::new();
    for (state, marking) in product.accepted.iter().filter(|(_, own)| net.ends_in(own)) {
        goals.entry(net.describe(marking)).or_default().push(*state);
    }
    let stuck =
        Some(accepted(&product, |marking| !net.ends_in(marking))).filter(|own| !own.is_empty());
    let count = goals.len() + stuck.iter().len();
    meter.check_memory(count * (200 + 16 * net.transitions().len()))?;
    let trapped = product.trapped.clone();
    let mut range_of_next = |goals: &[u32], left: usize| {
        meter.stage_among(left, || range_of(&mut product, goals, &net, intervals, &meter))
    };
    let mut outcomes = Vec::new();
    for (marking, goals) in goals {
        outcomes.push((marking, range_of_next(&goals, count + 1 - outcomes.len())?));
    }
    outcomes.sort_by(|(_, a), (_, b)| b.reached.upper.total_cmp(&a.reached.upper));
    let stuck = stuck.map(|states| range_of_next(&states, 2)).transpose()?;
    Ok(OutcomeRanges { outcomes, stuck, livelock: range_of_next(&trapped, 1)? })
}

/// The range of the probability of ending in any final marking that `selects` picks.
pub fn markings_range(
    net: &Net,
    selects: impl Fn(&Marking) -> bool,
    intervals: &WeightIntervals,
    options: &Options<'_>,
) -> Result<ProbabilityRange> {
    let net = intervals.nearest(net)?;
    let meter = Meter::start(options, Phase::Exploring)?;
    let mut product = Explorer::for_one(&net, &meter)?.listed_product(&AnyTrace, &meter)?;
    let goals = accepted(&product, |marking| selects(&net.describe(marking)));
    range_of(&mut product, &goals, &net, intervals, &meter)
}

/// Whether each constraint holds under all weights in the intervals. A net with livelock is an error.
pub fn robust_compliance(
    net: &Net,
    constraints: &[Constraint],
    intervals: &WeightIntervals,
    options: &Options<'_>,
) -> Result<Vec<RobustVerdict>> {
    let meter = Meter::start(options, Phase::Exploring)?;
    if constraints.is_empty() {
        return Err(Error::input("there are no constraints to check"));
    }
    let constraints = &*matching::constraints(net.into(), constraints, options)?;
    let net = intervals.nearest(&net.spelled_for(&compliance::named_activities(constraints)))?;
    let explorer = Explorer::for_many(&net, &meter)?;
    compliance::rule_out_livelock(&explorer, &net, &meter)?;
    let judge = |constraint: &Constraint| {
        let meter = meter.fresh();
        let mut product = explorer.listed_product(constraint.specification(), &meter)?;
        let goals = accepted(&product, |_| true);
        let mut range = range_of(&mut product, &goals, &net, intervals, &meter)?;
        range.warnings.add(&warnings_about(&net, constraint.specification()));
        let question = &mut RangeQuestion { product: &mut product, goals: &goals, meter: &meter };
        let robustness = verdicts::decide(
            question,
            constraint,
            &net.weights(),
            intervals.bounds(),
            range.reached,
        )?;
        Ok(RobustVerdict { robustness, range, constraint: constraint.to_string() })
    };
    meter.map_in_stages(constraints.iter(), judge)
}

fn accepted(product: &ListedProduct, selects: impl Fn(&[u8]) -> bool) -> Vec<u32> {
    product
        .accepted
        .iter()
        .filter(|(_, marking)| selects(marking))
        .map(|&(state, _)| state)
        .collect()
}

fn warnings_about(net: &Net, automaton: &dyn Automaton) -> Warnings {
    let unknown = labels::of_activities(&net.labels().activities, automaton.activities());
    let mut warnings = Semantics::warnings(net);
    warnings.add_new(automaton.warnings());
    warnings.extend(unknown);
    warnings
}

fn range_of(
    product: &mut ListedProduct,
    goals: &[u32],
    net: &Net,
    intervals: &WeightIntervals,
    meter: &Meter<'_>,
) -> Result<ProbabilityRange> {
    let (question, start) = (&mut RangeQuestion { product, goals, meter }, net.weights());
    meter.report(Phase::Solving, None);
    let outer = outer::range(question, &start, intervals.bounds())?;
    let [lowest, highest] = inner::extremes(question, &start, intervals.bounds(), outer.bounds)?;
    let blur = "a loop is left so seldom that rounding hides which weights help, so the outer range is wider than it need be";
    Ok(ProbabilityRange {
        outer: Bounds {
            lower: outer.bounds.lower.min(lowest.probability),
            upper: outer.bounds.upper.max(highest.probability),
        },
        reached: Bounds {
            lower: lowest.probability.min(highest.probability),
            upper: highest.probability,
        },
        lowest_weights: lowest.weights,
        highest_weights: highest.weights,
        warnings: Warnings::from_iter(outer.is_blurred.then(|| blur.to_owned())),
    })
}
