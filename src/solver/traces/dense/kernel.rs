//! Runs a [`Program`] on several vectors at once, one per SIMD lane.
//!
//! Lanes never mix and no multiply-add is fused, so a result depends neither on its neighbours nor
//! on the processor.

use super::program::Program;
use crate::solver::scalar::power_of_two;

pub(super) const LANES: usize = 8;
/// A smaller number may be missing a part that has underflowed.
const FLOOR: f64 = power_of_two(-640);

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Lanes(pub [f64; LANES]);

/// One thread's vectors, by rank. They are all zero between batches.
pub(super) struct Kernel {
    pub values: Vec<Lanes>,
    is_portable: bool,
}

impl Kernel {
    pub fn new(states: usize, is_portable: bool) -> Self {
        Self { values: vec![Lanes([0.0; LANES]); states], is_portable }
    }

    /// `coefficients` is by term.
    pub fn sweep(&mut self, program: &Program, coefficients: &[f64]) {
        self.widest(
            #[inline(always)]
            |values| sweep(values, program, coefficients),
        );
    }

    /// Sets all to zero, and tells which lanes had a number too small to trust.
    #[allow(clippy::redundant_closure)]
    pub fn clear(&mut self) -> [bool; LANES] {
        self.widest(
            #[inline(always)]
            |values| clear(values),
        )
    }

    /// Runs a task with the widest registers that this processor has. It must be inlined to get them.
    #[allow(unsafe_code)]
    fn widest<T>(&mut self, task: impl FnOnce(&mut [Lanes]) -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if !self.is_portable && std::arch::is_x86_feature_detected!("avx2") {
            #[target_feature(enable = "avx2")]
            fn with_avx2<T>(values: &mut [Lanes], task: impl FnOnce(&mut [Lanes]) -> T) -> T {
                task(values)
            }
            // SAFETY: the function only needs AVX2, which this processor was just seen to have.
            return unsafe { with_avx2(&mut self.values, task) };
        }
        task(&mut self.values)
    }
}

#[inline(always)]
fn sweep(values: &mut [Lanes], program: &Program, coefficients: &[f64]) {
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
