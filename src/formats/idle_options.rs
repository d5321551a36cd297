//! Warns of the options that do nothing for a file.

use super::nets::draft::Draft;
use super::recognition::detect::{DetectedLog, NetFormat};
use super::{FinalMarkings, Priorities, ReadOptions, TimedWeights};
use crate::model::Finals;
use crate::run::Message;

/// Each option, whether it was given in vain, and why that is.
fn warnings<const N: usize>(options: [(&str, bool, &str); N], file: &str) -> Vec<Message> {
    let idle = options.into_iter().filter(|&(_, is_idle, _)| is_idle);
    idle.map(|(option, _, why)| Message::ignored(option, &format!("{file} {why}"))).collect()
}

pub(super) fn of_net(
    kind: NetFormat,
    draft: &Draft,
    format: &ReadOptions,
    file: &str,
) -> Vec<Message> {
    let has_priorities =
        draft.transitions.windows(2).any(|pair| pair[0].priority != pair[1].priority);
    let mut timed = draft.timing.timed().peekable();
    let has_timed = timed.peek().is_some() || !draft.timing.infinite_servers.is_empty();
    let has_exponential = timed.any(|(_, own)| own.is_exponential());
    let is_timed_in_vain =
        |meaning| !(has_exponential || has_timed && meaning == TimedWeights::Weights);
    let options = [
        (
            "final-markings",
            format.final_markings == FinalMarkings::Ignore && draft.finals == Finals::Any,
            "declares no final markings",
        ),
        ("pool", format.pool.is_some() && kind != NetFormat::Bpmn, "is not BPMN"),
        ("scenario", format.scenario.is_some() && kind != NetFormat::Bpmn, "is not BPMN"),
        (
            "timed",
            format.timed_weights.is_some_and(is_timed_in_vain),
            "has no exponential distribution",
        ),
        (
            "priorities",
            format.priorities == Priorities::Ignore && !has_priorities && !has_timed,
            "has no differing priorities",
        ),
    ];
    warnings(options, file)
}

pub(super) fn of_log(kind: DetectedLog, format: &ReadOptions, file: &str) -> Vec<Message> {
    const NO_TABLE: &str = "is not CSV";
    const ONLY_ACTIVITIES: &str = "is a .slang file, which holds only activities";
    let (is_table, is_slang) = (kind == DetectedLog::Csv, kind == DetectedLog::Slang);
    let reads_times =
        is_table || (!is_slang && (format.time_column.is_some() || format.keep_cases));
    let options = [
        ("classifier", format.classifier.is_some() && is_slang, ONLY_ACTIVITIES),
        ("lifecycle", !format.lifecycle.is_empty() && is_slang, ONLY_ACTIVITIES),
        ("time-column", format.time_column.is_some() && is_slang, ONLY_ACTIVITIES),
        ("date-order", format.date_order.is_some() && !reads_times, "is not sorted by time"),
        ("separator", format.separator.is_some() && !is_table, NO_TABLE),
        ("backslash-quotes", format.backslash_quotes && !is_table, NO_TABLE),
        ("case-column", format.case_column.is_some() && !is_table, NO_TABLE),
        ("sorting-column", format.sorting_column.is_some() && !is_table, NO_TABLE),
        ("reverse-ties", format.reverse_ties && !is_table, NO_TABLE),
        ("keep-ties", format.keep_ties && !is_table, NO_TABLE),
        ("show-columns", format.show_columns && !is_table, NO_TABLE),
    ];
    warnings(options, file)
}
