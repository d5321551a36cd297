//! The lines that database consoles, SAP's lists and Markdown put around a table's rows.

const LEAST_DASHES: usize = 3;

/// Such as `----+----` or `|:---|`.
pub(super) fn is_rule<'a>(fields: impl Iterator<Item = &'a str>) -> bool {
    let mut dashes = 0;
    let is_mark = |mark: char| {
        dashes += usize::from("-=_─═:".contains(mark));
        "-=_+|: ".contains(mark) || ('─'..='╿').contains(&mark)
    };
    fields.flat_map(str::chars).all(is_mark) && dashes >= LEAST_DASHES
}

/// Such as `(1,200 rows)` or `12 rows selected.`, in any language.
pub(super) fn is_row_count(fields: &[&str]) -> bool {
    let line = fields.join(",");
    let bracketed = line.strip_prefix('(').and_then(|own| own.strip_suffix(')'));
    let inner = bracketed.unwrap_or(&line);
    let after_number =
        inner.trim_start_matches(|own: char| own.is_ascii_digit() || ",.".contains(own));
    inner.starts_with(|own: char| own.is_ascii_digit())
        && after_number.trim_start().starts_with(char::is_alphabetic)
        && (bracketed.is_some() || (fields.len() == 1 && after_number.starts_with(' ')))
}

/// Whether two titles differ in no more than their numbers, as those of two pages do.
pub(super) fn is_same_title(one: &str, other: &str) -> bool {
    let words =
        |title: &str| title.replace(|own: char| own.is_ascii_digit() || own.is_whitespace(), "");
    one == other
        || (one.contains(char::is_alphabetic) && one.contains(' ') && words(one) == words(other))
}
