//! WholeNet values on the net as it is, with no reductions. All variants share one chain of markings, and
//! those with a common prefix share the work on it.
//!
//! | method | for |
//! |---|---|
//! | cached [`steps`], which [`walk`] plays | few markings after a prefix |
//! | [`sweep`] | many markings after a prefix |
//! | [`dense`] | a good part of all markings after every prefix |
//!
//! Every variant starts on cached steps. Where a step is too large to cache, all variants below that
//! prefix are left to one of the other two.

mod dense;
#[cfg(feature = "bridges")]
mod one_by_one;
mod step_compiler;
mod steps;
mod sweep;
mod sweep_kernel;
mod walk;

use std::ops::Range;

use self::dense::Dense;
#[cfg(feature = "bridges")]
pub(crate) use self::one_by_one::SingleTraceCache;
use self::steps::StepCache;
use self::sweep::{PendingNode, Sweeper};
use self::walk::{StepWalker, StepsResult, WalkedPrefix};
use super::question::{Question, Values};
use super::{Probabilities, Task, TraceSolver};
use crate::model::Semantics;
use crate::run::{
    Attempt, Error, Meter, Method, MethodCounts, Phase, Result, Workers, unless_limited,
};
use crate::solver::chain::{Chain, Explore, LazyChain};
use crate::solver::scalar::{Halt, Scalar, Wide};
use crate::solver::silent::{Closure, Coefficients};

/// Prefix tree nodes in one thread's job. It is then long beside handing it over.
const NODES_PER_JOB: usize = 16_384;
/// Between rounds the calling thread compiles the steps that were missing, for the next round to use.
const JOBS_PER_ROUND: usize = 16;
/// A tree of a few jobs is done before threads have started.
const NODES_WORTH_THREADS: usize = 8 * NODES_PER_JOB;
/// A chain is dense if it has at most this many times the markings that its first sweeps meet.
const DENSE_RATIO: usize = 4;
/// Fewer variants leave the lanes of a dense sweep too empty to pay for setting it up.
const VARIANTS_WORTH_DENSE: usize = 16;

/// Everything that does not depend on the weights. After an error or after giving up, it must be dropped.
pub(crate) struct WholeNet {
    pub chain: Chain,
    closure: Closure,
    steps: StepCache,
    /// The variants that were left to sweeps, and the dense plan for them if there is one.
    dense: Option<(Vec<usize>, Option<Dense>)>,
}

impl TraceSolver for WholeNet {
    fn solve(&mut self, task: &mut Task<'_>, meter: &Meter<'_>) -> Result<Attempt<Probabilities>> {
        let mut counts = MethodCounts::default();
        let values =
            unless_limited(self.values(task.semantics, task.question, &mut counts, meter))?;
        match values {
            Ok(_) => task.counts = counts,
            Err(_) => log::debug!("leaving the whole net after {} markings", self.chain.len()),
        }
        Ok(values.map(Probabilities::exact))
    }
}

impl WholeNet {
    pub fn new(semantics: &dyn Semantics) -> Self {
        let (closure, steps, dense) = Default::default();
        Self { chain: Chain::new(semantics), closure, steps, dense }
    }

    pub fn bytes(&self) -> usize {
        self.chain.bytes() + self.closure.bytes() + self.steps.bytes()
    }

    /// Works in doubles, and repeats in wide numbers the variants that leave their range.
    fn values(
        &mut self,
        semantics: &dyn Semantics,
        question: Question<'_>,
        counts: &mut MethodCounts,
        meter: &Meter<'_>,
    ) -> Result<Vec<Wide>> {
        let count = question.tree.len();
        let Values { found: mut values, out_of_range: mut left } =
            match self.solve_in_doubles(semantics, question, counts, meter) {
                Ok(values) => values,
                Err(Halt::OutOfRange) => {
                    Values { out_of_range: (0..count).collect(), ..Values::zero(count) }
                }
                Err(Halt::Failed(error)) => return Err(*error),
            };
        if !left.is_empty() {
            log::debug!(
                "{} variants leave the range of a double and get wide exponents",
                left.len()
            );
            left.sort_unstable();
            left.dedup();
            counts.wide_exponents = left.len();
            let part = question.log.of_variants(&left)?;
            let pass =
                TreePass::<Wide>::walk(self, semantics, question.about(&part, meter)?, meter);
            let wide = pass.and_then(|pass| pass.sweep(meter)).map_err(Halt::in_wide_numbers)?;
            left.into_iter().zip(wide.found).for_each(|(variant, value)| values[variant] = value);
        }
        log::debug!(
            "solved {} variants exactly over {} markings, with {} cached steps",
            values.len(),
            self.chain.len(),
            self.steps.len()
        );
        Ok(values)
    }

