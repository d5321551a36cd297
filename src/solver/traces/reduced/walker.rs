//! Takes one variant through its rooms.

use std::ops::Range;

use super::Rules;
use super::cache::{Door, SHUT, Suite};
use super::graph::Stuck;
use super::rates::{Rates, Weights};
use super::states::{Kind, States};
use crate::run::Meter;
use crate::solver::scalar::{Halt, Rounded, Scalar};
use crate::solver::silent::Pattern;

const WORK_PER_TICK: usize = 1 << 16;

pub(super) enum Stop {
    OutOfRange,
    Stuck(Stuck),
}

impl<T: Into<Stuck>> From<T> for Stop {
    fn from(cause: T) -> Self {
        Self::Stuck(cause.into())
    }
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::OutOfRange => Self::OutOfRange,
            Halt::Failed(error) => Self::Stuck(Stuck::Failed(error)),
        }
    }
}

pub(super) struct Walker<S> {
    weights: Weights<S>,
    /// By room.
    rates: Vec<Rates<S>>,
    /// By rank in the current room. All zero between sweeps.
    masses: Vec<S>,
    /// The ranks by which the current room is entered, with their masses.
    entering: Vec<(u32, S)>,
    /// The ranks that the last sweep met and that are not eager, each with the time spent there.
    visited: Vec<(u32, S)>,
    scale: i64,
    roundings: u64,
}

impl<S: Scalar> Walker<S> {
    pub fn new(rules: &Rules<'_>) -> Result<Self, Halt> {
        let (rates, masses, entering, visited) = Default::default();
        let weights = Weights::new(rules)?;
        Ok(Self { weights, rates, masses, entering, visited, scale: 0, roundings: 0 })
    }

    /// Must be called when a room is vacated.
    pub fn forget(&mut self, room: u32) {
        self.rates.get_mut(room as usize).map(std::mem::take);
    }

    /// Puts all mass on the initial marking.
    pub fn start(
        &mut self,
        room: u32,
        suite: &mut Suite,
        rules: &Rules<'_>,
        meter: &Meter<'_>,
    ) -> Result<(), Stop> {
        self.rates.resize_with(suite.rooms.len(), Rates::default);
        self.entering.clear();
        self.entering.extend(suite.start(room, rules, meter)?.map(|rank| (rank, S::ONE)));
        (self.scale, self.roundings) = (0, 0);
        Ok(())
    }

    /// Goes from one room to the next by an activity.
    pub fn step(
        &mut self,
        [from, to]: [u32; 2],
        activity: u32,
        suite: &mut Suite,
        rules: &Rules<'_>,
        meter: &Meter<'_>,
    ) -> Result<(), Stop> {
        self.sweep(from, suite, rules, meter)?;
        for &transition in &rules.structure.clusters.showing[activity as usize] {
            let ranks = self.visited.iter().map(|&(rank, _)| rank);
            let behind = suite.open(Door { from, transition, to }, ranks, rules, meter)?;
            let weight = self.weights.of_transition[transition as usize];
            // Half the doors are shut, with no pattern, so this loop must not branch on them.
            let mut count = self.entering.len();
            self.entering.resize(count + self.visited.len(), (0, S::ZERO));
            for &(rank, time) in &self.visited {
                let next = behind[rank as usize];
                self.entering[count] = (next, time * weight);
                count += usize::from(next != SHUT);
            }
            self.entering.truncate(count);
            meter.spend(64 + (3 + S::COST) * self.visited.len())?;
        }
        self.scale += S::rescale(&mut self.entering, |(_, mass)| mass)?;
        Ok(())
    }

    /// The mass that ends in the last room.
    pub fn end(
        &mut self,
        room: u32,
        suite: &Suite,
        rules: &Rules<'_>,
        meter: &Meter<'_>,
    ) -> Result<Rounded, Stop> {
        self.sweep(room, suite, rules, meter)?;
        let kinds = &suite.rooms[room as usize].states.kinds;
        let finals = self.visited.iter().filter(|&&(rank, _)| kinds[rank as usize] == Kind::Final);
        let ended = finals.fold(S::ZERO, |sum, &(_, mass)| sum + mass);
        Ok(Rounded { value: ended.widen().scaled(self.scale), roundings: self.roundings })
    }

