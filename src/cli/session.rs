//! What all commands share: the options, the files, and the ways to fail.

use std::cell::{Cell, OnceCell};
use std::io;
use std::path::{Path, PathBuf};

use crate::run::Message;
use crate::settings::{Group, SETTINGS};
use crate::{
    Content, CsvColumns, Error, Log, Monitor, Net, Options, Progress, ReadOptions, Sink, Source,
};

use super::outputs::{Outputs, Signals};
use super::settings::Given;
use super::terminal::printable;

pub const ESTIMATE_OFFER: &str = "--estimate gives an estimate by simulation instead";

pub enum Failure {
    Library(Error),
    /// A limit, on a question that simulation can answer.
    Estimable(Error),
    /// A fault in a formula that was given on the command line.
    Syntax {
        error: Box<Error>,
        text: String,
    },
    Usage(String),
    /// What was found has been printed, but a limit has left this open.
    Partial(String),
    Output(io::Error),
    Folder(PathBuf, io::Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

pub type Result<T> = std::result::Result<T, Failure>;

pub struct Session<'a> {
    given: &'a Given,
    pub format: ReadOptions,
    pub options: Options<'a>,
    pub is_brief: bool,
    /// For every net that is read.
    pub weights: &'a [(String, f64)],
    has_used_stdin: Cell<bool>,
    has_read_net: Cell<bool>,
    has_read_log: Cell<bool>,
    progress_shown: Cell<f64>,
    /// Of the CSV log that was read.
    pub columns: OnceCell<CsvColumns>,
    pub outputs: Outputs,
    /// `None` in a process that is not ours.
    signals: Option<Signals>,
}

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// For the reports that can show what was found beside what is undecided.
pub fn taking_wide_bounds<'a>(options: &Options<'a>) -> Options<'a> {
    Options { wide_bounds: true, ..*options }
}

impl<'a> Session<'a> {
    pub fn new(given: &'a Given, monitor: &'a dyn Monitor, handles_signals: bool) -> Self {
        let format = given.settings.format.clone();
        let options = given.settings.options(Some(monitor));
        let (has_used_stdin, has_read_net, has_read_log, progress_shown, columns, outputs) =
            Default::default();
        let signals = handles_signals.then(Signals::default);
        Self {
            given,
            format,
            options,
            is_brief: false,
            weights: &[],
            has_used_stdin,
            has_read_net,
            has_read_log,
            progress_shown,
            columns,
            outputs,
            signals,
        }
    }

