//! The command that lists a net's likeliest traces.

use std::path::PathBuf;

use crate::{Enough, LikeliestTraces, RankedTrace};
use clap::Subcommand;
use serde_json::json;

use super::report::{Report, short, short_with_logarithm};
use super::session::{Result, Session};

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
        /// The net
        model: PathBuf,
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
        let Self::Likeliest { model, top, mass } = self;
        let enough = match *mass {
            Some(mass) => Enough::traces(top.unwrap_or(usize::MAX)).or_mass(mass),
            None => Enough::traces(top.unwrap_or(DEFAULT_TRACES)),
        };
        Ok(report(crate::likeliest_traces(&session.net(model)?, enough, &session.options)?))
    }
}

fn report(found: LikeliestTraces) -> Report {
    let json = json!(found);
    let LikeliestTraces {
        traces, certain, others_at_most, covered, are_all, limit, warnings, ..
    } = found;
    let line = |own: &RankedTrace| {
        format!(
            "{:>12}  <{}>",
            short_with_logarithm(own.probability, own.log10),
            own.trace.join(", ")
        )
    };
    let mut lines = vec![format!("{:>12}  trace", "probability")];
    lines.extend(traces.iter().map(line));
    lines.push(format!(
        "{:>12}  together{}",
        short(covered),
        if are_all { "; the net has no other trace" } else { "" }
    ));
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
