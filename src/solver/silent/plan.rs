//! Plans Gaussian elimination of one strongly connected component: the order of the states, and
//! which entries become non-zero. The arithmetic is in [`super::elimination`].
//!
//! The next state is always the one with the fewest predecessor-successor pairs (Markowitz), which
//! keeps the factors of a Petri net's components sparse.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::neighbours::{NeighbourBits, NeighbourSet};
use crate::run::{Meter, Result, cost};

/// The cost of one hash set operation, in the meter's operations. Small components have bit sets, which cost less.
/// They are charged the same, so the kind of set never decides whether a limit is reached.
const SET_COST: usize = 24;
/// Up to this many states, no order is much better than another.
const ALWAYS_DENSE: usize = 4;
/// Eliminating the cheapest state touches `cost` entries of the `left`² that remain. Once that is an eighth,
/// the rest is about a third full, and tracking which entries are zero costs more than it saves.
const SPARSE_BELOW: usize = 8;
/// Two hash sets, and an entry in each.
const BYTES_PER_STATE: usize = 256;
const BYTES_PER_ENTRY: usize = 40;
/// A factor's target and its wide coefficient.
const BYTES_PER_FACTOR: usize = 20;
/// Hash set operations, counting their growth, for a new edge and for a predecessor's place in the queue.
const SET_OPERATIONS_PER_EDGE: usize = 4;
const SET_OPERATIONS_PER_ROW: usize = 8;
/// A set's few entries lie together, so about this many share one miss of the cache.
const ENTRIES_PER_SET: usize = 4;

/// The factors' non-zero pattern. States are numbered by when they are eliminated.
pub(crate) struct EliminationPlan {
    /// The original index of each state.
    pub order: Vec<u32>,
    /// The later states that each state feeds, ascending; only for states before `dense_from`.
    later: Vec<Vec<u32>>,
    /// The states before `dense_from` that each state feeds back into, ascending.
    earlier: Vec<Vec<u32>>,
    /// The states from here on are treated as all connected to each other.
    dense_from: u32,
}

impl EliminationPlan {
    /// `edges` holds pairs of distinct states below `states`, maybe repeated.
    pub fn new(states: usize, edges: &[(u32, u32)], meter: &Meter<'_>) -> Result<Self> {
        if states <= ALWAYS_DENSE {
            let (order, earlier) = ((0..states as u32).collect(), vec![Vec::new(); states]);
            return Ok(Self { order, later: Vec::new(), earlier, dense_from: 0 });
        }
        meter.check_memory(states * BYTES_PER_STATE + edges.len() * BYTES_PER_ENTRY)?;
        match states <= NeighbourBits::MOST_STATES {
            true => Self::of(Remaining::<NeighbourBits>::new(states, edges, meter)?, meter),
            false => Self::of(Remaining::<FxHashSet<u32>>::new(states, edges, meter)?, meter),
        }
    }

    fn of(mut remaining: Remaining<impl NeighbourSet>, meter: &Meter<'_>) -> Result<Self> {
        let states = remaining.eliminated.len();
        let mut order = Vec::with_capacity(states);
        let mut later = Vec::new();
        let mut earlier = vec![Vec::new(); states];
        while let Some(state) = remaining.cheapest_while_sparse(states - order.len()) {
            let (predecessors, successors) = remaining.eliminate(state, meter)?;
            meter.check_memory(states * BYTES_PER_STATE + remaining.entries * BYTES_PER_ENTRY)?;
            for predecessor in predecessors {
                earlier[predecessor as usize].push(order.len() as u32);
            }
            order.push(state);
            later.push(successors);
        }
        let dense_from = order.len() as u32;
        order.extend((0..states as u32).filter(|&state| !remaining.eliminated[state as usize]));
        let dense = states - dense_from as usize;
        meter.afford((dense as u64).saturating_pow(3) / 3)?;
        meter.check_memory(
            (dense * dense).saturating_add(remaining.entries).saturating_mul(BYTES_PER_FACTOR),
        )?;

        let mut position = vec![0; states];
        for (at, &state) in (0..).zip(&order) {
            position[state as usize] = at;
        }
        for successors in &mut later {
            meter.tick(SET_COST * (1 + successors.len()))?;
            successors.iter_mut().for_each(|state| *state = position[*state as usize]);
            successors.sort_unstable();
        }
        let earlier =
            order.iter().map(|&state| std::mem::take(&mut earlier[state as usize])).collect();
        Ok(Self { order, later, earlier, dense_from })
    }

