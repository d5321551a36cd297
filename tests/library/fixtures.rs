//! Short ways to write nets, logs and files.

use std::io::Cursor;

use num_rational::BigRational;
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

pub fn forcing(method: Method) -> Options<'static> {
    options_with(|options| options.tuning.method = method)
}

pub fn format_with(change: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut format = ReadOptions::default();
    change(&mut format);
    format
}

/// `THOROUGH=100` runs that many times the cases.
pub fn seeded(cases: u32) -> Config {
    let cases = cases * std::env::var("THOROUGH").map_or(1, |factor| factor.parse().unwrap());
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2718),
        failure_persistence: None,
        max_local_rejects: u32::MAX,
        ..Config::default()
    }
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

/// A quarter of the runs pay and a quarter cancel. The rest pile up tokens on p4 for ever, past a
/// way out that those tokens block, so neither the structure nor a search can rule their ending out.
pub fn half_endless() -> Net {
    let mut builder = NetBuilder::new();
    let [start, paid, cancelled, piling, pile] =
        [1, 0, 0, 0, 0].map(|tokens| builder.place(tokens));
    builder.transition(Transition::labelled("pay", 1.0).input(start, 1).output(paid, 1));
    builder.transition(Transition::labelled("cancel", 1.0).input(start, 1).output(cancelled, 1));
    builder.transition(Transition::silent(2.0).input(start, 1).output(piling, 1).output(pile, 1));
    builder.transition(Transition::silent(1.0).input(piling, 1).output(piling, 1).output(pile, 1));
    builder
        .transition(Transition::silent(1.0).input(piling, 1).output(start, 1).inhibitor(pile, 1));
    builder.build().unwrap()
}

/// `branches` activities `a0`, `a1`, ... in parallel, each of which is skipped half the time.
/// With `looping`, each may also be done again.
pub fn parallel_net(branches: usize, looping: bool) -> Net {
    parallel_builder(branches, looping).build().unwrap()
}

pub fn parallel_builder(branches: usize, looping: bool) -> NetBuilder {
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
    builder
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

/// Compares logarithms, so that the error is relative even below the range of a double.
#[track_caller]
pub fn assert_same_logarithm(actual: f64, expected: f64) {
    assert!(
        actual == expected || (actual - expected).abs() < 1e-11,
        "10^{actual} is not 10^{expected}"
    );
}

/// Bounds must hold the fraction itself, and an exact value must be it up to rounding.
#[track_caller]
pub fn assert_holds(bounds: Bounds, is_exact: bool, exact: &BigRational) {
    if is_exact {
        return assert_close(bounds.lower, crate::oracle::to_f64(exact));
    }
    let [lower, upper] =
        [bounds.lower, bounds.upper].map(|end| BigRational::from_float(end).unwrap());
    assert!(lower <= *exact && *exact <= upper, "{} is not {bounds}", crate::oracle::to_f64(exact));
}

/// The method with each reduction on and off.
pub fn reducing(method: Method) -> impl Iterator<Item = Options<'static>> {
    [(true, true), (true, false), (false, true), (false, false)].into_iter().map(
        move |(look_ahead, choices_at_once)| {
            let mut options = forcing(method);
            options.tuning.reductions = Reductions { look_ahead, choices_at_once };
            options
        },
    )
}

pub fn weightless(net: &Net) -> Vec<usize> {
    (0..net.transitions().len()).filter(|&index| net.weights()[index] == 0.0).collect()
}

pub fn shares_a_label(net: &Net, log: &Log) -> bool {
    log.event_count() == 0 || log.activities().iter().any(|own| labels(net).contains(&Some(own)))
}

pub fn log_of(traces: &[Vec<&str>]) -> Log {
    let mut log = LogBuilder::new();
    traces.iter().for_each(|trace| _ = log.trace(trace, 1));
    log.build().unwrap()
}

/// All words of these letters up to a length, from the shortest.
pub fn words(letters: &str, longest: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    for index in 0.. {
        let Some(word) = all.get(index).filter(|word| word.len() < longest).cloned() else { break };
        all.extend(letters.chars().map(|letter| format!("{word}{letter}")));
    }
    all
}

/// Those of [`words`] that a net can show, where each letter is an activity, with their probabilities.
pub fn language(net: &Net, letters: &str, longest: usize) -> Vec<(String, f64)> {
    let mut log = LogBuilder::new();
    words(letters, longest)
        .iter()
        .for_each(|word| _ = log.trace(word.chars().map(String::from), 1));
    let found = conformance(net, &log.build().unwrap(), &options()).unwrap();
    let possible = found.variants().filter(|row| row.net_log10.is_finite());
    possible.map(|row| (row.variant.activities().collect(), row.net_probability.lower)).collect()
}

/// Reads many damaged copies of a file. Each must give a net or an error with a place, and never a panic.
pub fn read_damaged(file: &str, seed: u64) {
    use rand::{RngExt, SeedableRng};
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(seed);
    let limited =
        options_with(|own| (own.limits.max_memory_mb, own.limits.max_work) = (16, 10_000_000));
    let pieces: Vec<&str> = file.split_inclusive(['"', '>', '\n', '\t']).collect();
    let elements: Vec<&str> = file.split_inclusive(['\n']).collect();
    for round in 0..40 {
        let whole = if round % 2 == 0 { &pieces } else { &elements };
        let mut damaged = whole.clone();
        for _ in 0..random.random_range(1..4) {
            let at = random.random_range(0..damaged.len());
            // A piece that ends alike often keeps the file well-formed.
            let alike: Vec<&str> = whole
                .iter()
                .copied()
                .filter(|own| {
                    own.chars().last() == damaged[at].chars().last()
                        && own.contains('=') == damaged[at].contains('=')
                })
                .collect();
            damaged[at] = match random.random_range(0..6) {
                0 => "",
                1 => "99999999999\n",
                _ => alike
                    .get(random.random_range(0..alike.len().max(1)))
                    .copied()
                    .unwrap_or("\u{e9}"),
            };
        }
        if let Err(error) = read_net(source(damaged.concat()), &ReadOptions::default(), &limited) {
            assert!(
                matches!(&error, Error::Input { location, .. } | Error::Limit { location, .. } if location.file.is_some()),
                "{error}"
            );
        }
    }
}
