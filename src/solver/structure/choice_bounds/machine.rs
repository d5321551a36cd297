//! One machine's factor of the bound, by the state of its token, from the end of a trace to its start.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::super::Structure;
use super::super::state_machines::StateMachine;
use crate::model::{Net, SILENT, Semantics};
use crate::run::{Meter, Result};
use crate::solver::scalar::{Rounded, Scalar, Wide};

/// An iteration that has not settled by then gets a coarser bound.
const MOST_ROUNDS: usize = 200;
/// What a branch costs in one round, in the meter's operations.
pub(super) const BRANCH_COST: usize = 8;

struct ChoiceBranch {
    activity: u32,
    to: usize,
    /// Rounded up by more than using it can round down.
    share: Wide,
}

/// What the opponent can make a token do.
struct TokenChoice {
    from: usize,
    branches: Vec<ChoiceBranch>,
}

/// An event, as far as one machine can tell.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct MachineEvent {
    /// `None` if the machine takes no part in it.
    pub activity: Option<u32>,
    /// The states in which the token can stay while the event happens without it.
    pub waiting: FixedBitSet,
}

pub(super) struct MachineChoices {
    /// From the end of the net to its start, so that an iteration settles soon.
    choices: Vec<TokenChoice>,
    pub initial: usize,
    pub events: IndexSet<MachineEvent, FxBuildHasher>,
    /// By activity.
    pub event_of: Vec<u32>,
    /// By state, 1 if a run may end with the token there.
    at_the_end: Vec<Wide>,
}

impl MachineChoices {
    pub fn new(
        machine: &StateMachine,
        is_given: &mut FixedBitSet,
        net: &Net,
        structure: &Structure,
    ) -> Self {
        let (clusters, activity_of) = (&structure.clusters, &net.labels().of_transition);
        let cluster_of = |&transition: &u32| clusters.of_transition[transition as usize] as usize;
        let mut involved = machine.involved.clone();
        involved.sort_by_key(cluster_of);
        let mut choices = Vec::new();
        for members in involved.chunk_by(|one, other| cluster_of(one) == cluster_of(other)) {
            let arcs = |transition: u32| &net.transitions[transition as usize];
            let (from, _) = machine.passage(arcs(members[0]));
            let branch = |transition: u32, share: Wide| {
                let (_, to) = machine.passage(arcs(transition));
                ChoiceBranch { activity: activity_of[transition as usize], to, share }
            };
            if members.len() == 1
                || from == machine.elsewhere()
                || is_given.put(cluster_of(&members[0]))
            {
                choices.extend(
                    members
                        .iter()
                        .map(|&own| TokenChoice { from, branches: vec![branch(own, Wide::ONE)] }),
                );
                continue;
            }
            let total =
                members.iter().fold(Wide::ZERO, |sum, &own| sum + Wide::new(arcs(own).weight));
            let roundings = 2 * members.len() as u64 + 2;
            let share = |own: u32| {
                Rounded { value: Wide::new(arcs(own).weight) / total, roundings }.upper()
            };
            choices.push(TokenChoice {
                from,
                branches: members.iter().map(|&own| branch(own, share(own))).collect(),
            });
        }
        let event = |(activity, showing): (u32, &Vec<u32>)| {
            let mut waiting = FixedBitSet::with_capacity(machine.elsewhere() + 1);
            let (own, others): (Vec<u32>, Vec<u32>) =
                showing.iter().partition(|own| machine.involved.binary_search(own).is_ok());
            for other in others {
                let is_beside = |&state: &usize| {
                    machine
                        .places
                        .get(state)
                        .is_none_or(|&place| clusters.of(other).compatible.contains(place))
                };
                waiting.extend((0..=machine.elsewhere()).filter(is_beside));
            }
            MachineEvent { activity: (!own.is_empty()).then_some(activity), waiting }
        };
        let mut events = IndexSet::default();
        let event_of = (0..)
            .zip(&clusters.showing)
            .map(|own| events.insert_full(event(own)).0 as u32)
            .collect();
        let can_rest = machine
            .places
            .iter()
            .map(|&place| structure.machines.resting.contains(place))
            .chain([true]);
        Self {
            choices,
            initial: machine.initial,
            events,
            event_of,
            at_the_end: can_rest.map(|own| Wide::new(f64::from(own))).collect(),
        }
    }

    pub fn event(&self, activity: u32) -> &MachineEvent {
        &self.events[self.event_of[activity as usize] as usize]
    }

    pub fn before_the_end(&self, meter: &Meter<'_>) -> Result<Vec<Wide>> {
        self.least_solution(self.at_the_end.clone(), |_| Wide::ZERO, Wide::ONE, meter)
    }

    /// By state, the bounds before an event from those `after` it.
    pub fn before(
        &self,
        event: &MachineEvent,
        after: &[Wide],
        meter: &Meter<'_>,
    ) -> Result<Vec<Wide>> {
        let mut least = vec![Wide::ZERO; after.len()];
        event.waiting.ones().for_each(|state| least[state] = after[state]);
        let of_visible = |branch: &ChoiceBranch| {
            if Some(branch.activity) == event.activity { after[branch.to] } else { Wide::ZERO }
        };
        let most = after.iter().copied().fold(Wide::ZERO, Wide::max);
        let mut bounds = self.least_solution(least, of_visible, most, meter)?;
        if event.activity.is_none() {
            // Having to wait cannot help. Without this, each branch of a choice could go on with another trace.
            bounds.iter_mut().zip(after).for_each(|(own, &later)| *own = own.min(later));
        }
        Ok(bounds)
    }

    /// By state, the highest bound of any trace. It allows one more event in each round, until that changes nothing.
    pub fn before_anything(&self, meter: &Meter<'_>) -> Result<Vec<Wide>> {
        let mut values = self.before_the_end(meter)?;
        for _ in 0..MOST_ROUNDS {
            let known = values.clone();
            // An event that the machine takes no part in can only lower a bound.
            for event in self.events.iter().rev().filter(|event| event.activity.is_some()) {
                let longer = self.before(event, &values, meter)?;
                values.iter_mut().zip(longer).for_each(|(value, other)| *value = value.max(other));
            }
            if values == known {
                return Ok(values);
            }
        }
        Ok(vec![Wide::ONE; values.len()])
    }

    /// Raises the values until no choice is worth more than its state. They are then upper bounds, since the
    /// true ones are the lowest with that property. None of those is above `most`.
    fn least_solution(
        &self,
        mut values: Vec<Wide>,
        of_visible: impl Fn(&ChoiceBranch) -> Wide,
        most: Wide,
        meter: &Meter<'_>,
    ) -> Result<Vec<Wide>> {
        for _ in 0..MOST_ROUNDS {
            let (mut has_risen, mut branches) = (false, 0);
            for choice in &self.choices {
                let later = |branch: &ChoiceBranch| {
                    if branch.activity == SILENT { values[branch.to] } else { of_visible(branch) }
                };
                let worth = choice
                    .branches
                    .iter()
                    .fold(Wide::ZERO, |sum, branch| sum + branch.share * later(branch))
                    .min(most);
                has_risen |= worth > values[choice.from];
                values[choice.from] = values[choice.from].max(worth);
                branches += choice.branches.len();
            }
            meter.spend(BRANCH_COST * branches)?;
            if !has_risen {
                return Ok(values);
            }
        }
        Ok(vec![most; values.len()])
    }
}
