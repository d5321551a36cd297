//! The one table of options by name. The program, the jar, Java and C all read it.
//!
//! Java and C send only what they change, so the defaults live in one place and a new option
//! breaks no binary interface. This module serves the `slpn` program and is not part of the API.
#![allow(missing_docs)]

use std::str::FromStr;

use crate::formats::{DateOrder, FinalMarkings, Priorities, ReadOptions, TimedWeights};
use crate::run::{Error, Monitor, Options, Result};

#[derive(Clone, Default)]
pub struct Settings {
    options: Options<'static>,
    pub format: ReadOptions,
}

/// What an option bears on. A command's help lists only the groups that it uses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Group {
    ReadingAnything,
    ReadingNets,
    ReadingLogs,
    /// What is kept of a log. Each command knows what it needs.
    Keeping,
    /// How a log or a question meets a net.
    Matching,
    /// The limits that any call can reach, even one that only reads a file.
    Size,
    Markings,
    Bounds,
    Threads,
    Automata,
    Verdicts,
}

impl Group {
    pub fn is_about_reading(self) -> bool {
        matches!(self, Self::ReadingAnything | Self::ReadingNets | Self::ReadingLogs)
    }
}

#[derive(Clone, Copy)]
pub enum Takes {
    /// On a command line, nothing. Elsewhere, `true` or `false`.
    Nothing,
    /// A value, with its name in the help.
    One(&'static str),
    /// One more item each time. A command line may give several with commas between.
    Several(&'static str),
    /// One more item each time, which may have commas in it.
    Repeated(&'static str),
}

/// Fails with what was expected.
type Apply = fn(&mut Settings, &str) -> Result<(), &'static str>;

pub struct Setting {
    pub name: &'static str,
    pub alias: Option<&'static str>,
    pub group: Group,
    pub takes: Takes,
    pub help: &'static str,
    pub apply: Apply,
}

const fn setting(
    group: Group,
    name: &'static str,
    takes: Takes,
    help: &'static str,
    apply: Apply,
) -> Setting {
    Setting { name, alias: None, group, takes, help, apply }
}

pub const SETTINGS: &[Setting] = &[
    Setting {
        alias: Some("activity-column"),
        ..setting(
            Group::ReadingLogs,
            "classifier",
            Takes::One("KEYS"),
            "Attribute keys or columns that make the activity, or a classifier's name [default: concept:name]",
            |all, value| text(&mut all.format.classifier, value),
        )
    },
    setting(
        Group::ReadingNets,
        "silent",
        Takes::Several("A,B"),
        "Labels of the net that stand for silent transitions",
        |all, value| item(&mut all.format.silent, value),
    ),
    setting(
        Group::ReadingAnything,
        "encoding",
        Takes::One("NAME"),
        "The encoding of files that are neither Unicode nor Windows-1252",
        |all, value| text(&mut all.format.encoding, value),
    ),
    setting(
        Group::ReadingLogs,
        "separator",
        Takes::One("CHAR"),
        "The CSV separator: a character, or tab",
        |all, value| {
            let character = value.parse().ok().filter(char::is_ascii);
            let separator = if matches!(value, "tab" | "\\t") { Some('\t') } else { character };
            all.format.separator = Some(separator.ok_or("one ASCII character, or tab")?);
            Ok(())
        },
    ),
    setting(
        Group::ReadingLogs,
        "backslash-quotes",
        Takes::Nothing,
        "Take \\\" in a quoted CSV field for a quote, even if the file does not show that it means one",
        |all, value| parse(&mut all.format.backslash_quotes, value, "true or false"),
    ),
    setting(
        Group::ReadingLogs,
        "case-column",
        Takes::One("NAME"),
        "The CSV column with the case, or several with commas between them",
        |all, value| text(&mut all.format.case_column, value),
    ),
    setting(
        Group::ReadingLogs,
        "time-column",
        Takes::One("NAME"),
        "The CSV column or XES key that orders events, or none for the order of the file",
        |all, value| text(&mut all.format.time_column, value),
    ),
    setting(
        Group::ReadingLogs,
        "sorting-column",
        Takes::One("NAME"),
        "The CSV column of numbers or times that orders events of the same time, or none",
        |all, value| text(&mut all.format.sorting_column, value),
    ),
    setting(
        Group::ReadingLogs,
        "reverse-ties",
        Takes::Nothing,
        "Take CSV events of the same time from the last row to the first",
        |all, value| parse(&mut all.format.reverse_ties, value, "true or false"),
    ),
    setting(
        Group::ReadingLogs,
        "keep-ties",
        Takes::Nothing,
        "Take CSV events of the same time in the order of their rows, even if those run newest first",
        |all, value| parse(&mut all.format.keep_ties, value, "true or false"),
    ),
    setting(
        Group::Keeping,
        "keep-cases",
        Takes::Nothing,
        "Keep the ids and times of a log's cases, and so spare an analysis that needs them from reading it again",
        |all, value| parse(&mut all.format.keep_cases, value, "true or false"),
    ),
    setting(
        Group::ReadingLogs,
        "show-columns",
        Takes::Nothing,
        "Name the CSV columns that were used among the warnings",
        |all, value| parse(&mut all.format.show_columns, value, "true or false"),
    ),
    setting(
        Group::ReadingLogs,
        "lifecycle",
        Takes::Several("VALUE"),
        "Keep only the events with this lifecycle transition, such as complete",
        |all, value| item(&mut all.format.lifecycle, value),
    ),
    setting(
        Group::ReadingNets,
        "initial",
        Takes::Repeated("PLACE"),
        "Start the net with a token in this place, and not as its file says; give it once for each token",
        |all, value| item(&mut all.format.initial, value),
    ),
    setting(
        Group::ReadingNets,
        "pool",
        Takes::One("NAME"),
        "The pool to read from a BPMN file that has several",
        |all, value| text(&mut all.format.pool, value),
    ),
    setting(
        Group::ReadingNets,
        "scenario",
        Takes::One("NAME"),
        "The BPSim scenario to read from a BPMN file that has several",
        |all, value| text(&mut all.format.scenario, value),
    ),
    setting(
        Group::ReadingNets,
        "priorities",
        Takes::One("USE"),
        "Whether to keep a net's priorities, or ignore them as ProM and Ebi do [default: keep those that were meant]",
        |all, value| {
            all.format.priorities = match value {
                "keep" => Priorities::Keep,
                "ignore" => Priorities::Ignore,
                _ => return Err("keep or ignore"),
            };
            Ok(())
        },
    ),
    setting(
        Group::ReadingNets,
        "final-markings",
        Takes::One("USE"),
        "Whether to keep a net's declared final markings, or ignore them as ProM and Ebi do [default: keep]",
        |all, value| {
            all.format.final_markings = match value {
                "keep" => FinalMarkings::Keep,
                "ignore" => FinalMarkings::Ignore,
                _ => return Err("keep or ignore"),
            };
            Ok(())
        },
    ),
    setting(
        Group::ReadingLogs,
        "date-order",
        Takes::One("ORDER"),
        "How to read dates like 01/02/03: dmy, mdy or ymd",
        |all, value| {
            all.format.date_order = Some(match value {
                "dmy" => DateOrder::DayMonthYear,
                "mdy" => DateOrder::MonthDayYear,
                "ymd" => DateOrder::YearMonthDay,
                _ => return Err("dmy, mdy or ymd"),
            });
            Ok(())
        },
    ),
    setting(
        Group::ReadingNets,
        "timed",
        Takes::One("MEANING"),
        "What decides among timed PNML transitions, whatever the file's policy: their weights, or an exponential's parameter as a mean (ProM) or a rate (pm4py)",
        |all, value| {
            all.format.timed_weights = Some(match value {
                "mean" => TimedWeights::Mean,
                "rate" => TimedWeights::Rate,
                "weights" => TimedWeights::Weights,
                _ => return Err("weights, mean or rate"),
            });
            Ok(())
        },
    ),
    setting(
        Group::Matching,
        "exact-labels",
        Takes::Nothing,
        "Match activities to the net's labels only as they are written, and try no other classifier or lifecycle",
        |all, value| parse(&mut all.options.exact_labels, value, "true or false"),
    ),
    setting(
        Group::Bounds,
        "tolerance",
        Takes::One("X"),
        "How far apart bounds may be on a net with too many markings; 0 for exact or nothing [default: 1e-9]",
        |all, value| unit_interval(&mut all.options.tolerance, value),
    ),
    setting(
        Group::Bounds,
        "wide-bounds",
        Takes::Nothing,
        "Take bounds that a limit keeps wider than the tolerance as an answer",
        |all, value| parse(&mut all.options.wide_bounds, value, "true or false"),
    ),
    setting(
        Group::Verdicts,
        "comparison-tolerance",
        Takes::One("X"),
        "Probabilities this close count as equal in a constraint [default: 1e-9]",
        |all, value| unit_interval(&mut all.options.comparison_tolerance, value),
    ),
    setting(
        Group::Threads,
        "threads",
        Takes::One("N"),
        "The most threads to work on; 0 for one per core [default: 0]",
        |all, value| count(&mut all.options.threads, value),
    ),
    setting(
        Group::Markings,
        "max-markings",
        Takes::One("N"),
        "The most markings to hold [default: 4000000]",
        |all, value| count(&mut all.options.limits.max_markings, value),
    ),
    setting(
        Group::Size,
        "max-memory",
        Takes::One("MB"),
        "The most working memory [default: 768]",
        |all, value| count(&mut all.options.limits.max_memory_mb, value),
    ),
    setting(
        Group::Markings,
        "max-work",
        Takes::One("N"),
        "The most operations for each costly step, such as eliminating cycles or walking the traces [default: 5000000000]",
        |all, value| count(&mut all.options.limits.max_work, value),
    ),
    setting(
        Group::Automata,
        "max-automaton-states",
        Takes::One("N"),
        "The most states of a specification's automaton [default: 100000]",
        |all, value| count(&mut all.options.limits.max_automaton_states, value),
    ),
    setting(
        Group::Size,
        "max-nesting",
        Takes::One("N"),
        "The deepest nesting of XML elements or parentheses [default: 1000]",
        |all, value| count(&mut all.options.limits.max_nesting, value),
    ),
    setting(
        Group::Size,
        "max-line-bytes",
        Takes::One("N"),
        "The longest line, label or XML tag [default: 16777216]",
        |all, value| count(&mut all.options.limits.max_line_bytes, value),
    ),
];

impl Settings {
    pub fn options<'a>(&self, monitor: Option<&'a dyn Monitor>) -> Options<'a> {
        Options { monitor, ..self.options }
    }

    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let is_named = |setting: &&Setting| setting.name == name || setting.alias == Some(name);
        let setting = SETTINGS.iter().find(is_named);
        let setting =
            setting.ok_or_else(|| Error::input(format!("there is no option {name:?}")))?;
        (setting.apply)(self, value).map_err(|expected| {
            Error::input(format!("the option {name:?} cannot be {value:?}: expected {expected}"))
        })
    }
}

fn text(field: &mut Option<String>, value: &str) -> Result<(), &'static str> {
    *field = Some(value.to_owned());
    Ok(())
}

fn item(list: &mut Vec<String>, value: &str) -> Result<(), &'static str> {
    list.push(value.to_owned());
    Ok(())
}

fn parse<T: FromStr>(
    field: &mut T,
    value: &str,
    expected: &'static str,
) -> Result<(), &'static str> {
    *field = value.parse().map_err(|_| expected)?;
    Ok(())
}

fn count<T: FromStr>(field: &mut T, value: &str) -> Result<(), &'static str> {
    parse(field, value, "a whole number that is not negative")
}

fn unit_interval(field: &mut f64, value: &str) -> Result<(), &'static str> {
    let number = value.parse().ok().filter(|number| (0.0..=1.0).contains(number));
    *field = number.ok_or("a number from 0 to 1")?;
    Ok(())
}
