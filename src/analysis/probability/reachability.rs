//! The probability of reaching a goal in a Markov chain that a caller has built itself.

use rustc_hash::FxHashSet;

use crate::model::sum;
use crate::run::{Error, Meter, Options, Phase, Result};
use crate::solver::{MatrixBuilder, absorb};

/// A state's probabilities may miss 1 by this much and still count as adding up to it.
const ROUNDING: f64 = 1e-9;

#[derive(Clone, Copy)]
pub(crate) struct ChainMove {
    pub from: u32,
    pub to: u32,
    pub probability: f64,
}

/// A state without moves that is no goal is a dead end, and so is what a state's probabilities fall
/// short of 1. Only states that are reached count.
pub(crate) fn of_chain(
    initial: u32,
    goals: &[u32],
    mut moves: Vec<ChainMove>,
    options: &Options<'_>,
) -> Result<f64> {
    let meter = Meter::start(options, Phase::Solving)?;
    moves.sort_by_key(|step| step.from);
    let reached = reached_states(initial, goals, &moves, &meter)?;
    moves.retain(|step| reached.contains(&step.from));
    if let Some(ChainMove { from, to, probability }) =
        moves.iter().find(|step| !(0.0..=1.0 + ROUNDING).contains(&step.probability))
    {
        return Err(Error::input(format!(
            "the move from state {from} to state {to} has probability {probability}"
        )));
    }
    let ends = moves.iter().flat_map(|step| [step.from, step.to]);
    let dead_end = ends.chain(goals.iter().copied()).fold(initial, u32::max).saturating_add(1);
    meter.check_markings(dead_end as usize)?;
    let mut rows = moves.chunk_by(|a, b| a.from == b.from).peekable();
    let mut matrix = MatrixBuilder::default();
    for state in 0..=dead_end {
        if let Some(row) = rows.next_if(|row| row[0].from == state) {
            let total = sum(row.iter().map(|step| step.probability));
            if total > 1.0 + ROUNDING {
                return Err(Error::input(format!(
                    "the probabilities out of state {state} add up to {total}"
                )));
            }
            row.iter()
                .filter(|step| step.probability > 0.0)
                .for_each(|step| matrix.add(step.to, step.probability));
            if total < 1.0 - ROUNDING {
                matrix.add(dead_end, 1.0 - total);
            }
        }
        matrix.end_row()?;
        meter.tick(64)?;
    }
    let solved = absorb(matrix.finish(), initial, goals, &meter)?;
    Ok(solved.reached().to_probability())
}

/// Those that moves of a positive probability lead to, before any goal. The moves are sorted by source.
fn reached_states(
    initial: u32,
    goals: &[u32],
    moves: &[ChainMove],
    meter: &Meter<'_>,
) -> Result<FxHashSet<u32>> {
    let goals = FxHashSet::from_iter(goals.iter().copied());
    let (mut reached, mut pending) = (FxHashSet::default(), vec![initial]);
    while let Some(state) = pending.pop() {
        meter.tick(64)?;
        if !goals.contains(&state) && reached.insert(state) {
            let later = &moves[moves.partition_point(|step| step.from < state)..];
            let own = later.iter().take_while(|step| step.from == state);
            pending.extend(own.filter(|step| step.probability > 0.0).map(|step| step.to));
        }
    }
    Ok(reached)
}
