//! Finds the columns of a CSV log that order its events, and asks where a guess could misorder them.

use super::names::{by_given_name, by_usual_name, plain};
use super::stamp::{self, Stamp};
use crate::run::{Error, Result};

/// The most telling first, in the form that `plain` gives.
const NAMES: &[&str] = &[
    "timetimestamp",
    "eventtimetimestamp",
    "completetimestamp",
    "completiontimestamp",
    "completetime",
    "completiontime",
    "endtimestamp",
    "endtime",
    "timestamp",
    "eventtime",
    "datetime",
    "time",
    "date",
    "enddate",
    "starttimestamp",
    "starttime",
    "startdate",
];

/// What the first rows of a column hold.
#[derive(Clone, Copy, PartialEq)]
enum Content {
    Moments,
    Days,
    TimesOfDay,
    Numbers,
    Other,
}

fn content(rows: &[Vec<String>], column: usize) -> Content {
    let mut values =
        rows.iter().filter_map(|row| row.get(column)).filter(|value| !value.is_empty());
    let has_time =
        |value: &String| matches!(stamp::parse(value), Some(Stamp::Date(date)) if date.has_time);
    match values.clone().next().map(|first| (stamp::parse(first), first)) {
        Some((Some(Stamp::Date(_)), _)) if values.any(has_time) => Content::Moments,
        Some((Some(Stamp::Date(_)), _)) => Content::Days,
        Some((Some(Stamp::Number(..)), _)) => Content::Numbers,
        Some((None, first)) if stamp::is_time_of_day(first) => Content::TimesOfDay,
        _ => Content::Other,
    }
}

pub(super) fn given(header: &[String], names: &str) -> Result<Vec<usize>> {
    let named = by_given_name(header, names).map(|column| vec![column]);
    let named =
        named.or_else(|| names.split(',').map(|name| by_given_name(header, name)).collect());
    named
        .or((names == "none").then(Vec::new))
        .ok_or_else(|| Error::input(format!("there is no time column {names:?} among {header:?}")))
}

/// None, one, or a day and a time of day; with a warning if the usual names did not settle it.
pub(super) fn guess(
    header: &[String],
    rows: &[Vec<String>],
    case: usize,
) -> Result<(Vec<usize>, Option<String>)> {
    let contents: Vec<Content> = (0..header.len())
        .map(|column| if column == case { Content::Other } else { content(rows, column) })
        .collect();
    let holding = |wanted: &[Content]| {
        (0..header.len()).filter(|&column| wanted.contains(&contents[column])).collect::<Vec<_>>()
    };
    let (dated, times_of_day) =
        (holding(&[Content::Moments, Content::Days]), holding(&[Content::TimesOfDay]));
    let names =
        |columns: &[usize]| columns.iter().map(|&column| &header[column]).collect::<Vec<_>>();
    let ask = |candidates: &[usize]| {
        Err(Error::input(format!(
            "the order of events could come from {:?}; give --time-column one column, a day's \
             and a time's with a comma between, or `none` for the order of the rows",
            names(candidates)
        )))
    };
    let announced = |columns: Vec<usize>, why: &str| {
        Ok((columns.clone(), Some(format!("events are ordered by {:?}, {why}", names(&columns)))))
    };

    let named = by_usual_name(header, NAMES);
    let column = match (named, &dated[..]) {
        (Some(column), _) | (None, &[column]) => column,
        (None, []) => {
            return Ok((
                Vec::new(),
                Some("no time column was found, so events are in the order of their rows".into()),
            ));
        }
        (None, several) => return ask(several),
    };
    let its_day = by_usual_name(header, &[&plain(&header[column]).replace("time", "date"), "date"])
        .filter(|&day| day != column);
    match (contents[column], &dated[..], &times_of_day[..]) {
        (Content::TimesOfDay, ..) if its_day.is_some() => {
            Ok((its_day.into_iter().chain([column]).collect(), None))
        }
        (Content::TimesOfDay, &[day], _) | (Content::Days, &[day], &[_]) => announced(
            vec![day, if day == column { times_of_day[0] } else { column }],
            "as a day and a time of day",
        ),
        (Content::TimesOfDay, [_, ..], _) | (Content::Days, _, [_, ..]) => {
            ask(&[dated, times_of_day].concat())
        }
        (Content::Numbers, [], _) if its_day.is_none() => {
            announced(vec![column], "as plain numbers")
        }
        (Content::Numbers, ..) => ask(&dated
            .iter()
            .copied()
            .chain(its_day.filter(|day| !dated.contains(day)))
            .chain([column])
            .collect::<Vec<_>>()),
        _ if named.is_none() => announced(vec![column], "since no other column has dates"),
        _ => Ok((vec![column], None)),
    }
}
