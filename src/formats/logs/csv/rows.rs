//! Makes events of the rows below the header, and a log of those.

use csv::StringRecord;

use super::case_ids::{self, BETWEEN_PARTS, Caseless};
use super::columns::Columns;
use super::durations::CaseClock;
use super::fields::{SortingValues, clean, no_value, rank};
use super::headerless;
use super::hints::HintTexts;
use super::ordering::{Event, Table};
use super::shape::ShapeFaults;
use super::times::Times;
use crate::formats::ReadOptions;
use crate::formats::logs::classifier::EventSample;
use crate::formats::logs::lifecycle::{Lifecycles, class_of};
use crate::formats::text::number::excerpt;
use crate::formats::text::spreadsheet::unguarded;
use crate::model::{CsvColumns, Interner, LogBuilder};
use crate::run::{Error, Meter, Result, counted, message, option};

pub(super) struct Rows<'a> {
    columns: &'a Columns,
    options: &'a ReadOptions,
    meter: &'a Meter<'a>,
    cases: Interner<u8>,
    events: Vec<Event>,
    times: Times,
    ranks: SortingValues,
    hints: Vec<HintTexts>,
    lifecycles: Lifecycles<'a>,
    sample: EventSample,
    shape: ShapeFaults,
    caseless: Option<Caseless>,
    /// The first line of a ruled table that has no fields, and its text.
    first_remark: Option<(u64, String)>,
    joined: String,
    log: LogBuilder,
}

impl<'a> Rows<'a> {
    pub fn new(
        columns: &'a Columns,
        options: &'a ReadOptions,
        meter: &'a Meter<'a>,
    ) -> Result<Self> {
        Ok(Self {
            columns,
            options,
            meter,
            cases: Interner::default(),
            events: Vec::new(),
            times: Times::new(columns.times.clone(), options)?,
            ranks: SortingValues::default(),
            hints: columns.hints.iter().copied().map(HintTexts::new).collect(),
            lifecycles: Lifecycles::new(&options.lifecycle),
            sample: EventSample::default(),
            shape: ShapeFaults::default(),
            caseless: None,

            first_remark: None,
            joined: String::new(),
            log: LogBuilder::new(),
        })
    }

    pub fn bytes(&self) -> usize {
        let events = self.events.len() * (size_of::<Event>() + 4) + self.ranks.bytes();
        let hints: usize = self.hints.iter().map(HintTexts::bytes).sum();
        events + hints + self.times.bytes() + 2 * self.cases.bytes() + self.log.bytes()
    }

    pub fn add(&mut self, record: &StringRecord, line: u64) -> Result<()> {
        let Columns { header, case, activity, lifecycle, sorting, .. } = self.columns;
        let field = |column: usize| record.get(column).map_or("", clean);
        let mut case_id = field(case[0]);
        if case.len() > 1 {
            self.joined.clear();
            case.iter().for_each(|&column| {
                self.joined.extend(field(column).chars().chain([BETWEEN_PARTS]))
            });
            case_id = &self.joined[..self.joined.len() - 1];
        }
        // Only a row of a new case can be a title or a header, so the others need no such check.
        let last_case = self.events.last().map(|event| event.case);
        let known_case = last_case
            .filter(|&case| self.cases.get(case) == case_id.as_bytes())
            .or_else(|| self.cases.find(case_id.as_bytes()));
        if known_case.is_none()
            && (record.iter().map(clean).all(str::is_empty)
                || self.columns.is_around_events(record)?)
        {
            return Ok(());
        }
        if self.columns.is_ruled && record.len() == 1 {
            self.first_remark.get_or_insert_with(|| (line, excerpt(field(0))));
            return Ok(());
        }
        self.shape.check(record, line, self.columns)?;
        if known_case.is_none()
            && case_ids::stands_for_none(case_id, self.columns.has_lettered_cases)
        {
            self.caseless
                .get_or_insert_with(|| Caseless { id: case_ids::shown(case_id), line, rows: 0 })
                .rows += 1;
            return Ok(());
        }
        let case = known_case.unwrap_or_else(|| self.cases.intern(case_id.as_bytes()));
        let lifecycle = lifecycle.map_or("", field);
        if !self.lifecycles.keeps(lifecycle) {
            return Ok(());
        }
        self.joined.clear();
        for &column in activity {
            let value = Some(unguarded(field(column))).filter(|value| !value.is_empty());
            self.joined.push_str(value.ok_or_else(|| no_value(&header[column]))?);
            self.joined.push('+');
        }
        self.joined.pop();
        let class = class_of(&mut self.log, &self.joined, lifecycle);
        self.times.add(record, case, line, self.meter)?;
        if let Some(column) = *sorting {
            let value = field(column);
            let is_grouped = self.columns.sorts_by_counter
                && value.rsplit_once([',', '.']).is_some_and(|(_, last)| last.len() == 3);
            let rank = if is_grouped { rank(&value.replace([',', '.'], "")) } else { rank(value) };
            self.ranks.push(rank.ok_or_else(|| no_rank(value, &header[column]))?);
        }
        self.hints.iter_mut().for_each(|texts| texts.add(record));
        self.events.push(Event { case, class });
        if self.sample.next_event() {
            header
                .iter()
                .zip(record)
                .for_each(|(key, value)| self.sample.record(key, clean(value)));
        }
        Ok(())
    }

