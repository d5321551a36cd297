//! How a tape's coefficients follow from the weights, and how their derivatives lead back to the weights.
//!
//! A move's coefficient is its weight over a **divisor**. That is the sum of the weights that its marking
//! enables, or on a silent cycle the marking's pivot in the elimination.
//!
//! A coefficient times the derivative by it is the mass that flows through the move. Raising a weight helps
//! the runs that fire its transition, and hurts all runs through a marking that enables it. So the
//! derivative by the weight's logarithm is the flow through the transition, less the part of the flow out of
//! those markings that its weight alone would have sent through it.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::model::Interner;
use crate::run::{Meter, cost};
use crate::solver::scalar::{Halt, Scalar};
use crate::solver::silent::{CycleLayout, Elimination};

/// The coefficient 1, which has no derivative.
pub(super) const CERTAIN: u32 = 0;
/// A divisor with its entry in the index, a cycle's row with its lists, and a move within a cycle.
const BYTES_PER_DIVISOR: usize = 16;
const BYTES_PER_CYCLE_ROW: usize = 96;
const BYTES_PER_INNER_MOVE: usize = 8;

#[derive(Clone, Copy)]
enum Coefficient {
    /// 1, or a factor of a cycle's elimination.
    Other,
    Move {
        divisor: u32,
        transition: u32,
    },
    /// A move within a cycle. The factors stand for it, so it is played as 0, but that still
    /// gives the derivative by it.
    InsideCycle {
        divisor: u32,
        transition: u32,
    },
}

/// A silent component, with its states numbered by rank from 0.
#[derive(Default, PartialEq, Eq, Hash)]
pub(super) struct Cycle {
    pub rows: Vec<CycleRow>,
    pub targets: Vec<u32>,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct CycleRow {
    pub enabled: u32,
    pub forward: Range<usize>,
    pub backward: Range<usize>,
    /// The target and transition of each move that stays inside.
    pub inner: Vec<(u32, u32)>,
}

impl CycleLayout for Cycle {
    fn targets(&self) -> &[u32] {
        &self.targets
    }

    fn forward(&self, rank: usize) -> Range<usize> {
        self.rows[rank].forward.clone()
    }

    fn backward(&self, rank: usize) -> Range<usize> {
        self.rows[rank].backward.clone()
    }
}

/// Where a cycle's numbers are.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    pub first_factor: u32,
    pub first_divisor: u32,
}

#[derive(Clone, Copy)]
struct Divisor {
    enabled: u32,
    /// Where `coefficient_of` has an entry for each transition that is enabled.
    entries: u32,
}

pub(super) struct Formulas {
    /// The transitions that a marking enables, in order, but for silent self-loops.
    enabled_sets: Interner<u32>,
    divisor_of_enabled: Vec<Option<u32>>,
    divisors: Vec<Divisor>,
    /// [`CERTAIN`] until it is needed.
    coefficient_of: Vec<u32>,
    coefficients: Vec<Coefficient>,
    cycles: IndexSet<Cycle, FxBuildHasher>,
    placements: Vec<Placement>,
    cycle_bytes: usize,
    cycle_cost: usize,
}

impl Default for Formulas {
    fn default() -> Self {
        Self {
            enabled_sets: Interner::default(),
            divisor_of_enabled: Vec::new(),
            divisors: Vec::new(),
            coefficient_of: Vec::new(),
            coefficients: vec![Coefficient::Other],
            cycles: IndexSet::default(),
            placements: Vec::new(),
            cycle_bytes: 0,
            cycle_cost: 0,
        }
    }
}

/// By transition. The derivative by the logarithm of its weight is the first less the second.
#[derive(Clone, Default)]
pub(crate) struct Flows {
    /// The mass that goes through it.
    pub fired: Vec<f64>,
    /// The mass that its weight alone would have sent through it.
    pub expected: Vec<f64>,
}

impl Flows {
    pub fn is_finite(&self) -> bool {
        self.fired.iter().chain(&self.expected).all(|flow| flow.is_finite())
    }

    pub fn derivatives(&self) -> Vec<f64> {
        self.fired.iter().zip(&self.expected).map(|(fired, expected)| fired - expected).collect()
    }
}

