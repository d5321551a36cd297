//! Finds the separator, the header row and the columns of a CSV log.

use csv::StringRecord;

use super::fields::{clean, is_number, values_in};
use super::hints::Hint;
use super::names;
use super::names::{CASE, by_given_name, by_given_names, by_usual_name, by_word, plain};
use super::time_columns::Candidates;
use super::{case_ids, frames, headerless, quotes};
use crate::formats::ReadOptions;
use crate::formats::logs::classifier::{LIFECYCLE, NAME};
use crate::formats::recognition::foreign;
use crate::formats::text::missing::is_missing;
use crate::model::Stage;
use crate::run::{Error, Result, message, option};

const SEPARATORS: [u8; 4] = *b",;\t|";
/// Rows in which the header and a sample of the data are looked for.
const PREVIEW_ROWS: usize = 200;
const LISTED_COLUMNS: usize = 50;

pub(super) struct Columns {
    pub separator: u8,
    /// `None` if the first rows do not tell.
    pub has_backslash_quotes: Option<bool>,
    /// Whether the header has a line of dashes above or below it.
    pub is_ruled: bool,
    /// The rows that come before the header.
    pub titles: Vec<Vec<String>>,
    /// If the file has none, the columns get made-up names.
    pub has_header: bool,
    pub header: Vec<String>,
    pub case: Vec<usize>,
    pub activity: Vec<usize>,
    pub lifecycle: Option<usize>,
    pub sorting: Option<usize>,
    /// Whether that has whole numbers, so that `1,000` is a thousand.
    pub sorts_by_counter: bool,
    pub times: Candidates,
    pub hints: Vec<Hint>,
    /// Whether `NA` is an id like the others, as far as the first rows show. It always is as a part of one.
    pub has_lettered_cases: bool,
}

pub(super) fn reader(separator: u8, has_backslash_quotes: Option<bool>) -> csv::ReaderBuilder {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true);
    builder.escape((has_backslash_quotes == Some(true)).then_some(b'\\'));
    builder
}

/// By its name, or else as a column of starts and completes.
fn lifecycle_column(header: &[String], rows: &[Vec<String>], activity: &[usize]) -> Option<usize> {
    let has_both = |&column: &usize| {
        let stages: Vec<_> =
            values_in(rows, column).filter(|value| !is_missing(value)).map(Stage::of).collect();
        let is_mostly_those = 2 * stages.iter().flatten().count() > stages.len();
        activity != [column]
            && is_mostly_those
            && stages.contains(&Some(Stage::Start))
            && stages.contains(&Some(Stage::Complete))
    };
    by_given_name(header, LIFECYCLE).or_else(|| (0..header.len()).find(has_both))
}

fn sorting_column(
    header: &[String],
    rows: &[Vec<String>],
    options: &ReadOptions,
) -> Result<Option<usize>> {
    // A column that is named for sorting has to have numbers, but a "sequence" may be anything.
    let has_numbers = |&column: &usize| {
        let mut values = values_in(rows, column).peekable();
        let is_meant = plain(&header[column]).contains("sorting");
        values.peek().is_some() && (is_meant || values.all(is_number))
    };
    match options.sorting_column.as_deref() {
        None if options.time_column.as_deref() == Some("none") => Ok(None),
        None => Ok(names::sorting_column(header).filter(has_numbers)),
        Some(name) => match by_given_name(header, name) {
            None if name != "none" => {
                Err(Error::input(format!("there is no sorting column {name:?} among {header:?}")))
            }
            found => Ok(found),
        },
    }
}

fn case_column(header: &[String], options: &ReadOptions) -> Option<Vec<usize>> {
    match &options.case_column {
        Some(names) => {
            by_given_names(header, names).or_else(|| Some(vec![by_given_name(header, names)?]))
        }
        None => {
            by_usual_name(header, CASE).or_else(|| by_word(header, "caseid")).map(|own| vec![own])
        }
    }
}

fn activity_columns(header: &[String], options: &ReadOptions) -> Option<Vec<usize>> {
    by_given_names(header, options.classifier.as_deref().unwrap_or(NAME))
}

/// The first rows, as one separator splits them.
struct FirstRows {
    separator: u8,
    has_backslash_quotes: Option<bool>,
    rows: Vec<Vec<String>>,
}

/// A row that names a case and an activity column.
struct HeaderRow<'a> {
    table: &'a FirstRows,
    row: usize,
    case: Vec<usize>,
    activity: Vec<usize>,
}

