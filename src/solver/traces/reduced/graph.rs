//! A room: the reduced silent behaviour of a net under one outlook, explored as far as it is entered.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::Rules;
use super::packed::{Masks, Overflow};
use super::states::{CycleRow, Edge, Kind, States};
use crate::run::{Error, Meter, cache_penalty};
use crate::solver::silent::Plan;
use crate::solver::structure::Outlook;

const UNSEEN: u32 = u32::MAX;
/// Marks a position among the open states, where there will be a rank.
const OPEN: u32 = 1 << 31;
/// The costs of exploring, in the meter's operations.
const STATE_COST: usize = 120;
const EDGE_COST: usize = 30;
/// States between two looks at the limits.
const CHECK_STRIDE: usize = 256;

/// Why a variant was not walked to its end.
pub(super) enum Stuck {
    Overflow,
    Failed(Box<Error>),
}

impl From<Overflow> for Stuck {
    fn from(_: Overflow) -> Self {
        Self::Overflow
    }
}

impl From<Error> for Stuck {
    fn from(error: Error) -> Self {
        Self::Failed(Box::new(error))
    }
}

#[derive(Default)]
pub(super) struct Room {
    pub masks: Masks,
    dead_transitions: FixedBitSet,
    pub states: States,
}

/// The stacks of Tarjan's algorithm, shared by all rooms.
#[derive(Default)]
pub(super) struct Search {
    open: Vec<Open>,
    /// The moves of the open states. Their targets are ids.
    edges: Vec<Edge>,
    path: Vec<Visit>,
    menu: Vec<u32>,
    marking: Vec<u64>,
    next: Vec<u64>,
}

struct Open {
    id: u32,
    kind: Kind,
    edges: Range<u32>,
}

struct Visit {
    position: u32,
    unseen: Range<u32>,
    /// The lowest position in `open` that it is known to reach.
    lowest: u32,
    has_cycle: bool,
}

impl Room {
    pub fn new(outlook: &Outlook, rules: &Rules<'_>) -> Self {
        Self {
            masks: rules.packed.masks(outlook, rules.net, rules.structure),
            dead_transitions: outlook.dead_transitions.clone(),
            states: States::default(),
        }
    }

    /// The rank of a live marking, once all that it reaches silently is explored. After an error
    /// the states must be dropped.
    #[inline(always)]
    pub fn enter(
        &mut self,
        marking: &[u64],
        rules: &Rules<'_>,
        search: &mut Search,
        meter: &Meter<'_>,
    ) -> Result<u32, Stuck> {
        let id = self.states.markings.intern(marking);
        if self.states.rank_of.get(id as usize).is_none() {
            // With a constant width, the loops over words unroll.
            match marking.len() {
                1 => self.explore(id, 1, rules, search, meter),
                2 => self.explore(id, 2, rules, search, meter),
                3 => self.explore(id, 3, rules, search, meter),
                4 => self.explore(id, 4, rules, search, meter),
                words => self.explore(id, words, rules, search, meter),
            }?;
        }
        Ok(self.states.rank_of[id as usize])
    }

    #[inline(always)]
    fn explore(
        &mut self,
        root: u32,
        words: usize,
        rules: &Rules<'_>,
        search: &mut Search,
        meter: &Meter<'_>,
    ) -> Result<(), Stuck> {
        search.reset(words);
        if self.states.exit_starts.is_empty() {
            self.states.exit_starts.push(0);
        }
        let mut entering = Some(root);
        loop {
            if let Some(id) = entering.take() {
                self.expand(id, words, rules, search, meter)?;
            }
            let Some(visit) = search.path.last_mut() else { return Ok(()) };
            for index in &mut visit.unseen {
                let next = search.edges[index as usize].target;
                let rank = self.states.rank_of[next as usize];
                if rank == UNSEEN {
                    entering = Some(next);
                    break;
                }
                if rank & OPEN != 0 {
                    (visit.lowest, visit.has_cycle) = (visit.lowest.min(rank & !OPEN), true);
                }
            }
            if entering.is_none() {
                self.leave(search, meter)?;
            }
        }
    }