/// The numbers under one weight vector.
pub(super) struct CoefficientValues<S> {
    weights: Vec<S>,
    /// One over the weights of each set of enabled transitions.
    per_enabled: Vec<S>,
    /// One over each divisor.
    per_divisor: Vec<S>,
    factors: Vec<S>,
    elimination: Elimination<S>,
}

impl<S> Default for CoefficientValues<S> {
    fn default() -> Self {
        let (weights, per_enabled, per_divisor, factors, elimination) = Default::default();
        Self { weights, per_enabled, per_divisor, factors, elimination }
    }
}

impl Formulas {
    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub fn bytes(&self) -> usize {
        self.enabled_sets.bytes()
            + BYTES_PER_DIVISOR * self.divisors.len()
            + size_of_val(&self.coefficient_of[..])
            + size_of_val(&self.coefficients[..])
            + self.cycle_bytes
    }

    /// Of the numbers under one weight vector, in entries.
    pub fn numbers_len(&self) -> usize {
        2 * self.divisors.len() + self.enabled_sets.len()
    }

    pub fn cost(&self) -> usize {
        cost::READ * (self.coefficients.len() + self.divisors.len())
            + self.coefficient_of.len()
            + self.cycle_cost
    }

    pub fn enabled(&mut self, transitions: &[u32]) -> u32 {
        self.enabled_sets.intern(transitions)
    }

    /// For a marking that is on no cycle.
    pub fn divisor(&mut self, enabled: u32) -> u32 {
        self.divisor_of_enabled.resize(self.enabled_sets.len(), None);
        let divisor =
            self.divisor_of_enabled[enabled as usize].unwrap_or_else(|| self.add_divisor(enabled));
        *self.divisor_of_enabled[enabled as usize].insert(divisor)
    }

    fn add_divisor(&mut self, enabled: u32) -> u32 {
        let entries = self.coefficient_of.len();
        self.coefficient_of.resize(entries + self.enabled_sets.get(enabled).len(), CERTAIN);
        self.divisors.push(Divisor { enabled, entries: entries as u32 });
        self.divisors.len() as u32 - 1
    }

    pub fn cycle(&mut self, cycle: Cycle) -> Placement {
        if let Some(known) = self.cycles.get_index_of(&cycle) {
            return self.placements[known];
        }
        let (first_factor, first_divisor) = (self.len() as u32, self.divisors.len() as u32);
        self.coefficients.resize(self.len() + cycle.targets.len(), Coefficient::Other);
        for row in &cycle.rows {
            self.add_divisor(row.enabled);
            let earlier = cycle.targets[row.backward.clone()].iter();
            self.cycle_cost +=
                earlier.map(|&at| cost::FOLLOW + cycle.forward(at as usize).len()).sum::<usize>();
            self.cycle_bytes += BYTES_PER_CYCLE_ROW + BYTES_PER_INNER_MOVE * row.inner.len();
        }
        self.cycle_bytes += size_of_val(&cycle.targets[..]);
        self.cycles.insert(cycle);
        self.placements.push(Placement { first_factor, first_divisor });
        Placement { first_factor, first_divisor }
    }

    pub fn coefficient(&mut self, divisor: u32, transition: u32, is_inside_cycle: bool) -> u32 {
        let Divisor { enabled, entries } = self.divisors[divisor as usize];
        let enabled = self.enabled_sets.get(enabled);
        if enabled.len() == 1 && !is_inside_cycle {
            return CERTAIN;
        }
        let entry = entries as usize + enabled.partition_point(|&other| other < transition);
        if self.coefficient_of[entry] == CERTAIN {
            self.coefficient_of[entry] = self.coefficients.len() as u32;
            self.coefficients.push(match is_inside_cycle {
                true => Coefficient::InsideCycle { divisor, transition },
                false => Coefficient::Move { divisor, transition },
            });
        }
        self.coefficient_of[entry]
    }