    pub fn finish(self) -> Result<LogBuilder> {
        case_ids::refuse_rounded(&self.cases)?;
        // A spreadsheet's merged cells name a case only in its first row, and a file without any case has another column for it.
        let has_one_row_each = self.events.len() == self.cases.len();
        if let Some(own) = self
            .caseless
            .as_ref()
            .filter(|own| self.events.is_empty() || own.id.is_empty() && has_one_row_each)
        {
            return Err(no_value(&self.columns.header[self.columns.case[0]]).on_line(own.line));
        }
        let (held, doubts) = (self.bytes(), self.doubts());
        let Self { columns, options, meter, mut log, .. } = self;
        let mut stamps = self.times.finish(meter)?;
        if let Some(column) = columns.sorting {
            stamps.evidence.add_ranks(&self.ranks.later, &columns.header[column])?;
        }
        let reverses_ties = options.reverse_ties;
        let activities = log.other_readings.classes.activities().to_vec();
        let table = Table {
            events: &self.events,
            activities: &activities,
            cases: self.cases.len(),
            ranks: &self.ranks,
            hints: &self.hints,
            reverses_ties,
        };
        let mut clock = options.keep_cases.then(|| CaseClock::new(&stamps, &self.hints));
        let findings = table.order(&mut stamps, meter, |trace, rows, stamps| {
            let variant = log.add_count(trace, 1);
            if let Some(clock) = &mut clock {
                let records = log.records.get_or_insert_default();
                let id = String::from_utf8_lossy(self.cases.get(records.variants.len() as u32));
                records.add_instants(
                    unguarded(&case_ids::shown(&id)),
                    variant,
                    clock.instants(rows, stamps).iter().copied(),
                );
            }
            meter.check_memory(held + log.bytes())
        })?;
        if let Some((records, clock)) = log.records.as_mut().zip(clock) {
            records.time_fault = clock.fault;
        }
        if !reverses_ties && !options.keep_ties {
            findings.refuse_unclear_ties()?;
        }
        let name = |column: usize| columns.header[column].clone();
        let used = CsvColumns {
            case: columns.case.iter().copied().map(name).collect::<Vec<_>>().join(","),
            activity: columns.activity.iter().copied().map(name).collect(),
            time: stamps.names.clone(),
            sorting: columns.sorting.map(name),
            lifecycle: columns.lifecycle.filter(|_| !options.lifecycle.is_empty()).map(name),
        };
        log.warnings = findings.warnings(&stamps, used.sorting.as_deref(), reverses_ties);
        for (texts, &cases) in self.hints.iter().zip(&findings.cases_changed_by_hint) {
            let hinted = name(texts.hint.column);
            log.warnings.extend((cases > 0).then(|| {
                message![format!(
                    "the column {hinted:?} would put the events of {} in another order",
                    counted(cases, "case", "cases")
                )]
                .remedy(message!["to go by it, ", texts.hint.role.option(&hinted, &stamps.names)])
            }));
        }
        log.warnings.extend(stamps.open_ends_warning());
        log.warnings.extend(doubts);
        log.warnings.extend(options.show_columns.then(|| format!("the columns are {used}")));
        log.columns = Some(used);
        self.lifecycles.finish(&mut log)?;
        let activity = columns.activity.first().map_or("", |&column| &columns.header[column]);
        log.other_readings.classifiers =
            self.sample.classifiers(activity, &columns.with_lifecycle());
        Ok(log)
    }

    /// Warnings that the file may be damaged.
    fn doubts(&self) -> Vec<String> {
        let remark = self.first_remark.as_ref().map(|(line, text)| {
            format!(
                "lines that are no rows of the table were left out, such as {text} on line {line}"
            )
        });
        let caseless = self.caseless.as_ref().map(Caseless::warning);
        let no_header = (!self.columns.has_header).then(|| headerless::WARNING.to_owned());
        [no_header, self.shape.swallowing_warning(), self.shape.short_warning(), remark, caseless]
            .into_iter()
            .flatten()
            .collect()
    }
}

fn no_rank(value: &str, column: &str) -> Error {
    Error::input(
        message![
            excerpt(value),
            format!(" in the sorting column {column:?} is not a number or a time")
        ]
        .remedy(message![
            "name another column with ",
            option("sorting-column"),
            ", or `none`"
        ]),
    )
}
