//! Records variants on a tape.
//!
//! Forwards, it finds the markings after each prefix. Backwards, it keeps those from which the rest
//! of the trace can follow, and compiles each step over just those.

mod step_writer;

use std::ops::Range;

use rustc_hash::FxHashMap;

use self::step_writer::StepWriter;
use super::formulas::Placement;
use super::{Tape, TapeStep};
use crate::model::Interner;
use crate::run::{Meter, Result};
use crate::solver::chain::{END, Explore};
use crate::solver::silent::{Closure, Kind, StepScope};
use crate::solver::traces::ReducedEvent;

const NONE: u32 = u32::MAX;
const EMPTY: u32 = 0;
const STOPPING: ReducedEvent = ReducedEvent { activity: END, reduction: 0 };
/// The costs of handling a component, an operation and an event, in the meter's operations.
const COMPONENT_COST: usize = 64;
const OPERATION_COST: usize = 16;
const EVENT_COST: usize = 32;
/// The entries of the tables, which are partly empty.
const BYTES_PER_STEP: usize = 40;
const BYTES_PER_ARRIVAL: usize = 32;

/// A graph that a recorder can walk.
pub(crate) trait Recordable: Explore {
    /// Where mass goes that arrives in a state with a symbol, unless it is dead there.
    fn arrive(&mut self, state: u32, symbol: ReducedEvent) -> Option<u32>;

    /// Whether a run that stops in this final state counts.
    fn counts(&self, state: u32) -> Result<bool>;
}

pub(crate) struct Recorder {
    tape: Tape,
    /// The net's number of transitions. A dead one comes with that much added.
    transitions: u32,
    recorded: RecordedGraph,
}

/// What is known of one graph.
#[derive(Default)]
struct RecordedGraph {
    closure: Closure,
    /// Sets of ranks, each in ascending order.
    sets: Interner<u32>,
    /// The set after a set and a symbol.
    next: FxHashMap<(u32, ReducedEvent), u32>,
    /// By a set, a symbol and the live set after them.
    pruned: FxHashMap<(u32, ReducedEvent, u32), Pruned>,
    /// The rank that a visible move's target has with a reduction.
    arrivals: FxHashMap<(u32, u32), u32>,
    scope: StepScope,
    /// By rank.
    infos: Vec<RankInfo>,
    /// By the lowest rank of their component.
    cycles: FxHashMap<usize, Placement>,
}

/// The program of a step to a live set, and the part of the set before that it needs.
#[derive(Clone, Copy)]
struct Pruned {
    program: u32,
    live: u32,
}

#[derive(Clone, Copy)]
struct RankInfo {
    /// Where its mass is in the step that is being written.
    slot: u32,
    divisor: u32,
}

/// A way to complete a step: from a rank, by a transition or by stopping, to an output.
struct Completion {
    rank: usize,
    transition: Option<u32>,
    output: usize,
}

impl Recorder {
    pub fn new(transitions: usize) -> Self {
        let mut this = Self {
            tape: Tape::default(),
            transitions: transitions as u32,
            recorded: RecordedGraph::default(),
        };
        this.forget_graph();
        this
    }

    /// Must be called before it is given another graph.
    pub fn forget_graph(&mut self) {
        self.recorded = RecordedGraph::default();
        self.recorded.sets.intern(&[]);
    }

    pub fn graph_bytes(&self) -> usize {
        let RecordedGraph { closure, sets, next, pruned, arrivals, scope, infos, .. } =
            &self.recorded;
        let tables = BYTES_PER_STEP * (next.capacity() + pruned.capacity())
            + BYTES_PER_ARRIVAL * arrivals.capacity();
        closure.bytes() + sets.bytes() + tables + scope.bytes() + size_of_val(&infos[..])
    }

    fn bytes(&self) -> usize {
        self.graph_bytes() + self.tape.bytes()
    }

    /// No pass over the finished tape will take fewer operations.
    pub fn least_cost(&self) -> usize {
        self.tape.least_cost()
    }

    pub fn finish(mut self) -> Tape {
        self.tape.lay_out();
        self.tape
    }

    /// Leaves the variant out if it cannot happen.
    pub fn record(
        &mut self,
        variant: usize,
        start: u32,
        symbols: &[ReducedEvent],
        graph: &mut impl Recordable,
        meter: &Meter<'_>,
    ) -> Result<()> {
        let first = self.close(start, graph, meter)?;
        let mut sets = vec![self.recorded.sets.intern(&[first])];
        for (position, &symbol) in symbols.iter().enumerate() {
            match self.next_set(sets[position], symbol, graph, meter)? {
                EMPTY => return Ok(()),
                next => sets.push(next),
            }
        }
        let (mut programs, mut live) = (vec![0; sets.len()], EMPTY);
        for (position, &set) in sets.iter().enumerate().rev() {
            let symbol = symbols.get(position).copied().unwrap_or(STOPPING);
            let key = (set, symbol, live);
            let known = self.recorded.pruned.get(&key).copied();
            let pruned = known.map_or_else(|| self.compile(set, symbol, live, graph, meter), Ok)?;
            self.recorded.pruned.insert(key, pruned);
            (programs[position], live) = (pruned.program, pruned.live);
            if live == EMPTY {
                return Ok(());
            }
        }
        meter.tick(EVENT_COST * sets.len())?;
        self.tape.add_variant(variant, &programs);
        Ok(())
    }

