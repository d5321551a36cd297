//! Time zones by abbreviation and by region.

use std::sync::{LazyLock, OnceLock};

use jiff::civil::DateTime;
use jiff::tz::{AmbiguousOffset, TimeZone, TimeZoneDatabase};

/// Hours ahead of UTC. Abbreviations with several meanings, such as CST and IST, are left out.
const ABBREVIATIONS: &[(&str, i64)] = &[
    ("z", 0),
    ("utc", 0),
    ("gmt", 0),
    ("wet", 0),
    ("west", 1),
    ("bst", 1),
    ("cet", 1),
    ("cest", 2),
    ("mez", 1),
    ("mesz", 2),
    ("eet", 2),
    ("eest", 3),
    ("msk", 3),
    ("hkt", 8),
    ("sgt", 8),
    ("jst", 9),
    ("kst", 9),
    ("aest", 10),
    ("aedt", 11),
    ("nzst", 12),
    ("nzdt", 13),
    ("est", -5),
    ("edt", -4),
    ("cdt", -5),
    ("mst", -7),
    ("mdt", -6),
    ("pst", -8),
    ("pdt", -7),
];

/// Takes the word in lower case.
pub(super) fn hours_ahead(word: &str) -> Option<i64> {
    ABBREVIATIONS.iter().find(|(name, _)| *name == word).map(|&(_, hours)| hours)
}

/// A region such as `Europe/Paris` in any letter case, and the text without it.
pub(super) fn split_region(text: &str) -> Option<(Region, String)> {
    let is_letter = |at: Option<&u8>| at.is_some_and(u8::is_ascii_alphabetic);
    let bytes = text.as_bytes();
    let slash = memchr::memchr_iter(b'/', bytes)
        .find(|&at| is_letter(bytes[..at].last()) && is_letter(bytes.get(at + 1)))?;
    let before = text[..slash].trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let after =
        text[slash..].trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "/_-+".contains(c));
    let name = &text[before.len()..text.len() - after.len()];
    Some((Region::named(name)?, format!("{before} {after}")))
}

struct Zone {
    lower_case_name: String,
    rules: OnceLock<Option<TimeZone>>,
}

/// Sorted by name. They come with the library, so that a log is read alike on every machine.
static ZONES: LazyLock<Vec<Zone>> = LazyLock::new(|| {
    let database = TimeZoneDatabase::bundled();
    let mut names: Vec<String> =
        database.available().map(|name| name.as_str().to_ascii_lowercase()).collect();
    names.sort_unstable();
    names
        .into_iter()
        .map(|lower_case_name| Zone { lower_case_name, rules: OnceLock::new() })
        .collect()
});

/// An index into [`ZONES`], because every event holds one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Region(u16);

impl Region {
    fn named(spelling: &str) -> Option<Self> {
        let wanted = spelling.to_ascii_lowercase();
        let index = ZONES.binary_search_by(|zone| zone.lower_case_name.cmp(&wanted)).ok()?;
        Some(Self(index.try_into().ok()?))
    }

    /// Seconds ahead of UTC. In an hour that is skipped or comes twice, it is the earlier offset.
    pub fn offset(self, local: DateTime) -> Option<i64> {
        let (AmbiguousOffset::Unambiguous { offset }
        | AmbiguousOffset::Gap { before: offset, .. }
        | AmbiguousOffset::Fold { before: offset, .. }) = self.offsets_at(local)?;
        Some(offset.seconds().into())
    }

    pub fn shows_twice(self, local: DateTime) -> bool {
        matches!(self.offsets_at(local), Some(AmbiguousOffset::Fold { .. }))
    }

    fn offsets_at(self, local: DateTime) -> Option<AmbiguousOffset> {
        let zone = &ZONES[usize::from(self.0)];
        let rules =
            zone.rules.get_or_init(|| TimeZoneDatabase::bundled().get(&zone.lower_case_name).ok());
        Some(rules.as_ref()?.to_ambiguous_timestamp(local).offset())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(text: &str) -> DateTime {
        text.parse().unwrap()
    }

    #[test]
    fn every_region_has_an_offset_in_every_century() {
        assert!(ZONES.len() > 400);
        for Zone { lower_case_name: name, .. } in ZONES.iter() {
            for time in ["1800-01-01T00:00:00", "2024-03-31T02:30:00", "9999-12-31T23:59:59"] {
                assert!(Region::named(name).unwrap().offset(at(time)).is_some(), "{name} {time}");
            }
        }
    }

    #[test]
    fn a_change_of_the_clocks_takes_the_earlier_offset() {
        let paris = Region::named("europe/PARIS").unwrap();
        let read = |time| (paris.offset(at(time)).unwrap() / 3600, paris.shows_twice(at(time)));
        assert_eq!(read("2024-03-31T02:30:00"), (1, false));
        assert_eq!(read("2024-03-31T03:00:00"), (2, false));
        assert_eq!(read("2024-10-27T02:30:00"), (2, true));
        assert_eq!(read("2024-10-27T03:00:00"), (1, false));
    }
}
