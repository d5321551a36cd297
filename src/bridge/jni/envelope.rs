//! What comes before the body of every request and of every reply.

use super::data::data;
use crate::run::{Bounds, Error, Limit, Message, declare};

data! { struct Header { operation: u32, wants_debug_records: bool, settings: Vec<NamedValue> } }
data! { struct NamedValue { name: String, value: String } }

data! {
    /// Without a failure, the body follows.
    struct Status { records: Vec<LogRecord>, failure: Option<Failure> }
}

data! {
    /// The level is from 1 for an error to 5 for a trace.
    struct LogRecord { level: u32, text: String }
}

declare! {
    #[java("Wire.FailureKind")]
    #[derive(Clone, Copy)]
    pub(super) enum FailureKind {
        Input,
        Io,
        Limit,
        Livelock,
        Cancelled,
        Panic,
    }
}

declare! {
    #[java("Limit")]
    /// What has stopped a call.
    #[derive(Clone, Copy)]
    pub(super) enum LimitKind {
        /// The markings that [`Options::withMaxMarkings`] allows.
        Markings,
        /// The native memory that [`Options::withMaxMemoryMb`] allows.
        Memory,
        /// The work that [`Options::withMaxWork`] allows.
        Work,
        /// The states that [`Options::withMaxAutomatonStates`] allows.
        AutomatonStates,
        /// The depth that [`Options::withMaxNesting`] allows.
        Nesting,
        /// The length that [`Options::withMaxLineBytes`] allows.
        LineBytes,
        /// The firings of a random run that [`EmscOptions::withMaxFirings`] allows.
        Firings,
        /// Bounds cannot be brought as close as [`Options::withTolerance`] asks.
        Precision,
        /// A marking has more tokens, or larger weights, than its semantics can represent.
        Range,
        /// The result does not fit in Java's heap, or in one of its arrays.
        JavaHeap,
    }
}

impl From<Limit> for LimitKind {
    fn from(limit: Limit) -> Self {
        match limit {
            Limit::Markings(_) => Self::Markings,
            Limit::Memory(_) => Self::Memory,
            Limit::Work(_) => Self::Work,
            Limit::AutomatonStates(_) => Self::AutomatonStates,
            Limit::Nesting(_) => Self::Nesting,
            Limit::LineBytes(_) => Self::LineBytes,
            Limit::Firings(_) => Self::Firings,
            Limit::Precision => Self::Precision,
            Limit::Range => Self::Range,
        }
    }
}

data! {
    struct Failure {
        kind: FailureKind,
        message: Message,
        file: Option<String>,
        /// 0 if it is not known, as for the column.
        line: u64,
        column: u64,
        limit: LimitKind,
        reached: Option<Bounds>,
        livelock: f64,
    }
}

impl Failure {
    /// A limit that is not the engine's is Java's own.
    pub fn new(kind: FailureKind, message: impl Into<Message>) -> Self {
        let (message, limit) = (message.into(), LimitKind::JavaHeap);
        Self { kind, message, file: None, line: 0, column: 0, limit, reached: None, livelock: 0.0 }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let of_kind = |kind: FailureKind| Self::new(kind, error.message());
        match &error {
            Error::Input { location, .. } => Self {
                file: location.file.clone(),
                line: location.line.unwrap_or(0),
                column: location.column.unwrap_or(0),
                ..of_kind(FailureKind::Input)
            },
            Error::Io { .. } => of_kind(FailureKind::Io),
            &Error::Limit { limit, reached, .. } => {
                Self { limit: limit.into(), reached, ..of_kind(FailureKind::Limit) }
            }
            &Error::Livelock { probability, .. } => {
                Self { livelock: probability, ..of_kind(FailureKind::Livelock) }
            }
            Error::Cancelled => of_kind(FailureKind::Cancelled),
        }
    }
}
