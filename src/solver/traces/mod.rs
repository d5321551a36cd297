//! The ways to walk a log's traces through a net.

mod bounded;
mod exact;
mod question;
mod step_compiler;
mod steps;
mod sweep;
mod sweep_kernel;
mod walk;

pub(crate) use bounded::narrow;
pub(crate) use exact::Exact;
pub(crate) use question::{Probabilities, Question};
