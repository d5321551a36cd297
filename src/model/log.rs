use std::borrow::Cow;
use std::mem::take;
use std::sync::{Arc, OnceLock};

use super::{
    CaseRecords, CaseSource, CsvColumns, EventClasses, Interner, Names, OtherReadings, PrefixTree,
};
use crate::run::{Error, Message, Meter, Options, Result, Warnings};

/// A shortfall from 1 below this is the rounding of printed probabilities, not missing mass.
const ROUNDING: f64 = 1e-14;
/// Probabilities may add up to this much over 1.
const EXCESS: f64 = 1e-9;

/// An event log as its variants and their probabilities. Clones share their data.
#[derive(Clone, Debug)]
pub struct Log {
    data: Arc<Data>,
}

#[derive(Debug)]
struct Data {
    activities: Names,
    traces: Interner<u32>,
    probabilities: Vec<f64>,
    /// `None` for a log that was given as probabilities.
    counts: Option<Vec<u64>>,
    warnings: Warnings,
    cases: Option<CaseSource>,
    other_readings: OtherReadings,
    /// The cases as traces of event classes, if some activity has several. Its own activities mean nothing.
    by_class: Option<Log>,
    /// The activities that have events of several lifecycles.
    doubled: Vec<u32>,
    /// Whether it stands in for the log that the user gave.
    #[cfg_attr(not(feature = "bridges"), expect(dead_code))]
    is_matched: bool,
    columns: Option<CsvColumns>,
    tree: OnceLock<PrefixTree>,
}

/// How often an activity happens in a log.
#[derive(Clone, Copy, Default)]
pub(crate) struct LogFrequency {
    /// The share of the cases that have it.
    pub cases: f64,
    /// Its mean number of events in a case.
    pub events: f64,
}

/// One distinct trace of a log.
#[derive(Clone, Copy, Debug)]
pub struct Variant<'a> {
    log: &'a Log,
    index: usize,
}

impl<'a> Variant<'a> {
    /// The trace.
    pub fn activities(self) -> impl ExactSizeIterator<Item = &'a str> {
        self.log.trace(self.index).iter().map(move |&id| self.log.data.activities.get(id))
    }

    /// The share of the log that has this trace.
    pub fn probability(self) -> f64 {
        self.log.data.probabilities[self.index]
    }

    /// How many traces are this variant, unless the log was given as probabilities.
    pub fn count(self) -> Option<u64> {
        self.log.data.counts.as_ref().map(|counts| counts[self.index])
    }
}

