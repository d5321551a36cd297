//! The best that any solver has found for each variant.

use super::Probabilities;
use crate::solver::scalar::{Rounded, Scalar, Wide};

/// What following a variant has given.
#[derive(Clone, Copy)]
pub(super) struct Finding {
    /// The mass that has shown the whole trace and ended.
    pub arrived: Rounded,
    /// An upper bound on the mass that was dropped on the way.
    pub dropped: Wide,
}

pub(crate) struct Knowledge {
    bounds: Probabilities,
    /// The value of each variant on whose way nothing was dropped.
    exact: Vec<Option<Wide>>,
    /// Whether more work could not bring a variant's bounds closer than is asked or possible.
    is_settled: Vec<bool>,
}

/// How much is still open about the variants that are not settled.
#[derive(Clone, Copy, Debug)]
pub(super) struct Doubt {
    /// Those that are neither known to be possible nor to be impossible.
    pub undecided: usize,
    /// How far apart the binary logarithms of the others' bounds are in all.
    pub bits: f64,
}

impl Knowledge {
    pub(super) fn nothing(variants: usize) -> Self {
        let (lower, upper) = (vec![Wide::ZERO; variants], vec![Wide::ONE; variants]);
        let bounds = Probabilities { lower, upper, dropped: 1.0 };
        Self { bounds, exact: vec![None; variants], is_settled: vec![false; variants] }
    }

    pub fn learn_exactly(&mut self, variant: usize, value: Rounded) {
        self.learn(variant, Finding { arrived: value, dropped: Wide::ZERO }, 0.0);
    }

    pub fn learn_lower_bound(&mut self, variant: usize, lower: Wide) {
        self.bounds.lower[variant] = self.bounds.lower[variant].max(lower);
    }

    pub(super) fn learn_upper_bound(&mut self, variant: usize, upper: Wide) {
        match upper.is_zero() {
            true => self.learn_exactly(variant, Rounded::ZERO),
            false => self.bounds.upper[variant] = self.bounds.upper[variant].min(upper),
        }
    }

    fn learn(&mut self, variant: usize, Finding { arrived, dropped }: Finding, tolerance: f64) {
        let Probabilities { lower, upper, .. } = &mut self.bounds;
        let most = Rounded { value: arrived.upper() + dropped, roundings: 1 }.upper();
        lower[variant] = lower[variant].max(arrived.lower());
        upper[variant] = upper[variant].min(most);
        self.exact[variant] = dropped.is_zero().then_some(arrived.value);
        self.is_settled[variant] = dropped <= arrived.value * Wide::new(f64::EPSILON)
            || self.bounds.is_resolved(variant, tolerance);
    }

    /// Takes in the findings of one pass over some variants, which has `dropped` so much in all.
    ///
    /// Dropped mass can end up in one variant at most. So all true values together exceed their lower
    /// bounds by no more than that mass, the rounding, and the widths of the variants left out.
    pub(super) fn learn_from_pass(
        &mut self,
        findings: impl Iterator<Item = (usize, Finding)>,
        dropped: Wide,
        tolerance: f64,
    ) {
        let mut is_in_pass = vec![false; self.exact.len()];
        let mut excess = dropped.ceiling();
        for (variant, finding) in findings {
            self.learn(variant, finding, tolerance);
            is_in_pass[variant] = true;
            excess += finding.arrived.upper().ceiling() - finding.arrived.lower().floor();
        }
        let others = (0..self.exact.len()).filter(|&variant| !is_in_pass[variant]);
        excess += others.map(|variant| self.bounds.bounds(variant).width()).sum::<f64>();
        let total = Rounded { value: Wide::new(excess), roundings: 2 * self.exact.len() as u64 };
        self.bounds.dropped = self.bounds.dropped.min(total.upper().ceiling());
    }

    pub fn exact(&self, variant: usize) -> Option<Wide> {
        self.exact[variant]
    }

    pub(super) fn is_exact(&self, variant: usize) -> bool {
        self.exact[variant].is_some()
    }

    /// The variants that have no exact value.
    pub fn inexact(&self) -> Vec<usize> {
        (0..self.exact.len()).filter(|&variant| !self.is_exact(variant)).collect()
    }

    /// The variants that are neither known to be possible nor to be impossible.
    pub fn undecided(&self) -> Vec<usize> {
        self.inexact().into_iter().filter(|&variant| self.bounds.lower[variant].is_zero()).collect()
    }

    pub(super) fn upper(&self, variant: usize) -> Wide {
        self.bounds.upper[variant]
    }

    pub(super) fn is_settled(&self, variant: usize) -> bool {
        self.is_settled[variant]
    }

    pub fn is_all_settled(&self) -> bool {
        !self.is_settled.contains(&false)
    }

    pub fn probabilities(&self) -> Probabilities {
        let exact: Option<Vec<Wide>> = self.exact.iter().copied().collect();
        exact.map_or_else(|| self.bounds.clone(), Probabilities::exact)
    }

    pub(super) fn doubt(&self) -> Doubt {
        let (mut undecided, mut bits) = (0, 0.0);
        for variant in (0..self.exact.len()).filter(|&variant| !self.is_settled[variant]) {
            match self.bounds.lower[variant].is_zero() {
                true => undecided += 1,
                false => bits += (self.bounds.upper[variant] / self.bounds.lower[variant]).log2(),
            }
        }
        Doubt { undecided, bits }
    }
}
