//! The ways to walk a log's traces through a net. [`super::strategy`] chooses among them.
//!
//! | way | for |
//! |---|---|
//! | [`steps`] and [`walk`] | few markings after each prefix |
//! | [`sweep`] | many markings after each prefix |
//! | [`dense`] | a good part of all markings after each prefix |
//! | [`guided`] | too many markings, most of which the structure removes |
//! | [`projection`] and [`bounded`] | too many markings even then |
//!
//! [`exact`] runs the first three, which share one chain. [`ranked`] finds traces without a log.

mod bounded;
mod dense;
mod exact;
mod guided;
#[cfg(feature = "bridges")]
mod one_by_one;
mod projection;
mod question;
mod ranked;
mod step_compiler;
mod steps;
mod sweep;
mod sweep_kernel;
mod walk;

pub(crate) use bounded::{Knowledge, Narrowing, Symbol, Terrain};
pub(crate) use exact::Exact;
pub(crate) use guided::{Guided, Progress, by_activities};
#[cfg(feature = "bridges")]
pub(crate) use one_by_one::OneByOne;
pub(crate) use projection::bound_by_projection;
pub(crate) use question::{Probabilities, Question};
pub(crate) use ranked::Ranking;
