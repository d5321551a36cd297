//! Plays a tape under several weight vectors at once, one per SIMD lane.

use super::odds::{Flows, Numbers};
use super::{Program, Tape, Track};
use crate::run::{Error, Meter, Result, Workers};
use crate::solver::scalar::{Halt, Scalar, power_of_two};
use crate::solver::simd::with_wide_registers;

pub(crate) type Lanes<S, const N: usize> = [S; N];

/// The exponent that a vector's largest entry gets when one of them has become small.
const RESCALED_EXPONENT: i64 = 300;
/// What a rough player drops: a rescaled mass, or the derivative by one, below this.
const NEGLIGIBLE_MASS: f64 = power_of_two(-300);
const NEGLIGIBLE_WORTH: f64 = power_of_two(-500);

pub(crate) struct Player<'t, S, const N: usize> {
    tape: &'t Tape,
    numbers: [Numbers<S>; N],
    coefficients: Vec<Lanes<S, N>>,
    /// One for each thread.
    stacks: Vec<Stack<S, N>>,
    workers: Workers,
    /// By segment.
    segments: Vec<Lanes<f64, N>>,
    /// The binary logarithm of the probability of each of the tape's variants.
    pub logarithms: Vec<Lanes<f64, N>>,
    /// The lanes in which a number may have lost digits to underflow.
    pub is_out_of_range: Lanes<bool, N>,
}

#[derive(Clone, Copy)]
struct Frame<S, const N: usize> {
    program: u32,
    start: usize,
    /// The power of two that its inputs were multiplied by, and that all before it amount to.
    factor: Lanes<S, N>,
    scale: Lanes<i64, N>,
}

/// The frames along one segment.
struct Stack<S, const N: usize> {
    frames: Vec<Frame<S, N>>,
    masses: Vec<Lanes<S, N>>,
    /// The derivative by each mass.
    worths: Vec<Lanes<S, N>>,
    is_rough: bool,
    is_out_of_range: Lanes<bool, N>,
}

