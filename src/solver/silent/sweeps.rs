//! Plain passes over the components of a [`Closure`], for the analyses that need few of them.

use std::ops::Range;

use super::closure::Closure;
use super::elimination::CycleLayout;
use crate::solver::scalar::{Scalar, Wide};

impl Closure {
    /// Each as its ranks, lowest first.
    pub fn components(&self) -> impl DoubleEndedIterator<Item = Range<usize>> {
        let firsts =
            self.states.iter().enumerate().filter(|(rank, state)| state.component().start == *rank);
        firsts.map(|(_, state)| state.component())
    }

    /// Moves the masses of a component, which are by rank, through it and along its silent exits.
    /// Each is then what its state's visible edges, or its being final, apply to.
    pub fn push_masses<S: Scalar>(
        &self,
        component: Range<usize>,
        coefficients: &[S],
        masses: &mut [Wide],
    ) {
        let mut push = |rank: usize, edges: Range<usize>| {
            for edge in edges {
                let target = self.targets[edge] as usize;
                masses[target] = masses[target] + masses[rank] * coefficients[edge].widen();
            }
        };
        self.factors_in_order(component.clone()).for_each(|(rank, edges)| push(rank, edges));
        component.for_each(|rank| push(rank, self.states[rank].exits()));
    }

    /// The transpose of pushing through all components. Calls `add` with a rank, an edge of it and
    /// that edge's target, in an order in which values flow back from where silent moves stop.
    #[inline]
    pub fn pull(&self, mut add: impl FnMut(usize, usize, usize)) {
        let mut take = |rank: usize, edges: Range<usize>| {
            edges.for_each(|edge| add(rank, edge, self.targets[edge] as usize));
        };
        for component in self.components() {
            component.clone().rev().for_each(|rank| take(rank, self.states[rank].onward()));
            component.for_each(|rank| take(rank, self.states[rank].forward()));
        }
    }
}
