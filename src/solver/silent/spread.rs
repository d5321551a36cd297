//! Follows the silent moves after one prefix, but only where there is enough mass.
//!
//! Mass is pushed from marking to marking while it is above a threshold, and what stays below is
//! dropped. Pushing would go round a stiff loop or a livelock for ever, so when it stalls, the
//! markings seen so far are solved by elimination.

use std::collections::VecDeque;

use super::absorption::{Outlet, drain};
use crate::model::{SILENT, Semantics};
use crate::run::{Error, Limit, Meter, Result};
use crate::solver::chain::Chain;
use crate::solver::chain::{Graph, Move, share_among};
use crate::solver::scalar::{Scalar, Wide};

/// A smaller mass may have lost digits, so it is dropped and counted as this much.
pub(crate) const LEAST_MASS: f64 = 1e-290;
/// Pushes per marking after which elimination is tried.
const STALL: usize = 32;
/// The cost of pushing along one move, in the meter's operations. It mostly misses the cache.
const PUSH_COST: usize = 28;
const UNTOUCHED: u32 = u32::MAX;

/// What became of the mass after a prefix.
#[derive(Default)]
pub(crate) struct Spread {
    pub ended: f64,
    pub dropped: f64,
    /// The visible moves that were taken, with their masses. A move may repeat.
    pub visible: Vec<(Move, f64)>,
}

#[derive(Clone, Copy)]
struct Touched {
    marking: u32,
    queued: bool,
    /// Mass that has arrived and was not pushed on yet.
    waiting: f64,
    /// Mass that was pushed on.
    passed: f64,
}

pub(crate) struct Spreader<'a> {
    chain: &'a mut Chain,
    semantics: &'a dyn Semantics,
    /// The probability of each move, given that the marking is left.
    shares: Vec<f64>,
    /// Where each marking is in `touched`.
    index: Vec<u32>,
    touched: Vec<Touched>,
    queue: VecDeque<u32>,
    pub threshold: f64,
    /// The markings and bytes up to which the current prefix may explore. Without such a ration,
    /// one endless closure would leave nothing for the prefixes after it.
    ration: (usize, usize),
    /// A limit that held exploration back. Mass on the unexplored markings was dropped.
    pub held_back: Option<Error>,
}

impl<'a> Spreader<'a> {
    pub fn new(chain: &'a mut Chain, semantics: &'a dyn Semantics) -> Self {
        let (shares, index, touched, queue) = Default::default();
        let mut this = Self {
            chain,
            semantics,
            shares,
            index,
            touched,
            queue,
            threshold: 1.0,
            ration: (0, 0),
            held_back: None,
        };
        for marking in 0..this.chain.len() as u32 {
            if this.chain.graph.is_expanded(marking) {
                this.compute_shares(marking);
            }
        }
        this
    }

    pub fn markings(&self) -> usize {
        self.chain.len()
    }

    pub fn bytes(&self) -> usize {
        self.chain.bytes() + self.own_bytes()
    }

    fn own_bytes(&self) -> usize {
        size_of_val(&self.shares[..]) + size_of_val(&self.index[..]) + 28 * self.touched.len()
    }

    /// Spreads masses on markings. Of the visible moves, only the `wanted` activities are kept.
    pub fn spread(
        &mut self,
        masses: &[(u32, f64)],
        wanted: &dyn Fn(u32) -> bool,
        meter: &Meter<'_>,
    ) -> Result<Spread> {
        for entry in self.touched.drain(..) {
            self.index[entry.marking as usize] = UNTOUCHED;
        }
        self.index.resize(self.chain.len(), UNTOUCHED);
        self.queue.clear();
        let halfway = |used: usize, most: usize| used + most.saturating_sub(used) / 2;
        self.ration = (
            halfway(self.chain.len(), meter.limits().max_markings),
            halfway(self.bytes(), meter.free_bytes()),
        );
        let mut spread = Spread::default();
        for &(marking, mass) in masses {
            self.deposit(marking, mass, &mut spread);
        }
        let (mut pushes, mut patience) = (0, STALL);
        while let Some(at) = self.queue.pop_front() {
            self.push(at as usize, &mut spread, meter)?;
            pushes += 1;
            if pushes > patience * self.touched.len() {
                if !self.eliminate(pushes, wanted, &mut spread, meter)? {
                    patience *= 8;
                }
                pushes = 0;
            }
        }
        let graph = &self.chain.graph;
        for entry in &self.touched {
            spread.dropped += entry.waiting;
            if entry.passed > 0.0 {
                meter.spend(PUSH_COST * graph.visible(entry.marking).len())?;
                let taken =
                    graph.visible(entry.marking).filter(|&at| wanted(graph.moves[at].activity));
                spread
                    .visible
                    .extend(taken.map(|at| (graph.moves[at], entry.passed * self.shares[at])));
            }
        }
        Ok(spread)
    }

