//! Walks each variant through the net as the rest of its own trace allows it to be reduced.
//!
//! The outlook at a position says which places are dead and which choices are made at once. The
//! markings under one outlook form a [`room`], and a variant is a route through rooms. That shares
//! no prefixes, but a room often has a thousandth of the markings that follow the same prefix in
//! the whole net. Variants with the same activities share rooms, so they go in one [`batch`].

mod batch;
mod cache;
mod graph;
mod grouping;
mod markings;
mod packed;
mod rates;
mod states;
mod walker;

use std::sync::{Mutex, PoisonError};

use self::batch::{Batch, Verdict, Walked};
use self::cache::Suite;
pub(crate) use self::grouping::by_activities;
use self::packed::Packed;
use super::Question;
use crate::model::Net;
use crate::run::{Error, Meter, Result, Workers};
use crate::solver::scalar::Rounded;
use crate::solver::structure::{LookAhead, Structure};

/// A thread keeps what it has looked ahead for its next batch, up to this size.
const LOOK_AHEAD_BYTES: usize = 8 << 20;
/// One batch in this many is a sample of the cost.
const SAMPLE_STRIDE: usize = 8;

/// A net with all that is derived from its structure.
struct Rules<'a> {
    net: &'a Net,
    structure: &'a Structure,
    packed: &'a Packed,
    /// The silent transitions of each cluster, and where each cluster's start.
    silent: Vec<u32>,
    silent_starts: Vec<u32>,
    largest_cluster: usize,
    /// So many independent moves of one marking lead to more markings than the limits allow.
    hopeless_width: usize,
}

impl<'a> Rules<'a> {
    fn new(net: &'a Net, structure: &'a Structure, packed: &'a Packed, meter: &Meter<'_>) -> Self {
        let (mut silent, mut silent_starts, mut largest_cluster) = (Vec::new(), vec![0], 0);
        for cluster in &structure.clusters.list {
            let members = cluster.transitions.iter();
            silent.extend(members.filter(|&&t| net.transitions[t as usize].label.is_none()));
            silent_starts.push(silent.len() as u32);
            largest_cluster = largest_cluster.max(cluster.transitions.len());
        }
        let hopeless_width = meter.most_markings().max(1).ilog2() as usize + 1;
        Self { net, structure, packed, silent, silent_starts, largest_cluster, hopeless_width }
    }

    #[inline(always)]
    fn silent_of(&self, cluster: u32) -> &[u32] {
        let starts = &self.silent_starts[cluster as usize..];
        &self.silent[starts[0] as usize..starts[1] as usize]
    }

    fn is_hopeless(&self, moves: impl Iterator<Item = u32>) -> bool {
        self.structure.independent_among(moves, self.net) >= self.hopeless_width
    }
}

/// Everything that does not depend on the weights.
pub(crate) struct Guided {
    pub structure: Structure,
    packed: Packed,
    /// Variants with few activities come first. They tend to be both cheap and frequent.
    batches: Vec<Vec<u32>>,
    variants: usize,
}

/// What is known of each variant so far.
pub(crate) struct Progress {
    /// By variant index.
    pub exact: Vec<Option<Rounded>>,
    /// What stopped a variant, if a limit did.
    pub limit: Option<Error>,
    /// Whether a variant was stopped by more tokens than the counters hold.
    pub has_overflow: bool,
    /// The states of the largest room.
    pub most_states: usize,
    most_bytes: usize,
    is_batch_done: Vec<bool>,
    pub work: u64,
    events_done: usize,
}

impl Guided {
    pub fn new(net: &Net, question: &Question<'_>, meter: &Meter<'_>) -> Result<Self> {
        let structure = Structure::for_traces(net, meter)?;
        let packed = Packed::new(net, &structure)?;
        let batches = match packed.has_counters {
            true => grouping::by_length(question),
            false => grouping::by_activities(question, meter)?,
        };
        Ok(Self { structure, packed, batches, variants: question.tree.len() })
    }

    pub fn bytes(&self) -> usize {
        self.structure.bytes() + self.packed.bytes()
    }

    pub fn begin(&self) -> Progress {
        Progress {
            exact: vec![None; self.variants],
            limit: None,
            has_overflow: false,
            most_states: 0,
            most_bytes: 0,
            is_batch_done: vec![false; self.batches.len()],
            work: 0,
            events_done: 0,
        }
    }

    /// Walks some batches within the meter's work, and returns an estimate of the work for all.
    pub fn sample(
        &self,
        net: &Net,
        question: &Question<'_>,
        progress: &mut Progress,
        meter: &Meter<'_>,
    ) -> Result<u64> {
        let first = SAMPLE_STRIDE.min(self.batches.len()) / 2;
        let batches: Vec<usize> = (first..self.batches.len()).step_by(SAMPLE_STRIDE).collect();
        // On one thread, since what it sees of a batch that it cannot finish decides the method.
        let mut alone = meter.nested(0);
        alone.options.threads = 1;
        self.walk(&batches, net, question, progress, &alone)?;
        let events = self.batches.iter().map(|batch| events_of(batch, question)).sum::<usize>();
        Ok((progress.work as f64 * events as f64 / progress.events_done.max(1) as f64) as u64)
    }

