//! For a net whose markings can all be listed, and nearly all follow each prefix.
//!
//! Every step is then a sweep of the whole chain, so what counts is their number. Masses go
//! forwards down a tree of prefixes and values backwards down a tree of suffixes, and each variant
//! is a dot product where the two meet.
//!
//! A vector keeps one exponent. If its entries drift too far apart for that, only the variants
//! that use it are left to wide numbers.

mod cuts;
mod kernel;
mod program;

use std::collections::BinaryHeap;

use self::cuts::{Cuts, Tree};
use self::kernel::{Kernel, LANES, Lanes};
use self::program::{Crossing, Direction, Program};
use super::{Question, WALKING_FACTOR};
use crate::run::{Error, Meter, Phase, Result, Workers};
use crate::solver::chain::Graph;
use crate::solver::scalar::{Scalar, Wide, power_of_two};
use crate::solver::silent::Closure;

// With weights at most this far apart, and a sweep that multiplies no mass by more than this, what
// underflows is nothing next to the kernel's floor, and no reached marking is left at zero.
const LEAST_WEIGHT_RATIO: f64 = power_of_two(-200);
const MOST_GAIN: f64 = power_of_two(150);
/// The exponent of a vector's largest entry as it goes into a sweep, and into a dot product.
const SWEPT_EXPONENT: i64 = 800;
const MET_EXPONENT: i64 = 480;
const MOST_BATCHES_PER_WAVE: usize = 64;
const BYTES_PER_EVENT: usize = 200;

/// Numbers on the arrivals of one crossing, times 2^`scale`.
#[derive(Clone)]
struct Vector {
    entries: Vec<f64>,
    largest: f64,
    scale: i64,
}

impl Vector {
    /// What to multiply the entries by to give the largest this exponent, and the scale after that.
    fn rescaling(&self, exponent: i64) -> (f64, i64) {
        let shift = exponent.saturating_sub(Wide::new(self.largest).exponent()).min(1000);
        (power_of_two(shift), self.scale - shift)
    }

    /// `None` if too much of it has underflowed.
    fn dot(&self, other: &Self) -> Option<Wide> {
        let (own, others) = (self.rescaling(MET_EXPONENT), other.rescaling(MET_EXPONENT));
        let pairs = || self.entries.iter().zip(&other.entries);
        let total: f64 = pairs().map(|(a, b)| (a * own.0) * (b * others.0)).sum();
        let is_sound = total >= power_of_two(-500) || pairs().all(|(&a, &b)| a == 0.0 || b == 0.0);
        is_sound.then(|| Wide::new(total.abs()).scaled(own.1 + others.1))
    }
}

/// Everything that does not depend on the weights.
pub(super) struct Dense {
    states: usize,
    forwards: Program,
    backwards: Program,
    crossings: Vec<Crossing>,
    /// As many variants at a time as there is memory to hold a vector for.
    groups: Vec<(Vec<usize>, Cuts)>,
}

impl Dense {
    /// Every marking must be closed, and the net must have every activity of the variants.
    pub fn new(
        closure: &Closure,
        graph: &Graph,
        variants: &[usize],
        question: &Question<'_>,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let events: usize = variants.iter().map(|&variant| question.trace(variant).len() + 1).sum();
        let own_bytes = BYTES_PER_EVENT * events + 48 * closure.targets.len();
        meter.check_memory(2 * (own_bytes + 256 * closure.states.len()))?;
        let crossings = Crossing::all(closure, graph, question.unknown as usize);
        let longest = crossings.iter().map(|crossing| crossing.arrivals.len()).max().unwrap_or(1);
        // A variant has a vector at its cut, and may have one on its way there.
        let group_size = (meter.free_bytes() / 2 / (2 * 8 * longest)).max(1);
        let group = |part: &[usize]| Ok((part.to_vec(), Cuts::new(part, question, meter)?));
        Ok(Self {
            states: closure.states.len(),
            forwards: Program::new(closure, Direction::Forwards),
            backwards: Program::new(closure, Direction::Backwards),
            crossings,
            groups: variants.chunks(group_size).map(group).collect::<Result<_>>()?,
        })
    }

