//! How long a net's transitions take.

use std::sync::Arc;

use super::Net;
use crate::run::{Error, Result};

/// ProM's names, each with its seconds.
const UNITS: [(&str, f64); 9] = [
    ("nanoseconds", 1e-9),
    ("microseconds", 1e-6),
    ("milliseconds", 1e-3),
    (SECONDS, 1.0),
    ("minutes", 60.0),
    ("hours", 3_600.0),
    ("days", 86_400.0),
    ("weeks", 604_800.0),
    ("years", 31_536_000.0),
];
const SECONDS: &str = "seconds";
const EXPONENTIAL: &str = "EXPONENTIAL";

/// That of a timed transition, as PNML has it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Distribution {
    pub kind: String,
    /// NaN stands for one that is no number.
    pub parameters: Vec<f64>,
}

impl Distribution {
    /// From ProM's name for it. `None` if that stands for no delay.
    pub fn named(kind: &str, parameters: Vec<f64>) -> Option<Self> {
        let kind = kind.trim().to_uppercase();
        (!["", "IMMEDIATE", "UNDEFINED"].contains(&&*kind)).then_some(Self { kind, parameters })
    }

    pub fn exponential(parameter: f64) -> Self {
        Self { kind: EXPONENTIAL.to_owned(), parameters: vec![parameter] }
    }

    /// ProM and pm4py read this kind alike, and it claims nothing about a spread.
    pub fn fixed(delay: f64) -> Self {
        Self { kind: "DETERMINISTIC".to_owned(), parameters: vec![delay] }
    }

    pub fn is_exponential(&self) -> bool {
        self.kind == EXPONENTIAL
    }

    fn mean(&self, is_of_pm4py: bool) -> Option<f64> {
        let mean = match (&*self.kind, is_of_pm4py, &self.parameters[..]) {
            (EXPONENTIAL, true, &[rate, ..]) => 1.0 / rate,
            (EXPONENTIAL | "DETERMINISTIC" | "NORMAL", _, &[mean, ..]) => mean,
            ("UNIFORM", false, &[low, high]) => (low + high) / 2.0,
            ("UNIFORM", true, &[low, width]) => low + width / 2.0,
            ("LOGNORMAL", false, &[scale, shape]) => libm::exp(scale + shape * shape / 2.0),
            ("LOGNORMAL", true, &[shape, low, scale]) => {
                low + scale * libm::exp(shape * shape / 2.0)
            }
            ("GAMMA", false, &[shape, scale]) => shape * scale,
            ("GAMMA", true, &[shape, low, scale]) => low + shape * scale,
            ("BETA", false, &[alpha, beta]) => alpha / (alpha + beta),
            ("HISTOGRAM" | "GAUSSIAN_KERNEL" | "LOGSPLINE", false, sample) => {
                super::sum(sample.iter().copied()) / sample.len() as f64
            }
            _ => return None,
        };
        (mean >= 0.0 && mean.is_finite()).then_some(mean)
    }
}

/// How the delays of a run make its duration.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum DelayPolicy {
    /// A transition is chosen by its weight, and then its delay passes. So the delays add up.
    InTurn,
    /// The delays of all enabled transitions pass at once. An exponential one's weight is its rate.
    Race,
    /// The file does not tell.
    Unstated,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Timing {
    /// By transition.
    pub distributions: Vec<Option<Distribution>>,
    pub policy: DelayPolicy,
    /// By ProM's name.
    pub unit: Option<&'static str>,
    /// Whether the parameters are pm4py's, and not ProM's.
    pub is_of_pm4py: bool,
}

impl Timing {
    pub fn unit_named(name: &str) -> Option<&'static str> {
        UNITS.iter().map(|&(own, _)| own).find(|own| own.eq_ignore_ascii_case(name.trim()))
    }

    /// By transition, in seconds.
    pub fn of_waits(waits: impl Iterator<Item = Option<f64>>) -> Self {
        let distributions = waits.map(|wait| wait.map(Distribution::fixed)).collect();
        Self { distributions, policy: DelayPolicy::InTurn, unit: Some(SECONDS), is_of_pm4py: false }
    }

    /// The transitions of the lowest priority race.
    pub fn of_rates(net: &Net, unit: Option<&'static str>) -> Self {
        let lowest = net.transitions.iter().map(|own| own.priority).min();
        let delay = |own: &super::Transition| {
            (Some(own.priority) == lowest).then(|| Distribution::exponential(1.0 / own.weight))
        };
        Self {
            distributions: net.transitions.iter().map(delay).collect(),
            policy: DelayPolicy::Race,
            unit,
            is_of_pm4py: false,
        }
    }

    /// Tools that only estimate weights still have to name a distribution.
    pub fn are_placeholders(distributions: &[Option<Distribution>]) -> bool {
        let mut all = distributions.iter().flatten();
        all.next().is_some_and(|first| first.kind == "UNIFORM" && all.all(|own| own == first))
    }

    /// Without a unit, it is taken for seconds.
    pub fn seconds_per_unit(&self) -> f64 {
        UNITS
            .iter()
            .find(|&&(name, _)| Some(name) == self.unit)
            .map_or(1.0, |&(_, seconds)| seconds)
    }

    pub fn has_rate(&self, transition: usize) -> bool {
        self.policy == DelayPolicy::Race
            && self.distributions[transition].as_ref().is_some_and(Distribution::is_exponential)
    }
}

impl Net {
    /// The mean delay of each transition in seconds, by index. It is `None` for one that has none, or none with a known mean.
    pub fn waits(&self) -> Vec<Option<f64>> {
        let wait = |index: usize| {
            let timing = self.real_timing()?;
            let mean = match timing.has_rate(index) {
                true => Some(1.0 / self.transitions[index].weight).filter(|own| own.is_finite()),
                false => timing.distributions[index].as_ref()?.mean(timing.is_of_pm4py),
            };
            Some(mean? * timing.seconds_per_unit())
        };
        (0..self.transitions.len()).map(wait).collect()
    }

    /// The same net with the mean wait before each transition in seconds, by index. A case's waits add up.
    pub fn with_waits(&self, waits: &[Option<f64>]) -> Result<Self> {
        let (given, needed) = (waits.len(), self.transitions.len());
        if given != needed {
            return Err(Error::input(format!("{given} waits for a net of {needed} transitions")));
        } else if let Some(index) =
            waits.iter().position(|own| own.is_some_and(|own| own < 0.0 || !own.is_finite()))
        {
            let name = self.transition_title(index);
            return Err(Error::input(format!(
                "the wait of {name} must be finite and not negative"
            )));
        }
        let timing =
            waits.iter().any(Option::is_some).then(|| Timing::of_waits(waits.iter().copied()));
        Ok(Self { timing: timing.map(Arc::new), ..self.clone() })
    }

    /// The same net, read as in the article: the transitions of the lowest priority race, and their weights are rates per
    /// second. All others take no time.
    pub fn with_rates(&self) -> Self {
        Self { timing: Some(Arc::new(Timing::of_rates(self, Some(SECONDS)))), ..self.clone() }
    }

    /// Unless it has only placeholders.
    pub(crate) fn real_timing(&self) -> Option<&Timing> {
        self.timing.as_deref().filter(|own| !Timing::are_placeholders(&own.distributions))
    }
}