    #[inline(always)]
    fn expand(
        &mut self,
        id: u32,
        words: usize,
        rules: &Rules<'_>,
        search: &mut Search,
        meter: &Meter<'_>,
    ) -> Result<(), Stuck> {
        let Search { open, edges, path, menu, marking, next } = search;
        let (marking, next) = (&mut marking[..words], &mut next[..words]);
        let (states, packed) = (&mut self.states, rules.packed);
        marking.copy_from_slice(states.markings.get(id, words));
        let is_race = packed.menu(marking, &self.masks, menu);
        let first_edge = edges.len();
        for &cluster in menu.iter() {
            for &transition in rules.silent_of(cluster) {
                if self.dead_transitions.contains(transition as usize) {
                    continue;
                }
                packed.fire(marking, transition, next)?;
                if !(packed.has_counters && packed.is_dead(next, &self.masks)) {
                    edges.push(Edge { target: states.markings.intern(next), transition });
                }
            }
        }
        let own_edges = first_edge as u32..edges.len() as u32;
        let position = open.len() as u32;
        states.rank_of.resize(states.markings.len(), UNSEEN);
        states.rank_of[id as usize] = OPEN | position;
        let kind = match is_race {
            true if menu.is_empty() => Kind::Final,
            true => Kind::Racing,
            false => Kind::Eager,
        };
        open.push(Open { id, kind, edges: own_edges.clone() });
        path.push(Visit { position, unseen: own_edges, lowest: position, has_cycle: false });
        let moves = &edges[first_edge..];
        let cost = STATE_COST + (EDGE_COST + 4 * words) * moves.len() + 8 * words;
        meter.spend(cost * cache_penalty(states.found() / 2))?;
        if (id as usize).is_multiple_of(CHECK_STRIDE) || moves.len() >= rules.hopeless_width {
            meter.check_markings(states.markings.len())?;
            meter.check_memory(states.bytes() + 48 * open.len() + size_of_val(&edges[..]))?;
            if rules.is_hopeless(moves.iter().map(|edge| edge.transition)) {
                return Err(meter.out_of_markings().into());
            }
        }
        Ok(())
    }

    /// Ends the visit on top of the path, and ranks its component if that is complete.
    #[inline(always)]
    fn leave(&mut self, search: &mut Search, meter: &Meter<'_>) -> Result<(), Stuck> {
        let Some(Visit { position, lowest, has_cycle, .. }) = search.path.pop() else {
            return Ok(());
        };
        if lowest < position {
            if let Some(parent) = search.path.last_mut() {
                (parent.lowest, parent.has_cycle) = (parent.lowest.min(lowest), true);
            }
            return Ok(());
        }
        let (members, states) = (&search.open[position as usize..], &mut self.states);
        let first_edge = members[0].edges.start as usize;
        if has_cycle {
            states.add_cycle(members, position, &search.edges, meter)?;
        } else {
            let rank_of = &states.rank_of;
            let ranked = |edge: &Edge| Edge { target: rank_of[edge.target as usize], ..*edge };
            states.exits.extend(search.edges[first_edge..].iter().map(ranked));
            states.rank_of[members[0].id as usize] = states.len() as u32;
            states.add(&members[0]);
        }
        search.edges.truncate(first_edge);
        search.open.truncate(position as usize);
        Ok(())
    }
}

impl States {
    #[inline(always)]
    fn add(&mut self, state: &Open) {
        self.id_of.push(state.id);
        self.kinds.push(state.kind);
        self.exit_starts.push(self.exits.len() as u32);
    }

    #[inline(never)]
    fn add_cycle(
        &mut self,
        members: &[Open],
        first_position: u32,
        edges: &[Edge],
        meter: &Meter<'_>,
    ) -> Result<(), Error> {
        let moves = |member: &Open| &edges[member.edges.start as usize..member.edges.end as usize];
        let mut pairs = Vec::new();
        for (from, member) in (0..).zip(members) {
            let ranks = moves(member).iter().map(|edge| self.rank_of[edge.target as usize]);
            let inside = ranks.filter(|rank| rank & OPEN != 0);
            pairs.extend(inside.map(|rank| (from, (rank & !OPEN) - first_position)));
        }
        let held = self.bytes() + size_of_val(edges) + size_of_val(&pairs[..]);
        let plan = meter.holding(held, || Plan::new(members.len(), &pairs, meter))?;
        let [lowest, end] = [self.len() as u32, (self.len() + members.len()) as u32];
        let rank_of_step = |step: u32| end - 1 - step;
        for (step, &member) in (0..).zip(&plan.order) {
            self.rank_of[members[member as usize].id as usize] = rank_of_step(step);
        }
        self.cycle_rows.resize(lowest as usize, CycleRow::default());
        for step in (0..members.len() as u32).rev() {
            let member = &members[plan.order[step as usize] as usize];
            let (fill_start, inner_start) = (self.fill.len() as u32, self.inner.len() as u32);
            self.fill.extend(plan.later(step).map(rank_of_step));
            let backward_start = self.fill.len() as u32;
            self.fill.extend(plan.earlier(step).map(rank_of_step));
            for edge in moves(member) {
                let target = self.rank_of[edge.target as usize];
                let list = if target < lowest { &mut self.exits } else { &mut self.inner };
                list.push(Edge { target, ..*edge });
            }
            self.cycle_rows.push(CycleRow {
                component: [lowest, end],
                fill: [fill_start, backward_start, self.fill.len() as u32],
                inner: [inner_start, self.inner.len() as u32],
            });
            self.add(member);
            meter.spend(STATE_COST + self.fill.len() - fill_start as usize)?;
        }
        Ok(())
    }
}

impl Search {
    fn reset(&mut self, words: usize) {
        self.open.clear();
        self.edges.clear();
        self.path.clear();
        self.marking.resize(words, 0);
        self.next.resize(words, 0);
    }
}
