//! Collects the time of each row. Where several columns could hold it, their texts wait until it
//! has been seen which of them change within a case.

use csv::StringRecord;

use super::digits::Digits;
use super::fields::{clean, no_value};
use super::month_language::MonthLanguage;
use super::readings::Evidence;
use super::stamp::Stamp;
use super::time_columns::{Candidates, Choice};
use super::unclear_zone::UnclearZone;
use crate::formats::text::missing::is_missing;
use crate::formats::text::number::excerpt;
use crate::formats::{DateOrder, ReadOptions};
use crate::model::Interner;
use crate::run::{Error, Message, Meter, Result, counted, give, message, option};

/// The id of the empty text among the waiting ones.
const EMPTY: u32 = 0;
fn needing_other_times(fault: String) -> Error {
    let remedy = message![
        "name another column with ",
        option("time-column"),
        ", or `none` for the order of the rows"
    ];
    Error::input(message![fault].remedy(remedy))
}

pub(super) enum Times {
    UndecidedTimes(Box<UndecidedTimes>),
    Chosen(Box<Stamps>),
}

pub(super) struct UndecidedTimes {
    candidates: Candidates,
    date_order: Option<DateOrder>,
    columns: Vec<usize>,
    /// Those that settle the matter by changing.
    favourites: Vec<usize>,
    constant: Vec<usize>,
    texts: Interner<u8>,
    /// By row and then by column.
    values: Vec<u32>,
    lines: Vec<u64>,
    /// By case and then by column, the first value that is not empty.
    first_values: Vec<u32>,
}

pub(super) struct Stamps {
    pub choice: Choice,
    pub names: Vec<String>,
    /// By row, unless there is no time column.
    pub of_row: Vec<Stamp>,
    pub evidence: Evidence,
    /// The column with the start of an event, if its end was chosen.
    start: Option<(usize, String)>,
    /// How many events have no end, and the line of the first.
    open_ends: Option<(u64, u64)>,
    digits: Vec<Option<Digits>>,
    unclear_zone: UnclearZone,
    months: MonthLanguage,
    joined: String,
}

impl Times {
    pub fn new(candidates: Candidates, options: &ReadOptions) -> Result<Self> {
        let (columns, date_order) = (candidates.all(), options.date_order);
        let chosen =
            |choice: Choice| Ok(Self::Chosen(Stamps::new(choice, &candidates, date_order)));
        let favourites = match (&options.time_column, candidates.guess()) {
            (Some(names), _) => return chosen(candidates.given(names)?),
            (None, Ok(only)) if columns.iter().all(|column| only.columns.contains(column)) => {
                return chosen(only);
            }
            (None, Ok(first)) => first.columns,
            (None, Err(_)) => columns.clone(),
        };
        let mut texts = Interner::default();
        texts.intern(b"");
        let (values, lines, first_values) = Default::default();
        let constant = columns.clone();
        let columns = [columns, candidates.halves()].concat();
        Ok(Self::UndecidedTimes(Box::new(UndecidedTimes {
            candidates,
            date_order,
            columns,
            favourites,
            constant,
            texts,
            values,
            lines,
            first_values,
        })))
    }

    pub fn bytes(&self) -> usize {
        match self {
            Self::Chosen(stamps) => size_of_val(&stamps.of_row[..]),
            Self::UndecidedTimes(waiting) => {
                let values = waiting.values.len() + waiting.first_values.len();
                waiting.texts.bytes() + 4 * values + (8 + size_of::<Stamp>()) * waiting.lines.len()
            }
        }
    }

    pub fn add(
        &mut self,
        record: &StringRecord,
        case: u32,
        line: u64,
        meter: &Meter<'_>,
    ) -> Result<()> {
        let field = |column: usize| record.get(column).map_or("", clean);
        match self {
            Self::Chosen(stamps) => return stamps.add(field, line),
            Self::UndecidedTimes(waiting) => {
                waiting.add(field, case, line);
                if !waiting.favourites.iter().any(|column| waiting.constant.contains(column)) {
                    *self = Self::Chosen(waiting.parse(waiting.candidates.guess()?, meter)?);
                }
            }
        }
        Ok(())
    }

    pub fn finish(self, meter: &Meter<'_>) -> Result<Box<Stamps>> {
        match self {
            Self::Chosen(stamps) => Ok(stamps),
            Self::UndecidedTimes(waiting) => waiting.parse(waiting.last_choice()?, meter),
        }
    }
}