    /// Gives options for a call that writes to this path, so that a signal leaves no draft of it.
    pub fn writing<T>(
        &self,
        path: &Path,
        write: impl FnOnce(&Options<'_>) -> crate::Result<T>,
    ) -> Result<T> {
        let has_draft = !is_standard_stream(path) && (!path.exists() || path.is_file());
        let Some(signals) = self.signals.as_ref().filter(|_| has_draft) else {
            return Ok(write(&self.options)?);
        };
        let proceed = |progress: Progress| {
            !signals.is_pending()
                && self.options.monitor.is_none_or(|monitor| monitor.proceed(progress))
        };
        let mut options = self.options;
        options.monitor = Some(&proceed);
        Ok(signals.deferred_during(|| write(&options))?)
    }

    pub fn write_to<T>(
        &self,
        path: &Path,
        write: impl FnOnce(Sink<'_>, &Options<'_>) -> crate::Result<T>,
    ) -> Result<T> {
        self.writing(path, |options| match is_standard_stream(path) {
            true => write(Sink::stream("standard output", &mut io::stdout().lock()), options),
            false => write(path.into(), options),
        })
    }

    /// Returns warnings.
    pub fn write_net(&self, net: &Net, path: &Path) -> Result<Vec<String>> {
        match is_standard_stream(path) {
            true => self.write_to(path, |sink, options| crate::write_slpn(net, sink, options)).map(
                |()| Vec::from_iter(crate::formats::nets::net_file::lost_delays(net, ".slpn")),
            ),
            false => self.writing(path, |options| crate::write_net(net, path, options)),
        }
    }

    /// Gives options for one of a command's calls, so that all of them fill the progress bar once. It shares what is
    /// left of the bar equally with the `later_calls`, and the next one goes on from where it ends.
    pub fn before_calls<T>(&self, later_calls: u64, call: impl FnOnce(&Options<'_>) -> T) -> T {
        let start = self.progress_shown.get();
        let span = (1.0 - start) / (1.0 + later_calls as f64);
        let scaled = |mut progress: Progress| {
            // A later call that cannot yet tell how far it is leaves the bar where it stands.
            let done = progress.fraction.or((start > 0.0).then_some(0.0));
            progress.fraction = done.map(|done| start + done * span);
            self.progress_shown.set(progress.fraction.unwrap_or(self.progress_shown.get()));
            self.options.monitor.is_none_or(|monitor| monitor.proceed(progress))
        };
        let mut options = self.options;
        options.monitor = self.options.monitor.map(|_| &scaled as &dyn Monitor);
        call(&options)
    }

    pub fn last_call<T>(&self, call: impl FnOnce(&Options<'_>) -> T) -> T {
        self.before_calls(0, call)
    }

    pub fn was_given(&self, option: &str) -> bool {
        self.given.names.contains(&option)
    }

    /// Warnings about the options for a kind of file that the command has not read.
    pub fn idle_options(&self) -> impl Iterator<Item = Message> {
        let is_weight_idle = !self.weights.is_empty() && !self.has_read_net.get();
        let of_weight = is_weight_idle.then(|| Message::ignored("weight", "no net was read"));
        SETTINGS
            .iter()
            .filter(|setting| self.was_given(setting.name))
            .filter_map(|setting| {
                let kind = match setting.group {
                    Group::ReadingNets if !self.has_read_net.get() => "net",
                    Group::ReadingLogs if !self.has_read_log.get() => "log",
                    _ => return None,
                };
                Some(Message::ignored(setting.name, &format!("no {kind} was read")))
            })
            .chain(of_weight)
    }

    pub fn source(&self, path: &Path) -> Result<Source> {
        self.outputs.refuse_as_input(path)?;
        match is_standard_stream(path) {
            true if self.has_used_stdin.replace(true) => {
                Err(Failure::Usage("only one file can be standard input".into()))
            }
            true => Ok(Source::stream("standard input", io::stdin())),
            false => Ok(path.into()),
        }
    }

    pub fn net(&self, path: &Path) -> Result<Net> {
        self.net_in(path, &self.format)
    }

    pub fn net_in(&self, path: &Path, format: &ReadOptions) -> Result<Net> {
        self.weighted(crate::read_net(self.source(path)?, format, &self.options)?)
    }

    /// For a command whose result does not rest on the net's weights.
    pub fn format_for_any_race(&self) -> ReadOptions {
        ReadOptions { takes_any_race: true, ..self.format.clone() }
    }

    fn weighted(&self, net: Net) -> Result<Net> {
        self.has_read_net.set(true);
        Ok(self
            .weights
            .iter()
            .try_fold(net, |net, (name, weight)| net.with_weight(name, *weight))?)
    }

    /// A log is refused if an option was given that `needs_net`.
    pub fn net_or_log(&self, path: &Path, needs_net: Option<&str>) -> Result<Content> {
        match (self.content(path)?, needs_net.or(self.weights.first().map(|_| "--weight"))) {
            (Content::Log(_), Some(option)) => Err(Failure::Usage(format!(
                "{option} needs a net, but {} is a log",
                printable(&path.to_string_lossy())
            ))),
            (content, _) => Ok(content),
        }
    }

    /// Reads neither if both are standard input.
    pub fn net_and_log(&self, model: &Path, log: &Path) -> Result<(Net, Log)> {
        let log = self.source(log)?;
        let net = self.net(model)?;
        self.matched_log(&net, log).map(|log| (net, log))
    }

    pub fn log_for(&self, net: &Net, path: &Path) -> Result<Log> {
        self.matched_log(net, self.source(path)?)
    }

    /// Each call would match the log itself, but a command may make several.
    fn matched_log(&self, net: &Net, source: Source) -> Result<Log> {
        let log = crate::read_log(source, &self.format, &self.options)?;
        Ok(self.noted(crate::match_log(net, &log, &self.options)?))
    }

    pub fn log(&self, path: &Path) -> Result<Log> {
        Ok(self.noted(crate::read_log(self.source(path)?, &self.format, &self.options)?))
    }

    pub fn content(&self, path: &Path) -> Result<Content> {
        self.content_in(path, &self.format)
    }

    pub fn content_in(&self, path: &Path, format: &ReadOptions) -> Result<Content> {
        Ok(match crate::read(self.source(path)?, format, &self.options)? {
            Content::Log(log) => Content::Log(self.noted(log)),
            Content::Net(net) => Content::Net(self.weighted(*net)?.into()),
        })
    }

    fn noted(&self, log: Log) -> Log {
        self.has_read_log.set(true);
        log.columns().into_iter().for_each(|columns| _ = self.columns.set(columns.clone()));
        log
    }
}
