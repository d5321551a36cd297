//! Follows silent moves, but only where there is enough mass.
//!
//! Mass is pushed from state to state while it is above a threshold, and what stays below is
//! dropped. Pushing would go round a stiff loop or a livelock for ever, so when it stalls, the
//! states seen so far are solved by elimination.

use std::collections::VecDeque;

use super::absorption::{SilentExit, drain};
use crate::model::SILENT;
use crate::run::{GaveUp, Meter, Result, cost, unless_limited};
use crate::solver::chain::{Explore, Graph, Move, share_among};
use crate::solver::scalar::{Scalar, Wide};

/// A smaller mass may have lost digits, so it is dropped and counted as this much.
pub(crate) const LEAST_MASS: f64 = 1e-290;
/// After so many pushes per state, mass is taken to be going round a loop, and elimination is tried.
const STALL: usize = 32;
/// Elimination may cost this much for each push that led to it, which is about what those cost.
const ELIMINATION_WORK_PER_PUSH: u64 = 128;
/// If it costs more, pushing goes on for this many times as long before the next try.
const MORE_PATIENCE: usize = 8;
/// The cost of pushing along one move, in the meter's operations.
const PUSH_COST: usize = 20;
/// What a new state and each of its moves cost, in the same operations.
const EXPANSION_COST: usize = 300;
const UNTOUCHED: u32 = u32::MAX;
/// Taking a state from the queue and reading its mass, in the same operations.
const STATE_COST: usize = 80;
/// A state's entries in the queue and among the results.
const BYTES_PER_RESULT: usize = 32;
/// While a loop is eliminated: an outlet's mass in a growing list, a state's wide mass, and the graph of the
/// region.
const BYTES_PER_OUTLET: usize = 32;
const BYTES_PER_MASS: usize = 24;
const REGION_BYTES_PER_MOVE: usize = 20;
const REGION_BYTES_PER_STATE: usize = 12;

/// What became of the mass.
#[derive(Clone, Default)]
pub(crate) struct Spread {
    /// The final states that were reached, with their masses.
    pub ended: Vec<(u32, f64)>,
    /// The visible moves that were taken, with their masses. A move may repeat.
    pub visible: Vec<(Move, f64)>,
    /// The mass in silent components with no way out, and a state of one.
    pub trapped: Option<(u32, f64)>,
    /// An upper bound, with its own rounding allowed for.
    pub dropped: f64,
    /// The most roundings that any of these masses has been through here.
    pub roundings: u64,
}

#[derive(Clone, Copy)]
struct Touched {
    state: u32,
    queued: bool,
    /// Of `waiting` and of `passed`.
    roundings: u64,
    /// Mass that has arrived and was not pushed on yet.
    waiting: f64,
    /// Mass that was pushed on, or has ended here.
    passed: f64,
}

pub(crate) struct Spreader<E> {
    pub source: E,
    /// The probability of each move, given that its state is left.
    shares: Vec<f64>,
    /// Where each state is in `touched`.
    index: Vec<u32>,
    touched: Vec<Touched>,
    queue: VecDeque<u32>,
    /// The mass that is no longer on a touched state.
    left: Spread,
    threshold: f64,
    /// The states and bytes up to which the current call may explore.
    exploration_limit: ExplorationLimit,
    /// A limit that held exploration back. Mass on the unexplored states was dropped.
    pub held_back: Option<GaveUp>,
}

impl<E: Explore> Spreader<E> {
    pub fn new(source: E) -> Self {
        let (shares, index, touched, queue, left) = Default::default();
        let (threshold, exploration_limit, held_back) = (1.0, ExplorationLimit::default(), None);
        let mut this = Self {
            source,
            shares,
            index,
            touched,
            queue,
            left,
            threshold,
            exploration_limit,
            held_back,
        };
        for state in 0..this.states() as u32 {
            if this.source.graph().is_expanded(state) {
                this.compute_shares(state);
            }
        }
        this
    }

    pub fn states(&self) -> usize {
        self.source.graph().len()
    }

    pub fn bytes(&self) -> usize {
        self.source.bytes() + self.own_bytes()
    }

    fn own_bytes(&self) -> usize {
        // Any state may be touched, queued and have a result, without another being found.
        size_of_val(&self.shares[..]) + (size_of::<Touched>() + BYTES_PER_RESULT) * self.index.len()
    }

    /// Forgets all mass, and puts these masses on their states.
    pub fn start(&mut self, masses: &[(u32, f64)]) {
        for entry in self.touched.drain(..) {
            self.index[entry.state as usize] = UNTOUCHED;
        }
        self.index.resize(self.states(), UNTOUCHED);
        (self.left, self.threshold) = (Spread::default(), f64::INFINITY);
        masses.iter().for_each(|&(state, mass)| self.deposit(state, mass, 0));
    }

