//! How often each activity happens, against the exact solver.

use proptest::prelude::*;
use slpn_native::*;

use crate::fixtures::*;
use crate::oracle::{PlainNet, to_f64};
use crate::random_nets::{mined_nets, nets};

/// The probability of ending with at least so many events of an activity.
fn at_least(times: usize, activity: &str, net: &PlainNet) -> f64 {
    let count = |seen: usize, label: &str| Some(times.min(seen + usize::from(label == activity)));
    to_f64(&net.solve(count, |_, seen| seen == times))
}

/// The expected firings of a transition in runs that end. If each firing is lost with a tiny chance,
/// the chance to end falls by that many times as much.
fn firings(index: usize, net: &PlainNet) -> f64 {
    const TINY: f64 = 1.0 / (1_u64 << 50) as f64;
    let mut leaky = net.clone();
    leaky.transitions.push(net.transitions[index].clone());
    let leak = leaky.transitions.last_mut().unwrap();
    (leak.label, leak.weight) = (Some("lost"), leak.weight * TINY);
    let ending = |is_leak_kept: bool| {
        leaky.solve(|_, label| (is_leak_kept || label != "lost").then_some(0), |_, _| true)
    };
    to_f64(&(ending(true) - ending(false))) / TINY
}

fn has_plain_weights(net: &PlainNet) -> bool {
    net.transitions.iter().all(|own| own.weight == 0.0 || (1.0..10.0).contains(&own.weight))
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn shares_and_firings_are_exact_or_within_their_bounds(plain in prop_oneof![nets(), mined_nets(25)]) {
        let (net, log) = (plain.builder().build().unwrap(), log(&[("a", 1)]));
        let mut bounding = forcing(Method::ReducedBounds);
        (bounding.wide_bounds, bounding.tolerance, bounding.limits.max_work) = (true, 1e-3, 1_000_000);
        let all = reducing(Method::Reduced).chain([options(), forcing(Method::Whole), bounding]);
        let tables: Vec<Activities> = all.map(|options| activities(&net, &log, &options).unwrap()).collect();
        let holds = |value: NetValue, expected: f64| value.lower <= expected * (1.0 + 1e-9) && expected * (1.0 - 1e-9) <= value.upper + 1e-300;
        for ActivityRow { activity, .. } in &tables[0].rows {
            let expected = at_least(1, activity, &plain);
            for table in &tables {
                let row = table.rows.iter().find(|row| &row.activity == activity).unwrap();
                prop_assert!(holds(row.net_cases, expected), "{row:?} for {expected}");
            }
        }
        for index in (0..plain.transitions.len()).step_by(3).filter(|_| has_plain_weights(&plain)) {
            let expected = firings(index, &plain);
            for table in &tables {
                prop_assert!(holds(table.firings[index], expected), "{:?} for {expected}", table.firings[index]);
            }
        }
        prop_assert!(tables[..6].iter().all(|table| table.certainty == Certainty::Exact));
    }
}

/// After `a`, it does `b` again and again with probability 3/4 each time, and ends with `c`.
fn repeating() -> Net {
    net(&[("a", 1.0, &[0], &[1]), ("b", 3.0, &[1], &[1]), ("c", 1.0, &[1], &[2])])
}

#[test]
fn the_table_has_both_sides_with_the_worst_first() {
    let table = activities(&repeating(), &log(&[("a b b x", 1), ("a", 1)]), &options()).unwrap();
    let expected = [
        ("c", [0.0, 1.0, 0.0, 1.0]),
        ("x", [0.5, 0.0, 0.5, 0.0]),
        ("b", [0.5, 0.75, 1.0, 3.0]),
        ("a", [1.0; 4]),
    ];
    assert_eq!(table.rows.len(), expected.len());
    for (row, (activity, numbers)) in table.rows.iter().zip(expected) {
        assert_eq!(row.activity, activity);
        let found = [row.log_cases, row.net_cases.value, row.log_events, row.net_events.value];
        found.into_iter().zip(numbers).for_each(|(own, expected)| assert_close(own, expected));
    }
    assert_close(table.log_length, 2.5);
    assert_close(table.net_length.value, 5.0);
}

#[test]
fn runs_that_never_end_have_no_activities() {
    let net = net(&[("a", 1.0, &[0], &[1]), ("a", 3.0, &[0], &[2]), ("b", 1.0, &[2], &[2])]);
    let table = activities(&net, &log(&[("a", 1)]), &options()).unwrap();
    assert_eq!(
        [table.ending.value, table.rows[0].net_cases.value, table.net_length.value],
        [0.25; 3]
    );
    assert_warns(&table.warnings, "75% of its runs never end");
}

