use std::fmt;

use super::{Bounds, Message, MessageKind, give, message, option};

/// The result of anything that can fail in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A net, log, specification or option is not valid.
    #[error("{location}{message}")]
    #[non_exhaustive]
    Input {
        /// Where the fault is.
        location: Location,
        /// What is wrong.
        message: String,
        /// The same as data.
        detail: Box<Message>,
    },
    /// A file could not be read or written.
    #[error("{file}: {source}")]
    #[non_exhaustive]
    Io {
        /// The file's name.
        file: String,
        /// What the system reported.
        source: std::io::Error,
    },
    /// The work needs more than one of the [`Limits`](super::Limits) allows.
    #[error("{}", self.message())]
    #[non_exhaustive]
    Limit {
        /// Where reading stopped, if a file passed the limit.
        location: Location,
        /// The limit and its setting.
        limit: Limit,
        /// True bounds on the value, if any were reached.
        reached: Option<Bounds>,
        /// A 99% confidence interval, if the value was being estimated from random runs.
        estimated: Option<Box<Bounds>>,
        /// Set if the net is unbounded, so that no limit would be high enough.
        growth: Option<Box<Growth>>,
        /// What the limit has stopped, where the limit alone does not tell.
        detail: Option<Box<Message>>,
    },
    /// The analysis is defined only for nets whose runs all end.
    #[error("{}", self.message())]
    #[non_exhaustive]
    Livelock {
        /// The probability of never ending.
        probability: f64,
        /// A marking from which no run ends.
        marking: String,
        /// Whether those runs are stuck outside the declared final markings, and not in livelock.
        is_stuck: bool,
    },
    /// The [`Monitor`](super::Monitor) asked to stop.
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    /// The error as data, with the same sentence.
    pub fn message(&self) -> Message {
        match self {
            Self::Input { location, detail, .. } => {
                message![location.to_string(), (**detail).clone()]
            }
            Self::Limit { location, limit, reached, estimated, growth, detail } => {
                let stopped = detail.as_deref().cloned().unwrap_or_else(|| (*limit).into());
                let explained =
                    explain_limit(stopped, growth.as_deref(), *reached, estimated.as_deref());
                message![location.to_string(), explained].of_kind(MessageKind::Limit)
            }
            Self::Livelock { probability, marking, is_stuck } => {
                explain_livelock(*probability, marking, *is_stuck)
            }
            Self::Io { .. } | Self::Cancelled => self.to_string().into(),
        }
    }

    pub(crate) fn input(detail: impl Into<Message>) -> Self {
        let detail = Box::new(detail.into());
        Self::Input { location: Location::default(), message: detail.to_string(), detail }
    }

    pub(crate) fn io(file: &str, source: std::io::Error) -> Self {
        Self::Io { file: file.to_owned(), source }
    }

    /// Rewords a limit, to say what it has stopped or what else would help.
    pub(crate) fn reworded(mut self, reword: impl FnOnce(Message) -> Message) -> Self {
        if let Self::Limit { limit, detail, .. } = &mut self {
            *detail =
                Some(Box::new(reword(detail.take().map_or_else(|| (*limit).into(), |own| *own))));
        }
        self
    }

    pub(crate) fn is_limit(&self) -> bool {
        matches!(self, Self::Limit { .. })
    }

    pub(crate) fn in_file(self, file: &str) -> Self {
        self.locate(|at| at.file = at.file.take().or_else(|| Some(file.to_owned())))
    }

    pub(crate) fn on_line(self, line: u64) -> Self {
        self.locate(|at| at.line = at.line.or(Some(line)))
    }

    pub(crate) fn in_column(self, column: u64) -> Self {
        self.locate(|at| at.column = Some(column))
    }

    pub(crate) fn with_bounds(mut self, bounds: Bounds) -> Self {
        if let Self::Limit { reached, .. } = &mut self {
            *reached = Some(bounds);
        }
        self
    }

    /// For the error of a step whose value is not the one that the user asked for.
    pub(crate) fn without_bounds(mut self) -> Self {
        if let Self::Limit { reached, .. } = &mut self {
            *reached = None;
        }
        self
    }

    pub(crate) fn with_estimate(mut self, interval: Bounds) -> Self {
        if let Self::Limit { estimated, .. } = &mut self {
            *estimated = Some(Box::new(interval));
        }
        self
    }

    pub(crate) fn with_growth(mut self, found: Option<Growth>) -> Self {
        if let Self::Limit { growth, .. } = &mut self {
            *growth = found.map(Box::new);
        }
        self
    }

    fn locate(mut self, fill: impl FnOnce(&mut Location)) -> Self {
        if let Self::Input { location, .. } | Self::Limit { location, .. } = &mut self {
            fill(location);
        }
        self
    }
}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Self {
        Self::Limit {
            location: Location::default(),
            limit,
            reached: None,
            estimated: None,
            growth: None,
            detail: None,
        }
    }
}

