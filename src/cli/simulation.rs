//! The command that writes random runs, and the option that estimates an answer from them.

use std::path::PathBuf;

use crate::run::Message;
use crate::{Constraint, LogFormat, SampleOptions, Simulated, SimulatedOutcomes};
use clap::{Args, Subcommand, ValueEnum};
use serde_json::{Value, json};

use super::report::{Report, short};
use super::session::{Failure, Result, Session, is_standard_stream};

#[derive(Subcommand)]
pub enum Command {
    /// Write a log of random runs
    #[command(
        after_help = "Example:\n  slpn sample net.slpn --cases 10000 --seed 1 --output log.xes.gz"
    )]
    Sample {
        /// The net
        model: PathBuf,
        /// How many runs to draw
        #[arg(long, value_name = "N", default_value_t = SampleOptions::default().runs)]
        cases: u64,
        #[command(flatten)]
        drawing: Drawing,
        /// The log to write, as .xes, .csv or .slang, perhaps with .gz; or - for standard output
        #[arg(long, short, value_name = "FILE", default_value = "-")]
        output: PathBuf,
        /// The format, whatever the file's name [default: xes on standard output]
        #[arg(long, value_name = "NAME")]
        format: Option<FormatName>,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum FormatName {
    Xes,
    Csv,
    Slang,
}

#[derive(Args)]
pub struct Drawing {
    /// The same seed gives the same random runs
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Cut a random run that has not ended after so many firings
    #[arg(long, value_name = "N", default_value_t = SampleOptions::default().max_firings)]
    max_firings: u64,
}

impl Drawing {
    fn of(&self, runs: u64) -> SampleOptions {
        SampleOptions { runs, seed: self.seed, max_firings: self.max_firings }
    }
}

#[derive(Args)]
pub struct Estimating {
    /// Estimate the answer from so many random runs, in place of computing it [default: 1000000]
    #[arg(long, value_name = "RUNS", num_args = 0..=1, default_missing_value = "1000000")]
    estimate: Option<u64>,
    #[command(flatten)]
    drawing: Drawing,
}

impl Estimating {
    pub fn seed(&self) -> u64 {
        self.drawing.seed
    }

    pub fn option(&self) -> Option<&str> {
        self.estimate.map(|_| "--estimate")
    }

    pub fn asked(&self) -> Option<SampleOptions> {
        self.estimate.map(|runs| self.drawing.of(runs))
    }
}

/// Adds to a limit that an estimate can be asked for.
pub fn offering_estimate<T>(result: crate::Result<T>) -> Result<T> {
    result.map_err(|error| match error {
        crate::Error::Limit { .. } => Failure::Estimable(error),
        other => other.into(),
    })
}

impl Command {
    pub fn run(&self, session: &Session<'_>) -> Result<Report> {
        let Self::Sample { model, cases, drawing, output, format } = self;
        session.outputs.announce(output);
        let net = session.net(model)?;
        let sampling = drawing.of(*cases);
        let format = format.map(|name| match name {
            FormatName::Xes => LogFormat::Xes,
            FormatName::Csv => LogFormat::Csv,
            FormatName::Slang => LogFormat::Slang,
        });
        let summary = match format.or(is_standard_stream(output).then_some(LogFormat::Xes)) {
            Some(format) => session.write_to(output, |sink, options| {
                crate::write_sample_as(&net, &sampling, format, sink, options)
            }),
            None => session
                .writing(output, |options| crate::write_sample(&net, &sampling, output, options)),
        }?;
        if is_standard_stream(output) {
            return Ok(Report::only_warnings(summary.warnings.messages()));
        }
        let mut counts = json!(summary);
        counts["max_firings"] = json!(sampling.max_firings);
        Ok(Report::of_counts(counts, summary.warnings.messages()))
    }
}

fn row(found: &Simulated, subject: impl std::fmt::Display) -> String {
    let interval =
        format!("{} to {}", short(found.confidence_lower), short(found.confidence_upper));
    format!("{:>12}{interval:>26}  {subject}", short(found.estimate))
}

/// Takes any one of the estimates, for what they all share.
fn report(rows: Vec<String>, mut json: Value, any: &Simulated, warnings: &[Message]) -> Report {
    let interval = format!("{}% confidence interval", 100.0 * any.confidence);
    let headings = [
        format!("estimated from {} random runs, not computed", any.runs),
        format!("{:>12}{interval:>26}", "estimate"),
    ];
    json["confidence"] = json!(any.confidence);
    json["runs"] = json!(any.runs);
    json["cut"] = json!(any.cut);
    let mut report = Report::new(headings.into(), json, &[]);
    report.append(rows, warnings);
    report
}

pub fn of_value(found: Simulated, subject: &str) -> Report {
    let rows = [row(&found, subject)].into_iter().chain(found.log_share.map(|own| own.verdict()));
    report(rows.collect(), json!(found), &found, found.warnings.messages())
}

pub fn of_outcomes(found: SimulatedOutcomes) -> Report {
    let SimulatedOutcomes { outcomes, others, livelock, stuck, .. } = &found;
    let rows = outcomes
        .iter()
        .map(|(marking, own)| row(own, marking))
        .chain([row(others, "any other marking"), row(livelock, "livelock")])
        .chain(stuck.iter().map(|own| row(own, "stuck")));
    report(rows.collect(), json!(found), livelock, livelock.warnings.messages())
}

/// An estimate settles no verdict, so there is none.
pub fn of_constraints(constraints: &[Constraint], found: &[Simulated]) -> Report {
    let rows = constraints.iter().zip(found).flat_map(|(constraint, own)| {
        [row(own, constraint)]
            .into_iter()
            .chain(own.log_share.map(|own| format!("{:>40}{}", "", own.verdict())))
    });
    let listed = constraints.iter().zip(found).map(|(constraint, own)| {
        let mut json = json!(own);
        json["constraint"] = json!(constraint.specification().to_string());
        json
    });
    let warnings: Vec<Message> =
        found.iter().flat_map(|own| own.warnings.messages()).cloned().collect();
    report(rows.collect(), json!({ "constraints": Value::from_iter(listed) }), &found[0], &warnings)
}
