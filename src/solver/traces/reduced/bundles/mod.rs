//! A reduced walk that lists no marking which differs from another only in its [`Delay`]s.
//!
//! A **bundle** is a marking with `k` pending delays, and all 2^`k` markings in which some of them are over. Its masses
//! are one dense [`vector`], in which the bits of an index say which are over. So the moves that end a delay need no
//! edges and no hashing, and run in SIMD lanes. All other moves lead from bundle to bundle, in a small [`graph`].
//!
//! [`walker`] takes one variant through them, and [`flows`] goes back for its derivatives. [`batch`] says where they pay.
//! Of a position's `ReducedGraph` they use only its reduction and its masks: its states stay empty.

mod batch;
mod flows;
mod graph;
mod vector;
mod walker;
mod walkers;

pub(super) use self::batch::BundledBatch;
pub(super) use self::flows::FlowWalker;
pub(super) use self::graph::BundleStop;
pub(super) use self::walker::NUMBERS_PER_BUNDLED_MARKING;
pub(super) use self::walkers::BundleWalkers;
