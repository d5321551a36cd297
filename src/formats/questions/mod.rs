//! The files that say what to ask: Declare models, automata and intervals for weights.

pub(crate) mod decl;
pub(crate) mod dfa_json;
pub(crate) mod intervals;
