//! Names the formats that people bring and that cannot be read, and says what to do with each.

use crate::run::{Error, Message, Result, message, option};

const UNPACK: &str = "unpack it first, since only gzip and zip are read";
const AS_CSV: &str = "export the table of events as CSV";
const SHEET_AS_CSV: &str = "save the sheet as CSV";
const FLATTEN: &str =
    "flatten it on one object type, as pm4py's ocel_flattening does, and save that as XES or CSV";
const TO_PNML: &str = "convert it to a Petri net with ProM or pm4py, and export that as PNML";
const BY_EBI: &str = "convert it to .slpn or PNML with Ebi";
const EXPORT_PNML: &str = "export it as PNML";
const NOT_DATA: &str = "give the model as PNML, .slpn, BPMN or PTML, or the log as XES or CSV";
const OCEL: &str = "an object-centric log (OCEL)";

const GREATSPN: &str =
    "export the net as PNML in GreatSPN's editor, which leaves out the weights, and then use fit";

const PROSIMOS_KEYS: [&str; 5] = [
    "\"gateway_branching_probabilities\"",
    "\"resource_profiles\"",
    "\"resource_calendars\"",
    "\"arrival_time_distribution\"",
    "\"task_resource_distribution\"",
];

/// The offset and the bytes that mark a format, its name, and the remedy.
const BINARY: &[(usize, &[u8], &str, &str)] = &[
    (4, b"1AY&SY", "compressed with bzip2", UNPACK),
    (0, b"\xfd7zXZ\0", "compressed with xz", UNPACK),
    (0, b"\x5d\0\0", "compressed with LZMA", UNPACK),
    (0, b"\x28\xb5\x2f\xfd", "compressed with Zstandard (zstd)", UNPACK),
    (0, b"\x04\x22\x4d\x18", "compressed with LZ4", UNPACK),
    (0, b"\x1f\x9d", "compressed with compress (.Z)", UNPACK),
    (0, b"\x1f\x8b", "gzipped twice", "unpack it once"),
    (0, b"7z\xbc\xaf\x27\x1c", "a 7-Zip archive (7z)", UNPACK),
    (0, b"Rar!\x1a\x07", "a RAR archive", UNPACK),
    (257, b"ustar\0", "a tar archive", UNPACK),
    (257, b"ustar  \0", "a tar archive", UNPACK),
    (0, b"PK\x03\x04", "a zip inside another archive", "unpack the outer one"),
    (0, b"\xd0\xcf\x11\xe0", "an Excel workbook or another Office file", SHEET_AS_CSV),
    (0, b"ARROW1\0", "an Arrow or Feather table", AS_CSV),
    (0, b"Obj\x01", "an Avro table", AS_CSV),
    (0, b"\x89HDF", "an HDF5 file", AS_CSV),
    (0, b"\x80\x04\x95", "a Python pickle", AS_CSV),
    (0, b"\x80\x05\x95", "a Python pickle", AS_CSV),
    (0, b"X\n\0\0\0", "an R data file", AS_CSV),
    (0, b"RDX3\n", "an R data file", AS_CSV),
    (0, b"SQLite format 3\0", "an SQLite database, as OCEL 2 logs are", AS_CSV),
    (0, b"%PDF-", "a PDF document", NOT_DATA),
    (0, b"\x89PNG", "a PNG picture", NOT_DATA),
    (0, b"\xff\xd8\xff", "a JPEG picture", NOT_DATA),
];

/// By the name of the root element, in lower case.
const XML: &[(&str, &str, &str)] = &[
    ("package", "an XPDL model", "export it as BPMN 2.0"),
    ("epml", "an EPC (EPML)", TO_PNML),
    ("cnet", "a causal net", TO_PNML),
    ("specificationset", "a YAWL model", TO_PNML),
    (
        "workspaceelements",
        "a coloured net of CPN Tools",
        "only place/transition nets are read, as PNML",
    ),
    ("ocel", OCEL, FLATTEN),
    ("workbook", "an Excel workbook", SHEET_AS_CSV),
    ("html", "a web page (HTML)", "if a download gave it, get the raw file instead"),
    ("svg", "an SVG picture", NOT_DATA),
];

/// By the first line, in lower case.
const HEADERS: &[(&str, &str, &str)] = &[
    (
        "labelled petri net",
        "Ebi's labelled Petri net (.lpn), which has no weights",
        "convert it to PNML with Ebi, and then use fit",
    ),
    ("stochastic non-deterministic finite automaton", "a stochastic automaton (.snfa)", BY_EBI),
    (
        "finite language",
        "Ebi's finite language (.lang), which has no probabilities",
        "give the log that it came from",
    ),
    ("finite stochastic partially ordered language", "a partially ordered language", NOT_DATA),
    ("language of alignments", "a list of alignments", NOT_DATA),
    ("stochastic language of alignments", "a list of alignments", NOT_DATA),
];

