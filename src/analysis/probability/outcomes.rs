use indexmap::IndexMap;

use super::last_activities::LastActivities;
use crate::model::{AnyTrace, Marking, Net, Semantics, sum};
use crate::run::{Meter, Options, Phase, Result, Warnings, declare};
use crate::solver::{Answer, Detail, Explorer, Scalar, Wide};

declare! {
    #[java("Outcomes")]
    /// How the runs of a net end.
    ///
    /// If the markings are too many, these are the outcomes that were found, and each probability is a
    /// lower bound that `undecided` may add to.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct Outcomes {
        /// Each reachable final marking, starting with the most likely.
        #[java(hidden)]
        pub outcomes: Vec<Outcome>,
        /// The probability that a run never ends.
        #[java(getLivelockProbability)]
        pub livelock: f64,
        /// A reachable marking from which no run ends, if there is one.
        pub livelock_marking: Option<Marking>,
        /// The probability that a run gets stuck outside the final markings that the net declares.
        #[java(getStuckProbability)]
        pub stuck: f64,
        /// The likeliest marking in which that happens, if there is one.
        pub stuck_marking: Option<Marking>,
        /// The mass that was not followed to its end. It is 0 if the result is exact.
        pub undecided: f64,
        /// Whether no mass was dropped.
        #[serde(rename = "exact")]
        pub is_exact: bool,
        /// In the result of ProM's plug-in, the cases by their last activity, if one final marking does not tell them apart.
        #[serde(skip)]
        pub(crate) last_activities: Option<LastActivities>,
        /// What the user should know about the net.
        #[serde(skip)]
        pub warnings: Warnings,
    }
}

declare! {
    #[java("Wire.Outcome")]
    /// A final marking and the probability of ending in it.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct Outcome {
        /// The final marking.
        pub marking: Marking,
        /// Its probability.
        pub probability: f64,
    }
}

impl Outcomes {
    /// The probability of ending in any final marking that `selects` picks.
    pub fn probability_of(&self, selects: impl Fn(&Marking) -> bool) -> f64 {
        let selected = self.outcomes.iter().filter(|outcome| selects(&outcome.marking));
        sum(selected.map(|outcome| outcome.probability)).min(1.0)
    }
}

/// The probability of each final marking, and of livelock.
pub fn outcomes(net: &Net, options: &Options<'_>) -> Result<Outcomes> {
    of_semantics(net, options)
}

/// With the last activities, if there is only one outcome and they are quickly found.
#[cfg(feature = "bridges")]
pub(crate) fn in_detail(semantics: &dyn Semantics, options: &Options<'_>) -> Result<Outcomes> {
    const LIMITS_SHARE: usize = 20;
    let meter = Meter::start(options, Phase::Exploring)?;
    let mut found =
        meter.attempt_stage(0.9, || meter.relaying(|options| of_semantics(semantics, options)))?;
    if found.outcomes.len() == 1 && found.is_exact {
        let by_activity = meter.relaying(|options| {
            let mut quick = Options { wide_bounds: false, tolerance: 0.0, ..*options };
            quick.limits.max_markings /= LIMITS_SHARE;
            quick.limits.max_work /= LIMITS_SHARE as u64;
            super::last_activities::of_semantics(semantics, None, &quick)
        });
        found.last_activities = crate::run::unless_limited(by_activity)?.ok();
    }
    Ok(found)
}

pub(crate) fn of_semantics(semantics: &dyn Semantics, options: &Options<'_>) -> Result<Outcomes> {
    let meter = Meter::start(options, Phase::Exploring)?;
    let declaring = semantics.declaring_net();
    let anywhere = declaring.map(Net::ending_anywhere);
    let explorer = Explorer::for_one(anywhere.as_deref().map_or(semantics, |net| net), &meter)?;
    let Answer { found, warnings, .. } = explorer.endings(&AnyTrace, Detail::Markings, &meter)?;
    let is_exact = found.undecided.is_none();
    // The states of a semantics in Java may hold more than their tokens.
    let (mut totals, mut bytes) = (IndexMap::<(Marking, bool), Wide>::new(), 0);
    for ending in found.accepted {
        let state = ending.marking.unwrap_or_default();
        let (marking, is_stuck) =
            (semantics.describe(&state), declaring.is_some_and(|net| !net.ends_in(&state)));
        // A report of a marking takes several times its room.
        bytes += 6 * marking.bytes();
        meter.check_memory(bytes)?;
        meter.tick(marking.bytes())?;
        let add = |total: &mut Wide| {
            // A lower bound must not be rounded up.
            let margin = if is_exact { 1.0 } else { 1.0 - 2.0 * f64::EPSILON };
            *total = (*total + ending.probability) * Wide::new(margin);
        };
        totals.entry((marking, is_stuck)).and_modify(add).or_insert(ending.probability);
    }
    let [mut outcomes, mut stuck] = [Vec::new(), Vec::new()];
    for ((marking, is_stuck), total) in totals {
        let probability = if is_exact { total.to_probability() } else { total.floor() };
        if is_stuck { &mut stuck } else { &mut outcomes }.push(Outcome { marking, probability });
    }
    for list in [&mut outcomes, &mut stuck] {
        list.sort_by(|a, b| b.probability.total_cmp(&a.probability));
    }
    Ok(Outcomes {
        outcomes,
        stuck: sum(stuck.iter().map(|own| own.probability)).min(1.0),
        stuck_marking: stuck.into_iter().next().map(|own| own.marking),
        livelock: found.lost,
        livelock_marking: found.trap.map(|marking| semantics.describe(&marking)),
        undecided: found.undecided.unwrap_or(0.0),
        is_exact,
        last_activities: None,
        warnings: semantics.warnings().and(&warnings),
    })
}
