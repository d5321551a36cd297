//! Takes vectors down the two trees in waves of batches, and multiplies them where they meet.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::kernel::DenseKernel;
use super::tree_sweeps::{NodeVector, TreeSweeps};
use super::vector::{DotProduct, Rounding, Vector};
use crate::run::{Error, Meter, Phase, Result, Workers};
use crate::solver::simd::LANES;

/// Enough to keep the threads busy between two waves, and few enough to bound the vectors held.
const MOST_BATCHES_PER_WAVE: usize = 64;

pub(super) struct TreeTraversal {
    /// One for each thread.
    pub kernels: Vec<DenseKernel>,
    pub workers: Workers,
    /// How many sweeps are done, of how many.
    pub done: usize,
    pub sweeps: usize,
}

impl TreeTraversal {
    /// The probability of each of a group's variants.
    pub fn meet(
        &mut self,
        [prefixes, suffixes]: &[TreeSweeps<'_>; 2],
        variants: usize,
        rounding: Rounding,
        meter: &Meter<'_>,
    ) -> Result<Vec<DotProduct>> {
        let (mut masses, mut mass_of) = (Vec::new(), vec![0; variants]);
        self.run(prefixes, rounding, meter, |cut, vector| {
            cut.iter().for_each(|&index| mass_of[index as usize] = masses.len());
            masses.push(vector.clone());
        })?;
        let mut products = vec![DotProduct::OutOfRange; variants];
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
        sweeps: &TreeSweeps<'a>,
        rounding: Rounding,
        meter: &Meter<'_>,
        mut at_cut: impl FnMut(&[u32], &Vector<'a>),
    ) -> Result<()> {
        let mut frontier = Frontier::new(sweeps);
        let mut reached = vec![sweeps.root()];
        while !reached.is_empty() {
            for (index, vector) in reached {
                let node = &sweeps.tree.nodes[index as usize];
                if !node.cuts.is_empty() {
                    at_cut(&node.cuts, &vector);
                    meter.tick(4 * node.cuts.len() * vector.entries().len())?;
                }
                frontier.add(index, vector);
            }
            let batches = frontier.next_wave(self.kernels.len());
            let run = |kernel: &mut DenseKernel, batch: usize, meter: &Meter<'_>| {
                let (first, _) = batches[batch][0];
                meter.tick(sweeps.cost_at(first))?;
                Ok::<_, Error>(sweeps.run(&batches[batch], rounding, kernel))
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
struct Frontier<'s, 'a> {
    sweeps: &'s TreeSweeps<'a>,
    by_height: BinaryHeap<(u32, u32)>,
    vectors: Vec<Vector<'a>>,
    sweeps_left: usize,
}

impl<'s, 'a> Frontier<'s, 'a> {
    fn new(sweeps: &'s TreeSweeps<'a>) -> Self {
        let vectors = vec![Vector::default(); sweeps.tree.nodes.len()];
        Self { sweeps, by_height: BinaryHeap::new(), vectors, sweeps_left: sweeps.tree.sweeps() }
    }

    fn add(&mut self, index: u32, vector: Vector<'a>) {
        let height = self.sweeps.tree.nodes[index as usize].height;
        if height > 0 {
            self.by_height.push((height, index));
            self.vectors[index as usize] = vector;
        }
    }

    /// The deepest subtrees go first, so that the lanes are still full when they end. A batch with
    /// empty lanes waits for company, unless that would hold up the deepest.
    fn next_wave(&mut self, threads: usize) -> Vec<Vec<NodeVector<'a>>> {
        let Some(&(greatest_height, _)) = self.by_height.peek() else { return Vec::new() };
        let even_share = self.sweeps_left / greatest_height as usize;
        let size = even_share.next_multiple_of(LANES * threads).min(LANES * MOST_BATCHES_PER_WAVE);
        let mut wave: Vec<_> = std::iter::from_fn(|| self.by_height.pop()).take(size).collect();
        let excerpt = |&(_, index): &(u32, u32)| self.sweeps.excerpt_at(index);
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
