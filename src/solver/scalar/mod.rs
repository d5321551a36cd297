//! The two number types of the solver. Work starts in `f64`, which notices when it would lose
//! digits to underflow or overflow, and is then done again in [`Wide`], which cannot.

use std::ops::{Add, Div, Mul};

use crate::run::Error;

/// Why a numeric routine stopped.
pub(crate) enum Halt {
    /// A number left the range in which `f64` keeps all its digits.
    OutOfRange,
    /// Boxed, so that the hot loops return a small result.
    Failed(Box<Error>),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(Box::new(error))
    }
}

impl Halt {
    /// The error behind a halt of work that was done in [`Wide`].
    pub fn in_wide_numbers(self) -> Error {
        match self {
            Self::Failed(error) => *error,
            Self::OutOfRange => unreachable!("wide numbers are always in range"),
        }
    }
}

/// Runs `narrow`, and `wide` if that ran out of range.
pub(super) fn widening<C, T>(
    context: &mut C,
    narrow: impl FnOnce(&mut C) -> Result<T, Halt>,
    wide: impl FnOnce(&mut C) -> Result<T, Halt>,
) -> Result<T, Error> {
    let result = match narrow(context) {
        Err(Halt::OutOfRange) => {
            log::debug!("numbers leave the range of a double; repeating with wide exponents");
            wide(context)
        }
        other => other,
    };
    result.map_err(Halt::in_wide_numbers)
}

/// A number that is never negative. There is no subtraction, so no cancellation.
pub(crate) trait Scalar:
    Copy + Send + Sync + PartialOrd + Add<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    const ZERO: Self;
    const ONE: Self;
    /// The cost of one multiply-add, in the meter's operations.
    const COST: usize;

    fn new(value: f64) -> Self;

    fn widen(self) -> Wide;

    fn narrow(self) -> f64;

    /// The binary logarithm of this times 2^`exponent`.
    fn log2_scaled(self, exponent: i64) -> f64;

    /// Whether it is time to rescale a vector that holds this.
    fn is_small(self) -> bool;

    /// Passes a number that should be positive, unless it may have lost digits.
    fn checked(self) -> Result<Self, Halt>;

    /// Given positive numbers, divides them all by a power of two if they are getting small, and
    /// returns the exponent.
    fn rescale<T>(items: &mut [T], value: impl Fn(&mut T) -> &mut Self) -> Result<i64, Halt>;
}

/// Underflow costs at most 2^-1074 per operation, which is nothing next to this.
const SMALLEST: f64 = power_of_two(-960);
const LARGEST: f64 = power_of_two(960);
const RESCALE_BELOW: f64 = power_of_two(-200);
/// The exponent that rescaling gives the largest number, so that the others have room below it.
const RESCALED_EXPONENT: i64 = 500;

/// For exponents from -1022 to 1023.
pub(super) const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

impl Scalar for f64 {
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;
    const COST: usize = 1;

    fn new(value: f64) -> Self {
        value
    }

    fn widen(self) -> Wide {
        Wide::new(self)
    }

    fn narrow(self) -> f64 {
        self
    }

    #[inline]
    fn log2_scaled(self, exponent: i64) -> f64 {
        self.log2() + exponent as f64
    }

    #[inline]
    fn is_small(self) -> bool {
        self < RESCALE_BELOW
    }

    #[inline]
    fn checked(self) -> Result<Self, Halt> {
        if (SMALLEST..=LARGEST).contains(&self) { Ok(self) } else { Err(Halt::OutOfRange) }
    }

    #[inline]
    fn rescale<T>(items: &mut [T], value: impl Fn(&mut T) -> &mut Self) -> Result<i64, Halt> {
        if items.iter_mut().all(|item| *value(item) >= RESCALE_BELOW) {
            return Ok(0);
        }
        scale_up(items, value)
    }
}

