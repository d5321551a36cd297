//! The attempts at the likeliest traces.
//!
//! 1. A best-first search over the markings after each prefix. A net that is not small is reduced as far as the order of
//!    all its activities allows.
//! 2. Where those are too many, the commonest traces of random runs are tried. Then all are tried in the order of their
//!    upper bounds, and each is walked exactly.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::budget::Budget;
use super::diagnosis::refusal;
use super::products::SMALL_LIST;
use crate::model::{LogBuilder, Net, Semantics, Survey};
use crate::run::{Error, Meter, Method, Phase, Result, unless_limited};
use crate::solver::runs::{RunOutcome, RunsToDraw, Shown, simulate};
use crate::solver::scalar::{Scalar, Wide};
use crate::solver::structure::{Racing, Reduced, Reduction, Structure};
use crate::solver::traces::{Ranking, TracesByChoices, walk_all};

/// For exploring the first markings ahead, which gives the bounds that steer the search.
const RANKING_AHEAD: Budget = Budget { markings: 30_000, work: 500_000_000 };
/// The part of the limits in which the first attempt has to find a trace, if the second can take over.
const FIRST_TRACE_SHARE: usize = 16;
/// The part of the limits for the second attempt.
const TRYING_SHARE: usize = 2;
/// A tenth of a second on most nets.
const DRAWING: RunsToDraw = RunsToDraw {
    runs: 5_000,
    seed: 0,
    most_firings: 1_000,
    most_events: usize::MAX,
    shown: Shown::Activities,
};
/// The most frequent so many of the drawn traces get their probability, within this part of the limits. That is
/// enough to rule out most others by their bounds.
const DRAWN_TO_TRY: usize = 200;
const DRAWN_SHARE: u64 = 8;
/// Traces are walked in lots, which double in size.
const FIRST_LOT: usize = 32;
const LARGEST_LOT: usize = 4_096;
/// Two bounds that are this close count as equal, as in the order of the second attempt.
const ORDER_PRECISION: f64 = 1e-6;
/// A report holds each trace a few more times, as names and as text.
const BYTES_PER_TRACE: usize = 400;
const BYTES_PER_EVENT: usize = 150;
const COPIES_OF_A_NAME: usize = 4;

/// A trace as activity ids, with its exact probability.
pub(crate) type FoundTrace = (Vec<u32>, Wide);

pub(crate) struct Likeliest {
    /// From the likeliest down.
    pub traces: Vec<FoundTrace>,
    /// Unless these are certain and enough, or all: the limit that was reached, and a bound on any one other trace.
    pub stopped: Option<(Error, Wide)>,
}

/// Shows each trace, as activity ids, for as long as `show` asks for more. It also gives the bytes
/// that it holds.
pub(crate) fn rank_traces(
    semantics: &dyn Semantics,
    meter: &Meter<'_>,
    show: impl FnMut(Vec<u32>, Wide) -> Option<usize>,
) -> Result<()> {
    rank(semantics, None, meter, show)
}

fn rank(
    semantics: &dyn Semantics,
    for_first_trace: Option<Budget>,
    meter: &Meter<'_>,
    mut show: impl FnMut(Vec<u32>, Wide) -> Option<usize>,
) -> Result<()> {
    let mut search = |searched: &dyn Semantics, first: &Meter<'_>| {
        let mut ranking = Ranking::new(searched, &RANKING_AHEAD.meter(searched, first), first)?;
        let mut next = ranking.next(first)?;
        while let Some(bytes) = next.and_then(|(trace, probability)| show(trace, probability)) {
            next = meter.holding(bytes, || ranking.next(meter))?;
        }
        Ok(())
    };
    let searched = match semantics.net() {
        Some(net) if !Survey::of(net, SMALL_LIST.markings, meter)?.is_complete() => {
            match unless_limited(Structure::new(net, &meter.fresh()))? {
                Ok(structure) => {
                    let mut racing = Racing::new(&structure);
                    racing.add(0..net.labels().activities.len() as u32, &structure.clusters);
                    // The bounds of the second attempt are only close on a safe net.
                    let first = for_first_trace
                        .filter(|_| structure.safe.is_full())
                        .map(|own| own.meter(net, meter));
                    let reduced =
                        Reduced::new(net, &structure, vec![Reduction::without_look_ahead(racing)]);
                    search(&reduced, first.as_ref().unwrap_or(meter))
                }
                Err(_) => search(net, meter),
            }
        }
        _ => search(semantics, meter),
    };
    searched.map_err(|error| refusal(error, semantics, meter))
}

