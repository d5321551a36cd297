//! What runs are measured on: the tape of a log, or of a sample of its variants.

use super::deadline::Deadline;
use super::goal::Shares;
use super::samples::VariantSample;
use crate::model::{Log, LogBuilder, Net};
use crate::run::{Meter, Result, unless_limited};
use crate::solver::{Affordable, BundledLog, Tape, record};

/// So many operations of a walk, with its derivatives, take as long as one of a tape.
const WALK_OPERATIONS_PER_TAPE: u64 = 3;

pub(super) struct RecordedLog {
    pub source: GradientSource,
    /// Parallel to the source's variants.
    pub shares: Shares,
    /// Of one pass, in the operations of a tape.
    pub cost: usize,
    /// See [`VariantSample::noise`]. It is 0 for the whole log.
    pub noise: f64,
    /// How strongly the logarithms of the weights are pulled towards 0. See [`VariantSample::pull`].
    pub pull: f64,
}

pub(super) enum GradientSource {
    Tape(Box<Tape>),
    Walks(Box<BundledLog>),
}

impl RecordedLog {
    /// `None` if the time is over first. It reaches the work limit if the tape is not affordable.
    pub fn tape(
        net: &Net,
        log: &Log,
        affordable: Affordable,
        deadline: Deadline,
        meter: &Meter<'_>,
    ) -> Result<Option<Tape>> {
        deadline.allow(meter, |meter| record(net, log, affordable, meter))
    }

    /// `shares` are by the variants of the log that was recorded.
    pub fn of_tape(tape: Tape, shares: &[f64]) -> Self {
        let shares = Shares::new(tape.variants.iter().map(|&own| shares[own]).collect());
        Self {
            cost: tape.cost,
            source: GradientSource::Tape(Box::new(tape)),
            shares,
            noise: 0.0,
            pull: 0.0,
        }
    }

    /// A tape, if one is `affordable`. Without that condition, it is a tape or walks, whichever is quicker.
    pub fn of_sample(
        net: &Net,
        log: &Log,
        sample: &VariantSample,
        affordable: Option<Affordable>,
        deadline: Deadline,
        meter: &Meter<'_>,
    ) -> Result<Option<Self>> {
        let mut part = LogBuilder::with_activities_of(log);
        sample.variants.iter().for_each(|&(variant, _)| _ = part.add_count(log.trace(variant), 1));
        let (part, shares): (Log, Vec<f64>) =
            (part.build()?, sample.variants.iter().map(|&(_, share)| share).collect());
        let walks = match affordable {
            Some(_) => None,
            None => unless_limited(
                deadline.allow(meter, |meter| Self::walks(net, &part, &shares, meter)),
            )?
            .ok()
            .flatten()
            .flatten(),
        };
        // A tape may take as long to record as one pass of walks, whose work counts in the same way.
        let to_beat = walks
            .as_ref()
            .map(|own| own.cost as u64)
            .map(|pass| Affordable { recording: WALK_OPERATIONS_PER_TAPE * pass, pass });
        let affordable = affordable.or(to_beat).unwrap_or(Affordable::ANY);
        let recorded = match (Self::tape(net, &part, affordable, deadline, meter), walks) {
            (Err(error), Some(walks)) if error.is_limit() => Some(walks),
            (tape, _) => tape?.map(|tape| Self::of_tape(tape, &shares)),
        };
        Ok(recorded.map(|own| Self { noise: sample.noise, pull: sample.pull, ..own }))
    }

    /// The net must be able to produce every variant. `None` if bundles do not suit it.
    fn walks(net: &Net, log: &Log, shares: &[f64], meter: &Meter<'_>) -> Result<Option<Self>> {
        let walks = BundledLog::new(net, log, meter)?;
        let Some(walked) = walks.walk(&net.weights(), &vec![Some(0.0); shares.len()], meter)?
        else {
            return Ok(None);
        };
        log::debug!("walking {} variants takes {} operations", shares.len(), walked.work);
        let (source, cost) = (
            GradientSource::Walks(Box::new(walks)),
            (walked.work / WALK_OPERATIONS_PER_TAPE) as usize,
        );
        Ok(Some(Self { source, shares: Shares::new(shares.to_vec()), cost, noise: 0.0, pull: 0.0 }))
    }

    pub fn bytes(&self) -> usize {
        match &self.source {
            GradientSource::Tape(tape) => tape.bytes(),
            GradientSource::Walks(_) => 0,
        }
    }
}
