//! Tells a file's format by its content and hands it to that format's reader.

use super::draft::Draft;
use super::input::{Source, Text};
use super::{ReadOptions, csv, decl, dfa_json, pnml, slang, slpn, xes, xml};
use crate::model::{Log, LogBuilder, Net};
use crate::run::{Error, Meter, Options, Phase, Result};
use crate::spec::{Constraint, Specification};

/// What a file turned out to hold.
#[derive(Debug)]
pub enum Content {
    /// From `.slpn` or PNML.
    Net(Box<Net>),
    /// From XES, CSV or `.slang`.
    Log(Log),
}

/// Reads a net from `.slpn` or PNML.
pub fn read_net(
    source: impl Into<Source>,
    format: &ReadOptions,
    options: &Options<'_>,
) -> Result<Net> {
    with_text(source.into(), format, options, |text| match detect(text.preview())? {
        Format::Net(kind) => net(text, kind, format),
        Format::Log(LogFormat::Csv) => Err(Error::input(format!(
            "this is not a net: it is not PNML, and does not start with {:?} or a number of places",
            slpn::HEADER
        ))),
        Format::Log(_) => Err(Error::input(
            "this is an event log, but a net is needed here; are the files swapped?",
        )),
    })
}

/// Reads a log from XES, CSV or `.slang`.
pub fn read_log(
    source: impl Into<Source>,
    format: &ReadOptions,
    options: &Options<'_>,
) -> Result<Log> {
    with_text(source.into(), format, options, |text| match detect(text.preview())? {
        Format::Log(kind) => log(text, kind, format),
        Format::Net(_) => Err(Error::input("this is a net, but an event log is needed here")),
    })
}

/// Reads a net or a log, whichever the file holds.
pub fn read(
    source: impl Into<Source>,
    format: &ReadOptions,
    options: &Options<'_>,
) -> Result<Content> {
    with_text(source.into(), format, options, |text| match detect(text.preview())? {
        Format::Net(kind) => net(text, kind, format).map(Box::new).map(Content::Net),
        Format::Log(kind) => log(text, kind, format).map(Content::Log),
    })
}

/// Reads a Declare or ProbDeclare model. A constraint without a probability has `= 1`.
pub fn read_constraints(
    source: impl Into<Source>,
    format: &ReadOptions,
    options: &Options<'_>,
) -> Result<Vec<Constraint>> {
    with_text(source.into(), format, options, decl::read)
}

/// Reads a DFA from JSON.
pub fn read_dfa(
    source: impl Into<Source>,
    format: &ReadOptions,
    options: &Options<'_>,
) -> Result<Specification> {
    with_text(source.into(), format, options, dfa_json::read)
}

fn with_text<T>(
    source: Source,
    format: &ReadOptions,
    options: &Options<'_>,
    parse: impl FnOnce(&mut Text<'_>) -> Result<T>,
) -> Result<T> {
    let meter = Meter::start(options, Phase::Reading)?;
    let name = source.name().to_owned();
    let result = Text::open(source, format.encoding.as_deref(), &meter)
        .and_then(|mut text| parse(&mut text));
    result.map_err(|error| error.in_file(&name))
}

fn net(text: &mut Text<'_>, kind: NetFormat, format: &ReadOptions) -> Result<Net> {
    let mut draft: Draft = match kind {
        NetFormat::Slpn => slpn::read(text)?,
        NetFormat::Pnml => pnml::read(text, format)?,
    };
    draft.warnings.extend(text.take_warning());
    let mut net = draft.finish(&format.silent)?;
    let disagreement = pnml::finals::disagreement(&net, &net.declared_finals, text.meter)?;
    net.warnings.extend(disagreement);
    log::debug!(
        "read a net of {} places and {} transitions",
        net.places().len(),
        net.transitions().len()
    );
    Ok(net)
}

fn log(text: &mut Text<'_>, kind: LogFormat, format: &ReadOptions) -> Result<Log> {
    let mut builder: LogBuilder = match kind {
        LogFormat::Slang => slang::read(text)?,
        LogFormat::Xes => xes::read(text, format.classifier.as_deref())?,
        LogFormat::Csv => csv::read(text, format)?,
    };
    builder.warnings.extend(text.take_warning());
    if matches!(kind, LogFormat::Slang) && format.classifier.is_some() {
        builder
            .warnings
            .push("the classifier was ignored, because a .slang file holds only activities".into());
    }
    let log = builder.build()?;
    log::debug!(
        "read a log of {} variants and {} activities",
        log.variants().len(),
        log.activities().len()
    );
    Ok(log)
}

enum Format {
    Net(NetFormat),
    Log(LogFormat),
}

#[derive(Clone, Copy)]
enum NetFormat {
    Slpn,
    Pnml,
}

#[derive(Clone, Copy)]
enum LogFormat {
    Slang,
    Xes,
    Csv,
}

fn detect(start: &str) -> Result<Format> {
    if start.trim_start().starts_with('<') {
        return match xml::root_name(start).map(|name| name.to_lowercase()).as_deref() {
            Some("log") => Ok(Format::Log(LogFormat::Xes)),
            Some("pnml" | "net") => Ok(Format::Net(NetFormat::Pnml)),
            Some(other) => Err(Error::input(format!(
                "the XML starts with <{other}>, but XES starts with <log> and PNML with <pnml>"
            ))),
            None => Err(Error::input("the XML is cut short or malformed before its first element")
                .on_line(1)),
        };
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
        Some(line) if line.eq_ignore_ascii_case(slang::HEADER) => Ok(Format::Log(LogFormat::Slang)),
        Some(line) if line.eq_ignore_ascii_case(slpn::HEADER) => Ok(Format::Net(NetFormat::Slpn)),
        Some(line) if is_count(line) && lines.next().is_none_or(is_count) => {
            Ok(Format::Net(NetFormat::Slpn))
        }
        Some(line) if line.starts_with('{') => {
            Err(Error::input("this is JSON, which is neither a net nor a log format"))
        }
        _ => Ok(Format::Log(LogFormat::Csv)),
    }
}
