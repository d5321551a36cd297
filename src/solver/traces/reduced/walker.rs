//! Takes one variant through its reduced graphs, which list every marking: a sweep of each, and an activity
//! into the next. [`bundles`](super::bundles) does the same without listing them.

use std::ops::Range;

use super::cache::{GraphCache, Link, NOWHERE};
use super::graph::ReducedGraph;
use super::packed::NextFiring;
use super::rates::{HasRates, Rates, Weights};
use super::rules::Rules;
use super::states::RankedStates;
use crate::run::Meter;
use crate::solver::scalar::{Halt, Rounded, Scalar};
use crate::solver::silent::CycleLayout;

/// A sweep reports its work in pieces of this size, and not state by state.
const WORK_PER_TICK: usize = 1 << 16;
/// The costs of a link, a state and an edge, in the meter's operations.
const LINK_COST: usize = 64;
const STATE_COST: usize = 12;
const EDGE_COST: usize = 2;
/// Beside adding up its weights, passing a state rounds at most this often.
pub(super) const ROUNDINGS_PER_STATE: usize = 6;
/// Finding where a state's firing leads, beside moving its mass.
const TARGET_COST: usize = 3;

pub(super) struct ListingWalker<S> {
    weights: Weights<S>,
    /// By rank in the current graph. All zero between sweeps.
    masses: Vec<S>,
    /// The ranks at which the current graph is entered, with their masses times 2^-`scale`.
    entering: Vec<(u32, S)>,
    /// The ranks that the last sweep met and that are not eager, each with the time spent there.
    visited: Vec<(u32, S)>,
    scale: i64,
    roundings: u64,
}

impl<S: HasRates> ListingWalker<S> {
    pub fn new(rules: &Rules<'_>) -> Result<Self, Halt> {
        let (masses, entering, visited) = Default::default();
        Ok(Self {
            weights: Weights::new(rules)?,
            masses,
            entering,
            visited,
            scale: 0,
            roundings: 0,
        })
    }

    /// The probability of a variant. `path` has its graph before each event and after the last.
    pub fn walk(
        &mut self,
        rules: &Rules<'_>,
        trace: impl Iterator<Item = u32> + Clone,
        most_cache_bytes: usize,
        path: &[u32],
        cache: &mut GraphCache,
        meter: &Meter<'_>,
    ) -> Result<Rounded, Halt> {
        debug_assert_eq!(path.len(), trace.clone().count() + 1);
        self.entering.clear();
        self.entering.extend(cache.start(path[0], rules, meter)?.map(|rank| (rank, S::ONE)));
        (self.scale, self.roundings) = (0, 0);
        for (graphs, activity) in path.windows(2).zip(trace) {
            let (from, to) = (graphs[0], graphs[1]);
            if cache.bytes > most_cache_bytes {
                cache.evict_all_but(|graph| graph == from);
            }
            self.sweep(&mut cache.graphs[from as usize], rules, meter)?;
            for &transition in &rules.structure.clusters.showing[activity as usize] {
                self.fire(Link { from, transition, to }, cache, rules, meter)?;
            }
            self.scale += S::rescale(&mut self.entering, |(_, mass)| mass)?;
        }
        let last = &mut cache.graphs[path[path.len() - 1] as usize];
        self.sweep(last, rules, meter)?;
        let is_final = |rank: u32| last.states.timings[rank as usize] == NextFiring::Final;
        let finals = self.visited.iter().filter(|&&(rank, _)| is_final(rank));
        // In a final state, the time equals the mass.
        let ended = finals.fold(S::ZERO, |sum, &(_, time)| sum + time);
        Ok(Rounded { value: ended.widen().scaled(self.scale), roundings: self.roundings })
    }

    /// Adds the mass that a visible transition takes from the last sweep into the next graph.
    fn fire(
        &mut self,
        link: Link,
        cache: &mut GraphCache,
        rules: &Rules<'_>,
        meter: &Meter<'_>,
    ) -> Result<(), Halt> {
        let targets =
            cache.follow(link, self.visited.iter().map(|&(rank, _)| rank), rules, meter)?;
        let weight = self.weights.of_transition[link.transition as usize];
        // Half of the targets are `NOWHERE`, with no pattern that the processor could predict. So each
        // entry is written, and the next one overwrites it if it does not count.
        let mut count = self.entering.len();
        self.entering.resize(count + self.visited.len(), (0, S::ZERO));
        for &(rank, time) in &self.visited {
            let target = targets[rank as usize];
            self.entering[count] = (target, time * weight);
            count += usize::from(target != NOWHERE);
        }
        self.entering.truncate(count);
        Ok(meter.spend(LINK_COST + (TARGET_COST + S::COST) * self.visited.len())?)
    }

