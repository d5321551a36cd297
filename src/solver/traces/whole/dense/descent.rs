//! Takes vectors down the two trees in waves of batches, and multiplies them where they meet.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::kernel::Kernel;
use super::tree_sweeps::{Reached, Stage};
use super::vector::{Product, Rounding, Vector};
use crate::run::{Error, Meter, Phase, Result, Workers};
use crate::solver::simd::LANES;

const MOST_BATCHES_PER_WAVE: usize = 64;

pub(super) struct Descent {
    /// One for each thread.
    pub kernels: Vec<Kernel>,
    pub workers: Workers,
    /// How many sweeps are done, of how many.
    pub done: usize,
    pub sweeps: usize,
}

impl Descent {
    /// The probability of each of a group's variants.
    pub fn meet(
        &mut self,
        [prefixes, suffixes]: &[Stage<'_>; 2],
        variants: usize,
        rounding: Rounding,
        meter: &Meter<'_>,
    ) -> Result<Vec<Product>> {
        let (mut masses, mut mass_of) = (Vec::new(), vec![0; variants]);
        self.run(prefixes, rounding, meter, |cut, vector| {
            cut.iter().for_each(|&index| mass_of[index as usize] = masses.len());
            masses.push(vector.clone());
        })?;
        let mut products = vec![Product::OutOfRange; variants];
        self.run(suffixes, rounding, meter, |cut, values| {
            for &index in cut {
                products[index as usize] = masses[mass_of[index as usize]].dot(values);
            }
        })?;
        Ok(products)
    }

    /// Calls `at_cut` with the variants that are cut at a node, and its vector.
    fn run<'a>(
        &mut self,
        stage: &Stage<'a>,
        rounding: Rounding,
        meter: &Meter<'_>,
        mut at_cut: impl FnMut(&[u32], &Vector<'a>),
    ) -> Result<()> {
        let mut waiting = Waiting::new(stage);
        let mut reached = vec![stage.root()];
        while !reached.is_empty() {
            for (index, vector) in reached {
                let node = &stage.tree.nodes[index as usize];
                if !node.cuts.is_empty() {
                    at_cut(&node.cuts, &vector);
                    meter.tick(4 * node.cuts.len() * vector.entries().len())?;
                }
                waiting.add(index, vector);
            }
            let batches = waiting.next_wave(self.kernels.len());
            let run = |kernel: &mut Kernel, batch: usize, meter: &Meter<'_>| {
                let (first, _) = batches[batch][0];
                meter.tick(stage.cost_at(first))?;
                Ok::<_, Error>(stage.run(&batches[batch], rounding, kernel))
            };
            let below = self.workers.try_map(meter, &mut self.kernels, batches.len(), run)?;
            reached = below.into_iter().flatten().collect();
            self.done += batches.iter().map(Vec::len).sum::<usize>();
            meter.report(Phase::Solving, Some(self.done as f64 / self.sweeps as f64));
        }
        Ok(())
    }
}

/// The nodes that have their vector and are still to be swept.
struct Waiting<'s, 'a> {
    stage: &'s Stage<'a>,
    by_height: BinaryHeap<(u32, u32)>,
    vectors: Vec<Vector<'a>>,
    sweeps_left: usize,
}

impl<'s, 'a> Waiting<'s, 'a> {
    fn new(stage: &'s Stage<'a>) -> Self {
        let vectors = vec![Vector::default(); stage.tree.nodes.len()];
        Self { stage, by_height: BinaryHeap::new(), vectors, sweeps_left: stage.tree.sweeps() }
    }

    fn add(&mut self, index: u32, vector: Vector<'a>) {
        let height = self.stage.tree.nodes[index as usize].height;
        if height > 0 {
            self.by_height.push((height, index));
            self.vectors[index as usize] = vector;
        }
    }

    /// The deepest subtrees go first, so that the lanes are still full when they end. A batch with
    /// empty lanes waits for company, unless that would hold up the deepest.
    fn next_wave(&mut self, threads: usize) -> Vec<Vec<Reached<'a>>> {
        let Some(&(greatest_height, _)) = self.by_height.peek() else { return Vec::new() };
        let even_share = self.sweeps_left / greatest_height as usize;
        let size = even_share.next_multiple_of(LANES * threads).min(LANES * MOST_BATCHES_PER_WAVE);
        let mut wave: Vec<_> = std::iter::from_fn(|| self.by_height.pop()).take(size).collect();
        let excerpt = |&(_, index): &(u32, u32)| self.stage.excerpt_at(index);
        wave.sort_by_key(|own @ &(height, _)| (excerpt(own), Reverse(height)));
        let mut batches = Vec::new();
        for nodes in
            wave.chunk_by(|a, b| excerpt(a) == excerpt(b)).flat_map(|all| all.chunks(LANES))
        {
            let (height, _) = nodes[0];
            if nodes.len() < LANES && height < greatest_height {
                self.by_height.extend(nodes);
                continue;
            }
            let take = |&(_, index): &(u32, u32)| {
                (index, std::mem::take(&mut self.vectors[index as usize]))
            };
            batches.push(nodes.iter().map(take).collect());
            self.sweeps_left -= nodes.len();
        }
        batches
    }
}
