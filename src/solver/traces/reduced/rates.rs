//! The numbers of a reduced graph under given weights.
//!
//! A weight is taken for a rate. Mass that enters a state spends a **time** there, which is the mass
//! over the sum of the enabled weights, and leaves along each move with that time multiplied by the
//! move's weight. So an edge needs no number of its own, only its transition.
//!
//! The sum is over the clusters that may fire next: one eager cluster, or all racing ones. It includes
//! their visible and dead transitions, which have no edge here, and that is how mass that leaves the
//! trace is lost. On a cycle, the pivot of the elimination takes the place of the sum.

use std::ops::Range;

use super::packed::{Masks, NextFiring};
use super::rules::Rules;
use super::states::RankedStates;
use crate::run::{Meter, cost};
use crate::solver::scalar::{Halt, Scalar, Wide};
use crate::solver::silent::Elimination;

/// The cost of finding one state's time, in the meter's operations, apart from its enabled clusters.
const STATE_COST: usize = 24;
/// Finding a cluster's rate, beside adding it.
const CLUSTER_COST: usize = 3;

/// A graph's rates in each number type. Those in wide numbers stay empty unless a variant needs them.
#[derive(Default)]
pub(super) struct RatesByType {
    narrow: Rates<f64>,
    wide: Rates<Wide>,
}

pub(super) trait HasRates: Scalar {
    fn among(all: &mut RatesByType) -> &mut Rates<Self>;
}

impl HasRates for f64 {
    fn among(all: &mut RatesByType) -> &mut Rates<Self> {
        &mut all.narrow
    }
}

impl HasRates for Wide {
    fn among(all: &mut RatesByType) -> &mut Rates<Self> {
        &mut all.wide
    }
}

/// The weights relative to the largest, so that their sums stay finite.
pub(super) struct Weights<S> {
    pub of_transition: Vec<S>,
    pub of_cluster: Vec<S>,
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
    /// By rank, the time that a unit of mass spends there. It is 1 in a final state and 0 in a livelock.
    pub times_per_mass: Vec<S>,
    /// Parallel to the states' `factor_targets`.
    pub factors: Vec<S>,
    /// The most weights that any state adds up.
    pub most_terms: usize,
    /// The operations that eliminating the cycles took.
    pub elimination_work: u64,
}

impl<S> Default for Rates<S> {
    fn default() -> Self {
        Self { times_per_mass: Vec::new(), factors: Vec::new(), most_terms: 0, elimination_work: 0 }
    }
}

impl<S: Scalar> Rates<S> {
    /// Catches up with the states that were explored since the last call. After an error the
    /// rates must be dropped.
    pub fn update(
        &mut self,
        (states, masks): (&RankedStates, &Masks),
        weights: &Weights<S>,
        rules: &Rules<'_>,
        meter: &Meter<'_>,
    ) -> Result<(), Halt> {
        let packed = rules.packed;
        let (mut next_clusters, mut elimination) = (Vec::new(), Elimination::default());
        self.factors.resize(states.factor_targets.len(), S::ZERO);
        self.times_per_mass.reserve(states.len() - self.times_per_mass.len());
        while let rank = self.times_per_mass.len()
            && rank < states.len()
        {
            if let Some(cycle) = states.cycle(rank) {
                let spent = meter.spent();
                self.eliminate(cycle, (states, masks), weights, &mut elimination, rules, meter)?;
                self.elimination_work += meter.spent() - spent;
            } else if matches!(states.timings[rank], NextFiring::Final | NextFiring::Stuck) {
                self.times_per_mass.push(S::ONE);
            } else {
                packed.list_next(states.marking(rank), masks, &mut next_clusters);
                let rates =
                    next_clusters.iter().map(|&cluster| weights.of_cluster[cluster as usize]);
                self.times_per_mass.push(S::ONE / rates.fold(S::ZERO, |sum, rate| sum + rate));
                self.most_terms = self.most_terms.max(next_clusters.len() + rules.largest_cluster);
                meter.spend(
                    STATE_COST
                        + cost::COPY * packed.words
                        + (CLUSTER_COST + S::COST) * next_clusters.len(),
                )?;
            }
        }
        Ok(())
    }

    fn eliminate(
        &mut self,
        cycle: Range<usize>,
        (states, masks): (&RankedStates, &Masks),
        weights: &Weights<S>,
        elimination: &mut Elimination<S>,
        rules: &Rules<'_>,
        meter: &Meter<'_>,
    ) -> Result<(), Halt> {
        let packed = rules.packed;
        let weight = |transition: u32| weights.of_transition[transition as usize];
        let mut next_clusters = Vec::new();
        let mut leaving = Vec::with_capacity(cycle.len());
        for rank in cycle.clone() {
            packed.list_next(states.marking(rank), masks, &mut next_clusters);
            let clusters = &rules.structure.clusters.list;
            let enabled =
                next_clusters.iter().flat_map(|&cluster| &clusters[cluster as usize].transitions);
            // The inner edges are among the enabled transitions, in the same order.
            let mut inner = states.inner_of(rank).iter().peekable();
            let mut total = S::ZERO;
            for &transition in enabled {
                if inner.next_if(|edge| edge.transition == transition).is_none() {
                    total = total + weight(transition);
                }
                meter.spend(cost::COPY + S::COST)?;
            }
            debug_assert!(inner.next().is_none(), "an inner edge is not among the enabled");
            leaving.push(total);
        }
        self.times_per_mass.resize(cycle.end, S::ZERO);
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
            self.times_per_mass[rank] = S::ONE / pivot;
        }
        Ok(())
    }
}
