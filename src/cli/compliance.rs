//! The command that checks a net against constraints.

use std::path::PathBuf;

use crate::{
    Compliance, Constraint, Distance, Limits, Options, Scenario, Verdict, WeightIntervals,
};
use clap::Subcommand;
use serde_json::json;

use super::report::{Report, short};
use super::session::{ESTIMATE_OFFER, Result, Session, taking_wide_bounds};
use super::simulation::{self, Estimating, offering_estimate};
use super::subject::{LogColumn, Subject};
use super::uncertainty::{self, Uncertainty};
use crate::Content;

const SHOWN_SCENARIOS: usize = 20;

#[derive(Subcommand)]
pub enum Command {
    /// Whether a net complies with a ProbDeclare model, and how far it is from that
    #[command(
        after_help = "Example:\n  echo 'Response[open, pay]; >= 1/20' | slpn comply net.slpn -"
    )]
    Comply {
        #[command(flatten)]
        subject: Subject,
        /// The Declare or ProbDeclare file
        spec: PathBuf,
        #[command(flatten)]
        uncertainty: Uncertainty,
        #[command(flatten)]
        estimating: Estimating,
    },
}

impl Command {
    pub fn run(&self, session: &Session<'_>) -> Result<Report> {
        let Self::Comply { subject, spec, uncertainty, estimating } = self;
        let content = subject.read(uncertainty.option().or(estimating.option()), session)?;
        let constraints =
            crate::read_constraints(session.source(spec)?, &session.format, &session.options)?;
        let options = &session.options;
        let net = match content {
            Content::Net(net) => net,
            Content::Log(log) => {
                return Ok(report(
                    &constraints,
                    &crate::log_compliance(&log, &constraints, options)?,
                    "log",
                ));
            }
        };
        let intervals = uncertainty.intervals(&net, session)?;
        if let Some(sampling) = estimating.asked() {
            let specifications: Vec<_> =
                constraints.iter().map(Constraint::specification).collect();
            let found = crate::estimate_specifications(&net, &specifications, &sampling, options)?;
            return Ok(simulation::of_constraints(&constraints, &found));
        }
        let judge = |options: &Options<'_>| {
            crate::compliance(&net, &constraints, &taking_wide_bounds(options))
        };
        let result =
            offering_estimate(session.before_calls(u64::from(intervals.is_some()), judge))?;
        // The constraints share the limits here, but each has them to itself for its range. So only the first one tells
        // whether ranges are hopeless, and only under the default limits, of which it gets all.
        let has_default_limits = options.limits == Limits::default();
        let is_wide =
            |verdict: &Verdict| !verdict.is_exact && verdict.bounds.width() > options.tolerance;
        let has_too_many_markings =
            has_default_limits && result.verdicts.first().is_some_and(is_wide);
        let mut report = report(&constraints, &result, "net");
        let find_verdicts = |intervals: &WeightIntervals| {
            session.last_call(|options| {
                crate::robust_compliance(&net, &constraints, intervals, options)
            })
        };
        if let Some(verdicts) = uncertainty.ranges(
            intervals.as_ref(),
            has_too_many_markings,
            &mut report,
            find_verdicts,
        )? {
            uncertainty::add_verdicts(&mut report, &constraints, &verdicts);
        }
        Ok(report)
    }
}

fn report(constraints: &[Constraint], result: &Compliance, owner: &str) -> Report {
    let log = LogColumn::new(owner == "net", result.verdicts[0].log_share);
    let rows = || constraints.iter().zip(&result.verdicts);
    let remark = match &result.distance {
        Distance::Computed(distance) => format!("{distance:?}"),
        Distance::Unsatisfiable => {
            "undefined: the constraints cannot be met together, by any net".to_owned()
        }
        Distance::NotComputed(reason) => format!("not computed: {reason}"),
    };
    let count = |decision: Option<bool>| {
        result.verdicts.iter().filter(|own| own.decision() == decision).count()
    };
    let (failed, undecided, all) = (count(Some(false)), count(None), rows().count());
    let open = format!("the bounds do not settle {undecided} of {all} constraints");
    let verdict = match (failed, undecided) {
        (0, 0) => format!("the {owner} complies"),
        (0, _) => format!("compliance is undecided: {open}"),
        _ => format!("the {owner} does not comply: it fails {failed} of {all} constraints"),
    };
    let mut lines = vec![
        verdict,
        format!("distance {remark}"),
        String::new(),
        format!("verdict   probability{}  constraint", log.heading()),
    ];
    for (constraint, verdict) in rows() {
        let status = if verdict.decision() == Some(false) { "FAILS" } else { verdict.in_a_word() };
        let bounds =
            if verdict.is_exact { String::new() } else { format!("  ({})", verdict.bounds) };
        lines.push(format!(
            "{status:<9}{:>12}{}  {constraint}{bounds}",
            short(verdict.probability),
            log.cell(verdict.log_share)
        ));
    }
    lines.extend(log.legend(result.verdicts.iter().map(|own| own.log_share)));
    lines.extend(scenario_lines(&result.scenarios));
    let shortfall = (undecided > 0).then(|| format!("{open}; {ESTIMATE_OFFER}"));
    Report { shortfall, ..Report::new(lines, json!(result), result.warnings.messages()) }
}

fn scenario_lines(scenarios: &[Scenario]) -> Vec<String> {
    if scenarios.is_empty() {
        return Vec::new();
    }
    let heading =
        " probability  scenario (+ satisfies and - violates each constraint above, in order)";
    let mut lines = vec![String::new(), heading.to_owned()];
    for scenario in scenarios.iter().take(SHOWN_SCENARIOS) {
        let signs: String =
            scenario.holds.iter().map(|&holds| if holds { '+' } else { '-' }).collect();
        lines.push(format!("{:>12}  {signs}", short(scenario.probability)));
    }
    if scenarios.len() > SHOWN_SCENARIOS {
        lines.push(format!("and {} more; see --json", scenarios.len() - SHOWN_SCENARIOS));
    }
    lines
}
