//! Writes a copy of a BPMN file with a net's branch probabilities, as BIMP and Apromore keep them. No other
//! byte changes.

use std::ops::Range;

use indexmap::IndexMap;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use super::elements::without_prefix;
use crate::formats::output::Sink;
use crate::formats::text::{xml, xml_text};
use crate::model::{BpmnOrigin, Net};
use crate::run::{Error, Meter, Options, Phase, Result};
use crate::solver::{Answer, Explorer};

const NAMESPACE: &str = "http://www.qbp-simulator.com/Schema201212";
const LOST: &str = "BPMN keeps only the probabilities of branches, and not the order of parallel tasks or the odds of loop \
    markers, boundary events and start events; write .pnml or .slpn to keep all that the weights say";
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
    let (probabilities, mut warnings) = probabilities(net, origin, options)?;
    let encoding = LosslessEncoding::of(&origin.file);
    let mut text = encoding.decode(&origin.file);
    for (range, replacement) in replacements(&text, probabilities)?.into_iter().rev() {
        text.replace_range(range, &replacement);
    }
    sink.write(options, |out| out.bytes(&encoding.encode(&text)))?;
    warnings.push(LOST.into());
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
    for (passes, firings) in origin.passes.iter().zip(&found.firings) {
        passes.iter().for_each(|&part| *passings.entry(part).or_default() += firings.lower);
    }
    let probabilities = origin.branches.iter().filter_map(|branch| {
        let visits = passings.get(&branch.split).filter(|&&visits| visits > 0.0)?;
        Some((branch.id.as_str(), (passings.get(&branch.flow).unwrap_or(&0.0) / visits).min(1.0)))
    });
    let warning = (!found.is_exact).then(|| {
        format!("the net has too many markings, so the probabilities are those of a share of {:.6} of its runs", found.ending.lower)
    });
    Ok((probabilities.collect(), Vec::from_iter(warning)))
}

/// In the order of the text.
fn replacements(text: &str, mut unwritten: IndexMap<&str, f64>) -> Result<Vec<Replacement>> {
    let by_id: FxHashMap<&str, (&str, f64)> =
        unwritten.iter().map(|(&id, &own)| (without_prefix(id), (id, own))).collect();
    let body = text.trim_start_matches('\u{feff}');
    let (mut reader, mut replacements) = (Reader::from_str(body), Vec::new());
    reader.config_mut().allow_dangling_amp = true;
    // The elements that new entries could go into, from the innermost. Each with its name and the tag that ends it.
    const HOLDERS: [&str; 3] = ["sequenceFlows", "processSimulationInfo", "definitions"];
    let mut ends: [Option<(String, Range<usize>)>; 3] = Default::default();
    loop {
        let position =
            |reader: &Reader<&[u8]>| text.len() - body.len() + reader.buffer_position() as usize;
        let start = position(&reader);
        let event = reader
            .read_event()
            .map_err(|error| Error::input(format!("the BPMN file cannot be copied: {error}")))?;
        let tag = start..position(&reader);
        if let Event::Start(element) | Event::Empty(element) = &event
            && element.local_name().into_inner() == "sequenceFlow"
            && let Some(&(id, probability)) =
                xml::attribute(element, "elementId")?.and_then(|id| by_id.get(without_prefix(&id)))
        {
            replacements.push(in_entry(element, tag.start, probability)?);
            unwritten.shift_remove(id);
        }
        let name = match &event {
            Event::End(element) => element.name(),
            Event::Empty(element) => element.name(),
            Event::Eof => break,
            _ => continue,
        };
        if let Some(depth) =
            HOLDERS.iter().position(|&holder| holder == name.local_name().into_inner())
        {
            ends[depth].get_or_insert((name.into_inner().to_owned(), tag));
        }
    }
    if let Some((depth, (name, tag))) = ends
        .into_iter()
        .enumerate()
        .find_map(|(depth, end)| Some((depth, end?)))
        .filter(|_| !unwritten.is_empty())
    {
        let content = new_entries(&unwritten, depth, &name)?;
        replacements.push(match text[tag.clone()].ends_with("/>") {
            true => (tag.end - "/>".len()..tag.end, format!(">{content}</{name}>")),
            false => (tag.start..tag.start, content),
        });
    }
    replacements.sort_by_key(|(range, _)| range.start);
    Ok(replacements)
}

/// Twelve digits hide the rounding of the sums behind it.
fn spelled(probability: f64) -> String {
    format!("{probability:.11e}").parse::<f64>().unwrap_or(probability).to_string()
}

fn in_entry(entry: &BytesStart<'_>, start: usize, probability: f64) -> Result<Replacement> {
    let after_bracket = start + 1;
    for attribute in xml::attributes(entry) {
        let attribute = attribute?;
        if attribute.key.0 == "executionProbability" {
            let offset = after_bracket + (attribute.value.as_ptr().addr() - entry.as_ptr().addr());
            return Ok((offset..offset + attribute.value.len(), spelled(probability)));
        }
    }
    let after_name = after_bracket + entry.name().0.len();
    Ok((after_name..after_name, format!(" executionProbability=\"{}\"", spelled(probability))))
}

/// For a `holder` that lies so many levels above the list of entries.
fn new_entries(probabilities: &IndexMap<&str, f64>, levels: usize, holder: &str) -> Result<String> {
    let prefix =
        if levels == 2 { "qbp:" } else { holder.rfind(':').map_or("", |colon| &holder[..=colon]) };
    let mut text = String::new();
    for (id, &probability) in probabilities {
        // Such a reference is right in any encoding.
        let in_ascii =
            |c: char| if c.is_ascii() { c.to_string() } else { format!("&#{};", u32::from(c)) };
        let id: String = xml_text::attribute(id)?.chars().map(in_ascii).collect();
        text += &format!(
            "<{prefix}sequenceFlow elementId=\"{id}\" executionProbability=\"{}\"/>",
            spelled(probability)
        );
    }
    if levels >= 1 {
        text = format!("<{prefix}sequenceFlows>{text}</{prefix}sequenceFlows>");
    }
    if levels == 2 {
        text = format!(
            "<qbp:processSimulationInfo xmlns:qbp=\"{NAMESPACE}\">{text}</qbp:processSimulationInfo>"
        );
    }
    Ok(text)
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
