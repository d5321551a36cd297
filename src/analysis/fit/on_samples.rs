//! The search for the objectives that use only the variants that fit.
//!
//! It starts on the largest [sample](super::samples) whose tape is cheap, and refines the result on each larger
//! one. So good weights are there early, and the dear ones get few passes.

use super::recorded::RecordedLog;
use super::runs::{ClimbResult, FitProblem};
use super::samples::{VariantSample, samples};
use super::search::MultiStart;
use super::{FitTask, Objective, progress};
use crate::run::{Meter, Result, Warnings, unless_limited};
use crate::solver::{Affordable, GradientSource};

/// The most operations of a tape that gets many starts. uEMSC has more optima, and so gains more from a large sample.
const CHEAP_FOR_UEMSC: usize = 2_000_000;
const CHEAP_FOR_LIKELIHOOD: usize = 700_000;
/// The whole log is tried first, with a few tenths of a second for recording. Up to this size, starts on it are quicker
/// than going through samples.
const WHOLE_IF_QUICK: Affordable = Affordable { recording: 90_000_000, pass: 2_000_000 };
/// Starts on the whole log find a higher uEMSC than those on a sample. Without a time limit, that is worth a dearer tape.
const WHOLE_FOR_UEMSC: Affordable = Affordable { recording: 500_000_000, pass: 8_000_000 };
/// What recording a cheap tape may take, in passes over it.
const RECORDING_PASSES: u64 = 100;

impl FitTask<'_> {
    pub(super) fn climb_on_samples(
        &self,
        possible: &[usize],
        warnings: &mut Warnings,
        meter: &Meter<'_>,
    ) -> Result<ClimbResult> {
        let mut samples = samples(self.log, possible, self.fitting.objective);
        let first =
            meter.stage(progress::FIRST_RECORDING, || self.largest_cheap(&mut samples, meter));
        let Some(first) = first? else {
            return Ok(ClimbResult::before_any_run(self.space.own.clone()));
        };
        let mut fitted_variants = first.shares.probabilities.len();
        let of_starts = match self.fitting.objective {
            _ if samples.is_empty() => 1.0,
            Objective::Uemsc => progress::UEMSC_STARTS_ON_A_SAMPLE,
            _ => progress::STARTS_ON_A_SAMPLE,
        };
        let mut result = meter.stage(of_starts, || self.climb(first, None, meter))?;
        for (index, sample) in samples.iter().enumerate().rev() {
            let variants_left: usize = samples[..=index].iter().map(|own| own.variants.len()).sum();
            let share = sample.variants.len() as f64 / variants_left as f64;
            let recorded =
                meter.stage(share * progress::RECORDING, || self.record(sample, None, meter));
            match unless_limited(recorded)? {
                Ok(Some(recorded)) => {
                    result = meter.stage(share, || self.climb(recorded, Some(result), meter))?
                }
                Ok(None) => break,
                Err(gave_up) => {
                    warnings.push(format!(
                        "the weights are fitted to a sample of {fitted_variants} variants: {}",
                        gave_up.limit()
                    ));
                    break;
                }
            }
            fitted_variants = sample.variants.len();
        }
        Ok(result)
    }

    /// Leaves only the larger samples in the list. `None` if the time is over first.
    fn largest_cheap(
        &self,
        samples: &mut Vec<VariantSample>,
        meter: &Meter<'_>,
    ) -> Result<Option<RecordedLog>> {
        let cheap = if self.fitting.objective == Objective::Uemsc {
            CHEAP_FOR_UEMSC
        } else {
            CHEAP_FOR_LIKELIHOOD
        };
        let if_cheap =
            Affordable { recording: RECORDING_PASSES * cheap as u64, pass: cheap as u64 };
        let is_patient =
            self.fitting.objective == Objective::Uemsc && self.fitting.time_limit.is_none();
        let for_whole = if is_patient { WHOLE_FOR_UEMSC } else { WHOLE_IF_QUICK };
        if let Ok(whole) = unless_limited(self.record(&samples[0], Some(for_whole), meter))? {
            samples.clear();
            return Ok(whole);
        }
        let Some(smallest) = samples.pop() else { return Ok(None) };
        let Some(mut largest) = self.record(&smallest, None, meter)? else { return Ok(None) };
        // The next sample costs at least twice as much.
        while let Some(next) = samples.last().filter(|_| 2 * largest.source.cost() <= cheap) {
            // Where walks have beaten a tape, they will again.
            let is_tape = matches!(largest.source, GradientSource::Tape(_));
            let affordable = is_tape.then_some(if_cheap);
            match unless_limited(self.record(next, affordable, meter))? {
                Ok(Some(recorded)) if recorded.source.cost() <= cheap => largest = recorded,
                _ => break,
            }
            samples.pop();
        }
        Ok(Some(largest))
    }

    fn record(
        &self,
        sample: &VariantSample,
        affordable: Option<Affordable>,
        meter: &Meter<'_>,
    ) -> Result<Option<RecordedLog>> {
        self.deadline.allow(&meter.fresh(), |meter| {
            RecordedLog::of_sample(self.net, self.log, sample, affordable, meter)
        })
    }

    fn climb(
        &self,
        recorded: RecordedLog,
        rough: Option<ClimbResult>,
        meter: &Meter<'_>,
    ) -> Result<ClimbResult> {
        let &Self { log, ref space, fitting, deadline, .. } = self;
        let problem =
            FitProblem { recorded: &recorded, space, objective: fitting.objective, deadline };
        MultiStart::run(
            &problem,
            rough,
            fitting.seed,
            &meter.fresh_holding(log.bytes() + recorded.source.bytes()),
        )
    }
}
