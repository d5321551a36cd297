//! Writes the operations of one step, over the markings that the recorder has found useful.

use std::ops::Range;

use super::{Completion, NONE, Walked};
use crate::model::SILENT;
use crate::solver::chain::{Graph, Move};
use crate::solver::silent::{ClosedState, CycleLayout};
use crate::solver::tape::formulas::{CERTAIN, Cycle, CycleRow, Placement};
use crate::solver::tape::{Operation, Tape};

/// A program that is being written, from the highest component down.
pub(super) struct Draft<'a> {
    tape: &'a mut Tape,
    walked: &'a mut Walked,
    graph: &'a Graph,
    transitions: u32,
    operations: Vec<Operation>,
    slots: u32,
}

impl<'a> Draft<'a> {
    pub fn new(
        tape: &'a mut Tape,
        walked: &'a mut Walked,
        graph: &'a Graph,
        transitions: u32,
        inputs: usize,
    ) -> Self {
        Self { tape, walked, graph, transitions, operations: Vec::new(), slots: inputs as u32 }
    }

    /// The operations, and the number of slots before the outputs.
    pub fn complete(mut self, completions: Vec<Completion>) -> (Vec<Operation>, usize) {
        for Completion { rank, transition, output } in completions {
            let coefficient = transition.map_or(CERTAIN, |own| self.coefficient(rank, own, false));
            let from = self.walked.marks[rank].slot;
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
                if target >= component.start || !self.walked.scope.is_useful(target) {
                    continue;
                }
                let from = self.slot(rank);
                let coefficient = self.coefficient(rank, transition, false);
                // A move that is certain needs no operation, if its target can take over the slot.
                if coefficient == CERTAIN && self.walked.marks[target].slot == NONE {
                    self.walked.marks[target].slot = from;
                } else {
                    let to = self.slot(target);
                    self.operations.push([to, from, coefficient]);
                }
            }
        }
    }

    fn add_cycle(&mut self, component: Range<usize>) {
        let known = self.walked.cycles.get(&component.start).copied();
        let placement = known.unwrap_or_else(|| self.place_cycle(component.clone()));
        // The probes come first. Played backwards, they then see the cycle solved both ways.
        for rank in component.clone() {
            for (target, transition) in
                self.silent_moves(rank).filter(|&(target, _)| target >= component.start)
            {
                let operation =
                    [self.slot(target), self.slot(rank), self.coefficient(rank, transition, true)];
                self.operations.push(operation);
            }
        }
        let Walked { closure, marks, .. } = &*self.walked;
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
                let to = marks[closure.targets[edge] as usize].slot;
                self.operations.push([to, marks[rank].slot, factor]);
            }
        }
    }

    fn place_cycle(&mut self, component: Range<usize>) -> Placement {
        let (mut cycle, lowest) = (Cycle::default(), component.start);
        for rank in component.clone() {
            let inside = self.silent_moves(rank).filter(|&(target, _)| target >= lowest);
            let inner =
                inside.map(|(target, transition)| ((target - lowest) as u32, transition)).collect();
            let (menu, closure) = (self.menu(rank), &self.walked.closure);
            let mut add = |edges: Range<usize>| {
                cycle
                    .targets
                    .extend(closure.targets[edges.clone()].iter().map(|&to| to - lowest as u32));
                cycle.targets.len() - edges.len()..cycle.targets.len()
            };
            let state = &closure.states[rank];
            let (forward, backward) = (add(state.forward()), add(state.backward()));
            cycle.rows.push(CycleRow { menu, forward, backward, inner });
        }
        let placement = self.tape.formulas.cycle(cycle);
        let marks = &mut self.walked.marks[component];
        (placement.first_divisor..).zip(marks).for_each(|(divisor, mark)| mark.divisor = divisor);
        self.walked.cycles.insert(lowest, placement);
        placement
    }

    /// The rank of the target and the transition of each, in the order of the transitions.
    fn silent_moves(&self, rank: usize) -> impl Iterator<Item = (usize, u32)> + use<> {
        let closure = &self.walked.closure;
        let steps = self.graph.departures(closure.states[rank].id).map(|(step, _)| step);
        let ranked = |step: Move| (closure.rank(step.target) as usize, step.transition);
        steps.take_while(|step| step.activity == SILENT).map(ranked).collect::<Vec<_>>().into_iter()
    }

    fn slot(&mut self, rank: usize) -> u32 {
        let slot = &mut self.walked.marks[rank].slot;
        if *slot == NONE {
            (*slot, self.slots) = (self.slots, self.slots + 1);
        }
        *slot
    }

    fn menu(&mut self, rank: usize) -> u32 {
        let steps = self.graph.departures(self.walked.closure.states[rank].id);
        let mut transitions: Vec<u32> =
            steps.map(|(step, _)| step.transition % self.transitions).collect();
        transitions.sort_unstable();
        self.tape.formulas.menu(&transitions)
    }

    fn coefficient(&mut self, rank: usize, transition: u32, is_probe: bool) -> u32 {
        if self.walked.marks[rank].divisor == NONE {
            let menu = self.menu(rank);
            self.walked.marks[rank].divisor = self.tape.formulas.divisor(menu);
        }
        self.tape.formulas.coefficient(self.walked.marks[rank].divisor, transition, is_probe)
    }
}
