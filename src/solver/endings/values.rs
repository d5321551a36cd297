//! A whole product, to be solved under many weights for the value of every state.

use super::bounded::ProductGraph;
use super::product::Product;
use crate::model::SILENT;
use crate::run::{Meter, Result, cost};
use crate::solver::chain::{Explore, Graph};
use crate::solver::scalar::{Halt, Scalar, Wide, widening};
use crate::solver::silent::{Closure, Coefficients, Kind, roundings};

/// The ten wide numbers that a solution and its derivatives hold for a state.
const BYTES_PER_STATE: usize = 160;
/// The costs of an edge and of a state in one solution, in the meter's operations.
const EDGE_COST: usize = 48;
const STATE_COST: usize = 64;
/// A ratio of two values is capped here, so that sums of such ratios stay finite.
const LARGEST_RATIO: f64 = 1e300;

pub(crate) struct ListedProduct {
    /// All its moves are silent. Their weights are the caller's to set.
    pub graph: Graph,
    closure: Closure,
    pub initial: u32,
    /// The final states that the automaton accepts, each with its marking.
    pub accepted: Vec<(u32, Vec<u8>)>,
    /// The states from which no run ends, as far as they lead only to each other.
    pub trapped: Vec<u32>,
    /// The most roundings behind a value.
    pub roundings: u64,
}

/// All by state.
pub(crate) struct Solution {
    /// The probability of reaching a goal, and that of not doing so. Neither is a remainder.
    pub wins: Vec<Wide>,
    pub losses: Vec<Wide>,
    /// Times a move's weight, how often a run is expected to take that move.
    pub times: Vec<Wide>,
}

impl ListedProduct {
    pub fn new(product: Product<'_>, meter: &Meter<'_>) -> Result<Self> {
        let mut source = ProductGraph::new(product);
        let mut graph = Graph::default();
        let mut moves = Vec::new();
        let (mut state, mut accepted) = (0, Vec::new());
        while (state as usize) < source.graph().len() {
            meter.holding(graph.bytes(), || source.expand(state, meter))?;
            let own = source.graph();
            moves.extend(own.all(state).map(|index| (own.moves[index], own.weights[index])));
            moves.iter_mut().for_each(|(step, _)| step.activity = SILENT);
            if moves.is_empty() && source.accepts(state)? {
                accepted.push((state, source.marking(state).to_vec()));
            }
            graph.grow(own.len());
            graph.set_moves(state, &mut moves);
            state += 1;
        }
        let (initial, mut closure) = (source.initial(), Closure::default());
        drop(source);
        closure.close(initial, &mut &graph, meter)?;
        meter.check_memory(graph.bytes() + 2 * closure.bytes() + BYTES_PER_STATE * graph.len())?;
        let stuck = closure.states.iter().filter(|state| state.kind == Kind::Livelock);
        let mut trapped: Vec<u32> = stuck.map(|state| state.id).collect();
        trapped.sort_unstable();
        let roundings = roundings(&closure, &graph);
        Ok(Self { graph, closure, initial, accepted, trapped, roundings })
    }

    /// The goals are final or trapped states, in ascending order.
    pub fn solve(&self, goals: &[u32], meter: &Meter<'_>) -> Result<Solution> {
        meter.spend(
            cost::SETUP + EDGE_COST * self.closure.targets.len() + STATE_COST * self.graph.len(),
        )?;
        widening(
            &mut (),
            |()| self.solve_in::<f64>(goals, meter),
            |()| self.solve_in::<Wide>(goals, meter),
        )
    }

    fn solve_in<S: Scalar>(&self, goals: &[u32], meter: &Meter<'_>) -> Result<Solution, Halt> {
        let (closure, mut coefficients) = (&self.closure, Coefficients::<S>::default());
        coefficients.scales = Some(Vec::new());
        coefficients.update(closure, &self.graph, meter)?;
        let shares = &coefficients.values;
        let mut values = vec![[Wide::ZERO; 2]; closure.states.len()];
        for (state, value) in closure.states.iter().zip(&mut values) {
            if state.kind != Kind::Passing {
                value[usize::from(goals.binary_search(&state.id).is_err())] = Wide::ONE;
            }
        }
        closure.pull(|rank, edge, target| {
            let share = shares[edge].widen();
            values[rank] = [0, 1].map(|side| values[rank][side] + share * values[target][side]);
        });
        meter.poll_if_due()?;
        let mut masses = vec![Wide::ZERO; closure.states.len()];
        masses[closure.rank(self.initial) as usize] = Wide::ONE;
        closure
            .components()
            .rev()
            .for_each(|component| closure.push_masses(component, shares, &mut masses));
        let [mut wins, mut losses, mut times] =
            [(); 3].map(|()| vec![Wide::ZERO; self.graph.len()]);
        for (rank, &scale) in coefficients.scales.iter().flatten().enumerate() {
            let state = closure.states[rank].id as usize;
            [wins[state], losses[state]] = values[rank];
            times[state] = masses[rank] * scale;
        }
        Ok(Solution { wins, losses, times })
    }
}

impl Solution {
    /// The smaller of a state's two values, which has the more digits to compare by.
    pub fn scale(&self, state: u32) -> Wide {
        self.wins[state as usize].min(self.losses[state as usize])
    }

    /// How much better a move's target is than its source, in units of the source's scale.
    pub fn gain(&self, source: u32, target: u32) -> f64 {
        let (source, target) = (source as usize, target as usize);
        let is_by_wins = self.wins[source] < self.losses[source];
        let values = if is_by_wins { &self.wins } else { &self.losses };
        if values[source].is_zero() {
            return 0.0;
        }
        let growth = (values[target] / values[source]).to_f64().min(LARGEST_RATIO) - 1.0;
        if is_by_wins { growth } else { -growth }
    }
}