    /// Whether doubles are safe with these weights and the closure's coefficients for them.
    pub fn accepts(&self, weights: &[f64], coefficients: &[f64]) -> bool {
        let largest = weights.iter().copied().fold(0.0, f64::max);
        let mut kernel = Kernel::new(self.states, true);
        kernel.values.fill(Lanes([1.0; LANES]));
        kernel.sweep(&self.forwards, &by_term(&self.forwards, coefficients));
        let crossed = self.crossings.iter().flat_map(|crossing| &crossing.moves);
        let most_crossing =
            crossed.map(|step| coefficients[step.edge as usize]).fold(1.0, f64::max);
        weights.iter().all(|&weight| weight / largest >= LEAST_WEIGHT_RATIO)
            && kernel.values.iter().all(|lanes| lanes.0[0] * most_crossing <= MOST_GAIN)
    }

    /// Calls `found` for each variant, with `None` if it needs wide numbers.
    pub fn solve(
        &self,
        coefficients: &[f64],
        meter: &Meter<'_>,
        mut found: impl FnMut(usize, Option<Wide>),
    ) -> Result<()> {
        let sweeps = self.groups.iter().map(|(_, c)| c.prefixes.sweeps() + c.suffixes.sweeps());
        let sweeps: usize = sweeps.sum();
        let batch_cost = self.forwards.sources.len() + 6 * self.states;
        meter.spend(sweeps.div_ceil(LANES) * batch_cost / WALKING_FACTOR as usize)?;
        log::debug!("{sweeps} dense sweeps of {} terms", self.forwards.sources.len());
        let room_for_kernels = meter.free_bytes() / 4 / (size_of::<Lanes>() * self.states);
        let threads = Workers::thread_count(&meter.options).min(room_for_kernels.max(1));
        let kernel = |_| Kernel::new(self.states, meter.options.tuning.portable_kernels);
        let mut descent = Descent {
            dense: self,
            coefficients,
            kernels: (0..threads).map(kernel).collect(),
            workers: Workers::default(),
            batch_cost,
            done: 0,
            sweeps,
        };
        for (variants, cuts) in &self.groups {
            let (mut masses, mut mass_of) = (Vec::new(), vec![0; variants.len()]);
            descent.run(&cuts.prefixes, Direction::Forwards, meter, |cut, vector| {
                cut.iter().for_each(|&index| mass_of[index as usize] = masses.len());
                masses.push(vector.cloned());
            })?;
            descent.run(&cuts.suffixes, Direction::Backwards, meter, |cut, values| {
                for &index in cut {
                    let both = masses[mass_of[index as usize]].as_ref().zip(values);
                    found(variants[index as usize], both.and_then(|(mass, value)| mass.dot(value)));
                }
            })?;
        }
        Ok(())
    }
}

fn by_term(program: &Program, coefficients: &[f64]) -> Vec<f64> {
    program.edges.iter().map(|&edge| coefficients[edge as usize]).collect()
}

/// A node of a tree with its vector, or with none if that is out of range.
type Reached = (u32, Option<Vector>);

struct Descent<'a> {
    dense: &'a Dense,
    coefficients: &'a [f64],
    kernels: Vec<Kernel>,
    workers: Workers,
    batch_cost: usize,
    done: usize,
    sweeps: usize,
}

impl Descent<'_> {
    /// Calls `at_cut` with the variants that are cut at a node, and its vector.
    fn run(
        &mut self,
        tree: &Tree,
        direction: Direction,
        meter: &Meter<'_>,
        mut at_cut: impl FnMut(&[u32], Option<&Vector>),
    ) -> Result<()> {
        let stage = Stage::new(self.dense, tree, direction, self.coefficients);
        let mut vectors: Vec<Option<Vector>> = vec![None; tree.nodes.len()];
        // The deepest subtrees go first, so that the lanes are still full when they end.
        let mut waiting = BinaryHeap::new();
        let mut reached = vec![(0, Some(Vector { entries: vec![1.0], largest: 1.0, scale: 0 }))];
        let mut left = tree.sweeps();
        loop {
            for (index, vector) in reached {
                let node = &tree.nodes[index as usize];
                if !node.cuts.is_empty() {
                    at_cut(&node.cuts, vector.as_ref());
                }
                if !node.children.is_empty() {
                    waiting.push((node.height, index));
                    vectors[index as usize] = vector;
                }
            }
            let Some(&(height, _)) = waiting.peek() else { return Ok(()) };
            let full = LANES * self.kernels.len();
            let size = (left / height as usize).next_multiple_of(full);
            let next =
                std::iter::from_fn(|| waiting.pop()).take(size.min(LANES * MOST_BATCHES_PER_WAVE));
            let wave: Vec<Reached> =
                next.map(|(_, index)| (index, vectors[index as usize].take())).collect();
            let batches: Vec<&[Reached]> = wave.chunks(LANES).collect();
            let cost = self.batch_cost;
            let run = |kernel: &mut Kernel, batch: usize, meter: &Meter<'_>| {
                meter.tick(cost)?;
                Ok::<_, Error>(stage.run(batches[batch], kernel))
            };
            let below = self.workers.try_map(meter, &mut self.kernels, batches.len(), run)?;
            reached = below.into_iter().flatten().collect();
            (left, self.done) = (left - wave.len(), self.done + wave.len());
            meter.report(Phase::Solving, Some(self.done as f64 / self.sweeps as f64));
        }
    }
}

