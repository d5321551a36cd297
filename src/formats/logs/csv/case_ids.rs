//! Notices case ids that merge cases: those that a spreadsheet has rounded, and marks for none.

use crate::formats::text::number::excerpt;
use crate::model::Interner;

/// A spreadsheet keeps this many digits of a number, and writes zeros for the rest.
const KEPT_DIGITS: usize = 15;
/// Fewer such zeros in all may be chance.
const TELLING_ZEROS: usize = 3;

/// Without `NA`, which is an id where cases are lettered.
const NULLS: [&str; 10] =
    ["NULL", "null", "(null)", "None", "nan", "NaN", "<NA>", "N/A", "#N/A", "\\N"];

pub(super) fn null_warning(cases: &Interner<u8>) -> Option<String> {
    let null = NULLS.iter().find(|null| cases.find(null.as_bytes()).is_some())?;
    Some(format!(
        "the rows with the case id {null:?} were taken as one case; if they have none, remove them"
    ))
}

pub(super) fn rounding_warning(cases: &Interner<u8>) -> Option<String> {
    let ids = || (0..cases.len() as u32).map(|case| cases.get(case));
    let rounded = ids().find(|id| has_exponent(id)).or_else(|| zeroed(ids()))?;
    Some(format!(
        "case ids like {} seem to have been rounded by a spreadsheet, so different cases may have \
         merged; export the log again with that column as text",
        excerpt(&String::from_utf8_lossy(rounded))
    ))
}

fn is_digits(bytes: &[u8]) -> bool {
    !bytes.is_empty() && bytes.iter().all(u8::is_ascii_digit)
}

/// As `4.5E+12` or `1,23457e15`, but not the hexadecimal `4e12`.
fn has_exponent(id: &[u8]) -> bool {
    let Some(at) = id.iter().position(|byte| byte.eq_ignore_ascii_case(&b'e')) else {
        return false;
    };
    match (&id[..at], &id[at + 1..]) {
        ([b'1'..=b'9'], [b'+', exponent @ ..]) => is_digits(exponent),
        ([b'1'..=b'9', b'.' | b',', decimals @ ..], exponent) => {
            is_digits(decimals) && is_digits(exponent.strip_prefix(b"+").unwrap_or(exponent))
        }
        _ => false,
    }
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
