//! The stochastic reachability graph, explored only as far as a question needs.

mod graph;
mod matrix;

pub(crate) use self::graph::{Explore, Graph, Move, share_among};
pub(crate) use self::matrix::MatrixBuilder;
use crate::model::{Interner, Semantics, Successor, Successors};
use crate::run::{Meter, Result};

/// The "activity" of stopping in a final marking, which is the last step of every trace.
pub(crate) const END: u32 = u32::MAX - 1;
/// The cost of finding one move, in the meter's operations.
const MOVE_COST: usize = 64;

pub(crate) struct Chain {
    markings: Interner<u8>,
    pub graph: Graph,
    successors: Successors,
    pending: Vec<(Move, f64)>,
}

impl Chain {
    pub const INITIAL: u32 = 0;

    pub fn new(semantics: &dyn Semantics) -> Self {
        let (markings, graph, successors, pending) = Default::default();
        let mut chain = Self { markings, graph, successors, pending };
        chain.add(semantics.initial_marking());
        chain
    }

    /// The id of a marking, which is new if no move has led there yet.
    pub fn add(&mut self, marking: &[u8]) -> u32 {
        let id = self.markings.intern(marking);
        self.graph.grow(self.markings.len());
        id
    }

    /// Expands every reachable marking. After an error the chain is still valid.
    pub fn complete(&mut self, semantics: &dyn Semantics, meter: &Meter<'_>) -> Result<()> {
        let mut marking = 0;
        while marking < self.len() {
            self.expand(marking as u32, semantics, meter)?;
            marking += 1;
        }
        log::debug!("the net has {} markings and {} moves", self.len(), self.graph.moves.len());
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.markings.len()
    }

    pub fn marking(&self, id: u32) -> &[u8] {
        self.markings.get(id)
    }

    pub fn bytes(&self) -> usize {
        self.markings.bytes() + self.graph.bytes()
    }

    /// Finds the moves of a marking, once. After an error the chain is still valid.
    #[inline]
    pub fn expand(
        &mut self,
        marking: u32,
        semantics: &dyn Semantics,
        meter: &Meter<'_>,
    ) -> Result<()> {
        if self.graph.is_expanded(marking) {
            Ok(())
        } else {
            self.find_moves(marking, semantics, meter)
        }
    }

    fn find_moves(
        &mut self,
        marking: u32,
        semantics: &dyn Semantics,
        meter: &Meter<'_>,
    ) -> Result<()> {
        meter.check_markings(self.len())?;
        // The next markings are held twice for a moment: in the buffer and in the interner.
        self.successors.reset(meter.free_bytes().saturating_sub(self.bytes()) / 2);
        semantics.moves(self.markings.get(marking), &mut self.successors)?;
        meter.check_memory(self.bytes() + 2 * self.successors.bytes())?;
        meter.tick(MOVE_COST * (1 + self.successors.len()) + self.successors.bytes())?;
        if semantics.slowness() > 1 {
            meter.poll_if_due()?;
        }
        let labels = semantics.labels();
        for index in 0..self.successors.len() {
            let Successor { transition, weight, next } = self.successors.get(index);
            let target = self.markings.intern(next);
            let activity = labels.activity_of(transition);
            self.pending.push((Move { target, activity, transition }, weight));
        }
        self.graph.grow(self.markings.len());
        self.graph.set_moves(marking, &mut self.pending);
        Ok(())
    }

    /// Frees the moves, and the markings too unless they are kept.
    pub fn forget(&mut self, keeps_markings: bool) {
        self.graph = Graph::default();
        if !keeps_markings {
            self.markings = Interner::default();
        }
    }
}

/// A chain together with the behaviour that extends it.
pub(crate) struct LazyChain<'a> {
    pub chain: &'a mut Chain,
    pub semantics: &'a dyn Semantics,
}

impl Explore for LazyChain<'_> {
    fn graph(&self) -> &Graph {
        &self.chain.graph
    }

    fn expand(&mut self, state: u32, meter: &Meter<'_>) -> Result<()> {
        self.chain.expand(state, self.semantics, meter)
    }

    fn bytes(&self) -> usize {
        self.chain.bytes()
    }
}
