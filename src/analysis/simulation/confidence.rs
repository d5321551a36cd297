//! Confidence intervals by Chernoff's bound, which holds for any number of runs and near 0 and 1.

/// The share of seeds, at least, for which an interval holds the true value.
pub(crate) const CONFIDENCE: f64 = 0.99;
const BISECTIONS: usize = 100;

/// The logarithm of the odds against each end of an interval.
pub(crate) fn surprise() -> f64 {
    libm::log(2.0 / (1.0 - CONFIDENCE))
}

pub(crate) fn least_probability(hits: u64, runs: u64) -> f64 {
    farthest(hits, runs, 0.0)
}

pub(crate) fn most_probability(hits: u64, runs: u64) -> f64 {
    farthest(hits, runs, 1.0)
}

/// Bisects towards an end, for the probability under which so many hits become too surprising.
fn farthest(hits: u64, runs: u64, end: f64) -> f64 {
    if runs == 0 {
        return end;
    }
    let seen = hits as f64 / runs as f64;
    let term = |share: f64, probability: f64| {
        if share > 0.0 { share * libm::log(share / probability) } else { 0.0 }
    };
    let (mut plausible, mut implausible) = (seen, end);
    for _ in 0..BISECTIONS {
        let middle = (plausible + implausible) / 2.0;
        let divergence = term(seen, middle) + term(1.0 - seen, 1.0 - middle);
        if runs as f64 * divergence < surprise() {
            plausible = middle;
        } else {
            implausible = middle;
        }
    }
    implausible
}
