//! A net as its likeliest traces. The mass that they leave can gain at most itself, which gives true bounds.

use super::USUAL_WIDTH;
use super::run_sample::RunSample;
use super::sides::Side;
use crate::model::{Semantics, sum};
use crate::run::{Meter, Method, Result, unless_limited};
use crate::solver::rank_traces;

/// Listing is tried if at most this many times the width is in traces that a pilot has seen only once. That
/// share estimates the mass which the pilot has missed.
const MOST_UNSEEN: f64 = 12.0;
/// Up to this many traces, listing goes on for digits beyond the width.
const CHEAP_TRACES: usize = 1_000;
const MOST_TRACES: usize = 30_000;
/// The most pairs of traces to compare. A sample needs about as many.
const MOST_PAIRS: usize = 30_000_000;
/// A few tenths of a second.
const LISTING_WORK: u64 = 300_000_000;
const LISTING_MARKINGS: usize = 100_000;
/// What the sum of the probabilities may be off by.
const ROUNDING: f64 = 1e-12;

/// Also returns the mass of the other traces. `None` if that cannot be brought below the width.
pub(super) fn likeliest_traces(
    semantics: &dyn Semantics,
    pilot: &RunSample,
    sinks: &Side,
    width: f64,
    meter: &Meter<'_>,
) -> Result<Option<(Side, f64)>> {
    // A narrower interval makes sampling far dearer, so listing is tried for it as readily as for the usual one.
    let is_forbidden = meter.options.tuning.method == Method::Sampling;
    if is_forbidden || pilot.share_seen_once() > MOST_UNSEEN * width.max(USUAL_WIDTH) {
        return Ok(None);
    }
    let most_traces = MOST_TRACES.min(MOST_PAIRS / sinks.traces.len());
    let (mut rows, mut covered, mut bytes, mut was_stopped) = (Vec::new(), 0.0, 0, false);
    let listing = meter.fresh().within(LISTING_MARKINGS, LISTING_WORK);
    let searched = unless_limited(rank_traces(semantics, &listing, |trace, probability| {
        bytes += 64 + size_of_val(&trace[..]);
        covered += probability.to_probability();
        rows.push((trace, probability.to_probability()));
        let enough = if rows.len() < CHEAP_TRACES { ROUNDING } else { width - 2.0 * ROUNDING };
        was_stopped = 1.0 - covered <= enough || rows.len() >= most_traces;
        (!was_stopped).then_some(bytes)
    }))?;
    let are_all = searched.is_ok() && !was_stopped;
    let unlisted =
        if are_all { 0.0 } else { 1.0 - sum(rows.iter().map(|&(_, mass)| mass)) + ROUNDING };
    Ok((unlisted <= width).then(|| (Side::sources(rows), unlisted.max(0.0))))
}
