//! Traces that come one call at a time first try the cached steps that earlier calls have compiled.

use super::budget::sequential_markings;
use super::variants::SMALL_NET;
use crate::model::Net;
use crate::run::{Meter, Result, unless_limited};
use crate::solver::scalar::{Halt, Wide};
use crate::solver::traces::SingleTraceCache;

/// After so many more failures than answers, the net is taken to be too large for this.
const PATIENCE: i64 = 4;

#[derive(Default)]
pub(crate) struct SingleTraces {
    cache: Option<SingleTraceCache>,
    answers_over_failures: i64,
}

impl SingleTraces {
    /// Takes events as [`SingleTraceCache`] does. `None` leaves the trace to the [`Engine`](super::Engine).
    pub fn probability(
        &mut self,
        net: &Net,
        trace: &[u32],
        meter: &Meter<'_>,
    ) -> Result<Option<Wide>> {
        if self.answers_over_failures < -PATIENCE {
            return Ok(None);
        }
        let known =
            self.cache.as_ref().map_or(sequential_markings(net), SingleTraceCache::markings);
        let meter = &SMALL_NET.with_more_markings(known).meter(net, meter);
        let walked =
            self.cache.take().map_or_else(|| SingleTraceCache::new(net, meter), Ok).and_then(
                |mut cache| {
                    let found = cache.probability(net, trace, meter)?;
                    self.cache = Some(cache);
                    Ok(found)
                },
            );
        let found = match walked {
            Ok(found) => found,
            Err(Halt::OutOfRange) => None,
            Err(Halt::Failed(error)) => unless_limited(Err(*error))?.ok(),
        };
        self.answers_over_failures =
            self.answers_over_failures.min(PATIENCE) + if found.is_some() { 1 } else { -1 };
        Ok(found)
    }
}
