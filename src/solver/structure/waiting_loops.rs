//! Loops that can go round again for as long as a join waits for other branches.
//!
//! Miners often let the last place of a loop feed a join directly. The loop's way back then races with the
//! join, so the number of rounds depends on the timing of every other branch, and no choice there can be made at
//! once. But a round only brings the token back to where it was, so all else happens as if there were none.

use fixedbitset::FixedBitSet;

use super::Structure;
use super::arcs::Arcs;
use super::clusters::Cluster;
use crate::model::Net;

/// No other token is in the loop, and no transition of it needs one from outside.
pub(crate) struct WaitingLoop {
    /// Where the token waits.
    pub place: usize,
    /// The transitions that start another round.
    pub repeats: Vec<u32>,
    /// Those that can fire later in that round.
    pub body: Vec<u32>,
    /// Those that take the token away for good.
    pub joins: Vec<u32>,
}

/// Whether each round comes back is for the caller to check.
pub(crate) fn waiting_loops(net: &Net, structure: &Structure) -> Vec<WaitingLoop> {
    let arcs = Arcs::of_weighted(net);
    let is_candidate = |cluster: &&Cluster| !cluster.is_free && cluster.inputs.len() == 1;
    let candidates = structure.clusters.list.iter().filter(is_candidate);
    let is_plain = structure.is_plain && net.is_ordinary();
    candidates.filter(|_| is_plain).filter_map(|cluster| loop_from(cluster, net, &arcs)).collect()
}

fn loop_from(cluster: &Cluster, net: &Net, arcs: &Arcs) -> Option<WaitingLoop> {
    let (place, repeats) = (cluster.inputs[0], cluster.transitions.clone());
    let joins: Vec<u32> =
        arcs.consumers[place].iter().copied().filter(|own| !repeats.contains(own)).collect();
    let mut inside = FixedBitSet::with_capacity(net.places().len());
    let mut body = FixedBitSet::with_capacity(net.transitions.len());
    let mut unfollowed = repeats.clone();
    while let Some(transition) = unfollowed.pop() {
        for output in net.transitions[transition as usize].output_places() {
            if output != place && !inside.put(output) {
                let consumers = arcs.consumers[output].iter();
                unfollowed.extend(consumers.filter(|&&consumer| !body.put(consumer as usize)));
            }
        }
    }
    let mut inputs = body.ones().flat_map(|index| net.transitions[index].input_places());
    let is_alone =
        inputs.all(|input| inside.contains(input)) && inside.is_disjoint(&cluster.compatible);
    let body = body.ones().map(|index| index as u32).collect();
    is_alone.then_some(WaitingLoop { place, repeats, body, joins })
}
