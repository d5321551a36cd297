//! The numbers of a room under given weights. A weight is a rate, so mass that enters a state
//! stays there for a time, and leaves along each move with that time multiplied by its weight.

use std::ops::Range;

use super::Rules;
use super::graph::Room;
use super::states::Kind;
use crate::run::Meter;
use crate::solver::scalar::{Halt, Scalar};
use crate::solver::silent::Elimination;

/// The weights relative to the largest, so that their sums stay finite.
pub(super) struct Weights<S> {
    pub of_transition: Vec<S>,
    of_cluster: Vec<S>,
    pub least: S,
}

impl<S: Scalar> Weights<S> {
    pub fn new(rules: &Rules<'_>) -> Result<Self, Halt> {
        let (transitions, clusters) = (rules.net.transitions(), &rules.structure.clusters.list);
        let firing = || clusters.iter().flat_map(|cluster| &cluster.transitions);
        let largest = firing().map(|&index| transitions[index as usize].weight).fold(0.0, f64::max);
        let (mut of_transition, mut least) = (vec![S::ZERO; transitions.len()], S::ONE);
        for &index in firing() {
            let weight =
                (S::new(transitions[index as usize].weight) / S::new(largest)).checked()?;
            of_transition[index as usize] = weight;
            least = if weight < least { weight } else { least };
        }
        let total = |members: &[u32]| {
            members.iter().fold(S::ZERO, |sum, &index| sum + of_transition[index as usize])
        };
        let of_cluster = clusters.iter().map(|cluster| total(&cluster.transitions)).collect();
        Ok(Self { of_transition, of_cluster, least })
    }
}

pub(super) struct Rates<S> {
    /// By rank, the time that a unit of mass stays. It is 1 in a final state and 0 in a livelock.
    pub stay: Vec<S>,
    /// Parallel to the room's `fill`.
    pub factors: Vec<S>,
    /// The most weights that any state adds up.
    pub most_terms: usize,
    /// The operations that eliminating the cycles took.
    pub elimination_work: u64,
}

impl<S> Default for Rates<S> {
    fn default() -> Self {
        Self { stay: Vec::new(), factors: Vec::new(), most_terms: 0, elimination_work: 0 }
    }
}

impl<S: Scalar> Rates<S> {
    /// Catches up with the states that were explored since the last call. After an error the
    /// rates must be dropped.
    pub fn update(
        &mut self,
        room: &Room,
        weights: &Weights<S>,
        rules: &Rules<'_>,
        meter: &Meter<'_>,
    ) -> Result<(), Halt> {
        let (states, packed) = (&room.states, rules.packed);
        let (mut menu, mut elimination) = (Vec::new(), Elimination::default());
        self.factors.resize(states.fill.len(), S::ZERO);
        self.stay.reserve(states.len() - self.stay.len());
        while let rank = self.stay.len()
            && rank < states.len()
        {
            if let Some(cycle) = states.cycle(rank) {
                let spent = meter.spent();
                self.eliminate(cycle, room, weights, &mut elimination, rules, meter)?;
                self.elimination_work += meter.spent() - spent;
            } else if states.kinds[rank] == Kind::Final {
                self.stay.push(S::ONE);
            } else {
                packed.menu(states.marking(rank, packed.words), &room.masks, &mut menu);
                let rates = menu.iter().map(|&cluster| weights.of_cluster[cluster as usize]);
                self.stay.push(S::ONE / rates.fold(S::ZERO, |sum, rate| sum + rate));
                self.most_terms = self.most_terms.max(menu.len() + rules.largest_cluster);
                meter.spend(24 + 2 * packed.words + (3 + S::COST) * menu.len())?;
            }
        }
        Ok(())
    }

    fn eliminate(
        &mut self,
        cycle: Range<usize>,
        room: &Room,
        weights: &Weights<S>,
        elimination: &mut Elimination<S>,
        rules: &Rules<'_>,
        meter: &Meter<'_>,
    ) -> Result<(), Halt> {
        let (states, packed) = (&room.states, rules.packed);
        let weight = |transition: u32| weights.of_transition[transition as usize];
        let mut menu = Vec::new();
        let mut leaving = Vec::with_capacity(cycle.len());
        for rank in cycle.clone() {
            packed.menu(states.marking(rank, packed.words), &room.masks, &mut menu);
            let clusters = &rules.structure.clusters.list;
            let enabled = menu.iter().flat_map(|&cluster| &clusters[cluster as usize].transitions);
            // The inner edges are among the enabled transitions, in the same order.
            let mut inner = states.inner_of(rank).iter().peekable();
            let mut total = S::ZERO;
            for &transition in enabled {
                if inner.next_if(|edge| edge.transition == transition).is_none() {
                    total = total + weight(transition);
                }
                meter.spend(2 + S::COST)?;
            }
            leaving.push(total);
        }
        self.stay.resize(cycle.end, S::ZERO);
        if leaving.iter().all(|&total| total == S::ZERO) {
            return Ok(());
        }
        elimination.begin(cycle.clone());
        for rank in cycle.clone().rev() {
            for edge in states.inner_of(rank) {
                elimination.add(edge.target as usize, weight(edge.transition));
            }
            let leaving = leaving[rank - cycle.start];
            let pivot = elimination.finish_row(rank, leaving, states, &mut self.factors, meter)?;
            self.stay[rank] = S::ONE / pivot;
        }
        Ok(())
    }
}
