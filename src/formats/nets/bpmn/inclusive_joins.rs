//! An inclusive join without a split of its own.
//!
//! By the standard, it waits for every token that can still reach an empty incoming flow, unless that token can
//! also reach one that is marked. So each set of marked flows gets a transition, which those tokens inhibit.

use rustc_hash::FxHashMap;

use super::diagram::{Diagram, FlowNodeKind};
use super::elements::{reference, refusal};
use crate::run::{Meter, Result};

const MOST_FLOWS: usize = 8;

/// By each node before the join, a bit for each incoming flow that it can reach without passing the join.
pub(super) fn reaching(
    join: usize,
    diagram: &Diagram<'_>,
    meter: &Meter<'_>,
) -> Result<Vec<(usize, usize)>> {
    let incoming = &diagram.nodes[join].incoming;
    if incoming.len() > MOST_FLOWS {
        let why =
            format!("joins more than {MOST_FLOWS} flows that are not those of one inclusive split");
        return Err(refusal(diagram.nodes[join].element, &why));
    }
    let mut reached = FxHashMap::<usize, usize>::default();
    for (bit, &flow) in incoming.iter().enumerate() {
        let mut pending = vec![diagram.flows[flow].source];
        while let Some(index) = pending.pop() {
            meter.spend(50)?;
            let node = &diagram.nodes[index];
            if index == join || reached.get(&index).is_some_and(|flows| flows & 1 << bit != 0) {
                continue;
            }
            *reached.entry(index).or_default() |= 1 << bit;
            pending.extend(node.incoming.iter().map(|&flow| diagram.flows[flow].source));
            let activity = reference(node.element, "attachedToRef")
                .filter(|_| node.kind == FlowNodeKind::Boundary);
            pending.extend(activity.and_then(|id| diagram.by_id.get(id)));
        }
    }
    let mut reached: Vec<(usize, usize)> = reached.into_iter().collect();
    reached.sort_unstable();
    Ok(reached)
}
