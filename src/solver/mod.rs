//! Turns behaviour into probabilities.
//!
//! Structure is kept apart from numbers. [`chain`] explores markings, [`closure`] orders them and
//! plans the elimination of their cycles, and [`steps`] compiles programs over them; none of these
//! looks at a weight. [`coefficients`] holds the numbers. So new weights, or a wider number type,
//! reuse all structure.
//!
//! [`engine`] gives the probabilities of a log's variants: exactly through [`exact`], or between
//! bounds through [`bounded`]. [`absorption`] solves a whole chain.

mod absorption;
mod bounded;
mod chain;
mod closure;
mod coefficients;
mod elimination;
mod engine;
mod exact;
mod graph;
mod matrix;
mod question;
mod scalar;
mod spread;
mod step_compiler;
mod steps;
mod sweep;
mod sweep_kernel;
mod walk;

pub(crate) use absorption::{Absorption, absorb};
pub(crate) use chain::{Chain, LazyChain};
pub(crate) use engine::{Engine, Target};
pub(crate) use graph::{Explore, share_among};
pub(crate) use matrix::MatrixBuilder;
pub(crate) use question::Probabilities;
pub(crate) use scalar::Wide;
