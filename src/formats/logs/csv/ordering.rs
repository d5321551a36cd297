//! Puts the events of each case in order: by time, then by the sorting column, then by row.

use super::date::NANOS;
use super::fields::{SortingValues, rank};
use super::hints::{HintRole, HintTexts};
use super::stamp::Stamp;
use super::times::Stamps;
use crate::formats::DateOrder;
use crate::run::{Error, Meter, Result, Warnings, counted, give, message, option};

const HOUR: i128 = 3600 * NANOS as i128;
/// An event on a placeholder day that lies so far before the rest of its case has no real time.
pub(super) const YEARS_TOO_EARLY: i128 = 5 * 365 * 24 * HOUR;
/// A file runs newest first if time goes back from row to row this many times as often as forth.
const NEWEST_FIRST_ODDS: u64 = 9;

#[derive(Clone, Copy)]
pub(super) struct Event {
    pub case: u32,
    pub class: u32,
}

/// All rows of a file.
pub(super) struct Table<'a> {
    pub events: &'a [Event],
    /// By event class.
    pub activities: &'a [u32],
    pub cases: usize,
    pub ranks: &'a SortingValues,
    pub hints: &'a [HintTexts],
    pub reverses_ties: bool,
}

/// What ordering has come across, for the warnings.
#[derive(Default)]
pub(super) struct Findings {
    /// From one row of a case to its next.
    steps: Steps,
    has_long_case: bool,
    /// Cases in which the order of the rows decides the trace.
    tied_cases: u64,
    cases_in_repeated_hour: u64,
    cases_with_placeholder: u64,
    pub cases_changed_by_hint: Vec<u64>,
    is_newest_first: bool,
}

#[derive(Default)]
struct Steps {
    forth: u64,
    back: u64,
}

impl Steps {
    fn count<T: PartialOrd>(&mut self, mut keys: impl Iterator<Item = T>) {
        let Some(mut last) = keys.next() else { return };
        for key in keys {
            self.forth += u64::from(key > last);
            self.back += u64::from(key < last);
            last = key;
        }
    }

    fn are_none(&self) -> bool {
        self.forth + self.back == 0
    }
}

#[derive(Clone, Copy)]
struct SortedRow {
    instant: i128,
    rank: i128,
    row: u32,
}

impl SortedRow {
    fn ties_with(&self, other: &Self) -> bool {
        (self.instant, self.rank) == (other.instant, other.rank)
    }
}

impl Table<'_> {
    /// Calls `emit` with the event classes of each case, and with their rows.
    pub fn order(
        &self,
        stamps: &mut Stamps,
        meter: &Meter<'_>,
        mut emit: impl FnMut(&[u32], &mut dyn Iterator<Item = u32>, &Stamps) -> Result<()>,
    ) -> Result<Findings> {
        let (chosen, times) = (stamps.evidence.choose(), &stamps.of_row[..]);
        let (mut findings, mut start) = (Findings::default(), 0);
        findings.cases_changed_by_hint = vec![0; self.hints.len()];
        let (rows, ends) = self.rows_by_case();
        for end in ends {
            let rows = &rows[std::mem::replace(&mut start, end)..end];
            meter.tick(200 * rows.len())?;
            let mut keyed = self.keyed(rows, times, chosen);
            findings.steps.count(keyed.iter().map(|event| event.instant));
            let mut trace = self.sorted_trace(&mut keyed);
            let differs = |other| self.sorted_trace(&mut self.keyed(rows, times, other)) != trace;
            stamps.evidence.compare(differs)?;
            findings.has_long_case |= rows.len() > 1;
            findings.tied_cases += u64::from(self.has_tie_that_matters(&keyed));
            findings.cases_in_repeated_hour +=
                u64::from(is_in_repeated_hour(&keyed, times, chosen));
            findings.cases_with_placeholder += u64::from(starts_with_placeholder(&keyed, times));
            for (texts, changed) in self.hints.iter().zip(&mut findings.cases_changed_by_hint) {
                let hinted = self.hinted_trace(texts, &keyed, times, chosen);
                *changed += u64::from(hinted.is_some_and(|hinted| hinted != trace));
            }
            trace.clear();
            trace.extend(keyed.iter().map(|event| self.events[event.row as usize].class));
            emit(&trace, &mut keyed.iter().map(|event| event.row), stamps)?;
        }
        let mut of_file = Steps::default();
        if findings.steps.are_none() {
            of_file.count(times.iter().map(|stamp| stamp.instant(chosen)));
        }
        let Steps { forth, back } = if of_file.are_none() { &findings.steps } else { &of_file };
        findings.is_newest_first = *back > 0 && *back >= NEWEST_FIRST_ODDS * forth;
        Ok(findings)
    }

    /// Row indices grouped by case, and where each case ends.
    fn rows_by_case(&self) -> (Vec<u32>, Vec<usize>) {
        let mut next = vec![0; self.cases];
        self.events.iter().for_each(|event| next[event.case as usize] += 1);
        let mut start = 0;
        for count in &mut next {
            (*count, start) = (start, start + *count);
        }
        let mut rows = vec![0; self.events.len()];
        for (row, event) in (0..).zip(self.events) {
            rows[next[event.case as usize]] = row;
            next[event.case as usize] += 1;
        }
        (rows, next)
    }

    fn keyed(&self, rows: &[u32], times: &[Stamp], order: DateOrder) -> Vec<SortedRow> {
        let keyed = |&row: &u32| SortedRow {
            instant: times.get(row as usize).and_then(|stamp| stamp.instant(order)).unwrap_or(0),
            rank: self.ranks.get(row as usize).and_then(|rank| rank.instant(order)).unwrap_or(0),
            row,
        };
        rows.iter().map(keyed).collect()
    }

    fn sorted_trace(&self, keyed: &mut [SortedRow]) -> Vec<u32> {
        if self.reverses_ties {
            keyed.reverse();
        }
        keyed.sort_by_key(|event| (event.instant, event.rank));
        keyed.iter().map(|event| self.activity(event)).collect()
    }

    /// The trace if the hint were followed, or `None` if it has no say.
    fn hinted_trace(
        &self,
        texts: &HintTexts,
        sorted: &[SortedRow],
        times: &[Stamp],
        order: DateOrder,
    ) -> Option<Vec<u32>> {
        let text = |event: &SortedRow| texts.of_row(event.row);
        let has_say = |pair: &[SortedRow]| match texts.hint.role {
            HintRole::BreaksTies => pair[0].ties_with(&pair[1]),
            HintRole::Zone => text(&pair[0]) != text(&pair[1]),
        };
        let mut events = sorted.windows(2).any(has_say).then(|| sorted.to_vec())?;
        match texts.hint.role {
            HintRole::BreaksTies => {
                for tied in events.chunk_by_mut(SortedRow::ties_with).filter(|tied| tied.len() > 1)
                {
                    tied.sort_by_cached_key(|event| {
                        rank(text(event)).map(|own| own.instant(order))
                    });
                }
            }
            HintRole::Zone => {
                for event in &mut events {
                    let zoned = times.get(event.row as usize)?.in_zone(text(event))?;
                    event.instant = zoned.instant(order)?;
                }
                events.sort_by_key(|event| event.instant);
            }
        }
        Some(events.iter().map(|event| self.activity(event)).collect())
    }

    fn activity(&self, event: &SortedRow) -> u32 {
        self.activities[self.events[event.row as usize].class as usize]
    }

    /// Whether some events that tie read otherwise backwards.
    fn has_tie_that_matters(&self, sorted: &[SortedRow]) -> bool {
        sorted.chunk_by(SortedRow::ties_with).any(|tied| {
            let activities = || tied.iter().map(|event| self.activity(event));
            tied.len() > 1 && !activities().eq(activities().rev())
        })
    }
}

