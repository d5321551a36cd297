//! Giving up is not failing: another method may still answer within the same limits.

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
