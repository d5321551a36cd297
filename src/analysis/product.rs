//! The product of a net's chain and an automaton, as a sparse matrix.

use rustc_hash::FxHashMap;
use sprs::CsMatI;

use crate::model::{Labels, SILENT};
use crate::run::{Meter, Result};
use crate::solver::{Absorption, Chain, Explore, MatrixBuilder, absorb};
use crate::spec::Automaton;

/// The automaton that accepts everything, whose product is the chain itself.
pub(super) struct AnyTrace;

impl Automaton for AnyTrace {
    fn initial(&self) -> Result<Option<u32>> {
        Ok(Some(0))
    }

    fn step(&self, state: u32, _: &str) -> Result<Option<u32>> {
        Ok(Some(state))
    }

    fn accepts(&self, _: u32) -> Result<bool> {
        Ok(true)
    }
}

/// The states of a product, numbered as they are found.
pub(super) struct Pairs<'a> {
    labels: &'a Labels,
    automaton: &'a dyn Automaton,
    /// The marking and automaton state of each product state.
    pub list: Vec<(u32, u32)>,
    ids: FxHashMap<(u32, u32), u32>,
    steps: FxHashMap<(u32, u32), Option<u32>>,
}

/// The product state of all runs that the automaton has rejected. It has no marking and no moves.
pub(super) const REJECTED: u32 = 0;

impl<'a> Pairs<'a> {
    /// Also returns the initial product state.
    pub fn new(labels: &'a Labels, automaton: &'a dyn Automaton) -> Result<(Self, u32)> {
        let list = vec![(u32::MAX, u32::MAX)];
        let mut pairs = Self {
            labels,
            automaton,
            list,
            ids: FxHashMap::default(),
            steps: FxHashMap::default(),
        };
        let initial = pairs.id(Chain::INITIAL, automaton.initial()?);
        Ok((pairs, initial))
    }

    /// Where a move to `marking` leads from automaton state `state`.
    pub fn after(
        &mut self,
        state: u32,
        activity: u32,
        marking: u32,
        meter: &Meter<'_>,
    ) -> Result<u32> {
        let next = match self.steps.get(&(state, activity)) {
            _ if activity == SILENT => Some(state),
            Some(&next) => next,
            None => {
                let next = self.automaton.step(state, self.labels.activities.get(activity))?;
                self.steps.insert((state, activity), next);
                // The automaton may be a slow callback.
                meter.poll_if_due()?;
                next
            }
        };
        meter.tick(64)?;
        Ok(self.id(marking, next))
    }

    fn id(&mut self, marking: u32, state: Option<u32>) -> u32 {
        let Some(state) = state else { return REJECTED };
        *self.ids.entry((marking, state)).or_insert_with(|| {
            self.list.push((marking, state));
            self.list.len() as u32 - 1
        })
    }

    pub fn check_size(&self, other_bytes: usize, meter: &Meter<'_>) -> Result<()> {
        meter.check_markings(self.list.len() - 1)?;
        meter.check_memory(
            other_bytes + 8 * self.list.len() + 20 * (self.ids.capacity() + self.steps.capacity()),
        )
    }
}

pub(super) struct Product {
    /// The marking and automaton state of each state, except [`REJECTED`].
    pub pairs: Vec<(u32, u32)>,
    /// The states with a final marking and an accepting automaton state.
    pub goals: Vec<u32>,
    initial: u32,
    matrix: CsMatI<f64, u32, usize>,
}

impl Product {
    /// Explores only the markings that the automaton has not rejected.
    pub fn new(
        chain: &mut dyn Explore,
        labels: &Labels,
        automaton: &dyn Automaton,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let (mut pairs, initial) = Pairs::new(labels, automaton)?;
        let (mut matrix, mut goals) = (MatrixBuilder::default(), Vec::new());
        matrix.end_row()?;
        while let Some(&(marking, state)) = pairs.list.get(matrix.rows()) {
            meter.holding(matrix.bytes(), || chain.expand(marking, meter))?;
            let graph = chain.graph();
            if graph.all(marking).is_empty() && automaton.accepts(state)? {
                goals.push(matrix.rows() as u32);
            }
            for (step, weight) in graph.departures(marking) {
                matrix.add(pairs.after(state, step.activity, step.target, meter)?, weight);
            }
            matrix.end_row()?;
            pairs.check_size(chain.bytes() + matrix.bytes(), meter)?;
        }
        Ok(Self { pairs: pairs.list, goals, initial, matrix: matrix.finish() })
    }

    pub fn solve(&self, meter: &Meter<'_>) -> Result<Absorption> {
        meter.holding(size_of_val(&self.pairs[..]), || {
            absorb(&self.matrix, self.initial, &self.goals, meter)
        })
    }
}
