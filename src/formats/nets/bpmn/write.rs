//! Writes a copy of a BPMN file with a net's branch probabilities, as BIMP and Apromore keep them, and with its
//! [`fitted`] weights. No other byte changes.

use std::ops::Range;

use indexmap::IndexMap;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use super::elements::{escaped, spelled, without_prefix};
use super::fitted;
use crate::formats::output::Sink;
use crate::formats::text::xml;
use crate::model::{BpmnOrigin, Net};
use crate::run::{Error, Meter, Options, Phase, Result};
use crate::solver::{Answer, Explorer};

const NAMESPACE: &str = "http://www.qbp-simulator.com/Schema201212";
/// The simulators read no block without these, and a net says nothing of them.
const NEEDED: [(&str, &str); 2] = [
    (
        "arrivalRateDistribution",
        "<qbp:arrivalRateDistribution type=\"FIXED\" mean=\"3600\" arg1=\"0\" arg2=\"0\">\
         <qbp:timeUnit>hours</qbp:timeUnit></qbp:arrivalRateDistribution>",
    ),
    (
        "timetables",
        "<qbp:timetables><qbp:timetable id=\"QBP_DEFAULT_TIMETABLE\" default=\"true\" name=\"Default\"><qbp:rules>\
         <qbp:rule fromTime=\"00:00:00.000+00:00\" toTime=\"23:59:59.999+00:00\" fromWeekDay=\"MONDAY\" \
         toWeekDay=\"SUNDAY\"/></qbp:rules></qbp:timetable></qbp:timetables>",
    ),
];
const SIMULATION: &str = "processSimulationInfo";
const SIMULATION_SETTINGS: &str = "id=\"qbp_slpn\" processInstances=\"1000\" currency=\"EUR\" startDateTime=\"2000-01-03T00:00:00.000Z\"";
/// Far below what a simulation can show.
const TOLERANCE: f64 = 1e-6;

/// Text in place of some bytes.
type Replacement = (Range<usize>, String);

pub(in crate::formats) fn origin_of(net: &Net) -> Result<&BpmnOrigin> {
    net.bpmn.as_deref().ok_or_else(|| {
        Error::input(
            "only a net that was read from BPMN can be written as BPMN; write .pnml or .slpn",
        )
    })
}

/// Returns warnings.
pub(in crate::formats) fn write(
    net: &Net,
    sink: Sink<'_>,
    options: &Options<'_>,
) -> Result<Vec<String>> {
    let origin = origin_of(net)?;
    let (probabilities, warnings) = probabilities(net, origin, options)?;
    let encoding = LosslessEncoding::of(&origin.file);
    let mut text = encoding.decode(&origin.file);
    let weights = fitted::element(origin, &net.weights(), &probabilities)?;
    for (range, replacement) in
        replacements(&text, probabilities, &origin.process, weights)?.into_iter().rev()
    {
        text.replace_range(range, &replacement);
    }
    sink.write(options, |out| out.bytes(&encoding.encode(&text)))?;

    Ok(warnings)
}

/// How often a run takes each branch, over how often it comes to that split. A branch that no run comes to has none.
fn probabilities<'a>(
    net: &Net,
    origin: &'a BpmnOrigin,
    options: &Options<'_>,
) -> Result<(IndexMap<&'a str, f64>, Vec<String>)> {
    let lenient = Options { wide_bounds: true, tolerance: TOLERANCE, ..*options };
    let meter = Meter::start(&lenient, Phase::Exploring)?;
    let Answer { found, .. } = Explorer::for_one(net, &meter)?.frequencies(&meter)?;
    let mut passings = FxHashMap::<usize, f64>::default();
    for (step, firings) in origin.steps.iter().zip(&found.firings) {
        step.passes.iter().for_each(|&part| *passings.entry(part).or_default() += firings.lower);
    }
    let probabilities = origin.branches.iter().filter_map(|branch| {
        let visits = passings.get(&branch.split).filter(|&&visits| visits > 0.0)?;
        let taken = branch.flow.map_or(visits, |flow| passings.get(&flow).unwrap_or(&0.0));
        Some((branch.id.as_str(), (taken / visits).min(1.0)))
    });
    let warning = (!found.is_exact).then(|| {
        format!("the net has too many markings, so the probabilities are those of a share of {:.6} of its runs", found.ending.lower)
    });
    Ok((probabilities.collect(), Vec::from_iter(warning)))
}

