//! The likeliest run with a trace, or a likely one where the interleavings are too many.

use std::collections::BinaryHeap;

use super::cheapest::{Firing, SearchNode, cheapest_path};
use super::stubborn::{Awaited, StubbornScratch, StubbornSets};
use crate::model::{Interner, Net, SILENT, Semantics, Successor, Successors};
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
    replay(stubborn.net, &heaviest_first(stubborn.net, &transitions), meter).map(Some)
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
        for Successor { transition, weight, next } in
            (0..successors.len()).map(|index| successors.get(index))
        {
            let activity = net.labels().of_transition[transition as usize];
            if activity == SILENT || Some(activity) == awaited {
                let next = SearchNode {
                    position: position + u32::from(activity != SILENT),
                    marking: markings.intern(next),
                };
                moves.push((next, Firing::among(transition, weight, stubborn.rivalry(transition))));
            }
        }
        Ok(is_final && awaited.is_none())
    };
    cheapest_path(start, expand, meter)
}

/// Firings keep their order if they share a place or are both visible. A heavy one that waits
/// would take probability from all that fire meanwhile.
fn heaviest_first(net: &Net, run: &[u32]) -> Vec<u32> {
    let the_trace = net.places().len();
    let mut last_user = vec![None; the_trace + 1];
    let (mut followers, mut waits_for) = (vec![Vec::new(); run.len()], vec![0; run.len()]);
    for (step, &index) in run.iter().enumerate() {
        let transition = &net.transitions[index as usize];
        let places = transition.input_places().chain(transition.output_places());
        for used in places.chain(transition.label().map(|_| the_trace)) {
            if let Some(earlier) = last_user[used].replace(step).filter(|&earlier| earlier != step)
            {
                followers[earlier].push(step);
                waits_for[step] += 1;
            }
        }
    }
    let entry = |step: usize| (net.transitions[run[step] as usize].weight.to_bits(), step);
    let mut ready: BinaryHeap<_> =
        (0..run.len()).filter(|&step| waits_for[step] == 0).map(entry).collect();
    let mut ordered = Vec::with_capacity(run.len());
    while let Some((_, step)) = ready.pop() {
        ordered.push(run[step]);
        for &follower in &followers[step] {
            waits_for[follower] -= 1;
            ready.extend((waits_for[follower] == 0).then(|| entry(follower)));
        }
    }
    ordered
}

fn replay(net: &Net, run: &[u32], meter: &Meter<'_>) -> Result<Vec<Firing>> {
    let (mut marking, mut successors) = (net.initial_marking().to_vec(), Successors::default());
    let fire = |&transition: &u32| {
        let mut weights = Vec::new();
        let only_this = |enabled: &mut Vec<u32>| {
            weights.extend(enabled.iter().map(|&index| net.transitions[index as usize].weight));
            enabled.retain(|&index| index == transition);
        };
        successors.reset(usize::MAX);
        net.selected_moves(&marking, &mut successors, only_this, &[])?;
        meter.tick(64 * weights.len())?;
        let Successor { weight, next, .. } = successors.get(0);
        marking = next.to_vec();
        Ok(Firing::among(transition, weight, weights.iter().copied()))
    };
    run.iter().map(fire).collect()
}