/// `progress` says how far so many traces with so much mass are towards being enough, where 1 is enough.
pub(crate) fn likeliest(
    semantics: &dyn Semantics,
    progress: impl Fn(usize, Wide) -> f64,
    meter: &Meter<'_>,
) -> Result<Likeliest> {
    let (mut traces, mut covered, mut bytes) = (Vec::new(), Wide::ZERO, 0);
    let names = &semantics.labels().activities;
    let for_first_trace = Some(Budget::share_of(meter.limits(), FIRST_TRACE_SHARE));
    let show = |trace: Vec<u32>, probability: Wide| {
        bytes += BYTES_PER_TRACE
            + trace
                .iter()
                .map(|&id| BYTES_PER_EVENT + COPIES_OF_A_NAME * names.get(id).len())
                .sum::<usize>();
        traces.push((trace, probability));
        covered = covered + probability;
        let done = progress(traces.len(), covered);
        meter.report(Phase::Solving, Some(done.min(1.0)));
        (done < 1.0).then_some(bytes)
    };
    let searched = match meter.options.tuning.method {
        Method::ReducedBounds => Err(meter.out_of_work().into()),
        _ => rank(semantics, for_first_trace, meter, show),
    };
    sort(&mut traces);
    // The whole error is kept, since it names the place that grows if the net is unbounded.
    let mut limit = match searched {
        Err(error) if error.is_limit() => error,
        other => return other.map(|()| Likeliest { traces, stopped: None }),
    };
    let mut rest = traces.last().map_or(Wide::ONE, |&(_, last)| last);
    let enough_of = |traces: &[FoundTrace]| {
        let covered = traces.iter().scan(Wide::ZERO, |sum, &(_, own)| {
            *sum = *sum + own;
            Some(*sum)
        });
        (1..)
            .zip(covered)
            .find(|&(count, mass)| progress(count, mass) >= 1.0)
            .map(|(count, _)| count)
    };
    if let Some(net) = semantics.net() {
        let trying =
            Budget { markings: usize::MAX, ..Budget::share_of(meter.limits(), TRYING_SHARE) };
        let trying = trying.meter(net, &meter.fresh_holding(bytes));
        let attempt = || try_by_choices(net, &mut traces, &mut rest, enough_of, &trying);
        // On a bounded net, it is the last attempt that a higher limit would let go on.
        if let Err(gave_up) = unless_limited(trying.reporting_work(Phase::Solving, attempt))?
            && matches!(limit, Error::Limit { growth: None, .. })
        {
            limit = gave_up.into();
        }
    }
    let found = traces.iter().fold(Wide::ZERO, |sum, &(_, own)| sum + own);
    rest = rest.min(Wide::new((1.0 - found.to_f64()).max(0.0) + ORDER_PRECISION));
    let enough = enough_of(&traces);
    if let Some(&(_, next)) = enough.and_then(|count| traces.get(count)) {
        rest = rest.max(next);
    }
    traces.truncate(enough.unwrap_or(usize::MAX));
    let is_certain =
        enough.is_some() && traces.last().is_some_and(|&(_, last)| is_certain(last, rest));
    Ok(Likeliest { traces, stopped: (!is_certain && !rest.is_zero()).then_some((limit, rest)) })
}

/// Whether a trace is among the likeliest, if none that is unknown has more than `rest`.
pub(crate) fn is_certain(probability: Wide, rest: Wide) -> bool {
    probability * Wide::new(1.0 + ORDER_PRECISION) >= rest
}

