//! The questions about two activities on which a net is furthest from a log.
//!
//! Each exact answer takes a product of its own. So random runs find the few that are worth one.

use super::pair_counts::{PairCounts, PairQuestion};
use crate::analysis::log_shares::chance::Chance;
use crate::analysis::simulation::confidence::interval_among;
use crate::model::{Log, Names, Semantics};
use crate::run::{Meter, NetValue, Result, declare, key_prefixes, unless_limited};
use crate::solver::{Detail, Explorer, RunOutcome, RunsToDraw, Shown, nth_seed, simulate};
use crate::spec::Specification;

pub(super) const MOST_PAIRS: usize = 10;
/// These tell how many more the work allows.
const TRIAL_RUNS: u64 = 64;
/// With so many, a share has a standard error of at most 0.35 points.
const MOST_RUNS: u64 = 20_000;
/// A small log can only show wide gaps, which fewer runs find.
const RUNS_PER_CASE: u64 = 16;
const LEAST_RUNS: u64 = 2_000;
const MOST_FIRINGS: u64 = 5_000;
/// The runs and the products each get this much work, or a part of what the table of activities took if that is more.
const LEAST_WORK: u64 = 50_000_000;
const TABLE_PARTS: u64 = 6;

declare! {
    #[java("Activities.Pair", "{question}: in {log} of the log's cases, and {net} of the net's")]
    /// A question about two activities, or about one twice, that the net answers otherwise than the log.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct ActivityPair {
        /// What such a case has, in words.
        pub question: String,
        /// The same as an LTLf formula.
        pub formula: String,
        /// The share of the log's cases that have it.
        pub log: f64,
        /// The same in the net. It is an estimate if the net has too many markings.
        #[serde(flatten, serialize_with = "net")]
        pub net: NetValue,
    }
}

key_prefixes!(net);

impl ActivityPair {
    pub(super) fn gap(&self) -> f64 {
        (self.net.value - self.log).abs()
    }
}

struct DrawnRuns {
    counts: PairCounts,
    runs: u64,
    /// Those that were cut, and might have had any pair.
    open: u64,
}

impl DrawnRuns {
    fn new(
        semantics: &dyn Semantics,
        counted: &Names,
        seed: u64,
        most_runs: u64,
        work: u64,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let mut drawn = Self {
            counts: PairCounts::new(counted, semantics.labels().activities.all()),
            runs: 0,
            open: 0,
        };
        // Threads would each have a cache, and the work would depend on their number.
        let mut meter = meter.fresh();
        meter.options.threads = 1;
        let mut draw = |runs: u64, round: u64| {
            let (started, seed) = (meter.elapsed(), nth_seed(seed, round));
            let plan = RunsToDraw {
                runs,
                seed,
                most_firings: MOST_FIRINGS,
                most_events: usize::MAX,
                shown: Shown::Activities,
            };
            let show = |run: crate::solver::RandomRun<'_>| {
                drawn.runs += 1;
                drawn.open += u64::from(run.fate == RunOutcome::Cut);
                if run.fate == RunOutcome::Ended {
                    meter.tick(drawn.counts.add(run.trace, 1.0))
                } else {
                    Ok(())
                }
            };
            meter
                .attempt_stage(0.3, || unless_limited(simulate(semantics, plan, &meter, show)))
                .map(|_| meter.elapsed() - started)
        };
        // Runs get cheaper as markings are met again, so each round tells more than the one before.
        let (mut runs, mut runs_left, mut work_left) = (TRIAL_RUNS, most_runs, work);
        for round in 0..3 {
            let taken = draw(runs, round)?.max(1);
            (runs_left, work_left) = (runs_left - runs, work_left.saturating_sub(taken));
            let share = if round == 0 { work_left / 2 } else { work_left };
            runs = runs_left.min((share as f64 / taken as f64 * runs as f64) as u64);
            if runs == 0 {
                break;
            }
        }
        Ok(drawn)
    }

    fn share(&self, question: PairQuestion) -> f64 {
        self.counts.mass(question) / self.runs as f64
    }

    /// The interval allows for the question's having been picked among all.
    fn estimate(&self, question: PairQuestion) -> NetValue {
        let hits = self.counts.mass(question) as u64;
        NetValue::estimated(
            self.share(question),
            interval_among(self.counts.questions(), hits, self.open, self.runs),
        )
    }
}

/// Those whose gap the log's size does not explain, worst first. Without an `explorer`, all are estimates.
pub(super) fn furthest_off(
    semantics: &dyn Semantics,
    explorer: Option<&Explorer<'_>>,
    log: &Log,
    counted: &Names,
    seed: u64,
    meter: &Meter<'_>,
) -> Result<Vec<ActivityPair>> {
    let work = LEAST_WORK.max(meter.elapsed() / TABLE_PARTS);
    let in_log = PairCounts::of_log(counted, log, meter)?;
    let chance = Chance::of(log, in_log.questions());
    let most_runs = RUNS_PER_CASE.saturating_mul(chance.cases as u64).clamp(LEAST_RUNS, MOST_RUNS);
    let drawn = DrawnRuns::new(semantics, counted, seed, most_runs, work, meter)?;
    if drawn.runs == 0 {
        return Ok(Vec::new());
    }
    let suspects = in_log.widest(|question| {
        let (own, net) = (in_log.mass(question).min(1.0), drawn.share(question));
        (!chance.explains(own, net)).then_some((own - net).abs())
    });
    let (mut pairs, until) = (Vec::new(), meter.elapsed() + work);
    for question in suspects.into_iter().take(MOST_PAIRS) {
        let (formula, log) = (question.formula(counted), in_log.mass(question).min(1.0));
        let affordable = explorer.filter(|_| meter.elapsed() < until);
        let exact = affordable
            .map(|own| {
                meter.attempt_stage(0.1, || {
                    solve(&formula, own, until.saturating_sub(meter.elapsed()), meter)
                })
            })
            .transpose()?;
        let net = exact.flatten().unwrap_or_else(|| drawn.estimate(question));
        if chance.is_exceeded(log, net) {
            pairs.push(ActivityPair { question: question.words(counted), formula, log, net });
        }
    }
    pairs.sort_by(|a, b| b.gap().total_cmp(&a.gap()));
    Ok(pairs)
}

/// `None` if that takes more than the `work`.
fn solve(
    formula: &str,
    explorer: &Explorer<'_>,
    work: u64,
    meter: &Meter<'_>,
) -> Result<Option<NetValue>> {
    let compile = |options: &crate::run::Options<'_>| Specification::ltlf(formula, options);
    let Ok(wanted) = unless_limited(meter.relaying(compile))? else { return Ok(None) };
    let found = explorer.quickly(
        &wanted,
        Detail::Probabilities,
        &meter.fresh().within(usize::MAX, work),
    )?;
    Ok(found.ok().map(|endings| NetValue::exact(endings.total.bounds(0).lower)))
}
