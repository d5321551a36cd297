//! Exact values on a net with too many markings, by walking each variant through only the markings
//! that matter to it.
//!
//! At each position of a trace, the events that are still to come allow a
//! [`Reduction`](crate::solver::structure::Reduction) of the net: some places can no longer lead to
//! them, and some choices can be made at once. The silent moves that are left form a small [`graph`].
//! A variant is solved by sweeping its masses through the graph of its first position, firing its
//! first activity into the graph of the next position, and so on.
//!
//! Unlike the whole net, this shares no work between equal prefixes. But a reduced graph often has a
//! thousandth of the markings that follow the same prefix there. Variants with the same activities
//! often need the same graphs, so they are sorted together and cut into [`batch`]es, each with one [`cache`].
//!
//! This file decides which batches are walked, and remembers that for other weights. Calls go from here to
//! [`scheduler`], which has the threads, and to [`batch`], which gives each variant to one of two walkers:
//!
//! - [`walker`] lists every marking. It is the simpler one, so read it first.
//! - [`bundles`] takes a variant if, at any position, three or more parallel branches only wait. On a net from the
//!   Inductive Miner that is most variants.

mod batch;
mod bundles;
mod cache;
mod derivatives;
mod graph;
mod grouping;
mod packed;
mod rates;
mod rules;
mod scheduler;
mod states;
mod walker;

use self::batch::{BatchResult, BatchStop};
pub(crate) use self::derivatives::{BundledLog, WalkedLog};
pub(crate) use self::grouping::{by_activities, graph_size};
use self::packed::PackedNet;
use self::rules::Rules;
use self::scheduler::Scheduler;
use super::{Knowledge, Probabilities, Question, Task, TraceSolver};
use crate::model::{Log, Net, Semantics};
use crate::run::{Attempt, GaveUp, Meter, Result};
use crate::solver::structure::Structure;

/// The sample takes one batch in this many, easiest first, until its budget ends. It may see only easy
/// ones, so its estimate of the cost tends to be low.
const SAMPLE_STRIDE: usize = 8;
/// Batches get harder as they go. So the limit is in doubt once a batch costs so much that the
/// remaining ones, at the same cost, would need this many times the limit.
const SUSPICIOUS_OVERRUN: u64 = 2;

/// Walks that will not finish go on if this part of the limit solves one in so many of the open variants.
const TRIAL_SHARE: u64 = 32;
const LEAST_PROGRESS: usize = 100;

/// How much to walk. The efforts are made in this order, and each goes on where the last one stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// A sample of the batches, to estimate the cost of all.
    Sample,
    /// All batches, unless it turns out early that they will pass the work limit.
    UnlessHopeless,
    /// A part of the limit, and the rest only if that has solved a good part of the variants.
    WhileItPays,
    ToTheLimit,
}

/// Which variants are walked, and with what. Nothing here depends on the weights, not even how far each effort gets.
pub(crate) struct WalkPlan {
    pub structure: Structure,
    packed: PackedNet,
    /// The variants that are still to be walked, in batches from the easiest to the hardest.
    open: Vec<Vec<u32>>,
    /// Those that have given an exact value, in the order in which they did.
    solved: Vec<Vec<u32>>,
    /// For each effort that was made, how many batches were solved after it, and how it ended.
    efforts: [Option<(usize, Attempt<()>)>; 4],
    /// Why some variant is too large for any effort, if one is.
    too_large: Option<GaveUp>,
    spent: Spent,
}

#[derive(Default)]
struct Spent {
    work: u64,
    /// The part of that work which the sample took. It has a budget of its own.
    sample_work: u64,
    events: usize,
    most_states: usize,
    most_bytes: usize,
}

/// What walking all variants would take, going by a sample.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WalkingCost {
    pub work: u64,
    /// Of the largest reduced graph.
    pub states: usize,
}

pub(crate) struct ReducedWalks<'a> {
    pub net: &'a Net,
    pub plan: &'a mut WalkPlan,
    pub effort: Effort,
}

impl TraceSolver for ReducedWalks<'_> {
    fn solve(&mut self, task: &mut Task<'_>, meter: &Meter<'_>) -> Result<Attempt<Probabilities>> {
        let outcome = match self.plan.efforts[self.effort as usize] {
            Some((solved, outcome)) => self.repeat(solved, task, meter)?.and(outcome),
            None => {
                let outcome = self.walk_anew(task, meter)?;
                self.plan.efforts[self.effort as usize] = Some((self.plan.solved.len(), outcome));
                outcome
            }
        };
        log::debug!(
            "reduced walks have solved {} variants, {} of them through bundles, in {} operations",
            task.counts.reduced_walks,
            task.counts.bundled_walks,
            self.plan.work()
        );
        Ok(outcome.map(|()| task.known().probabilities()))
    }
}

