//! How a tape's coefficients follow from the weights, and how their derivatives lead back.
//!
//! A move's coefficient is its weight over a **divisor**: the weights of its marking's menu, or on
//! a silent cycle that marking's pivot. The coefficient times the derivative by it is the mass that
//! flows through the move. So the derivative by the logarithm of a weight is what flows through
//! its transition, less its share of all that flows out of the markings which offer it.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::model::Interner;
use crate::run::Meter;
use crate::solver::scalar::{Halt, Scalar};
use crate::solver::silent::{CycleLayout, Elimination};

/// The coefficient 1, which has no derivative.
pub(super) const CERTAIN: u32 = 0;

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
    Probe {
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
    pub menu: u32,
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
    menu: u32,
    /// Where `coefficient_of` has an entry for each transition of the menu.
    entries: u32,
}

pub(super) struct Formulas {
    /// The transitions that a marking enables, in order, but for silent self-loops.
    menus: Interner<u32>,
    divisor_of_menu: Vec<Option<u32>>,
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
            menus: Interner::default(),
            divisor_of_menu: Vec::new(),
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
    pub fn derivatives(&self) -> Vec<f64> {
        self.fired.iter().zip(&self.expected).map(|(fired, expected)| fired - expected).collect()
    }
}

/// The numbers under one weight vector.
pub(super) struct Numbers<S> {
    weights: Vec<S>,
    /// One over the weights of each menu.
    per_menu: Vec<S>,
    /// One over each divisor.
    per_divisor: Vec<S>,
    factors: Vec<S>,
    elimination: Elimination<S>,
}

impl<S> Default for Numbers<S> {
    fn default() -> Self {
        let (weights, per_menu, per_divisor, factors, elimination) = Default::default();
        Self { weights, per_menu, per_divisor, factors, elimination }
    }
}

impl Formulas {
    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub fn bytes(&self) -> usize {
        self.menus.bytes()
            + 16 * self.divisors.len()
            + size_of_val(&self.coefficient_of[..])
            + size_of_val(&self.coefficients[..])
            + self.cycle_bytes
    }

    /// Of the numbers under one weight vector, in entries.
    pub fn numbers_len(&self) -> usize {
        2 * self.divisors.len() + self.menus.len()
    }

    pub fn cost(&self) -> usize {
        4 * (self.coefficients.len() + self.divisors.len())
            + self.coefficient_of.len()
            + self.cycle_cost
    }

    pub fn menu(&mut self, transitions: &[u32]) -> u32 {
        self.menus.intern(transitions)
    }

    /// For a marking that is on no cycle.
    pub fn divisor(&mut self, menu: u32) -> u32 {
        self.divisor_of_menu.resize(self.menus.len(), None);
        let divisor = self.divisor_of_menu[menu as usize].unwrap_or_else(|| self.add_divisor(menu));
        *self.divisor_of_menu[menu as usize].insert(divisor)
    }

    fn add_divisor(&mut self, menu: u32) -> u32 {
        let entries = self.coefficient_of.len();
        self.coefficient_of.resize(entries + self.menus.get(menu).len(), CERTAIN);
        self.divisors.push(Divisor { menu, entries: entries as u32 });
        self.divisors.len() as u32 - 1
    }

    pub fn cycle(&mut self, cycle: Cycle) -> Placement {
        if let Some(known) = self.cycles.get_index_of(&cycle) {
            return self.placements[known];
        }
        let (first_factor, first_divisor) = (self.len() as u32, self.divisors.len() as u32);
        self.coefficients.resize(self.len() + cycle.targets.len(), Coefficient::Other);
        for row in &cycle.rows {
            self.add_divisor(row.menu);
            let earlier = cycle.targets[row.backward.clone()].iter();
            self.cycle_cost +=
                earlier.map(|&at| 8 + cycle.forward(at as usize).len()).sum::<usize>();
            self.cycle_bytes += 96 + 8 * row.inner.len();
        }
        self.cycle_bytes += size_of_val(&cycle.targets[..]);
        self.cycles.insert(cycle);
        self.placements.push(Placement { first_factor, first_divisor });
        Placement { first_factor, first_divisor }
    }

    pub fn coefficient(&mut self, divisor: u32, transition: u32, is_probe: bool) -> u32 {
        let Divisor { menu, entries } = self.divisors[divisor as usize];
        let menu = self.menus.get(menu);
        if menu.len() == 1 && !is_probe {
            return CERTAIN;
        }
        let entry = entries as usize + menu.partition_point(|&other| other < transition);
        if self.coefficient_of[entry] == CERTAIN {
            self.coefficient_of[entry] = self.coefficients.len() as u32;
            self.coefficients.push(match is_probe {
                true => Coefficient::Probe { divisor, transition },
                false => Coefficient::Move { divisor, transition },
            });
        }
        self.coefficient_of[entry]
    }

    /// Computes the numbers, and hands each coefficient to `set`.
    pub fn weigh<S: Scalar>(
        &self,
        weights: &[f64],
        numbers: &mut Numbers<S>,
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
        let Numbers { weights, per_menu, per_divisor, .. } = numbers;
        let total = |menu: u32| {
            self.menus.get(menu).iter().fold(S::ZERO, |sum, &t| sum + weights[t as usize])
        };
        per_menu.clear();
        per_menu.extend((0..self.menus.len() as u32).map(|menu| S::ONE / total(menu)));
        per_divisor.clear();
        per_divisor.extend(self.divisors.iter().map(|divisor| per_menu[divisor.menu as usize]));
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
        numbers: &mut Numbers<S>,
        meter: &Meter<'_>,
    ) -> Result<(), Halt> {
        let Numbers { weights, per_divisor, factors, elimination, .. } = numbers;
        factors.resize(cycle.targets.len(), S::ZERO);
        elimination.begin(0..cycle.rows.len());
        for (rank, row) in cycle.rows.iter().enumerate().rev() {
            let (mut inner, mut leaving) = (row.inner.iter().peekable(), S::ZERO);
            for &transition in self.menus.get(row.menu) {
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
    pub fn flows<S: Scalar>(&self, numbers: &Numbers<S>, derivative: impl Fn(usize) -> S) -> Flows {
        let mut fired = vec![S::ZERO; numbers.weights.len()];
        let mut out_of_menu = vec![S::ZERO; self.menus.len()];
        for (index, coefficient) in self.coefficients.iter().enumerate() {
            let (Coefficient::Move { divisor, transition }
            | Coefficient::Probe { divisor, transition }) = *coefficient
            else {
                continue;
            };
            let flow = derivative(index) * numbers.of_move(divisor, transition);
            let menu = self.divisors[divisor as usize].menu as usize;
            fired[transition as usize] = fired[transition as usize] + flow;
            out_of_menu[menu] = out_of_menu[menu] + flow;
        }
        let mut time = vec![S::ZERO; numbers.weights.len()];
        for (menu, (&flow, &per_weight)) in (0..).zip(out_of_menu.iter().zip(&numbers.per_menu)) {
            for &transition in self.menus.get(menu) {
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

impl<S: Scalar> Numbers<S> {
    fn of_move(&self, divisor: u32, transition: u32) -> S {
        self.weights[transition as usize] * self.per_divisor[divisor as usize]
    }
}