fn sort(traces: &mut [FoundTrace]) {
    traces.sort_by(|(_, one), (_, other)| {
        other.partial_cmp(one).unwrap_or(std::cmp::Ordering::Equal)
    });
}

/// Adds to the `traces`, and lowers the bound on the `rest`, until enough of them are certain.
fn try_by_choices(
    net: &Net,
    traces: &mut Vec<FoundTrace>,
    rest: &mut Wide,
    enough_of: impl Fn(&[FoundTrace]) -> Option<usize>,
    meter: &Meter<'_>,
) -> Result<()> {
    let known_of = |traces: &[FoundTrace]| -> FxHashSet<Vec<u32>> {
        traces.iter().map(|(trace, _)| trace.clone()).collect()
    };
    let structure = Structure::for_traces(net, meter)?;
    let (mut drawn, known) = (commonest_drawn(net, meter)?, known_of(traces));
    drawn.retain(|own| !known.contains(own));
    let for_drawn = meter.fresh().with_work(meter.work_left() / DRAWN_SHARE);
    let of_drawn = probabilities(net, &drawn, &for_drawn)?;
    traces.extend(drawn.into_iter().zip(of_drawn).filter_map(|(trace, own)| Some((trace, own?))));
    sort(traces);
    if !structure.safe.is_full() {
        return Ok(());
    }
    let known = known_of(traces);
    let mut search = TracesByChoices::new(net, &structure, meter)?;
    // The highest bound of a trace that was listed but could not be walked.
    let (mut unwalked, mut lot_size) = (Wide::ZERO, FIRST_LOT);
    loop {
        *rest = search.bound_on_the_rest().max(unwalked).min(*rest);
        if search.bound_on_the_rest().is_zero()
            || enough_of(traces).is_some_and(|count| is_certain(traces[count - 1].1, *rest))
        {
            return Ok(());
        }
        let (first_bound, mut lot) = (search.bound_on_the_rest(), Vec::new());
        let mut list = || {
            while lot.len() < lot_size
                && let Some(trace) = search.next(meter)?
            {
                lot.extend(Some(trace).filter(|own| !known.contains(own)));
            }
            Ok(())
        };
        let listed = unless_limited(list())?;
        // What was listed before a limit is still walked.
        let walking = meter.fresh();
        for (trace, probability) in lot.iter().zip(probabilities(net, &lot, &walking)?) {
            match probability {
                Some(own) => traces.extend((!own.is_zero()).then(|| (trace.clone(), own))),
                None => unwalked = unwalked.max(first_bound),
            }
        }
        sort(traces);
        *rest = search.bound_on_the_rest().max(unwalked).min(*rest);
        listed?;
        meter.count_as_spent(walking.spent())?;
        lot_size = LARGEST_LOT.min(2 * lot_size);
    }
}

fn commonest_drawn(net: &Net, meter: &Meter<'_>) -> Result<Vec<Vec<u32>>> {
    let mut counts = IndexMap::<Vec<u32>, u32, FxBuildHasher>::default();
    simulate(net, DRAWING, &meter.fresh(), |run| {
        if run.fate == RunOutcome::Ended {
            *counts.entry(run.trace.to_vec()).or_default() += 1;
        }
        Ok(())
    })?;
    // Among those that were drawn once, the short ones tend to be the likely ones.
    counts.sort_by(|one, its_count, other, other_count| {
        other_count.cmp(its_count).then(one.len().cmp(&other.len()))
    });
    Ok(counts.into_keys().take(DRAWN_TO_TRY).collect())
}

/// `None` for a trace that a limit kept from being walked.
fn probabilities(net: &Net, traces: &[Vec<u32>], meter: &Meter<'_>) -> Result<Vec<Option<Wide>>> {
    if traces.is_empty() {
        return Ok(Vec::new());
    }
    let mut log = LogBuilder::new();
    log.activities = net.labels().activities.clone();
    traces.iter().for_each(|trace| _ = log.add_count(trace, 1));
    let (known, work) = walk_all(net, &log.build()?, meter)?;
    _ = meter.count_as_spent(work);
    Ok((0..traces.len()).map(|variant| known.exact(variant)).collect())
}