    /// Pushes on all mass above a threshold. After a limit, what was pushed so far still counts.
    ///
    /// It explores with at most half of the states and memory that are left. Without that limit,
    /// one endless closure would leave nothing for the calls after it.
    pub fn proceed(
        &mut self,
        threshold: f64,
        wanted: &dyn Fn(u32) -> bool,
        meter: &Meter<'_>,
    ) -> Result<()> {
        let halfway = |used: usize, most: usize| used + most.saturating_sub(used) / 2;
        self.exploration_limit = ExplorationLimit {
            states: halfway(self.states(), meter.most_markings()),
            bytes: halfway(self.bytes(), meter.free_bytes()),
        };
        self.threshold = threshold;
        self.queue.clear();
        for (at, entry) in (0..).zip(&mut self.touched) {
            entry.queued = entry.waiting >= threshold;
            self.queue.extend(entry.queued.then_some(at));
        }
        let (mut pushes, mut patience) = (0, STALL);
        while let Some(at) = self.queue.pop_front() {
            self.push(at as usize, meter)?;
            pushes += 1;
            if pushes > patience * self.touched.len() {
                if !self.eliminate(pushes, wanted, meter)? {
                    patience *= MORE_PATIENCE;
                }
                pushes = 0;
            }
        }
        Ok(())
    }

    /// Where the mass is now. Of the visible moves, only the `wanted` activities are kept.
    pub fn result(&self, wanted: &dyn Fn(u32) -> bool, meter: &Meter<'_>) -> Result<Spread> {
        let mut spread = self.left.clone();
        let graph = self.source.graph();
        for entry in &self.touched {
            spread.dropped += entry.waiting;
            let mut roundings = entry.roundings;
            if entry.passed > 0.0 {
                let visible = graph.visible(entry.state);
                meter.tick(cost::FOLLOW + PUSH_COST * visible.len())?;
                meter.check_memory(self.bytes() + 2 * size_of_val(&spread.visible[..]))?;
                let taken = visible.filter(|&at| wanted(graph.moves[at].activity));
                let carried = |at: usize| (graph.moves[at], entry.passed * self.shares[at]);
                spread.visible.extend(taken.map(carried));
                spread.ended.extend(self.is_final(entry).then_some((entry.state, entry.passed)));
                roundings += roundings_of_share(graph, entry.state);
            }
            spread.roundings = spread.roundings.max(roundings);
        }
        spread.dropped *= 1.0 + (self.touched.len() + 2) as f64 * f64::EPSILON;
        Ok(spread)
    }

    fn is_final(&self, entry: &Touched) -> bool {
        self.source.graph().all(entry.state).is_empty()
    }

    #[inline]
    fn deposit(&mut self, state: u32, mass: f64, roundings: u64) {
        if mass < LEAST_MASS {
            self.left.dropped += 2.0 * LEAST_MASS;
            return;
        }
        let at = &mut self.index[state as usize];
        if *at == UNTOUCHED {
            *at = self.touched.len() as u32;
            self.touched.push(Touched {
                state,
                queued: false,
                roundings,
                waiting: 0.0,
                passed: 0.0,
            });
        }
        let entry = &mut self.touched[*at as usize];
        entry.waiting += mass;
        entry.roundings = entry.roundings.max(roundings) + 1;
        if !entry.queued && entry.waiting >= self.threshold {
            entry.queued = true;
            self.queue.push_back(*at);
        }
    }

    fn push(&mut self, at: usize, meter: &Meter<'_>) -> Result<()> {
        let state = self.touched[at].state;
        if !self.source.graph().is_expanded(state) && !self.expand(state, meter)? {
            // It stays marked as queued, so what it holds and what it gets later is dropped.
            return Ok(());
        }
        let entry = &mut self.touched[at];
        let mass = std::mem::take(&mut entry.waiting);
        entry.queued = false;
        if mass == 0.0 {
            return Ok(());
        }
        entry.passed += mass;
        entry.roundings += 1;
        let graph = self.source.graph();
        let silent = graph.silent(state);
        let roundings = entry.roundings + roundings_of_share(graph, state);
        if !silent.is_empty() && graph.departures(state).next().is_none() {
            self.left.trap(state, mass, roundings);
        }
        for index in silent.clone() {
            let target = self.source.graph().moves[index].target;
            if target != state {
                self.deposit(target, mass * self.shares[index], roundings);
            }
        }
        self.charge(STATE_COST + PUSH_COST * self.source.graph().all(state).len(), meter)
    }

    fn expand(&mut self, state: u32, meter: &Meter<'_>) -> Result<bool> {
        let expanded = if self.states() > self.exploration_limit.states {
            Err(meter.out_of_markings().into())
        } else if self.bytes() > self.exploration_limit.bytes {
            Err(meter.out_of_memory().into())
        } else {
            meter.holding(self.own_bytes(), || self.source.expand(state, meter))
        };
        self.index.resize(self.states(), UNTOUCHED);
        if let Err(limit) = unless_limited(expanded)? {
            self.held_back = Some(limit);
            return Ok(false);
        }
        self.compute_shares(state);
        self.charge(EXPANSION_COST * (1 + self.source.graph().all(state).len()), meter)?;
        Ok(true)
    }

