//! The visible moves of a chain, by activity.

use super::program::{Direction, PLACING_COST};
use crate::run::{Meter, Result};
use crate::solver::chain::{Chain, Graph};
use crate::solver::silent::{Closure, Kind};

/// A move between two ranks.
#[derive(Clone, Copy)]
pub(super) struct Move {
    source: u32,
    target: u32,
    pub edge: u32,
}

impl Move {
    /// Where its number comes out of one sweep.
    pub fn outlet(&self, direction: Direction) -> u32 {
        if direction == Direction::Forwards { self.source } else { self.target }
    }

    /// Where its number goes into the next.
    pub fn inlet(&self, direction: Direction) -> u32 {
        if direction == Direction::Forwards { self.target } else { self.source }
    }
}

/// The moves that show one activity. Between two sweeps, a vector has its entries on these.
pub(super) type Crossing = Vec<Move>;

/// One for each activity, and then the boundary: from the final markings to the initial one.
pub(super) fn crossings(
    closure: &Closure,
    graph: &Graph,
    activities: usize,
    meter: &Meter<'_>,
) -> Result<Vec<Crossing>> {
    let mut crossings = vec![Crossing::new(); activities + 1];
    for (source, state) in (0..).zip(&closure.states) {
        meter.tick(PLACING_COST * state.visible().len())?;
        for (edge, step) in state.visible().zip(&graph.moves[graph.visible(state.id)]) {
            let target = closure.rank(step.target);
            crossings[step.activity as usize].push(Move { source, target, edge: edge as u32 });
        }
        if state.kind == Kind::Final {
            let target = closure.rank(Chain::INITIAL);
            crossings[activities].push(Move { source, target, edge: Closure::UNIT_EDGE });
        }
    }
    Ok(crossings)
}
