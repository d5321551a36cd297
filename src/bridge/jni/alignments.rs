//! The operations that find a net's nearest traces.

use super::callbacks::Behaviour;
use super::envelope::Interval;
use super::operation::{Call, Operation};
use super::registry::Held;
use super::wire::message;
use crate::analysis::{ActivityEdits, AlignedStep, Alignment, alignments};
use crate::model::Log;
use crate::run::Result;

pub(super) fn operations() -> Vec<Operation> {
    vec![Operation::new(140, "align", align), Operation::new(141, "alignments", align_log)]
}

message! {
    /// A silent step has no activity, and a skipped event no transition.
    struct StepData { activity: Option<String>, transition: Option<u32>, is_edit: bool }
}

message! {
    struct AlignmentData { text: String, steps: Vec<StepData>, edits: u32, least_edits: u32, is_likeliest: bool }
}

impl AlignmentData {
    pub fn new(alignment: Alignment) -> Self {
        let step = |own: &AlignedStep| StepData {
            activity: own.activity().map(str::to_owned),
            transition: own.transition().map(|index| index as u32),
            is_edit: matches!(own, AlignedStep::Skipped { .. } | AlignedStep::Added { .. }),
        };
        Self {
            text: alignment.to_string(),
            steps: alignment.steps.iter().map(step).collect(),
            edits: alignment.edits as u32,
            least_edits: alignment.least_edits as u32,
            is_likeliest: alignment.is_likeliest,
        }
    }
}

message! {
    struct AlignTrace { net: Behaviour, trace: Vec<String> }
}

fn align(AlignTrace { net, trace }: AlignTrace, call: &Call<'_>) -> Result<AlignmentData> {
    net.with(call.java, |net| alignments::of_trace(net, trace, &call.options))
        .map(AlignmentData::new)
}

message! {
    struct ActivityEditsData { activity: String, skipped: f64, added: f64 }
}

message! {
    struct AlignmentsReply {
        variants: Vec<Option<AlignmentData>>,
        edits: Interval,
        activities: Vec<ActivityEditsData>,
        unaligned: f64,
        warnings: Vec<String>,
    }
}

message! {
    struct AlignLog { net: Behaviour, log: Held<Log> }
}

fn align_log(AlignLog { net, log }: AlignLog, call: &Call<'_>) -> Result<AlignmentsReply> {
    let found = net.with(call.java, |net| alignments::of_log(net, &log, &call.options))?;
    let row =
        |ActivityEdits { activity, skipped, added }| ActivityEditsData { activity, skipped, added };
    Ok(AlignmentsReply {
        variants: found.variants.into_iter().map(|own| own.map(AlignmentData::new)).collect(),
        edits: found.edits.into(),
        activities: found.activities.into_iter().map(row).collect(),
        unaligned: found.unaligned,
        warnings: found.warnings,
    })
}
