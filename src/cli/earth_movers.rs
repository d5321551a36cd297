//! The command for full earth movers' conformance.

use std::path::PathBuf;

use crate::run::{Certainty, NetValue};
use crate::{Content, Difference, Emsc, EmscOptions, TraceMove};
use clap::Subcommand;
use serde_json::json;

use super::report::{Report, short};
use super::session::{Failure, Result, Session};
use super::significance::{Testing, add_test};

/// A longer stretch that two traces share is shown by its ends.
const LONGEST_SHARED: usize = 4;
const SHOWN_CHARACTERS: usize = 200;

#[derive(Subcommand)]
pub enum Command {
    /// Earth movers' stochastic conformance of a log to a net or another log, in which near misses count
    #[command(
        after_help = "Examples:\n  slpn emsc net.slpn log.xes.gz\n  slpn emsc last-year.xes this-year.xes"
    )]
    Emsc {
        /// The net, or a log
        #[arg(value_name = "MODEL")]
        first: PathBuf,
        /// The event log
        log: PathBuf,
        /// How wide the interval for a net may be
        #[arg(long, value_name = "NUMBER", default_value_t = EmscOptions::default().width)]
        width: f64,
        /// The same seed gives the same result
        #[arg(long, value_name = "N", default_value_t = 0)]
        seed: u64,
        /// Cut a random run that has not ended after so many firings
        #[arg(long, value_name = "N", default_value_t = EmscOptions::default().max_firings)]
        max_firings: u64,
        /// How many of the costliest moves and activities to show
        #[arg(long, value_name = "N", default_value_t = 5)]
        top: usize,
        #[command(flatten)]
        testing: Testing,
    },
}

impl Command {
    pub fn run(&self, session: &Session<'_>) -> Result<Report> {
        let &Self::Emsc { ref first, ref log, width, seed, max_firings, top, ref testing } = self;
        let asked = EmscOptions { width, seed, max_firings, moves: top };
        let first = session.content(first)?;
        let log = match &first {
            Content::Net(net) => session.log_for(net, log)?,
            Content::Log(_) => session.log(log)?,
        };
        Ok(match first {
            Content::Log(first) => {
                let testing = testing.asked(seed);
                let repeats = testing.as_ref().map_or(0, |testing| testing.repeats);
                let found = session.before_calls(repeats, |options| {
                    crate::emsc_of_logs(&first, &log, &asked, options)
                })?;
                let mut report = report(found, false, top);
                if let Some(testing) = testing {
                    let tested = session
                        .last_call(|options| crate::test_emsc(&first, &log, &testing, options));
                    add_test(&mut report, tested)?;
                }
                report
            }
            Content::Net(_) if testing.asked(seed).is_some() => {
                return Err(Failure::Usage(
                    "emsc --test compares two logs; for a net, use uemsc --test".into(),
                ));
            }
            Content::Net(net) => {
                report(crate::emsc(&net, &log, &asked, &session.options)?, true, top)
            }
        })
    }
}

fn report(mut found: Emsc, is_of_net: bool, top: usize) -> Report {
    let [first, second] = if is_of_net { ["net", "log"] } else { ["first log", "second log"] };
    // As in an alignment, a minus marks what only the log has.
    let [minus, plus] = if is_of_net { [second, first] } else { [first, second] };
    found.activities.truncate(top);
    let NetValue { value, lower, upper, certainty } = found.number();
    let mut lines = match certainty {
        Certainty::Exact => vec![format!("EMSC {value:?}")],
        Certainty::Bounded => vec![
            format!("EMSC {value:?}"),
            format!(
                "bounded, not exact: the true value is certainly between {lower:?} and {upper:?}"
            ),
        ],
        Certainty::Estimated => {
            let digits = (2.0 - libm::log10(upper - lower)).clamp(4.0, 12.0) as usize;
            let unit = libm::exp10(-(digits as f64));
            let (lower, upper) = ((lower / unit).floor() * unit, (upper / unit).ceil() * unit);
            vec![
                format!("EMSC {value:.digits$}"),
                format!(
                    "estimated from random runs: with 99% confidence, the true value is between {lower:.digits$} and {upper:.digits$}"
                ),
            ]
        }
    };

    if !found.moves.is_empty() {
        lines.extend([
            String::new(),
            format!("The moves that cost the most. Only the {minus} has [-this], and only the {plus} has [+this]:"),
            format!("{:>12}{:>12}  traces", "cost", "mass"),
        ]);
        lines.extend(found.moves.iter().map(|own| {
            format!(
                "{:>12}{:>12}  {}",
                short(own.cost()),
                short(own.mass),
                abridged(own, is_of_net)
            )
        }));
        lines.extend([
            String::new(),
            "What each activity costs in EMSC, by the side that has more of it:".into(),
            format!("{first:>12}{second:>12}  activity"),
        ]);
        lines.extend(found.activities.iter().map(|own| {
            format!("{:>12}{:>12}  {}", short(own.in_first), short(own.in_second), own.activity)
        }));
    }
    Report::new(lines, json!(found), found.warnings.messages())
}

fn abridged(full: &TraceMove, is_first_added: bool) -> String {
    let is_shared = |own: &Difference| own.first == own.second;
    let marked = |own: &Difference| {
        let (minus, plus) =
            if is_first_added { (&own.second, &own.first) } else { (&own.first, &own.second) };
        match is_shared(own) {
            true => Vec::from_iter(minus.clone()),
            false => minus
                .iter()
                .map(|own| format!("[-{own}]"))
                .chain(plus.iter().map(|own| format!("[+{own}]")))
                .collect(),
        }
    };
    let words = |stretch: &[Difference]| match stretch {
        [start, middle @ .., end] if stretch.len() > LONGEST_SHARED => {
            [marked(start), vec![format!("({} more)", middle.len())], marked(end)].concat()
        }
        _ => stretch.iter().flat_map(marked).collect(),
    };
    let stretches = full.differences.chunk_by(|a, b| is_shared(a) && is_shared(b));
    let text = Vec::from_iter(stretches.flat_map(words)).join(", ");
    match text.char_indices().nth(SHOWN_CHARACTERS) {
        Some((end, _)) => format!("{} ...", &text[..end]),
        None => text,
    }
}
