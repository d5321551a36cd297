//! The falling thresholds of successive passes that drop mass.

use super::spread::LEAST_MASS;
use crate::run::{Error, Limit};

const FIRST: f64 = 1e-4;
const USUAL_FACTOR: f64 = 1e-3;

pub(crate) struct Thresholds {
    current: f64,
    factor: f64,
    least_width: f64,
    last_cost: u64,
}

impl Default for Thresholds {
    fn default() -> Self {
        Self { current: FIRST, factor: USUAL_FACTOR, least_width: f64::INFINITY, last_cost: 0 }
    }
}

impl Thresholds {
    /// For passes that go on from the last. Small steps then push the larger masses first.
    pub fn gentle() -> Self {
        Self { factor: 0.2, ..Self::default() }
    }

    pub fn current(&self) -> f64 {
        self.current
    }

    /// Aims the next pass at the `allowed` width, or returns the limit that makes it futile.
    pub fn lower(&mut self, width: f64, allowed: f64, held_back: Option<Error>) -> Option<Error> {
        let has_improved = width < 0.9 * self.least_width;
        self.least_width = self.least_width.min(width);
        // After being held back, the next pass gets another ration, for as long as that helps.
        if held_back.is_some() && !has_improved {
            return held_back;
        }
        // The width shrinks a little slower than the threshold, and the cost grows as it does.
        let factor = (0.2 * allowed / width).clamp(self.factor, 0.2);
        (!self.multiply(factor)).then(|| Limit::Precision.into())
    }

    /// Takes ever larger steps while they add little to the cost. Returns false at the bottom.
    pub fn lower_by_cost(&mut self, cost: u64) -> bool {
        let is_cheap = cost < 2 * std::mem::replace(&mut self.last_cost, cost);
        self.factor = if is_cheap { self.factor * self.factor } else { self.factor };
        self.multiply(self.factor)
    }

    fn multiply(&mut self, factor: f64) -> bool {
        let has_room = self.current > LEAST_MASS;
        self.current = (self.current * factor).max(LEAST_MASS);
        has_room
    }
}
