//! Whether a measure is lower than chance alone would make it.
//!
//! A log is only a sample of its process, so even the true net scores below 1. Measuring many logs for which
//! nothing is wrong gives the yardstick.

mod drawn_logs;
mod shuffled_logs;

pub use self::drawn_logs::test_uemsc;
pub use self::shuffled_logs::test_emsc;
use super::wording::three_digits;
use crate::model::Log;
use crate::run::{Error, Result, Warnings, declare, message, option};

/// Scores that differ by less count as equal.
const ROUNDING: f64 = 1e-12;
/// At or below this p-value, the verdict is that chance does not explain the measure.
const SIGNIFICANT: f64 = 0.05;

/// The words of one test's verdict.
struct VerdictWords {
    opening: &'static str,
    if_unlikely: &'static str,
    if_likely: &'static str,
}

declare! {
    options
    #[java("TestOptions", "repeats")]
    /// How to test a measure against chance.
    #[derive(Clone, Copy, Debug)]
    #[non_exhaustive]
    pub struct TestOptions {
        /// How many logs to draw, or how often to shuffle. With the usual 99, the least p-value is 0.01.
        pub repeats: u64,
        /// The same seed gives the same result, with any number of threads.
        pub seed: u64,
        /// The number of cases in the first log and in the second. It is only read for a log of probabilities.
        pub cases: [Option<u64>; 2],
    }
}

impl Default for TestOptions {
    fn default() -> Self {
        Self { repeats: 99, seed: 0, cases: [None; 2] }
    }
}

declare! {
    #[java("Significance", "{observed}, where chance gives about {typical} (p = {p_value})")]
    /// A measure beside what it would be by chance alone.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct Significance {
        /// The measure of the given logs.
        #[serde(skip)]
        pub observed: f64,
        /// The measure in each repeat, from the lowest up.
        pub scores: Vec<f64>,
        /// The share of all these values, the observed one among them, that are no higher than it.
        pub p_value: f64,
        /// What all this means, in two plain sentences with a line each.
        #[serde(skip)]
        pub verdict: String,
        /// What the user should know.
        #[serde(skip)]
        pub warnings: Warnings,
    }

    impl Significance {
        /// The median of the scores.
        pub fn typical(&self) -> f64 {
            let count = self.scores.len();
            let middle = [count.saturating_sub(1) / 2, count / 2].map(|index| self.scores.get(index));
            middle.into_iter().map(|score| score.copied().unwrap_or(f64::NAN)).sum::<f64>() / 2.0
        }

        /// Whether chance hardly explains the observed value: the p-value is at most 0.05.
        #[serde(skip)]
        pub fn is_significant(&self) -> bool {
            self.p_value <= SIGNIFICANT
        }
    }
}

impl Significance {
    fn new(observed: f64, mut scores: Vec<f64>, words: &VerdictWords, warnings: Warnings) -> Self {
        scores.sort_by(f64::total_cmp);
        let as_low = 1 + scores.partition_point(|&score| score <= observed + ROUNDING);
        let p_value = as_low as f64 / (1 + scores.len()) as f64;
        let tested = Self { observed, p_value, scores, verdict: String::new(), warnings };
        Self { verdict: tested.in_words(words), ..tested }
    }

    fn in_words(&self, VerdictWords { opening, if_unlikely, if_likely }: &VerdictWords) -> String {
        let Self { scores, p_value, .. } = self;
        let is_too_few = 1.0 / (scores.len() + 1) as f64 > SIGNIFICANT;
        let conclusion = match self.is_significant() {
            true => format!("Chance hardly explains the lower value here, so {if_unlikely}"),
            false if is_too_few => {
                "These repeats are too few to tell whether chance explains the value here".into()
            }
            false => format!("Chance can explain the value here, so {if_likely}"),
        };
        let [typical, lowest, highest, p_value] =
            [self.typical(), scores[0], scores[scores.len() - 1], *p_value].map(three_digits);
        format!(
            "{opening} about {typical}, and from {lowest} to {highest}.\n{conclusion} (p = {p_value})."
        )
    }
}

impl TestOptions {
    fn check(&self) -> Result<()> {
        match self.repeats {
            0 => Err(Error::input("the number of repeats is 0, but must be at least 1")),
            _ => Ok(()),
        }
    }

    fn cases_of(&self, log: &Log, index: usize) -> Result<u64> {
        match self.cases[index] {
            _ if log.has_counts() => Ok(log.trace_count()),
            Some(cases) if cases >= log.variants().len() as u64 => Ok(cases),
            Some(cases) => Err(Error::input(format!(
                "a log of {} variants cannot have only {cases} cases",
                log.variants().len()
            ))),
            None => Err(Error::input(
                message!["a test needs the number of cases, which a log of probabilities lacks"]
                    .remedy(message!["give it with ", option("cases")]),
            )),
        }
    }
}
