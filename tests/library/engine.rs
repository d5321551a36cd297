//! Cases with a closed form, and promises about how the engine runs.

use slpn_native::*;

use crate::fixtures::*;

#[test]
fn a_silent_self_loop_with_an_exit_is_left() {
    assert_eq!(probability(&net(&[("", 1.0, &[0], &[0]), ("a", 1.0, &[0], &[1])]), "a"), 1.0);
}

#[test]
fn stiff_silent_loops_keep_all_their_mass() {
    for weight in [1e5, 1e9, 1e11, 1e17, 1e300] {
        let net = net(&[
            ("", weight, &[0], &[1]),
            ("", weight, &[1], &[0]),
            ("a", 1.0, &[1], &[2]),
            ("b", 3.0, &[1], &[2]),
        ]);
        assert_close(probability(&net, "a"), 0.25);
    }
}

#[test]
fn priority_changes_the_answer() {
    let race = |priority: i32| {
        let mut builder = NetBuilder::new();
        let start = builder.place(1);
        builder.transition(Transition::labelled("timed", 3.0).input(start, 1));
        builder
            .transition(Transition::labelled("immediate", 1.0).priority(priority).input(start, 1));
        builder.transition(Transition::labelled("never", 0.0).priority(5).input(start, 1));
        probability(&builder.build().unwrap(), "immediate")
    };
    assert_eq!((race(0), race(1)), (0.25, 1.0));
}

#[test]
fn a_long_trace_keeps_its_logarithm() {
    let net = net(&[("a", 1.0, &[0], &[0]), ("b", 1.0, &[0], &[1])]);
    let result =
        trace_probability(&net, std::iter::repeat_n("a", 4999).chain(["b"]), &options()).unwrap();
    assert_eq!(result.value, 0.0);
    assert_close(result.log10, -5000.0 * 2_f64.log10());
}

#[test]
fn a_million_silent_steps_fit_a_small_stack() {
    let mut builder = NetBuilder::new();
    let (todo, done) = (builder.place(1_000_000), builder.place(0));
    builder.transition(Transition::silent(1.0).input(todo, 1).output(done, 1));
    builder.transition(Transition::labelled("a", 1.0).input(done, 1_000_000));
    let net = builder.build().unwrap();
    let solve = move || {
        (trace_probability(&net, ["a"], &options()).unwrap(), outcomes(&net, &options()).unwrap())
    };
    let (trace, outcomes) =
        std::thread::Builder::new().stack_size(128 << 10).spawn(solve).unwrap().join().unwrap();
    assert!(trace.is_exact);
    assert_eq!((trace.value, outcomes.outcomes[0].probability), (1.0, 1.0));
}

#[test]
fn an_unbounded_net_is_exact_when_the_question_is_finite() {
    let net = net(&[("a", 1.0, &[0], &[0, 1]), ("stop", 1.0, &[0], &[])]);
    let options = options_with(|options| options.tolerance = 0.0);
    assert_eq!(trace_probability(&net, ["a", "a", "stop"], &options).unwrap().value, 0.125);
    let short = Specification::regex("a? stop", &options).unwrap();
    assert_eq!(specification_probability(&net, &short, &options).unwrap().value, 0.75);
}

#[test]
fn an_unlikely_trace_on_an_unbounded_net_gets_relative_bounds() {
    let net = net(&[
        ("", 1.0, &[0], &[0, 1]),
        ("a", 1.0, &[0], &[2]),
        ("b", 1e-30, &[2], &[]),
        ("c", 1.0, &[2], &[]),
    ]);
    let result = trace_probability(
        &net,
        ["a", "b"],
        &options_with(|options| options.limits.max_markings = 5000),
    )
    .unwrap();
    assert!(!result.is_exact && result.bounds.lower <= 1e-30 && 1e-30 <= result.bounds.upper);
    assert!(result.bounds.width() <= 1e-39, "{}", result.bounds);
}

