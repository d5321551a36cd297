//! Delta analysis: which combinations of constraints the net's traces satisfy, and how much of
//! that has to change for the net to comply.

use std::collections::BTreeMap;

use super::distance;
use super::distance::Distance;
use crate::run::{Message, Meter, Phase, Result, declare};
use crate::solver::{Detail, Explorer};
use crate::spec::{Constraint, Joint};

/// There are 2^n scenarios for n constraints, and each round of the search for the distance visits them all.
const MOST_CONSTRAINTS: usize = 16;

declare! {
    #[java("ComplianceResult.Scenario", "{holds}: {probability}")]
    /// A choice, for each constraint, of whether a trace satisfies it.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct Scenario {
        /// Whether each constraint's specification holds, in the model's order.
        pub holds: Vec<bool>,
        /// The net's probability of a trace like that.
        pub probability: f64,
    }
}

/// The scenarios that occur, and the distance or why there is none.
pub(super) type Delta = (Vec<Scenario>, Result<Distance, Message>);

/// Each scenario has a bit for each constraint, and comes with its probability.
pub(super) type Occurring = BTreeMap<u32, f64>;

pub(super) fn analyse(
    find: impl FnOnce(&Joint, &Meter<'_>) -> Result<Occurring>,
    constraints: &[Constraint],
    complies: bool,
    meter: &Meter<'_>,
) -> Result<Delta> {
    let count = constraints.len();
    if count > MOST_CONSTRAINTS {
        let reason = format!(
            "{count} constraints are more than the {MOST_CONSTRAINTS} that delta analysis takes"
        );
        return Ok((Vec::new(), Err(reason.into())));
    }
    let scenarios = |meter: &Meter<'_>| -> Result<(Occurring, Vec<u32>)> {
        meter.report(Phase::Compiling, None);
        let joint = Joint::new(
            &constraints.iter().map(Constraint::specification).collect::<Vec<_>>(),
            meter,
        )?;
        Ok((find(&joint, meter)?, joint.satisfiable()))
    };
    let (occurring, satisfiable) = match scenarios(&meter.fresh()) {
        Err(error) if error.is_limit() => {
            return Ok((Vec::new(), Err(error.message())));
        }
        other => other?,
    };
    let distance = match complies {
        true => Ok(Distance::Computed(0.0)),
        false => distance::least_cost(&occurring, &satisfiable, constraints, meter)?,
    };
    let scenario = |(bits, probability): (u32, f64)| Scenario {
        holds: (0..count).map(|i| bits >> i & 1 == 1).collect(),
        probability,
    };
    let mut scenarios: Vec<Scenario> = occurring.into_iter().map(scenario).collect();
    scenarios.sort_by(|a, b| b.probability.total_cmp(&a.probability));
    Ok((scenarios, distance))
}

pub(super) fn in_net(
    explorer: &Explorer<'_>,
    joint: &Joint,
    meter: &Meter<'_>,
) -> Result<Occurring> {
    let mut occurring = BTreeMap::new();
    for ending in explorer.exactly(joint, Detail::Probabilities, meter)??.accepted {
        let scenario = joint.scenario(ending.automaton_state);
        *occurring.entry(scenario).or_default() += ending.probability.to_probability();
    }
    Ok(occurring)
}
