//! The ways in which a file's dates can be read, and whether the choice between them matters.

use super::stamp::Stamp;
use crate::formats::DateOrder;
use crate::formats::text::number::excerpt;
use crate::run::{Error, Message, Result, give, message, option};

const ORDERS: [DateOrder; 3] =
    [DateOrder::DayMonthYear, DateOrder::MonthDayYear, DateOrder::YearMonthDay];

/// A way to read the dates that every date so far allows.
struct Reading {
    order: DateOrder,
    first_year: i32,
    last_year: i32,
}

/// What the stamps of a file have shown about their format.
pub(super) struct Evidence {
    readings: Vec<Reading>,
    /// The line and text of the first date that can be read in several ways.
    first_open: Option<(u64, String)>,
    has_given_order: bool,
    has_numbers: bool,
    has_local_dates: bool,
    has_zoned_dates: bool,
    /// Whether an implausible reading would have given other traces.
    has_dismissed: bool,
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
            readings: allowed
                .map(|order| Reading { order, first_year: i32::MAX, last_year: i32::MIN })
                .collect(),
            first_open: None,
            has_given_order: given.is_some(),
            has_numbers: false,
            has_local_dates: false,
            has_zoned_dates: false,
            has_dismissed: false,
        }
    }

    pub fn add(&mut self, stamp: &Stamp, text: &str, line: u64) -> Result<()> {
        if let Stamp::Date(date) = stamp {
            self.has_local_dates |= !date.has_zone;
            self.has_zoned_dates |= date.has_zone;
            self.readings.retain_mut(|reading| {
                let Some(day) = date.day(reading.order) else { return false };
                reading.first_year = reading.first_year.min(day.year().into());
                reading.last_year = reading.last_year.max(day.year().into());
                true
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
            self.has_numbers = true;
        }
        if self.readings.is_empty() {
            return Err(Error::input(message![
                excerpt(text),
                " is no date, or has day and month in another order than the other rows or ",
                option("date-order")
            ]));
        }
        if self.has_numbers && (self.has_local_dates || self.has_zoned_dates) {
            return Err(Error::input(format!(
                "the time column mixes dates and plain numbers, as in {}",
                excerpt(text)
            )));
        }
        Ok(())
    }

    /// Times in a sorting column are read in the same way.
    pub fn add_ranks(&mut self, ranks: &[Stamp], column: &str) -> Result<()> {
        let allows =
            |reading: &Reading| ranks.iter().all(|rank| rank.instant(reading.order).is_some());
        self.readings.retain(allows);
        let is_open = |rank: &Stamp| matches!(rank, Stamp::Date(date) if date.order.is_none());
        if ranks.iter().any(is_open) {
            self.first_open.get_or_insert_with(|| (1, format!("those of {column:?}")));
        }
        match self.readings.is_empty() {
            true => Err(Error::input(format!(
                "the sorting column {column:?} has day and month in another order than the times"
            ))),
            false => Ok(()),
        }
    }

    /// Ranks the readings, and returns the one to go by.
    pub fn choose(&mut self) -> DateOrder {
        self.readings.sort_by_key(Reading::span);
        self.readings[0].order
    }

    pub fn chosen(&self) -> DateOrder {
        self.readings[0].order
    }

    /// The other orders that are as plausible as the chosen one.
    pub fn rivals(&self) -> impl Iterator<Item = DateOrder> {
        let is_rival = |other: &&Reading| {
            self.first_open.is_some() && other.is_as_plausible_as(&self.readings[0])
        };
        self.readings[1..].iter().filter(is_rival).map(|own| own.order)
    }

    pub fn mixes_zones(&self) -> bool {
        self.has_local_dates && self.has_zoned_dates
    }

    /// Takes whether a case has another trace under some order. That is an error if the order is
    /// as plausible as the chosen one.
    pub fn compare(&mut self, differs_under: impl Fn(DateOrder) -> bool) -> Result<()> {
        let (Some((line, example)), [chosen, others @ ..]) = (&self.first_open, &self.readings[..])
        else {
            return Ok(());
        };
        for other in others.iter().filter(|other| differs_under(other.order)) {
            if other.is_as_plausible_as(chosen) {
                let a = option_value(chosen.order);
                let b = option_value(other.order);
                return Err(Error::input(message![format!("dates like {example} are ambiguous, and the order of events depends on which number is the day and which the month")].remedy(message![give("date-order").set_to(a), " or ", option("date-order").set_to(b)]))
                .on_line(*line));
            }
            self.has_dismissed = true;
        }
        Ok(())
    }

    pub fn warnings(&self) -> impl Iterator<Item = Message> {
        let zones = self
            .mixes_zones()
            .then(|| "only some times have a zone; the others were taken as UTC".into());
        let years = self.has_dismissed.then(|| {
            let order = option("date-order").set_to(option_value(self.readings[0].order));
            message![
                "dates with two-digit years were read as ",
                order,
                ", which spans the fewest years"
            ]
        });
        let ignored = (self.has_given_order && self.has_numbers)
            .then(|| Message::ignored("date-order", "the times are plain numbers"));
        [zones, years, ignored].into_iter().flatten()
    }
}

impl Reading {
    fn is_as_plausible_as(&self, chosen: &Self) -> bool {
        self.span() <= 2 * chosen.span() + 3
    }

    /// With two-digit years, taking the day for the year spreads a log over decades.
    fn span(&self) -> i32 {
        self.last_year.saturating_sub(self.first_year).max(0)
    }
}

pub(super) fn option_value(order: DateOrder) -> &'static str {
    ["dmy", "mdy", "ymd"][order as usize]
}