fn explain_livelock(probability: f64, marking: &str, is_stuck: bool) -> Message {
    match is_stuck {
        true => message![format!(
            "compliance is not defined for a net that can get stuck: with probability {probability:?} a run \
             stops outside the final markings, for example at {marking}"
        )]
        .remedy(message!["to let it end there, ", give("final-markings").set_to("ignore")]),
        false => message![format!(
            "compliance is not defined for a net with livelock: with probability {probability:?} a run \
             never ends, for example from the marking {marking}"
        )],
    }
}

/// No limit is high enough for a net that grows, so then it goes unnamed.
fn explain_limit(
    limit: Message,
    growth: Option<&Growth>,
    reached: Option<Bounds>,
    estimated: Option<&Bounds>,
) -> Message {
    if let Some(interval) = estimated {
        return limit.then(format!("; with 99% confidence, the value is {interval}"));
    }
    match (growth, reached) {
        (None, None) => limit,
        (None, Some(bounds)) => limit.then(format!("; the value is {bounds}")),
        (Some(growth), None) => format!("{growth}, so its markings cannot all be listed").into(),
        (Some(growth), Some(bounds)) => {
            format!("{growth}, and the bounds stay wider than the tolerance; the value is {bounds}")
                .into()
        }
    }
}

/// Why a net has endlessly many markings.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Growth {
    /// The name of a place whose tokens grow without end. It is empty if a semantics in Java keeps
    /// a growing count beside its tokens.
    pub place: String,
    /// False for a semantics in Java, where the growth can be watched but not proved.
    pub is_proved: bool,
}

impl fmt::Display for Growth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.place.is_empty() && !self.is_proved {
            return f.write_str(
                "the semantics appears to be unbounded: it keeps a count that grows without end",
            );
        }
        let is = if self.is_proved { "is" } else { "appears to be" };
        write!(f, "the net {is} unbounded: place {:?} can gain tokens without end", self.place)
    }
}

/// A place in the input, as far as it is known.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file's name.
    pub file: Option<String>,
    /// The line, from 1.
    pub line: Option<u64>,
    /// The column in characters, from 1.
    pub column: Option<u64>,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line.map(|line| format!("line {line}"));
        let column = self.column.map(|column| format!("column {column}"));
        let parts: Vec<String> = [self.file.clone(), line, column].into_iter().flatten().collect();
        if parts.is_empty() { Ok(()) } else { write!(f, "{}: ", parts.join(", ")) }
    }
}

/// A limit that was reached, with the value that it had.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// See [`Limits::max_markings`](super::Limits::max_markings).
    Markings(usize),
    /// See [`Limits::max_memory_mb`](super::Limits::max_memory_mb).
    Memory(usize),
    /// See [`Limits::max_work`](super::Limits::max_work).
    Work(u64),
    /// See [`Limits::max_automaton_states`](super::Limits::max_automaton_states).
    AutomatonStates(usize),
    /// See [`Limits::max_nesting`](super::Limits::max_nesting).
    Nesting(usize),
    /// See [`Limits::max_line_bytes`](super::Limits::max_line_bytes).
    LineBytes(usize),
    /// Too many random runs have not ended after so many firings.
    Firings(u64),
    /// Bounds cannot be brought as close as the tolerance asks in floating point.
    Precision,
    /// A marking has more tokens, or larger weights, than its semantics can represent.
    Range,
}

impl From<Limit> for Message {
    fn from(limit: Limit) -> Self {
        let raised = |name: &str, most: &dyn fmt::Display, before: &str, after: &str| {
            message![format!("{before} {most} {after}")]
                .with_value(name, most)
                .remedy(message!["raise it with ", option(name)])
        };
        let message = match limit {
            Limit::Markings(most) => {
                raised("max-markings", &most, "the limit of", "markings was reached")
            }
            Limit::Memory(most) => {
                raised("max-memory", &most, "the memory limit of", "MB was reached")
            }
            Limit::Work(most) => {
                raised("max-work", &most, "the work limit of", "operations was reached")
            }
            Limit::AutomatonStates(most) => {
                raised("max-automaton-states", &most, "the automaton passes the limit of", "states")
            }
            Limit::Nesting(most) => {
                raised("max-nesting", &most, "nesting passes the limit of", "levels")
            }
            Limit::LineBytes(most) => raised(
                "max-line-bytes",
                &most,
                "a line, label or XML tag passes the limit of",
                "bytes",
            ),
            Limit::Firings(most) => {
                raised("max-firings", &most, "too many random runs do not end within", "firings")
            }
            Limit::Precision => message!["the bounds cannot be made closer"]
                .remedy(message!["loosen the tolerance with ", option("tolerance")]),
            Limit::Range => "the net reaches a marking that its semantics cannot represent".into(),
        };
        message.of_kind(MessageKind::Limit)
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Message::from(*self).fmt(f)
    }
}

impl std::error::Error for Limit {}
