//! What runs are measured on: a log, or a sample of its variants, ready for many passes.

use super::goal::Shares;
use super::samples::VariantSample;
use crate::model::{Log, LogBuilder, Net};
use crate::run::{Meter, Result};
use crate::solver::{Affordable, GradientSource, record};

pub(super) struct RecordedLog {
    pub source: GradientSource,
    /// Parallel to the source's variants.
    pub shares: Shares,
    /// See [`VariantSample::noise`]. It is 0 for the whole log.
    pub noise: f64,
    /// How strongly the logarithms of the weights are pulled towards 0. See [`VariantSample::pull`].
    pub pull: f64,
}

impl RecordedLog {
    /// `shares` are by the variants of the log that the source was made of.
    pub fn new(source: GradientSource, shares: &[f64]) -> Self {
        let shares = Shares::new(match &source {
            GradientSource::Tape(tape) => tape.variants.iter().map(|&own| shares[own]).collect(),
            GradientSource::Walks { .. } => shares.to_vec(),
        });
        Self { source, shares, noise: 0.0, pull: 0.0 }
    }

    /// On a tape, which reaches the work limit unless it is `affordable`. Without that condition, on what is quickest.
    pub fn of_sample(
        net: &Net,
        log: &Log,
        sample: &VariantSample,
        affordable: Option<Affordable>,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let mut part = LogBuilder::with_activities_of(log);
        sample.variants.iter().for_each(|&(variant, _)| _ = part.add_count(log.trace(variant), 1));
        let (part, shares): (Log, Vec<f64>) =
            (part.build()?, sample.variants.iter().map(|&(_, share)| share).collect());
        let source = match affordable {
            Some(own) => GradientSource::Tape(Box::new(record(net, &part, own, meter)?)),
            None => GradientSource::quickest(net, &part, meter)?,
        };
        Ok(Self { noise: sample.noise, pull: sample.pull, ..Self::new(source, &shares) })
    }
}
