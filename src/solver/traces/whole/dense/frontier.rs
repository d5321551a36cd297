//! The nodes of both trees that have their vector and are still to be swept.

use std::collections::BinaryHeap;
use std::sync::Arc;

use super::tree_sweeps::{NodeVector, TreeSweeps};
use super::vector::Vector;
use crate::solver::simd::LANES;

/// Nodes of one tree that the same program sweeps.
pub(super) struct Batch<'a> {
    pub side: usize,
    pub nodes: Vec<NodeVector<'a>>,
}

pub(super) struct Frontier<'s, 'a> {
    trees: &'s [TreeSweeps<'a>; 2],
    /// By program and then side, the heights and indices of the nodes that wait for it.
    queues: Vec<BinaryHeap<(u32, u32)>>,
    /// By side and node.
    vectors: [Vec<Option<Arc<Vector<'a>>>>; 2],
    sweeps_left: usize,
    threads: usize,
}

impl<'s, 'a> Frontier<'s, 'a> {
    pub fn new(trees: &'s [TreeSweeps<'a>; 2], threads: usize) -> Self {
        let vectors = trees.each_ref().map(|own| vec![None; own.tree.nodes.len()]);
        let sweeps_left = trees.iter().map(|own| own.tree.sweeps()).sum();
        Self { trees, queues: Vec::new(), vectors, sweeps_left, threads }
    }

    /// A leaf needs no sweep, and is dropped.
    pub fn add(&mut self, side: usize, (node, vector): NodeVector<'a>) {
        let height = self.trees[side].tree.nodes[node as usize].height;
        if height > 0 {
            let program =
                self.trees[side].excerpt_at(node).map_or(0, |excerpt| 1 + excerpt as usize);
            let queue = 2 * program + side;
            self.queues.resize_with(self.queues.len().max(queue + 1), BinaryHeap::new);
            self.queues[queue].push((height, node));
            self.vectors[side][node as usize] = Some(vector);
        }
    }

    /// The deepest subtrees go first, so that the lanes are still full when they end. A batch with empty
    /// lanes waits for company, unless the threads would otherwise run out of other work before its subtree ends.
    pub fn take(&mut self) -> Option<Batch<'a>> {
        let rounds_left = self.sweeps_left / (LANES * self.threads);
        let urgency = |queue: &BinaryHeap<(u32, u32)>| {
            let &(height, _) = queue.peek()?;
            Some((queue.len() >= LANES || height as usize >= rounds_left, height))
        };
        let (_, index) = self
            .queues
            .iter()
            .enumerate()
            .filter_map(|(index, queue)| Some((urgency(queue)?, index)))
            .max()?;
        let (side, queue) = (index % 2, &mut self.queues[index]);
        let with_vector =
            |(_, node): (u32, u32)| Some((node, self.vectors[side][node as usize].take()?));
        let nodes: Vec<_> =
            std::iter::from_fn(|| queue.pop()).take(LANES).filter_map(with_vector).collect();
        self.sweeps_left -= nodes.len();
        Some(Batch { side, nodes })
    }
}
