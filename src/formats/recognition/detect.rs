//! Tells a format by the start of its text.

use super::foreign;
use crate::formats::logs::slang;
use crate::formats::nets::trees::{lines as tree_lines, printed};
use crate::formats::nets::{directly_follows, slpn};
use crate::formats::text::xml;
use crate::run::{Error, Result};

#[derive(Clone, Copy)]
pub(crate) enum Format {
    Net(NetFormat),
    Log(DetectedLog),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum NetFormat {
    Slpn,
    Pnml,
    Bpmn,
    Ptml,
    CountedTree,
    IndentedTree,
    PrintedTree,
    DirectlyFollows,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum DetectedLog {
    Slang,
    Xes,
    Mxml,
    /// Or any other text.
    Csv,
}

/// By the first line.
const HEADERS: [(&str, Format); 6] = [
    (slang::HEADER, Format::Log(DetectedLog::Slang)),
    (slpn::HEADER, Format::Net(NetFormat::Slpn)),
    (tree_lines::HEADER, Format::Net(NetFormat::CountedTree)),
    (tree_lines::WEIGHTED_HEADER, Format::Net(NetFormat::CountedTree)),
    (directly_follows::HEADER, Format::Net(NetFormat::DirectlyFollows)),
    (directly_follows::WEIGHTED_HEADER, Format::Net(NetFormat::DirectlyFollows)),
];

pub(crate) fn detect(start: &str) -> Result<Format> {
    if start.trim_start().starts_with('<') && !printed::starts_like_one(start) {
        return of_xml(start);
    }
    if let Some((before, _)) = start.split_once('\0') {
        let line = 1 + before.matches('\n').count() as u64;
        return Err(
            Error::input("there is a NUL character, so this is not a text file").on_line(line)
        );
    }
    let mut lines =
        start.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let is_count = |line: &str| line.bytes().all(|byte| byte.is_ascii_digit());
    let first = lines.next();
    if let Some(&(_, format)) = HEADERS
        .iter()
        .find(|(header, _)| first.is_some_and(|line| line.eq_ignore_ascii_case(header)))
    {
        return Ok(format);
    }
    match first {
        None if start.trim().is_empty() => Err(Error::input("the file is empty")),
        Some(_) if tree_lines::is_indented(start) => Ok(Format::Net(NetFormat::IndentedTree)),
        Some(_) if directly_follows::has_counts(start) => {
            Ok(Format::Net(NetFormat::DirectlyFollows))
        }
        Some(line) if is_count(line) && lines.next().is_none_or(is_count) => {
            Ok(Format::Net(NetFormat::Slpn))
        }
        line => {
            foreign::refuse_text(line.unwrap_or_default(), start)?;
            let is_tree = printed::starts_like_one(start);
            Ok(if is_tree {
                Format::Net(NetFormat::PrintedTree)
            } else {
                Format::Log(DetectedLog::Csv)
            })
        }
    }
}

fn of_xml(start: &str) -> Result<Format> {
    let elements = xml::first_elements(start);
    let Some(root) = elements.first() else {
        let fault = "the XML is cut short or malformed before its first element";
        return Err(Error::input(fault).on_line(1));
    };
    foreign::refuse_xml(&elements)?;
    match root.as_str() {
        "log" => Ok(Format::Log(DetectedLog::Xes)),
        "workflowlog" => Ok(Format::Log(DetectedLog::Mxml)),
        "pnml" | "net" => Ok(Format::Net(NetFormat::Pnml)),
        "definitions" => Ok(Format::Net(NetFormat::Bpmn)),
        "ptml" | "processtree" => Ok(Format::Net(NetFormat::Ptml)),
        other => Err(Error::input(format!(
            "the XML starts with <{other}>, but XES starts with <log>, PNML with <pnml>, PTML with <ptml> and BPMN with <definitions>"
        ))),
    }
}
