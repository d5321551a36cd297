//! Confidence intervals by Chernoff's bound, which holds for any number of runs and near 0 and 1.

use crate::run::Bounds;

/// The share of seeds, at least, for which an interval holds the true value.
pub(crate) const CONFIDENCE: f64 = 0.99;
const BISECTIONS: usize = 100;

/// The logarithm of the odds against each end of an interval.
pub(crate) fn surprise() -> f64 {
    libm::log(2.0 / (1.0 - CONFIDENCE))
}

pub(crate) fn most_probability(hits: u64, runs: u64) -> f64 {
    farthest(hits, runs, 1.0, surprise())
}

/// For one of several `questions` whose intervals must all hold. The runs that are `open` might have been hits too.
pub(crate) fn interval_among(questions: usize, hits: u64, open: u64, runs: u64) -> Bounds {
    let most = surprise() + libm::log(questions as f64);
    Bounds { lower: farthest(hits, runs, 0.0, most), upper: farthest(hits + open, runs, 1.0, most) }
}

/// Kullback and Leibler's, of the share that was seen from a probability.
pub(crate) fn divergence(seen: f64, probability: f64) -> f64 {
    let term = |share: f64, probability: f64| {
        if share > 0.0 { share * libm::log(share / probability.max(0.0)) } else { 0.0 }
    };
    term(seen, probability) + term(1.0 - seen, 1.0 - probability)
}

/// Bisects towards an end, for the probability under which so many hits become too surprising.
fn farthest(hits: u64, runs: u64, end: f64, most_surprise: f64) -> f64 {
    if runs == 0 {
        return end;
    }
    let seen = hits as f64 / runs as f64;
    let (mut plausible, mut implausible) = (seen, end);
    for _ in 0..BISECTIONS {
        let middle = (plausible + implausible) / 2.0;
        if runs as f64 * divergence(seen, middle) < most_surprise {
            plausible = middle;
        } else {
            implausible = middle;
        }
    }
    implausible
}
