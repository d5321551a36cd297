//! Writes the operations of one step, over the markings that the recorder has found useful.

use std::ops::Range;

use super::{Completion, NONE, RecordedGraph};
use crate::model::SILENT;
use crate::solver::chain::{Graph, Move};
use crate::solver::silent::{ClosedState, CycleLayout};
use crate::solver::tape::formulas::{CERTAIN, Cycle, CycleRow, Placement};
use crate::solver::tape::{Tape, TapeOperation};

/// A program that is being written, from the highest component down.
pub(super) struct StepWriter<'a> {
    tape: &'a mut Tape,
    recorded: &'a mut RecordedGraph,
    graph: &'a Graph,
    transitions: u32,
    operations: Vec<TapeOperation>,
    slots: u32,
}

impl<'a> StepWriter<'a> {
    pub fn new(
        tape: &'a mut Tape,
        recorded: &'a mut RecordedGraph,
        graph: &'a Graph,
        transitions: u32,
        inputs: usize,
    ) -> Self {
        Self { tape, recorded, graph, transitions, operations: Vec::new(), slots: inputs as u32 }
    }

    /// The operations, and the number of slots before the outputs.
    pub fn complete(mut self, completions: Vec<Completion>) -> (Vec<TapeOperation>, usize) {
        for Completion { rank, transition, output } in completions {
            let coefficient = transition.map_or(CERTAIN, |own| self.coefficient(rank, own, false));
            let from = self.recorded.infos[rank].slot;
            self.operations.push([self.slots + output as u32, from, coefficient]);
        }
        (self.operations, self.slots as usize)
    }

    pub fn add_component(&mut self, component: Range<usize>) {
        if component.len() > 1 {
            self.add_cycle(component.clone());
        }
        for rank in component.clone() {
            for (target, transition) in self.silent_moves(rank) {
                if target >= component.start || !self.recorded.scope.is_useful(target) {
                    continue;
                }
                let from = self.slot(rank);
                let coefficient = self.coefficient(rank, transition, false);
                // A move that is certain needs no operation, if its target can take over the slot.
                if coefficient == CERTAIN && self.recorded.infos[target].slot == NONE {
                    self.recorded.infos[target].slot = from;
                } else {
                    let to = self.slot(target);
                    self.operations.push([to, from, coefficient]);
                }
            }
        }
    }

    fn add_cycle(&mut self, component: Range<usize>) {
        let known = self.recorded.cycles.get(&component.start).copied();
        let placement = known.unwrap_or_else(|| self.place_cycle(component.clone()));
        // The factors stand for the moves inside the cycle, but the derivative by each move is needed. So
        // each is also written with a coefficient of 0, before the factors. Played backwards it comes after
        // them, when the masses and the derivatives by them are both complete.
        for rank in component.clone() {
            for (target, transition) in
                self.silent_moves(rank).filter(|&(target, _)| target >= component.start)
            {
                let operation =
                    [self.slot(target), self.slot(rank), self.coefficient(rank, transition, true)];
                self.operations.push(operation);
            }
        }
        let RecordedGraph { closure, infos, .. } = &*self.recorded;
        // The tape has the cycle's factors state by state, as the closure has, but no edges between.
        let mut next_factor = placement.first_factor;
        let first_factor_of = |state: &ClosedState| {
            let count = (state.forward().len() + state.backward().len()) as u32;
            next_factor += count;
            next_factor - count
        };
        let first_factors: Vec<u32> =
            closure.states[component.clone()].iter().map(first_factor_of).collect();
        for (rank, edges) in closure.factors_in_order(component.clone()) {
            for edge in edges {
                let within_state = (edge - closure.states[rank].forward().start) as u32;
                let factor = first_factors[rank - component.start] + within_state;
                let to = infos[closure.targets[edge] as usize].slot;
                self.operations.push([to, infos[rank].slot, factor]);
            }
        }
    }

    fn place_cycle(&mut self, component: Range<usize>) -> Placement {
        let (mut cycle, lowest) = (Cycle::default(), component.start);
        for rank in component.clone() {
            let inside = self.silent_moves(rank).filter(|&(target, _)| target >= lowest);
            let inner =
                inside.map(|(target, transition)| ((target - lowest) as u32, transition)).collect();
            let (enabled, closure) = (self.enabled(rank), &self.recorded.closure);
            let mut add = |edges: Range<usize>| {
                cycle
                    .targets
                    .extend(closure.targets[edges.clone()].iter().map(|&to| to - lowest as u32));
                cycle.targets.len() - edges.len()..cycle.targets.len()
            };
            let state = &closure.states[rank];
            let (forward, backward) = (add(state.forward()), add(state.backward()));
            cycle.rows.push(CycleRow { enabled, forward, backward, inner });
        }
        let placement = self.tape.formulas.cycle(cycle);
        let infos = &mut self.recorded.infos[component];
        (placement.first_divisor..).zip(infos).for_each(|(divisor, info)| info.divisor = divisor);
        self.recorded.cycles.insert(lowest, placement);
        placement
    }

    /// The rank of the target and the transition of each, in the order of the transitions.
    fn silent_moves(&self, rank: usize) -> impl Iterator<Item = (usize, u32)> + use<> {
        let closure = &self.recorded.closure;
        let steps = self.graph.departures(closure.states[rank].id).map(|(step, _)| step);
        let ranked = |step: Move| (closure.rank(step.target) as usize, step.transition);
        steps.take_while(|step| step.activity == SILENT).map(ranked).collect::<Vec<_>>().into_iter()
    }

    fn slot(&mut self, rank: usize) -> u32 {
        let slot = &mut self.recorded.infos[rank].slot;
        if *slot == NONE {
            (*slot, self.slots) = (self.slots, self.slots + 1);
        }
        *slot
    }

    fn enabled(&mut self, rank: usize) -> u32 {
        let steps = self.graph.departures(self.recorded.closure.states[rank].id);
        let mut transitions: Vec<u32> =
            steps.map(|(step, _)| step.transition % self.transitions).collect();
        transitions.sort_unstable();
        self.tape.formulas.enabled(&transitions)
    }

    fn coefficient(&mut self, rank: usize, transition: u32, is_inside_cycle: bool) -> u32 {
        if self.recorded.infos[rank].divisor == NONE {
            let enabled = self.enabled(rank);
            self.recorded.infos[rank].divisor = self.tape.formulas.divisor(enabled);
        }
        self.tape.formulas.coefficient(
            self.recorded.infos[rank].divisor,
            transition,
            is_inside_cycle,
        )
    }
}
