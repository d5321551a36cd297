//! The value of one field.

use super::stamp;
use super::stamp::Stamp;
use crate::formats::text::missing::is_missing;
use crate::run::Error;

/// A sorting column's number or time in each row. Most columns only count, which takes a sixth of the memory.
#[derive(Default)]
pub(super) struct SortingValues {
    /// Of the rows before the first that has another value.
    counters: Vec<u32>,
    pub later: Vec<Stamp>,
}

impl SortingValues {
    pub fn push(&mut self, value: Stamp) {
        match value {
            Stamp::Number(whole @ 0..=0xFFFF_FFFF, 0) if self.later.is_empty() => {
                self.counters.push(whole as u32)
            }
            _ => self.later.push(value),
        }
    }

    /// `None` without a sorting column.
    pub fn get(&self, row: usize) -> Option<Stamp> {
        let counter = self.counters.get(row).map(|&own| Stamp::Number(own.into(), 0));
        counter.or_else(|| self.later.get(row - self.counters.len()).copied())
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.counters[..]) + size_of_val(&self.later[..])
    }
}

/// A field without the blanks around it, or the quotes that such blanks hid from the parser.
#[inline]
pub(super) fn clean(field: &str) -> &str {
    match (field.as_bytes().first(), field.as_bytes().last()) {
        (Some(first), Some(last)) if first.is_ascii_graphic() && last.is_ascii_graphic() => field,
        _ => trimmed(field),
    }
}

fn trimmed(field: &str) -> &str {
    // A second export that was joined to the first brings its own byte-order mark.
    let trimmed = field.trim_start_matches('\u{feff}').trim();
    let inner = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|_| !field.starts_with('"')).map_or(trimmed, str::trim)
}

pub(super) fn no_value(column: &str) -> Error {
    Error::input(format!("this row has no value in the column {column:?}"))
}

/// Those of a column that are not empty.
pub(super) fn values_in(rows: &[Vec<String>], column: usize) -> impl Iterator<Item = &str> {
    rows.iter()
        .filter_map(move |row| row.get(column))
        .map(String::as_str)
        .filter(|value| !value.is_empty())
}

/// An empty value comes last.
pub(super) fn rank(value: &str) -> Option<Stamp> {
    if is_missing(value) {
        return Some(Stamp::Number(i64::MAX, 0));
    }
    let with_exponent = || {
        let number = value.parse().ok().filter(|number: &f64| number.is_finite())?;
        Some(Stamp::Number(number.trunc() as i64, (number.fract() * 1e9).round() as i32))
    };
    stamp::parse(value).or_else(with_exponent)
}

pub(super) fn is_number(value: &str) -> bool {
    matches!(rank(value), Some(Stamp::Number(..)))
}
