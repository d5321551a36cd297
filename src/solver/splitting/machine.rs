//! A net with one token, whose transitions each have one input and one output.

use std::ops::Range;

use rand::{Rng, RngExt};
use rustc_hash::FxHashMap;

use super::cases::{Cases, END};

/// In bits. Places have a price too, since a net with few of them has runs for more of the cases that it has not seen.
pub(super) const PRICE: f64 = 7.0;
pub(super) const PLACE_PRICE: f64 = 8.0;
/// A place with fewer visits cannot repay a twin.
const VISITS_FOR_A_TWIN: f64 = 7.0;

/// Where the moves that end a case lead.
pub(super) const SINK: u32 = 0;
pub(crate) const START: u32 = 1;

#[derive(Clone, Copy)]
pub(crate) struct MachineMove {
    pub from: u32,
    pub label: u32,
    pub to: u32,
    /// How often the log's cases take it.
    pub count: f64,
}

#[derive(Clone)]
pub(crate) struct Machine {
    /// By place, then label, then target.
    pub moves: Vec<MachineMove>,
    /// By place, where its moves start, and then where the last end.
    starts: Vec<u32>,
    /// The moves' labels again, which are searched for every event.
    labels: Vec<u32>,
}

impl Machine {
    /// Adds up equal moves, and leaves out those that are never taken or lead nowhere. Places keep their order.
    pub(super) fn new(mut moves: Vec<MachineMove>) -> Self {
        moves.retain(|own| own.count > 0.0);
        let places =
            moves.iter().map(|own| own.from.max(own.to) as usize + 1).max().unwrap_or(0).max(2);
        let mut numbers = vec![u32::MAX; places];
        for place in [SINK, START].into_iter().chain(moves.iter().map(|own| own.from)) {
            numbers[place as usize] = 0;
        }
        let used = numbers.iter_mut().filter(|number| **number == 0);
        let places = used.zip(0..).map(|(number, next)| *number = next).count();
        moves.retain_mut(|own| {
            (own.from, own.to) = (numbers[own.from as usize], numbers[own.to as usize]);
            own.to != u32::MAX
        });
        moves.sort_by_key(|own| (own.from, own.label, own.to));
        moves.dedup_by(|next, kept| {
            let is_same = (next.from, next.label, next.to) == (kept.from, kept.label, kept.to);
            kept.count += if is_same { next.count } else { 0.0 };
            is_same
        });
        let starts = (0..=places as u32)
            .map(|place| moves.partition_point(|own| own.from < place) as u32)
            .collect();
        Self { labels: moves.iter().map(|own| own.label).collect(), moves, starts }
    }

    /// With a place after each activity.
    pub(super) fn directly_follows(cases: &Cases) -> Self {
        let mut counts = FxHashMap::<(u32, u32), f64>::default();
        let after = |label: u32| if label == END { SINK } else { START + 1 + label };
        for case in &cases.all {
            let mut from = START;
            for &label in cases.events(case) {
                *counts.entry((from, label)).or_default() += case.count;
                from = after(label);
            }
        }
        Self::new(
            counts
                .into_iter()
                .map(|((from, label), count)| MachineMove { from, label, to: after(label), count })
                .collect(),
        )
    }

    pub fn places(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn moves_from(&self, place: u32) -> Range<usize> {
        self.starts[place as usize] as usize..self.starts[place as usize + 1] as usize
    }

    #[inline]
    pub fn moves_with(&self, place: u32, label: u32) -> Range<usize> {
        let all = self.moves_from(place);
        let labels = &self.labels[all.clone()];
        let first = labels.partition_point(|&own| own < label);
        let count = labels[first..].iter().take_while(|&&own| own == label).count();
        all.start + first..all.start + first + count
    }

    /// Whether a case can only end there. The net needs no transition for that.
    pub fn is_final(&self, place: u32) -> bool {
        self.moves[self.moves_from(place)].iter().all(|own| own.label == END || own.count == 0.0)
    }

    /// Whether the net that the machine stands for needs a transition for a move.
    pub fn is_transition(&self, own: &MachineMove) -> bool {
        own.count > 0.0 && !(own.label == END && self.is_final(own.from))
    }

    pub fn transitions(&self) -> usize {
        self.moves.iter().filter(|own| self.is_transition(own)).count()
    }

    pub(super) fn visits_of(&self, place: u32) -> f64 {
        self.moves[self.moves_from(place)].iter().map(|own| own.count).sum()
    }

    /// By place.
    pub fn visits(&self) -> Vec<f64> {
        (0..self.places() as u32).map(|place| self.visits_of(place)).collect()
    }

    /// By move.
    pub fn probabilities(&self) -> Vec<f64> {
        let visits = self.visits();
        self.moves
            .iter()
            .map(|own| if own.count > 0.0 { own.count / visits[own.from as usize] } else { 0.0 })
            .collect()
    }

    /// Gives a twin to each place with enough visits. A twin leads to the same twin of the next place, but for a
    /// share of up to the `leak`.
    pub(super) fn split(&self, leak: f64, random: &mut impl Rng) -> Self {
        let (visits, places) = (self.visits(), self.places() as u32);
        let mut is_entered = vec![false; visits.len()];
        self.moves.iter().for_each(|own| is_entered[own.to as usize] = true);
        let has_twin = |place: u32| {
            is_entered[place as usize]
                && visits[place as usize] >= VISITS_FOR_A_TWIN
                && !self.is_final(place)
        };
        let mut moves = Vec::new();
        for own in &self.moves {
            let sides: &[u32] = if has_twin(own.from) { &[0, 1] } else { &[0] };
            for &side in sides {
                let count = own.count / sides.len() as f64 * random.random_range(0.5..1.5);
                let from = own.from + side * places;
                let staying = match (has_twin(own.from), has_twin(own.to)) {
                    (_, false) => {
                        moves.push(MachineMove { from, count, ..*own });
                        continue;
                    }
                    (true, true) => 1.0 - leak * random.random_range(0.04..1.0),
                    (false, true) => random.random_range(0.2..0.8),
                };
                for (next_side, share) in [(side, staying), (1 - side, 1.0 - staying)] {
                    moves.push(MachineMove {
                        from,
                        label: own.label,
                        to: own.to + next_side * places,
                        count: count * share,
                    });
                }
            }
        }
        Self::new(moves)
    }
}
