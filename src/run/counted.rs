//! Numbers in messages.

use std::fmt::Display;

/// A number with the words that agree with it, as in "1 case has" and "2 cases have".
pub(crate) fn counted<N: Display + PartialEq + From<u8>>(
    count: N,
    one: &str,
    other: &str,
) -> String {
    format!("{count} {}", if count == N::from(1) { one } else { other })
}
