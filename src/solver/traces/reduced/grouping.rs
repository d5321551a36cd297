//! Puts variants into batches, the cheap ones first. Those tend to be the frequent ones too, so a log that
//! passes the limit still gets exact values for most of its mass.

use crate::run::{Meter, Result, cost};
use crate::solver::traces::Question;

/// More would share few more graphs, and make the jobs of the threads less even.
const MOST_PER_BATCH: usize = 32;
/// No batch should be more than this part of the work, or one thread would be left alone with it.
const LEAST_BATCHES: f64 = 32.0;
/// Nor should it cost more than one variant with this many different activities, or threads would run
/// far past the work limit before they learn of it.
const HEAVY_ACTIVITIES: usize = 17;

/// No graph that fits the limits is larger than this many activities make it.
const MOST_COUNTED_ACTIVITIES: usize = 24;
/// Variants of one length need not be alike, so their batches are small.
const PER_BATCH_BY_LENGTH: usize = 2;

/// Sorts variants next to those that share most of their reduced graphs.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct VariantKey {
    count: usize,
    activities: Vec<u32>,
    by_last_event: Vec<u32>,
    variant: u32,
}

/// A guess for a variant with so many different activities. In a parallel net, each that is still to come doubles a graph.
pub(crate) fn graph_size(activities: usize) -> f64 {
    f64::from(1 << activities.min(MOST_COUNTED_ACTIVITIES))
}

/// The reduction at a position mostly depends on which activities are still to come. So variants with the
/// same activities, whose last occurrences come in the same order, need the same graphs.
pub(crate) fn by_activities(question: &Question<'_>, meter: &Meter<'_>) -> Result<Vec<Vec<u32>>> {
    let mut last_seen_in = vec![usize::MAX; question.log.activities().len()];
    let mut keyed = Vec::with_capacity(question.tree.len());
    for variant in 0..question.tree.len() {
        let trace = question.log.trace(variant);
        meter.tick(cost::SETUP + cost::READ * trace.len())?;
        let is_last =
            |&id: &u32| std::mem::replace(&mut last_seen_in[id as usize], variant) != variant;
        let by_last_event: Vec<u32> = trace.iter().rev().copied().filter(is_last).collect();
        let mut activities = by_last_event.clone();
        activities.sort_unstable();
        keyed.push(VariantKey {
            count: activities.len(),
            activities,
            by_last_event,
            variant: variant as u32,
        });
    }
    keyed.sort_unstable();
    let most_cost = keyed.iter().map(|key| graph_size(key.count)).sum::<f64>() / LEAST_BATCHES;
    let most_cost = most_cost.min(graph_size(HEAVY_ACTIVITIES));
    let (mut batches, mut batch, mut batch_cost) = (Vec::new(), Vec::new(), 0.0);
    for VariantKey { count, variant, .. } in keyed {
        batch.push(variant);
        batch_cost += graph_size(count);
        if batch.len() == MOST_PER_BATCH || batch_cost >= most_cost {
            batches.push(std::mem::take(&mut batch));
            batch_cost = 0.0;
        }
    }
    batches.extend(Some(batch).filter(|last| !last.is_empty()));
    Ok(batches)
}

/// For a net whose places may hold several tokens. How many they may hold differs from variant to variant,
/// so those hardly share a graph, and pairs are enough.
pub(super) fn by_length(question: &Question<'_>) -> Vec<Vec<u32>> {
    let mut order: Vec<u32> = (0..question.tree.len() as u32).collect();
    order.sort_by_key(|&variant| question.log.trace(variant as usize).len());
    order.chunks(PER_BATCH_BY_LENGTH).map(<[u32]>::to_vec).collect()
}
