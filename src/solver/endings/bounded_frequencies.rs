//! Bounds on [`Frequencies`], from the part of a product that a threshold has explored.
//!
//! That part is too large to eliminate, so visits and chances come from repeated sweeps. Both only grow
//! from sweep to sweep, and are lower bounds wherever the sweeps stop. A run that leaves the explored part
//! may go on for any time, so the firings get no upper bound.

use super::Frequencies;
use crate::model::{Labels, STUCK};
use crate::run::{Bounds, Meter, Phase, Result};
use crate::solver::chain::{Graph, Move, share_among};

/// What a sweep costs for each state that it looks at, and for each move that it follows.
const STATE_COST: usize = 2;
const MOVE_COST: usize = 4;
/// The vectors that the sweeps hold at once.
const NUMBERS_PER_STATE: usize = 4;
/// The work is divided among the activities and the two questions about the runs as a whole: their chances to end
/// and their visits. The chances may take [`CHANCES_FACTOR`] times their part, on top of the limit.
const OTHER_QUESTIONS: u64 = 2;

pub(super) struct ExploredPart<'a> {
    graph: &'a Graph,
    initial: u32,
    labels: &'a Labels,
    /// Parallel to the moves. Each is lowered by as much as the sums that it goes into can be rounded up.
    shares: Vec<f64>,
    /// What the sweeps may leave unfinished.
    tolerance: f64,
    /// For the sweeps of one question.
    work_each: u64,
}

impl<'a> ExploredPart<'a> {
    pub fn new(
        graph: &'a Graph,
        initial: u32,
        labels: &'a Labels,
        tolerance: f64,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        meter.check_memory(
            size_of::<f64>() * (graph.moves.len() + NUMBERS_PER_STATE * graph.len()),
        )?;
        let mut arrivals = vec![0_u32; graph.len()];
        graph.moves.iter().for_each(|step| arrivals[step.target as usize] += 1);
        let mut shares = vec![0.0; graph.moves.len()];
        for state in expanded(graph) {
            let moves = graph.all(state);
            let share_of = share_among(graph.weights[moves.clone()].iter().copied());
            for index in moves.clone() {
                let terms = 2 * moves.len() + arrivals[graph.moves[index].target as usize] as usize;
                let share =
                    share_of(graph.weights[index]) * (1.0 - (terms + 8) as f64 * f64::EPSILON);
                shares[index] = if share < NEGLIGIBLE { 0.0 } else { share };
            }
        }
        let work_each = meter.work_left() / (labels.activities.len() as u64 + OTHER_QUESTIONS);
        Ok(Self { graph, initial, labels, shares, tolerance, work_each })
    }

    /// `trapped` is a lower bound on the probability of never ending.
    pub fn frequencies(&self, trapped: f64, meter: &Meter<'_>) -> Result<Frequencies> {
        meter.report(Phase::Bounding, None);
        let mut firings = vec![0.0; self.labels.of_transition.len()];
        let chances =
            self.each_firing(|_| true, meter, |_, transition, taken| firings[transition] += taken)?;
        let rounded_down = |sum: f64| self.rounded_down(sum);
        let most_ending = (1.0 - trapped + f64::EPSILON).min(1.0);
        let activities = self.labels.activities.len();
        let share_with = |activity: usize| {
            meter.report(Phase::Bounding, Some(activity as f64 / activities as f64));
            let visits = self.visits(Some(activity as u32), &chances, meter)?;
            let mut with = 0.0;
            self.each_flow(&visits, |_, step, flow| {
                if self.activity_of(step) == activity as u32 {
                    with += flow * chances[step.target as usize];
                }
            });
            let finals = expanded(self.graph).filter(|&state| self.graph.all(state).is_empty());
            let without: f64 = finals.map(|state| visits[state as usize]).sum();
            let upper = (most_ending - rounded_down(without) + f64::EPSILON).min(1.0);
            Ok(Bounds { lower: rounded_down(with), upper })
        };
        let at_least = |sum: f64| Bounds { lower: rounded_down(sum), upper: f64::INFINITY };
        Ok(Frequencies {
            ending: Bounds { lower: chances[self.initial as usize], upper: most_ending },
            cases: (0..activities).map(share_with).collect::<Result<_>>()?,
            firings: firings.into_iter().map(at_least).collect(),
            is_exact: false,
        })
    }

