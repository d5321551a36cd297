//! Stubborn sets: in a search for a run, fires only the transitions that what is awaited depends on.
//!
//! Take a run on its way to an activity. Some transition of the set fires on the way, and the first that
//! does can be moved to the front: it is enabled already, and nothing before it shares its input places. So
//! every trace and final marking stays reachable, through far fewer interleavings.
//!
//! The probabilities of runs are not kept. The argument also fails with priorities, inhibitor arcs or reset arcs.

use fixedbitset::FixedBitSet;

use crate::model::{Net, SILENT, Semantics, Successors};
use crate::run::{Meter, Result, unless_limited};
use crate::solver::structure::{Clusters, Structure};

/// Stands for any number of tokens. No search takes away half of them.
pub(super) const PLENTY: u64 = 1 << 62;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Awaited {
    /// This activity, after silent moves.
    Show(u32),
    /// A final marking, after silent moves.
    EndSilently,
    /// A final marking, after any moves.
    End,
}

pub(crate) struct StubbornSets<'a> {
    pub(super) net: &'a Net,
    consumers: Vec<Vec<u32>>,
    producers: Vec<Vec<u32>>,
    showing: Vec<Vec<u32>>,
    /// By transition. On the way to the end the lowest goes first, which drains places before it fills them.
    ranks: Vec<u32>,
}

/// Buffers that are kept between markings.
#[derive(Default)]
pub(super) struct StubbornScratch {
    tokens: Vec<u64>,
    members: FixedBitSet,
    pending: Vec<u32>,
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
        Ok(Some(Self { net, consumers, producers, showing, ranks }))
    }

    /// Adds the moves of a stubborn set to `out`, and returns whether the marking may be final.
    pub(super) fn moves(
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
            may_be_final = first.is_none();
            let seeds = match goal {
                Awaited::Show(activity) => {
                    self.showing.get(activity as usize).map_or(&[][..], |own| own)
                }
                Awaited::EndSilently | Awaited::End => first.as_slice(),
            };
            work = self.close(seeds, goal, scratch);
            enabled.retain(|&index| scratch.members.contains(index as usize));
        };
        let fired = self.net.selected_moves(marking, out, select, &[]);
        Net::tokens_in(marking).for_each(|(place, _)| scratch.tokens[place] = 0);
        fired?;
        meter.spend(8 * work + 8 * marking.len())?;
        Ok(may_be_final)
    }

    /// Adds the rivals of each enabled member, and for each other what can enable it. Returns its work.
    fn close(&self, seeds: &[u32], goal: Awaited, scratch: &mut StubbornScratch) -> usize {
        let StubbornScratch { tokens, members, pending } = scratch;
        let activities = &self.net.labels().of_transition;
        members.clear();
        members.grow(activities.len());
        members.extend(seeds.iter().map(|&seed| seed as usize));
        pending.extend(seeds);
        let mut work = activities.len() / 256;
        let mut admit = |candidates: &[u32], pending: &mut Vec<u32>| {
            work += 1 + candidates.len();
            let may_fire =
                |&index: &u32| goal == Awaited::End || activities[index as usize] == SILENT;
            let usable = candidates.iter().copied().filter(may_fire);
            pending.extend(usable.filter(|&index| !members.put(index as usize)));
        };
        while let Some(index) = pending.pop() {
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

    /// A transition's weight, with those of the others that take from its first input place.
    pub(super) fn rivalry(&self, transition: u32) -> impl Iterator<Item = f64> + Clone {
        let first_input = self.net.transitions[transition as usize].inputs.first();
        let rivals = first_input.map_or(&[][..], |&(place, _)| &self.consumers[place]);
        let others = rivals.iter().copied().filter(move |&rival| rival != transition);
        others.chain([transition]).map(|index| self.net.transitions[index as usize].weight)
    }
}
