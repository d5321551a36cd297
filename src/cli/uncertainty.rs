//! The options that make weights uncertain, and how ranges are shown.

use std::path::PathBuf;

use crate::{
    Bounds, Constraint, Net, OutcomeRanges, ProbabilityRange, RobustVerdict, Robustness,
    WeightIntervals,
};
use clap::Args;
use serde_json::json;

use super::report::{ANSWER_IS_BOUNDED, Report, add_keys, short, without};
use super::session::{Result, Session};
use crate::model::Choices;

const SHOWN_WEIGHTS: usize = 30;
const RANGES: &str = "ranges";
const RANGE_HEADINGS: &str = "for all such weights           reached by some";

#[derive(Args)]
pub struct Uncertainty {
    /// Also give the range if every weight may be off by this part of itself, such as 0.2 or 20%
    #[arg(long, value_name = "PART", value_parser = part, allow_negative_numbers = true, conflicts_with = "estimate")]
    uncertainty: Option<f64>,
    /// Also give the range for the weights in this file, whose rows are TRANSITION,LOWER,UPPER
    #[arg(long, value_name = "FILE", conflicts_with = "estimate")]
    intervals: Option<PathBuf>,
}

fn part(text: &str) -> std::result::Result<f64, &'static str> {
    let (number, whole) = text.strip_suffix('%').map_or((text, 1.0), |number| (number, 100.0));
    number
        .trim()
        .parse()
        .map(|number: f64| number / whole)
        .map_err(|_| "expected a number such as 0.2, or 20%")
}

impl Uncertainty {
    /// One that was given, if any.
    pub fn option(&self) -> Option<&str> {
        self.uncertainty.map(|_| "--uncertainty").or(self.intervals.as_ref().map(|_| "--intervals"))
    }
    /// `None` unless an option was given.
    pub fn intervals(&self, net: &Net, session: &Session<'_>) -> Result<Option<WeightIntervals>> {
        let relative = || WeightIntervals::relative(net, self.uncertainty.unwrap_or(0.0));
        let Some(file) = &self.intervals else {
            return Ok(self.uncertainty.map(|_| relative()).transpose()?);
        };
        Ok(Some(crate::read_intervals(
            session.source(file)?,
            net,
            relative()?,
            &session.format,
            &session.options,
        )?))
    }

    /// Calls `find` for ranges, if there are `intervals`. A limit leaves them out of the `report`.
    ///
    /// Ranges need all markings, so they are not tried if a limit has already kept the answer's own bounds wide. A file
    /// of intervals is the exception, since weights of 0 can leave fewer markings.
    pub fn ranges<T>(
        &self,
        intervals: Option<&WeightIntervals>,
        has_too_many_markings: bool,
        report: &mut Report,
        find: impl FnOnce(&WeightIntervals) -> crate::Result<T>,
    ) -> crate::Result<Option<T>> {
        match intervals {
            None => Ok(None),
            Some(_) if has_too_many_markings && self.intervals.is_none() => {
                report.omit(RANGES, ANSWER_IS_BOUNDED);
                Ok(None)
            }
            Some(intervals) => report.unless_limited(RANGES, find(intervals)),
        }
    }
}

fn columns(range: &ProbabilityRange) -> String {
    let column = |bounds: Bounds| format!("{} to {}", short(bounds.lower), short(bounds.upper));
    format!("{:>25}{:>26}", column(range.outer), column(range.reached))
}

pub fn add_range(report: &mut Report, range: &ProbabilityRange, net: &Net) {
    let ends = |index: usize| [range.lowest_weights[index], range.highest_weights[index]];
    let moved: Vec<usize> =
        (0..net.transitions().len()).filter(|&index| ends(index)[0] != ends(index)[1]).collect();
    let mut lines = vec![
        String::new(),
        format!("for all such weights it is {}", range.outer),
        format!("some weights reach each value {}", range.reached),
    ];
    lines.extend(
        (!moved.is_empty())
            .then(|| format!("{:>12}{:>12}  the weights at the two ends", "lowest", "highest")),
    );
    let choices = Choices::new(net);
    for &index in moved.iter().take(SHOWN_WEIGHTS) {
        let [lowest, highest] = ends(index).map(short);
        lines.push(format!("{lowest:>12}{highest:>12}  {}", choices.title(index)));
    }
    lines.extend(
        (moved.len() > SHOWN_WEIGHTS)
            .then(|| format!("and {} more; see --json", moved.len() - SHOWN_WEIGHTS)),
    );
    report.add_keys(range);
    report.append(lines, range.warnings.messages());
}

pub fn add_outcome_ranges(report: &mut Report, ranges: &OutcomeRanges) {
    let mut lines = vec![String::new(), format!("{RANGE_HEADINGS:>51}  outcome")];
    for (marking, range) in &ranges.outcomes {
        lines.push(format!("{}  {marking}", columns(range)));
        let (key, rows) = (json!(marking), &mut report.json["outcomes"]);
        let known = rows.as_array().into_iter().flatten().position(|row| row["marking"] == key);
        // Other weights than the net's own can bring an outcome of their own.
        let index = known.unwrap_or_else(|| {
            rows.as_array_mut()
                .into_iter()
                .for_each(|rows| rows.push(json!({ "marking": key, "probability": 0.0 })));
            rows.as_array().map_or(0, |rows| rows.len() - 1)
        });
        add_keys(&mut rows[index], range);
        report.append(Vec::new(), range.warnings.messages());
    }
    lines.push(format!("{}  livelock", columns(&ranges.livelock)));
    lines.extend(ranges.stuck.iter().map(|stuck| format!("{}  stuck", columns(stuck))));
    report.add_keys(&without(ranges, &["outcomes"]));
    report.append(lines, ranges.livelock.warnings.messages());
}

pub fn add_verdicts(report: &mut Report, constraints: &[Constraint], verdicts: &[RobustVerdict]) {
    let has = |wanted: Robustness| verdicts.iter().any(|verdict| verdict.robustness == wanted);
    let worst = [Robustness::Fails, Robustness::Depends, Robustness::Undecided]
        .into_iter()
        .find(|&own| has(own));
    let summary = match worst {
        None => "the net complies under all such weights",
        Some(Robustness::Fails) => "the net complies under no such weights",
        Some(Robustness::Depends) => "some such weights make the net fail",
        Some(_) => "it is undecided whether the net complies under all such weights",
    };
    let mut lines = vec![
        String::new(),
        summary.to_owned(),
        format!("verdict  {RANGE_HEADINGS:>51}  constraint"),
    ];
    for (index, (constraint, verdict @ RobustVerdict { robustness, range, .. })) in
        constraints.iter().zip(verdicts).enumerate()
    {
        lines.push(format!("{:<9}{}  {constraint}", robustness.to_string(), columns(range)));
        add_keys(&mut report.json["constraints"][index], verdict);
        report.append(Vec::new(), range.warnings.messages());
    }
    report.json["robustness"] = json!(worst.unwrap_or(Robustness::Holds));
    report.append(lines, &[]);
}
