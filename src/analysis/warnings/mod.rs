//! What a user should be told beside an answer: labels that do not match, and livelock.

pub(crate) mod labels;
pub(crate) mod livelock;
pub(super) mod near_misses;
