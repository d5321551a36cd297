//! Tells a format by the start of its text.

use super::foreign;
use crate::formats::logs::slang;
use crate::formats::nets::slpn;
use crate::formats::text::xml;
use crate::run::{Error, Result};

#[derive(Clone, Copy)]
pub(crate) enum Format {
    Net(NetFormat),
    Log(DetectedLog),
}

#[derive(Clone, Copy)]
pub(crate) enum NetFormat {
    Slpn,
    Pnml,
}

#[derive(Clone, Copy)]
pub(crate) enum DetectedLog {
    Slang,
    Xes,
    Mxml,
    /// Or any other text.
    Csv,
}

pub(crate) fn detect(start: &str) -> Result<Format> {
    if start.trim_start().starts_with('<') {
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
    match lines.next() {
        None if start.trim().is_empty() => Err(Error::input("the file is empty")),
        Some(line) if line.eq_ignore_ascii_case(slang::HEADER) => {
            Ok(Format::Log(DetectedLog::Slang))
        }
        Some(line) if line.eq_ignore_ascii_case(slpn::HEADER) => Ok(Format::Net(NetFormat::Slpn)),
        Some(line) if is_count(line) && lines.next().is_none_or(is_count) => {
            Ok(Format::Net(NetFormat::Slpn))
        }
        line => {
            foreign::refuse_text(line.unwrap_or_default(), start)?;
            Ok(Format::Log(DetectedLog::Csv))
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
        other => Err(Error::input(format!(
            "the XML starts with <{other}>, but XES starts with <log> and PNML with <pnml>"
        ))),
    }
}
