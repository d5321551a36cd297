//! Turns one step over a small set of markings into a flat list of multiply-adds.

use std::ops::Range;

use crate::solver::chain::Graph;
use crate::solver::silent::{Closure, Kind, State};

/// The "activity" of stopping in a final marking.
pub(crate) const END: u32 = u32::MAX - 1;
/// Above this many states and edges, a closure is swept directly. Such sets rarely recur, and
/// lanes make up for the pruning. It also keeps slots within `u16`.
pub(crate) const LARGEST_CLOSURE: usize = 4096;

/// `frame[to] = frame[base] + frame[from] * coefficients[edge]`.
///
/// A frame is a zero, the masses on a set, and room for what a step computes from them. The first
/// write to a slot has the zero as its base, so no frame is ever cleared or copied.
#[derive(Clone, Copy)]
pub(crate) struct Operation {
    pub to: u16,
    pub base: u16,
    pub from: u16,
    pub edge: u32,
}

#[derive(Default)]
pub(crate) struct Compiler {
    /// What is known about each rank in the current compilation.
    marks: Vec<Mark>,
    /// The search in which each rank was last seen.
    seen: Vec<u32>,
    search: u32,
    /// The lowest rank of each component at hand, ascending.
    components: Vec<u32>,
    /// The rank and edge of each way to complete the step, in order of rank.
    completions: Vec<(u32, u32)>,
    pub slots: u16,
    /// One for each of those.
    pub outputs: Vec<Output>,
    next_ranks: Vec<u32>,
}

/// An edge from a slot to the next set.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Output {
    /// A marking, until the caller has closed it and put its rank here.
    pub target: u32,
    from: u16,
    edge: u32,
}

#[derive(Clone, Copy, Default)]
struct Mark {
    /// Where the state's mass is so far: slot 0, the zero, if it has none.
    slot: u16,
    /// Whether that slot is the state's own, so it may be overwritten.
    owned: bool,
    useful: bool,
}

impl Compiler {
    /// The components that a set reaches silently, unless that is too much.
    pub fn find_components(&mut self, ranks: &[u32], closure: &Closure) -> Option<&[u32]> {
        self.seen.resize(closure.states.len(), 0);
        self.search += 1;
        self.components.clear();
        let mut size = 0;
        ranks.iter().try_for_each(|&rank| self.reach(rank, closure, &mut size))?;
        let mut done = 0;
        while let Some(&first) = self.components.get(done) {
            done += 1;
            for state in &closure.states[closure.states[first as usize].component()] {
                let mut exits = closure.targets[state.exits()].iter();
                exits.try_for_each(|&rank| self.reach(rank, closure, &mut size))?;
            }
        }
        self.components.sort_unstable();
        Some(&self.components)
    }

    /// Adds the component of a rank, unless that makes the closure too large.
    #[inline]
    fn reach(&mut self, rank: u32, closure: &Closure, size: &mut usize) -> Option<()> {
        if self.seen[rank as usize] != self.search {
            let component = closure.states[rank as usize].component();
            self.components.push(component.start as u32);
            for member in component {
                let state = &closure.states[member];
                self.seen[member] = self.search;
                *size += 1 + state.exits().end - state.forward().start;
                (*size <= LARGEST_CLOSURE).then_some(())?;
            }
        }
        Some(())
    }

    /// Keeps only the components from which the activity can happen.
    pub fn select_useful(
        &mut self,
        components: &[u32],
        activity: u32,
        closure: &Closure,
        graph: &Graph,
    ) {
        self.marks.resize(closure.states.len(), Mark::default());
        self.components.clear();
        self.completions.clear();
        for &first in components {
            let component = closure.states[first as usize].component();
            let (earlier, mut useful) = (self.completions.len(), false);
            for (rank, state) in (first..).zip(&closure.states[component.clone()]) {
                let exits = closure.targets[state.exits()].iter();
                useful = exits.fold(useful, |any, &rank| any | self.marks[rank as usize].useful);
                if activity != END {
                    self.completions.extend(
                        edges_showing(state, activity, graph).map(|edge| (rank, edge as u32)),
                    );
                } else if state.kind == Kind::Final {
                    self.completions.push((rank, Closure::UNIT_EDGE));
                }
            }
            useful |= self.completions.len() > earlier;
            self.marks[component].fill(Mark { useful, ..Mark::default() });
            self.components.extend(useful.then_some(first));
        }
    }

    /// Writes the operations for the silent moves, and lists the outputs.
    pub fn emit_silent(&mut self, ranks: &[u32], closure: &Closure, out: &mut Vec<Operation>) {
        for (slot, &rank) in (1..).zip(ranks) {
            self.marks[rank as usize].slot = slot;
        }
        self.slots = 1 + ranks.len() as u16;
        while let Some(first) = self.components.pop() {
            let component = closure.states[first as usize].component();
            for rank in component.clone().skip(1).rev() {
                self.push(rank, closure.states[rank].forward(), false, closure, out);
            }
            for rank in component.clone() {
                let state = &closure.states[rank];
                let certain =
                    component.len() == 1 && state.onward().len() == 1 && state.visible().is_empty();
                self.push(rank, state.onward(), certain, closure, out);
            }
        }
        let output = |&(rank, edge): &(u32, u32)| Output {
            target: closure.targets[edge as usize],
            from: self.marks[rank as usize].slot,
            edge,
        };
        self.outputs.clear();
        self.outputs.extend(self.completions.iter().map(output));
    }

    /// A `certain` edge has coefficient 1 whatever the weights, so its target can share the slot.
    #[inline]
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
        for &Output { target: rank, from, edge } in &self.outputs {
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

#[inline]
fn edges_showing(state: &State, activity: u32, graph: &Graph) -> Range<usize> {
    let moves = &graph.moves[graph.visible(state.id)];
    let before = moves.partition_point(|step| step.activity < activity);
    let count = moves[before..].iter().take_while(|step| step.activity == activity).count();
    let start = state.visible().start + before;
    start..start + count
}
