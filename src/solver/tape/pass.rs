//! Plays one part of a tape on one thread, forwards or backwards.

use super::{ByLane, OrderedSegment, Tape, TapeStep};
use crate::run::{Meter, Result};
use crate::solver::scalar::{Rescaling, Scalar, power_of_two};
use crate::solver::simd::with_wide_registers;

/// What a rough player drops: a rescaled mass, or the derivative by one, below this.
const NEGLIGIBLE_MASS: f64 = power_of_two(-300);
const NEGLIGIBLE_ADJOINT: f64 = power_of_two(-500);

#[derive(Clone, Copy)]
struct TapeFrame<S, const N: usize> {
    program: u32,
    start: usize,
    /// The power of two that its inputs were multiplied by, and that all before it amount to.
    factor: ByLane<S, N>,
    scale: ByLane<i64, N>,
}

/// The frames along one segment.
pub(super) struct FrameStack<S, const N: usize> {
    frames: Vec<TapeFrame<S, N>>,
    masses: Vec<ByLane<S, N>>,
    /// The derivative by each mass.
    adjoints: Vec<ByLane<S, N>>,
    pub is_rough: bool,
    is_out_of_range: ByLane<bool, N>,
}

impl<S: Scalar, const N: usize> FrameStack<S, N> {
    pub fn new(tape: &Tape) -> Self {
        Self {
            frames: Vec::new(),
            masses: vec![[S::ZERO; N]; tape.deepest],
            adjoints: Vec::new(),
            is_rough: false,
            is_out_of_range: [false; N],
        }
    }
}

/// What a pass forwards finds.
pub(super) struct Played<const N: usize> {
    /// The binary logarithm of each segment's probability, in the order of playing.
    pub logarithms: Vec<ByLane<f64, N>>,
    pub is_out_of_range: ByLane<bool, N>,
}

#[inline(always)]
pub(super) fn each<T, const N: usize>(lane: impl FnMut(usize) -> T) -> [T; N] {
    std::array::from_fn(lane)
}

#[inline(always)]
fn add_product<S: Scalar, const N: usize>(
    sum: &mut ByLane<S, N>,
    a: ByLane<S, N>,
    b: ByLane<S, N>,
) {
    for lane in 0..N {
        sum[lane] = sum[lane] + a[lane] * b[lane];
    }
}

pub(super) struct TapePass<'a, S, const N: usize> {
    tape: &'a Tape,
    coefficients: &'a [ByLane<S, N>],
    stack: &'a mut FrameStack<S, N>,
    ordered: &'a [OrderedSegment],
}

impl<'a, S: Scalar, const N: usize> TapePass<'a, S, N> {
    pub fn new(
        tape: &'a Tape,
        part: usize,
        coefficients: &'a [ByLane<S, N>],
        stack: &'a mut FrameStack<S, N>,
    ) -> Self {
        stack.frames.clear();
        stack.is_out_of_range = [false; N];
        Self { tape, coefficients, stack, ordered: &tape.ordered[tape.parts[part].clone()] }
    }

    pub fn forwards(mut self, meter: &Meter<'_>) -> Result<Played<N>> {
        let logarithms = with_wide_registers(
            meter.options.tuning.registers,
            #[inline(always)]
            || self.logarithms(meter),
        )?;
        Ok(Played { logarithms, is_out_of_range: self.stack.is_out_of_range })
    }

    /// The derivative by each coefficient, from `seeds` by segment. Unless it `plays_all`, it leaves out the segments
    /// without a seed, and has no logarithms.
    pub fn backwards(
        mut self,
        seeds: &[ByLane<f64, N>],
        plays_all: bool,
        meter: &Meter<'_>,
    ) -> Result<(Played<N>, Vec<ByLane<S, N>>)> {
        let mut derivatives = vec![[S::ZERO; N]; self.coefficients.len()];
        self.stack.adjoints.resize(self.tape.deepest, [S::ZERO; N]);
        let logarithms = with_wide_registers(
            meter.options.tuning.registers,
            #[inline(always)]
            || self.add_derivatives(seeds, plays_all, &mut derivatives, meter),
        )?;
        Ok((Played { logarithms, is_out_of_range: self.stack.is_out_of_range }, derivatives))
    }

    #[inline(always)]
    fn logarithms(&mut self, meter: &Meter<'_>) -> Result<Vec<ByLane<f64, N>>> {
        let mut logarithms = Vec::with_capacity(self.ordered.len());
        for ordered_segment in self.ordered {
            self.stack.frames.truncate(ordered_segment.shared as usize);
            let (end, scale) = self.play::<false>(ordered_segment.segment, meter)?;
            logarithms.push(self.logarithm(end, scale));
        }
        Ok(logarithms)
    }

    #[inline(always)]
    fn logarithm(&mut self, slot: usize, scale: ByLane<i64, N>) -> ByLane<f64, N> {
        let mass = self.stack.masses[slot];
        for (mass, is_out_of_range) in mass.iter().zip(&mut self.stack.is_out_of_range) {
            *is_out_of_range |= mass.checked().is_err();
        }
        each(|lane| mass[lane].log2_scaled(scale[lane]))
    }

