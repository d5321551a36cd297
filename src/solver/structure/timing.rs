//! Which clusters have to race, and which may make their choice at once.
//!
//! Weights behave as the rates of a race. A free cluster stays enabled until it fires, and which
//! of its transitions wins does not depend on when. So it can fire alone, by its own weights,
//! unless its waiting time could reorder events that matter.
//!
//! The **racing** clusters are the least set that holds
//!
//! 1. every cluster with an activity that the question tells apart, and every one that is not free;
//! 2. every cluster that can enable a racing one while another racing one is enabled.
//!
//! The others are **eager**. By rule 2, once a racing cluster is enabled, eager firings do not
//! change which others are, so the next racing event has the same odds whenever they happen. And
//! eager firings commute, so the set that gets enabled does not depend on their order. Hence the
//! sequence of racing events, the final marking and whether a run ends keep their joint law. This
//! needs neither a safe net nor equal priorities.
//!
//! Rule 2 must count all racing clusters, and not only those of rule 1. Take a join that waits for
//! `c` and `d`, where `c` also enables an activity. While `c` waits, `d` may fire, although `c` is
//! concurrent with no activity.

use fixedbitset::FixedBitSet;

use super::Structure;
use super::clusters::Clusters;

/// A set of clusters that is closed under the two rules.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Racing(FixedBitSet);

impl Racing {
    /// For a question that tells no activities apart.
    pub fn new(structure: &Structure) -> Self {
        let clusters = &structure.clusters;
        let mut racing = Self(FixedBitSet::with_capacity(clusters.list.len()));
        for (index, cluster) in clusters.list.iter().enumerate() {
            racing.0.set(index, !cluster.is_free || !structure.makes_choices_at_once);
        }
        racing.close(clusters);
        racing
    }

    /// Makes the order of these activities matter as well.
    pub fn add(&mut self, activities: impl IntoIterator<Item = u32>, clusters: &Clusters) {
        let mut has_grown = false;
        for activity in activities {
            for &transition in &clusters.showing[activity as usize] {
                has_grown |= !self.0.put(clusters.of_transition[transition as usize] as usize);
            }
        }
        if has_grown {
            self.close(clusters);
        }
    }

    #[inline]
    pub fn contains(&self, cluster: u32) -> bool {
        self.0.contains(cluster as usize)
    }

    /// Narrows enabled transitions to those of the first eager cluster, if there is one.
    pub fn select(&self, enabled: &mut Vec<u32>, clusters: &Clusters) {
        let cluster_of = |transition: &u32| clusters.of_transition[*transition as usize];
        let eager = enabled.iter().map(cluster_of).filter(|&cluster| !self.contains(cluster)).min();
        if let Some(first) = eager {
            enabled.retain(|transition| cluster_of(transition) == first);
        }
    }

    fn close(&mut self, clusters: &Clusters) {
        // The first inputs of racing clusters, which is where a rival is looked for.
        let mut racing_places = FixedBitSet::with_capacity(clusters.starting_at.len());
        let mut is_one_always_enabled = false;
        for cluster in self.0.ones() {
            racing_places.extend(clusters.list[cluster].inputs.first().copied());
            is_one_always_enabled |= clusters.list[cluster].inputs.is_empty();
        }
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (index, feeder) in clusters.list.iter().enumerate() {
                if self.0.contains(index) {
                    continue;
                }
                let mut fed = feeder.feeds.iter().filter(|&&fed| self.contains(fed));
                if fed.any(|&fed| {
                    is_one_always_enabled || self.has_rival(index, fed, &racing_places, clusters)
                }) {
                    self.0.insert(index);
                    racing_places.insert(feeder.inputs[0]);
                    has_grown = true;
                }
            }
        }
    }

    /// Whether another racing cluster can stay enabled while `feeder` enables `fed`.
    fn has_rival(
        &self,
        feeder: usize,
        fed: u32,
        racing_places: &FixedBitSet,
        clusters: &Clusters,
    ) -> bool {
        let before = &clusters.list[feeder].compatible;
        let after = &clusters.list[fed as usize].compatible;
        let can_stay = |place: &usize| before.contains(*place) && after.contains(*place);
        let is_rival = |&rival: &u32| {
            rival != fed
                && self.contains(rival)
                && clusters.list[rival as usize].inputs.iter().all(can_stay)
        };
        let mut candidates = before.intersection(racing_places).filter(can_stay);
        candidates.any(|place| clusters.starting_at[place].iter().any(is_rival))
    }
}
