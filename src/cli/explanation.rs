//! The command that says why a trace, or a log, gets the probability that it does.

use std::path::PathBuf;

use crate::{
    ActivityEdits, AlignedStep, Alignment, Alignments, DepartureCost, Departures, Explanation, Net,
    Options, Run, Step,
};
use clap::Subcommand;
use serde_json::{Value, json};

use super::report::{Report, short, short_with_logarithm, without};
use super::session::{Result, Session};
use crate::model::Choices;

const TRACE_FITS: &str = "The net can produce this trace.";

#[derive(Subcommand)]
pub enum Command {
    /// Where a trace or a log leaves the net, and how many edits away the net's nearest trace is
    #[command(
        after_help = "Examples:\n  slpn explain net.slpn open pay\n  slpn explain net.slpn --log log.xes.gz"
    )]
    Explain {
        /// The net
        model: PathBuf,
        /// The activities in order; none for the empty trace
        #[arg(value_name = "ACTIVITY")]
        activities: Vec<String>,
        /// List where this log leaves the net, by the mass that it loses there
        #[arg(long, value_name = "FILE", conflicts_with = "activities")]
        log: Option<PathBuf>,
        /// How many of the log's departures and edited activities to show
        #[arg(long, value_name = "N", default_value_t = 10, requires = "log")]
        top: usize,
    },
}

impl Command {
    pub fn run(&self, session: &Session<'_>) -> Result<Report> {
        let Self::Explain { model, activities, log, top } = self;
        let Some(log) = log else {
            return explain_trace(&session.net(model)?, activities, session);
        };
        let (net, log) = session.net_and_log(model, log)?;
        let find_departures = |options: &Options<'_>| crate::departures(&net, &log, options);
        let departures = session.before_calls(1, find_departures)?;
        let mut report = of_departures(departures, *top);
        let align = |options: &Options<'_>| crate::alignments(&net, &log, options);
        match session.last_call(align) {
            Ok(found) => add_alignments(&mut report, found, *top),
            Err(crate::Error::Cancelled) => return Err(crate::Error::Cancelled.into()),
            // The departures stand without them.
            Err(error) => {
                report.json["edits"] = Value::Null;
                report.warnings.push(format!("there are no alignments: {error}"));
            }
        }
        Ok(report)
    }
}

/// If a limit hides where the trace leaves the net, its alignment can still be had.
fn explain_trace(net: &Net, trace: &[String], session: &Session<'_>) -> Result<Report> {
    let limit = match session.last_call(|options| crate::explain(net, trace, options)) {
        Err(limit @ crate::Error::Limit { .. }) => limit,
        found => return Ok(of_trace(&found?, trace, net)),
    };
    let Ok(alignment) = session.last_call(|options| crate::align(net, trace, options)) else {
        return Err(limit.into());
    };
    let lines = match alignment.edits {
        0 => vec![TRACE_FITS.into()],
        _ => alignment_lines(&alignment),
    };
    let mut report = Report::new(lines, json!({}), &[]);
    add_alignment_keys(&mut report.json, Some(&alignment));
    report.omit("the search for a departure", &limit.to_string());
    Ok(report)
}

/// These keys of an alignment stand beside it.
fn add_alignment_keys(json: &mut Value, alignment: Option<&Alignment>) {
    const BESIDE: [&str; 3] = ["nearest", "edits", "least_edits"];
    let whole = json!(alignment);
    BESIDE.iter().for_each(|&key| json[key] = whole[key].clone());
    json["alignment"] = without(&whole, &BESIDE);
}

fn of_departures(mut found: Departures, top: usize) -> Report {
    let mut lines = vec![match found.costs.len() {
        0 if found.unexplained == 0.0 => "The net can produce every variant of the log.".into(),
        1 => format!("{:>12}  {:>8}  the only departure", "lost", "variants"),
        count => format!("{:>12}  {:>8}  the costliest of {count} departures", "lost", "variants"),
    }];
    let line = |own: &DepartureCost| {
        format!("{:>12}  {:>8}  {}", short(own.mass), own.variants.len(), own.departure)
    };
    found.costs.truncate(top);
    lines.extend(found.costs.iter().map(line));
    Report::new(lines, json!(found), found.warnings.messages())
}

fn add_alignments(report: &mut Report, mut found: Alignments, top: usize) {
    let (edits, has_edits, mut lines) = (found.edits, !found.activities.is_empty(), Vec::new());
    found.activities.truncate(top);
    if has_edits {
        let at_most = if edits.lower < edits.upper { "at most " } else { "" };
        lines = vec![
            String::new(),
            format!(
                "On average, a case is {at_most}{} edits from the net's nearest trace.",
                short(edits.upper)
            ),
            "An edit skips an event of the log, or adds one that the net needs. For each case:"
                .into(),
            format!("{:>12}  {:>12}  activity", "skipped", "added"),
        ];
        let line = |own: &ActivityEdits| {
            format!("{:>12}  {:>12}  {}", short(own.skipped), short(own.added), own.activity)
        };
        lines.extend(found.activities.iter().map(line));
    }
    report.append(lines, found.warnings.messages());
    report.add_keys(&found);
}

fn alignment_lines(alignment: &Alignment) -> Vec<String> {
    let edits =
        format!("{} {}", alignment.edits, if alignment.edits == 1 { "edit" } else { "edits" });
    let heading = match alignment.is_proven() {
        true => format!("The net's nearest trace is {edits} away."),
        false => format!("The nearest trace that was found is {edits} away."),
    };
    let line = |step: &AlignedStep| {
        let mark = match step {
            AlignedStep::Skipped { .. } => '-',
            AlignedStep::Added { .. } => '+',
            AlignedStep::Matched { .. } | AlignedStep::Silent { .. } => ' ',
        };
        Some(format!("  {mark} {}", step.activity()?))
    };
    let heading = format!("{heading} It lacks the events with -, and adds those with +:");
    [String::new(), heading].into_iter().chain(alignment.steps.iter().filter_map(line)).collect()
}

fn of_trace(found: &Explanation, trace: &[String], net: &Net) -> Report {
    let mut lines = match (&found.departure, &found.run) {
        (Some(departure), _) => vec![
            format!(
                "The trace has probability 0. The net follows {} of its {} events:",
                found.matched,
                trace.len()
            ),
            departure.to_string(),
        ],
        (None, Some(run)) => run_lines(run, net),
        (None, None) => vec![TRACE_FITS.into()],
    };
    let alignment = found.alignment.as_ref();
    lines.extend(alignment.filter(|own| own.edits > 0).into_iter().flat_map(alignment_lines));
    let mut json = json!(found);
    for (index, step) in found.run.iter().flat_map(|run| &run.steps).enumerate() {
        json["run"]["steps"][index]["label"] = json!(net.transitions()[step.transition].label());
    }
    add_alignment_keys(&mut json, alignment);
    Report::new(lines, json, found.warnings.messages())
}

fn run_lines(run: &Run, net: &Net) -> Vec<String> {
    let probability = short_with_logarithm(run.probability, run.log10);
    let heading = match run.is_likeliest {
        true => format!("The likeliest run with this trace has probability {probability}:"),
        false => format!(
            "The runs with this trace are too many to compare. A likely one has probability {probability}:"
        ),
    };
    let choices = Choices::new(net);
    let line = |step: &Step| {
        format!("{:>12}  {}", short(step.probability), choices.title(step.transition))
    };
    std::iter::once(heading).chain(run.steps.iter().map(line)).collect()
}
