//! The command that tells how cases end.

use std::collections::BTreeMap;

use clap::{Args, Subcommand};
use serde_json::json;

use super::report::{Report, short};
use super::session::{ESTIMATE_OFFER, Failure, Result, Session, taking_wide_bounds};
use super::simulation::{self, Estimating, offering_estimate};
use super::subject::{LogColumn, Subject};
use super::uncertainty::{self, Uncertainty};
use crate::{Certainty, Content, LastActivities, Marking, Net, Options, Outcomes, WeightIntervals};

#[derive(Subcommand)]
pub enum Command {
    /// The probability of each final marking and of livelock, or of each last activity
    #[command(
        mut_arg("log", |log| log.requires("last_activity")),
        after_help = "Examples:\n  slpn outcomes net.pnml --marking paid --marking 'refunded,credit=2'\n  \
            slpn outcomes mined.slpn --last-activity --log log.xes.gz"
    )]
    Outcomes(Request),
}

#[derive(Args)]
pub struct Request {
    #[command(flatten)]
    subject: Subject,
    /// Also add up these final markings, each a list of PLACE or PLACE=TOKENS
    #[arg(long = "marking", value_name = "PLACES", conflicts_with = "estimate")]
    markings: Vec<String>,
    /// Tell cases apart by their last activity, in place of the final marking
    #[arg(long, conflicts_with_all = ["markings", "uncertainty", "intervals"])]
    last_activity: bool,
    #[command(flatten)]
    uncertainty: Uncertainty,
    #[command(flatten)]
    estimating: Estimating,
}

impl Command {
    pub fn run(&self, session: &Session<'_>) -> Result<Report> {
        let Self::Outcomes(Request { subject, markings, last_activity, uncertainty, estimating }) =
            self;
        let needs_net =
            uncertainty.option().or(estimating.option()).or(markings.first().map(|_| "--marking"));
        let (net, options) = match subject.read(needs_net, session)? {
            Content::Log(log) => {
                return Ok(last_activities(&crate::last_activity_shares(&log), false));
            }
            Content::Net(net) => (net, &session.options),
        };
        Ok(match (last_activity, estimating.asked()) {
            (true, Some(sampling)) => {
                last_activities(&crate::estimate_last_activities(&net, &sampling, options)?, true)
            }
            (true, None) => {
                last_activities(&offering_estimate(crate::last_activities(&net, options))?, true)
            }
            (false, Some(sampling)) => {
                simulation::of_outcomes(crate::estimate_outcomes(&net, &sampling, options)?)
            }
            (false, None) => run_outcomes(&net, markings, uncertainty, session)?,
        })
    }
}

fn last_activities(found: &LastActivities, is_net: bool) -> Report {
    let log = LogColumn::new(is_net, found.rows.first().and_then(|row| row.log_share));
    let certainty = found.rows.first().map_or(Certainty::Exact, |row| row.probability.certainty);
    let mut lines = vec![format!("{:>12}{}  last activity", "probability", log.heading())];
    for row in &found.rows {
        let (own, activity) =
            (row.probability, row.activity.as_deref().unwrap_or("(none: the case is empty)"));
        let ends = if own.is_exact() {
            String::new()
        } else {
            format!("  ({} to {})", short(own.lower), short(own.upper))
        };
        lines.push(format!(
            "{:>12}{}  {activity}{ends}",
            short(own.value),
            log.cell(row.log_share)
        ));
    }
    lines.extend(match certainty {
        Certainty::Exact => None,
        Certainty::Bounded => Some("bounded, not exact: the net has too many markings".to_owned()),
        Certainty::Estimated => Some(
            "estimated from random runs, not computed: the intervals hold with 99% confidence"
                .to_owned(),
        ),
    });
    lines.extend(log.legend(found.rows.iter().map(|row| row.log_share)));
    let mut report = Report::new(lines, json!(found), found.warnings.messages());
    report.add_keys(&json!({ "exact": certainty == Certainty::Exact, "estimated": certainty == Certainty::Estimated }));
    report
}

