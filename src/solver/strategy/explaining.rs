//! The attempts at explaining a trace.
//!
//! Its prefixes are first followed with a few markings each, which may miss runs. If that has left any
//! marking out, a search that overrates tokens, and so may invent runs, has to agree. Both are made
//! more exact until they do.
//!
//! The likeliest run is searched among all interleavings, on a part of the limits. If they are too
//! many, a likely run stands in for it and says so.

use super::budget::Budget;
use super::diagnosis::{growth_of, refusal};
use super::{Engine, Solved, Wanted};
use crate::model::{Log, LogBuilder, Net, Semantics};
use crate::run::{Error, Meter, Method, Result, unless_limited};
use crate::solver::endings::Repetition;
use crate::solver::runs::{
    Firing, Prefixes, Reach, Shortcut, StubbornSets, likeliest_run, likely_run,
};
use crate::solver::structure::Structure;
use crate::solver::traces::{FollowedNet, Question};

/// Markings kept after each prefix at first. Most nets have no more than that.
const FIRST_BEAM: usize = 64;
/// The beam grows faster than the cap on tokens, which doubles, since a wider beam costs less.
const BEAM_GROWTH: usize = 4;
/// The search that keeps all markings is far dearer than the one that keeps only those that no other
/// covers. So its cap is this many times lower.
const CAP_LAG: u64 = 4;
/// What earlier variants have found is kept up to this part of the limits, and a side question gets as much.
const KEPT_SHARE: usize = 4;
/// Proving that a run is the likeliest gets this part of the limits.
const PROVING_SHARE: usize = 8;
/// The part of the memory that a search leaves free, since its tables double as they grow.
const RESERVED_SHARE: usize = 2;

/// A run, and whether no other with its trace is likelier.
pub(crate) struct BestRun {
    pub firings: Vec<Firing>,
    pub is_likeliest: bool,
}

/// Follows the variants of one log through one net.
pub(crate) struct Explainer<'a> {
    semantics: &'a dyn Semantics,
    stubborn: Option<&'a StubbornSets<'a>>,
    question: Question<'a>,
    /// Each shortcut that was tried, with what it has found.
    searches: Vec<(Shortcut, Prefixes<'a>)>,
}

