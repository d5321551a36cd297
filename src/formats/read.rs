//! Hands a file to the reader of its format.

use std::sync::Arc;

use super::ReadOptions;
use super::idle_options;
use super::input::{Reopener, Source, Text};
use super::logs::{csv, slang, xes};
use super::nets::draft::Draft;
use super::nets::{bpmn, directly_follows, pnml, slpn, trees};
use super::questions::{decl, dfa_json, intervals};
use super::recognition::detect::{DetectedLog, Format, NetFormat, detect};
use super::recognition::foreign;
use super::recognition::unpack::{WantedFile, with_text};
use crate::analysis::WeightIntervals;
use crate::model::{CaseSource, Log, LogBuilder, Net, Reread};
use crate::run::{Error, MessagePart, Options, Result, message, option};
use crate::spec::{Constraint, Specification};

/// What a file turned out to hold.
#[derive(Debug)]
pub enum Content {
    /// From `.slpn`, PNML, BPMN, a process tree or a directly-follows model.
    Net(Box<Net>),
    /// From XES, MXML, CSV or `.slang`.
    Log(Log),
}

/// Reads a net from `.slpn`, PNML, BPMN, a process tree or a directly-follows model.
pub fn read_net(
    source: impl Into<Source>,
    format: &ReadOptions,
    options: &Options<'_>,
) -> Result<Net> {
    with_text(source.into(), WantedFile::Net, format, options, |text| {
        match detect(text.preview())? {
            Format::Net(kind) => net(text, kind, format),
            Format::Log(DetectedLog::Csv) => {
                foreign::refuse_other(text.preview())?;
                Err(Error::input(format!(
                    "this is not a net: it is not PNML, BPMN or a process tree, and does not start with {:?} or a number of places",
                    slpn::HEADER
                )))
            }
            Format::Log(_) => Err(Error::input(
                "this is an event log, but a net is needed here; are the files swapped?",
            )),
        }
    })
}

/// Reads a log from XES, MXML, CSV or `.slang`.
pub fn read_log(
    source: impl Into<Source>,
    format: &ReadOptions,
    options: &Options<'_>,
) -> Result<Log> {
    let mut source = source.into();
    let reread = Rereading::of(&mut source, format)?;
    with_text(source, WantedFile::Log, format, options, |text| match detect(text.preview())? {
        Format::Log(kind) => log(text, kind, format, reread),
        Format::Net(kind) => {
            let what = match kind {
                NetFormat::Slpn | NetFormat::Pnml => "a net",
                NetFormat::Bpmn => "a BPMN model",
                NetFormat::Ptml
                | NetFormat::CountedTree
                | NetFormat::IndentedTree
                | NetFormat::PrintedTree => "a process tree",
                NetFormat::DirectlyFollows => "a directly follows model",
            };
            Err(Error::input(format!("this is {what}, but an event log is needed here")))
        }
    })
}

/// Reads a net or a log, whichever the file holds.
pub fn read(
    source: impl Into<Source>,
    format: &ReadOptions,
    options: &Options<'_>,
) -> Result<Content> {
    let mut source = source.into();
    let reread = Rereading::of(&mut source, format)?;
    with_text(source, WantedFile::NetOrLog, format, options, |text| match detect(text.preview())? {
        Format::Net(kind) => net(text, kind, format).map(Box::new).map(Content::Net),
        Format::Log(kind) => log(text, kind, format, reread).map(Content::Log),
    })
}

/// Reads a Declare or ProbDeclare model. A constraint without a probability has `= 1`.
pub fn read_constraints(
    source: impl Into<Source>,
    format: &ReadOptions,
    options: &Options<'_>,
) -> Result<Vec<Constraint>> {
    with_text(source.into(), WantedFile::Specification, format, options, decl::read)
}

/// Reads a DFA from JSON.
pub fn read_dfa(
    source: impl Into<Source>,
    format: &ReadOptions,
    options: &Options<'_>,
) -> Result<Specification> {
    with_text(source.into(), WantedFile::Specification, format, options, dfa_json::read)
}

/// Reads intervals for some transitions of a net. The others keep those that `others` has.
pub fn read_intervals(
    source: impl Into<Source>,
    net: &Net,
    others: WeightIntervals,
    format: &ReadOptions,
    options: &Options<'_>,
) -> Result<WeightIntervals> {
    with_text(source.into(), WantedFile::Specification, format, options, |text| {
        intervals::read(text, net, others)
    })
}

