//! Walks one batch of similar variants, which share their reduced graphs as far as memory allows.

use super::bundles::{BundleWalkers, BundledBatch, NUMBERS_PER_BUNDLED_MARKING};
use super::cache::GraphCache;
use super::rules::Rules;
use super::walker::ListingWalker;
use crate::run::{Attempt, GaveUp, Limit, Meter, Result, unless_limited};
use crate::solver::scalar::{Halt, Rounded, Wide, widening};
use crate::solver::structure::LookAhead;
use crate::solver::traces::Question;

/// The part of a cache's memory that the graphs of bundles may take beside it.
const BUNDLES_SHARE: usize = 4;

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

struct Walkers<'a> {
    bundles: BundleWalkers<'a>,
    /// `None` if the weights themselves are too far apart for doubles.
    narrow: Option<ListingWalker<f64>>,
    /// It is made when a variant needs it.
    wide: Option<ListingWalker<Wide>>,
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
            narrow: ListingWalker::new(self.rules).ok(),
            wide: None,
        };
        for (index, (path, &variant)) in paths.iter().zip(self.variants).enumerate() {
            let value = match path {
                Some(path) => self.attempt(variant as usize, path, &mut cache, &mut walkers, meter),
                None => Ok(Ok(Rounded::ZERO)),
            };
            cache.evict_all_but(|graph| last_needed_by[graph as usize] > index);
            let BundleWalkers { most_markings, variants_walked, .. } = walkers.bundles;
            result.most_bytes = cache
                .most_bytes
                .max(NUMBERS_PER_BUNDLED_MARKING * size_of::<f64>() * most_markings);
            (result.most_states, result.bundled) =
                (cache.most_states.max(most_markings), variants_walked);
            result.variants.push(WalkedVariant { value: value?, work: meter.spent() });
        }
        Ok(())
    }

    /// Gives up, as `Ok(Err(_))`, on a variant that is too large by itself, and the batch goes on. An `Err` is a limit
    /// that stops the whole batch, or an error that ends the call.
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
            let gave_up =
                match unless_limited(self.walk_variant(variant, path, cache, walkers, meter))? {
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

    /// Through bundles where they pay, and else through a list of the markings.
    fn walk_variant(
        &self,
        variant: usize,
        path: &[u32],
        cache: &mut GraphCache,
        walkers: &mut Walkers<'_>,
        meter: &Meter<'_>,
    ) -> Result<Rounded> {
        let trace = || self.question.trace(variant);
        let Walkers { bundles, narrow, wide } = walkers;
        if let Some(probability) = bundles.walk(trace(), path, cache, meter)? {
            return Ok(probability);
        }
        widening(
            cache,
            |cache| {
                let walker = narrow.as_mut().ok_or(Halt::OutOfRange)?;
                walker.walk(self.rules, trace(), self.cache_bytes, path, cache, meter)
            },
            |cache| {
                let walker = wide.take().map_or_else(|| ListingWalker::new(self.rules), Ok)?;
                wide.insert(walker).walk(self.rules, trace(), self.cache_bytes, path, cache, meter)
            },
        )
    }
}