#[cold]
fn scale_up<T>(items: &mut [T], value: impl Fn(&mut T) -> &mut f64) -> Result<i64, Halt> {
    let mut largest = 0.0_f64;
    for item in items.iter_mut() {
        largest = largest.max(value(item).checked()?);
    }
    let exponent = (largest.widen().exponent - RESCALED_EXPONENT).max(-1000);
    for item in items {
        *value(item) *= power_of_two(-exponent);
    }
    Ok(exponent)
}

/// A double with an exponent of its own: `mantissa` is in [1, 2), or 0 with the least exponent.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Wide {
    exponent: i64,
    mantissa: f64,
}

impl Wide {
    /// Multiplies by 2^`exponent`.
    pub fn scaled(self, exponent: i64) -> Self {
        if self.is_zero() { self } else { Self { exponent: self.exponent + exponent, ..self } }
    }

    pub fn from_log2(logarithm: f64) -> Self {
        let whole = logarithm.floor();
        Self::new((logarithm - whole).exp2()).scaled(whole as i64)
    }

    /// The power of two at or below a number that is not 0.
    pub fn exponent(self) -> i64 {
        self.exponent
    }

    pub fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }

    pub fn max(self, other: Self) -> Self {
        if other > self { other } else { self }
    }

    /// A probability that is not above this number.
    pub fn floor(self) -> f64 {
        let nearest = self.to_probability();
        if Self::new(nearest) > self { nearest.next_down() } else { nearest }
    }

    /// A probability that is not below this number, or 1.
    pub fn ceiling(self) -> f64 {
        let nearest = self.to_f64();
        if Self::new(nearest) < self { nearest.next_up() } else { nearest }.min(1.0)
    }

    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// The nearest double, which is 0 below about 5e-324.
    #[inline]
    pub fn to_f64(self) -> f64 {
        let exponent = self.exponent.clamp(-2000, 2000);
        self.mantissa * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2)
    }

    /// As a probability, which rounding must not take past 1.
    pub fn to_probability(self) -> f64 {
        self.to_f64().min(1.0)
    }

    pub fn log2(self) -> f64 {
        if self.exponent.abs() < 1000 {
            return self.to_f64().log2();
        }
        self.mantissa.log2() + self.exponent as f64
    }

    /// The logarithm of a probability, which rounding must not take past 0.
    pub fn log10(self) -> f64 {
        if self.exponent.abs() < 1000 {
            return self.to_probability().log10();
        }
        self.log2() * std::f64::consts::LOG10_2
    }
}

impl Scalar for Wide {
    const ZERO: Self = Self { exponent: i64::MIN / 4, mantissa: 0.0 };
    const ONE: Self = Self { exponent: 0, mantissa: 1.0 };
    const COST: usize = 8;

    #[inline]
    fn new(value: f64) -> Self {
        if value == 0.0 {
            return Self::ZERO;
        }
        let shift = if value < f64::MIN_POSITIVE { 64 } else { 0 };
        let bits = (value * power_of_two(shift)).to_bits();
        let mantissa = f64::from_bits(bits & ((1 << 52) - 1) | 1.0_f64.to_bits());
        Self { exponent: (bits >> 52) as i64 - 1023 - shift, mantissa }
    }

    fn widen(self) -> Wide {
        self
    }

    fn narrow(self) -> f64 {
        self.to_f64()
    }

    fn log2_scaled(self, exponent: i64) -> f64 {
        self.scaled(exponent).log2()
    }

    fn is_small(self) -> bool {
        false
    }

    fn checked(self) -> Result<Self, Halt> {
        Ok(self)
    }

    fn rescale<T>(_: &mut [T], _: impl Fn(&mut T) -> &mut Self) -> Result<i64, Halt> {
        Ok(0)
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) =
            if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        let gap = (small.exponent - large.exponent).max(-100);
        Self::new(large.mantissa + small.mantissa * power_of_two(gap)).scaled(large.exponent)
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa).scaled(self.exponent).scaled(other.exponent)
    }
}

impl Div for Wide {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        Self::new(self.mantissa / other.mantissa).scaled(self.exponent).scaled(-other.exponent)
    }
}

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
