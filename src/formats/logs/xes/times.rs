//! The times of a trace's events. They sort it if the user asks, and otherwise are checked against the file's order.

use std::cmp::Ordering;

use crate::formats::logs::csv::instant_of;
use crate::formats::text::missing::is_missing;
use crate::formats::text::number::excerpt;
use crate::formats::{DateOrder, ReadOptions};
use crate::run::{Error, Message, Result, counted, message, option};

pub(super) const TIME: &str = "time:timestamp";

pub(super) struct EventTimes<'a> {
    /// `None` if the user wants the file's order, whatever the times.
    pub key: Option<&'a str>,
    sorts: bool,
    date_order: Option<DateOrder>,
    /// While sorting, those of the current trace.
    instants: Vec<Option<i128>>,
    /// While checking, the last time of the current trace.
    previous: String,
    is_out_of_order: bool,
    traces: u64,
    traces_out_of_order: u64,
    first_out_of_order: u64,
    has_any: bool,
}

impl<'a> EventTimes<'a> {
    pub fn new(format: &'a ReadOptions) -> Self {
        let given = format.time_column.as_deref();
        Self {
            key: Some(given.unwrap_or(TIME)).filter(|&key| key != "none"),
            sorts: given.is_some_and(|key| key != "none"),
            date_order: format.date_order,
            instants: Vec::new(),
            previous: String::new(),
            is_out_of_order: false,
            traces: 0,
            traces_out_of_order: 0,
            first_out_of_order: 0,
            has_any: false,
        }
    }

    /// It may leave anything in `time`.
    #[inline]
    pub fn add(&mut self, time: Option<&mut String>) -> Result<()> {
        if self.sorts {
            let instant =
                time.filter(|own| !is_missing(own)).map(|own| self.instant(own)).transpose()?;
            self.instants.push(instant);
        } else if let Some(time) = time {
            self.is_out_of_order |= !self.previous.is_empty() && is_earlier(time, &self.previous);
            std::mem::swap(time, &mut self.previous);
        }
        Ok(())
    }

    fn instant(&self, text: &str) -> Result<i128> {
        instant_of(text, self.date_order).ok_or_else(|| {
            let key = self.key.unwrap_or_default();
            Error::input(message![
                excerpt(text),
                format!(" in {key:?} is not a time, or its day and month need "),
                option("date-order")
            ])
        })
    }

    /// Events of the same time keep their order.
    pub fn end_trace(&mut self, trace: &mut Vec<u32>) -> Result<()> {
        self.traces += 1;
        self.previous.clear();
        if std::mem::take(&mut self.is_out_of_order) {
            if self.traces_out_of_order == 0 {
                self.first_out_of_order = self.traces;
            }
            self.traces_out_of_order += 1;
        }
        if self.instants.iter().any(Option::is_some) {
            if self.instants.contains(&None) {
                let key = self.key.unwrap_or_default();
                return Err(Error::input(format!(
                    "an event of the trace that ends here has no {key:?} to be sorted by"
                )));
            }
            let mut events: Vec<(Option<i128>, u32)> =
                self.instants.iter().copied().zip(trace.drain(..)).collect();
            events.sort_by_key(|&(instant, _)| instant);
            trace.extend(events.into_iter().map(|(_, activity)| activity));
            self.has_any = true;
        }
        self.instants.clear();
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        3 * size_of_val(&self.instants[..])
    }

    pub fn warning(&self) -> Option<Message> {
        let key = self.key?;
        if self.sorts {
            return (!self.has_any).then(|| {
                Message::ignored("time-column", &format!("no event has the key {key:?}"))
            });
        }
        (self.traces_out_of_order > 0).then(|| {
            let (traces, first) = (counted(self.traces_out_of_order, "trace", "traces"), self.first_out_of_order);
message![format!("the times contradict the order of the events in {traces}, first in trace {first}; the file's order was kept, as in ProM, and "), option("time-column").set_to(key), " sorts by time"]
        })
    }
}

/// Nearly all neighbours have one layout and one zone, and are in order as texts. Only the others are parsed.
#[inline]
fn is_earlier(time: &str, previous: &str) -> bool {
    const ZONE_BYTES: usize = "+01:00".len();
    let (own, other) = (time.as_bytes(), previous.as_bytes());
    let has_same_zone = own.len() == other.len()
        && (own.ends_with(b"Z") && other.ends_with(b"Z")
            || own.last_chunk::<ZONE_BYTES>() == other.last_chunk());
    if has_same_zone && own.cmp(other) != Ordering::Less {
        return false;
    }
    instant_of(time, None).zip(instant_of(previous, None)).is_some_and(|(own, other)| own < other)
}
