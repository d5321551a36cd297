//! Trace probabilities and stochastic conformance for stochastic labelled Petri nets with silent
//! transitions.
//!
//! ```
//! use slpn_native::{LogBuilder, NetBuilder, Options, Transition, conformance};
//!
//! let mut net = NetBuilder::new();
//! let (start, end) = (net.place(1), net.place(0));
//! net.transition(Transition::silent(5.0).input(start, 1).output(start, 1));
//! net.transition(Transition::labelled("pay", 3.0).input(start, 1).output(end, 1));
//! net.transition(Transition::labelled("cancel", 1.0).input(start, 1).output(end, 1));
//!
//! let mut log = LogBuilder::new();
//! log.trace(["pay"], 10).trace(["cancel"], 10);
//!
//! let result = conformance(&net.build()?, &log.build()?, &Options::default())?;
//! assert_eq!(result.uemsc(), 0.75);
//! # Ok::<(), slpn_native::Error>(())
//! ```
//!
//! [`read_net`] and [`read_log`] read the usual file formats. Every answer is exact up to rounding,
//! or comes with true [`Bounds`], or is an [`Error`].

#![warn(clippy::disallowed_methods)]

// Each module uses only those listed before it.
mod run;

mod model;

mod solver;
mod spec;

mod analysis;

mod formats;

#[doc(hidden)]
pub mod settings;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

#[cfg(feature = "bridges")]
mod bridge;

pub use analysis::*;
pub use formats::*;
pub use model::{CsvColumns, Log, LogBuilder, Marking, Net, NetBuilder, Transition, Variant};
pub use run::{
    Bounds, Certainty, Error, Growth, Limit, Limits, Location, Message, MessageKind, MessagePart,
    Monitor, NetValue, Options, Phase, Progress, Result, Warnings,
};
#[doc(hidden)]
pub use run::{Method, MethodCounts, Reductions, Registers, Tuning};
pub use spec::{Constraint, DfaBuilder, Operator, Specification};

#[cfg(doctest)]
#[doc = include_str!("../docs/api.md")]
struct ApiPage;
