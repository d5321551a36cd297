//! A **tape** is the multiply-adds behind the probabilities of a log's variants, recorded once.
//!
//! Which markings lie on a run with a given trace does not depend on the weights, as long as they are
//! positive. So a [`Recorder`] keeps only those markings. A [`Player`] then gives every variant's probability
//! in one pass forwards, and the derivative by every weight in one pass backwards.
//!
//! Where a variant can be in only one marking, its probability is the product of what comes before and what
//! comes after. Variants are cut there into **segments**, and each segment is played once for all that have it.

mod formulas;
mod pass;
mod player;
mod recorder;

use std::collections::BTreeSet;
use std::ops::Range;

pub(crate) use self::formulas::Flows;
use self::formulas::Formulas;
pub(crate) use self::player::Player;
pub(crate) use self::recorder::{Recordable, Recorder};
use crate::model::Interner;

/// A variant's list of factors, without its entries.
const BYTES_PER_VARIANT: usize = 48;

pub(crate) type ByLane<S, const N: usize> = [S; N];

/// `frame[to] += frame[from] * coefficients[coefficient]`.
type TapeOperation = [u32; 3];

/// One step of a variant. Its frame has the masses that enter first, and those that leave last.
#[derive(Clone, Copy)]
struct TapeStep<'a> {
    inputs: usize,
    outputs: usize,
    slots: usize,
    operations: &'a [TapeOperation],
}

#[derive(Default)]
struct TapeSteps(Interner<TapeOperation>);

impl TapeSteps {
    fn add(&mut self, program: TapeStep<'_>) -> u32 {
        let head = [program.inputs, program.outputs, program.slots].map(|count| count as u32);
        self.0.intern(&[&[head], program.operations].concat())
    }

    #[inline(always)]
    fn get(&self, id: u32) -> TapeStep<'_> {
        let stored = self.0.get(id);
        let [inputs, outputs, slots] = stored[0].map(|count| count as usize);
        TapeStep { inputs, outputs, slots, operations: &stored[1..] }
    }
}

/// A segment in the order of playing, in which it follows those with the same first programs.
#[derive(Clone, Copy)]
struct OrderedSegment {
    segment: u32,
    /// The programs that it has in common with the segment before.
    shared: u32,
}

#[derive(Clone, Copy)]
struct Factor {
    segment: u32,
    times: u32,
}

#[derive(Default)]
pub(crate) struct Tape {
    formulas: Formulas,
    programs: TapeSteps,
    /// Each is a list of programs from one marking to one.
    segments: Interner<u32>,
    ordered: Vec<OrderedSegment>,
    /// Ranges of `ordered` of about equal cost. They are fixed, so no sum depends on the threads.
    parts: Vec<Range<usize>>,
    /// The variants that the net can produce.
    pub variants: Vec<usize>,
    /// Parallel to `variants`.
    factors: Vec<Vec<Factor>>,
    factor_bytes: usize,
    /// The operations of one pass forwards.
    pub cost: usize,
    /// The operations of the programs that variants use so far, and the first program that is newer than those.
    used_operations: usize,
    first_unused: u32,
    /// The most slots that the frames of one segment take.
    deepest: usize,
}

/// The cost of entering a program, and of what is done for each variant.
const PROGRAM_COST: usize = 8;
const VARIANT_COST: usize = 24;
/// A cheaper tape is played by one thread.
const COST_WORTH_PARTS: usize = 1_000_000;
/// The number is fixed, and not that of the threads, so that sums are always added in the same order.
const PARTS: usize = 4;

impl Tape {
    pub fn bytes(&self) -> usize {
        self.formulas.bytes()
            + self.programs.0.bytes()
            + 2 * self.segments.bytes()
            + self.factor_bytes
    }

    /// While it is being recorded, a number that its cost will not be below.
    fn least_cost(&self) -> usize {
        self.used_operations + self.formulas.cost()
    }

    fn add_variant(&mut self, variant: usize, programs: &[u32]) {
        let new: BTreeSet<u32> =
            programs.iter().copied().filter(|&own| own >= self.first_unused).collect();
        for program in new {
            self.used_operations += self.programs.get(program).operations.len();
            self.first_unused = program + 1;
        }
        let is_cut = |&program: &u32| self.programs.get(program).outputs == 1;
        let segments =
            programs.split_inclusive(is_cut).map(|segment| self.segments.intern(segment));
        let mut segments: Vec<u32> = segments.collect();
        segments.sort_unstable();
        let factor = |same: &[u32]| Factor { segment: same[0], times: same.len() as u32 };
        self.variants.push(variant);
        let factors: Vec<Factor> = segments.chunk_by(u32::eq).map(factor).collect();
        self.factor_bytes += BYTES_PER_VARIANT + factors.capacity() * size_of::<Factor>();
        self.factors.push(factors);
    }

    /// Orders the segments as a prefix tree, and divides that among threads.
    fn lay_out(&mut self) {
        let mut order: Vec<u32> = (0..self.segments.len() as u32).collect();
        order.sort_unstable_by_key(|&segment| self.segments.get(segment));
        let (mut previous, mut costs): (&[u32], _) = (&[], Vec::with_capacity(order.len()));
        for segment in order {
            let own = self.segments.get(segment);
            let shared = own.iter().zip(previous).take_while(|(a, b)| a == b).count();
            let programs = || own.iter().map(|&id| self.programs.get(id));
            let cost = |program: TapeStep<'_>| PROGRAM_COST + program.operations.len();
            costs.push(programs().skip(shared).map(cost).sum::<usize>());
            self.deepest = self.deepest.max(programs().map(|program| program.slots).sum());
            self.ordered.push(OrderedSegment { segment, shared: shared as u32 });
            previous = own;
        }
        let total: usize = costs.iter().sum();
        let most = if total < COST_WORTH_PARTS { usize::MAX } else { total / PARTS };
        let (mut start, mut sum) = (0, 0);
        for (ordered_segment, cost) in costs.into_iter().enumerate() {
            sum += cost;
            if sum > most || ordered_segment + 1 == self.ordered.len() {
                self.parts.push(start..ordered_segment + 1);
                (start, sum) = (ordered_segment + 1, 0);
            }
        }
        let by_variant: usize = self.factors.iter().map(|own| VARIANT_COST + own.len()).sum();
        self.cost = total + by_variant + self.formulas.cost();
        debug_assert!(self.cost >= self.least_cost());
    }
}