impl UndecidedTimes {
    fn add<'a>(&mut self, field: impl Fn(usize) -> &'a str, case: u32, line: u64) {
        let start = case as usize * self.columns.len();
        self.first_values.resize(self.first_values.len().max(start + self.columns.len()), EMPTY);
        for (&column, first) in self.columns.iter().zip(&mut self.first_values[start..]) {
            let value = self.texts.intern(field(column).as_bytes());
            if *first == EMPTY {
                *first = value;
            } else if value != EMPTY && value != *first {
                self.constant.retain(|&other| other != column);
            }
            self.values.push(value);
        }
        self.lines.push(line);
    }

    fn last_choice(&self) -> Result<Choice> {
        let first = self.candidates.guess();
        let fewer = self.candidates.without(&self.constant).guess()?;
        match first {
            Ok(first) if fewer.columns.is_empty() || fewer.columns == first.columns => Ok(first),
            _ => {
                let mut passed_over = self.constant.clone();
                passed_over.retain(|column| !fewer.columns.contains(column));
                let names = self.candidates.names(&passed_over);
                let since = if fewer.columns.is_empty() { "" } else { "since " };
                let reason = format!("{since}{names:?} never changes within a case");
                Ok(Choice { reason: Some(reason), ..fewer })
            }
        }
    }

    fn parse(&self, choice: Choice, meter: &Meter<'_>) -> Result<Box<Stamps>> {
        let mut stamps = Stamps::new(choice, &self.candidates, self.date_order);
        for (values, &line) in self.values.chunks(self.columns.len()).zip(&self.lines) {
            meter.tick(300)?;
            let field = |column: usize| {
                let place = self.columns.iter().position(|&own| own == column);
                let bytes = self.texts.get(place.map_or(EMPTY, |place| values[place]));
                std::str::from_utf8(bytes).unwrap_or_default()
            };
            stamps.add(field, line).map_err(|error| error.on_line(line))?;
        }
        Ok(stamps)
    }
}

impl Stamps {
    fn new(
        mut choice: Choice,
        candidates: &Candidates,
        date_order: Option<DateOrder>,
    ) -> Box<Self> {
        candidates.add_half(&mut choice.columns);
        let names: Vec<String> = candidates.names(&choice.columns).into_iter().cloned().collect();
        let start = candidates
            .start()
            .filter(|start| choice.columns.len() == 1 && choice.columns[0] != *start);
        Box::new(Self {
            start: start.map(|column| (column, candidates.names(&[column])[0].clone())),
            open_ends: None,
            evidence: Evidence::new(date_order, names.first().map_or("", String::as_str)),
            digits: candidates.digits(&choice.columns),
            of_row: Vec::new(),
            unclear_zone: UnclearZone::default(),
            months: MonthLanguage::default(),
            joined: String::new(),
            choice,
            names,
        })
    }

    pub fn open_ends_warning(&self) -> Option<Message> {
        let ((count, line), (_, start)) = self.open_ends.zip(self.start.as_ref())?;
        let (events, end) = (counted(count, "event has", "events have"), &self.names[0]);
        Some(
            message![format!("{events} no {end:?}, first on line {line}, so the start was taken")]
                .remedy(message![
                    "to order all events by their starts, ",
                    give("time-column").set_to_column(start)
                ]),
        )
    }

    fn add<'a>(&mut self, field: impl Fn(usize) -> &'a str, line: u64) -> Result<()> {
        if self.names.is_empty() {
            return Ok(());
        }
        self.joined.clear();
        for ((&column, digits), name) in
            self.choice.columns.iter().zip(&self.digits).zip(&self.names)
        {
            let mut value = field(column);
            if let Some((start, _)) = self.start.as_ref().filter(|_| is_missing(value)) {
                self.open_ends.get_or_insert((0, line)).0 += 1;
                value = field(*start);
            }
            if value.is_empty() {
                return Err(needing_other_times(no_value(name).to_string()));
            }
            match digits {
                Some(form) => {
                    self.joined.push_str(&form.spell(value).ok_or_else(|| no_time(value, name))?)
                }
                None => self.joined.push_str(value),
            }
            self.joined.push(' ');
        }
        let text = self.joined.trim_end();
        let mut stamp =
            self.unclear_zone.parse(text)?.ok_or_else(|| no_time(text, &self.names[0]))?;
        self.months.settle(&mut stamp, &mut self.of_row);
        self.evidence.add(&stamp, text, line)?;
        self.of_row.push(stamp);
        Ok(())
    }
}

fn no_time(text: &str, column: &str) -> Error {
    needing_other_times(format!(
        "{} in the column {column:?} is not a date and time",
        excerpt(text)
    ))
}
