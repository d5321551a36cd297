//! Where a token is sure to be the only one, so that the net needs no inhibitor or reset arc to deal with others.
//!
//! A subprocess starts with a **share** of 1. A parallel split divides a token's share, and a join adds shares up. If
//! every flow always carries the same share, then all shares add up to at most 1, and a token with all of it is alone.
//! An inclusive split counts as parallel if its branches meet at one inclusive join, since a skipped one can
//! hand its token straight there.

use rustc_hash::FxHashMap;

use super::diagram::{Diagram, EventEffect, FlowNodeKind, SplitKind};
use super::elements::is_interrupting;
use crate::run::{Meter, Result};

/// Smaller shares could not be told apart from rounding.
const LEAST_SHARE: f64 = 1e-8;
const ROUNDING: f64 = 1e-12;

pub(super) struct TokenShares {
    /// By flow out of an inclusive split that has its join: the flow by which that branch arrives there.
    pub arrivals: FxHashMap<usize, usize>,
    /// By node: whether it is such a join.
    pub is_paired: Vec<bool>,
    /// By node: whether a token there is the only one directly in its subprocess.
    pub is_alone: Vec<bool>,
    /// By subprocess: whether a token that leaves it by an end is always the last.
    pub ends_at_once: Vec<bool>,
}

#[derive(Default)]
struct ShareSpread {
    of_nodes: FxHashMap<usize, f64>,
    of_flows: FxHashMap<usize, f64>,
    /// The flows into inclusive joins that have no split of their own.
    stopped_at: Vec<usize>,
}

fn is_whole(share: f64) -> bool {
    (share - 1.0).abs() < ROUNDING
}

impl TokenShares {
    pub fn of(diagram: &Diagram<'_>, meter: &Meter<'_>) -> Result<Self> {
        let [is_paired, is_alone, ends_at_once] =
            [(); 3].map(|()| vec![false; diagram.nodes.len()]);
        let mut shares = Self { arrivals: FxHashMap::default(), is_paired, is_alone, ends_at_once };
        let mut open: Vec<usize> = (0..diagram.nodes.len())
            .filter(|&own| diagram.splits[own] == SplitKind::Some)
            .collect();
        // An outer pair is found once the pairs in it have been.
        loop {
            let (count, mut unpaired) = (open.len(), Vec::new());
            for split in open.into_iter().rev() {
                unpaired.extend((!shares.pair(split, diagram, meter)?).then_some(split));
            }
            if unpaired.len() == count {
                break;
            }
            open = unpaired;
        }
        for scope in (0..diagram.nodes.len())
            .filter(|&own| diagram.nodes[own].kind == FlowNodeKind::Subprocess)
        {
            let (starts, kind) = diagram.starts_of(scope)?;
            let share = if kind == SplitKind::All { 1.0 / starts.len() as f64 } else { 1.0 };
            let seeds = starts.into_iter().map(|start| (start, share)).collect();
            let spread = shares.spread(seeds, None, diagram, meter)?;
            let Some(spread) = spread.filter(|own| own.stopped_at.is_empty()) else { continue };
            spread
                .of_nodes
                .iter()
                .for_each(|(&node, &share)| shares.is_alone[node] = is_whole(share));
            let is_end = |&node: &usize| {
                diagram.nodes[node].outgoing.is_empty()
                    && !matches!(diagram.nodes[node].effect, EventEffect::Ends { .. })
            };
            shares.ends_at_once[scope] =
                spread.of_nodes.keys().copied().filter(is_end).all(|end| shares.is_alone[end]);
        }
        Ok(shares)
    }

    /// Whether a token at a node is the only one in a subprocess around it.
    pub fn is_alone_in(&self, scope: usize, node: usize, diagram: &Diagram<'_>) -> bool {
        [node]
            .into_iter()
            .chain(diagram.scopes_around(node))
            .take_while(|&own| own != scope)
            .all(|own| self.is_alone[own])
    }

    /// Looks for a join at which each branch of a split, and nothing else, arrives with one token.
    fn pair(&mut self, split: usize, diagram: &Diagram<'_>, meter: &Meter<'_>) -> Result<bool> {
        let (outgoing, mut arrivals) = (&diagram.nodes[split].outgoing, Vec::new());
        for &flow in outgoing {
            let Some(branch) = self.spread(Vec::new(), Some(flow), diagram, meter)? else {
                return Ok(false);
            };
            let is_closed = |&node: &usize| {
                let own = &diagram.nodes[node];
                node != split
                    && !own.outgoing.is_empty()
                    && own.incoming.iter().all(|flow| branch.of_flows.contains_key(flow))
            };
            match branch.stopped_at[..] {
                [arrival]
                    if is_whole(branch.of_flows[&arrival])
                        && branch.of_nodes.keys().all(is_closed) =>
                {
                    arrivals.push(arrival)
                }
                _ => return Ok(false),
            }
        }
        let join = diagram.flows[arrivals[0]].target;
        let mut sorted = arrivals.clone();
        sorted.sort_unstable();
        self.is_paired[join] = sorted == diagram.nodes[join].incoming;
        if self.is_paired[join] {
            self.arrivals.extend(outgoing.iter().copied().zip(arrivals));
        }
        Ok(self.is_paired[join])
    }

    /// From shares at some nodes, or all of it on a flow. `None` if some flow can carry different shares.
    fn spread(
        &self,
        mut at_nodes: Vec<(usize, f64)>,
        flow: Option<usize>,
        diagram: &Diagram<'_>,
        meter: &Meter<'_>,
    ) -> Result<Option<ShareSpread>> {
        let (mut spread, mut on_flows) =
            (ShareSpread::default(), Vec::from_iter(flow.map(|own| (own, 1.0))));
        // By join, the flows that have arrived, and their shares together.
        let mut joined = FxHashMap::<usize, (usize, f64)>::default();
        loop {
            meter.spend(100)?;
            if let Some((flow, share)) = on_flows.pop() {
                spread.of_flows.insert(flow, share);
                let target = diagram.flows[flow].target;
                match (diagram.nodes[target].kind, diagram.nodes[target].incoming.len()) {
                    (FlowNodeKind::Inclusive, 2..) if !self.is_paired[target] => {
                        spread.stopped_at.push(flow)
                    }
                    (FlowNodeKind::Inclusive | FlowNodeKind::Parallel, needed) => {
                        let (count, total) = joined.entry(target).or_default();
                        (*count, *total) = (*count + 1, *total + share);
                        at_nodes.extend((*count == needed).then_some((target, *total)));
                    }
                    _ => at_nodes.push((target, share)),
                }
                continue;
            }
            let Some((index, share)) = at_nodes.pop() else { return Ok(Some(spread)) };
            let node = &diagram.nodes[index];
            match spread.of_nodes.insert(index, share) {
                Some(known) if (known - share).abs() < ROUNDING => continue,
                Some(_) => return Ok(None),
                None => {}
            }
            let is_unpaired = diagram.splits[index] == SplitKind::Some
                && !self.arrivals.contains_key(&node.outgoing[0]);
            let adds_token = |&boundary: &usize| !is_interrupting(diagram.nodes[boundary].element);
            if share < LEAST_SHARE || is_unpaired || node.boundaries.iter().any(adds_token) {
                return Ok(None);
            }
            let parts =
                if diagram.splits[index] == SplitKind::One { 1 } else { node.outgoing.len() };
            on_flows.extend(node.outgoing.iter().map(|&flow| (flow, share / parts as f64)));
            at_nodes.extend(node.boundaries.iter().map(|&boundary| (boundary, share)));
        }
    }
}
