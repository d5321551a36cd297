//! With which activity a case ends. That tells cases apart where a net has only one final marking.

use crate::analysis::log_shares::{CaseCounter, LogShare};
use crate::analysis::simulation::estimates::estimated_share;
use crate::analysis::simulation::sampling::{SampleOptions, each_run_of};
use crate::model::{Automaton, Log, Names, Net, Semantics, Spelled};
use crate::run::{
    Bounds, Meter, NetValue, Options, Phase, Result, Warnings, declare, key_prefixes,
};
use crate::solver::{Answer, Detail, Explorer, RunOutcome, Scalar, Shown, Wide};

declare! {
    #[java("LastActivities", "{rows}")]
    /// How likely each activity is to be the last of a case. A run that never ends has none.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct LastActivities {
        /// Those that were found in the net or in its log, starting with the likeliest.
        #[serde(rename = "last_activities")]
        pub rows: Vec<LastActivity>,
        /// What the user should know.
        #[serde(skip)]
        pub warnings: Warnings,
    }
}

declare! {
    #[java("LastActivities.Row", "{activity}: {probability}")]
    /// The cases that end with one activity.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct LastActivity {
        /// It is absent for the cases that have no event.
        pub activity: Option<String>,
        /// The share of all cases that end so.
        #[serde(flatten, serialize_with = "probability")]
        pub probability: NetValue,
        /// The same in the log, if one is known.
        #[serde(flatten)]
        pub log_share: Option<LogShare>,
    }
}

key_prefixes!(probability);

/// Its state is the **ending** of the trace so far: 0 for no activity, and else one more than the last one's id.
struct LastSeen<'a>(&'a Names);

impl Automaton for LastSeen<'_> {
    fn initial(&self) -> Result<Option<u32>> {
        Ok(Some(0))
    }

    fn step(&self, _: u32, activity: &str) -> Result<Option<u32>> {
        Ok(self.0.find(activity).map(|id| id + 1))
    }

    fn accepts(&self, _: u32) -> Result<bool> {
        Ok(true)
    }

    fn activities(&self) -> &[String] {
        self.0.all()
    }

    fn verdicts(&self) -> Option<Vec<u32>> {
        Some((0..=self.0.len() as u32).collect())
    }
}

/// The probability that a run ends with each activity.
pub fn last_activities(net: &Net, options: &Options<'_>) -> Result<LastActivities> {
    of_semantics(net, None, options)
}

/// Estimates the probability that a run ends with each activity.
pub fn estimate_last_activities(
    net: &Net,
    sampling: &SampleOptions,
    options: &Options<'_>,
) -> Result<LastActivities> {
    of_semantics(net, Some(sampling), options)
}

/// The share of the log's cases that end with each activity.
pub fn last_activity_shares(log: &Log) -> LastActivities {
    let counter = CaseCounter::new(log, 1);
    let row = |(ending, variants): (usize, Vec<usize>)| {
        let found = counter.of_variants(variants, None);
        let activity = activity_of(ending, log.names());
        LastActivity { activity, probability: NetValue::exact(found.share), log_share: Some(found) }
    };
    let rows = variants_by_ending(log, &mut log.names().clone()).into_iter().enumerate().map(row);
    LastActivities::new(rows, log.all_warnings().clone())
}

pub(crate) fn of_semantics(
    semantics: &dyn Semantics,
    sampling: Option<&SampleOptions>,
    options: &Options<'_>,
) -> Result<LastActivities> {
    let meter = &Meter::start(options, Phase::Exploring)?;
    let counter = CaseCounter::beside(semantics, semantics.labels().activities.len() + 1);
    let spelled = Spelled::new(semantics, counter.as_ref().map_or(&[], |own| own.log.activities()));
    let (values, mut warnings) = match sampling {
        Some(sampling) => estimate(spelled.get(), sampling, meter)?,
        None => solve(spelled.get(), meter)?,
    };
    let mut names = spelled.get().labels().activities.clone();
    let in_log =
        counter.as_ref().map(|own| variants_by_ending(own.log, &mut names)).unwrap_or_default();
    counter.iter().for_each(|own| warnings.add(own.log.all_warnings()));
    let row = |ending: usize| {
        let absent = NetValue { certainty: values[0].certainty, ..NetValue::exact(0.0) };
        let probability = values.get(ending).copied().unwrap_or(absent);
        let count = |own: &CaseCounter<'_>| {
            own.of_variants(in_log[ending].iter().copied(), Some(probability))
        };
        LastActivity {
            activity: activity_of(ending, &names),
            probability,
            log_share: counter.as_ref().map(count),
        }
    };
    Ok(LastActivities::new((0..=names.len()).map(row), warnings))
}

fn solve(semantics: &dyn Semantics, meter: &Meter<'_>) -> Result<(Vec<NetValue>, Warnings)> {
    let names = &semantics.labels().activities;
    let answer = Explorer::for_one(semantics, meter)?.endings(
        &LastSeen(names),
        Detail::Probabilities,
        meter,
    );
    let Answer { found, warnings, .. } = answer.map_err(crate::run::Error::without_bounds)?;
    let mut totals = vec![Wide::ZERO; names.len() + 1];
    for ending in &found.accepted {
        let total = &mut totals[ending.automaton_state as usize];
        *total = *total + ending.probability;
    }
    let rounding = (2 + found.accepted.len()) as f64 * f64::EPSILON;
    let value = |total: Wide| match found.undecided {
        None => NetValue::exact(total.to_probability()),
        Some(open) => {
            let upper = ((total.ceiling() + open) * (1.0 + rounding)).min(1.0);
            NetValue::within(Bounds { lower: total.floor() * (1.0 - rounding), upper }, false)
        }
    };
    Ok((totals.into_iter().map(value).collect(), semantics.warnings().and(&warnings)))
}

fn estimate(
    semantics: &dyn Semantics,
    sampling: &SampleOptions,
    meter: &Meter<'_>,
) -> Result<(Vec<NetValue>, Warnings)> {
    let (mut hits, mut open) = (vec![0; semantics.labels().activities.len() + 1], 0);
    let summary = each_run_of(Shown::Activities, semantics, sampling, meter, |run| {
        open += u64::from(run.fate == RunOutcome::Cut);
        hits[run.trace.last().map_or(0, |&last| last as usize + 1)] +=
            u64::from(run.fate == RunOutcome::Ended);
        Ok(())
    })?;
    Ok((
        hits.into_iter().map(|hits| estimated_share(hits, open, sampling.runs)).collect(),
        summary.warnings,
    ))
}

/// Adds the log's activities to the `names`.
fn variants_by_ending(log: &Log, names: &mut Names) -> Vec<Vec<usize>> {
    let ids: Vec<u32> = log.activities().iter().map(|own| names.intern(own)).collect();
    let mut groups = vec![Vec::new(); names.len() + 1];
    for variant in 0..log.variants().len() {
        groups[log.trace(variant).last().map_or(0, |&last| ids[last as usize] as usize + 1)]
            .push(variant);
    }
    groups
}

fn activity_of(ending: usize, names: &Names) -> Option<String> {
    ending.checked_sub(1).map(|id| names.get(id as u32).to_owned())
}

impl LastActivities {
    fn new(rows: impl Iterator<Item = LastActivity>, warnings: Warnings) -> Self {
        let occurs = |row: &LastActivity| {
            row.probability.value > 0.0 || row.log_share.is_some_and(|own| own.share > 0.0)
        };
        let mut rows: Vec<LastActivity> = rows.filter(occurs).collect();
        rows.sort_by(|a, b| b.probability.value.total_cmp(&a.probability.value));
        Self { rows, warnings }
    }
}
