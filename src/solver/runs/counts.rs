//! The likelihood of given runs, which needs no tape.
//!
//! A firing's probability is its cluster's share among the enabled clusters, times its own share in that
//! cluster. The second part only needs how often each transition fires, and is taken from all runs. The
//! first needs each marking on the way, and is taken from a sample if the runs are long.
//!
//! A trace does not tell when its silent firings happen, and a search puts them in one arbitrary order.
//! Fitting that order would invent races that are always won. So each run is put in a random order that has
//! the same trace, by a race under the net's weights.

use std::cmp::Reverse;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::reordering::{reordered, replay};
use crate::model::{Interner, Net};
use crate::run::{Meter, Result, unless_limited};
use crate::solver::structure::{Clusters, Structure};
use crate::solver::tape::Flows;

/// About this many firings are replayed. It takes a few tenths of a second on the widest mined nets.
const MOST_FIRINGS: f64 = 400_000.0;
/// A run stands for at most one part in so many of the mass, so that a frequent one gets many orders.
const FINEST_DIVISION: f64 = 1_000.0;
/// What a transition adds to a likelihood, mostly for its logarithm, in the meter's operations.
const FIRING_COST: usize = 64;

/// A run's transitions, and the share of all cases that it stands for.
pub(crate) struct WeightedRun {
    pub transitions: Vec<u32>,
    pub mass: f64,
}

pub(crate) struct RunCounts {
    /// By transition. Those that cannot fire are in the last.
    cluster_of: Vec<usize>,
    /// By transition, in all runs.
    firings: Vec<f64>,
    /// By cluster, in the sample: how often it fired while another was enabled.
    races_won: Vec<f64>,
    /// The sets of clusters that were enabled together, and how often.
    races: Interner<u32>,
    races_held: Vec<f64>,
}

impl RunCounts {
    pub fn new(net: &Net, runs: &[WeightedRun], seed: u64, meter: &Meter<'_>) -> Result<Self> {
        let count = net.transitions.len();
        let cluster_of: Vec<usize> = match unless_limited(Structure::new(net, &meter.fresh()))? {
            Ok(Structure { clusters, .. }) => {
                let index = |&own: &u32| if own == Clusters::NEVER { count } else { own as usize };
                clusters.of_transition.iter().map(index).collect()
            }
            Err(_) => (0..count).collect(),
        };
        let (firings, races_won) = (vec![0.0; count], vec![0.0; count + 1]);
        let (races, races_held) = Default::default();
        let mut counts = Self { cluster_of, firings, races_won, races, races_held };
        for run in runs {
            run.transitions.iter().for_each(|&index| counts.firings[index as usize] += run.mass);
        }
        let (rates, is_ordinary) = (counts.by_cluster(&net.weights()), net.is_ordinary());
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        for (run, mass) in sample(runs) {
            // Times are not negative, and so have the order of their bits.
            let firing_time = |transition: u32, freed: Option<Reverse<u64>>| {
                let start = freed.map_or(0.0, |Reverse(bits)| f64::from_bits(bits));
                let delay = -libm::log(1.0 - random.random::<f64>());
                Reverse((start + delay / rates[counts.cluster_of[transition as usize]]).to_bits())
            };
            let order = if is_ordinary { reordered(net, run, firing_time) } else { run.to_vec() };
            counts.add_races(net, &order, mass, meter)?;
        }
        Ok(counts)
    }

    fn add_races(&mut self, net: &Net, run: &[u32], mass: f64, meter: &Meter<'_>) -> Result<()> {
        let mut clusters = Vec::new();
        replay(net, run, meter, |fired, enabled| {
            clusters.clear();
            clusters.extend(enabled.iter().map(|&index| self.cluster_of[index as usize] as u32));
            clusters.dedup();
            clusters.sort_unstable();
            clusters.dedup();
            if clusters.len() > 1 {
                let race = self.races.intern(&clusters) as usize;
                self.races_held.resize(self.races.len(), 0.0);
                self.races_held[race] += mass;
                self.races_won[self.cluster_of[fired as usize]] += mass;
            }
        })?;
        meter.check_memory(2 * self.races.bytes())
    }

    /// The operations of one [`Self::likelihood`].
    pub fn cost(&self) -> usize {
        self.races.bytes() / 2 + FIRING_COST * self.firings.len()
    }

    /// The natural logarithm of the runs' probability, as a mean by their masses, and its derivatives.
    pub fn likelihood(&self, weights: &[f64]) -> (f64, Flows) {
        let (rates, cluster_firings) = (self.by_cluster(weights), self.by_cluster(&self.firings));
        let mut value = 0.0;
        let mut times_enabled = vec![0.0; rates.len()];
        for (race, &held) in (0..).zip(&self.races_held) {
            let clusters = self.races.get(race);
            let total: f64 = clusters.iter().map(|&cluster| rates[cluster as usize]).sum();
            value -= held * libm::log(total);
            let time = held / total;
            clusters.iter().for_each(|&cluster| times_enabled[cluster as usize] += time);
        }
        let winners = self.races_won.iter().zip(&rates).filter(|&(&won, _)| won > 0.0);
        value += winners.map(|(won, &rate)| won * libm::log(rate)).sum::<f64>();
        let (mut fired, mut expected) = (vec![0.0; weights.len()], vec![0.0; weights.len()]);
        for (index, &weight) in weights.iter().enumerate().filter(|&(_, &weight)| weight > 0.0) {
            let cluster = self.cluster_of[index];
            let share = weight / rates[cluster];
            if self.firings[index] > 0.0 {
                value += self.firings[index] * libm::log(share);
            }
            fired[index] = self.firings[index] + self.races_won[cluster] * share;
            expected[index] = cluster_firings[cluster] * share + weight * times_enabled[cluster];
        }
        (value, Flows { fired, expected })
    }

    fn by_cluster(&self, by_transition: &[f64]) -> Vec<f64> {
        let mut totals = vec![0.0; self.races_won.len()];
        self.cluster_of
            .iter()
            .zip(by_transition)
            .for_each(|(&cluster, own)| totals[cluster] += own);
        totals
    }
}

/// Every run if that is affordable, and else runs at even intervals of the mass. Frequent ones come
/// several times. Each has the mass that it stands for.
fn sample(runs: &[WeightedRun]) -> Vec<(&[u32], f64)> {
    let length = |run: &WeightedRun| run.transitions.len() as f64;
    let mean_length: f64 = runs.iter().map(|run| run.mass * length(run)).sum();
    let takes_all = runs.iter().map(length).sum::<f64>() <= MOST_FIRINGS;
    let most_draws = (MOST_FIRINGS / mean_length.max(1.0)).max(1.0);
    let draws = if takes_all { most_draws.min(FINEST_DIVISION) } else { most_draws };
    let (mut sampled, mut passed) = (Vec::new(), 0.5_f64);
    for run in runs {
        passed = passed.fract() + run.mass * draws;
        let copies = if takes_all { (run.mass * draws).ceil() } else { passed.floor() };
        let mass = if takes_all { run.mass / copies } else { 1.0 / draws };
        sampled.extend(std::iter::repeat_n((&run.transitions[..], mass), copies as usize));
    }
    sampled
}
