//! Nets, logs and the firing rule. Nothing here computes a probability.

mod automaton;
mod bpmn_origin;
mod columns;
mod firing;
mod interner;
mod log;
mod marking;
mod net;
mod prefix_tree;
mod semantics;
mod spelling;
mod starvation;
mod summation;
mod survey;
mod transition;

pub(crate) use self::bpmn_origin::{BpmnBranch, BpmnOrigin};
pub(crate) use automaton::{AnyTrace, Automaton};
pub use columns::CsvColumns;
pub(crate) use interner::{Interner, Names};
pub(crate) use log::LogFrequency;
pub use log::{Log, LogBuilder, Variant};
pub use marking::Marking;
pub(crate) use net::NO_WEIGHTS;
pub use net::{Net, NetBuilder};
pub(crate) use prefix_tree::{Node, PrefixTree};
pub(crate) use semantics::{Labels, SILENT, Semantics, Successor, Successors};
pub(crate) use spelling::{Spelled, Spellings};
pub(crate) use starvation::starved_transitions;
pub(crate) use summation::sum;
pub(crate) use survey::Survey;
pub use transition::Transition;
pub(crate) use transition::check_weight;
