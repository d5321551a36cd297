//! Numbers that neither underflow nor overflow.

use std::ops::{Add, Div, Mul};

use super::{Halt, Scalar, power_of_two};

/// With an exponent within this of 0, a number is a normal double.
const NORMAL_EXPONENTS: i64 = 1000;
/// A term so many bits below another cannot change their sum, so a wider gap counts as this.
const NEGLIGIBLE_GAP: i64 = 100;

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
        Self::new(libm::exp2(logarithm - whole)).scaled(whole as i64)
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
        let exponent = self.exponent.clamp(-2 * NORMAL_EXPONENTS, 2 * NORMAL_EXPONENTS);
        self.mantissa * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2)
    }

    /// As a probability, which rounding must not take past 1.
    pub fn to_probability(self) -> f64 {
        self.to_f64().min(1.0)
    }

    pub fn log2(self) -> f64 {
        if self.exponent.abs() < NORMAL_EXPONENTS {
            return libm::log2(self.to_f64());
        }
        libm::log2(self.mantissa) + self.exponent as f64
    }

    /// The logarithm of a probability, which rounding must not take past 0.
    pub fn log10(self) -> f64 {
        if self.exponent.abs() < NORMAL_EXPONENTS {
            return libm::log10(self.to_probability());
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
        let gap = (small.exponent - large.exponent).max(-NEGLIGIBLE_GAP);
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
