/// What to assume where a file does not say. Start from `ReadOptions::default()` and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What makes an event's activity: attribute keys or CSV columns separated by commas, or the
    /// name of a classifier in the log. Values are joined with `+`. The default is `concept:name`.
    pub classifier: Option<String>,
    /// Labels of a net that stand for silent transitions.
    pub silent: Vec<String>,
    /// The text encoding, such as `windows-1255`. A byte-order mark overrules it.
    pub encoding: Option<String>,
    /// The separator of a CSV file, which must be ASCII.
    pub separator: Option<char>,
    /// Takes `\"` in a quoted CSV field for a quote, as Spark writes it. By default the file has to show that it does.
    pub backslash_quotes: bool,
    /// The CSV column that identifies the case, or several separated by commas.
    pub case_column: Option<String>,
    /// The CSV column or the XES key that orders the events, or `none` to keep the order of the file.
    pub time_column: Option<String>,
    /// How to read CSV dates like 01/02/03.
    pub date_order: Option<DateOrder>,
    /// What decides among the timed transitions of PNML, in place of the file's policy.
    pub timed_weights: Option<TimedWeights>,
    /// The CSV column of numbers or times that orders events of the same time, or `none`.
    pub sorting_column: Option<String>,
    /// Takes CSV events of the same time from the last row to the first.
    pub reverse_ties: bool,
    /// Takes CSV events of the same time in the order of their rows, even if the file runs newest first.
    pub keep_ties: bool,
    /// Adds the CSV columns that were used to the log's warnings.
    pub show_columns: bool,
    /// Keeps only the events with these lifecycle transitions, and those without any. Empty keeps all.
    pub lifecycle: Vec<String>,
    /// Replaces a net's initial marking: the name or id of a place for each token.
    pub initial: Vec<String>,
    /// Whether a net's priorities count.
    pub priorities: Priorities,
    /// The name or id of the pool or process to read from a BPMN file that has several.
    pub pool: Option<String>,
    /// The name or id of the BPSim scenario to read from a BPMN file that has several.
    pub scenario: Option<String>,
    /// Whether a net's declared final markings count.
    pub final_markings: FinalMarkings,
    /// Keeps the ids and times of a log's cases. Otherwise an analysis that needs them reads the file again, which it cannot do
    /// for a stream of over 4 MB or a file that has changed.
    pub keep_cases: bool,
    /// Whether nothing rests on a net's weights, so that a race without rates need not be refused.
    pub(crate) takes_any_race: bool,
}

/// What becomes of the final markings that a file declares.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FinalMarkings {
    /// A case ends in one of them. A run that is stuck elsewhere has no trace.
    #[default]
    Keep,
    /// A case ends in any marking that enables nothing, as in ProM's and Ebi's conformance checks.
    Ignore,
}

/// What becomes of the priorities in a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Priorities {
    /// They are kept, unless a timed net without a policy would starve a visible transition, or never end.
    #[default]
    AsMeant,
    /// Only the enabled transitions of the highest priority can fire.
    Keep,
    /// The weights alone decide, as in ProM's and Ebi's conformance checks.
    Ignore,
}

/// The order of the numbers in a date.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    /// 31/12/2024
    DayMonthYear,
    /// 12/31/2024
    MonthDayYear,
    /// 24/12/31
    YearMonthDay,
}

/// Where the timed transitions of a PNML file get their weights from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimedWeights {
    /// An exponential distribution's parameter is the mean delay, as ProM writes it. The weight is its inverse.
    Mean,
    /// It is the rate, as pm4py writes it. That is the weight.
    Rate,
    /// The file's own weights count, whatever its distributions and its policy say.
    Weights,
}
