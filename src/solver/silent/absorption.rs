//! Where the mass of a whole Markov chain ends up.

use sprs::CsMatI;

use super::closure::{ClosedState, Closure, Kind};
use super::coefficients::Coefficients;
use super::elimination::CycleLayout;
use crate::model::SILENT;
use crate::run::{Meter, Phase, Result, cost};
use crate::solver::chain::{Graph, Move};
use crate::solver::scalar::{Halt, Rounded, Scalar, Wide, widening};

/// The cost of pushing a wide mass along one edge, in the meter's operations.
const WIDE_PUSH_COST: usize = 16;
/// A column and a weight of the matrix.
const BYTES_PER_ENTRY: usize = 12;
/// Beside the matrix come its transpose and then the graph, with a wide mass for each state.
const GRAPH_BYTES_PER_ENTRY: usize = 20;
const GRAPH_BYTES_PER_ROW: usize = 32;
/// A mass as a wide number and as a double.
const BYTES_PER_MASS: usize = 24;

pub(crate) struct Absorption {
    /// The probability of ending in each state, which is 0 unless it is a goal.
    pub ending: Vec<Wide>,
    /// The probability of never reaching a goal, computed by itself and not as a remainder.
    pub lost: Wide,
    /// Whether each state can reach a goal.
    pub hopeful: Vec<bool>,
}

impl Absorption {
    /// The probability of reaching any goal.
    pub fn reached(&self) -> Wide {
        // With nothing lost it is 1, which a sum over many goals might miss by rounding.
        if self.lost.is_zero() {
            Wide::ONE
        } else {
            self.ending.iter().fold(Wide::ZERO, |sum, &mass| sum + mass)
        }
    }
}

/// Solves a chain whose rows hold positive weights in any scale. A goal's row is ignored.
pub(crate) fn absorb(
    chain: CsMatI<f64, u32, usize>,
    initial: u32,
    goals: &[u32],
    meter: &Meter<'_>,
) -> Result<Absorption> {
    meter.report(Phase::Solving, None);
    let matrix_bytes = BYTES_PER_ENTRY * chain.nnz() + size_of::<usize>() * chain.rows();
    meter.check_memory(
        matrix_bytes + GRAPH_BYTES_PER_ENTRY * chain.nnz() + GRAPH_BYTES_PER_ROW * chain.rows(),
    )?;
    let hopeful = can_reach(&chain, goals, meter)?;
    let mut ending = vec![Wide::ZERO; chain.rows()];
    if !hopeful[initial as usize] {
        return Ok(Absorption { ending, lost: Wide::ONE, hopeful });
    }
    let mut graph = Graph::default();
    graph.grow(chain.rows());
    let mut moves = Vec::new();
    for &goal in goals {
        graph.set_moves(goal, &mut moves);
    }
    for (state, row) in (0..).zip(chain.outer_iterator()) {
        meter.tick(cost::LOOKUP * (1 + row.nnz()))?;
        if hopeful[state as usize] && !graph.is_expanded(state) {
            moves.extend(row.iter().map(|(target, &weight)| {
                // A move to a hopeless state leaves the silent closure, so nothing behind it is solved.
                let activity = if hopeful[target] { SILENT } else { 0 };
                (Move { target: target as u32, activity, transition: target as u32 }, weight)
            }));
            graph.set_moves(state, &mut moves);
        }
    }
    let mut lost = Wide::ZERO;
    drop(chain);
    meter.holding(size_of_val(&ending[..]), || {
        drain(&graph, &[(initial, Wide::ONE)], meter, |outlet, mass| match outlet {
            SilentExit::Final(state) => ending[state as usize] = mass,
            SilentExit::Visible(_) | SilentExit::Trapped(_) => lost = lost + mass,
        })
    })?;
    Ok(Absorption { ending, lost, hopeful })
}