#[test]
fn an_unbounded_net_gets_bounds_or_an_error() {
    let piling = net(&[("a", 1.0, &[0], &[0, 1]), ("b", 1.0, &[0], &[2])]);
    let table = activities(&piling, &log(&[("b", 1)]), &options()).unwrap();
    let ActivityRow { net_cases, net_events, .. } = table.rows[0];
    assert_eq!(table.certainty, Certainty::Bounded);
    assert!(
        net_cases.lower <= 0.5
            && 0.5 <= net_cases.upper
            && net_cases.upper - net_cases.lower < 1e-9
    );
    assert!((0.999..=1.0).contains(&net_events.lower) && net_events.upper.is_infinite());
    let hurried = options_with(|own| own.limits.max_work = 1_000_000);
    assert_fails(activities(&half_endless(), &log(&[("pay", 1)]), &hurried), &["unbounded", "p4"]);
}

#[test]
fn the_intervals_of_an_estimate_hold_the_exact_values() {
    let (net, log) = (repeating(), log(&[("a c", 1)]));
    let exact = activities(&net, &log, &options()).unwrap();
    let mut sampling = SampleOptions::default();
    let mut misses = 0;
    for seed in 0..100 {
        (sampling.runs, sampling.seed) = (400, seed);
        let table = estimate_activities(&net, &log, &sampling, &options()).unwrap();
        assert_eq!(table.certainty, Certainty::Estimated);
        let values = |of: &Activities| {
            [of.rows[0].net_cases, of.rows[0].net_events, of.net_length, of.firings[1]]
        };
        for (estimate, exact) in values(&table).into_iter().zip(values(&exact)) {
            assert!(estimate.upper - estimate.lower < 0.6 * exact.value);
            misses += usize::from(!(estimate.lower..=estimate.upper).contains(&exact.value));
        }
    }
    assert!(misses <= 4, "{misses} of 400");
}

/// After `s`, a loop of `body` feeds a join directly, beside six other branches.
fn waiting_net(body: &[(&str, f64, &[usize], &[usize])]) -> Net {
    let [firsts, lasts] =
        [4, 10].map(|from| (from..from + 6).chain([1 + from / 10]).collect::<Vec<_>>());
    let mut transitions =
        vec![("s", 1.0, &[0][..], &firsts[..]), ("e", 1.0, &lasts, &[3]), ("", 2.0, &[2], &[1])];
    transitions.extend(
        (0..6)
            .flat_map(|at| ["x", ""].map(|label| (label, 1.0, &firsts[at..=at], &lasts[at..=at]))),
    );
    net(&[&transitions, body].concat())
}

#[test]
fn a_loop_that_races_with_a_join_leaves_all_else_exact() {
    let (mut bounding, log) = (forcing(Method::ReducedBounds), log(&[("s", 1)]));
    (bounding.wide_bounds, bounding.tolerance) = (true, 1e-3);
    let always = waiting_net(&[("a", 1.0, &[1], &[2])]);
    let sometimes = waiting_net(&[("a", 1.0, &[1], &[2]), ("", 1.0, &[1], &[2])]);
    let leaving = waiting_net(&[("a", 9.0, &[1], &[2]), ("", 1.0, &[1], &[16])]);
    for (net, exact_shares) in [(always, 4), (sometimes, 3), (leaving, 0)] {
        let [exact, bounded] =
            [options(), bounding].map(|own| activities(&net, &log, &own).unwrap());
        assert_eq!([exact.certainty, bounded.certainty], [Certainty::Exact, Certainty::Bounded]);
        for row in &bounded.rows {
            let known = exact.rows.iter().find(|own| own.activity == row.activity).unwrap();
            for (ends, value) in
                [(row.net_cases, known.net_cases), (row.net_events, known.net_events)]
            {
                assert!(
                    (ends.lower - 1e-12..=ends.upper + 1e-12).contains(&value.value),
                    "{row:?}"
                );
            }
        }
        let is_exact = |row: &&ActivityRow| row.net_cases.upper - row.net_cases.lower < 1e-15;
        assert_eq!(bounded.rows.iter().filter(is_exact).count(), exact_shares);
    }
}

#[test]
#[ignore = "needs the reference data"]
fn where_bounds_stay_wide_the_default_is_an_estimate_that_says_so() {
    let data = crate::corpus::folder();
    let net =
        read_net(data.join("mined/bpic13-i.hm.slpn"), &ReadOptions::default(), &options()).unwrap();
    let log =
        read_log(data.join("corpus/bpic13-i.slang"), &ReadOptions::default(), &options()).unwrap();
    let table = activities(&net, &log, &options()).unwrap();
    assert_eq!(table.certainty, Certainty::Estimated);
    assert_warns(&table.warnings, "are estimated from");
    assert_fails(activities(&net, &log, &options_with(|own| own.tolerance = 1e-6)), &["unbounded"]);
}

#[test]
fn runs_that_may_never_end_get_no_estimate_in_place_of_bounds() {
    assert_fails(activities(&half_endless(), &log(&[("pay", 1)]), &options()), &["unbounded"]);
}
