//! The traces of a net from the likeliest down, by a best-first search over prefixes.
//!
//! A prefix has a mass on each marking, summed over all its runs. Its priority is a bound on the
//! probability of any one trace that starts with it, so a whole trace that comes first is certain.

mod heuristic;

use std::collections::BinaryHeap;

use self::heuristic::Heuristic;
use crate::model::Semantics;
use crate::run::{Meter, Result, cost, unless_limited};
use crate::solver::chain::{Chain, END, LazyChain};
use crate::solver::scalar::{Halt, Scalar, Wide};
use crate::solver::silent::{Closure, Coefficients, Kind};

/// Priorities are logarithms in such steps. Among equal ones the longest prefix goes first, so that
/// countless traces of one probability are not all started before one is finished.
const STEPS_PER_BIT: f64 = 1e11;

/// Debug builds check the masses of a chain up to this size. A larger one would make the search quadratic.
const CHECKED_STATES: usize = 1_000;
/// The costs of a state and of an edge in a sweep of wide masses, in the meter's operations.
const STATE_COST: usize = 40;
const EDGE_COST: usize = 24;
/// A wide mass, and its rank in the queue.
const BYTES_PER_MASS: usize = 24;

pub(crate) struct Ranking<'a> {
    semantics: &'a dyn Semantics,
    chain: Chain,
    closure: Closure,
    coefficients: Coefficients<Wide>,
    heuristic: Heuristic,
    prefixes: Vec<Prefix>,
    candidates: BinaryHeap<Candidate>,
    /// By rank, and all zero between uses.
    masses: Vec<Wide>,
    prefix_bytes: usize,
}

struct Prefix {
    parent: usize,
    activity: u32,
    length: u32,
    /// The markings that its last activity has led to, with their masses.
    arrivals: Vec<(u32, Wide)>,
    /// The probability of the prefix as a whole trace.
    ending: Wide,
}

/// A prefix and what follows it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    priority: i64,
    length: u32,
    prefix: usize,
    activity: u32,
}

#[derive(Clone, Copy)]
struct Outflow {
    activity: u32,
    target: u32,
    mass: Wide,
}

impl<'a> Ranking<'a> {
    /// `looking_ahead` limits the work that goes into the bounds.
    pub fn new(
        semantics: &'a dyn Semantics,
        looking_ahead: &Meter<'_>,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let mut this = Self::unexplored(semantics);
        let mut closed = 0;
        let mut explore = || -> Result<()> {
            while (closed as usize) < this.chain.len() {
                this.close(closed, looking_ahead)?;
                closed += 1;
            }
            Ok(())
        };
        if unless_limited(explore())?.is_err() {
            // A closure that has failed is of no use, so it is made again up to there.
            this = Self::unexplored(semantics);
            (0..closed).try_for_each(|marking| this.close(marking, meter))?;
        }
        this.heuristic =
            Heuristic::new(&this.closure, &this.chain.graph, &this.coefficients.values, meter)?;
        let arrivals = vec![(Chain::INITIAL, Wide::ONE)];
        this.extend(
            Prefix { parent: 0, activity: END, length: 0, arrivals, ending: Wide::ZERO },
            meter,
        )?;
        Ok(this)
    }

    fn unexplored(semantics: &'a dyn Semantics) -> Self {
        let (closure, coefficients, heuristic, prefixes, candidates, masses) = Default::default();
        let chain = Chain::new(semantics);
        Self {
            semantics,
            chain,
            closure,
            coefficients,
            heuristic,
            prefixes,
            candidates,
            masses,
            prefix_bytes: 0,
        }
    }

    /// The next trace as activity ids, and its probability. After an error it must be dropped.
    pub fn next(&mut self, meter: &Meter<'_>) -> Result<Option<(Vec<u32>, Wide)>> {
        while let Some(Candidate { prefix: parent, activity, length, .. }) = self.candidates.pop() {
            if activity == END {
                return Ok(Some((self.trace(parent), self.prefixes[parent].ending)));
            }
            // Most candidates are never taken, so their markings are found again and not kept.
            let outflows = self.drain(parent, Some(activity), meter)?;
            let arrivals = outflows.iter().map(|outflow| (outflow.target, outflow.mass)).collect();
            self.extend(Prefix { parent, activity, length, arrivals, ending: Wide::ZERO }, meter)?;
        }
        Ok(None)
    }

