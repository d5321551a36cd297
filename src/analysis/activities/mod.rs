//! Each activity's frequency in a log beside that in a net, which shows where the net is not true.

pub(crate) mod estimated;
mod far_off;

use super::warnings::labels;
use super::wording::percent;
use crate::analysis::matching;
use crate::model::{Log, LogFrequency, Net, SILENT, Semantics, Spelled, sum};
use crate::run::{Bounds, Meter, Options, Phase, Result};
use crate::solver::{Answer, Explorer};

/// Gaps that differ by less count as equal, so that rounding does not decide the order.
const GAP_RESOLUTION: f64 = 1e-9;
/// Less livelock than this is not worth a warning.
const LEAST_LIVELOCK: f64 = 1e-4;

/// How often each activity happens, in a log and in a net.
///
/// A run that never ends is no case and has no events. Nothing is renormalised for it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Activities {
    /// Those of the log and of the net, starting with the one whose share of the cases is off most.
    pub rows: Vec<ActivityRow>,
    /// The mean number of events in a case of the log.
    pub log_length: f64,
    /// The same in the net.
    pub net_length: NetValue,
    /// By transition, how often it fires in a case.
    pub firings: Vec<NetValue>,
    /// The probability that a run of the net ends.
    pub ending: NetValue,
    /// What the ends of each of the net's values mean.
    pub certainty: Certainty,
    /// What the user should know about the net, the log and how their labels match.
    pub warnings: Vec<String>,
}

/// One activity, in the log and in the net. It is 0 on a side that does not have it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ActivityRow {
    /// Its name.
    pub activity: String,
    /// The share of the log's cases that have it.
    pub log_cases: f64,
    /// The same in the net.
    pub net_cases: NetValue,
    /// How often a case of the log has it, on average.
    pub log_events: f64,
    /// The same in the net.
    pub net_events: NetValue,
}

/// A number of the net, with the ends that [`Certainty`] explains.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct NetValue {
    /// The exact value, the lower bound or the estimate.
    pub value: f64,
    /// The lower end.
    pub lower: f64,
    /// The upper end. For a mean number of events it is infinite if some runs were not followed to their end.
    pub upper: f64,
}

/// What the ends of a [`NetValue`] mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Certainty {
    /// Both are the value, which is exact up to rounding.
    Exact,
    /// The true value lies between them.
    Bounded,
    /// They are a 99% confidence interval from random runs.
    Estimated,
}

impl NetValue {
    const ZERO: Self = Self { value: 0.0, lower: 0.0, upper: 0.0 };

    fn between(Bounds { lower, upper }: Bounds) -> Self {
        Self { value: lower, lower, upper }
    }

    /// How far a number is outside the ends.
    fn distance_to(self, other: f64) -> f64 {
        (self.lower - other).max(other - self.upper).max(0.0)
    }
}

/// The net's side of the table. Its lists of activities go by the net's ids.
struct NetSide {
    cases: Vec<NetValue>,
    events: Vec<NetValue>,
    length: NetValue,
    firings: Vec<NetValue>,
    ending: NetValue,
    certainty: Certainty,
}

/// Compares how often each activity happens in a log and in a net.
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
    compare(spelled.get(), log, &Meter::start(options, Phase::Exploring)?)
}

/// For a semantics that is spelled as the log is.
pub(super) fn compare(
    semantics: &dyn Semantics,
    log: &Log,
    meter: &Meter<'_>,
) -> Result<Activities> {
    let Answer { found, warnings } = Explorer::for_one(semantics, meter)?.frequencies(meter)?;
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
    let values = |all: Vec<Bounds>| all.into_iter().map(NetValue::between).collect();
    let side = NetSide {
        cases: values(found.cases),
        events: values(events),
        length: NetValue::between(length),
        firings: values(found.firings),
        ending: NetValue::between(found.ending),
        certainty: if found.is_exact { Certainty::Exact } else { Certainty::Bounded },
    };
    let mut warnings = [semantics.warnings(), warnings].concat();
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
    Ok(Activities::new(side, semantics, log, warnings))
}

impl Activities {
    fn new(net: NetSide, semantics: &dyn Semantics, log: &Log, mut warnings: Vec<String>) -> Self {
        let (names, in_log) = (&semantics.labels().activities, log.frequencies());
        let row = |activity: &String| {
            let own = log.activity_id(activity).map(|id| in_log[id as usize]);
            let LogFrequency { cases, events } = own.unwrap_or_default();
            let in_net = |values: &[NetValue]| {
                names.find(activity).map_or(NetValue::ZERO, |id| values[id as usize])
            };
            ActivityRow {
                activity: activity.clone(),
                log_cases: cases,
                net_cases: in_net(&net.cases),
                log_events: events,
                net_events: in_net(&net.events),
            }
        };
        let only_in_net = names.all().iter().filter(|name| log.activity_id(name).is_none());
        let mut rows: Vec<ActivityRow> =
            log.activities().iter().chain(only_in_net).map(row).collect();
        let gap = |in_net: NetValue, in_log: f64| match net.certainty {
            Certainty::Bounded => in_net.distance_to(in_log),
            _ => (in_net.value - in_log).abs(),
        };
        rows.sort_by_key(|row| {
            let gaps = [gap(row.net_cases, row.log_cases), gap(row.net_events, row.log_events)];
            std::cmp::Reverse(gaps.map(|own| (own / GAP_RESOLUTION).round() as u64))
        });
        warnings.extend_from_slice(log.warnings());
        warnings.extend(labels::of_labels(names, log, false));
        Self {
            rows,
            log_length: sum(in_log.iter().map(|own| own.events)),
            net_length: net.length,
            firings: net.firings,
            ending: net.ending,
            certainty: net.certainty,
            warnings,
        }
    }
}
