//! The times of a trace's events. They sort it if the user asks, and otherwise are checked against the file's order.

use std::cmp::Ordering;

use crate::formats::logs::csv::{SOME_ZONES, instant_of, moment_of, without_placeholders};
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
    /// If cases are kept, the current one's times.
    pub moments: Option<Vec<Option<i128>>>,
    /// Whether some of those had no zone, and whether some had one.
    zones: [bool; 2],
    first_unreadable: Option<String>,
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
            moments: format.keep_cases.then(Vec::new),
            zones: [false; 2],
            first_unreadable: None,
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
        if let Some(moments) = &mut self.moments {
            let text = time.as_deref().filter(|own| !is_missing(own));
            let moment = text.and_then(|own| moment_of(own, self.date_order));
            match moment {
                Some((_, has_zone)) => self.zones[usize::from(has_zone)] = true,
                None => {
                    self.first_unreadable =
                        self.first_unreadable.take().or(text.map(|own| excerpt(own)))
                }
            }
            moments.push(moment.map(|(instant, _)| instant));
        }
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
            self.moments.iter_mut().for_each(|own| own.sort_unstable());
        }
        self.instants.clear();
        self.moments.iter_mut().for_each(|own| without_placeholders(own));
        Ok(())
    }

    /// Why the times give no durations, if they do not.
    pub fn fault(&self) -> Option<Message> {
        let unreadable = self.first_unreadable.as_ref().map(|text| {
            message![
                format!("{text} is not a date and time, or its day and month need "),
                option("date-order")
            ]
        });
        unreadable.or((self.zones == [true; 2]).then(|| SOME_ZONES.into()))
    }

    pub fn bytes(&self) -> usize {
        3 * size_of_val(&self.instants[..])
            + self.moments.as_ref().map_or(0, |own| size_of_val(&own[..]))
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
