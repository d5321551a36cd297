//! What two logs score when their cases are shuffled between them.

use indexmap::IndexMap;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use super::{Significance, TestOptions, VerdictWords};
use crate::analysis::earth_movers::sides::Side;
use crate::analysis::earth_movers::start;
use crate::model::{Log, Names};
use crate::run::{Error, Meter, Options, Result, Workers, message, option};
use crate::solver::{Gains, Shortcuts, transport};

/// Printed probabilities may be this far from a whole number of cases.
const COUNT_TOLERANCE: f64 = 0.01;
const WORDS: VerdictWords = VerdictWords {
    opening: "With their cases shuffled between them, the logs score",
    if_unlikely: "the logs are not from one process",
    if_likely: "the logs may well be from one process",
};

/// Sets the EMSC of two logs beside what it is after their cases are shuffled between them. A low p-value
/// means that they are not from one process.
pub fn test_emsc(
    first: &Log,
    second: &Log,
    testing: &TestOptions,
    options: &Options<'_>,
) -> Result<Significance> {
    testing.check()?;
    let meter = start(options)?;
    let sizes = [testing.cases_of(first, 0)?, testing.cases_of(second, 1)?];
    let mut names = Names::default();
    let mut pooled = IndexMap::<Vec<u32>, [u64; 2]>::new();
    for (index, log) in [first, second].into_iter().enumerate() {
        for (trace, share) in Side::rows_of(log, &mut names) {
            pooled.entry(trace).or_default()[index] = whole_count(share, sizes[index])?;
        }
    }
    // Every variant may come to lie on either side, so the distances are found once for all pairs.
    let variants = || pooled.keys().map(|trace| (trace.clone(), 0.0)).collect();
    let (sources, sinks) = (Side::sources(variants()), Side::sinks(variants()));
    let threads = Workers::thread_count(options);
    let jobs = (testing.repeats as usize).saturating_add(1);
    let patterns = sinks.patterns(&meter)?;
    // The distances take about as long as one transport.
    let distances = || Gains::new(sources.slices(), &patterns, threads, &meter);
    let gains = meter.stage_among(jobs.saturating_add(1), distances)?;
    let of_repeat = (meter.elapsed() as f64) + 8.0 * (sizes[0] as f64 + sizes[1] as f64);
    let of_all = of_repeat * testing.repeats as f64;
    meter.fresh().with_work(options.limits.max_work).check_patience(of_all, "repeats and cases")?;
    let case_bytes =
        (sizes[0] as usize).saturating_add(sizes[1] as usize).saturating_mul(size_of::<u32>());
    let meter = meter.fresh_holding(Gains::bytes_for(pooled.len(), pooled.len()));
    meter.check_memory(case_bytes.saturating_mul(threads + 1))?;
    let of_side = |side: usize| {
        (0..)
            .zip(pooled.values())
            .flat_map(move |(variant, counts)| std::iter::repeat_n(variant, counts[side] as usize))
    };
    let (cases, first_size): (Vec<u32>, usize) =
        (of_side(0).chain(of_side(1)).collect(), of_side(0).count());
    let [of_sources, of_sinks] = [&sources, &sinks].map(|side| -> Vec<usize> {
        side.traces.iter().filter_map(|trace| pooled.get_index_of(trace)).collect()
    });
    // The first repeat has the cases as they are.
    let score = |(): &mut (), repeat: usize, meter: &Meter<'_>| -> Result<f64> {
        let (mut random, mut cases) = (ChaCha8Rng::seed_from_u64(testing.seed), cases.clone());
        random.set_stream(repeat as u64);
        if repeat > 0 {
            cases.shuffle(&mut random);
        }
        meter.tick(8 * cases.len())?;
        let (in_first, in_second) = cases.split_at(first_size);
        let (supplies, demands) = (masses(in_first, &of_sources), masses(in_second, &of_sinks));
        Ok(transport(&gains, [&supplies, &demands], Shortcuts::default(), 1, &meter.fresh())?.gain)
    };
    let mut scores = Workers::reporting().try_map(&meter, &mut vec![(); threads], jobs, score)?;
    let observed = scores.remove(0);
    Ok(Significance::new(
        observed,
        scores,
        &WORDS,
        first.all_warnings().clone().and(second.all_warnings()),
    ))
}

fn whole_count(share: f64, cases: u64) -> Result<u64> {
    let count = share * cases as f64;
    if (count - count.round()).abs() > COUNT_TOLERANCE.max(count * 1e-9) || count < 0.5 {
        return Err(Error::input(message![format!("a log cannot have {cases} cases, since one of its variants would have {count:.3} of them")].remedy(message!["check ", option("cases")])));
    }
    Ok(count.round() as u64)
}

/// The share of the cases that each variant has, in the given order.
fn masses(cases: &[u32], order: &[usize]) -> Vec<f64> {
    let mut counts = vec![0_u64; order.len()];
    cases.iter().for_each(|&variant| counts[variant as usize] += 1);
    order.iter().map(|&variant| counts[variant] as f64 / cases.len() as f64).collect()
}
