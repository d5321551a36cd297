//! Turns one step over a small set of markings into a flat list of multiply-adds.

use std::ops::Range;

use crate::solver::chain::{END, Graph};
use crate::solver::silent::{Closure, CycleLayout, Kind, StepScope};

/// A step through more states and edges than this is left to sweeps. Such large sets rarely come
/// back, so compiling would not pay. It also keeps slots within `u16`.
pub(crate) const LARGEST_STEP: usize = 4096;

/// `frame[to] = frame[base] + frame[from] * coefficients[edge]`.
///
/// A frame is a zero, the masses on a set, and room for what a step computes from them. The first
/// write to a slot has the zero as its base, so no frame is ever cleared or copied.
#[derive(Clone, Copy)]
pub(crate) struct StepOperation {
    pub to: u16,
    pub base: u16,
    pub from: u16,
    pub edge: u32,
}

/// The tape has a compiler of its own on the same [`StepScope`], whose operations also run backwards. This one
/// pays for a single answer: recording and playing a tape takes 9 times as long, as a median over 51 nets.
#[derive(Default)]
pub(crate) struct StepCompiler {
    pub scope: StepScope,
    /// The components from which the step can be completed, in ascending order.
    useful: Vec<Range<usize>>,
    /// By rank, for the useful states.
    slots: Vec<Slot>,
    pub slot_count: u16,
    /// The rank and edge of each way to complete the step, in order of rank.
    completions: Vec<(u32, u32)>,
    /// One for each completion.
    pub arrivals: Vec<Arrival>,
    next_ranks: Vec<u32>,
}

/// An edge from a slot to the next set.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Arrival {
    /// A marking, until the caller has closed it and put its rank here.
    pub target: u32,
    from: u16,
    edge: u32,
}

/// Where a state's mass is so far.
#[derive(Clone, Copy, Default)]
struct Slot {
    /// 0, the frame's zero, if it has none yet.
    index: u16,
    /// False if it is an input or shared with another state, so that it must not be overwritten.
    is_own: bool,
}

impl StepCompiler {
    /// Writes the operations for the silent moves from `ranks`, which reach the components in
    /// `reached`, and lists the arrivals.
    pub fn compile_silent_moves(
        &mut self,
        ranks: &[u32],
        reached: &[u32],
        activity: u32,
        closure: &Closure,
        graph: &Graph,
        out: &mut Vec<StepOperation>,
    ) {
        self.find_completions(reached, activity, closure, graph);
        self.slots.resize(closure.states.len(), Slot::default());
        self.useful.iter().for_each(|members| self.slots[members.clone()].fill(Slot::default()));
        for (index, &rank) in (1..).zip(ranks) {
            self.slots[rank as usize].index = index;
        }
        self.slot_count = 1 + ranks.len() as u16;
        while let Some(component) = self.useful.pop() {
            let has_cycle = component.len() > 1;
            if has_cycle {
                for (rank, factors) in closure.factors_in_order(component.clone()) {
                    self.push(rank, factors, false, closure, out);
                }
            }
            for rank in component {
                let state = &closure.states[rank];
                let is_certain =
                    !has_cycle && state.exits().len() == 1 && state.visible().is_empty();
                self.push(rank, state.exits(), is_certain, closure, out);
            }
        }
        let arrival = |&(rank, edge): &(u32, u32)| Arrival {
            target: closure.targets[edge as usize],
            from: self.slots[rank as usize].index,
            edge,
        };
        self.arrivals.clear();
        self.arrivals.extend(self.completions.iter().map(arrival));
    }

    fn find_completions(
        &mut self,
        reached: &[u32],
        activity: u32,
        closure: &Closure,
        graph: &Graph,
    ) {
        let Self { scope, useful, completions, .. } = self;
        completions.clear();
        let completes = |rank: usize| {
            let (state, known) = (&closure.states[rank], completions.len());
            if activity != END {
                // The closure has a state's visible edges in the order of the graph's moves.
                let first_move = graph.visible(state.id).start;
                let edge_of = |index: usize| (state.visible().start + index - first_move) as u32;
                let edges = graph.showing(state.id, activity).map(edge_of);
                completions.extend(edges.map(|edge| (rank as u32, edge)));
            } else if state.kind == Kind::Final {
                completions.push((rank as u32, Closure::UNIT_EDGE));
            }
            completions.len() > known
        };
        scope.list_useful(reached, closure, completes, useful);
    }

    /// A certain edge has coefficient 1 whatever the weights, so its target can share the slot.
    #[inline]
    fn push(
        &mut self,
        rank: usize,
        edges: Range<usize>,
        is_certain: bool,
        closure: &Closure,
        out: &mut Vec<StepOperation>,
    ) {
        let from = self.slots[rank].index;
        if from == 0 {
            return;
        }
        for edge in edges.filter(|&edge| self.scope.is_useful(closure.targets[edge] as usize)) {
            let target = &mut self.slots[closure.targets[edge] as usize];
            if is_certain && target.index == 0 {
                target.index = from;
                continue;
            }
            let base = target.index;
            if !target.is_own {
                *target = Slot { index: self.slot_count, is_own: true };
                self.slot_count += 1;
            }
            out.push(StepOperation { to: target.index, base, from, edge: edge as u32 });
        }
    }

    /// Writes the masses of the next set after its frame's zero, and returns that set.
    pub fn compile_arrivals(&mut self, out: &mut Vec<StepOperation>) -> &[u32] {
        self.arrivals.sort_unstable();
        self.next_ranks.clear();
        for &Arrival { target: rank, from, edge } in &self.arrivals {
            let is_first = self.next_ranks.last() != Some(&rank);
            if is_first {
                self.next_ranks.push(rank);
            }
            let to = self.slot_count + self.next_ranks.len() as u16;
            out.push(StepOperation { to, base: if is_first { 0 } else { to }, from, edge });
        }
        &self.next_ranks
    }
}
