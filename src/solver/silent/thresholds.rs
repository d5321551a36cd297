//! The falling thresholds of successive passes that drop mass.

use super::spread::LEAST_MASS;
use crate::run::{GaveUp, Limit, Meter};

/// High enough for a first pass to be over in a moment on any net.
const FIRST: f64 = 1e-4;
/// The most and the least that a threshold falls from one pass to the next. A larger fall risks a
/// pass that costs far more than the tolerance needs, and a smaller one repeats too much.
const STEEPEST_FACTOR: f64 = 1e-3;
const GENTLEST_FACTOR: f64 = 0.2;
/// A pass has helped if it leaves less than this part of what was open before.
pub(crate) const WORTHWHILE_SHRINKING: f64 = 0.9;
/// A step is cheap if it multiplies the cost by less than this, since all passes before it then cost more than it
/// did.
const CHEAP_GROWTH: u64 = 2;

pub(crate) struct Thresholds {
    current: f64,
    factor: f64,
    least_width: f64,
    last_cost: u64,
}

impl Default for Thresholds {
    fn default() -> Self {
        Self { current: FIRST, factor: STEEPEST_FACTOR, least_width: f64::INFINITY, last_cost: 0 }
    }
}

impl Thresholds {
    /// For passes that go on from the last. Small steps then push the larger masses first.
    pub fn gentle() -> Self {
        Self { factor: GENTLEST_FACTOR, ..Self::default() }
    }

    pub fn current(&self) -> f64 {
        self.current
    }

    /// Aims the next pass at the `allowed` width, or says why another pass is futile. `held_back` is
    /// what kept the last pass from exploring further, if anything did.
    pub fn lower(&mut self, width: f64, allowed: f64, held_back: Option<GaveUp>) -> Option<GaveUp> {
        let has_improved = width < WORTHWHILE_SHRINKING * self.least_width;
        self.least_width = self.least_width.min(width);
        // Each pass may explore with half of what is left of the limits, for as long as that helps.
        if held_back.is_some() && !has_improved {
            return held_back;
        }
        // The width shrinks a little slower than the threshold, so this aims below what is allowed.
        let factor = (GENTLEST_FACTOR * allowed / width).clamp(self.factor, GENTLEST_FACTOR);
        (!self.multiply(factor)).then_some(GaveUp::Reached(Limit::Precision))
    }

    /// Takes ever larger steps while they are cheap. Returns false at the bottom.
    pub fn lower_by_cost(&mut self, cost: u64) -> bool {
        let is_cheap = cost < CHEAP_GROWTH * std::mem::replace(&mut self.last_cost, cost);
        self.factor = if is_cheap { self.factor * self.factor } else { self.factor };
        self.multiply(self.factor)
    }

    fn multiply(&mut self, factor: f64) -> bool {
        let can_fall = self.current > LEAST_MASS;
        self.current = (self.current * factor).max(LEAST_MASS);
        can_fall
    }
}

/// How quickly passes that go on from each other narrow the bounds.
#[derive(Default)]
pub(crate) struct Pace {
    /// After each pass, the logarithms of all work so far and of the width.
    passes: Vec<(f64, f64)>,
}

impl Pace {
    /// Takes in a pass, and returns whether the work that is left cannot get to the `allowed` width. Where tokens
    /// wander without a drift, the width falls only with a power of the work. This goes by that power.
    pub fn is_hopeless(&mut self, width: f64, allowed: f64, meter: &Meter<'_>) -> bool {
        /// It waits for this part of the work. While most mass is dropped, the width tells less, and it waits longer.
        const FIRST_SHARE: f64 = 64.0;
        const FIRST_SHARE_IF_WIDE: f64 = 16.0;
        const WIDE: f64 = 0.5;
        /// Later passes may be this much better than the last two.
        const BENEFIT_OF_DOUBT: f64 = 1.5;

        let (spent, all) = (meter.spent() as f64, meter.spent() as f64 + meter.work_left() as f64);
        let last @ (work, narrowness) = (libm::log(spent), libm::log(width));
        self.passes.push(last);
        let &[.., (earlier_work, earlier_narrowness), _, _] = &self.passes[..] else {
            return false;
        };
        let power = (narrowness - earlier_narrowness) / (work - earlier_work);
        let reachable = width * libm::pow(all / spent, BENEFIT_OF_DOUBT * power);
        spent * if width > WIDE { FIRST_SHARE_IF_WIDE } else { FIRST_SHARE } >= all
            && reachable > allowed
    }
}
