//! Finds a column of a CSV log by its name, however that is spelled.

use crate::formats::logs::classifier::{LIFECYCLE, NAME};

// The usual names, the most telling first, in the form that `plain` gives.
pub(super) const CASE: &[&str] = &[
    "caseconceptname",
    "caseid",
    "case",
    "caseidentifier",
    "casenumber",
    "caseno",
    "casekey",
    "traceid",
    "trace",
];
const ACTIVITY: &[&str] = &[
    "conceptname",
    "eventconceptname",
    "activity",
    "activityname",
    "activitylabel",
    "eventname",
    "event",
    "task",
    "taskname",
    "action",
    "activityid",
];
const TRANSITION: &[&str] =
    &["lifecycletransition", "eventlifecycletransition", "lifecycle", "lifecycleid"];
const SORTING: &[&str] = &[
    "sorting",
    "sort",
    "sortkey",
    "sortorder",
    "sortindex",
    "sortnumber",
    "sortcolumn",
    "eventorder",
    "eventsequence",
    "sequence",
    "sequencenumber",
    "seq",
    "seqno",
    "seqnr",
    "seqnum",
];
/// Camunda and ServiceNow count the changes to a case.
const COUNTERS: [&str; 2] = ["sequencecounter", "sysmodcount"];
/// These may number the events of a case, or something else.
pub(super) const NUMBERING: &[&str] = &[
    "eventindex",
    "eventidx",
    "eventnumber",
    "eventnr",
    "eventno",
    "eventnum",
    "eventposition",
    "activityorder",
    "stepnumber",
    "stepnr",
    "stepno",
    "step",
    "position",
    "order",
    "index",
    "eventid",
];
pub(super) const ZONE: &[&str] =
    &["timezone", "timezoneid", "timezonename", "tz", "utcoffset", "tzoffset", "zeitzone", "zone"];

pub(super) fn plain(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub(super) fn by_usual_name(header: &[String], names: &[&str]) -> Option<usize> {
    let header: Vec<String> = header.iter().map(|name| plain(name)).collect();
    names.iter().find_map(|name| header.iter().position(|own| own == name))
}

/// The only column whose name has this word in it, as in "Order (case id)".
pub(super) fn by_word(header: &[String], word: &str) -> Option<usize> {
    let mut matching = (0..header.len()).filter(|&column| plain(&header[column]).contains(word));
    matching.next().filter(|_| matching.next().is_none())
}

pub(super) fn by_given_name(header: &[String], name: &str) -> Option<usize> {
    let exact = header.iter().position(|own| own == name.trim());
    exact.or_else(|| match name.trim() {
        NAME => by_usual_name(header, ACTIVITY).or_else(|| by_word(header, "activity")),
        LIFECYCLE => by_usual_name(header, TRANSITION),
        _ => by_usual_name(header, &[&plain(name)]).filter(|_| !plain(name).is_empty()).or_else(
            || {
                let is_made_up = |own: &String| {
                    own.starts_with("column") && own.split(' ').next() == Some(name.trim())
                };
                header.iter().position(is_made_up)
            },
        ),
    })
}

/// One name, or several with commas between them.
pub(super) fn by_given_names(header: &[String], names: &str) -> Option<Vec<usize>> {
    match header.iter().position(|own| own == names) {
        Some(column) => Some(vec![column]),
        None => names.split(',').map(|name| by_given_name(header, name)).collect(),
    }
}

/// Says which of these names the header lacks, and what may have been meant.
pub(super) fn lacking(header: &[String], names: &str) -> Option<String> {
    let name = names.split(',').find(|name| by_given_name(header, name).is_none())?.trim();
    let distance = |own: &&String| strsim::osa_distance(&plain(own), &plain(name));
    let nearest =
        header.iter().min_by_key(distance).filter(|own| 3 * distance(own) <= name.len().max(3));
    Some(format!(
        "{name:?}{}",
        nearest.map_or(String::new(), |own| format!(" (is {own:?} meant?)"))
    ))
}

pub(super) fn is_counter(name: &str) -> bool {
    COUNTERS.iter().any(|word| plain(name).contains(word))
}

/// Celonis has `_SORTING`, and bupaR `.order`. A plain "Order" is rather what a customer placed.
pub(super) fn sorting_column(header: &[String]) -> Option<usize> {
    let by_part = || ["sorting"].iter().chain(&COUNTERS).find_map(|word| by_word(header, word));
    let named = by_usual_name(header, SORTING).or_else(by_part);
    named.or_else(|| header.iter().position(|name| name == ".order"))
}