#[test]
fn bounded_nets_can_be_reweighed() {
    let net = net(&[("", 1.0, &[0], &[0, 1]), ("a", 1.0, &[0], &[]), ("b", 1.0, &[0], &[])]);
    let mut prepared = PreparedConformance::new(&net, &log(&[("a", 1)]));
    for (weight, expected) in [(1.0, 0.5), (3.0, 0.75), (0.25, 0.2)] {
        let bounds = prepared
            .uemsc(&[1.0, weight, 1.0], &options_with(|options| options.limits.max_markings = 5000))
            .unwrap();
        assert!(
            bounds.lower <= expected && expected <= bounds.upper && bounds.width() <= 1e-9,
            "{bounds}"
        );
    }
}

/// Traces over `a0` to `a{activities - 1}` that spell the numbers below `count`.
fn numbered_traces(count: usize, activities: usize, padding: usize) -> Log {
    let mut log = LogBuilder::new();
    for number in 0..count {
        let digits = std::iter::successors(Some(number), |rest| {
            Some(rest / activities).filter(|&rest| rest > 0)
        });
        log.trace(digits.chain(0..padding).map(|digit| format!("a{}", digit % activities)), 1);
    }
    log.build().unwrap()
}

#[test]
fn results_do_not_depend_on_threads_or_on_the_cache() {
    // The first log is large enough for threaded walks, and the second net for threaded sweeps.
    for (net, log) in [
        (parallel_net(3, true), numbered_traces(15_000, 3, 12)),
        (parallel_net(7, true), numbered_traces(300, 7, 0)),
    ] {
        let run = |threads: usize, memory: usize| {
            let options = options_with(|options| {
                (options.threads, options.limits.max_memory_mb) = (threads, memory)
            });
            conformance(&net, &log, &options)
                .unwrap()
                .variants()
                .map(|row| row.net_probability.lower)
                .collect::<Vec<_>>()
        };
        let alone = run(1, 768);
        assert!(alone.iter().all(|&probability| probability > 0.0));
        assert!(run(2, 768) == alone && run(7, 768) == alone);
        run(1, 6).into_iter().zip(alone).for_each(|(cramped, roomy)| assert_close(cramped, roomy));
    }
}

#[test]
fn large_closures_agree_with_a_closed_form() {
    // Each branch shows its activity half the time, and all orders are equally likely.
    let net = parallel_net(12, false);
    assert_close(probability(&net, "a3 a11 a0"), 0.5_f64.powi(12) / 6.0);
    // A looping branch stays silent with probability 1/4 + 1/4 * 1/4 + ... = 1/3.
    assert_close(probability(&parallel_net(7, true), ""), 3_f64.powi(-7));
}

#[test]
fn bad_nets_and_logs_name_the_fault() {
    let with = |transition: Transition| {
        let mut builder = NetBuilder::new();
        builder.place(1);
        builder.transition(transition);
        builder.build()
    };
    for weight in [-1.0, f64::NAN, f64::INFINITY] {
        assert_fails(with(Transition::labelled("pay", weight)), &["transition 0", "pay", "weight"]);
    }
    assert_fails(with(Transition::silent(1.0).output(1, 1)), &["transition 0", "place 1"]);
    assert_fails(with(Transition::silent(1.0).input(0, 0)), &["transition 0", "weight 0"]);
    assert_fails(
        trace_probability(
            &with(Transition::silent(1.0).output(0, u64::MAX)).unwrap(),
            ["a"],
            &options(),
        ),
        &["2^64"],
    );
    assert_fails(LogBuilder::new().build(), &["no traces"]);
    assert_fails(
        LogBuilder::new().variant(["a"], 0.7).variant(["b"], 0.7).clone().build(),
        &["more than 1"],
    );
    assert_fails(
        LogBuilder::new().variant(["a"], 0.7).trace(["b"], 1).clone().build(),
        &["not both"],
    );
    let mut prepared =
        PreparedConformance::new(&with(Transition::silent(1.0)).unwrap(), &log(&[("a", 1)]));
    assert_fails(prepared.uemsc(&[1.0, 2.0], &options()), &["2 weights"]);
    assert_fails(prepared.uemsc(&[-1.0], &options()), &["transition 0"]);
}
