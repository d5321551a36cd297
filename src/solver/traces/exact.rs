//! The exact probability of every variant: by cached steps where the sets of markings are small,
//! and by sweeps where they are not.

use std::ops::Range;

use super::question::{Probabilities, Question};
use super::steps::Steps;
use super::sweep::{Pending, Sweeper};
use super::walk::{Walked, Walker};
use crate::model::Semantics;
use crate::run::{Meter, Phase, Result, Workers};
use crate::solver::chain::Explore;
use crate::solver::chain::{Chain, LazyChain};
use crate::solver::scalar::{Halt, Scalar, Wide, widening};
use crate::solver::silent::Closure;
use crate::solver::silent::Coefficients;

/// Prefix tree nodes in one thread's job. A tree of a few jobs is done before threads have started.
const NODES_PER_JOB: usize = 16_384;
const JOBS_PER_ROUND: usize = 16;
const NODES_WORTH_THREADS: usize = 8 * NODES_PER_JOB;

/// Everything that does not depend on the weights. After an error it must be dropped.
pub(crate) struct Exact {
    pub chain: Chain,
    closure: Closure,
    steps: Steps,
}

impl Exact {
    pub fn new(semantics: &dyn Semantics) -> Self {
        Self { chain: Chain::new(semantics), closure: Closure::default(), steps: Steps::default() }
    }

    pub fn solve(
        &mut self,
        semantics: &dyn Semantics,
        question: Question<'_>,
        meter: &Meter<'_>,
    ) -> Result<Probabilities> {
        let values = widening(
            self,
            |this| Pass::<f64>::run(this, semantics, question, meter),
            |this| Pass::<Wide>::run(this, semantics, question, meter),
        )?;
        log::debug!(
            "solved {} variants exactly over {} markings, with {} cached steps",
            values.len(),
            self.chain.len(),
            self.steps.len()
        );
        Ok(Probabilities::exact(values))
    }
}

/// One trip through the prefix tree in one number type.
struct Pass<'a, S> {
    question: Question<'a>,
    source: LazyChain<'a>,
    closure: &'a mut Closure,
    steps: &'a mut Steps,
    coefficients: Coefficients<S>,
    initial_set: u32,
    workers: Workers,
    /// By variant index.
    probabilities: Vec<Wide>,
    /// Subtrees that are left to sweeps.
    pending: Vec<Pending<S>>,
    pending_bytes: usize,
    /// The position after the last such subtree.
    swept_until: usize,
}

impl<'a, S: Scalar> Pass<'a, S> {
    fn run(
        exact: &'a mut Exact,
        semantics: &'a dyn Semantics,
        question: Question<'a>,
        meter: &Meter<'_>,
    ) -> Result<Vec<Wide>, Halt> {
        let Exact { chain, closure, steps } = exact;
        let mut source = LazyChain { chain, semantics };
        meter.report(Phase::Exploring, None);
        let initial_set = steps.singleton(closure.close(Chain::INITIAL, &mut source, meter)?);
        let mut pass = Self {
            question,
            source,
            closure,
            steps,
            coefficients: Coefficients::default(),
            initial_set,
            workers: Workers::default(),
            probabilities: vec![Wide::ZERO; question.tree.len()],
            pending: Vec::new(),
            pending_bytes: 0,
            swept_until: 0,
        };
        pass.coefficients.update(pass.closure, pass.source.graph(), meter)?;
        pass.walk_all(meter)?;
        let Self {
            mut source,
            closure,
            steps,
            mut coefficients,
            workers,
            mut probabilities,
            pending,
            ..
        } = pass;
        let mut sweeper = Sweeper {
            question,
            closure,
            coefficients: &mut coefficients,
            source: &mut source,
            workers: &workers,
        };
        meter.holding(steps.bytes(), || sweeper.run(pending, &mut probabilities, meter))?;
        Ok(probabilities)
    }

