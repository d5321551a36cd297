//! Which weights only matter beside each other.
//!
//! A cluster whose [timing](super::timing) cannot reorder any activities only shares out its own weights.
//! The others race with those of the same priority that can be enabled at the same time. Multiplying all
//! weights of such a group by one number changes no trace's probability, and no outcome's.

use super::{Racing, Structure};
use crate::model::Net;
use crate::run::{Meter, Result, cost};

/// The transitions of one group, by cluster.
pub(crate) type CompetingGroup = Vec<Vec<u32>>;

/// Transitions that cannot fire are in no group.
pub(crate) fn competing_groups(net: &Net, meter: &Meter<'_>) -> Result<Vec<CompetingGroup>> {
    let structure = Structure::new(net, meter)?;
    let clusters = &structure.clusters;
    let mut racing = Racing::new(&structure);
    racing.add(0..clusters.showing.len() as u32, clusters);
    let priority =
        |cluster: usize| net.transitions[clusters.list[cluster].transitions[0] as usize].priority;
    let compete = |one: usize, other: usize| {
        let is_beside = |place: &usize| clusters.list[one].compatible.contains(*place);
        priority(one) == priority(other) && clusters.list[other].inputs.iter().all(is_beside)
    };
    let (mut ungrouped, eager): (Vec<usize>, Vec<usize>) =
        (0..clusters.list.len()).partition(|&cluster| racing.contains(cluster as u32));
    let mut groups: Vec<Vec<usize>> = eager.into_iter().map(|cluster| vec![cluster]).collect();
    while let Some(first) = ungrouped.pop() {
        let (mut members, mut done) = (vec![first], 0);
        while let Some(&member) = members.get(done) {
            meter.spend(cost::FOLLOW * ungrouped.len())?;
            members.extend(ungrouped.extract_if(.., |&mut other| compete(member, other)));
            done += 1;
        }
        groups.push(members);
    }
    let transitions = |cluster: usize| clusters.list[cluster].transitions.clone();
    Ok(groups.into_iter().map(|members| members.into_iter().map(transitions).collect()).collect())
}
