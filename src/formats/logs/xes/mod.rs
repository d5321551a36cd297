//! XES, streamed: only the current trace and the variants are ever in memory.

mod events;
mod header;
pub(crate) mod mxml;
mod plain_attribute;
mod times;

use std::io::BufRead;

use quick_xml::events::BytesStart;

use self::events::{Events, Key};
use self::plain_attribute::{EventBoundary, PlainAttribute};
use crate::formats::ReadOptions;
use crate::formats::input::Text;
use crate::formats::logs::classifier::NAME;
use crate::formats::text::xml;
use crate::formats::text::xml::Visitor;
use crate::model::LogBuilder;
use crate::run::{Error, Result, counted};

pub(crate) fn read(text: &mut Text<'_>, format: &ReadOptions) -> Result<LogBuilder> {
    let mut reader = XesReader {
        events: Events::new(format, text.meter),
        longest_tag: text.meter.limits().max_line_bytes,
        within: Within::Log,
        depth: 0,
        is_event_plain: false,
        loose_events: 0,
    };
    xml::visit(text, &mut reader)?;
    let XesReader { events, loose_events, .. } = reader;
    let mut log = events.finish()?;
    if loose_events > 0 {
        let loose =
            counted(loose_events, "event outside any trace was", "events outside any trace were");
        log.warnings.push(format!("{loose} left out"));
    }
    Ok(log)
}

#[derive(Clone, Copy, PartialEq)]
enum Within {
    Log,
    EventGlobals,
    Trace,
    Event,
}

struct XesReader<'a> {
    events: Events<'a>,
    longest_tag: usize,
    within: Within,
    /// The depth of the next element to open.
    depth: usize,
    /// Whether the open event's tag has no prefix and no capitals.
    is_event_plain: bool,
    loose_events: u64,
}

impl Visitor for XesReader<'_> {
    const READS_TEXT: bool = false;

    #[inline]
    fn open(&mut self, element: &BytesStart<'_>, depth: usize, _: &mut Text<'_>) -> Result<()> {
        self.depth = depth + 1;
        match (depth, self.within) {
            (3, Within::Event) => return self.event_attribute(element),
            (2, Within::Trace)
                if element.local_name().into_inner().eq_ignore_ascii_case("event") =>
            {
                self.within = Within::Event;
                self.is_event_plain = element.name().into_inner() == "event";
                self.events.start_event();
            }
            (2, Within::Trace) => {
                if let Some(id) = &mut self.events.case_id
                    && xml::attribute(element, "key").is_ok_and(|key| key.as_deref() == Some(NAME))
                {
                    *id = xml::attribute(element, "value")?.unwrap_or_default().into_owned();
                }
            }
            (2, Within::EventGlobals) => {
                if let (Some(key), Some(default)) =
                    (xml::attribute(element, "key")?, xml::attribute(element, "value")?)
                {
                    self.events.header.add_global(&key, &default);
                    self.events.check_memory()?;
                }
            }
            (1, _) => self.log_child(element)?,
            _ => {}
        }
        Ok(())
    }

    #[inline]
    fn shortcut(&mut self, text: &mut Text<'_>) -> Result<()> {
        while matches!((self.depth, self.within), (2, Within::Trace) | (3, Within::Event))
            && !self.events.is_sampled
        {
            let taken = self.take_attributes(text.buffered());
            text.consume(taken);
            let is_in_plain_event = self.within == Within::Event && self.is_event_plain;
            let boundary = EventBoundary::at_start_of(text.buffered());
            let Some(boundary) = boundary.filter(|_| is_in_plain_event) else { break };
            text.consume(boundary.closing);
            self.events.end_event()?;
            text.consume(boundary.opening);
            self.events.start_event();
        }
        Ok(())
    }

    #[inline]
    fn close(&mut self, depth: usize) -> Result<()> {
        self.depth = depth;
        match (depth, self.within) {
            (2, Within::Event) => {
                self.within = Within::Trace;
                self.events.end_event()?;
            }
            (1, Within::Trace) => {
                self.within = Within::Log;
                self.events.end_trace()?;
            }
            (1, _) => self.within = Within::Log,
            _ => {}
        }
        Ok(())
    }
}

impl XesReader<'_> {
    /// Returns the length of the plain attributes at the start.
    #[inline]
    fn take_attributes(&mut self, bytes: &[u8]) -> usize {
        let mut taken = 0;
        while let Some(attribute) = PlainAttribute::at_start_of(&bytes[taken..])
            && attribute.length <= self.longest_tag
        {
            if self.within == Within::Trace
                && self.events.case_id.is_some()
                && attribute.key == NAME.as_bytes()
            {
                return taken;
            }
            let is_wanted = |key: &&mut Key| {
                self.within == Within::Event && key.name.as_bytes() == attribute.key
            };
            for key in self.events.keys.iter_mut().filter(is_wanted) {
                if !attribute.literal_value().is_some_and(|value| key.set_bytes(value)) {
                    return taken;
                }
            }
            taken += attribute.length;
        }
        taken
    }

    fn log_child(&mut self, element: &BytesStart<'_>) -> Result<()> {
        let attribute = |name: &str| xml::attribute(element, name);
        let is_about_events = || {
            Ok::<_, Error>(
                attribute("scope")?.is_none_or(|scope| scope.eq_ignore_ascii_case("event")),
            )
        };
        // OpenXES takes element names in any letter case.
        match element.local_name().into_inner().to_ascii_lowercase().as_str() {
            "trace" => {
                self.within = Within::Trace;
                self.events.start_trace();
            }
            "global" if is_about_events()? => self.within = Within::EventGlobals,
            "classifier" if is_about_events()? => {
                self.events.header.add_classifier(
                    &attribute("name")?.unwrap_or_default(),
                    &attribute("keys")?.unwrap_or_default(),
                );
            }
            "event" => self.loose_events += 1,
            _ => {}
        }
        self.events.check_memory()
    }

    #[inline]
    fn event_attribute(&mut self, element: &BytesStart<'_>) -> Result<()> {
        let Some(name) = xml::attribute(element, "key")? else { return Ok(()) };
        for key in self.events.keys.iter_mut().filter(|key| key.name == name) {
            match xml::attribute(element, "value") {
                Ok(value) => value.into_iter().for_each(|value| key.set(&value)),
                // A time that is only checked must not stop the reading.
                Err(_) if name == times::TIME => {}
                Err(error) => return Err(error),
            }
        }
        // A faulty value that the classifier does not need must not stop the reading.
        if self.events.is_sampled
            && let Ok(value) = xml::attribute(element, "value")
        {
            self.events.sample.record(&name, &value.unwrap_or_default());
        }
        Ok(())
    }
}
