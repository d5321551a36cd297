//! Nets of real size, with values in closed form, that reach each path of the engine unforced.

use std::cell::RefCell;

use slpn_native::*;

use crate::fixtures::*;

thread_local! {
    static NOTES: RefCell<String> = const { RefCell::new(String::new()) };
}

struct Notebook;

impl log::Log for Notebook {
    fn enabled(&self, _: &log::Metadata<'_>) -> bool {
        true
    }

    fn log(&self, record: &log::Record<'_>) {
        NOTES.with_borrow_mut(|notes| *notes += &format!("{}\n", record.args()));
    }

    fn flush(&self) {}
}

/// Solves distinct traces, and checks that the engine's log has this note.
#[track_caller]
fn solve(net: &Net, traces: &[Vec<String>], options: &Options<'_>, note: &str) -> Conformance {
    _ = log::set_logger(&Notebook);
    log::set_max_level(log::LevelFilter::Debug);
    let mut log = LogBuilder::new();
    traces.iter().for_each(|trace| _ = log.trace(trace, 1));
    let result = conformance(net, &log.build().unwrap(), options).unwrap();
    let notes = NOTES.take();
    assert!(notes.contains(note), "{note:?} is not in:\n{notes}");
    let needs_wide_exponents = |text: &str| text.contains("leave the range");
    assert!(!note.contains("dense") || !needs_wide_exponents(&notes), "{notes}");
    result
}

#[track_caller]
fn assert_logarithms(result: &Conformance, expected: impl Fn(&[&str]) -> f64) {
    assert!(result.is_exact());
    for row in result.variants() {
        assert_close(row.net_log10, expected(&row.variant.activities().collect::<Vec<_>>()));
    }
}

/// Traces of up to `longest` different activities out of `a0`, `a1`, ... A prime number of them
/// lets every stride visit all.
fn selections(activities: usize, count: usize, longest: usize) -> Vec<Vec<String>> {
    let trace = |number: usize| {
        let (start, stride) = (number % activities, 1 + number / activities % (activities - 1));
        (0..1 + number % longest)
            .map(|at| format!("a{}", (start + at * stride) % activities))
            .collect()
    };
    (0..count).map(trace).collect()
}

fn log10_of_orders(events: usize) -> f64 {
    (1..=events).map(|factor| (factor as f64).log10()).sum()
}

/// In [`parallel_net`], each branch shows its activity half the time, and all orders are equally likely.
fn optional(branches: usize) -> impl Fn(&[&str]) -> f64 {
    move |trace| -(branches as f64) * 2_f64.log10() - log10_of_orders(trace.len())
}

#[test]
fn cached_steps_serve_a_long_sequence_of_choices() {
    let mut builder = NetBuilder::new();
    let mut place = builder.place(1);
    for _ in 0..3000 {
        let next = builder.place(0);
        for (label, weight) in [("a", 3.0), ("b", 1.0)] {
            builder.transition(Transition::labelled(label, weight).input(place, 1).output(next, 1));
        }
        place = next;
    }
    let trace = |period: usize| {
        (0..3000).map(|at| if at % period == 0 { "b" } else { "a" }.to_owned()).collect()
    };
    let traces: Vec<Vec<String>> = (1..100).map(trace).collect();
    let result = solve(
        &builder.build().unwrap(),
        &traces,
        &options(),
        "3001 markings, with 6000 cached steps",
    );
    assert_logarithms(&result, |trace| {
        trace.iter().map(|&event| if event == "a" { 0.75_f64 } else { 0.25 }.log10()).sum()
    });
}

#[test]
fn sweeps_serve_a_few_traces_through_many_markings() {
    let result = solve(&parallel_net(10, false), &selections(7, 9, 6), &options(), "sweeping");
    assert_logarithms(&result, optional(10));
}

#[test]
fn the_dense_path_serves_many_traces_through_them() {
    let result =
        solve(&parallel_net(10, false), &selections(7, 200, 6), &options(), "dense sweeps");
    assert_logarithms(&result, optional(10));
}

#[test]
fn the_dense_path_makes_excerpts_for_the_markings_that_come_back() {
    // After x, only half of the markings are left, and y and z go round among those.
    let mut builder = parallel_builder(10, false);
    let (before, after) = (builder.place(1), builder.place(0));
    builder.transition(Transition::labelled("x", 1.0).input(before, 1).output(after, 1));
    for label in ["y", "z"] {
        builder.transition(Transition::labelled(label, 1.0).input(after, 1).output(after, 1));
    }
    builder.transition(Transition::labelled("end", 1.0).input(after, 1));
    let trace = |number: usize| {
        let rounds = (0..9).map(|bit| if number >> bit & 1 == 1 { "y" } else { "z" });
        let branches = (0..10).map(|branch| format!("a{branch}"));
        ["x"].into_iter().chain(rounds).chain(["end"]).map(String::from).chain(branches).collect()
    };
    let (net, traces) = (builder.build().unwrap(), Vec::from_iter((0..512).map(trace)));
    let result = solve(&net, &traces, &forcing(Method::Dense), "dense sweeps with 1 excerpt");
    // Each event races with all ten branches, until the branches race with each other.
    let rounds = (1.0_f64 / 21.0).log10() + 10.0 * (1.0_f64 / 23.0).log10();
    assert_logarithms(&result, |_| rounds + optional(10)(&[""; 10]));
}