    /// Pushes the entering masses through a graph's silent moves, and fills `visited`.
    fn sweep(
        &mut self,
        graph: &mut ReducedGraph,
        rules: &Rules<'_>,
        meter: &Meter<'_>,
    ) -> Result<(), Halt> {
        let (states, rates) = (&graph.states, S::among(&mut graph.rates));
        let updated = rates.update((states, &graph.masks), &self.weights, rules, meter);
        updated.inspect_err(|_| *rates = Rates::default())?;
        self.masses.resize(self.masses.len().max(states.len()), S::ZERO);
        debug_assert!(self.masses[..states.len()].iter().all(|&mass| mass == S::ZERO));
        self.visited.clear();
        let (mut lowest, mut end) = (usize::MAX, 0);
        for &(rank, mass) in &self.entering {
            let rank = rank as usize;
            self.masses[rank] = self.masses[rank] + mass;
            (lowest, end) = (lowest.min(rank), end.max(rank + 1));
        }
        let mut sweep = GraphSweep {
            states,
            rates,
            weights: &self.weights,
            masses: &mut self.masses[..states.len()],
            visited: &mut self.visited,
            lowest,
            passed: 0,
            pushes: self.entering.len(),
        };
        self.entering.clear();
        let swept = sweep.run(end, meter);
        // No mass can have been rounded more often than there were operations in all.
        let per_state = rates.most_terms + ROUNDINGS_PER_STATE;
        self.roundings += (sweep.pushes + sweep.passed * per_state) as u64;
        self.roundings += Rounded::PER_ELIMINATION_STEP * rates.elimination_work;
        swept.inspect_err(|_| self.masses.fill(S::ZERO))
    }
}

struct GraphSweep<'a, S> {
    states: &'a RankedStates,
    rates: &'a Rates<S>,
    weights: &'a Weights<S>,
    masses: &'a mut [S],
    visited: &'a mut Vec<(u32, S)>,
    /// No lower rank has mass.
    lowest: usize,
    /// The states and the edges so far.
    passed: usize,
    pushes: usize,
}

impl<S: Scalar> GraphSweep<'_, S> {
    /// Sweeps the ranks below `end`. Any product that could underflow ends the sweep, so a rank without
    /// mass is one that was not reached, and is skipped.
    fn run(&mut self, mut end: usize, meter: &Meter<'_>) -> Result<(), Halt> {
        let (top, mut charged) = (end, 0);
        loop {
            let unswept = self.masses.get(self.lowest..end).unwrap_or_default();
            let next = unswept.iter().rposition(|&mass| mass != S::ZERO);
            let work = (top - end) + (STATE_COST * self.passed + EDGE_COST * self.pushes) * S::COST;
            if next.is_none() || work > charged + WORK_PER_TICK {
                meter.spend(work - std::mem::replace(&mut charged, work))?;
            }
            let Some(offset) = next else { return Ok(()) };
            end = self.lowest + offset;
            match self.states.cycle(end) {
                None => self.pass(end)?,
                Some(cycle) => {
                    end = cycle.start;
                    self.pass_cycle(cycle)?;
                }
            }
        }
    }

    #[inline(always)]
    fn pass(&mut self, rank: usize) -> Result<(), Halt> {
        let time =
            std::mem::replace(&mut self.masses[rank], S::ZERO) * self.rates.times_per_mass[rank];
        (time * self.weights.least).checked()?;
        let exits = self.states.exits_of(rank);
        for edge in exits {
            let (target, transition) = (edge.target as usize, edge.transition as usize);
            self.masses[target] =
                self.masses[target] + time * self.weights.of_transition[transition];
            self.lowest = self.lowest.min(target);
        }
        if self.states.timings[rank] != NextFiring::Eager {
            self.visited.push((rank as u32, time));
        }
        self.passed += 1;
        self.pushes += exits.len();
        Ok(())
    }

    fn pass_cycle(&mut self, cycle: Range<usize>) -> Result<(), Halt> {
        let is_livelock = self.rates.times_per_mass[cycle.start] == S::ZERO;
        if is_livelock {
            self.masses[cycle].fill(S::ZERO);
            return Ok(());
        }
        let states = self.states;
        for (rank, factors) in states.factors_in_order(cycle.clone()) {
            self.push_factors(rank, factors);
        }
        for rank in cycle {
            self.masses[rank].checked()?;
            self.pass(rank)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn push_factors(&mut self, rank: usize, edges: Range<usize>) {
        let mass = self.masses[rank];
        self.pushes += edges.len();
        let factors = &self.rates.factors[edges.clone()];
        for (&target, &factor) in self.states.factor_targets[edges].iter().zip(factors) {
            self.masses[target as usize] = self.masses[target as usize] + mass * factor;
        }
    }
}
