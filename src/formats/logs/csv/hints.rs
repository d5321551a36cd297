//! Columns that may have a say in the order of events, but are not used unasked. A warning offers
//! one only if it would change a trace, so their texts are kept and parsed only where they could.

use csv::StringRecord;

use super::fields::{clean, is_number, values_in};
use super::names;
use super::names::by_usual_name;
use super::stamp;
use super::time_columns::Candidates;
use crate::formats::ReadOptions;
use crate::run::{MessagePart, give};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum HintRole {
    /// An event's number or its start.
    BreaksTies,
    Zone,
}

#[derive(Clone, Copy)]
pub(super) struct Hint {
    pub column: usize,
    pub role: HintRole,
}

impl Hint {
    pub fn all(
        header: &[String],
        rows: &[Vec<String>],
        times: &Candidates,
        options: &ReadOptions,
    ) -> Vec<Self> {
        let all_are = |column: usize, is_fit: &dyn Fn(&str) -> bool| {
            let mut values = values_in(rows, column).peekable();
            values.peek().is_some() && values.all(is_fit)
        };
        let is_zone = |zone: &str| {
            stamp::parse("2000-01-01 12:00").and_then(|noon| noon.in_zone(zone)).is_some()
        };
        let numbered = |name: &&str| by_usual_name(header, &[name]);
        let numbers = names::NUMBERING.iter().filter_map(numbered);
        let numbers = numbers.filter(|&column| all_are(column, &is_number)).take(2);
        let has_chosen = options.sorting_column.is_some()
            || options.time_column.as_deref() == Some("none")
            || options.reverse_ties;
        let ties = numbers.chain(times.start()).filter(|_| !has_chosen);
        let zone = by_usual_name(header, names::ZONE).filter(|&column| all_are(column, &is_zone));
        let hint = |role: HintRole| move |column: usize| Self { column, role };
        ties.map(hint(HintRole::BreaksTies)).chain(zone.map(hint(HintRole::Zone))).collect()
    }
}

/// A hint's text in each row.
pub(super) struct HintTexts {
    pub hint: Hint,
    text: String,
    ends: Vec<usize>,
}

impl HintTexts {
    pub fn new(hint: Hint) -> Self {
        Self { hint, text: String::new(), ends: Vec::new() }
    }

    pub fn add(&mut self, record: &StringRecord) {
        self.text.push_str(record.get(self.hint.column).unwrap_or_default());
        self.ends.push(self.text.len());
    }

    pub fn of_row(&self, row: u32) -> &str {
        let start = row.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        clean(&self.text[start..self.ends[row as usize]])
    }

    pub fn bytes(&self) -> usize {
        self.text.capacity() + size_of_val(&self.ends[..])
    }
}

impl HintRole {
    /// The option that puts the column to use, beside these time columns.
    pub fn option(self, name: &str, times: &[String]) -> MessagePart {
        match self {
            Self::BreaksTies => give("sorting-column").set_to_column(name),
            Self::Zone => give("time-column").set_to_column(&format!("{},{name}", times.join(","))),
        }
    }
}
