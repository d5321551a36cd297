//! Which activities and pairs differ between two logs.

use super::pair_counts::{GAP_RESOLUTION, PairCounts, PairQuestion, commonest};
use super::pairs::MOST_PAIRS;
use crate::analysis::log_shares::chance::Chance;
use crate::analysis::matching;
use crate::model::{Log, LogFrequency};
use crate::run::{Meter, Options, Phase, Result, Warnings, declare};

declare! {
    #[java("LogChanges")]
    /// What has changed from one log to another. Chance is ruled out with 99% confidence, for all rows of a list together.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct LogChanges {
        /// Those of both logs, starting with the one whose share of the cases has changed most.
        pub activities: Vec<ActivityChange>,
        /// The questions about two activities that have changed most, starting with those that chance does not explain.
        pub pairs: Vec<PairChange>,
        /// The cases of the first log. A log of probabilities is taken for the fewest that give them.
        pub first_size: u64,
        /// The same for the second.
        pub second_size: u64,
        /// What the user should know about the logs.
        #[serde(skip)]
        pub warnings: Warnings,
    }

    impl LogChanges {
        /// Whether anything has changed by more than chance explains, in a sentence.
        #[java(toString)]
        pub fn verdict(&self) -> String {
            let activities = self.activities.iter().filter(|own| own.is_beyond_chance).count();
            let has_pair = self.pairs.iter().any(|own| own.is_beyond_chance);
            let sizes = format!("logs of {} and {} cases", self.first_size, self.second_size);
            let changed = match (activities, has_pair) {
                (0, false) => return format!("No activity and no pair differs by more than chance explains, in {sizes}."),
                (0, true) => "pairs of activities, but not for any single one".to_owned(),
                _ => format!("{activities} of {} activities{}", self.activities.len(), if has_pair { ", and for pairs" } else { "" }),
            };
            format!("In {sizes}, the difference is more than chance explains for {changed}.")
        }
    }
}

declare! {
    #[java("LogChanges.Activity", "{activity}: from {first_cases} to {second_cases} of the cases")]
    /// One activity in two logs.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct ActivityChange {
        /// Its name.
        pub activity: String,
        /// The share of the first log's cases that have it.
        pub first_cases: f64,
        /// The same in the second.
        pub second_cases: f64,
        /// How often a case of the first log has it, on average.
        pub first_events: f64,
        /// The same in the second.
        pub second_events: f64,
        /// Whether the shares of the cases differ by more than the logs' sizes explain.
        #[serde(rename = "beyond_chance")]
        pub is_beyond_chance: bool,
    }
}

declare! {
    #[java("LogChanges.Pair", "{question}: from {first} to {second} of the cases")]
    /// A question about two activities, or about one twice, in two logs.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct PairChange {
        /// What such a case has, in words.
        pub question: String,
        /// The same as an LTLf formula.
        pub formula: String,
        /// The share of the first log's cases that have it.
        pub first: f64,
        /// The same in the second.
        pub second: f64,
        /// Whether they differ by more than the logs' sizes explain.
        #[serde(rename = "beyond_chance")]
        pub is_beyond_chance: bool,
    }
}

/// Compares how often each activity and each pair of activities happens in two logs.
pub fn log_changes(first: &Log, second: &Log, options: &Options<'_>) -> Result<LogChanges> {
    let meter = &Meter::start(options, Phase::Solving)?;
    let second = &matching::second_log(first, second, options)?;
    let logs = [first, second];
    let only_in_second = second.activities().iter().filter(|own| first.activity_id(own).is_none());
    let names: Vec<&String> = first.activities().iter().chain(only_in_second).collect();
    let [before, after] = logs.map(|log| Chance::of(log, names.len()));
    let frequencies = logs.map(Log::frequencies);
    let row = |&name: &&String| {
        let of = |side: usize| {
            logs[side]
                .activity_id(name)
                .map_or(LogFrequency::default(), |id| frequencies[side][id as usize])
        };
        let [own, other] = [0, 1].map(of);
        ActivityChange {
            activity: name.clone(),
            first_cases: own.cases,
            second_cases: other.cases,
            first_events: own.events,
            second_events: other.events,
            is_beyond_chance: !before.explains_change(after, [own.cases, other.cases]),
        }
    };
    let mut activities: Vec<ActivityChange> = names.iter().map(row).collect();
    let gap = |own: &ActivityChange| (own.first_cases - own.second_cases).abs();
    activities.sort_by(|a, b| gap(b).total_cmp(&gap(a)));

    let counted = commonest(
        activities.iter().map(|own| (&*own.activity, own.first_cases.max(own.second_cases))),
    );
    let counts =
        [PairCounts::of_log(&counted, first, meter)?, PairCounts::of_log(&counted, second, meter)?];
    let of_pairs = Chance { questions: counts[0].questions(), ..before };
    let compare = |question| {
        let shares = counts.each_ref().map(|own| own.mass(question).min(1.0));
        (shares, !of_pairs.explains_change(after, shares))
    };
    let widest = counts[0].widest(|question| {
        let ([own, other], is_beyond_chance) = compare(question);
        // No gap is above 1, so those beyond chance come first.
        ((own - other).abs() > GAP_RESOLUTION)
            .then(|| (own - other).abs() + f64::from(is_beyond_chance))
    });
    let pair = |question: PairQuestion| {
        let ([first, second], is_beyond_chance) = compare(question);
        PairChange {
            question: question.words(&counted),
            formula: question.formula(&counted),
            first,
            second,
            is_beyond_chance,
        }
    };
    let mut warnings = first.all_warnings().clone();
    warnings.add_new(second.messages());
    Ok(LogChanges {
        activities,
        pairs: widest.into_iter().take(MOST_PAIRS).map(pair).collect(),
        first_size: before.cases as u64,
        second_size: after.cases as u64,
        warnings,
    })
}
