//! The visible moves of a chain, by activity.

use super::program::{PLACING_COST, SweepDirection};
use crate::run::{Meter, Result};
use crate::solver::chain::{Chain, Graph};
use crate::solver::silent::{Closure, Kind};

/// A move between two ranks.
#[derive(Clone, Copy)]
pub(super) struct RankedMove {
    source: u32,
    target: u32,
    pub edge: u32,
}

impl RankedMove {
    /// Where its number comes out of one sweep.
    pub fn read_at(&self, direction: SweepDirection) -> u32 {
        if direction == SweepDirection::Forwards { self.source } else { self.target }
    }

    /// Where its number goes into the next.
    pub fn written_at(&self, direction: SweepDirection) -> u32 {
        if direction == SweepDirection::Forwards { self.target } else { self.source }
    }
}

/// The moves that show one activity. Between two sweeps, a vector has its entries on these.
pub(super) type VisibleMoves = Vec<RankedMove>;

/// One for each activity, and then the boundary: from the final markings to the initial one.
pub(super) fn visible_moves(
    closure: &Closure,
    graph: &Graph,
    activities: usize,
    meter: &Meter<'_>,
) -> Result<Vec<VisibleMoves>> {
    let mut visible_moves = vec![VisibleMoves::new(); activities + 1];
    for (source, state) in (0..).zip(&closure.states) {
        meter.tick(PLACING_COST * state.visible().len())?;
        for (edge, step) in state.visible().zip(&graph.moves[graph.visible(state.id)]) {
            let target = closure.rank(step.target);
            visible_moves[step.activity as usize].push(RankedMove {
                source,
                target,
                edge: edge as u32,
            });
        }
        if state.kind == Kind::Final {
            let target = closure.rank(Chain::INITIAL);
            visible_moves[activities].push(RankedMove { source, target, edge: Closure::UNIT_EDGE });
        }
    }
    Ok(visible_moves)
}
