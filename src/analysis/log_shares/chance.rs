//! Whether a gap between two shares is more than the number of cases explains, by Chernoff's bound.

use crate::analysis::simulation::confidence::{divergence, surprise};
use crate::model::Log;
use crate::run::NetValue;

/// A smaller gap is the rounding of a share.
const ROUNDING: f64 = 1e-9;
/// The rarest variant is tried as up to so many cases.
const MOST_OF_RAREST: u32 = 1_000;
/// Probabilities that were not counted stand for no more cases than this.
const MOST_CASES: f64 = 1e6;
/// A file's probabilities may be rounded.
const COUNT_TOLERANCE: f64 = 0.01;

/// What chance can do to the shares of one log. It is wrong on one log in a hundred at most, for all questions together.
#[derive(Clone, Copy)]
pub(crate) struct Chance {
    pub cases: f64,
    pub questions: usize,
}

impl Chance {
    pub fn of(log: &Log, questions: usize) -> Self {
        Self { cases: size(log), questions }
    }

    pub fn explains(self, share: f64, probability: f64) -> bool {
        (share - probability).abs() <= ROUNDING
            || self.is_plausible(self.surprise(share, probability))
    }

    /// Only if the share is too far from every value that the net may have.
    pub fn is_exceeded(self, share: f64, net: NetValue) -> bool {
        !self.explains(share, share.max(net.lower).min(net.upper))
    }

    /// Whether this log and another may be of one process.
    pub fn explains_change(self, other: Self, [own, others]: [f64; 2]) -> bool {
        let pooled = (self.cases * own + other.cases * others) / (self.cases + other.cases);
        (own - others).abs() <= ROUNDING
            || self.is_plausible(self.surprise(own, pooled) + other.surprise(others, pooled))
    }

    fn surprise(self, share: f64, probability: f64) -> f64 {
        self.cases * divergence(share, probability)
    }

    fn is_plausible(self, found: f64) -> bool {
        found <= surprise() + libm::log(self.questions.max(1) as f64)
    }
}

/// A log of probabilities is taken for the fewest cases that give them.
pub(crate) fn size(log: &Log) -> f64 {
    if log.has_counts() {
        return log.trace_count() as f64;
    }
    let shares = log.probabilities();
    let rarest = shares.iter().copied().fold(1.0, f64::min);
    let is_whole = |count: f64| (count - count.round()).abs() <= COUNT_TOLERANCE;
    let sizes = (1..=MOST_OF_RAREST).map(|count| (f64::from(count) / rarest).round());
    let counted = sizes
        .take_while(|&cases| cases < 1e12)
        .find(|cases| shares.iter().all(|share| is_whole(share * cases)));
    counted.unwrap_or((1.0 / rarest).round().min(MOST_CASES))
}
