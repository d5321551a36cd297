//! What every piece of work shares: errors, options, budgets, cancellation and threads.

mod bounds;
mod error;
mod meter;
mod options;
mod workers;

pub use bounds::Bounds;
pub use error::{Error, Limit, Location, Result};
pub(crate) use meter::Meter;
pub use options::{Limits, Monitor, Options, Phase, Progress};
pub(crate) use workers::Workers;
