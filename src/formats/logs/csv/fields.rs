//! The value of one field.

use super::stamp;
use super::stamp::Stamp;
use crate::formats::text::missing::is_missing;
use crate::run::Error;

/// A sorting column's number or time.
pub(super) type SortingValue = Stamp;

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
pub(super) fn rank(value: &str) -> Option<SortingValue> {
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