    /// Computes the numbers, and hands each coefficient to `set`.
    pub fn weigh<S: Scalar>(
        &self,
        weights: &[f64],
        numbers: &mut CoefficientValues<S>,
        mut set: impl FnMut(usize, S),
        meter: &Meter<'_>,
    ) -> Result<(), Halt> {
        // Relative to the largest, so that sums of huge weights stay finite.
        let largest = S::new(weights.iter().copied().fold(f64::MIN_POSITIVE, f64::max));
        numbers.weights.clear();
        for &weight in weights {
            let relative = S::new(weight) / largest;
            numbers.weights.push(if weight > 0.0 { relative.checked()? } else { relative });
        }
        let CoefficientValues { weights, per_enabled, per_divisor, .. } = numbers;
        let total = |enabled: u32| {
            self.enabled_sets.get(enabled).iter().fold(S::ZERO, |sum, &t| sum + weights[t as usize])
        };
        per_enabled.clear();
        per_enabled
            .extend((0..self.enabled_sets.len() as u32).map(|enabled| S::ONE / total(enabled)));
        per_divisor.clear();
        per_divisor
            .extend(self.divisors.iter().map(|divisor| per_enabled[divisor.enabled as usize]));
        for (cycle, placement) in self.cycles.iter().zip(&self.placements) {
            let eliminated =
                self.eliminate(cycle, placement.first_divisor as usize, numbers, meter);
            eliminated.inspect_err(|_| numbers.elimination = Elimination::default())?;
            let first = placement.first_factor as usize;
            (first..).zip(&numbers.factors).for_each(|(index, &factor)| set(index, factor));
        }
        set(CERTAIN as usize, S::ONE);
        for (index, coefficient) in self.coefficients.iter().enumerate() {
            if let Coefficient::Move { divisor, transition } = *coefficient {
                set(index, numbers.of_move(divisor, transition).checked()?);
            }
        }
        Ok(())
    }

    fn eliminate<S: Scalar>(
        &self,
        cycle: &Cycle,
        first_divisor: usize,
        numbers: &mut CoefficientValues<S>,
        meter: &Meter<'_>,
    ) -> Result<(), Halt> {
        let CoefficientValues { weights, per_divisor, factors, elimination, .. } = numbers;
        factors.resize(cycle.targets.len(), S::ZERO);
        elimination.begin(0..cycle.rows.len());
        for (rank, row) in cycle.rows.iter().enumerate().rev() {
            let (mut inner, mut leaving) = (row.inner.iter().peekable(), S::ZERO);
            for &transition in self.enabled_sets.get(row.enabled) {
                let weight = weights[transition as usize];
                match inner.next_if(|&&(_, own)| own == transition) {
                    Some(&(target, _)) => elimination.add(target as usize, weight),
                    None => leaving = leaving + weight,
                }
            }
            let pivot = elimination.finish_row(rank, leaving, cycle, factors, meter)?;
            per_divisor[first_divisor + rank] = S::ONE / pivot;
        }
        Ok(())
    }

    /// From the derivative by each coefficient.
    pub fn flows<S: Scalar>(
        &self,
        numbers: &CoefficientValues<S>,
        derivative: impl Fn(usize) -> S,
    ) -> Flows {
        let mut fired = vec![S::ZERO; numbers.weights.len()];
        let mut out_of_enabled = vec![S::ZERO; self.enabled_sets.len()];
        for (index, coefficient) in self.coefficients.iter().enumerate() {
            let (Coefficient::Move { divisor, transition }
            | Coefficient::InsideCycle { divisor, transition }) = *coefficient
            else {
                continue;
            };
            let flow = derivative(index) * numbers.of_move(divisor, transition);
            let enabled = self.divisors[divisor as usize].enabled as usize;
            fired[transition as usize] = fired[transition as usize] + flow;
            out_of_enabled[enabled] = out_of_enabled[enabled] + flow;
        }
        let mut time = vec![S::ZERO; numbers.weights.len()];
        for (enabled, (&flow, &per_weight)) in
            (0..).zip(out_of_enabled.iter().zip(&numbers.per_enabled))
        {
            for &transition in self.enabled_sets.get(enabled) {
                time[transition as usize] = time[transition as usize] + flow * per_weight;
            }
        }
        let expected = time.iter().zip(&numbers.weights).map(|(&time, &weight)| time * weight);
        Flows {
            fired: fired.into_iter().map(S::narrow).collect(),
            expected: expected.map(S::narrow).collect(),
        }
    }
}

impl<S: Scalar> CoefficientValues<S> {
    fn of_move(&self, divisor: u32, transition: u32) -> S {
        self.weights[transition as usize] * self.per_divisor[divisor as usize]
    }
}
