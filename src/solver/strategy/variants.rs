//! The attempts at the probabilities of a log's variants. [`Way`] lists them in order.

use super::budget::{Budget, MARKING_COST, sequential_markings};
use super::diagnosis::{Answer, growth_of, refusal};
use super::wanted::{Solved, Wanted};
use crate::run::{Attempt, GaveUp, Limit, Meter, Method, Phase, Result, unless_limited};
use crate::solver::chain::Chain;
use crate::solver::endings::Repetition;
use crate::solver::runs::bound_by_single_runs;
use crate::solver::traces::{
    Effort, FollowedNet, Probabilities, ReducedWalks, Task, Thresholding, TraceSolver,
    VariantChoices, WalkPlan, WalkingCost, WholeNet,
};

/// Where one run is enough, exact walks on a net that may be unbounded get this part of the work limit. A search
/// finds a run of the few long variants far sooner than a walk finds all.
const POSSIBILITY_SHARE: u64 = 32;

/// The first of these that applies and does not give up has the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Way {
    /// The unreduced net, on the budget [`SMALL_NET`]. This answers most nets, without a look at their structure.
    SmallWholeNet,
    /// A few reduced walks tell what all would cost. They have the answer only if the log has few variants.
    SampleOfWalks,
    /// The whole net shares prefixes and works in SIMD lanes, so it wins where the reductions remove little.
    /// It gets half the walks' estimated work.
    WholeNetIfCheaper,
    /// Each variant through its own reduced graphs. This answers the large mined nets.
    ReducedWalks,
    /// In place of those four, where there is no structure to read, as with a semantics in Java.
    WholeNetQuickly,
    /// Upper bounds that need no markings. With the variants that were walked, they may be all that is needed.
    Choices,
    /// The two attempts after this take long, and are not made if a moment's bounds will do.
    CheapBounds,
    /// They will not finish, but each variant that they solve narrows the bounds.
    HopelessWalks,
    /// The whole net may still fit if only tokens were too many for the walks, or if it has only had a
    /// part of the limits so far.
    WholeNetToTheLimit,
    /// A falling threshold, with all that the limits allow.
    Bounds,
}

impl Way {
    /// Of the way that is left.
    fn share_of_progress(self) -> f64 {
        match self {
            Self::SmallWholeNet | Self::SampleOfWalks => 0.0,
            Self::CheapBounds => CHEAP_BOUNDS_PROGRESS,
            Self::Bounds => 1.0,
            _ => LONG_ATTEMPT_PROGRESS,
        }
    }
}

/// Cheap bounds are often followed by a longer attempt. A long attempt mostly has the answer, so little of the
/// progress is kept for those after it.
const CHEAP_BOUNDS_PROGRESS: f64 = 0.2;
const LONG_ATTEMPT_PROGRESS: f64 = 0.95;

const WAYS: [Way; 10] = [
    Way::SmallWholeNet,
    Way::SampleOfWalks,
    Way::WholeNetIfCheaper,
    Way::ReducedWalks,
    Way::WholeNetQuickly,
    Way::Choices,
    Way::CheapBounds,
    Way::HopelessWalks,
    Way::WholeNetToTheLimit,
    Way::Bounds,
];

/// About what analysing the structure and taking a sample cost, so a larger net loses at most as much.
pub(super) const SMALL_NET: Budget = Budget { markings: 1_500, work: 2_000_000 };
/// About ten milliseconds.
const SAMPLE: Budget = Budget { markings: usize::MAX, work: 10_000_000 };
/// Each of these is a few tenths of a second on a net that is hopeless.
const QUICK_WHOLE: Budget = Budget { markings: 600_000, work: u64::MAX };
const QUICK_BOUNDS: Budget = Budget { markings: 100_000, work: 500_000_000 };
/// What the variants get when only the measure was asked for. On a small unbounded net it is enough to
/// tell which of them are possible, and so to say where the mass is lost.
const QUICK_VARIANTS: Budget = Budget { markings: 100_000, work: 100_000_000 };
/// For the digits of a measure that is far below the tolerance.
const QUICK_DIGITS: Budget = Budget { markings: 100_000, work: 200_000_000 };
/// What the variants get when they were asked for, as a part of the limits.
pub(super) const RESOLVING_SHARE: usize = 5;

