//! Finds the visible transitions that priorities keep from ever firing.

use super::{Net, Survey, Transition};
use crate::run::{Meter, Result};

const SURVEYED_MARKINGS: usize = 10_000;
/// In a larger net, transitions are not compared pair by pair.
const COMPARED_TRANSITIONS: usize = 5_000;
const LISTED: usize = 3;

/// Names some, if there is certain to be such a transition.
pub(crate) fn starved_transitions(net: &Net, meter: &Meter<'_>) -> Result<Option<String>> {
    let all = net.transitions();
    if !net.has_priorities() {
        return Ok(None);
    }
    let mut level = net.clone();
    level.level_priorities();
    let with = Survey::of(net, SURVEYED_MARKINGS, meter)?;
    let without = Survey::of(&level, SURVEYED_MARKINGS, meter)?;
    let (fires, could_fire) = (with.fired(all.len()), without.fired(all.len()));
    let mut starved = Vec::new();
    for (index, own) in all.iter().enumerate() {
        let Some(label) = own.label().filter(|_| own.weight > 0.0 && !fires[index]) else {
            continue;
        };
        meter.tick(10 * all.len())?;
        let is_outranked = || {
            all.len() <= COMPARED_TRANSITIONS && all.iter().any(|rival| always_beats(rival, own))
        };
        let is_starved = match could_fire[index] {
            true => with.is_complete() || is_outranked(),
            false => !without.is_complete() && is_outranked(),
        };
        if is_starved {
            // A namesake may well fire, so the label alone would mislead.
            let has_namesake = all.iter().filter(|other| other.label() == Some(label)).count() > 1;
            starved.push(match has_namesake {
                true => format!("transition #{index} {label:?}"),
                false => format!("{label:?}"),
            });
        }
    }
    Ok((!starved.is_empty()).then(|| {
        let more = starved.len().checked_sub(LISTED).filter(|&more| more > 0);
        format!(
            "[{}]{}",
            starved[..starved.len().min(LISTED)].join(", "),
            more.map_or(String::new(), |more| format!(" and {more} more"))
        )
    }))
}

/// Whether the rival has a higher priority, and is enabled wherever the other is.
fn always_beats(rival: &Transition, other: &Transition) -> bool {
    let is_needed_too = |&(place, tokens): &(usize, u64)| {
        other.inputs.iter().any(|&(own, needed)| own == place && needed >= tokens)
    };
    rival.priority > other.priority
        && rival.weight > 0.0
        && rival.inputs.iter().all(is_needed_too)
        && rival.inhibitors.iter().all(|arc| other.inhibitors.contains(arc))
}