impl ReducedWalks<'_> {
    fn walk_anew(&mut self, task: &mut Task<'_>, meter: &Meter<'_>) -> Result<Attempt<()>> {
        match self.effort {
            Effort::Sample => {
                let count = self.plan.open.len();
                let sample = (SAMPLE_STRIDE.min(count) / 2..count).step_by(SAMPLE_STRIDE);
                // On one thread, since even a batch that it cannot finish goes into the estimate.
                let mut alone = meter.fresh();
                alone.options.threads = 1;
                self.walk_open_batches(sample.collect(), false, task, &alone)?;
                self.plan.spent.sample_work = self.plan.spent.work;
            }
            Effort::UnlessHopeless => {
                let is_suspicious = self.walk_open_batches(self.all_open(), true, task, meter)?;
                if is_suspicious {
                    let scheduler = self.plan.scheduler(self.net, task.question, meter);
                    if scheduler.is_hopeless(&self.plan.open, self.work_left(meter), meter)? {
                        return Ok(Err(GaveUp::Hopeless(meter.out_of_work())));
                    }
                    self.walk_open_batches(self.all_open(), false, task, meter)?;
                }
            }
            Effort::WhileItPays => {
                let open_variants = |plan: &WalkPlan| plan.open.iter().map(Vec::len).sum::<usize>();
                let (open, work_left) = (open_variants(self.plan), self.work_left(meter));
                let trial = meter
                    .fresh()
                    .with_work(meter.work_left() - (work_left - work_left / TRIAL_SHARE));
                self.walk_open_batches(self.all_open(), false, task, &trial)?;
                if (open - open_variants(self.plan)) * LEAST_PROGRESS >= open {
                    self.walk_open_batches(self.all_open(), false, task, meter)?;
                }
            }
            Effort::ToTheLimit => {
                _ = self.walk_open_batches(self.all_open(), false, task, meter)?
            }
        }
        let unfinished = (!self.plan.open.is_empty()).then(|| GaveUp::Reached(meter.out_of_work()));
        Ok(self.plan.too_large.or(unfinished).map_or(Ok(()), Err))
    }

    fn all_open(&self) -> Vec<usize> {
        (0..self.plan.open.len()).collect()
    }

    fn work_left(&self, meter: &Meter<'_>) -> u64 {
        meter.work_left().saturating_sub(self.plan.spent.work - self.plan.spent.sample_work)
    }

    /// Walks these open batches until the work runs out. If it `watches_pace`, it also stops at the
    /// first batch that is suspiciously dear, and returns whether it did.
    fn walk_open_batches(
        &mut self,
        indices: Vec<usize>,
        watches_pace: bool,
        task: &mut Task<'_>,
        meter: &Meter<'_>,
    ) -> Result<bool> {
        let work = self.work_left(meter);
        let most_for = |job: usize| match watches_pace {
            true => (work / (indices.len() - job) as u64).saturating_mul(SUSPICIOUS_OVERRUN),
            false => work,
        };
        let batches: Vec<&[u32]> =
            indices.iter().map(|&index| &self.plan.open[index][..]).collect();
        let scheduler = self.plan.scheduler(self.net, task.question, meter);
        let results = scheduler.walk_in_order(&batches, work, most_for, meter)?;
        let has_stopped =
            results.last().is_some_and(|last| last.stop == Some(BatchStop::OutOfWork));
        for (&index, result) in indices.iter().zip(results) {
            self.plan.take_in(index, result, task, meter);
        }
        self.plan.open.retain(|batch| !batch.is_empty());
        Ok(has_stopped && self.work_left(meter) > 0)
    }

    /// Under new weights, walks only what an effort is known to solve.
    fn repeat(&self, solved: usize, task: &mut Task<'_>, meter: &Meter<'_>) -> Result<Attempt<()>> {
        let all = self.plan.solved[..solved].iter().map(Vec::as_slice);
        let batches: Vec<&[u32]> =
            all.filter(|batch| !task.known().is_exact(batch[0] as usize)).collect();
        let scheduler = self.plan.scheduler(self.net, task.question, meter);
        let results = scheduler.walk_in_order(&batches, u64::MAX, |_| u64::MAX, meter)?;
        let mut is_complete = true;
        for (batch, result) in batches.into_iter().zip(results) {
            is_complete &= learn(batch, &result, task).len() == batch.len();
        }
        Ok(if is_complete { Ok(()) } else { Err(GaveUp::Reached(meter.out_of_memory())) })
    }
}