/// If other bounds are this many times closer than a quick threshold has come, the last attempt gets this part
/// of the limits.
const OUTDONE_BY: f64 = 1e3;
const OUTDONE_SHARE: usize = 16;

/// What serves the next call with other weights.
#[derive(Default)]
pub(super) struct Kept {
    /// With the way in which it has answered.
    whole: Option<(Way, Box<WholeNet>)>,
    /// By way, why the whole net gave up.
    whole_gave_up: [Option<GaveUp>; WAYS.len()],
    /// `None` until the structure is needed.
    plan: Option<Attempt<Box<WalkPlan>>>,
}

impl Kept {
    pub fn reweigh(&mut self, weights: &[f64]) {
        self.whole.iter_mut().for_each(|(_, whole)| whole.chain.graph.reweigh(weights));
    }

    fn plan(&self) -> Option<&WalkPlan> {
        self.plan.as_ref()?.as_deref().ok()
    }

    fn bytes(&self) -> usize {
        let whole_bytes = self.whole.as_ref().map_or(0, |(_, whole)| whole.bytes());
        whole_bytes + self.plan().map_or(0, WalkPlan::bytes)
    }
}

pub(super) struct Attempts<'a> {
    task: Task<'a>,
    wanted: Wanted,
    kept: &'a mut Kept,
    meter: &'a Meter<'a>,
    /// Why the last exact method gave up.
    exact_gave_up: Option<GaveUp>,
    has_tried_thresholds: bool,
}

impl<'a> Attempts<'a> {
    pub fn new(task: Task<'a>, wanted: Wanted, kept: &'a mut Kept, meter: &'a Meter<'a>) -> Self {
        Self { task, wanted, kept, meter, exact_gave_up: None, has_tried_thresholds: false }
    }

    pub fn run(mut self) -> Result<Solved> {
        // A whole net that answered before any bounds were tried will do so again.
        if let Some((way, _)) = self.kept.whole
            && way < Way::Choices
        {
            match self.whole_net(way, Budget::ALL)? {
                Ok(found) => return self.answer(way, found, None),
                Err(_) => *self.kept = Kept::default(),
            }
        }
        let last_way =
            if self.wanted == Wanted::ExactOrCheapBounds { Way::CheapBounds } else { Way::Bounds };
        for way in WAYS {
            if !self.applies(way)? {
                continue;
            }
            let attempt = self.meter.attempt_stage(way.share_of_progress(), || self.attempt(way));
            match attempt?.inspect_err(|why| log::debug!("{way:?} gave up: {why}")) {
                Ok(found) => return self.answer(way, found, None),
                Err(gave_up) if way == last_way => {
                    let found = self.task.known().probabilities();
                    let is_too_wide = self.wanted != Wanted::ExactOrCheapBounds;
                    return self.answer(way, found, is_too_wide.then_some(gave_up));
                }
                Err(_) if matches!(way, Way::Choices | Way::CheapBounds) => {}
                Err(gave_up) => self.exact_gave_up = Some(gave_up),
            }
        }
        // Only a tolerance of 0 gets here.
        let limit = self.exact_gave_up.map_or(Limit::Range, GaveUp::limit);
        Err(refusal(limit.into(), self.task.semantics, self.meter))
    }

