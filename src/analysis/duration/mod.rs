//! How long a case takes on average, and where that time is spent.

pub(super) mod log_times;
mod posterior;
pub(super) mod waits;

use indexmap::IndexMap;

use super::log_shares::CaseCounter;
use super::matching;
use super::warnings::labels;
use super::wording::{percent, time_span};
use crate::model::{AnyTrace, Automaton, DelayPolicy, Log, Net, Semantics, Timing, sum};
use crate::run::{
    Bounds, Error, Meter, NetValue, Options, Phase, Result, Warnings, command, declare, give,
    key_prefixes, message,
};
use crate::solver::{self, Answer, Durations};
use crate::spec::Specification;

/// A mean of many cases is within so many standard errors of the true one, with 99% confidence.
const STANDARD_ERRORS: f64 = 2.576;
/// A smaller relative gap is rounding.
const ROUNDING: f64 = 1e-9;

declare! {
    #[java("CaseDuration", "{verdict}")]
    /// How long a case takes on average. All times are in seconds.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct CaseDuration {
        /// The mean over the net's runs that end, and that meet the condition if there is one. Its upper end may be infinite.
        #[serde(flatten, serialize_with = "mean")]
        pub mean: NetValue,
        /// The probability of such a run.
        #[serde(flatten, serialize_with = "probability")]
        pub probability: NetValue,
        /// Where the time is spent, starting with the most.
        pub activities: Vec<TimeSpent>,
        /// The mean of such cases in the log, if the net knows one that has them with their times.
        pub log_mean: Option<f64>,
        /// How many cases that is the mean of.
        pub log_size: u64,
        /// Whether the two means are further apart than the log's size and spread explain, with about 99% confidence.
        #[serde(rename = "beyond_chance")]
        pub is_beyond_chance: bool,
        /// What the user should know about the net and the log's times.
        #[serde(skip)]
        pub warnings: Warnings,
    }

    impl CaseDuration {
        /// The means in plain sentences.
        #[serde(skip)]
        pub fn verdict(&self) -> String {
            let [lower, upper] = [self.mean.lower, self.mean.upper].map(time_span);
            let in_net = match self.mean.upper {
                f64::INFINITY => format!("at least {lower}"),
                _ if lower == upper => lower,
                _ => format!("between {lower} and {upper}"),
            };
            let in_log = self.log_mean.map(|mean| {
                let finding = match self.is_beyond_chance {
                    true => "The net is further from that than the log's size explains, so its answer is not true of this process.",
                    false => "Any difference could be chance.",
                };
                format!(" In the log it is {}, over {} cases. {finding}", time_span(mean), self.log_size)
            });
            format!("On average, a case of the net takes {in_net}.{}", in_log.unwrap_or_default())
        }

        #[java(skip)]
        fn exact(&self) -> bool {
            self.mean.is_exact()
        }
    }
}

declare! {
    #[java("CaseDuration.TimeSpent")]
    /// The time that a case spends waiting for one activity, on average. Unless the mean is exact, the net's are lower bounds.
    #[derive(Clone, Debug, Default)]
    #[non_exhaustive]
    pub struct TimeSpent {
        /// Its name, or none for the silent transitions.
        pub activity: Option<String>,
        /// In a case of the net.
        pub time: f64,
        /// How often that case has it.
        pub events: f64,
        /// The time in a case of the log, if there is a mean for that.
        pub log_time: Option<f64>,
    }
}

key_prefixes!(mean, probability);

/// The mean duration of a net's cases, or of those that are `given`. It is an error if the net has no delays.
///
/// [`discover`](crate::discover) and [`fit`](crate::fit) give a net the waits of a log that has times. A PNML file may have its
/// own, and [`Net::with_waits`] and [`Net::with_rates`] set them.
pub fn duration(
    net: &Net,
    given: Option<&Specification>,
    options: &Options<'_>,
) -> Result<CaseDuration> {
    let meter = &Meter::start(options, Phase::Exploring)?;
    let given = given.map(|own| matching::specification(net.into(), own, options)).transpose()?;
    let automaton = given.as_ref().map_or(&AnyTrace as &dyn Automaton, |own| own);
    let net = &*net.spelled_for(automaton.activities());
    let (timing, waits) = timing_of(net)?;
    let unit = timing.seconds_per_unit();
    let delay = |transition: usize, enabled: f64| {
        if timing.has_rate(transition) { unit / enabled } else { waits[transition] }
    };
    let Answer { found, warnings, .. } =
        solver::durations(net, automaton, &delay, timing.policy == DelayPolicy::Race, meter)?;
    let found = found.ok_or_else(|| match &given {
        Some(given) => super::probability::conditions::impossible(
            given,
            "has probability 0 in the net",
            &net.labels().activities,
        ),
        None => Error::input("no run of the net ever ends, so a case has no duration"),
    })?;
    let mut warnings = Semantics::warnings(net).and(&warnings);
    warnings.add_new(automaton.warnings());
    warnings.extend(labels::of_activities(&net.labels().activities, automaton.activities()));
    if timing.unit.is_none() {
        warnings.push("the net has no unit of time, so its delays were taken as seconds");
    }
    if given.is_none() && found.accepted.upper < 1.0 - super::activities::LEAST_LIVELOCK {
        warnings.push(format!(
            "{} of the net's runs never end, and the mean is that of the others",
            percent(1.0 - found.accepted.upper)
        ));
    }
    let mut answer = CaseDuration::new(&found, net, warnings);
    if let Some(log) = &net.log {
        answer.add_log(log, automaton, meter)?;
    }
    answer.activities.retain(|own| own.activity.is_some() || own.time > 0.0);
    answer.activities.sort_by(|a, b| b.time.total_cmp(&a.time));
    Ok(answer)
}

