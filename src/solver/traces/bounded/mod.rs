//! Bounds on the probability of every variant, for nets with too many markings.
//!
//! A [`pass`] follows mass only while it is above a threshold. What arrives is a lower bound, and
//! adding what was dropped on the way gives an upper one. Both move outwards by the rounding of the
//! operations that led to them. Each pass has a lower threshold than the last, and leaves out the
//! variants that are settled.

mod pass;

use self::pass::{Threshold, ThresholdPass};
use super::knowledge::Doubt;
use super::{FollowedNet, Probabilities, Task, TraceSolver};
use crate::run::{Attempt, Bounds, GaveUp, Limit, Meter, Result};
use crate::solver::chain::{Chain, LazyChain};
use crate::solver::scalar::{Rounded, Scalar, Wide};
use crate::solver::silent::{Spreader, Thresholds, WORTHWHILE_SHRINKING};

/// Passes over one net, which share the markings that they have found.
pub(crate) struct Thresholding<'a> {
    followed: &'a FollowedNet<'a>,
    spreader: Spreader<LazyChain<'a>>,
}

impl TraceSolver for Thresholding<'_> {
    fn solve(&mut self, task: &mut Task<'_>, meter: &Meter<'_>) -> Result<Attempt<Probabilities>> {
        for &variant in &self.followed.impossible {
            task.known().learn_exactly(variant, Rounded::ZERO);
        }
        task.counts.thresholds = self.followed.variants.len();
        let narrowed = self.narrow_measure(|_| meter.options.tolerance, task, meter)?;
        Ok(narrowed.map(|()| task.known().probabilities()))
    }
}

impl<'a> Thresholding<'a> {
    /// The chain must be a new one of the followed net's semantics.
    pub fn new(followed: &'a FollowedNet<'a>, chain: &'a mut Chain) -> Self {
        Self {
            followed,
            spreader: Spreader::new(LazyChain { chain, semantics: followed.semantics() }),
        }
    }

    pub fn markings(&self) -> usize {
        self.spreader.states()
    }

    /// Lowers an absolute threshold until the measure's bounds are no wider than is `allowed` for
    /// their lower end.
    pub fn narrow_measure(
        &mut self,
        allowed: impl Fn(f64) -> f64,
        task: &mut Task<'_>,
        meter: &Meter<'_>,
    ) -> Result<Attempt<()>> {
        let is_close = |bounds: Bounds| bounds.width() <= allowed(bounds.lower);
        let mut thresholds = Thresholds::default();
        self.spreader.held_back = None;
        if is_close(task.bounds()) {
            return Ok(Ok(()));
        }
        loop {
            let threshold = Threshold::Absolute(thresholds.current());
            // Variants that another bound has shown to be tiny would only use up the markings.
            // All of them together stay within half of what is allowed.
            let negligible = allowed(task.bounds().lower) / (2 * task.question.tree.len()) as f64;
            let stopped = self.pass(threshold, task, 0.0, negligible, meter)?;
            let bounds = task.bounds();
            log::debug!(
                "{threshold:?} gives width {:.3e} over {} markings",
                bounds.width(),
                self.markings()
            );
            if is_close(bounds) {
                return Ok(Ok(()));
            }
            let is_all_rounding = task.known().is_all_settled();
            let held_back = self.spreader.held_back.take();
            let gave_up = stopped
                .or(is_all_rounding.then_some(GaveUp::Reached(Limit::Precision)))
                .or_else(|| thresholds.lower(bounds.width(), allowed(bounds.lower), held_back));
            if let Some(gave_up) = gave_up {
                return Ok(Err(gave_up));
            }
        }
    }

    /// Goes on until every variant meets the tolerance relative to its own probability, or a limit
    /// is in the way.
    pub fn resolve_variants(&mut self, task: &mut Task<'_>, meter: &Meter<'_>) -> Result<()> {
        let (mut thresholds, tolerance) = (Thresholds::default(), meter.options.tolerance);
        let mut doubt = Doubt { undecided: usize::MAX, bits: f64::INFINITY };
        self.spreader.held_back = None;
        while !task.known().is_all_settled() {
            let threshold = Threshold::Relative(thresholds.current());
            let spent = meter.spent();
            let stopped = self.pass(threshold, task, tolerance, 0.0, meter)?;
            let before = std::mem::replace(&mut doubt, task.known().doubt());
            log::debug!("{threshold:?} leaves {doubt:?} over {} markings", self.markings());
            let has_improved = doubt.undecided < before.undecided
                || doubt.bits < WORTHWHILE_SHRINKING * before.bits;
            let is_stuck = self.spreader.held_back.take().is_some() && !has_improved;
            if stopped.is_some() || is_stuck || !thresholds.lower_by_cost(meter.spent() - spent) {
                break;
            }
        }
        Ok(())
    }

    /// Returns why the pass had to drop all mass that was left, if it did.
    fn pass(
        &mut self,
        threshold: Threshold,
        task: &mut Task<'_>,
        tolerance: f64,
        negligible: f64,
        meter: &Meter<'_>,
    ) -> Result<Option<GaveUp>> {
        let (Self { followed, spreader }, known) = (self, task.known());
        let Some(paths) = &followed.paths else { return Ok(None) };
        let matters = |variant: usize| {
            !known.is_settled(variant) && known.upper(variant) >= Wide::new(negligible)
        };
        let is_open = |path: usize| matters(followed.variants[path]);
        let run = || ThresholdPass::run(followed, paths, is_open, threshold, spreader, meter);
        let pass = meter.holding(followed.bytes(), run)?;
        let by_variant = followed.variants.iter().zip(&pass.findings);
        let findings = by_variant.filter_map(|(&variant, &finding)| Some((variant, finding?)));
        known.learn_from_pass(findings, pass.dropped, tolerance);
        Ok(pass.stopped)
    }
}
