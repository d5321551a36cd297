//! The inner range: weights that really give a low and a high value.
//!
//! The search follows the gradient, and then tries the other end of single weights. A small
//! question gets every corner as well. An extreme need not be at a corner, as for p²(1 − p).

use super::question::{Direction, Point, RangeQuestion};
use crate::run::{Bounds, Result};

/// For all corners together, and for each of the two searches.
const CORNERS_WORK: u64 = 40_000_000;
const SEARCH_WORK: u64 = 250_000_000;
const EVALUATIONS: std::ops::RangeInclusive<u64> = 12..=600;
/// As a part of an interval.
const LEAST_STEP: f64 = 1e-6;
const LEAST_GAIN: f64 = 1e-13;
/// As a part of the steepest. A slope that cancels out to less is rounding.
const LEAST_PULL: f64 = 1e-9;
/// So near to the outer range, nothing is left to find.
const CLOSE_ENOUGH: f64 = 1e-9;

/// The lowest and the highest point that were found.
pub(super) fn extremes(
    question: &mut RangeQuestion<'_>,
    start: &[f64],
    intervals: &[Bounds],
    outer: Bounds,
) -> Result<[Point; 2]> {
    let before = question.meter.spent();
    let first = question.at(start.to_vec())?;
    let cost = (question.meter.spent() - before).max(1);
    let mut is_chosen = vec![false; start.len()];
    for state in question.choices() {
        question
            .product
            .graph
            .departures(state)
            .for_each(|(step, _)| is_chosen[step.transition as usize] = true);
    }
    let free: Vec<usize> = (0..start.len())
        .filter(|&index| is_chosen[index] && intervals[index].width() > 0.0)
        .collect();
    let mut search = |direction: Direction, goal: f64| {
        let evaluations_left = (SEARCH_WORK / cost).clamp(*EVALUATIONS.start(), *EVALUATIONS.end());
        let mut search = InnerSearch {
            question,
            intervals,
            free: &free,
            direction,
            goal,
            best: first.clone(),
            evaluations_left,
        };
        search.climb()?;
        if (CORNERS_WORK / cost).checked_shr(free.len() as u32).is_some_and(|times| times > 1) {
            search.try_corners()?;
        }
        search.try_flips()?;
        Ok(search.best)
    };
    let lowest: Result<Point> = search(Direction::Down, outer.lower);
    Ok([lowest?, search(Direction::Up, outer.upper)?])
}

struct InnerSearch<'a, 'b> {
    question: &'a mut RangeQuestion<'b>,
    intervals: &'a [Bounds],
    /// The transitions whose weights can matter and may change.
    free: &'a [usize],
    direction: Direction,
    goal: f64,
    best: Point,
    evaluations_left: u64,
}

impl InnerSearch<'_, '_> {
    fn is_at_goal(&self) -> bool {
        let is_near = (self.best.probability - self.goal).abs() <= CLOSE_ENOUGH * self.goal;
        !self.best.merit.is_finite() || (is_near && self.goal > 0.0)
    }

    fn is_over(&self) -> bool {
        self.evaluations_left == 0 || self.is_at_goal()
    }

    /// Keeps the weights if they are better, and says so.
    fn offer(&mut self, weights: Vec<f64>) -> Result<bool> {
        let point = self.question.at(weights)?;
        let is_better = self.direction.sign() * (point.merit - self.best.merit) > LEAST_GAIN;
        if is_better {
            self.best = point;
        }
        Ok(is_better)
    }

    /// The best weights, moved up their slopes. The steepest moves by `step` of its interval.
    fn moved(&self, step: f64) -> Vec<f64> {
        let span = |index: usize| {
            libm::log(self.intervals[index].upper) - libm::log(self.intervals[index].lower)
        };
        let pull = |index: usize| {
            let Bounds { lower, upper } = self.intervals[index];
            let weight = self.best.weights[index];
            let pull = self.direction.sign() * self.best.slopes[index] * span(index);
            let end_ahead = if pull > 0.0 { upper } else { lower };
            if weight == end_ahead { 0.0 } else { pull }
        };
        let steepest = self.free.iter().map(|&index| pull(index).abs()).fold(0.0, f64::max);
        let mut weights = self.best.weights.clone();
        for &index in self.free.iter().filter(|&&index| pull(index).abs() > LEAST_PULL * steepest) {
            let factor = libm::exp(step * (pull(index) / steepest) * span(index));
            weights[index] = (weights[index] * factor)
                .clamp(self.intervals[index].lower, self.intervals[index].upper);
        }
        weights
    }

    fn climb(&mut self) -> Result<()> {
        const TO_THE_CORNER: f64 = 1e12;
        let mut step = TO_THE_CORNER;
        while step > LEAST_STEP && !self.is_over() {
            let weights = self.moved(step);
            if weights == self.best.weights {
                break;
            }
            self.evaluations_left -= 1;
            step = match self.offer(weights)? {
                true => (2.0 * step).min(TO_THE_CORNER),
                false => step.min(64.0) / 4.0,
            };
        }
        Ok(())
    }

    fn try_corners(&mut self) -> Result<()> {
        for corner in 0..1_u64 << self.free.len() {
            if self.is_at_goal() {
                break;
            }
            let mut weights = self.best.weights.clone();
            for (bit, &index) in self.free.iter().enumerate() {
                let Bounds { lower, upper } = self.intervals[index];
                weights[index] = if corner >> bit & 1 == 1 { upper } else { lower };
            }
            self.offer(weights)?;
        }
        self.climb()
    }

    /// A weight that helps in some markings and harms in others may be better at its far end.
    fn try_flips(&mut self) -> Result<()> {
        let mut torn = self.free.to_vec();
        torn.retain(|&index| self.best.conflicts[index] > 0.1 * self.best.slopes[index].abs());
        torn.sort_by(|&a, &b| self.best.conflicts[b].total_cmp(&self.best.conflicts[a]));
        for index in torn {
            if self.is_over() {
                break;
            }
            let Bounds { lower, upper } = self.intervals[index];
            let mut weights = self.best.weights.clone();
            weights[index] =
                if weights[index] - lower < upper - weights[index] { upper } else { lower };
            self.evaluations_left -= 1;
            if self.offer(weights)? {
                self.climb()?;
            }
        }
        Ok(())
    }
}
