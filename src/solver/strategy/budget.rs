//! A part of the limits, for one attempt.

use crate::model::{Net, Semantics};
use crate::run::{Limits, Meter};

/// What finding a marking of the whole net costs, in the meter's operations.
pub(super) const MARKING_COST: u64 = 1_500;

/// How much of a budget the variants that are still open get. The last few are the dearest, and change a result the least.
#[derive(Clone, Copy)]
pub(crate) struct WorkByMass {
    /// With less of the log open, the work falls in proportion.
    pub mass_worth_all: f64,
    /// But it is always this part of the budget.
    pub least_share: u64,
}

impl WorkByMass {
    pub fn of(self, budget: u64, open_mass: f64) -> u64 {
        let in_proportion = budget as f64 * open_mass / self.mass_worth_all;
        (in_proportion as u64).clamp(budget / self.least_share, budget)
    }
}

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
