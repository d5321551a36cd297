//! The number on each edge of a [`Closure`].
//!
//! This is Gaussian elimination in the manner of Grassmann, Taksar and Heyman: a state's pivot is
//! the sum of its ways out, never one minus its way back. With no subtraction, a loop that is left
//! once in 1e17 rounds is as accurate as any other.

use super::closure::{Closure, Kind, State};
use crate::model::SILENT;
use crate::run::Meter;
use crate::solver::chain::Graph;
use crate::solver::scalar::{Halt, Scalar};

pub(crate) struct Coefficients<S> {
    /// Parallel to [`Closure::targets`].
    pub values: Vec<S>,
    ranks_done: usize,
    /// The row being eliminated, by rank within the component. All zero between rows.
    row: Vec<S>,
    /// For each eliminated row, the probability that it leaves the component directly.
    leaving: Vec<S>,
    /// For each eliminated row, its least positive entry: the one that could underflow.
    least: Vec<S>,
}

impl<S: Scalar> Default for Coefficients<S> {
    fn default() -> Self {
        Self {
            values: vec![S::ONE],
            ranks_done: 0,
            row: Vec::new(),
            leaving: Vec::new(),
            least: Vec::new(),
        }
    }
}

impl<S: Scalar> Coefficients<S> {
    /// Catches up with the states that were closed since the last call.
    pub fn update(
        &mut self,
        closure: &Closure,
        graph: &Graph,
        meter: &Meter<'_>,
    ) -> Result<(), Halt> {
        self.values.resize(closure.targets.len(), S::ZERO);
        while let Some(first) = closure.states.get(self.ranks_done) {
            let component = first.component();
            if first.kind == Kind::Passing {
                for table in [&mut self.row, &mut self.leaving, &mut self.least] {
                    table.resize(table.len().max(component.len()), S::ZERO);
                }
                for rank in component.clone().rev() {
                    self.eliminate(rank, closure, graph, meter)?;
                }
            }
            self.ranks_done = component.end;
        }
        Ok(())
    }

    fn eliminate(
        &mut self,
        rank: usize,
        closure: &Closure,
        graph: &Graph,
        meter: &Meter<'_>,
    ) -> Result<(), Halt> {
        let state = &closure.states[rank];
        let lowest = state.component().start;
        let mut leaving = self.load_row(state, closure, graph)?;
        meter.tick(16 + 8 * graph.all(state.id).len())?;

        for edge in state.backward() {
            let earlier = closure.targets[edge] as usize;
            let factor = std::mem::replace(&mut self.row[earlier - lowest], S::ZERO);
            self.values[edge] = factor;
            if factor > S::ZERO {
                (factor * self.least[earlier - lowest]).checked()?;
                leaving = leaving + factor * self.leaving[earlier - lowest];
                let edges = closure.states[earlier].forward();
                meter.spend((4 + edges.len()) * S::COST)?;
                for (&target, &share) in
                    closure.targets[edges.clone()].iter().zip(&self.values[edges])
                {
                    let entry = &mut self.row[target as usize - lowest];
                    *entry = *entry + factor * share;
                }
            }
        }
        // What came back to the state itself is left out of the pivot and so shared by the rest.
        self.row[rank - lowest] = S::ZERO;
        let mut pivot = leaving;
        for edge in state.forward() {
            let entry = &mut self.row[closure.targets[edge] as usize - lowest];
            self.values[edge] = std::mem::replace(entry, S::ZERO);
            pivot = pivot + self.values[edge];
        }
        for value in &mut self.values[state.forward().start..state.visible().end] {
            if *value > S::ZERO {
                *value = (*value / pivot).checked()?;
            }
        }
        let leaving = leaving / pivot;
        let positive =
            self.values[state.forward()].iter().chain([&leaving]).filter(|&&v| v > S::ZERO);
        self.least[rank - lowest] = positive.fold(S::ONE, |a, &b| if b < a { b } else { a });
        self.leaving[rank - lowest] = leaving;
        Ok(())
    }

    /// Puts the weights of a state's moves into the row, or on its edges if they leave the
    /// component. Returns the sum of the latter.
    fn load_row(&mut self, state: &State, closure: &Closure, graph: &Graph) -> Result<S, Halt> {
        let lowest = state.component().start;
        // Relative to the largest, so that sums of huge weights stay finite.
        let largest = graph.departures(state.id).fold(0.0, |most, (_, weight)| weight.max(most));
        let (mut leaving, mut edge) = (S::ZERO, state.exits().start);
        for (step, weight) in graph.departures(state.id) {
            let weight = (S::new(weight) / S::new(largest)).checked()?;
            let inside = (step.activity == SILENT).then(|| closure.rank(step.target) as usize);
            if let Some(at) = inside.and_then(|rank| rank.checked_sub(lowest)) {
                self.row[at] = self.row[at] + weight;
            } else {
                self.values[edge] = weight;
                leaving = leaving + weight;
                edge += 1;
            }
        }
        Ok(leaving)
    }
}
