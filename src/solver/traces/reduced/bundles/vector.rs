//! The arithmetic on a bundle's vector. Bit `i` of an index is set if the bundle's delay `i` is over.

use crate::solver::scalar::Scalar;
use crate::solver::simd::LANES;

/// The bits that tell the entries of one register apart.
const LANE_BITS: usize = LANES.ilog2() as usize;
/// Fewer entries side by side leave most of a register empty, and are quicker one by one.
const SHORTEST_STRETCH: usize = LANES / 2;

/// What a delay adds to the total rate while it is `pending`, and once it is `over`.
#[derive(Clone, Copy)]
pub(super) struct DelayRates<S> {
    pub pending: S,
    pub over: S,
    /// Of the transition that ends it.
    pub weight: S,
}

/// The rates of all markings of a bundle.
pub(super) struct BundleRates<'a, S> {
    /// Of the clusters that wait for no delay.
    pub common: S,
    pub delays: &'a [DelayRates<S>],
    /// Of each cluster that waits for several delays, with their bits.
    pub joins: &'a [(usize, S)],
}

/// Every number that has only bits of `mask`, in ascending order.
#[inline(always)]
pub(super) fn subsets(mask: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(0), move |&last: &usize| {
        Some(last.wrapping_sub(mask) & mask).filter(|&next| next != 0)
    })
}

/// The positions of the bits that are set.
#[inline(always)]
pub(super) fn bits(mask: usize) -> impl Iterator<Item = usize> {
    let without_lowest = |&rest: &usize| Some(rest & rest.wrapping_sub(1));
    std::iter::successors(Some(mask), without_lowest)
        .take_while(|&rest| rest != 0)
        .map(|rest| rest.trailing_zeros() as usize)
}

impl<S: Scalar> BundleRates<'_, S> {
    /// Takes the masses through the ends of all delays, and replaces each by the time spent in its marking.
    /// `totals` is a buffer of the same length.
    #[inline(always)]
    pub fn sweep(&self, masses: &mut [S], totals: &mut [S]) {
        self.add_up(totals);
        self.solve(masses, totals);
    }

    /// The same against the moves: it replaces what leaving each marking is worth, by its rates, with what
    /// being there is worth.
    #[inline(always)]
    pub fn sweep_back(&self, values: &mut [S], totals: &mut [S]) {
        self.add_up(totals);
        // Reversing a vector flips every bit.
        totals.reverse();
        values.reverse();
        self.solve(values, totals);
        values.reverse();
    }

    /// Goes through the indices in ascending order, and overwrites each mass with its time:
    ///
    /// `time[i] = (mass[i] + Σ time[i without bit b] · weight[b]) / total[i]`, over the bits `b` of `i`.
    ///
    /// With two delays, `time[0b11]` takes from `time[0b10]` by delay 0 and from `time[0b01]` by delay 1. The terms
    /// of the low bits stay within one register. Those of a higher bit are added for a whole stretch at once.
    #[inline(always)]
    fn solve(&self, masses: &mut [S], totals: &mut [S]) {
        if masses.len() < LANES {
            totals.iter_mut().for_each(|total| *total = S::ONE / *total);
            return self.sweep_few(masses, totals);
        }
        for (block, totals) in totals.as_chunks::<LANES>().0.iter().enumerate() {
            let (swept, unswept) = masses.split_at_mut((block + 1) * LANES);
            let mut own: [S; LANES] = std::array::from_fn(|lane| swept[block * LANES + lane]);
            self.sweep_few(&mut own, &totals.map(|total| S::ONE / total));
            swept[block * LANES..].copy_from_slice(&own);
            // This completes a stretch in which one delay is pending. The next stretch has it over.
            let bit = LANE_BITS + block.trailing_ones() as usize;
            if let Some(delay) = self.delays.get(bit) {
                add_multiple(
                    &mut unswept[..1 << bit],
                    delay.weight,
                    &swept[swept.len() - (1 << bit)..],
                );
            }
        }
    }

    /// For the delays of the lowest bits.
    #[inline(always)]
    fn sweep_few(&self, masses: &mut [S], times_per_mass: &[S]) {
        for index in 0..masses.len() {
            let mut mass = masses[index];
            for bit in (0..LANE_BITS).rev().filter(|bit| index >> bit & 1 == 1) {
                mass = mass + masses[index ^ (1 << bit)] * self.delays[bit].weight;
            }
            masses[index] = mass * times_per_mass[index];
        }
    }

    /// The total rate of each marking, or 1 for a final one.
    #[inline(always)]
    fn add_up(&self, totals: &mut [S]) {
        totals[0] = self.common;
        for (bit, delay) in self.delays.iter().enumerate() {
            let (pending, over) = totals[..2 << bit].split_at_mut(1 << bit);
            for (pending, over) in pending.iter_mut().zip(over) {
                (*pending, *over) = (*pending + delay.pending, *pending + delay.over);
            }
        }
        let all_over = totals.len() - 1;
        for &(needed, rate) in self.joins {
            subsets(all_over & !needed)
                .for_each(|others| totals[needed | others] = totals[needed | others] + rate);
        }
        if totals[all_over] == S::ZERO {
            totals[all_over] = S::ONE;
        }
    }
}