    fn applies(&mut self, way: Way) -> Result<bool> {
        let (semantics, meter) = (self.task.semantics, self.meter);
        let takes_bounds = meter.options.tolerance > 0.0;
        let is_hopeless = matches!(self.exact_gave_up, Some(GaveUp::Hopeless(_)));
        if !is_allowed(way, meter.options.tuning.method) {
            return Ok(false);
        }
        Ok(match way {
            Way::SmallWholeNet => semantics.net().is_some(),
            // Under new weights, the choice that the sample served has been made already.
            Way::SampleOfWalks => {
                self.kept.whole_gave_up[Way::WholeNetIfCheaper as usize].is_none()
                    && self.has_structure()?
            }
            Way::WholeNetIfCheaper | Way::ReducedWalks => self.has_structure()?,
            Way::WholeNetQuickly => self.kept.plan().is_none(),
            Way::Choices => takes_bounds && self.has_structure()?,
            Way::CheapBounds if self.wanted == Wanted::ExactOrCheapBounds => takes_bounds,
            Way::CheapBounds => takes_bounds && (is_hopeless || self.whole_net_may_fit()),
            Way::HopelessWalks => is_hopeless,
            Way::WholeNetToTheLimit if is_whole_net_forced(meter) => true,
            // Silent moves that pile up tokens make the markings after a single prefix endless.
            Way::WholeNetToTheLimit => {
                self.whole_net_may_fit()
                    && !(takes_bounds && growth_of(semantics, Repetition::Silent, meter)?.is_some())
            }
            Way::Bounds => takes_bounds,
        })
    }

    fn attempt(&mut self, way: Way) -> Result<Attempt<Probabilities>> {
        match way {
            Way::SmallWholeNet => self.whole_net(way, self.small_net()),
            Way::SampleOfWalks => self.reduced_walks(Effort::Sample),
            Way::WholeNetIfCheaper => self.whole_net_if_cheaper(),
            Way::ReducedWalks => self.reduced_walks(Effort::UnlessHopeless),
            Way::WholeNetQuickly => self.whole_net(way, QUICK_WHOLE),
            Way::Choices => self.choices(),
            Way::CheapBounds => self.cheap_bounds(),
            Way::HopelessWalks => self.reduced_walks(Effort::WhileItPays),
            Way::WholeNetToTheLimit => self.whole_net(way, Budget::ALL),
            Way::Bounds => self.bounds(),
        }
    }

    /// Bounds that are wider than the tolerance come with why the search for them `gave_up`.
    fn answer(self, way: Way, found: Probabilities, gave_up: Option<GaveUp>) -> Result<Solved> {
        log::debug!("{way:?} has the answer");
        // No bounds reach the user who only asks which variants are possible, so they need no warning.
        let answer = match found.is_exact() || self.wanted == Wanted::WhichArePossible {
            true => Answer::exact(found),
            false => {
                let bounds = (self.task.measure)(&found);
                Answer {
                    exact_gave_up: self.exact_gave_up,
                    ..Answer::bounded(found, bounds, gave_up, self.task.semantics, self.meter)?
                }
            }
        };
        let is_exact_for_any_weights = way < Way::Choices || is_whole_net_forced(self.meter);
        Ok(Solved { answer, counts: self.task.counts, is_exact_for_any_weights })
    }

    fn has_structure(&mut self) -> Result<bool> {
        if let (None, Some(net)) = (&self.kept.plan, self.task.semantics.net()) {
            let analysed = WalkPlan::new(net, &self.task.question, &self.meter.fresh());
            self.kept.plan = Some(unless_limited(analysed)?.map(Box::new));
        }
        Ok(self.kept.plan().is_some())
    }

    fn whole_net_may_fit(&self) -> bool {
        let quick_markings = QUICK_WHOLE.meter(self.task.semantics, self.meter).most_markings();
        match self.exact_gave_up {
            Some(GaveUp::TokenOverflow) => true,
            Some(GaveUp::Reached(Limit::Markings(_))) => {
                self.kept.plan().is_none() && quick_markings < self.meter.most_markings()
            }
            _ => false,
        }
    }

    fn small_net(&self) -> Budget {
        SMALL_NET.with_more_markings(self.task.semantics.net().map_or(0, sequential_markings))
    }

    fn whole_net(&mut self, way: Way, budget: Budget) -> Result<Attempt<Probabilities>> {
        if let Some(gave_up) = self.kept.whole_gave_up[way as usize] {
            return Ok(Err(gave_up));
        }
        let semantics = self.task.semantics;
        let known = self.kept.whole.take().map(|(_, whole)| whole);
        let mut whole = known.unwrap_or_else(|| Box::new(WholeNet::new(semantics)));
        let meter = budget.meter(semantics, &self.meter.fresh_holding(self.kept.bytes()));
        log::debug!(
            "{way:?} may take {} markings and {} operations",
            meter.most_markings(),
            meter.work_left()
        );
        let found = whole.solve(&mut self.task, &meter)?;
        match found {
            Ok(_) => self.kept.whole = Some((way, whole)),
            Err(gave_up) => self.kept.whole_gave_up[way as usize] = Some(gave_up),
        }
        Ok(found)
    }

