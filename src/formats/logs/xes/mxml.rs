//! MXML, the format before XES. Its entries get the keys that ProM gives them.

use quick_xml::events::BytesStart;

use super::events::Events;
use super::times::TIME;
use crate::formats::ReadOptions;
use crate::formats::input::Text;
use crate::formats::logs::classifier::{LIFECYCLE, NAME};
use crate::formats::text::xml;
use crate::formats::text::xml::Visitor;
use crate::model::LogBuilder;
use crate::run::{Meter, Result, counted};

/// The children of an entry, in lower case, and their keys.
const FIELDS: [(&str, &str); 4] = [
    ("workflowmodelelement", NAME),
    ("eventtype", LIFECYCLE),
    ("originator", "org:resource"),
    ("timestamp", TIME),
];

pub(in crate::formats) fn read(text: &mut Text<'_>, format: &ReadOptions) -> Result<LogBuilder> {
    let mut reader = MxmlReader {
        events: Events::new(format, text.meter),
        meter: text.meter,
        open: Vec::new(),
        key: String::new(),
        value: String::new(),
        processes: 0,
        is_new_process: true,
        has_entry: false,
        empty_instances: 0,
    };
    reader.events.header.add_classifier("MXML Legacy Classifier", &format!("{NAME} {LIFECYCLE}"));
    reader.events.header.add_classifier("Event Name", NAME);
    xml::visit(text, &mut reader)?;
    let MxmlReader { events, processes, empty_instances, .. } = reader;
    let mut log = events.finish()?;
    if empty_instances > 0 {
        let instances = counted(empty_instances, "empty instance was", "empty instances were");
        log.warnings.push(format!("{instances} left out, as ProM does in MXML"));
    }
    if processes > 1 {
        log.warnings
            .push(format!("the file has {processes} processes, and only the first was read"));
    }
    Ok(log)
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Instance,
    Entry,
    /// Its text is the value of the current key.
    Field,
    Other,
}

struct MxmlReader<'a> {
    events: Events<'a>,
    meter: &'a Meter<'a>,
    open: Vec<Part>,
    key: String,
    value: String,
    /// Those that have instances.
    processes: usize,
    is_new_process: bool,
    /// Of the open instance.
    has_entry: bool,
    empty_instances: u64,
}

impl MxmlReader<'_> {
    fn start_field(&mut self, name: &str, element: &BytesStart<'_>) -> Result<Part> {
        match FIELDS.iter().find(|(field, _)| name.eq_ignore_ascii_case(field)) {
            Some((_, key)) => (*key).clone_into(&mut self.key),
            None if name.eq_ignore_ascii_case("attribute") => {
                xml::attribute(element, "name")?
                    .unwrap_or_default()
                    .trim()
                    .clone_into(&mut self.key);
            }
            None => return Ok(Part::Other),
        }
        self.value.clear();
        match xml::attribute(element, "unknowntype")? {
            Some(kind) => {
                self.value.push_str(&kind);
                self.end_field();
                Ok(Part::Other)
            }
            None => Ok(Part::Field),
        }
    }

    fn end_field(&mut self) {
        let (name, value) = (&self.key, self.value.trim());
        self.events.keys.iter_mut().filter(|key| key.name == *name).for_each(|key| key.set(value));
        if self.events.is_sampled {
            self.events.sample.record(name, value);
        }
    }
}

impl Visitor for MxmlReader<'_> {
    const READS_TEXT: bool = true;

    fn open(&mut self, element: &BytesStart<'_>, _: usize, _: &mut Text<'_>) -> Result<()> {
        let name = element.local_name().into_inner();
        let within = self.open.iter().rev().find(|&&part| part != Part::Other);
        let part = match within {
            None if name.eq_ignore_ascii_case("processinstance") => {
                self.processes += usize::from(std::mem::take(&mut self.is_new_process));
                self.events.start_trace();
                if let Some(id) = &mut self.events.case_id {
                    *id = xml::attribute(element, "id")?.unwrap_or_default().into_owned();
                }
                if self.processes == 1 { Part::Instance } else { Part::Other }
            }
            Some(Part::Instance) if name.eq_ignore_ascii_case("audittrailentry") => {
                self.has_entry = true;
                self.events.start_event();
                Part::Entry
            }
            Some(Part::Entry) => self.start_field(name, element)?,
            _ => {
                self.is_new_process |= name.eq_ignore_ascii_case("process");
                Part::Other
            }
        };
        self.open.push(part);
        Ok(())
    }

    fn close(&mut self, _: usize) -> Result<()> {
        match self.open.pop() {
            Some(Part::Instance) => match std::mem::take(&mut self.has_entry) {
                true => self.events.end_trace()?,
                false => self.empty_instances += 1,
            },
            Some(Part::Entry) => self.events.end_event()?,
            Some(Part::Field) => self.end_field(),
            _ => {}
        }
        Ok(())
    }

    fn text(&mut self, text: &str) -> Result<()> {
        if self.open.last() == Some(&Part::Field) {
            self.value.push_str(text);
        }
        self.meter.check_line(self.value.len())
    }
}
