//! Stubborn sets: in a search for a run, fires only the transitions that what is awaited depends on.
//!
//! Take a run on its way to an activity. Some transition of the set fires on the way, and the first that
//! does can be moved to the front: it is enabled already, and nothing before it shares its input places. So
//! every trace and final marking stays reachable, through far fewer interleavings.
//!
//! The probabilities of runs are not kept. The argument also fails with priorities, inhibitor arcs or reset arcs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cheapest::Firing;
use crate::model::{Net, SILENT, Semantics, Successors, Transition};
use crate::run::{Meter, Result, cost, unless_limited};
use crate::solver::structure::{Clusters, Structure};

/// Stands for any number of tokens. No search takes away half of them.
pub(super) const PLENTY: u64 = 1 << 62;
/// Clearing so many flags takes as long as following one arc.
const FLAGS_PER_STEP: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Awaited {
    /// This activity, after silent moves.
    Show(u32),
    /// This activity, after any moves.
    ShowAfterAny(u32),
    /// A final marking, after silent moves.
    EndSilently,
    /// A final marking, after any moves.
    End,
}

pub(crate) struct StubbornSets<'a> {
    pub net: &'a Net,
    consumers: Vec<Vec<u32>>,
    producers: Vec<Vec<u32>>,
    showing: Vec<Vec<u32>>,
    /// By transition, the place of its only input arc if that takes one token. Most have one, and are
    /// then checked without a look at their arcs.
    only_inputs: Vec<Option<u32>>,
    /// By transition. On the way to the end the lowest goes first, which drains places before it fills them.
    ranks: Vec<u32>,
    /// By transition, the natural logarithm of its share among those that take from its first input place.
    shares: Vec<f64>,
}

/// Buffers that are kept between markings.
#[derive(Default)]
pub(crate) struct StubbornScratch {
    tokens: Vec<u64>,
    members: Vec<bool>,
    /// By place, whether it was followed as some member's only input.
    is_done: Vec<bool>,
    pending: Vec<u32>,
    /// The operations that the last set took.
    pub work: usize,
}

impl<'a> StubbornSets<'a> {
    /// `None` unless this is a net with one priority, plain arcs and counts far from [`PLENTY`].
    pub fn new(semantics: &'a dyn Semantics, meter: &Meter<'_>) -> Result<Option<Self>> {
        let Some(net) = semantics.net().filter(|net| net.is_ordinary()) else { return Ok(None) };
        let outputs = net.transitions.iter().flat_map(|transition| &transition.outputs);
        let mut counts = outputs.map(|(_, tokens)| tokens).chain(&net.initial_tokens);
        if counts.any(|&tokens| tokens > PLENTY.isqrt()) {
            return Ok(None);
        }
        let structure = unless_limited(Structure::new(net, &meter.fresh()))?;
        let ranks = structure.map_or_else(
            |_| (0..net.transitions.len() as u32).collect(),
            |structure| structure.clusters.of_transition,
        );
        let by_place = vec![Vec::new(); net.places().len()];
        let (mut consumers, mut producers) = (by_place.clone(), by_place);
        let mut showing = vec![Vec::new(); net.labels().activities.len()];
        for (index, transition) in (0..).zip(&net.transitions) {
            if transition.weight == 0.0 || ranks[index as usize] == Clusters::NEVER {
                continue;
            }
            transition.input_places().for_each(|place| consumers[place].push(index));
            transition.output_places().for_each(|place| producers[place].push(index));
            let activity = net.labels().of_transition[index as usize];
            showing.get_mut(activity as usize).into_iter().for_each(|list| list.push(index));
        }
        let weight_of = |&index: &u32| net.transitions[index as usize].weight;
        let mut shares = vec![0.0; net.transitions.len()];
        for (place, rivals) in consumers.iter().enumerate() {
            let among_rivals = Firing::among_all(rivals.iter().map(weight_of));
            for index in rivals {
                if net.transitions[*index as usize].input_places().next() == Some(place) {
                    shares[*index as usize] = among_rivals(*index, weight_of(index)).logarithm;
                }
            }
        }
        let only_input = |transition: &Transition| match transition.inputs[..] {
            [(place, 1)] => Some(place as u32),
            _ => None,
        };
        let only_inputs = net.transitions.iter().map(only_input).collect();
        Ok(Some(Self { net, consumers, producers, showing, only_inputs, ranks, shares }))
    }

