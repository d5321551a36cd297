//! Whether a net behaves like a log, in a few words with their reason.

use super::Activities;
use crate::analysis::significance::Significance;
use crate::analysis::wording::{percent, three_digits};
use crate::run::declare;

/// If even a right net scores less, nearly every case is its own variant, and uEMSC can tell nothing.
const LEAST_TELLING: f64 = 0.01;

declare! {
    #[java("Wire.Judgement")]
    pub(crate) struct Judgement {
        pub words: String,
        pub reason: String,
        /// Whether the net is far off, or nothing is known.
        pub is_doubtful: bool,
    }
}

impl Judgement {
    /// It grows surer as the findings come in.
    pub fn new(activities: Option<&Activities>, chance: Option<&Significance>) -> Self {
        let said = |words: &str, reason: String| Self {
            words: words.to_owned(),
            reason,
            is_doubtful: true,
        };
        if let Some(mut example) = activities.and_then(Activities::far_off_example) {
            example[..1].make_ascii_uppercase();
            let caveat =
                "An answer from this net may be as far off, so read it beside the log's own.";
            return said("No, it is far off in places.", format!("{example}. {caveat}"));
        }
        let is_other_process = chance.is_some_and(Significance::is_significant);
        let Some(table) = activities.filter(|table| table.is_closely_known()) else {
            let how = if activities.is_some() { "closely" } else { "yet" };
            let open = format!("How often the net does each activity is not known {how}.");
            return match is_other_process {
                true => said(
                    "Not in its whole cases.",
                    format!("They differ by more than chance explains. {open}"),
                ),
                false => said("That is still open.", open),
            };
        };
        let gaps = table.rows.iter().map(|row| {
            (row.net_cases.upper - row.log_cases).max(row.log_cases - row.net_cases.lower)
        });
        let points = three_digits((1e3 * gaps.fold(0.0, f64::max)).ceil() / 10.0);
        let pairs = table.pairs.first().map_or(
            "Among all pairs of activities, no gap stands out from chance.".to_owned(),
            |worst| {
                format!(
                    "Among all pairs of activities, this gap stands out from chance most: {} of the log's cases have {}, and {} of the net's.",
                    percent(worst.log),
                    worst.question,
                    percent(worst.net.value)
                )
            },
        );
        let (words, cases) = match chance {
            _ if is_other_process => (
                "In its activities yes, in whole cases no.",
                "But whole cases, with their order of events, differ by more than chance explains.",
            ),
            None => ("In its activities, yes.", "Whole cases are not tested yet."),
            Some(chance) if chance.typical() < LEAST_TELLING => (
                "In its activities, yes.",
                "Whole cases vary too much for a log of this size to test them.",
            ),
            Some(_) if !table.pairs.is_empty() => {
                ("Nearly.", "Whole cases differ no more than chance explains.")
            }
            Some(_) => (
                "Yes, as far as this log can tell.",
                "Whole cases differ no more than chance explains.",
            ),
        };
        let reason = format!(
            "Each activity's share of the cases is within {points} percentage points of the log's. {pairs} {cases}"
        );
        Self { is_doubtful: is_other_process, ..said(words, reason) }
    }
}
