//! Turns one step over a small set of markings into a flat list of multiply-adds.

use std::ops::Range;

use super::closure::{Closure, Kind, State};
use super::graph::Graph;

/// The "activity" of stopping in a final marking.
pub(super) const END: u32 = u32::MAX - 1;
/// Above this many states and edges, a closure is swept directly. Such sets rarely recur, and
/// lanes make up for the pruning. It also keeps slots within `u16`.
pub(super) const LARGEST_CLOSURE: usize = 4096;

/// `frame[to] = frame[base] + frame[from] * coefficients[edge]`.
///
/// A frame is a zero, the masses on a set, and room for what a step computes from them. The first
/// write to a slot has the zero as its base, so no frame is ever cleared or copied.
#[derive(Clone, Copy)]
pub(super) struct Operation {
    pub to: u16,
    pub base: u16,
    pub from: u16,
    pub edge: u32,
}

#[derive(Default)]
pub(super) struct Compiler {
    /// What is known about each rank in the current compilation.
    marks: Vec<Mark>,
    compilation: u32,
    /// The lowest rank of each component that the set reaches silently, ascending.
    pub components: Vec<u32>,
    pub slots: u16,
    /// The target, source slot and edge of each move that completes the step.
    pub outputs: Vec<(u32, u16, u32)>,
    next_ranks: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Mark {
    compilation: u32,
    /// Where the state's mass is so far: slot 0, the zero, if it has none.
    slot: u16,
    /// Whether that slot is the state's own, so it may be overwritten.
    owned: bool,
    useful: bool,
}

impl Compiler {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.marks[..])
    }

    /// Finds what a set reaches silently, unless that is too much.
    pub fn find_components(&mut self, ranks: &[u32], closure: &Closure) -> bool {
        self.marks.resize(closure.states.len(), Mark::default());
        self.compilation += 1;
        self.components.clear();
        let mut size = 0;
        if !ranks.iter().all(|&rank| self.reach(rank, closure, &mut size)) {
            return false;
        }
        let mut done = 0;
        while let Some(&first) = self.components.get(done) {
            done += 1;
            for state in &closure.states[closure.states[first as usize].component()] {
                if !closure.targets[state.exits()]
                    .iter()
                    .all(|&rank| self.reach(rank, closure, &mut size))
                {
                    return false;
                }
            }
        }
        self.components.sort_unstable();
        true
    }

    /// Adds the component of a rank, and returns whether the closure is still small.
    fn reach(&mut self, rank: u32, closure: &Closure, size: &mut usize) -> bool {
        if self.marks[rank as usize].compilation == self.compilation {
            return true;
        }
        let component = closure.states[rank as usize].component();
        self.components.push(component.start as u32);
        component.into_iter().all(|member| {
            let state = &closure.states[member];
            self.marks[member] = Mark { compilation: self.compilation, ..Mark::default() };
            *size += 1 + state.exits().end - state.forward().start;
            *size <= LARGEST_CLOSURE
        })
    }

    /// Keeps only the components from which the activity can happen.
    pub fn mark_useful(&mut self, activity: u32, closure: &Closure, graph: &Graph) {
        let marks = &mut self.marks;
        self.components.retain(|&first| {
            let component = closure.states[first as usize].component();
            let useful = closure.states[component.clone()].iter().any(|state| {
                closure.targets[state.exits()].iter().any(|&rank| marks[rank as usize].useful)
                    || (activity == END && state.kind == Kind::Final)
                    || !edges_showing(state, activity, graph).is_empty()
            });
            marks[component].iter_mut().for_each(|mark| mark.useful = useful);
            useful
        });
    }

    pub fn emit_silent(
        &mut self,
        ranks: &[u32],
        activity: u32,
        closure: &Closure,
        graph: &Graph,
        out: &mut Vec<Operation>,
    ) {
        for (slot, &rank) in (1..).zip(ranks) {
            self.marks[rank as usize].slot = slot;
        }
        self.slots = 1 + ranks.len() as u16;
        self.outputs.clear();
        for index in (0..self.components.len()).rev() {
            let component = closure.states[self.components[index] as usize].component();
            for rank in component.clone().rev() {
                self.push(rank, closure.states[rank].forward(), false, closure, out);
            }
            for rank in component.clone() {
                let state = &closure.states[rank];
                let certain =
                    component.len() == 1 && state.onward().len() == 1 && state.visible().is_empty();
                self.push(rank, state.onward(), certain, closure, out);
                let slot = self.marks[rank].slot;
                let edges = edges_showing(state, activity, graph);
                self.outputs.extend(edges.map(|edge| (closure.targets[edge], slot, edge as u32)));
                if state.kind == Kind::Final {
                    self.outputs.push((0, slot, Closure::UNIT_EDGE));
                }
            }
        }
    }

    /// A `certain` edge has coefficient 1 whatever the weights, so its target can share the slot.
    fn push(
        &mut self,
        rank: usize,
        edges: Range<usize>,
        certain: bool,
        closure: &Closure,
        out: &mut Vec<Operation>,
    ) {
        let from = self.marks[rank].slot;
        for edge in edges.filter(|_| from != 0) {
            let target = &mut self.marks[closure.targets[edge] as usize];
            if !target.useful {
                continue;
            }
            if certain && target.slot == 0 {
                target.slot = from;
                continue;
            }
            let base = target.slot;
            if !target.owned {
                (target.slot, target.owned) = (self.slots, true);
                self.slots += 1;
            }
            out.push(Operation { to: target.slot, base, from, edge: edge as u32 });
        }
    }

    /// Writes the masses of the next set after its frame's zero, and returns that set.
    pub fn emit_outputs(&mut self, out: &mut Vec<Operation>) -> &[u32] {
        self.outputs.sort_unstable();
        self.next_ranks.clear();
        for &(rank, from, edge) in &self.outputs {
            let is_first = self.next_ranks.last() != Some(&rank);
            if is_first {
                self.next_ranks.push(rank);
            }
            let to = self.slots + self.next_ranks.len() as u16;
            out.push(Operation { to, base: if is_first { 0 } else { to }, from, edge });
        }
        &self.next_ranks
    }
}

fn edges_showing(state: &State, activity: u32, graph: &Graph) -> Range<usize> {
    let moves = &graph.moves[graph.visible(state.id)];
    let before = moves.partition_point(|step| step.activity < activity);
    let count = moves[before..].iter().take_while(|step| step.activity == activity).count();
    let start = state.visible().start + before;
    start..start + count
}
