//! The ranked states of a room, with their silent moves.
//!
//! States are ranked as in a [`Closure`](crate::solver::silent::Closure), so that silent moves
//! between components lead to lower ranks. But these tables are made for millions of states: they
//! keep no visible or dead moves, and an edge names its transition and holds no number.

use std::ops::Range;

use super::markings::Markings;
use crate::solver::silent::Pattern;

/// A state has a number here or there that the room does not hold itself.
const FOREIGN_BYTES_PER_STATE: usize = 40;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub target: u32,
    pub transition: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Eager,
    Racing,
    Final,
}

/// A state on a silent cycle.
#[derive(Clone, Copy, Default)]
pub(super) struct CycleRow {
    pub component: [u32; 2],
    /// Where its forward and backward edges start in `fill`, and where they end.
    pub fill: [u32; 3],
    pub inner: [u32; 2],
}

/// What exploring a room has found.
#[derive(Default)]
pub(super) struct States {
    pub markings: Markings,
    pub rank_of: Vec<u32>,
    pub id_of: Vec<u32>,
    pub kinds: Vec<Kind>,
    /// Where each rank's exits start in `exits`, and where the last end.
    pub exit_starts: Vec<u32>,
    /// The silent moves that leave a component.
    pub exits: Vec<Edge>,
    /// By rank, up to the last state on a cycle.
    pub cycle_rows: Vec<CycleRow>,
    /// The silent moves that stay in a component.
    pub inner: Vec<Edge>,
    /// The targets of the factors of each component's elimination.
    pub fill: Vec<u32>,
}

impl Pattern for States {
    fn targets(&self) -> &[u32] {
        &self.fill
    }

    fn forward(&self, rank: usize) -> Range<usize> {
        let [start, end, _] = self.cycle_rows[rank].fill;
        start as usize..end as usize
    }

    fn backward(&self, rank: usize) -> Range<usize> {
        let [_, start, end] = self.cycle_rows[rank].fill;
        start as usize..end as usize
    }
}

impl States {
    pub fn len(&self) -> usize {
        self.id_of.len()
    }

    /// With those that are not ranked yet.
    pub fn found(&self) -> usize {
        self.markings.len()
    }

    pub fn bytes(&self) -> usize {
        self.markings.bytes()
            + (13 + FOREIGN_BYTES_PER_STATE) * self.markings.len()
            + size_of_val(&self.exits[..])
            + size_of_val(&self.inner[..])
            + size_of_val(&self.cycle_rows[..])
            + 20 * self.fill.len()
    }

    #[inline(always)]
    pub fn marking(&self, rank: usize, words: usize) -> &[u64] {
        self.markings.get(self.id_of[rank], words)
    }

    #[inline(always)]
    pub fn exits_of(&self, rank: usize) -> &[Edge] {
        &self.exits[self.exit_starts[rank] as usize..self.exit_starts[rank + 1] as usize]
    }

    /// The ranks of the silent cycle that a state is on, if it is.
    #[inline(always)]
    pub fn cycle(&self, rank: usize) -> Option<Range<usize>> {
        let [start, end] = self.cycle_rows.get(rank)?.component;
        (start < end).then_some(start as usize..end as usize)
    }

    pub fn inner_of(&self, rank: usize) -> &[Edge] {
        let [start, end] = self.cycle_rows[rank].inner;
        &self.inner[start as usize..end as usize]
    }
}
