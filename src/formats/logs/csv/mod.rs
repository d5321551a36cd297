//! CSV logs, one event a row. Cases interleave, so all events are held until the end.

mod case_ids;
mod columns;
mod date;
mod date_words;
mod digits;
mod durations;
mod east_asian;
mod fields;
mod fixed_layout;
mod frames;
mod headerless;
mod hints;
mod month_language;
mod names;
mod ordering;
mod quotes;
mod readings;
mod rows;
mod shape;
mod stamp;
mod time_columns;
mod times;
mod unclear_zone;
mod zones;

use std::io::Read;

use csv::StringRecord;

use self::columns::Columns;
#[cfg(feature = "bridges")]
pub(crate) use self::durations::since_1970;
pub(super) use self::durations::{SOME_ZONES, without_placeholders};
use self::quotes::QuoteWatch;
use self::rows::Rows;
use crate::formats::input::{Text, from_io};
use crate::formats::{DateOrder, ReadOptions};
use crate::model::LogBuilder;
use crate::run::{Error, Result};

/// A row added after the last. If it arrives inside a field, a quote was never closed.
const SENTINEL: &str = "\0end";
/// The memory that is held is counted once in so many bytes of the file.
const CHECKED_BYTES: u64 = 4096;

/// A number that orders times. `None` if the text is no time, or if it could be two.
pub(super) fn instant_of(text: &str, order: Option<DateOrder>) -> Option<i128> {
    only_instant(&stamp::parse(text.trim())?, order)
}

/// In nanoseconds, and whether it has a zone. `None` also for a plain number.
pub(super) fn moment_of(text: &str, order: Option<DateOrder>) -> Option<(i128, bool)> {
    match stamp::parse(text.trim())? {
        stamp @ stamp::Stamp::Date(date) => Some((only_instant(&stamp, order)?, date.has_zone)),
        stamp::Stamp::Number(..) => None,
    }
}

fn only_instant(stamp: &stamp::Stamp, order: Option<DateOrder>) -> Option<i128> {
    let orders =
        order.map_or([DateOrder::DayMonthYear, DateOrder::MonthDayYear], |given| [given; 2]);
    match orders.map(|own| stamp.instant(own)) {
        [Some(one), Some(other)] => (one == other).then_some(one),
        [one, other] => one.or(other),
    }
}

pub(crate) fn has_header(start: &str, options: &ReadOptions) -> bool {
    Columns::find(start, options).is_ok()
}

/// `None` if the file has turned out to escape quotes with backslashes, so that it has to be read again that way.
pub(crate) fn read(text: &mut Text<'_>, options: &ReadOptions) -> Result<Option<LogBuilder>> {
    let meter = text.meter;
    let columns = Columns::find(text.preview(), options)?;
    let mut rows = Rows::new(&columns, options, meter)?;
    let ending = format!("\n{SENTINEL}");
    let Columns { separator, has_backslash_quotes, .. } = columns;
    let watch = QuoteWatch::new(text.chain(ending.as_bytes()), separator, has_backslash_quotes);
    let mut reader = columns::reader(separator, has_backslash_quotes).from_reader(watch);
    let mut record = StringRecord::new();
    for index in 0.. {
        let before = reader.position().clone();
        let has_row = reader.read_record(&mut record).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => from_io(error),
            other => Error::input(format!("the CSV is malformed: {other:?}")),
        })?;
        if has_backslash_quotes.is_none() && reader.get_ref().are_backslashed == Some(true) {
            return Ok(None);
        }
        if !has_row || record.as_slice() == SENTINEL {
            break;
        }
        let line = first_line(&record, before.line(), reader.position().line());
        let mut take = || {
            if record.as_slice().ends_with(SENTINEL) {
                return Err(Error::input("a quote in this row is never closed"));
            }
            reader.get_mut().inner.get_mut().0.start_item()?;
            if index >= columns.titles.len() + usize::from(columns.has_header) {
                rows.add(&record, line)?;
            }
            if reader.position().byte() / CHECKED_BYTES != before.byte() / CHECKED_BYTES {
                meter.check_memory(rows.bytes())?;
            }
            Ok(())
        };
        take().map_err(|error| error.on_line(line))?;
    }
    rows.finish().map(Some)
}

/// The parser's own position for a row is before any blank lines above it, so count back from its end.
fn first_line(record: &StringRecord, line_before: u64, line_after: u64) -> u64 {
    if line_after == line_before + 1 {
        return line_before;
    }
    let is_terminated = !record.as_slice().ends_with(SENTINEL);
    line_after
        - memchr::memchr_iter(b'\n', record.as_slice().as_bytes()).count() as u64
        - u64::from(is_terminated)
}
