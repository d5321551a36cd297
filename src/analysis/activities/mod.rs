//! Each activity's frequency in a log beside that in a net, which shows where the net is not true.

pub(super) mod changes;
pub(crate) mod estimated;
mod far_off;
pub(crate) mod judgement;
mod pair_counts;
pub(super) mod pairs;
pub(super) mod truth;

use self::pair_counts::{GAP_RESOLUTION, commonest};
use self::pairs::{ActivityPair, furthest_off};
use super::log_shares::chance::Chance;
use super::warnings::labels;
use super::wording::percent;
use crate::analysis::matching;
use crate::analysis::simulation::sampling::{SampleOptions, each_run_of};
use crate::model::{Log, LogFrequency, Net, SILENT, Semantics, Spelled, sum};
use crate::run::{
    Bounds, Certainty, Meter, NetValue, Options, Phase, Result, Warnings, declare, key_prefixes,
    message, option,
};
use crate::solver::{Answer, Explorer, Shown};

/// The part of the progress that is not for the pairs.
const TABLE_PROGRESS: f64 = 0.9;
/// Before any estimate.
const SOLVING_PROGRESS: f64 = 0.95;
/// They give intervals of under one point.
const RUNS_IN_PLACE_OF_BOUNDS: u64 = 200_000;
/// Less livelock than this is not worth a warning.
pub(super) const LEAST_LIVELOCK: f64 = 1e-4;

declare! {
    #[java("Activities")]
    /// How often each activity happens, in a log and in a net.
    ///
    /// A run that never ends is no case and has no events. Nothing is renormalised for it.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct Activities {
        /// Those of the log and of the net, starting with the one whose share of the cases is off most.
        #[serde(rename = "activities")]
        pub rows: Vec<ActivityRow>,
        /// The questions about two activities on which the net is furthest off, worst first. Each gap is more than the log's
        /// size explains.
        pub pairs: Vec<ActivityPair>,
        /// The log's cases. A log of probabilities is taken for the fewest that give them.
        pub log_size: u64,
        /// The mean number of events in a case of the log.
        pub log_length: f64,
        /// The same in the net.
        #[serde(flatten, serialize_with = "net_length")]
        pub net_length: NetValue,
        /// By transition, how often it fires in a case.
        #[serde(flatten, serialize_with = "firings")]
        pub firings: Vec<NetValue>,
        /// The probability that a run of the net ends.
        #[serde(flatten, serialize_with = "ending")]
        pub ending: NetValue,
        /// What the ends of each of the net's values mean.
        #[serde(skip)]
        pub certainty: Certainty,
        /// What the user should know about the net, the log and how their labels match.
        #[serde(skip)]
        pub warnings: Warnings,
    }

    impl Activities {
        /// A sentence on the plainest way in which the net is far from the log, if it is: the share of the cases
        /// with an activity or a pair is off by 10 points, an activity is five times too rare or too common, or
        /// cases are half as long again on one side.
        /// Only what the bounds make certain counts.
        #[serde(skip)]
        pub fn far_off_example(&self) -> Option<String> {
            self.first_far_off()
        }

        /// The probability of the net's runs that were not followed to their end.
        #[serde(skip)]
        pub fn unfollowed(&self) -> f64 {
            self.ending.ends().width()
        }

        #[java(skip)]
        fn exact(&self) -> bool {
            self.certainty == Certainty::Exact
        }

        #[java(skip)]
        fn estimated(&self) -> bool {
            self.certainty == Certainty::Estimated
        }
    }
}

declare! {
    #[java("Activities.Row", "{activity}: in {log_cases} of the log's cases, and {net_cases} of the net's")]
    /// One activity, in the log and in the net. It is 0 on a side that does not have it.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct ActivityRow {
        /// Its name.
        pub activity: String,
        /// The share of the log's cases that have it.
        pub log_cases: f64,
        /// The same in the net.
        #[serde(flatten, serialize_with = "net_cases")]
        pub net_cases: NetValue,
        /// How often a case of the log has it, on average.
        pub log_events: f64,
        /// The same in the net.
        #[serde(flatten, serialize_with = "net_events")]
        pub net_events: NetValue,
        /// Whether the shares of the cases differ by more than the log's size explains.
        #[serde(rename = "beyond_chance")]
        pub is_beyond_chance: bool,
    }
}

key_prefixes!(net_cases, net_events, net_length, firings, ending);

/// The net's values, by activity or by transition.
struct NetSide {
    cases: Vec<NetValue>,
    events: Vec<NetValue>,
    length: NetValue,
    firings: Vec<NetValue>,
    ending: NetValue,
}

/// Compares how often each activity happens in a log and in a net. Where the default limits leave the shares over a
/// point wide, they are estimated.
pub fn activities(net: &Net, log: &Log, options: &Options<'_>) -> Result<Activities> {
    of_semantics(net, log, options)
}

pub(crate) fn of_semantics(
    semantics: &dyn Semantics,
    log: &Log,
    options: &Options<'_>,
) -> Result<Activities> {
    let log = &matching::log(semantics, log, options)?;
    let spelled = Spelled::new(semantics, log.activities());
    let meter = Meter::start(options, Phase::Exploring)?;

    match meter.attempt_stage(SOLVING_PROGRESS, || compare(spelled.get(), log, &meter)) {
        Err(error)
            if error.is_limit()
                && options.allows_an_estimate()
                && has_short_runs(spelled.get(), &meter)? =>
        {
            let sampling =
                SampleOptions { runs: RUNS_IN_PLACE_OF_BOUNDS, ..SampleOptions::default() };
            let mut table = meter
                .relaying(|own| estimated::of_semantics(spelled.get(), log, &sampling, own))?;
            table.warnings.push(
                message![format!("the net has too many markings for close bounds, so its values are estimated from {RUNS_IN_PLACE_OF_BOUNDS} random runs")]
                    .remedy(message!["for true bounds, give ", option("wide-bounds")]),
            );
            Ok(table)
        }
        found => found,
    }
}