#[test]
fn reduced_walks_serve_a_queue_that_fills_and_drains() {
    let net = net(&[("a", 1.0, &[0], &[0, 1]), ("stop", 1.0, &[0], &[]), ("b", 1.0, &[1], &[])]);
    let trace = |length: usize| {
        let events = [vec!["a"; length], vec!["stop"], vec!["b"; length]].concat();
        events.into_iter().map(String::from).collect()
    };
    let traces = [1, 2, 9, 40, 100].map(trace);
    let result = solve(&net, &traces, &forcing(Method::Reduced), "leave 0 variants");
    assert_logarithms(&result, |trace| -(2_f64.log10()) - (trace.len() / 2) as f64 * 3_f64.log10());
}

#[test]
fn reduced_walks_serve_more_markings_than_could_be_listed() {
    let result =
        solve(&parallel_net(61, false), &selections(61, 500, 50), &options(), "leave 0 variants");
    assert_logarithms(&result, optional(61));
}

#[test]
fn only_the_variants_that_need_wide_exponents_get_them() {
    // After many a's, place 2 has far less than 1e-308 of the mass of place 1. Only it can show c.
    let net = net(&[
        ("", 1.0, &[0], &[1]),
        ("", 1.0, &[0], &[2]),
        ("a", 1.0, &[1], &[1]),
        ("a", 1.0, &[2], &[2]),
        ("c", 999.0, &[2], &[3]),
    ]);
    let trace =
        |repeats: usize| std::iter::repeat_n("a", repeats).chain(["c"]).map(String::from).collect();
    let traces = [1, 10, 100, 400, 4000].map(trace);
    let expected = |trace: &[&str]| (0.5_f64 * 0.999).log10() - 3.0 * (trace.len() - 1) as f64;
    for method in [Method::Automatic, Method::Sweeps, Method::Dense] {
        assert_logarithms(
            &solve(&net, &traces, &forcing(method), "2 variants leave the range"),
            expected,
        );
    }
    assert_logarithms(
        &solve(&net, &traces, &forcing(Method::Reduced), "leave 0 variants"),
        expected,
    );
}

#[test]
fn the_dense_path_stays_in_doubles_where_the_tiny_masses_do_not_matter() {
    // Both places end with c, and the mass of place 2 falls behind by 1e-3 with each a.
    let net = net(&[
        ("", 1.0, &[0], &[1]),
        ("", 1.0, &[0], &[2]),
        ("a", 1.0, &[1], &[1]),
        ("c", 9.0, &[1], &[3]),
        ("a", 1.0, &[2], &[2]),
        ("c", 9999.0, &[2], &[3]),
    ]);
    let trace =
        |repeats: usize| std::iter::repeat_n("a", repeats).chain(["c"]).map(String::from).collect();
    let expected = |trace: &[&str]| (0.5_f64 * 0.9).log10() - (trace.len() - 1) as f64;
    // The second is too unlikely for a bound on what was dropped, and needs the run that rounds up.
    for repeats in [400, 4000] {
        let result = solve(&net, &[trace(repeats)], &forcing(Method::Dense), "dense sweeps");
        assert_logarithms(&result, expected);
    }
}

#[test]
fn bounds_serve_endless_markings_beside_many() {
    let mut builder = parallel_builder(31, false);
    let (running, pile) = (builder.place(1), builder.place(0));
    builder
        .transition(Transition::silent(1.0).input(running, 1).output(running, 1).output(pile, 1));
    builder.transition(Transition::silent(1.0).input(running, 1));
    let result = solve(&builder.build().unwrap(), &selections(31, 40, 20), &options(), "Relative");
    assert!(!result.is_exact());
    for row in result.variants() {
        let expected = 10_f64.powf(optional(31)(&row.variant.activities().collect::<Vec<_>>()));
        let Bounds { lower, upper } = row.net_probability;
        assert!(lower <= expected * (1.0 + 1e-13) && expected * (1.0 - 1e-13) <= upper);
        assert!(upper - lower <= 1e-9 * lower, "{lower} to {upper}");
    }
}

#[test]
fn a_projection_bounds_a_variant_with_too_many_activities_at_once() {
    let mut builder = NetBuilder::new();
    for branch in 0..30 {
        let (waiting, ready) = (builder.place(1), builder.place(0));
        builder.transition(Transition::silent(1.0).input(waiting, 1).output(ready, 1));
        builder.transition(Transition::labelled(format!("a{branch}"), 1.0).input(ready, 1));
    }
    let trace = (0..30).map(|branch| format!("a{branch}")).collect();
    let options =
        options_with(|options| (options.tolerance, options.limits.max_markings) = (1e-7, 10_000));
    let bounds = solve(&builder.build().unwrap(), &[trace], &options, "leave 1 variants").bounds();
    // All orders are equally likely, those of the eleven activities that were kept as well.
    assert!(bounds.lower <= 10_f64.powf(-log10_of_orders(30)));
    assert!((bounds.upper.log10() + log10_of_orders(11)).abs() < 1e-8, "{bounds}");
}