    /// Segments with the same first steps share those frames. So a frame collects the derivatives of
    /// all of them, and is played backwards once, when the last is done.
    #[inline(always)]
    fn add_derivatives(
        &mut self,
        seeds: &[ByLane<f64, N>],
        plays_all: bool,
        derivatives: &mut [ByLane<S, N>],
        meter: &Meter<'_>,
    ) -> Result<Vec<ByLane<f64, N>>> {
        let mut logarithms = Vec::new();
        for ordered_segment in self.ordered {
            self.rewind(ordered_segment.shared as usize, derivatives);
            let seed = seeds[ordered_segment.segment as usize];
            if plays_all || seed != [0.0; N] {
                let (end, scale) = self.play::<true>(ordered_segment.segment, meter)?;
                logarithms.extend(plays_all.then(|| self.logarithm(end, scale)));
                let mass = self.stack.masses[end];
                self.stack.adjoints[end] = each(|lane| S::new(seed[lane]) / mass[lane]);
            }
        }
        self.rewind(0, derivatives);
        Ok(logarithms)
    }

    /// Plays what the stack lacks of a segment. Returns the slot and the scale of its result.
    #[inline(always)]
    fn play<const FOR_DERIVATIVES: bool>(
        &mut self,
        segment: u32,
        meter: &Meter<'_>,
    ) -> Result<(usize, ByLane<i64, N>)> {
        let Self { tape, coefficients, stack, .. } = self;
        let end_of = |frame: &TapeFrame<S, N>| {
            (frame.start + tape.programs.get(frame.program).slots, frame.scale)
        };
        let (mut start, mut scale) = stack.frames.last().map_or((0, [0; N]), end_of);
        let mut work = 0;
        for &program in &tape.segments.get(segment)[stack.frames.len()..] {
            let TapeStep { inputs, slots, operations, .. } = tape.programs.get(program);
            let (before, rest) = stack.masses.split_at_mut(start);
            let frame = &mut rest[..slots];
            let mut factor = [S::ONE; N];
            frame[inputs..].fill([S::ZERO; N]);
            if start == 0 {
                frame[0] = factor;
            } else {
                let mut is_any_small = false;
                for (own, entering) in frame.iter_mut().zip(&before[start - inputs..]) {
                    *own = *entering;
                    is_any_small |= entering.iter().fold(false, |any, mass| any | mass.is_small());
                }
                if is_any_small {
                    let (entering, faults) = (&mut frame[..inputs], &mut stack.is_out_of_range);
                    factor = rescale(entering, &mut scale, stack.is_rough, faults);
                }
            }
            for &[to, from, coefficient] in operations {
                let mass = frame[from as usize];
                add_product(&mut frame[to as usize], mass, coefficients[coefficient as usize]);
            }
            if FOR_DERIVATIVES {
                stack.adjoints[start..start + slots].fill([S::ZERO; N]);
            }
            stack.frames.push(TapeFrame { program, start, factor, scale });
            (start, work) = (start + slots, work + slots + operations.len());
        }
        meter.tick(work * S::COST)?;
        Ok((start - 1, scale))
    }

    #[inline(always)]
    fn rewind(&mut self, depth: usize, derivatives: &mut [ByLane<S, N>]) {
        let Self { tape, coefficients, stack, .. } = self;
        for TapeFrame { program, start, factor, .. } in
            stack.frames.drain(depth.min(stack.frames.len())..).rev()
        {
            let TapeStep { inputs, slots, operations, .. } = tape.programs.get(program);
            let (before, rest) = stack.adjoints.split_at_mut(start);
            let (adjoints, masses) = (&mut rest[..slots], &stack.masses[start..start + slots]);
            for &[to, from, coefficient] in operations.iter().rev() {
                let (adjoint, coefficient) = (adjoints[to as usize], coefficient as usize);
                add_product(&mut adjoints[from as usize], adjoint, coefficients[coefficient]);
                add_product(&mut derivatives[coefficient], adjoint, masses[from as usize]);
            }
            let least = S::new(if stack.is_rough { NEGLIGIBLE_ADJOINT } else { 0.0 });
            for (earlier, own) in before[start.saturating_sub(inputs)..].iter_mut().zip(adjoints) {
                add_product(earlier, own.map(|adjoint| at_least(adjoint, least)), factor);
            }
        }
    }
}

#[inline(always)]
fn at_least<S: Scalar>(number: S, least: S) -> S {
    if number < least { S::ZERO } else { number }
}

/// Touches only the lanes that need it, so that none depends on its neighbours.
#[inline(always)]
fn rescale<S: Scalar, const N: usize>(
    masses: &mut [ByLane<S, N>],
    scale: &mut ByLane<i64, N>,
    is_rough: bool,
    is_out_of_range: &mut ByLane<bool, N>,
) -> ByLane<S, N> {
    let (mut smallest, mut largest) = (masses[0], masses[0]);
    for own in &*masses {
        smallest = each(|lane| if own[lane] < smallest[lane] { own[lane] } else { smallest[lane] });
        largest = each(|lane| if own[lane] > largest[lane] { own[lane] } else { largest[lane] });
    }
    let factor = each(|lane| {
        if !smallest[lane].is_small() {
            return S::ONE;
        }
        is_out_of_range[lane] |= if is_rough { largest } else { smallest }[lane].checked().is_err();
        let rescaling = Rescaling::to_exponent(Rescaling::WITH_DERIVATIVES, largest[lane].widen());
        scale[lane] += rescaling.exponent;
        S::new(rescaling.factor)
    });
    let least = S::new(if is_rough { NEGLIGIBLE_MASS } else { 0.0 });
    masses.iter_mut().for_each(|own| *own = each(|lane| at_least(own[lane] * factor[lane], least)));
    factor
}