    fn trace(&self, prefix: usize) -> Vec<u32> {
        let ancestors = std::iter::successors(Some(&self.prefixes[prefix]), |own| {
            Some(&self.prefixes[own.parent])
        });
        let mut trace: Vec<u32> =
            ancestors.take_while(|own| own.length > 0).map(|own| own.activity).collect();
        trace.reverse();
        trace
    }

    fn close(&mut self, marking: u32, meter: &Meter<'_>) -> Result<()> {
        if !self.closure.is_closed(marking) {
            let held = self.search_bytes();
            let source = &mut LazyChain { chain: &mut self.chain, semantics: self.semantics };
            meter.holding(held, || self.closure.close(marking, source, meter))?;
            self.coefficients
                .update(&self.closure, &self.chain.graph, meter)
                .map_err(Halt::in_wide_numbers)?;
        }
        Ok(())
    }

    fn search_bytes(&self) -> usize {
        let candidates = self.candidates.capacity() * size_of::<Candidate>();
        self.prefix_bytes
            // While the queue grows, the old one of half the size is held as well.
            + 3 * candidates / 2
            + size_of_val(&self.closure.targets[..])
            + BYTES_PER_MASS * self.masses.len()
    }

    fn extend(&mut self, prefix: Prefix, meter: &Meter<'_>) -> Result<()> {
        prefix.arrivals.iter().try_for_each(|&(marking, _)| self.close(marking, meter))?;
        self.prefix_bytes += 2 * size_of::<Prefix>() + size_of_val(&prefix.arrivals[..]);
        meter.check_memory(self.search_bytes() + self.chain.bytes() + self.closure.bytes())?;
        let (index, length) = (self.prefixes.len(), prefix.length + 1);
        self.prefixes.push(prefix);
        for alike in self.drain(index, None, meter)?.chunk_by(|a, b| a.activity == b.activity) {
            let activity = alike[0].activity;
            let prospect = |outflow: &Outflow| {
                if activity == END { Wide::ONE } else { self.heuristic.of(outflow.target) }
            };
            let bound = alike
                .iter()
                .fold(Wide::ZERO, |sum, outflow| sum + outflow.mass * prospect(outflow));
            if activity == END {
                self.prefixes[index].ending = bound;
            }
            if !bound.is_zero() {
                let priority = (bound.log2() * STEPS_PER_BIT).round() as i64;
                self.candidates.push(Candidate { priority, length, prefix: index, activity });
            }
        }
        Ok(())
    }

    /// Where a prefix's mass goes by its next activity, or by one only, in order of activity.
    fn drain(
        &mut self,
        prefix: usize,
        only: Option<u32>,
        meter: &Meter<'_>,
    ) -> Result<Vec<Outflow>> {
        let Self { closure, masses, chain: Chain { graph, .. }, .. } = self;
        let coefficients = &self.coefficients.values;
        masses.resize(closure.states.len(), Wide::ZERO);
        debug_assert!(masses.len() > CHECKED_STATES || masses.iter().all(|mass| mass.is_zero()));
        let (mut pending, mut outflows) = (BinaryHeap::new(), Vec::new());
        for &(marking, mass) in &self.prefixes[prefix].arrivals {
            masses[closure.rank(marking) as usize] = mass;
            pending.push(closure.rank(marking));
        }
        while let Some(rank) = pending.pop() {
            if masses[rank as usize].is_zero() {
                continue;
            }
            let component = closure.states[rank as usize].component();
            closure.push_masses(component.clone(), coefficients, masses);
            for rank in component {
                let state = &closure.states[rank];
                let mass = std::mem::replace(&mut masses[rank], Wide::ZERO);
                meter.spend(
                    STATE_COST + EDGE_COST * (state.visible().end - state.forward().start),
                )?;
                pending.extend(&closure.targets[state.exits()]);
                if state.kind == Kind::Final && only.is_none() {
                    outflows.push(Outflow { activity: END, target: 0, mass });
                }
                let visible = state.visible().zip(&graph.moves[graph.visible(state.id)]);
                for (edge, step) in
                    visible.filter(|(_, step)| only.is_none_or(|only| only == step.activity))
                {
                    outflows.push(Outflow {
                        activity: step.activity,
                        target: step.target,
                        mass: mass * coefficients[edge],
                    });
                }
            }
        }
        meter.spend(cost::SETUP + cost::MERGE * outflows.len())?;
        outflows.sort_by_key(|outflow| (outflow.activity, outflow.target));
        outflows.dedup_by(|next, kept| {
            let is_same = (next.activity, next.target) == (kept.activity, kept.target);
            kept.mass = kept.mass + if is_same { next.mass } else { Wide::ZERO };
            is_same
        });
        Ok(outflows)
    }
}
