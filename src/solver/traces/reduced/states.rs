//! The ranked states of a reduced graph, with their silent moves.
//!
//! These tables do the job of a [`Closure`](crate::solver::silent::Closure) and its chain, but for
//! millions of states: they keep no visible or dead moves, and an edge names its transition and holds
//! no number.

use std::ops::Range;

use super::packed::NextFiring;
use crate::model::Interner;
use crate::solver::silent::{CycleLayout, Ranks, SilentMove};

/// A state's entries in the tables here, and those that its rates and the walkers have for it.
const BYTES_PER_STATE: usize = 13 + 40;
/// A factor's target here, and its value in the rates.
const BYTES_PER_FACTOR: usize = 4 + 16;

/// A state on a silent cycle.
#[derive(Clone, Copy, Default)]
pub(super) struct CycleEdges {
    pub component: [u32; 2],
    /// Where its forward and backward edges start in `factor_targets`, and where they end.
    pub factors: [u32; 3],
    /// Where its moves within the component start and end in `inner`.
    pub inner: [u32; 2],
}

/// What exploring has found. The markings are by id, and the rest is by rank.
#[derive(Default)]
pub(super) struct RankedStates {
    pub markings: Interner<u64>,
    pub ranks: Ranks,
    id_of: Vec<u32>,
    pub timings: Vec<NextFiring>,
    /// Where each rank's exits start in `exits`, and where the last end.
    pub exit_starts: Vec<u32>,
    /// The silent moves that leave a component.
    pub exits: Vec<SilentMove>,
    /// By rank, up to the last state on a cycle.
    pub cycle_edges: Vec<CycleEdges>,
    /// The silent moves that stay in a component.
    pub inner: Vec<SilentMove>,
    /// The targets of the factors, which are the entries of each cycle's LU decomposition. Pushing mass
    /// along them accounts for every round of the cycle: see `CycleLayout::factors_in_order`.
    pub factor_targets: Vec<u32>,
}

impl CycleLayout for RankedStates {
    fn targets(&self) -> &[u32] {
        &self.factor_targets
    }

    fn forward(&self, rank: usize) -> Range<usize> {
        let [start, end, _] = self.cycle_edges[rank].factors;
        start as usize..end as usize
    }

    fn backward(&self, rank: usize) -> Range<usize> {
        let [_, start, end] = self.cycle_edges[rank].factors;
        start as usize..end as usize
    }
}

impl RankedStates {
    pub fn len(&self) -> usize {
        self.id_of.len()
    }

    /// Gives a marking the next rank. Its exits are those that were pushed since the last call.
    #[inline(always)]
    pub fn add(&mut self, id: u32, timing: NextFiring) {
        self.id_of.push(id);
        self.timings.push(timing);
        self.exit_starts.push(self.exits.len() as u32);
    }

    /// With those that are not ranked yet.
    pub fn found(&self) -> usize {
        self.markings.len()
    }

    pub fn bytes(&self) -> usize {
        self.markings.bytes()
            + BYTES_PER_STATE * self.markings.len()
            + size_of_val(&self.exits[..])
            + size_of_val(&self.inner[..])
            + size_of_val(&self.cycle_edges[..])
            + BYTES_PER_FACTOR * self.factor_targets.len()
    }

    #[inline(always)]
    pub fn marking(&self, rank: usize) -> &[u64] {
        self.markings.get(self.id_of[rank])
    }

    #[inline(always)]
    pub fn exits_of(&self, rank: usize) -> &[SilentMove] {
        &self.exits[self.exit_starts[rank] as usize..self.exit_starts[rank + 1] as usize]
    }

    /// The ranks of the silent cycle that a state is on, if it is.
    #[inline(always)]
    pub fn cycle(&self, rank: usize) -> Option<Range<usize>> {
        let [start, end] = self.cycle_edges.get(rank)?.component;
        (start < end).then_some(start as usize..end as usize)
    }

    pub fn inner_of(&self, rank: usize) -> &[SilentMove] {
        let [start, end] = self.cycle_edges[rank].inner;
        &self.inner[start as usize..end as usize]
    }
}
