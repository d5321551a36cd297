//! The state machines in a net: sets of places that never hold two tokens between them.
//!
//! One branch of a parallel block, with all that comes before and after the block, is such a set. Its token
//! moves through a small automaton, with a state for each place and one for being **elsewhere**, on none of
//! them. A place invariant with one token is a machine that is never elsewhere.
//!
//! The look-ahead is right for any set of places that exclude each other. So a machine that is not found
//! costs speed, but never changes a result.

use fixedbitset::FixedBitSet;

use super::arcs::Arcs;
use super::concurrency::Concurrency;
use crate::model::{Net, Transition};
use crate::run::{Meter, Result, cost};

/// The machines may take a quarter of the memory, since the walks that use them need the rest.
const MEMORY_SHARE: usize = 4;

pub(super) struct StateMachine {
    /// In ascending order. State `i` is a token on `places[i]`, and the state after those is elsewhere.
    pub places: Vec<usize>,
    pub initial: usize,
    /// The states from which one silent transition leads to each state.
    pub silent_sources: Vec<Vec<usize>>,
    /// The transitions with an arc to or from one of its places.
    pub involved: Vec<u32>,
    /// The transitions that take the token away.
    pub exits: Vec<u32>,
    pub can_be_elsewhere: bool,
}

impl StateMachine {
    pub fn elsewhere(&self) -> usize {
        self.places.len()
    }

    /// The state before and after a transition, which are both elsewhere if it is not involved.
    pub fn passage(&self, transition: &Transition) -> (usize, usize) {
        (self.state_among(&transition.inputs), self.state_among(&transition.outputs))
    }

    fn state_among(&self, arcs: &[(usize, u64)]) -> usize {
        let own = |&(place, _): &(usize, u64)| self.places.binary_search(&place).ok();
        let has_arc = |place: &usize| arcs.binary_search_by_key(place, |&(own, _)| own).is_ok();
        // The shorter list is scanned, since a join of thousands of branches is part of as many machines.
        let found = match arcs.len() <= self.places.len() {
            true => arcs.iter().find_map(own),
            false => self.places.iter().position(has_arc),
        };
        found.unwrap_or(self.elsewhere())
    }

    fn new(mut places: Vec<usize>, net: &Net, arcs: &Arcs) -> Self {
        places.sort_unstable();
        let marked = places.iter().position(|&place| net.initial_tokens[place] > 0);
        let neighbours =
            |&place: &usize| arcs.consumers[place].iter().chain(&arcs.producers[place]);
        let mut involved: Vec<u32> = places.iter().flat_map(neighbours).copied().collect();
        involved.sort_unstable();
        involved.dedup();
        let mut machine = Self {
            initial: marked.unwrap_or(places.len()),
            silent_sources: vec![Vec::new(); places.len() + 1],
            involved: involved.clone(),
            exits: Vec::new(),
            can_be_elsewhere: marked.is_none(),
            places,
        };
        for index in involved {
            let transition = &net.transitions[index as usize];
            let (before, after) = machine.passage(transition);
            if after == machine.elsewhere() {
                machine.exits.push(index);
                machine.can_be_elsewhere = true;
            }
            if transition.label.is_none() {
                machine.silent_sources[after].push(before);
            }
        }
        machine
    }
}

/// A place that may hold several tokens, each of which has to show one activity before a run ends.
pub(super) struct DrainedPlace {
    pub place: usize,
    /// A transition with that activity.
    pub consumer: u32,
}

#[derive(Default)]
pub(super) struct StateMachines {
    pub list: Vec<StateMachine>,
    /// The places that a final marking may have a token on.
    pub resting: FixedBitSet,
    pub drained: Vec<DrainedPlace>,
}

impl StateMachines {
    pub fn new(
        net: &Net,
        arcs: &Arcs,
        concurrency: &Concurrency,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let places = net.places().len();
        let safe = concurrency.safe_places();
        let mut eligible = FixedBitSet::with_capacity(places);
        eligible.extend(safe.difference(&arcs.emptied).filter(|&p| concurrency.is_markable(p)));
        let mut machines = Self { resting: FixedBitSet::with_capacity(places), ..Self::default() };
        let mut covered = FixedBitSet::with_capacity(places);
        let mut bytes = 0;
        for seed in eligible.ones() {
            if !covered.contains(seed) {
                let members =
                    grow(seed, eligible.clone(), &covered, net, arcs, concurrency, meter)?;
                covered.extend(members.iter().copied());
                bytes += BYTES_PER_STATE * members.len();
                meter.check_memory(MEMORY_SHARE * bytes)?;
                machines.list.push(StateMachine::new(members, net, arcs));
            }
        }
        for place in 0..places {
            let consumers = || arcs.consumers[place].iter().map(|&t| &net.transitions[t as usize]);
            let takes_alone = |t: &Transition| t.inputs == [(place, 1)] && t.inhibitors.is_empty();
            machines.resting.set(place, !consumers().any(takes_alone));
            if let Some(first) = consumers().next().filter(|first| first.label.is_some())
                && consumers().all(|other| takes_alone(other) && other.label == first.label)
                && !safe.contains(place)
                && !arcs.emptied.contains(place)
            {
                machines.drained.push(DrainedPlace { place, consumer: arcs.consumers[place][0] });
            }
        }
        machines.rule_out_waiting_for_ever(net, arcs, concurrency, meter)?;
        Ok(machines)
    }

