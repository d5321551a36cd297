//! Chooses between an exact answer and bounds, and keeps what can serve other weights.
//!
//! Neither can tell in advance that it is hopeless, so both get a small budget before either gets
//! the whole one. Bounds turn out exact if nothing had to be dropped.

use crate::model::{Log, Semantics};
use crate::run::{Bounds, Error, Limit, Meter, Result};
use crate::solver::chain::Chain;
use crate::solver::traces::Exact;
use crate::solver::traces::narrow;
use crate::solver::traces::{Probabilities, Question};

// The small budgets. Each is a few tenths of a second on a net that is hopeless.
const QUICK_EXACT_MARKINGS: usize = 600_000;
const QUICK_BOUNDS_MARKINGS: usize = 100_000;
const QUICK_BOUNDS_WORK: u64 = 500_000_000;

/// The value whose bounds have to meet the tolerance.
pub(crate) struct Target<'a> {
    pub bounds: &'a dyn Fn(&Probabilities) -> Bounds,
    /// Whether to try for the tolerance relative to the value, before settling for it absolutely.
    pub relative: bool,
}

/// Solves one log on one net, any number of times.
#[derive(Default)]
pub(crate) struct Engine {
    activity_ids: Option<Vec<u32>>,
    kept: Kept,
}

#[derive(Default)]
enum Kept {
    #[default]
    Nothing,
    Exact(Box<Exact>),
    Bounded(Box<Chain>),
}

impl Engine {
    /// Tells the engine of new weights, which must be zero on the same transitions as before.
    pub fn reweigh(&mut self, weights: &[f64]) {
        match &mut self.kept {
            Kept::Nothing => {}
            Kept::Exact(exact) => exact.chain.reweigh(weights),
            Kept::Bounded(chain) => chain.reweigh(weights),
        }
    }

    pub fn solve(
        &mut self,
        semantics: &dyn Semantics,
        log: &Log,
        target: &Target<'_>,
        meter: &Meter<'_>,
    ) -> Result<Probabilities> {
        let ids =
            self.activity_ids.get_or_insert_with(|| Question::translate(log, semantics.labels()));
        let question = Question::new(log, ids, semantics.labels(), meter)?;
        let attempts = Attempts { semantics, question, target, meter };
        let reused = match std::mem::take(&mut self.kept) {
            Kept::Exact(exact) => unless_limited(attempts.exact(Some(exact), meter))?.ok(),
            Kept::Bounded(chain) if meter.options.tolerance > 0.0 => {
                let (answer, limit) =
                    attempts.bounded(Some(chain), target.relative, &meter.nested(0))?;
                limit.is_none().then_some(answer)
            }
            _ => None,
        };
        let (probabilities, kept) = reused.map_or_else(|| attempts.afresh(), Ok)?;
        self.kept = kept;
        Ok(probabilities)
    }
}

type Answer = (Probabilities, Kept);

struct Attempts<'a> {
    semantics: &'a dyn Semantics,
    question: Question<'a>,
    target: &'a Target<'a>,
    meter: &'a Meter<'a>,
}

impl Attempts<'_> {
    fn afresh(&self) -> Result<Answer> {
        let tolerance = self.meter.options.tolerance;
        if tolerance == 0.0 {
            return self.exact(None, self.meter);
        }
        let quick = self.meter_within(QUICK_EXACT_MARKINGS, u64::MAX);
        let quick_limit = match unless_limited(self.exact(None, &quick))? {
            Ok(answer) => return Ok(answer),
            Err(limit) => limit,
        };
        log::debug!("no quick exact answer: {quick_limit}");
        if let Some(answer) = self.quick_bounds()? {
            return Ok(answer);
        }
        let has_more_room = quick.limits() != self.meter.limits();
        if has_more_room && matches!(quick_limit, Error::Limit { limit: Limit::Markings(_), .. }) {
            match unless_limited(self.exact(None, &self.meter.nested(0)))? {
                Ok(answer) => return Ok(answer),
                Err(limit) => log::debug!("no exact answer: {limit}"),
            }
        }
        let (answer, limit) = self.bounded(None, self.target.relative, &self.meter.nested(0))?;
        let bounds = (self.target.bounds)(&answer.0);
        match limit {
            Some(limit) if bounds.width() > tolerance => Err(limit.with_bounds(bounds)),
            _ => Ok(answer),
        }
    }

    /// Budgets shrink for a slow semantics, so that they stand for about the same time.
    fn meter_within(&self, markings: usize, work: u64) -> Meter<'_> {
        let mut meter = self.meter.nested(0);
        let limits = &mut meter.options.limits;
        limits.max_markings = limits.max_markings.min(markings / self.semantics.slowness());
        limits.max_work = limits.max_work.min(work);
        meter
    }

    fn exact(&self, known: Option<Box<Exact>>, meter: &Meter<'_>) -> Result<Answer> {
        let mut exact = known.unwrap_or_else(|| Box::new(Exact::new(self.semantics)));
        Ok((exact.solve(self.semantics, self.question, meter)?, Kept::Exact(exact)))
    }

    /// Small values matter too, so the small budget is spent on meeting the tolerance relatively.
    fn quick_bounds(&self) -> Result<Option<Answer>> {
        let (answer, limit) =
            self.bounded(None, true, &self.meter_within(QUICK_BOUNDS_MARKINGS, QUICK_BOUNDS_WORK))?;
        let is_close = (self.target.bounds)(&answer.0).width() <= self.meter.options.tolerance;
        Ok((limit.is_none() || (is_close && !self.target.relative)).then_some(answer))
    }

    fn bounded(
        &self,
        known: Option<Box<Chain>>,
        relative: bool,
        meter: &Meter<'_>,
    ) -> Result<(Answer, Option<Error>)> {
        let mut chain = known.unwrap_or_else(|| Box::new(Chain::new(self.semantics)));
        let excess = |pass: &Probabilities| {
            let bounds = (self.target.bounds)(pass);
            let allowed = meter.options.tolerance * if relative { bounds.lower } else { 1.0 };
            (bounds.width(), if bounds.width() == 0.0 { 0.0 } else { bounds.width() / allowed })
        };
        let (best, limit) = narrow(&mut chain, self.semantics, self.question, &excess, meter)?;
        Ok(((best, Kept::Bounded(chain)), limit))
    }
}

/// Sets a limit apart from the errors that end the whole call.
fn unless_limited<T>(result: Result<T>) -> Result<Result<T>> {
    match result {
        Err(error) if !error.is_limit() => Err(error),
        other => Ok(other),
    }
}
