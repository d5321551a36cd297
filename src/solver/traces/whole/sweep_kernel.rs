//! Pushes several vectors through the silent closure at once, one per SIMD lane.
//!
//! The closure is the same for every prefix, so any vectors can go together.

use std::ops::Range;

use crate::run::Meter;
use crate::solver::chain::Graph;
use crate::solver::scalar::{Halt, Scalar};
use crate::solver::silent::{ClosedState, Closure, CycleLayout, Kind};
use crate::solver::simd::{LANES, Lanes, with_wide_registers};

/// The costs of a state and of an edge, for all lanes together, in the meter's operations.
const STATE_COST: usize = 8;
const EDGE_COST: usize = 2;

/// The numbers and structure that a sweep reads.
#[derive(Clone, Copy)]
pub(crate) struct SweepInput<'a, S> {
    pub closure: &'a Closure,
    pub graph: &'a Graph,
    pub coefficients: &'a [S],
}

/// One thread's working vectors. Both are all zero between sweeps.
pub(crate) struct SweepKernel<S> {
    masses: Vec<Lanes<S>>,
    /// One bit per lane that has reached the rank. It tells underflow from a true zero.
    reached: Vec<u8>,
}

/// What the lanes of one sweep ask for and get.
pub(crate) struct SweepOutput<S> {
    /// For each activity, one bit per lane that goes on with it.
    wanted: Vec<u8>,
    /// For each activity and lane, the index in `vectors`.
    vector_of: Vec<[u32; LANES]>,
    /// Markings with masses. A marking may repeat.
    pub vectors: Vec<Vec<(u32, S)>>,
    /// The mass that ended in each lane, if any did.
    pub ended: [Option<S>; LANES],
    entries: usize,
}

impl<S: Scalar> SweepOutput<S> {
    pub fn new(activities: usize) -> Self {
        let (wanted, vector_of) = (vec![0; activities], vec![[0; LANES]; activities]);
        Self { wanted, vector_of, vectors: Vec::new(), ended: [None; LANES], entries: 0 }
    }

    /// Asks for the vector that follows an activity in a lane. It will be the next in `vectors`.
    pub fn want(&mut self, lane: usize, activity: u32) {
        self.wanted[activity as usize] |= 1 << lane;
        self.vector_of[activity as usize][lane] = self.vectors.len() as u32;
        self.vectors.push(Vec::new());
    }

    #[inline(always)]
    fn collect(
        &mut self,
        state: &ClosedState,
        masses: &Lanes<S>,
        reached: u8,
        input: &SweepInput<'_, S>,
    ) {
        if state.kind == Kind::Final {
            for lane in lanes(reached) {
                self.ended[lane] = Some(self.ended[lane].unwrap_or(S::ZERO) + masses.0[lane]);
            }
        }
        let moves = &input.graph.moves[input.graph.visible(state.id)];
        for (step, &coefficient) in moves.iter().zip(&input.coefficients[state.visible()]) {
            for lane in lanes(reached & self.wanted[step.activity as usize]) {
                let vector = self.vector_of[step.activity as usize][lane] as usize;
                self.vectors[vector].push((step.target, masses.0[lane] * coefficient));
                self.entries += 1;
            }
        }
    }
}

#[inline(always)]
fn lanes(mut bits: u8) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = bits.trailing_zeros() as usize;
        bits &= bits.wrapping_sub(1);
        (lane < LANES).then_some(lane)
    })
}

impl<S: Scalar> SweepKernel<S> {
    pub const BYTES_PER_STATE: usize = size_of::<Lanes<S>>() + 1;

    pub fn new() -> Self {
        Self { masses: Vec::new(), reached: Vec::new() }
    }

    /// Puts masses on closed markings into a lane.
    pub fn load(&mut self, lane: usize, vector: &[(u32, S)], closure: &Closure) {
        self.masses.resize(closure.states.len(), Lanes([S::ZERO; LANES]));
        self.reached.resize(closure.states.len(), 0);
        for &(marking, mass) in vector {
            let rank = closure.rank(marking) as usize;
            self.masses[rank].0[lane] = self.masses[rank].0[lane] + mass;
            self.reached[rank] |= 1 << lane;
        }
    }

    /// Returns the work that it took. After an error the kernel must be dropped.
    pub fn sweep(
        &mut self,
        input: &SweepInput<'_, S>,
        output: &mut SweepOutput<S>,
        meter: &Meter<'_>,
    ) -> Result<usize, Halt> {
        let registers = meter.options.tuning.registers;
        with_wide_registers(
            registers,
            #[inline(always)]
            || self.sweep_reached(input, output, meter),
        )
    }

    #[inline(always)]
    fn sweep_reached(
        &mut self,
        input: &SweepInput<'_, S>,
        output: &mut SweepOutput<S>,
        meter: &Meter<'_>,
    ) -> Result<usize, Halt> {
        let states = &input.closure.states;
        let (mut end, mut work) = (self.reached.len(), self.reached.len() / size_of::<u64>());
        while let Some(highest) = last_nonzero(&self.reached[..end]) {
            let component = states[highest].component();
            end = component.start;
            // Whatever reaches one state of a component reaches them all.
            let reached = self.reached[component.clone()].iter().fold(0, |all, lanes| all | lanes);
            if component.len() > 1 {
                for (rank, factors) in input.closure.factors_in_order(component.clone()) {
                    meter.tick(EDGE_COST * factors.len())?;
                    work += EDGE_COST * factors.len();
                    self.push(rank, factors, input);
                }
            }
            for rank in component {
                let state = &states[rank];
                self.push(rank, state.exits(), input);
                for &target in &input.closure.targets[state.exits()] {
                    self.reached[target as usize] |= reached;
                }
                output.collect(state, &self.masses[rank], reached, input);
                (self.masses[rank], self.reached[rank]) = (Lanes([S::ZERO; LANES]), 0);
                let cost = STATE_COST + EDGE_COST * (state.visible().end - state.exits().start);
                meter.tick(cost)?;
                work += cost;
                meter.check_memory(output.entries * size_of::<(u32, S)>())?;
            }
        }
        debug_assert!(self.masses.iter().all(|lanes| lanes.0 == [S::ZERO; LANES]));
        Ok(work * S::COST + STATE_COST * output.entries)
    }

    #[inline(always)]
    fn push(&mut self, rank: usize, edges: Range<usize>, input: &SweepInput<'_, S>) {
        let masses = &mut self.masses[..];
        let source = masses[rank].0;
        let coefficients = &input.coefficients[edges.clone()];
        for (&target, &coefficient) in input.closure.targets[edges].iter().zip(coefficients) {
            let target = &mut masses[target as usize].0;
            for lane in 0..LANES {
                target[lane] = target[lane] + source[lane] * coefficient;
            }
        }
    }
}

#[inline(always)]
fn last_nonzero(bytes: &[u8]) -> Option<usize> {
    let mut rest = bytes;
    while let Some((before, word)) = rest.split_last_chunk::<8>() {
        let word = u64::from_le_bytes(*word);
        if word != 0 {
            return Some(rest.len() - 1 - word.leading_zeros() as usize / 8);
        }
        rest = before;
    }
    rest.iter().rposition(|&byte| byte != 0)
}
