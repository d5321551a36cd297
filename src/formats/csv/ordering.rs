//! Puts the events of a CSV log in order, and asks when the way its dates are read would matter.

use chrono::Datelike;

use super::stamp::Stamp;
use crate::formats::DateOrder;
use crate::formats::number::excerpt;
use crate::run::{Error, Meter, Result};

const ORDERS: [DateOrder; 3] =
    [DateOrder::DayMonthYear, DateOrder::MonthDayYear, DateOrder::YearMonthDay];

#[derive(Clone, Copy)]
pub(super) struct Event {
    pub case: u32,
    pub activity: u32,
    pub stamp: Stamp,
}

/// A way to read the dates that every date so far allows.
struct Reading {
    order: DateOrder,
    years: (i32, i32),
}

/// What the stamps of a file have shown about their format.
pub(super) struct Evidence {
    readings: Vec<Reading>,
    /// The line and text of the first date that can be read in several ways.
    first_open: Option<(u64, String)>,
    /// Whether there were numbers, dates without a zone, and dates with one.
    seen: [bool; 3],
}

impl Evidence {
    /// A header such as `dd-MM-yyyy` says the order as well as the user can.
    pub fn new(given: Option<DateOrder>, column_name: &str) -> Self {
        let name = column_name.to_lowercase();
        let hinted = match (name.find("dd"), name.find("mm"), name.find("yy")) {
            (Some(day), Some(month), Some(year)) if year < month && month < day => {
                Some(DateOrder::YearMonthDay)
            }
            (Some(day), Some(month), Some(year)) if day < month && month < year => {
                Some(DateOrder::DayMonthYear)
            }
            (Some(day), Some(month), Some(year)) if month < day && day < year => {
                Some(DateOrder::MonthDayYear)
            }
            _ => None,
        };
        let allowed =
            ORDERS.into_iter().filter(|&order| given.or(hinted).is_none_or(|only| only == order));
        Self {
            readings: allowed.map(|order| Reading { order, years: (i32::MAX, i32::MIN) }).collect(),
            first_open: None,
            seen: [false; 3],
        }
    }

    pub fn add(&mut self, stamp: &Stamp, text: &str, line: u64) -> Result<()> {
        if let Stamp::Date(date) = stamp {
            self.seen[1 + usize::from(date.has_zone)] = true;
            self.readings.retain_mut(|Reading { order, years }| {
                date.day(*order)
                    .inspect(|day| *years = (years.0.min(day.year()), years.1.max(day.year())))
                    .is_some()
            });
            if date.order.is_none()
                && self.first_open.is_none()
                && self
                    .readings
                    .iter()
                    .any(|r| date.day(r.order) != date.day(self.readings[0].order))
            {
                self.first_open = Some((line, excerpt(text)));
            }
        } else {
            self.seen[0] = true;
        }
        if self.readings.is_empty() {
            return Err(Error::input(format!(
                "{} is no date, or has day and month in another order than the other rows or \
                 --date-order",
                excerpt(text)
            )));
        }
        if self.seen[0] && (self.seen[1] || self.seen[2]) {
            return Err(Error::input(format!(
                "the time column mixes dates and plain numbers, as in {}",
                excerpt(text)
            )));
        }
        Ok(())
    }

    /// Calls `emit` with the activities of each case in order of time, and of row where times tie.
    pub fn order(
        mut self,
        events: &[Event],
        cases: usize,
        meter: &Meter<'_>,
        mut emit: impl FnMut(&[u32]) -> Result<()>,
    ) -> Result<Vec<String>> {
        let mut warnings = Vec::new();
        if self.seen[1] && self.seen[2] {
            warnings.push("only some times have a zone; the others were taken as UTC".to_owned());
        }
        // With two-digit years, taking the day for the year spreads a log over decades.
        let span = |reading: &Reading| reading.years.1.saturating_sub(reading.years.0).max(0);
        self.readings.sort_by_key(span);
        let plausible = self
            .readings
            .iter()
            .filter(|reading| span(reading) <= 2 * span(&self.readings[0]) + 3)
            .count();
        let (chosen, mut disagrees) = (self.readings[0].order, false);

        let (rows, ends) = rows_by_case(events, cases);
        let mut start = 0;
        for end in ends {
            let rows = &rows[std::mem::replace(&mut start, end)..end];
            meter.tick(200 * rows.len())?;
            let trace = trace_under(chosen, rows, events);
            for (index, other) in self.readings.iter().enumerate().skip(1) {
                if let Some((line, example)) = &self.first_open
                    && trace_under(other.order, rows, events) != trace
                {
                    if index < plausible {
                        let (a, b) = (option_value(chosen), option_value(other.order));
                        return Err(Error::input(format!(
                            "dates like {example} are ambiguous, and the order of events depends \
                             on which number is the day and which the month; give --date-order \
                             {a} or --date-order {b}"
                        ))
                        .on_line(*line));
                    }
                    disagrees = true;
                }
            }
            emit(&trace)?;
        }
        if disagrees {
            warnings.push(format!(
                "dates with two-digit years were read as --date-order {}, \
                which spans the fewest years",
                option_value(chosen)
            ));
        }
        Ok(warnings)
    }
}

fn option_value(order: DateOrder) -> &'static str {
    ["dmy", "mdy", "ymd"][order as usize]
}

/// Event indices grouped by case, and where each case ends.
fn rows_by_case(events: &[Event], cases: usize) -> (Vec<u32>, Vec<usize>) {
    let mut next = vec![0; cases];
    events.iter().for_each(|event| next[event.case as usize] += 1);
    next.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
    let mut rows = vec![0; events.len()];
    for (row, event) in (0..).zip(events) {
        rows[next[event.case as usize]] = row;
        next[event.case as usize] += 1;
    }
    (rows, next)
}

fn trace_under(order: DateOrder, rows: &[u32], events: &[Event]) -> Vec<u32> {
    let mut rows = rows.to_vec();
    rows.sort_by_cached_key(|&row| events[row as usize].stamp.instant(order));
    rows.into_iter().map(|row| events[row as usize].activity).collect()
}
