//! CSV logs, one event a row. Cases interleave, so all events are held until the end.

mod columns;
mod names;
mod ordering;
mod stamp;
mod time_columns;

use std::io::Read;

use csv::StringRecord;

use self::columns::{Columns, clean};
use self::ordering::{Event, Evidence};
use self::stamp::Stamp;
use super::ReadOptions;
use super::classifier::Sample;
use super::input::{Text, from_io};
use super::number::excerpt;
use crate::model::{Interner, LogBuilder};
use crate::run::{Error, Result};

/// A row added after the last. If it arrives inside a field, a quote was never closed.
const SENTINEL: &str = "\0end";

pub(super) fn read(text: &mut Text<'_>, options: &ReadOptions) -> Result<LogBuilder> {
    let (meter, columns) = (text.meter, Columns::find(text.preview(), options)?);
    let time_name = columns.time.first().map_or("", |&column| &columns.header[column]);
    let mut rows = Rows {
        evidence: Evidence::new(options.date_order, time_name),
        columns: &columns,
        cases: Interner::default(),
        events: Vec::new(),
        sample: Sample::default(),
        short_rows: 0,
        first_swallowing: None,
        joined: String::new(),
        log: LogBuilder::new(),
    };
    let ending = format!("\n{SENTINEL}");
    let mut reader = columns::reader(columns.separator).from_reader(text.chain(ending.as_bytes()));
    let mut record = StringRecord::new();
    for index in 0.. {
        let has_row = reader.read_record(&mut record).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => from_io(error),
            other => Error::input(format!("the CSV is malformed: {other:?}")),
        })?;
        if !has_row || record.as_slice() == SENTINEL {
            break;
        }
        let line = first_line(&record, reader.position().line());
        let mut take = || {
            if record.as_slice().ends_with(SENTINEL) {
                return Err(Error::input("a quote in this row is never closed"));
            }
            reader.get_mut().get_mut().0.start_item()?;
            if index > columns.skipped_rows {
                rows.add(&record, line)?;
            }
            meter.check_memory(rows.bytes())
        };
        take().map_err(|error| error.on_line(line))?;
    }
    let (held, Rows { evidence, cases, events, sample, short_rows, first_swallowing, mut log, .. }) =
        (rows.bytes(), rows);
    let warnings = evidence.order(&events, cases.len(), meter, |trace| {
        log.add_count(trace, 1);
        meter.check_memory(held + log.bytes())
    })?;
    log.warnings = columns.warning.iter().cloned().chain(warnings).collect();
    log.warnings.extend(first_swallowing.map(|line| {
        format!(
            "a quoted field on line {line} runs \
        on over what look like further rows; is its quote a stray one?"
        )
    }));
    if short_rows > 0 {
        log.warnings.push(format!(
            "{short_rows} rows have fewer fields than the header; is the file cut short?"
        ));
    }
    log.other_classifiers = sample.classifiers(&columns.with_lifecycle());
    Ok(log)
}

/// The parser's own position for a row is before any blank lines above it, so count back from its end.
fn first_line(record: &StringRecord, line_after: u64) -> u64 {
    let is_terminated = !record.as_slice().ends_with(SENTINEL);
    line_after
        - memchr::memchr_iter(b'\n', record.as_slice().as_bytes()).count() as u64
        - u64::from(is_terminated)
}

struct Rows<'a> {
    columns: &'a Columns,
    evidence: Evidence,
    cases: Interner<u8>,
    events: Vec<Event>,
    sample: Sample,
    short_rows: u64,
    /// The first line with a field that seems to hold whole rows.
    first_swallowing: Option<u64>,
    joined: String,
    log: LogBuilder,
}

impl Rows<'_> {
    fn bytes(&self) -> usize {
        self.events.len() * (size_of::<Event>() + 4) + 2 * self.cases.bytes() + self.log.bytes()
    }

    fn add(&mut self, record: &StringRecord, line: u64) -> Result<()> {
        let Columns { separator, header, case, activity, time, .. } = self.columns;
        let fields = || record.iter().map(clean);
        if fields().all(str::is_empty) || fields().eq(header.iter().map(String::as_str)) {
            return Ok(());
        }
        if fields().skip(header.len()).any(|field| !field.is_empty()) {
            let (found, expected) = (record.len(), header.len());
            return Err(Error::input(format!(
                "this row has {found} fields and the header {expected}; does a field with the \
                 separator lack its quotes?"
            )));
        }
        self.short_rows += u64::from(header.iter().skip(record.len()).any(|name| !name.is_empty()));
        let looks_like_row =
            |text: &str| text.matches(char::from(*separator)).count() + 1 >= header.len();
        if record.as_slice().contains('\n')
            && fields().any(|field| field.lines().skip(1).any(looks_like_row))
        {
            self.first_swallowing.get_or_insert(line);
        }
        let case =
            self.cases.intern(join(&mut self.joined, record, &[*case], ' ', header)?.as_bytes());
        let activity =
            self.log.activities.intern(join(&mut self.joined, record, activity, '+', header)?);
        let mut stamp = Stamp::Number(0, 0);
        if !time.is_empty() {
            let text = join(&mut self.joined, record, time, ' ', header)?;
            stamp = stamp::parse(text).ok_or_else(|| {
                let (text, column) = (excerpt(text), &header[time[0]]);
                Error::input(format!(
                    "{text} in the column {column:?} is not a date and time; \
                    name another column with --time-column, or `none` for the order of the rows"
                ))
            })?;
            self.evidence.add(&stamp, text, line)?;
        }
        self.events.push(Event { case, activity, stamp });
        if self.sample.next_event() {
            header.iter().zip(fields()).for_each(|(key, value)| self.sample.record(key, value));
        }
        Ok(())
    }
}

/// The values of some columns, none of which may be empty.
fn join<'a>(
    joined: &'a mut String,
    record: &StringRecord,
    columns: &[usize],
    glue: char,
    header: &[String],
) -> Result<&'a str> {
    joined.clear();
    for &column in columns {
        let value = record.get(column).map(clean).filter(|value| !value.is_empty());
        joined.push_str(value.ok_or_else(|| {
            Error::input(format!("this row has no value in the column {:?}", header[column]))
        })?);
        joined.push(glue);
    }
    joined.pop();
    Ok(joined)
}