    fn charge(&self, operations: usize, meter: &Meter<'_>) -> Result<()> {
        meter.spend(operations * cost::cache_penalty(self.states()))
    }

    fn compute_shares(&mut self, state: u32) {
        let graph = self.source.graph();
        self.shares.resize(graph.moves.len(), 0.0);
        let share = share_among(graph.departures(state).map(|(_, weight)| weight));
        for index in graph.all(state) {
            self.shares[index] = share(graph.weights[index]);
        }
    }

    fn has_pushed(&self, entry: &Touched) -> bool {
        entry.passed > 0.0 && !self.is_final(entry)
    }

    /// Moves all waiting mass out of the states that have pushed, in one go. Gives up and returns
    /// false if that costs much more than the `pushes` that led here.
    fn eliminate(
        &mut self,
        pushes: usize,
        wanted: &dyn Fn(u32) -> bool,
        meter: &Meter<'_>,
    ) -> Result<bool> {
        let graph = self.source.graph();
        let pushed = || (0..).zip(&self.touched).filter(|(_, entry)| self.has_pushed(entry));
        let moves: usize = pushed().map(|(_, entry)| graph.all(entry.state).len()).sum();
        // The outlets and the masses; the region counts itself once it is there.
        let budget = meter.fresh_holding(
            self.bytes() + BYTES_PER_OUTLET * moves + BYTES_PER_MASS * self.touched.len(),
        );
        if budget
            .check_memory(
                REGION_BYTES_PER_MOVE * moves + REGION_BYTES_PER_STATE * self.touched.len(),
            )
            .is_err()
        {
            return Ok(false);
        }
        let budget = budget.with_work(ELIMINATION_WORK_PER_PUSH * pushes as u64);
        let waiting = pushed().filter(|(_, entry)| entry.waiting > 0.0);
        let masses: Vec<_> = waiting.map(|(at, entry)| (at, Wide::new(entry.waiting))).collect();
        let before = pushed().map(|(_, entry)| entry.roundings).max().unwrap_or(0);
        let mut outlets = Vec::new();
        let drained = drain(&self.region(), &masses, &budget, |outlet, mass| {
            outlets.push((outlet, mass.to_f64()));
        });
        meter.spend(budget.spent() as usize + cost::INSERT * moves)?;
        let Ok(own_roundings) = unless_limited(drained)? else { return Ok(false) };
        let roundings = before + own_roundings;
        self.left.roundings = self.left.roundings.max(roundings);
        masses.iter().for_each(|&(at, _)| self.touched[at as usize].waiting = 0.0);
        for (outlet, mass) in outlets {
            match outlet {
                SilentExit::Visible(exit) => {
                    let step = self.source.graph().moves[exit.transition as usize];
                    if step.activity == SILENT {
                        self.deposit(step.target, mass, roundings);
                    } else if wanted(step.activity) {
                        self.left.visible.push((step, mass));
                    }
                }
                SilentExit::Trapped(at) => {
                    self.left.trap(self.touched[at as usize].state, mass, roundings)
                }
                SilentExit::Final(_) => {}
            }
        }
        Ok(true)
    }

    /// The states that have pushed, numbered as in `touched`. A move out of them is visible, and
    /// its `transition` is its index in the source.
    fn region(&self) -> Graph {
        let graph = self.source.graph();
        let (mut region, mut moves) = (Graph::default(), Vec::new());
        region.grow(self.touched.len());
        for (at, entry) in (0..).zip(&self.touched).filter(|(_, entry)| self.has_pushed(entry)) {
            moves.extend(graph.all(entry.state).map(|index| {
                let step = graph.moves[index];
                let target = self.index[step.target as usize];
                let is_inside =
                    self.touched.get(target as usize).is_some_and(|next| self.has_pushed(next));
                let activity = if step.activity == SILENT && is_inside { SILENT } else { 0 };
                (Move { target, activity, transition: index as u32 }, graph.weights[index])
            }));
            region.set_moves(at, &mut moves);
        }
        region
    }
}

impl Spread {
    fn trap(&mut self, state: u32, mass: f64, roundings: u64) {
        let (_, total) = self.trapped.get_or_insert((state, 0.0));
        *total += mass;
        self.roundings = self.roundings.max(roundings) + 1;
    }
}

/// The sum of the weights, three divisions, and the product with a mass.
fn roundings_of_share(graph: &Graph, state: u32) -> u64 {
    graph.all(state).len() as u64 + 4
}

/// How far one pass may explore.
#[derive(Default)]
struct ExplorationLimit {
    states: usize,
    bytes: usize,
}
