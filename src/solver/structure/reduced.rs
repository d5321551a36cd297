//! A net as an ordinary semantics, reduced by whichever reduction its state names.
//!
//! This is how products and bounds use the structure. A state is a marking with the index of its
//! reduction after it. Moves keep the reduction, and the caller switches it after a visible one.

use super::{Reduction, Structure};
use crate::model::{Labels, Marking, Net, STUCK, Semantics, Successors};
use crate::run::{Result, Warnings};
use crate::solver::chain::Chain;

pub(crate) struct Reduced<'a> {
    net: &'a Net,
    structure: &'a Structure,
    reductions: Vec<Reduction>,
    /// The net's, and then each transition again as a dead one, with an activity that the net lacks.
    labels: Labels,
    initial: Vec<u8>,
}

impl<'a> Reduced<'a> {
    /// The initial state has the first reduction.
    pub fn new(net: &'a Net, structure: &'a Structure, reductions: Vec<Reduction>) -> Self {
        let mut labels = net.labels().clone();
        let lacking = labels.activities.len() as u32;
        labels.of_transition.resize(2 * net.transitions().len(), lacking);
        let initial = [net.initial_marking(), &0_u32.to_le_bytes()].concat();
        Self { net, structure, reductions, labels, initial }
    }

    /// The state of a chain of this semantics with another reduction, unless its marking is dead there.
    pub fn switch(&self, chain: &mut Chain, state: u32, reduction: u32) -> Option<u32> {
        let (marking, own) = split(chain.marking(state));
        let next = &self.reductions[reduction as usize];
        let is_dead = |(place, _): (usize, u64)| next.dead_places.contains(place);
        if Net::tokens_in(marking).any(is_dead) || exceeds_a_cap(marking, next) {
            return None;
        }
        if own == reduction {
            return Some(state);
        }
        let switched = [marking, &reduction.to_le_bytes()].concat();
        Some(chain.add(&switched))
    }

    pub fn marking_in(state: &[u8]) -> &[u8] {
        let (marking, _) = split(state);
        marking
    }

    pub fn bytes(&self) -> usize {
        self.reductions.iter().map(Reduction::bytes).sum()
    }

    pub fn independent_among(&self, transitions: impl Iterator<Item = u32>) -> usize {
        self.structure.independent_among(transitions, self.net)
    }
}

fn exceeds_a_cap(marking: &[u8], Reduction { caps, .. }: &Reduction) -> bool {
    let exceeds = |(place, tokens): (usize, u64)| {
        let found = caps.binary_search_by_key(&place, |&(capped, _)| capped);
        found.map(|index| caps[index]).is_ok_and(|(_, cap)| tokens > cap)
    };
    !caps.is_empty() && Net::tokens_in(marking).any(exceeds)
}

fn split(state: &[u8]) -> (&[u8], u32) {
    let (marking, reduction) = state.split_last_chunk().unwrap_or((state, &[0; 4]));
    (marking, u32::from_le_bytes(*reduction))
}

impl Semantics for Reduced<'_> {
    fn labels(&self) -> &Labels {
        &self.labels
    }

    fn initial_marking(&self) -> &[u8] {
        &self.initial
    }

    fn moves(&self, state: &[u8], out: &mut Successors) -> Result<()> {
        let (marking, index) = split(state);
        let reduction = &self.reductions[index as usize];
        let select =
            |enabled: &mut Vec<u32>| reduction.racing.select(enabled, &self.structure.clusters);
        self.net.selected_moves(marking, out, select, &index.to_le_bytes())?;
        let count = self.net.transitions().len() as u32;
        // Silent moves could pile up tokens for ever, so past a cap all moves are dead.
        let is_hopeless = exceeds_a_cap(marking, reduction);
        let is_dead = |own: u32| {
            own != STUCK && (is_hopeless || reduction.dead_transitions.contains(own as usize))
        };
        out.rename(|transition| if is_dead(transition) { count + transition } else { transition });
        Ok(())
    }

    fn describe(&self, state: &[u8]) -> Marking {
        self.net.describe(Self::marking_in(state))
    }

    fn tokens(&self, state: &[u8]) -> Vec<(usize, u64)> {
        self.net.tokens(Self::marking_in(state))
    }

    fn warnings(&self) -> Warnings {
        self.net.warnings.clone()
    }
}
