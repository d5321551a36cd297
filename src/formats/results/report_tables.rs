//! The tables of a report, with their numbers in words.

use crate::analysis::findings::ReportFindings;
use crate::analysis::wording::{fine_percent, range, three_digits, time_span};
use crate::analysis::{Activities, CaseDuration, Conformance, OddCases, OddVariant};
use crate::run::{Bounds, Certainty, NetValue, counted};

const MOST_ACTIVITIES: usize = 40;
const MOST_PAIRS: usize = 10;
const MOST_WAITS: usize = 15;
const MOST_VARIANTS: usize = 12;
const NAMED_CASES: usize = 3;
/// A case whose steps are all likelier than this is not odd.
const ODD_STEP: f64 = 0.05;
/// A smaller gap in a share is not marked, however sure it is.
const MARKED_GAP: f64 = 0.01;

/// Their lengths, in percent.
pub(super) struct Bars {
    pub log: Option<f64>,
    pub net: f64,
}

pub(super) struct ComparedRow {
    pub name: String,
    pub bars: Bars,
    /// The log's value and the net's come first.
    pub cells: Vec<String>,
    pub is_off: bool,
}

pub(super) struct ComparedTable {
    pub subject: &'static str,
    pub titles: &'static [&'static str],
    pub rows: Vec<ComparedRow>,
    pub left_out: usize,
}

pub(super) struct OddRow {
    pub cases: String,
    pub events: usize,
    pub edits: String,
    pub step: String,
}

pub(super) struct MeasureRow {
    pub name: &'static str,
    pub value: String,
    pub meaning: String,
}

impl ComparedTable {
    fn new(
        subject: &'static str,
        titles: &'static [&'static str],
        rows: impl ExactSizeIterator<Item = ComparedRow>,
        most: usize,
    ) -> Self {
        Self {
            subject,
            titles,
            left_out: rows.len().saturating_sub(most),
            rows: rows.take(most).collect(),
        }
    }
}

fn share(value: f64) -> String {
    fine_percent(value, libm::log10(value))
}

fn net_share(own: NetValue) -> String {
    match own.certainty {
        Certainty::Estimated => format!("about {}", share(own.value)),
        _ if own.upper - own.lower < 1e-4 => share(own.value),
        _ => range(100.0 * own.lower, 100.0 * own.upper) + "%",
    }
}

fn shares(in_log: f64, in_net: NetValue) -> Bars {
    Bars { log: Some(100.0 * in_log), net: 100.0 * in_net.value }
}

pub(super) fn activities(table: &Activities) -> ComparedTable {
    let rows = table.rows.iter().map(|row| {
        let NetValue { value, upper, .. } = row.net_events;
        let at_least =
            if upper.is_infinite() && !table.is_nearly_exact() { "at least " } else { "" };
        let events = [three_digits(row.log_events), format!("{at_least}{}", three_digits(value))];
        ComparedRow {
            name: row.activity.clone(),
            bars: shares(row.log_cases, row.net_cases),
            cells: [share(row.log_cases), net_share(row.net_cases)]
                .into_iter()
                .chain(events)
                .collect(),
            is_off: row.is_beyond_chance && row.net_cases.distance_to(row.log_cases) > MARKED_GAP,
        }
    });
    ComparedTable::new(
        "Activity",
        &["Cases, log", "Cases, net", "Events a case, log", "Events a case, net"],
        rows,
        MOST_ACTIVITIES,
    )
}

pub(super) fn pairs(table: &Activities) -> ComparedTable {
    let rows = table.pairs.iter().map(|pair| ComparedRow {
        name: pair.question.clone(),
        bars: shares(pair.log, pair.net),
        cells: vec![share(pair.log), net_share(pair.net)],
        is_off: pair.net.distance_to(pair.log) > MARKED_GAP,
    });
    ComparedTable::new("Cases that have", &["Log", "Net"], rows, MOST_PAIRS)
}

