//! Random runs: as a log, and as estimates of what cannot be computed.

pub(super) mod confidence;
pub(crate) mod estimates;
mod run_ends;
pub(crate) mod sampling;