/// What a batch reads.
struct Stage<'a> {
    tree: &'a Tree,
    direction: Direction,
    program: &'a Program,
    by_term: Vec<f64>,
    crossings: &'a [Crossing],
    /// By crossing and move.
    by_move: Vec<Vec<f64>>,
}

impl<'a> Stage<'a> {
    fn new(dense: &'a Dense, tree: &'a Tree, direction: Direction, coefficients: &[f64]) -> Self {
        let program = match direction {
            Direction::Forwards => &dense.forwards,
            Direction::Backwards => &dense.backwards,
        };
        let of_moves = |crossing: &Crossing| {
            crossing.moves.iter().map(|step| coefficients[step.edge as usize]).collect()
        };
        let (by_term, crossings) = (by_term(program, coefficients), &dense.crossings[..]);
        let by_move = crossings.iter().map(of_moves).collect();
        Self { tree, direction, program, by_term, crossings, by_move }
    }

    /// Sweeps some nodes, and returns their children.
    fn run(&self, batch: &[Reached], kernel: &mut Kernel) -> Vec<Reached> {
        let mut scales = [None; LANES];
        for (lane, (node, vector)) in batch.iter().enumerate() {
            let symbol = self.tree.nodes[*node as usize].symbol as usize;
            scales[lane] = vector.as_ref().map(|v| self.load(v, symbol, lane, &mut kernel.values));
        }
        kernel.sweep(self.program, &self.by_term);
        let mut below = Vec::new();
        for (lane, (node, _)) in batch.iter().enumerate() {
            for &child in &self.tree.nodes[*node as usize].children {
                let symbol = self.tree.nodes[child as usize].symbol as usize;
                let harvest = |scale: i64| self.harvest(scale, symbol, lane, &kernel.values);
                below.push((lane, child, scales[lane].map(harvest)));
            }
        }
        let is_unsound = kernel.clear();
        let checked = |(lane, child, vector): (usize, u32, Option<Vector>)| {
            (child, vector.filter(|_| !is_unsound[lane]))
        };
        below.into_iter().map(checked).collect()
    }

    /// Returns the lane's scale.
    fn load(&self, vector: &Vector, symbol: usize, lane: usize, values: &mut [Lanes]) -> i64 {
        let (crossing, lane) = (&self.crossings[symbol], lane % LANES);
        let (factor, scale) = vector.rescaling(SWEPT_EXPONENT);
        match self.direction {
            Direction::Forwards => {
                for (&rank, &mass) in crossing.arrivals.iter().zip(&vector.entries) {
                    values[rank as usize].0[lane] = mass * factor;
                }
            }
            Direction::Backwards => {
                for (step, &share) in crossing.moves.iter().zip(&self.by_move[symbol]) {
                    let value = vector.entries[step.arrival as usize] * factor;
                    values[step.source as usize].0[lane] += value * share;
                }
            }
        }
        scale
    }

    fn harvest(&self, scale: i64, symbol: usize, lane: usize, values: &[Lanes]) -> Vector {
        let (crossing, lane) = (&self.crossings[symbol], lane % LANES);
        let value = |rank: u32| values[rank as usize].0[lane];
        let entries: Vec<f64> = match self.direction {
            Direction::Forwards => {
                let mut entries = vec![0.0; crossing.arrivals.len()];
                for (step, &share) in crossing.moves.iter().zip(&self.by_move[symbol]) {
                    entries[step.arrival as usize] += value(step.source) * share;
                }
                entries
            }
            Direction::Backwards => crossing.arrivals.iter().map(|&rank| value(rank)).collect(),
        };
        // Positive doubles are ordered as their bits are, and that maximum vectorises.
        let largest =
            f64::from_bits(entries.iter().map(|entry| entry.to_bits()).max().unwrap_or(0));
        Vector { entries, largest, scale }
    }
}
