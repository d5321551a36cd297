//! The product of a net's chain and an automaton, explored as far as it is asked for.

use rustc_hash::FxHashMap;

use crate::model::{Automaton, Labels, SILENT, Semantics};
use crate::run::{Meter, Result, cost};
use crate::solver::chain::{Chain, Move};
use crate::solver::structure::Reduced;

/// The product state of all runs that the automaton has rejected. It has no marking and no moves.
pub(crate) const REJECTED: u32 = 0;
/// A table with room for fewer entries may grow before the memory is checked again.
const NEARLY_FULL: usize = 4096;

/// Where a product gets its markings.
pub(crate) enum Markings<'a> {
    /// From a chain that has them all, and that products on several threads may share.
    Listed(&'a Chain, &'a Labels),
    Found(Chain, &'a dyn Semantics),
    /// With the reduction of each automaton state. Any state past the list has the first.
    Reduced(Chain, &'a Reduced<'a>, &'a [u32]),
}

impl<'a> Markings<'a> {
    pub fn of(semantics: &'a dyn Semantics) -> Self {
        Self::Found(Chain::new(semantics), semantics)
    }

    fn chain(&self) -> &Chain {
        match self {
            Self::Listed(chain, _) => chain,
            Self::Found(chain, _) | Self::Reduced(chain, ..) => chain,
        }
    }

    fn labels(&self) -> &'a Labels {
        match *self {
            Self::Listed(_, labels) => labels,
            Self::Found(_, semantics) => semantics.labels(),
            Self::Reduced(_, reduced, _) => reduced.labels(),
        }
    }

    fn expand(&mut self, marking: u32, meter: &Meter<'_>) -> Result<()> {
        match self {
            Self::Listed(..) => Ok(()),
            Self::Found(chain, semantics) => chain.expand(marking, *semantics, meter),
            Self::Reduced(chain, reduced, _) => chain.expand(marking, *reduced, meter),
        }
    }

    /// The id that a marking has once the automaton has gone from one state to another.
    fn follow(&mut self, marking: u32, from: u32, to: u32) -> u32 {
        let Self::Reduced(chain, reduced, reductions) = self else { return marking };
        let [before, after] = [from, to].map(|state| reductions.get(state as usize).unwrap_or(&0));
        let switched = (before != after).then(|| reduced.switch(chain, marking, *after));
        switched.flatten().unwrap_or(marking)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Pair {
    pub marking: u32,
    pub automaton_state: u32,
}

/// Its states are numbered as they are found.
pub(crate) struct Product<'a> {
    markings: Markings<'a>,
    automaton: &'a dyn Automaton,
    pub initial: u32,
    pub pairs: Vec<Pair>,
    ids: FxHashMap<Pair, u32>,
    steps: FxHashMap<(u32, u32), Option<u32>>,
}

impl<'a> Product<'a> {
    pub fn new(markings: Markings<'a>, automaton: &'a dyn Automaton) -> Result<Self> {
        let pairs = vec![Pair { marking: u32::MAX, automaton_state: u32::MAX }];
        let (ids, steps) = Default::default();
        let mut product = Self { markings, automaton, initial: REJECTED, pairs, ids, steps };
        if let Some(automaton_state) = automaton.initial()? {
            product.initial = product.id(Pair { marking: Chain::INITIAL, automaton_state });
        }
        Ok(product)
    }

    /// Appends the moves of a state with their weights. Their targets are product states.
    pub fn moves(
        &mut self,
        state: u32,
        moves: &mut Vec<(Move, f64)>,
        meter: &Meter<'_>,
    ) -> Result<()> {
        let Pair { marking, automaton_state: from } = self.pairs[state as usize];
        meter.check_markings(self.pairs.len() - 1)?;
        meter.check_memory(self.bytes())?;
        meter.holding(self.own_bytes(), || self.markings.expand(marking, meter))?;
        for index in self.markings.chain().graph.all(marking) {
            let graph = &self.markings.chain().graph;
            let (step, weight) = (graph.moves[index], graph.weights[index]);
            let target = self.step(from, step.activity, meter)?.map_or(REJECTED, |to| {
                let marking = self.markings.follow(step.target, from, to);
                self.id(Pair { marking, automaton_state: to })
            });
            moves.push((Move { target, ..step }, weight));
            meter.tick(cost::INSERT)?;
        }
        Ok(())
    }

    /// Whether the structure shows that these moves of one state lead to more states than fit.
    pub fn is_hopeless(&self, moves: &[(Move, f64)], meter: &Meter<'_>) -> bool {
        let Markings::Reduced(_, reduced, _) = self.markings else { return false };
        let transitions = moves.iter().map(|(step, _)| step.transition);
        let width = meter.most_markings().max(1).ilog2() as usize;
        moves.len() > width && reduced.independent_among(transitions) > width
    }

    fn step(&mut self, state: u32, activity: u32, meter: &Meter<'_>) -> Result<Option<u32>> {
        if activity == SILENT {
            return Ok(Some(state));
        }
        if let Some(&next) = self.steps.get(&(state, activity)) {
            return Ok(next);
        }
        let name = self.markings.labels().activities.get(activity);
        let next = self.automaton.step(state, name)?;
        self.steps.insert((state, activity), next);
        // The automaton may be a slow callback.
        meter.poll_if_due()?;
        Ok(next)
    }

    fn id(&mut self, pair: Pair) -> u32 {
        *self.ids.entry(pair).or_insert_with(|| {
            self.pairs.push(pair);
            self.pairs.len() as u32 - 1
        })
    }

    /// Whether the automaton accepts a run that ends in this state.
    pub fn accepts(&self, state: u32) -> Result<bool> {
        self.automaton.accepts(self.pairs[state as usize].automaton_state)
    }

    /// As the net's own semantics writes it.
    pub fn marking(&self, state: u32) -> &[u8] {
        let own = self.markings.chain().marking(self.pairs[state as usize].marking);
        if matches!(self.markings, Markings::Reduced(..)) { Reduced::marking_in(own) } else { own }
    }

    /// Frees what only exploring needs. Without the markings, only `pairs` may be used after it.
    pub fn finish(&mut self, keeps_markings: bool) {
        (self.ids, self.steps) = Default::default();
        if let Markings::Found(chain, _) | Markings::Reduced(chain, ..) = &mut self.markings {
            chain.forget(keeps_markings);
        }
    }

    pub fn bytes(&self) -> usize {
        let is_shared = matches!(self.markings, Markings::Listed(..));
        self.own_bytes() + if is_shared { 0 } else { self.markings.chain().bytes() }
    }

    fn own_bytes(&self) -> usize {
        // A table that is nearly full is about to be held beside one of twice its size.
        let table = |length: usize, capacity: usize, entry: usize| {
            // Each slot has a control byte, and an eighth of the slots stay empty.
            let bytes = (entry + 1) * capacity * 8 / 7;
            if length + NEARLY_FULL > capacity { 3 * bytes } else { bytes }
        };
        size_of_val(&self.pairs[..])
            + table(self.ids.len(), self.ids.capacity(), size_of::<(Pair, u32)>())
            + table(self.steps.len(), self.steps.capacity(), size_of::<((u32, u32), Option<u32>)>())
    }
}
