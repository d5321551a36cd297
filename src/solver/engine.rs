//! Chooses between an exact answer and bounds, and keeps what can serve other weights.
//!
//! Exact comes first, on a budget that is soon spent. Then come bounds, which turn out exact if
//! nothing had to be dropped. If they stay too wide, exact gets the whole budget.

use super::bounded::narrow;
use super::chain::Chain;
use super::exact::Exact;
use super::question::{Probabilities, Question};
use crate::model::{Log, Semantics};
use crate::run::{Bounds, Error, Limit, Meter, Result};

/// The budget of the first exact attempt: a few tenths of a second on a net that is hopeless.
const FIRST_MARKINGS: usize = 1_000_000;
const FIRST_MEMORY_MB: usize = 384;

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
            Kept::Exact(exact) => unless_limited(attempts.exact(exact, meter))?.ok(),
            Kept::Bounded(chain) if meter.options.tolerance > 0.0 => {
                let (answer, limit) = attempts.bounded(chain)?;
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
        let exact = |meter: &Meter<'_>| self.exact(Box::new(Exact::new(self.semantics)), meter);
        let tolerance = self.meter.options.tolerance;
        if tolerance == 0.0 {
            return exact(self.meter);
        }
        let mut first = self.meter.nested(0);
        let limits = &mut first.options.limits;
        limits.max_markings = limits.max_markings.min(FIRST_MARKINGS / self.semantics.slowness());
        limits.max_memory_mb = limits.max_memory_mb.min(FIRST_MEMORY_MB);
        let reached = match unless_limited(exact(&first))? {
            Ok(answer) => return Ok(answer),
            Err(reached) => reached,
        };
        log::debug!("no quick exact answer, so trying bounds: {reached}");

        let ((bounded, chain), limit) = self.bounded(Box::new(Chain::new(self.semantics)))?;
        let Some(limit) = limit else { return Ok((bounded, chain)) };
        drop(chain);
        // Exact needs every marking that the bounds needed, so only time can be gained.
        let has_room = |error: &Error| {
            matches!(error, Error::Limit { limit: Limit::Work(_) | Limit::Precision, .. })
        };
        if has_room(&limit)
            && !has_room(&reached)
            && first.limits() != self.meter.limits()
            && let Ok(answer) = unless_limited(exact(&self.meter.nested(0)))?
        {
            return Ok(answer);
        }
        let bounds = (self.target.bounds)(&bounded);
        if bounds.width() <= tolerance {
            Ok((bounded, Kept::Nothing))
        } else {
            Err(limit.with_bounds(bounds))
        }
    }

    fn exact(&self, mut exact: Box<Exact>, meter: &Meter<'_>) -> Result<Answer> {
        Ok((exact.solve(self.semantics, self.question, meter)?, Kept::Exact(exact)))
    }

    fn bounded(&self, mut chain: Box<Chain>) -> Result<(Answer, Option<Error>)> {
        let excess = |pass: &Probabilities| {
            let bounds = (self.target.bounds)(pass);
            let allowed = self.meter.options.tolerance
                * if self.target.relative { bounds.lower } else { 1.0 };
            (bounds.width(), if bounds.width() == 0.0 { 0.0 } else { bounds.width() / allowed })
        };
        let (best, limit) =
            narrow(&mut chain, self.semantics, self.question, &excess, &self.meter.nested(0))?;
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
