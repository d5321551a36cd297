//! The command line, of the `slpn` program and of the jar. It is not part of the API.

mod activities;
mod arguments;
mod cases;
mod compliance;
mod conformance;
mod discovery;
mod duration;
mod earth_movers;
mod explanation;
mod files;
mod fitting;
mod html_report;
mod likeliest;
mod outcomes;
mod outputs;
mod probabilities;
mod report;
mod session;
mod settings;
mod shell;
mod significance;
mod simulation;
mod specification;
mod subject;
mod terminal;
mod uncertainty;

use std::ffi::OsString;
use std::io::{self, Write};

use crate::run::Message;
use crate::{Error, Monitor, Progress};
use serde_json::json;

use self::arguments::Arguments;
use self::session::{ESTIMATE_OFFER, Failure, Session};
#[cfg(feature = "bridges")]
pub(crate) use self::terminal::StandardErrorLog;
use self::terminal::{ProgressLine, complain, printable};

const BAD_INPUT: u8 = 1;
const BAD_USAGE: u8 = 2;
const LIMIT_REACHED: u8 = 3;

/// The JVM, when the jar runs a command. It handles signals itself, and tells of them through its monitor.
pub struct Host<'a> {
    pub(crate) monitor: &'a dyn Monitor,
    /// Options with their values, for those that the command line does not give.
    pub(crate) defaults: Vec<(String, String)>,
}

/// Takes the words after the program's name, and returns the exit status.
pub fn run(words: Vec<OsString>, host: Option<Host<'_>>) -> u8 {
    let parsed = if host.is_some() { Arguments::of_jar(words) } else { Arguments::of(&words) };
    let Arguments { command, mut common } = match parsed {
        Ok(arguments) => arguments,
        Err(error) => {
            _ = error.print();
            return if error.use_stderr() { BAD_USAGE } else { 0 };
        }
    };
    if let Some(Err(error)) = host.as_ref().map(|host| common.given.complete(&host.defaults)) {
        return explain(&Failure::Usage(error.to_string()), false);
    }
    if common.verbose {
        terminal::show_log();
    }
    let progress = ProgressLine::new();
    let proceed = |now: Progress| {
        progress.proceed(now) && host.as_ref().is_none_or(|host| host.monitor.proceed(now))
    };
    let mut session = Session::new(&common.given, &proceed, host.is_none());
    session.is_brief = common.is_brief;
    session.format.keep_cases |= command.needs_cases();
    session.weights = &common.weights;
    let result = command.run(&session).map(|report| report.with_columns(session.columns.get()));
    let idle_options: Vec<Message> = session.idle_options().collect();
    drop(progress);
    let printed = result.and_then(|mut report| {
        report.warnings.extend(idle_options);
        report.warnings.iter().for_each(|warning| complain("warning", warning));
        let shortfall = report.what_is_missing(common.given.settings.options(None).wide_bounds);
        if common.json && report.json.is_object() {
            shortfall.iter().for_each(|shortfall| report.json["error"] = json!(shortfall));
            report.json["warnings"] = json!(report.warnings);
            report.print_json().map_err(Failure::Output)?;
        } else {
            io::stdout().write_all(report.text.as_bytes()).map_err(Failure::Output)?;
        }
        shortfall.map_or(Ok(()), |shortfall| Err(Failure::Partial(shortfall)))
    });
    let status = printed.map_or_else(|failure| explain(&failure, common.json), |()| 0);
    // Nothing flushes it when a JVM ends.
    _ = io::stdout().flush();
    status
}

/// Reports a failure and returns the exit status.
fn explain(failure: &Failure, as_json: bool) -> u8 {
    let (status, message) = match failure {
        // Whoever reads our output has had enough, as `head` does.
        Failure::Output(source) | Failure::Library(Error::Io { source, .. })
            if source.kind() == io::ErrorKind::BrokenPipe =>
        {
            return 0;
        }
        Failure::Output(error) => (BAD_INPUT, format!("standard output: {error}")),
        Failure::Folder(folder, error) => {
            (BAD_INPUT, printable(&format!("{}: {error}", folder.display())))
        }
        Failure::Partial(message) => (LIMIT_REACHED, message.clone()),
        Failure::Usage(message) => (BAD_USAGE, message.clone()),
        Failure::Syntax { error, text } => {
            (BAD_INPUT, format!("{error}{}", terminal::pointer(error, text)))
        }
        Failure::Estimable(error) => {
            (LIMIT_REACHED, printable(&format!("{error}; {ESTIMATE_OFFER}")))
        }
        Failure::Library(error @ Error::Limit { .. }) => {
            (LIMIT_REACHED, printable(&error.to_string()))
        }
        Failure::Library(error) => (BAD_INPUT, printable(&error.to_string())),
    };
    _ = writeln!(io::stderr(), "slpn: error: {message}");
    if as_json
        && let Failure::Library(error) | Failure::Estimable(error) = failure
        && let Error::Limit { reached: Some(bounds), .. } = error
    {
        _ = writeln!(
            io::stdout(),
            "{}",
            json!({ "error": message, "lower": bounds.lower, "upper": bounds.upper })
        );
    }
    status
}
