//! Runs a [`SweepProgram`] on several vectors at once, one per SIMD lane.

use super::program::SweepProgram;
use crate::run::Registers;
use crate::solver::scalar::power_of_two;
use crate::solver::simd::{LANES, Lanes, with_wide_registers};

/// A smaller number may be missing a part that has underflowed.
pub(super) const FLOOR: f64 = power_of_two(FLOOR_EXPONENT);
pub(super) const FLOOR_EXPONENT: i64 = -640;

/// One thread's vectors, by slot. They are all zero between batches.
pub(super) struct DenseKernel {
    pub values: Vec<Lanes>,
    pub multiply_adds: u64,
    registers: Registers,
}

impl DenseKernel {
    pub fn new(states: usize, registers: Registers) -> Self {
        Self { values: vec![Lanes([0.0; LANES]); states], multiply_adds: 0, registers }
    }

    /// `coefficients` is by term.
    pub fn sweep(&mut self, program: &SweepProgram, coefficients: &[f64]) {
        with_wide_registers(
            self.registers,
            #[inline(always)]
            || sweep(&mut self.values, program, coefficients),
        );
        self.multiply_adds += (LANES * program.terms()) as u64;
    }

    pub fn is_clear(&self) -> bool {
        self.values.iter().all(|lanes| lanes.0 == [0.0; LANES])
    }

    /// Sets the first slots to zero, and tells which lanes had a number too small to trust.
    pub fn clear(&mut self, slots: usize) -> [bool; LANES] {
        with_wide_registers(
            self.registers,
            #[inline(always)]
            || clear(&mut self.values[..slots]),
        )
    }
}

#[inline(always)]
fn sweep(values: &mut [Lanes], program: &SweepProgram, coefficients: &[f64]) {
    let (mut row, mut term) = (0, 0);
    for run in &program.runs {
        let (rows, terms) = (run.rows as usize, run.terms as usize);
        let targets = &program.targets[row..][..rows];
        let sources = &program.sources[term..][..rows * terms];
        let coefficients = &coefficients[term..][..rows * terms];
        // With a constant length, the loop over a row unrolls.
        match terms {
            1 => add_rows(values, targets, sources, coefficients, 1),
            2 => add_rows(values, targets, sources, coefficients, 2),
            3 => add_rows(values, targets, sources, coefficients, 3),
            4 => add_rows(values, targets, sources, coefficients, 4),
            _ => add_rows(values, targets, sources, coefficients, terms),
        }
        (row, term) = (row + rows, term + rows * terms);
    }
}

#[inline(always)]
fn add_rows(
    values: &mut [Lanes],
    targets: &[u32],
    sources: &[u32],
    coefficients: &[f64],
    terms: usize,
) {
    let rows = sources.chunks_exact(terms).zip(coefficients.chunks_exact(terms));
    for (&target, (sources, coefficients)) in targets.iter().zip(rows) {
        let mut sum = values[target as usize].0;
        for (&source, &coefficient) in sources.iter().zip(coefficients) {
            let source = &values[source as usize].0;
            for lane in 0..LANES {
                sum[lane] += source[lane] * coefficient;
            }
        }
        values[target as usize].0 = sum;
    }
}

#[inline(always)]
fn clear(values: &mut [Lanes]) -> [bool; LANES] {
    let mut largest_tiny = [0.0; LANES];
    for Lanes(lanes) in values {
        for (value, largest) in lanes.iter_mut().zip(&mut largest_tiny) {
            let tiny = if *value < FLOOR { *value } else { 0.0 };
            *largest = if tiny > *largest { tiny } else { *largest };
            *value = 0.0;
        }
    }
    largest_tiny.map(|tiny| tiny > 0.0)
}
