//! A bound on how many more firings a run is expected to have, from its marking alone.
//!
//! Give each token a worth by its place, such that every firing is expected to lower the total by 1. The total never falls
//! below 0, so it bounds the firings that are left. Transitions that are always enabled together have fixed odds, and only
//! their mean has to do so. A linear program finds such worths.

use indexmap::IndexMap;
use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOutcome};

use crate::model::{Net, Transition};
use crate::solver::chain::share_among;

/// The program cannot be cancelled, so it has to be quick.
const MOST_NODES: usize = 2_000;
/// The solver has a tolerance, so its worths are only trusted for this much, which is checked.
const TRUSTED_FALL: f64 = 0.5;

/// By place. `None` if there are no such worths, as with livelock.
pub(crate) fn token_worths(net: &Net) -> Option<Vec<f64>> {
    if net.places().len() + net.transitions().len() > MOST_NODES {
        return None;
    }
    let mut clusters = IndexMap::<_, Vec<&Transition>>::new();
    for own in net.transitions().iter().filter(|own| own.weight > 0.0) {
        clusters.entry((&own.inputs, &own.inhibitors, own.priority)).or_default().push(own);
    }
    let changes: Vec<IndexMap<usize, f64>> =
        clusters.values().map(|own| mean_change(own)).collect();
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let variables: Vec<_> =
        net.places().iter().map(|_| problem.add_var(1.0, (0.0, f64::INFINITY))).collect();
    for change in &changes {
        let terms = change.iter().map(|(&place, &tokens)| (variables[place], tokens));
        problem.add_constraint(terms, ComparisonOp::Le, -1.0);
    }
    let Ok(SolveOutcome::Solution(solution)) = problem.solve() else { return None };
    let worths: Vec<f64> =
        variables.iter().map(|&own| solution[own].max(0.0) / TRUSTED_FALL).collect();
    let falls = |change: &IndexMap<usize, f64>| {
        change.iter().map(|(&place, tokens)| worths[place] * tokens).sum::<f64>() <= -1.0
    };
    changes.iter().all(falls).then_some(worths)
}

/// Of the tokens in each place. A reset only takes more.
fn mean_change(cluster: &[&Transition]) -> IndexMap<usize, f64> {
    let mut change: IndexMap<usize, f64> =
        cluster[0].inputs.iter().map(|&(place, tokens)| (place, -(tokens as f64))).collect();
    let share_of = share_among(cluster.iter().map(|own| own.weight));
    for own in cluster {
        for &(place, tokens) in &own.outputs {
            *change.entry(place).or_default() += share_of(own.weight) * tokens as f64;
        }
    }
    change
}
