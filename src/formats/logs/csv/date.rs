//! A date with its time of day, from numbers and words in any order that people use.

use jiff::{SignedDuration, civil};

use super::date_words::Word;
use super::zones;
use super::zones::Region;
use crate::formats::DateOrder;

pub(super) const NANOS: i64 = 1_000_000_000;

/// A name may have so many parts, as the Catalan `d’abr.` and the Thai `ม.ค.` have two.
const MOST_PARTS: usize = 3;
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
/// What databases, spreadsheets and languages write for no day, as year, month and day.
const PLACEHOLDERS: [[u16; 3]; 8] = [
    [100, 1, 1],
    [1753, 1, 1],
    [1754, 1, 1],
    [1899, 12, 30],
    [1899, 12, 31],
    [1900, 1, 1],
    [1904, 1, 1],
    [1970, 1, 1],
];
const FILLERS: [&str; 15] =
    ["t", "at", "of", "st", "nd", "rd", "th", "h", "de", "uhr", "m", "г", "р", "kl", "klo"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Date {
    pub parts: [u16; 3],
    /// The order of the parts, if the spelling shows it.
    pub order: Option<DateOrder>,
    pub has_time: bool,
    pub has_zone: bool,
    /// Set if the offset depends on the day.
    pub region: Option<Region>,
    /// Its language may have to be corrected by other dates.
    pub month_name: Option<Word>,
    /// Since midnight, less the zone's offset.
    pub nanos: i64,
}

impl Date {
    /// The calendar day, if the parts make one in their own order or else the `assumed` one.
    pub fn day(&self, assumed: DateOrder) -> Option<civil::Date> {
        let [a, b, c] = self.parts.map(u32::from);
        let (year, month, day) = match self.order.unwrap_or(assumed) {
            DateOrder::DayMonthYear => (c, b, a),
            DateOrder::MonthDayYear => (c, a, b),
            DateOrder::YearMonthDay => (a, b, c),
        };
        let century = match year {
            0..69 => 2000,
            69..100 => 1900,
            _ => 0,
        };
        calendar_day(century + year, month, day)
    }

    /// For one with a month's name, which shows its order.
    pub fn in_month(mut self, month: u8) -> Self {
        self.parts[usize::from(self.order != Some(DateOrder::MonthDayYear))] = month.into();
        self
    }

    pub fn is_placeholder(&self) -> bool {
        let [a, b, c] = self.parts;
        [[a, b, c], [c, b, a], [c, a, b]].into_iter().any(is_placeholder_day)
    }

    pub fn in_region(&self, assumed: DateOrder) -> Option<(Region, civil::DateTime)> {
        let region = self.region?;
        let midnight = self.day(assumed)?.to_datetime(civil::Time::midnight());
        Some((region, midnight.saturating_add(SignedDuration::from_nanos(self.nanos))))
    }
}

pub(super) fn is_placeholder_day(year_month_day: [u16; 3]) -> bool {
    PLACEHOLDERS.contains(&year_month_day)
}

#[inline]
pub(super) fn calendar_day(year: u32, month: u32, day: u32) -> Option<civil::Date> {
    civil::Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()
}

pub(super) fn parse(mut rest: &str) -> Option<Date> {
    let mut fields = Fields::default();
    loop {
        let start = rest.find(char::is_alphanumeric).unwrap_or(rest.len());
        let (gap, token) = rest.split_at(start);
        let Some(first) = token.chars().next() else { return fields.finish() };
        rest = if first.is_ascii_digit() {
            let (digits, after) =
                token.split_at(token.find(|c: char| !c.is_ascii_digit()).unwrap_or(token.len()));
            fields.digits(digits, gap, after.starts_with(':')).map(|()| after)?
        } else {
            fields.words(token, gap)?
        };
    }
}

pub(super) fn billionths(decimals: &str) -> Option<i64> {
    let digits = decimals.bytes().chain(std::iter::repeat(b'0')).take(9);
    decimals
        .bytes()
        .all(|byte| byte.is_ascii_digit())
        .then(|| digits.fold(0, |value, digit| value * 10 + i64::from(digit - b'0')))
}

/// Up to three numbers, without allocating.
#[derive(Default)]
struct Three {
    values: [u16; 3],
    len: usize,
}

impl Three {
    fn push(&mut self, digits: &str) -> Option<()> {
        *self.values.get_mut(self.len)? = digits.parse().ok()?;
        self.len += 1;
        Some(())
    }

    /// Takes `1432` or `143200` as several numbers.
    fn push_pairs(&mut self, digits: &str) -> Option<()> {
        match digits.len() {
            1 | 2 => self.push(digits),
            4 | 6 => (0..digits.len()).step_by(2).try_for_each(|at| self.push(&digits[at..at + 2])),
            _ => None,
        }
    }
}

#[derive(Default)]
struct Fields {
    date: Three,
    month_name_at: Option<usize>,
    month_name: Option<Word>,
    long_year_at: Option<usize>,
    time: Three,
    /// Whether the last token was part of the time, and whether hyphens separate its parts.
    in_time: bool,
    hyphenated_time: bool,
    fraction: Option<i64>,
    afternoon: Option<bool>,
    zone_hours: Option<i64>,
    offset: Three,
    offset_sign: i64,
}

impl Fields {
    fn digits(&mut self, digits: &str, gap: &str, before_colon: bool) -> Option<()> {
        let was_in_time = std::mem::take(&mut self.in_time);
        let sign = gap.chars().last().filter(|_| self.time.len > 0 && self.offset.len == 0);
        // In 09-59-00 a hyphen goes on with the time, and in 09:59-05 it starts an offset.
        let takes_hyphen = (self.hyphenated_time || self.time.len == 1) && self.time.len < 3;
        let continues_time =
            was_in_time && (matches!(gap, ":" | "." | ",") || (gap == "-" && takes_hyphen));
        let has_whole_date = self.date.len == 3;
        let is_early_hour =
            before_colon && digits.len() <= 2 && gap.trim_matches([' ', ',']).is_empty();
        let starts_time = self.time.len == 0 && (has_whole_date || is_early_hour);
        let starts_offset = sign == Some('+')
            || (sign == Some('-') && (has_whole_date || self.zone_hours.is_some()));
        if continues_time && self.time.len == 3 {
            self.fraction.replace(billionths(digits)?).is_none().then_some(())
        } else if continues_time || starts_time {
            self.in_time = true;
            self.hyphenated_time |= continues_time && gap == "-";
            self.time.push_pairs(digits)
        } else if starts_offset {
            self.offset_sign = if sign == Some('+') { 1 } else { -1 };
            self.offset.push_pairs(digits)
        } else if self.offset.len == 1 && gap == ":" {
            self.offset.push(digits)
        } else {
            self.date_digits(digits)
        }
    }

    fn date_digits(&mut self, digits: &str) -> Option<()> {
        match digits.len() {
            1 | 2 => self.date.push(digits),
            4 if self.long_year_at.replace(self.date.len).is_none() => {
                // The year 1 must not pass for 2001.
                self.date.push(if digits == "0001" { "100" } else { digits })
            }
            8 if self.date.len == 0 => {
                self.date_digits(&digits[..4]).and_then(|()| self.date.push_pairs(&digits[4..]))
            }
            _ => None,
        }
    }

    /// Takes the longest name that the text starts with, and returns the rest.
    fn words<'a>(&mut self, text: &'a str, gap: &str) -> Option<&'a str> {
        let run = &text[..text.find(char::is_numeric).unwrap_or(text.len())];
        let (mut ends, mut count, mut from) = ([0; MOST_PARTS], 0, 0);
        while let Some(start) = run[from..].find(char::is_alphabetic).filter(|_| count < MOST_PARTS)
        {
            from += start;
            from += run[from..].find(|own: char| !own.is_alphabetic()).unwrap_or(run.len() - from);
            (ends[count], count) = (from, count + 1);
        }
        let is_known = |&end: &usize| {
            let mut letters = run[..end].to_lowercase();
            letters.retain(char::is_alphabetic);
            self.word(&letters, gap).is_some()
        };
        Some(&text[ends[..count].iter().copied().rev().find(is_known)?..])
    }

    /// Changes nothing if the word is unknown.
    fn word(&mut self, letters: &str, gap: &str) -> Option<()> {
        // Apart from the time and after it, these are the Hungarian and the Gaelic for a.m.
        let is_morning = matches!(letters, "de" | "m")
            && self.time.len > 0
            && self.afternoon.is_none()
            && gap == " ";
        if FILLERS.contains(&letters) && !is_morning {
            return Some(());
        }
        let is_weekday =
            letters.len() >= 3 && WEEKDAYS.split(' ').any(|name| name.starts_with(letters));
        if let Some(hours) = zones::hours_ahead(letters) {
            self.zone_hours = Some(hours);
        } else if matches!(letters, "am" | "pm" | "a" | "p") {
            self.afternoon = Some(letters.starts_with('p'));
        } else if !is_weekday {
            let word = Word::find(letters)?;
            if self.date.len == 3 {
                self.afternoon = Some(word.is_afternoon()?);
            } else if let Some(month) = word.month().filter(|_| self.month_name.is_none()) {
                (self.month_name_at, self.month_name) = (Some(self.date.len), Some(word));
                (self.date.values[self.date.len], self.date.len) =
                    (month.into(), self.date.len + 1);
            } else if !word.is_beside_number() {
                return None;
            }
        }
        self.in_time = false;
        Some(())
    }

    fn finish(self) -> Option<Date> {
        let order = match (self.long_year_at, self.month_name_at) {
            (Some(0), None | Some(1)) => Some(DateOrder::YearMonthDay),
            (None | Some(2), Some(0)) => Some(DateOrder::MonthDayYear),
            (None | Some(2), Some(1)) => Some(DateOrder::DayMonthYear),
            (None | Some(2), None) => None,
            _ => return None,
        };
        let [hour, minute, second] = self.time.values.map(i64::from);
        let hour = match self.afternoon {
            Some(afternoon) if hour <= 12 => hour % 12 + if afternoon { 12 } else { 0 },
            _ => hour,
        };
        let [offset_hours, offset_minutes, _] = self.offset.values.map(i64::from);
        let offset = match self.offset.len {
            0 => 3600 * self.zone_hours.unwrap_or(0),
            _ => self.offset_sign * (3600 * offset_hours + 60 * offset_minutes),
        };
        let is_valid = self.date.len == 3
            && hour <= 24
            && minute < 60
            && second <= 60
            && offset_hours < 24
            && offset_minutes < 60;
        let nanos =
            (3600 * hour + 60 * minute + second - offset) * NANOS + self.fraction.unwrap_or(0);
        is_valid.then_some(Date {
            parts: self.date.values,
            order,
            has_time: self.time.len > 0,
            has_zone: self.offset.len > 0 || self.zone_hours.is_some(),
            region: None,
            month_name: self.month_name,
            nanos,
        })
    }
}
