//! An inclusive join without a split of its own.
//!
//! By the standard, it waits for every token that can still reach an empty incoming flow, unless that token can
//! also reach one that is marked. So each set of marked flows gets a transition, which those tokens inhibit.

use std::collections::BTreeMap;

use super::diagram::{Diagram, FlowNodeKind};
use super::elements::{is_interrupting, reference, refusal};
use crate::run::{Meter, Result};

const MOST_FLOWS: usize = 8;

/// A bit for each incoming flow of the join that a node can reach without passing the join.
#[derive(Clone, Copy, Default)]
pub(super) struct ReachedFlows {
    /// By its own token.
    pub itself: usize,
    /// Also by those that its boundary events start while it goes on.
    pub at_all: usize,
}

/// By each node before the join, which is among them if it lies on a cycle.
pub(super) fn reaching(
    join: usize,
    diagram: &Diagram<'_>,
    meter: &Meter<'_>,
) -> Result<BTreeMap<usize, ReachedFlows>> {
    let incoming = &diagram.nodes[join].incoming;
    if incoming.len() > MOST_FLOWS {
        let why =
            format!("joins more than {MOST_FLOWS} flows that are not those of one inclusive split");
        return Err(refusal(diagram.nodes[join].element, &why));
    }
    let mut reached = BTreeMap::<usize, ReachedFlows>::new();
    for (bit, &flow) in incoming.iter().enumerate() {
        let mut pending = vec![(diagram.flows[flow].source, true)];
        while let Some((index, is_itself)) = pending.pop() {
            meter.spend(50)?;
            let (node, reach) = (&diagram.nodes[index], reached.entry(index).or_default());
            let known = if is_itself { reach.itself } else { reach.at_all };
            reach.itself |= usize::from(is_itself) << bit;
            reach.at_all |= 1 << bit;
            if index == join || known & 1 << bit != 0 {
                continue;
            }
            pending
                .extend(node.incoming.iter().map(|&flow| (diagram.flows[flow].source, is_itself)));
            let activity = reference(node.element, "attachedToRef")
                .filter(|_| node.kind == FlowNodeKind::Boundary);
            let goes_itself = is_itself && is_interrupting(node.element);
            pending.extend(activity.and_then(|id| Some((*diagram.by_id.get(id)?, goes_itself))));
        }
    }
    Ok(reached)
}
