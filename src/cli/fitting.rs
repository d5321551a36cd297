//! The command that fits a net's weights to a log.

use std::path::PathBuf;
use std::time::Duration;

use crate::{Activities, Conformance, Fit, FitOptions, Net, Objective, Sink};
use clap::{Args, Subcommand, ValueEnum};
use serde_json::{Value, json};

use super::activities::table_lines;
use super::report::{Report, short, without};
use super::session::{Failure, Result, Session, is_standard_stream};

const SHOWN_ACTIVITIES: usize = 5;

#[derive(Subcommand)]
pub enum Command {
    /// Give a net its weights from a log, and say how true the result is
    #[command(after_help = "Example:\n  slpn fit mined.pnml log.xes.gz --output weighted.slpn\n\n\
        Keep aligned for a net that you will ask questions. The other objectives are for one that is judged by that measure.")]
    Fit(Request),
}

#[derive(Args)]
pub struct Request {
    /// The net
    model: PathBuf,
    /// The event log
    log: PathBuf,
    /// The net to write, as .slpn or .pnml, or - for standard output. For a BPMN model, .bpmn gives a copy with the probabilities
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    /// What the weights are chosen for
    #[arg(long, value_name = "NAME", default_value = "aligned")]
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
    /// Weights that are true to the process: uses every case, by its nearest trace in the net
    Aligned,
    /// The highest uEMSC, which gives up most of the process for a few short variants
    Uemsc,
    /// The lowest entropic relevance, which ignores the cases that do not fit
    Likelihood,
    /// The highest earth movers' conformance, which favours a median trace
    Emsc,
}

pub fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds that is not negative")
}

impl Command {
    pub fn run(&self, session: &Session<'_>) -> Result<Report> {
        let Self::Fit(request) = self;
        let output = &request.output;
        session.outputs.announce(output);
        let net = session.net_in(&request.model, &session.format_for_any_race())?;
        let fitting = request.options(&net)?;
        let like_fitted = net.without_zero_weights(&fitting.fixed)?;
        match is_standard_stream(output) {
            true => crate::write_slpn(
                &like_fitted,
                Sink::stream("", &mut std::io::sink()),
                &session.options,
            ),
            false => crate::check_net_file(&like_fitted, output),
        }?;
        let mut fit =
            crate::fit(&net, &session.log_for(&net, &request.log)?, &fitting, &session.options)?;
        fit.warnings.extend(session.write_net(&fit.net, output)?);
        Ok(if is_standard_stream(output) {
            Report::only_warnings(fit.warnings.messages())
        } else {
            report(&fit)
        })
    }
}

impl Request {
    fn options(&self, net: &Net) -> Result<FitOptions> {
        let objective = match self.objective {
            ObjectiveName::Aligned => Objective::Aligned,
            ObjectiveName::Emsc => Objective::Emsc,
            ObjectiveName::Uemsc => Objective::Uemsc,
            ObjectiveName::Likelihood => Objective::Likelihood,
        };
        let mut options = FitOptions {
            objective,
            seed: self.seed,
            fixed: Vec::new(),
            time_limit: self.time_limit,
        };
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

/// Its value, or its lower bound.
type NamedMeasure = (&'static str, fn(&Conformance) -> Option<f64>);

pub const MEASURES: [NamedMeasure; 5] = [
    ("uEMSC", |result| Some(result.uemsc())),
    ("Hellinger", |result| Some(result.hellinger().lower)),
    ("chi-squared", |result| Some(result.chi_squared().lower)),
    ("Jensen-Shannon", |result| Some(result.jensen_shannon().lower)),
    ("entropic relevance", relevance),
];

fn relevance(result: &Conformance) -> Option<f64> {
    result.entropic_relevance().map(|bits| bits.lower)
}

pub fn measure_keys(result: &Conformance) -> Value {
    let (upper, exact) = (result.bounds().upper, result.is_exact());
    json!({ "uemsc": result.uemsc(), "upper": upper, "exact": exact, "entropic_relevance": relevance(result) })
}

pub fn add_truth(report: &mut Report, made: &str, table: Option<&Activities>) {
    if let Some(table) = table {
        report.append(vec![String::new(), format!("How true the {made} net is:")], &[]);
        report.append(table_lines(table, SHOWN_ACTIVITIES), &[]);
    }
    report.json["truth"] = without(&table, &["firings", "firings_interval"]);
}

fn report(fit: &Fit) -> Report {
    let (before, after) = (&fit.before, &fit.after);
    let row = |(name, measure): NamedMeasure| {
        let [before, after] =
            [before, after].map(|result| measure(result).map_or("-".into(), short));
        format!("{name:<20}{before:>12}{after:>12}")
    };
    let mut lines = vec![format!("{:<20}{:>12}{:>12}", "", "before", "after")];
    lines.extend(MEASURES.map(row));
    lines.push(format!(
        "ceiling {}: the log's mass on the variants that the net can produce",
        after.ceiling().map_or("-".into(), short)
    ));
    if !(before.is_exact() && after.is_exact()) {
        lines.push(format!(
            "bounded, not exact: these are lower bounds, and uEMSC is now {}",
            after.bounds()
        ));
    }
    if let Some(edits) = fit.edits.filter(|edits| edits.upper > 0.0) {
        lines.push(format!(
            "edits {}: how far a case is from the trace that stood in for it, on average",
            short(edits.upper)
        ));
    }
    if let Some(found) = &fit.emsc {
        let how_sure = if found.is_certain { "certainly" } else { "with 99% confidence" };
        let (lower, upper) = ((found.lower * 1e4).floor() / 1e4, (found.upper * 1e4).ceil() / 1e4);
        lines.push(format!("EMSC of the fitted net: {how_sure} between {lower:.4} and {upper:.4}"));
    }
    let mut report = Report::new(lines, measure_keys(after), fit.warnings.messages());
    report.add_keys(&json!({
        "ceiling": after.ceiling(),
        "emsc": without(&fit.emsc, &["moves", "activities"]),
        "ignored": fit.ignored,
        "edits": fit.edits.map(|edits| edits.upper),
        "weights": fit.net.weights(),
        "before": measure_keys(before),
    }));
    add_truth(&mut report, "fitted", fit.activities.as_ref());
    report
}
