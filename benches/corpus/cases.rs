//! Loading a case, and running it with its value checked.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use slpn_native::{
    Bounds, Log, LogBuilder, Net, Options, ReadOptions, conformance, read_log, read_net,
};

use crate::corpus::Case;
use crate::timing::{NO_LIMIT, median_ms, process};

pub fn load(case: &Case) -> (Net, Log) {
    read(&case.model, &case.log)
}

pub fn read(model: &Path, log: &Path) -> (Net, Log) {
    let (format, options) = (ReadOptions::default(), Options::default());
    (read_net(model, &format, &options).unwrap(), read_log(log, &format, &options).unwrap())
}

pub fn variants(log: &Log) -> LogBuilder {
    let mut builder = LogBuilder::new();
    log.variants()
        .for_each(|variant| _ = builder.variant(variant.activities(), variant.probability()));
    builder
}

/// Every run gets a new log, so it builds the prefix tree, the chain and the steps from nothing.
pub fn engine_ms(net: &Net, variants: &LogBuilder, threads: usize, check: impl Fn(Bounds)) -> f64 {
    let mut options = Options::default();
    options.threads = threads;
    median_ms(|| {
        let log = variants.clone().build().unwrap();
        let started = Instant::now();
        let bounds = conformance(net, &log, &options).unwrap().bounds();
        let elapsed = started.elapsed();
        check(bounds);
        elapsed
    })
}

/// A copy, as the peers are: a file that the linker has just written is slower to map.
pub static PROGRAM: LazyLock<PathBuf> = LazyLock::new(|| {
    let built = Path::new(env!("CARGO_BIN_EXE_slpn"));
    let copy = Path::new(env!("CARGO_TARGET_TMPDIR")).join(built.file_name().unwrap());
    std::fs::copy(built, &copy).unwrap();
    copy
});

pub fn slpn(model: &Path, log: &Path, threads: usize) -> Command {
    let mut command = Command::new(&*PROGRAM);
    command.args(["uemsc", "--json", "--threads", &threads.to_string()]).arg(model).arg(log);
    command
}

pub fn checked_run(command: &mut Command, case: &Case) -> Duration {
    let (time, output) = process(command, NO_LIMIT).unwrap();
    let json: serde_json::Value = serde_json::from_str(&output).unwrap();
    case.check(json["lower"].as_f64().unwrap(), json["upper"].as_f64().unwrap());
    time
}
