//! Groups the transitions that are always enabled together, such as the branches of one choice.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::arcs::Arcs;
use super::concurrency::Concurrency;
use crate::model::{Net, SILENT, Semantics};
use crate::run::{Meter, Result, cost};

/// A cluster, and a place's list of clusters, each with its smallest allocations.
const BYTES_PER_CLUSTER: usize = 192;
const BYTES_PER_PLACE: usize = 64;

/// Transitions with the same input arcs, inhibitor arcs and priority.
pub(crate) struct Cluster {
    pub transitions: Vec<u32>,
    pub(super) inputs: Vec<usize>,
    /// Whether no other transition can disable it, nor notice it but by the tokens that it puts.
    pub(super) is_free: bool,
    /// The clusters that take from its output places.
    pub(super) feeds: Vec<u32>,
    /// The places that can be marked while it is enabled.
    pub(super) compatible: FixedBitSet,
}

/// The clusters from the end of the net to its start, depth first. Firing the first that is enabled
/// then finishes one parallel branch before another, and drains a place before filling it further.
pub(crate) struct Clusters {
    pub list: Vec<Cluster>,
    /// The cluster of each transition, or [`Self::NEVER`].
    pub of_transition: Vec<u32>,
    /// The transitions that can show each activity.
    pub showing: Vec<Vec<u32>>,
    /// The clusters whose first input is each place.
    pub(super) starting_at: Vec<Vec<u32>>,
}

impl Clusters {
    /// The cluster of a transition that cannot fire.
    pub const NEVER: u32 = u32::MAX;

    pub(super) fn new(
        net: &Net,
        arcs: &Arcs,
        concurrency: &Concurrency,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let groups = depth_first(group(net, arcs), net, arcs);
        let of_transition = index_of_groups(&groups, net);
        let mut list = Vec::with_capacity(groups.len());
        let mut starting_at = vec![Vec::new(); net.places().len()];
        for (index, transitions) in (0..).zip(groups) {
            let first = &net.transitions[transitions[0] as usize];
            let feeds = fed_by(&transitions, &of_transition, net, arcs);
            meter.spend(
                cost::LOOKUP * feeds.len()
                    + (1 + first.inputs.len()) * net.places().len() / cost::BITS_PER_OPERATION,
            )?;
            if let Some(place) = first.input_places().next() {
                starting_at[place].push(index);
            }
            list.push(Cluster {
                inputs: first.input_places().collect(),
                is_free: is_free(&transitions, net, arcs),
                feeds,
                compatible: concurrency.compatible(first),
                transitions,
            });
        }
        let labels = net.labels();
        let mut showing = vec![Vec::new(); labels.activities.len()];
        for &transition in &arcs.transitions {
            let activity = labels.of_transition[transition as usize];
            if activity != SILENT {
                showing[activity as usize].push(transition);
            }
        }
        Ok(Self { list, of_transition, showing, starting_at })
    }

    /// Of a transition that can fire.
    pub(super) fn of(&self, transition: u32) -> &Cluster {
        &self.list[self.of_transition[transition as usize] as usize]
    }

    pub(super) fn bytes(&self) -> usize {
        let own = |cluster: &Cluster| {
            BYTES_PER_CLUSTER + size_of_val(&cluster.feeds[..]) + cluster.compatible.len() / 8
        };
        self.list.iter().map(own).sum::<usize>() + BYTES_PER_PLACE * self.starting_at.len()
    }
}

fn group(net: &Net, arcs: &Arcs) -> Vec<Vec<u32>> {
    let (mut groups, mut known) = (Vec::<Vec<u32>>::new(), FxHashMap::default());
    for &index in &arcs.transitions {
        let transition = &net.transitions[index as usize];
        let condition = (&transition.inputs, &transition.inhibitors, transition.priority);
        let group = *known.entry(condition).or_insert(groups.len());
        groups.resize(groups.len().max(group + 1), Vec::new());
        groups[group].push(index);
    }
    groups
}

fn index_of_groups(groups: &[Vec<u32>], net: &Net) -> Vec<u32> {
    let mut of_transition = vec![Clusters::NEVER; net.transitions.len()];
    for (index, group) in (0..).zip(groups) {
        group.iter().for_each(|&transition| of_transition[transition as usize] = index);
    }
    of_transition
}

fn fed_by(group: &[u32], of_transition: &[u32], net: &Net, arcs: &Arcs) -> Vec<u32> {
    let mut outputs: Vec<usize> =
        group.iter().flat_map(|&index| net.transitions[index as usize].output_places()).collect();
    outputs.sort_unstable();
    outputs.dedup();
    let consumers = outputs.iter().flat_map(|&place| &arcs.consumers[place]);
    let mut fed: Vec<u32> = consumers.map(|&consumer| of_transition[consumer as usize]).collect();
    fed.sort_unstable();
    fed.dedup();
    fed
}

fn is_free(group: &[u32], net: &Net, arcs: &Arcs) -> bool {
    let is_plain = |place: usize| !arcs.tested.contains(place) && !arcs.emptied.contains(place);
    group.iter().map(|&index| &net.transitions[index as usize]).all(|transition| {
        let has_own_inputs = !transition.inputs.is_empty()
            && transition.input_places().all(|place| arcs.consumers[place].len() == group.len());
        has_own_inputs
            && transition.inhibitors.is_empty()
            && transition.resets.is_empty()
            && transition.input_places().chain(transition.output_places()).all(is_plain)
    })
}

/// Sorts groups into the order in which a search from the initial marking leaves them.
fn depth_first(mut groups: Vec<Vec<u32>>, net: &Net, arcs: &Arcs) -> Vec<Vec<u32>> {
    let of_transition = index_of_groups(&groups, net);
    let marked = (0..net.places().len()).filter(|&place| net.initial_tokens[place] > 0);
    let first = marked.flat_map(|place| &arcs.consumers[place]);
    let roots = first.map(|&index| of_transition[index as usize]).chain(0..groups.len() as u32);
    let mut seen = FixedBitSet::with_capacity(groups.len());
    let mut left = Vec::with_capacity(groups.len());
    // Each group on the path, with those that it feeds and that are still to be tried.
    let mut path = vec![(None, roots.collect::<Vec<u32>>().into_iter())];
    while let Some((group, untried)) = path.last_mut() {
        match untried.find(|&next| !seen.put(next as usize)) {
            Some(next) => {
                let fed = fed_by(&groups[next as usize], &of_transition, net, arcs);
                path.push((Some(next), fed.into_iter()));
            }
            None => {
                left.extend(*group);
                path.pop();
            }
        }
    }
    left.into_iter().map(|group| std::mem::take(&mut groups[group as usize])).collect()
}
