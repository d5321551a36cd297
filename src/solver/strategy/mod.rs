//! Which method is tried when, and why. Each question has a file, which starts with its attempts.
//!
//! | question | file |
//! |---|---|
//! | the probabilities of a log's variants, or of one trace | [`variants`] |
//! | traces that come one call at a time | `single_traces` |
//! | outcomes and specifications | [`products`] |
//! | how often activities happen | [`frequencies`] |
//! | variants and specifications under other weights, and derivatives | [`derivatives`], then [`recording`] |
//! | where a trace leaves a net, and its likeliest run | [`explaining`] |
//! | the net's nearest trace | [`aligning`] |
//! | the likeliest traces | [`ranking`] |
//!
//! Two rules hold for all. A cheap attempt comes first, on a [`budget`] so small that a net which
//! needs more loses little by it. And every choice follows from counted work and never from a clock,
//! so that a result can be reproduced.

mod aligning;
mod budget;
mod derivatives;
mod diagnosis;
mod durations;
mod engine;
mod explaining;
mod frequencies;
mod products;
mod ranking;
mod recording;
#[cfg(feature = "bridges")]
mod single_traces;
mod variants;
mod wanted;

pub(crate) use self::aligning::{AligningBudget, align};
pub(crate) use self::budget::WorkByMass;
pub(crate) use self::derivatives::{GradientSource, OnePass, is_worth_a_tape, tape_to_beat_engine};
pub(crate) use self::diagnosis::{Answer, refusal};
pub(crate) use self::durations::durations;
pub(crate) use self::engine::Engine;
pub(crate) use self::explaining::{BestRun, Explainer};
pub(crate) use self::products::Explorer;
pub(crate) use self::ranking::{Likeliest, is_certain, likeliest, rank_traces};
pub(crate) use self::recording::{Affordable, record};
#[cfg(feature = "bridges")]
pub(crate) use self::single_traces::SingleTraces;
pub(crate) use self::wanted::{Solved, Wanted};
