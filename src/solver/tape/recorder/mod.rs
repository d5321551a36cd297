//! Records variants on a tape.
//!
//! Forwards, it finds the markings after each prefix. Backwards, it keeps those from which the rest
//! of the trace can follow, and compiles each step over just those.

mod step_writer;

use std::ops::Range;

use rustc_hash::FxHashMap;

use self::step_writer::Draft;
use super::formulas::Placement;
use super::{Program, Tape};
use crate::model::Interner;
use crate::run::{Meter, Result};
use crate::solver::chain::{Explore, Graph};
use crate::solver::silent::{Closure, Kind, State};
use crate::solver::traces::Symbol;

const NONE: u32 = u32::MAX;
const EMPTY: u32 = 0;
/// The "activity" of stopping in a final state.
const END: Symbol = Symbol { activity: u32::MAX - 1, outlook: 0 };

/// A graph that a recorder can walk.
pub(crate) trait Course: Explore {
    /// Where mass goes that arrives in a state with a symbol, unless it is dead there.
    fn arrive(&mut self, state: u32, symbol: Symbol) -> Option<u32>;

    /// Whether a run that stops in this final state counts.
    fn counts(&self, state: u32) -> Result<bool>;
}

pub(crate) struct Recorder {
    tape: Tape,
    /// The net's number of transitions. A dead one comes with that much added.
    transitions: u32,
    walked: Walked,
}

/// What is known of one graph.
#[derive(Default)]
struct Walked {
    closure: Closure,
    /// Sets of ranks, each in ascending order.
    sets: Interner<u32>,
    /// The set after a set and a symbol.
    next: FxHashMap<(u32, Symbol), u32>,
    /// By a set, a symbol and the live set after them.
    pruned: FxHashMap<(u32, Symbol, u32), Pruned>,
    /// The rank that a visible move's target has with an outlook.
    arrivals: FxHashMap<(u32, u32), u32>,
    marks: Vec<Mark>,
    /// By the lowest rank of their component.
    cycles: FxHashMap<usize, Placement>,
    search: u32,
}

/// The program of a step to a live set, and the part of the set before that it needs.
#[derive(Clone, Copy)]
struct Pruned {
    program: u32,
    live: u32,
}

