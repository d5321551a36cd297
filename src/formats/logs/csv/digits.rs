//! Days and times that are written as bare digits, often without their leading zeros, or padded with a
//! dummy for the other half. One value cannot show what it is, so the form is told from a column's
//! first rows and then spelled out.

use jiff::{Span, civil};

use super::date::calendar_day;

use super::date::Date;
use super::stamp;
use super::stamp::Stamp;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Digits {
    /// `20240301`, perhaps with a time after it.
    YearFirst(Option<Clock>),
    /// `01032024` or `1032024`, where day and month may be either way round. A time may follow.
    YearLast {
        has_time: bool,
    },
    /// `280224`, in any order.
    ShortYear,
    /// `2024-03-01 00:00:00`
    AtMidnight,
    /// A spreadsheet's day number, such as `45352`.
    DayNumber,
    Time(Clock),
    /// A spreadsheet's time of day, such as `0.395833`.
    PartOfDay,
    /// `13.00` or `13.00.00`
    Dotted,
    /// `1899-12-30 09:00:00`
    OnDummyDay,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Clock {
    /// The digits of a whole time, if shorter ones have lost their zeros and not their seconds.
    width: Option<usize>,
}

const YEARS: std::ops::RangeInclusive<u32> = 1900..=2099;

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Without a spreadsheet's mark of text, or the `.0` of a table library whose column has a gap.
fn bare(text: &str) -> &str {
    let text = text.trim_start_matches('\'');
    text.strip_suffix(".0").unwrap_or(text)
}

fn number(digits: &str) -> Option<u32> {
    digits.parse().ok().filter(|_| is_digits(digits))
}

fn is_day(year: u32, month: u32, day: u32) -> bool {
    YEARS.contains(&year) && calendar_day(year, month, day).is_some()
}

/// The day's eight digits and the time's, with at most one character between them.
fn day_and_time(text: &str) -> Option<(&str, &str)> {
    let (day, rest) = text.split_at_checked(8)?;
    let time = rest.strip_prefix([' ', 'T', '_', '-']).unwrap_or(rest);
    let whole = number(day)?;
    (is_day(whole / 10_000, whole / 100 % 100, whole % 100) && is_digits(time))
        .then_some((day, time))
}

/// The day of `010320240930` or `1032024 9:30`, and its time, which may be empty.
fn year_last_and_time(text: &str) -> Option<(&str, &str)> {
    let time_digits = match text.len() {
        11 | 12 => 4,
        13 | 14 => 6,
        _ => 0,
    };
    text.split_once([' ', 'T', '_']).or_else(|| text.split_at_checked(text.len() - time_digits))
}

/// Splits a date before the hour of its time.
fn before_and_from_time(text: &str) -> (&str, &str) {
    let Some(colon) = text.find(':') else { return (text, "0:00") };
    text.split_at(text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len())
}

fn date_of(text: &str) -> Option<Date> {
    match stamp::parse(text)? {
        Stamp::Date(date) => Some(date),
        Stamp::Number(..) => None,
    }
}

impl Clock {
    /// For a clock of twelve hours, which loses one zero at most.
    pub const OF_TWELVE_HOURS: Self = Self { width: None };

    /// Padding `930` as if it had seconds keeps the order, whether it has or not.
    fn without_zeros(longest: usize) -> Self {
        Self { width: Some(if longest > 6 { 9 } else { 6 }) }
    }

    fn spell(self, digits: &str) -> Option<String> {
        let width = self.width.unwrap_or(digits.len().next_multiple_of(2));
        if !is_digits(digits) || digits.len() > width || width > 9 {
            return None;
        }
        let full = format!("{:0<9}", format!("{digits:0>width$}"));
        let (hour, minute, second) = (&full[..2], &full[2..4], &full[4..6]);
        (hour <= "24" && minute < "60" && second <= "60")
            .then(|| format!("{hour}:{minute}:{second}.{}", &full[6..]))
    }
}

impl Digits {
    /// Six digits can be anything, so they count only in a column that `is_named_a_day`.
    pub fn of_days(values: &[&str], is_named_a_day: bool) -> Option<Self> {
        // SAP's day of zeros stands for none. It gets its error in its own row.
        let is_given = |value: &&str| !bare(value).bytes().all(|byte| byte == b'0');
        let values: &[&str] = &values.iter().copied().filter(is_given).collect::<Vec<_>>();
        let lengths = || values.iter().filter_map(|value| Some(day_and_time(bare(value))?.1.len()));
        let clock = match lengths().max() {
            None | Some(0) => None,
            // Ten or eleven digits in all are rather seconds since 1970, or a serial number.
            Some(1..4) if values.iter().all(|value| is_digits(bare(value))) => return None,
            Some(longest) if lengths().any(|length| length % 2 == 1) => {
                Some(Clock::without_zeros(longest))
            }
            Some(_) => Some(Clock { width: None }),
        };
        let is_recent =
            |value: &&str| number(bare(value)).is_some_and(|day| (20_000..80_000).contains(&day));
        let day_numbers = values.iter().all(is_recent).then_some(Self::DayNumber);
        let has_six_digits = values.iter().any(|value| bare(value).len() == 6);
        [Self::YearFirst(clock)]
            .into_iter()
            .chain([false, true].map(|has_time| Self::YearLast { has_time }))
            .chain(day_numbers)
            .chain((is_named_a_day && has_six_digits).then_some(Self::ShortYear))
            .chain([Self::AtMidnight])
            .find(|form| form.fits(values))
    }

    /// Whether a column of this form holds days only if another one has their times.
    pub fn needs_time_beside(self) -> bool {
        matches!(self, Self::DayNumber | Self::AtMidnight)
    }

    pub fn of_times(values: &[&str]) -> Option<Self> {
        let longest = values.iter().map(|value| bare(value).len()).max()?;
        // Two decimals are rather the minutes of 0.30.
        let parts = (longest > "00.00".len()).then_some(Self::PartOfDay);
        [Self::Time(Clock::without_zeros(longest))]
            .into_iter()
            .chain(parts)
            .chain([Self::Dotted, Self::OnDummyDay])
            .find(|form| form.fits(values))
    }

    fn fits(self, values: &[&str]) -> bool {
        !values.is_empty() && values.iter().all(|value| self.spell(value).is_some())
    }

    /// With separators, unless the text is not of this form.
    pub fn spell(self, text: &str) -> Option<String> {
        let text = bare(text);
        match self {
            Self::YearFirst(clock) => {
                let (day, time) = day_and_time(text)?;
                let time = clock.unwrap_or(Clock { width: None }).spell(time)?;
                let date = format!("{}-{}-{}", &day[..4], &day[4..6], &day[6..]);
                let is_day_alone = clock.is_none() && text.len() == day.len();
                Some(if is_day_alone { date } else { format!("{date} {time}") })
            }
            Self::YearLast { has_time } => {
                let (day, time) = year_last_and_time(text)?;
                let time = match time {
                    "" => String::new(),
                    _ if !has_time => return None,
                    _ if time.contains(':') => format!(" {time}"),
                    _ => format!(" {}", Clock { width: None }.spell(time)?),
                };
                let whole = number(day).filter(|_| (7..=8).contains(&day.len()))?;
                let first = whole / 1_000_000;
                let second = whole / 10_000 % 100;
                let year = whole % 10_000;
                (is_day(year, first, second) || is_day(year, second, first))
                    .then(|| format!("{first:02}-{second:02}-{year}{time}"))
            }
            Self::ShortYear => {
                let whole = number(text).filter(|_| (5..=6).contains(&text.len()))?;
                let (first, second, third) = (whole / 10_000, whole / 100 % 100, whole % 100);
                let fits = is_day(2000 + first, second, third)
                    || is_day(2000 + third, second, first)
                    || is_day(2000 + third, first, second);
                fits.then(|| format!("{first:02}-{second:02}-{third:02}"))
            }
            Self::AtMidnight => {
                let (day, _) = before_and_from_time(text);
                let is_midnight =
                    date_of(text).is_some_and(|date| date.has_time && date.nanos == 0);
                (is_midnight && date_of(day).is_some()).then(|| day.to_owned())
            }
            Self::Dotted => {
                let mut parts = text.split('.');
                let hour = parts.next().and_then(number).filter(|&hour| hour <= 24)?;
                let rest: Vec<&str> = parts.collect();
                let is_sixtieth = |part: &&str| part.len() == 2 && is_digits(part) && *part < "60";
                ((1..=2).contains(&rest.len()) && rest.iter().all(is_sixtieth))
                    .then(|| format!("{hour}:{}", rest.join(":")))
            }
            Self::OnDummyDay => {
                let (_, time) = before_and_from_time(text);
                date_of(text)?.is_placeholder().then(|| time.to_owned())
            }
            Self::DayNumber => {
                let days = Span::new().try_days(number(text)?).ok()?;
                let day = civil::date(1899, 12, 30).checked_add(days).ok()?;
                Some(day.to_string())
            }
            Self::Time(clock) => clock.spell(text),
            Self::PartOfDay => {
                let part: f64 = text.replace(',', ".").parse().ok()?;
                let micros =
                    (0.0..1.0).contains(&part).then(|| (part * 86_400e6).round() as u64)?;
                let seconds = micros / 1_000_000;
                let (hour, minute) = (seconds / 3600, seconds / 60 % 60);
                Some(format!("{hour}:{minute}:{}.{:06}", seconds % 60, micros % 1_000_000))
            }
        }
    }
}
