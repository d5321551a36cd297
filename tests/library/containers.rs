//! Zips, MXML, careless XML, and the formats that are only named.

use std::io::{Cursor, Write};

use flate2::write::GzEncoder;
use slpn_native::*;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::fixtures::*;

const CSV: &[u8] = b"case,activity\n1,a\n1,b\n";
const NET: &[u8] = b"1\n1\n1\nlabel a\n1\n1\n0\n0\n";

fn zipped(method: CompressionMethod, files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        zip.start_file(*name, SimpleFileOptions::default().compression_method(method)).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    zipped(CompressionMethod::DEFLATE, files)
}

#[test]
fn a_zip_gives_its_one_log_or_net_whatever_lies_beside_it() {
    let mut gzip = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(CSV).unwrap();
    let bytes = zip(&[
        ("README.txt", b"Each case, with its activity.\n"),
        ("__MACOSX/data/._log.csv", CSV),
        ("data/paper.pdf", b"%PDF-1.4\xff\xfe"),
        ("data/DATA.xml", b"<metadata/>"),
        ("data/resources.csv", b"name,role\nAl,clerk\n"),
        ("data/log", &gzip.finish().unwrap()),
        ("data/net.slpn", NET),
    ]);
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &bytes).unwrap();
    assert_eq!(traces(&read_log(&file, &ReadOptions::default(), &options()).unwrap()), ["a|b"]);
    assert_eq!(traces(&parse_log(&bytes).unwrap()), ["a|b"]);
    assert_eq!(labels(&parse_net(&bytes).unwrap()), [Some("a")]);
}

#[test]
fn a_zip_without_exactly_one_says_what_it_has() {
    assert_fails(
        parse_log(zip(&[("a.csv", CSV), ("b.csv", CSV)])),
        &["more than one", "a.csv", "b.csv"],
    );
    assert_fails(parse_log(zip(&[("a.txt", b"x"), ("b.txt", b"y")])), &["no log", "a.txt"]);
    assert_fails(parse_log(zip(&[])), &["no log"]);
    let unusual = zip(&[("README", b"x"), ("log.csv", b"order,activity\n1,a\n")]);
    assert_fails(parse_log(unusual), &["input/log.csv", "--case-column"]);
    assert_fails(parse_log(zip(&[("inner.zip", &zip(&[("a.csv", CSV)]))])), &["inside another"]);
    assert_fails(parse_log(zip(&[("xl/workbook.xml", b"<workbook/>")])), &["Excel", "CSV"]);
}

#[test]
fn damage_to_a_zip_never_gives_another_log() {
    for method in [CompressionMethod::STORE, CompressionMethod::DEFLATE] {
        let whole = zipped(method, &[("log.csv", CSV)]);
        for at in 4..whole.len() {
            assert_fails(parse_log(&whole[..at]), &["zip is damaged"]);
            let mut changed = whole.clone();
            changed[at] ^= 1;
            match parse_log(&changed) {
                Ok(log) => assert_eq!(traces(&log), ["a|b"]),
                Err(error) => assert!(
                    ["zip", "password"].iter().any(|word| error.to_string().contains(word)),
                    "{error}"
                ),
            }
        }
    }
}

#[test]
fn the_limits_hold_inside_a_zip() {
    let read = |content: String, change: fn(&mut Options<'static>)| {
        let bytes = zip(&[("README", b"x"), ("log.xes", content.as_bytes())]);
        read_log(source(bytes), &ReadOptions::default(), &options_with(change))
    };
    assert_fails(
        read(format!("<log>{}", "<a>".repeat(2_000)), |_| {}),
        &["log.xes", "--max-nesting"],
    );
    let long = format!("<log><trace a=\"{}\"/></log>", "x".repeat(2 << 20));
    assert_fails(
        read(long, |options| options.limits.max_line_bytes = 1 << 20),
        &["--max-line-bytes"],
    );
}

const MXML: &str = r#"<?xml version="1.0"?><WorkflowLog><Source program="x"/><Process id="p">
  <Data><Attribute name="concept:name">the process</Attribute></Data>
  <ProcessInstance id="1">
    <AuditTrailEntry><Data><Attribute name="desk"> 4 </Attribute></Data>
      <WorkflowModelElement> R &amp; D </WorkflowModelElement><EventType>start</EventType>
      <Originator>Al</Originator></AuditTrailEntry>
    <AuditTrailEntry><Data><Attribute name="desk">5</Attribute></Data>
      <WorkflowModelElement><![CDATA[b]]></WorkflowModelElement>
      <EventType unknowntype="filed">unknown</EventType><Originator>Bo</Originator></AuditTrailEntry>
  </ProcessInstance></Process></WorkflowLog>"#;

#[test]
fn mxml_has_the_keys_of_xes() {
    let cases = [
        ("concept:name", "R & D|b"),
        ("MXML Legacy Classifier", "R & D+start|b+filed"),
        ("org:resource,desk", "Al+4|Bo+5"),
    ];
    for (classifier, trace) in cases {
        let format = format_with(|format| format.classifier = Some(classifier.into()));
        assert_eq!(traces(&read_log(source(MXML), &format, &options()).unwrap()), [trace]);
    }
    let two =
        parse_log(MXML.replace("</Process>", "</Process><Process><ProcessInstance/></Process>"))
            .unwrap();
    assert_eq!(two.trace_count(), 1);
    assert_warns(two.warnings(), "2 processes");
}

#[test]
fn a_bare_ampersand_is_read_with_a_warning() {
    for written in ["R&D", "a & b; c", "R&D; x &amp; y", "a&", "?a=1&b=2&#65;"] {
        let meant = written.replace("&amp;", "&").replace("&#65;", "A");
        let event = format!(r#"<event><string key="concept:name" value="{written}"/></event>"#);
        let mxml = MXML.replace(" R &amp; D ", written);
        for text in [format!("<log><trace>{}</trace></log>", event.repeat(600)), mxml] {
            let log = parse_log(text).unwrap();
            assert_eq!(log.activities()[0], meant);
            assert_warns(log.warnings(), "bare &");
        }
    }
    assert_fails(parse_log(MXML.replace("&amp;", "&eacute;")), &["eacute"]);
    assert_eq!(parse_log(MXML).unwrap().warnings(), [""; 0]);
}

#[test]
fn other_formats_are_named() {
    let cases: [(&[u8], &str); 14] = [
        (b"BZh91AY&SY\x94", "bzip2"),
        (b"\xfd7zXZ\0\0", "xz"),
        (b"PAR1\x15\x04", "Parquet"),
        (b"SQLite format 3\0", "SQLite"),
        (b"{\"ocel:global-log\": {}}", "OCEL"),
        (b"<log><object-types/><events/></log>", "OCEL"),
        (b"ocel:eid,ocel:timestamp,ocel:type:order\n", "OCEL"),
        (b"<?xml version=\"1.0\"?><bpmn:definitions/>", "BPMN"),
        (b"<ptml/>", "process tree"),
        (b"process tree\nsequence\n", "process tree"),
        (b"PO=(nodes={a, b}, order={a-->b})", "POWL"),
        (b"labelled Petri net\n1\n1\n0\n", ".lpn"),
        (b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
        (b"<!DOCTYPE html>\n<html><meta>", "web page"),
    ];
    for (content, name) in cases {
        assert_fails(parse_log(content), &[name]);
        assert_fails(parse_net(content), &[name]);
    }
}
