//! The likeliest traces, against the engine on every short trace.

use proptest::prelude::*;
use slpn_native::*;

use crate::fixtures::*;
use crate::random_nets::{mined_nets, nets};

fn top(net: &Net, count: usize) -> LikeliestTraces {
    likeliest_traces(net, Enough::traces(count), &options()).unwrap()
}

fn texts(found: &LikeliestTraces) -> Vec<String> {
    found.traces.iter().map(|own| own.trace.join(" ")).collect()
}

#[test]
fn many_runs_add_up_to_one_trace() {
    let net = net(&[
        ("b", 3.0, &[0], &[1]),
        ("a", 2.0, &[0], &[2]),
        ("", 2.0, &[0], &[3]),
        ("", 5.0, &[3], &[3]),
        ("a", 1.0, &[3], &[4]),
    ]);
    let found = top(&net, 5);
    assert_eq!((texts(&found), found.are_all), (vec!["a".to_owned(), "b".to_owned()], true));
    assert_close(found.traces[0].probability, 4.0 / 7.0);
    let by_mass = |mass: f64| likeliest_traces(&net, Enough::mass(mass), &options());
    assert_eq!([4.0 / 7.0, 0.6, 1.0].map(|mass| by_mass(mass).unwrap().traces.len()), [1, 2, 2]);
    assert_fails(by_mass(1.5), &["1.5"]);
}

#[test]
fn visible_livelock_and_a_loop_that_is_seldom_left_do_not_hold_it_up() {
    let stuck =
        top(&net(&[("a", 1.0, &[0], &[1]), ("b", 99.0, &[0], &[2]), ("b", 1.0, &[2], &[2])]), 3);
    assert_eq!((texts(&stuck), stuck.are_all), (vec!["a".to_owned()], true));
    assert_warns(&stuck.warnings, "livelock");
    assert_eq!(
        texts(&top(&net(&[("a", 1e9, &[0], &[0]), ("", 1.0, &[0], &[1])]), 3)),
        ["", "a", "a a"]
    );
}

#[test]
fn countless_equal_traces_are_not_all_started() {
    let mut builder = NetBuilder::new();
    for index in 0..12 {
        let place = builder.place(1);
        builder.transition(Transition::labelled(format!("a{index}"), 1.0).input(place, 1));
    }
    let found = top(&builder.build().unwrap(), 50);
    assert_eq!((found.traces.len(), &found.limit), (50, &None));
    assert_close(found.covered, 50.0 / 479_001_600.0);
}

#[test]
fn a_limit_leaves_the_traces_that_are_certain() {
    let (net, limited) =
        (order_to_cash(), options_with(|options| options.limits.max_work = 20_000));
    let found = likeliest_traces(&net, Enough::mass(1.0), &limited).unwrap();
    assert!(found.limit.as_ref().unwrap().contains("--max-work") && found.traces.len() > 5);
    let certain: f64 = found.traces[..found.certain].iter().map(|own| own.probability).sum();
    assert!(found.certain > 5);
    assert_close(certain, top(&net, found.certain).covered);
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn no_short_trace_that_is_left_out_is_likelier(plain in prop_oneof![nets().boxed(), mined_nets(600).boxed()], method in prop::sample::select(&[Method::Automatic, Method::ReducedBounds][..])) {
        prop_assume!(plain.markings(600).is_some());
        let net = plain.builder().build().unwrap();
        let limited = options_with(|options| (options.limits.max_work, options.tuning.method) = (20_000_000, method));
        let found = likeliest_traces(&net, Enough::traces(8), &limited).unwrap();
        prop_assert!(found.traces.is_sorted_by(|a, b| a.log10 >= b.log10));
        for own in &found.traces {
            assert_same_logarithm(own.log10, trace_probability(&net, &own.trace, &options()).unwrap().log10);
        }
        let mut alphabet: Vec<&str> = labels(&net).into_iter().flatten().collect();
        alphabet.sort_unstable();
        alphabet.dedup();
        let longer = |traces: &Vec<String>| Some(traces.iter().flat_map(|trace| alphabet.iter().map(move |next| format!("{trace} {next}"))).collect());
        let short: Vec<String> = std::iter::successors(Some(vec![String::new()]), longer).take(5).flatten().collect();
        let all = conformance(&net, &log(&short.iter().map(|trace| (trace.as_str(), 1)).collect::<Vec<_>>()), &options()).unwrap();
        let last = found.traces.last().map_or(0.0, |own| own.log10);
        prop_assert!(found.limit.is_some() || (found.certain == found.traces.len() && found.others_at_most.log10() <= last.max(-300.0) + 1e-6));
        let least = found.others_at_most.log10();
        for row in all.variants().filter(|row| row.net_log10 > least + 1e-10) {
            prop_assert!(found.traces.iter().any(|own| row.variant.activities().eq(own.trace.iter().map(String::as_str))));
        }
    }
}

#[test]
fn a_long_row_of_optional_activities_has_its_likeliest_trace() {
    let mut net = NetBuilder::new();
    let mut before = net.place(1);
    for index in 0..500 {
        let after = net.place(0);
        net.transition(
            Transition::labelled(format!("a{index}"), 9.0).input(before, 1).output(after, 1),
        );
        net.transition(Transition::silent(1.0).input(before, 1).output(after, 1));
        before = after;
    }
    let found = top(&net.build().unwrap(), 1);
    assert_eq!((found.certain, found.traces[0].trace.len()), (1, 500));
    assert_close(found.traces[0].log10, 500.0 * 0.9_f64.log10());
}
