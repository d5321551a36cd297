//! Short ways to write nets, logs and files.

use std::io::Cursor;

use proptest::test_runner::{Config, RngSeed};
use slpn_native::*;

pub fn options() -> Options<'static> {
    Options::default()
}

pub fn options_with(change: impl FnOnce(&mut Options<'static>)) -> Options<'static> {
    let mut options = options();
    change(&mut options);
    options
}

pub fn format_with(change: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut format = ReadOptions::default();
    change(&mut format);
    format
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2718), failure_persistence: None, ..Config::default() }
}

/// Transitions as label (empty for silent), weight, input places and output places.
/// Place 0 starts with one token.
pub fn net(transitions: &[(&str, f64, &[usize], &[usize])]) -> Net {
    let mut builder = NetBuilder::new();
    let places = transitions.iter().flat_map(|t| t.2.iter().chain(t.3)).max().unwrap();
    (0..=*places).for_each(|place| _ = builder.place(u64::from(place == 0)));
    for &(label, weight, inputs, outputs) in transitions {
        let transition = if label.is_empty() {
            Transition::silent(weight)
        } else {
            Transition::labelled(label, weight)
        };
        let transition = inputs.iter().fold(transition, |t, &place| t.input(place, 1));
        builder.transition(outputs.iter().fold(transition, |t, &place| t.output(place, 1)));
    }
    builder.build().unwrap()
}

/// `branches` activities `a0`, `a1`, ... in parallel, each of which is skipped half the time.
/// With `looping`, each may also be done again.
pub fn parallel_net(branches: usize, looping: bool) -> Net {
    let mut builder = NetBuilder::new();
    for branch in 0..branches {
        let (before, after) = (builder.place(1), builder.place(0));
        builder.transition(
            Transition::labelled(format!("a{branch}"), 1.0).input(before, 1).output(after, 1),
        );
        builder.transition(Transition::silent(1.0).input(before, 1).output(after, 1));
        if looping {
            builder.transition(Transition::silent(1.0).input(after, 1).output(before, 1));
            builder.transition(Transition::silent(1.0).input(after, 1));
        }
    }
    builder.build().unwrap()
}

/// Traces as activities with blanks between them, and counts.
pub fn log(traces: &[(&str, u64)]) -> Log {
    let mut builder = LogBuilder::new();
    traces.iter().for_each(|(trace, count)| _ = builder.trace(trace.split_whitespace(), *count));
    builder.build().unwrap()
}

pub fn probability(net: &Net, trace: &str) -> f64 {
    trace_probability(net, trace.split_whitespace(), &options()).unwrap().value
}

pub fn example(name: &str) -> String {
    format!("{}/examples/{name}", env!("CARGO_MANIFEST_DIR"))
}

pub fn order_to_cash() -> Net {
    read_net(example("order-to-cash.pnml"), &ReadOptions::default(), &options()).unwrap()
}

pub fn source(content: impl AsRef<[u8]>) -> Source {
    Source::stream("input", Cursor::new(content.as_ref().to_vec()))
}

pub fn parse_net(content: impl AsRef<[u8]>) -> Result<Net> {
    read_net(source(content), &ReadOptions::default(), &options())
}

pub fn parse_log(content: impl AsRef<[u8]>) -> Result<Log> {
    read_log(source(content), &ReadOptions::default(), &options())
}

pub fn parse_constraints(content: impl AsRef<[u8]>) -> Result<Vec<Constraint>> {
    read_constraints(source(content), &ReadOptions::default(), &options())
}

/// Each variant's activities, joined with `|`.
pub fn traces(log: &Log) -> Vec<String> {
    log.variants().map(|variant| variant.activities().collect::<Vec<_>>().join("|")).collect()
}

pub fn labels(net: &Net) -> Vec<Option<&str>> {
    net.transitions().iter().map(Transition::label).collect()
}

#[track_caller]
pub fn assert_close(actual: f64, expected: f64) {
    assert!((actual - expected).abs() <= 1e-11 * expected.abs(), "{actual} is not {expected}");
}

#[track_caller]
pub fn assert_fails<T>(result: Result<T>, parts: &[&str]) {
    let message = result.err().expect("there is no error").to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{message:?} lacks some of {parts:?}");
}

#[track_caller]
pub fn assert_warns(warnings: &[String], part: &str) {
    assert!(warnings.iter().any(|warning| warning.contains(part)), "{warnings:?} lack {part:?}");
}
