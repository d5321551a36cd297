//! Writes random runs as a log, while they are drawn.

use std::io::Write;
use std::path::Path;

use jiff::{SignedDuration, Timestamp};

use super::slang;
use crate::analysis::simulation::sampling;
use crate::analysis::simulation::sampling::{SampleOptions, SampleSummary};
use crate::formats::output::{Sink, SinkWriter};
use crate::formats::text::{number, spreadsheet, xml_text};
use crate::model::{Net, Semantics};
use crate::run::{Error, Meter, Options, Phase, Result, counted};

const XES_START: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<log xes.version="1.0" xmlns="http://www.xes-standard.org/">
<extension name="Concept" prefix="concept" uri="http://www.xes-standard.org/concept.xesext"/>
<extension name="Time" prefix="time" uri="http://www.xes-standard.org/time.xesext"/>
<global scope="trace"><string key="concept:name" value=""/></global>
<global scope="event"><string key="concept:name" value=""/></global>
<classifier name="Event Name" keys="concept:name"/>
<string key="description" value="Random runs of a net. The times are made up, and only give the order of events."/>"#;
/// Other tools need a time on each event. Every case starts at this one, and takes a second for each event.
const FIRST_TIME: Timestamp = Timestamp::constant(946_684_800, 0);

/// How a log is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LogFormat {
    /// XES, with each event's `concept:name` and a made-up `time:timestamp`.
    Xes,
    /// The columns `case`, `activity`, `sequence` and a made-up `timestamp`. It cannot hold an empty trace.
    Csv,
    /// Only the variants, so this alone takes memory.
    Slang,
}

/// Writes random runs as `.xes`, `.csv` or `.slang`, by the file's name, which may end in `.gz`.
pub fn write_sample(
    net: &Net,
    sampling: &SampleOptions,
    file: impl AsRef<Path>,
    options: &Options<'_>,
) -> Result<SampleSummary> {
    write_named(net, sampling, file.as_ref(), file.as_ref().into(), options)
}

/// Writes random runs in a format, wherever to.
pub fn write_sample_as<'a>(
    net: &Net,
    sampling: &SampleOptions,
    format: LogFormat,
    sink: impl Into<Sink<'a>>,
    options: &Options<'_>,
) -> Result<SampleSummary> {
    write(net, sampling, format, sink.into(), options)
}

pub(crate) fn write_named(
    semantics: &dyn Semantics,
    sampling: &SampleOptions,
    file: &Path,
    sink: Sink<'_>,
    options: &Options<'_>,
) -> Result<SampleSummary> {
    let name = file.to_string_lossy().to_lowercase();
    let (name, sink) = match name.strip_suffix(".gz") {
        Some(inner) => (inner, sink.gzipped()),
        None => (&name[..], sink),
    };
    let format = match name.rsplit_once('.') {
        Some((_, "xes")) => LogFormat::Xes,
        Some((_, "csv")) => LogFormat::Csv,
        Some((_, "slang")) => LogFormat::Slang,
        _ => {
            let message = "a log is written as .xes, .csv or .slang, which .gz may follow";
            return Err(Error::input(message).in_file(&file.display().to_string()));
        }
    };
    write(semantics, sampling, format, sink, options)
}

fn write(
    semantics: &dyn Semantics,
    sampling: &SampleOptions,
    format: LogFormat,
    sink: Sink<'_>,
    options: &Options<'_>,
) -> Result<SampleSummary> {
    if format == LogFormat::Slang {
        let sample = sampling::of_semantics(semantics, sampling, false, options)?;
        return slang::write_slang(&sample.log, sink, options).map(|()| sample.summary);
    }
    let meter = Meter::start(options, Phase::Sampling)?;
    let mut summary = SampleSummary::default();
    let source = Runs { semantics, sampling, meter: &meter };
    // Only the sampling asks the monitor, so that the phase does not flicker.
    sink.write(&Options { monitor: None, ..*options }, |out| {
        summary = if format == LogFormat::Xes { source.as_xes(out) } else { source.as_csv(out) }?;
        Ok(())
    })?;
    Ok(summary)
}