    /// Gives each move's state and transition, and how often it is taken on the way to a final state that is a goal.
    /// Returns each state's chance of that.
    pub fn each_firing(
        &self,
        is_goal: impl Fn(u32) -> bool,
        meter: &Meter<'_>,
        mut take: impl FnMut(u32, usize, f64),
    ) -> Result<Vec<f64>> {
        let chances = self.chances_to_end(is_goal, meter)?;
        self.each_flow(&self.visits(None, &chances, meter)?, |state, step, flow| {
            if step.transition != STUCK {
                take(state, step.transition as usize, flow * chances[step.target as usize]);
            }
        });
        Ok(chances)
    }

    /// For a sum with at most as many terms as there are moves.
    pub fn rounded_down(&self, sum: f64) -> f64 {
        sum * (1.0 - (self.shares.len() + 4) as f64 * f64::EPSILON)
    }

    fn activity_of(&self, step: Move) -> u32 {
        self.labels.activity_of(step.transition)
    }

    fn each_flow(&self, visits: &[f64], mut take: impl FnMut(u32, Move, f64)) {
        for state in expanded(self.graph) {
            for index in self.graph.all(state) {
                take(state, self.graph.moves[index], visits[state as usize] * self.shares[index]);
            }
        }
    }

    /// By state. Later states were found from earlier ones, so a sweep goes from the last to the first.
    fn chances_to_end(&self, is_goal: impl Fn(u32) -> bool, meter: &Meter<'_>) -> Result<Vec<f64>> {
        let graph = self.graph;
        let sweep_cost = STATE_COST * graph.len() + MOVE_COST * graph.moves.len();
        let mut chances = vec![0.0; graph.len()];
        // These serve every question, and a sweep cannot pass over what has little mass.
        for _ in 0..=self.work_each.saturating_mul(CHANCES_FACTOR) / sweep_cost as u64 {
            let mut largest_gain: f64 = 0.0;
            for state in expanded(graph).rev() {
                let moves = graph.all(state);
                meter.tick(STATE_COST + MOVE_COST * moves.len())?;
                let by_move =
                    |index: usize| self.shares[index] * chances[graph.moves[index].target as usize];
                let chance =
                    if moves.is_empty() && is_goal(state) { 1.0 } else { moves.map(by_move).sum() };
                let chance = if chance < NEGLIGIBLE { 0.0 } else { chance };
                largest_gain = largest_gain.max(chance - chances[state as usize]);
                chances[state as usize] = chance;
            }
            if largest_gain < self.tolerance * LAST_GAIN {
                break;
            }
        }
        Ok(chances)
    }

    /// By state, of runs that stop at an activity if one is given. Mass that cannot end is not followed.
    fn visits(&self, stop: Option<u32>, chances: &[f64], meter: &Meter<'_>) -> Result<Vec<f64>> {
        let graph = self.graph;
        let (mut visits, mut waiting) = (vec![0.0; graph.len()], vec![0.0; graph.len()]);
        waiting[self.initial as usize] = 1.0;
        let least_mass = (self.tolerance / graph.len() as f64).max(NEGLIGIBLE);
        let (mut work, mut sweeps, mut has_moved) = (0, 0, true);
        while std::mem::take(&mut has_moved) && (sweeps == 0 || work < self.work_each) {
            let mut moves_followed = 0;
            for state in 0..graph.len() {
                if waiting[state] < least_mass || chances[state] == 0.0 {
                    continue;
                }
                let mass = std::mem::take(&mut waiting[state]);
                visits[state] += mass;
                for index in graph.all(state as u32) {
                    let step = graph.moves[index];
                    if Some(self.activity_of(step)) != stop {
                        waiting[step.target as usize] += mass * self.shares[index];
                    }
                    moves_followed += 1;
                }
                has_moved = true;
            }
            let sweep_cost = STATE_COST * graph.len() + MOVE_COST * moves_followed;
            meter.tick(sweep_cost)?;
            (work, sweeps) = (work + sweep_cost as u64, sweeps + 1);
        }
        visits.iter_mut().for_each(|own| *own *= 1.0 - f64::from(sweeps) * f64::EPSILON);
        Ok(visits)
    }
}

/// Smaller numbers count as 0, so that no product of three is rounded up by an underflow.
const NEGLIGIBLE: f64 = 1e-100;
/// The chances get the work of this many questions.
const CHANCES_FACTOR: u64 = 8;
/// Their gains fall geometrically, so the last must be well below what may be left.
const LAST_GAIN: f64 = 0.01;

/// The states that have their moves. The first state of a product only stands for rejected runs.
pub(super) fn expanded(graph: &Graph) -> impl DoubleEndedIterator<Item = u32> {
    (1..graph.len() as u32).filter(|&state| graph.is_expanded(state))
}
