//! Removes silent transitions by fusing them with their neighbours.
//!
//! - One that is the only way out of a place has to fire, so it may as well fire with whatever marks that place.
//! - One that is the only way into a place may wait, and fire with whatever takes the token from there.
//!
//! Neither changes the language, nor the probability of a choice. No activity gets a second transition, and a free
//! choice stays free, which keeps the engine's reductions at work.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::{RoutedNet, RoutedTransition};
use crate::run::Result;

#[derive(Clone, Default)]
struct Neighbours {
    producers: BTreeSet<usize>,
    consumers: BTreeSet<usize>,
    /// The transitions with an inhibitor arc from it, and those with a reset arc.
    watchers: [Vec<usize>; 2],
}

struct Fusion<'a> {
    transitions: &'a mut [RoutedTransition],
    is_removed: Vec<bool>,
    places: Vec<Neighbours>,
    /// The place with the initial token.
    source: usize,
}

impl RoutedNet<'_> {
    pub fn fuse(&mut self) -> Result<()> {
        let mut fusion = Fusion::new(&mut self.transitions, self.places.len());
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for index in 0..fusion.transitions.len() {
                self.meter.spend(fusion.cost(index))?;
                if fusion.is_plain_routing(index) {
                    has_changed |= fusion.fire_early(index) || fusion.fire_late(index);
                }
            }
            has_changed |= fusion.drop_redundant();
        }
        let Fusion { is_removed, source, .. } = fusion;
        let mut is_removed = is_removed.into_iter();
        self.transitions.retain(|_| is_removed.next() == Some(false));
        self.keep_used_places(source);
        Ok(())
    }
}

impl<'a> Fusion<'a> {
    fn new(transitions: &'a mut [RoutedTransition], place_count: usize) -> Self {
        let mut places = vec![Neighbours::default(); place_count];
        for (index, own) in transitions.iter().enumerate() {
            own.inputs.iter().for_each(|&place| _ = places[place].consumers.insert(index));
            own.outputs.iter().for_each(|&place| _ = places[place].producers.insert(index));
            for (kind, watched) in [&own.inhibitors, &own.resets].into_iter().enumerate() {
                watched.iter().for_each(|&place| places[place].watchers[kind].push(index));
            }
        }
        Self {
            is_removed: vec![false; transitions.len()],
            transitions,
            places,
            source: RoutedNet::SOURCE,
        }
    }

    /// At most, in the meter's operations.
    fn cost(&self, index: usize) -> usize {
        let RoutedTransition { inputs, outputs, .. } = &self.transitions[index];
        let before =
            inputs.first().map(|&place| &self.places[place]).filter(|own| own.consumers.len() == 1);
        let after = outputs
            .first()
            .map(|&place| &self.places[place])
            .filter(|own| own.producers.len() == 1);
        let neighbours = before.map_or(0, |own| own.producers.len())
            + after.map_or(0, |own| own.consumers.len());
        32 * (1 + neighbours) * (1 + inputs.len() + outputs.len())
    }

    /// Whether it is silent, and no inhibitor or reset arc could tell when it fires.
    fn is_plain_routing(&self, index: usize) -> bool {
        let own = &self.transitions[index];
        let mut watchers =
            own.inputs.iter().chain(&own.outputs).map(|&place| &self.places[place].watchers);
        let first = watchers.next();
        !self.is_removed[index]
            && own.label.is_none()
            && own.event.is_none()
            && own.inhibitors.is_empty()
            && own.resets.is_empty()
            && watchers.all(|others| Some(others) == first)
    }

    fn remove(&mut self, index: usize) -> RoutedTransition {
        let own = std::mem::take(&mut self.transitions[index]);
        own.inputs.iter().for_each(|&place| _ = self.places[place].consumers.remove(&index));
        own.outputs.iter().for_each(|&place| _ = self.places[place].producers.remove(&index));
        self.is_removed[index] = true;
        own
    }

    fn fire_early(&mut self, index: usize) -> bool {
        let own = &self.transitions[index];
        let [place] = own.inputs[..] else { return false };
        let puts_one_token = |&producer: &usize| {
            self.transitions[producer].outputs.iter().filter(|&&output| output == place).count()
                == 1
        };
        // A net keeps one initial token, as other tools expect of a workflow.
        let is_source = place == self.source;
        if self.places[place].consumers.len() > 1
            || own.outputs.contains(&place)
            || (is_source && (own.outputs.len() != 1 || !own.passes.is_empty()))
            || !self.places[place].producers.iter().all(puts_one_token)
        {
            return false;
        }
        let RoutedTransition { outputs, passes, .. } = self.remove(index);
        if is_source {
            self.source = outputs[0];
        }
        for producer in std::mem::take(&mut self.places[place].producers) {
            let earlier = &mut self.transitions[producer];
            earlier.outputs.retain(|&output| output != place);
            earlier.outputs.extend(&outputs);
            earlier.passes.extend(&passes);
            outputs.iter().for_each(|&output| _ = self.places[output].producers.insert(producer));
        }
        true
    }

    fn fire_late(&mut self, index: usize) -> bool {
        let own = &self.transitions[index];
        let [place] = own.outputs[..] else { return false };
        let Neighbours { producers, consumers, .. } = &self.places[place];
        if producers.len() > 1
            || consumers.is_empty()
            || place == self.source
            || own.inputs.contains(&place)
        {
            return false;
        }
        let later = || consumers.iter().map(|&consumer| &self.transitions[consumer]);
        let has_rival = own.inputs.iter().any(|&input| self.places[input].consumers.len() > 1);
        // A choice must not wait for a join, since its other branches would win meanwhile.
        if has_rival && !later().all(|next| next.inputs == [place] && next.inhibitors.is_empty()) {
            return false;
        }
        let total: f64 = later().map(|next| next.weight).sum();
        let removed = self.remove(index);
        for consumer in std::mem::take(&mut self.places[place].consumers) {
            let next = &mut self.transitions[consumer];
            next.inputs.retain(|&input| input != place);
            next.inputs.extend(&removed.inputs);
            next.passes.extend(&removed.passes);
            if has_rival && total > 0.0 {
                next.weight *= removed.weight / total;
            }
            removed
                .inputs
                .iter()
                .for_each(|&input| _ = self.places[input].consumers.insert(consumer));
        }
        true
    }

    /// Drops a silent transition that does what another does, or nothing at all, unless its weight stands for
    /// something.
    fn drop_redundant(&mut self) -> bool {
        let mut seen = FxHashSet::default();
        let has_weights = self.transitions.iter().any(|own| !own.passes.is_empty());
        let mut has_changed = false;
        for index in (0..self.transitions.len()).filter(|_| !has_weights) {
            if !self.is_plain_routing(index) {
                continue;
            }
            let RoutedTransition { inputs, outputs, .. } = &self.transitions[index];
            let is_idle =
                inputs == outputs && inputs.len() == 1 && self.can_leave(inputs[0], index);
            if is_idle || !seen.insert((inputs.clone(), outputs.clone())) {
                has_changed = true;
                self.remove(index);
            }
        }
        has_changed
    }

    /// Otherwise a silent loop is all that keeps the place from being final.
    fn can_leave(&self, place: usize, but_by: usize) -> bool {
        let mut others = self.places[place].consumers.iter().filter(|&&other| other != but_by);
        others.any(|&other| self.transitions[other].inputs == [place])
    }
}
