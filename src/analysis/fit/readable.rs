//! Weights that a person can read, and that give the same traces and outcomes.

use crate::model::{Log, Net, Semantics};
use crate::run::{Meter, Result, unless_limited};
use crate::solver::{CompetingGroup, competing_groups};

const SIGNIFICANT_DIGITS: usize = 7;
/// In the choice of a group's typical cluster, one without any of the log's activities counts this much.
const LEAST_IMPORTANCE: f64 = 1e-9;

/// Scales each group that only competes within itself, unless it has a `fixed` weight, and rounds.
/// A plain choice then has its probabilities as weights. In a race, a typical cluster has weight 1.
pub(super) fn readable(
    mut weights: Vec<f64>,
    net: &Net,
    log: &Log,
    fixed: &[usize],
    meter: &Meter<'_>,
) -> Result<Vec<f64>> {
    let mut is_fixed = vec![false; weights.len()];
    fixed.iter().for_each(|&index| is_fixed[index] = true);
    let importance = importance_by_transition(net, log);
    for group in unless_limited(competing_groups(net, &meter.fresh()))?.unwrap_or_default() {
        let members = || group.iter().flatten().map(|&index| index as usize);
        if !members().any(|index| is_fixed[index]) {
            let typical = typical_total(&group, &weights, &importance);
            members().for_each(|index| weights[index] /= typical);
        }
    }
    for (weight, _) in weights.iter_mut().zip(is_fixed).filter(|(_, is_fixed)| !is_fixed) {
        *weight = format!("{weight:.*e}", SIGNIFICANT_DIGITS - 1).parse().unwrap_or(*weight);
    }
    Ok(weights)
}

/// The share of the log's cases that have a transition's activity.
fn importance_by_transition(net: &Net, log: &Log) -> Vec<f64> {
    let in_log = log.frequencies();
    let of_activity = |&activity: &u32| {
        let name = net.labels().activities.all().get(activity as usize)?;
        Some(in_log[log.activity_id(name)? as usize].cases)
    };
    let activities = net.labels().of_transition.iter();
    activities.map(|activity| of_activity(activity).unwrap_or(0.0).max(LEAST_IMPORTANCE)).collect()
}

/// The median of the clusters' total weights, where each counts by its importance.
fn typical_total(group: &CompetingGroup, weights: &[f64], importance: &[f64]) -> f64 {
    let total = |cluster: &[u32], values: &[f64]| -> f64 {
        cluster.iter().map(|&index| values[index as usize]).sum()
    };
    let mut clusters: Vec<(f64, f64)> =
        group.iter().map(|own| (total(own, weights), total(own, importance))).collect();
    clusters.sort_by(|(one, _), (other, _)| one.total_cmp(other));
    let mut to_the_middle = clusters.iter().map(|(_, importance)| importance).sum::<f64>() / 2.0;
    let median = clusters.iter().find(|(_, importance)| {
        to_the_middle -= importance;
        to_the_middle <= 0.0
    });
    median.map_or(1.0, |&(total, _)| total)
}