pub(super) fn time(found: &CaseDuration) -> (String, ComparedTable) {
    let times = found.activities.iter().flat_map(|own| own.log_time.into_iter().chain([own.time]));
    let longest = times.fold(f64::MIN_POSITIVE, f64::max);
    let rows = found.activities.iter().map(|own| ComparedRow {
        name: own.activity.clone().unwrap_or_else(|| "(silent steps)".into()),
        bars: Bars {
            log: own.log_time.map(|time| 100.0 * time / longest),
            net: 100.0 * own.time / longest,
        },
        cells: vec![
            own.log_time.map_or("–".into(), time_span),
            time_span(own.time),
            if own.events > 0.0 { time_span(own.time / own.events) } else { "–".into() },
        ],
        is_off: false,
    });
    let titles = &["Time a case, log", "Time a case, net", "Each wait, net"];
    (found.verdict(), ComparedTable::new("Waiting for", titles, rows, MOST_WAITS))
}

pub(super) fn odd_cases(found: &OddCases) -> (String, Vec<OddRow>) {
    let all = found.cases().count();
    let unfit = found.cases().filter(|(_, own)| own.edits > Some(0)).count();
    let open = found.cases().filter(|(_, own)| own.edits.is_none()).count();
    let summary = match (unfit, open) {
        (0, 0) => "The net can produce every case of the log.".into(),
        (_, 0) => format!("The net cannot produce {unfit} of the {all} cases."),
        _ => format!(
            "The net cannot produce {unfit} of the {all} cases, and a limit left {open} open."
        ),
    };
    let is_odd = |own: &&OddVariant| {
        own.edits != Some(0)
            || own.least_expected.as_ref().is_some_and(|step| step.probability < ODD_STEP)
    };
    let rows = found.variants.iter().filter(is_odd).take(MOST_VARIANTS).map(|own| {
        let (named, more) = own.cases.split_at(own.cases.len().min(NAMED_CASES));
        OddRow {
            cases: named.join(", ")
                + &if more.is_empty() {
                    String::new()
                } else {
                    format!(" and {} more", more.len())
                },
            events: own.trace().len(),
            edits: own.edits.map_or("?".into(), |edits| edits.to_string()),
            step: own.least_expected.as_ref().map_or("–".into(), ToString::to_string),
        }
    });
    (summary, rows.collect())
}

pub(super) fn measures(found: &ReportFindings) -> Vec<MeasureRow> {
    let row = |name: &'static str, value: Result<Bounds, &String>, meaning: String| match value {
        Ok(Bounds { lower, upper }) => MeasureRow { name, value: range(lower, upper), meaning },
        Err(reason) => MeasureRow { name, value: "not known".into(), meaning: reason.clone() },
    };
    let conformance = found.conformance.as_ref();
    let loss =
        conformance.ok().and_then(Conformance::loss).map_or(String::new(), |own| format!(" {own}"));
    let yardstick = found.chance.as_ref().map_or(String::new(), |own| {
        let logs = counted(own.scores.len(), "log", "logs");
        format!(" A log is only a sample, so even a right net would score about {}, judging by {logs} simulated from it.", three_digits(own.typical()))
    });
    let is_estimate =
        found.emsc.as_ref().is_ok_and(|own| own.number().certainty == Certainty::Estimated);
    let confidence = if is_estimate {
        " The range is from random runs, and holds the value with 99% confidence."
    } else {
        ""
    };
    let similarity = || "A similarity from statistics, from 0 to 1.".to_owned();
    let mut rows = vec![
        row(
            "uEMSC",
            conformance.map(Conformance::bounds),
            format!(
                "The share of the log's cases that the net matches exactly, from 0 to 1.{loss}{yardstick}"
            ),
        ),
        row(
            "EMSC",
            found.emsc.as_ref().map(|own| Bounds { lower: own.lower, upper: own.upper }),
            format!(
                "The same, but a case that differs in a few events counts in part.{confidence}"
            ),
        ),
    ];
    if let Ok(own) = conformance {
        let others = [
            ("Hellinger", own.hellinger()),
            ("Chi-squared", own.chi_squared()),
            ("Jensen-Shannon", own.jensen_shannon()),
        ];
        rows.extend(others.map(|(name, value)| row(name, Ok(value), similarity())));
        let bits = || {
            "The bits that it takes to describe a case with the net. Lower is better.".to_owned()
        };
        rows.extend(
            own.entropic_relevance().map(|value| row("Entropic relevance", Ok(value), bits())),
        );
    }
    rows
}
