//! The ways to make a machine smaller: merging two places, and dropping a move.

use super::lattice::Lattice;
use super::machine::{Machine, PLACE_PRICE, SINK};
use super::merges::{Merge, Merges};
use super::survey::Losses;

#[derive(Clone, Copy)]
pub(super) struct ShrinkStep {
    /// The move to drop, which leads from the first place to the second. Without one, the places are merged.
    dropped: Option<usize>,
    places: [u32; 2],
    /// In bits, and in transitions.
    loss: f64,
    saved: usize,
}

/// What the steps of a batch do to a place.
#[derive(Clone, Copy, Default, PartialEq)]
struct Touches {
    is_merged: bool,
    loses_way_out: bool,
    loses_way_in: bool,
}

impl ShrinkStep {
    /// The `probabilities` are those that the losses were found with.
    pub fn all(
        machine: &Machine,
        probabilities: &[f64],
        merges: &Merges,
        losses: &Losses,
    ) -> Vec<Self> {
        let merge = |(merge, loss): (&Merge, &f64)| Self {
            dropped: None,
            places: merge.places,
            loss: loss - PLACE_PRICE,
            saved: merge.saved,
        };
        let drop = |index: usize| {
            let own = machine.moves[index];
            // The other moves of its place become likelier.
            let staying = (losses.visits[own.from as usize] - losses.lost_visits[index]).max(0.0);
            let regained = -staying * libm::log2((1.0 - probabilities[index]).max(1e-9));
            Self {
                dropped: Some(index),
                places: [own.from, own.to],
                loss: losses.of_drops[index] - regained,
                saved: 1,
            }
        };
        let drops = (0..machine.moves.len())
            .filter(|&index| machine.is_transition(&machine.moves[index]))
            .map(drop);
        merges.all.iter().zip(&losses.of_merges).map(merge).chain(drops).collect()
    }

    pub fn gain(&self, price: f64) -> f64 {
        price * self.saved as f64 - self.loss
    }

    /// Places are numbered anew after each batch. This stays the same until the step's surroundings change.
    pub fn key(&self, machine: &Machine) -> (Option<u32>, [(usize, u32); 2]) {
        let rough = |place: u32| {
            (
                machine.moves_from(place).len(),
                (16.0 * libm::log2(1.0 + machine.visits_of(place))) as u32,
            )
        };
        (self.dropped.map(|index| machine.moves[index].label), self.places.map(rough))
    }

    /// The first of the steps that leave each other's estimates alone, until they save `enough` transitions.
    pub fn independent(ranked: &[Self], machine: &Machine, mut enough: usize) -> Vec<Self> {
        let (mut touches, mut chosen) = (vec![Touches::default(); machine.places()], Vec::new());
        for step in ranked {
            let [from, to] = step.places.map(|place| place as usize);
            let (first, second) = (touches[from], touches[to]);
            match step.dropped {
                _ if enough == 0 => break,
                None if first == Touches::default() && second == first => {
                    (touches[from].is_merged, touches[to].is_merged) = (true, true)
                }
                Some(_)
                    if !(first.is_merged
                        || second.is_merged
                        || first.loses_way_out
                        || second.loses_way_in) =>
                {
                    (touches[from].loses_way_out, touches[to].loses_way_in) =
                        (true, step.places[1] != SINK);
                }
                _ => continue,
            }
            enough = enough.saturating_sub(step.saved);
            chosen.push(*step);
        }
        chosen
    }

    /// Takes drops out of a batch until every case keeps one of its likely runs.
    pub fn take_needed(
        batch: &mut Vec<Self>,
        machine: &Machine,
        lattices: &[Lattice],
    ) -> Vec<Self> {
        let mut is_dropped = Vec::from_iter(machine.moves.iter().map(|own| own.count == 0.0));
        batch.iter().filter_map(|step| step.dropped).for_each(|index| is_dropped[index] = true);
        lattices.iter().for_each(|lattice| lattice.keep_needed(&mut is_dropped));
        batch.extract_if(.., |step| step.dropped.is_some_and(|index| !is_dropped[index])).collect()
    }

    pub fn apply(steps: &[Self], machine: &Machine) -> Machine {
        let (mut moves, mut merged) =
            (machine.moves.clone(), Vec::from_iter(0..machine.places() as u32));
        for step in steps {
            match step.dropped {
                Some(index) => moves[index].count = 0.0,
                None => merged[step.places[1] as usize] = step.places[0],
            }
        }
        moves.iter_mut().for_each(|own| {
            (own.from, own.to) = (merged[own.from as usize], merged[own.to as usize])
        });
        Machine::new(moves)
    }
}
