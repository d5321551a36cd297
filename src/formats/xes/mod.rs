//! XES, streamed: only the current trace and the variants are ever in memory.

mod header;
mod plain_attribute;

use quick_xml::events::BytesStart;

use self::header::Header;
use self::plain_attribute::PlainAttribute;
use super::classifier::Sample;
use super::input::Text;
use super::xml::{self, Visitor};
use crate::model::LogBuilder;
use crate::run::{Error, Meter, Result};

pub(super) fn read(text: &mut Text<'_>, classifier: Option<&str>) -> Result<LogBuilder> {
    let mut reader = XesReader {
        choice: classifier,
        meter: text.meter,
        header: Header::default(),
        keys: Vec::new(),
        within: Within::Log,
        depth: 0,
        is_sampled: false,
        sample: Sample::default(),
        activity: String::new(),
        trace: Vec::new(),
        loose_events: 0,
        log: LogBuilder::new(),
    };
    xml::visit(text, &mut reader)?;
    Ok(reader.finish())
}

#[derive(Clone, Copy, PartialEq)]
enum Within {
    Log,
    EventGlobals,
    Trace,
    Event,
}

/// One key of the classifier.
#[derive(Default)]
struct Key {
    name: String,
    value: String,
    is_set: bool,
    /// How many events took the log's default.
    defaulted: u64,
}

struct XesReader<'a> {
    choice: Option<&'a str>,
    meter: &'a Meter<'a>,
    header: Header,
    /// Empty until the first trace.
    keys: Vec<Key>,
    within: Within,
    /// The depth of the next element to open.
    depth: usize,
    is_sampled: bool,
    sample: Sample,
    activity: String,
    trace: Vec<u32>,
    loose_events: u64,
    log: LogBuilder,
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
                self.is_sampled = self.sample.next_event();
            }
            (2, Within::EventGlobals) => {
                if let (Some(key), Some(default)) =
                    (xml::attribute(element, "key")?, xml::attribute(element, "value")?)
                {
                    self.header.add_global(&key, &default);
                    self.check_memory()?;
                }
            }
            (1, _) => self.log_child(element)?,
            _ => {}
        }
        Ok(())
    }

    #[inline]
    fn shortcut(&mut self, bytes: &[u8]) -> usize {
        let mut taken = 0;
        if !matches!((self.depth, self.within), (2, Within::Trace) | (3, Within::Event))
            || self.is_sampled
        {
            return taken;
        }
        while let Some(attribute) = PlainAttribute::at_start_of(&bytes[taken..])
            && attribute.length <= self.meter.limits().max_line_bytes
        {
            let is_wanted = |key: &&mut Key| {
                self.within == Within::Event && key.name.as_bytes() == attribute.key
            };
            for key in self.keys.iter_mut().filter(is_wanted) {
                let Some(value) = attribute.literal_value() else { return taken };
                value.clone_into(&mut key.value);
                key.is_set = true;
            }
            taken += attribute.length;
        }
        taken
    }

    #[inline]
    fn close(&mut self, depth: usize) -> Result<()> {
        self.depth = depth;
        match (depth, self.within) {
            (2, Within::Event) => {
                self.within = Within::Trace;
                self.end_event()?;
            }
            (1, Within::Trace) => {
                self.within = Within::Log;
                self.log.add_count(&self.trace, 1);
                self.trace.clear();
            }
            (1, _) => self.within = Within::Log,
            _ => {}
        }
        Ok(())
    }
}

impl XesReader<'_> {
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
                if self.keys.is_empty() {
                    self.keys = self
                        .header
                        .keys(self.choice)
                        .into_iter()
                        .map(|name| Key { name, ..Key::default() })
                        .collect();
                }
            }
            "global" if is_about_events()? => self.within = Within::EventGlobals,
            "classifier" if is_about_events()? => {
                self.header.add_classifier(
                    &attribute("name")?.unwrap_or_default(),
                    &attribute("keys")?.unwrap_or_default(),
                );
            }
            "event" => self.loose_events += 1,
            _ => {}
        }
        self.check_memory()
    }

    #[inline]
    fn event_attribute(&mut self, element: &BytesStart<'_>) -> Result<()> {
        let Some(name) = xml::attribute(element, "key")? else { return Ok(()) };
        for key in self.keys.iter_mut().filter(|key| key.name == name) {
            if let Some(value) = xml::attribute(element, "value")? {
                value.as_ref().clone_into(&mut key.value);
                key.is_set = true;
            }
        }
        // A faulty value that the classifier does not need must not stop the reading.
        if self.is_sampled
            && let Ok(value) = xml::attribute(element, "value")
        {
            self.sample.record(&name, &value.unwrap_or_default());
        }
        Ok(())
    }

    fn end_event(&mut self) -> Result<()> {
        self.activity.clear();
        for (index, key) in self.keys.iter_mut().enumerate() {
            if index > 0 {
                self.activity.push('+');
            }
            if std::mem::take(&mut key.is_set) {
                self.activity.push_str(&key.value);
            } else {
                let default = self.header.default_of(&key.name);
                self.activity.push_str(
                    default.ok_or_else(|| missing_key(&key.name, &self.sample, &self.header))?,
                );
                key.defaulted += 1;
            }
            self.meter.check_line(self.activity.len())?;
        }
        self.trace.push(self.log.activities.intern(&self.activity));
        self.check_memory()
    }

    fn check_memory(&self) -> Result<()> {
        self.meter.check_memory(self.log.bytes() + 8 * self.trace.len() + self.header.bytes)
    }

    fn finish(mut self) -> LogBuilder {
        for Key { name, defaulted, .. } in self.keys.iter().filter(|key| key.defaulted > 0) {
            let default = self.header.default_of(name).unwrap_or_default();
            self.log.warnings.push(format!(
                "{defaulted} events have no {name:?} and take the log's global default {default:?}"
            ));
        }
        if self.loose_events > 0 {
            self.log
                .warnings
                .push(format!("{} events outside any trace were left out", self.loose_events));
        }
        self.log.other_classifiers = self.sample.classifiers(&self.header.combinations());
        self.log
    }
}

#[cold]
fn missing_key(key: &str, sample: &Sample, header: &Header) -> Error {
    let classifiers = match header.classifier_names() {
        names if names.is_empty() => String::new(),
        names => format!(" or the classifiers {names:?}"),
    };
    Error::input(format!(
        "this event has no {key:?} and the log has no global default for it; with --classifier, \
         choose among the keys {:?}{classifiers}",
        sample.keys()
    ))
}
