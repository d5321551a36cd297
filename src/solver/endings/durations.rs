//! How long the runs take that end with an accepted trace, and before which transitions.
//!
//! A move is taken as often as in [`frequencies`](super::frequencies), and each time its delay passes. In a race, the time in a
//! marking does not depend on which move wins, so a move's delay is that marking's mean time.

use super::ListedProduct;
use super::bounded::ProductGraph;
use super::bounded_frequencies::{ExploredPart, expanded};
use crate::model::{Net, STUCK, Semantics, sum};
use crate::run::{Bounds, Meter, Result};
use crate::solver::chain::{Explore, Graph, Move, share_among};
use crate::solver::scalar::{Scalar, Wide};
use crate::solver::structure::token_worths;

/// What a sweep costs for each move, in the meter's operations.
const MOVE_COST: usize = 16;
/// Sweeps go on until no bound falls by this part of the tolerance.
const LAST_FALL: f64 = 0.01;

/// The mean delay of a transition, given all the weight that is enabled with it. It never rises with that weight.
pub(crate) type MoveDelay<'a> = &'a dyn Fn(usize, f64) -> f64;

/// Means over the accepted runs. Those by transition are lower bounds, unless all is exact.
pub(crate) struct Durations {
    /// The probability of such a run.
    pub accepted: Bounds,
    pub total: Bounds,
    pub firings: Vec<f64>,
    pub times: Vec<f64>,
    pub is_exact: bool,
}

fn enabled_weight(graph: &Graph, state: u32) -> f64 {
    graph.weights[graph.all(state)].iter().sum()
}

impl Durations {
    /// `None` if no run is accepted.
    pub fn exact(
        product: &ListedProduct,
        net: &Net,
        delay: MoveDelay<'_>,
        meter: &Meter<'_>,
    ) -> Result<Option<Self>> {
        let finals: Vec<u32> = product.accepted.iter().map(|&(state, _)| state).collect();
        let (graph, solution) = (&product.graph, product.solve(&finals, meter)?);
        let accepted = solution.wins[product.initial as usize];
        if accepted.is_zero() {
            return Ok(None);
        }
        let [mut firings, mut times] = [(); 2].map(|()| vec![0.0; net.transitions().len()]);
        for (state, &time) in (0..).zip(&solution.times) {
            let enabled = enabled_weight(graph, state);
            for index in graph.all(state).filter(|&index| graph.moves[index].transition != STUCK) {
                let Move { target, transition, .. } = graph.moves[index];
                let taken = time * Wide::new(graph.weights[index]) * solution.wins[target as usize]
                    / accepted;
                firings[transition as usize] += taken.to_f64();
                times[transition as usize] +=
                    (taken * Wide::new(delay(transition as usize, enabled))).to_f64();
            }
        }
        let is_certain = solution.losses[product.initial as usize].is_zero();
        let [accepted, total] =
            [if is_certain { 1.0 } else { accepted.to_probability() }, sum(times.iter().copied())]
                .map(|value| Bounds { lower: value, upper: value });
        Ok(Some(Self { accepted, total, firings, times, is_exact: true }))
    }

    /// From the part of a product that a threshold has explored.
    pub(super) fn bounded(
        source: &ProductGraph<'_>,
        accepted: Bounds,
        net: &Net,
        delay: MoveDelay<'_>,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let (graph, tolerance) = (source.graph(), meter.options.tolerance * accepted.lower);
        let mut is_goal = vec![false; graph.len()];
        for state in expanded(graph).filter(|&state| graph.all(state).is_empty()) {
            is_goal[state as usize] = source.accepts(state)?;
        }
        let explored = ExploredPart::new(graph, source.initial(), net.labels(), tolerance, meter)?;
        let [mut firings, mut times] = [(); 2].map(|()| vec![0.0; net.transitions().len()]);
        let (mut last, scale) =
            ((u32::MAX, 0.0), explored.rounded_down(1.0 - 4.0 * f64::EPSILON) / accepted.upper);
        explored.each_firing(
            |state| is_goal[state as usize],
            meter,
            |state, transition, taken| {
                if last.0 != state {
                    last = (state, enabled_weight(graph, state));
                }
                firings[transition] += taken * scale;
                times[transition] += taken * scale * delay(transition, last.1);
            },
        )?;
        let most = most_time(source, &is_goal, net, delay, tolerance, meter)?;
        let upper = if most > 0.0 { most / accepted.lower * (1.0 + f64::EPSILON) } else { 0.0 };
        let total = Bounds { lower: explored.rounded_down(sum(times.iter().copied())), upper };
        Ok(Self { accepted, total, firings, times, is_exact: false })
    }
}

/// An upper bound on the mean time of all runs, where one that is not accepted has none.
///
/// Every state starts with the bound that its tokens give. Each sweep lowers that by what the state's moves lead to.
fn most_time(
    source: &ProductGraph<'_>,
    is_goal: &[bool],
    net: &Net,
    delay: MoveDelay<'_>,
    tolerance: f64,
    meter: &Meter<'_>,
) -> Result<f64> {
    let Some(worths) = token_worths(net) else { return Ok(f64::INFINITY) };
    let firing = net.transitions().iter().enumerate().filter(|(_, own)| own.weight > 0.0);
    let (graph, longest) =
        (source.graph(), firing.map(|(index, own)| delay(index, own.weight)).fold(0.0, f64::max));
    // By state, the most chance of being accepted, and the most time.
    let mut most = vec![[0.0; 2]; graph.len()];
    for state in 1..graph.len() as u32 {
        let tokens = Net::tokens_in(source.marking(state));
        most[state as usize] =
            [1.0, longest * tokens.map(|(place, count)| worths[place] * count as f64).sum::<f64>()];
    }
    for _ in 0..=meter.work_left() / (MOVE_COST * (graph.moves.len() + graph.len())) as u64 {
        let mut has_fallen = false;
        for state in expanded(graph).rev() {
            let (moves, enabled) = (graph.all(state), enabled_weight(graph, state));
            meter.tick(MOVE_COST * (1 + moves.len()))?;
            let share_of = share_among(graph.weights[moves.clone()].iter().copied());
            let mut next = [f64::from(u8::from(is_goal[state as usize])), 0.0];
            for index in moves.clone().filter(|&index| graph.moves[index].transition != STUCK) {
                let Move { target, transition, .. } = graph.moves[index];
                let ([chance, time], share) =
                    (most[target as usize], share_of(graph.weights[index]));
                next[0] += share * chance;
                next[1] += share * (time + chance * delay(transition as usize, enabled));
            }
            let rounding = 1.0 + (3 * moves.len() + 8) as f64 * f64::EPSILON;
            for ((own, next), scale) in
                most[state as usize].iter_mut().zip(next).zip([1.0, longest])
            {
                has_fallen |= *own - next * rounding > LAST_FALL * tolerance * scale;
                *own = own.min(next * rounding);
            }
        }
        if !has_fallen {
            break;
        }
    }
    Ok(most[source.initial() as usize][1])
}
