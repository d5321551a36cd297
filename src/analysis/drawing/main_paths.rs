//! Orders a net's transitions as a process map adds them: the busiest first, each with a way from the start and one
//! to the end.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::model::{Net, Transition};

/// Whole paths. Each has only the transitions that the ones before it lack.
pub(super) fn busiest_first(net: &Net, firings: &[f64]) -> Vec<Vec<usize>> {
    let transitions = net.transitions();
    let [inputs, outputs]: [Vec<Vec<usize>>; 2] = [
        transitions.iter().map(|own| own.input_places().collect()).collect(),
        transitions.iter().map(|own| own.output_places().collect()).collect(),
    ];
    let mut is_end = vec![true; net.places().len()];
    transitions.iter().flat_map(Transition::input_places).for_each(|place| is_end[place] = false);
    let is_start = Vec::from_iter(net.initial_tokens.iter().map(|&tokens| tokens > 0));
    let sides = [
        (&inputs, widest_ways(&is_start, &inputs, &outputs, firings)),
        (&outputs, widest_ways(&is_end, &outputs, &inputs, firings)),
    ];
    let mut busiest: Vec<usize> = (0..transitions.len()).collect();
    busiest.sort_by(|&a, &b| firings[b].total_cmp(&firings[a]));
    let mut is_shown = vec![false; transitions.len()];
    let path = |first: usize| {
        let (mut path, mut pending) = (Vec::new(), vec![first]);
        while let Some(next) = pending.pop() {
            if !std::mem::replace(&mut is_shown[next], true) {
                path.push(next);
                for (places, way) in &sides {
                    pending.extend(places[next].iter().filter_map(|&place| way[place]));
                }
            }
        }
        path
    };
    busiest.into_iter().map(path).filter(|own| !own.is_empty()).collect()
}

/// By place, the last transition on the busiest way to it from the `origins`. A transition waits for all that it `needs`.
fn widest_ways(
    origins: &[bool],
    needs: &[Vec<usize>],
    gives: &[Vec<usize>],
    firings: &[f64],
) -> Vec<Option<usize>> {
    let (mut users, mut missing) =
        (vec![Vec::new(); origins.len()], Vec::from_iter(needs.iter().map(Vec::len)));
    for (transition, places) in needs.iter().enumerate() {
        places.iter().for_each(|&place| users[place].push(transition));
    }
    // The bits of a number that is not negative have its order.
    let key = |transition: usize| (firings[transition].abs().to_bits(), Reverse(transition));
    let mut ready: BinaryHeap<_> =
        (0..needs.len()).filter(|&own| missing[own] == 0).map(key).collect();
    let (mut way, mut is_reached) = (vec![None; origins.len()], origins.to_vec());
    let mut new: Vec<usize> = (0..origins.len()).filter(|&place| origins[place]).collect();
    loop {
        for &user in new.drain(..).flat_map(|place| &users[place]) {
            missing[user] -= 1;
            ready.extend((missing[user] == 0).then(|| key(user)));
        }
        let Some((_, Reverse(transition))) = ready.pop() else { return way };
        new.extend(
            gives[transition]
                .iter()
                .filter(|&&place| !std::mem::replace(&mut is_reached[place], true)),
        );
        new.iter().for_each(|&place| way[place] = Some(transition));
    }
}
