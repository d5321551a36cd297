//! Everything that goes to standard error: warnings, progress and the engine's log.

use std::cell::OnceCell;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::{Error, Monitor, Progress};
use indicatif::{ProgressBar, ProgressStyle};

/// Work that is over sooner shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(300);
const STEPS: u64 = 1_000;

/// A user's text with its control characters escaped, so that it cannot steer a terminal.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}

pub fn complain(kind: &str, message: &str) {
    _ = writeln!(io::stderr(), "slpn: {kind}: {}", printable(message));
}

/// The text of a formula with a caret under the error's column.
pub fn pointer(error: &Error, text: &str) -> String {
    let Error::Input { location, .. } = error else { return String::new() };
    let line = text.replace(char::is_control, " ");
    location
        .column
        .map(|column| format!("\n  {line}\n  {}^", " ".repeat(column as usize - 1)))
        .unwrap_or_default()
}

static SHOWS_LOG: AtomicBool = AtomicBool::new(false);

pub struct StandardErrorLog;

impl log::Log for StandardErrorLog {
    fn enabled(&self, metadata: &log::Metadata<'_>) -> bool {
        SHOWS_LOG.load(Ordering::Relaxed) && metadata.target().starts_with("slpn_native")
    }

    fn log(&self, record: &log::Record<'_>) {
        if self.enabled(record.metadata()) {
            complain("note", &record.args().to_string());
        }
    }

    fn flush(&self) {}
}

pub fn show_log() {
    SHOWS_LOG.store(true, Ordering::Relaxed);
    if log::set_logger(&StandardErrorLog).is_ok() {
        log::set_max_level(log::LevelFilter::Debug);
    }
}

/// A progress bar that appears only on a terminal, and only once work has taken a while.
pub struct ProgressLine {
    started: Instant,
    bar: OnceCell<ProgressBar>,
}

impl ProgressLine {
    pub fn new() -> Self {
        Self { started: Instant::now(), bar: OnceCell::new() }
    }
}

impl Monitor for ProgressLine {
    fn proceed(&self, progress: Progress) -> bool {
        if self.started.elapsed() >= PATIENCE {
            let bar = self.bar.get_or_init(|| ProgressBar::new(STEPS));
            let template = match progress.fraction {
                Some(_) => "{msg:10} {bar:40} {percent:>3}% {elapsed}",
                None => "{msg:10} {spinner} {elapsed}",
            };
            bar.set_style(
                ProgressStyle::with_template(template)
                    .unwrap_or_else(|_| ProgressStyle::default_bar()),
            );
            bar.set_position((progress.fraction.unwrap_or(0.0) * STEPS as f64) as u64);
            bar.set_message(format!("{:?}", progress.phase));
            bar.tick();
        }
        true
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.bar.get().inspect(|bar| bar.finish_and_clear());
    }
}