#[derive(Clone, Copy)]
struct Mark {
    /// The search in which it was last seen.
    seen: u32,
    is_useful: bool,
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
            walked: Walked::default(),
        };
        this.forget_graph();
        this
    }

    /// Must be called before it is given another graph.
    pub fn forget_graph(&mut self) {
        self.walked = Walked::default();
        self.walked.sets.intern(&[]);
    }

    pub fn graph_bytes(&self) -> usize {
        let Walked { closure, sets, next, pruned, arrivals, marks, .. } = &self.walked;
        let tables = 40 * (next.capacity() + pruned.capacity()) + 32 * arrivals.capacity();
        closure.bytes() + sets.bytes() + tables + size_of_val(&marks[..])
    }

    fn bytes(&self) -> usize {
        self.graph_bytes() + self.tape.bytes()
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
        symbols: &[Symbol],
        course: &mut impl Course,
        meter: &Meter<'_>,
    ) -> Result<()> {
        let first = self.close(start, course, meter)?;
        let mut sets = vec![self.walked.sets.intern(&[first])];
        for (position, &symbol) in symbols.iter().enumerate() {
            match self.next_set(sets[position], symbol, course, meter)? {
                EMPTY => return Ok(()),
                next => sets.push(next),
            }
        }
        let (mut programs, mut live) = (vec![0; sets.len()], EMPTY);
        for (position, &set) in sets.iter().enumerate().rev() {
            let symbol = symbols.get(position).copied().unwrap_or(END);
            let key = (set, symbol, live);
            let known = self.walked.pruned.get(&key).copied();
            let pruned =
                known.map_or_else(|| self.compile(set, symbol, live, course, meter), Ok)?;
            self.walked.pruned.insert(key, pruned);
            (programs[position], live) = (pruned.program, pruned.live);
            if live == EMPTY {
                return Ok(());
            }
        }
        meter.tick(32 * sets.len())?;
        self.tape.add_variant(variant, &programs);
        Ok(())
    }

    fn close(&mut self, state: u32, course: &mut impl Course, meter: &Meter<'_>) -> Result<u32> {
        let held = self.bytes() - self.walked.closure.bytes();
        meter.holding(held, || self.walked.closure.close(state, course, meter))
    }

    /// The components that a set reaches silently, lowest first.
    fn reach(&mut self, set: u32, meter: &Meter<'_>) -> Result<Vec<Range<usize>>> {
        let Walked { closure, sets, marks, search, .. } = &mut self.walked;
        marks.resize(
            closure.states.len(),
            Mark { seen: 0, is_useful: false, slot: NONE, divisor: NONE },
        );
        *search += 1;
        let (mut pending, mut components) = (sets.get(set).to_vec(), Vec::new());
        while let Some(rank) = pending.pop() {
            if marks[rank as usize].seen != *search {
                let component = closure.states[rank as usize].component();
                for member in component.clone() {
                    marks[member] =
                        Mark { seen: *search, is_useful: false, slot: NONE, ..marks[member] };
                    pending.extend(&closure.targets[closure.states[member].exits()]);
                }
                meter.tick(64 * component.len())?;
                components.push(component);
            }
        }
        components.sort_unstable_by_key(|component| component.start);
        Ok(components)
    }

    fn next_set(
        &mut self,
        set: u32,
        symbol: Symbol,
        course: &mut impl Course,
        meter: &Meter<'_>,
    ) -> Result<u32> {
        if let Some(&next) = self.walked.next.get(&(set, symbol)) {
            return Ok(next);
        }
        let mut ranks = Vec::new();
        for rank in self.reach(set, meter)?.into_iter().flatten() {
            for index in showing(&self.walked.closure.states[rank], symbol, course.graph()) {
                let target = course.graph().moves[index].target;
                let key = (target, symbol.outlook);
                let rank = match self.walked.arrivals.get(&key) {
                    Some(&known) => known,
                    None => match course.arrive(target, symbol) {
                        Some(state) => self.close(state, course, meter)?,
                        None => NONE,
                    },
                };
                self.walked.arrivals.insert(key, rank);
                ranks.extend((rank != NONE).then_some(rank));
            }
        }
        ranks.sort_unstable();
        ranks.dedup();
        let next = self.walked.sets.intern(&ranks);
        self.walked.next.insert((set, symbol), next);
        Ok(next)
    }

    fn compile(
        &mut self,
        set: u32,
        symbol: Symbol,
        live: u32,
        course: &impl Course,
        meter: &Meter<'_>,
    ) -> Result<Pruned> {
        meter.check_memory(course.bytes() + self.bytes())?;
        let mut components = self.reach(set, meter)?;
        let completions = self.walked.mark_useful(&mut components, symbol, live, course)?;
        let Walked { sets, marks, .. } = &mut self.walked;
        let is_useful = |&rank: &u32| marks[rank as usize].is_useful;
        let inputs: Vec<u32> = sets.get(set).iter().copied().filter(is_useful).collect();
        let outputs = sets.get(live).len().max(1);
        (0..).zip(&inputs).for_each(|(slot, &rank)| marks[rank as usize].slot = slot);
        let mut draft = Draft::new(
            &mut self.tape,
            &mut self.walked,
            course.graph(),
            self.transitions,
            inputs.len(),
        );
        components.into_iter().rev().for_each(|component| draft.add_component(component));
        let (operations, slots) = draft.complete(completions);
        meter.spend(16 * operations.len())?;
        let slots = slots + outputs;
        let program = Program { inputs: inputs.len(), outputs, slots, operations: &operations };
        Ok(Pruned {
            program: self.tape.programs.add(program),
            live: self.walked.sets.intern(&inputs),
        })
    }
}

fn showing(state: &State, symbol: Symbol, graph: &Graph) -> Range<usize> {
    let all = graph.visible(state.id);
    let moves = &graph.moves[all.clone()];
    let before = moves.partition_point(|step| step.activity < symbol.activity);
    let through = moves.partition_point(|step| step.activity <= symbol.activity);
    all.start + before..all.start + through
}

impl Walked {
    /// Keeps the components from which the step can be completed.
    fn mark_useful(
        &mut self,
        components: &mut Vec<Range<usize>>,
        symbol: Symbol,
        live: u32,
        course: &impl Course,
    ) -> Result<Vec<Completion>> {
        let (graph, live, mut completions) = (course.graph(), self.sets.get(live), Vec::new());
        for component in components.iter() {
            let (earlier, mut has_useful_exit) = (completions.len(), false);
            for rank in component.clone() {
                let state = &self.closure.states[rank];
                let mut exits = self.closure.targets[state.exits()].iter();
                has_useful_exit |= exits.any(|&target| self.marks[target as usize].is_useful);
                if symbol == END && state.kind == Kind::Final && course.counts(state.id)? {
                    completions.push(Completion { rank, transition: None, output: 0 });
                }
                for step in &graph.moves[showing(state, symbol, graph)] {
                    let output = live.binary_search(&self.arrivals[&(step.target, symbol.outlook)]);
                    let transition = Some(step.transition);
                    completions.extend(output.map(|output| Completion {
                        rank,
                        transition,
                        output,
                    }));
                }
            }
            let is_useful = has_useful_exit || completions.len() > earlier;
            self.marks[component.clone()].iter_mut().for_each(|mark| mark.is_useful = is_useful);
        }
        components.retain(|component| self.marks[component.start].is_useful);
        Ok(completions)
    }
}
