//! What a caller asks of the attempts at a log's variants, and what it gets.

use super::diagnosis::Answer;
use crate::run::MethodCounts;
use crate::solver::traces::Probabilities;

/// What the caller needs of bounds, if there is no exact answer. More takes longer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    /// That the measure meets the tolerance.
    Measure,
    /// Only which variants have a probability above 0.
    WhichArePossible,
    /// Also each variant relative to its own size, as entropic relevance needs, if that comes at a
    /// part of the limits.
    EachVariant,
    /// The same if exact values are in reach, and else whatever bounds a moment gives.
    ExactOrCheapBounds,
    /// The same, whatever it takes. For a single trace.
    EachVariantAtAnyCost,
}

pub(crate) struct Solved {
    pub answer: Answer<Probabilities>,
    pub counts: MethodCounts,
    /// False for bounds, and also for exact values that were only sought because bounds stayed wide.
    pub is_exact_for_any_weights: bool,
}