    fn solve_in_doubles(
        &mut self,
        semantics: &dyn Semantics,
        question: Question<'_>,
        counts: &mut MethodCounts,
        meter: &Meter<'_>,
    ) -> Result<Values, Halt> {
        let mut dense = self.dense.take();
        let mut pass = TreePass::<f64>::walk(self, semantics, question, meter)?;
        let variants = pass.pending_variants();
        if dense.as_ref().is_none_or(|(planned, _)| *planned != variants) {
            dense = Some((variants.clone(), pass.plan_dense(&variants, meter)?));
        }
        counts.cached_steps = question.tree.len() - variants.len();
        match &dense {
            Some((_, Some(plan))) if pass.solve_densely(plan, meter)? => {
                (counts.dense, counts.dense_excerpts) = (variants.len(), plan.excerpts());
            }
            _ => counts.sweeps = variants.len(),
        }
        let values = pass.sweep(meter);
        self.dense = dense;
        values
    }
}

/// One trip through the prefix tree in one number type.
struct TreePass<'a, S> {
    question: Question<'a>,
    source: LazyChain<'a>,
    closure: &'a mut Closure,
    steps: &'a mut StepCache,
    coefficients: Coefficients<S>,
    initial_set: u32,
    workers: Workers,
    probabilities: Values,
    /// Subtrees that are left to sweeps.
    pending: Vec<PendingNode<S>>,
    pending_bytes: usize,
    /// The position after the last such subtree.
    swept_until: usize,
}

impl TreePass<'_, f64> {
    /// Those that are left to sweeps, but for any with an activity that the net lacks.
    fn pending_variants(&self) -> Vec<usize> {
        let Question { tree, unknown, .. } = self.question;
        let positions =
            self.pending.iter().flat_map(|pending| pending.node.start..pending.node.end);
        let is_possible = |&variant: &usize| self.question.trace(variant).all(|id| id != unknown);
        positions.map(|position| tree.variant(position)).filter(is_possible).collect()
    }

    /// A semantics in Java is never asked about markings that the log does not lead to.
    fn plan_dense(&mut self, variants: &[usize], meter: &Meter<'_>) -> Result<Option<Dense>> {
        let LazyChain { chain, semantics } = &mut self.source;
        let most_markings = match meter.options.tuning.method {
            Method::Dense => usize::MAX,
            Method::Automatic if variants.len() >= VARIANTS_WORTH_DENSE => {
                DENSE_RATIO * chain.len()
            }
            _ => return Ok(None),
        };
        let held = self.closure.bytes() + self.steps.bytes() + self.pending_bytes;
        let exploring = meter.fresh_holding(held).within(most_markings, u64::MAX);
        match semantics.net().map(|net| chain.complete(net, &exploring)) {
            Some(Ok(())) => {}
            Some(Err(Error::Cancelled)) => return Err(Error::Cancelled),
            _ => return Ok(None),
        }
        for marking in 0..chain.len() as u32 {
            self.closure.close(marking, &mut self.source, meter)?;
        }
        let planning = meter.fresh_holding(self.held_bytes());
        let plan =
            Dense::new(self.closure, self.source.graph(), variants, &self.question, &planning);
        Ok(unless_limited(plan)?.ok())
    }

    /// Returns false if the weights are too far apart for that.
    fn solve_densely(&mut self, plan: &Dense, meter: &Meter<'_>) -> Result<bool, Halt> {
        let graph = self.source.graph();
        self.coefficients.update(self.closure, graph, meter)?;
        let is_in_range = plan.accepts(&graph.weights, &self.coefficients.values);
        if is_in_range {
            meter.poll_if_due()?;
            self.pending.clear();
            meter.holding(self.held_bytes(), || {
                let found = |variant: usize, value| self.probabilities.set(variant, value);
                plan.solve(&self.coefficients.values, meter, found)
            })?;
        }
        Ok(is_in_range)
    }

    fn held_bytes(&self) -> usize {
        self.source.bytes() + self.closure.bytes() + self.steps.bytes() + self.pending_bytes
    }
}

