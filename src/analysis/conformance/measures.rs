//! The conformance measures, from each variant's log probability `l` and net probability `m`.

use std::f64::consts::LN_2;

use crate::model::{Log, sum};
use crate::run::Bounds;
use crate::solver::{Probabilities, Wide};

/// Net mass outside the log below this is rounding. A square root would blow it up to 1e-8.
const ROUNDING: f64 = 4e-15;
/// More than the rounding of any measure's formula, relative to its value.
const MARGIN: f64 = 16.0 * f64::EPSILON;

fn total(log: &Log, net: impl Fn(usize) -> f64, term: impl Fn(f64, f64) -> f64) -> f64 {
    sum(log.probabilities().iter().enumerate().map(|(variant, &l)| term(l, net(variant))))
}

/// Moves bounds outwards by the rounding of a measure's own formula, and of the log's probabilities.
fn widened(lower: f64, upper: f64) -> Bounds {
    Bounds { lower: lower * (1.0 - MARGIN), upper: upper.max(lower) * (1.0 + MARGIN) }
}

fn widened_probability(lower: f64, upper: f64) -> Bounds {
    let Bounds { lower, upper } = widened(lower, upper);
    Bounds { lower, upper: upper.min(1.0) }
}

pub(crate) fn uemsc(log: &Log, net: &Probabilities) -> Bounds {
    if net.is_exact() {
        let value = total(log, |v| net.lower[v].to_f64(), f64::min).min(1.0);
        return Bounds { lower: value, upper: value };
    }
    let lower = total(log, |v| net.bounds(v).lower, f64::min).min(1.0);
    let by_variant = total(log, |v| net.bounds(v).upper, f64::min);
    widened_probability(lower, by_variant.min(lower + net.dropped))
}

pub(super) fn ceiling(log: &Log, net: &Probabilities) -> Option<f64> {
    let possible =
        total(log, |v| f64::from(!net.lower[v].is_zero()), |l, is_possible| l * is_possible);
    is_decided(net).then(|| possible.min(1.0))
}

/// Whether each variant is known to be possible or known not to be.
fn is_decided(net: &Probabilities) -> bool {
    (0..net.lower.len()).all(|variant| net.lower[variant].is_zero() == net.upper(variant).is_zero())
}

/// A measure of the form 1 - d or 1 - sqrt(d), with d = (sum of `distance` + r) / 2, where r is the
/// net's mass outside the log.
pub(super) struct Similarity {
    distance: fn(f64, f64) -> f64,
    /// (l + m - distance) / 2. It adds up to 1 - d without cancellation, and rises with m.
    overlap: fn(f64, f64) -> f64,
    takes_root: bool,
}

pub(super) const HELLINGER: Similarity = Similarity {
    distance: |l, m| (l.sqrt() - m.sqrt()) * (l.sqrt() - m.sqrt()),
    overlap: |l, m| l.sqrt() * m.sqrt(),
    takes_root: true,
};

pub(super) const CHI_SQUARED: Similarity = Similarity {
    distance: |l, m| (l - m) * ((l - m) / (l + m)),
    overlap: |l, m| 2.0 * l * (m / (l + m)),
    takes_root: false,
};

pub(super) const JENSEN_SHANNON: Similarity = Similarity {
    distance: |l, m| {
        let skew = (l - m) / (l + m);
        let half = |mass: f64, skew: f64| if skew > -1.0 { mass * libm::log1p(skew) } else { 0.0 };
        ((half(l, skew) + half(m, -skew)) / LN_2).max(0.0)
    },
    overlap: |l, m| {
        let (small, large) = (l.min(m), l.max(m));
        let own = if small > 0.0 { small * (libm::log(l + m) - libm::log(small)) } else { 0.0 };
        (own + large * libm::log1p(small / large)) / (2.0 * LN_2)
    },
    takes_root: true,
};

impl Similarity {
    pub fn of(&self, log: &Log, net: &Probabilities) -> Bounds {
        let overlap = |side: &dyn Fn(usize) -> f64| total(log, side, self.overlap).min(1.0);
        let from_overlap = |x: f64| if self.takes_root { x / (1.0 + (1.0 - x).sqrt()) } else { x };
        let lower = |variant: usize| net.bounds(variant).lower;
        let least = overlap(&lower);
        if !net.is_exact() {
            let overlaps = widened_probability(least, overlap(&|v| net.bounds(v).upper));
            return widened_probability(from_overlap(overlaps.lower), from_overlap(overlaps.upper));
        }
        // Each form is accurate at its own end of the scale.
        let value = if least < 0.5 {
            from_overlap(least)
        } else {
            let outside = Some(1.0 - total(log, lower, |_, m| m)).filter(|&r| r > ROUNDING);
            let distance = (total(log, lower, self.distance) + outside.unwrap_or(0.0)) / 2.0;
            1.0 - if self.takes_root { distance.sqrt() } else { distance }
        };
        Bounds { lower: value, upper: value }
    }
}

pub(super) fn entropic_relevance(log: &Log, net: &Probabilities) -> Option<Bounds> {
    let variants = || log.probabilities().iter().copied().enumerate();
    let is_absent = |variant: usize| net.lower[variant].is_zero();
    if !is_decided(net) {
        return None;
    }
    let present = sum(variants().filter(|&(variant, _)| !is_absent(variant)).map(|(_, l)| l));
    let absent = sum(variants().filter(|&(variant, _)| is_absent(variant)).map(|(_, l)| l));
    let entropy = if present > 0.0 && absent > 0.0 {
        -present * libm::log2(present) - absent * libm::log2(absent)
    } else {
        0.0
    };
    let bits_per_event = libm::log2(log.activities().len() as f64 + 1.0);
    let relevance = |side: &dyn Fn(usize) -> Wide| {
        let cost = |variant: usize| match is_absent(variant) {
            true => (log.trace(variant).len() + 1) as f64 * bits_per_event,
            false => (-side(variant).log2()).max(0.0),
        };
        entropy + sum(variants().map(|(variant, l)| l * cost(variant)))
    };
    let lower = relevance(&|v| net.upper(v));
    let upper = relevance(&|v| net.lower[v]);
    // The entropy of a mass near 1 is off by a few epsilons, however small it is.
    let bounds = || widened((lower - MARGIN).max(0.0), upper + MARGIN);
    Some(if net.is_exact() { Bounds { lower, upper } } else { bounds() })
}
