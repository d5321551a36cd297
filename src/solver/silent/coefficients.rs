//! The number on each edge of a [`Closure`].

use super::closure::{ClosedState, Closure, Kind};
use super::elimination::Elimination;
use crate::model::SILENT;
use crate::run::{Meter, cost};
use crate::solver::chain::Graph;
use crate::solver::scalar::{Halt, Scalar, Wide};

pub(crate) struct Coefficients<S> {
    /// Parallel to [`Closure::targets`].
    pub values: Vec<S>,
    /// If it is `Some`, it gets by rank what a weight is multiplied by to give a coefficient.
    pub scales: Option<Vec<Wide>>,
    ranks_done: usize,
    elimination: Elimination<S>,
}

impl<S: Scalar> Default for Coefficients<S> {
    fn default() -> Self {
        Self {
            values: vec![S::ONE],
            scales: None,
            ranks_done: 0,
            elimination: Elimination::default(),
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
        self.scales.iter_mut().for_each(|scales| scales.resize(closure.states.len(), Wide::ZERO));
        while let Some(first) = closure.states.get(self.ranks_done) {
            let component = first.component();
            if first.kind == Kind::Passing {
                self.elimination.begin(component.clone());
                for rank in component.clone().rev() {
                    let state = &closure.states[rank];
                    let leaving = self.load_row(state, closure, graph)?;
                    meter.tick(cost::LOOKUP + cost::FOLLOW * graph.all(state.id).len())?;
                    let values = &mut self.values;
                    let pivot =
                        self.elimination.finish_row(rank, leaving, closure, values, meter)?;
                    if let Some(scales) = &mut self.scales {
                        scales[rank] =
                            Wide::ONE / (pivot.widen() * Wide::new(largest_weight(state, graph)));
                    }
                    for value in &mut values[state.exits().start..state.visible().end] {
                        *value = (*value / pivot).checked()?;
                    }
                }
            }
            self.ranks_done = component.end;
        }
        Ok(())
    }

    /// Puts the weights of a state's moves into the row, or on its edges if they leave the
    /// component. Returns the sum of the latter.
    fn load_row(
        &mut self,
        state: &ClosedState,
        closure: &Closure,
        graph: &Graph,
    ) -> Result<S, Halt> {
        let lowest = state.component().start;
        // Relative to the largest, so that sums of huge weights stay finite.
        let largest = largest_weight(state, graph);
        let (mut leaving, mut edge) = (S::ZERO, state.exits().start);
        for (step, weight) in graph.departures(state.id) {
            let weight = (S::new(weight) / S::new(largest)).checked()?;
            let silent_target =
                (step.activity == SILENT).then(|| closure.rank(step.target) as usize);
            if let Some(inside) = silent_target.filter(|&rank| rank >= lowest) {
                self.elimination.add(inside, weight);
            } else {
                self.values[edge] = weight;
                leaving = leaving + weight;
                edge += 1;
            }
        }
        Ok(leaving)
    }
}

fn largest_weight(state: &ClosedState, graph: &Graph) -> f64 {
    graph.departures(state.id).fold(0.0, |most, (_, weight)| weight.max(most))
}
