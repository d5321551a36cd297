//! Giving up is not failing: another method may still answer within the same limits.

use std::fmt;

use super::{Error, Limit, Result};

/// What a method has found, or why it gave up. It comes inside a [`Result`], whose errors (bad
/// input, cancelling) end the whole call.
pub(crate) type Attempt<T> = Result<T, GaveUp>;

/// Why a method gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GaveUp {
    /// It has used up its share of this limit.
    Reached(Limit),
    /// A sample of its work shows that it would pass this limit, so it stopped early.
    Hopeless(Limit),
    /// A place got more tokens than its packed markings can count.
    TokenOverflow,
}

impl GaveUp {
    /// The limit to tell the user of, if no other method answers.
    pub fn limit(self) -> Limit {
        match self {
            Self::Reached(limit) | Self::Hopeless(limit) => limit,
            Self::TokenOverflow => Limit::Range,
        }
    }
}

/// For the log. An attempt often has only a part of the user's limit, so the limit's number is left out.
impl fmt::Display for GaveUp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let resource = match self.limit() {
            Limit::Markings(_) => "markings",
            Limit::Memory(_) => "memory",
            Limit::Work(_) => "work",
            Limit::Precision => return f.write_str("its bounds are not close enough"),
            other if *self != Self::TokenOverflow => return other.fmt(f),
            _ => return f.write_str("a place has too many tokens"),
        };
        match self {
            Self::Hopeless(_) => write!(f, "it would pass its budget of {resource}"),
            _ => write!(f, "it has used its budget of {resource}"),
        }
    }
}

impl From<GaveUp> for Error {
    fn from(gave_up: GaveUp) -> Self {
        gave_up.limit().into()
    }
}

/// Takes reaching a limit for giving up, and lets all other errors through.
pub(crate) fn unless_limited<T>(result: Result<T>) -> Result<Attempt<T>> {
    match result {
        Ok(found) => Ok(Ok(found)),
        Err(Error::Limit { limit, .. }) => Ok(Err(GaveUp::Reached(limit))),
        Err(other) => Err(other),
    }
}
