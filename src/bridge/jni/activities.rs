//! The operations that compare how often each activity happens in a log and in a net.

use super::callbacks::Behaviour;
use super::operation::{Call, Operation};
use super::registry::Held;
use super::simulation::Drawing;
use super::wire::{codes, message};
use crate::analysis::activities::{self, estimated};
use crate::analysis::{Activities, ActivityRow, Certainty, NetValue};
use crate::model::Log;
use crate::run::Result;

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(130, "activities", compare),
        Operation::new(131, "estimateActivities", estimate),
    ]
}

codes!(Certainty { Exact = 1, Bounded = 2, Estimated = 3 });

message! {
    struct NetValueData { value: f64, lower: f64, upper: f64 }
}

impl From<NetValue> for NetValueData {
    fn from(NetValue { value, lower, upper }: NetValue) -> Self {
        Self { value, lower, upper }
    }
}

message! {
    struct ActivityRowData {
        activity: String,
        log_cases: f64,
        net_cases: NetValueData,
        log_events: f64,
        net_events: NetValueData,
    }
}

message! {
    struct ActivitiesReply {
        rows: Vec<ActivityRowData>,
        log_length: f64,
        net_length: NetValueData,
        firings: Vec<NetValueData>,
        ending: NetValueData,
        certainty: Certainty,
        far_off_example: Option<String>,
        warnings: Vec<String>,
    }
}

impl ActivitiesReply {
    pub fn new(table: Activities) -> Self {
        let row = |own: ActivityRow| ActivityRowData {
            activity: own.activity,
            log_cases: own.log_cases,
            net_cases: own.net_cases.into(),
            log_events: own.log_events,
            net_events: own.net_events.into(),
        };
        Self {
            far_off_example: table.far_off_example(),
            rows: table.rows.into_iter().map(row).collect(),
            log_length: table.log_length,
            net_length: table.net_length.into(),
            firings: table.firings.into_iter().map(NetValueData::from).collect(),
            ending: table.ending.into(),
            certainty: table.certainty,
            warnings: table.warnings,
        }
    }
}

message! {
    struct CompareActivities { net: Behaviour, log: Held<Log> }
}

fn compare(
    CompareActivities { net, log }: CompareActivities,
    call: &Call<'_>,
) -> Result<ActivitiesReply> {
    net.with(call.java, |net| activities::of_semantics(net, &log, &call.options))
        .map(ActivitiesReply::new)
}

message! {
    struct EstimateActivities { drawing: Drawing, log: Held<Log> }
}

fn estimate(
    EstimateActivities { drawing, log }: EstimateActivities,
    call: &Call<'_>,
) -> Result<ActivitiesReply> {
    let table = drawing.net.with(call.java, |net| {
        estimated::of_semantics(net, &log, &drawing.options(), &call.options)
    });
    table.map(ActivitiesReply::new)
}
