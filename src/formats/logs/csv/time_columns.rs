//! Finds the columns of a CSV log that order its events, and asks where a guess could misorder them.

use super::digits::{Clock, Digits};
use super::fields::values_in;
use super::names::{by_given_name, by_usual_name, plain};
use super::stamp;
use super::stamp::Stamp;
use crate::run::{Error, Result, message, option};

/// The most telling first, in the form that `plain` gives.
const NAMES: &[&str] = &[
    "timetimestamp",
    "eventtimetimestamp",
    "completetimestamp",
    "completiontimestamp",
    "completetime",
    "completiontime",
    "endtimestamp",
    "endtime",
    "timestamp",
    "eventtime",
    "datetime",
    "time",
    "date",
    "enddate",
    "starttimestamp",
    "starttime",
    "startdate",
    "eventdatetime",
    "eventdate",
    "activitydate",
];
/// Parts of names in several languages and in SAP's tables, each before those that it contains.
const DAY_WORDS: [&str; 7] = ["datum", "date", "dat", "day", "fecha", "jour", "dt"];
const TIME_WORDS: [&str; 11] =
    ["uhrzeit", "zeit", "time", "tijd", "heure", "hora", "ora", "zet", "uhr", "tim", "tm"];
const START_WORDS: [&str; 2] = ["start", "begin"];
const COMPLETE_WORDS: [&str; 4] = ["complet", "end", "finish", "stop"];
const HALF_WORDS: [&str; 4] = ["ampm", "amorpm", "meridiem", "meridian"];

/// What the first rows of a column hold.
#[derive(Clone, Copy, PartialEq)]
enum ColumnContent {
    Moments,
    Days,
    TimesOfDay,
    Numbers,
    Other,
}

/// The columns of a file, as candidates for its time.
#[derive(Clone)]
pub(super) struct Candidates {
    header: Vec<String>,
    contents: Vec<ColumnContent>,
    /// By column, its form if it is taken as days, and as times of day.
    as_days: Vec<Option<Digits>>,
    as_times: Vec<Option<Digits>>,
}

/// None, one, or a day and a time of day.
pub(super) struct Choice {
    pub columns: Vec<usize>,
    /// Why these, if the usual names did not settle it.
    pub reason: Option<String>,
}

fn content(values: &[&str]) -> ColumnContent {
    let has_time =
        |value: &&str| matches!(stamp::parse(value), Some(Stamp::Date(date)) if date.has_time);
    match values.first().map(|first| (stamp::parse(first), first)) {
        Some((Some(Stamp::Date(_)), _)) if values.iter().any(has_time) => ColumnContent::Moments,
        Some((Some(Stamp::Date(_)), _)) => ColumnContent::Days,
        Some((Some(Stamp::Number(..)), _)) => ColumnContent::Numbers,
        Some((None, first)) if stamp::is_time_of_day(first) => ColumnContent::TimesOfDay,
        _ => ColumnContent::Other,
    }
}

/// What is left of a name without one of the words, if it has any.
fn stem(name: &str, words: &[&str]) -> Option<String> {
    let name = plain(name);
    words
        .iter()
        .find_map(|word| name.rsplit_once(word))
        .map(|(before, after)| before.to_owned() + after)
}

/// As `UDATE` and `UTIME` do, or any day and a plain `Time`.
fn belong_together(day: &str, time: &str) -> bool {
    let stems = stem(day, &DAY_WORDS).zip(stem(time, &TIME_WORDS));
    stems.is_some_and(|(of_day, of_time)| of_time.is_empty() || of_day == of_time)
}

fn has_usual_name(name: &str) -> bool {
    NAMES.contains(&plain(name).as_str())
}

impl Candidates {
    pub fn new(header: &[String], rows: &[Vec<String>], case: &[usize]) -> Self {
        let values =
            |column: usize| values_in(rows, column).filter(|_| !case.contains(&column)).collect();
        let values: Vec<Vec<&str>> = (0..header.len()).map(values).collect();
        let as_day = |(values, name): (&Vec<&str>, &String)| {
            Digits::of_days(values, stem(name, &DAY_WORDS).is_some())
        };
        let mut found = Self {
            header: header.to_vec(),
            contents: values.iter().map(|values| content(values)).collect(),
            as_days: values.iter().zip(header).map(as_day).collect(),
            as_times: values.iter().map(|values| Digits::of_times(values)).collect(),
        };
        found.recognise_digits();
        found
    }

