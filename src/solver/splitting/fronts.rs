//! The sets of places that prefixes lead to, and the links between them. Few sets occur, so each is worked out once.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::machine::{Machine, START};
use super::merges::Merges;

/// The places of a **front** are those that its prefix reaches, and then those that only a merge would reach.
#[derive(Clone)]
pub(super) struct Front {
    pub places: Range<usize>,
    pub reached: usize,
    pub pairs: Range<usize>,
}

/// Two places of a front that may merge, by their positions in it.
#[derive(Clone, Copy)]
pub(super) struct FrontPair {
    pub own: u32,
    pub other: u32,
    pub merge: u32,
    /// The other's share of both places' visits.
    pub share: f64,
}

/// A move between two fronts, by its places' positions in those.
#[derive(Clone, Copy)]
pub(super) struct FrontLink {
    pub from: u32,
    pub to: u32,
    pub of_move: u32,
    pub probability: f64,
}

/// Where a label leads from a front. The links from reached places come first.
#[derive(Clone, Copy, Default)]
pub(super) struct Advance {
    pub target: u32,
    pub first_link: u32,
    pub end_of_reached: u32,
    pub end_link: u32,
}

#[derive(Default)]
pub(super) struct Fronts {
    pub all: Vec<Front>,
    pub places: Vec<u32>,
    pub pairs: Vec<FrontPair>,
    pub links: Vec<FrontLink>,
    advances: FxHashMap<(u32, u32), Advance>,
    /// By the number of reached places, followed by all places.
    numbers: FxHashMap<Box<[u32]>, u32>,
    key: Vec<u32>,
    /// By place, its position in the front that is being made, plus 1.
    position_of: Vec<u32>,
}

impl Fronts {
    /// The first front is then that of the empty prefix.
    pub fn restart(&mut self, machine: &Machine, merges: &Merges) {
        self.all.clear();
        self.places.clear();
        self.pairs.clear();
        self.links.clear();
        self.advances.clear();
        self.numbers.clear();
        self.position_of = vec![0; machine.places()];
        self.front_of([START].into_iter(), 0..0, merges);
        self.forget_key();
    }

    pub fn bytes(&self) -> usize {
        let tables = 48 * (self.advances.len() + self.numbers.len());
        2 * (size_of_val(&self.links[..])
            + size_of_val(&self.pairs[..])
            + 8 * self.places.len()
            + tables)
    }

    #[inline]
    pub fn advance(
        &mut self,
        front: u32,
        label: u32,
        machine: &Machine,
        probabilities: &[f64],
        merges: &Merges,
    ) -> Advance {
        if let Some(&known) = self.advances.get(&(front, label)) {
            return known;
        }
        let (Front { places, reached, .. }, first_link) =
            (self.all[front as usize].clone(), self.links.len());
        let mut end_of_reached = first_link;
        for (from, &place) in (0..).zip(&self.places[places]) {
            let link = |of_move: usize| FrontLink {
                from,
                to: machine.moves[of_move].to,
                of_move: of_move as u32,
                probability: probabilities[of_move],
            };
            self.links.extend(machine.moves_with(place, label).map(link));
            if (from as usize) < reached {
                end_of_reached = self.links.len();
            }
        }
        let links = std::mem::take(&mut self.links);
        let targets = |range: Range<usize>| links[range].iter().map(|link| link.to);
        let target = self.front_of(
            targets(first_link..end_of_reached),
            targets(end_of_reached..links.len()),
            merges,
        );
        self.links = links;
        self.links[first_link..]
            .iter_mut()
            .for_each(|link| link.to = self.position_of[link.to as usize] - 1);
        self.forget_key();
        let [first_link, end_of_reached, end_link] =
            [first_link, end_of_reached, self.links.len()].map(|at| at as u32);
        *self.advances.entry((front, label)).or_insert(Advance {
            target,
            first_link,
            end_of_reached,
            end_link,
        })
    }

    /// Each part is in order, so that no sum depends on which prefix came first.
    fn front_of(
        &mut self,
        reached: impl Iterator<Item = u32>,
        others: impl Iterator<Item = u32>,
        merges: &Merges,
    ) -> u32 {
        let Self { key, position_of, .. } = self;
        let mut is_new = |place: &u32| std::mem::replace(&mut position_of[*place as usize], 1) == 0;
        key.push(0);
        key.extend(reached.filter(&mut is_new));
        let reached = key.len() - 1;
        key.extend(others.filter(&mut is_new));
        for at in 1..=reached {
            key.extend(
                merges.partners_of(key[at]).iter().map(|partner| partner.place).filter(&mut is_new),
            );
        }
        key[0] = reached as u32;
        key[1..=reached].sort_unstable();
        key[reached + 1..].sort_unstable();
        (1..).zip(&key[1..]).for_each(|(position, &place)| position_of[place as usize] = position);
        if let Some(&known) = self.numbers.get(&key[..]) {
            return known;
        }
        let (first_place, first_pair) = (self.places.len(), self.pairs.len());
        for (own, &place) in (0..).zip(&key[1..=reached]) {
            let pairs = merges.partners_of(place).iter().map(|partner| FrontPair {
                own,
                other: position_of[partner.place as usize] - 1,
                merge: partner.merge,
                share: partner.share,
            });
            self.pairs.extend(pairs.filter(|pair| pair.other > own));
        }
        self.places.extend_from_slice(&key[1..]);
        self.all.push(Front {
            places: first_place..self.places.len(),
            reached,
            pairs: first_pair..self.pairs.len(),
        });
        *self.numbers.entry(key[..].into()).or_insert(self.all.len() as u32 - 1)
    }

    fn forget_key(&mut self) {
        self.key.drain(..).skip(1).for_each(|place| self.position_of[place as usize] = 0);
    }
}
