//! Each limit refuses clearly and names its option, and each long phase can be cancelled.

use std::cell::Cell;
use std::io::{Read, repeat};

use slpn_native::*;

use crate::fixtures::*;

#[test]
fn each_limit_names_its_option() {
    let format = ReadOptions::default();
    let mut builder = NetBuilder::new();
    let pile = builder.place(100_000);
    builder.transition(Transition::silent(1.0).input(pile, 1));
    let long = builder.build().unwrap();
    assert_fails(
        outcomes(&long, &options_with(|o| o.limits.max_markings = 99)),
        &["99 markings", "--max-markings"],
    );
    assert_fails(
        outcomes(&long, &options_with(|o| o.limits.max_memory_mb = 1)),
        &["1 MB", "--max-memory"],
    );
    assert_fails(
        outcomes(&parallel_net(5, true), &options_with(|o| o.limits.max_work = 99)),
        &["--max-work"],
    );
    let few_states = options_with(|o| o.limits.max_automaton_states = 99);
    assert_fails(
        Specification::regex(".* a . . . . . . . .", &few_states),
        &["--max-automaton-states"],
    );
    assert_fails(
        Specification::ltlf("F(a & X X X X X X X X !X true)", &few_states),
        &["--max-automaton-states"],
    );
    assert_fails(
        Specification::declare("Existence4000000000[a]", &few_states),
        &["--max-automaton-states"],
    );
    assert_fails(
        Specification::ltlf(&"(".repeat(1001), &options()),
        &["column 1001", "--max-nesting"],
    );
    assert_fails(parse_log(format!("<log>{}", "<a>".repeat(1000))), &["line 1", "--max-nesting"]);
    for start in ["<log>\n<trace a=\"", "finite stochastic language\n", "case,activity\n"] {
        let endless = Source::stream("endless", start.as_bytes().chain(repeat(b'x')));
        assert_fails(
            read_log(endless, &format, &options_with(|o| o.limits.max_line_bytes = 999)),
            &["endless, line 2", "--max-line-bytes"],
        );
    }
}

#[test]
fn bounds_that_stay_wide_come_with_the_error() {
    let few_markings = options_with(|o| o.limits.max_markings = 999);
    let error = conformance(&half_endless(), &log(&[("pay", 1)]), &few_markings).unwrap_err();
    let Error::Limit { limit: Limit::Markings(999), reached: Some(bounds), .. } = error else {
        panic!("{error}")
    };
    assert_close(bounds.lower, 0.25);
    assert!((0.5..=0.75).contains(&bounds.upper), "{bounds}");
}

#[test]
fn declared_counts_are_not_trusted() {
    assert_fails(parse_net("18446744073709551615\n1\n"), &["line 2", "cut short"]);
    assert_fails(
        parse_log("finite stochastic language\n99999999999999\n1\n99999999999999\na\n"),
        &["line 5", "cut short"],
    );
}

#[test]
fn long_formulas_need_no_stack() {
    let compile = || {
        Specification::ltlf(&format!("{}a", "! ".repeat(100_000)), &options())
            .unwrap()
            .matches(["a"])
    };
    assert!(
        std::thread::Builder::new().stack_size(128 << 10).spawn(compile).unwrap().join().unwrap()
    );
}

#[test]
fn entities_of_a_dtd_are_never_expanded() {
    let doctype =
        "<!DOCTYPE x [<!ENTITY inner \"text\"><!ENTITY outer SYSTEM \"file:///nowhere\">]>\n";
    let xes = format!(
        "{doctype}<log><trace><event><string key=\"concept:name\" \
         value=\"&inner;\"/></event></trace></log>"
    );
    assert_fails(parse_log(xes), &["line 2", "\"inner\"", "never expanded"]);
    assert_fails(
        parse_net(format!("{doctype}<pnml><net><name>&outer;</name></net></pnml>")),
        &["\"outer\"", "never expanded"],
    );
}

/// Cancels at the second report of a phase. With the limits raised, the work would take minutes or more.
#[track_caller]
fn assert_cancels<T>(phase: Phase, markings: usize, work: impl FnOnce(&Options<'_>) -> Result<T>) {
    let reports = Cell::new(0);
    let monitor = |progress: Progress| {
        reports.set(reports.get() + usize::from(progress.phase == phase));
        reports.get() < 2
    };
    let mut options: Options<'_> = options_with(|o| {
        (o.limits.max_work, o.limits.max_markings, o.limits.max_automaton_states) =
            (u64::MAX, markings, usize::MAX)
    });
    options.monitor = Some(&monitor);
    assert!(matches!(work(&options), Err(Error::Cancelled)));
}

fn unreduced<'a>(options: &Options<'a>) -> Options<'a> {
    let mut options = *options;
    options.tuning.method = Method::Whole;
    options
}

#[test]
fn every_phase_can_be_cancelled() {
    let endless =
        Source::stream("endless", "finite stochastic language".as_bytes().chain(repeat(b'\n')));
    assert_cancels(Phase::Reading, 0, |options| {
        read_log(endless, &ReadOptions::default(), options)
    });
    assert_cancels(Phase::Compiling, 0, |options| {
        Specification::regex(&format!(".* a {}", ". ".repeat(40)), options)
    });
    assert_cancels(Phase::Exploring, usize::MAX, |options| {
        outcomes(&parallel_net(40, false), &unreduced(options))
    });
    assert_cancels(Phase::Solving, usize::MAX, |options| {
        outcomes(&parallel_net(10, true), &unreduced(options))
    });
    assert_cancels(Phase::Solving, usize::MAX, |options| {
        trace_probability(&parallel_net(24, true), (0..24).map(|n| format!("a{n}")), options)
    });
    let wandering = net(&[
        ("", 1.0, &[0], &[0, 1]),
        ("", 1.0, &[0, 1], &[0]),
        ("", 1.0, &[0], &[0, 2]),
        ("", 1.0, &[0, 2], &[0]),
        ("", 1e-12, &[0], &[]),
    ]);
    assert_cancels(Phase::Bounding, 500_000, |options| {
        trace_probability(&wandering, [""; 0], options)
    });
}