    /// Amounts and ids are digits too, so the name has to agree.
    fn recognise_digits(&mut self) {
        let has_spelled_dates = !self.dated().is_empty();
        for (column, name) in self.header.iter().enumerate() {
            let has_time_beside = (0..self.header.len()).any(|other| {
                belong_together(name, &self.header[other])
                    && (self.as_times[other].is_some()
                        || self.contents[other] == ColumnContent::TimesOfDay)
            });
            let speaks_of_time = stem(name, &DAY_WORDS).or(stem(name, &TIME_WORDS)).is_some();
            let is_meant =
                has_usual_name(name) || has_time_beside || (speaks_of_time && !has_spelled_dates);
            self.contents[column] = match self.as_days[column].filter(|_| is_meant) {
                Some(Digits::YearFirst(Some(_)) | Digits::YearLast { has_time: true }) => {
                    ColumnContent::Moments
                }
                Some(form) if form.needs_time_beside() && !has_time_beside => continue,
                Some(_) => ColumnContent::Days,
                None => continue,
            };
        }
        let days = self.holding(&[ColumnContent::Days]);
        for column in 0..self.header.len() {
            let is_its_day = |&day: &usize| {
                day != column && belong_together(&self.header[day], &self.header[column])
            };
            let may_be_time = self.as_times[column].is_some_and(|form| {
                self.contents[column] == ColumnContent::Numbers
                    || matches!(form, Digits::Dotted | Digits::OnDummyDay)
            });
            if may_be_time && days.iter().any(is_its_day) {
                self.contents[column] = ColumnContent::TimesOfDay;
            }
        }
    }

    /// The forms in which to read the chosen columns. AM or PM, and a zone, may follow the time.
    pub fn digits(&self, columns: &[usize]) -> Vec<Option<Digits>> {
        let is_time = |column: usize| self.contents[column] != ColumnContent::Other;
        let has_halves = columns.iter().any(|column| self.halves().contains(column));
        let mut forms = match *columns {
            [day, time, ..] if is_time(time) || self.as_times[time].is_some() => {
                vec![self.as_days[day], self.as_times[time]]
            }
            [only, ..] => vec![self.as_days[only].filter(|form| !form.needs_time_beside())],
            [] => Vec::new(),
        };
        if let [_, Some(Digits::Time(clock))] = &mut forms[..]
            && has_halves
        {
            *clock = Clock::OF_TWELVE_HOURS;
        }
        forms.resize(columns.len(), None);
        forms
    }

    /// The columns that say AM or PM.
    pub fn halves(&self) -> Vec<usize> {
        let is_half = |&column: &usize| stem(&self.header[column], &HALF_WORDS).is_some();
        self.holding(&[ColumnContent::Other]).into_iter().filter(is_half).collect()
    }

    /// Adds the column with the AM or PM of the chosen time, if there is one.
    pub fn add_half(&self, columns: &mut Vec<usize>) {
        let has_hours = |&&last: &&usize| {
            matches!(self.contents[last], ColumnContent::Moments | ColumnContent::TimesOfDay)
        };
        let Some(&time) = columns.last().filter(has_hours) else { return };
        let is_its_half =
            |&half: &usize| half == time + 1 || HALF_WORDS.contains(&&*plain(&self.header[half]));
        columns.extend(self.halves().into_iter().find(is_its_half));
    }

    /// The column with the start of events whose completion was chosen.
    pub fn start(&self) -> Option<usize> {
        let is_start = |&column: &usize| stem(&self.header[column], &START_WORDS).is_some();
        self.holding(&[ColumnContent::Moments])
            .into_iter()
            .find(is_start)
            .filter(|_| self.completion().is_some())
    }

    fn holding(&self, wanted: &[ColumnContent]) -> Vec<usize> {
        (0..self.header.len()).filter(|&column| wanted.contains(&self.contents[column])).collect()
    }

    fn dated(&self) -> Vec<usize> {
        self.holding(&[ColumnContent::Moments, ColumnContent::Days])
    }

    pub fn names(&self, columns: &[usize]) -> Vec<&String> {
        columns.iter().map(|&column| &self.header[column]).collect()
    }

    /// Every column that could be chosen.
    pub fn all(&self) -> Vec<usize> {
        let could_be = |&column: &usize| match self.contents[column] {
            ColumnContent::Numbers | ColumnContent::Other => {
                let name = &self.header[column];
                has_usual_name(name) || has_usual_name(&plain(name).replace("date", "time"))
            }
            _ => true,
        };
        (0..self.header.len()).filter(could_be).collect()
    }

