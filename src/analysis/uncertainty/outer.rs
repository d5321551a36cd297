//! The outer range. Every state picks its own weights from the intervals, which can only widen it,
//! and that game is solved by policy iteration.
//!
//! A state's best pick puts the weight of each move at an end, by whether the move's target is
//! better than the state itself. Which moves there are never changes, so the iteration ends at the
//! optimum. Where rounding hides which is better, the most that it could matter is added.

use super::question::{Direction, RangeQuestion};
use crate::run::{Bounds, Result};
use crate::solver::{Scalar, Wide};

/// Values that are relatively closer than this count as equal.
const FIRST_TIE: f64 = 1e-13;
/// After so many rounds, rounding is taken to be flipping picks, and ties widen until it stops.
const PATIENT_ROUNDS: usize = 30;
/// What ties could cost is estimated under the last picks, and not under the best.
const SAFETY: f64 = 8.0;
/// The ties' relative cost from which the user is told of it.
const NOTICEABLE: f64 = 1e-4;

pub(super) struct Outer {
    pub bounds: Bounds,
    pub is_blurred: bool,
}

pub(super) fn range(
    question: &mut RangeQuestion<'_>,
    start: &[f64],
    intervals: &[Bounds],
) -> Result<Outer> {
    let choices = question.choices();
    let (mut ends, mut is_blurred) = ([0.0; 2], false);
    for (end, direction) in ends.iter_mut().zip([Direction::Down, Direction::Up]) {
        question.weigh(start);
        let Extreme { wins, losses, doubt } = extreme(question, &choices, intervals, direction)?;
        if wins.is_zero() || losses.is_zero() {
            *end = f64::from(losses.is_zero());
            continue;
        }
        let doubt = SAFETY * (doubt / wins).to_f64();
        let margin = doubt + (8 + question.product.roundings) as f64 * f64::EPSILON;
        let widened = wins
            * Wide::from_log2(
                (direction.sign() * margin * std::f64::consts::LOG2_E).clamp(-1e9, 1e9),
            );
        *end = if direction == Direction::Up { widened.ceiling() } else { widened.floor() };
        is_blurred |= doubt > NOTICEABLE;
    }
    Ok(Outer { bounds: Bounds { lower: ends[0], upper: ends[1] }, is_blurred })
}

struct Extreme {
    wins: Wide,
    losses: Wide,
    /// What other picks among the ties could change.
    doubt: Wide,
}

fn extreme(
    question: &mut RangeQuestion<'_>,
    choices: &[u32],
    intervals: &[Bounds],
    direction: Direction,
) -> Result<Extreme> {
    let (mut tie, mut round) = (FIRST_TIE, 0);
    loop {
        let solution = question.solve()?;
        let initial = question.product.initial as usize;
        let graph = &mut question.product.graph;
        let (mut has_changed, mut doubt) = (false, Wide::ZERO);
        for &state in choices {
            for index in graph.all(state) {
                let step = graph.moves[index];
                let interval = intervals[step.transition as usize];
                let gain = direction.sign() * solution.gain(state, step.target);
                if gain.abs() > tie {
                    let pick = if gain > 0.0 { interval.upper } else { interval.lower };
                    has_changed |= std::mem::replace(&mut graph.weights[index], pick) != pick;
                } else if step.target != state {
                    let stake = solution.times[state as usize] * solution.scale(state);
                    doubt = doubt + stake * Wide::new(interval.width()) * Wide::new(tie);
                }
            }
        }
        if !has_changed {
            return Ok(Extreme {
                wins: solution.wins[initial],
                losses: solution.losses[initial],
                doubt,
            });
        }
        round += 1;
        tie *= if round > PATIENT_ROUNDS { 1.5 } else { 1.0 };
    }
}