impl Log {
    /// The variants in order of first appearance.
    pub fn variants(&self) -> impl ExactSizeIterator<Item = Variant<'_>> {
        (0..self.data.traces.len()).map(|index| Variant { log: self, index })
    }

    /// The distinct activities in order of first appearance.
    pub fn activities(&self) -> &[String] {
        self.data.activities.all()
    }

    /// The number of traces. In a log given as probabilities, each variant counts once.
    pub fn trace_count(&self) -> u64 {
        self.variants().map(|variant| variant.count().unwrap_or(1)).sum()
    }

    /// The number of events in the traces that [`Self::trace_count`] counts.
    pub fn event_count(&self) -> u64 {
        let events =
            |v: Variant<'_>| v.count().unwrap_or(1).saturating_mul(v.activities().len() as u64);
        self.variants().map(events).fold(0, u64::saturating_add)
    }

    /// What was assumed or ignored while reading the log.
    pub fn warnings(&self) -> &[String] {
        &self.data.warnings
    }

    /// The warnings as data.
    pub fn messages(&self) -> &[Message] {
        self.data.warnings.messages()
    }

    pub(crate) fn all_warnings(&self) -> &Warnings {
        &self.data.warnings
    }

    /// The columns that were used, if the log was read from CSV.
    pub fn columns(&self) -> Option<&CsvColumns> {
        self.data.columns.as_ref()
    }

    pub(crate) fn has_counts(&self) -> bool {
        self.data.counts.is_some()
    }

    pub(crate) fn names(&self) -> &Names {
        &self.data.activities
    }

    pub(crate) fn activity_id(&self, activity: &str) -> Option<u32> {
        self.data.activities.find(activity)
    }

    pub(crate) fn find_variant(&self, trace: &[u32]) -> Option<usize> {
        self.data.traces.find(trace).map(|variant| variant as usize)
    }

    pub(crate) fn doubled(&self) -> &[u32] {
        &self.data.doubled
    }

    #[inline]
    pub(crate) fn trace(&self, variant: usize) -> &[u32] {
        self.data.traces.get(variant as u32)
    }

    /// A log of some variants, in the given order and with the same activity ids.
    pub(crate) fn of_variants(&self, variants: &[usize]) -> Result<Self> {
        let mut part = LogBuilder::with_activities_of(self);
        variants.iter().for_each(|&variant| _ = part.add_count(self.trace(variant), 1));
        part.build()
    }

    /// With its prefix tree, and the results that an analysis has for each variant.
    pub(crate) fn bytes(&self) -> usize {
        self.data.activities.bytes() + self.data.traces.bytes() + 128 * self.data.traces.len()
    }

    pub(crate) fn probabilities(&self) -> &[f64] {
        &self.data.probabilities
    }

    /// By activity.
    pub(crate) fn frequencies(&self) -> Vec<LogFrequency> {
        let mut frequencies = vec![LogFrequency::default(); self.activities().len()];
        let mut last_seen_in = vec![usize::MAX; frequencies.len()];
        for (variant, &mass) in self.probabilities().iter().enumerate() {
            for &activity in self.trace(variant) {
                let own = &mut frequencies[activity as usize];
                own.events += mass;
                if std::mem::replace(&mut last_seen_in[activity as usize], variant) != variant {
                    own.cases = (own.cases + mass).min(1.0);
                }
            }
        }
        frequencies
    }

    pub(crate) fn has_cases(&self) -> bool {
        self.data.cases.is_some()
    }

    /// It may read the log's file again.
    pub(crate) fn case_records(&self, options: &Options<'_>) -> Result<Arc<CaseRecords>> {
        let none = || {
            Error::input(
                "the log has only variants and no case ids; give one that has, such as XES or CSV",
            )
        };
        let records = self.data.cases.as_ref().ok_or_else(none)?.0(options)?;
        let mut counts = vec![0; self.variants().len()];
        for &variant in &records.variants {
            counts.get_mut(variant as usize).into_iter().for_each(|count| *count += 1);
        }
        let are_its_own = self.data.counts.as_ref() == Some(&counts)
            && (self.trace_count(), self.event_count())
                == (records.variants.len() as u64, records.events as u64);
        are_its_own
            .then_some(records)
            .ok_or_else(|| Error::input("the log's cases are no longer those that were read"))
    }

    /// As its reader gave it, with an event for each lifecycle.
    pub(crate) fn by_class(&self) -> &Self {
        self.data.by_class.as_ref().unwrap_or(self)
    }

    pub(crate) fn other_readings(&self) -> &OtherReadings {
        &self.data.other_readings
    }

    /// Without lifecycles, each activity is a class.
    pub(crate) fn event_classes(&self) -> Cow<'_, EventClasses> {
        let mut classes = Cow::Borrowed(&self.data.other_readings.classes);
        for activity in classes.activities().len() as u32..self.activities().len() as u32 {
            classes.to_mut().intern(activity, "");
        }
        classes
    }

    #[cfg(feature = "bridges")]
    pub(crate) fn is_matched(&self) -> bool {
        self.data.is_matched
    }

    pub(crate) fn has_same_cases(&self, other: &Self) -> bool {
        let is_same = |(own, other): (Variant<'_>, Variant<'_>)| {
            own.count() == other.count() && own.activities().eq(other.activities())
        };
        self.variants().len() == other.variants().len()
            && self.variants().zip(other.variants()).all(is_same)
    }

    /// With a new name for each activity. Variants may merge.
    pub(crate) fn renamed(&self, names: &[String], notes: Vec<Message>) -> Result<Self> {
        let names: Vec<Option<String>> = names.iter().cloned().map(Some).collect();
        self.matched(self, &names, notes).build()
    }

    /// With an activity for each of the [`Self::event_classes`], or none to leave its events out.
    pub(crate) fn reclassified(
        &self,
        names: &[Option<String>],
        notes: Vec<Message>,
    ) -> Result<Self> {
        self.matched(self.by_class(), names, notes).build()
    }

    /// This log of the same file, as open to a choice of lifecycle as the `given` one.
    pub(crate) fn in_place_of(&self, given: &Self, note: Message) -> Result<Self> {
        let (cases, classes) = (self.by_class(), self.event_classes());
        let mut log = self.matched(self, &[], vec![note]);
        log.activities = self.data.activities.clone();
        log.add_all(cases, (0..classes.activities().len() as u32).map(Some).collect());
        log.other_readings =
            OtherReadings { classes: classes.into_owned(), ..given.other_readings().clone() };
        log.build()
    }

    /// Takes the `cases` under new names, if there are any.
    fn matched(&self, cases: &Self, names: &[Option<String>], notes: Vec<Message>) -> LogBuilder {
        let mut log = LogBuilder {
            columns: self.data.columns.clone(),
            is_matched: true,
            ..LogBuilder::new()
        };
        log.warnings = self.messages().iter().cloned().chain(notes).collect();
        log.other_readings.has_chosen_classifier = true;
        let ids: Vec<Option<u32>> =
            names.iter().map(|name| Some(log.activities.intern(name.as_ref()?))).collect();
        if !ids.is_empty() {
            log.add_all(cases, ids);
        }
        log
    }

    pub(crate) fn prefix_tree(&self, meter: &Meter<'_>) -> Result<&PrefixTree> {
        if let Some(tree) = self.data.tree.get() {
            return Ok(tree);
        }
        let tree = PrefixTree::new(&self.data.traces, self.data.activities.len(), meter)?;
        Ok(self.data.tree.get_or_init(|| tree))
    }
}