    /// Without the columns that never change within a case, which are the case's and not the
    /// event's. A day stays if it has a time that changes, since a case may fit in one day.
    pub fn without(&self, constant: &[usize]) -> Self {
        let changing =
            |columns: Vec<usize>| columns.into_iter().filter(|column| !constant.contains(column));
        let dates: Vec<usize> = changing(self.dated()).collect();
        let is_pair =
            |day: usize, time: usize| belong_together(&self.header[day], &self.header[time]);
        let has_better_day = self.names(&dates).iter().any(|name| has_usual_name(name));
        let is_day_of = |day: usize, time: usize| match is_pair(day, time) {
            true => !has_better_day,
            false => dates.is_empty() && !self.dated().iter().any(|&other| is_pair(other, time)),
        };
        let mut fewer = self.clone();
        for &column in constant {
            let mut times = changing(self.holding(&[ColumnContent::TimesOfDay]));
            if self.contents[column] != ColumnContent::Days
                || !times.any(|time| is_day_of(column, time))
            {
                (fewer.header[column], fewer.contents[column]) =
                    (String::new(), ColumnContent::Other);
            }
        }
        fewer
    }

    pub fn given(&self, names: &str) -> Result<Choice> {
        let header = &self.header;
        let named = by_given_name(header, names).map(|column| vec![column]);
        let named =
            named.or_else(|| names.split(',').map(|name| by_given_name(header, name)).collect());
        let columns = named.or((names == "none").then(Vec::new));
        let columns = columns.ok_or_else(|| {
            Error::input(format!("there is no time column {names:?} among {header:?}"))
        })?;
        Ok(Choice { columns, reason: None })
    }

    /// Of a start and a completion, the completion.
    fn completion(&self) -> Option<usize> {
        let has = |column: usize, words: &[&str]| stem(&self.header[column], words).is_some();
        let with = |words: &[&str]| {
            self.dated().into_iter().filter(|&column| has(column, words)).collect::<Vec<_>>()
        };
        match (&with(&START_WORDS)[..], &with(&COMPLETE_WORDS)[..]) {
            (&[start], &[complete]) if start != complete => Some(complete),
            _ => None,
        }
    }

    pub fn guess(&self) -> Result<Choice> {
        let dated = self.dated();
        let times_of_day = self.holding(&[ColumnContent::TimesOfDay]);
        let ask = |candidates: &[usize]| {
            let ways = " one column, a day's and a time's with a comma between, or `none` for the order of the rows";
            Err(Error::input(
                message![format!(
                    "the order of events could come from {:?}",
                    self.names(candidates)
                )]
                .remedy(message!["give ", option("time-column"), ways]),
            ))
        };
        let announced =
            |columns: Vec<usize>, why: &str| Ok(Choice { columns, reason: Some(why.into()) });
        let named = by_usual_name(&self.header, NAMES).or_else(|| self.completion());
        let column = match (named, &dated[..]) {
            (Some(column), _) | (None, &[column]) => column,
            (None, []) => return announced(Vec::new(), "no time column was found"),
            (None, several) => return ask(several),
        };
        let day_names = [&plain(&self.header[column]).replace("time", "date"), "date"];
        let its_day = by_usual_name(&self.header, &day_names).filter(|&day| day != column);
        match (self.contents[column], &dated[..], &times_of_day[..]) {
            (ColumnContent::TimesOfDay, ..) if its_day.is_some() => {
                Ok(Choice { columns: its_day.into_iter().chain([column]).collect(), reason: None })
            }
            (ColumnContent::TimesOfDay, &[day], _) | (ColumnContent::Days, &[day], &[_]) => {
                announced(
                    vec![day, if day == column { times_of_day[0] } else { column }],
                    "as a day and a time of day",
                )
            }
            (ColumnContent::TimesOfDay, [_, ..], _) | (ColumnContent::Days, _, [_, ..]) => {
                ask(&[dated, times_of_day].concat())
            }
            (ColumnContent::Numbers, [], _) if its_day.is_none() => {
                announced(vec![column], "as plain numbers")
            }
            (ColumnContent::Numbers, ..) => {
                let unspelled_day = its_day.filter(|day| !dated.contains(day));
                ask(&[dated, Vec::from_iter(unspelled_day), vec![column]].concat())
            }
            _ if named.is_none() => announced(vec![column], "since no other column has dates"),
            _ => Ok(Choice { columns: vec![column], reason: None }),
        }
    }
}