    fn whole_net_if_cheaper(&mut self) -> Result<Attempt<Probabilities>> {
        let (way, small) = (Way::WholeNetIfCheaper, self.small_net());
        if let Some(gave_up) = self.kept.whole_gave_up[way as usize] {
            return Ok(Err(gave_up));
        }
        let cost = self.kept.plan().map(|plan| plan.estimated_cost(&self.task.question));
        if let Some(WalkingCost { work, states }) = cost {
            log::debug!(
                "a sample suggests {work} operations for all reduced walks, in graphs of up to {states} markings"
            );
        }
        let is_worth_a_try =
            |budget: &Budget| budget.markings > small.markings || budget.work > small.work;
        match cost.map(budget_to_beat).filter(is_worth_a_try) {
            Some(budget) => self.whole_net(way, budget),
            None => {
                let gave_up = GaveUp::Hopeless(self.meter.out_of_markings());
                Ok(Err(*self.kept.whole_gave_up[way as usize].insert(gave_up)))
            }
        }
    }

    fn reduced_walks(&mut self, effort: Effort) -> Result<Attempt<Probabilities>> {
        let (Some(net), Some(Ok(plan))) = (self.task.semantics.net(), &mut self.kept.plan) else {
            unreachable!("reduced walks only apply to a net whose structure was analysed");
        };
        let takes_bounds = self.meter.options.tolerance > 0.0;
        let meter = match effort {
            Effort::Sample => SAMPLE.meter(net, self.meter),
            _ if self.wanted == Wanted::WhichArePossible
                && takes_bounds
                && !plan.structure.safe.is_full() =>
            {
                self.meter.fresh().with_work(self.meter.limits().max_work / POSSIBILITY_SHARE)
            }
            // On a net that may be unbounded, the graphs grow with the length of a trace, and bounds
            // are close long before the last variant would be exact. So it gets no extra work.
            _ if takes_bounds && !plan.structure.safe.is_full() => self.meter.fresh(),
            _ => self.meter.fresh().for_walking(),
        };
        ReducedWalks { net, plan, effort }.solve(&mut self.task, &meter)
    }

    /// It never has the answer, since single variants need lower bounds too.
    fn choices(&mut self) -> Result<Attempt<Probabilities>> {
        if let (Some(net), Some(Ok(plan))) = (self.task.semantics.net(), &self.kept.plan) {
            let meter =
                Budget::share_of(self.meter.limits(), RESOLVING_SHARE).meter(net, self.meter);
            _ = VariantChoices { net, structure: &plan.structure }.solve(&mut self.task, &meter)?;
        }
        Ok(Err(GaveUp::Reached(Limit::Precision)))
    }

    fn cheap_bounds(&mut self) -> Result<Attempt<Probabilities>> {
        self.has_tried_thresholds = true;
        let found = self.thresholding(QUICK_BOUNDS, self.resolving_budget())?;
        let falls_short =
            self.wanted == Wanted::EachVariantAtAnyCost && !self.task.known().is_all_settled();
        Ok(if falls_short { Err(GaveUp::Reached(Limit::Precision)) } else { found })
    }

    fn bounds(&mut self) -> Result<Attempt<Probabilities>> {
        let found = self.task.known().probabilities();
        // Thresholds that drop far more than what is open already would need far more than the limits.
        let is_outdone = self.has_tried_thresholds
            && (self.task.measure)(&found).width() * OUTDONE_BY < found.dropped;
        let all = Budget::share_of(self.meter.limits(), if is_outdone { OUTDONE_SHARE } else { 1 });
        let is_at_any_cost = self.wanted == Wanted::EachVariantAtAnyCost;
        self.thresholding(all, if is_at_any_cost { all } else { self.resolving_budget() })
    }

