//! Collects the `log` crate's records, which travel in the reply to `java.util.logging`.

use std::cell::RefCell;

use log::{LevelFilter, Log, Metadata, Record};

use super::envelope::LogRecord;

thread_local! {
    static RECORDS: RefCell<Vec<LogRecord>> = const { RefCell::new(Vec::new()) };
}

/// Records of a call from C are never taken, so their number needs a cap.
const MOST_RECORDS: usize = 256;

struct Collector;

impl Log for Collector {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.target().starts_with(env!("CARGO_CRATE_NAME"))
    }

    fn log(&self, record: &Record<'_>) {
        if self.enabled(record.metadata()) && RECORDS.with_borrow(Vec::len) < MOST_RECORDS {
            let entry = LogRecord { level: record.level(), text: record.args().to_string() };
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

pub(super) fn take_records() -> Vec<LogRecord> {
    RECORDS.take()
}