impl FirstRows {
    /// For options that name the columns as `column1` and the like.
    fn by_numbers(&self, options: &ReadOptions) -> Option<HeaderRow<'_>> {
        let names = headerless::names(&self.rows);
        let (case, activity) = (case_column(&names, options)?, activity_columns(&names, options)?);
        Some(HeaderRow { table: self, row: 0, case, activity })
    }

    fn possible_headers(&self, options: &ReadOptions) -> impl Iterator<Item = HeaderRow<'_>> {
        self.rows.iter().enumerate().filter_map(|(row, names)| {
            let case = case_column(names, options)?;
            let activity = activity_columns(names, options).filter(|own| *own != case)?;
            Some(HeaderRow { table: self, row, case, activity })
        })
    }
}

impl HeaderRow<'_> {
    fn is_event(&self) -> bool {
        let rows = &self.table.rows[self.row..];
        headerless::starts_with_date(rows)
            || headerless::comes_again(rows, self.case[0], self.activity[0])
    }

    fn differs_from_row_below(&self) -> bool {
        let rows = &self.table.rows[self.row..];
        let below =
            rows[1..].iter().find(|row| row.iter().any(|field| !field.is_empty()) && !is_rule(row));
        below.is_some_and(|below| below.len().abs_diff(rows[0].len()) > 1)
    }
}

impl Columns {
    pub fn find(preview: &str, options: &ReadOptions) -> Result<Self> {
        let separators = match options.separator {
            Some(given) if given.is_ascii() && !"\"\n\r".contains(given) => vec![given as u8],
            Some(given) => return Err(Error::input(format!("{given:?} cannot be a separator"))),
            None => SEPARATORS.to_vec(),
        };
        let table = |separator: u8| {
            let shown = || quotes::are_backslashed(preview.as_bytes(), separator);
            let has_backslash_quotes = options.backslash_quotes.then_some(true).or_else(shown);
            let records = reader(separator, has_backslash_quotes)
                .from_reader(preview.as_bytes())
                .into_records();
            let cleaned =
                |record: StringRecord| record.iter().map(|field| clean(field).to_owned()).collect();
            let rows = records.take(PREVIEW_ROWS).map_while(Result::ok).map(cleaned).collect();
            FirstRows { separator, has_backslash_quotes, rows }
        };
        let tables: Vec<FirstRows> = separators.into_iter().map(table).collect();
        // A title may mention the same words, but the header is as wide as the row below it.
        let headers = tables.iter().flat_map(|table| table.possible_headers(options));
        let best = headers.min_by_key(|header| (header.differs_from_row_below(), header.row));
        let (has_header, found) = match best {
            Some(own) if !(options.case_column.is_some() && own.is_event()) => (true, Some(own)),
            // The user has named two values of a row, and so their columns.
            Some(own) => (false, Some(HeaderRow { row: 0, ..own })),
            None => (false, tables.iter().find_map(|table| table.by_numbers(options))),
        };
        let HeaderRow { table, row: skipped_rows, case, activity } = found.ok_or_else(|| {
            foreign::refuse_other(preview).err().unwrap_or_else(|| no_header(&tables, options))
        })?;
        let (separator, rows) = (table.separator, &table.rows);
        let header = if has_header { rows[skipped_rows].clone() } else { headerless::names(rows) };
        let is_ruled = rows.iter().take(skipped_rows + 2).any(|row| is_rule(row));
        let is_data = |row: &&Vec<String>| {
            !rows[..=skipped_rows].contains(row)
                && row.get(case[0]).is_none_or(|id| plain(id) != plain(&header[case[0]]))
                && !is_rule(row)
                && (row.len() > 1 || !is_ruled)
        };
        let data: Vec<Vec<String>> = match has_header {
            true => rows[skipped_rows + 1..].iter().filter(is_data).cloned().collect(),
            false => rows.clone(),
        };
        let times = Candidates::new(&header, &data, &case);
        let mut hints = Hint::all(&header, &data, &times, options);
        let sorting = sorting_column(&header, &data, options)?;
        hints.retain(|hint| {
            !case.contains(&hint.column)
                && Some(hint.column) != sorting
                && !activity.contains(&hint.column)
        });
        Ok(Self {
            has_lettered_cases: case.len() > 1
                || values_in(&data, case[0]).all(|id| case_ids::is_lettered(id) || is_missing(id)),
            lifecycle: lifecycle_column(&header, &data, &activity),
            sorts_by_counter: sorting.is_some_and(|column| names::is_counter(&header[column])),
            sorting,
            times,
            hints,
            titles: rows[..skipped_rows].to_vec(),
            has_backslash_quotes: table.has_backslash_quotes,
            is_ruled,
            separator,
            has_header,
            header,
            case,
            activity,
        })
    }