impl<'a, S: Scalar> TreePass<'a, S> {
    /// Takes every variant as far as cached steps go.
    fn walk(
        exact: &'a mut WholeNet,
        semantics: &'a dyn Semantics,
        question: Question<'a>,
        meter: &Meter<'_>,
    ) -> Result<Self, Halt> {
        let WholeNet { chain, closure, steps, .. } = exact;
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
            probabilities: Values::zero(question.tree.len()),
            pending: Vec::new(),
            pending_bytes: 0,
            swept_until: 0,
        };
        pass.coefficients.update(pass.closure, pass.source.graph(), meter)?;
        pass.walk_all(meter)?;
        Ok(pass)
    }

    fn sweep(mut self, meter: &Meter<'_>) -> Result<Values, Halt> {
        let mut sweeper = Sweeper {
            question: self.question,
            closure: self.closure,
            coefficients: &mut self.coefficients,
            source: &mut self.source,
            workers: &self.workers,
        };
        let values = &mut self.probabilities;
        meter.holding(self.steps.bytes(), || sweeper.run(self.pending, values, meter))?;
        Ok(self.probabilities)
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
        let mut walkers: Vec<StepWalker<S>> =
            (0..threads).map(|_| StepWalker::new(self.initial_set)).collect();
        for start in (job_size..tree.len()).step_by(job_size * JOBS_PER_ROUND) {
            let round = start..tree.len().min(start + job_size * JOBS_PER_ROUND);
            let question = &self.question;
            let steps = &*self.steps;
            let coefficients = &self.coefficients.values;
            let jobs = round.len().div_ceil(job_size);
            let known = self.workers.try_map(meter, &mut walkers, jobs, |walker, job, meter| {
                let first = start + job * job_size;
                let walk = |position: usize| {
                    walker.rewind(if position == first { 0 } else { tree.shared(position) });
                    match walker.walk(question, position, steps, coefficients, meter) {
                        Ok(StepsResult::Probability(probability)) => Ok(Some(probability)),
                        Ok(StepsResult::Missing { .. }) | Err(Halt::OutOfRange) => Ok(None),
                        Err(failed) => Err(failed),
                    }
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
        let mut walker = StepWalker::new(self.initial_set);
        for (index, position) in positions.enumerate() {
            walker.rewind(tree.shared(position));
            if position >= self.swept_until {
                meter.report(Phase::Solving, Some(position as f64 / tree.len() as f64));
                let probability = match known.get(index) {
                    Some(&Some(probability)) => Some(probability),
                    _ => self.walk_one(&mut walker, position, meter)?,
                };
                self.probabilities.set(tree.variant(position), probability);
            }
        }
        Ok(())
    }

    fn walk_one(
        &mut self,
        walker: &mut StepWalker<S>,
        position: usize,
        meter: &Meter<'_>,
    ) -> Result<Option<Wide>, Halt> {
        let may_cache = !matches!(meter.options.tuning.method, Method::Sweeps | Method::Dense);
        loop {
            let coefficients = &self.coefficients.values;
            let (set, activity) =
                match walker.walk(&self.question, position, self.steps, coefficients, meter) {
                    Ok(StepsResult::Missing { set, activity }) => (set, activity),
                    Ok(StepsResult::Probability(probability)) => return Ok(Some(probability)),
                    Err(Halt::OutOfRange) => return Ok(None),
                    Err(failed) => return Err(failed),
                };
            let (steps, source) = (&mut *self.steps, &mut self.source);
            let compile = || steps.compile(set, activity, self.closure, source, meter);
            if !(may_cache && meter.holding(self.pending_bytes, compile)?) {
                self.leave_to_sweep(walker, set, position, meter)?;
                return Ok(Some(Wide::ZERO));
            }
            self.coefficients.update(self.closure, self.source.graph(), meter)?;
        }
    }

    /// Hands over this variant and the later ones that share the prefix walked so far.
    fn leave_to_sweep(
        &mut self,
        walker: &StepWalker<S>,
        set: u32,
        position: usize,
        meter: &Meter<'_>,
    ) -> Result<()> {
        let WalkedPrefix { depth, masses, scale } = walker.reached();
        let markings =
            self.steps.ranks(set).iter().map(|&rank| self.closure.states[rank as usize].id);
        let node = self.question.tree.node(position, depth);
        let pending =
            PendingNode { node, masses: markings.zip(masses.iter().copied()).collect(), scale };
        self.swept_until = node.end;
        self.pending_bytes += pending.bytes();
        self.pending.push(pending);
        meter.check_memory(self.pending_bytes + self.source.bytes() + self.closure.bytes())
    }
}
