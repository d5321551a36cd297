//! The command that says how long a case takes.

use std::path::PathBuf;

use clap::Subcommand;
use serde_json::json;

use super::report::{Report, short};
use super::session::{Result, Session};
use super::specification::SpecificationChoice;
use crate::analysis::wording::{percent, time_span};
use crate::{CaseDuration, TimeSpent};

#[derive(Subcommand)]
pub enum Command {
    /// How long a case takes on average, and where that time is spent
    #[command(after_help = "Examples:\n  slpn discover log.xes.gz --output net.pnml\n  \
        slpn duration net.pnml --log log.xes.gz\n  slpn duration net.pnml --given 'F pay'\n\n\
        --ltl, --ldl, --declare, --regex and --dfa give the condition in their language.")]
    Duration {
        /// A net with waits or rates, such as the PNML that discover and fit write for a log with times
        model: PathBuf,
        /// Count only the cases that satisfy this LTLf formula
        #[arg(long, value_name = "CONDITION", conflicts_with = "SpecificationChoice")]
        given: Option<String>,
        #[command(flatten)]
        condition: SpecificationChoice,
        /// Also show this log's own times, and whether its size explains the gap
        #[arg(long, value_name = "FILE")]
        log: Option<PathBuf>,
        /// Take the weights as rates per second, at which the transitions of the lowest priority race
        #[arg(long)]
        rates: bool,
    },
}

impl Command {
    pub fn run(&self, session: &Session<'_>) -> Result<Report> {
        let Self::Duration { model, given, condition, log, rates } = self;
        let given = match given {
            Some(text) => Some(condition.likewise(text, session)?),
            None => condition.compile(session)?,
        };
        let mut net = session.net(model).map(|net| if *rates { net.with_rates() } else { net })?;
        net.log = log.as_ref().map(|log| session.log_for(&net, log)).transpose()?;
        let found = crate::duration(&net, given.as_ref(), &session.options)?;
        Ok(Report::new(lines(&found, given.is_some()), json!(found), found.warnings.messages()))
    }
}

fn lines(found: &CaseDuration, has_condition: bool) -> Vec<String> {
    let mut lines = vec![format!("mean {} seconds", found.mean.value)];
    if !found.mean.is_exact() {
        let (lower, upper) = (found.mean.lower, found.mean.upper);
        lines.push(format!("bounded, not exact: the net has too many markings, and the true value is from {lower} to {upper}"));
    }
    lines.push(found.verdict());
    lines
        .extend(has_condition.then(|| {
            format!("These are {} of the net's cases.", percent(found.probability.value))
        }));
    let in_log = |cell: Option<String>| cell.map(|own| format!("{own:>15}")).unwrap_or_default();
    lines.push(String::new());
    lines.push(format!(
        "{:>15}{}{:>12}{:>15}{:>12}  waiting for",
        "time a case",
        in_log(found.log_mean.map(|_| "in the log".into())),
        "share",
        "each wait",
        "events"
    ));
    let line = |own: &TimeSpent| {
        let ratio = |whole: f64| if whole > 0.0 { own.time / whole } else { 0.0 };
        format!(
            "{:>15}{}{:>12}{:>15}{:>12}  {}",
            time_span(own.time),
            in_log(own.log_time.map(time_span)),
            percent(ratio(found.mean.value)),
            time_span(ratio(own.events)),
            short(own.events),
            own.activity.as_deref().unwrap_or("(silent steps)")
        )
    };
    lines.extend(found.activities.iter().map(line));
    lines
}