    #[inline]
    fn deposit(&mut self, marking: u32, mass: f64, spread: &mut Spread) {
        if mass < LEAST_MASS {
            spread.dropped += LEAST_MASS;
            return;
        }
        let at = &mut self.index[marking as usize];
        if *at == UNTOUCHED {
            *at = self.touched.len() as u32;
            self.touched.push(Touched { marking, queued: false, waiting: 0.0, passed: 0.0 });
        }
        let entry = &mut self.touched[*at as usize];
        entry.waiting += mass;
        if !entry.queued && entry.waiting >= self.threshold {
            entry.queued = true;
            self.queue.push_back(*at);
        }
    }

    fn push(&mut self, at: usize, spread: &mut Spread, meter: &Meter<'_>) -> Result<()> {
        let marking = self.touched[at].marking;
        if !self.chain.graph.is_expanded(marking) && !self.expand(marking, meter)? {
            // It stays marked as queued, so what it holds and what it gets later is dropped.
            return Ok(());
        }
        let entry = &mut self.touched[at];
        let mass = std::mem::take(&mut entry.waiting);
        entry.queued = false;
        if mass == 0.0 {
            return Ok(());
        }
        if self.chain.graph.all(marking).is_empty() {
            spread.ended += mass;
            return Ok(());
        }
        entry.passed += mass;
        let silent = self.chain.graph.silent(marking);
        for index in silent.clone() {
            let target = self.chain.graph.moves[index].target;
            if target != marking {
                self.deposit(target, mass * self.shares[index], spread);
            }
        }
        meter.spend(PUSH_COST * (4 + silent.len()))
    }

    fn expand(&mut self, marking: u32, meter: &Meter<'_>) -> Result<bool> {
        let expanded = if self.chain.len() > self.ration.0 {
            Err(Limit::Markings(meter.limits().max_markings).into())
        } else if self.bytes() > self.ration.1 {
            Err(Limit::Memory(meter.limits().max_memory_mb).into())
        } else {
            meter.holding(self.own_bytes(), || self.chain.expand(marking, self.semantics, meter))
        };
        match expanded {
            Ok(()) => {
                self.index.resize(self.chain.len(), UNTOUCHED);
                self.compute_shares(marking);
                Ok(true)
            }
            Err(error) if error.is_limit() => {
                self.held_back = Some(error);
                Ok(false)
            }
            Err(error) => Err(error),
        }
    }

    fn compute_shares(&mut self, marking: u32) {
        let graph = &self.chain.graph;
        self.shares.resize(graph.moves.len(), 0.0);
        let share = share_among(graph.departures(marking).map(|(_, weight)| weight));
        for index in graph.all(marking) {
            self.shares[index] = share(graph.weights[index]);
        }
    }

    /// Moves all waiting mass out of the markings that have pushed, in one go. Gives up and returns
    /// false if that costs much more than the `pushes` that led here.
    fn eliminate(
        &mut self,
        pushes: usize,
        wanted: &dyn Fn(u32) -> bool,
        spread: &mut Spread,
        meter: &Meter<'_>,
    ) -> Result<bool> {
        let region = self.region();
        let waiting =
            (0..).zip(&self.touched).filter(|(_, entry)| entry.passed > 0.0 && entry.waiting > 0.0);
        let masses: Vec<(u32, Wide)> =
            waiting.map(|(at, entry)| (at, Wide::new(entry.waiting))).collect();
        let mut budget = meter.nested(self.bytes());
        budget.options.limits.max_work = 128 * pushes as u64;
        let mut outlets = Vec::new();
        let drained =
            drain(&region, &masses, &budget, |outlet, mass| outlets.push((outlet, mass.to_f64())));
        meter.spend(budget.spent() as usize + 64 * region.moves.len())?;
        match drained {
            Ok(()) => masses.iter().for_each(|&(at, _)| self.touched[at as usize].waiting = 0.0),
            Err(error) if error.is_limit() => return Ok(false),
            Err(error) => return Err(error),
        }
        for (outlet, mass) in outlets {
            if let Outlet::Visible(exit) = outlet {
                let step = self.chain.graph.moves[exit.transition as usize];
                if step.activity == SILENT {
                    self.deposit(step.target, mass, spread);
                } else if wanted(step.activity) {
                    spread.visible.push((step, mass));
                }
            }
        }
        Ok(true)
    }

    /// The markings that have pushed, numbered as in `touched`. A move out of them is visible, and
    /// its `transition` is its index in the chain.
    fn region(&self) -> Graph {
        let graph = &self.chain.graph;
        let (mut region, mut moves) = (Graph::default(), Vec::new());
        region.grow(self.touched.len());
        for (at, entry) in (0..).zip(&self.touched).filter(|(_, entry)| entry.passed > 0.0) {
            moves.extend(graph.all(entry.marking).map(|index| {
                let step = graph.moves[index];
                let target = self.index[step.target as usize];
                let has_pushed =
                    self.touched.get(target as usize).is_some_and(|next| next.passed > 0.0);
                let activity = if step.activity == SILENT && has_pushed { SILENT } else { 0 };
                (Move { target, activity, transition: index as u32 }, graph.weights[index])
            }));
            region.set_moves(at, &mut moves);
        }
        region
    }
}