impl Explainer<'_> {
    pub fn with<T>(
        semantics: &dyn Semantics,
        log: &Log,
        meter: &Meter<'_>,
        task: impl FnOnce(&mut Explainer<'_>) -> Result<T>,
    ) -> Result<T> {
        let ids = Question::translate(log, semantics.labels());
        let question = Question::new(log, &ids, semantics.labels(), meter)?;
        let stubborn = StubbornSets::new(semantics, meter)?
            .filter(|_| meter.options.tuning.method != Method::Whole);
        task(&mut Explainer {
            semantics,
            stubborn: stubborn.as_ref(),
            question,
            searches: Vec::new(),
        })
    }

    pub fn reach(&mut self, variant: usize, meter: &Meter<'_>) -> Result<Reach> {
        let kept = || self.searches.iter().map(|(_, search)| search);
        if kept().map(Prefixes::bytes).sum::<usize>() > meter.free_bytes() / KEPT_SHARE
            || kept().map(Prefixes::markings).sum::<usize>() > meter.most_markings() / KEPT_SHARE
        {
            self.searches.clear();
        }
        let trace: Vec<u32> = self.question.trace(variant).collect();
        self.reach_with_ever_fewer_shortcuts(
            &trace,
            &meter.fresh_holding(meter.free_bytes() / RESERVED_SHARE).with_work(meter.work_left()),
        )
    }

    fn reach_with_ever_fewer_shortcuts(
        &mut self,
        trace: &[u32],
        meter: &Meter<'_>,
    ) -> Result<Reach> {
        let net = self.semantics.net();
        if net.is_some_and(Net::never_ends) {
            return Ok(Reach { matched: 0, possible: Vec::new(), can_end: false });
        }
        let initial = net.and_then(|net| net.initial_tokens.iter().max().copied());
        let first_cap = initial.unwrap_or(0).max(1);
        let (mut width, mut cap) = (FIRST_BEAM, first_cap);
        loop {
            let (least, is_exact) = self.search(Shortcut::Beam(width), trace, meter)?;
            if is_exact {
                return Ok(least);
            }
            let lower_cap = cap / CAP_LAG;
            let lagging = (lower_cap >= first_cap).then_some(Shortcut::PlentyAbove(lower_cap));
            let generous =
                [self.stubborn.map(|_| Shortcut::Covering(cap)), self.stubborn.and(lagging)];
            for shortcut in generous.into_iter().flatten() {
                let (most, is_exact) = self.search(shortcut, trace, meter)?;
                if is_exact || most == least {
                    return Ok(most);
                }
                let differs_only_in_ending = Reach { can_end: least.can_end, ..most } == least;
                if differs_only_in_ending
                    && let Some(can_end) = self.is_trace(&trace[..least.matched], meter)?
                {
                    return Ok(Reach { can_end, ..least });
                }
            }
            (width, cap) = (width.saturating_mul(BEAM_GROWTH), cap.saturating_mul(2));
        }
    }

    /// Also returns whether the shortcut has made no difference.
    fn search(
        &mut self,
        shortcut: Shortcut,
        trace: &[u32],
        meter: &Meter<'_>,
    ) -> Result<(Reach, bool)> {
        let known = self.searches.iter().position(|&(own, _)| own == shortcut);
        let index = known.unwrap_or_else(|| {
            self.searches.push((shortcut, Prefixes::new(self.semantics, self.stubborn, shortcut)));
            self.searches.len() - 1
        });
        let (_, search) = &mut self.searches[index];
        Ok((search.reach(trace, meter)?, !search.has_cut_short()))
    }

    /// Overrated tokens can always run out, but the engine's look-ahead counts them. `None` if it cannot tell.
    fn is_trace(&self, prefix: &[u32], meter: &Meter<'_>) -> Result<Option<bool>> {
        let activities = &self.semantics.labels().activities;
        let log = LogBuilder::of_trace(prefix.iter().map(|&id| activities.get(id)))?;
        let own = meter.fresh().within(usize::MAX, meter.work_left() / KEPT_SHARE as u64);
        let solved = unless_limited(Engine::default().solve(
            self.semantics,
            &log,
            &|found| found.bounds(0),
            Wanted::EachVariant,
            &own,
        ))?;
        let found =
            solved.ok().map(|Solved { answer, .. }| [answer.found.lower[0], answer.found.upper(0)]);
        Ok(found
            .filter(|[lower, upper]| lower.is_zero() == upper.is_zero())
            .map(|[lower, _]| !lower.is_zero()))
    }

    /// As far as a short search can prove it.
    pub fn is_unbounded(&self, meter: &Meter<'_>) -> Result<bool> {
        Ok(growth_of(self.semantics, Repetition::Any, meter)?.is_some())
    }

    /// Adds to a limit that the net is unbounded, if it is.
    pub fn refusal(&self, error: Error, meter: &Meter<'_>) -> Error {
        refusal(error, self.semantics, meter)
    }

    /// `None` if the net cannot produce the variant.
    pub fn best_run(&mut self, variant: usize, meter: &Meter<'_>) -> Result<Option<BestRun>> {
        self.searches.clear();
        let as_run = |is_likeliest| move |firings| BestRun { firings, is_likeliest };
        let Some(stubborn) = self.stubborn else {
            return Ok(self.likeliest(variant, &meter.fresh())?.map(as_run(true)));
        };
        if meter.options.tuning.method != Method::ReducedBounds {
            let proving =
                Budget::share_of(meter.limits(), PROVING_SHARE).meter(self.semantics, meter);
            if let Ok(likeliest) = unless_limited(self.likeliest(variant, &proving))? {
                return Ok(likeliest.map(as_run(true)));
            }
        }
        let trace: Vec<u32> = self.question.trace(variant).collect();
        Ok(likely_run(stubborn, &trace, &meter.fresh())?.map(as_run(false)))
    }

    fn likeliest(&self, variant: usize, meter: &Meter<'_>) -> Result<Option<Vec<Firing>>> {
        let Self { semantics, question, .. } = self;
        if let Some(net) = semantics.net().filter(|_| meter.options.tuning.method != Method::Whole)
            && let Ok(structure) = unless_limited(Structure::for_runs(net, &meter.fresh()))?
        {
            let width = meter.most_markings().max(1).ilog2() as usize;
            let is_hopeless = |silent: &[u32]| {
                silent.len() > width
                    && structure.independent_among(silent.iter().copied(), net) > width
            };
            let followed = FollowedNet::reduced(net, &structure, &[variant], question, meter)?;
            return likeliest_run(&followed, is_hopeless, meter);
        }
        likeliest_run(&FollowedNet::whole(*semantics, &[variant], question)?, |_| false, meter)
    }
}
