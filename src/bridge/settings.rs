//! Options by their command-line names. Java and C send only what they change, so the defaults
//! live in one place and a new option breaks no binary interface.

use std::str::FromStr;

use crate::{DateOrder, Error, Limits, Monitor, Options, ReadOptions, Result, TimedWeights};

#[derive(Clone)]
pub(super) struct Settings {
    tolerance: f64,
    comparison_tolerance: f64,
    threads: usize,
    limits: Limits,
    wide_bounds: bool,
    pub format: ReadOptions,
}

impl Default for Settings {
    fn default() -> Self {
        let Options { tolerance, comparison_tolerance, threads, limits, wide_bounds, .. } =
            Options::default();
        Self {
            tolerance,
            comparison_tolerance,
            threads,
            limits,
            wide_bounds,
            format: ReadOptions::default(),
        }
    }
}

impl Settings {
    pub fn options<'a>(&self, monitor: Option<&'a dyn Monitor>) -> Options<'a> {
        let Self { tolerance, comparison_tolerance, threads, limits, wide_bounds, .. } = *self;
        Options {
            tolerance,
            comparison_tolerance,
            threads,
            limits,
            monitor,
            wide_bounds,
            ..Options::default()
        }
    }

    /// `silent` adds one label each time. Every other name replaces its value.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let text = || Some(value.to_owned());
        match (name, value) {
            ("tolerance", _) => self.tolerance = parse(name, value)?,
            ("comparison-tolerance", _) => self.comparison_tolerance = parse(name, value)?,
            ("wide-bounds", _) => self.wide_bounds = parse(name, value)?,
            ("threads", _) => self.threads = parse(name, value)?,
            ("max-markings", _) => self.limits.max_markings = parse(name, value)?,
            ("max-memory", _) => self.limits.max_memory_mb = parse(name, value)?,
            ("max-work", _) => self.limits.max_work = parse(name, value)?,
            ("max-automaton-states", _) => self.limits.max_automaton_states = parse(name, value)?,
            ("max-nesting", _) => self.limits.max_nesting = parse(name, value)?,
            ("max-line-bytes", _) => self.limits.max_line_bytes = parse(name, value)?,
            ("classifier", _) => self.format.classifier = text(),
            ("silent", _) => self.format.silent.extend(text()),
            ("encoding", _) => self.format.encoding = text(),
            ("separator", _) => self.format.separator = Some(parse(name, value)?),
            ("case-column", _) => self.format.case_column = text(),
            ("time-column", _) => self.format.time_column = text(),
            ("date-order", "dmy") => self.format.date_order = Some(DateOrder::DayMonthYear),
            ("date-order", "mdy") => self.format.date_order = Some(DateOrder::MonthDayYear),
            ("date-order", "ymd") => self.format.date_order = Some(DateOrder::YearMonthDay),
            ("timed", "mean") => self.format.timed_weights = Some(TimedWeights::Mean),
            ("timed", "rate") => self.format.timed_weights = Some(TimedWeights::Rate),
            _ => {
                return Err(Error::input(format!(
                    "there is no option {name:?} that takes {value:?}"
                )));
            }
        }
        Ok(())
    }
}

fn parse<T: FromStr>(name: &str, value: &str) -> Result<T> {
    value.parse().map_err(|_| Error::input(format!("the option {name:?} cannot be {value:?}")))
}
