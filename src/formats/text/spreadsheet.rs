//! A spreadsheet runs a CSV field like `=1+1` as a formula, unless an apostrophe comes first.

fn is_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@'])
}

pub(crate) fn guarded(text: &str) -> String {
    if is_like_formula(text) { format!("'{text}") } else { text.to_owned() }
}

/// With that apostrophe, and with the quotes that CSV needs.
pub(crate) fn field(text: &str) -> Vec<u8> {
    let mut row = Vec::new();
    // Writing to memory cannot fail.
    _ = csv::Writer::from_writer(&mut row).write_record([guarded(text)]);
    row.pop();
    row
}

pub(crate) fn unguarded(field: &str) -> &str {
    field.strip_prefix('\'').filter(|rest| is_like_formula(rest)).unwrap_or(field)
}
