//! A log's probabilities and their derivatives under any weights, by walking its [bundles](super::bundles) anew
//! each time.

use super::bundles::{BundleStop, BundledBatch, FlowWalker};
use super::cache::GraphCache;
use super::grouping::by_activities;
use super::packed::PackedNet;
use super::rules::Rules;
use crate::model::{Log, Net, Semantics};
use crate::run::{Error, Meter, Result, Workers};
use crate::solver::scalar::{Halt, Scalar, Wide};
use crate::solver::structure::{LookAhead, Structure};
use crate::solver::traces::Question;

/// The memory is divided as if among this many threads, however many there are.
const MOST_THREADS: usize = 4;

pub(crate) struct BundledLog {
    net: Net,
    log: Log,
    activity_ids: Vec<u32>,
    structure: Structure,
    packed: PackedNet,
    batches: Vec<Vec<u32>>,
    workers: Workers,
}

/// What walking a log has given.
pub(crate) struct WalkedLog {
    /// By variant, the binary logarithm of its probability.
    pub logarithms: Vec<f64>,
    /// By transition, as in [`Flows`](crate::solver::Flows).
    pub fired: Vec<f64>,
    pub expected: Vec<f64>,
    /// Of the walks forwards.
    pub work: u64,
}

impl BundledLog {
    pub fn new(net: &Net, log: &Log, meter: &Meter<'_>) -> Result<Self> {
        let activity_ids = Question::translate(log, net.labels());
        let batches =
            by_activities(&Question::new(log, &activity_ids, net.labels(), meter)?, meter)?;
        let structure = Structure::for_traces(net, meter)?;
        let packed = PackedNet::new(net, &structure)?;
        Ok(Self {
            net: net.clone(),
            log: log.clone(),
            activity_ids,
            structure,
            packed,
            batches,
            workers: Workers::default(),
        })
    }

    /// For a single walk, whose batches are then the progress.
    pub fn reporting(self) -> Self {
        let length = |&variant: &u32| 1 + self.log.trace(variant as usize).len();
        let events = |batch: &Vec<u32>| batch.iter().map(length).sum::<usize>() as f64;
        let workers = Workers::reporting_by_size(self.batches.iter().map(events).collect());
        Self { workers, ..self }
    }

    pub fn variants(&self) -> usize {
        self.log.variants().len()
    }

    /// `seeds` has, by variant, the derivative of some function by the natural logarithm of its probability. Those with
    /// `None` are not walked. It returns `None` if bundles do not suit the net, which does not depend on the weights.
    /// The meter's work limit holds for each batch.
    pub fn walk(
        &self,
        weights: &[f64],
        seeds: &[Option<f64>],
        meter: &Meter<'_>,
    ) -> Result<Option<WalkedLog>> {
        let net = &self.net.with_weights(weights)?;
        let rules = &Rules::new(net, &self.structure, &self.packed, meter);
        if self.packed.has_counters || self.packed.has_priorities {
            return Ok(None);
        }
        let question = Question::new(&self.log, &self.activity_ids, net.labels(), meter)?;
        let threads =
            Workers::thread_count(&meter.options).min(MOST_THREADS).min(self.batches.len().max(1));
        let mut look_aheads: Vec<_> =
            (0..threads).map(|_| LookAhead::new(net, &self.structure)).collect();
        let batches: Vec<Vec<u32>> = self
            .batches
            .iter()
            .map(|batch| {
                batch.iter().copied().filter(|&own| seeds[own as usize].is_some()).collect()
            })
            .collect();
        let walk = |look_ahead: &mut LookAhead<'_>, index: usize, meter: &Meter<'_>| {
            let own = meter.fresh_holding(meter.free_bytes() - meter.free_bytes() / MOST_THREADS);
            match walk_batch(&batches[index], seeds, &question, look_ahead, rules, &own) {
                Ok(walked) => Ok(Ok(walked)),
                Err(BundleStop::Halted(halt)) => Err(halt.in_wide_numbers()),
                Err(BundleStop::Unsuited) => Ok::<_, Error>(Err(())),
            }
        };
        let mut all = WalkedLog::new(self.variants(), rules);
        for (batch, walked) in batches.iter().zip(self.workers.try_map(
            meter,
            &mut look_aheads,
            batches.len(),
            walk,
        )?) {
            let Ok(walked) = walked else { return Ok(None) };
            batch
                .iter()
                .zip(walked.logarithms)
                .for_each(|(&variant, own)| all.logarithms[variant as usize] = own);
            for (sums, own) in
                [(&mut all.fired, walked.fired), (&mut all.expected, walked.expected)]
            {
                sums.iter_mut().zip(own).for_each(|(sum, term)| *sum += term);
            }
            all.work += walked.work;
        }
        Ok(Some(all))
    }
}

impl WalkedLog {
    fn new(variants: usize, rules: &Rules<'_>) -> Self {
        let none = vec![0.0; rules.net.transitions.len()];
        Self {
            logarithms: vec![f64::NEG_INFINITY; variants],
            fired: none.clone(),
            expected: none,
            work: 0,
        }
    }
}

fn walk_batch(
    variants: &[u32],
    seeds: &[Option<f64>],
    question: &Question<'_>,
    look_ahead: &mut LookAhead<'_>,
    rules: &Rules<'_>,
    meter: &Meter<'_>,
) -> Result<WalkedLog, BundleStop> {
    let (cache, paths) = GraphCache::new(variants, question, look_ahead, rules, meter)?;
    let batch = &BundledBatch::new(&cache.graphs, look_ahead, rules);
    let (mut narrow, mut wide) = (FlowWalker::<f64>::new(batch).ok(), None::<FlowWalker<Wide>>);
    let mut walked = WalkedLog::new(variants.len(), rules);
    for ((&variant, path), logarithm) in variants.iter().zip(&paths).zip(&mut walked.logarithms) {
        let Some(path) = path else { continue };
        let trace: Vec<u32> = question.trace(variant as usize).collect();
        let asked = (&trace[..], &path[..], seeds[variant as usize].unwrap_or(0.0));
        let (fired, expected) = (&mut walked.fired[..], &mut walked.expected[..]);
        let probability = match narrow
            .as_mut()
            .map(|own| own.walk(asked, batch, &cache.graphs, [fired, expected], meter))
        {
            None | Some(Err(BundleStop::Halted(Halt::OutOfRange))) => {
                narrow = FlowWalker::new(batch).ok();
                let walker = wide.take().map_or_else(|| FlowWalker::new(batch), Ok)?;
                wide.insert(walker).walk(asked, batch, &cache.graphs, [fired, expected], meter)?
            }
            Some(found) => found?,
        };
        *logarithm = probability.log2_scaled(0);
    }
    Ok(WalkedLog { work: meter.spent(), ..walked })
}
