//! Which places can be marked together, by Kovalyov's fixpoint on the structure.
//!
//! A place is together with itself if it can hold two tokens. The relation may have too many
//! pairs and never too few: priorities, inhibitors and resets are ignored, and they only take
//! behaviour away.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;

use super::arcs::Arcs;
use crate::model::{Net, Transition};
use crate::run::{Meter, Result, cost};

/// A row has a bit for each place. The analyses that follow need room for a few more such tables.
const COPIES_OF_A_ROW: usize = 4;

pub(super) struct Concurrency {
    together: Vec<FixedBitSet>,
    markable: FixedBitSet,
}

impl Concurrency {
    /// Also returns the transitions that can fire as far as this can tell, in order.
    pub fn new(net: &Net, arcs: &Arcs, meter: &Meter<'_>) -> Result<(Self, Vec<u32>)> {
        let places = net.places().len();
        // The clusters keep a row each as well.
        meter.check_memory(
            (places + arcs.transitions.len()).saturating_mul(places / 8) * COPIES_OF_A_ROW,
        )?;
        let mut fixpoint = Fixpoint::new(net, arcs);
        let mut can_fire = FixedBitSet::with_capacity(net.transitions.len());
        while let Some(index) = fixpoint.queue.pop_front() {
            fixpoint.queued.remove(index as usize);
            let transition = &net.transitions[index as usize];
            let arc_count = 1 + transition.inputs.len() + transition.outputs.len();
            meter.spend(arc_count * (cost::LOOKUP + places / cost::BITS_PER_OPERATION))?;
            if fixpoint.found.may_enable(transition) {
                can_fire.insert(index as usize);
                let new_pairs = fixpoint.fire(transition);
                meter.spend(cost::READ * new_pairs)?;
            }
        }
        Ok((fixpoint.found, can_fire.ones().map(|index| index as u32).collect()))
    }

    pub fn with(&self, place: usize) -> &FixedBitSet {
        &self.together[place]
    }

    /// The places that can be marked while a transition has its tokens, its inputs among them.
    pub fn compatible(&self, transition: &Transition) -> FixedBitSet {
        let mut places = self.markable.clone();
        for input in transition.input_places() {
            let has_input = places.contains(input);
            places.intersect_with(&self.together[input]);
            places.set(input, has_input);
        }
        places
    }

    pub fn is_markable(&self, place: usize) -> bool {
        self.markable.contains(place)
    }

    pub fn safe_places(&self) -> FixedBitSet {
        let places = self.together.len();
        let mut safe = FixedBitSet::with_capacity(places);
        safe.extend((0..places).filter(|&place| !self.together[place].contains(place)));
        safe
    }

    fn may_enable(&self, transition: &Transition) -> bool {
        let compatible = self.compatible(transition);
        transition.inputs.iter().all(|&(place, tokens)| {
            compatible.contains(place) && (tokens == 1 || self.together[place].contains(place))
        })
    }
}

struct Fixpoint<'a> {
    arcs: &'a Arcs,
    found: Concurrency,
    /// The transitions with an input whose row has grown since they were last looked at.
    queue: VecDeque<u32>,
    queued: FixedBitSet,
}

impl<'a> Fixpoint<'a> {
    fn new(net: &Net, arcs: &'a Arcs) -> Self {
        let none = FixedBitSet::with_capacity(net.places().len());
        let mut queued = FixedBitSet::with_capacity(net.transitions.len());
        queued.extend(arcs.transitions.iter().map(|&index| index as usize));
        let found =
            Concurrency { together: vec![none.clone(); none.len()], markable: none.clone() };
        let mut fixpoint = Self { arcs, found, queue: arcs.transitions.clone().into(), queued };
        let initial = net.initial_tokens.iter().copied().enumerate();
        fixpoint.put(&initial.filter(|&(_, tokens)| tokens > 0).collect::<Vec<_>>(), none);
        fixpoint
    }

    /// Returns the number of new pairs.
    fn fire(&mut self, transition: &Transition) -> usize {
        let mut untouched = FixedBitSet::with_capacity(self.found.together.len());
        untouched.insert_range(..);
        for input in transition.input_places() {
            untouched.intersect_with(&self.found.together[input]);
        }
        self.put(&transition.outputs, untouched)
    }

    /// Notes that these tokens can arrive at once, while any of the `others` is marked.
    fn put(&mut self, tokens: &[(usize, u64)], mut others: FixedBitSet) -> usize {
        let was_marked: Vec<bool> = tokens.iter().map(|&(place, _)| others.put(place)).collect();
        let mut new_pairs = 0;
        for (&(place, count), was_marked) in tokens.iter().zip(was_marked) {
            let partners = others.difference(&self.found.together[place]);
            let is_doubled = was_marked || count > 1;
            let partners: Vec<usize> =
                partners.filter(|&other| other != place || is_doubled).collect();
            if !self.found.markable.put(place) || !partners.is_empty() {
                self.wake(place);
            }
            new_pairs += partners.len();
            for other in partners {
                self.found.together[place].insert(other);
                self.found.together[other].insert(place);
                self.wake(other);
            }
        }
        new_pairs
    }

    fn wake(&mut self, place: usize) {
        for &consumer in &self.arcs.consumers[place] {
            if !self.queued.put(consumer as usize) {
                self.queue.push_back(consumer);
            }
        }
    }
}
