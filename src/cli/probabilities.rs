//! The commands that give the probability of traces and specifications.

use crate::{
    Net, Options, Probability, ProbabilityRange, Sensitivity, Specification, WeightIntervals,
};
use clap::{Args, Subcommand};
use serde_json::json;

use super::report::{Report, bounded_line, short_with_logarithm};
use super::session::{Result, Session};
use super::simulation::{self, Estimating, offering_estimate};
use super::specification::SpecificationChoice;
use super::subject::Subject;
use super::uncertainty::{self, Uncertainty};
use crate::Content;

#[derive(Subcommand)]
pub enum Command {
    /// The probability of one trace
    #[command(after_help = "Example:\n  slpn trace net.slpn open finalize 'ack reject'")]
    Trace {
        #[command(flatten)]
        subject: Subject,
        /// The activities in order; none for the empty trace
        #[arg(value_name = "ACTIVITY")]
        activities: Vec<String>,
        #[command(flatten)]
        extras: Extras,
    },
    /// The probability that a run's trace satisfies a specification
    #[command(
        mut_group("SpecificationChoice", |group| group.required(true)),
        after_help = "Examples:\n  slpn spec net.slpn --ltl 'G(open -> F \"ack accept\")'\n  \
            slpn spec net.slpn --regex 'open .* pay .*'\n  slpn spec net.slpn --declare \
         'Response[open, pay]'\n  slpn spec net.slpn --ltl 'F pay' --given 'F finalize' --log log.xes"
    )]
    Spec {
        #[command(flatten)]
        subject: Subject,
        #[command(flatten)]
        specification: SpecificationChoice,
        /// Count only the cases that satisfy this second specification, in the same language
        #[arg(long, value_name = "CONDITION", conflicts_with_all = ["uncertainty", "intervals"])]
        given: Option<String>,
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
    /// One that was given, if any.
    fn option(&self) -> Option<&str> {
        self.sensitivity
            .then_some("--sensitivity")
            .or(self.uncertainty.option())
            .or(self.estimating.option())
    }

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
        let options = &session.options;
        match self {
            Self::Trace { subject, activities, extras } => {
                match subject.read(extras.option(), session)? {
                    Content::Net(net) => run_trace(&net, activities, extras, session),
                    Content::Log(log) => {
                        Ok(probability(crate::trace_share(&log, activities, options)?))
                    }
                }
            }
            Self::Spec { subject, specification, given, extras } => {
                let wanted = &specification.required(session)?;
                let given =
                    given.as_ref().map(|text| specification.likewise(text, session)).transpose()?;
                match (subject.read(extras.option(), session)?, &given) {
                    (Content::Net(net), None) => run_specification(&net, wanted, extras, session),
                    (Content::Net(net), Some(given)) => {
                        run_conditional(&net, [wanted, given], extras, session)
                    }
                    (Content::Log(log), None) => {
                        Ok(probability(crate::specification_share(&log, wanted, options)?))
                    }
                    (Content::Log(log), Some(given)) => {
                        Ok(probability(crate::conditional_share(&log, wanted, given, options)?))
                    }
                }
            }
        }
    }
}

fn run_conditional(
    net: &Net,
    [wanted, given]: [&Specification; 2],
    extras: &Extras,
    session: &Session<'_>,
) -> Result<Report> {
    if let Some(sampling) = extras.estimating.asked() {
        let found = crate::estimate_conditional(net, wanted, given, &sampling, &session.options)?;
        return Ok(simulation::of_value(found, "probability"));
    }
    let find = |options: &Options<'_>| crate::conditional_probability(net, wanted, given, options);
    let found = offering_estimate(session.before_calls(u64::from(extras.sensitivity), find))?;
    let (is_exact, mut report) = (found.is_exact, probability(found));
    if extras.sensitivity {
        let find =
            |options: &Options<'_>| crate::conditional_sensitivity(net, wanted, given, options);
        report.add_sensitivity(is_exact, || session.last_call(find), net)?;
    }
    Ok(report)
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
    lines.extend(result.log_share.map(|own| own.verdict()));
    Report::new(lines, json!(result), result.warnings.messages())
}
