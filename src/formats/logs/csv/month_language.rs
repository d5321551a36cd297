//! Reads a column's months in the first language that has them all: `lis` is November in Polish, and October in Croatian.

use std::collections::BTreeMap;

use super::date::Date;
use super::date_words::{LANGUAGES, Word};
use super::stamp::Stamp;
use crate::formats::DateOrder;

#[derive(Default)]
pub(super) struct MonthLanguage {
    /// Each with its month, and a date that has to exist in it.
    seen: BTreeMap<Word, (u8, Date)>,
}

impl MonthLanguage {
    /// Sets the month of a `stamp`, and of the `earlier` ones if it shows another language.
    pub fn settle(&mut self, stamp: &mut Stamp, earlier: &mut [Stamp]) {
        let Stamp::Date(date) = stamp else { return };
        let Some(word) = date.month_name else { return };
        let is_day_in =
            |date: &Date, month: u8| date.in_month(month).day(DateOrder::DayMonthYear).is_some();
        if !self.seen.get(&word).is_some_and(|&(month, _)| is_day_in(date, month)) {
            self.seen.insert(word, (word.month().unwrap_or_default(), *date));
            let months_in = |language: u8| -> Option<Vec<u8>> {
                let month = |(word, (_, date)): (&Word, &(u8, Date))| {
                    word.month_in(language).filter(|&month| is_day_in(date, month))
                };
                self.seen.iter().map(month).collect()
            };
            let (months, mut has_changed) = ((0..LANGUAGES).find_map(months_in), false);
            for ((month, _), new) in self.seen.values_mut().zip(months.into_iter().flatten()) {
                has_changed |= std::mem::replace(month, new) != new;
            }
            if has_changed {
                earlier.iter_mut().for_each(|own| self.apply(own));
            }
        }
        self.apply(stamp);
    }

    fn apply(&self, stamp: &mut Stamp) {
        if let Stamp::Date(date) = stamp
            && let Some(&(month, _)) = date.month_name.and_then(|word| self.seen.get(&word))
        {
            *date = date.in_month(month);
        }
    }
}
