//! Takes a batch of tree nodes to their children. It loads each node's vector into a lane, sweeps, and
//! reads out a vector for each child from the moves of that child's activity.

use std::iter::StepBy;
use std::ops::Range;
use std::sync::Arc;

use super::cuts::Trie;
use super::kernel::DenseKernel;
use super::program::{SweepDirection, SweepProgram};
use super::regions::{Regions, Support};
use super::vector::{Rounding, Vector};
use super::visible_moves::{RankedMove, VisibleMoves};
use crate::solver::simd::{LANES, Lanes};

/// Vectors are loaded and read this many entries at a time for each lane in turn. The slots that one
/// lane touches are then still in the nearest cache for the next.
const BLOCK: usize = 128;

/// A node of a tree with its vector.
pub(super) type NodeVector<'a> = (u32, Arc<Vector<'a>>);

/// One tree with one set of weights.
pub(super) struct TreeSweeps<'a> {
    pub tree: &'a Trie,
    regions: &'a Regions,
    whole: WeightedProgram<'a>,
    excerpts: Vec<WeightedProgram<'a>>,
    /// By support and entry, the rank that it is read from, and the slot that it is loaded into.
    reads: Vec<Vec<SlotAndShare>>,
    writes: Vec<Vec<SlotAndShare>>,
}

struct WeightedProgram<'a> {
    program: &'a SweepProgram,
    by_term: Vec<f64>,
    /// By rank, unless the slots are the ranks.
    slot_of: Option<&'a [u32]>,
}

#[derive(Clone, Copy)]
struct SlotAndShare {
    at: u32,
    share: f64,
}

/// A child's vector on its way out of its parent's lane.
struct ChildVector<'a> {
    node: u32,
    lane: usize,
    reads: &'a [SlotAndShare],
    entries: Vec<f64>,
}

impl<'a> TreeSweeps<'a> {
    pub fn new(
        tree: &'a Trie,
        regions: &'a Regions,
        program: &'a SweepProgram,
        visible_moves: &[VisibleMoves],
        coefficients: &[f64],
    ) -> Self {
        let sweep = |program: &'a SweepProgram, slot_of| WeightedProgram {
            program,
            by_term: program.by_term(coefficients),
            slot_of,
        };
        let excerpts = regions.excerpts.iter();
        let mut sweeps = Self {
            tree,
            regions,
            whole: sweep(program, None),
            excerpts: excerpts.map(|own| sweep(&own.program, Some(&own.slot_of))).collect(),
            reads: Vec::new(),
            writes: Vec::new(),
        };
        let direction = program.direction;
        // A variant is cut on a visible move, whose probability must count once in the dot product. So it is
        // part of the mass that has crossed the move, and not of the value behind the move.
        let share = |step: &RankedMove, given: SweepDirection| match direction == given {
            true => coefficients[step.edge as usize],
            false => 1.0,
        };
        for (support, Support { symbol, moves }) in regions.supports.iter().enumerate() {
            let moves = moves.iter().map(|&index| &visible_moves[*symbol as usize][index as usize]);
            let sweep = sweeps.sweep_of(support);
            let read_at = |step| SlotAndShare {
                share: share(step, SweepDirection::Forwards),
                at: step.read_at(direction),
            };
            let written_at = |step| SlotAndShare {
                share: share(step, SweepDirection::Backwards),
                at: slot(sweep.slot_of, step.written_at(direction)),
            };
            let writes = moves.clone().map(written_at).collect();
            sweeps.writes.push(writes);
            sweeps.reads.push(moves.map(read_at).collect());
        }
        sweeps
    }

    pub fn root(&self) -> NodeVector<'a> {
        (0, Arc::new(Vector::ones(&self.regions.supports[self.support(0)].moves)))
    }

    /// The nodes of a batch must agree in this.
    pub fn excerpt_at(&self, node: u32) -> Option<u32> {
        self.regions.excerpt_of_support[self.support(node)]
    }

    /// Of a batch with this node, in the meter's operations.
    pub fn cost_at(&self, node: u32) -> usize {
        self.sweep_of(self.support(node)).program.batch_cost()
    }

    pub fn run(
        &self,
        batch: &[NodeVector<'a>],
        rounding: Rounding,
        kernel: &mut DenseKernel,
    ) -> Vec<NodeVector<'a>> {
        let sweep = self.sweep_of(self.support(batch[0].0));
        debug_assert!(kernel.is_clear());
        self.load(batch, &mut kernel.values);
        kernel.sweep(sweep.program, &sweep.by_term);
        let children = self.read_children(batch, sweep, &kernel.values);
        let has_tiny = kernel.clear(sweep.program.slots);
        let finish = |ChildVector { node, lane, entries, .. }| {
            let moves = &self.regions.supports[self.support(node)].moves;
            (node, Arc::new(batch[lane].1.after_sweep(moves, entries, has_tiny[lane], rounding)))
        };
        children.into_iter().map(finish).collect()
    }

    fn support(&self, node: u32) -> usize {
        self.regions.support_of_node[node as usize] as usize
    }

    fn sweep_of(&self, support: usize) -> &WeightedProgram<'a> {
        let excerpt = self.regions.excerpt_of_support[support];
        excerpt.map_or(&self.whole, |index| &self.excerpts[index as usize])
    }

    fn load(&self, batch: &[NodeVector<'a>], values: &mut [Lanes]) {
        let mut factors = [0.0; LANES];
        factors.iter_mut().zip(batch).for_each(|(factor, (_, own))| *factor = own.sweep_factor());
        for start in block_starts(batch.iter().map(|(_, vector)| vector.entries().len())) {
            for (lane, (node, vector)) in (0..LANES).zip(batch) {
                let writes = block(&self.writes[self.support(*node)], start);
                for (written_at, entry) in writes.iter().zip(block(vector.entries(), start)) {
                    values[written_at.at as usize].0[lane] +=
                        entry * factors[lane] * written_at.share;
                }
            }
        }
    }

    fn read_children(
        &self,
        batch: &[NodeVector<'a>],
        sweep: &WeightedProgram<'_>,
        values: &[Lanes],
    ) -> Vec<ChildVector<'_>> {
        let mut children = Vec::with_capacity(2 * LANES);
        for (lane, &(parent, _)) in batch.iter().enumerate() {
            for &node in &self.tree.nodes[parent as usize].children {
                let reads = &self.reads[self.support(node)][..];
                let entries = Vec::with_capacity(reads.len());
                children.push(ChildVector { node, lane, reads, entries });
            }
        }
        for start in block_starts(children.iter().map(|child| child.reads.len())) {
            for ChildVector { lane, reads, entries, .. } in &mut children {
                let (lane, slot_of) = (*lane, sweep.slot_of);
                // A rank that the excerpt leaves out has a slot that no kernel has.
                let entry = move |read_at: &SlotAndShare| {
                    let value = values.get(slot(slot_of, read_at.at) as usize);
                    value.map_or(0.0, |Lanes(lanes)| lanes[lane % LANES] * read_at.share)
                };
                entries.extend(block(reads, start).iter().map(entry));
            }
        }
        children
    }
}

#[inline]
fn slot(slot_of: Option<&[u32]>, rank: u32) -> u32 {
    slot_of.map_or(rank, |slot_of| slot_of[rank as usize])
}

fn block_starts(lengths: impl Iterator<Item = usize>) -> StepBy<Range<usize>> {
    (0..lengths.max().unwrap_or(0)).step_by(BLOCK)
}

fn block<T>(all: &[T], start: usize) -> &[T] {
    &all[start.min(all.len())..all.len().min(start + BLOCK)]
}