/// An element that new content can go into.
struct Holder {
    name: String,
    opening: Range<usize>,
    /// `None` if it is one empty tag.
    closing: Option<Range<usize>>,
}

impl Holder {
    fn prefix(&self) -> &str {
        self.name.rfind(':').map_or("", |colon| &self.name[..=colon])
    }

    /// Puts text before and after its content.
    fn extended(&self, before: String, after: String) -> Vec<Replacement> {
        let (end, name) = (self.opening.end, &self.name);
        match &self.closing {
            Some(closing) => vec![(end..end, before), (closing.start..closing.start, after)],
            None if before.is_empty() && after.is_empty() => Vec::new(),
            None => vec![(end - "/>".len()..end, format!(">{before}{after}</{name}>"))],
        }
    }
}

/// What a file already has, of all that is written.
#[derive(Default)]
struct Existing {
    root: Option<Holder>,
    /// The root's. Apromore reads no other.
    extensions: Option<Holder>,
    simulation: Option<Holder>,
    /// Among [`NEEDED`].
    needed: Vec<&'static str>,
    entries: Option<Holder>,
    weights: Option<Range<usize>>,
}

/// In the order of the text.
fn replacements(
    text: &str,
    mut unwritten: IndexMap<&str, f64>,
    process: &str,
    weights: String,
) -> Result<Vec<Replacement>> {
    let (mut replacements, mut extensions) = (Vec::new(), String::new());
    let existing = update_entries(text, process, &mut unwritten, &mut replacements)?;
    let prefix = existing.simulation.as_ref().map_or("qbp:", Holder::prefix);
    let lacking = NEEDED.iter().filter(|(name, _)| !existing.needed.contains(name));
    let needed: String = lacking.map(|(_, element)| element.replace("qbp:", prefix)).collect();
    let mut entries = new_entries(&unwritten, prefix)?;
    if let Some(list) = &existing.entries {
        replacements.extend(list.extended(String::new(), std::mem::take(&mut entries)));
    } else if !entries.is_empty() {
        entries = format!("<{prefix}sequenceFlows>{entries}</{prefix}sequenceFlows>");
    }
    match &existing.simulation {
        Some(block) => replacements.extend(block.extended(needed, entries)),
        None => {
            extensions = format!(
                "<qbp:{SIMULATION} xmlns:qbp=\"{NAMESPACE}\" {SIMULATION_SETTINGS}>{needed}{entries}</qbp:{SIMULATION}>"
            );
        }
    }
    match existing.weights {
        Some(earlier) => replacements.push((earlier, weights)),
        None => extensions += &weights,
    }
    if let Some(holder) = &existing.extensions {
        replacements.extend(holder.extended(String::new(), extensions));
    } else if let Some(root) = existing.root.filter(|_| !extensions.is_empty()) {
        let name = format!("{}extensionElements", root.prefix());
        replacements.extend(root.extended(format!("<{name}>{extensions}</{name}>"), String::new()));
    }
    replacements.sort_by_key(|(range, _)| (range.start, range.end));
    Ok(replacements)
}

