//! A result as readable text and as JSON, and the ways in which numbers are shown.

use serde_json::Value;
use slpn_native::Bounds;

use crate::terminal::printable;

pub struct Report {
    pub text: String,
    /// An object, or null if the command has printed its result itself.
    pub json: Value,
    pub warnings: Vec<String>,
    /// Why this is only part of an answer, if a limit has left the rest open.
    pub shortfall: Option<String>,
}

impl Report {
    pub fn new(lines: Vec<String>, json: Value, warnings: &[String]) -> Self {
        Self {
            text: lines.iter().map(|line| printable(line) + "\n").collect(),
            json,
            warnings: warnings.to_vec(),
            shortfall: None,
        }
    }

    pub fn only_warnings(warnings: &[String]) -> Self {
        Self::new(Vec::new(), Value::Null, warnings)
    }
}

/// Six significant digits, for tables.
pub fn short(value: f64) -> String {
    if value == 0.0 || value >= 1e-3 { format!("{value:.6}") } else { format!("{value:.4e}") }
}

/// Like [`short`], for a probability that may be too small for a double.
pub fn short_with_logarithm(value: f64, log10: f64) -> String {
    match log10 {
        tiny if tiny.is_finite() && tiny < -300.0 => {
            format!("{:.4}e{}", 10_f64.powf(tiny - tiny.floor()), tiny.floor())
        }
        _ => short(value),
    }
}

pub fn bounded_line(bounds: Bounds) -> String {
    format!("bounded, not exact: the net has too many markings, and the true value is {bounds}")
}
