//! Bounds on the probability of every variant, for nets with too many markings.
//!
//! A [`pass`] drops mass below a threshold. What arrives is a lower bound, and adding what was
//! dropped on the way gives an upper one. Both move outwards by the rounding of the operations
//! that led to them. Each pass has a lower threshold, and leaves out the variants that are resolved.

mod pass;

use self::pass::{Finding, Pass, Threshold};
use super::{Probabilities, Terrain};
use crate::run::{Error, Limit, Meter, Result};
use crate::solver::chain::{Chain, LazyChain};
use crate::solver::scalar::{Rounded, Scalar, Wide};
use crate::solver::silent::{Spreader, Thresholds};

/// The best that any method has found for each variant.
pub(crate) struct Knowledge {
    bounds: Probabilities,
    /// The value of each variant on whose way nothing was dropped.
    exact: Vec<Option<Wide>>,
    /// Whether more work could not bring a variant's bounds closer than is asked or possible.
    is_settled: Vec<bool>,
}

impl Knowledge {
    pub fn nothing(variants: usize) -> Self {
        let (lower, upper) = (vec![Wide::ZERO; variants], vec![Wide::ONE; variants]);
        let bounds = Probabilities { lower, upper, dropped: 1.0 };
        Self { bounds, exact: vec![None; variants], is_settled: vec![false; variants] }
    }

    pub fn learn_exactly(&mut self, variant: usize, value: Rounded) {
        self.learn(variant, Finding { arrived: value, dropped: Wide::ZERO }, 0.0);
    }

    pub fn learn_upper_bound(&mut self, variant: usize, upper: Wide) {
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

    /// Takes in a pass. Where it has left variants out, their widths add to what it has dropped.
    fn learn_from(&mut self, pass: &Pass<'_>, variants: &[usize], tolerance: f64) {
        let mut is_in_pass = vec![false; self.exact.len()];
        let mut excess = pass.dropped.ceiling();
        for (&variant, finding) in variants.iter().zip(&pass.findings) {
            if let Some(finding) = finding {
                self.learn(variant, *finding, tolerance);
                is_in_pass[variant] = true;
                excess += finding.arrived.upper().ceiling() - finding.arrived.lower().floor();
            }
        }
        let others = (0..self.exact.len()).filter(|&variant| !is_in_pass[variant]);
        excess += others.map(|variant| self.bounds.bounds(variant).width()).sum::<f64>();
        let total = Rounded { value: Wide::new(excess), roundings: 2 * self.exact.len() as u64 };
        self.bounds.dropped = self.bounds.dropped.min(total.upper().ceiling());
    }

    /// The variants that have no exact value.
    pub fn inexact(&self) -> Vec<usize> {
        (0..self.exact.len()).filter(|&variant| self.exact[variant].is_none()).collect()
    }

    pub fn is_all_settled(&self) -> bool {
        !self.is_settled.contains(&false)
    }

    pub fn probabilities(&self) -> Probabilities {
        let exact: Option<Vec<Wide>> = self.exact.iter().copied().collect();
        exact.map_or_else(|| self.bounds.clone(), Probabilities::exact)
    }

    fn doubt(&self) -> Doubt {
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

#[derive(Clone, Copy, Debug)]
struct Doubt {
    /// The variants that are neither known to be possible nor to be impossible.
    undecided: usize,
    /// How far apart the logarithms of the others' bounds are in all.
    bits: f64,
}

/// Passes over one terrain, which share the markings that they have found.
pub(crate) struct Narrowing<'a> {
    terrain: &'a Terrain<'a>,
    spreader: Spreader<LazyChain<'a>>,
}

impl<'a> Narrowing<'a> {
    /// The chain must be one of the terrain's semantics.
    pub fn new(terrain: &'a Terrain<'a>, chain: &'a mut Chain, known: &mut Knowledge) -> Self {
        for &variant in &terrain.impossible {
            known.learn_exactly(variant, Rounded::ZERO);
        }
        let spreader = Spreader::new(LazyChain { chain, semantics: terrain.semantics() });
        Self { terrain, spreader }
    }

    /// Lowers the threshold until `width` meets the tolerance, or returns the limit that was in the way.
    pub fn meet_tolerance(
        &mut self,
        known: &mut Knowledge,
        width: &dyn Fn(&Probabilities) -> f64,
        meter: &Meter<'_>,
    ) -> Result<Option<Error>> {
        let (mut thresholds, tolerance) = (Thresholds::default(), meter.options.tolerance);
        if width(&known.probabilities()) <= tolerance {
            return Ok(None);
        }
        loop {
            let threshold = Threshold::Absolute(thresholds.current());
            let stopped = self.pass(threshold, known, 0.0, meter)?;
            let width = width(&known.probabilities());
            log::debug!("{threshold:?} gives width {width:.3e} over {} markings", self.markings());
            if width <= tolerance {
                return Ok(None);
            }
            let rounding = known.is_all_settled().then(|| Limit::Precision.into());
            let held_back = self.spreader.held_back.take();
            let limit = stopped.or(rounding);
            if let Some(limit) = limit.or_else(|| thresholds.lower(width, tolerance, held_back)) {
                return Ok(Some(limit));
            }
        }
    }

    /// Goes on until every variant meets the tolerance relative to its probability, or a limit is
    /// in the way.
    pub fn resolve_variants(&mut self, known: &mut Knowledge, meter: &Meter<'_>) -> Result<()> {
        let (mut thresholds, tolerance) = (Thresholds::default(), meter.options.tolerance);
        let mut doubt = Doubt { undecided: usize::MAX, bits: f64::INFINITY };
        self.spreader.held_back = None;
        while !known.is_all_settled() {
            let threshold = Threshold::Relative(thresholds.current());
            let spent = meter.spent();
            let stopped = self.pass(threshold, known, tolerance, meter)?;
            let before = std::mem::replace(&mut doubt, known.doubt());
            log::debug!("{threshold:?} leaves {doubt:?} over {} markings", self.markings());
            let has_improved = doubt.undecided < before.undecided || doubt.bits < 0.9 * before.bits;
            let is_stuck = self.spreader.held_back.take().is_some() && !has_improved;
            if stopped.is_some() || is_stuck || !thresholds.lower_by_cost(meter.spent() - spent) {
                break;
            }
        }
        Ok(())
    }

    fn markings(&self) -> usize {
        self.spreader.states()
    }

    fn pass(
        &mut self,
        threshold: Threshold,
        known: &mut Knowledge,
        tolerance: f64,
        meter: &Meter<'_>,
    ) -> Result<Option<Error>> {
        let Self { terrain, spreader } = self;
        let Some(paths) = &terrain.paths else { return Ok(None) };
        let is_open = |path: usize| !known.is_settled[terrain.variants[path]];
        let run = || Pass::run(terrain, paths, is_open, threshold, spreader, meter);
        let pass = meter.holding(terrain.bytes(), run)?;
        known.learn_from(&pass, &terrain.variants, tolerance);
        Ok(pass.stopped)
    }
}