    /// Whether a row is a rule or a count of the rows, or else a title or the header again, as where two exports were joined.
    pub fn is_around_events(&self, record: &StringRecord) -> Result<bool> {
        let fields = || record.iter().map(clean);
        let is_among_names =
            |field: &str| self.header.iter().any(|name| name.eq_ignore_ascii_case(field));
        let has_name = |&column: &usize| {
            record
                .get(column)
                .map(clean)
                .is_some_and(|field| !field.is_empty() && is_among_names(field))
        };
        let is_at_its_place = |&column: &usize| {
            record.get(column).is_some_and(|field| plain(field) == plain(&self.header[column]))
        };
        let needed = || self.activity.iter().chain(&self.case);
        let is_title = |title: &Vec<String>| match (&title[..], record.len()) {
            ([line], 1) => frames::is_same_title(line, clean(&record[0])),
            _ => fields()
                .filter(|field| !field.is_empty())
                .eq(title.iter().filter(|field| !field.is_empty())),
        };
        let is_total = || {
            fields()
                .find(|own| !own.is_empty())
                .is_some_and(|first| first.bytes().all(|own| own == b'*'))
        };
        if frames::is_rule(fields())
            || self.titles.iter().any(is_title)
            || (self.is_ruled && is_total())
            || (record.len() < self.header.len() && frames::is_row_count(&Vec::from_iter(fields())))
        {
            return Ok(true);
        }
        if !has_name(&self.case[0]) || !needed().all(has_name) {
            return Ok(false);
        }
        let is_used = |column: &usize| {
            needed().chain(&self.lifecycle).chain(&self.sorting).any(|own| own == column)
                || self.times.all().contains(column)
        };
        match (0..self.header.len()).filter(is_used).all(|column| is_at_its_place(&column)) {
            true => Ok(true),
            false => Err(Error::input(
                "the header comes again with other columns, or in another order; give the exports the same columns",
            )),
        }
    }

    /// The activity column with the lifecycle column, if there is one.
    pub fn with_lifecycle(&self) -> Vec<Vec<String>> {
        let columns: Option<Vec<usize>> =
            [NAME, LIFECYCLE].iter().map(|name| by_given_name(&self.header, name)).collect();
        columns
            .into_iter()
            .map(|columns| columns.iter().map(|&column| self.header[column].clone()).collect())
            .collect()
    }
}

fn is_rule(row: &[String]) -> bool {
    frames::is_rule(row.iter().map(String::as_str))
}

fn no_header(tables: &[FirstRows], options: &ReadOptions) -> Error {
    let rows = tables.iter().flat_map(|table| table.rows.iter().take(20));
    let Some(widest) = rows.rev().max_by_key(|row| row.len()).filter(|row| row.len() > 1) else {
        return Error::input(message![
            "the format is unknown: this is not XES, MXML, .slang, PNML, .slpn, or CSV with a usual separator (see ",
            option("separator"),
            ")"
        ]);
    };
    let [case, activity] = ["case-column", "activity-column"].map(option);
    for (option, given) in [(&case, &options.case_column), (&activity, &options.classifier)] {
        let is_about_numbers =
            |names: &&String| names.starts_with("column") || names.as_str() == NAME;
        let given = given
            .as_ref()
            .filter(|own| !is_about_numbers(own) && by_given_names(widest, own).is_none());
        if let Some(name) = given.and_then(|names| names::lacking(widest, names)) {
            let columns = &widest[..widest.len().min(LISTED_COLUMNS)];
            return Error::input(message![
                option.clone(),
                format!(" names {name}, but there is no such column among {columns:?}")
            ]);
        }
    }
    let (missing, naming) = match (case_column(widest, options), activity_columns(widest, options))
    {
        (None, None) => {
            ("case and activity columns", message!["name them with ", case, " and ", activity])
        }
        (None, Some(_)) => ("case column", message!["name it with ", case]),
        (Some(_), _) => ("activity column", message!["name it with ", activity]),
    };
    let advice = match tables.iter().any(|table| headerless::starts_with_date(&table.rows)) {
        true => {
            "the file seems to have no header, so call them column1, column2 and so on. A row is"
        }
        false => {
            "in a file without a header, they are column1, column2 and so on. The columns seem to be"
        }
    };
    let columns = format!("; {advice} {:?}", &widest[..widest.len().min(LISTED_COLUMNS)]);
    Error::input(message!["no header row has the ", missing].remedy(naming.then(columns)))
}
