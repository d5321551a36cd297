//! Where the runs of a net end, beside an automaton that reads their traces. Outcomes,
//! specifications, compliance and the frequencies of activities are all this question. [`super::strategy`]
//! chooses the way.

mod bounded;
mod bounded_frequencies;
mod durations;
mod exact;
mod frequencies;
mod growth;
mod product;
mod relevance;
mod source;
mod values;
mod without_repeats;

pub(super) use self::bounded::{ProductBounds, ProductGraph};
pub(crate) use self::durations::{Durations, MoveDelay};
pub(super) use self::exact::ProductMatrix;
pub(crate) use self::frequencies::Frequencies;
pub(super) use self::frequencies::exact_frequencies;
pub(super) use self::growth::{Repetition, find_growth};
pub(crate) use self::product::{Markings, Product, REJECTED};
pub(super) use self::relevance::may_reject_early;
pub(super) use self::source::PreparedNet;
pub(crate) use self::values::{ListedProduct, Solution};
pub(super) use self::without_repeats::frequencies_without_repeats;
use super::scalar::{Scalar, Wide};
use super::traces::Probabilities;

/// Exact values, or lower bounds.
pub(crate) struct Endings {
    /// The final states that the automaton accepts.
    pub accepted: Vec<Ending>,
    /// The probability of ending in any of them, as its only entry.
    pub total: Probabilities,
    /// The probability of never reaching one.
    pub lost: f64,
    /// A marking from which none is reached, if that was asked for.
    pub trap: Option<Vec<u8>>,
    /// The mass that may belong to any of these. `None` if they are exact.
    pub undecided: Option<f64>,
}

impl Endings {
    /// Of a net in which no run ends, from its initial marking.
    pub fn of_livelock(initial: &[u8], detail: Detail) -> Self {
        Self {
            accepted: Vec::new(),
            total: Probabilities::exact(vec![Wide::ZERO]),
            lost: 1.0,
            trap: (detail != Detail::Probabilities).then(|| initial.to_vec()),
            undecided: None,
        }
    }
}

pub(crate) struct Ending {
    /// If markings were asked for.
    pub marking: Option<Vec<u8>>,
    pub automaton_state: u32,
    pub probability: Wide,
}

/// How much of the endings is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    Probabilities,
    /// Also a marking from which no accepted run ends.
    Trap,
    /// Also that, and each final marking.
    Markings,
}

impl Detail {
    fn trap(self, product: &Product<'_>, state: u32) -> Option<Vec<u8>> {
        (self != Self::Probabilities).then(|| product.marking(state).to_vec())
    }

    fn ending(self, product: &Product<'_>, state: u32, probability: Wide) -> Ending {
        let marking = (self == Self::Markings).then(|| product.marking(state).to_vec());
        let automaton_state = product.pairs[state as usize].automaton_state;
        Ending { marking, automaton_state, probability }
    }
}
