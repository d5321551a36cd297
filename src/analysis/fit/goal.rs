//! The smooth functions that a run climbs, one after another.

use std::f64::consts::LN_2;
use std::sync::Arc;

/// A variant whose part of the slope is below this is not played backwards.
const NEGLIGIBLE: f64 = 1e-7;

#[derive(Clone)]
pub(super) enum SmoothGoal {
    /// The logarithms of the variants' probabilities, each weighed by its emphasis.
    Likelihood(Arc<[f64]>),
    /// The same, where each of the log's variants may have come from several of the tape's.
    SharedLikelihood(Arc<[Mixture]>),
    /// The logarithm of uEMSC with each minimum rounded off: (l^-p + m^-p)^(-1/p) for a sharpness p.
    SoftUemsc(f64),
}

/// A variant of the log, with its mass and the traces that it may have come from.
pub(super) struct Mixture {
    pub mass: f64,
    pub stand_ins: Vec<StandIn>,
}

#[derive(Clone, Copy)]
pub(super) struct StandIn {
    pub variant: usize,
    /// The natural logarithm of the chance that slips turn it into the log's variant.
    pub slips: f64,
}

/// The log's side of each variant on the tape.
pub(super) struct Shares {
    pub probabilities: Vec<f64>,
    /// Natural.
    logarithms: Vec<f64>,
}

impl Shares {
    pub fn new(probabilities: Vec<f64>) -> Self {
        Self {
            logarithms: probabilities.iter().map(|&share| libm::log(share)).collect(),
            probabilities,
        }
    }

    /// The natural logarithm of uEMSC, which does not underflow, from the net's binary logarithms.
    pub fn uemsc(&self, net: impl Iterator<Item = f64> + Clone) -> f64 {
        let covered = net.zip(&self.logarithms).map(|(own, &share)| (own * LN_2).min(share));
        let largest = covered.clone().fold(f64::NEG_INFINITY, f64::max);
        let counting = covered.map(|part| part - largest).filter(|&part| part > -25.0);
        largest + libm::log(counting.map(libm::exp).sum())
    }
}

impl SmoothGoal {
    /// Emphasis that adds up to 1.
    pub fn likelihood(emphasis: impl Iterator<Item = f64>) -> Self {
        let emphasis: Vec<f64> = emphasis.collect();
        let total: f64 = emphasis.iter().sum();
        Self::Likelihood(emphasis.iter().map(|part| part / total).collect())
    }

    /// Its derivatives, if they do not depend on the net.
    pub fn fixed_seeds(&self) -> Option<Arc<[f64]>> {
        if let Self::Likelihood(emphasis) = self { Some(emphasis.clone()) } else { None }
    }

    /// The value at the net's binary logarithms. Writes its derivative by each natural one.
    pub fn evaluate(
        &self,
        net: impl Iterator<Item = f64>,
        shares: &Shares,
        seeds: &mut Vec<f64>,
    ) -> f64 {
        seeds.clear();
        match self {
            Self::Likelihood(emphasis) => {
                seeds.extend_from_slice(emphasis);
                net.zip(&emphasis[..]).map(|(logarithm, part)| part * logarithm * LN_2).sum()
            }
            Self::SharedLikelihood(mixtures) => {
                let logarithms: Vec<f64> = net.map(|logarithm| logarithm * LN_2).collect();
                seeds.resize(logarithms.len(), 0.0);
                mixtures.iter().map(|mixture| mixture.share_out(&logarithms, seeds)).sum()
            }
            &Self::SoftUemsc(sharpness) => {
                seeds.extend(net.map(|logarithm| logarithm * LN_2));
                soft_uemsc(sharpness, shares, seeds)
            }
        }
    }
}

impl Mixture {
    /// Adds to each stand-in its share of the mass, and returns this variant's part of the likelihood.
    fn share_out(&self, logarithms: &[f64], masses: &mut [f64]) -> f64 {
        let joint = |own: &StandIn| logarithms[own.variant] + own.slips;
        let largest = self.stand_ins.iter().map(joint).fold(f64::NEG_INFINITY, f64::max);
        let relative = |own: &StandIn| libm::exp(joint(own) - largest);
        let total: f64 = self.stand_ins.iter().map(relative).sum();
        self.stand_ins
            .iter()
            .for_each(|own| masses[own.variant] += self.mass * relative(own) / total);
        self.mass * (largest + libm::log(total))
    }
}

/// Replaces the net's natural logarithms by the derivatives.
fn soft_uemsc(sharpness: f64, shares: &Shares, net: &mut [f64]) -> f64 {
    let covered = net.iter().zip(&shares.logarithms).map(|(own, share)| own.min(*share));
    let largest = covered.fold(f64::NEG_INFINITY, f64::max);
    let mut total = 0.0;
    for (own, &share) in net.iter_mut().zip(&shares.logarithms) {
        let (least, gap) = (own.min(share) - largest, sharpness * (*own - share));
        let (part, slope) = match gap {
            _ if least < -25.0 => (0.0, 0.0),
            _ if gap.abs() > 30.0 => (libm::exp(least), f64::from(gap < 0.0)),
            _ => {
                let nearness = libm::exp(-gap.abs());
                let slope = if gap < 0.0 { 1.0 } else { nearness } / (1.0 + nearness);
                (libm::exp(least - libm::log1p(nearness) / sharpness), slope)
            }
        };
        (total, *own) = (total + part, part * slope);
    }
    net.iter_mut()
        .for_each(|seed| *seed = if *seed > NEGLIGIBLE * total { *seed / total } else { 0.0 });
    largest + libm::log(total)
}
