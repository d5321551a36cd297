//! Single runs of a net, where the other folders add runs up: whether any starts with a prefix,
//! which is the likeliest with a trace, how likely given ones are, and random ones.

mod cheapest;
mod counts;
mod likeliest;
mod prefixes;
mod random;
mod reordering;
mod single_runs;
mod stubborn;

pub(crate) use self::cheapest::Firing;
pub(crate) use self::counts::{RunCounts, WeightedRun};
pub(super) use self::likeliest::{likeliest_run, likely_run};
pub(crate) use self::prefixes::Reach;
pub(super) use self::prefixes::{Prefixes, Shortcut};
pub(crate) use self::random::{
    RandomRun, RunOutcome, RunsToDraw, Shown, nth_seed, simulate, simulate_until,
};
pub(crate) use self::reordering::{add_log_gradient, each_choice};
pub(super) use self::single_runs::{bound_by_single_runs, single_accepted_run};
pub(super) use self::stubborn::{Awaited, StubbornScratch, StubbornSets};
