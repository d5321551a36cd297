//! A net's markings themselves, listed for drawing or for a model checker.

pub(crate) mod listed_chain;
pub(crate) mod state_graph;