    /// On a large tree, threads first take what the cache can already answer. The calling thread
    /// then takes the rest in order, so it compiles the same steps as it would alone.
    fn walk_all(&mut self, meter: &Meter<'_>) -> Result<(), Halt> {
        let tree = self.question.tree;
        let threads = Workers::thread_count(&meter.options);
        if tree.node_count() < NODES_WORTH_THREADS || threads == 1 {
            return self.walk_and_compile(0..tree.len(), &[], meter);
        }
        let job_size = (tree.len() * NODES_PER_JOB).div_ceil(tree.node_count());
        self.walk_and_compile(0..job_size, &[], meter)?;
        let mut walkers: Vec<Walker<S>> =
            (0..threads).map(|_| Walker::new(self.initial_set)).collect();
        for start in (job_size..tree.len()).step_by(job_size * JOBS_PER_ROUND) {
            let round = start..tree.len().min(start + job_size * JOBS_PER_ROUND);
            let (question, steps, coefficients) =
                (&self.question, &*self.steps, &self.coefficients.values);
            let jobs = round.len().div_ceil(job_size);
            let known = self.workers.try_map(meter, &mut walkers, jobs, |walker, job, meter| {
                let first = start + job * job_size;
                let walk = |position: usize| {
                    walker.rewind(if position == first { 0 } else { tree.shared(position) });
                    Ok(match walker.walk(question, position, steps, coefficients, meter)? {
                        Walked::Probability(probability) => Some(probability),
                        Walked::Missing { .. } => None,
                    })
                };
                (first..round.end.min(first + job_size)).map(walk).collect::<Result<Vec<_>, Halt>>()
            })?;
            self.walk_and_compile(round, &known.concat(), meter)?;
        }
        Ok(())
    }

    /// `known` holds the probabilities that threads found for these positions, if any.
    fn walk_and_compile(
        &mut self,
        positions: Range<usize>,
        known: &[Option<Wide>],
        meter: &Meter<'_>,
    ) -> Result<(), Halt> {
        let tree = self.question.tree;
        let mut walker = Walker::new(self.initial_set);
        for (index, position) in positions.enumerate() {
            walker.rewind(tree.shared(position));
            if position >= self.swept_until {
                meter.report(Phase::Solving, Some(position as f64 / tree.len() as f64));
                self.probabilities[tree.variant(position)] = match known.get(index) {
                    Some(&Some(probability)) => probability,
                    _ => self.walk_one(&mut walker, position, meter)?,
                };
            }
        }
        Ok(())
    }

    fn walk_one(
        &mut self,
        walker: &mut Walker<S>,
        position: usize,
        meter: &Meter<'_>,
    ) -> Result<Wide, Halt> {
        loop {
            match walker.walk(
                &self.question,
                position,
                self.steps,
                &self.coefficients.values,
                meter,
            )? {
                Walked::Probability(probability) => return Ok(probability),
                Walked::Missing { set, activity } => {
                    if !self.steps.compile(set, activity, self.closure, &mut self.source, meter)? {
                        self.leave_to_sweep(walker, set, position, meter)?;
                        return Ok(Wide::ZERO);
                    }
                    self.coefficients.update(self.closure, self.source.graph(), meter)?;
                }
            }
        }
    }

    /// Hands over this variant and the later ones that share the prefix walked so far.
    fn leave_to_sweep(
        &mut self,
        walker: &Walker<S>,
        set: u32,
        position: usize,
        meter: &Meter<'_>,
    ) -> Result<()> {
        let (depth, masses, scale) = walker.reached();
        let markings =
            self.steps.ranks(set).iter().map(|&rank| self.closure.states[rank as usize].id);
        let node = self.question.tree.node(position, depth);
        let pending =
            Pending { node, masses: markings.zip(masses.iter().copied()).collect(), scale };
        self.swept_until = node.end;
        self.pending_bytes += pending.bytes();
        self.pending.push(pending);
        meter.check_memory(self.pending_bytes + self.source.bytes() + self.closure.bytes())
    }
}