fn starts_with_placeholder(sorted: &[SortedRow], times: &[Stamp]) -> bool {
    let [first, .., last] = sorted else { return false };
    last.instant - first.instant > YEARS_TOO_EARLY && times[first.row as usize].is_placeholder()
}

/// Whether two events are within an hour that came twice, so that either may be the earlier.
fn is_in_repeated_hour(sorted: &[SortedRow], times: &[Stamp], order: DateOrder) -> bool {
    let is_ambiguous = |event: &SortedRow| {
        times.get(event.row as usize).is_some_and(|stamp| stamp.is_ambiguous(order))
    };
    sorted
        .windows(2)
        .any(|pair| pair[1].instant - pair[0].instant < HOUR && pair.iter().all(is_ambiguous))
}

impl Findings {
    /// A list that was turned round has its ties backwards, and one that was sorted has not. The file does not tell which it is.
    pub fn refuse_unclear_ties(&self) -> Result<()> {
        if !self.is_newest_first || self.tied_cases == 0 {
            return Ok(());
        }
        let cases = counted(self.tied_cases, "case", "cases");
        Err(Error::input(message![format!("the rows run newest first, so in {cases} the order of events of the same time is unclear")]
.remedy(message![give("reverse-ties"), " if those run backwards too"]).remedy(message!["else ", option("keep-ties")])))
    }
    pub fn warnings(
        &self,
        stamps: &Stamps,
        sorting: Option<&str>,
        reverses_ties: bool,
    ) -> Warnings {
        let (names, mut warnings) = (&stamps.names, Warnings::default());
        let fallback = match sorting {
            Some(column) => format!("ordered by {column:?}"),
            None if reverses_ties => "in the reverse order of their rows".to_owned(),
            None => "in the order of their rows".to_owned(),
        };
        let is_constant = !names.is_empty() && self.has_long_case && self.steps.are_none();
        match &stamps.choice.reason {
            _ if is_constant && self.tied_cases > 0 => warnings.push(
                message![format!(
                    "{names:?} never changes within a case, so events are {fallback}"
                )]
                .remedy(message!["if another column has their time, ", give("time-column")]),
            ),
            _ if names.is_empty() && sorting.is_some() => {}
            Some(reason) if names.is_empty() => {
                warnings.push(format!("{reason}, so events are {fallback}"))
            }
            Some(reason) => warnings.push(format!("events are ordered by {names:?}, {reason}")),
            None => {}
        }
        warnings.extend(stamps.evidence.warnings());

        if self.cases_with_placeholder > 0 {
            warnings.push(format!(
                "{} an event whose time seems to stand for none, as 1900-01-01 does, and \
                 it was put first; give those rows a time or remove them",
                counted(self.cases_with_placeholder, "case has", "cases have")
            ));
        }
        if self.cases_in_repeated_hour > 0 {
            warnings.push(format!(
                "{} several events in the hour that comes twice when summer time ends, \
                 and these were ordered by the clock",
                counted(self.cases_in_repeated_hour, "case has", "cases have")
            ));
        }
        warnings
    }
}
