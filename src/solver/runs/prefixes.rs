//! Which prefixes start a run that ends: a lazy DFA whose states are sets of markings.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use super::stubborn::{Awaited, PLENTY, StubbornScratch, StubbornSets};
use crate::model::{Interner, Net, SILENT, Semantics, Successor, Successors};
use crate::run::{Meter, Result, cost};

const EMPTY: u32 = 0;
const START: u32 = 1;

/// A search for an activity or an end may visit this many markings for each that a set may keep.
const VISITS_PER_KEPT: usize = 16;
/// An entry of a table that is partly empty, and one that also owns a list of activities.
const BYTES_PER_ENTRY: usize = 32;
const BYTES_PER_REACH: usize = 96;

/// How a search stays finite on any net. Where one that may miss runs agrees with one that may
/// invent them, both are right.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shortcut {
    /// Keeps this many markings after a prefix, and so may miss runs.
    Beam(usize),
    /// Takes more tokens than this for any number, and so may invent runs. It needs [`StubbornSets`].
    PlentyAbove(u64),
    /// The same, but it keeps only the markings that no other covers, and takes every run to end.
    Covering(u64),
}

impl Shortcut {
    fn most_kept(self) -> usize {
        if let Self::Beam(width) = self { width } else { usize::MAX }
    }

    fn most_visits(self) -> usize {
        self.most_kept().saturating_mul(VISITS_PER_KEPT)
    }
}

/// How far a trace gets in a net.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Reach {
    /// The length of the longest prefix that a finished run starts with.
    pub matched: usize,
    /// The activities that follow it in such runs.
    pub possible: Vec<u32>,
    /// Whether one of them ends there.
    pub can_end: bool,
}

pub(crate) struct Prefixes<'a> {
    stepper: Stepper<'a>,
    sets: Interner<u32>,
    next: FxHashMap<(u32, u32), u32>,
    /// Whether a run from a marking can end, as far as that is known.
    can_finish: FxHashMap<u32, bool>,
    /// The last answer for each set that a trace has stopped in.
    reaches: FxHashMap<u32, Reach>,
}

/// A marking, with a bit for each of its places modulo 64, which rules out most comparisons.
struct Covering {
    id: u32,
    marked: u64,
}

struct Searched {
    is_reached: bool,
    /// Those on a way to the goal, or else all that were tried.
    markings: Vec<u32>,
}

/// Numbers markings and finds their moves.
struct Stepper<'a> {
    semantics: &'a dyn Semantics,
    stubborn: Option<&'a StubbornSets<'a>>,
    shortcut: Shortcut,
    has_cut_short: bool,
    markings: Interner<u8>,
    scratch: StubbornScratch,
    successors: Successors,
    /// The activity and the target of each move of the last marking.
    moves: Vec<(u32, u32)>,
}

