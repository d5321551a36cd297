//! Alignments: the run of a net whose trace is nearest to a given one.
//!
//! An **edit** skips an event of the trace, or adds a visible transition of the net. Silent transitions
//! are free, and the run has to end. [`search`] finds the fewest edits among the moves that [`moves`]
//! offers it. [`super::strategy`] chooses how wide it may search.

mod moves;
mod search;
mod variant;

pub(super) use self::moves::Interleavings;
pub(super) use self::search::{AlignmentSearch, Preference, SearchPlan};
pub(crate) use self::variant::AlignedVariant;
pub(super) use self::variant::{Searches, ThreadTables};

/// One column of an alignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AlignedMove {
    /// This transition shows the next event.
    Matched(u32),
    /// The next event is left out.
    Skipped,
    /// This transition fires with no event. That is an edit unless it is silent.
    Unmatched(u32),
}

impl AlignedMove {
    pub fn transition(self) -> Option<u32> {
        match self {
            Self::Matched(transition) | Self::Unmatched(transition) => Some(transition),
            Self::Skipped => None,
        }
    }
}

/// An alignment, and what is proven about it.
#[derive(Clone, Debug)]
pub(crate) struct AlignedRun {
    pub moves: Vec<AlignedMove>,
    pub edits: u32,
    /// No alignment has fewer edits than this.
    pub least_edits: u32,
    /// Whether no alignment with as few edits has a likelier run.
    pub is_likeliest: bool,
}

impl AlignedRun {
    pub fn transitions(&self) -> impl Iterator<Item = u32> + Clone {
        self.moves.iter().filter_map(|own| own.transition())
    }

    pub fn is_proven(&self) -> bool {
        self.edits == self.least_edits
    }
}
