//! Follows mass along silent moves: exactly by elimination, or as far as a threshold allows.

mod absorption;
mod closure;
mod coefficients;
mod components;
mod elimination;
mod neighbours;
mod plan;
mod spread;
mod step_scope;
mod sweeps;
mod thresholds;

pub(crate) use absorption::{SilentExit, absorb, drain, roundings};
pub(crate) use closure::{ClosedState, Closure, Kind};
pub(crate) use coefficients::Coefficients;
pub(crate) use components::{Component, Ranks, SilentGraph, SilentMove, Tarjan};
pub(crate) use elimination::{CycleLayout, Elimination};
pub(crate) use spread::{LEAST_MASS, Spread, Spreader};
pub(crate) use step_scope::StepScope;
pub(crate) use thresholds::{Pace, Thresholds, WORTHWHILE_SHRINKING};
