//! Turns behaviour into probabilities. `docs/architecture.md` has the method by example, and a glossary.
//!
//! | folder | job |
//! |---|---|
//! | [`chain`] | finds markings and their moves |
//! | [`silent`] | follows mass along silent moves, through cycles too |
//! | [`structure`] | reads from the arcs which markings need not be found |
//! | [`traces`] | the ways to take a log's variants through a net |
//! | [`endings`] | the ways to find where runs end, beside an automaton |
//! | [`tape`] | records the multiply-adds of a question, for other weights and for derivatives |
//! | [`runs`] | single runs: those that explain a trace, and random ones |
//! | [`alignments`] | the run whose trace is nearest to a given one |
//! | [`distances`] | edit distances between traces |
//! | [`transport`] | moves one distribution of traces onto another |
//! | [`strategy`] | which way is tried when, and why. Start reading there |
//! | [`splitting`] | finds a state machine for a log |
//!
//! Each uses only those above it. What depends on the weights is kept apart from what does not, so new
//! weights, or a wider number type from [`scalar`], need no marking to be found again.

mod alignments;
mod chain;
mod distances;
mod endings;
mod runs;
mod scalar;
mod silent;
mod simd;
mod splitting;
mod strategy;
mod structure;
mod tape;
mod traces;
mod transport;

pub(crate) use alignments::{AlignedMove, AlignedRun, AlignedVariant};
pub(crate) use chain::{MatrixBuilder, share_among};
pub(crate) use distances::{EditOperation, EditScripts, Patterns};
pub(crate) use endings::{
    Detail, Durations, Endings, ListedProduct, Markings, Product, REJECTED, Solution,
};
pub(crate) use runs::{
    RandomRun, Reach, RunCounts, RunOutcome, RunsToDraw, Shown, WeightedRun, add_log_gradient,
    each_choice, nth_seed, simulate, simulate_until,
};
pub(crate) use scalar::{Scalar, Wide};
#[cfg(feature = "bridges")]
pub(crate) use silent::absorb;
pub(crate) use splitting::{Cases, END, Machine, MachineMove, START, SearchRequest, find_machine};
#[cfg(feature = "bridges")]
pub(crate) use strategy::SingleTraces;
pub(crate) use strategy::{
    Affordable, AligningBudget, Answer, BestRun, Engine, Explainer, Explorer, GradientSource,
    Likeliest, OnePass, Solved, Wanted, WorkByMass, align, durations, is_certain, is_worth_a_tape,
    likeliest, rank_traces, record, refusal, tape_to_beat_engine,
};
pub(crate) use structure::{CompetingGroup, competing_groups, places_beside, safe_places};
pub(crate) use tape::{ByLane, Flows, Player, Tape};
pub(crate) use traces::{BundledLog, Probabilities, WalkedLog};
pub(crate) use transport::{
    Gains, MovedMass, Shortcuts, Transport, transport, transport_within_limits,
};
