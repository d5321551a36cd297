//! Walks one batch of similar variants, which share their reduced graphs as far as memory allows.

use super::bundles::{BundleWalkers, BundledBatch};
use super::cache::GraphCache;
use super::rules::Rules;
use super::walker::VariantWalker;
use crate::run::{Attempt, Error, GaveUp, Limit, Meter, Result, unless_limited};
use crate::solver::scalar::{Halt, Rounded, Wide};
use crate::solver::structure::LookAhead;
use crate::solver::traces::Question;

/// The part of a cache's memory that the graphs of bundles may take beside it.
const BUNDLES_SHARE: usize = 4;
const BYTES_PER_BUNDLED_MARKING: usize = 32;

pub(super) struct WalkedVariant {
    /// It gives up on a variant that is too large by itself.
    pub value: Attempt<Rounded>,
    /// Of the batch, up to the end of this variant.
    work: u64,
}

/// Why a batch was not walked to its end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BatchStop {
    OutOfWork,
    OutOfMemory,
}

#[derive(Default)]
pub(super) struct BatchResult {
    /// The first variants of the batch, or all if there is no `stop`.
    pub variants: Vec<WalkedVariant>,
    pub stop: Option<BatchStop>,
    pub work: u64,
    /// How many variants went through bundles.
    pub bundled: usize,
    pub most_bytes: usize,
    /// Of any one graph.
    pub most_states: usize,
}

impl BatchResult {
    /// Makes this the result that a walk with only so much work would have had.
    pub fn cut_at(&mut self, work: u64) {
        if self.work > work || self.stop == Some(BatchStop::OutOfWork) {
            self.variants.retain(|variant| variant.work <= work);
            (self.work, self.stop) = (work, Some(BatchStop::OutOfWork));
        }
    }
}

pub(super) struct BatchWalk<'a> {
    pub variants: &'a [u32],
    pub question: Question<'a>,
    pub rules: &'a Rules<'a>,
    /// Above this, graphs are evicted. It must not depend on the threads, since results would.
    pub cache_bytes: usize,
    /// Whether the batch will be walked again, beside fewer threads, if it runs out of memory.
    pub may_get_more_memory: bool,
}

/// A walker for each number type. The wide one is made when a variant needs it.
struct Walkers<'a> {
    bundles: BundleWalkers<'a>,
    /// `None` if the weights themselves are too far apart for doubles.
    narrow: Option<VariantWalker<f64>>,
    wide: Option<VariantWalker<Wide>>,
}

impl BatchWalk<'_> {
    pub fn run(&self, look_ahead: &mut LookAhead<'_>, meter: &Meter<'_>) -> Result<BatchResult> {
        let mut result = BatchResult::default();
        result.stop = match unless_limited(self.walk_all(look_ahead, &mut result, meter))? {
            Ok(()) => None,
            Err(GaveUp::Reached(Limit::Work(_))) => Some(BatchStop::OutOfWork),
            Err(_) => Some(BatchStop::OutOfMemory),
        };
        result.work = meter.spent();
        Ok(result)
    }

    fn walk_all(
        &self,
        look_ahead: &mut LookAhead<'_>,
        result: &mut BatchResult,
        meter: &Meter<'_>,
    ) -> Result<()> {
        let (mut cache, paths) =
            GraphCache::new(self.variants, &self.question, look_ahead, self.rules, meter)?;
        let mut last_needed_by = vec![0; cache.graphs.len()];
        for (index, path) in paths.iter().enumerate() {
            path.iter().flatten().for_each(|&graph| last_needed_by[graph as usize] = index);
        }
        let bundled = (!meter.options.tuning.avoids_bundles)
            .then(|| BundledBatch::new(&cache.graphs, look_ahead, self.rules));
        let mut walkers = Walkers {
            bundles: BundleWalkers::new(bundled, self.cache_bytes / BUNDLES_SHARE),
            narrow: VariantWalker::new(self.rules).ok(),
            wide: None,
        };
        for (index, (path, &variant)) in paths.iter().zip(self.variants).enumerate() {
            let value = match path {
                Some(path) => self.attempt(variant as usize, path, &mut cache, &mut walkers, meter),
                None => Ok(Ok(Rounded::ZERO)),
            };
            cache.evict_all_but(|graph| last_needed_by[graph as usize] > index);
            let BundleWalkers { most_markings, variants_walked, .. } = walkers.bundles;
            result.most_bytes = cache.most_bytes.max(BYTES_PER_BUNDLED_MARKING * most_markings);
            (result.most_states, result.bundled) =
                (cache.most_states.max(most_markings), variants_walked);
            result.variants.push(WalkedVariant { value: value?, work: meter.spent() });
        }
        Ok(())
    }

    /// Tells a variant that is too large by itself from a limit that stops the whole batch.
    fn attempt(
        &self,
        variant: usize,
        path: &[u32],
        cache: &mut GraphCache,
        walkers: &mut Walkers<'_>,
        meter: &Meter<'_>,
    ) -> Result<Attempt<Rounded>> {
        loop {
            let was_alone = cache.is_empty();
            let gave_up = match unless_limited(
                self.walk_narrow_or_wide(variant, path, cache, walkers, meter),
            )? {
                Ok(probability) => return Ok(Ok(probability)),
                Err(gave_up) => gave_up,
            };
            cache.reset();
            match gave_up.limit() {
                Limit::Range => return Ok(Err(GaveUp::TokenOverflow)),
                Limit::Memory(_) if self.may_get_more_memory => return Err(gave_up.into()),
                Limit::Memory(_) | Limit::Markings(_) if was_alone => return Ok(Err(gave_up)),
                // What other variants had left in the cache may have been in the way.
                Limit::Memory(_) | Limit::Markings(_) => {}
                _ => return Err(gave_up.into()),
            }
        }
    }

    fn walk_narrow_or_wide(
        &self,
        variant: usize,
        path: &[u32],
        cache: &mut GraphCache,
        walkers: &mut Walkers<'_>,
        meter: &Meter<'_>,
    ) -> Result<Rounded, Error> {
        if let Some(probability) =
            walkers.bundles.walk(self.question.trace(variant), path, cache, meter)?
        {
            return Ok(probability);
        }
        let Walkers { narrow, wide, .. } = walkers;
        let in_doubles = narrow.as_mut().map(|walker| {
            walker.walk(
                self.rules,
                self.question.trace(variant),
                self.cache_bytes,
                path,
                cache,
                meter,
            )
        });
        let walked = match in_doubles {
            None | Some(Err(Halt::OutOfRange)) => {
                let walker = wide.take().map_or_else(|| VariantWalker::new(self.rules), Ok);
                walker.and_then(|walker| {
                    wide.insert(walker).walk(
                        self.rules,
                        self.question.trace(variant),
                        self.cache_bytes,
                        path,
                        cache,
                        meter,
                    )
                })
            }
            Some(walked) => walked,
        };
        walked.map_err(Halt::in_wide_numbers)
    }
}
