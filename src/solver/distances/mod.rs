//! Levenshtein distances between many traces, by Myers' bit vectors.
//!
//! The table of an edit distance has a row for each event of one trace, the **pattern**, and a column for
//! each event of the other, the **text**. Neighbours in a column differ by at most 1, so a column is two bit
//! vectors, and a dozen operations on words give the next one.
//!
//! Every cell is computed. On real logs, a band around the diagonal would spare at most a fifth of them.

mod column;
mod patterns;
mod script;

pub(crate) use self::patterns::Patterns;
pub(crate) use self::script::{EditOperation, EditScripts};
