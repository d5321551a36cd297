//! Takes vectors down the two trees in batches, and multiplies them where they meet.
//!
//! Each thread takes the next batch as soon as it is free. A lane does not depend on its neighbours, so the
//! results do not depend on which nodes come to share a batch.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use super::frontier::{Batch, Frontier};
use super::kernel::DenseKernel;
use super::tree_sweeps::{NodeVector, TreeSweeps};
use super::vector::{DotProduct, Rounding, Vector};
use crate::run::{Error, Meter, Phase, Result, Workers, cost};

pub(super) struct TreeTraversal {
    /// One for each thread.
    pub kernels: Vec<DenseKernel>,
    pub workers: Workers,
    /// How many sweeps are done, of how many.
    pub done: usize,
    pub sweeps: usize,
}

/// What the threads share.
struct Meeting<'s, 'a> {
    trees: &'s [TreeSweeps<'a>; 2],
    state: Mutex<MeetingState<'s, 'a>>,
    changed: Condvar,
}

struct MeetingState<'s, 'a> {
    frontier: Frontier<'s, 'a>,
    /// By variant, the vector that has reached its cut first.
    halves: Vec<Option<Arc<Vector<'a>>>>,
    running_batches: usize,
    idle_threads: usize,
    done: usize,
    is_over: bool,
}

/// A variant with the vectors from both sides of its cut.
type MetVariant<'a> = (u32, [Arc<Vector<'a>>; 2]);

/// A thread that leaves, also by an error or a panic, lets the others go.
struct Leaving<'m, 's, 'a>(&'m Meeting<'s, 'a>);

impl Drop for Leaving<'_, '_, '_> {
    fn drop(&mut self) {
        self.0.lock().is_over = true;
        self.0.changed.notify_all();
    }
}

impl TreeTraversal {
    /// The probability of each of a group's variants.
    pub fn meet(
        &mut self,
        trees: &[TreeSweeps<'_>; 2],
        variants: usize,
        rounding: Rounding,
        meter: &Meter<'_>,
    ) -> Result<Vec<DotProduct>> {
        let threads = self.kernels.len();
        let mut state = MeetingState {
            frontier: Frontier::new(trees, threads),
            halves: vec![None; variants],
            running_batches: 0,
            idle_threads: 0,
            done: self.done,
            is_over: false,
        };
        for (side, sweeps) in trees.iter().enumerate() {
            // A variant takes at least one sweep, so none is met at the roots.
            state.arrive(trees, side, vec![sweeps.root()]);
        }
        let meeting = Meeting { trees, state: Mutex::new(state), changed: Condvar::new() };
        let work = |kernel: &mut DenseKernel, _, meter: &Meter<'_>| {
            meeting.work(kernel, rounding, self.sweeps, meter)
        };
        let found = self.workers.try_map::<_, _, Error>(meter, &mut self.kernels, threads, work)?;
        self.done = meeting.lock().done;
        let mut products = vec![DotProduct::OutOfRange; variants];
        found
            .into_iter()
            .flatten()
            .for_each(|(variant, product)| products[variant as usize] = product);
        Ok(products)
    }
}

impl<'s, 'a> Meeting<'s, 'a> {
    fn lock(&self) -> MutexGuard<'_, MeetingState<'s, 'a>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work(
        &self,
        kernel: &mut DenseKernel,
        rounding: Rounding,
        all_sweeps: usize,
        meter: &Meter<'_>,
    ) -> Result<Vec<(u32, DotProduct)>> {
        let (_leaving, mut products) = (Leaving(self), Vec::new());
        while let Some(Batch { side, nodes }) = self.next_batch() {
            let sweeps = &self.trees[side];
            meter.tick(sweeps.cost_at(nodes[0].0))?;
            let children = sweeps.run(&nodes, rounding, kernel);
            let mut state = self.lock();
            let met = state.arrive(self.trees, side, children);
            state.running_batches -= 1;
            state.done += nodes.len();
            meter.report(Phase::Solving, Some(state.done as f64 / all_sweeps as f64));
            if state.idle_threads > 0 {
                self.changed.notify_all();
            }
            drop(state);
            for (variant, [one, other]) in met {
                meter.tick(cost::READ * one.entries().len())?;
                products.push((variant, one.dot(&other)));
            }
        }
        Ok(products)
    }

    /// Waits while there is none, but a running one may bring more.
    fn next_batch(&self) -> Option<Batch<'a>> {
        let mut state = self.lock();
        while !state.is_over {
            if let Some(batch) = state.frontier.take() {
                state.running_batches += 1;
                return Some(batch);
            }
            if state.running_batches == 0 {
                break;
            }
            state.idle_threads += 1;
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.idle_threads -= 1;
        }
        None
    }
}

impl<'a> MeetingState<'_, 'a> {
    fn arrive(
        &mut self,
        trees: &[TreeSweeps<'a>; 2],
        side: usize,
        nodes: Vec<NodeVector<'a>>,
    ) -> Vec<MetVariant<'a>> {
        let mut met = Vec::new();
        for (node, vector) in nodes {
            for &variant in &trees[side].tree.nodes[node as usize].cuts {
                let half = &mut self.halves[variant as usize];
                match half.take() {
                    Some(other) => met.push((variant, [Arc::clone(&vector), other])),
                    None => *half = Some(Arc::clone(&vector)),
                }
            }
            self.frontier.add(side, (node, vector));
        }
        met
    }
}
