//! The likeliest run with a trace, or a likely one where the interleavings are too many.

use super::cheapest::{Firing, SearchNode, cheapest_path};
use super::reordering::each_choice;
use super::stubborn::{Awaited, StubbornScratch, StubbornSets};
use crate::model::{Interner, SILENT, Semantics, Successor, Successors};
use crate::run::{Meter, Result};
use crate::solver::chain::Chain;
use crate::solver::traces::FollowedNet;

/// For the one variant of `followed`. Look-ahead may have reduced it, but no choice may be made at once.
/// `is_hopeless` tells from the transitions that a marking enables that the search cannot end.
pub(crate) fn likeliest_run(
    followed: &FollowedNet<'_>,
    is_hopeless: impl Fn(&[u32]) -> bool,
    meter: &Meter<'_>,
) -> Result<Option<Vec<Firing>>> {
    let Some((_, symbols)) = followed.paths().next() else { return Ok(None) };
    let mut chain = Chain::new(followed.semantics());
    let mut silent = Vec::new();
    let Some(marking) = followed.arrive(&mut chain, Chain::INITIAL, symbols[0]) else {
        return Ok(None);
    };
    let expand = |SearchNode { position, marking }, moves: &mut Vec<(SearchNode, Firing)>| {
        chain.expand(marking, followed.semantics(), meter)?;
        let all = chain.graph.all(marking);
        let awaited = symbols.get(position as usize + 1);
        silent.clear();
        silent.extend(
            chain.graph.moves[chain.graph.silent(marking)].iter().map(|step| step.transition),
        );
        if is_hopeless(&silent) {
            return Err(meter.out_of_markings().into());
        }
        for index in all.clone() {
            let step = chain.graph.moves[index];
            let next = match awaited.filter(|symbol| symbol.activity == step.activity) {
                Some(&symbol) => followed
                    .arrive(&mut chain, step.target, symbol)
                    .map(|marking| SearchNode { position: position + 1, marking }),
                None => (step.activity == SILENT)
                    .then_some(SearchNode { position, marking: step.target }),
            };
            let weights = &chain.graph.weights;
            let firing = || {
                Firing::among(step.transition, weights[index], weights[all.clone()].iter().copied())
            };
            moves.extend(next.map(|next| (next, firing())));
        }
        Ok(all.is_empty() && awaited.is_none())
    };
    cheapest_path(SearchNode { position: 0, marking }, expand, meter)
}

/// Makes the likeliest choices, and then orders them greedily. The probabilities are exact.
pub(crate) fn likely_run(
    stubborn: &StubbornSets<'_>,
    trace: &[u32],
    meter: &Meter<'_>,
) -> Result<Option<Vec<Firing>>> {
    let Some(choices) = likeliest_choices(stubborn, trace, meter)? else { return Ok(None) };
    let transitions: Vec<u32> = choices.iter().map(|firing| firing.transition).collect();
    let weight_of = |transition: u32| stubborn.net.transitions[transition as usize].weight;
    let mut firings = Vec::with_capacity(transitions.len());
    each_choice(stubborn.net, &transitions, false, meter, |fired, enabled| {
        firings.push(Firing::among(
            fired,
            weight_of(fired),
            enabled.iter().copied().map(weight_of),
        ));
    })?;
    Ok(Some(firings))
}

fn likeliest_choices(
    stubborn: &StubbornSets<'_>,
    trace: &[u32],
    meter: &Meter<'_>,
) -> Result<Option<Vec<Firing>>> {
    let (mut markings, mut scratch) = (Interner::default(), StubbornScratch::default());
    let (net, mut successors) = (stubborn.net, Successors::default());
    let start = SearchNode { position: 0, marking: markings.intern(net.initial_marking()) };
    let expand = |SearchNode { position, marking }, moves: &mut Vec<(SearchNode, Firing)>| {
        let awaited = trace.get(position as usize).copied();
        successors.reset(meter.free_bytes().saturating_sub(markings.bytes()) / 2);
        let goal = awaited.map_or(Awaited::EndSilently, Awaited::Show);
        let is_final =
            stubborn.moves(markings.get(marking), goal, &mut scratch, &mut successors, meter)?;
        meter.check_memory(markings.bytes() + 2 * successors.bytes())?;
        for Successor { transition, next, .. } in
            (0..successors.len()).map(|index| successors.get(index))
        {
            let activity = net.labels().activity_of(transition);
            if activity == SILENT || Some(activity) == awaited {
                let next = SearchNode {
                    position: position + u32::from(activity != SILENT),
                    marking: markings.intern(next),
                };
                moves.push((next, stubborn.among_rivals(transition)));
            }
        }
        Ok(is_final && awaited.is_none())
    };
    cheapest_path(start, expand, meter)
}
