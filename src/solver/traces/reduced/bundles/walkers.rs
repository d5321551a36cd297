//! Takes those variants of a batch through bundles for which that pays, in doubles or else in wide numbers.

use super::super::cache::GraphCache;
use super::batch::BundledBatch;
use super::graph::BundleStop;
use super::walker::BundleWalker;
use crate::run::{Meter, Result};
use crate::solver::scalar::{Halt, Rounded, Scalar, Wide, widening};

pub(in super::super) struct BundleWalkers<'a> {
    /// `None` once a variant has shown that bundles do not suit this batch.
    batch: Option<BundledBatch<'a>>,
    /// A walker that has grown larger is not kept for the next variant.
    most_bytes: usize,
    narrow: Option<BundleWalker<f64>>,
    wide: Option<BundleWalker<Wide>>,
    /// At any one position so far.
    pub most_markings: usize,
    pub variants_walked: usize,
}

impl<'a> BundleWalkers<'a> {
    pub fn new(batch: Option<BundledBatch<'a>>, most_bytes: usize) -> Self {
        Self { batch, most_bytes, narrow: None, wide: None, most_markings: 0, variants_walked: 0 }
    }

    /// `None` leaves the variant to a walk that lists its markings.
    pub fn walk(
        &mut self,
        trace: impl Iterator<Item = u32> + Clone,
        path: &[u32],
        cache: &GraphCache,
        meter: &Meter<'_>,
    ) -> Result<Option<Rounded>> {
        let walked = widening(
            self,
            |all| all.walk_with(|own| &mut own.narrow, trace.clone(), path, cache, meter),
            |all| all.walk_with(|own| &mut own.wide, trace.clone(), path, cache, meter),
        )?;
        self.variants_walked += usize::from(walked.is_some());
        Ok(walked)
    }

    fn walk_with<S: Scalar>(
        &mut self,
        kept: fn(&mut Self) -> &mut Option<BundleWalker<S>>,
        trace: impl Iterator<Item = u32>,
        path: &[u32],
        cache: &GraphCache,
        meter: &Meter<'_>,
    ) -> Result<Option<Rounded>, Halt> {
        if !self.batch.as_ref().is_some_and(|batch| batch.pays_on(path)) {
            return Ok(None);
        }
        let (known, Some(batch)) = (kept(self).take(), &self.batch) else { return Ok(None) };
        let mut walker = known.map_or_else(|| BundleWalker::new(batch), Ok)?;
        let walked =
            meter.holding(cache.bytes, || walker.walk(trace, path, batch, &cache.graphs, meter));
        self.most_markings = self.most_markings.max(walker.most_markings);
        let is_worth_keeping = walked.is_ok() && walker.bytes() <= self.most_bytes;
        *kept(self) = is_worth_keeping.then_some(walker);
        match walked {
            Ok(probability) => Ok(Some(probability)),
            Err(BundleStop::Halted(halt)) => Err(halt),
            Err(BundleStop::Unsuited) => {
                self.batch = None;
                Ok(None)
            }
        }
    }
}