    fn resolving_budget(&self) -> Budget {
        match self.wanted {
            Wanted::Measure | Wanted::WhichArePossible => QUICK_VARIANTS,
            Wanted::ExactOrCheapBounds => QUICK_BOUNDS,
            _ if self.task.semantics.slowness() > 1 => QUICK_BOUNDS,
            _ => Budget::share_of(self.meter.limits(), RESOLVING_SHARE),
        }
    }

    /// Narrows the measure on one budget. If that meets the tolerance, it narrows each variant on the other.
    fn thresholding(
        &mut self,
        for_measure: Budget,
        for_variants: Budget,
    ) -> Result<Attempt<Probabilities>> {
        let (task, meter) = (&mut self.task, &self.meter.fresh_holding(self.kept.bytes()));
        let (semantics, question, inexact) =
            (task.semantics, task.question, task.known().inexact());
        let reduced = match semantics.net().zip(self.kept.plan()) {
            Some((net, WalkPlan { structure, .. })) => {
                unless_limited(FollowedNet::reduced(net, structure, &inexact, &question, meter))?
                    .ok()
            }
            None => None,
        };
        let followed =
            reduced.map_or_else(|| FollowedNet::whole(semantics, &inexact, &question), Ok)?;
        let mut chain = Chain::new(followed.semantics());
        let mut thresholding = Thresholding::new(&followed, &mut chain);
        let narrowing = for_measure.meter(semantics, meter);
        if let Err(gave_up) =
            narrowing.reporting_work(Phase::Bounding, || thresholding.solve(task, &narrowing))?
        {
            return Ok(Err(gave_up));
        }
        let resolving = for_variants.meter(semantics, meter);
        resolving
            .reporting_work(Phase::Bounding, || thresholding.resolve_variants(task, &resolving))?;
        // A tiny uEMSC meets an absolute tolerance with no right digit. The digits often come cheaply,
        // even where the unlikeliest variants stay open.
        let for_digits =
            QUICK_DIGITS.with_more_markings(thresholding.markings()).meter(semantics, meter);
        _ = thresholding.narrow_measure(
            |lower| meter.options.tolerance * lower,
            task,
            &for_digits,
        )?;
        drop(chain);
        if self.wanted != Wanted::Measure {
            bound_by_single_runs(task, &QUICK_BOUNDS.meter(semantics, meter))?;
        }
        Ok(Ok(task.known().probabilities()))
    }
}

/// The whole net gets half the walks' estimated work. Where the reductions remove little, it is not much
/// larger than the largest reduced graph, so it may find twelve times that graph's markings. Finding markings
/// is wasted if it gives up, so that is kept between a 32nd and a quarter of what the walks' work would pay for.
///
/// On the mined nets, any one of these numbers can be four times as large or as small without a measurable loss.
/// One fixed part cannot replace them: a 32nd makes one net 2.6 times slower, and a quarter another 1.6 times.
fn budget_to_beat(walks: WalkingCost) -> Budget {
    const FEW_SHARE: usize = 32;
    const MOST_FEW: usize = 50_000;
    const MARKINGS_PER_REDUCED_STATE: usize = 12;
    const MOST_SHARE: usize = 4;
    const WORK_SHARE: u64 = 2;

    let paid_for = (walks.work / MARKING_COST) as usize;
    let few = (paid_for / FEW_SHARE).min(MOST_FEW);
    let if_little_is_reduced = MARKINGS_PER_REDUCED_STATE * walks.states;
    Budget {
        markings: few.max(if_little_is_reduced).min(paid_for / MOST_SHARE),
        work: walks.work / WORK_SHARE,
    }
}

fn is_whole_net_forced(meter: &Meter<'_>) -> bool {
    matches!(meter.options.tuning.method, Method::Whole | Method::Sweeps | Method::Dense)
}

/// Tests and benchmarks can force one method.
fn is_allowed(way: Way, method: Method) -> bool {
    match method {
        Method::Automatic | Method::Sampling => true,
        Method::Whole | Method::Sweeps | Method::Dense => way == Way::WholeNetToTheLimit,
        Method::Reduced => way >= Way::ReducedWalks,
        Method::WholeBounds => way == Way::Bounds,
        Method::ReducedBounds => matches!(way, Way::Choices | Way::Bounds),
    }
}
