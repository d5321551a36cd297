//! Takes a batch of tree nodes to their children: loads their vectors, sweeps, and harvests.

use std::iter::StepBy;
use std::ops::Range;

use super::crossing::{Crossing, Move};
use super::cuts::Tree;
use super::kernel::Kernel;
use super::program::{Direction, Program};
use super::regions::{Regions, Shape};
use super::vector::{Rounding, Vector};
use crate::solver::simd::{LANES, Lanes};

/// The lanes take turns on this many entries, so that each finds them in the nearest cache.
const BLOCK: usize = 128;

/// A node of a tree with its vector.
pub(super) type Reached<'a> = (u32, Vector<'a>);

/// One tree with one set of weights.
pub(super) struct Stage<'a> {
    pub tree: &'a Tree,
    regions: &'a Regions,
    whole: Sweep<'a>,
    excerpts: Vec<Sweep<'a>>,
    /// By shape and entry, the rank that it is harvested from, and the slot that it is loaded into.
    outlets: Vec<Vec<Port>>,
    inlets: Vec<Vec<Port>>,
}

struct Sweep<'a> {
    program: &'a Program,
    by_term: Vec<f64>,
    /// By rank, unless the slots are the ranks.
    slot_of: Option<&'a [u32]>,
}

#[derive(Clone, Copy)]
struct Port {
    at: u32,
    share: f64,
}

/// A child's vector on its way out of its parent's lane.
struct Harvest<'a> {
    node: u32,
    lane: usize,
    outlets: &'a [Port],
    entries: Vec<f64>,
}

impl<'a> Stage<'a> {
    pub fn new(
        tree: &'a Tree,
        regions: &'a Regions,
        program: &'a Program,
        crossings: &[Crossing],
        coefficients: &[f64],
    ) -> Self {
        let sweep = |program: &'a Program, slot_of| Sweep {
            program,
            by_term: program.by_term(coefficients),
            slot_of,
        };
        let excerpts = regions.excerpts.iter();
        let mut stage = Self {
            tree,
            regions,
            whole: sweep(program, None),
            excerpts: excerpts.map(|own| sweep(&own.program, Some(&own.slot_of))).collect(),
            outlets: Vec::new(),
            inlets: Vec::new(),
        };
        let direction = program.direction;
        // A mass has its move's share in it and a value has not, so their product has it once.
        let share = |step: &Move, given: Direction| match direction == given {
            true => coefficients[step.edge as usize],
            false => 1.0,
        };
        for (shape, Shape { symbol, moves }) in regions.shapes.iter().enumerate() {
            let moves = moves.iter().map(|&index| &crossings[*symbol as usize][index as usize]);
            let sweep = stage.sweep_of(shape);
            let outlet =
                |step| Port { share: share(step, Direction::Forwards), at: step.outlet(direction) };
            let inlet = |step| Port {
                share: share(step, Direction::Backwards),
                at: slot(sweep.slot_of, step.inlet(direction)),
            };
            let inlets = moves.clone().map(inlet).collect();
            stage.inlets.push(inlets);
            stage.outlets.push(moves.map(outlet).collect());
        }
        stage
    }

    pub fn root(&self) -> Reached<'a> {
        (0, Vector::ones(&self.regions.shapes[self.shape(0)].moves))
    }

    /// The nodes of a batch must agree in this.
    pub fn excerpt_at(&self, node: u32) -> Option<u32> {
        self.regions.excerpt_of_shape[self.shape(node)]
    }

    /// Of a batch with this node, in the meter's operations.
    pub fn cost_at(&self, node: u32) -> usize {
        self.sweep_of(self.shape(node)).program.batch_cost()
    }

    pub fn run(
        &self,
        batch: &[Reached<'a>],
        rounding: Rounding,
        kernel: &mut Kernel,
    ) -> Vec<Reached<'a>> {
        let sweep = self.sweep_of(self.shape(batch[0].0));
        self.load(batch, &mut kernel.values);
        kernel.sweep(sweep.program, &sweep.by_term);
        let harvests = self.harvest(batch, sweep, &kernel.values);
        let has_tiny = kernel.clear(sweep.program.slots);
        let finish = |Harvest { node, lane, entries, .. }| {
            let moves = &self.regions.shapes[self.shape(node)].moves;
            (node, batch[lane].1.after_sweep(moves, entries, has_tiny[lane], rounding))
        };
        harvests.into_iter().map(finish).collect()
    }

    fn shape(&self, node: u32) -> usize {
        self.regions.shape_of_node[node as usize] as usize
    }

    fn sweep_of(&self, shape: usize) -> &Sweep<'a> {
        let excerpt = self.regions.excerpt_of_shape[shape];
        excerpt.map_or(&self.whole, |index| &self.excerpts[index as usize])
    }

    fn load(&self, batch: &[Reached<'a>], values: &mut [Lanes]) {
        let mut factors = [0.0; LANES];
        factors.iter_mut().zip(batch).for_each(|(factor, (_, own))| *factor = own.sweep_factor());
        for start in block_starts(batch.iter().map(|(_, vector)| vector.entries().len())) {
            for (lane, (node, vector)) in (0..LANES).zip(batch) {
                let inlets = block(&self.inlets[self.shape(*node)], start);
                for (inlet, entry) in inlets.iter().zip(block(vector.entries(), start)) {
                    values[inlet.at as usize].0[lane] += entry * factors[lane] * inlet.share;
                }
            }
        }
    }

    fn harvest(
        &self,
        batch: &[Reached<'a>],
        sweep: &Sweep<'_>,
        values: &[Lanes],
    ) -> Vec<Harvest<'_>> {
        let mut harvests = Vec::with_capacity(2 * LANES);
        for (lane, &(parent, _)) in batch.iter().enumerate() {
            for &node in &self.tree.nodes[parent as usize].children {
                let outlets = &self.outlets[self.shape(node)][..];
                let entries = Vec::with_capacity(outlets.len());
                harvests.push(Harvest { node, lane, outlets, entries });
            }
        }
        for start in block_starts(harvests.iter().map(|harvest| harvest.outlets.len())) {
            for Harvest { lane, outlets, entries, .. } in &mut harvests {
                let (lane, slot_of) = (*lane, sweep.slot_of);
                // A rank that the excerpt leaves out has a slot that no kernel has.
                let entry = move |outlet: &Port| {
                    let value = values.get(slot(slot_of, outlet.at) as usize);
                    value.map_or(0.0, |Lanes(lanes)| lanes[lane % LANES] * outlet.share)
                };
                entries.extend(block(outlets, start).iter().map(entry));
            }
        }
        harvests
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
