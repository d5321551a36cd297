//! Nets, logs and the firing rule. Nothing here computes a probability.

mod automaton;
mod firing;
mod interner;
mod log;
mod marking;
mod net;
mod prefix_tree;
mod semantics;
mod summation;

pub(crate) use automaton::{AnyTrace, Automaton};
pub(crate) use interner::{Interner, Names};
pub use log::{Log, LogBuilder, Variant};
pub use marking::Marking;
pub(crate) use net::{NO_WEIGHTS, check_weight};
pub use net::{Net, NetBuilder, Transition};
pub(crate) use prefix_tree::{Node, PrefixTree};
pub(crate) use semantics::{Labels, SILENT, Semantics, Successors};
pub(crate) use summation::sum;
