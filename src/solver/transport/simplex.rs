//! The network simplex method, on the arcs that it has been offered.
//!
//! Mass goes from sources to sinks, for the highest gain. What is not moved goes through a root, at no gain.
//! A basis is a spanning tree that has all the flow. It gives each node a **price**, such that the prices at the
//! ends of a tree arc add up to its gain. An arc that gains more than its prices enters the tree, and
//! flow goes round the cycle that this closes, until another arc is empty and leaves.
//!
//! Flows are whole numbers, and among arcs that are empty together the last one leaves. That keeps the tree
//! *strongly feasible*, so that no sequence of pivots without flow can repeat.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::run::{Meter, Result};

/// An arc that gains less than this beyond its prices is not worth a pivot. Prices are right to about 1e-14.
pub(super) const NEGLIGIBLE_GAIN: f64 = 1e-12;
/// With fewer arcs to choose from, pivots gain too little for what they cost.
const SMALLEST_BLOCK: usize = 16;
const NONE: u32 = u32::MAX;
/// What it costs to look at an arc and to move a node, in the meter's operations.
const ARC_COST: usize = 2;
const NODE_COST: usize = 8;

/// Its ends are nodes: first the sources, then the sinks, and then the root.
#[derive(Clone, Copy)]
pub(super) struct TransportArc {
    pub from: u32,
    pub to: u32,
    pub gain: f64,
}

/// A node, with the arc to its parent. That leads up from a source, and down to a sink.
///
/// Most nodes are leaves. Those are in no list of children, and their depths and prices are not kept up to date,
/// since both follow from the parent's.
#[derive(Clone, Copy)]
struct TreeNode {
    parent: u32,
    first_child: u32,
    next_sibling: u32,
    previous_sibling: u32,
    children: u32,
    depth: u32,
    gain: f64,
}

pub(super) struct Simplex {
    sources: u32,
    nodes: Vec<TreeNode>,
    /// By node, on the arc to its parent.
    flows: Vec<u64>,
    /// By node.
    prices: Vec<f64>,
    /// A buffer with room for every node.
    queue: Vec<u32>,
    /// Those of the root come first.
    arcs: Vec<TransportArc>,
    root_arcs: usize,
    next_arc: usize,
}

impl Simplex {
    pub fn new(supplies: &[u64], demands: &[u64]) -> Self {
        let flows: Vec<u64> = supplies.iter().chain(demands).copied().chain([0]).collect();
        let (sources, root) = (supplies.len() as u32, flows.len() as u32 - 1);
        let detached = TreeNode {
            parent: root,
            children: 0,
            first_child: NONE,
            next_sibling: NONE,
            previous_sibling: NONE,
            depth: 0,
            gain: f64::INFINITY,
        };
        let (nodes, prices) = (vec![detached; flows.len()], vec![0.0; flows.len()]);
        let queue = vec![NONE; flows.len()];
        let mut simplex = Self {
            sources,
            nodes,
            flows,
            prices,
            queue,
            arcs: Vec::new(),
            root_arcs: 0,
            next_arc: 0,
        };
        // The root is its own parent, and so never counts as a leaf.
        (simplex.nodes[root as usize].gain, simplex.nodes[root as usize].children) = (0.0, 1);
        for node in 0..root {
            if simplex.flows[node as usize] > 0 {
                simplex.attach(node, root);
                simplex.nodes[node as usize].gain = 0.0;
                let (from, to) = if node < sources { (node, root) } else { (root, node) };
                simplex.arcs.push(TransportArc { from, to, gain: 0.0 });
            }
        }
        simplex.root_arcs = simplex.arcs.len();
        simplex
    }

    /// A node without mass has an infinite one, so that none of its arcs is ever worth anything.
    #[inline]
    fn price(&self, node: u32) -> f64 {
        let own = &self.nodes[node as usize];
        own.gain - self.prices[own.parent as usize]
    }