/// Collects traces for a [`Log`], either all with counts or all with probabilities.
#[derive(Clone, Debug, Default)]
pub struct LogBuilder {
    pub(crate) activities: Names,
    traces: Interner<u32>,
    counts: Vec<u64>,
    probabilities: Vec<f64>,
    fault: Option<String>,
    pub(crate) warnings: Warnings,
    /// If it has event classes, the traces are made of those.
    pub(crate) other_readings: OtherReadings,
    /// Where only a sample of the lifecycles is known, the activities that were seen to be doubled.
    pub(crate) doubled: Vec<u32>,
    is_matched: bool,
    pub(crate) columns: Option<CsvColumns>,
    /// Of the traces as they are added, if those are single cases.
    pub(crate) records: Option<CaseRecords>,
    /// Otherwise, how they can be had.
    pub(crate) cases: Option<CaseSource>,
}

impl LogBuilder {
    /// A builder with no traces.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a trace `count` times.
    pub fn trace(
        &mut self,
        activities: impl IntoIterator<Item: AsRef<str>>,
        count: u64,
    ) -> &mut Self {
        if count > 0 {
            let trace = self.intern(activities);
            self.add_count(&trace, count);
        }
        self
    }

    /// Adds one case with its id, and the time of each event in seconds if it is known. Waits and [odd
    /// cases](crate::odd_cases) need every trace to be added in this way.
    pub fn case(
        &mut self,
        id: &str,
        events: impl IntoIterator<Item = (impl AsRef<str>, Option<f64>)>,
    ) -> &mut Self {
        let (activities, times): (Vec<_>, Vec<_>) = events.into_iter().unzip();
        let trace = self.intern(activities);
        let variant = self.add_count(&trace, 1);
        self.records.get_or_insert_default().add(
            id,
            variant,
            times.into_iter().map(|own| own.unwrap_or(f64::NAN)),
        );
        self
    }

    /// Adds probability to a trace. Probabilities that add up to less than 1 are scaled up.
    pub fn variant(
        &mut self,
        activities: impl IntoIterator<Item: AsRef<str>>,
        probability: f64,
    ) -> &mut Self {
        if probability != 0.0 {
            let trace = self.intern(activities);
            self.add_probability(&trace, probability);
        }
        self
    }

    /// With no traces, but with the activity ids of a log.
    pub(crate) fn with_activities_of(log: &Log) -> Self {
        Self { activities: log.data.activities.clone(), ..Self::new() }
    }

    /// The log of one trace.
    pub(crate) fn of_trace(trace: impl IntoIterator<Item: AsRef<str>>) -> Result<Log> {
        let mut log = Self::new();
        log.trace(trace, 1);
        log.build()
    }

    #[cfg(feature = "bridges")]
    pub(crate) fn reserve(&mut self, variants: usize, events: usize) {
        self.traces.reserve(variants, events);
    }

    /// Returns the index of the variant.
    pub(crate) fn add_count(&mut self, trace: &[u32], count: u64) -> u32 {
        let variant = self.traces.intern(trace) as usize;
        self.counts.resize(self.traces.len(), 0);
        self.counts[variant] = self.counts[variant].saturating_add(count);
        variant as u32
    }

    pub(crate) fn add_probability(&mut self, trace: &[u32], probability: f64) {
        if !(0.0..=1.0 + EXCESS).contains(&probability) {
            self.fault = Some(format!("a trace has probability {probability}, outside 0 to 1"));
        }
        let variant = self.traces.intern(trace) as usize;
        self.probabilities.resize(self.traces.len(), 0.0);
        self.probabilities[variant] += probability;
    }

