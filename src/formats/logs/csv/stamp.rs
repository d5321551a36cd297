//! Takes a timestamp apart without knowing its format. Which number is the day may stay open;
//! [`super::readings`] settles that for the whole file.

use jiff::civil;

use super::date;
use super::date::{Date, NANOS, billionths};
use super::{east_asian, fixed_layout, zones};
use crate::formats::DateOrder;

#[derive(Clone, Copy)]
pub(super) enum Stamp {
    /// An epoch time, a spreadsheet's day number or a position, as its whole part and billionths.
    Number(i64, i32),
    Date(Date),
}

/// Instants are counted from this midnight.
pub(super) const DAY_ZERO: civil::Date = civil::date(0, 12, 31);

impl Stamp {
    /// A number that orders the stamps of one file.
    pub fn instant(&self, assumed: DateOrder) -> Option<i128> {
        Some(match self {
            Self::Number(whole, billionths) => {
                i128::from(*whole) * i128::from(NANOS) + i128::from(*billionths)
            }
            Self::Date(date) => {
                let offset = date
                    .in_region(assumed)
                    .map_or(Some(0), |(region, local)| region.offset(local))?;
                date.day(assumed)?.duration_since(DAY_ZERO).as_nanos()
                    + i128::from(date.nanos - offset * NANOS)
            }
        })
    }

    pub fn is_placeholder(&self) -> bool {
        match self {
            Self::Number(..) => false,
            Self::Date(date) => date.is_placeholder(),
        }
    }

    /// As if a zone like `Asia/Tokyo` or `+09:00` stood behind it, unless it has one.
    pub fn in_zone(self, zone: &str) -> Option<Self> {
        match (self, parse(&format!("2000-01-01 00:00:00 {zone}"))?) {
            (Self::Date(own), Self::Date(zoned)) if zoned.has_zone && !own.has_zone => {
                let mut moved = own;
                (moved.has_zone, moved.region) = (true, zoned.region);
                moved.nanos += zoned.nanos;
                Some(Self::Date(moved))
            }
            _ => None,
        }
    }

    /// Whether its region's clocks showed this time twice.
    pub fn is_ambiguous(&self, assumed: DateOrder) -> bool {
        let Self::Date(date) = self else { return false };
        date.in_region(assumed).is_some_and(|(region, local)| region.shows_twice(local))
    }
}

/// Whether an [instant](Stamp::instant) is on a day that tools write for none.
pub(super) fn is_placeholder_at(instant: i128) -> bool {
    let since = i64::try_from(instant / i128::from(NANOS)).map(jiff::SignedDuration::from_secs);
    let day = since.ok().and_then(|since| DAY_ZERO.checked_add(since).ok());
    day.is_some_and(|day| {
        date::is_placeholder_day([day.year() as u16, day.month() as u16, day.day() as u16])
    })
}

pub(super) fn is_time_of_day(text: &str) -> bool {
    text.contains(':') && parse(text).is_none() && parse(&format!("2000-01-01 {text}")).is_some()
}

#[inline]
pub(super) fn parse(text: &str) -> Option<Stamp> {
    fixed_layout::parse(text).map(Stamp::Date).or_else(|| parse_any(text))
}

fn parse_any(text: &str) -> Option<Stamp> {
    let text = text.trim_start_matches('\'');
    if let Some(number) = plain_number(text) {
        return Some(number);
    }
    // What fails as it stands is rare, so the usual spellings pay nothing for the others.
    let date = date::parse(text).or_else(|| with_remark(text)).or_else(|| with_region(text));
    date.or_else(|| date::parse(text.split_once('[')?.0))
        .or_else(|| {
            let western = east_asian::westernised(text).or_else(|| with_western_digits(text))?;
            date::parse(&western).or_else(|| with_region(&western))
        })
        .map(Stamp::Date)
}

/// Java and JavaScript name the zone after its offset: `+01:00[Europe/Paris]`, `GMT+0100 (CET)`.
fn with_remark(text: &str) -> Option<Date> {
    date::parse(&text[..text.find(['[', '('])?]).filter(|date| date.has_zone)
}

/// Unicode has the digits of each script in a row, from 0.
fn with_western_digits(text: &str) -> Option<String> {
    let western = |own: char| match own.is_numeric() && !own.is_ascii() {
        true => char::from_digit(
            ('\0'..own).rev().take_while(|before| before.is_numeric()).count() as u32 % 10,
            10,
        ),
        false => Some(own),
    };
    text.chars().map(western).collect::<Option<String>>().filter(|own| own != text)
}

fn with_region(text: &str) -> Option<Date> {
    let (region, rest) = zones::split_region(text)?;
    let mut date = date::parse(&rest)?;
    date.region = (!date.has_zone).then_some(region);
    date.has_zone = true;
    Some(date)
}

fn plain_number(text: &str) -> Option<Stamp> {
    if text.as_bytes().contains(&b':') {
        return None;
    }
    let (whole, decimals) = text.split_once(['.', ',']).unwrap_or((text, "0"));
    let sign = if whole.starts_with('-') { -1 } else { 1 };
    Some(Stamp::Number(whole.parse().ok()?, sign * billionths(decimals)? as i32))
}
