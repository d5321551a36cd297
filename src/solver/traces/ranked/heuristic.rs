//! For each marking, a bound on the probability of any one trace from there.
//!
//! It is the best of ending silently and, for each activity, the sum over the markings that follow
//! it of their own bounds. That overrates, since each of those may then take another trace.

use crate::run::{Meter, Result, cost};
use crate::solver::chain::Graph;
use crate::solver::scalar::{Scalar, Wide};
use crate::solver::silent::{Closure, Kind};
use crate::solver::simd::LANES;

/// No bound on a marking that can end is lower, so that underflow never rules one out.
const LEAST: f64 = 1e-150;
/// A few tenths of a second for each of the two directions of iterating.
const MOST_WORK: usize = 200_000_000;
/// Later rounds from above gain little, since most traces are shorter than this.
const FALLING_ROUNDS: usize = 50;

/// By marking. One that is not closed has the bound 1.
#[derive(Default)]
pub(super) struct Heuristic(Vec<f64>);

impl Heuristic {
    pub fn new(
        closure: &Closure,
        graph: &Graph,
        coefficients: &[Wide],
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let slots = slots_from_last_met(graph);
        let equations = Equations {
            closure,
            graph,
            coefficients: coefficients.iter().map(|share| share.to_f64()).collect(),
            groups: (slots.len() + 1).div_ceil(LANES),
            slots,
        };
        let cost =
            cost::READ * equations.groups * (closure.targets.len() + 2 * closure.states.len());
        let can_end = can_end(closure, graph);
        let start = |known: f64| -> Vec<f64> {
            let bound = |marking: usize| match can_end[marking] {
                true if closure.is_closed(marking as u32) => known,
                is_hopeful => f64::from(is_hopeful),
            };
            (0..graph.len()).map(bound).collect()
        };
        // From below, only the limit is a bound. It is reached even past a loop that is seldom left.
        let mut bounds = start(LEAST);
        for _ in 0..MOST_WORK / cost {
            meter.tick(cost)?;
            if !equations.raise(&mut bounds) {
                return Ok(Self(bounds));
            }
        }
        // From above, every round gives one.
        bounds = start(1.0);
        for _ in 0..FALLING_ROUNDS.min(MOST_WORK / cost) {
            meter.tick(cost)?;
            equations.lower(&mut bounds);
        }
        Ok(Self(bounds))
    }

    pub fn of(&self, marking: u32) -> Wide {
        Wide::new(self.0.get(marking as usize).copied().unwrap_or(1.0))
    }
}

struct Equations<'a> {
    closure: &'a Closure,
    graph: &'a Graph,
    coefficients: Vec<f64>,
    /// Of lanes. The slots are dealt out to them in turn, and slot 0 is for ending.
    groups: usize,
    /// By activity.
    slots: Vec<usize>,
}

impl Equations<'_> {
    /// One round from below, where each group builds on those before it. Returns whether a bound has changed.
    fn raise(&self, bounds: &mut [f64]) -> bool {
        let (mut best, mut has_changed) = (vec![0.0; self.closure.states.len()], false);
        for group in 0..self.groups {
            self.try_group(group, bounds, &mut best);
            for (state, best) in self.closure.states.iter().zip(&best) {
                let bound = &mut bounds[state.id as usize];
                has_changed |= best.min(1.0) > *bound;
                *bound = bound.max(best.min(1.0));
            }
        }
        has_changed
    }

    /// One round from above.
    fn lower(&self, bounds: &mut [f64]) {
        let mut best = vec![LEAST; self.closure.states.len()];
        (0..self.groups).for_each(|group| self.try_group(group, bounds, &mut best));
        for (state, best) in self.closure.states.iter().zip(best) {
            bounds[state.id as usize] = bounds[state.id as usize].min(best);
        }
    }

    /// Raises the `best` of each state to what a group's activities give it.
    fn try_group(&self, group: usize, bounds: &[f64], best: &mut [f64]) {
        let Self { closure, graph, coefficients, groups, slots } = self;
        let mut values = vec![[0.0; LANES]; closure.states.len()];
        for (state, value) in closure.states.iter().zip(&mut values) {
            value[0] = f64::from(group == 0 && state.kind == Kind::Final);
            for (edge, step) in state.visible().zip(&graph.moves[graph.visible(state.id)]) {
                let slot = slots[step.activity as usize];
                if slot % groups == group {
                    value[slot / groups] += coefficients[edge] * bounds[step.target as usize];
                }
            }
        }
        closure.pull(|rank, edge, target| {
            let (share, later) = (coefficients[edge], values[target]);
            values[rank].iter_mut().zip(later).for_each(|(value, later)| *value += share * later);
        });
        for (best, lanes) in best.iter_mut().zip(values) {
            *best = lanes.into_iter().fold(*best, f64::max);
        }
    }
}

/// By activity, a number from 1 that is lower for those that were met later. Bounds travel from a trace's end to
/// its start, so in this order one round takes them past as many events as there are groups.
fn slots_from_last_met(graph: &Graph) -> Vec<usize> {
    let activities = graph.moves.iter().map(|step| step.activity.wrapping_add(1)).max();
    let mut slots = vec![0; activities.unwrap_or(0) as usize];
    let mut next = slots.len();
    for step in &graph.moves {
        if let Some(slot @ 0) = slots.get_mut(step.activity as usize) {
            *slot = next;
            next -= 1;
        }
    }
    slots
}

/// By marking, whether it leads to a final one or to one that is not closed.
fn can_end(closure: &Closure, graph: &Graph) -> Vec<bool> {
    let mut sources = vec![Vec::new(); graph.len()];
    for state in &closure.states {
        graph.moves[graph.all(state.id)]
            .iter()
            .for_each(|step| sources[step.target as usize].push(state.id));
    }
    let is_end = |&marking: &u32| !closure.is_closed(marking) || graph.all(marking).is_empty();
    let mut pending: Vec<u32> = (0..graph.len() as u32).filter(is_end).collect();
    let mut can_end = vec![false; graph.len()];
    while let Some(marking) = pending.pop() {
        if !std::mem::replace(&mut can_end[marking as usize], true) {
            pending.append(&mut sources[marking as usize]);
        }
    }
    can_end
}
