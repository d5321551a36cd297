//! The operations that make and save logs.

use super::data::data;
use super::files::{Output, Read};
use super::operation::{Call, Operation};
use super::registry::{self, Held};
use crate::formats::{self};
use crate::model::{CaseRecords, CsvColumns, Log, LogBuilder, Variant};
use crate::run::wire::malformed;
use crate::run::{Meter, Options, Phase, Result, Warnings};

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(20, "buildLog", build),
        Operation::new(21, "readLog", read),
        Operation::new(22, "writeSlang", write_slang),
    ]
}

data! {
    /// Distinct activities and distinct variants.
    struct LogData {
        activities: Vec<String>,
        /// The activity ids of all variants, and where each variant ends.
        events: Vec<u32>,
        ends: Vec<u32>,
        /// One of these two is empty.
        counts: Vec<u64>,
        probabilities: Vec<f64>,
        /// If there are any, the events are numbers of these.
        classes: Vec<EventClass>,
        /// If the classifier was chosen, the activities that were seen with complete events and others.
        doubled: Option<Vec<u32>>,
        cases: Option<CaseData>,
    }
}

data! {
    /// Each case's id and variant, and all their events' seconds since 1970. Those that are NaN or left out are not known.
    struct CaseData { ids: Vec<String>, variants: Vec<u32>, seconds: Vec<f64> }
}

data! {
    struct EventClass { activity: u32, lifecycle: String }
}

impl LogData {
    pub fn new(log: &Log) -> Self {
        let (mut events, mut ends) = (Vec::new(), Vec::new());
        for variant in 0..log.variants().len() {
            events.extend(log.trace(variant));
            ends.push(events.len() as u32);
        }
        let counts: Vec<u64> = log.variants().filter_map(Variant::count).collect();
        let probabilities = if counts.is_empty() { log.probabilities() } else { &[] }.to_vec();
        let (activities, classes) = (log.activities().to_vec(), Vec::new());
        Self {
            activities,
            events,
            ends,
            counts,
            probabilities,
            classes,
            doubled: Some(log.doubled().to_vec()),
            cases: None,
        }
    }

    pub fn to_log(&self, options: &Options<'_>) -> Result<Log> {
        let meter = Meter::start(options, Phase::Reading)?;
        let mut log = LogBuilder::new();
        self.activities.iter().for_each(|activity| _ = log.activities.intern(activity));
        let readings = &mut log.other_readings;
        readings.has_chosen_classifier = self.doubled.is_some();
        log.doubled = self.doubled.clone().unwrap_or_default();
        let are_below = |ids: &[u32], count: usize| {
            ids.iter().copied().max().is_none_or(|id| (id as usize) < count)
        };
        let activities = log.activities.len();
        if !are_below(&self.events, self.classes.len().max(activities))
            || !are_below(&log.doubled, activities)
        {
            return Err(malformed());
        }
        for (number, EventClass { activity, lifecycle }) in (0..).zip(&self.classes) {
            let is_known = (*activity as usize) < activities && *activity <= number;
            if !is_known || readings.classes.intern(*activity, lifecycle) != number {
                return Err(malformed());
            }
        }
        log.reserve(self.ends.len(), self.events.len());
        let mut start = 0;
        for (variant, &end) in self.ends.iter().enumerate() {
            let trace = self.events.get(start..end as usize).ok_or_else(malformed)?;
            match (self.counts.get(variant), self.probabilities.get(variant)) {
                (Some(&count), None) => _ = log.add_count(trace, count),
                (None, Some(&probability)) => log.add_probability(trace, probability),
                _ => return Err(malformed()),
            }
            meter.tick(100 + trace.len())?;
            start = end as usize;
        }
        if let Some(CaseData { ids, variants, seconds }) = &self.cases {
            let (records, mut seconds) = (
                log.records.insert(CaseRecords::default()),
                seconds.iter().copied().chain(std::iter::repeat(f64::NAN)),
            );
            for (id, &variant) in ids.iter().zip(variants) {
                let start = variant
                    .checked_sub(1)
                    .and_then(|before| self.ends.get(before as usize))
                    .unwrap_or(&0);
                let end = self.ends.get(variant as usize).ok_or_else(malformed)?;
                let instants =
                    formats::logs::csv::since_1970(seconds.by_ref().take((end - start) as usize));
                records.add_instants(id, variant, instants.into_iter());
            }
        }
        Some(log.build()?)
            .filter(|log| log.variants().len() == self.ends.len() || !self.classes.is_empty())
            .ok_or_else(malformed)
    }
}

data! {
    struct ColumnRole { role: String, names: Vec<String> }
}

data! {
    struct LogReply {
        number: u64,
        traces: u64,
        events: u64,
        warnings: Warnings,
        columns: Vec<ColumnRole>,
    }
}

impl LogReply {
    fn new(log: Log) -> Self {
        let traces = log.trace_count();
        let events = log.event_count();
        let warnings = log.all_warnings().clone();
        let role = |(role, names): (&str, &[String])| ColumnRole {
            role: role.into(),
            names: names.to_vec(),
        };
        let columns = log.columns().into_iter().flat_map(CsvColumns::by_role).map(role).collect();
        Self { number: registry::hold(log), traces, events, warnings, columns }
    }
}

data! {
    struct BuildLog { data: LogData }
}

data! {
    /// It has the variants, if they are not those that were sent.
    struct BuiltLog { data: Option<LogData>, log: LogReply }
}

fn build(request: BuildLog, call: &Call<'_>) -> Result<BuiltLog> {
    let log = request.data.to_log(&call.options)?;
    let has_merged = request.data.classes.len() > request.data.activities.len();
    Ok(BuiltLog { data: has_merged.then(|| LogData::new(&log)), log: LogReply::new(log) })
}

data! {
    struct LogWithData { data: LogData, log: LogReply }
}

impl LogWithData {
    fn new(log: Log) -> Self {
        Self { data: LogData::new(&log), log: LogReply::new(log) }
    }
}

fn read(request: Read, call: &Call<'_>) -> Result<LogWithData> {
    let log = formats::read_log(request.input.source(), call.format, &call.options)?;
    Ok(LogWithData::new(log))
}

data! {
    struct WriteLog { log: Held<Log>, output: Output }
}

fn write_slang(request: WriteLog, call: &Call<'_>) -> Result<()> {
    formats::write_slang(&request.log, request.output.sink(), &call.options)
}
