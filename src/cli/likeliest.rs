//! The command that lists a net's likeliest traces.

use crate::{Enough, LikeliestTraces, RankedTrace};
use clap::Subcommand;
use serde_json::json;

use super::report::{Report, short, short_with_logarithm};
use super::session::{Result, Session};
use super::subject::{LogColumn, Subject};
use crate::Content;

const DEFAULT_TRACES: usize = 10;
/// A bound that is shown with three digits stays one.
const ROUNDING_UP: f64 = 1.005;

#[derive(Subcommand)]
pub enum Command {
    /// The likeliest traces of a net, with their exact probabilities
    #[command(
        after_help = "Examples:\n  slpn likeliest net.slpn --top 100\n  slpn likeliest net.slpn --mass 0.8"
    )]
    Likeliest {
        #[command(flatten)]
        subject: Subject,
        /// How many traces to list at most [default: 10, unless --mass is given]
        #[arg(long, value_name = "N")]
        top: Option<usize>,
        /// List traces until they cover this probability together
        #[arg(long, value_name = "X")]
        mass: Option<f64>,
    },
}

impl Command {
    pub fn run(&self, session: &Session<'_>) -> Result<Report> {
        let Self::Likeliest { subject, top, mass } = self;
        let enough = match *mass {
            Some(mass) => Enough::traces(top.unwrap_or(usize::MAX)).or_mass(mass),
            None => Enough::traces(top.unwrap_or(DEFAULT_TRACES)),
        };
        Ok(match subject.read(None, session)? {
            Content::Net(net) => {
                report(crate::likeliest_traces(&net, enough, &session.options)?, "net")
            }
            Content::Log(log) => report(crate::commonest_traces(&log, enough)?, "log"),
        })
    }
}

fn report(found: LikeliestTraces, owner: &str) -> Report {
    let json = json!(found);
    let LikeliestTraces {
        traces, certain, others_at_most, covered, are_all, limit, warnings, ..
    } = found;
    let log = LogColumn::new(owner == "net", traces.first().and_then(|own| own.log_share));
    let line = |own: &RankedTrace| {
        let probability = short_with_logarithm(own.probability, own.log10);
        format!("{probability:>12}{}  <{}>", log.cell(own.log_share), own.trace.join(", "))
    };
    let mut lines = vec![format!("{:>12}{}  trace", "probability", log.heading())];
    lines.extend(traces.iter().map(line));
    let others = if are_all { format!("; the {owner} has no other trace") } else { String::new() };
    lines.push(format!("{:>12}{}  together{others}", short(covered), log.cell(None)));
    lines.extend(log.legend(traces.iter().map(|own| own.log_share)));
    if limit.is_some() && others_at_most < 1.0 {
        lines.push(format!(
            "{:>12}  at most, for any one trace that is not listed",
            format!("{:.2e}", others_at_most * ROUNDING_UP)
        ));
    }
    let shortfall = limit.map(|limit| match certain {
        0 => format!("no trace is certain to be the likeliest: {limit}"),
        1 => format!("only the first trace is certain: {limit}"),
        certain => format!("only the first {certain} traces are certain: {limit}"),
    });

    Report { shortfall, ..Report::new(lines, json, warnings.messages()) }
}
