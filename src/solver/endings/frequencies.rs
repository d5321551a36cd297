//! How often a run fires each transition, and whether it shows each activity. Only runs that end count.
//!
//! Both follow from two numbers of each state: how often a run is expected to be there, and its chance
//! to end from there. A move is taken as often as its source is visited, times its probability, and counts
//! with its target's chance. For the first time that an activity is shown, the visits are those of runs
//! that stop at that activity.
//!
//! Neither depends on the order of firings, so the product may make all its free choices at once.

use super::ListedProduct;
use crate::model::{Labels, SILENT, STUCK};
use crate::run::{Bounds, Meter, Result, Workers, cost};
use crate::solver::chain::{Graph, Move};
use crate::solver::scalar::{Scalar, Wide};
use crate::solver::silent::{SilentExit, drain};

/// Below this many moves for all activities together, threads cost more than they save.
const MOVES_WORTH_THREADS: usize = 50_000;
/// A thread holds a copy of the graph, with its closure and coefficients, in about this many times its size.
const GRAPHS_PER_THREAD: usize = 8;

pub(crate) struct Frequencies {
    /// The probability that a run ends.
    pub ending: Bounds,
    /// By activity, the probability of a trace that has it.
    pub cases: Vec<Bounds>,
    /// By transition, its expected firings.
    pub firings: Vec<Bounds>,
    pub is_exact: bool,
}

impl Frequencies {
    /// By other bounds on the same numbers.
    pub fn narrow_by(&mut self, other: &Self) {
        let own = self.cases.iter_mut().chain(&mut self.firings).chain([&mut self.ending]);
        for (bounds, known) in
            own.zip(other.cases.iter().chain(&other.firings).chain([&other.ending]))
        {
            bounds.upper = bounds.upper.min(known.upper);
            bounds.lower = bounds.lower.max(known.lower).min(bounds.upper);
        }
    }
}

/// The product is that with [`AnyTrace`](crate::model::AnyTrace).
pub(crate) fn exact_frequencies(
    product: &ListedProduct,
    labels: &Labels,
    meter: &Meter<'_>,
) -> Result<Frequencies> {
    frequencies_of_groups(
        product,
        labels.of_transition.len(),
        &transitions_by_activity(labels),
        meter,
    )
}

pub(super) fn transitions_by_activity(labels: &Labels) -> Vec<Vec<u32>> {
    let mut groups = vec![Vec::new(); labels.activities.len()];
    for (index, &activity) in (0..).zip(&labels.of_transition) {
        groups.get_mut(activity as usize).into_iter().for_each(|group| group.push(index));
    }
    groups
}

/// Each group of transitions counts as an activity.
pub(super) fn frequencies_of_groups(
    product: &ListedProduct,
    transitions: usize,
    groups: &[Vec<u32>],
    meter: &Meter<'_>,
) -> Result<Frequencies> {
    let graph = &product.graph;
    let finals: Vec<u32> = product.accepted.iter().map(|&(state, _)| state).collect();
    let solution = product.solve(&finals, meter)?;
    let mut firings = vec![Wide::ZERO; transitions];
    for (state, &time) in (0..).zip(&solution.times) {
        for index in graph.all(state).filter(|&index| graph.moves[index].transition != STUCK) {
            let Move { target, transition, .. } = graph.moves[index];
            let taken = time * Wide::new(graph.weights[index]) * solution.wins[target as usize];
            firings[transition as usize] = firings[transition as usize] + taken;
        }
    }
    let activities = groups.len();
    let is_worth_threads = activities * graph.moves.len() > MOVES_WORTH_THREADS;
    let bytes_each = GRAPHS_PER_THREAD * graph.bytes();
    let most_threads = if is_worth_threads { meter.free_bytes() / bytes_each } else { 1 };
    let threads = Workers::thread_count(&meter.options).min(most_threads).max(1);
    let work_each = meter.work_left().saturating_mul(WORK_FACTOR) / activities.max(1) as u64;
    let share_with = |(): &mut (), activity: usize, meter: &Meter<'_>| -> Result<Bounds> {
        let meter = &meter.fresh_holding(graph.bytes()).with_work(work_each);
        let stopping = stopping_at(&groups[activity], transitions, graph, meter)?;
        let mut share = Wide::ZERO;
        drain(&stopping, &[(product.initial, Wide::ONE)], meter, |exit, mass| {
            if let SilentExit::Visible(step) = exit {
                share = share + mass * solution.wins[step.target as usize];
            }
        })?;
        Ok(exactly(share.to_probability()))
    };
    let is_certain = solution.losses[product.initial as usize].is_zero();
    let ending = if is_certain { Wide::ONE } else { solution.wins[product.initial as usize] };
    Ok(Frequencies {
        ending: exactly(ending.to_probability()),
        cases: Workers::reporting().try_map(
            meter,
            &mut vec![(); threads],
            activities,
            share_with,
        )?,
        firings: firings.into_iter().map(|own| exactly(own.to_f64())).collect(),
        is_exact: true,
    })
}

/// All activities together get this many times the work limit, as the variants of a log do.
const WORK_FACTOR: u64 = 3;

fn exactly(value: f64) -> Bounds {
    Bounds { lower: value, upper: value }
}

/// The graph in which only a group of the transitions is visible.
fn stopping_at(
    group: &[u32],
    transitions: usize,
    graph: &Graph,
    meter: &Meter<'_>,
) -> Result<Graph> {
    let mut activities = vec![SILENT; transitions];
    group.iter().for_each(|&index| activities[index as usize] = 0);
    let (mut stopping, mut moves) = (Graph::default(), Vec::new());
    stopping.grow(graph.len());
    for state in 0..graph.len() as u32 {
        meter.tick(cost::LOOKUP * (1 + graph.all(state).len()))?;
        moves.extend(graph.all(state).map(|index| {
            let step = graph.moves[index];
            let activity = activities.get(step.transition as usize).copied().unwrap_or(SILENT);
            (Move { activity, ..step }, graph.weights[index])
        }));
        stopping.set_moves(state, &mut moves);
    }
    Ok(stopping)
}
