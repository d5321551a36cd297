//! A table whose first row is already an event.

use super::fields::values_in;
use super::stamp::{self, Stamp};
use crate::formats::DateOrder;

pub(super) const WARNING: &str = "the file has no header, so its first row was read as an event, and its columns as column1, column2 and so on";

fn is_date(field: &str) -> bool {
    matches!(stamp::parse(field), Some(Stamp::Date(_)))
}

/// Whether the first of these rows has a date where the next has one.
pub(super) fn starts_with_date(rows: &[Vec<String>]) -> bool {
    matches!(rows, [first, second, ..] if first.iter().zip(second).any(|(own, below)| is_date(own) && is_date(below)))
}

/// Whether the first row's case or activity comes again with another of the two, as no header's does.
pub(super) fn comes_again(rows: &[Vec<String>], case: usize, activity: usize) -> bool {
    let is_same = |row: &Vec<String>, column: usize| row.get(column) == rows[0].get(column);
    rows[1..].iter().any(|row| is_same(row, case) != is_same(row, activity))
}

/// Two columns of dates, of which the second is never the earlier, are named as a start and an end.
pub(super) fn names(rows: &[Vec<String>]) -> Vec<String> {
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    let mut names: Vec<String> = (1..=width).map(|number| format!("column{number}")).collect();
    let dated: Vec<usize> =
        (0..width).filter(|&column| values_in(rows, column).next().is_some_and(is_date)).collect();
    if let [start, end] = dated[..] {
        let instant = |row: &Vec<String>, column: usize| {
            stamp::parse(row.get(column)?)?.instant(DateOrder::DayMonthYear)
        };
        let is_ordered = |row: &Vec<String>| {
            instant(row, start).zip(instant(row, end)).is_none_or(|(from, to)| from <= to)
        };
        if rows.iter().all(is_ordered) {
            names[start] += " (start)";
            names[end] += " (end)";
        }
    }
    names
}
