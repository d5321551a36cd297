//! What every piece of work shares: errors, options, budgets, cancellation, progress and threads.

mod attempt;
mod bounds;
pub(crate) mod cost;
mod counted;
mod error;
mod meter;
mod options;
mod progress;
mod tuning;
mod workers;

pub(crate) use attempt::{Attempt, GaveUp, unless_limited};
pub use bounds::Bounds;
pub(crate) use counted::counted;
pub use error::{Error, Growth, Limit, Location, Result};
pub(crate) use meter::Meter;
pub use options::{Limits, Monitor, Options, Phase, Progress};
pub use tuning::{Method, MethodCounts, Reductions, Registers, Tuning};
pub(crate) use workers::Workers;
