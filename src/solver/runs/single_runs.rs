//! Lower bounds from single runs, for what no threshold was low enough to reach.
//!
//! Such a bound is far from the true value, but it tells the possible from the impossible.

use super::cheapest::{Firing, SearchNode, cheapest_path, lower_bound_of};
use super::likeliest::{likeliest_run, likely_run};
use super::stubborn::StubbornSets;
use crate::run::{Meter, Result, unless_limited};
use crate::solver::endings::{Product, REJECTED};
use crate::solver::scalar::{Rounded, Wide};
use crate::solver::traces::{FollowedNet, Task};

/// Looks for a run of each undecided variant, until the meter's budget is spent.
pub(crate) fn bound_by_single_runs(task: &mut Task<'_>, meter: &Meter<'_>) -> Result<()> {
    let (semantics, question, undecided) =
        (task.semantics, task.question, task.known().undecided());
    if undecided.is_empty() {
        return Ok(());
    }
    let stubborn = StubbornSets::new(semantics, meter)?;
    let run_of = |variant: usize| -> Result<Option<Vec<Firing>>> {
        match &stubborn {
            Some(stubborn) => {
                likely_run(stubborn, &question.trace(variant).collect::<Vec<_>>(), meter)
            }
            None => likeliest_run(
                &FollowedNet::whole(semantics, &[variant], &question)?,
                |_| false,
                meter,
            ),
        }
    };
    for variant in undecided {
        match unless_limited(run_of(variant))? {
            Ok(Some(run)) => task.known().learn_lower_bound(variant, lower_bound_of(&run)),
            Ok(None) => task.known().learn_exactly(variant, Rounded::ZERO),
            Err(_) => break,
        }
        task.counts.single_runs += 1;
    }
    Ok(())
}

/// A lower bound from the likeliest run that the product's automaton accepts, if there is one.
pub(crate) fn single_accepted_run(
    mut product: Product<'_>,
    meter: &Meter<'_>,
) -> Result<Option<Wide>> {
    let node = |marking: u32| SearchNode { position: 0, marking };
    let (start, mut moves) = (node(product.initial), Vec::new());
    let expand = |SearchNode { marking: state, .. }, firings: &mut Vec<(SearchNode, Firing)>| {
        if state == REJECTED {
            return Ok(false);
        }
        moves.clear();
        product.moves(state, &mut moves, meter)?;
        let weights = moves.iter().map(|&(_, weight)| weight);
        for &(step, weight) in &moves {
            firings
                .push((node(step.target), Firing::among(step.transition, weight, weights.clone())));
        }
        Ok(moves.is_empty() && product.accepts(state)?)
    };
    Ok(cheapest_path(start, expand, meter)?.map(|run| lower_bound_of(&run)))
}