/// Walks the variants of a log of its own as far as the limits allow. Also returns the work that this took, and
/// does not spend it.
pub(crate) fn walk_all(net: &Net, log: &Log, meter: &Meter<'_>) -> Result<(Knowledge, u64)> {
    let ids = Question::translate(log, net.labels());
    let question = Question::new(log, &ids, net.labels(), meter)?;
    let mut task = Task::new(net, question, &|found| found.bounds(0));
    let plan = &mut WalkPlan::new(net, &question, meter)?;
    let walking = meter.fresh().with_work(meter.work_left());
    _ = ReducedWalks { net, plan, effort: Effort::ToTheLimit }.solve(&mut task, &walking)?;
    Ok((std::mem::replace(task.known(), Knowledge::nothing(0)), plan.work()))
}

/// Gives the task the exact values of a batch, and returns the variants that have one.
fn learn(batch: &[u32], result: &BatchResult, task: &mut Task<'_>) -> Vec<u32> {
    let mut solved = Vec::new();
    for (&variant, walked) in batch.iter().zip(&result.variants) {
        if let Ok(value) = walked.value {
            task.known().learn_exactly(variant as usize, value);
            solved.push(variant);
        }
    }
    task.counts.reduced_walks += solved.len();
    task.counts.bundled_walks += result.bundled.min(solved.len());
    solved
}

impl WalkPlan {
    pub fn new(net: &Net, question: &Question<'_>, meter: &Meter<'_>) -> Result<Self> {
        let structure = Structure::for_traces(net, meter)?;
        let packed = PackedNet::new(net, &structure)?;
        let open = match packed.has_counters {
            true => grouping::by_length(question),
            false => grouping::by_activities(question, meter)?,
        };
        let (solved, efforts, too_large, spent) = Default::default();
        Ok(Self { structure, packed, open, solved, efforts, too_large, spent })
    }

    pub fn bytes(&self) -> usize {
        self.structure.bytes() + self.packed.bytes()
    }

    /// The operations of all efforts so far.
    pub fn work(&self) -> u64 {
        self.spent.work
    }

    /// Takes all events of the log to cost as much as those that were walked.
    pub fn estimated_cost(&self, question: &Question<'_>) -> WalkingCost {
        let open_events: usize = self.open.iter().map(|batch| events_of(batch, question)).sum();
        let Spent { work, events, most_states, .. } = self.spent;
        let all_over_walked = (events + open_events) as f64 / events.max(1) as f64;
        WalkingCost { work: (work as f64 * all_over_walked) as u64, states: most_states }
    }

    fn scheduler<'a>(
        &'a self,
        net: &'a Net,
        question: Question<'a>,
        meter: &Meter<'_>,
    ) -> Scheduler<'a> {
        Scheduler {
            rules: Rules::new(net, &self.structure, &self.packed, meter),
            question,
            held_bytes: self.bytes(),
            bytes_per_batch: self.spent.most_bytes,
            can_share_memory: self.open.len() + self.solved.len() > 1,
        }
    }

    fn take_in(
        &mut self,
        index: usize,
        result: BatchResult,
        task: &mut Task<'_>,
        meter: &Meter<'_>,
    ) {
        let walked: Vec<u32> = self.open[index].drain(..result.variants.len()).collect();
        let solved = learn(&walked, &result, task);
        self.solved.extend(Some(solved).filter(|solved| !solved.is_empty()));
        let refusals = result.variants.iter().filter_map(|walked| walked.value.err());
        let out_of_memory = (result.stop == Some(BatchStop::OutOfMemory)).then(|| {
            self.open[index].clear();
            GaveUp::Reached(meter.out_of_memory())
        });
        for refusal in refusals.chain(out_of_memory) {
            // An overflow matters most, since it alone leaves hope for the whole net.
            if self.too_large.is_none() || refusal == GaveUp::TokenOverflow {
                self.too_large = Some(refusal);
            }
        }
        self.spent.work += result.work;
        self.spent.events += events_of(&walked, &task.question);
        self.spent.most_states = self.spent.most_states.max(result.most_states);
        self.spent.most_bytes = self.spent.most_bytes.max(result.most_bytes);
    }
}

/// Ending counts as an event, since it takes a sweep too.
fn events_of(variants: &[u32], question: &Question<'_>) -> usize {
    variants.iter().map(|&variant| 1 + question.log.trace(variant as usize).len()).sum()
}