    /// Appends the ranks that a state's forward edges lead to, and then those of its backward edges.
    /// The component's ranks end before `end`. Returns where the two lists start, and where they end.
    pub fn append_factors(&self, rank: u32, end: u32, targets: &mut Vec<u32>) -> [u32; 3] {
        // The highest rank is eliminated first.
        let (turn, rank_at) = (end - 1 - rank, |turn: u32| end - 1 - turn);
        let forward = targets.len() as u32;
        match self.later.get(turn as usize) {
            Some(sparse) => targets.extend(sparse.iter().copied().map(rank_at)),
            None => targets.extend((turn + 1..self.order.len() as u32).map(rank_at)),
        }
        let backward = targets.len() as u32;
        let earlier = self.earlier[turn as usize].iter().copied().chain(self.dense_from..turn);
        targets.extend(earlier.map(rank_at));
        [forward, backward, targets.len() as u32]
    }
}

/// The graph on the states that are not eliminated yet.
struct Remaining<N> {
    successors: Vec<N>,
    predecessors: Vec<N>,
    eliminated: Vec<bool>,
    /// Costs and states. An entry is stale if the cost has changed since.
    queue: BinaryHeap<Reverse<(usize, u32)>>,
    entries: usize,
}

impl<N: NeighbourSet> Remaining<N> {
    fn new(states: usize, edges: &[(u32, u32)], meter: &Meter<'_>) -> Result<Self> {
        let mut this = Self {
            successors: vec![N::default(); states],
            predecessors: vec![N::default(); states],
            eliminated: vec![false; states],
            queue: BinaryHeap::new(),
            entries: 0,
        };
        for &(from, to) in edges {
            meter.tick(SET_OPERATIONS_PER_EDGE * SET_COST)?;
            this.connect(from, to);
        }
        this.queue = (0..states as u32).map(|state| Reverse((this.cost(state), state))).collect();
        Ok(this)
    }

    fn connect(&mut self, from: u32, to: u32) {
        if from != to && self.successors[from as usize].add(to) {
            self.predecessors[to as usize].add(from);
            self.entries += 1;
        }
    }

    fn cost(&self, state: u32) -> usize {
        self.successors[state as usize].count() * self.predecessors[state as usize].count()
    }

    fn cheapest_while_sparse(&mut self, left: usize) -> Option<u32> {
        loop {
            let Reverse((cost, state)) = self.queue.pop()?;
            if !self.eliminated[state as usize] && cost == self.cost(state) {
                return (SPARSE_BELOW * cost < left * left).then_some(state);
            }
        }
    }

    fn eliminate(&mut self, state: u32, meter: &Meter<'_>) -> Result<(Vec<u32>, Vec<u32>)> {
        self.eliminated[state as usize] = true;
        let take = |sets: &mut Vec<N>| std::mem::take(&mut sets[state as usize]).into_list();
        let predecessors = take(&mut self.predecessors);
        let successors = take(&mut self.successors);
        for &to in &successors {
            self.predecessors[to as usize].remove(state);
        }
        for &from in &predecessors {
            meter.spend(
                SET_COST
                    * (SET_OPERATIONS_PER_ROW + successors.len())
                    * cost::cache_penalty(self.entries / ENTRIES_PER_SET),
            )?;
            self.successors[from as usize].remove(state);
            for &to in &successors {
                self.connect(from, to);
            }
        }
        for &neighbour in predecessors.iter().chain(&successors) {
            self.queue.push(Reverse((self.cost(neighbour), neighbour)));
        }
        Ok((predecessors, successors))
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::run::{Options, Phase};

    #[test]
    fn bits_and_hash_sets_give_the_same_plan() {
        let meter = &Meter::start(&Options::default(), Phase::Solving).unwrap();
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for states in [5, 63, 65, NeighbourBits::MOST_STATES] {
            let mut state = || random.random_range(0..states as u32);
            let edges: Vec<_> = (0..2 * states).map(|_| (state(), state())).collect();
            let bits = Remaining::<NeighbourBits>::new(states, &edges, meter).unwrap();
            let hashed = Remaining::<FxHashSet<u32>>::new(states, &edges, meter).unwrap();
            let [one, other] =
                [EliminationPlan::of(bits, meter), EliminationPlan::of(hashed, meter)]
                    .map(Result::unwrap)
                    .map(|plan| (plan.order, plan.later, plan.earlier, plan.dense_from));
            assert_eq!(one, other);
        }
    }
}
