//! The variants of a log as a prefix tree.
//!
//! No nodes are stored. The variants are sorted, so those under one prefix are neighbours, and
//! each knows how many events it shares with the one before.

use super::Interner;
use crate::run::{Meter, Result};

#[derive(Debug)]
pub(crate) struct PrefixTree {
    /// Variant indices in lexicographic order. An index into this is a "position".
    order: Vec<u32>,
    /// The length of the common prefix with the previous position, and a closing 0.
    shared: Vec<usize>,
    nodes: usize,
}

/// A prefix of length `depth`, with the positions of the variants that start with it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub start: usize,
    pub end: usize,
    pub depth: usize,
}

/// A variant, with its next few events packed into a number that sorts like them.
struct SortKey {
    key: u64,
    variant: u32,
}

impl PrefixTree {
    /// Sorts on keys that pack several events each, since variants share long prefixes and
    /// comparing them event by event would cost as much as the analysis.
    pub(super) fn new(
        traces: &Interner<u32>,
        activities: usize,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let bits = (usize::BITS - activities.max(1).leading_zeros()) as usize;
        let events_per_key = 64 / bits;
        let key = |variant: u32, depth: usize| {
            let rest = traces.get(variant).get(depth..).unwrap_or_default();
            let events = &rest[..rest.len().min(events_per_key)];
            let packed =
                events.iter().fold(0_u64, |key, &event| key << bits | (u64::from(event) + 1));
            packed.unbounded_shl((64 - bits * events.len()) as u32)
        };
        let mut keyed: Vec<SortKey> =
            (0..traces.len() as u32).map(|variant| SortKey { key: 0, variant }).collect();
        let mut shared = vec![0; keyed.len() + 1];
        let mut unsorted = vec![Node { start: 0, end: keyed.len(), depth: 0 }];
        while let Some(Node { start, end, depth }) = unsorted.pop() {
            meter.tick(50 * (end - start))?;
            for entry in &mut keyed[start..end] {
                entry.key = key(entry.variant, depth);
            }
            keyed[start..end].sort_unstable_by_key(|entry| entry.key);
            let mut at = start;
            for run in keyed[start..end].chunk_by(|a, b| a.key == b.key) {
                if at > start {
                    let equal_bits = (keyed[at - 1].key ^ run[0].key).leading_zeros() as usize;
                    shared[at] = depth + equal_bits / bits;
                }
                if run.len() > 1 {
                    unsorted.push(Node {
                        start: at,
                        end: at + run.len(),
                        depth: depth + events_per_key,
                    });
                }
                at += run.len();
            }
        }
        let order: Vec<u32> = keyed.into_iter().map(|entry| entry.variant).collect();
        let nodes =
            order.iter().zip(&shared).map(|(&v, shared)| traces.get(v).len() - shared).sum();
        Ok(Self { order, shared, nodes })
    }

    pub fn len(&self) -> usize {
        self.order.len()
    }

    pub fn node_count(&self) -> usize {
        self.nodes
    }

    #[inline]
    pub fn variant(&self, position: usize) -> usize {
        self.order[position] as usize
    }

    #[inline]
    pub fn shared(&self, position: usize) -> usize {
        self.shared[position]
    }

    pub fn root(&self) -> Node {
        Node { start: 0, end: self.len(), depth: 0 }
    }

    /// The node at `depth` whose first variant is at position `start`.
    pub fn node(&self, start: usize, depth: usize) -> Node {
        let more = self.shared[start + 1..self.len()].iter().take_while(|&&shared| shared >= depth);
        Node { start, end: start + 1 + more.count(), depth }
    }

    /// The variant that ends at a node, and each activity that follows it with its node.
    pub fn branches(&self, log: &super::Log, node: Node) -> (Option<usize>, Vec<(u32, Node)>) {
        let (mut ending, mut children, mut position) = (None, Vec::new(), node.start);
        while position < node.end {
            let variant = self.variant(position);
            let child = self.node(position, node.depth + 1);
            match log.trace(variant).get(node.depth) {
                Some(&activity) => children.push((activity, child)),
                None => ending = Some(variant),
            }
            position = child.end;
        }
        (ending, children)
    }
}