impl Stepper<'_> {
    /// Fills in `moves`, and returns whether the marking may be final.
    fn expand(&mut self, id: u32, goal: Awaited, held: usize, meter: &Meter<'_>) -> Result<bool> {
        let Self { semantics, markings, successors, .. } = self;
        let bytes = held + markings.bytes() + BYTES_PER_ENTRY * markings.len();
        meter.check_markings(markings.len())?;
        successors.reset(meter.free_bytes().saturating_sub(bytes) / 2);
        let marking = markings.get(id);
        let is_final = match self.stubborn {
            Some(stubborn) => {
                stubborn.moves(marking, goal, &mut self.scratch, successors, meter)?
            }
            None => semantics.moves(marking, successors).map(|()| successors.len() == 0)?,
        };
        meter.check_memory(bytes + 2 * successors.bytes())?;
        meter.spend(
            cost::FIRING * semantics.slowness() * (1 + successors.len())
                + cost::READ * successors.bytes(),
        )?;
        self.moves.clear();
        for index in 0..successors.len() {
            let Successor { transition, next, .. } = successors.get(index);
            let activity = semantics.labels().activity_of(transition);
            if activity != SILENT && goal != Awaited::End && goal != Awaited::Show(activity) {
                continue;
            }
            let target = match self.shortcut {
                Shortcut::PlentyAbove(cap) | Shortcut::Covering(cap)
                    if Net::tokens_in(next).any(|(_, tokens)| tokens > cap) =>
                {
                    self.has_cut_short = true;
                    let capped =
                        |(place, tokens)| (place, if tokens > cap { PLENTY } else { tokens });
                    markings.intern(&Net::marking_of(Net::tokens_in(next).map(capped)))
                }
                _ => markings.intern(next),
            };
            self.moves.push((activity, target));
        }
        Ok(is_final)
    }

    fn may_visit(&mut self, visited: usize) -> bool {
        let is_allowed = visited < self.shortcut.most_visits();
        self.has_cut_short |= !is_allowed;
        is_allowed
    }

    /// Adds a marking to those that no other covers, unless one does.
    fn add_if_uncovered(
        &self,
        id: u32,
        kept: &mut Vec<Covering>,
        meter: &Meter<'_>,
    ) -> Result<bool> {
        let tokens = |id: u32| Net::tokens_in(self.markings.get(id));
        let own = Covering {
            id,
            marked: tokens(id).fold(0, |bits, (place, _)| bits | 1 << (place % 64)),
        };
        let covers = |larger: &Covering, smaller: &Covering| {
            let mut more = tokens(larger.id);
            smaller.marked & !larger.marked == 0
                && tokens(smaller.id)
                    .all(|(place, least)| more.any(|(same, count)| same == place && count >= least))
        };
        meter.spend(cost::FOLLOW * kept.len())?;
        if kept.iter().any(|other| covers(other, &own)) {
            return Ok(false);
        }
        kept.retain(|other| !covers(&own, other));
        kept.push(own);
        Ok(true)
    }

    /// Few tokens are best for ending, and many for going on.
    fn keep_both_extremes(&mut self, set: &mut Vec<u32>) {
        let half = self.shortcut.most_kept() / 2;
        if set.len() / 2 > half {
            self.has_cut_short = true;
            let tokens = |&id: &u32| self.semantics.tokens(self.markings.get(id)).into_iter();
            set.sort_by_cached_key(|id| {
                tokens(id).fold(0, |sum: u64, (_, count)| sum.saturating_add(count))
            });
            set.drain(half..set.len() - half);
            set.sort_unstable();
        }
    }
}

impl<'a> Prefixes<'a> {
    pub fn new(
        semantics: &'a dyn Semantics,
        stubborn: Option<&'a StubbornSets<'a>>,
        shortcut: Shortcut,
    ) -> Self {
        let (mut markings, mut sets) = (Interner::default(), Interner::default());
        sets.intern(&[]);
        sets.intern(&[markings.intern(semantics.initial_marking())]);
        let (scratch, successors, moves) = Default::default();
        let stepper = Stepper {
            semantics,
            stubborn,
            shortcut,
            has_cut_short: false,
            markings,
            scratch,
            successors,
            moves,
        };
        let (next, can_finish, reaches) = Default::default();
        Self { stepper, sets, next, can_finish, reaches }
    }

    /// Until it has, all its answers are exact.
    pub fn has_cut_short(&self) -> bool {
        self.stepper.has_cut_short
    }

    pub fn markings(&self) -> usize {
        self.stepper.markings.len()
    }

    pub fn bytes(&self) -> usize {
        self.table_bytes() + self.stepper.markings.bytes()
    }

    fn table_bytes(&self) -> usize {
        let reach_bytes =
            BYTES_PER_REACH + size_of::<u32>() * self.stepper.semantics.labels().activities.len();
        self.sets.bytes()
            + BYTES_PER_ENTRY * (self.next.len() + self.can_finish.len())
            + reach_bytes * self.reaches.len()
    }

    /// If no run ends at all, nothing is matched and nothing is possible.
    pub fn reach(&mut self, trace: &[u32], meter: &Meter<'_>) -> Result<Reach> {
        let mut sets = vec![START];
        for &activity in trace {
            match self.after(sets[sets.len() - 1], activity, meter)? {
                EMPTY => break,
                next => sets.push(next),
            }
        }
        let mut matched = sets.len() - 1;
        while matched > 0 && !self.is_live(sets[matched], meter)? {
            matched -= 1;
        }
        let set = sets[matched];
        if let Some(known) = self.reaches.get(&set) {
            return Ok(Reach { matched, ..known.clone() });
        }
        let mut possible = Vec::new();
        for activity in 0..self.stepper.semantics.labels().activities.len() as u32 {
            let next = self.after(set, activity, meter)?;
            possible.extend(self.is_live(next, meter)?.then_some(activity));
        }
        let reach = Reach {
            matched,
            possible,
            can_end: self.search(set, Awaited::EndSilently, meter)?.is_reached,
        };
        self.reaches.insert(set, reach.clone());
        Ok(reach)
    }

