use indexmap::IndexMap;

use crate::model::{AnyTrace, Marking, Net, Semantics, sum};
use crate::run::{Meter, Options, Phase, Result};
use crate::solver::{Answer, Detail, Explorer, Scalar, Wide};

/// How the runs of a net end.
///
/// If the markings are too many, these are the outcomes that were found, and each probability is a
/// lower bound that `undecided` may add to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcomes {
    /// Each reachable final marking, starting with the most likely.
    pub outcomes: Vec<Outcome>,
    /// The probability that a run never ends.
    pub livelock: f64,
    /// A reachable marking from which no run ends, if there is one.
    pub livelock_marking: Option<Marking>,
    /// The mass that was not followed to its end. It is 0 if the result is exact.
    pub undecided: f64,
    /// Whether no mass was dropped.
    pub is_exact: bool,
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

/// The probability of each final marking, and of livelock.
pub fn outcomes(net: &Net, options: &Options<'_>) -> Result<Outcomes> {
    of_semantics(net, options)
}

pub(crate) fn of_semantics(semantics: &dyn Semantics, options: &Options<'_>) -> Result<Outcomes> {
    let meter = Meter::start(options, Phase::Exploring)?;
    let explorer = Explorer::for_one(semantics, &meter)?;
    let Answer { found, warnings } = explorer.endings(&AnyTrace, Detail::Markings, &meter)?;
    let is_exact = found.undecided.is_none();
    // The states of a semantics in Java may hold more than their tokens.
    let (mut totals, mut bytes) = (IndexMap::<Marking, Wide>::new(), 0);
    for ending in found.accepted {
        let marking = semantics.describe(&ending.marking.unwrap_or_default());
        // A report of a marking takes several times its room.
        bytes += 6 * marking.bytes();
        meter.check_memory(bytes)?;
        meter.tick(marking.bytes())?;
        let add = |total: &mut Wide| {
            // A lower bound must not be rounded up.
            let margin = if is_exact { 1.0 } else { 1.0 - 2.0 * f64::EPSILON };
            *total = (*total + ending.probability) * Wide::new(margin);
        };
        totals.entry(marking).and_modify(add).or_insert(ending.probability);
    }
    let outcome = |(marking, total): (Marking, Wide)| Outcome {
        marking,
        probability: if is_exact { total.to_probability() } else { total.floor() },
    };
    let mut outcomes: Vec<Outcome> = totals.into_iter().map(outcome).collect();
    outcomes.sort_by(|a, b| b.probability.total_cmp(&a.probability));
    Ok(Outcomes {
        outcomes,
        livelock: found.lost,
        livelock_marking: found.trap.map(|marking| semantics.describe(&marking)),
        undecided: found.undecided.unwrap_or(0.0),
        is_exact,
        warnings: [semantics.warnings(), warnings].concat(),
    })
}
