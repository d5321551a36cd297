//! The files that hold an event log.

mod classifier;
pub(crate) mod csv;
mod lifecycle;
pub(crate) mod sample_file;
mod shares;
pub(crate) mod slang;
pub(crate) mod xes;