    fn after(&mut self, set: u32, activity: u32, meter: &Meter<'_>) -> Result<u32> {
        meter.tick(cost::LOOKUP)?;
        if let Some(&known) = self.next.get(&(set, activity)) {
            return Ok(known);
        }
        let mut arrived = match self.stepper.shortcut {
            Shortcut::Covering(_) => self.uncovered_after(set, activity, meter)?,
            _ => self.all_after(set, activity, meter)?,
        };
        arrived.sort_unstable();
        arrived.dedup();
        self.stepper.keep_both_extremes(&mut arrived);
        let next = self.sets.intern(&arrived);
        self.next.insert((set, activity), next);
        Ok(next)
    }

    fn all_after(&mut self, set: u32, activity: u32, meter: &Meter<'_>) -> Result<Vec<u32>> {
        let mut pending = VecDeque::from(self.sets.get(set).to_vec());
        let mut arrived = Vec::new();
        let mut seen = FxHashSet::from_iter(pending.iter().copied());
        while let Some(marking) = pending.pop_front()
            && self.stepper.may_visit(seen.len() - pending.len())
        {
            self.stepper.expand(marking, Awaited::Show(activity), self.table_bytes(), meter)?;
            for &(shown, target) in &self.stepper.moves {
                match shown {
                    SILENT => pending.extend(seen.insert(target).then_some(target)),
                    _ => arrived.push(target),
                }
            }
        }
        Ok(arrived)
    }

    /// A marking can do whatever one that it covers can, so that one is not followed. Going depth first gets to
    /// plenty soon.
    fn uncovered_after(&mut self, set: u32, activity: u32, meter: &Meter<'_>) -> Result<Vec<u32>> {
        let (mut reached, mut arrived, mut expanded) =
            (Vec::new(), Vec::new(), FxHashSet::default());
        for &start in self.sets.get(set) {
            self.stepper.add_if_uncovered(start, &mut reached, meter)?;
        }
        while let Some(marking) =
            reached.iter().rev().map(|own| own.id).find(|&id| expanded.insert(id))
        {
            self.stepper.expand(marking, Awaited::Show(activity), self.table_bytes(), meter)?;
            for &(shown, target) in &self.stepper.moves {
                let kept = if shown == SILENT { &mut reached } else { &mut arrived };
                self.stepper.add_if_uncovered(target, kept, meter)?;
            }
        }
        Ok(arrived.into_iter().map(|own| own.id).collect())
    }

    fn is_live(&mut self, set: u32, meter: &Meter<'_>) -> Result<bool> {
        let Searched { is_reached, markings } = self.search(set, Awaited::End, meter)?;
        for marking in markings {
            self.can_finish.entry(marking).or_insert(is_reached);
        }
        Ok(is_reached)
    }

    /// Short markings go first, since they are nearer to an end and there are only so many of them.
    fn search(&mut self, set: u32, goal: Awaited, meter: &Meter<'_>) -> Result<Searched> {
        let starts = self.sets.get(set);
        if matches!(self.stepper.shortcut, Shortcut::Covering(_)) && !starts.is_empty() {
            self.stepper.has_cut_short = true;
            return Ok(Searched { is_reached: true, markings: Vec::new() });
        }
        let mut came_from: FxHashMap<u32, Option<u32>> =
            starts.iter().map(|&start| (start, None)).collect();
        let entry = |stepper: &Stepper<'_>, id: u32| (Reverse(stepper.markings.get(id).len()), id);
        let mut pending: BinaryHeap<_> =
            starts.iter().map(|&id| entry(&self.stepper, id)).collect();
        while let Some((_, marking)) = pending.pop()
            && self.stepper.may_visit(came_from.len() - pending.len())
        {
            let is_reached = match self.can_finish.get(&marking) {
                Some(false) => continue,
                Some(true) if goal == Awaited::End => true,
                _ => self.stepper.expand(marking, goal, self.table_bytes(), meter)?,
            };
            if is_reached {
                let way = std::iter::successors(Some(marking), |at| came_from[at]);
                return Ok(Searched { is_reached, markings: way.collect() });
            }
            for &(_, target) in &self.stepper.moves {
                came_from.entry(target).or_insert_with(|| {
                    pending.push(entry(&self.stepper, target));
                    Some(marking)
                });
            }
        }
        Ok(Searched { is_reached: false, markings: came_from.into_keys().collect() })
    }
}
