//! What a user should be told beside an answer: labels that do not match, doubled activities, livelock.

pub(crate) mod doubles;
pub(crate) mod labels;
pub(crate) mod livelock;
mod near_misses;
