//! What a net scores on logs that it has drawn itself.

use super::{Significance, TestOptions, VerdictWords};
use crate::analysis::conformance::{self, measures, uemsc};
use crate::analysis::simulation::sampling::{SampleOptions, each_trace};
use crate::model::{Log, LogBuilder, Net, Semantics};
use crate::run::{Error, Meter, Options, Phase, Result};
use crate::solver::{Engine, Wanted, nth_seed};

const WORDS: VerdictWords = VerdictWords {
    opening: "On logs of this size that it drew itself, the net scores",
    if_unlikely: "the log is not from this net",
    if_likely: "the log may well be from this net",
};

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
    let repeats = testing.repeats as usize;
    let score = || meter.relaying(|options| uemsc(net, log, options));
    let observed = meter.stage_among(repeats.saturating_add(1), score)?;
    // The drawn logs pass through much the same markings, so one engine serves them all.
    let (mut engine, of_one_repeat) =
        (Engine::default(), options.limits.max_work / testing.repeats);
    let of_repeat = |repeat: usize| {
        let seed = nth_seed(testing.seed, repeat as u64);
        // Drawing is quick beside scoring.
        let drawn =
            meter.stage(0.0, || draw(net, cases, seed, &meter.fresh().with_work(of_one_repeat)))?;
        meter.poll()?;
        let solved = conformance::solve(&mut engine, net, &drawn, Wanted::Measure, &meter.fresh());
        let found = solved.map_err(Error::without_bounds)?.answer.found;
        let of_each = meter.elapsed() as f64 / (repeat + 1) as f64;
        meter.check_patience(of_each * (repeats - repeat - 1) as f64, "repeats")?;
        Ok(measures::uemsc(&drawn, &found).lower)
    };
    let scores = meter.map_in_stages(0..repeats, of_repeat)?;
    // Where there are only bounds, a score counts as low if it may be, which only raises the p-value.
    let tested =
        Significance::new(observed.bounds().upper, scores, &WORDS, observed.warnings.clone());
    Ok(Significance { observed: observed.uemsc(), ..tested })
}

/// A run that does not end is no case, so another is drawn in its place.
fn draw(net: &Net, cases: u64, seed: u64, meter: &Meter<'_>) -> Result<Log> {
    const LEAST_RUNS: u64 = 64;
    let (mut log, mut missing, mut round) = (LogBuilder::new(), cases, 0);
    log.activities = net.labels().activities.clone();
    while missing > 0 {
        let sampling = SampleOptions {
            runs: cases.max(LEAST_RUNS),
            seed: nth_seed(seed, round),
            ..SampleOptions::default()
        };
        each_trace(net, &sampling, meter, |trace| {
            if missing > 0 {
                log.add_count(trace, 1);
                missing -= 1;
            }
            meter.check_memory(2 * log.bytes())
        })?;
        round += 1;
    }
    log.build()
}
