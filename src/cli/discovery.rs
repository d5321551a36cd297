//! The command that finds a net for a log.

use std::path::PathBuf;
use std::time::Duration;

use clap::Subcommand;
use serde_json::json;

use super::fitting::{MEASURES, add_truth, measure_keys, seconds};
use super::report::{Report, short};
use super::session::{Result, Session, is_standard_stream};
use crate::{Discovery, DiscoveryOptions, NetBuilder};

#[derive(Subcommand)]
pub enum Command {
    /// Find a net with its weights from a log alone, and say how true it is
    #[command(after_help = "Examples:\n  slpn discover log.xes.gz --output net.pnml\n  \
        slpn discover log.csv --max-transitions 30 --output small.pnml")]
    Discover {
        /// The event log
        log: PathBuf,
        /// The net to write, as .pnml, which keeps the places' names, or .slpn; or - for standard output
        #[arg(long, short, value_name = "FILE")]
        output: PathBuf,
        /// Find the truest net of at most this size, for reading. It may give up rare cases
        #[arg(long, value_name = "N")]
        max_transitions: Option<usize>,
        /// The number of cases of a .slang [default: the least that gives whole counts]
        #[arg(long, value_name = "N")]
        cases: Option<u64>,
        /// The same seed gives the same net
        #[arg(long, value_name = "N", default_value_t = 0)]
        seed: u64,
        /// Stop after this long, with the best net so far
        #[arg(long, value_name = "SECONDS", value_parser = seconds)]
        time_limit: Option<Duration>,
    },
}

impl Command {
    pub fn run(&self, session: &Session<'_>) -> Result<Report> {
        let &Self::Discover { ref log, ref output, max_transitions, cases, seed, time_limit } =
            self;
        session.outputs.announce(output);
        if !is_standard_stream(output) {
            // Any format that holds this net holds the one that is found.
            let mut plain = NetBuilder::new();
            plain.place(1);
            crate::check_net_file(&plain.build()?, output)?;
        }
        let asked = DiscoveryOptions { max_transitions, seed, time_limit, cases };
        let mut found = crate::discover(&session.log(log)?, &asked, &session.options)?;
        found.warnings.extend(session.write_net(&found.net, output)?);
        Ok(if is_standard_stream(output) {
            Report::only_warnings(found.warnings.messages())
        } else {
            report(&found)
        })
    }
}

fn report(found: &Discovery) -> Report {
    let Discovery { net, conformance, activities, ignored, warnings } = found;
    let (places, transitions) = (net.places().len(), net.transitions().len());
    let mut lines = vec![
        format!("{:<20}{places:>12}", "places"),
        format!("{:<20}{transitions:>12}", "transitions"),
    ];
    lines.extend(MEASURES.map(|(name, measure)| {
        format!("{name:<20}{:>12}", measure(conformance).map_or("-".into(), short))
    }));
    lines.push(match *ignored {
        0.0 => "Every case of the log fits.".to_owned(),
        share => format!(
            "given up {}: the log's mass on the variants that the net cannot produce",
            short(share)
        ),
    });
    let mut report = Report::new(
        lines,
        json!({ "places": places, "transitions": transitions }),
        warnings.messages(),
    );
    report.add_keys(&measure_keys(conformance));
    report.add_keys(
        &json!({ "ceiling": conformance.ceiling(), "ignored": ignored, "weights": net.weights() }),
    );
    add_truth(&mut report, "discovered", activities.as_ref());
    report
}
