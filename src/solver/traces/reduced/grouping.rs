//! Puts variants into batches, the cheap ones first. They tend to be the frequent ones too.

use crate::run::{Meter, Result};
use crate::solver::traces::Question;

const MOST_PER_BATCH: usize = 32;
/// No batch should be more than this part of the work, or one thread would be left alone with it.
const LEAST_BATCHES: f64 = 32.0;
/// Nor should it be heavier than one variant with this many, or threads would run far past the limit.
const HEAVY_ACTIVITIES: usize = 17;

/// Sorts variants next to those that share most of their rooms.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Keyed {
    count: usize,
    activities: Vec<u32>,
    by_last_event: Vec<u32>,
    variant: u32,
}

/// The activities, in order of their last event, decide a variant's rooms.
pub(crate) fn by_activities(question: &Question<'_>, meter: &Meter<'_>) -> Result<Vec<Vec<u32>>> {
    let mut last_seen_in = vec![usize::MAX; question.log.activities().len()];
    let mut keyed = Vec::with_capacity(question.tree.len());
    for variant in 0..question.tree.len() {
        let trace = question.log.trace(variant);
        meter.tick(200 + 4 * trace.len())?;
        let is_last =
            |&id: &u32| std::mem::replace(&mut last_seen_in[id as usize], variant) != variant;
        let by_last_event: Vec<u32> = trace.iter().rev().copied().filter(is_last).collect();
        let mut activities = by_last_event.clone();
        activities.sort_unstable();
        keyed.push(Keyed {
            count: activities.len(),
            activities,
            by_last_event,
            variant: variant as u32,
        });
    }
    keyed.sort_unstable();
    // In a parallel net, each activity that is still to come doubles a room.
    let cost = |activities: usize| f64::from(1 << activities.min(24));
    let most_cost = keyed.iter().map(|key| cost(key.count)).sum::<f64>() / LEAST_BATCHES;
    let most_cost = most_cost.min(cost(HEAVY_ACTIVITIES));
    let (mut batches, mut batch, mut batch_cost) = (Vec::new(), Vec::new(), 0.0);
    for Keyed { count, variant, .. } in keyed {
        batch.push(variant);
        batch_cost += cost(count);
        if batch.len() == MOST_PER_BATCH || batch_cost >= most_cost {
            batches.push(std::mem::take(&mut batch));
            batch_cost = 0.0;
        }
    }
    batches.extend(Some(batch).filter(|last| !last.is_empty()));
    Ok(batches)
}

/// For a net with counters. Their caps differ, so variants hardly share a room.
pub(super) fn by_length(question: &Question<'_>) -> Vec<Vec<u32>> {
    let mut order: Vec<u32> = (0..question.tree.len() as u32).collect();
    order.sort_by_key(|&variant| question.log.trace(variant as usize).len());
    order.chunks(2).map(<[u32]>::to_vec).collect()
}