    pub fn bytes(&self) -> usize {
        self.list.iter().map(|machine| BYTES_PER_STATE * machine.places.len()).sum()
    }

    /// So far a token before a join counts as able to rest there, since in an unsound net the other
    /// inputs may never come. But they must come if their own tokens can rest nowhere else while it
    /// waits. Ruling that out for an inner join may rule it out for an outer one, so this repeats.
    fn rule_out_waiting_for_ever(
        &mut self,
        net: &Net,
        arcs: &Arcs,
        concurrency: &Concurrency,
        meter: &Meter<'_>,
    ) -> Result<()> {
        let mut invariant_of = vec![None; net.places().len()];
        for machine in self.list.iter().filter(|machine| !machine.can_be_elsewhere) {
            machine.places.iter().for_each(|&place| invariant_of[place] = Some(machine));
        }
        let is_plain_join = |transition: &&Transition| {
            let is_tracked =
                |&(place, tokens): &(usize, u64)| tokens == 1 && invariant_of[place].is_some();
            transition.inhibitors.is_empty() && transition.inputs.iter().all(is_tracked)
        };
        let transitions = arcs.transitions.iter().map(|&index| &net.transitions[index as usize]);
        let joins: Vec<&Transition> = transitions.filter(is_plain_join).collect();
        let mut has_shrunk = true;
        while std::mem::take(&mut has_shrunk) {
            for join in &joins {
                if !join.input_places().any(|input| self.resting.contains(input)) {
                    continue;
                }
                let mut may_wait = FixedBitSet::with_capacity(net.places().len());
                for input in join.input_places() {
                    let machine = invariant_of[input].map_or(&[][..], |machine| &machine.places);
                    meter.spend(machine.len() * (1 + may_wait.len() / cost::BITS_PER_SCAN))?;
                    for &other in machine.iter().filter(|&&p| p != input && self.resting[p]) {
                        may_wait.union_with(concurrency.with(other));
                    }
                }
                for input in join.input_places().filter(|&input| !may_wait.contains(input)) {
                    has_shrunk |= self.resting.contains(input);
                    self.resting.remove(input);
                }
            }
        }
        Ok(())
    }
}

/// A place's entries in a machine's tables.
const BYTES_PER_STATE: usize = 96;

/// Follows a token forwards and backwards from `seed`, through `allowed` places that exclude each
/// other. At a split or a join it prefers a branch that is not `covered` yet.
fn grow(
    seed: usize,
    mut allowed: FixedBitSet,
    covered: &FixedBitSet,
    net: &Net,
    arcs: &Arcs,
    concurrency: &Concurrency,
    meter: &Meter<'_>,
) -> Result<Vec<usize>> {
    let mut members = Vec::new();
    let admit = |place: usize, members: &mut Vec<usize>, allowed: &mut FixedBitSet| {
        members.push(place);
        allowed.remove(place);
        allowed.difference_with(concurrency.with(place));
    };
    admit(seed, &mut members, &mut allowed);
    let mut done = 0;
    while let Some(&place) = members.get(done) {
        done += 1;
        let origins = arcs.producers[place].iter().map(|&t| &net.transitions[t as usize].inputs);
        let sequels = arcs.consumers[place].iter().map(|&t| &net.transitions[t as usize].outputs);
        for side in origins.chain(sequels) {
            meter.spend(cost::LOOKUP + side.len() + allowed.len() / cost::BITS_PER_SCAN)?;
            // The places on one side of a transition are marked together, so one rules out the rest.
            let candidates = side.iter().map(|&(next, _)| next).filter(|&next| allowed[next]);
            if let Some(next) = candidates.min_by_key(|&next| covered.contains(next)) {
                admit(next, &mut members, &mut allowed);
            }
        }
    }
    Ok(members)
}
