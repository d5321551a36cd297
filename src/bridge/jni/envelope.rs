//! What comes before the body of every request and of every reply.

use log::Level;

use super::wire::{codes, message};
use crate::run::{Bounds, Error};

message! {
    struct Header { operation: u32, wants_debug_records: bool, settings: Vec<NamedValue> }
}

message! {
    struct NamedValue { name: String, value: String }
}

message! {
    /// Without a failure, the body follows.
    struct Status { records: Vec<LogRecord>, failure: Option<Failure> }
}

message! {
    struct LogRecord { level: Level, text: String }
}

codes!(Level { Error = 1, Warn = 2, Info = 3, Debug = 4, Trace = 5 });

message! {
    struct Interval { lower: f64, upper: f64 }
}

impl From<Bounds> for Interval {
    fn from(Bounds { lower, upper }: Bounds) -> Self {
        Self { lower, upper }
    }
}

pub(super) enum FailureKind {
    Input,
    Io,
    Limit,
    Livelock,
    Cancelled,
    Panic,
}

codes!(FailureKind { Input = 1, Io = 2, Limit = 3, Livelock = 4, Cancelled = 5, Panic = 6 });

message! {
    struct Failure {
        kind: FailureKind,
        message: String,
        file: Option<String>,
        /// 0 if it is not known, as for the column.
        line: u64,
        column: u64,
        reached: Option<Interval>,
        livelock: f64,
    }
}

impl Failure {
    pub fn new(kind: FailureKind, message: String) -> Self {
        Self { kind, message, file: None, line: 0, column: 0, reached: None, livelock: 0.0 }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let of_kind = |kind: FailureKind| Self::new(kind, error.for_java());
        match &error {
            Error::Input { location, .. } => Self {
                file: location.file.clone(),
                line: location.line.unwrap_or(0),
                column: location.column.unwrap_or(0),
                ..of_kind(FailureKind::Input)
            },
            Error::Io { .. } => of_kind(FailureKind::Io),
            Error::Limit { reached, .. } => {
                Self { reached: reached.map(Interval::from), ..of_kind(FailureKind::Limit) }
            }
            Error::Livelock { probability, .. } => {
                Self { livelock: *probability, ..of_kind(FailureKind::Livelock) }
            }
            Error::Cancelled => of_kind(FailureKind::Cancelled),
        }
    }
}
