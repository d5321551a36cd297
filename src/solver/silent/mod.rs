//! Follows mass along silent moves: exactly by elimination, or as far as a threshold allows.

mod absorption;
mod closure;
mod coefficients;
mod plan;
mod spread;

pub(crate) use absorption::{Absorption, absorb};
pub(crate) use closure::{Closure, Kind, State};
pub(crate) use coefficients::Coefficients;
pub(crate) use spread::{LEAST_MASS, Spreader};
