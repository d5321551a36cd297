//! The one interface through which the solver sees a set of traces.

use crate::run::{Message, Result};

/// A deterministic reader of traces. A state of `None` means that the trace is rejected.
pub(crate) trait Automaton {
    fn initial(&self) -> Result<Option<u32>>;

    fn step(&self, state: u32, activity: &str) -> Result<Option<u32>>;

    fn accepts(&self, state: u32) -> Result<bool>;

    /// The activities that it names, as far as that is known.
    fn activities(&self) -> &[String] {
        &[]
    }

    /// What the user should know about the specification itself.
    fn warnings(&self) -> &[Message] {
        &[]
    }

    /// The same under other names, unless it names no activities.
    fn respelled(&self, _: Respelling) -> Option<Box<dyn Automaton>> {
        None
    }

    /// What a trace that ends in each state amounts to, if all states are known. The automaton
    /// must then treat alike all activities that it does not name.
    fn verdicts(&self) -> Option<Vec<u32>> {
        None
    }
}

/// A new name for each activity, and what the user is told of that.
pub(crate) struct Respelling {
    pub names: Vec<String>,
    pub notes: Vec<String>,
}

/// The automaton that accepts everything, whose product with a chain is the chain itself.
pub(crate) struct AnyTrace;

impl Automaton for AnyTrace {
    fn initial(&self) -> Result<Option<u32>> {
        Ok(Some(0))
    }

    fn step(&self, state: u32, _: &str) -> Result<Option<u32>> {
        Ok(Some(state))
    }

    fn accepts(&self, _: u32) -> Result<bool> {
        Ok(true)
    }

    fn verdicts(&self) -> Option<Vec<u32>> {
        Some(vec![1])
    }
}
