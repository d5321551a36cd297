//! The order of attempts for the variants of a log, as [`super`] explains it.

use super::diagnosis::{Answer, growth_of, refusal};
use super::{
    Budget, PROJECTED_ACTIVITIES, QUICK_BOUNDS, QUICK_WHOLE, RESOLVING_SHARE, SAMPLE_WORK,
    SMALL_NET,
};
use crate::model::{Log, Net, Semantics};
use crate::run::{Bounds, Error, Limit, Limits, Meter, Method, Result, unless_limited};
use crate::solver::chain::Chain;
use crate::solver::endings::Pump;
use crate::solver::traces::{
    Exact, Guided, Knowledge, Narrowing, Probabilities, Progress, Question, Terrain,
    bound_by_projection,
};

/// The value whose bounds have to meet the tolerance.
pub(crate) struct Target<'a> {
    pub bounds: &'a dyn Fn(&Probabilities) -> Bounds,
    /// Whether all of the limits may go into meeting the tolerance relative to the value.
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
    Whole(Box<Exact>),
    /// With the limits under which it gave up on any variants.
    Reduced(Box<Guided>, Limits),
}

impl Engine {
    /// Tells the engine of new weights, which must be zero on the same transitions as before.
    pub fn reweigh(&mut self, weights: &[f64]) {
        if let Kept::Whole(exact) = &mut self.kept {
            exact.chain.reweigh(weights);
        }
    }

    pub fn solve(
        &mut self,
        semantics: &dyn Semantics,
        log: &Log,
        target: &Target<'_>,
        meter: &Meter<'_>,
    ) -> Result<Answer<Probabilities>> {
        let ids =
            self.activity_ids.get_or_insert_with(|| Question::translate(log, semantics.labels()));
        let question = Question::new(log, ids, semantics.labels(), meter)?;
        let meter = &meter.nested(log.bytes());
        let walks = Walks { semantics, question, target, meter };
        let reused = match (std::mem::take(&mut self.kept), semantics.net()) {
            (Kept::Whole(exact), _) => walks.whole(Some(exact), &meter.nested(0))?.ok(),
            (Kept::Reduced(reduced, limits), Some(net)) if limits == *meter.limits() => {
                let progress = reduced.begin();
                Some(walks.reduced(net, reduced, progress)?)
            }
            _ => None,
        };
        let (answer, kept) = reused.map_or_else(|| walks.afresh(), Ok)?;
        self.kept = kept;
        Ok(answer)
    }
}

type Solved = (Answer<Probabilities>, Kept);

struct Walks<'a> {
    semantics: &'a dyn Semantics,
    question: Question<'a>,
    target: &'a Target<'a>,
    meter: &'a Meter<'a>,
}

