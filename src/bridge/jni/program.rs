//! The operation by which the jar is the `slpn` program.

use super::data::data;
use super::envelope::NamedValue;
use super::logger;
use super::operation::{Call, Operation};
use crate::cli::{self, Host};
use crate::run::Result;
use crate::run::wire::malformed;

pub(super) fn operations() -> Vec<Operation> {
    vec![Operation::new(4, "runProgram", run)]
}

data! { struct RunProgram { words: Vec<String>, properties: Vec<NamedValue>, folder: String } }

/// It uses the process's own standard streams, and returns the exit status.
fn run(RunProgram { words, properties, folder }: RunProgram, call: &Call<'_>) -> Result<u32> {
    // Paths start at `user.dir`. If Java could not spell that, it is the process's own folder.
    _ = std::env::set_current_dir(folder);
    let defaults = properties.into_iter().map(|own| (own.name, own.value)).collect();
    let host = Host { monitor: call.options.monitor.ok_or_else(malformed)?, defaults };
    let status = cli::run(words.into_iter().map(Into::into).collect(), Some(host));
    // The program has said all that it wants to.
    logger::take_records();
    Ok(status.into())
}
