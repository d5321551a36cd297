//! The command that writes random runs, and the option that estimates an answer from them.

use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};
use serde_json::{Value, json};
use slpn_native::{
    self as slpn, Constraint, LogFormat, SampleOptions, Simulated, SimulatedOutcomes,
};

use crate::report::{Report, marking_json, short};
use crate::session::{Failure, Result, Session, is_standard_stream};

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
        let mut sampling = SampleOptions::default();
        (sampling.runs, sampling.seed, sampling.max_firings) = (runs, self.seed, self.max_firings);
        sampling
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

    pub fn asked(&self) -> Option<SampleOptions> {
        self.estimate.map(|runs| self.drawing.of(runs))
    }
}

/// Adds to a limit that an estimate can be asked for.
pub fn offering_estimate<T>(result: slpn::Result<T>) -> Result<T> {
    result.map_err(|error| match error {
        slpn::Error::Limit { .. } => Failure::Estimable(error),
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
                slpn::write_sample_as(&net, &sampling, format, sink, options)
            }),
            None => session
                .writing(output, |options| slpn::write_sample(&net, &sampling, output, options)),
        }?;
        if is_standard_stream(output) {
            return Ok(Report::only_warnings(&summary.warnings));
        }
        let counts = json!({ "cases": summary.cases, "cut": summary.cut, "firings": summary.firings, "max_firings": sampling.max_firings });
        Ok(Report::of_counts(counts, &summary.warnings))
    }
}

fn keys(found: &Simulated) -> Value {
    json!({ "estimate": found.estimate, "confidence_lower": found.confidence_lower, "confidence_upper": found.confidence_upper })
}

fn row(found: &Simulated, subject: impl std::fmt::Display) -> String {
    let interval =
        format!("{} to {}", short(found.confidence_lower), short(found.confidence_upper));
    format!("{:>12}{interval:>26}  {subject}", short(found.estimate))
}

/// Takes any one of the estimates, for what they all share.
fn report(rows: Vec<String>, mut json: Value, any: &Simulated, warnings: &[String]) -> Report {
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
    report(vec![row(&found, subject)], keys(&found), &found, &found.warnings)
}

pub fn of_outcomes(found: SimulatedOutcomes) -> Report {
    let SimulatedOutcomes { outcomes, others, livelock, stuck, .. } = found;
    let rows = outcomes
        .iter()
        .map(|(marking, own)| row(own, marking))
        .chain([row(&others, "any other marking"), row(&livelock, "livelock")])
        .chain(stuck.iter().map(|own| row(own, "stuck")));
    let listed = outcomes.iter().map(|(marking, own)| {
        let mut json = keys(own);
        json["marking"] = marking_json(marking);
        json
    });
    let mut json = json!({ "outcomes": Value::from_iter(listed), "others_estimate": keys(&others), "livelock_estimate": keys(&livelock) });
    stuck.iter().for_each(|own| json["stuck_estimate"] = keys(own));
    report(rows.collect(), json, &livelock, &livelock.warnings)
}

/// An estimate settles no verdict, so there is none.
pub fn of_constraints(constraints: &[Constraint], found: &[Simulated]) -> Report {
    let rows = constraints.iter().zip(found).map(|(constraint, own)| row(own, constraint));
    let listed = constraints.iter().zip(found).map(|(constraint, own)| {
        let mut json = keys(own);
        json["constraint"] = json!(constraint.specification().to_string());
        json
    });
    let warnings: Vec<String> = found.iter().flat_map(|own| own.warnings.clone()).collect();
    report(rows.collect(), json!({ "constraints": Value::from_iter(listed) }), &found[0], &warnings)
}
