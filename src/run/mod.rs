//! What every piece of work shares: errors and warnings, options, budgets, cancellation, progress and threads.

mod attempt;
mod bounds;
pub(crate) mod cost;
mod counted;
mod declare;
mod error;
mod message;
mod meter;
mod net_value;
mod options;
mod progress;
mod tuning;
#[cfg(feature = "bridges")]
pub(crate) mod wire;
mod workers;

pub(crate) use attempt::{Attempt, GaveUp, unless_limited};
pub use bounds::Bounds;
pub(crate) use counted::counted;
pub(crate) use declare::{PrefixedKeys, declare, key_prefixes};
pub use error::{Error, Growth, Limit, Location, Result};
pub use message::{Message, MessageKind, MessagePart, Warnings};
pub(crate) use message::{command, give, message, option};
pub(crate) use meter::Meter;
pub use net_value::{Certainty, NetValue};
pub use options::{Limits, Monitor, Options, Phase, Progress};
pub use tuning::{Method, MethodCounts, Reductions, Registers, Tuning};
pub(crate) use workers::Workers;
