//! Suggests `--lifecycle` if a log has activities as a start and a complete, and the net does not.

use super::labels::examples;
use crate::model::{Log, Net, Semantics, sum};

/// A net that can produce more of the traces with doubled activities was mined with them.
const POSSIBLE_SHARE: f64 = 0.05;
const CHECKED_ACTIVITIES: usize = 100;

pub(crate) fn warning(
    semantics: &dyn Semantics,
    log: &Log,
    is_possible: impl Fn(usize) -> bool,
) -> Option<String> {
    let name = |id: u32| log.activities()[id as usize].as_str();
    let is_label = |&id: &u32| semantics.labels().activities.find(name(id)).is_some();
    let is_single = |&id: &u32| semantics.net().is_none_or(|net| !may_repeat(net, name(id)));
    let in_net = log.doubled().iter().copied().filter(is_label).take(CHECKED_ACTIVITIES);
    let doubled: Vec<u32> = in_net.filter(is_single).collect();
    if doubled.is_empty() {
        return None;
    }
    let has_double =
        |&variant: &usize| log.trace(variant).iter().any(|id| doubled.binary_search(id).is_ok());
    let affected: Vec<usize> = (0..log.variants().len()).filter(has_double).collect();
    let mass = |variant: &usize| log.probabilities()[*variant];
    let possible = sum(affected.iter().filter(|&&variant| is_possible(variant)).map(mass));
    (possible < POSSIBLE_SHARE * sum(affected.iter().map(mass))).then(|| {
        format!(
            "the log has a start and a complete event for {}, so these activities come twice, \
             which the net does not allow; to keep one, give --lifecycle complete",
            examples(&doubled.iter().map(|&id| name(id)).collect::<Vec<_>>())
        )
    })
}

/// Whether arcs lead from the label to itself through silent transitions alone.
fn may_repeat(net: &Net, label: &str) -> bool {
    let mut takers = vec![Vec::new(); net.places().len()];
    for own in net.transitions().iter().filter(|own| own.label().is_none_or(|own| own == label)) {
        own.input_places().for_each(|place| takers[place].push(own));
    }
    let labelled = net.transitions().iter().filter(|own| own.label() == Some(label));
    let mut pending: Vec<usize> = labelled.flat_map(|own| own.output_places()).collect();
    while let Some(place) = pending.pop() {
        for taker in std::mem::take(&mut takers[place]) {
            if taker.label().is_some() {
                return true;
            }
            pending.extend(taker.output_places());
        }
    }
    false
}