    /// Adds the cases of a log, with a new id for each event or without it.
    fn add_all(&mut self, log: &Log, ids: Vec<Option<u32>>) {
        let (mut trace, mut variants) = (Vec::new(), Vec::new());
        for (index, variant) in log.variants().enumerate() {
            trace.clear();
            trace.extend(log.trace(index).iter().filter_map(|&id| ids[id as usize]));
            match variant.count() {
                Some(count) => variants.push(self.add_count(&trace, count)),
                None => self.add_probability(&trace, variant.probability()),
            }
        }
        self.cases = log.has_cases().then(|| CaseSource::derived(log, ids, variants));
    }

    pub(crate) fn bytes(&self) -> usize {
        let (variants, classes) =
            (self.traces.bytes() + 16 * self.traces.len(), &self.other_readings.classes);
        let copies = if self.has_doubled_activity() { 2 } else { 1 };
        self.activities.bytes()
            + classes.bytes()
            + copies * variants
            + self.records.as_ref().map_or(0, CaseRecords::bytes)
    }

    fn has_doubled_activity(&self) -> bool {
        self.other_readings.classes.activities().len() > self.activities.len()
    }

    fn intern(&mut self, activities: impl IntoIterator<Item: AsRef<str>>) -> Vec<u32> {
        activities.into_iter().map(|name| self.activities.intern(name.as_ref())).collect()
    }

    /// Checks the log. A log without traces is an error.
    pub fn build(mut self) -> Result<Log> {
        if let Some(records) = self.records.take() {
            if records.variants.len() as u64
                != self.counts.iter().fold(0, |sum: u64, &own| sum.saturating_add(own))
            {
                return Err(Error::input(
                    "a log takes single cases or traces with counts, not both",
                ));
            }
            self.cases = Some(CaseSource::kept(records));
        }
        if !self.has_doubled_activity() {
            return self.build_with(None);
        }
        let Self { traces, counts, probabilities, .. } = &mut self;
        let (traces, counts, probabilities) = (take(traces), take(counts), take(probabilities));
        let by_class =
            Self { traces, counts, probabilities, cases: self.cases.take(), ..Self::new() }
                .build()?;
        self.add_all(
            &by_class,
            self.other_readings.classes.activities().iter().copied().map(Some).collect(),
        );
        self.warnings.add(by_class.all_warnings());
        self.build_with(Some(by_class))
    }

    fn build_with(self, by_class: Option<Log>) -> Result<Log> {
        let Self {
            activities,
            traces,
            counts,
            mut probabilities,
            fault,
            mut warnings,
            other_readings,
            doubled,
            is_matched,
            columns,
            cases,
            records: _,
        } = self;
        if let Some(fault) = fault {
            return Err(Error::input(fault));
        }
        match (counts.is_empty(), probabilities.is_empty()) {
            (true, true) => return Err(Error::input("the log has no traces")),
            (false, false) => {
                return Err(Error::input("a log takes counts or probabilities, not both"));
            }
            (false, true) => probabilities = shares(&counts)?,
            (true, false) => warnings.extend(scale_up(&mut probabilities)?),
        }
        let counts = Some(counts).filter(|counts| !counts.is_empty());
        let tree = OnceLock::new();
        let data = Data {
            activities,
            traces,
            probabilities,
            counts,
            warnings,
            doubled: [doubled, other_readings.classes.doubled()].concat(),
            other_readings,
            cases,
            by_class,
            is_matched,
            columns,
            tree,
        };
        Ok(Log { data: Arc::new(data) })
    }
}

fn shares(counts: &[u64]) -> Result<Vec<f64>> {
    let total = counts.iter().fold(0, |sum: u64, &count| sum.saturating_add(count));
    if total > i64::MAX as u64 {
        return Err(Error::input("the log has 2^63 or more traces"));
    }
    Ok(counts.iter().map(|&count| count as f64 / total as f64).collect())
}

/// Returns a warning if that changes more than the last digits.
fn scale_up(probabilities: &mut [f64]) -> Result<Option<String>> {
    let total = super::sum(probabilities.iter().copied());
    if total > 1.0 + EXCESS {
        return Err(Error::input(format!(
            "the probabilities add up to {total}, which is more than 1"
        )));
    }
    if 1.0 - total > ROUNDING {
        probabilities.iter_mut().for_each(|probability| *probability /= total);
    }
    Ok((1.0 - total > EXCESS).then(|| {
    format!("the log's probabilities add up to {total}, which is less than 1, so they were scaled up")
}))
}
