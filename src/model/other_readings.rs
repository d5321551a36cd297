//! What a log keeps of its source, so that it can be classified in another way once it meets a net.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::{EventClasses, Log, Names};
use crate::run::{Options, Result};

type ReadWith =
    dyn Fn(&str, &Options<'_>) -> Result<Option<Log>> + Send + Sync + UnwindSafe + RefUnwindSafe;

/// Reads the log's file again with a classifier. It gives `None` if some event has no value for that.
#[derive(Clone)]
pub(crate) struct Reread(pub Arc<ReadWith>);

impl fmt::Debug for Reread {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Reread")
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct OtherReadings {
    pub has_chosen_classifier: bool,
    pub has_chosen_lifecycle: bool,
    /// Empty if no event has a lifecycle.
    pub classes: EventClasses,
    /// Other classifiers of the same file, each with activities that it gives.
    pub classifiers: Vec<(String, Names)>,
    /// `None` for a long stream.
    pub reread: Option<Reread>,
}
