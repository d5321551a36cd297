use super::{Error, Result, Tuning, declare};

/// How to run an analysis or read a file. Start from `Options::default()` and set fields.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Options<'a> {
    /// How far apart the bounds may be when a net has too many markings for an exact value.
    /// 0 asks for an exact value or an error. The default is 1e-9.
    pub tolerance: f64,
    /// How far apart two probabilities may be and still count as equal in a compliance check.
    /// The default is 1e-9.
    pub comparison_tolerance: f64,
    /// The most threads to work on, or 0 for one per core. Results do not depend on it.
    pub threads: usize,
    /// When to give up.
    pub limits: Limits,
    /// Who is told of progress and may cancel.
    pub monitor: Option<&'a dyn Monitor>,
    /// Whether bounds that a limit has kept wider than the tolerance are an answer, with a warning.
    /// By default they are an error.
    pub wide_bounds: bool,
    /// Whether activities match a net's labels only as they are written. By default, letter case, blanks and
    /// Unicode form may differ, and a log gets the one classifier or lifecycle that fits the net.
    pub exact_labels: bool,
    #[doc(hidden)]
    pub tuning: Tuning,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self {
            tolerance: 1e-9,
            comparison_tolerance: 1e-9,
            threads: 0,
            limits: Limits::default(),
            monitor: None,
            wide_bounds: false,
            exact_labels: false,
            tuning: Tuning::default(),
        }
    }
}

impl Options<'_> {
    /// Whoever has set a tolerance wants to hear that it was not kept. Others may get a rougher answer.
    pub(crate) fn has_usual_tolerance(&self) -> bool {
        self.tolerance == Self::default().tolerance
    }

    /// The same holds for whoever has lowered a limit on the work.
    pub(crate) fn allows_an_estimate(&self) -> bool {
        let (own, usual) = (self.limits, Limits::default());
        self.has_usual_tolerance()
            && own.max_markings >= usual.max_markings
            && own.max_work >= usual.max_work
    }

    pub(super) fn validate(&self) -> Result<()> {
        let tolerances =
            [("tolerance", self.tolerance), ("comparison tolerance", self.comparison_tolerance)];
        match tolerances.iter().find(|(_, value)| !(0.0..=1.0).contains(value)) {
            Some((name, value)) => {
                Err(Error::input(format!("the {name} is {value}, but must be from 0 to 1")))
            }
            None => Ok(()),
        }
    }
}

/// The budgets of one call. The defaults are safe on a laptop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Markings held at once, or states of a product with a specification.
    pub max_markings: usize,
    /// Working memory, in units of 2^20 bytes. Values above 32,768 count as that.
    pub max_memory_mb: usize,
    /// Basic operations, of about a nanosecond each, for one attempt at a part that can explode:
    /// eliminating cycles, narrowing bounds or building an automaton. Taking a log through a net
    /// with many markings, which runs on threads, gets three times as many.
    pub max_work: u64,
    /// States of a specification's automaton.
    pub max_automaton_states: usize,
    /// Depth of XML elements, and of parentheses in a formula.
    pub max_nesting: usize,
    /// Bytes in one line, label, CSV row or XML tag.
    pub max_line_bytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_markings: 4_000_000,
            max_memory_mb: 768,
            max_work: 5_000_000_000,
            max_automaton_states: 100_000,
            max_nesting: 1_000,
            max_line_bytes: 16 << 20,
        }
    }
}

/// Follows a call and may cancel it. It is only ever called on the thread that made the call.
pub trait Monitor {
    /// Called at the start and then about every 10 ms. Returns whether to go on.
    fn proceed(&self, progress: Progress) -> bool;
}

impl<F: Fn(Progress) -> bool> Monitor for F {
    fn proceed(&self, progress: Progress) -> bool {
        self(progress)
    }
}

/// How far a call is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done.
    pub phase: Phase,
    /// How much of the work is done, from 0 to 1, where that is known. An analysis with several phases has one
    /// fraction for them all. Where only a limit tells how long it may take, it goes by the part of that limit
    /// that is used, and can end well before 1.
    pub fraction: Option<f64>,
}

declare! {
    #[java("Phase")]
    /// What a call is doing. Phases may repeat.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Phase {
        /// Parsing a file.
        Reading,
        /// Building a specification's automaton.
        Compiling,
        /// Finding reachable markings.
        Exploring,
        /// Computing probabilities.
        Solving,
        /// Narrowing bounds on a net with too many markings.
        Bounding,
        /// Writing a file.
        Writing,
        /// Searching for weights.
        Fitting,
        /// Drawing random runs.
        Sampling,
    }
}
