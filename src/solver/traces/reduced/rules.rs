//! What every part of a reduced walk looks up about the net.

use super::packed::PackedNet;
use crate::model::Net;
use crate::run::Meter;
use crate::solver::structure::Structure;

/// A net with all that is derived from its structure.
pub(super) struct Rules<'a> {
    pub net: &'a Net,
    pub structure: &'a Structure,
    pub packed: &'a PackedNet,
    /// The silent transitions of each cluster, and where each cluster's start.
    silent: Vec<u32>,
    silent_starts: Vec<u32>,
    pub largest_cluster: usize,
    /// So many independent moves of one marking lead to more markings than the limits allow.
    pub hopeless_width: usize,
}

impl<'a> Rules<'a> {
    pub fn new(
        net: &'a Net,
        structure: &'a Structure,
        packed: &'a PackedNet,
        meter: &Meter<'_>,
    ) -> Self {
        let (mut silent, mut silent_starts, mut largest_cluster) = (Vec::new(), vec![0], 0);
        for cluster in &structure.clusters.list {
            let members = cluster.transitions.iter();
            silent.extend(members.filter(|&&t| net.transitions[t as usize].label.is_none()));
            silent_starts.push(silent.len() as u32);
            largest_cluster = largest_cluster.max(cluster.transitions.len());
        }
        let hopeless_width = meter.most_markings().max(1).ilog2() as usize + 1;
        Self { net, structure, packed, silent, silent_starts, largest_cluster, hopeless_width }
    }

    #[inline(always)]
    pub fn silent_of(&self, cluster: u32) -> &[u32] {
        let starts = &self.silent_starts[cluster as usize..];
        &self.silent[starts[0] as usize..starts[1] as usize]
    }

    pub fn is_hopeless(&self, moves: impl Iterator<Item = u32>) -> bool {
        self.structure.independent_among(moves, self.net) >= self.hopeless_width
    }
}
