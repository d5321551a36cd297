//! What tools write where a value is missing.

/// pandas, R and databases each have their word.
pub(crate) fn is_missing(value: &str) -> bool {
    ["", "nan", "nat", "na", "n/a", "<na>", "null", "none"]
        .iter()
        .any(|word| value.eq_ignore_ascii_case(word))
}