    /// Of the sources and then the sinks.
    pub fn prices(&self) -> Vec<f64> {
        (0..self.nodes.len() as u32 - 1).map(|node| self.price(node)).collect()
    }

    #[inline]
    pub fn profit(&self, arc: &TransportArc) -> f64 {
        arc.gain - self.price(arc.from) - self.price(arc.to)
    }

    /// Adds arcs. If there are many, it first forgets those that are far from being worth a pivot.
    pub fn offer(&mut self, arcs: impl Iterator<Item = TransportArc>) {
        /// Every arc on offer is priced again and again, so above this number the worse half is dropped.
        const MOST_ARCS_PER_NODE: usize = 8;
        if self.arcs.len() > MOST_ARCS_PER_NODE * self.root_arcs {
            let mut offered = self.arcs.split_off(self.root_arcs);
            let kept = MOST_ARCS_PER_NODE / 2 * self.root_arcs;
            offered.select_nth_unstable_by(kept, |a, b| self.profit(b).total_cmp(&self.profit(a)));
            self.arcs.extend(&offered[..kept]);
        }
        self.next_arc = self.arcs.len();
        self.arcs.extend(arcs);
        // A scan lists the arcs of one node together, so one pivot would spoil a whole block. With few sources and many
        // sinks, mixing them more than halves the time.
        self.arcs[self.next_arc..].shuffle(&mut ChaCha8Rng::seed_from_u64(0));
    }

    /// Pivots until no offered arc is worth it. Each time it takes the best of the next block that has any.
    pub fn optimise(&mut self, meter: &Meter<'_>) -> Result<()> {
        // From a quarter of the root to twice the root, the size makes little difference.
        let block = (self.arcs.len().isqrt() / 2).max(SMALLEST_BLOCK);
        let mut seen_in_vain = 0;
        while seen_in_vain < self.arcs.len() {
            let start = if self.next_arc < self.arcs.len() { self.next_arc } else { 0 };
            self.next_arc = self.arcs.len().min(start + block);
            let (mut best, mut most_profit) = (None, NEGLIGIBLE_GAIN);
            for arc in &self.arcs[start..self.next_arc] {
                if self.profit(arc) > most_profit {
                    (best, most_profit) = (Some(*arc), self.profit(arc));
                }
            }
            seen_in_vain = if best.is_some() { 0 } else { seen_in_vain + self.next_arc - start };
            let moved = best.map_or(0, |arc| self.pivot(arc));
            meter.spend(ARC_COST * block + NODE_COST * moved)?;
        }
        Ok(())
    }

    /// The flows between a source and a sink.
    pub fn flows(&self) -> impl Iterator<Item = (TransportArc, u64)> {
        let root = self.nodes.len() as u32 - 1;
        let all = (0..).zip(&self.nodes).zip(&self.flows);
        all.filter(move |&((_, own), &flow)| flow > 0 && own.parent != root).map(
            |((node, own), &flow)| {
                (
                    TransportArc {
                        from: own.parent.min(node),
                        to: own.parent.max(node),
                        gain: own.gain,
                    },
                    flow,
                )
            },
        )
    }