fn run_outcomes(
    net: &Net,
    markings: &[String],
    uncertainty: &Uncertainty,
    session: &Session<'_>,
) -> Result<Report> {
    let wanted =
        markings.iter().map(|text| parse_marking(text, net)).collect::<Result<Vec<_>>>()?;
    let is_wanted = |marking: &Marking| {
        wanted.contains(&marking.places().map(|(place, _, tokens)| (place, tokens)).collect())
    };
    let intervals = uncertainty.intervals(net, session)?;
    let calls_after_ranges = u64::from(!wanted.is_empty());
    let later_calls = if intervals.is_some() { 1 + calls_after_ranges } else { 0 };
    let find = |options: &Options<'_>| crate::outcomes(net, &taking_wide_bounds(options));
    let found = offering_estimate(session.before_calls(later_calls, find))?;
    let selected = (!wanted.is_empty()).then(|| found.probability_of(is_wanted));
    let mut report = outcomes(found, selected, session.options.tolerance);
    let find_ranges = |intervals: &WeightIntervals| {
        session.before_calls(calls_after_ranges, |options| {
            crate::outcome_ranges(net, intervals, options)
        })
    };
    let has_too_many_markings = report.shortfall.is_some();
    let ranges =
        uncertainty.ranges(intervals.as_ref(), has_too_many_markings, &mut report, find_ranges)?;
    let Some((intervals, ranges)) = intervals.as_ref().zip(ranges) else { return Ok(report) };
    uncertainty::add_outcome_ranges(&mut report, &ranges);
    if selected.is_some() {
        let found =
            session.last_call(|options| crate::markings_range(net, is_wanted, intervals, options));
        if let Some(range) = report.unless_limited("a range for the given markings", found)? {
            report.append(vec![String::new(), "The given markings together:".into()], &[]);
            uncertainty::add_range(&mut report, &range, net);
        }
    }
    Ok(report)
}

/// Reads `[a, b=2]`, with or without the brackets, as tokens by place index.
fn parse_marking(text: &str, net: &Net) -> Result<BTreeMap<usize, u64>> {
    let inner =
        text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
    let mut marking = BTreeMap::new();
    for entry in inner.split(',').map(str::trim).filter(|entry| !entry.is_empty()) {
        let counted = entry
            .rsplit_once('=')
            .and_then(|(name, tokens)| Some((name.trim(), tokens.trim().parse().ok()?)));
        let (name, tokens) = counted.unwrap_or((entry, 1));
        let place = net.places().iter().position(|own| own == name);
        let place =
            place.ok_or_else(|| Failure::Usage(format!("the net has no place {name:?}")))?;
        let total: &mut u64 = marking.entry(place).or_default();
        *total = total.saturating_add(tokens);
    }
    marking.retain(|_, tokens| *tokens > 0);
    Ok(marking)
}

fn outcomes(result: Outcomes, selected: Option<f64>, tolerance: f64) -> Report {
    let line = |probability: f64, what: &dyn std::fmt::Display| {
        format!("{:<23} {what}", format!("{probability:?}"))
    };
    let mut lines = vec![format!("{:<23} outcome", "probability")];
    lines.extend(result.outcomes.iter().map(|outcome| line(outcome.probability, &outcome.marking)));
    let example =
        result.livelock_marking.as_ref().map(|marking| format!(", for example in {marking}"));
    lines.push(line(result.livelock, &format!("livelock{}", example.unwrap_or_default())));
    if let Some(marking) = &result.stuck_marking {
        lines.push(line(
            result.stuck,
            &format!("stuck outside the final markings, for example in {marking}"),
        ));
    }
    if !result.is_exact {
        let meaning = "undecided, and may belong to any line above or to another outcome";
        lines.push(line(result.undecided, &meaning));
    }
    lines.extend(selected.map(|probability| line(probability, &"the given markings together")));
    if result.is_exact && result.outcomes.len() == 1 && selected.is_none() {
        lines.push("All cases end in one marking; --last-activity tells them apart.".to_owned());
    }
    let mut json = json!(result);
    if let Some(probability) = selected {
        json["probability"] = json!(probability);
    }
    let shortfall = (result.undecided > tolerance).then(|| {
        format!("a probability of {} is undecided; {ESTIMATE_OFFER}", short(result.undecided))
    });
    Report { shortfall, ..Report::new(lines, json, result.warnings.messages()) }
}