/// Gives the entries that the file has their new probabilities, and takes those from the `unwritten`.
fn update_entries(
    text: &str,
    process: &str,
    unwritten: &mut IndexMap<&str, f64>,
    replacements: &mut Vec<Replacement>,
) -> Result<Existing> {
    let by_id: FxHashMap<&str, (&str, f64)> =
        unwritten.iter().map(|(&id, &own)| (without_prefix(id), (id, own))).collect();
    let body = text.trim_start_matches('\u{feff}');
    let (mut reader, mut existing, mut open) =
        (Reader::from_str(body), Existing::default(), Vec::new());
    reader.config_mut().allow_dangling_amp = true;
    loop {
        let position =
            |reader: &Reader<&[u8]>| text.len() - body.len() + reader.buffer_position() as usize;
        let start = position(&reader);
        let event = reader
            .read_event()
            .map_err(|error| Error::input(format!("the BPMN file cannot be copied: {error}")))?;
        let tag = start..position(&reader);
        let (element, opening, closing) = match event {
            Event::Start(element) => {
                open.push((element, tag));
                continue;
            }
            Event::End(_) => {
                let Some((element, opening)) = open.pop() else { continue };
                (element, opening, Some(tag.clone()))
            }
            Event::Empty(element) => (element, tag.clone(), None),
            Event::Eof => return Ok(existing),
            _ => continue,
        };
        let whole = opening.start..tag.end;
        let holder = || Holder { name: element.name().into_inner().to_owned(), opening, closing };
        let is_in_first_block = existing.simulation.is_none()
            && open
                .last()
                .is_some_and(|(parent, _)| parent.local_name().into_inner() == SIMULATION);
        match element.local_name().into_inner() {
            _ if open.is_empty() => existing.root = Some(holder()),
            "extensionElements" if open.len() == 1 => {
                _ = existing.extensions.get_or_insert_with(holder)
            }
            SIMULATION => _ = existing.simulation.get_or_insert_with(holder),
            "sequenceFlows" if is_in_first_block => existing.entries = Some(holder()),
            "sequenceFlow" => {
                let entry = xml::attribute(&element, "elementId")?
                    .and_then(|id| by_id.get(without_prefix(&id)));
                if let Some(&(id, probability)) = entry {
                    for (key, value) in entry_values(probability) {
                        replacements.push(with_attribute(&element, whole.start, key, &value)?);
                    }
                    unwritten.shift_remove(id);
                }
            }
            fitted::ELEMENT
                if xml::attribute(&element, "process")?.is_some_and(|own| own == process) =>
            {
                existing.weights = Some(whole);
            }
            name if is_in_first_block => {
                existing.needed.extend(NEEDED.iter().map(|&(own, _)| own).find(|&own| own == name));
            }
            _ => {}
        }
    }
}

/// Apromore shows the percentage. Without one it rounds to four decimals, and then finds fault with the sum.
fn entry_values(probability: f64) -> [(&'static str, String); 2] {
    [
        ("executionProbability", spelled(probability)),
        ("rawExecutionProbability", spelled(100.0 * probability)),
    ]
}

fn with_attribute(
    entry: &BytesStart<'_>,
    start: usize,
    key: &str,
    value: &str,
) -> Result<Replacement> {
    let after_bracket = start + 1;
    for attribute in xml::attributes(entry) {
        let attribute = attribute?;
        if attribute.key.0 == key {
            let offset = after_bracket + (attribute.value.as_ptr().addr() - entry.as_ptr().addr());
            return Ok((offset..offset + attribute.value.len(), value.to_owned()));
        }
    }
    let after_others = after_bracket + entry.trim_end().len();
    Ok((after_others..after_others, format!(" {key}=\"{value}\"")))
}

fn new_entries(probabilities: &IndexMap<&str, f64>, prefix: &str) -> Result<String> {
    let entry = |(id, &probability): (&&str, &f64)| {
        let values = entry_values(probability).map(|(key, value)| format!(" {key}=\"{value}\""));
        Ok(format!("<{prefix}sequenceFlow elementId=\"{}\"{}/>", escaped(id)?, values.concat()))
    };
    probabilities.iter().map(entry).collect()
}

/// Turns a file into text and back to the same bytes. The markup is ASCII, so other characters need not come out right.
#[derive(Clone, Copy)]
enum LosslessEncoding {
    Utf8,
    Utf16 { is_big_endian: bool },
    Bytes,
}

impl LosslessEncoding {
    fn of(file: &[u8]) -> Self {
        match file {
            [0xff, 0xfe, ..] | [_, 0, ..] => Self::Utf16 { is_big_endian: false },
            [0xfe, 0xff, ..] | [0, ..] => Self::Utf16 { is_big_endian: true },
            _ if std::str::from_utf8(file).is_ok() => Self::Utf8,
            _ => Self::Bytes,
        }
    }

    fn decode(self, file: &[u8]) -> String {
        match self {
            Self::Utf8 => String::from_utf8_lossy(file).into_owned(),
            Self::Bytes => file.iter().copied().map(char::from).collect(),
            Self::Utf16 { is_big_endian } => {
                let unit = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
                String::from_utf16_lossy(
                    &file.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>(),
                )
            }
        }
    }

    fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into(),
            Self::Bytes => text.chars().map(|c| c as u8).collect(),
            Self::Utf16 { is_big_endian } => text
                .encode_utf16()
                .flat_map(if is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes })
                .collect(),
        }
    }
}