impl Walks<'_> {
    fn afresh(&self) -> Result<Solved> {
        let (meter, method) = (self.meter, self.meter.options.tuning.method);
        let net = match (method, self.semantics.net()) {
            (Method::Whole | Method::Sweeps | Method::Dense, _) => {
                return self.whole(None, &meter.nested(0))?;
            }
            (Method::WholeBounds, _) | (_, None) => return self.without_structure(),
            (_, Some(net)) => net,
        };
        let is_automatic = method == Method::Automatic;
        // A net without concurrency has no more markings than places, and nothing to reduce.
        let small = Budget { markings: SMALL_NET.markings + 2 * net.places().len(), ..SMALL_NET };
        if is_automatic && let Ok(solved) = self.whole(None, &small.meter(net, meter))? {
            return Ok(solved);
        }
        let reduced = Guided::new(net, &self.question, &meter.nested(0));
        let Ok(reduced) = unless_limited(reduced)? else { return self.without_structure() };
        let mut progress = reduced.begin();
        if is_automatic {
            let sampling = meter.nested(0).within(usize::MAX, SAMPLE_WORK);
            let cost = reduced.sample(net, &self.question, &mut progress, &sampling)?;
            log::debug!("reduced walks would cost {cost}, in rooms of {}", progress.most_states);
            let rival = Budget::to_rival(cost, progress.most_states);
            if (rival.markings > small.markings || rival.work > small.work)
                && let Ok(solved) =
                    self.whole(None, &rival.meter(net, &meter.nested(reduced.bytes())))?
            {
                return Ok(solved);
            }
        }
        self.reduced(net, Box::new(reduced), progress)
    }

    fn whole(&self, known: Option<Box<Exact>>, meter: &Meter<'_>) -> Result<Result<Solved>> {
        let mut exact = known.unwrap_or_else(|| Box::new(Exact::new(self.semantics)));
        let values = unless_limited(exact.solve(self.semantics, self.question, meter))?;
        if values.is_err() {
            log::debug!("leaving the whole net after {} markings", exact.chain.len());
        }
        Ok(values.map(|values| (Answer::exact(Probabilities::exact(values)), Kept::Whole(exact))))
    }

    fn reduced(
        &self,
        net: &Net,
        mut reduced: Box<Guided>,
        mut progress: Progress,
    ) -> Result<Solved> {
        let Self { question, meter, .. } = self;
        if meter.options.tuning.method != Method::ReducedBounds {
            // On a net that may be unbounded, the rooms grow with the length of a trace, and bounds
            // are close long before the last variant would be exact.
            let may_be_endless = !reduced.structure.safe.is_full() && meter.options.tolerance > 0.0;
            let walking =
                if may_be_endless { meter.nested(0) } else { meter.nested(0).for_walking() };
            reduced.finish(net, question, &mut progress, &walking)?;
        }
        let mut known = Knowledge::nothing(progress.exact.len());
        for (variant, value) in progress.exact.iter().enumerate() {
            value.inspect(|&value| known.learn_exactly(variant, value));
        }
        let left = known.inexact();
        log::debug!(
            "reduced walks leave {} variants after {} operations",
            left.len(),
            progress.work
        );
        if left.is_empty() {
            let answer = Answer::exact(known.probabilities());
            return Ok((answer, Kept::Reduced(reduced, *meter.limits())));
        }
        let meter = &meter.nested(reduced.bytes());
        let limit = progress.limit.take().unwrap_or_else(|| meter.out_of_markings());
        let may_fit = progress.has_overflow;
        if reduced.structure.safe.is_full() && meter.options.tolerance > 0.0 {
            self.project(net, &left, &mut known, meter)?;
        }
        let terrain = Terrain::reduced(net, &reduced.structure, &left, question, meter);
        let terrain = unless_limited(terrain)?.or_else(|_| Terrain::whole(net, &left, question))?;
        let (answer, kept) = self.bounded(&terrain, known, limit, may_fit, meter)?;
        let is_whole = matches!(kept, Kept::Whole(_));
        Ok((answer, if is_whole { kept } else { Kept::Reduced(reduced, *meter.limits()) }))
    }

    /// Dropped mass says little where it is spread evenly over millions of interleavings.
    fn project(
        &self,
        net: &Net,
        variants: &[usize],
        known: &mut Knowledge,
        meter: &Meter<'_>,
    ) -> Result<()> {
        let meter = meter.nested(0).with_work(meter.limits().max_work / 2);
        for kept in PROJECTED_ACTIVITIES {
            for &variant in variants {
                let bound = bound_by_projection(net, variant, kept, &self.question, &meter);
                let Ok(bound) = unless_limited(bound)? else { return Ok(()) };
                bound.inspect(|&upper| known.learn_upper_bound(variant, upper));
            }
            if (self.target.bounds)(&known.probabilities()).width() <= meter.options.tolerance {
                break;
            }
        }
        Ok(())
    }

    fn without_structure(&self) -> Result<Solved> {
        let Self { semantics, question, meter, .. } = *self;
        let quick = QUICK_WHOLE.meter(semantics, meter);
        let limit = match meter.options.tuning.method {
            Method::WholeBounds => Limit::Range.into(),
            _ => match self.whole(None, &quick)? {
                Ok(solved) => return Ok(solved),
                Err(limit) => limit,
            },
        };
        let may_fit = matches!(limit, Error::Limit { limit: Limit::Markings(_), .. })
            && quick.most_markings() < meter.most_markings();
        let known = Knowledge::nothing(question.tree.len());
        let terrain = Terrain::whole(semantics, &known.inexact(), &question)?;
        self.bounded(&terrain, known, limit, may_fit, meter)
    }

    /// `limit` has stopped an exact answer, but the whole net `may_fit` the whole of the limits.
    fn bounded(
        &self,
        terrain: &Terrain<'_>,
        mut known: Knowledge,
        limit: Error,
        may_fit: bool,
        meter: &Meter<'_>,
    ) -> Result<Solved> {
        let semantics = self.semantics;
        if meter.options.tolerance == 0.0 {
            let whole = if may_fit { self.whole(None, &meter.nested(0))? } else { Err(limit) };
            return whole.map_err(|limit| refusal(limit, semantics, meter));
        }
        let whole_limits = Budget::share_of(meter.limits(), 1);
        let resolving = match semantics.slowness() {
            1 => Budget::share_of(meter.limits(), RESOLVING_SHARE),
            _ => QUICK_BOUNDS,
        };
        let mut is_enough = false;
        if may_fit {
            let limit = self.narrow(terrain, &mut known, QUICK_BOUNDS, resolving, meter)?;
            is_enough = limit.is_none() && (!self.target.relative || known.is_all_settled());
            if !is_enough
                && growth_of(semantics, Pump::Silent, meter)?.is_none()
                && let Ok(solved) = self.whole(None, &meter.nested(0))?
            {
                return Ok(solved);
            }
        }
        let resolving = if self.target.relative { whole_limits } else { resolving };
        let limit = match is_enough {
            true => None,
            false => self.narrow(terrain, &mut known, whole_limits, resolving, meter)?,
        };
        let found = known.probabilities();
        let bounds = (self.target.bounds)(&found);
        let limit = limit.filter(|_| bounds.width() > meter.options.tolerance);
        let answer = match found.is_exact() {
            true => Answer::exact(found),
            false => Answer::bounded(found, bounds, limit, semantics, meter)?,
        };
        Ok((answer, Kept::Nothing))
    }

    /// Returns the limit that kept the target from meeting the tolerance, if one did.
    fn narrow(
        &self,
        terrain: &Terrain<'_>,
        known: &mut Knowledge,
        for_target: Budget,
        for_variants: Budget,
        meter: &Meter<'_>,
    ) -> Result<Option<Error>> {
        let mut chain = Chain::new(terrain.semantics());
        let mut narrowing = Narrowing::new(terrain, &mut chain, known);
        let width = |found: &Probabilities| (self.target.bounds)(found).width();
        let within = |budget: Budget| budget.meter(self.semantics, meter);
        let limit = narrowing.meet_tolerance(known, &width, &within(for_target))?;
        if limit.is_none() {
            narrowing.resolve_variants(known, &within(for_variants))?;
        }
        Ok(limit)
    }
}
