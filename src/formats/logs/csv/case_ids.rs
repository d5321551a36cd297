//! Notices case ids that merge cases: those that a spreadsheet has rounded, and marks for none.

use crate::formats::text::missing::is_missing;
use crate::formats::text::number::excerpt;
use crate::model::Interner;
use crate::run::{Error, Result, counted};

/// A spreadsheet keeps this many digits of a number, and writes zeros for the rest.
const KEPT_DIGITS: usize = 15;
/// Fewer such zeros in all may be chance.
const TELLING_ZEROS: usize = 3;

/// A spreadsheet writes a number out unless it has more digits than this. R does not, and has `1e+05` after `99999`.
/// Java has `1.0E7` after `9999999.0`.
const PLAIN_DIGITS: u32 = 11;
/// Beside the words for any missing value.
const NULLS: [&str; 12] = [
    "(null)",
    "[null]",
    "<null>",
    "#N/A",
    "#NV",
    "#N/D",
    "?",
    "\\N",
    "nil",
    "undefined",
    "(blank)",
    "-",
];

/// Stands between the parts of an id from several columns. No text has it, so different ids stay different.
pub(super) const BETWEEN_PARTS: char = '\0';

/// As a user sees it.
pub(super) fn shown(id: &str) -> String {
    id.replace(BETWEEN_PARTS, "+")
}

/// The rows that belong to no case, with the first one's id and line.
pub(super) struct Caseless {
    pub id: String,
    pub line: u64,
    pub rows: u64,
}

impl Caseless {
    pub fn warning(&self) -> String {
        let (rows, Self { id, line, .. }) = (counted(self.rows, "row was", "rows were"), self);
        format!("{rows} left out for having no case, such as line {line} with the case id {id:?}")
    }
}

/// As `A`, `B` and so on, among which `NA` comes too.
pub(super) fn is_lettered(id: &str) -> bool {
    (1..=3).contains(&id.len()) && id.bytes().all(|byte| byte.is_ascii_uppercase())
}

pub(super) fn stands_for_none(id: &str, are_lettered: bool) -> bool {
    id.split(BETWEEN_PARTS).any(|part| {
        let is_null = is_missing(part) || NULLS.iter().any(|null| part.eq_ignore_ascii_case(null));
        is_null && !(are_lettered && is_lettered(part))
    })
}

pub(super) fn refuse_rounded(cases: &Interner<u8>) -> Result<()> {
    let ids = || {
        (0..cases.len() as u32)
            .flat_map(|case| cases.get(case).split(|&byte| byte == BETWEEN_PARTS as u8))
    };
    let mut has_plain_numbers = None;
    let is_rounded = |id: &&[u8]| {
        lost_digits(id).is_some_and(|exponent| {
            exponent >= PLAIN_DIGITS
                || !*has_plain_numbers.get_or_insert_with(|| {
                    ids().any(|id| is_digits(id.strip_suffix(b".0").unwrap_or(id)))
                })
        })
    };
    match ids().find(is_rounded).or_else(|| zeroed(ids())) {
        None => Ok(()),
        Some(id) => Err(Error::input(format!(
            "case ids like {} have been rounded by a spreadsheet, so different cases may have merged; \
             export the log again with that column as text",
            excerpt(&String::from_utf8_lossy(id))
        ))),
    }
}

fn is_digits(bytes: &[u8]) -> bool {
    !bytes.is_empty() && bytes.iter().all(u8::is_ascii_digit)
}

/// The exponent of an id like `4.5E+12` or `1,23457e15`, unless it has all its digits. The hexadecimal `4e12` is none.
fn lost_digits(id: &[u8]) -> Option<u32> {
    let at = id.iter().position(|byte| byte.eq_ignore_ascii_case(&b'e'))?;
    let (decimals, exponent) = match (&id[..at], &id[at + 1..]) {
        ([b'1'..=b'9'], [b'+', exponent @ ..]) => (0, exponent),
        ([b'1'..=b'9', b'.' | b',', decimals @ ..], exponent) if is_digits(decimals) => {
            (decimals.len(), exponent)
        }
        _ => return None,
    };
    let exponent: u32 = std::str::from_utf8(exponent).ok()?.parse().ok()?;
    (decimals < exponent as usize).then_some(exponent)
}

/// An id that uses all the kept digits, if every long id has only zeros after those.
fn zeroed<'a>(ids: impl Iterator<Item = &'a [u8]>) -> Option<&'a [u8]> {
    let (mut zeros, mut example) = (0, None);
    for id in ids.filter(|id| id.len() > KEPT_DIGITS && id[0] != b'0' && is_digits(id)) {
        if id[KEPT_DIGITS..].iter().any(|&digit| digit != b'0') {
            return None;
        }
        zeros += id.len() - KEPT_DIGITS;
        example = example.or(Some(id).filter(|id| id[KEPT_DIGITS - 1] != b'0'));
    }
    example.filter(|_| zeros >= TELLING_ZEROS)
}
