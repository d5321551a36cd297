//! Notices rows that have other fields than the header, as in a damaged file.

use csv::StringRecord;

use super::columns::Columns;
use super::fields::clean;
use crate::run::{Error, Result, counted};

#[derive(Default)]
pub(super) struct ShapeFaults {
    short_rows: u64,
    /// The first line with a field that seems to hold whole rows.
    first_swallowing: Option<u64>,
}

impl ShapeFaults {
    pub fn check(&mut self, record: &StringRecord, line: u64, columns: &Columns) -> Result<()> {
        let Columns { separator, header, .. } = columns;
        if record.len() > header.len()
            && record.iter().skip(header.len()).any(|field| !clean(field).is_empty())
        {
            let (found, expected) = (record.len(), header.len());
            return Err(Error::input(format!(
                "this row has {found} fields and the header {expected}; does a field with the \
                 separator lack its quotes?"
            )));
        }
        self.short_rows += u64::from(header.iter().skip(record.len()).any(|name| !name.is_empty()));
        let looks_like_row =
            |text: &str| text.matches(char::from(*separator)).count() + 1 >= header.len();
        if memchr::memchr(b'\n', record.as_slice().as_bytes()).is_some()
            && record.iter().any(|field| clean(field).lines().skip(1).any(looks_like_row))
        {
            self.first_swallowing.get_or_insert(line);
        }
        Ok(())
    }

    pub fn swallowing_warning(&self) -> Option<String> {
        let line = self.first_swallowing?;
        Some(format!(
            "a quoted field on line {line} runs on over what look like further rows; is its quote a stray one?"
        ))
    }

    pub fn short_warning(&self) -> Option<String> {
        let rows = counted(self.short_rows, "row has", "rows have");
        (self.short_rows > 0)
            .then(|| format!("{rows} fewer fields than the header; is the file cut short?"))
    }
}
