//! The two number types of the solver, and how it keeps small probabilities from underflowing.
//!
//! A long trace can be far less likely than 1e-308. So a vector of masses shares one extra exponent, and
//! is multiplied by a power of two whenever its entries get small ([`Rescaling`]), which changes no digit.
//! That fails only if the entries of one vector drift too far apart. What then becomes of the tiny ones
//! depends on what the caller has to promise:
//!
//! | caller | tiny entries | why it does not simply work in [`Wide`] |
//! |---|---|---|
//! | exact values, in general | end the attempt with [`Halt::OutOfRange`]; it is made again in [`Wide`] | on a large mined net that is over 9 times slower |
//! | dense sweeps | are dropped, with a proof that no digit changes | with fitted weights, 20 times slower |
//! | the search for weights | are dropped, since it needs a direction and no guarantee | a large fit takes over twice as long |
//! | bounds | are dropped, and added to the upper bound | small masses are dropped there anyway |

mod rounded;
mod wide;

use std::ops::{Add, Div, Mul};

pub(crate) use self::rounded::Rounded;
pub(crate) use self::wide::Wide;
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

/// A result in this range has all its digits: a term that underflowed on the way to it lost at most 2^-1074.
const SMALLEST: f64 = power_of_two(-960);
const LARGEST: f64 = power_of_two(960);
/// High enough that a step with very small coefficients cannot go from here to below `SMALLEST`, but for
/// weights that are 1e228 apart.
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
        libm::log2(self) + exponent as f64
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
    let rescaling = Rescaling::to_exponent(RESCALED_EXPONENT, largest.widen());
    items.iter_mut().for_each(|item| *value(item) *= rescaling.factor);
    Ok(rescaling.exponent)
}

/// A change of scale that leaves a vector's value as it is.
#[derive(Clone, Copy)]
pub(super) struct Rescaling {
    /// What to multiply each entry by.
    pub factor: f64,
    /// What to add to the exponent that the entries share.
    pub exponent: i64,
}

impl Rescaling {
    /// The exponent for the largest entry of a vector whose derivatives may be needed. It is lower than
    /// [`RESCALED_EXPONENT`], since the derivatives by the masses shrink as the masses grow.
    pub const WITH_DERIVATIVES: i64 = 300;

    /// Gives the largest entry this exponent, or one as near to it as one factor can.
    #[inline]
    pub fn to_exponent(wanted: i64, largest: Wide) -> Self {
        /// A power of two up to this exponent is a normal double, and so is its inverse.
        const LONGEST_SHIFT: i64 = 1000;
        let shift = wanted.saturating_sub(largest.exponent()).clamp(-LONGEST_SHIFT, LONGEST_SHIFT);
        Self { factor: power_of_two(shift), exponent: -shift }
    }
}
