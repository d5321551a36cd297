use super::product::{AnyTrace, Product};
use crate::model::{Marking, Net, Semantics, sum};
use crate::run::{Meter, Options, Phase, Result};
use crate::solver::Chain;

/// How the runs of a net end.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcomes {
    /// Each reachable final marking, starting with the most likely.
    pub outcomes: Vec<Outcome>,
    /// The probability that a run never ends.
    pub livelock: f64,
    /// A reachable marking from which no run ends, if there is one.
    pub livelock_marking: Option<Marking>,
    /// What the user should know about the net.
    pub warnings: Vec<String>,
}

/// A final marking and the probability of ending in it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The final marking.
    pub marking: Marking,
    /// Its probability.
    pub probability: f64,
}

impl Outcomes {
    /// The probability of ending in any final marking that `selects` picks.
    pub fn probability_of(&self, selects: impl Fn(&Marking) -> bool) -> f64 {
        let selected = self.outcomes.iter().filter(|outcome| selects(&outcome.marking));
        sum(selected.map(|outcome| outcome.probability)).min(1.0)
    }
}

/// The probability of each final marking, and of livelock. All reachable markings must fit the limits.
pub fn outcomes(net: &Net, options: &Options<'_>) -> Result<Outcomes> {
    of_semantics(net, options)
}

pub(crate) fn of_semantics(semantics: &dyn Semantics, options: &Options<'_>) -> Result<Outcomes> {
    let meter = Meter::start(options, Phase::Exploring)?;
    of_chain(&Chain::complete(semantics, &meter)?, semantics, &meter)
}

pub(super) fn of_chain(
    chain: &Chain,
    semantics: &dyn Semantics,
    meter: &Meter<'_>,
) -> Result<Outcomes> {
    let meter = meter.nested(chain.bytes() - chain.graph.bytes());
    let product = Product::new(&mut &chain.graph, semantics.labels(), &AnyTrace, &meter)?;
    let solved = meter.holding(chain.graph.bytes(), || product.solve(&meter))?;
    let marking = |state: usize| semantics.describe(chain.marking(product.pairs[state].0));
    let (mut outcomes, mut bytes) = (Vec::new(), chain.graph.bytes());
    for &goal in &product.goals {
        let outcome = Outcome {
            marking: marking(goal as usize),
            probability: solved.ending[goal as usize].to_probability(),
        };
        bytes += 2 * outcome.marking.bytes();
        meter.check_memory(bytes)?;
        meter.tick(outcome.marking.bytes())?;
        outcomes.push(outcome);
    }
    outcomes.sort_by(|a, b| b.probability.total_cmp(&a.probability));
    let trapped = (1..product.pairs.len()).find(|&state| !solved.hopeful[state]);
    Ok(Outcomes {
        outcomes,
        livelock: solved.lost.to_probability(),
        livelock_marking: trapped.map(marking),
        warnings: semantics.warnings(),
    })
}
