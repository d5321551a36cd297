//! Bounds on the probability of every variant, for nets with too many markings.
//!
//! A pass drops mass below a threshold and keeps count of it. What arrives is a lower bound, and
//! adding what was dropped on the way gives an upper one.

use super::question::{Probabilities, Question};
use crate::model::{Node, Semantics};
use crate::run::{Error, Limit, Meter, Phase, Result};
use crate::solver::chain::Chain;
use crate::solver::scalar::{Scalar, Wide};
use crate::solver::silent::{LEAST_MASS, Spreader};

const FIRST_THRESHOLD: f64 = 1e-4;
/// Bounds are moved outwards by this part of their value, to cover rounding.
const ROUNDING: f64 = 1e-13;
const NO_CHILD: u32 = u32::MAX;

/// A pass, and the limit that kept it from being good enough, if one did.
pub(crate) type Narrowed = (Probabilities, Option<Error>);

/// Lowers the threshold until the bounds are close enough, or returns the best pass. `excess` gives
/// their width, and that width as a multiple of the allowed one.
pub(crate) fn narrow(
    chain: &mut Chain,
    semantics: &dyn Semantics,
    question: Question<'_>,
    excess: &dyn Fn(&Probabilities) -> (f64, f64),
    meter: &Meter<'_>,
) -> Result<Narrowed> {
    let mut spreader = Spreader::new(chain, semantics);
    spreader.threshold = FIRST_THRESHOLD;
    let mut best: Option<(f64, Probabilities)> = None;
    loop {
        let (pass, stopped) = Pass::new(question).run(&mut spreader, meter)?;
        let (width, excess) = excess(&pass);
        log::debug!(
            "threshold {:.1e} gives width {width:.3e} over {} markings",
            spreader.threshold,
            spreader.markings()
        );
        if excess <= 1.0 {
            return Ok((pass, None));
        }
        let has_improved = best.as_ref().is_none_or(|(least, _)| width < 0.9 * least);
        let kept = best.filter(|(least, _)| *least < width).unwrap_or((width, pass));
        // After being held back, the next pass gets another ration, for as long as that helps.
        let held_back = spreader.held_back.take().filter(|_| !has_improved);
        let futile = spreader.threshold <= LEAST_MASS;
        if let Some(limit) = stopped.or(held_back).or(futile.then(|| Limit::Precision.into())) {
            return Ok((kept.1, Some(limit)));
        }
        best = Some(kept);
        // The width shrinks a little slower than the threshold, and the cost grows as it does.
        spreader.threshold = (spreader.threshold * (0.2 / excess).clamp(1e-3, 0.2)).max(LEAST_MASS);
    }
}

/// A node of the prefix tree with the masses after its prefix and the mass dropped on the way.
struct Pending {
    node: Node,
    masses: Vec<(u32, f64)>,
    dropped: f64,
}

struct Pass<'a> {
    question: Question<'a>,
    lower: Vec<f64>,
    slack: Vec<f64>,
    dropped: f64,
    pending: Vec<Pending>,
    pending_entries: usize,
    /// For each of the net's activities, the index in `pending` of the current node's child.
    child_of: Vec<u32>,
}

impl<'a> Pass<'a> {
    fn new(question: Question<'a>) -> Self {
        let root = Pending {
            node: question.tree.root(),
            masses: vec![(Chain::INITIAL, 1.0)],
            dropped: 0.0,
        };
        Self {
            question,
            lower: vec![0.0; question.tree.len()],
            slack: vec![0.0; question.tree.len()],
            dropped: 0.0,
            pending: vec![root],
            pending_entries: 1,
            child_of: vec![NO_CHILD; question.unknown as usize],
        }
    }

    fn run(mut self, spreader: &mut Spreader<'_>, meter: &Meter<'_>) -> Result<Narrowed> {
        let mut stopped = None;
        while let Some(pending) = self.pending.pop() {
            let left = pending.node.end as f64 / self.lower.len() as f64;
            meter.report(Phase::Bounding, Some(1.0 - left));
            self.pending_entries -= pending.masses.len();
            let mass: f64 = pending.masses.iter().map(|&(_, mass)| mass).sum();
            if mass >= spreader.threshold && stopped.is_none() {
                match meter
                    .holding(16 * self.pending_entries, || self.visit(&pending, spreader, meter))
                {
                    Ok(()) => continue,
                    Err(error) if error.is_limit() => stopped = Some(error),
                    Err(error) => return Err(error),
                }
            }
            let lost = if pending.masses.is_empty() { 0.0 } else { mass.max(LEAST_MASS) };
            self.dropped += lost;
            for position in pending.node.start..pending.node.end {
                self.slack[self.question.tree.variant(position)] = pending.dropped + lost;
            }
        }
        Ok((self.finish(), stopped))
    }

    /// Records nothing if it fails.
    fn visit(
        &mut self,
        pending: &Pending,
        spreader: &mut Spreader<'_>,
        meter: &Meter<'_>,
    ) -> Result<()> {
        meter.check_memory(spreader.bytes())?;
        let (ending, mut children) = self.question.tree.branches(self.question.log, pending.node);
        children
            .iter_mut()
            .for_each(|(activity, _)| *activity = self.question.activity_ids[*activity as usize]);
        // No dropped mass can show an activity that the net lacks, so those variants are exactly 0.
        children.retain(|&(activity, _)| activity != self.question.unknown);
        for (index, &(activity, _)) in (self.pending.len() as u32..).zip(&children) {
            self.child_of[activity as usize] = index;
        }
        let wanted = |activity: u32| self.child_of[activity as usize] != NO_CHILD;
        let spread = spreader.spread(&pending.masses, &wanted, meter)?;

        let dropped = pending.dropped + spread.dropped;
        self.dropped += spread.dropped;
        if let Some(variant) = ending {
            (self.lower[variant], self.slack[variant]) = (spread.ended, dropped);
        }
        self.pending.extend(children.iter().map(|&(_, node)| Pending {
            node,
            masses: Vec::new(),
            dropped,
        }));
        self.pending_entries += spread.visible.len();
        for (step, mass) in spread.visible {
            self.pending[self.child_of[step.activity as usize] as usize]
                .masses
                .push((step.target, mass));
        }
        children.iter().for_each(|&(activity, _)| self.child_of[activity as usize] = NO_CHILD);
        Ok(())
    }

    fn finish(mut self) -> Probabilities {
        if self.slack.iter().all(|&slack| slack == 0.0) {
            return Probabilities::exact(self.lower.into_iter().map(Wide::new).collect());
        }
        for (lower, slack) in self.lower.iter_mut().zip(&mut self.slack) {
            self.dropped += 2.0 * ROUNDING * *lower;
            *slack += ROUNDING * (*slack + 2.0 * *lower);
            *lower -= ROUNDING * *lower;
        }
        let lower = self.lower.into_iter().map(Wide::new).collect();
        Probabilities { lower, slack: self.slack, dropped: self.dropped * (1.0 + ROUNDING) }
    }
}
