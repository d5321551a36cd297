//! A log's variants as the search goes through them.

use std::ops::Range;

/// The label of the event, and of the move, that ends a case.
pub(crate) const END: u32 = u32::MAX;

/// The jobs for threads have about so many events, whatever the threads, so that sums have one order.
const BATCH_EVENTS: usize = 16_000;

/// A rarer variant of a log of probabilities counts as this many cases, so that its moves keep some weight.
const LEAST_COUNT: f64 = 1e-6;

pub(super) struct Case {
    events: Range<usize>,
    /// How many of its first events the one before has too.
    pub shared: usize,
    /// How often the log has it.
    pub count: f64,
}

/// In alphabetical order, each with [`END`] as its last event.
pub(crate) struct Cases {
    events: Vec<u32>,
    pub(super) all: Vec<Case>,
    pub(super) batches: Vec<Range<usize>>,
    /// What entropic relevance charges for an event of a case that a net cannot produce.
    pub(super) bits_per_event: f64,
    pub(super) least_count: f64,
    pub(super) total: f64,
}

impl Cases {
    pub fn new<'a>(variants: impl Iterator<Item = (&'a [u32], f64)>, activities: usize) -> Self {
        let mut sorted: Vec<(&[u32], f64)> = variants.collect();
        sorted.sort_by_key(|&(trace, _)| trace);
        let (mut events, mut all, mut batches) =
            (Vec::new(), Vec::new(), Vec::<Range<usize>>::new());
        let (mut before, mut in_batch): (&[u32], usize) = (&[], BATCH_EVENTS);
        for &(trace, count) in &sorted {
            if in_batch >= BATCH_EVENTS {
                batches.push(all.len()..all.len());
                (before, in_batch) = (&[], 0);
            }
            let shared = before.iter().zip(trace).take_while(|(a, b)| a == b).count();
            all.push(Case {
                events: events.len()..events.len() + trace.len() + 1,
                shared,
                count: count.max(LEAST_COUNT),
            });
            events.extend(trace.iter().chain(&[END]));
            batches.last_mut().into_iter().for_each(|batch| batch.end += 1);
            (before, in_batch) = (trace, in_batch + trace.len() + 1);
        }
        let least_count = all.iter().map(|own| own.count).fold(1.0, f64::min);
        let total = all.iter().map(|own| own.count).sum();
        Self {
            total,
            events,
            all,
            batches,
            bits_per_event: libm::log2(activities as f64 + 1.0),
            least_count,
        }
    }

    pub(super) fn events(&self, case: &Case) -> &[u32] {
        &self.events[case.events.clone()]
    }

    pub(super) fn event_count(&self) -> usize {
        self.events.len()
    }
}
