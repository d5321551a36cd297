//! The command that writes one page about a net and a log.

use std::path::{Path, PathBuf};

use clap::Subcommand;
use serde_json::json;

use super::report::Report;
use super::session::{Failure, Result, Session, is_standard_stream};
use crate::{Content, ReportOptions};

#[derive(Subcommand)]
pub enum Command {
    /// Write one HTML page on how true a net is to a log, with the drawn net, the time and the odd cases
    #[command(after_help = "Examples:\n  slpn report log.xes.gz --output report.html\n  \
        slpn report net.pnml log.csv --output report.html")]
    Report {
        /// The net; or else the log, from which a net is then discovered
        model: PathBuf,
        /// The event log
        log: Option<PathBuf>,
        /// The page to write, or - for standard output
        #[arg(long, short, value_name = "FILE")]
        output: PathBuf,
        /// The same seed gives the same page
        #[arg(long, value_name = "N", default_value_t = 0)]
        seed: u64,
    },
}

/// A page is sent round, so it does not tell the folders.
fn name_of(path: &Path) -> Option<String> {
    path.file_name()
        .filter(|_| !is_standard_stream(path))
        .map(|own| own.to_string_lossy().into_owned())
}

impl Command {
    pub fn run(&self, session: &Session<'_>) -> Result<Report> {
        let Self::Report { model, log: log_path, output, seed } = self;
        super::outputs::refuse_other_kind(output, ".html, which a browser can print")?;
        session.outputs.announce(output);
        let (net, log) = match log_path {
            Some(log) => session.net_and_log(model, log).map(|(net, log)| (Some(net), log))?,
            None => match session.net_or_log(model, None)? {
                Content::Log(log) => (None, log),
                Content::Net(_) => {
                    return Err(Failure::Usage(
                        "a report needs an event log; give it after the net".into(),
                    ));
                }
            },
        };
        let asked = ReportOptions {
            log_name: name_of(log_path.as_ref().unwrap_or(model)),
            net_name: net.as_ref().and_then(|_| name_of(model)),
            seed: *seed,
            ..ReportOptions::default()
        };
        let found = session.write_to(output, |sink, options| {
            crate::write_report(net.as_ref(), &log, &asked, sink, options)
        })?;
        let lines = vec![
            format!("Does the net behave like the log? {}", found.verdict),
            found.reason.clone(),
        ];
        Ok(match is_standard_stream(output) {
            true => Report::only_warnings(found.warnings.messages()),
            false => Report::new(lines, json!(found), found.warnings.messages()),
        })
    }
}
