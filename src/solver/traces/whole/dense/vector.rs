//! Vectors of masses, or of values, that share one exponent.
//!
//! Where the entries drift too far apart for that, the tiny ones are dropped. A mass and a value are both
//! probabilities, so dropping one changes a variant's probability by at most its own size. The variant is
//! still exact if all that was dropped on its way is below its last digit. It is also exact if a second
//! pass, which rounds those entries up instead, gives the same digits.

use std::cmp::Ordering;

use super::kernel::{FLOOR, FLOOR_EXPONENT};
use crate::solver::scalar::{Rescaling, Scalar, Wide, power_of_two};
use crate::solver::simd::LANES;

/// The exponent of a vector's largest entry as it goes into a sweep, and into a dot product. Each is as
/// high as it can be without overflow, which leaves the most range for the smaller entries.
const SWEPT_EXPONENT: i64 = 800;
const MET_EXPONENT: i64 = 480;
/// Fewer than 2^64 numbers are dropped or underflow, and their sum must stay 60 bits down.
const MARGIN_EXPONENT: i64 = 64 + 60;

/// A smaller dot product may be missing terms that underflowed, unless it has no terms at all.
const LEAST_TRUSTED_SUM: f64 = power_of_two(-500);

/// What becomes of a tiny entry, and so on which side of the truth a result lies.
#[derive(Clone, Copy)]
pub(super) enum Rounding {
    Down,
    Up,
}

#[derive(Clone, Copy)]
pub(super) enum DotProduct {
    Exact(Wide),
    /// On the side that the [`Rounding`] says.
    Bound(Wide),
    OutOfRange,
}

/// Numbers on some moves of one activity, times 2^`scale`.
pub(super) struct Vector<'a> {
    /// Ascending indices into that activity's moves, one for each entry.
    moves: &'a [u32],
    entries: Vec<f64>,
    largest: f64,
    scale: i64,
    /// Every number that was dropped on the way here is below two to this power.
    dropped: Option<i64>,
}

impl<'a> Vector<'a> {
    pub fn ones(moves: &'a [u32]) -> Self {
        Self { moves, entries: vec![1.0; moves.len()], largest: 1.0, scale: 0, dropped: None }
    }

    pub fn entries(&self) -> &[f64] {
        &self.entries
    }

    /// What its entries are multiplied by as they go into a sweep.
    pub fn sweep_factor(&self) -> f64 {
        self.rescaling(SWEPT_EXPONENT).0
    }

    /// The vector of the entries that came out of that sweep.
    pub fn after_sweep(
        &self,
        moves: &'a [u32],
        mut entries: Vec<f64>,
        had_tiny_numbers: bool,
        rounding: Rounding,
    ) -> Self {
        let (_, scale) = self.rescaling(SWEPT_EXPONENT);
        let mut dropped = self.dropped;
        if had_tiny_numbers || dropped.is_some() {
            dropped = dropped.max(Some(scale + FLOOR_EXPONENT));
            // Tiny ones would go on to be subnormal, which is very slow on some processors.
            for entry in &mut entries {
                *entry = match rounding {
                    Rounding::Down if *entry < FLOOR => 0.0,
                    Rounding::Down => *entry,
                    Rounding::Up => *entry + FLOOR,
                };
            }
        }
        Self { moves, largest: largest(&entries), entries, scale, dropped }
    }

    /// What to multiply the entries by to give the largest this exponent, and the scale after that.
    fn rescaling(&self, exponent: i64) -> (f64, i64) {
        let rescaling = Rescaling::to_exponent(exponent, Wide::new(self.largest));
        (rescaling.factor, self.scale + rescaling.exponent)
    }

    /// Shows both entries of each move that both have.
    #[inline]
    fn for_common(&self, other: &Vector<'_>, mut show: impl FnMut(f64, f64)) {
        if self.moves == other.moves {
            return self.entries.iter().zip(&other.entries).for_each(|(&a, &b)| show(a, b));
        }
        let (mut own, mut others) = (0, 0);
        while let (Some(own_move), Some(other_move)) =
            (self.moves.get(own), other.moves.get(others))
        {
            match own_move.cmp(other_move) {
                Ordering::Less => own += 1,
                Ordering::Greater => others += 1,
                Ordering::Equal => {
                    show(self.entries[own], other.entries[others]);
                    (own, others) = (own + 1, others + 1);
                }
            }
        }
    }

    pub fn dot(&self, other: &Vector<'_>) -> DotProduct {
        let (own_factor, own_scale) = self.rescaling(MET_EXPONENT);
        let (other_factor, other_scale) = other.rescaling(MET_EXPONENT);
        let mut total = 0.0;
        self.for_common(other, |a, b| total += (a * own_factor) * (b * other_factor));
        let mut is_in_range = true;
        if total < LEAST_TRUSTED_SUM {
            self.for_common(other, |a, b| is_in_range &= a == 0.0 || b == 0.0);
        }
        let product = Wide::new(total).scaled(own_scale + other_scale);
        let dwarfs = |dropped: i64| total > 0.0 && product.exponent() > dropped + MARGIN_EXPONENT;
        match self.dropped.max(other.dropped) {
            _ if !is_in_range => DotProduct::OutOfRange,
            Some(dropped) if !dwarfs(dropped) => DotProduct::Bound(product),
            _ => DotProduct::Exact(product),
        }
    }
}

fn largest(entries: &[f64]) -> f64 {
    let mut most = [0.0; LANES];
    for chunk in entries.chunks(LANES) {
        for (most, &entry) in most.iter_mut().zip(chunk) {
            *most = if entry > *most { entry } else { *most };
        }
    }
    most.into_iter().fold(0.0, f64::max)
}