impl<'t, S: Scalar, const N: usize> Player<'t, S, N> {
    /// Its threads play parts of the tape, and are of use on a large one only.
    pub fn new(tape: &'t Tape, threads: usize) -> Self {
        let stack = |_| Stack {
            frames: Vec::new(),
            masses: vec![[S::ZERO; N]; tape.deepest],
            worths: Vec::new(),
            is_rough: false,
            is_out_of_range: [false; N],
        };
        Self {
            tape,
            numbers: std::array::from_fn(|_| Numbers::default()),
            coefficients: vec![[S::ZERO; N]; tape.odds.len()],
            stacks: (0..threads.min(tape.parts.len()).max(1)).map(stack).collect(),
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
        let by_coefficient = (1 + tape.parts.len()) * tape.odds.len();
        let by_slot = 2 * threads.min(tape.parts.len()) * tape.deepest;
        let by_variant = 3 * (tape.segments.len() + tape.variants.len());
        size_of::<Lanes<S, N>>() * (by_coefficient + by_slot + by_variant + tape.odds.numbers_len())
    }

    /// Fills in `logarithms`.
    pub fn forwards(&mut self, weights: [&[f64]; N], meter: &Meter<'_>) -> Result<()> {
        let Self { tape, coefficients, .. } = self;
        let unlimited = meter.nested(0).with_work(u64::MAX);
        for (lane, numbers) in self.numbers.iter_mut().enumerate() {
            let set = |index: usize, value: S| coefficients[index][lane] = value;
            self.is_out_of_range[lane] =
                match tape.odds.weigh(weights[lane], numbers, set, &unlimited) {
                    Ok(()) => false,
                    Err(Halt::OutOfRange) => true,
                    Err(Halt::Failed(error)) => return Err(*error),
                };
        }
        let parts = self.workers.try_map(
            meter,
            &mut self.stacks,
            tape.parts.len(),
            |stack, part, meter| {
                let tracks = &tape.tracks[tape.parts[part].clone()];
                let mut pass = Pass { tape, coefficients, stack, derivatives: &mut [] };
                let portable = meter.options.tuning.portable_kernels;
                let found = with_wide_registers(
                    portable,
                    #[inline(always)]
                    || pass.forwards(tracks, meter),
                )?;
                Ok::<_, Error>((found, std::mem::replace(&mut stack.is_out_of_range, [false; N])))
            },
        )?;
        for (part, (found, is_out_of_range)) in tape.parts.iter().zip(parts) {
            for (track, logarithm) in tape.tracks[part.clone()].iter().zip(found) {
                self.segments[track.segment as usize] = logarithm;
            }
            self.is_out_of_range = each(|lane| self.is_out_of_range[lane] || is_out_of_range[lane]);
        }
        for (logarithm, factors) in self.logarithms.iter_mut().zip(&tape.factors) {
            *logarithm = factors.iter().fold([0.0; N], |sum, factor| {
                let own = self.segments[factor.segment as usize];
                each(|lane| sum[lane] + own[lane] * f64::from(factor.times))
            });
        }
        Ok(())
    }

    /// The flows of a function of the last [`Self::forwards`], given its derivative by the natural
    /// logarithm of each variant's probability. None of those may be negative.
    pub fn backwards(&mut self, seeds: &[Lanes<f64, N>], meter: &Meter<'_>) -> Result<[Flows; N]> {
        let Self { tape, coefficients, segments, .. } = self;
        segments.fill([0.0; N]);
        for (seed, factors) in seeds.iter().zip(&tape.factors) {
            for factor in factors {
                let sum = &mut segments[factor.segment as usize];
                *sum = each(|lane| sum[lane] + seed[lane] * f64::from(factor.times));
            }
        }
        let parts = self.workers.try_map(
            meter,
            &mut self.stacks,
            tape.parts.len(),
            |stack, part, meter| {
                let tracks = &tape.tracks[tape.parts[part].clone()];
                let mut derivatives = vec![[S::ZERO; N]; coefficients.len()];
                stack.worths.resize(tape.deepest, [S::ZERO; N]);
                let mut pass = Pass { tape, coefficients, stack, derivatives: &mut derivatives };
                let portable = meter.options.tuning.portable_kernels;
                with_wide_registers(
                    portable,
                    #[inline(always)]
                    || pass.backwards(tracks, segments, meter),
                )?;
                stack.is_out_of_range = [false; N];
                Ok::<_, Error>(derivatives)
            },
        )?;
        Ok(each(|lane| {
            let total =
                |index: usize| parts.iter().fold(S::ZERO, |sum, part| sum + part[index][lane]);
            match self.is_out_of_range[lane] {
                true => Flows::default(),
                false => tape.odds.flows(&self.numbers[lane], total),
            }
        }))
    }
}

#[inline(always)]
fn each<T, const N: usize>(lane: impl FnMut(usize) -> T) -> [T; N] {
    std::array::from_fn(lane)
}

#[inline(always)]
fn add_product<S: Scalar, const N: usize>(sum: &mut Lanes<S, N>, a: Lanes<S, N>, b: Lanes<S, N>) {
    for lane in 0..N {
        sum[lane] = sum[lane] + a[lane] * b[lane];
    }
}

struct Pass<'a, S, const N: usize> {
    tape: &'a Tape,
    coefficients: &'a [Lanes<S, N>],
    stack: &'a mut Stack<S, N>,
    /// By coefficient.
    derivatives: &'a mut [Lanes<S, N>],
}