    /// Walks the batches that are not done, within the meter's work.
    pub fn finish(
        &mut self,
        net: &Net,
        question: &Question<'_>,
        progress: &mut Progress,
        meter: &Meter<'_>,
    ) -> Result<()> {
        let open = (0..self.batches.len()).filter(|&batch| !progress.is_batch_done[batch]);
        self.walk(&open.collect::<Vec<_>>(), net, question, progress, meter)?;
        if progress.is_batch_done.contains(&false) {
            progress.limit.get_or_insert(meter.out_of_work());
        }
        // Other weights would meet the same limits, so they are spared the attempt.
        let is_exact = |variant: &u32| progress.exact[*variant as usize].is_some();
        self.batches.iter_mut().for_each(|batch| batch.retain(is_exact));
        Ok(())
    }

    /// Threads may do more than the work allows. But only what one thread would have reached is
    /// accepted, so that the result does not depend on them.
    fn walk(
        &self,
        batches: &[usize],
        net: &Net,
        question: &Question<'_>,
        progress: &mut Progress,
        meter: &Meter<'_>,
    ) -> Result<()> {
        let rules = Rules::new(net, &self.structure, &self.packed, meter);
        let meter = meter.nested(self.bytes());
        let room_bytes = meter.free_bytes();
        let spare_bytes = meter.free_bytes() / 5;
        let threads = Workers::thread_count(&meter.options)
            .min((room_bytes / (1 + 4 * progress.most_bytes)).max(2));
        // Two batches can always be walked at once. With more threads, one may have to be repeated.
        let least_sharers = self.batches.len().min(2);
        let walk_batch = |look_ahead: &mut Option<_>,
                          batch: usize,
                          sharers: usize,
                          work: u64,
                          meter: &Meter<'_>| {
            let job = Batch {
                variants: &self.batches[batch],
                question: *question,
                rules: &rules,
                spare_bytes,
                may_get_more_memory: sharers > least_sharers,
            };
            let others = room_bytes - room_bytes / sharers;
            let meter = meter.nested(others).with_work(work);
            let build = || {
                let known = look_ahead.get_or_insert_with(|| LookAhead::new(net, &self.structure));
                let suite = Suite::new(job.variants, question, known, &rules, &meter);
                look_ahead.take_if(|known| known.bytes() > LOOK_AHEAD_BYTES.min(spare_bytes / 16));
                suite
            };
            job.walk(build, &meter)
        };
        let mut allowance = meter.work_left();
        let ledger = Ledger::default();
        let threads = if batches.len() > 1 { threads } else { 1 };
        let side_by_side = Workers::reporting().try_map(
            &meter,
            &mut Vec::from_iter((0..threads).map(|_| None)),
            batches.len(),
            |look_ahead, job, meter| {
                let Some(work) = allowance.checked_sub(ledger.spent_before(job)) else {
                    return Ok(Walked::default());
                };
                let walked =
                    walk_batch(look_ahead, batches[job], threads.max(least_sharers), work, meter)?;
                ledger.record(job, walked.work);
                Ok::<_, Error>(walked)
            },
        )?;
        for (&batch, mut walked) in batches.iter().zip(side_by_side) {
            if walked.is_cramped && threads > least_sharers {
                walked = walk_batch(&mut None, batch, least_sharers, allowance, &meter)?;
            }
            let work = walked.work;
            self.accept(batch, walked, allowance, question, progress, &meter);
            let Some(left) = allowance.checked_sub(work) else { break };
            allowance = left;
        }
        Ok(())
    }

    fn accept(
        &self,
        batch: usize,
        walked: Walked,
        allowance: u64,
        question: &Question<'_>,
        progress: &mut Progress,
        meter: &Meter<'_>,
    ) {
        let variants = &self.batches[batch];
        let afforded = walked.verdicts.into_iter().take_while(|&(_, work)| work <= allowance);
        let mut count = 0;
        for (&variant, (verdict, _)) in variants.iter().zip(afforded) {
            match verdict {
                Verdict::Exact(value) => progress.exact[variant as usize] = Some(value),
                Verdict::TooLarge(None) => progress.has_overflow = true,
                Verdict::TooLarge(limit) => progress.limit = progress.limit.take().or(limit),
            }
            count += 1;
        }
        if walked.is_cramped {
            progress.limit.get_or_insert(meter.out_of_memory());
        }
        progress.is_batch_done[batch] = count == variants.len();
        progress.work += walked.work.min(allowance);
        progress.events_done += events_of(&variants[..count], question);
        progress.most_states = progress.most_states.max(walked.most_states);
        progress.most_bytes = progress.most_bytes.max(walked.most_bytes);
    }
}

/// The work of the jobs that have ended, as running totals in the order of the jobs.
#[derive(Default)]
struct Ledger(Mutex<Vec<u64>>);

impl Ledger {
    fn spent_before(&self, job: usize) -> u64 {
        let totals = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        totals[..job.min(totals.len())].last().copied().unwrap_or(0)
    }

    fn record(&self, job: usize, work: u64) {
        let mut totals = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let length = totals.len().max(job + 1);
        let last = totals.last().copied().unwrap_or(0);
        totals.resize(length, last);
        totals[job..].iter_mut().for_each(|total| *total += work);
    }
}

fn events_of(variants: &[u32], question: &Question<'_>) -> usize {
    variants.iter().map(|&variant| 1 + question.log.trace(variant as usize).len()).sum()
}
