//! The attempts at how often each activity and transition happens.
//!
//! 1. The exact product, with all free choices made at once.
//! 2. The same without the loops that go round while a join waits, which bounds what is in those loops.
//! 3. Mass is followed under a falling threshold, which bounds everything.

use super::diagnosis::Answer;
use super::products::{Explorer, QUICK_PRODUCT};
use crate::model::AnyTrace;
use crate::run::{GaveUp, Meter, Result, unless_limited};
use crate::solver::endings::{
    Frequencies, PreparedNet, ProductBounds, exact_frequencies, frequencies_without_repeats,
};

/// Shares are read in percent. So where the default tolerance is out of reach, bounds this wide are still an answer.
const READABLE_WIDTH: f64 = 0.01;
/// The part of the memory that bounds keep for their sweeps.
const SWEEPS_SHARE: usize = 4;
/// Where the second attempt has all shares, the first only adds a few counts, and gets this part of the markings.
const COUNTS_SHARE: usize = 16;
/// The parts of the tolerance for the dropped mass and for what a sweep leaves unfinished, which counts at both
/// ends.
const DROPPED_PART: f64 = 0.5;
const UNSWEPT_PART: f64 = 0.25;
/// Where more mass than that is undecided, a sweep may leave this part of it.
const UNSWEPT_OF_UNDECIDED: f64 = 0.02;
/// The parts of the progress that is left for listing all markings, and for finding the likely ones if that fails.
const LISTING_PROGRESS: f64 = 0.5;
const NARROWING_PROGRESS: f64 = 0.15;

impl Explorer<'_> {
    pub fn frequencies(&self, meter: &Meter<'_>) -> Result<Answer<Frequencies>> {
        let tolerance = meter.options.tolerance;
        let is_within = |found: &Frequencies, width: f64| {
            found.cases.iter().all(|share| share.width() <= width)
        };
        let is_close = |found: &Frequencies| is_within(found, tolerance);
        let without_repeats = meter.stage(0.0, || self.without_repeats(meter))?;
        let has_all_shares = without_repeats.as_ref().is_some_and(is_close);
        let markings = meter.most_markings() / if has_all_shares { COUNTS_SHARE } else { 1 };
        match self.exact_frequencies(&meter.fresh().within(markings, u64::MAX)) {
            Err(error) if error.is_limit() && tolerance > 0.0 => {}
            exact_or_failed => return exact_or_failed.map(Answer::exact),
        }
        let (found, gave_up) = match without_repeats {
            Some(found) if has_all_shares => (found, None),
            other => {
                let (mut found, gave_up) = self.bounded_frequencies(meter)?;
                other.iter().for_each(|known| found.narrow_by(known));
                let is_usual = meter.options.has_usual_tolerance();
                let is_too_wide =
                    !(is_close(&found) || (is_usual && is_within(&found, READABLE_WIDTH)));
                (found, is_too_wide.then_some(gave_up))
            }
        };
        let widest = found.cases.iter().max_by(|a, b| a.width().total_cmp(&b.width()));
        let example = *widest.unwrap_or(&found.ending);
        Answer::bounded(found, example, gave_up, self.semantics, meter)
    }

    pub fn exact_frequencies(&self, meter: &Meter<'_>) -> Result<Frequencies> {
        if meter.options.tuning.method.is_bounds() {
            return Err(meter.out_of_markings().into());
        }
        let list = || self.listed_product(&AnyTrace, meter);
        let product = meter.attempt_stage(LISTING_PROGRESS, list)?;
        exact_frequencies(&product, self.semantics.labels(), &meter.fresh())
    }

    fn without_repeats(&self, meter: &Meter<'_>) -> Result<Option<Frequencies>> {
        match self.source() {
            Some(PreparedNet::Reducible(net, structure)) if meter.options.tolerance > 0.0 => {
                let quick = QUICK_PRODUCT.meter(net, meter);
                Ok(unless_limited(frequencies_without_repeats(net, structure, &quick))?
                    .ok()
                    .flatten())
            }
            _ => Ok(None),
        }
    }

    /// Also returns the limit to blame if they are wider than the tolerance.
    fn bounded_frequencies(&self, meter: &Meter<'_>) -> Result<(Frequencies, GaveUp)> {
        let (labels, tolerance) = (self.semantics.labels(), meter.options.tolerance);
        self.with_product(&AnyTrace, meter, |product| {
            let mut bounds = ProductBounds::new(product);
            // The sweeps afterwards need some of the memory, and leave some mass unfinished too.
            let narrowing = meter.fresh_holding(meter.free_bytes() / SWEEPS_SHARE);
            let narrow = || bounds.narrow(|_| tolerance * DROPPED_PART, &narrowing);
            let gave_up = meter.stage(NARROWING_PROGRESS, narrow)?;
            let unswept = (tolerance * UNSWEPT_PART).max(bounds.undecided() * UNSWEPT_OF_UNDECIDED);
            let found = bounds.frequencies(labels, unswept, meter)?;
            Ok((found, gave_up.unwrap_or(GaveUp::Reached(meter.out_of_work()))))
        })
    }
}
