//! The ways to walk a log's traces through a net. [`super::strategy`] chooses among them.
//!
//! | way | for |
//! |---|---|
//! | [`steps`] and [`walk`] | few markings after each prefix |
//! | [`sweep`] | many markings after each prefix |
//! | [`dense`] | a good part of all markings after each prefix |
//! | [`reduced`] | too many markings, most of which the structure removes |
//! | [`projection`] and [`bounded`] | too many markings even then |
//!
//! [`exact`] runs the first three, which share one chain. [`ranked`] finds traces without a log.

mod bounded;
mod followed_net;
mod projection;
mod question;
mod ranked;
mod reduced;
mod whole;

pub(crate) use bounded::{Knowledge, Narrowing};
pub(crate) use followed_net::{Symbol, Terrain};
pub(crate) use projection::bound_by_projection;
pub(crate) use question::{Probabilities, Question};
pub(crate) use ranked::Ranking;
pub(crate) use reduced::{Guided, Progress, by_activities};
pub(crate) use whole::Exact;
#[cfg(feature = "bridges")]
pub(crate) use whole::OneByOne;