    /// Adds the moves of a stubborn set to `out`, and returns whether the marking may be final.
    pub fn moves(
        &self,
        marking: &[u8],
        goal: Awaited,
        scratch: &mut StubbornScratch,
        out: &mut Successors,
        meter: &Meter<'_>,
    ) -> Result<bool> {
        scratch.tokens.resize(self.consumers.len(), 0);
        Net::tokens_in(marking).for_each(|(place, tokens)| scratch.tokens[place] = tokens);
        let (mut may_be_final, mut work) = (false, 0);
        let select = |enabled: &mut Vec<u32>| {
            let is_surely_enabled = |&index: &u32| {
                let mut inputs = self.net.transitions[index as usize].input_places();
                inputs.all(|place| scratch.tokens[place] < PLENTY)
            };
            let sure = enabled.iter().copied().filter(is_surely_enabled);
            let first = sure.min_by_key(|&index| self.ranks[index as usize]);
            let has_plenty = || Net::tokens_in(marking).any(|(_, tokens)| tokens >= PLENTY);
            may_be_final = first.is_none() && (self.net.ends_in(marking) || has_plenty());
            let seeds = match goal {
                Awaited::Show(activity) | Awaited::ShowAfterAny(activity) => {
                    self.showing.get(activity as usize).map_or(&[][..], |own| own)
                }
                Awaited::EndSilently | Awaited::End => first.as_slice(),
            };
            // All enabled transitions are always a stubborn set. If they are one choice, the only smaller
            // one is empty, and a search that may add activities seldom gets that.
            let is_one_choice = || {
                enabled
                    .iter()
                    .all(|&index| self.ranks[index as usize] == self.ranks[enabled[0] as usize])
            };
            if matches!(goal, Awaited::ShowAfterAny(_)) && is_one_choice() {
                return;
            }
            work = self.close(seeds, goal, scratch);
            enabled.retain(|&index| scratch.members[index as usize]);
        };
        let fired = self.net.selected_moves(marking, out, select, &[]);
        Net::tokens_in(marking).for_each(|(place, _)| scratch.tokens[place] = 0);
        fired?;
        scratch.work = cost::FOLLOW * (work + marking.len());
        meter.spend(scratch.work)?;
        Ok(may_be_final)
    }

    /// Adds the rivals of each enabled member, and for each other what can enable it. Returns its work.
    fn close(&self, seeds: &[u32], goal: Awaited, scratch: &mut StubbornScratch) -> usize {
        let StubbornScratch { tokens, members, is_done, pending, .. } = scratch;
        let activities = &self.net.labels().of_transition;
        members.clear();
        members.resize(activities.len(), false);
        seeds.iter().for_each(|&seed| members[seed as usize] = true);
        is_done.clear();
        is_done.resize(tokens.len(), false);
        pending.extend(seeds);
        let mut work = activities.len() / FLAGS_PER_STEP;
        let may_be_visible = matches!(goal, Awaited::End | Awaited::ShowAfterAny(_));
        let mut admit = |candidates: &[u32], pending: &mut Vec<u32>| {
            work += 1 + candidates.len();
            for &index in candidates {
                let may_fire = may_be_visible || activities[index as usize] == SILENT;
                if may_fire && !std::mem::replace(&mut members[index as usize], true) {
                    pending.push(index);
                }
            }
        };
        while let Some(index) = pending.pop() {
            if let Some(place) = self.only_inputs[index as usize].map(|place| place as usize) {
                let needed = if tokens[place] == 0 { &self.producers } else { &self.consumers };
                if !std::mem::replace(&mut is_done[place], true) {
                    admit(&needed[place], pending);
                }
                continue;
            }
            let inputs = &self.net.transitions[index as usize].inputs;
            match inputs.iter().find(|&&(place, needed)| tokens[place] < needed) {
                Some(&(lacking, _)) => admit(&self.producers[lacking], pending),
                None => {
                    inputs.iter().for_each(|&(place, _)| admit(&self.consumers[place], pending))
                }
            }
        }
        work
    }

    /// By place, how unlikely the likeliest path along the arcs is that ends by showing an activity, as
    /// minus a natural logarithm. Each other activity on the way adds `penalty`.
    pub fn distances_to(&self, activity: u32, penalty: f32) -> Vec<f32> {
        let mut distances = vec![f32::INFINITY; self.producers.len()];
        let surprise = |index: u32| (0.0 - self.shares[index as usize]) as f32;
        let showing = self.showing.get(activity as usize).into_iter().flatten();
        // Numbers that are not negative have the order of their bits.
        let mut pending: BinaryHeap<_> =
            showing.map(|&index| Reverse((surprise(index).to_bits(), index))).collect();
        while let Some(Reverse((bits, index))) = pending.pop() {
            for place in self.net.transitions[index as usize].input_places() {
                if distances[place].is_finite() {
                    continue;
                }
                distances[place] = f32::from_bits(bits);
                for &producer in &self.producers[place] {
                    let is_visible = self.net.transitions[producer as usize].label.is_some();
                    let farther = distances[place]
                        + surprise(producer)
                        + if is_visible { penalty } else { 0.0 };
                    pending.push(Reverse((farther.to_bits(), producer)));
                }
            }
        }
        distances
    }

    /// A firing as likely as it would be if nothing but its rivals were enabled.
    pub fn among_rivals(&self, transition: u32) -> Firing {
        Firing {
            transition,
            logarithm: self.shares.get(transition as usize).copied().unwrap_or(0.0),
        }
    }
}
