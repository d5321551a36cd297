//! The command that fits a net's weights to a log.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Subcommand, ValueEnum};
use serde_json::json;
use slpn_native::{self as slpn, Conformance, Fit, FitOptions, Net, Objective, Sink};

use crate::report::{Report, short};
use crate::session::{Failure, Result, Session, is_standard_stream, write_net};

#[derive(Subcommand)]
pub enum Command {
    /// Find the weights under which a net conforms best to a log
    #[command(after_help = "Example:\n  slpn fit mined.pnml log.xes.gz --output weighted.slpn")]
    Fit(Request),
}

#[derive(Args)]
pub struct Request {
    /// The net
    model: PathBuf,
    /// The event log
    log: PathBuf,
    /// The net to write, as .slpn or .pnml, or - for standard output
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    /// What the weights are chosen for
    #[arg(long, value_name = "NAME", default_value = "uemsc")]
    objective: ObjectiveName,
    /// Hold the weights of these transitions: by label, by a silent one's name, or as #INDEX from 0
    #[arg(long = "fix", value_name = "TRANSITION")]
    fixed: Vec<String>,
    /// The same seed gives the same weights
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Stop after this long, with the best weights so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
}

#[derive(Clone, Copy, ValueEnum)]
enum ObjectiveName {
    /// The highest uEMSC, which may give up rare variants
    Uemsc,
    /// The lowest entropic relevance
    Likelihood,
}

fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds that is not negative")
}

impl Command {
    pub fn run(&self, session: &Session<'_>) -> Result<Report> {
        let Self::Fit(request) = self;
        let net = session.net(&request.model)?;
        let output = &request.output;
        match is_standard_stream(output) {
            true => {
                slpn::write_slpn(&net, Sink::stream("", &mut std::io::sink()), &session.options)
            }
            false => slpn::check_net_file(&net, output),
        }?;
        let fitting = request.options(&net)?;
        let mut fit = slpn::fit(&net, &session.log(&request.log)?, &fitting, &session.options)?;
        fit.warnings.extend(write_net(&fit.net, output, &session.options)?);
        Ok(if is_standard_stream(output) {
            Report::only_warnings(&fit.warnings)
        } else {
            report(&fit)
        })
    }
}

impl Request {
    fn options(&self, net: &Net) -> Result<FitOptions> {
        let mut options = FitOptions::default();
        options.objective = match self.objective {
            ObjectiveName::Uemsc => Objective::Uemsc,
            ObjectiveName::Likelihood => Objective::Likelihood,
        };
        (options.seed, options.time_limit) = (self.seed, self.time_limit);
        for name in &self.fixed {
            let named = net.transitions_named(name);
            if named.is_empty() {
                return Err(Failure::Usage(format!(
                    "the net has no transition {name:?} to hold fixed"
                )));
            }
            options.fixed.extend(named);
        }
        Ok(options)
    }
}

fn report(fit: &Fit) -> Report {
    let relevance = |result: &Conformance| result.entropic_relevance().map(|bits| bits.lower);
    let (before, after) = (&fit.before, &fit.after);
    let row = |name: &str, measure: &dyn Fn(&Conformance) -> Option<f64>| {
        let [before, after] =
            [before, after].map(|result| measure(result).map_or("-".into(), short));
        format!("{name:<20}{before:>12}{after:>12}")
    };
    let lines = vec![
        format!("{:<20}{:>12}{:>12}", "", "before", "after"),
        row("uEMSC", &|result| Some(result.uemsc())),
        row("Hellinger", &|result| Some(result.hellinger().lower)),
        row("chi-squared", &|result| Some(result.chi_squared().lower)),
        row("Jensen-Shannon", &|result| Some(result.jensen_shannon().lower)),
        row("entropic relevance", &relevance),
        format!(
            "ceiling {}: the log's mass on the variants that the net can produce",
            after.ceiling().map_or("-".into(), short)
        ),
    ];
    let json = json!({
        "uemsc": after.uemsc(),
        "entropic_relevance": relevance(after),
        "ceiling": after.ceiling(),
        "weights": fit.net.weights(),
        "before": { "uemsc": before.uemsc(), "entropic_relevance": relevance(before) },
    });
    Report::new(lines, json, &fit.warnings)
}
