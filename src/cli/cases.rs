//! The command that names a log's odd cases.

use std::path::PathBuf;

use clap::Subcommand;
use serde::Serialize;
use serde_json::json;

use super::report::{Report, short_with_logarithm};
use super::session::{Result, Session, is_standard_stream};
use crate::{OddCases, OddVariant};

const SHOWN_CASES: usize = 20;
/// A longer id only moves its own row.
const WIDEST_ID: usize = 40;

#[derive(Subcommand)]
pub enum Command {
    /// A log's cases by id, oddest first, with the step that the net expects least
    #[command(after_help = "Example:\n  slpn cases net.pnml log.xes.gz --csv cases.csv")]
    Cases {
        /// The net
        model: PathBuf,
        /// The event log
        log: PathBuf,
        /// How many cases to show [default: 20, and all with --json]
        #[arg(long, value_name = "N")]
        top: Option<usize>,
        /// Write all cases to this file, or - for standard output
        #[arg(long, value_name = "FILE")]
        csv: Option<PathBuf>,
    },
}

#[derive(Serialize)]
struct CaseRow<'a> {
    case: &'a str,
    #[serde(flatten)]
    variant: &'a OddVariant,
}

impl Command {
    pub fn run(&self, session: &Session<'_>) -> Result<Report> {
        let Self::Cases { model, log, top, csv } = self;
        csv.iter().for_each(|path| session.outputs.announce(path));
        let (net, log) = session.net_and_log(model, log)?;
        let found = crate::odd_cases(&net, &log, &session.options)?;
        if let Some(path) = csv {
            session
                .write_to(path, |sink, options| crate::write_cases_csv(&found, sink, options))?;
            if is_standard_stream(path) {
                return Ok(Report::only_warnings(found.warnings.messages()));
            }
        }
        let unfit = found.cases().filter(|(_, own)| own.edits > Some(0)).count();
        let counts = json!({ "traces": log.trace_count(), "unfit": unfit });
        let mut report = Report::new(
            lines(&found, unfit, top.unwrap_or(SHOWN_CASES)),
            counts,
            found.warnings.messages(),
        );
        let top = top.unwrap_or(usize::MAX);
        report.long_list = Some(Box::new(move |out| {
            out.write_all(b"\"cases\":")?;
            let rows = found.cases().take(top).map(|(case, variant)| CaseRow { case, variant });
            Ok(serde::Serializer::collect_seq(&mut serde_json::Serializer::new(out), rows)?)
        }));
        Ok(report)
    }
}

fn lines(found: &OddCases, unfit: usize, top: usize) -> Vec<String> {
    let (shown, all) = (|| found.cases().take(top), found.cases().count());
    let width =
        shown().map(|(id, _)| id.chars().count()).fold("case".len(), usize::max).min(WIDEST_ID);
    let line = |(id, own): (&str, &OddVariant)| {
        let probability = short_with_logarithm(own.probability.value, own.log10);
        let probability =
            if own.probability.is_exact() { probability } else { format!(">={probability}") };
        let edits = own.edits.map_or("?".into(), |edits| edits.to_string());
        let step = own.least_expected.as_ref().map_or("-".into(), ToString::to_string);
        format!("{id:<width$}  {probability:>13}  {edits:>5}  {:>6}  {step}", own.trace().len())
    };
    let heading = [
        format!("The net cannot produce {unfit} of the {all} cases. The oddest come first:"),
        format!("{:<width$}  {:>13}  edits  events  least expected step", "case", "probability"),
    ];
    heading.into_iter().chain(shown().map(line)).collect()
}