/// With the mean delay of each transition.
fn timing_of(net: &Net) -> Result<(&Timing, Vec<f64>)> {
    let Some(timing) = net.real_timing() else {
        let fault = if net.timing.is_some() {
            "the net's delays are only placeholders"
        } else {
            "the net has no waits"
        };
        let remedy = message![
            "give ",
            command("discover"),
            " or ",
            command("fit"),
            " a log with times, and keep the net as PNML"
        ];
        return Err(Error::input(message![fault, ", so a case has no duration"].remedy(remedy)));
    };
    let tokens =
        |arcs: &[(usize, u64)]| arcs.iter().map(|&(_, tokens)| u128::from(tokens)).sum::<u128>();
    let may_overlap = tokens(&Vec::from_iter(Net::tokens_in(net.initial_marking()))) > 1
        || net.transitions().iter().any(|own| tokens(&own.outputs) > tokens(&own.inputs));
    if timing.policy == DelayPolicy::Unstated && may_overlap {
        return Err(Error::input(
            message!["the file has no execution policy, so it is unclear whether the delays of parallel steps overlap"]
                .remedy(message!["to add them up, ", give("timed").set_to("weights")])
                .remedy(message!["to let exponential ones race, ", give("timed").set_to("rate")]),
        ));
    }
    let wait = |(index, wait): (usize, Option<f64>)| match &timing.distributions[index] {
        Some(own) if wait.is_none() && net.transitions()[index].weight > 0.0 => {
            Err(Error::input(format!(
                "the {} distribution of {} has no mean that is known for its parameters",
                own.kind,
                net.transition_title(index)
            )))
        }
        _ => Ok(wait.unwrap_or(0.0)),
    };
    Ok((timing, net.waits().into_iter().enumerate().map(wait).collect::<Result<_>>()?))
}

impl CaseDuration {
    fn new(found: &Durations, net: &Net, warnings: Warnings) -> Self {
        let mut rows = IndexMap::<Option<&str>, TimeSpent>::new();
        for (index, own) in net.transitions().iter().enumerate() {
            let empty = || TimeSpent { activity: own.label.clone(), ..TimeSpent::default() };
            let row = rows.entry(own.label()).or_insert_with(empty);
            (row.time, row.events) =
                (row.time + found.times[index], row.events + found.firings[index]);
        }
        let value = |bounds: Bounds| NetValue::within(bounds, found.is_exact);
        Self {
            mean: value(found.total),
            probability: value(found.accepted),
            activities: rows.into_values().collect(),
            log_mean: None,
            log_size: 0,
            is_beyond_chance: false,
            warnings,
        }
    }

    fn add_log(&mut self, log: &Log, condition: &dyn Automaton, meter: &Meter<'_>) -> Result<()> {
        let counter = CaseCounter::new(log, 1);
        self.warnings.add_new(counter.warnings(condition.activities()).messages());
        let known = self.warnings.len();
        let Some(times) = log_times::of_log(log, &mut self.warnings, meter)? else {
            self.warnings.extend(
                (self.warnings.len() == known)
                    .then_some("the log has no times, so it has no answer"),
            );
            return Ok(());
        };
        let (mut counted, mut by_activity) = (Vec::new(), vec![0.0; log.activities().len()]);
        for (variant, own) in times.iter().enumerate() {
            if counter.is_accepted(variant, condition, meter)? {
                log.trace(variant)
                    .iter()
                    .zip(&own.waits)
                    .for_each(|(&id, wait)| by_activity[id as usize] += wait);
                counted.push(own);
            }
        }
        let cases = sum(counted.iter().map(|own| own.cases));
        if cases == 0.0 {
            self.warnings.push(
                "no case of the log that has times meets the condition, so the log has no answer",
            );
            return Ok(());
        }
        let mean = sum(counted.iter().map(|own| own.total())) / cases;
        let variance = (sum(counted.iter().map(|own| own.squares)) / cases - mean * mean).max(0.0);
        let explained = STANDARD_ERRORS * (variance / (cases - 1.0)).sqrt() + ROUNDING * mean;
        (self.log_mean, self.log_size) = (Some(mean), cases as u64);
        self.is_beyond_chance = cases > 1.0 && self.mean.distance_to(mean) > explained;
        let mut left: IndexMap<&String, f64> = log.activities().iter().zip(by_activity).collect();
        for row in &mut self.activities {
            row.log_time = Some(
                row.activity.as_ref().and_then(|name| left.swap_remove(name)).unwrap_or(0.0)
                    / cases,
            );
        }
        self.activities.extend(left.into_iter().map(|(name, time)| TimeSpent {
            activity: Some(name.clone()),
            log_time: Some(time / cases),
            ..TimeSpent::default()
        }));
        Ok(())
    }
}
