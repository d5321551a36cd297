//! From a log alone to a net that is true to it. `solver::splitting` has the method.

mod drawn_up;
mod size;

use std::time::{Duration, Instant};

use crate::analysis::activities::{Activities, truth};
use crate::analysis::conformance::{Conformance, conformance};
use crate::analysis::duration::waits;
use crate::analysis::wording::percent;
use crate::model::{Log, Net, sum};
use crate::run::{
    Error, Message, Meter, Options, Phase, Result, Warnings, declare, message, option,
};
use crate::solver::{Cases, SearchRequest, find_machine};

/// The parts of the progress that is left: for the search, and for the measures.
const SEARCHING_PROGRESS: f64 = 0.9;
const MEASURING_PROGRESS: f64 = 0.5;

declare! {
    options
    #[java("DiscoveryOptions")]
    /// How to discover a net. By default every case fits it, the seed is 0, and there is no time limit.
    #[derive(Clone, Debug, Default)]
    #[non_exhaustive]
    pub struct DiscoveryOptions {
        /// Asks for the truest net of at most this size, for reading. It may give up rare cases.
        pub max_transitions: Option<usize>,
        /// The same seed gives the same net, with any number of threads.
        pub seed: u64,
        /// When to stop searching and take the best net so far.
        pub time_limit: Option<Duration>,
        /// The number of cases of a log of probabilities. By default it is the least that gives whole counts.
        pub cases: Option<u64>,
    }
}

/// A net that was found for a log.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Discovery {
    /// It has one token. Several transitions may have one label, and a silent one ends a case. If the log has times, it has
    /// their [waits](Net::waits).
    pub net: Net,
    /// The conformance of the log to the net.
    pub conformance: Conformance,
    /// How true the net is to the log, unless a limit kept that from being found.
    pub activities: Option<Activities>,
    /// The log's mass on the variants that were given up to keep the net small.
    pub ignored: f64,
    /// What the user should know about the log and the search.
    pub warnings: Warnings,
}

/// Finds a net with its weights. Its places remember whatever of a case's past bears on its future.
pub fn discover(log: &Log, asked: &DiscoveryOptions, options: &Options<'_>) -> Result<Discovery> {
    let (started, meter) = (Instant::now(), Meter::start(options, Phase::Fitting)?);
    let mut warnings = log.all_warnings().clone();
    let size = size::of_log(log, asked.cases, &mut warnings)?;
    meter.check_memory(2 * log.bytes())?;
    let count = |(index, own): (usize, crate::model::Variant<'_>)| {
        (log.trace(index), own.count().map_or(size * own.probability(), |count| count as f64))
    };
    let cases = Cases::new(log.variants().enumerate().map(count), log.activities().len());
    let time_used = || match asked.time_limit {
        Some(Duration::ZERO) => f64::INFINITY,
        Some(limit) => started.elapsed().div_duration_f64(limit),
        None => 0.0,
    };
    let request = SearchRequest {
        most_transitions: asked.max_transitions,
        seed: asked.seed,
        time_used: &time_used,
    };
    let found = meter.stage(SEARCHING_PROGRESS, || {
        find_machine(&cases, &request, &meter.fresh_holding(2 * log.bytes()))
    })?;
    let larger = || message!["allow a larger net with ", option("max-transitions")];
    if found.machine.moves.is_empty() {
        return Err(Error::input(
            message!["no net of so few transitions was found that has any of the log's cases"]
                .remedy(larger()),
        ));
    }
    warnings.extend(
        found
            .was_out_of_time
            .then_some("the time limit ended the search, so this is the best net so far"),
    );
    warnings.extend(
        found
            .limit
            .map(|limit| message!["the search ended early, so a truer net may exist: ", limit]),
    );

    let mut net = drawn_up::net(&found.machine, log.activities())?;
    meter.stage(0.0, || waits::learn(&mut net, log, &mut warnings, &meter.fresh()))?;
    let exact = Options { exact_labels: true, ..*options };
    let measure = |options: &Options<'_>| {
        conformance(&net, log, &Options { monitor: options.monitor, ..exact })
    };
    let conformance = meter.stage(MEASURING_PROGRESS, || meter.relaying(measure))?;
    let given_up = conformance.variants().filter(|row| row.net_log10.is_infinite());
    let ignored = sum(given_up.map(|row| row.variant.probability()));
    if ignored > 0.0 {
        let loss = message![
            "to stay this small, the net gives up ",
            percent(ignored),
            " of the log, so its answers about rare paths are wrong"
        ];
        warnings.push(loss.remedy(larger()));
    }
    let remedy: Message = if asked.max_transitions.is_some() {
        larger()
    } else {
        "check each answer against the log".into()
    };
    let compare = |options: &Options<'_>| {
        truth::compare(&net, log, "discovered", remedy, &mut warnings, options)
    };
    let activities = meter.stage(1.0, || meter.relaying(compare))?;
    Ok(Discovery { net, conformance, activities, ignored, warnings })
}
