//! The pairs of places whose merging is worth estimating: it saves transitions, and does not plainly cost more.

use super::cases::END;
use super::machine::{Machine, MachineMove, PLACE_PRICE, START};
use crate::run::{Meter, Result};

/// Each place proposes so many partners. More of them found no better nets.
const MOST_PROPOSED: usize = 3;
/// The rough loss may be too high, so a merge is credited with a little more than it saves.
const BENEFIT_OF_DOUBT: f64 = 1.2;

pub(super) struct Merge {
    /// The lower first.
    pub places: [u32; 2],
    pub saved: usize,
}

/// The other place of a merge, and its share of both places' visits.
#[derive(Clone)]
pub(super) struct Partner {
    pub place: u32,
    pub merge: u32,
    pub share: f64,
}

#[derive(Default)]
pub(super) struct Merges {
    pub all: Vec<Merge>,
    /// By place, or empty.
    partners: Vec<Vec<Partner>>,
}

impl Merges {
    pub fn new(machine: &Machine, price: f64, meter: &Meter<'_>) -> Result<Self> {
        let mut neighbours = PlaceNeighbours::new(machine);
        let mut pairs = Vec::new();
        for place in START..machine.places() as u32 {
            let others = neighbours.promising(place, price, meter)?;
            pairs.extend(others.into_iter().map(|other| [place.min(other), place.max(other)]));
        }
        pairs.sort_unstable();
        pairs.dedup();
        let mut merges = Self { all: Vec::new(), partners: vec![Vec::new(); machine.places()] };
        for places in pairs {
            let (saved, merge) = (neighbours.saved_by(places), merges.all.len() as u32);
            let visits = places.map(|place| neighbours.visits[place as usize]);
            merges.all.push(Merge { places, saved });
            for [own, other] in [[0, 1], [1, 0]] {
                let share = visits[other] / (visits[0] + visits[1]);
                merges.partners[places[own] as usize].push(Partner {
                    place: places[other],
                    merge,
                    share,
                });
            }
        }
        Ok(merges)
    }

    pub fn partners_of(&self, place: u32) -> &[Partner] {
        self.partners.get(place as usize).map_or(&[], Vec::as_slice)
    }
}

struct PlaceNeighbours<'a> {
    machine: &'a Machine,
    visits: Vec<f64>,
    /// All moves, by target and then label.
    entering: Vec<&'a MachineMove>,
    /// By place, how often it is left with each label.
    labels: Vec<Vec<(u32, f64)>>,
    /// By other place: the moves that both have, and the bits that it takes to tell the two on the way in.
    shared: Vec<(u32, f64)>,
}

impl<'a> PlaceNeighbours<'a> {
    fn new(machine: &'a Machine) -> Self {
        let mut entering: Vec<&MachineMove> = machine.moves.iter().collect();
        entering.sort_by_key(|own| (own.to, own.label));
        let labels_of = |place: u32| {
            let by_label =
                machine.moves[machine.moves_from(place)].chunk_by(|a, b| a.label == b.label);
            by_label.map(|same| (same[0].label, same.iter().map(|own| own.count).sum())).collect()
        };
        let labels = (0..machine.places() as u32).map(labels_of).collect();
        Self {
            machine,
            visits: machine.visits(),
            entering,
            labels,
            shared: vec![(0, 0.0); machine.places()],
        }
    }

    /// The moves into a place whose labels are from the first of these to the last.
    fn entering(&self, place: u32, [first, last]: [u32; 2]) -> &[&'a MachineMove] {
        let start = self.entering.partition_point(|own| (own.to, own.label) < (place, first));
        &self.entering
            [start..self.entering.partition_point(|own| (own.to, own.label) <= (place, last))]
    }

    /// Goes by the next label alone.
    fn promising(&mut self, place: u32, price: f64, meter: &Meter<'_>) -> Result<Vec<u32>> {
        let (machine, mut shared, mut met) =
            (self.machine, std::mem::take(&mut self.shared), Vec::new());
        let mut meet = |other: u32, bits: f64| {
            let (moves, regained) = &mut shared[other as usize];
            met.extend((*moves == 0).then_some(other));
            (*moves, *regained) = (*moves + 1, *regained + bits);
        };
        for own in &machine.moves[machine.moves_from(place)] {
            self.entering(own.to, [own.label; 2]).iter().for_each(|other| meet(other.from, 0.0));
        }
        for own in self.entering(place, [0, END]) {
            let rivals = &machine.moves[machine.moves_with(own.from, own.label)];
            rivals.iter().for_each(|other| meet(other.to, bits_to_tell(own.count, other.count)));
        }
        meter.tick(50 * met.len())?;
        let gain = |other: u32| {
            let (saved, regained) = std::mem::take(&mut shared[other as usize]);
            let gain = BENEFIT_OF_DOUBT * price * f64::from(saved) + PLACE_PRICE + regained
                - self.bits_to_tell_by_label(place, other);
            (gain > 0.0 && other != place).then_some((gain, other))
        };
        let mut best: Vec<(f64, u32)> = met.into_iter().filter_map(gain).collect();
        self.shared = shared;
        best.sort_by(|a, b| b.0.total_cmp(&a.0));
        Ok(best.iter().take(MOST_PROPOSED).map(|&(_, other)| other).collect())
    }

    /// What it saves to know in which of two places a case is, on its next label.
    fn bits_to_tell_by_label(&self, place: u32, other: u32) -> f64 {
        let mut theirs = self.labels[other as usize].iter().peekable();
        let left_open = |&(label, count): &(u32, f64)| {
            while theirs.next_if(|own| own.0 < label).is_some() {}
            theirs.next_if(|own| own.0 == label).map_or(0.0, |own| bits_to_tell(count, own.1))
        };
        let open: f64 = self.labels[place as usize].iter().map(left_open).sum();
        bits_to_tell(self.visits[place as usize], self.visits[other as usize]) - open
    }

    fn saved_by(&self, places @ [kept, gone]: [u32; 2]) -> usize {
        let machine = self.machine;
        let around = places.into_iter().flat_map(|place| {
            let from_others = self
                .entering(place, [0, END])
                .iter()
                .copied()
                .filter(|own| !places.contains(&own.from));
            machine.moves[machine.moves_from(place)].iter().chain(from_others)
        });
        let merged = |place: u32| if place == gone { kept } else { place };
        let mut moves: Vec<_> =
            around.map(|own| (merged(own.from), own.label, merged(own.to))).collect();
        let before = moves.len();
        moves.sort_unstable();
        moves.dedup();
        (before - moves.len())
            .saturating_sub(usize::from(places.iter().any(|&place| machine.is_final(place))))
    }
}

/// The bits that it takes to tell `a` things from `b` others.
pub(super) fn bits_to_tell(a: f64, b: f64) -> f64 {
    let part = |own: f64| own * f64::from(libm::log2f(((a + b).max(1e-9) / own.max(1e-9)) as f32));
    part(a) + part(b)
}