fn net(text: &mut Text<'_>, kind: NetFormat, format: &ReadOptions) -> Result<Net> {
    let mut draft: Draft = match kind {
        NetFormat::Slpn => slpn::read(text)?,
        NetFormat::Pnml => pnml::read(text, format)?,
        NetFormat::Bpmn => bpmn::read(text, format)?,
        NetFormat::Ptml => trees::ptml::read(text)?,
        NetFormat::CountedTree => trees::lines::read_counted(text)?,
        NetFormat::IndentedTree => trees::lines::read_indented(text)?,
        NetFormat::PrintedTree => trees::printed::read(text)?,
        NetFormat::DirectlyFollows => directly_follows::read(text)?,
    };
    draft.warnings.extend(idle_options::of_net(kind, &draft, format, text.name()));
    draft.warnings.extend(text.take_warnings());
    let net = draft.finish(format, text.meter)?;
    log::debug!(
        "read a net of {} places and {} transitions",
        net.places().len(),
        net.transitions().len()
    );
    Ok(net)
}

/// Reads a log's file again, in the ways that turn out to be needed.
struct Rereading {
    /// `None` for a long stream.
    reopener: Option<Reopener>,
    name: String,
    format: ReadOptions,
}

impl Rereading {
    fn of(source: &mut Source, format: &ReadOptions) -> Result<Arc<Self>> {
        Ok(Arc::new(Self {
            reopener: source.reopener()?,
            name: source.name().to_owned(),
            format: format.clone(),
        }))
    }

    /// The option would have spared this.
    fn source(&self, option: MessagePart) -> Result<Source> {
        let fault = if self.reopener.is_some() {
            "the file has changed"
        } else {
            "a stream cannot be read twice"
        };
        let refusal = || {
            Error::input(message![fault, ", so read it again, with ", option]).in_file(&self.name)
        };
        self.reopener.as_ref().and_then(Reopener::source).ok_or_else(refusal)
    }

    fn for_classifier(self: Arc<Self>) -> Option<Reread> {
        self.reopener.as_ref()?;
        Some(Reread(Arc::new(move |classifier, options| {
            let format =
                ReadOptions { classifier: Some(classifier.to_owned()), ..self.format.clone() };
            match read_log(self.source(option("classifier").set_to(classifier))?, &format, options)
            {
                Err(Error::Input { .. }) => Ok(None),
                other => other.map(Some),
            }
        })))
    }

    fn for_cases(self: Arc<Self>) -> CaseSource {
        CaseSource(Arc::new(move |options| {
            let format = ReadOptions { keep_cases: true, ..self.format.clone() };
            read_log(self.source(option("keep-cases"))?, &format, options)?
                .by_class()
                .case_records(options)
        }))
    }
}

fn log(
    text: &mut Text<'_>,
    kind: DetectedLog,
    format: &ReadOptions,
    reread: Arc<Rereading>,
) -> Result<Log> {
    let mut builder: LogBuilder = match kind {
        DetectedLog::Slang => slang::read(text)?,
        DetectedLog::Xes => xes::read(text, format)?,
        DetectedLog::Mxml => xes::mxml::read(text, format)?,
        DetectedLog::Csv => match csv::read(text, format)? {
            Some(builder) => builder,
            None => {
                let format = ReadOptions { backslash_quotes: true, ..format.clone() };
                return read_log(
                    reread.source(option("backslash-quotes"))?,
                    &format,
                    &text.meter.options,
                );
            }
        },
    };
    builder.warnings.extend(text.take_warnings());
    builder.warnings.extend(idle_options::of_log(kind, format, text.name()));
    builder.cases = (kind != DetectedLog::Slang).then(|| Arc::clone(&reread).for_cases());
    let readings = &mut builder.other_readings;
    readings.has_chosen_classifier = format.classifier.is_some();
    (readings.has_chosen_lifecycle, readings.reread) =
        (!format.lifecycle.is_empty(), reread.for_classifier());
    let log = builder.build()?;
    log::debug!(
        "read a log of {} variants and {} activities",
        log.variants().len(),
        log.activities().len()
    );
    Ok(log)
}
