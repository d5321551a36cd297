//! What a net scores on logs that it has drawn itself.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Significance, TestOptions, VerdictWords};
use crate::analysis::conformance::{self, uemsc};
use crate::analysis::simulation::sampling::{SampleOptions, each_trace};
use crate::model::{Log, LogBuilder, Net, Semantics, sum};
use crate::run::{Error, Meter, Options, Phase, Result};
use crate::solver::{Engine, Wanted, nth_seed};

/// So many drawn logs are solved together, as long as they have at most so many cases. Each may be a variant to hold.
const MOST_POOLED: usize = 32;
const POOLED_CASES: u64 = 100_000;
const DRAWING_PROGRESS: f64 = 0.15;
/// For drawing a case and counting it, in the meter's operations.
const LEAST_CASE_COST: f64 = 100.0;
const WORDS: VerdictWords = VerdictWords {
    opening: "On logs of this size that it drew itself, the net scores",
    if_unlikely: "the log is not from this net",
    if_likely: "the log may well be from this net",
};

/// On a net that only gives bounds, chance moves a score far more than this, and closer bounds take minutes.
const BOUNDED_SCORES: f64 = 1e-5;

/// Sets a log's uEMSC beside that of logs with as many cases, drawn from the net itself. A low p-value means
/// that the log is not from this net.
///
/// If the weights were fitted to the same log, the p-value is too high.
pub fn test_uemsc(
    net: &Net,
    log: &Log,
    testing: &TestOptions,
    options: &Options<'_>,
) -> Result<Significance> {
    testing.check()?;
    let log = &crate::analysis::match_log(net, log, options)?;
    let cases = testing.cases_of(log, 0)?;
    let meter = Meter::start(options, Phase::Solving)?;
    meter.check_patience(
        LEAST_CASE_COST * cases as f64 * testing.repeats as f64,
        "repeats and cases",
    )?;
    let repeats = testing.repeats as usize;
    let score = || meter.relaying(|options| uemsc(net, log, options));
    let observed = meter.stage_among(repeats.saturating_add(1), score)?;
    let mut scores = Vec::new();
    while scores.len() < repeats {
        let done = scores.len();
        let count =
            ((POOLED_CASES / cases.max(1)) as usize).clamp(1, MOST_POOLED).min(repeats - done);
        let of_pool =
            || pooled_scores(net, cases, done..done + count, testing, observed.is_exact(), &meter);
        scores.extend(meter.stage(count as f64 / (repeats - done) as f64, of_pool)?);
        let of_each = meter.elapsed() as f64 / scores.len() as f64;
        meter.check_patience(of_each * (repeats - scores.len()) as f64, "repeats")?;
        meter.poll()?;
    }
    // Where there are only bounds, a score counts as low if it may be, which only raises the p-value.
    let tested =
        Significance::new(observed.bounds().upper, scores, &WORDS, observed.warnings.clone());
    Ok(Significance { observed: observed.uemsc(), ..tested })
}

/// The uEMSC of the logs of these repeats. Their variants pass through much the same markings, so they are solved as
/// one log.
fn pooled_scores(
    net: &Net,
    cases: u64,
    repeats: Range<usize>,
    testing: &TestOptions,
    may_be_exact: bool,
    meter: &Meter<'_>,
) -> Result<Vec<f64>> {
    let (mut pool, max_work) = (LogBuilder::new(), meter.limits().max_work);
    pool.activities = net.labels().activities.clone();
    let mut solving = meter.fresh().with_work(max_work.saturating_mul(repeats.len() as u64));
    if !may_be_exact && meter.options.has_usual_tolerance() {
        solving = meter.fresh();
        solving.options.tolerance = BOUNDED_SCORES / repeats.len() as f64;
    }
    let of_repeat = |repeat: usize| {
        draw(net, cases, nth_seed(testing.seed, repeat as u64), &mut pool, &meter.fresh())
    };
    let logs = meter.stage(DRAWING_PROGRESS, || meter.map_in_stages(repeats, of_repeat))?;
    meter.poll()?;
    let solved =
        conformance::solve(&mut Engine::default(), net, &pool.build()?, Wanted::Measure, &solving);
    let in_net = solved.map_err(Error::without_bounds)?.answer.found.lower;
    let covered = |(&variant, &count): (&u32, &u64)| {
        in_net[variant as usize].to_probability().min(count as f64 / cases as f64)
    };
    Ok(logs.iter().map(|counts| sum(counts.iter().map(covered)).min(1.0)).collect())
}

/// Adds a log to the `pool`, and gives its cases by variant. A run that does not end is no case, so another is drawn
/// in its place.
fn draw(
    net: &Net,
    cases: u64,
    seed: u64,
    pool: &mut LogBuilder,
    meter: &Meter<'_>,
) -> Result<BTreeMap<u32, u64>> {
    const LEAST_RUNS: u64 = 64;
    let (mut counts, mut missing, mut round) = (BTreeMap::new(), cases, 0);
    while missing > 0 {
        let sampling = SampleOptions {
            runs: cases.max(LEAST_RUNS),
            seed: nth_seed(seed, round),
            ..SampleOptions::default()
        };
        each_trace(net, &sampling, meter, |trace| {
            if missing > 0 {
                *counts.entry(pool.add_count(trace, 1)).or_default() += 1;
                missing -= 1;
            }
            meter.check_memory(2 * pool.bytes())
        })?;
        round += 1;
    }
    Ok(counts)
}
