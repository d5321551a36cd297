//! The command that compares how often each activity happens in a log and in a net.

use std::path::PathBuf;

use crate::{Activities, ActivityRow, Certainty, NetValue};
use clap::Subcommand;
use serde_json::json;

use super::report::Report;
use super::session::{Result, Session};
use super::simulation::{Estimating, offering_estimate};
use super::subject::mark;
use crate::{Content, LogChanges};

#[derive(Subcommand)]
pub enum Command {
    /// How true a net is to a log, or how two logs differ: in each activity, and in pairs of them
    #[command(
        after_help = "Examples:\n  slpn activities weighted.slpn log.xes.gz\n  slpn activities january.csv february.csv"
    )]
    Activities {
        /// The net, or the first of two logs
        model: PathBuf,
        /// The event log
        log: PathBuf,
        #[command(flatten)]
        estimating: Estimating,
    },
}

impl Command {
    pub fn run(&self, session: &Session<'_>) -> Result<Report> {
        let Self::Activities { model, log, estimating } = self;
        let net = match session.net_or_log(model, estimating.option())? {
            Content::Net(net) => net,
            Content::Log(first) => {
                return Ok(changes(&crate::log_changes(
                    &first,
                    &session.log(log)?,
                    &session.options,
                )?));
            }
        };
        let log = session.log_for(&net, log)?;
        let table = match estimating.asked() {
            Some(sampling) => crate::estimate_activities(&net, &log, &sampling, &session.options)?,
            None => offering_estimate(crate::activities(&net, &log, &session.options))?,
        };
        Ok(Report::new(table_lines(&table, usize::MAX), json!(table), table.warnings.messages()))
    }
}

pub fn table_lines(table: &Activities, most_rows: usize) -> Vec<String> {
    let shown = &table.rows[..table.rows.len().min(most_rows)];
    let columns = |cells: [String; 4], name: &str| {
        let [log_cases, net_cases, log_events, net_events] = cells;
        format!("{log_cases:>10}{net_cases:>12}{log_events:>12}{net_events:>12}  {name}")
    };
    let net_mean = |own: NetValue| {
        let is_open = table.certainty == Certainty::Bounded && own.upper > own.lower;
        format!("{}{}", if is_open { ">=" } else { "" }, mean(own.value))
    };
    let line = |row: &ActivityRow| {
        let cells = [
            share(row.log_cases),
            net_share(row.net_cases, table.certainty),
            mean(row.log_events),
            net_mean(row.net_events),
        ];
        columns(cells, &row.activity)
    };
    let which = match shown.len() == table.rows.len() {
        true => "activity, worst first".to_owned(),
        false => format!("the worst {} of {} activities", shown.len(), table.rows.len()),
    };
    let mut lines = vec![
        format!("{:>22}{:>24}", "cases that have it", "events a case"),
        columns(["log", "net", "log", "net"].map(String::from), &which),
    ];
    lines.extend(shown.iter().map(line));
    let lengths =
        [String::new(), String::new(), mean(table.log_length), net_mean(table.net_length)];
    lines.push(columns(lengths, "all together: the length of a case"));
    lines.extend(certainty_line(table));
    lines.extend(pair_lines(table, most_rows));
    lines
}

fn pair_lines(table: &Activities, most_rows: usize) -> Vec<String> {
    let size = table.log_size;
    if table.pairs.is_empty() {
        return vec![format!(
            "No pair of activities was found to be off by more than a log of {size} cases explains."
        )];
    }
    let shown = &table.pairs[..table.pairs.len().min(most_rows)];
    let mut lines = vec![
        String::new(),
        format!(
            "{:>10}{:>12}  pairs that are off by more than a log of {size} cases explains, as formulas for spec --ltl",
            "log", "net"
        ),
    ];
    for pair in shown {
        let net =
            format!("{}{}", if pair.net.is_exact() { "" } else { "~" }, share(pair.net.value));
        lines.push(format!(
            "{:>10}{net:>12}  {}: {}",
            share(pair.log),
            pair.question,
            pair.formula
        ));
    }
    lines.extend(
        shown
            .iter()
            .any(|pair| !pair.net.is_exact())
            .then(|| "~ is estimated from random runs".to_owned()),
    );
    lines
}

fn changes(found: &LogChanges) -> Report {
    let mut lines = vec![
        found.verdict(),
        String::new(),
        format!("{:>22}{:>26}", "cases that have it", "events a case"),
        format!(
            "{:>10}{:>12}{:>14}{:>12}  activity, most changed first",
            "first", "second", "first", "second"
        ),
    ];
    for own in &found.activities {
        let cases = format!(
            "{:>10}{:>12} {}",
            share(own.first_cases),
            share(own.second_cases),
            mark(own.is_beyond_chance)
        );
        lines.push(format!(
            "{cases}{:>12}{:>12}  {}",
            mean(own.first_events),
            mean(own.second_events),
            own.activity
        ));
    }
    if !found.pairs.is_empty() {
        lines.extend([
            String::new(),
            format!("{:>10}{:>12}    pairs, as formulas for spec --ltl", "first", "second"),
        ]);
    }
    for own in &found.pairs {
        let cases = format!(
            "{:>10}{:>12} {}",
            share(own.first),
            share(own.second),
            mark(own.is_beyond_chance)
        );
        lines.push(format!("{cases}  {}: {}", own.question, own.formula));
    }
    lines.push("* marks a difference that is more than chance explains.".to_owned());
    Report::new(lines, json!(found), found.warnings.messages())
}

fn certainty_line(table: &Activities) -> Option<String> {
    let margins = table
        .rows
        .iter()
        .map(|row| row.net_cases)
        .map(|own| (own.upper - own.value).max(own.value - own.lower));
    let points = 100.0 * margins.fold(0.0, f64::max);
    let points = if points < 0.01 {
        format!("{:.1e}", 1.05 * points)
    } else {
        format!("{:.2}", points + 0.005)
    };
    match table.certainty {
        Certainty::Exact => None,
        Certainty::Estimated => Some(format!(
            "estimated from random runs, not computed: with 99% confidence, a share of the net is within {points} percentage points"
        )),
        _ => Some(format!(
            "bounded, not exact: the bounds on a share of the net are up to {points} percentage points apart"
        )),
    }
}

/// Bounds that are far apart show as a range.
fn net_share(own: NetValue, certainty: Certainty) -> String {
    const WIDE: f64 = 0.001;
    match certainty == Certainty::Bounded && own.upper - own.lower > WIDE {
        true => format!(
            "{:.1}-{:.1}%",
            (1e3 * own.lower).floor() / 10.0,
            (1e3 * own.upper).ceil() / 10.0
        ),
        false => share(own.value),
    }
}

/// A share that is not 0 never looks like it.
fn share(value: f64) -> String {
    format!("{}%", mean(100.0 * value))
}

fn mean(value: f64) -> String {
    let is_plain = value == 0.0 || (0.005..1e6).contains(&value);
    if is_plain { format!("{value:.2}") } else { format!("{value:.1e}") }
}