impl<S: Scalar, const N: usize> Pass<'_, S, N> {
    #[inline(always)]
    fn forwards(&mut self, tracks: &[Track], meter: &Meter<'_>) -> Result<Vec<Lanes<f64, N>>> {
        self.stack.frames.clear();
        let mut logarithms = Vec::with_capacity(tracks.len());
        for track in tracks {
            self.stack.frames.truncate(track.shared as usize);
            let (end, scale) = self.play::<false>(track.segment, meter)?;
            let mass = self.stack.masses[end];
            for (mass, is_out_of_range) in mass.iter().zip(&mut self.stack.is_out_of_range) {
                *is_out_of_range |= mass.checked().is_err();
            }
            logarithms.push(each(|lane| mass[lane].log2_scaled(scale[lane])));
        }
        Ok(logarithms)
    }

    /// A frame is played backwards when the last segment that needs it is done.
    #[inline(always)]
    fn backwards(
        &mut self,
        tracks: &[Track],
        seeds: &[Lanes<f64, N>],
        meter: &Meter<'_>,
    ) -> Result<()> {
        self.stack.frames.clear();
        for track in tracks {
            self.rewind(track.shared as usize);
            let seed = seeds[track.segment as usize];
            if seed != [0.0; N] {
                let (end, _) = self.play::<true>(track.segment, meter)?;
                let mass = self.stack.masses[end];
                self.stack.worths[end] = each(|lane| S::new(seed[lane]) / mass[lane]);
            }
        }
        self.rewind(0);
        Ok(())
    }

    /// Plays what the stack lacks of a segment. Returns the slot and the scale of its result.
    #[inline(always)]
    fn play<const FOR_DERIVATIVES: bool>(
        &mut self,
        segment: u32,
        meter: &Meter<'_>,
    ) -> Result<(usize, Lanes<i64, N>)> {
        let Self { tape, coefficients, stack, .. } = self;
        let end_of = |frame: &Frame<S, N>| {
            (frame.start + tape.programs.get(frame.program).slots, frame.scale)
        };
        let (mut start, mut scale) = stack.frames.last().map_or((0, [0; N]), end_of);
        let mut work = 0;
        for &program in &tape.segments.get(segment)[stack.frames.len()..] {
            let Program { inputs, slots, operations, .. } = tape.programs.get(program);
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
                stack.worths[start..start + slots].fill([S::ZERO; N]);
            }
            stack.frames.push(Frame { program, start, factor, scale });
            (start, work) = (start + slots, work + slots + operations.len());
        }
        meter.tick(work * S::COST)?;
        Ok((start - 1, scale))
    }

    #[inline(always)]
    fn rewind(&mut self, depth: usize) {
        let Self { tape, coefficients, stack, derivatives } = self;
        for Frame { program, start, factor, .. } in
            stack.frames.drain(depth.min(stack.frames.len())..).rev()
        {
            let Program { inputs, slots, operations, .. } = tape.programs.get(program);
            let (before, rest) = stack.worths.split_at_mut(start);
            let (worths, masses) = (&mut rest[..slots], &stack.masses[start..start + slots]);
            for &[to, from, coefficient] in operations.iter().rev() {
                let (worth, coefficient) = (worths[to as usize], coefficient as usize);
                add_product(&mut worths[from as usize], worth, coefficients[coefficient]);
                add_product(&mut derivatives[coefficient], worth, masses[from as usize]);
            }
            let least = S::new(if stack.is_rough { NEGLIGIBLE_WORTH } else { 0.0 });
            for (earlier, own) in before[start.saturating_sub(inputs)..].iter_mut().zip(worths) {
                add_product(earlier, own.map(|worth| at_least(worth, least)), factor);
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
    masses: &mut [Lanes<S, N>],
    scale: &mut Lanes<i64, N>,
    is_rough: bool,
    is_out_of_range: &mut Lanes<bool, N>,
) -> Lanes<S, N> {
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
        let shift = (RESCALED_EXPONENT - largest[lane].widen().exponent()).clamp(-1000, 1000);
        scale[lane] -= shift;
        S::new(power_of_two(shift))
    });
    let least = S::new(if is_rough { NEGLIGIBLE_MASS } else { 0.0 });
    masses.iter_mut().for_each(|own| *own = each(|lane| at_least(own[lane] * factor[lane], least)));
    factor
}
