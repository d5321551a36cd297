//! The delays of the reductions that one batch of variants goes through.

use super::super::graph::ReducedGraph;
use super::super::rates::Weights;
use super::super::rules::Rules;
use super::graph::GraphSetting;
use crate::solver::structure::{Delay, LookAhead};

/// With fewer delays at once, a list of the markings is as quick.
const LEAST_DELAYS: usize = 3;

/// The reductions of a batch, by graph, with their delays.
pub(in super::super) struct BundledBatch<'a> {
    pub(in super::super) rules: &'a Rules<'a>,
    look_ahead: &'a LookAhead<'a>,
    pub(super) delays: Vec<Vec<Delay>>,
    has_many_delays: Vec<bool>,
}

impl<'a> BundledBatch<'a> {
    pub fn new(
        graphs: &[ReducedGraph],
        look_ahead: &'a LookAhead<'a>,
        rules: &'a Rules<'a>,
    ) -> Self {
        let of_graph = |graph: &ReducedGraph| {
            rules.structure.delays(look_ahead.reduction(graph.reduction), rules.net)
        };
        let delays: Vec<Vec<Delay>> = graphs.iter().map(of_graph).collect();
        let has_many_delays =
            delays.iter().map(|own| rules.structure.has_concurrent(LEAST_DELAYS, own)).collect();
        Self { rules, look_ahead, delays, has_many_delays }
    }

    pub fn pays_on(&self, path: &[u32]) -> bool {
        path.iter().any(|&graph| self.has_many_delays[graph as usize])
    }

    pub(super) fn setting<'s, S>(
        &'s self,
        graph: usize,
        graphs: &'s [ReducedGraph],
        weights: &'s Weights<S>,
    ) -> GraphSetting<'s, S> {
        let ReducedGraph { reduction, masks, .. } = &graphs[graph];
        let reduction = self.look_ahead.reduction(*reduction);
        GraphSetting { rules: self.rules, weights, reduction, masks, delays: &self.delays[graph] }
    }
}