    /// Pushes the entering masses through a room's silent moves.
    fn sweep(
        &mut self,
        room: u32,
        suite: &Suite,
        rules: &Rules<'_>,
        meter: &Meter<'_>,
    ) -> Result<(), Halt> {
        let (rates, room) = (&mut self.rates[room as usize], &suite.rooms[room as usize]);
        let updated = rates.update(room, &self.weights, rules, meter);
        updated.inspect_err(|_| *rates = Rates::default())?;
        let states = &room.states;
        self.masses.resize(self.masses.len().max(states.len()), S::ZERO);
        self.visited.clear();
        let (mut lowest, mut end) = (usize::MAX, 0);
        for &(rank, mass) in &self.entering {
            let rank = rank as usize;
            self.masses[rank] = self.masses[rank] + mass;
            (lowest, end) = (lowest.min(rank), end.max(rank + 1));
        }
        let mut sweep = Sweep {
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
        // No product has more factors than there were operations, so this bounds every path.
        self.roundings += (sweep.pushes + sweep.passed * (rates.most_terms + 6)) as u64;
        self.roundings += Rounded::PER_ELIMINATION_STEP * rates.elimination_work;
        swept.inspect_err(|_| self.masses.fill(S::ZERO))
    }
}

struct Sweep<'a, S> {
    states: &'a States,
    rates: &'a Rates<S>,
    weights: &'a Weights<S>,
    masses: &'a mut [S],
    visited: &'a mut Vec<(u32, S)>,
    /// No lower rank has mass.
    lowest: usize,
    passed: usize,
    pushes: usize,
}

impl<S: Scalar> Sweep<'_, S> {
    /// No product underflows, so a rank without mass is one that was not reached.
    fn run(&mut self, mut end: usize, meter: &Meter<'_>) -> Result<(), Halt> {
        let (top, mut charged) = (end, 0);
        loop {
            let unswept = self.masses.get(self.lowest..end).unwrap_or_default();
            let next = unswept.iter().rposition(|&mass| mass != S::ZERO);
            let work = (top - end) + (12 * self.passed + 2 * self.pushes) * S::COST;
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
        let time = std::mem::replace(&mut self.masses[rank], S::ZERO) * self.rates.stay[rank];
        (time * self.weights.least).checked()?;
        let exits = self.states.exits_of(rank);
        for edge in exits {
            let (target, weight) = (edge.target as usize, edge.transition as usize);
            self.masses[target] = self.masses[target] + time * self.weights.of_transition[weight];
            self.lowest = self.lowest.min(target);
        }
        if self.states.kinds[rank] != Kind::Eager {
            self.visited.push((rank as u32, time));
        }
        self.passed += 1;
        self.pushes += exits.len();
        Ok(())
    }

    fn pass_cycle(&mut self, cycle: Range<usize>) -> Result<(), Halt> {
        let is_livelock = self.rates.stay[cycle.start] == S::ZERO;
        if is_livelock {
            self.masses[cycle].fill(S::ZERO);
            return Ok(());
        }
        for rank in cycle.clone().rev() {
            self.push_factors(rank, self.states.forward(rank));
        }
        for rank in cycle {
            self.masses[rank].checked()?;
            self.push_factors(rank, self.states.backward(rank));
            self.pass(rank)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn push_factors(&mut self, rank: usize, edges: Range<usize>) {
        let mass = self.masses[rank];
        self.pushes += edges.len();
        let factors = &self.rates.factors[edges.clone()];
        for (&target, &factor) in self.states.fill[edges].iter().zip(factors) {
            self.masses[target as usize] = self.masses[target as usize] + mass * factor;
        }
    }
}
