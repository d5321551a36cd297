//! Shares batches among threads, so that no result depends on how many threads there are.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::batch::{BatchResult, BatchStop, BatchWalk};
use super::rules::Rules;
use crate::run::{Error, Meter, Phase, Result, Workers};
use crate::solver::structure::LookAhead;
use crate::solver::traces::Question;

/// A thread keeps its look-ahead for the next batch, up to this size.
const LOOK_AHEAD_BYTES: usize = 8 << 20;
/// It is not counted against the memory limit, so under a low limit it is kept to this part of a cache.
const LOOK_AHEAD_SHARE: usize = 16;
/// A batch's cache is emptied above this part of the free memory. That leaves room for two threads,
/// each with a graph as large again that it is in the middle of.
const CACHE_SHARE: usize = 5;
/// A third thread and more are started only if each has this many times what a batch has needed.
const MEMORY_MARGIN: usize = 4;
/// See [`CACHE_SHARE`].
const THREADS_THAT_ALWAYS_FIT: usize = 2;

/// The batches count as hopeless if, of `probes` batches from all over the list, at least `overruns` each
/// need more than `times` the work that the limit leaves for an average batch.
struct ProbeRule {
    probes: usize,
    overruns: usize,
    times: f64,
}

/// The first is quick where every batch is too dear, and the second serves where many are not.
const HOPELESS_IF: [ProbeRule; 2] = [
    ProbeRule { probes: 4, overruns: 4, times: 1.5 },
    ProbeRule { probes: 8, overruns: 4, times: 3.0 },
];
/// The probes are chosen among about this many batches. Most of those may be ruled out at no cost.
const PROBE_CANDIDATES: usize = 64;
/// With fewer batches that are not ruled out, probing could cost as much as trying.
const LEAST_TO_PROBE: usize = 32;
/// Where tokens pile up, a few long traces take nearly all the time. Progress expects this power of the length.
const LENGTH_POWER_WITH_COUNTERS: f64 = 4.0;

pub(super) struct Scheduler<'a> {
    pub rules: Rules<'a>,
    pub question: Question<'a>,
    pub held_bytes: usize,
    /// The most that a batch has taken so far.
    pub bytes_per_batch: usize,
    /// False if the log is a single batch, which then gets all memory.
    pub can_share_memory: bool,
}

impl<'a> Scheduler<'a> {
    /// Returns what one thread would find that took the batches in order, with so much `work` for all
    /// and at most `most_for` each. The results end with the first batch that runs out of work.
    ///
    /// Threads do not know yet what the batches before theirs will take, and so may walk further. What
    /// one thread would not have reached is thrown away.
    pub fn walk_in_order(
        &self,
        batches: &[&[u32]],
        work: u64,
        most_for: impl Fn(usize) -> u64 + Sync,
        meter: &Meter<'_>,
    ) -> Result<Vec<BatchResult>> {
        let meter = &meter.fresh_holding(self.held_bytes);
        let (threads, totals) = (self.threads(batches.len(), meter), RunningTotals::default());
        let walk = |look_ahead: &mut Option<LookAhead<'a>>, job: usize, meter: &Meter<'_>| {
            let left = work.saturating_sub(totals.before(job));
            let result = meter.fresh().with_work(left).reporting_work(Phase::Solving, || {
                self.walk_batch(batches[job], look_ahead, left.min(most_for(job)), threads, meter)
            })?;
            totals.add(
                job,
                if result.stop == Some(BatchStop::OutOfWork) { work } else { result.work },
            );
            Ok::<_, Error>(result)
        };
        let mut look_aheads: Vec<_> = (0..threads).map(|_| None).collect();
        let sizes = batches.iter().map(|batch| self.expected_size(batch)).collect();
        let unchecked = Workers::reporting_by_size(sizes).try_map(
            meter,
            &mut look_aheads,
            batches.len(),
            walk,
        )?;
        let (mut results, mut left) = (Vec::new(), work);
        for (job, mut result) in unchecked.into_iter().enumerate() {
            let allowed = left.min(most_for(job));
            if result.stop == Some(BatchStop::OutOfMemory) && threads > self.least_sharers() {
                result = self.walk_batch(batches[job], &mut None, allowed, 1, meter)?;
            }
            result.cut_at(allowed);
            left -= result.work;
            let is_last = result.stop == Some(BatchStop::OutOfWork);
            results.push(result);
            if is_last {
                break;
            }
        }
        Ok(results)
    }

    /// For progress only.
    fn expected_size(&self, batch: &[u32]) -> f64 {
        let power = if self.rules.packed.has_counters { LENGTH_POWER_WITH_COUNTERS } else { 1.0 };
        let length = |variant: u32| 1 + self.question.log.trace(variant as usize).len();
        batch.iter().map(|&variant| libm::pow(length(variant) as f64, power)).sum()
    }