/// Whether the runs for an estimate would take no more than some seconds.
fn has_short_runs(semantics: &dyn Semantics, meter: &Meter<'_>) -> Result<bool> {
    const RUNS: u64 = 200;
    const MOST_MEAN_FIRINGS: u64 = 1_000;
    let few = SampleOptions { runs: RUNS, ..SampleOptions::default() };
    let drawn = meter.stage(0.0, || {
        each_run_of(Shown::Activities, semantics, &few, &meter.fresh(), |_| Ok(()))
    })?;
    Ok(drawn.firings * semantics.slowness() as u64 <= RUNS * MOST_MEAN_FIRINGS)
}

/// For a semantics that is spelled as the log is.
pub(super) fn compare(
    semantics: &dyn Semantics,
    log: &Log,
    meter: &Meter<'_>,
) -> Result<Activities> {
    let explorer = Explorer::for_one(semantics, meter)?;
    let Answer { found, warnings, .. } =
        meter.attempt_stage(TABLE_PROGRESS, || explorer.frequencies(meter))?;
    let labels = semantics.labels();
    let mut events = vec![Bounds { lower: 0.0, upper: 0.0 }; labels.activities.len()];
    for (&activity, firings) in labels.of_transition.iter().zip(&found.firings) {
        if activity != SILENT {
            events[activity as usize].lower += firings.lower;
            events[activity as usize].upper += firings.upper;
        }
    }
    let lower = sum(events.iter().map(|own| own.lower));
    let length = Bounds { lower, upper: if found.is_exact { lower } else { f64::INFINITY } };
    let value = |bounds: Bounds| NetValue::within(bounds, found.is_exact);
    let values = |all: Vec<Bounds>| all.into_iter().map(value).collect();
    let side = NetSide {
        cases: values(found.cases),
        events: values(events),
        length: value(length),
        firings: values(found.firings),
        ending: value(found.ending),
    };
    let mut warnings = semantics.warnings().and(&warnings);
    if found.ending.upper < 1.0 - LEAST_LIVELOCK {
        let fault = if semantics.declaring_net().is_some() {
            "gets stuck or has livelock"
        } else {
            "has livelock"
        };
        let at_least = if found.is_exact { "" } else { "at least " };
        warnings.push(format!(
            "the net {fault}: {at_least}{} of its runs never end, and count as having no activity",
            percent(1.0 - found.ending.upper)
        ));
    }
    Activities::new(side, semantics, log, warnings).with_pairs(
        semantics,
        Some(&explorer),
        log,
        0,
        meter,
    )
}

impl Activities {
    /// Whether the runs that were not followed are too few to show in three digits of a share.
    pub(crate) fn is_nearly_exact(&self) -> bool {
        self.unfollowed() < LEAST_LIVELOCK
    }

    /// If not, a large difference could be hidden in the bounds.
    pub(super) fn is_closely_known(&self) -> bool {
        self.unfollowed() <= 0.01
    }

    fn with_pairs(
        self,
        semantics: &dyn Semantics,
        explorer: Option<&Explorer<'_>>,
        log: &Log,
        seed: u64,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let counted = commonest(
            self.rows.iter().map(|row| (&*row.activity, row.log_cases.max(row.net_cases.value))),
        );
        Ok(Self { pairs: furthest_off(semantics, explorer, log, &counted, seed, meter)?, ..self })
    }

    fn new(net: NetSide, semantics: &dyn Semantics, log: &Log, mut warnings: Warnings) -> Self {
        let (names, in_log) = (&semantics.labels().activities, log.frequencies());
        let (certainty, chance) =
            (net.ending.certainty, Chance::of(log, names.len().max(in_log.len())));
        let absent = NetValue { certainty, ..NetValue::exact(0.0) };
        let row = |activity: &String| {
            let own = log.activity_id(activity).map(|id| in_log[id as usize]);
            let LogFrequency { cases, events } = own.unwrap_or_default();
            let in_net =
                |values: &[NetValue]| names.find(activity).map_or(absent, |id| values[id as usize]);
            ActivityRow {
                activity: activity.clone(),
                log_cases: cases,
                net_cases: in_net(&net.cases),
                log_events: events,
                net_events: in_net(&net.events),
                is_beyond_chance: chance.is_exceeded(cases, in_net(&net.cases)),
            }
        };
        let only_in_net = names.all().iter().filter(|name| log.activity_id(name).is_none());
        let mut rows: Vec<ActivityRow> =
            log.activities().iter().chain(only_in_net).map(row).collect();
        let gap = |in_net: NetValue, in_log: f64| match certainty {
            Certainty::Bounded => in_net.distance_to(in_log),
            _ => (in_net.value - in_log).abs(),
        };
        rows.sort_by_key(|row| {
            let gaps = [gap(row.net_cases, row.log_cases), gap(row.net_events, row.log_events)];
            std::cmp::Reverse(gaps.map(|own| (own / GAP_RESOLUTION).round() as u64))
        });
        warnings.add(log.all_warnings());
        warnings.extend(labels::of_labels(names, log, false));
        Self {
            rows,
            pairs: Vec::new(),
            log_size: chance.cases as u64,
            log_length: sum(in_log.iter().map(|own| own.events)),
            net_length: net.length,
            firings: net.firings,
            ending: net.ending,
            certainty,
            warnings,
        }
    }
}