fn can_reach(
    chain: &CsMatI<f64, u32, usize>,
    goals: &[u32],
    meter: &Meter<'_>,
) -> Result<Vec<bool>> {
    let columns = chain.to_csc();
    let mut reaches = vec![false; chain.rows()];
    let mut pending = goals.to_vec();
    pending.iter().for_each(|&goal| reaches[goal as usize] = true);
    while let Some(state) = pending.pop() {
        let predecessors = &columns.indices()[columns.indptr().outer_inds_sz(state as usize)];
        meter.tick(cost::FOLLOW * (1 + predecessors.len()))?;
        for &predecessor in predecessors {
            if !std::mem::replace(&mut reaches[predecessor as usize], true) {
                pending.push(predecessor);
            }
        }
    }
    Ok(reaches)
}

/// A way for mass to stop moving silently.
pub(crate) enum SilentExit {
    Final(u32),
    Visible(Move),
    /// A state of a silent component with no way out.
    Trapped(u32),
}

/// Follows `masses` along all silent moves of an expanded graph and reports each outlet once.
/// Returns the most roundings that a reported mass has been through.
pub(crate) fn drain(
    graph: &Graph,
    masses: &[(u32, Wide)],
    meter: &Meter<'_>,
    mut report: impl FnMut(SilentExit, Wide),
) -> Result<u64> {
    let mut closure = Closure::default();
    for &(state, _) in masses {
        closure.close(state, &mut &*graph, meter)?;
    }
    let mut by_rank = vec![Wide::ZERO; closure.states.len()];
    for &(state, mass) in masses {
        by_rank[closure.rank(state) as usize] = mass;
    }
    meter.check_memory(graph.bytes() + closure.bytes() + BYTES_PER_MASS * closure.states.len())?;
    widening(
        &mut (by_rank, &mut report),
        |(masses, report)| push_through::<f64>(&closure, graph, masses, meter, report),
        |(masses, report)| push_through::<Wide>(&closure, graph, masses, meter, report),
    )?;
    Ok(roundings(&closure, graph))
}

/// The longest path through the components, where each counts for the operations that it takes.
pub(crate) fn roundings(closure: &Closure, graph: &Graph) -> u64 {
    let mut arriving = vec![0; closure.states.len()];
    let mut most = 0;
    for component in closure.components().rev() {
        let members = &closure.states[component.clone()];
        let steps = |state: &ClosedState| {
            let earlier = closure.targets[state.backward()].iter();
            let updates: usize = earlier.map(|&row| 2 + closure.forward(row as usize).len()).sum();
            (updates + state.forward().len() + graph.all(state.id).len() + 1) as u64
        };
        let own = Rounded::PER_ELIMINATION_STEP * members.iter().map(steps).sum::<u64>();
        let leaving = own + arriving[component.clone()].iter().max().unwrap_or(&0);
        for &target in members.iter().flat_map(|state| &closure.targets[state.exits()]) {
            arriving[target as usize] = leaving.max(arriving[target as usize]) + 1;
        }
        most = most.max(leaving);
    }
    most
}

/// The masses are always wide: one sweep is cheap next to the elimination, which is done in `S`.
fn push_through<S: Scalar>(
    closure: &Closure,
    graph: &Graph,
    masses: &mut [Wide],
    meter: &Meter<'_>,
    report: &mut dyn FnMut(SilentExit, Wide),
) -> Result<(), Halt> {
    let mut coefficients = Coefficients::<S>::default();
    coefficients.update(closure, graph, meter)?;
    let share = |mass: Wide, edge: usize| mass * coefficients.values[edge].widen();
    for component in closure.components().rev() {
        closure.push_masses(component.clone(), &coefficients.values, masses);
        for rank in component {
            let state = &closure.states[rank];
            meter.tick(WIDE_PUSH_COST * (2 + state.exits().end - state.forward().start))?;
            match state.kind {
                Kind::Final => report(SilentExit::Final(state.id), masses[rank]),
                Kind::Livelock => report(SilentExit::Trapped(state.id), masses[rank]),
                Kind::Passing => {}
            }
            for (edge, &step) in state.visible().zip(&graph.moves[graph.visible(state.id)]) {
                report(SilentExit::Visible(step), share(masses[rank], edge));
            }
        }
    }
    Ok(())
}
