//! Nets of real size, with values in closed form, that reach each path of the engine unforced.

use slpn_native::*;

use crate::fixtures::*;

/// Solves distinct traces, and checks which methods have answered.
#[track_caller]
fn solve(
    net: &Net,
    traces: &[Vec<String>],
    options: &Options<'_>,
    is_expected: impl Fn(MethodCounts) -> bool,
) -> Conformance {
    let mut log = LogBuilder::new();
    traces.iter().for_each(|trace| _ = log.trace(trace, 1));
    let result = conformance(net, &log.build().unwrap(), options).unwrap();
    assert!(is_expected(result.method_counts()), "{:?}", result.method_counts());
    result
}

fn is_dense_in_doubles(by: MethodCounts) -> bool {
    by.dense > 0 && by.sweeps + by.wide_exponents == 0
}

fn is_all_reduced(by: MethodCounts) -> bool {
    by == MethodCounts { reduced_walks: by.reduced_walks.max(1), ..MethodCounts::default() }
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
    let result = solve(&builder.build().unwrap(), &traces, &options(), |by| by.cached_steps == 99);
    assert_logarithms(&result, |trace| {
        trace.iter().map(|&event| if event == "a" { 0.75_f64 } else { 0.25 }.log10()).sum()
    });
}

#[test]
fn sweeps_serve_a_few_traces_through_many_markings() {
    let result =
        solve(&parallel_net(10, false), &selections(7, 9, 6), &options(), |by| by.sweeps == 9);
    assert_logarithms(&result, optional(10));
}

#[test]
fn the_dense_path_serves_many_traces_through_them() {
    let result =
        solve(&parallel_net(10, false), &selections(7, 200, 6), &options(), is_dense_in_doubles);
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
    let result = solve(&net, &traces, &forcing(Method::Dense), |by| {
        is_dense_in_doubles(by) && by.dense_excerpts == 1
    });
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
    let result = solve(&net, &traces, &forcing(Method::Reduced), is_all_reduced);
    assert_logarithms(&result, |trace| -(2_f64.log10()) - (trace.len() / 2) as f64 * 3_f64.log10());
}

#[test]
fn reduced_walks_serve_more_markings_than_could_be_listed() {
    let result =
        solve(&parallel_net(61, false), &selections(61, 500, 50), &options(), is_all_reduced);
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
            &solve(&net, &traces, &forcing(method), |by| by.wide_exponents == 2),
            expected,
        );
    }
    assert_logarithms(&solve(&net, &traces, &forcing(Method::Reduced), is_all_reduced), expected);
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
        let result = solve(&net, &[trace(repeats)], &forcing(Method::Dense), is_dense_in_doubles);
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
    let result = solve(&builder.build().unwrap(), &selections(31, 40, 20), &options(), |by| {
        by.thresholds > 0
    });
    assert!(!result.is_exact());
    for row in result.variants() {
        let expected = 10_f64.powf(optional(31)(&row.variant.activities().collect::<Vec<_>>()));
        let Bounds { lower, upper } = row.net_probability;
        assert!(lower <= expected * (1.0 + 1e-13) && expected * (1.0 - 1e-13) <= upper);
        assert!(upper - lower <= 1e-9 * lower, "{lower} to {upper}");
    }
}

#[test]
fn walks_that_cannot_finish_are_left_out_if_bounds_come_cheaply() {
    // Nearly every run skips to the end. The others do 19 of 23 concurrent activities, in any order.
    let mut builder = NetBuilder::new();
    let start = builder.place(1);
    let mut split = Transition::labelled("split", 1e-12).input(start, 1);
    for branch in 0..23 {
        let (waiting, ready) = (builder.place(0), builder.place(0));
        split = split.output(waiting, 1);
        builder.transition(Transition::silent(1.0).input(waiting, 1).output(ready, 1));
        builder.transition(Transition::labelled(format!("a{branch}"), 1.0).input(ready, 1));
        builder.transition(Transition::silent(1.0).input(ready, 1));
    }
    builder.transition(split);
    builder.transition(Transition::labelled("skip", 1.0).input(start, 1));
    let mut log = LogBuilder::new();
    log.trace(["skip"], 1);
    for number in 0..100 {
        let branches = (0..19).map(|at| format!("a{}", (number + at * (1 + number / 23)) % 23));
        log.trace(["split".to_owned()].into_iter().chain(branches), 1);
    }
    let options =
        options_with(|own| (own.limits.max_work, own.tuning.avoids_bundles) = (100_000_000, true));
    let result = uemsc(&builder.build().unwrap(), &log.build().unwrap(), &options).unwrap();
    let by = result.method_counts();
    assert!(by.thresholds >= 100, "{by:?}");
    assert!(result.bounds().width() < 1e-9 && (result.uemsc() - 1.0 / 101.0).abs() < 1e-9);
}
