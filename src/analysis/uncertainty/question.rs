//! The probability of reaching some goals, as a function of the weights.

use crate::run::{Meter, Result};
use crate::solver::{ListedProduct, Scalar, Solution, Wide};

/// A smaller gain is noise, which would move weights that do not matter.
const ROUNDING: f64 = 1e-13;

pub(super) struct RangeQuestion<'a> {
    pub product: &'a mut ListedProduct,
    pub goals: &'a [u32],
    pub meter: &'a Meter<'a>,
}

/// The question under one choice of weights.
#[derive(Clone)]
pub(super) struct Point {
    pub weights: Vec<f64>,
    pub probability: f64,
    /// The logarithm of the odds, which keeps its digits near both 0 and 1.
    pub merit: f64,
    /// By transition, the merit's derivative by the logarithm of the weight.
    pub slopes: Vec<f64>,
    /// By transition, how much of that cancels out between the markings that enable it.
    pub conflicts: Vec<f64>,
}

impl RangeQuestion<'_> {
    pub fn weigh(&mut self, weights: &[f64]) {
        self.product.graph.reweigh(weights);
    }

    pub fn solve(&self) -> Result<Solution> {
        self.product.solve(self.goals, self.meter)
    }

    /// Each state whose weights can matter, because its moves lead to several others.
    pub fn choices(&self) -> Vec<u32> {
        let graph = &self.product.graph;
        let has_choice = |&state: &u32| {
            let mut targets = graph.departures(state).map(|(step, _)| step.target);
            targets.next().is_some_and(|first| targets.any(|other| other != first))
        };
        (0..graph.len() as u32).filter(has_choice).collect()
    }

    pub fn at(&mut self, weights: Vec<f64>) -> Result<Point> {
        self.weigh(&weights);
        let solution = self.solve()?;
        let graph = &self.product.graph;
        let initial = self.product.initial as usize;
        let (wins, losses) = (solution.wins[initial], solution.losses[initial]);
        let (mut slopes, mut sizes) = (vec![0.0; weights.len()], vec![0.0; weights.len()]);
        for state in (0..graph.len() as u32).filter(|_| !(wins * losses).is_zero()) {
            let stake = solution.times[state as usize] * solution.scale(state) / (wins * losses);
            for (step, weight) in graph.departures(state) {
                let gain = solution.gain(state, step.target).min(1e100);
                if gain.abs() < ROUNDING {
                    continue;
                }
                let slope = (stake * Wide::new(weight)).to_f64().min(1e100) * gain;
                slopes[step.transition as usize] += slope;
                sizes[step.transition as usize] += slope.abs();
            }
        }
        let conflicts =
            sizes.iter().zip(&slopes).map(|(size, slope): (_, &f64)| size - slope.abs()).collect();
        let probability = if losses.is_zero() { 1.0 } else { wins.to_probability() };
        Ok(Point { weights, probability, merit: wins.log2() - losses.log2(), slopes, conflicts })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Down,
    Up,
}

impl Direction {
    pub fn sign(self) -> f64 {
        if self == Self::Up { 1.0 } else { -1.0 }
    }
}
