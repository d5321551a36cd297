//! An upper bound on a variant that has too many activities at once to be walked.
//!
//! With some of its activities made silent, every run that shows the variant shows what is left of
//! it. That shorter question is one that reduced walks can answer exactly.

use super::{Guided, Question};
use crate::model::{LogBuilder, Net, NetBuilder, Semantics};
use crate::run::{Meter, Result};
use crate::solver::scalar::Wide;

/// Keeps the variant's `kept` most frequent activities visible. `None` if the limits are in the way.
pub(crate) fn bound_by_projection(
    net: &Net,
    variant: usize,
    kept: usize,
    question: &Question<'_>,
    meter: &Meter<'_>,
) -> Result<Option<Wide>> {
    let labels = net.labels();
    let mut counts = vec![0_usize; question.unknown as usize + 1];
    question.trace(variant).for_each(|activity| counts[activity as usize] += 1);
    let mut shown: Vec<u32> = (0..question.unknown).filter(|&id| counts[id as usize] > 0).collect();
    shown.sort_by_key(|&activity| std::cmp::Reverse(counts[activity as usize]));
    let hidden = shown.split_off(kept.min(shown.len()));
    if hidden.is_empty() {
        return Ok(None);
    }
    let (place_names, initial_tokens) = (net.place_names.clone(), net.initial_tokens.clone());
    let mut relaxed =
        NetBuilder { place_names, initial_tokens, transitions: net.transitions.clone() };
    for (transition, activity) in relaxed.transitions.iter_mut().zip(&labels.of_transition) {
        transition.label.take_if(|_| hidden.contains(activity));
    }
    let relaxed = relaxed.build()?;
    let events = question.trace(variant).filter(|activity| shown.contains(activity));
    let mut log = LogBuilder::new();
    log.trace(events.map(|activity| labels.activities.get(activity)), 1);
    let log = log.build()?;
    let ids = Question::translate(&log, relaxed.labels());
    let question = Question::new(&log, &ids, relaxed.labels(), meter)?;
    let mut reduced = Guided::new(&relaxed, &question, meter)?;
    let mut progress = reduced.begin();
    reduced.finish(
        &relaxed,
        &question,
        &mut progress,
        &meter.nested(0).with_work(meter.work_left()),
    )?;
    meter.spend(progress.work as usize + 2_000 * net.transitions().len())?;
    Ok(progress.exact[0].map(|probability| probability.upper()))
}
