//! A log's own answer to a question, by counting its cases.

pub(crate) mod chance;

use self::chance::Chance;
use super::matching;
use super::warnings::labels;
use super::wording::percent;
use crate::model::{Automaton, Log, Net, Semantics, sum};
use crate::run::{Meter, NetValue, Options, Result, Warnings, declare};

declare! {
    #[java("LogShare", "{verdict}")]
    /// The share of a log's cases of which something is true, and whether a net agrees with that.
    #[derive(Clone, Copy, Debug)]
    #[non_exhaustive]
    pub struct LogShare {
        /// From 0 to 1.
        #[serde(rename = "log_share")]
        pub share: f64,
        /// Of how many cases it is a share. A log of probabilities is taken for the fewest that give them.
        #[serde(rename = "log_size")]
        pub cases: u64,
        /// Whether the net's answer is further from it than the log's size explains, with 99% confidence.
        #[serde(rename = "beyond_chance")]
        pub is_beyond_chance: bool,
        #[java(hidden)]
        #[serde(skip)]
        is_counted: bool,
        /// Whether chance explains the gap, wherever within its ends the net's answer is. `None` without a net.
        #[java(hidden)]
        #[serde(skip)]
        is_explained: Option<bool>,
    }

    impl LogShare {
        /// False if the question was put to the log alone.
        #[serde(skip)]
        pub fn is_beside_net(&self) -> bool {
            self.is_explained.is_some()
        }
        /// The share and what it says about the net's answer, in plain sentences.
        #[serde(skip)]
        pub fn verdict(&self) -> String {
            let (cases, share) = (self.cases, percent(self.share));
            let count = match self.is_counted {
                true => format!("{} of {cases} cases", (self.share * cases as f64).round()),
                false => format!("of what are taken for {cases} cases"),
            };
            let finding = match self.is_explained {
                None => "",
                _ if self.is_beyond_chance => {
                    " The net's answer is further from that than the log's size explains, so it is not true of this process."
                }
                Some(true) => " The net's answer is as close to that as the log's size lets one expect.",
                Some(false) => " The net's answer is not known closely enough to tell whether it agrees.",
            };
            format!("In the log it is {share}, {count}.{finding}")
        }
    }
}

impl Net {
    /// The same net, knowing its log. A probability of a trace or a specification, a verdict and a list of traces or of
    /// last activities then come with the log's own share.
    pub fn with_log(&self, log: &Log, options: &Options<'_>) -> Result<Self> {
        let mut net = self.clone();
        net.log = Some(matching::log(self, log, options)?);
        Ok(net)
    }
}

/// Counts the cases of a log, or those of them that meet a condition.
pub(crate) struct CaseCounter<'a> {
    pub log: &'a Log,
    /// By variant, its cases or its probability. It is 0 for one that is left out.
    masses: Vec<f64>,
    total: f64,
    chance: Chance,
}

impl<'a> CaseCounter<'a> {
    /// For so many `questions` that are judged together.
    pub fn new(log: &'a Log, questions: usize) -> Self {
        let mass = |own: crate::model::Variant<'_>| {
            own.count().map_or(own.probability(), |count| count as f64)
        };
        let masses: Vec<f64> = log.variants().map(mass).collect();
        Self { log, total: sum(masses.iter().copied()), masses, chance: Chance::of(log, questions) }
    }

    /// `None` unless the net knows its log.
    pub fn beside(semantics: &'a dyn Semantics, questions: usize) -> Option<Self> {
        semantics.net()?.log.as_ref().map(|log| Self::new(log, questions))
    }

    /// `None` if no case meets the condition.
    pub fn given(mut self, condition: &dyn Automaton, meter: &Meter<'_>) -> Result<Option<Self>> {
        for variant in 0..self.masses.len() {
            if !self.is_accepted(variant, condition, meter)? {
                self.masses[variant] = 0.0;
            }
        }
        let total = sum(self.masses.iter().copied());
        self.chance.cases = (self.chance.cases * total / self.total).round().max(1.0);
        Ok((total > 0.0).then_some(Self { total, ..self }))
    }

    pub fn is_accepted(
        &self,
        variant: usize,
        automaton: &dyn Automaton,
        meter: &Meter<'_>,
    ) -> Result<bool> {
        let (trace, mut state) = (self.log.trace(variant), automaton.initial()?);
        meter.tick(10 * (1 + trace.len()))?;
        for &activity in trace {
            let Some(from) = state else { break };
            state = automaton.step(from, &self.log.activities()[activity as usize])?;
        }
        state.map_or(Ok(false), |last| automaton.accepts(last))
    }

    pub fn of_variants(
        &self,
        variants: impl IntoIterator<Item = usize>,
        net: Option<NetValue>,
    ) -> LogShare {
        let share =
            (sum(variants.into_iter().map(|variant| self.masses[variant])) / self.total).min(1.0);
        let explains = |end: f64| self.chance.explains(share, end);
        LogShare {
            share,
            cases: self.chance.cases as u64,
            is_beyond_chance: net.is_some_and(|net| self.chance.is_exceeded(share, net)),
            is_counted: self.log.has_counts(),
            is_explained: net.map(|net| explains(net.lower) && explains(net.upper)),
        }
    }

    pub fn of_automaton(
        &self,
        automaton: &dyn Automaton,
        net: Option<NetValue>,
        meter: &Meter<'_>,
    ) -> Result<LogShare> {
        let mut accepted = Vec::new();
        for variant in 0..self.masses.len() {
            accepted.extend(self.is_accepted(variant, automaton, meter)?.then_some(variant));
        }
        Ok(self.of_variants(accepted, net))
    }

    pub fn of_trace(
        &self,
        trace: impl IntoIterator<Item: AsRef<str>>,
        net: Option<NetValue>,
    ) -> LogShare {
        let ids: Option<Vec<u32>> =
            trace.into_iter().map(|own| self.log.activity_id(own.as_ref())).collect();
        self.of_variants(ids.and_then(|ids| self.log.find_variant(&ids)), net)
    }

    /// About the log itself, and the activities of a question that it lacks.
    pub fn warnings(&self, named: &[String]) -> Warnings {
        let mut warnings = self.log.all_warnings().clone();
        warnings.extend(labels::lacked_by("log", self.log.names(), named));
        warnings
    }
}
