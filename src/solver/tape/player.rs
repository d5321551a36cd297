//! Plays a tape under several weight vectors at once, one per SIMD lane.

use super::formulas::{CoefficientValues, Flows};
use super::pass::{FrameStack, Played, TapePass, each};
use super::{ByLane, Tape};
use crate::run::{Meter, Result, Workers};
use crate::solver::scalar::{Halt, Scalar};

pub(crate) struct Player<'t, S, const N: usize> {
    pub tape: &'t Tape,
    numbers: [CoefficientValues<S>; N],
    coefficients: Vec<ByLane<S, N>>,
    /// One for each thread.
    stacks: Vec<FrameStack<S, N>>,
    workers: Workers,
    /// By segment.
    segments: Vec<ByLane<f64, N>>,
    /// The binary logarithm of the probability of each of the tape's variants.
    pub logarithms: Vec<ByLane<f64, N>>,
    /// The lanes in which a number may have lost digits to underflow.
    pub is_out_of_range: ByLane<bool, N>,
}

impl<'t, S: Scalar, const N: usize> Player<'t, S, N> {
    /// Its threads play parts of the tape, and are of use on a large one only.
    pub fn new(tape: &'t Tape, threads: usize) -> Self {
        Self {
            tape,
            numbers: std::array::from_fn(|_| CoefficientValues::default()),
            coefficients: vec![[S::ZERO; N]; tape.formulas.len()],
            stacks: (0..threads.min(tape.parts.len()).max(1))
                .map(|_| FrameStack::new(tape))
                .collect(),
            workers: Workers::default(),
            segments: vec![[0.0; N]; tape.segments.len()],
            logarithms: vec![[0.0; N]; tape.variants.len()],
            is_out_of_range: [false; N],
        }
    }

    /// Drops masses that are next to nothing beside the others of their step, where an exact player
    /// would be out of range. A probability may then come out too low, so this is for searching only.
    pub fn rough(mut self) -> Self {
        self.stacks.iter_mut().for_each(|stack| stack.is_rough = true);
        self
    }

    pub fn bytes(tape: &Tape, threads: usize) -> usize {
        let by_coefficient = (1 + tape.parts.len()) * tape.formulas.len();
        let by_slot = 2 * threads.min(tape.parts.len()) * tape.deepest;
        let by_variant = 3 * (tape.segments.len() + tape.variants.len());
        size_of::<ByLane<S, N>>()
            * (by_coefficient + by_slot + by_variant + tape.formulas.numbers_len())
    }

    /// Fills in `logarithms`.
    pub fn forwards(&mut self, weights: [&[f64]; N], meter: &Meter<'_>) -> Result<()> {
        self.weigh(weights, meter)?;
        let Self { tape, coefficients, .. } = self;
        let play = |stack: &mut _, part, meter: &Meter<'_>| {
            TapePass::new(tape, part, coefficients, stack).forwards(meter)
        };
        let parts = self.workers.try_map(meter, &mut self.stacks, tape.parts.len(), play)?;
        self.take_in(parts);
        Ok(())
    }

    /// Does the work of [`Self::forwards`] and [`Self::backwards`] in one pass, for seeds that are known beforehand.
    pub fn both_ways(
        &mut self,
        weights: [&[f64]; N],
        seeds: &[ByLane<f64, N>],
        meter: &Meter<'_>,
    ) -> Result<[Flows; N]> {
        self.weigh(weights, meter)?;
        self.flows(seeds, true, meter)
    }

    fn weigh(&mut self, weights: [&[f64]; N], meter: &Meter<'_>) -> Result<()> {
        let Self { tape, coefficients, .. } = self;
        let unlimited = meter.fresh().with_work(u64::MAX);
        for (lane, numbers) in self.numbers.iter_mut().enumerate() {
            let set = |index: usize, value: S| coefficients[index][lane] = value;
            self.is_out_of_range[lane] =
                match tape.formulas.weigh(weights[lane], numbers, set, &unlimited) {
                    Ok(()) => false,
                    Err(Halt::OutOfRange) => true,
                    Err(Halt::Failed(error)) => return Err(*error),
                };
        }
        Ok(())
    }

    fn take_in(&mut self, parts: Vec<Played<N>>) {
        let tape = self.tape;
        for (part, Played { logarithms, is_out_of_range }) in tape.parts.iter().zip(parts) {
            for (ordered_segment, logarithm) in tape.ordered[part.clone()].iter().zip(logarithms) {
                self.segments[ordered_segment.segment as usize] = logarithm;
            }
            self.is_out_of_range = each(|lane| self.is_out_of_range[lane] || is_out_of_range[lane]);
        }
        for (logarithm, factors) in self.logarithms.iter_mut().zip(&tape.factors) {
            *logarithm = factors.iter().fold([0.0; N], |sum, factor| {
                let own = self.segments[factor.segment as usize];
                each(|lane| sum[lane] + own[lane] * f64::from(factor.times))
            });
        }
    }

    /// The flows of a function of the last [`Self::forwards`], given its derivative by the natural
    /// logarithm of each variant's probability. None of those may be negative.
    pub fn backwards(&mut self, seeds: &[ByLane<f64, N>], meter: &Meter<'_>) -> Result<[Flows; N]> {
        self.flows(seeds, false, meter)
    }

    fn flows(
        &mut self,
        seeds: &[ByLane<f64, N>],
        plays_all: bool,
        meter: &Meter<'_>,
    ) -> Result<[Flows; N]> {
        let &mut Self { tape, ref coefficients, ref mut segments, .. } = self;
        segments.fill([0.0; N]);
        for (seed, factors) in seeds.iter().zip(&tape.factors) {
            for factor in factors {
                let sum = &mut segments[factor.segment as usize];
                *sum = each(|lane| sum[lane] + seed[lane] * f64::from(factor.times));
            }
        }
        let play = |stack: &mut _, part, meter: &Meter<'_>| {
            TapePass::new(tape, part, coefficients, stack).backwards(segments, plays_all, meter)
        };
        let (played, parts): (Vec<_>, Vec<_>) = self
            .workers
            .try_map(meter, &mut self.stacks, tape.parts.len(), play)?
            .into_iter()
            .unzip();
        if plays_all {
            self.take_in(played);
        }
        Ok(each(|lane| {
            let total =
                |index: usize| parts.iter().fold(S::ZERO, |sum, part| sum + part[index][lane]);
            match self.is_out_of_range[lane] {
                true => Flows::default(),
                false => tape.formulas.flows(&self.numbers[lane], total),
            }
        }))
    }
}
