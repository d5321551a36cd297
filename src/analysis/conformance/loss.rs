//! Why uEMSC falls short of 1.

use std::fmt;

use crate::analysis::wording::percent;
use crate::run::{Bounds, declare};

declare! {
    #[java("Loss")]
    /// The log's mass in three parts that add up to 1. It displays as one sentence.
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[non_exhaustive]
    pub struct Loss {
        /// What the net covers, which is uEMSC or its lower bound.
        pub covered: f64,
        /// What the net can produce, but gives too little probability.
        pub to_weights: f64,
        /// What the net cannot produce under any weights.
        pub to_structure: f64,
        #[java(skip)]
        #[serde(skip)]
        is_close: bool,
    }

    impl Loss {
        /// One plain sentence.
        #[java(toString)]
        #[serde(skip)]
        fn text(&self) -> String {
            self.to_string()
        }
    }
}

impl Loss {
    pub(super) fn new(to_structure: f64, to_weights: f64, uemsc: Bounds) -> Self {
        Self { covered: uemsc.lower, to_weights, to_structure, is_close: uemsc.width() < 1e-4 }
    }
}

impl fmt::Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (at_least, at_most) = if self.is_close { ("", "") } else { ("at least ", "at most ") };
        write!(
            f,
            "The net covers {at_least}{} of the log; its weights lose {at_most}{}, and {} is on \
             traces that it cannot produce at all.",
            percent(self.covered),
            percent(self.to_weights),
            percent(self.to_structure)
        )
    }
}
