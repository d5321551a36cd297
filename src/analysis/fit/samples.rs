//! Ever smaller samples of a log's variants, for a log whose tape is dear.

use super::Objective;
use crate::model::{Log, sum};

/// Each sample has about one in so many of the variants of the one before, so all smaller ones together cost a third
/// as much. Rare variants add little to uEMSC, so it needs fewer samples in between.
const THINNING: usize = 4;
const THINNING_FOR_UEMSC: usize = 7;
/// Fewer variants leave most of a net's choices untried, and so give no useful start.
const LEAST_SAMPLE: usize = 12;
/// On mined nets, each further activity makes a variant about this many times dearer.
const COST_PER_ACTIVITY: f64 = 1.5;
/// Without a cap, the variants with the most activities would have almost no chance of being drawn.
const MOST_COUNTED_ACTIVITIES: usize = 24;
/// Behaviour that a sample lacks then keeps about a tenth of the mass that one of its variants stands for.
const PULL_PER_GRAIN: f64 = 0.02;

pub(super) struct VariantSample {
    /// Each with the mass that it stands for.
    pub variants: Vec<(usize, f64)>,
    /// In proportion to how much likelihood is lost by fitting this in place of the log.
    pub noise: f64,
    /// A sample lacks some behaviour, and the weights for that would sink to where the log gives them
    /// hardly a slope. So the likelihood is lowered by this times half the square of each logarithm.
    pub pull: f64,
}

/// First all variants that are `possible`, and then ever fewer.
pub(super) fn samples(log: &Log, possible: &[usize], objective: Objective) -> Vec<VariantSample> {
    let thinning = if objective == Objective::Uemsc { THINNING_FOR_UEMSC } else { THINNING };
    let sizes =
        std::iter::successors(Some(possible.len() / thinning), |size| Some(size / thinning));
    let sample = |size: usize| match objective {
        Objective::Uemsc => most_frequent(log, possible, size),
        _ => unbiased(log, possible, size),
    };
    let variants = possible.iter().map(|&own| (own, log.probabilities()[own])).collect();
    let all = VariantSample { variants, noise: 0.0, pull: 0.0 };
    [all].into_iter().chain(sizes.take_while(|&size| size >= LEAST_SAMPLE).map(sample)).collect()
}

/// uEMSC comes from the frequent variants, and among equals from the short ones.
fn most_frequent(log: &Log, possible: &[usize], size: usize) -> VariantSample {
    let mut variants: Vec<_> =
        possible.iter().map(|&own| (own, log.probabilities()[own])).collect();
    let length = |variant| log.trace(variant).len();
    variants.sort_by(|&(one, its_share), &(other, other_share)| {
        other_share.total_cmp(&its_share).then(length(one).cmp(&length(other)))
    });
    variants.truncate(size);
    VariantSample { variants, noise: f64::INFINITY, pull: 0.0 }
}

/// For its cost, a sample has the least noise if a variant's chance is its mass over the root of what an event
/// of it costs.
fn unbiased(log: &Log, possible: &[usize], size: usize) -> VariantSample {
    let mass = |index: usize| log.probabilities()[possible[index]];
    let importance = |index: usize| {
        let mut activities = log.trace(possible[index]).to_vec();
        activities.sort_unstable();
        activities.dedup();
        mass(index)
            / libm::pow(
                COST_PER_ACTIVITY,
                activities.len().min(MOST_COUNTED_ACTIVITIES) as f64 / 2.0,
            )
    };
    let importances: Vec<f64> = (0..possible.len()).map(importance).collect();
    let stands_for = |(index, own): (usize, f64)| (index, mass(index) * own / importances[index]);
    let chosen: Vec<(usize, f64)> =
        representative(&importances, size).into_iter().map(stands_for).collect();
    let (total, own_total) =
        (sum((0..possible.len()).map(mass)), sum(chosen.iter().map(|&(_, own)| own)));
    let variance =
        sum(chosen.iter().map(|&(index, own)| own * (own - mass(index)))) / (total * total);
    // The mean of what a drawn variant stands for, by its mass.
    let grain = variance * total
        / sum(chosen.iter().map(|&(index, own)| own - mass(index))).max(f64::MIN_POSITIVE);
    VariantSample {
        variants: chosen
            .into_iter()
            .map(|(index, own)| (possible[index], own * total / own_total))
            .collect(),
        noise: variance,
        pull: grain * PULL_PER_GRAIN,
    }
}

/// Of about `size` of these shares, the index and the mass that it stands for: every frequent one, and rare
/// ones at even intervals, which stand for those between.
pub(in crate::analysis) fn representative(shares: &[f64], size: usize) -> Vec<(usize, f64)> {
    let mut descending = shares.to_vec();
    descending.sort_by(|a, b| b.total_cmp(a));
    let (mut rare_mass, mut room) = (descending.iter().sum::<f64>(), size as f64);
    for share in descending.into_iter().take(size / 2) {
        if share * room >= rare_mass {
            (rare_mass, room) = (rare_mass - share, room - 1.0);
        }
    }
    let (interval, mut passed) = (rare_mass / room, 0.5);
    let choose = |(index, &share): (usize, &f64)| {
        passed = passed % 1.0 + (share / interval).min(1.0);
        (passed >= 1.0).then_some((index, share.max(interval)))
    };
    shares.iter().enumerate().filter_map(choose).collect()
}