#[inline(always)]
fn add_multiple<S: Scalar>(sums: &mut [S], factor: S, terms: &[S]) {
    sums.iter_mut().zip(terms).for_each(|(sum, &term)| *sum = *sum + term * factor);
}

/// Adds a multiple of some entries of one vector to some of another. Both are chosen by as many free bits,
/// which are paired off from the lowest up. All other bits are 0.
#[inline(always)]
pub(super) fn carry_over<S: Scalar>(
    (source, source_bits): (&[S], usize),
    factor: S,
    (target, target_bits): (&mut [S], usize),
) {
    debug_assert_eq!(source_bits.count_ones(), target_bits.count_ones());
    let stretch = 1 << (source_bits & target_bits).trailing_ones();
    if stretch < SHORTEST_STRETCH {
        for (from, to) in subsets(source_bits).zip(subsets(target_bits)) {
            target[to] = target[to] + source[from] * factor;
        }
        return;
    }
    let starts = |bits: usize| subsets(bits & !(stretch - 1));
    for (from, to) in starts(source_bits).zip(starts(target_bits)) {
        add_multiple(&mut target[to..to + stretch], factor, &source[from..from + stretch]);
    }
}

/// The sum of the products of the entries that [`carry_over`] would pair.
#[inline(always)]
pub(super) fn paired_sum<S: Scalar>(
    (one, its_bits): (&[S], usize),
    (other, other_bits): (&[S], usize),
) -> S {
    subsets(its_bits)
        .zip(subsets(other_bits))
        .fold(S::ZERO, |sum, (at, other_at)| sum + one[at] * other[other_at])
}

#[inline(always)]
pub(super) fn total<S: Scalar>(numbers: &[S]) -> S {
    let (blocks, rest) = numbers.as_chunks::<LANES>();
    let add =
        |sums: [S; LANES], block: &[S; LANES]| std::array::from_fn(|lane| sums[lane] + block[lane]);
    blocks
        .iter()
        .fold([S::ZERO; LANES], add)
        .iter()
        .chain(rest)
        .fold(S::ZERO, |sum, &own| sum + own)
}

/// The smallest and the largest of some numbers and of a `known` pair.
#[inline(always)]
pub(super) fn extremes<S: Scalar>(numbers: &[S], known: [S; 2]) -> [S; 2] {
    let lower = |one: S, other: S| if other < one { other } else { one };
    let higher = |one: S, other: S| if other > one { other } else { one };
    let (blocks, rest) = numbers.as_chunks::<LANES>();
    let (mut lowest, mut highest) = ([known[0]; LANES], [known[1]; LANES]);
    for block in blocks {
        lowest = std::array::from_fn(|lane| lower(lowest[lane], block[lane]));
        highest = std::array::from_fn(|lane| higher(highest[lane], block[lane]));
    }
    [
        lowest.iter().chain(rest).copied().fold(known[0], lower),
        highest.iter().chain(rest).copied().fold(known[1], higher),
    ]
}
