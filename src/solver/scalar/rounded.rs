//! How far rounding can have moved a number.

use super::{Scalar, Wide};

/// A computed number, and the most roundings that lie on any path to it.
///
/// With sums, products and quotients of positive numbers only, each rounding adds at most half an
/// epsilon to the relative error.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rounded {
    pub value: Wide,
    pub roundings: u64,
}

impl Rounded {
    pub const ZERO: Self = Self { value: Wide::ZERO, roundings: 0 };
    /// What one operation of an elimination counts as. Its result is exact for a chain with one row
    /// off by a rounding, and a row enters both the numerator and the denominator of a probability
    /// (O'Cinneide, 1993). A multiply-add rounds twice.
    pub const PER_ELIMINATION_STEP: u64 = 4;

    /// The true number is at least this.
    pub fn lower(self) -> Wide {
        self.value * Wide::new((1.0 - self.first_order_error()).max(0.0))
    }

    /// The true number is at most this.
    pub fn upper(self) -> Wide {
        self.value / Wide::new((1.0 - self.first_order_error()).max(f64::MIN_POSITIVE))
    }

    /// With the roundings of applying it.
    fn first_order_error(self) -> f64 {
        (self.roundings + 4) as f64 * (f64::EPSILON / 2.0)
    }
}
