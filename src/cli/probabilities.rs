//! The commands that give the probability of traces, outcomes and specifications.

use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::{
    Marking, Net, Options, Outcomes, Probability, ProbabilityRange, Sensitivity, Specification,
    WeightIntervals,
};
use clap::{Args, Subcommand};
use serde_json::json;

use super::report::{Report, bounded_line, short, short_with_logarithm};
use super::session::{ESTIMATE_OFFER, Failure, Result, Session, taking_wide_bounds};
use super::simulation::{self, Estimating, offering_estimate};
use super::specification::SpecificationChoice;
use super::uncertainty::{self, Uncertainty};

#[derive(Subcommand)]
pub enum Command {
    /// The probability of one trace
    #[command(after_help = "Example:\n  slpn trace net.slpn open finalize 'ack reject'")]
    Trace {
        /// The net
        model: PathBuf,
        /// The activities in order; none for the empty trace
        #[arg(value_name = "ACTIVITY")]
        activities: Vec<String>,
        #[command(flatten)]
        extras: Extras,
    },
    /// The probability of each final marking, and of livelock
    #[command(after_help = "Example:\n  slpn outcomes net.pnml --marking paid --marking \
            'refunded,credit=2'")]
    Outcomes {
        /// The net
        model: PathBuf,
        /// Also add up these final markings, each a list of PLACE or PLACE=TOKENS
        #[arg(long = "marking", value_name = "PLACES", conflicts_with = "estimate")]
        markings: Vec<String>,
        #[command(flatten)]
        uncertainty: Uncertainty,
        #[command(flatten)]
        estimating: Estimating,
    },
    /// The probability that a run's trace satisfies a specification
    #[command(
        mut_group("SpecificationChoice", |group| group.required(true)),
        after_help = "Examples:\n  slpn spec net.slpn --ltl 'G(open -> F \"ack accept\")'\n  \
            slpn spec net.slpn --regex 'open .* pay .*'\n  slpn spec net.slpn --declare \
         'Response[open, pay]'"
    )]
    Spec {
        /// The net
        model: PathBuf,
        #[command(flatten)]
        specification: SpecificationChoice,
        #[command(flatten)]
        extras: Extras,
    },
}

#[derive(Args)]
pub struct Extras {
    /// Also show which weights move the probability most
    #[arg(long, conflicts_with = "estimate")]
    sensitivity: bool,
    #[command(flatten)]
    uncertainty: Uncertainty,
    #[command(flatten)]
    estimating: Estimating,
}

impl Extras {
    /// The probability that `find` gives, with its range and its sensitivity if they were asked for.
    fn report(
        &self,
        net: &Net,
        intervals: Option<&WeightIntervals>,
        session: &Session<'_>,
        find: impl FnOnce(&Options<'_>) -> crate::Result<Probability>,
        find_range: impl FnOnce(&WeightIntervals, &Options<'_>) -> crate::Result<ProbabilityRange>,
        find_sensitivity: impl FnOnce(&Options<'_>) -> crate::Result<Sensitivity>,
    ) -> Result<Report> {
        let calls_after_range = u64::from(self.sensitivity);
        let later_calls = u64::from(intervals.is_some()) + calls_after_range;
        let found = offering_estimate(session.before_calls(later_calls, find))?;
        let is_exact = found.is_exact;
        let has_too_many_markings = !is_exact && found.bounds.width() > session.options.tolerance;
        let mut report = probability(found);
        let find_range = |intervals: &WeightIntervals| {
            session.before_calls(calls_after_range, |options| find_range(intervals, options))
        };
        if let Some(range) =
            self.uncertainty.ranges(intervals, has_too_many_markings, &mut report, find_range)?
        {
            uncertainty::add_range(&mut report, &range, net);
        }
        if self.sensitivity {
            report.add_sensitivity(is_exact, || session.last_call(find_sensitivity), net)?;
        }
        Ok(report)
    }
}

impl Command {
    pub fn run(&self, session: &Session<'_>) -> Result<Report> {
        match self {
            Self::Trace { model, activities, extras } => {
                run_trace(&session.net(model)?, activities, extras, session)
            }
            Self::Outcomes { model, markings, uncertainty, estimating } => {
                match (session.net(model)?, estimating.asked()) {
                    (net, Some(sampling)) => Ok(simulation::of_outcomes(crate::estimate_outcomes(
                        &net,
                        &sampling,
                        &session.options,
                    )?)),
                    (net, None) => run_outcomes(&net, markings, uncertainty, session),
                }
            }
            Self::Spec { model, specification, extras } => {
                let specification = specification.required(session)?;
                run_specification(&session.net(model)?, &specification, extras, session)
            }
        }
    }
}

fn run_trace(
    net: &Net,
    trace: &[String],
    extras: &Extras,
    session: &Session<'_>,
) -> Result<Report> {
    let options = &session.options;
    let intervals = extras.uncertainty.intervals(net, session)?;
    if let Some(sampling) = extras.estimating.asked() {
        return Ok(simulation::of_value(
            crate::estimate_trace(net, trace, &sampling, options)?,
            "probability",
        ));
    }
    extras.report(
        net,
        intervals.as_ref(),
        session,
        |options| crate::trace_probability(net, trace, options),
        |intervals, options| crate::trace_range(net, trace, intervals, options),
        |options| crate::trace_sensitivity(net, trace, options),
    )
}

fn run_specification(
    net: &Net,
    wanted: &Specification,
    extras: &Extras,
    session: &Session<'_>,
) -> Result<Report> {
    let options = &session.options;
    let intervals = extras.uncertainty.intervals(net, session)?;
    if let Some(sampling) = extras.estimating.asked() {
        return Ok(simulation::of_value(
            crate::estimate_specification(net, wanted, &sampling, options)?,
            "probability",
        ));
    }
    extras.report(
        net,
        intervals.as_ref(),
        session,
        |options| crate::specification_probability(net, wanted, options),
        |intervals, options| crate::specification_range(net, wanted, intervals, options),
        |options| crate::specification_sensitivity(net, wanted, options),
    )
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

fn probability(result: Probability) -> Report {
    let Probability { value, log10, .. } = result;
    let shown = if value.is_normal() || !log10.is_finite() {
        format!("{value:?}")
    } else {
        short_with_logarithm(value, log10)
    };
    let logarithm = if log10.is_nan() { "unknown".into() } else { format!("{log10:?}") };
    let mut lines = vec![format!("probability {shown}"), format!("log10 {logarithm}")];
    lines.extend(bounded_line(result.number()));
    Report::new(lines, json!(result), result.warnings.messages())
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
    let mut json = json!(result);
    if let Some(probability) = selected {
        json["probability"] = json!(probability);
    }
    let shortfall = (result.undecided > tolerance).then(|| {
        format!("a probability of {} is undecided; {ESTIMATE_OFFER}", short(result.undecided))
    });
    Report { shortfall, ..Report::new(lines, json, result.warnings.messages()) }
}
