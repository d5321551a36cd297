//! The attempts at alignments.
//!
//! 1. Every variant gets a narrow search. That nearly always finds an alignment, and on most nets proves
//!    that none has fewer edits.
//! 2. Where it does not, the search is made again and again, each time wider. The variants that gain the
//!    most for their cost go first, until the budget is spent.
//! 3. Among the alignments with that many edits, a search through all interleavings finds the likeliest
//!    run. It gives up soon, and the likely run of the searches before then stays.
//! 4. For a fit, the same search goes on to other traces that are as near.
//!
//! What a search costs is counted as if nothing were cached. So no result depends on a cache, or on the threads.

use super::budget::WorkByMass;
use crate::model::{Log, Net, Semantics};
use crate::run::{Meter, Method, Result, Workers, unless_limited};
use crate::solver::alignments::{
    AlignedRun, AlignedVariant, AlignmentSearch, Interleavings, Preference, SearchPlan, Searches,
    ThreadTables,
};
use crate::solver::runs::StubbornSets;
use crate::solver::structure::{EditsAhead, Structure};
use crate::solver::traces::Question;

/// The first search is narrow, so that every variant soon has an alignment. Each later one is so many times as
/// wide, which keeps all earlier ones at a third of its cost.
const FIRST_WIDTH: usize = 4;
const WIDTH_GROWTH: usize = 4;
/// The memory is divided as if among this many threads, however many there are.
const MOST_THREADS: usize = 4;
/// A search for the likeliest run first gets this many nodes for each event.
const FIRST_NODES_PER_EVENT: usize = 64;
/// The search for equally near traces is optional, and ends here.
const NODES_PER_EVENT_FOR_TIES: usize = 1_024;
/// With more edits, the ties are so many that a few of them tell little.
const MOST_EDITS_OF_TIES: u32 = 4;
/// The budget is checked again after searches that are expected to take this part of it.
const CHUNKS: u64 = 8;
/// Below this, threads cost more than they save.
const WORK_WORTH_THREADS: u64 = 1_000_000;
/// The least that an event costs, for searches of which nothing is known yet.
const EVENT_COST: u64 = 500;
/// The alignments of a fiftieth of the log can still move the mean edits in their second digit.
const FOR_PROOFS: WorkByMass = WorkByMass { mass_worth_all: 0.02, least_share: 4 };
/// The part of the progress for the first search, which has no budget to go by.
const FIRST_SEARCH_PROGRESS: f64 = 0.3;

/// The work for each of the attempts that go beyond a first alignment.
#[derive(Clone, Copy)]
pub(crate) struct AligningBudget {
    pub for_proofs: u64,
    /// For the variants that have edits, and for the others if `of_fitting_too`.
    pub for_likeliest: u64,
    pub of_fitting_too: bool,
    pub for_ties: u64,
}

/// By variant.
pub(crate) fn align(
    semantics: &dyn Semantics,
    log: &Log,
    budget: AligningBudget,
    meter: &Meter<'_>,
) -> Result<Vec<AlignedVariant>> {
    let count = log.variants().len();
    if semantics.net().is_some_and(|net| net.never_ends()) {
        return Ok(vec![AlignedVariant { least_edits: u32::MAX, ..Default::default() }; count]);
    }
    let ids = Question::translate(log, semantics.labels());
    let tuning = meter.options.tuning;
    let stubborn = StubbornSets::new(semantics, meter)?.filter(|_| tuning.method != Method::Whole);
    let analyse = |net: &Net| unless_limited(Structure::for_runs(net, &meter.fresh()));
    let structure = semantics
        .net()
        .filter(|_| tuning.reductions.look_ahead)
        .map(analyse)
        .transpose()?
        .and_then(Result::ok);
    let ahead = match semantics.net().zip(structure.as_ref()) {
        Some((net, structure)) => unless_limited(EditsAhead::new(net, structure, meter))?.ok(),
        None => None,
    };
    let meter = &meter.fresh_holding(log.bytes()).with_work(u64::MAX);
    let bytes = meter.free_bytes() / count.min(MOST_THREADS);
    let mut aligner = Aligner {
        semantics,
        stubborn: stubborn.as_ref(),
        searches: Searches { log, ids: &ids, ahead: ahead.as_ref(), bytes },
        most_nodes: AlignmentSearch::most_nodes(bytes / 2).min(meter.most_markings()),
        found: vec![AlignedVariant::default(); count],
        workers: Workers::reporting(),
    };
    let AligningBudget { for_proofs, for_likeliest, for_ties, .. } = budget;
    let share_of = |own: u64, later: u64| own as f64 / own.saturating_add(later).max(1) as f64;
    let of_proofs = share_of(for_proofs.max(1), for_likeliest + for_ties);
    meter.stage(of_proofs, || aligner.find_fewest_edits(for_proofs, meter))?;
    meter
        .stage(share_of(for_likeliest, for_ties), || aligner.find_likeliest_runs(budget, meter))?;
    aligner.find_ties(for_ties, meter)?;
    Ok(aligner.found)
}