    fn close(&mut self, state: u32, graph: &mut impl Recordable, meter: &Meter<'_>) -> Result<u32> {
        let held = self.bytes() - self.recorded.closure.bytes();
        meter.holding(held, || self.recorded.closure.close(state, graph, meter))
    }

    /// The components that a set reaches silently, lowest first.
    fn reach(&mut self, set: u32, meter: &Meter<'_>) -> Result<Vec<u32>> {
        let RecordedGraph { closure, sets, scope, .. } = &mut self.recorded;
        let mut components = Vec::new();
        scope.reach(sets.get(set), closure, usize::MAX, &mut components);
        meter.tick(COMPONENT_COST * components.len())?;
        Ok(components)
    }

    fn next_set(
        &mut self,
        set: u32,
        symbol: ReducedEvent,
        graph: &mut impl Recordable,
        meter: &Meter<'_>,
    ) -> Result<u32> {
        if let Some(&next) = self.recorded.next.get(&(set, symbol)) {
            return Ok(next);
        }
        let mut ranks = Vec::new();
        let (reached, closure) = (self.reach(set, meter)?, &self.recorded.closure);
        let members =
            reached.iter().flat_map(|&first| &closure.states[closure.component_at(first)]);
        for state in members.map(|member| member.id).collect::<Vec<u32>>() {
            for index in graph.graph().showing(state, symbol.activity) {
                let target = graph.graph().moves[index].target;
                let key = (target, symbol.reduction);
                let rank = match self.recorded.arrivals.get(&key) {
                    Some(&known) => known,
                    None => match graph.arrive(target, symbol) {
                        Some(state) => self.close(state, graph, meter)?,
                        None => NONE,
                    },
                };
                self.recorded.arrivals.insert(key, rank);
                ranks.extend((rank != NONE).then_some(rank));
            }
        }
        ranks.sort_unstable();
        ranks.dedup();
        let next = self.recorded.sets.intern(&ranks);
        self.recorded.next.insert((set, symbol), next);
        Ok(next)
    }

    fn compile(
        &mut self,
        set: u32,
        symbol: ReducedEvent,
        live: u32,
        graph: &impl Recordable,
        meter: &Meter<'_>,
    ) -> Result<Pruned> {
        meter.check_memory(graph.bytes() + self.bytes())?;
        let (reached, mut components) = (self.reach(set, meter)?, Vec::new());
        let completions =
            self.recorded.completions(&reached, symbol, live, graph, &mut components)?;
        let RecordedGraph { closure, sets, scope, infos, .. } = &mut self.recorded;
        infos.resize(closure.states.len(), RankInfo { slot: NONE, divisor: NONE });
        components.iter().cloned().flatten().for_each(|rank| infos[rank].slot = NONE);
        let is_useful = |&rank: &u32| scope.is_useful(rank as usize);
        let inputs: Vec<u32> = sets.get(set).iter().copied().filter(is_useful).collect();
        let outputs = sets.get(live).len().max(1);
        (0..).zip(&inputs).for_each(|(slot, &rank)| infos[rank as usize].slot = slot);
        let mut writer = StepWriter::new(
            &mut self.tape,
            &mut self.recorded,
            graph.graph(),
            self.transitions,
            inputs.len(),
        );
        components.into_iter().rev().for_each(|component| writer.add_component(component));
        let (operations, slots) = writer.complete(completions);
        meter.spend(OPERATION_COST * operations.len())?;
        let slots = slots + outputs;
        let program = TapeStep { inputs: inputs.len(), outputs, slots, operations: &operations };
        Ok(Pruned {
            program: self.tape.programs.add(program),
            live: self.recorded.sets.intern(&inputs),
        })
    }
}

impl RecordedGraph {
    /// The ways from the reached components into the live set. Lists the components that lead to any.
    fn completions(
        &mut self,
        reached: &[u32],
        symbol: ReducedEvent,
        live: u32,
        graph: &impl Recordable,
        useful: &mut Vec<Range<usize>>,
    ) -> Result<Vec<Completion>> {
        let Self { closure, sets, arrivals, scope, .. } = self;
        let (moves, live, mut completions) = (&graph.graph().moves, sets.get(live), Vec::new());
        for rank in reached.iter().flat_map(|&first| closure.component_at(first)) {
            let state = &closure.states[rank];
            if symbol == STOPPING && state.kind == Kind::Final && graph.counts(state.id)? {
                completions.push(Completion { rank, transition: None, output: 0 });
            }
            for step in &moves[graph.graph().showing(state.id, symbol.activity)] {
                if let Ok(output) = live.binary_search(&arrivals[&(step.target, symbol.reduction)])
                {
                    completions.push(Completion {
                        rank,
                        transition: Some(step.transition),
                        output,
                    });
                }
            }
        }
        let by_rank = completions.chunk_by(|a, b| a.rank == b.rank);
        let mut completing = by_rank.map(|same| same[0].rank).peekable();
        scope.list_useful(reached, closure, |rank| completing.next_if_eq(&rank).is_some(), useful);
        Ok(completions)
    }
}
