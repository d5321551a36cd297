//! Finds the separator, the header row and the columns of a CSV log.

use super::names::{CASE, by_given_name, by_usual_name, by_word};
use super::time_columns;
use crate::formats::ReadOptions;
use crate::formats::classifier::{LIFECYCLE, NAME};
use crate::run::{Error, Result};

const SEPARATORS: [u8; 4] = *b",;\t|";
/// Rows in which the header and a sample of the data are looked for.
const PREVIEW_ROWS: usize = 200;

pub(super) struct Columns {
    pub separator: u8,
    /// How many rows come before the header.
    pub skipped_rows: usize,
    pub header: Vec<String>,
    pub case: usize,
    pub activity: Vec<usize>,
    /// None, one, or a date and a time of day.
    pub time: Vec<usize>,
    pub warning: Option<String>,
}

pub(super) fn reader(separator: u8) -> csv::ReaderBuilder {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true);
    builder
}

/// A field without the blanks around it, or the quotes that such blanks hid from the parser.
pub(super) fn clean(field: &str) -> &str {
    let trimmed = field.trim();
    let inner = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|_| !field.starts_with('"')).map_or(trimmed, str::trim)
}

fn case_column(header: &[String], options: &ReadOptions) -> Option<usize> {
    match &options.case_column {
        Some(name) => by_given_name(header, name),
        None => by_usual_name(header, CASE).or_else(|| by_word(header, "caseid")),
    }
}

fn activity_columns(header: &[String], options: &ReadOptions) -> Option<Vec<usize>> {
    let classifier = options.classifier.as_deref().unwrap_or(NAME);
    match header.iter().position(|own| own == classifier) {
        Some(column) => Some(vec![column]),
        None => classifier.split(',').map(|name| by_given_name(header, name)).collect(),
    }
}

impl Columns {
    pub fn find(preview: &str, options: &ReadOptions) -> Result<Self> {
        let separators = match options.separator {
            Some(given) if given.is_ascii() && !"\"\n\r".contains(given) => vec![given as u8],
            Some(given) => return Err(Error::input(format!("{given:?} cannot be a separator"))),
            None => SEPARATORS.to_vec(),
        };
        let rows = |separator: u8| -> Vec<Vec<String>> {
            let records =
                reader(separator).from_reader(preview.as_bytes()).into_records().take(PREVIEW_ROWS);
            records
                .map_while(Result::ok)
                .map(|record| record.iter().map(|field| clean(field).to_owned()).collect())
                .collect()
        };
        let tables: Vec<(u8, Vec<Vec<String>>)> =
            separators.into_iter().map(|separator| (separator, rows(separator))).collect();
        let mut candidates = Vec::new();
        for (separator, rows) in &tables {
            for (index, row) in rows.iter().enumerate() {
                if let (Some(case), Some(activity)) =
                    (case_column(row, options), activity_columns(row, options))
                    && activity != [case]
                {
                    candidates.push((*separator, index, case, activity, rows));
                }
            }
        }
        // A title may mention the same words, but the header is as wide as the row below it.
        let best = candidates.into_iter().min_by_key(|(_, index, _, _, rows)| {
            let below =
                rows[index + 1..].iter().find(|row| row.iter().any(|field| !field.is_empty()));
            (below.is_some_and(|below| below.len().abs_diff(rows[*index].len()) > 1), *index)
        });
        let (separator, skipped_rows, case, activity, rows) =
            best.ok_or_else(|| no_header(&tables, options))?;
        let header = rows[skipped_rows].clone();
        let (time, warning) = match &options.time_column {
            Some(names) => (time_columns::given(&header, names)?, None),
            None => time_columns::guess(&header, &rows[skipped_rows + 1..], case)?,
        };
        Ok(Self { separator, skipped_rows, header, case, activity, time, warning })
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

fn no_header(tables: &[(u8, Vec<Vec<String>>)], options: &ReadOptions) -> Error {
    let rows = tables.iter().flat_map(|(_, rows)| rows.iter().take(20));
    let Some(widest) = rows.rev().max_by_key(|row| row.len()).filter(|row| row.len() > 1) else {
        return Error::input(
            "the format is unknown: this is not XES, .slang, PNML, .slpn, or CSV with a usual \
             separator (see --separator)",
        );
    };
    let missing = match (case_column(widest, options), activity_columns(widest, options)) {
        (None, None) => {
            "the case and activity columns; name them with --case-column and --activity-column"
        }
        (None, Some(_)) => "the case column; name it with --case-column",
        (Some(_), _) => "the activity column; name it with --activity-column",
    };
    Error::input(format!(
        "no header row has {missing}; the columns seem to be {:?}",
        &widest[..widest.len().min(50)]
    ))
}
