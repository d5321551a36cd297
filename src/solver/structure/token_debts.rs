//! A lower bound on the edits that it takes to get rid of tokens, for places that may hold several.
//!
//! A token that cannot rest has to be taken by some transition, which may put tokens that have to be taken
//! in turn. A place's **debt** is the fewest activities that this adds, for each token. A join shares its
//! cost evenly among its inputs. So no firing lowers the sum of all debts by more than it costs, which
//! makes that sum a lower bound.

use std::collections::VecDeque;

use super::Structure;
use crate::model::{Net, Transition};

/// Debts count in parts of an edit, so that a join of up to four inputs shares its cost exactly.
pub(super) const PARTS_PER_EDIT: i64 = 12;
/// The debt of a place whose token keeps every run from ending.
pub(super) const HOPELESS: i64 = i64::MAX;
/// Debts can double from place to place. Any lower number is a bound as well.
pub(super) const MOST_DEBT: i64 = 1 << 16;

pub(super) struct TokenDebts<'a> {
    net: &'a Net,
    structure: &'a Structure,
    producers: Vec<Vec<u32>>,
    /// By place, after the last event.
    pub at_end: Vec<i64>,
    can_owe: Vec<bool>,
}

impl<'a> TokenDebts<'a> {
    pub fn new(net: &'a Net, structure: &'a Structure) -> Self {
        let firing = || structure.clusters.list.iter().flat_map(|cluster| &cluster.transitions);
        let places = 0..net.places().len();
        let mut can_owe: Vec<bool> =
            places.map(|place| !structure.machines.resting[place]).collect();
        let mut producers = vec![Vec::new(); can_owe.len()];
        for &index in firing() {
            let transition = &net.transitions[index as usize];
            transition.output_places().for_each(|place| producers[place].push(index));
            transition.resets.iter().for_each(|&place| can_owe[place] = false);
        }
        let mut at_end: Vec<i64> =
            can_owe.iter().map(|&owes| if owes { HOPELESS } else { 0 }).collect();
        let debts = Self { net, structure, producers, at_end: Vec::new(), can_owe };
        debts.lower_by_added_firings(&mut at_end, firing().copied().collect());
        Self { at_end, ..debts }
    }

    /// Turns the debts after an event into those before it, where its transitions may fire for free.
    pub fn lower_by_event(&self, debts: &mut [i64], activity: u32) {
        let showing = &self.structure.clusters.showing[activity as usize];
        let transitions = showing.iter().map(|&index| &self.net.transitions[index as usize]);
        let offers: Vec<_> = transitions.map(|own| (own, self.share(own, 0, debts))).collect();
        let mut pending = VecDeque::new();
        for (transition, share) in offers {
            self.lower_inputs(transition, share, debts, &mut pending);
        }
        self.lower_by_added_firings(debts, pending);
    }

    /// The most by which an event lowers the sum of the debts at the end. An event that can only raise it
    /// may be skipped for one edit.
    pub fn relief(&self, activity: u32) -> i64 {
        let of_transition = |&index: &u32| {
            let Transition { inputs, outputs, .. } = &self.net.transitions[index as usize];
            match [inputs, outputs].map(|arcs| total(arcs, &self.at_end)) {
                [_, HOPELESS] => -PARTS_PER_EDIT,
                [taken, put] => (taken - put).max(-PARTS_PER_EDIT),
            }
        };
        let showing = &self.structure.clusters.showing[activity as usize];
        showing.iter().map(of_transition).max().unwrap_or(-PARTS_PER_EDIT)
    }

    fn lower_by_added_firings(&self, debts: &mut [i64], mut pending: VecDeque<u32>) {
        while let Some(index) = pending.pop_front() {
            let transition = &self.net.transitions[index as usize];
            let cost = if transition.label.is_some() { PARTS_PER_EDIT } else { 0 };
            self.lower_inputs(transition, self.share(transition, cost, debts), debts, &mut pending);
        }
    }

    /// What each token that the transition takes would owe, if it went this way.
    fn share(&self, transition: &Transition, cost: i64, debts: &[i64]) -> i64 {
        let owing = transition.inputs.iter().filter(|&&(place, _)| self.can_owe[place]);
        let tokens = owing.fold(0, |sum: u64, &(_, tokens)| sum.saturating_add(tokens));
        match total(&transition.outputs, debts) {
            HOPELESS => HOPELESS,
            put => ((cost + put).min(MOST_DEBT) as u64 / tokens.max(1)) as i64,
        }
    }

    fn lower_inputs(
        &self,
        transition: &Transition,
        share: i64,
        debts: &mut [i64],
        pending: &mut VecDeque<u32>,
    ) {
        for place in transition.input_places() {
            if share < debts[place] {
                debts[place] = share;
                pending.extend(&self.producers[place]);
            }
        }
    }
}

/// At most [`MOST_DEBT`], unless it is [`HOPELESS`].
fn total(arcs: &[(usize, u64)], debts: &[i64]) -> i64 {
    if arcs.iter().any(|&(place, _)| debts[place] == HOPELESS) {
        return HOPELESS;
    }
    let owed =
        arcs.iter().map(|&(place, tokens)| debts[place] * tokens.min(MOST_DEBT as u64) as i64);
    owed.fold(0, |sum, own| (sum + own).min(MOST_DEBT))
}