/// What follows the activity of an event, which only depends on its position.
struct EventEnds {
    /// From the event's number, which starts at 1, and its time.
    spell: fn(usize, Timestamp) -> String,
    by_position: Vec<String>,
}

impl EventEnds {
    fn new(spell: fn(usize, Timestamp) -> String) -> Self {
        Self { spell, by_position: Vec::new() }
    }

    fn up_to(&mut self, length: usize, meter: &Meter<'_>) -> Result<&[String]> {
        const BYTES_EACH: usize = 128;
        meter.check_memory(BYTES_EACH * length)?;
        for position in self.by_position.len()..length {
            let time = FIRST_TIME + SignedDuration::from_secs(position as i64);
            self.by_position.push((self.spell)(position + 1, time));
        }
        Ok(&self.by_position)
    }
}

struct Runs<'a> {
    semantics: &'a dyn Semantics,
    sampling: &'a SampleOptions,
    meter: &'a Meter<'a>,
}

impl Runs<'_> {
    fn labels<T>(&self, spell: impl Fn(&str) -> Result<T>) -> Result<Vec<T>> {
        self.semantics.labels().activities.all().iter().map(|label| spell(label)).collect()
    }

    fn as_xes(&self, out: &mut SinkWriter<'_>) -> Result<SampleSummary> {
        let events = self.labels(|label| {
            Ok(format!(
                "<event><string key=\"concept:name\" value=\"{}\"/>",
                xml_text::attribute(label)?
            ))
        })?;
        out.line(XES_START)?;
        let mut case = 0;
        let mut ends = EventEnds::new(|_, time| {
            format!("<date key=\"time:timestamp\" value=\"{time}\"/></event>\n")
        });
        let summary = sampling::each_trace(self.semantics, self.sampling, self.meter, |trace| {
            case += 1;
            out.line(format_args!("<trace><string key=\"concept:name\" value=\"{case}\"/>"))?;
            for (&activity, end) in trace.iter().zip(ends.up_to(trace.len(), self.meter)?) {
                [&events[activity as usize], end]
                    .into_iter()
                    .try_for_each(|part| out.bytes(part.as_bytes()))?;
            }
            out.bytes(b"</trace>\n")
        })?;
        out.line("</log>").map(|()| summary)
    }

    fn as_csv(&self, out: &mut SinkWriter<'_>) -> Result<SampleSummary> {
        let fields = self.labels(|label| {
            match label.is_empty() || label.trim() != label || label.contains('\r') {
                true => Err(Error::input(format!(
                    "CSV would not keep the blanks of the label {}; write XES",
                    number::excerpt(label)
                ))),
                false => Ok(spreadsheet::field(label)),
            }
        })?;
        out.line("case,activity,sequence,timestamp")?;
        let (mut case, mut empty, mut id) = (0, 0, Vec::new());
        let mut ends = EventEnds::new(|number, time| format!(",{number},{time}\n"));
        let mut summary =
            sampling::each_trace(self.semantics, self.sampling, self.meter, |trace| {
                (case, empty) = (case + 1, empty + u64::from(trace.is_empty()));
                id.clear();
                _ = write!(id, "{case},");
                for (&activity, end) in trace.iter().zip(ends.up_to(trace.len(), self.meter)?) {
                    [&id, &fields[activity as usize], end.as_bytes()]
                        .into_iter()
                        .try_for_each(|part| out.bytes(part))?;
                }
                Ok(())
            })?;
        if empty > 0 {
            summary.warnings.push(format!(
                "{} no events and so no row in CSV; XES and .slang keep such cases",
                counted(empty, "case has", "cases have")
            ));
        }
        Ok(summary)
    }
}
