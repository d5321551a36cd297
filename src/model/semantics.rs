//! The one interface through which the solver sees behaviour.

use super::{Marking, Names, Net, Spellings};
use crate::run::{Result, Warnings};

/// The activity id of a silent transition.
pub(crate) const SILENT: u32 = u32::MAX;

/// An initial marking and the weighted moves out of any marking. Markings are opaque bytes, equal
/// exactly when the markings are.
pub(crate) trait Semantics {
    fn labels(&self) -> &Labels;

    fn initial_marking(&self) -> &[u8];

    /// Adds the enabled moves to `out`, which is empty. Their weights are positive and finite.
    /// A marking without moves is final.
    fn moves(&self, marking: &[u8], out: &mut Successors) -> Result<()>;

    /// The tokens of a marking, for showing it.
    fn describe(&self, marking: &[u8]) -> Marking;

    /// Each marked place with its tokens, in order, and after them any other counts that can grow.
    fn tokens(&self, marking: &[u8]) -> Vec<(usize, u64)>;

    /// What the user should know about the model itself.
    fn warnings(&self) -> Warnings;

    /// The net itself, if its arcs can be read.
    fn net(&self) -> Option<&Net> {
        None
    }

    /// The net, if it declares final markings, so that a run may get stuck.
    fn declaring_net(&self) -> Option<&Net> {
        self.net().filter(|net| net.has_declared_finals())
    }

    /// The other ways to spell its labels, unless it is a net, which has them itself.
    fn spellings(&self) -> Option<&Spellings> {
        None
    }

    /// How many times slower than a native net [`Self::moves`] is.
    fn slowness(&self) -> usize {
        1
    }
}

/// The activity of each transition.
#[derive(Clone, Debug, Default)]
pub(crate) struct Labels {
    pub activities: Names,
    pub of_transition: Vec<u32>,
}

impl Labels {
    pub fn new<'a>(labels: impl IntoIterator<Item = Option<&'a str>>) -> Self {
        let mut activities = Names::default();
        let id = |label: Option<&str>| label.map_or(SILENT, |label| activities.intern(label));
        let of_transition = labels.into_iter().map(id).collect();
        Self { activities, of_transition }
    }

    /// [`SILENT`] for a silent transition, and for [`STUCK`](super::STUCK).
    #[inline]
    pub fn activity_of(&self, transition: u32) -> u32 {
        self.of_transition.get(transition as usize).copied().unwrap_or(SILENT)
    }

    /// The activities that these firings show.
    pub fn trace_of(
        &self,
        firings: impl Iterator<Item = u32> + Clone,
    ) -> impl Iterator<Item = u32> + Clone {
        let activities = firings.map(|index| self.activity_of(index));
        activities.filter(|&activity| activity != SILENT)
    }
}

/// A reusable buffer for the moves out of one marking.
#[derive(Default)]
pub(crate) struct Successors {
    moves: Vec<Stored>,
    markings: Vec<u8>,
    pub(super) scratch: super::firing::Scratch,
    /// The most bytes of next markings to hold. Past it, moves are left out and `overflowed` is set.
    most_bytes: usize,
    overflowed: bool,
}

#[derive(Clone, Copy)]
struct Stored {
    transition: u32,
    weight: f64,
    /// Of the next marking in `markings`.
    end: usize,
}

pub(crate) struct Successor<'a> {
    pub transition: u32,
    pub weight: f64,
    pub next: &'a [u8],
}

impl Successors {
    pub fn reset(&mut self, most_bytes: usize) {
        self.moves.clear();
        self.markings.clear();
        self.most_bytes = most_bytes;
        self.overflowed = false;
    }

    /// Adds a move whose next marking is what `write` appends.
    pub fn push(
        &mut self,
        transition: u32,
        weight: f64,
        write: impl FnOnce(&mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        self.overflowed |= self.markings.len() > self.most_bytes;
        if !self.overflowed {
            write(&mut self.markings)?;
            self.moves.push(Stored { transition, weight, end: self.markings.len() });
        }
        Ok(())
    }

    /// Lets the moves so far count as those of other transitions.
    pub fn rename(&mut self, transition_for: impl Fn(u32) -> u32) {
        self.moves.iter_mut().for_each(|own| own.transition = transition_for(own.transition));
    }

    pub fn len(&self) -> usize {
        self.moves.len()
    }

    /// The bytes that the next markings take, which is more than `most_bytes` if any were left out.
    pub fn bytes(&self) -> usize {
        self.markings.len()
    }

    pub fn get(&self, index: usize) -> Successor<'_> {
        let start = index.checked_sub(1).map_or(0, |previous| self.moves[previous].end);
        let Stored { transition, weight, end } = self.moves[index];
        Successor { transition, weight, next: &self.markings[start..end] }
    }
}
