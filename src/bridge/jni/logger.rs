//! Collects the `log` crate's records, which travel in the reply to `java.util.logging`.

use std::cell::{Cell, RefCell};

use log::{Level, LevelFilter, Log, Metadata, Record};

use super::envelope::LogRecord;

thread_local! {
    static RECORDS: RefCell<Vec<LogRecord>> = const { RefCell::new(Vec::new()) };
    static WANTS_DEBUG: Cell<bool> = const { Cell::new(false) };
}

/// Records of a call from C are never taken, so their number needs a cap.
const MOST_RECORDS: usize = 256;

struct Collector;

impl Log for Collector {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        (metadata.level() < Level::Debug || WANTS_DEBUG.get())
            && metadata.target().starts_with(env!("CARGO_CRATE_NAME"))
    }

    fn log(&self, record: &Record<'_>) {
        // A process has one logger, and the jar's command line needs its own.
        crate::cli::StandardErrorLog.log(record);
        if self.enabled(record.metadata()) && RECORDS.with_borrow(Vec::len) < MOST_RECORDS {
            let entry = LogRecord { level: record.level() as u32, text: record.args().to_string() };
            RECORDS.with_borrow_mut(|records| records.push(entry));
        }
    }

    fn flush(&self) {}
}

pub(super) fn install() {
    if log::set_logger(&Collector).is_ok() {
        log::set_max_level(LevelFilter::Debug);
    }
}

/// Formatting records that Java would drop is a good part of a small call.
pub(super) fn want_debug_records(is_wanted: bool) {
    WANTS_DEBUG.set(is_wanted);
}

pub(super) fn take_records() -> Vec<LogRecord> {
    RECORDS.take()
}
