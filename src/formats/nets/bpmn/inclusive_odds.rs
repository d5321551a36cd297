//! The odds of an inclusive split, from how often each branch is taken and how often none is.
//!
//! Unless none is taken, the branches are drawn independently, again and again until some is. That raises each one's
//! share by a common factor, so their own chances are the stated shares over that factor, which bisection finds. If
//! the shares add up to exactly 1, those chances are 0 and the split is an exclusive one.

use crate::formats::nets::routing::BranchOdds;

/// Of a branch whose share is not stated.
const EVEN: f64 = 0.5;

/// Each branch by itself. Also returns the probability of taking none.
pub(super) fn independent(shares: &[Option<f64>]) -> (Vec<BranchOdds>, f64) {
    let odds = among_draws(shares, 1.0);
    let none = odds.iter().map(|own| 1.0 - own.further).product();
    (odds, none)
}

/// The `shares` must each be at most `some`, the probability of taking any, and together at least that.
pub(super) fn constrained(shares: &[Option<f64>], some: f64) -> Vec<BranchOdds> {
    let among_some = |share: f64| if some > 0.0 { (share / some).min(1.0) } else { 0.0 };
    let shares: Vec<Option<f64>> = shares.iter().map(|share| share.map(among_some)).collect();
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..f64::MANTISSA_DIGITS + 10 {
        let middle = (low + high) / 2.0;
        let total: f64 = among_draws(&shares, middle).iter().map(|own| own.first).sum();
        *if total > 1.0 + 4.0 * f64::EPSILON { &mut low } else { &mut high } = middle;
    }
    let has_open = shares.contains(&None);
    let odds = among_draws(&shares, if low > 0.0 || has_open { high } else { 0.0 });
    odds.into_iter().map(|own| BranchOdds { first: some * own.first, ..own }).collect()
}

/// If a draw takes some branch with the probability `kept`, and only such draws count.
fn among_draws(shares: &[Option<f64>], kept: f64) -> Vec<BranchOdds> {
    let mut none_yet = 1.0;
    let odds = |share: &Option<f64>| {
        let (share, further) = share.map_or_else(|| (EVEN / kept, EVEN), |own| (own, own * kept));
        let first = share * none_yet;
        none_yet *= 1.0 - further;
        BranchOdds { first, further }
    };
    shares.iter().map(odds).collect()
}
