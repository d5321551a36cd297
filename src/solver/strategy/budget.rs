//! A part of the limits, for one attempt.

use crate::model::{Net, Semantics};
use crate::run::{Limits, Meter};

/// What finding a marking of the whole net costs, in the meter's operations.
pub(super) const MARKING_COST: u64 = 1_500;

/// Enough for a net without concurrency, which has no more markings than places, and nothing to reduce.
pub(super) fn sequential_markings(net: &Net) -> usize {
    /// A little concurrency is let through as well.
    const PER_PLACE: usize = 2;
    PER_PLACE * net.places().len()
}

#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub markings: usize,
    pub work: u64,
}

impl Budget {
    /// As much as the limits allow.
    pub const ALL: Self = Self { markings: usize::MAX, work: u64::MAX };

    pub fn share_of(limits: &Limits, parts: usize) -> Self {
        Self { markings: limits.max_markings / parts, work: limits.max_work / parts as u64 }
    }

    pub fn with_more_markings(self, more: usize) -> Self {
        Self { markings: self.markings + more, ..self }
    }

    /// A fresh meter with this budget. A slow semantics gets fewer markings for the same time.
    pub fn meter<'a>(self, semantics: &dyn Semantics, meter: &Meter<'a>) -> Meter<'a> {
        meter.fresh().within(self.markings / semantics.slowness(), self.work)
    }
}