/// By how the text starts.
const STARTS: &[(&str, &str, &str)] = &[
    (
        "version https://git-lfs",
        "a Git LFS pointer and not the file itself",
        "run `git lfs pull` in that clone",
    ),
    (
        "/annex/objects/",
        "a git-annex pointer and not the file itself",
        "run `git annex get` in that clone",
    ),
    ("|0|", "a net in GreatSPN's .net format", GREATSPN),
    ("digraph ", "a Graphviz drawing (DOT)", NOT_DATA),
    ("place \"", "a net in ProM's TPN format", EXPORT_PNML),
];

fn refusal(name: &str, remedy: impl Into<Message>) -> Error {
    Error::input(message!["this is ", name].remedy(remedy))
}

fn refuse_listed(table: &[(&str, &str, &str)], fits: impl Fn(&str) -> bool) -> Result<()> {
    let found = table.iter().find(|(mark, ..)| fits(mark));
    found.map_or(Ok(()), |(_, name, remedy)| Err(refusal(name, *remedy)))
}

pub(crate) fn refuse_binary(start: &[u8]) -> Result<()> {
    // A CSV header could start with the same four letters, but not go on with a control character.
    if start.starts_with(b"PAR1") && start.iter().take(16).any(|&byte| byte < 9 || byte == 0x15) {
        return Err(refusal("a Parquet table", AS_CSV));
    }
    let has =
        |offset: usize, mark: &[u8]| start.get(offset..).is_some_and(|rest| rest.starts_with(mark));
    let found = BINARY.iter().find(|&&(offset, mark, ..)| has(offset, mark));
    found.map_or(Ok(()), |(.., name, remedy)| Err(refusal(name, *remedy)))
}

/// For the zips that are one document, by the name of a file in them.
pub(crate) fn refuse_document(member: &str) -> Result<()> {
    match member {
        _ if member.starts_with("xl/") => Err(refusal("an Excel workbook", SHEET_AS_CSV)),
        "META-INF/manifest.xml" => Err(refusal("an OpenDocument file", SHEET_AS_CSV)),
        "word/document.xml" => Err(refusal("a Word document", NOT_DATA)),
        _ => Ok(()),
    }
}

/// Takes the names of the first elements, in lower case. OCEL has the same root as XES.
pub(super) fn refuse_xml(elements: &[String]) -> Result<()> {
    let before_traces = || elements.iter().take_while(|&name| name != "trace");
    let is_of_objects = |name: &String| {
        ["object-types", "event-types", "events", "objects"].contains(&name.as_str())
    };
    if elements[0] == "log" && before_traces().any(is_of_objects) {
        return Err(refusal(OCEL, FLATTEN));
    }
    if elements[0] == "project" && elements.iter().any(|name| name == "gspn") {
        return Err(refusal("a GreatSPN project (PNPRO)", GREATSPN));
    }
    refuse_listed(XML, |root| root == elements[0])
}

/// For text that is neither XML nor one of our line formats, and so is about to be taken for CSV.
pub(super) fn refuse_text(first_line: &str, start: &str) -> Result<()> {
    refuse_listed(HEADERS, |header| first_line.eq_ignore_ascii_case(header))?;
    let marks = ["PO=(nodes", "PO(nodes", "PO (nodes", "StrictPartialOrder(", "DecisionGraph("];
    if first_line.starts_with(['P', 'S', 'D', 'X', '*', '-', '+'])
        && marks.iter().any(|mark| start.contains(mark))
    {
        return Err(refusal(
            "a POWL model",
            "convert it with pm4py's convert_to_petri_net, and save that as PNML",
        ));
    }
    let is_json = first_line.starts_with('{') || first_line == "[" || first_line.starts_with("[{");
    match is_json {
        true if ["\"ocel:", "\"objectTypes\"", "\"eventTypes\""]
            .iter()
            .any(|key| start.contains(key)) =>
        {
            Err(refusal(OCEL, FLATTEN))
        }
        true if start.contains("\"directly_follows_relations\"") => {
            Err(refusal("Ebi's directly follows graph (.dfg)", "convert it to .sdfm with Ebi"))
        }
        true if PROSIMOS_KEYS.iter().any(|key| start.contains(key)) => Err(refusal(
            "a file of parameters for Prosimos or Simod",
            "give the BPMN model that it belongs to, and fit that to a log, such as one that Prosimos has simulated",
        )),
        true if start.contains("\"initialState\"") => Err(refusal(
            "an automaton in JSON",
            message![
                "give a DFA with ",
                option("dfa"),
                ", and convert a stochastic one to .slpn with Ebi"
            ],
        )),
        true => Err(refusal("JSON, which is neither a net nor a log format", AS_CSV)),
        false => Ok(()),
    }
}

/// For text that has turned out not to be CSV either.
pub(crate) fn refuse_other(start: &str) -> Result<()> {
    refuse_listed(STARTS, |mark| start.trim_start().starts_with(mark))?;
    match start.lines().next() {
        Some(header) if header.contains("ocel:") => Err(refusal(OCEL, FLATTEN)),
        Some(line) if line.starts_with("activity ") && start.contains('[') => {
            Err(refusal("a Declare model", "check a net against it with comply"))
        }
        _ => Ok(()),
    }
}