    /// Whether probes from all over the list show that these batches need well over `work`.
    pub fn is_hopeless(&self, batches: &[Vec<u32>], work: u64, meter: &Meter<'_>) -> Result<bool> {
        let meter = &meter.fresh_holding(self.held_bytes);
        let stride = batches.len().div_ceil(PROBE_CANDIDATES).max(1);
        let mut look_ahead = LookAhead::new(self.rules.net, self.rules.structure);
        let mut candidates = Vec::new();
        for batch in batches.iter().step_by(stride) {
            for &variant in batch {
                if look_ahead.along(self.question.trace(variant as usize), meter)?.is_some() {
                    candidates.push(batch);
                    break;
                }
            }
        }
        let possible_batches = candidates.len() * stride;
        for rule in HOPELESS_IF.iter().filter(|_| possible_batches >= LEAST_TO_PROBE) {
            let average = work as f64 / possible_batches as f64;
            if candidates.len() >= rule.probes && self.finds(rule, &candidates, average, meter)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn finds(
        &self,
        rule: &ProbeRule,
        batches: &[&Vec<u32>],
        average_work: f64,
        meter: &Meter<'_>,
    ) -> Result<bool> {
        let ProbeRule { probes, overruns, times } = *rule;
        let (within, over) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let is_settled =
            || over.load(Relaxed) >= overruns || within.load(Relaxed) > probes - overruns;
        let (threads, allowed) = (self.threads(probes, meter), (times * average_work) as u64);
        let probe = |look_ahead: &mut Option<LookAhead<'a>>, job: usize, meter: &Meter<'_>| {
            // The middle one of each of so many equal parts of the list.
            let batch = batches[(2 * job + 1) * batches.len() / (2 * probes)];
            let walk =
                |meter: &Meter<'_>| self.walk_batch(batch, look_ahead, allowed, threads, meter);
            if let Some(result) = meter.until(is_settled, walk)? {
                let tally = if result.stop == Some(BatchStop::OutOfWork) { &over } else { &within };
                tally.fetch_add(1, Relaxed);
            }
            Ok::<_, Error>(())
        };
        let mut look_aheads: Vec<_> = (0..threads).map(|_| None).collect();
        Workers::default().try_map(meter, &mut look_aheads, probes, probe)?;
        Ok(over.into_inner() >= overruns)
    }

    fn threads(&self, batches: usize, meter: &Meter<'_>) -> usize {
        let fitting = meter.free_bytes() / (1 + MEMORY_MARGIN * self.bytes_per_batch);
        Workers::thread_count(&meter.options)
            .min(fitting.max(THREADS_THAT_ALWAYS_FIT))
            .min(batches.max(1))
    }

    /// A batch always leaves half of the memory to another, even on one thread. So what fits does not
    /// depend on whether there is a second thread.
    fn least_sharers(&self) -> usize {
        1 + usize::from(self.can_share_memory)
    }

    fn walk_batch(
        &self,
        variants: &[u32],
        look_ahead: &mut Option<LookAhead<'a>>,
        work: u64,
        threads: usize,
        meter: &Meter<'_>,
    ) -> Result<BatchResult> {
        if work == 0 {
            return Ok(BatchResult { stop: Some(BatchStop::OutOfWork), ..BatchResult::default() });
        }
        let (free_bytes, sharers) = (meter.free_bytes(), threads.max(self.least_sharers()));
        let batch = BatchWalk {
            variants,
            question: self.question,
            rules: &self.rules,
            cache_bytes: free_bytes / CACHE_SHARE,
            may_get_more_memory: sharers > self.least_sharers(),
        };
        let own =
            look_ahead.get_or_insert_with(|| LookAhead::new(self.rules.net, self.rules.structure));
        let result =
            batch.run(own, &meter.fresh_holding(free_bytes - free_bytes / sharers).with_work(work));
        look_ahead.take_if(|own| {
            own.bytes() > LOOK_AHEAD_BYTES.min(batch.cache_bytes / LOOK_AHEAD_SHARE)
        });
        result
    }
}

/// The work of the jobs that have ended, added up in the order of the jobs.
#[derive(Default)]
struct RunningTotals(Mutex<Vec<u64>>);

impl RunningTotals {
    fn before(&self, job: usize) -> u64 {
        let totals = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        totals[..job.min(totals.len())].last().copied().unwrap_or(0)
    }

    fn add(&self, job: usize, work: u64) {
        let mut totals = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (length, last) = (totals.len().max(job + 1), totals.last().copied().unwrap_or(0));
        totals.resize(length, last);
        totals[job..].iter_mut().for_each(|total| *total = total.saturating_add(work));
    }
}
