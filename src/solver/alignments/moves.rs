//! The moves that a search for an alignment tries in each marking. They are kept for the next variants.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::model::{Interner, Net, Semantics, Successor, Successors};
use crate::run::{Meter, Result, cost};
use crate::solver::runs::{Awaited, Firing, StubbornScratch, StubbornSets};

/// In guesses, a path that adds an activity is farther than most silent ones.
const SURPRISE_OF_AN_EDIT: f32 = 20.0;
/// The guess where no path is known. It is beyond any real one, and finite so that sums still compare.
const OUT_OF_REACH: f32 = 1e4;
/// A key and a range of moves, in a table that is partly empty.
const BYTES_PER_KNOWN: usize = 28;

#[derive(Clone, Copy)]
pub(crate) enum Interleavings<'a> {
    /// Every enabled transition, with its true probability.
    All(&'a dyn Semantics),
    /// Only those that the next event depends on, each with its share among its rivals. That keeps the
    /// fewest edits and the likely choices, but not the probability of a run.
    Stubborn(&'a StubbornSets<'a>),
}

#[derive(Clone, Copy)]
pub(super) struct CachedMove {
    pub firing: Firing,
    pub activity: u32,
    pub target: u32,
}

impl<'a> Interleavings<'a> {
    pub fn semantics(self) -> &'a dyn Semantics {
        match self {
            Self::All(semantics) => semantics,
            Self::Stubborn(stubborn) => stubborn.net,
        }
    }

    pub(super) fn has_true_probabilities(self) -> bool {
        matches!(self, Self::All(_))
    }
}

/// The moves of one marking.
#[derive(Clone)]
pub(super) struct MovesTowards {
    pub indices: Range<u32>,
    /// What choosing them took.
    pub work: u32,
}

/// It must always be used with the same [`Interleavings`].
#[derive(Default)]
pub(crate) struct MoveCache {
    markings: Interner<u8>,
    /// By marking and awaited activity.
    known: FxHashMap<(u32, Option<u32>), MovesTowards>,
    /// By activity, as far as they were needed.
    distances: FxHashMap<u32, Vec<f32>>,
    moves: Vec<CachedMove>,
    successors: Successors,
    scratch: StubbornScratch,
}

impl MoveCache {
    pub fn forget_above(&mut self, most_bytes: usize) {
        if self.bytes() > most_bytes {
            *self = Self::default();
        }
    }

    pub(super) fn id_of(&mut self, marking: &[u8]) -> u32 {
        self.markings.intern(marking)
    }

    pub(super) fn marking(&self, id: u32) -> &[u8] {
        self.markings.get(id)
    }

    pub(super) fn get(&self, index: u32) -> CachedMove {
        self.moves[index as usize]
    }

    fn bytes(&self) -> usize {
        let distances: usize = self.distances.values().map(|own| size_of_val(&own[..])).sum();
        self.markings.bytes()
            + size_of_val(&self.moves[..])
            + BYTES_PER_KNOWN * self.known.capacity()
            + distances
    }

    /// A guess at the surprise between a marking and an activity. It steers a search down deep nests of
    /// choices, where a loop around them makes every wrong turn free of edits.
    pub(super) fn distance(
        &mut self,
        marking: u32,
        activity: u32,
        interleavings: Interleavings<'_>,
    ) -> f64 {
        let Interleavings::Stubborn(stubborn) = interleavings else { return 0.0 };
        let by_place = self
            .distances
            .entry(activity)
            .or_insert_with(|| stubborn.distances_to(activity, SURPRISE_OF_AN_EDIT));
        let marked = Net::tokens_in(self.markings.get(marking));
        marked.fold(OUT_OF_REACH, |least, (place, _)| least.min(by_place[place])).into()
    }

    /// The moves on the way to an activity, or to the end. Only a final marking has none to the end.
    pub(super) fn towards(
        &mut self,
        marking: u32,
        activity: Option<u32>,
        interleavings: Interleavings<'_>,
        meter: &Meter<'_>,
    ) -> Result<MovesTowards> {
        let key = (marking, activity.filter(|_| !interleavings.has_true_probabilities()));
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let semantics = interleavings.semantics();
        let Self { markings, moves, successors, scratch, .. } = self;
        successors.reset(meter.free_bytes());
        match interleavings {
            Interleavings::All(semantics) => semantics.moves(markings.get(marking), successors)?,
            Interleavings::Stubborn(stubborn) => {
                let awaited = activity.map_or(Awaited::End, Awaited::ShowAfterAny);
                stubborn.moves(markings.get(marking), awaited, scratch, successors, meter)?;
            }
        }
        meter.check_memory(successors.bytes())?;
        meter.tick(cost::FIRING * (1 + successors.len()) * semantics.slowness())?;
        let all = (0..successors.len()).map(|index| successors.get(index));
        let among_all = Firing::among_all(all.clone().map(|own| own.weight));
        let start = moves.len() as u32;
        for Successor { transition, weight, next } in all {
            let firing = match interleavings {
                Interleavings::All(_) => among_all(transition, weight),
                Interleavings::Stubborn(stubborn) => stubborn.among_rivals(transition),
            };
            let activity = semantics.labels().activity_of(transition);
            moves.push(CachedMove { firing, activity, target: markings.intern(next) });
        }
        let found = MovesTowards { indices: start..moves.len() as u32, work: scratch.work as u32 };
        self.known.insert(key, found.clone());
        Ok(found)
    }
}
