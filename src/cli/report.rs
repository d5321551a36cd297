//! A result as readable text and as JSON, and the ways in which numbers are shown.

use std::io::{self, Write};

use crate::analysis::wording::beyond_doubles;
use crate::run::{Message, NetValue, Warnings};
use crate::{CsvColumns, Error, Net, Sensitivity};
use serde::Serialize;
use serde_json::{Value, json};

use super::terminal::printable;
use crate::model::Choices;

const SHOWN_WEIGHTS: usize = 10;
/// Why an addition is not even tried.
pub const ANSWER_IS_BOUNDED: &str =
    "the net has too many states for an exact value within the limits";

pub struct Report {
    pub text: String,
    /// An object, or null if the command has printed its result itself.
    pub json: Value,
    pub warnings: Warnings,
    /// Why this is only part of an answer, if a limit has left the rest open.
    pub shortfall: Option<String>,
    /// What was asked beside the answer, and why a limit has left it out.
    pub omissions: Vec<String>,
    /// Writes one more key with its value, which would take too much memory as a part of `json`.
    pub long_list: Option<Box<WriteKey>>,
}

type WriteKey = dyn Fn(&mut dyn Write) -> io::Result<()>;

impl Report {
    pub fn new(lines: Vec<String>, json: Value, warnings: &[Message]) -> Self {
        Self {
            text: lines.iter().map(|line| printable(line) + "\n").collect(),
            json,
            warnings: warnings.iter().cloned().collect(),
            shortfall: None,
            omissions: Vec::new(),
            long_list: None,
        }
    }

    pub fn print_json(&self) -> io::Result<()> {
        let (mut out, text) = (io::BufWriter::new(io::stdout().lock()), self.json.to_string());
        match &self.long_list {
            None => writeln!(out, "{text}")?,
            Some(write_key) => {
                out.write_all(b"{")?;
                write_key(&mut out)?;
                writeln!(out, ",{}", &text[1..])?;
            }
        }
        out.flush()
    }

    /// A line for each key.
    pub fn of_counts(counts: Value, warnings: &[Message]) -> Self {
        let lines =
            counts.as_object().into_iter().flatten().map(|(name, count)| format!("{name} {count}"));
        Self::new(lines.collect(), counts, warnings)
    }

    /// Adds lines, and the warnings that are new.
    pub fn append(&mut self, lines: Vec<String>, warnings: &[Message]) {
        self.text.extend(lines.iter().map(|line| printable(line) + "\n"));
        self.warnings.add_new(warnings);
    }

    /// Adds the keys of a further result.
    pub fn add_keys(&mut self, result: &impl Serialize) {
        add_keys(&mut self.json, result);
    }

    /// What a further call has `found`. If a limit stopped it, the answer stands without that `addition`.
    pub fn unless_limited<T>(
        &mut self,
        addition: &str,
        found: crate::Result<T>,
    ) -> crate::Result<Option<T>> {
        match found {
            Err(error @ Error::Limit { .. }) => {
                self.omit(addition, &error.to_string());
                Ok(None)
            }
            other => other.map(Some),
        }
    }

    pub fn omit(&mut self, addition: &str, reason: &str) {
        self.omissions.push(printable(&format!("the answer comes without {addition}: {reason}")));
    }

    /// All that limits have kept from the answer, if anything.
    pub fn what_is_missing(&self, accepts_wide_bounds: bool) -> Option<String> {
        let shortfall = self.shortfall.as_deref().filter(|_| !accepts_wide_bounds);
        let parts: Vec<&str> =
            shortfall.into_iter().chain(self.omissions.iter().map(String::as_str)).collect();
        (!parts.is_empty()).then(|| parts.join("; "))
    }

    /// Adds the weights that move the answer most, which `find` can only tell if the answer `is_exact`.
    pub fn add_sensitivity(
        &mut self,
        is_exact: bool,
        find: impl FnOnce() -> crate::Result<Sensitivity>,
        net: &Net,
    ) -> crate::Result<()> {
        const ADDITION: &str = "its sensitivity";
        if !is_exact {
            self.omit(ADDITION, ANSWER_IS_BOUNDED);
            return Ok(());
        }
        let found = self.unless_limited(ADDITION, find())?;
        let Some(found @ Sensitivity { relative, .. }) = &found else { return Ok(()) };
        let mut order: Vec<usize> =
            (0..relative.len()).filter(|&at| relative[at].abs() > 1e-12).collect();
        order.sort_by(|&a, &b| relative[b].abs().total_cmp(&relative[a].abs()));
        self.text += match order.is_empty() {
            true => "\nNo small change of a weight moves this value.\n",
            false => "\nThe weights that move it most. Raising one by 1% changes the value by:\n",
        };
        let choices = Choices::new(net);
        for &index in order.iter().take(SHOWN_WEIGHTS) {
            let title = printable(&choices.title(index));
            self.text += &format!("{:>10}%  {title}\n", signed_change(relative[index]));
        }
        self.add_keys(found);
        Ok(())
    }

    pub fn with_columns(mut self, columns: Option<&CsvColumns>) -> Self {
        let Some(columns) = columns.filter(|_| self.json.is_object()) else { return self };
        // A drawing has to stay one, and a command that printed nothing stays silent.
        if !self.text.is_empty() && self.json.get("dot").is_none() {
            self.text += &format!("columns: {}\n", printable(&columns.to_string()));
        }
        let roles = columns.by_role().map(|(role, names)| (role.to_owned(), json!(names)));
        self.json["columns"] = Value::Object(roles.into_iter().collect());
        self
    }

    pub fn only_warnings(warnings: &[Message]) -> Self {
        Self::new(Vec::new(), Value::Null, warnings)
    }
}

/// At most 11 characters, for tables.
pub fn short(value: f64) -> String {
    let is_plain = value == 0.0 || (1e-3..1e4).contains(&value);
    if is_plain { format!("{value:.6}") } else { format!("{value:.4e}") }
}

fn signed_change(change: f64) -> String {
    if change.abs() >= 1e-3 { format!("{change:+.4}") } else { format!("{change:+.1e}") }
}

/// Like [`short`], for a probability that may be too small for a double.
pub fn short_with_logarithm(value: f64, log10: f64) -> String {
    beyond_doubles(log10, 4).unwrap_or_else(|| short(value))
}

/// `None` for an exact value.
pub fn bounded_line(number: NetValue) -> Option<String> {
    (!number.is_exact()).then(|| {
        format!(
            "bounded, not exact: the net has too many markings, and the true value is {}",
            number.ends()
        )
    })
}

pub fn add_keys(object: &mut Value, result: &impl Serialize) {
    if let Value::Object(keys) = json!(result) {
        keys.into_iter().for_each(|(key, value)| object[key] = value);
    }
}

/// For a result that is only part of another.
pub fn without(result: &impl Serialize, keys: &[&str]) -> Value {
    let mut json = json!(result);
    json.as_object_mut()
        .into_iter()
        .for_each(|all| all.retain(|key, _| !keys.contains(&key.as_str())));
    json
}
