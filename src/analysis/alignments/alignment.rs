//! One trace beside the net's nearest.

use std::fmt;

use crate::model::{SILENT, Semantics};
use crate::run::declare;
use crate::solver::{AlignedMove, AlignedRun};

declare! {
    #[java("Alignment")]
    /// A trace beside the run of a net that comes nearest to it. An **edit** skips an event of the trace, or
    /// adds an activity of the net. It displays as `open [-check] [+approve] pay`.
    #[derive(Clone, Debug, PartialEq)]
    #[non_exhaustive]
    pub struct Alignment {
        /// The trace's events and the run's firings, in order. The run ends in a final marking.
        pub steps: Vec<AlignedStep>,
        /// The steps that skip or add.
        pub edits: usize,
        /// No alignment has fewer edits. It is below `edits` only if a limit ended the search.
        pub least_edits: usize,
        /// False if the runs with so few edits were too many to compare, so that another may be likelier.
        #[serde(rename = "likeliest")]
        pub is_likeliest: bool,
    }

    impl Alignment {
        /// The net's trace.
        pub fn nearest(&self) -> Vec<&str> {
            let fired = self.steps.iter().filter(|step| step.transition().is_some());
            fired.filter_map(AlignedStep::activity).collect()
        }

        /// Whether it is known that no alignment has fewer edits.
        #[serde(skip)]
        pub fn is_proven(&self) -> bool {
            self.edits == self.least_edits
        }

        /// The events with the edits marked.
        #[java(toString)]
        #[serde(skip)]
        fn text(&self) -> String {
            self.to_string()
        }
    }
}

/// One step of an [`Alignment`]. Transitions are named by index.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each field's name says all")]
pub enum AlignedStep {
    /// The trace and the net agree.
    Matched { activity: String, transition: usize },
    /// Only the trace has this event.
    Skipped { activity: String },
    /// Only the net has this event.
    Added { activity: String, transition: usize },
    /// The net fires a silent transition, which is no edit.
    Silent { transition: usize },
}

declare! {
    #[java("Alignment.Kind")]
    /// What happens in a step.
    #[derive(Clone, Copy)]
    enum StepKind {
        /// The trace and the net agree.
        Matched,
        /// Only the trace has this event.
        Skipped,
        /// Only the net has this event.
        Added,
        /// The net fires a silent transition, which is no edit.
        Silent,
    }
}

declare! {
    #[java("Alignment.Step")]
    /// One step of an alignment.
    impl AlignedStep {
        /// What happens.
        fn kind(&self) -> StepKind {
            match self {
                Self::Matched { .. } => StepKind::Matched,
                Self::Skipped { .. } => StepKind::Skipped,
                Self::Added { .. } => StepKind::Added,
                Self::Silent { .. } => StepKind::Silent,
            }
        }

        /// The activity, unless the step is silent.
        pub fn activity(&self) -> Option<&str> {
            match self {
                Self::Matched { activity, .. } | Self::Skipped { activity } | Self::Added { activity, .. } => Some(activity),
                Self::Silent { .. } => None,
            }
        }

        /// The index of the transition that fires, unless an event is skipped.
        pub fn transition(&self) -> Option<usize> {
            match *self {
                Self::Matched { transition, .. } | Self::Added { transition, .. } | Self::Silent { transition } => Some(transition),
                Self::Skipped { .. } => None,
            }
        }
    }
}

impl Alignment {
    pub(in crate::analysis) fn new<'a>(
        run: &AlignedRun,
        mut events: impl Iterator<Item = &'a str>,
        semantics: &dyn Semantics,
    ) -> Self {
        let labels = semantics.labels();
        let mut next_event = || events.next().unwrap_or_default().to_owned();
        let step = |&step: &AlignedMove| match step {
            AlignedMove::Skipped => AlignedStep::Skipped { activity: next_event() },
            AlignedMove::Matched(index) => {
                AlignedStep::Matched { activity: next_event(), transition: index as usize }
            }
            AlignedMove::Unmatched(index) => match labels.of_transition[index as usize] {
                SILENT => AlignedStep::Silent { transition: index as usize },
                id => AlignedStep::Added {
                    activity: labels.activities.get(id).to_owned(),
                    transition: index as usize,
                },
            },
        };
        Self {
            steps: run.moves.iter().map(step).collect(),
            edits: run.edits as usize,
            least_edits: run.least_edits as usize,
            is_likeliest: run.is_likeliest,
        }
    }
}

impl fmt::Display for Alignment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word = |step: &AlignedStep| match step {
            AlignedStep::Matched { activity, .. } => Some(activity.clone()),
            AlignedStep::Skipped { activity } => Some(format!("[-{activity}]")),
            AlignedStep::Added { activity, .. } => Some(format!("[+{activity}]")),
            AlignedStep::Silent { .. } => None,
        };
        f.write_str(&self.steps.iter().filter_map(word).collect::<Vec<_>>().join(" "))
    }
}
