//! Several specifications read side by side, to tell which of them a trace satisfies.

use super::dfa::Specification;
use crate::model::{Automaton, Interner, Names};
use crate::run::{Meter, Result};

/// Accepts every trace. What matters is the [`Self::scenario`] of the state in which it ends.
pub(crate) struct Joint {
    activities: Names,
    /// For each state, the next state on each activity and then on any other.
    next: Vec<u32>,
    scenarios: Vec<u32>,
}

impl Joint {
    /// For at most 32 specifications.
    pub fn new(parts: &[&Specification], meter: &Meter<'_>) -> Result<Self> {
        let mut activities = Names::default();
        for name in parts.iter().flat_map(|part| part.activities()) {
            activities.intern(name);
        }
        let (mut states, mut next, mut scenarios) = (Interner::default(), Vec::new(), Vec::new());
        states.intern(&vec![0; parts.len()]);
        while scenarios.len() < states.len() {
            let current = states.get(scenarios.len() as u32).to_vec();
            let own = || parts.iter().zip(&current);
            scenarios.push(
                own().rev().fold(0, |bits, (part, &state)| {
                    bits << 1 | u32::from(part.is_accepting(state))
                }),
            );
            for activity in activities.all().iter().map(|name| Some(name.as_str())).chain([None]) {
                let target: Vec<u32> =
                    own().map(|(part, &state)| part.next(state, activity)).collect();
                next.push(states.intern(&target));
                meter.spend(64 + 16 * parts.len())?;
            }
            meter.check_automaton_states(states.len())?;
            meter.check_memory(states.bytes() + size_of_val(&next[..]))?;
        }
        Ok(Self { activities, next, scenarios })
    }

    /// Bit `i` says whether specification `i` accepts in this state.
    pub fn scenario(&self, state: u32) -> u32 {
        self.scenarios[state as usize]
    }

    /// The scenarios that some trace has, in ascending order.
    pub fn satisfiable(&self) -> Vec<u32> {
        let mut scenarios = self.scenarios.clone();
        scenarios.sort_unstable();
        scenarios.dedup();
        scenarios
    }
}

impl Automaton for Joint {
    fn initial(&self) -> Result<Option<u32>> {
        Ok(Some(0))
    }

    fn step(&self, state: u32, activity: &str) -> Result<Option<u32>> {
        let other = self.activities.len();
        let column = self.activities.find(activity).map_or(other, |id| id as usize);
        Ok(Some(self.next[state as usize * (other + 1) + column]))
    }

    fn accepts(&self, _: u32) -> Result<bool> {
        Ok(true)
    }

    fn activities(&self) -> &[String] {
        self.activities.all()
    }

    fn verdicts(&self) -> Option<Vec<u32>> {
        Some(self.scenarios.clone())
    }
}
