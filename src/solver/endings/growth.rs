//! Looks for a firing sequence that can be repeated for ever and leaves more tokens each time.

use rustc_hash::FxHashSet;

use super::{Product, REJECTED};
use crate::model::{Net, SILENT, Semantics};
use crate::run::{Error, Growth, Limit, Meter, Result, cost, unless_limited};
use crate::solver::chain::Move;

/// This is only a diagnosis, so the search is kept to a few hundredths of a second.
const MOST_STATES: usize = 10_000;
const LONGEST_SEQUENCE: usize = 200;
/// Sequences that look right but cannot be repeated, after which the search gives up.
const MOST_FALSE_LEADS: usize = 20;
/// Repeats that are watched on a semantics whose arcs cannot be read. A byte holds a few more.
const WATCHED_REPEATS: u64 = 100;
/// A net with heavier arcs would need more repeats for a proof, and gets no diagnosis.
const MOST_REPEATS: u64 = 1_000;
/// A place and its tokens at one step of the path, with room for the list to have grown.
const BYTES_PER_MARKED_PLACE: usize = 48;

/// Which sequences count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Repetition {
    Any,
    Silent,
}

/// A state on the path of the search.
struct PathState {
    state: u32,
    /// The move that led here.
    arrival: Option<Move>,
    tokens: Vec<(usize, u64)>,
    untried: Vec<(Move, f64)>,
}

/// Finding none proves nothing.
pub(crate) fn find_growth(
    mut product: Product<'_>,
    semantics: &dyn Semantics,
    repetition: Repetition,
    meter: &Meter<'_>,
) -> Result<Option<Growth>> {
    let repeats = semantics.net().map_or(WATCHED_REPEATS, repeats_for_proof);
    if repeats > MOST_REPEATS || product.initial == REJECTED {
        return Ok(None);
    }
    // This is a diagnosis, so it gets its few states even if the user's limit is lower.
    let meter = meter.fresh().with_markings(usize::MAX);
    let place = unless_limited(search(&mut product, semantics, repetition, repeats, &meter))?;
    let is_proved = semantics.net().is_some();
    Ok(place.ok().flatten().map(|place| Growth { place, is_proved }))
}

/// Once each growing place is past every arc's weight, more tokens change nothing that is enabled.
fn repeats_for_proof(net: &Net) -> u64 {
    let arcs = net.transitions().iter().flat_map(|t| t.inputs.iter().chain(&t.inhibitors));
    arcs.map(|&(_, tokens)| tokens).max().unwrap_or(0).saturating_add(2)
}

fn search(
    product: &mut Product<'_>,
    semantics: &dyn Semantics,
    repetition: Repetition,
    repeats: u64,
    meter: &Meter<'_>,
) -> Result<Option<String>> {
    let mut path = Vec::<PathState>::new();
    let mut seen = FxHashSet::from_iter([REJECTED]);
    let mut next = Some((product.initial, None));
    let mut false_leads = 0;
    while seen.len() < MOST_STATES / semantics.slowness() && false_leads < MOST_FALSE_LEADS {
        if let Some((state, arrival)) = next.take().filter(|&(state, _)| seen.insert(state)) {
            let mut untried = Vec::new();
            product.moves(state, &mut untried, meter)?;
            // Moves are taken from the end of this list. The silent ones should go first.
            untried.reverse();
            path.push(PathState {
                state,
                arrival,
                tokens: semantics.tokens(product.marking(state)),
                untried,
            });
            meter.check_memory(
                product.bytes()
                    + BYTES_PER_MARKED_PLACE * path.len() * path[path.len() - 1].tokens.len(),
            )?;
            meter.tick(cost::LOOKUP * LONGEST_SEQUENCE)?;
            if let Some(start) = covered_state(&path, product, repetition) {
                match repeat(&path[start..], product, semantics, repeats, meter)? {
                    Some(place) => return Ok(Some(place)),
                    None => false_leads += 1,
                }
            }
        }
        let Some(last) = path.last_mut() else { break };
        match last.untried.pop() {
            Some((step, _)) => next = Some((step.target, Some(step))),
            None => drop(path.pop()),
        }
    }
    Ok(None)
}

/// The latest state on the path whose tokens the last one has, and more.
fn covered_state(
    path: &[PathState],
    product: &Product<'_>,
    repetition: Repetition,
) -> Option<usize> {
    let last = path.last()?;
    let automaton_state =
        |visited: &PathState| product.pairs[visited.state as usize].automaton_state;
    let may_follow = |&index: &usize| {
        repetition == Repetition::Any
            || path[index + 1].arrival.is_some_and(|step| step.activity == SILENT)
    };
    let mut earlier = (0..path.len() - 1).rev().take(LONGEST_SEQUENCE).take_while(may_follow);
    earlier.find(|&index| {
        automaton_state(&path[index]) == automaton_state(last)
            && gain(&path[index].tokens, &last.tokens).is_some()
    })
}

/// The places that have more tokens after than before, if there are any and none has fewer.
fn gain(before: &[(usize, u64)], after: &[(usize, u64)]) -> Option<Vec<(usize, u64)>> {
    let tokens = |marking: &[(usize, u64)], place: usize| {
        let index = marking.binary_search_by_key(&place, |&(marked, _)| marked);
        index.map(|index| marking[index]).map_or(0, |(_, count)| count)
    };
    if before.iter().any(|&(place, count)| tokens(after, place) < count) {
        return None;
    }
    let gained = after.iter().map(|&(place, count)| (place, count - tokens(before, place)));
    Some(gained.filter(|&(_, count)| count > 0).collect::<Vec<_>>()).filter(|all| !all.is_empty())
}

/// Fires the moves between these states again and again. Names a place if each round gains the same.
fn repeat(
    cycle: &[PathState],
    product: &mut Product<'_>,
    semantics: &dyn Semantics,
    repeats: u64,
    meter: &Meter<'_>,
) -> Result<Option<String>> {
    let (first, last) = (&cycle[0], &cycle[cycle.len() - 1]);
    let Some(gained) = gain(&first.tokens, &last.tokens) else { return Ok(None) };
    let marking = semantics.describe(product.marking(last.state));
    let (growing, _) = gained[0];
    let name = marking.places().find(|&(place, ..)| place == growing).map(|(_, name, _)| name);
    let name = Some(name.unwrap_or_default().to_owned());
    let (mut state, mut tokens, mut moves) = (last.state, last.tokens.clone(), Vec::new());
    for _ in 0..repeats {
        for fired in cycle[1..].iter().filter_map(|visited| visited.arrival) {
            moves.clear();
            match product.moves(state, &mut moves, meter) {
                // It has grown until its semantics could count no further.
                Err(Error::Limit { limit: Limit::Range, .. }) => return Ok(name),
                other => other?,
            }
            let same = moves.iter().find(|(step, _)| step.transition == fired.transition);
            match same.map(|(step, _)| step.target).filter(|&target| target != REJECTED) {
                Some(target) => state = target,
                None => return Ok(None),
            }
        }
        let before = std::mem::replace(&mut tokens, semantics.tokens(product.marking(state)));
        if gain(&before, &tokens).as_ref() != Some(&gained) {
            return Ok(None);
        }
    }
    Ok(name)
}
