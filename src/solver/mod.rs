//! Turns behaviour into probabilities.

mod chain;
mod scalar;
mod silent;
mod strategy;
mod traces;

pub(crate) use chain::{Chain, Explore, LazyChain, MatrixBuilder, share_among};
pub(crate) use scalar::Wide;
pub(crate) use silent::{Absorption, absorb};
pub(crate) use strategy::{Engine, Target};
pub(crate) use traces::Probabilities;