    /// Returns how many nodes have got a new price.
    fn pivot(&mut self, entering: TransportArc) -> usize {
        self.update(entering.from);
        self.update(entering.to);
        // Flow goes along the new arc, up from its head, and down to its tail. On the way up it
        // goes against the arcs of sinks, and on the way down against those of sources.
        let (mut tail_side, mut head_side) = (entering.from, entering.to);
        let (mut least_at_tail, mut least_at_head) = ((u64::MAX, NONE), (u64::MAX, NONE));
        while tail_side != head_side {
            if self.nodes[tail_side as usize].depth >= self.nodes[head_side as usize].depth {
                if tail_side < self.sources && self.flows[tail_side as usize] < least_at_tail.0 {
                    least_at_tail = (self.flows[tail_side as usize], tail_side);
                }
                tail_side = self.nodes[tail_side as usize].parent;
            } else {
                if head_side >= self.sources && self.flows[head_side as usize] <= least_at_head.0 {
                    least_at_head = (self.flows[head_side as usize], head_side);
                }
                head_side = self.nodes[head_side as usize].parent;
            }
        }
        let apex = tail_side;
        let ((amount, leaving), mut child, mut parent) = match least_at_head.0 <= least_at_tail.0 {
            true => (least_at_head, entering.to, entering.from),
            false => (least_at_tail, entering.from, entering.to),
        };
        for (mut node, sources_lose) in [(entering.from, true), (entering.to, false)] {
            while amount > 0 && node != apex {
                let flow = &mut self.flows[node as usize];
                *flow = if (node < self.sources) == sources_lose {
                    *flow - amount
                } else {
                    *flow + amount
                };
                node = self.nodes[node as usize].parent;
            }
        }
        // The path from the new arc up to the leaving one turns round.
        let (top, mut flow, mut gain) = (child, amount, entering.gain);
        loop {
            let former_parent = self.nodes[child as usize].parent;
            self.detach(child);
            self.attach(child, parent);
            std::mem::swap(&mut self.flows[child as usize], &mut flow);
            std::mem::swap(&mut self.nodes[child as usize].gain, &mut gain);
            if child == leaving {
                return self.reprice(top);
            }
            (parent, child) = (child, former_parent);
        }
    }

    /// Sets the depths and prices of a subtree. Each price comes from its parent's, so no error builds up.
    ///
    /// This is most of a large problem's time. With a queue, the processor can fetch several nodes at
    /// once, and has no branch to guess.
    fn reprice(&mut self, top: u32) -> usize {
        self.update(top);
        self.queue[0] = self.nodes[top as usize].first_child;
        let (mut done, mut queued) = (0, usize::from(self.queue[0] != NONE));
        while done < queued {
            let node = self.queue[done];
            self.update(node);
            let TreeNode { first_child, next_sibling, .. } = self.nodes[node as usize];
            for next in [next_sibling, first_child] {
                self.queue[queued] = next;
                queued += usize::from(next != NONE);
            }
            done += 1;
        }
        1 + done
    }

    #[inline]
    fn update(&mut self, node: u32) {
        let parent = self.nodes[node as usize].parent;
        self.nodes[node as usize].depth =
            self.nodes[parent as usize].depth + u32::from(parent != node);
        self.prices[node as usize] = self.price(node);
    }

    fn attach(&mut self, child: u32, parent: u32) {
        self.nodes[child as usize].parent = parent;
        if self.nodes[child as usize].children > 0 {
            self.enlist(child);
        }
        self.nodes[parent as usize].children += 1;
        if self.nodes[parent as usize].children == 1 {
            self.enlist(parent);
        }
    }

    fn detach(&mut self, child: u32) {
        let parent = self.nodes[child as usize].parent;
        self.nodes[parent as usize].children -= 1;
        if self.nodes[child as usize].children > 0 {
            self.delist(child);
        }
        if self.nodes[parent as usize].children == 0 {
            self.delist(parent);
        }
    }

    fn enlist(&mut self, child: u32) {
        let parent = self.nodes[child as usize].parent;
        let next_sibling = std::mem::replace(&mut self.nodes[parent as usize].first_child, child);
        let own = &mut self.nodes[child as usize];
        (own.next_sibling, own.previous_sibling) = (next_sibling, NONE);
        if next_sibling != NONE {
            self.nodes[next_sibling as usize].previous_sibling = child;
        }
    }

    fn delist(&mut self, child: u32) {
        let TreeNode { parent, next_sibling, previous_sibling, .. } = self.nodes[child as usize];
        match previous_sibling {
            NONE => self.nodes[parent as usize].first_child = next_sibling,
            previous => self.nodes[previous as usize].next_sibling = next_sibling,
        }
        if next_sibling != NONE {
            self.nodes[next_sibling as usize].previous_sibling = previous_sibling;
        }
    }
}