struct Aligner<'a> {
    semantics: &'a dyn Semantics,
    stubborn: Option<&'a StubbornSets<'a>>,
    searches: Searches<'a>,
    most_nodes: usize,
    found: Vec<AlignedVariant>,
    workers: Workers,
}

impl Aligner<'_> {
    fn find_fewest_edits(&mut self, work: u64, meter: &Meter<'_>) -> Result<()> {
        let (least_underway, most_nodes) =
            (self.semantics.labels().of_transition.len(), self.most_nodes);
        let plan = |width: usize| {
            move |_: usize, known: &AlignedVariant| SearchPlan {
                preference: Preference::Farthest,
                width,
                least_underway,
                most_edits: known.best.as_ref().map_or(u32::MAX, |best| best.edits - 1),
                most_nodes,
            }
        };
        let mut open: Vec<usize> = (0..self.found.len()).collect();
        let mut width = FIRST_WIDTH;
        meter.stage(FIRST_SEARCH_PROGRESS, || {
            self.search(&open, self.stubborn, plan(width), meter)
        })?;
        let mut spent = 0;
        loop {
            open.retain(|&variant| {
                !self.found[variant].is_settled() && self.found[variant].limit.is_none()
            });
            log::debug!("after a width of {width}, {} alignments are not proven", open.len());
            width = width.saturating_mul(WIDTH_GROWTH);
            let masses = self.found.iter().zip(self.searches.log.probabilities());
            let open_mass =
                masses.filter(|(known, _)| !known.is_settled()).map(|(_, mass)| mass).sum();
            let allowed = FOR_PROOFS.of(work, open_mass).saturating_sub(spent);
            spent +=
                self.search_affordable(&mut open, self.stubborn, plan(width), allowed, meter)?;
            if open.is_empty() {
                return Ok(());
            }
        }
    }

    fn find_likeliest_runs(&mut self, budget: AligningBudget, meter: &Meter<'_>) -> Result<()> {
        let (log, most_nodes) = (self.searches.log, self.most_nodes);
        let is_open = |known: &AlignedVariant| {
            let is_wanted = |best: &AlignedRun| best.edits > 0 || budget.of_fitting_too;
            known
                .best
                .as_ref()
                .is_some_and(|best| best.is_proven() && !best.is_likeliest && is_wanted(best))
        };
        let mut open: Vec<usize> = (0..self.found.len()).collect();
        let (mut nodes_per_event, mut work_left) = (FIRST_NODES_PER_EVENT, budget.for_likeliest);
        loop {
            let nodes_for =
                |variant: usize| nodes_per_event.saturating_mul(log.trace(variant).len() + 1);
            open.retain(|&variant| {
                is_open(&self.found[variant]) && nodes_for(variant) / WIDTH_GROWTH < most_nodes
            });
            log::debug!("{} runs are not yet known to be the likeliest", open.len());
            let plan = |variant: usize, known: &AlignedVariant| SearchPlan {
                preference: Preference::Likeliest,
                width: usize::MAX,
                least_underway: 0,
                most_edits: known.least_edits,
                most_nodes: nodes_for(variant).min(most_nodes),
            };
            work_left -= self.search_affordable(&mut open, None, plan, work_left, meter)?;
            if open.is_empty() {
                return Ok(());
            }
            nodes_per_event = nodes_per_event.saturating_mul(WIDTH_GROWTH);
        }
    }

    fn find_ties(&mut self, work: u64, meter: &Meter<'_>) -> Result<()> {
        let (log, most_nodes) = (self.searches.log, self.most_nodes);
        let may_have_ties =
            |best: &AlignedRun| best.is_likeliest && (1..=MOST_EDITS_OF_TIES).contains(&best.edits);
        let open = (0..self.found.len())
            .filter(|&variant| self.found[variant].best.as_ref().is_some_and(may_have_ties));
        let plan = |variant: usize, known: &AlignedVariant| SearchPlan {
            preference: Preference::EachTrace,
            width: usize::MAX,
            least_underway: 0,
            most_edits: known.least_edits,
            most_nodes: most_nodes.min(NODES_PER_EVENT_FOR_TIES * (log.trace(variant).len() + 1)),
        };
        self.search_affordable(&mut open.collect(), None, plan, work, meter).map(drop)
    }

    /// Searches as far as the work lasts, keeps the variants that it has come to, and returns how much of the
    /// work it has used. Each is expected to cost a few times what its last search did.
    fn search_affordable(
        &mut self,
        variants: &mut Vec<usize>,
        stubborn: Option<&StubbornSets<'_>>,
        plan: impl Fn(usize, &AlignedVariant) -> SearchPlan + Sync,
        work: u64,
        meter: &Meter<'_>,
    ) -> Result<u64> {
        let masses = self.searches.log.probabilities();
        let expected: Vec<u64> =
            self.found.iter().map(|own| WIDTH_GROWTH as u64 * own.work + 1).collect();
        let urgency = |variant: usize| {
            (self.found[variant].best.is_none(), masses[variant] / expected[variant] as f64)
        };
        variants.sort_by(|&a, &b| {
            urgency(b).partial_cmp(&urgency(a)).unwrap_or(std::cmp::Ordering::Equal)
        });
        let (chunk_work, mut work_left, mut done) = (work / CHUNKS, work, 0);
        loop {
            let mut planned = 0;
            let fits = |&&variant: &&usize| {
                let has_room = planned <= chunk_work;
                planned += expected[variant];
                has_room && planned <= work_left
            };
            let chunk = &variants[done..][..variants[done..].iter().take_while(fits).count()];
            if chunk.is_empty() {
                variants.truncate(done);
                return Ok(work - work_left);
            }
            let of_chunk = chunk.iter().map(|&variant| expected[variant]).sum::<u64>();
            meter.stage(of_chunk as f64 / work_left as f64, || {
                self.search(chunk, stubborn, &plan, meter)
            })?;
            let spent = chunk.iter().map(|&variant| self.found[variant].work).sum();
            (work_left, done) = (work_left.saturating_sub(spent), done + chunk.len());
        }
    }

    fn search(
        &mut self,
        variants: &[usize],
        stubborn: Option<&StubbornSets<'_>>,
        plan: impl Fn(usize, &AlignedVariant) -> SearchPlan + Sync,
        meter: &Meter<'_>,
    ) -> Result<()> {
        let Self { searches, found, .. } = &*self;
        let results = match self.semantics.net() {
            Some(net) => {
                let events: usize = variants.iter().map(|&own| searches.log.trace(own).len()).sum();
                let work: u64 = variants.iter().map(|&own| found[own].work).sum();
                let threads = match work.max(events as u64 * EVENT_COST) < WORK_WORTH_THREADS {
                    true => 1,
                    false => Workers::thread_count(&meter.options).min(MOST_THREADS),
                };
                let mut scratches: Vec<ThreadTables> =
                    (0..threads).map(|_| ThreadTables::default()).collect();
                let interleavings =
                    || stubborn.map_or(Interleavings::All(net), Interleavings::Stubborn);
                self.workers.try_map(
                    meter,
                    &mut scratches,
                    variants.len(),
                    |scratch, job, meter| {
                        let (variant, known) = (variants[job], &found[variants[job]]);
                        searches.improve(
                            variant,
                            known,
                            plan(variant, known),
                            interleavings(),
                            scratch,
                            meter,
                        )
                    },
                )?
            }
            None => {
                let (mut scratch, all) =
                    (ThreadTables::default(), Interleavings::All(self.semantics));
                let improve = |&variant: &usize| {
                    let known = &found[variant];
                    searches.improve(variant, known, plan(variant, known), all, &mut scratch, meter)
                };
                variants.iter().map(improve).collect::<Result<_>>()?
            }
        };
        variants.iter().zip(results).for_each(|(&variant, result)| self.found[variant] = result);
        let moves = self
            .found
            .iter()
            .flat_map(|own| own.best.iter().chain(&own.ties))
            .map(|best| size_of_val(&best.moves[..]));
        meter.check_memory(2 * moves.sum::<usize>())
    }
}
