//! Looks for a run in which two tokens stand before a node at once.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::model::{Net, Semantics, Successors, Survey};
use crate::run::{Meter, Result, unless_limited};
use crate::solver::safe_places;

const SURVEYED_MARKINGS: usize = 100_000;
/// They reach the end of a model that is too wide for the survey.
const RANDOM_RUNS: usize = 200;
const FIRINGS_OF_A_RUN: usize = 2_000;
const MOST_BYTES: usize = 1 << 20;

/// The index of one of the `entries` that is seen with two tokens. A search that finds none proves no fault.
pub(super) fn doubled(net: &Net, entries: &[usize], meter: &Meter<'_>) -> Result<Option<usize>> {
    let safe = unless_limited(safe_places(net, &meter.fresh()))?.unwrap_or_default();
    if entries.iter().all(|&entry| safe.contains(entry)) {
        return Ok(None);
    }
    let doubled_in = |marking: &[u8]| {
        let mut crowded = Net::tokens_in(marking).filter(|&(_, tokens)| tokens > 1);
        crowded.find_map(|(place, _)| entries.iter().position(|&entry| entry == place))
    };
    let survey = Survey::of(net, SURVEYED_MARKINGS, meter)?;
    let seen = (0..survey.markings.len() as u32).find_map(|id| doubled_in(survey.markings.get(id)));
    if seen.is_some() || survey.is_complete() {
        return Ok(seen);
    }
    let (mut random, mut moves) = (Xoshiro256PlusPlus::seed_from_u64(0), Successors::default());
    for _ in 0..RANDOM_RUNS {
        let mut marking = net.initial_marking().to_vec();
        for _ in 0..FIRINGS_OF_A_RUN {
            moves.reset(MOST_BYTES);
            net.moves(&marking, &mut moves)?;
            meter.tick(100 * moves.len())?;
            // A token waits at an entry for as long as it can, so that a second one may catch up.
            let is_waiting = |&index: &usize| {
                let mut inputs =
                    net.transitions[moves.get(index).transition as usize].input_places();
                inputs.any(|place| entries.contains(&place))
            };
            let (waiting, others): (Vec<usize>, Vec<usize>) =
                (0..moves.len()).partition(is_waiting);
            let choices = if others.is_empty() { waiting } else { others };
            if choices.is_empty() {
                break;
            }
            moves.get(choices[random.random_range(0..choices.len())]).next.clone_into(&mut marking);
            if let Some(entry) = doubled_in(&marking) {
                return Ok(Some(entry));
            }
        }
    }
    Ok(None)
}
