//! Dijkstra's search, over markings at the positions of a trace.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::LOG2_E;

use rustc_hash::FxHashMap;

use crate::model::sum;
use crate::run::{Meter, Result, cost};
use crate::solver::scalar::Wide;

/// A node's entries in the table and in the queue.
const BYTES_PER_NODE: usize = 112;
/// The costs of trying an edge and of taking a node from the queue, in the meter's operations.
const EDGE_COST: usize = 40;
const NODE_COST: usize = 160;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct SearchNode {
    pub position: u32,
    pub marking: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Firing {
    pub transition: u32,
    /// The natural logarithm of its probability.
    pub logarithm: f64,
}

impl Firing {
    /// Makes the firing of any transition among all these weights. It works by logarithms, since a share
    /// may be too small for a double.
    pub fn among_all<W: Iterator<Item = f64> + Clone>(
        all: W,
    ) -> impl Fn(u32, f64) -> Self + use<W> {
        let largest = all.clone().fold(0.0, f64::max);
        let total: f64 = all.map(|own| own / largest).sum();
        let (of_largest, of_total) = (libm::log(largest), libm::log(total));
        move |transition, weight| Self {
            transition,
            logarithm: (libm::log(weight) - of_largest - of_total).min(0.0),
        }
    }

    pub(super) fn among(
        transition: u32,
        weight: f64,
        all: impl Iterator<Item = f64> + Clone,
    ) -> Self {
        Self::among_all(all)(transition, weight)
    }
}

/// A number that a run's probability is at least, with the rounding of its logarithms allowed for.
pub(super) fn lower_bound_of(run: &[Firing]) -> Wide {
    /// A firing's logarithm comes from three that are each below 745 and right to their last digit.
    const ERROR_PER_FIRING: f64 = 1e-12;
    let logarithm = sum(run.iter().map(|firing| firing.logarithm));
    Wide::from_log2((logarithm - ERROR_PER_FIRING * (1 + run.len()) as f64) * LOG2_E)
}

struct Visit {
    node: SearchNode,
    cost: f64,
    /// The index of the visit before, and the firing since.
    arrival: Option<(u32, Firing)>,
}

/// `expand` adds a node's moves to the list, and says whether it is a goal.
pub(super) fn cheapest_path(
    start: SearchNode,
    mut expand: impl FnMut(SearchNode, &mut Vec<(SearchNode, Firing)>) -> Result<bool>,
    meter: &Meter<'_>,
) -> Result<Option<Vec<Firing>>> {
    let mut visits = vec![Visit { node: start, cost: 0.0, arrival: None }];
    let mut indices = FxHashMap::from_iter([(start, 0_u32)]);
    // Numbers that are not negative have the order of their bits.
    let mut pending = BinaryHeap::from([Reverse((0_u64, 0_u32))]);
    let mut moves = Vec::new();
    while let Some(Reverse((bits, index))) = pending.pop() {
        let Visit { node, cost, .. } = visits[index as usize];
        if bits != cost.to_bits() {
            continue;
        }
        meter.check_markings(visits.len())?;
        meter.check_memory(BYTES_PER_NODE * visits.len())?;
        if meter.holding(BYTES_PER_NODE * visits.len(), || expand(node, &mut moves))? {
            let arrival = |index: u32| visits[index as usize].arrival;
            let backwards = std::iter::successors(arrival(index), |&(before, _)| arrival(before));
            let mut path: Vec<Firing> = backwards.map(|(_, firing)| firing).collect();
            path.reverse();
            return Ok(Some(path));
        }
        meter.spend((NODE_COST + EDGE_COST * moves.len()) * cost::cache_penalty(visits.len()))?;
        for (next, firing) in moves.drain(..) {
            let visit =
                Visit { node: next, cost: cost - firing.logarithm, arrival: Some((index, firing)) };
            let at = *indices.entry(next).or_insert(visits.len() as u32);
            let entry = Reverse((visit.cost.to_bits(), at));
            match visits.get_mut(at as usize) {
                Some(known) if known.cost <= visit.cost => continue,
                Some(known) => *known = visit,
                None => visits.push(visit),
            }
            pending.push(entry);
        }
    }
    Ok(None)
}
