//! Keeps a command from losing a file: by replacing one of its inputs, or by leaving a draft when it is stopped.

use std::cell::{OnceCell, RefCell};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use same_file::Handle;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

use super::session::{Failure, Result, is_standard_stream};

/// The program that such a name is meant for could not open the `written` format.
pub fn refuse_other_kind(output: &Path, written: &str) -> Result<()> {
    let is_other = |own: &&std::ffi::OsStr| {
        ["pdf", "png", "jpg", "jpeg", "docx"].iter().any(|kind| own.eq_ignore_ascii_case(kind))
    };
    match output.extension().filter(is_other) {
        Some(kind) => Err(Failure::Usage(format!(
            "no .{} file can be written here, only {written}",
            kind.display()
        ))),
        None => Ok(()),
    }
}

/// The files that a command is going to write.
#[derive(Default)]
pub struct Outputs(RefCell<Vec<PathBuf>>);

impl Outputs {
    /// Call it before any input is read.
    pub fn announce(&self, path: &Path) {
        self.0
            .borrow_mut()
            .extend((!is_standard_stream(path) && path.is_file()).then(|| path.to_owned()));
    }

    /// Other names, links and redirections of the same file count.
    pub fn refuse_as_input(&self, input: &Path) -> Result<()> {
        let outputs = self.0.borrow();
        // Opening a pipe would take from it.
        if outputs.is_empty() || !(is_standard_stream(input) || input.is_file()) {
            return Ok(());
        }
        let read =
            if is_standard_stream(input) { Handle::stdin() } else { Handle::from_path(input) };
        let is_read = |output: &&PathBuf| {
            Handle::from_path(output).is_ok_and(|own| read.as_ref().ok() == Some(&own))
        };
        match outputs.iter().find(is_read) {
            None => Ok(()),
            Some(output) => Err(Failure::Usage(format!(
                "{} is an input of this command, so the output would replace it; name another file",
                output.display()
            ))),
        }
    }
}

/// SIGINT and SIGTERM end the process at once, except while a file is written. Then they cancel that first.
#[derive(Default)]
pub struct Signals {
    are_handled: OnceCell<()>,
    end_at_once: Arc<AtomicBool>,
    pending: Arc<AtomicUsize>,
}

impl Signals {
    pub fn is_pending(&self) -> bool {
        self.pending.load(Ordering::SeqCst) != 0
    }

    pub fn deferred_during<T>(&self, write: impl FnOnce() -> T) -> T {
        self.end_at_once.store(false, Ordering::SeqCst);
        self.are_handled.get_or_init(|| {
            for signal in [SIGINT, SIGTERM] {
                // Without a handler, a signal only does what it would have done.
                _ = flag::register_conditional_default(signal, Arc::clone(&self.end_at_once));
                _ = flag::register_usize(signal, Arc::clone(&self.pending), signal as usize);
            }
        });
        let written = write();
        self.end_at_once.store(true, Ordering::SeqCst);
        if self.is_pending() {
            _ = low_level::emulate_default_handler(self.pending.load(Ordering::SeqCst) as i32);
        }
        written
    }
}
