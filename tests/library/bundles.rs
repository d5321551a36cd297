//! Walks through bundles, and the bounds from choices, against the whole net.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use slpn_native::*;

use crate::fixtures::*;
use crate::random_nets::{loose_nets, steering};

/// Any number of each of so many activities, in any order, and then `end`.
fn loose_net(branches: usize) -> Net {
    let mut builder = NetBuilder::new();
    let mut split = Transition::silent(1.0).input(builder.place(1), 1);
    let mut join = Transition::labelled("end", 1.0);
    for branch in 0..branches {
        let [start, ready, shown, end] = [0; 4].map(|tokens| builder.place(tokens));
        (split, join) = (split.output(start, 1), join.input(end, 1));
        builder.transition(
            Transition::labelled(format!("a{branch}"), 1.0).input(ready, 1).output(shown, 1),
        );
        for [from, to] in [[start, ready], [start, end], [shown, ready], [shown, end]] {
            builder.transition(Transition::silent(1.0).input(from, 1).output(to, 1));
        }
    }
    [split, join].into_iter().for_each(|own| _ = builder.transition(own));
    builder.build().unwrap()
}

#[test]
fn bundles_agree_with_the_whole_net_under_any_weights() {
    let bundled = Cell::new(0);
    let cases = (loose_nets(), steering(8), select_power());
    let check = |(mut plain, steering, power): (crate::oracle::PlainNet, Vec<Vec<u8>>, i32)| {
        plain.transitions.iter_mut().for_each(|own| own.weight = own.weight.powi(power));
        let (net, log) = (plain.builder().build()?, log_of(&plain.some_traces(&steering)));
        let expected = conformance(&net, &log, &forcing(Method::Whole))?;
        for options in reducing(Method::Reduced).take(3) {
            let found = conformance(&net, &log, &options)?;
            bundled.set(bundled.get() + found.method_counts().bundled_walks);
            found
                .variants()
                .zip(expected.variants())
                .for_each(|(own, other)| assert_same_logarithm(own.net_log10, other.net_log10));
        }
        // With hardly a marking to spare, the upper bounds are those from the choices.
        let mut starved = forcing(Method::ReducedBounds);
        (starved.wide_bounds, starved.limits.max_markings) = (true, 2);
        for (own, exact) in conformance(&net, &log, &starved)?.variants().zip(expected.variants()) {
            prop_assert!(own.net_probability.upper >= exact.net_probability.lower * (1.0 - 1e-12));
        }
        Ok(())
    };
    TestRunner::new(seeded(120)).run(&cases, check).unwrap();
    assert!(bundled.get() > 300, "only {} walks went through bundles", bundled.get());
}

/// The last two need rescaling and wide numbers.
fn select_power() -> impl Strategy<Value = i32> {
    prop::sample::select(&[1, 1, 1, 30, 150][..])
}

/// The token before `a` is a delay until `b` has come. Then it still races, but the marking after it does not.
#[test]
fn a_delay_that_ends_in_nothing_may_still_show_its_activity() {
    let optional_in_loop = |label: &'static str, first: usize| {
        [
            (label, first, first + 1),
            ("", first, first + 1),
            ("e", first + 1, first),
            ("", first + 1, first + 2),
        ]
    };
    let mut plain =
        crate::oracle::PlainNet { tokens: [&[1][..], &[0; 14]].concat(), transitions: Vec::new() };
    plain.add(None, 1.0, &[0], &[1, 4, 7, 10]);
    plain.add(None, 1.0, &[3, 6, 9, 12], &[13]);
    let steps = [("", 10, 11), ("b", 11, 12), ("", 13, 0), ("", 13, 14)];
    for (label, from, to) in
        [optional_in_loop("a", 1), optional_in_loop("c", 4), optional_in_loop("d", 7), steps]
            .concat()
    {
        plain.add(Some(label).filter(|own| !own.is_empty()), 1.0, &[from], &[to]);
    }
    let traces: Vec<String> = words("abe", 4)
        .iter()
        .map(|word| word.chars().flat_map(|own| [own, ' ']).collect())
        .collect();
    let net = plain.builder().build().unwrap();
    for trace in traces {
        let [found, expected] = [Method::Reduced, Method::Whole].map(|method| {
            trace_probability(&net, trace.split_whitespace(), &forcing(method)).unwrap()
        });
        assert_same_logarithm(found.log10, expected.log10);
    }
}

#[test]
fn bundles_give_the_same_bits_with_any_registers_and_count_as_markings() {
    let (net, log) =
        (loose_net(9), log(&[("a0 a1 a2 a3 a4 a5 a6 a0 a8 a2 end", 1), ("a7 end", 1)]));
    let found = |change: &dyn Fn(&mut Options<'_>)| {
        let mut options = forcing(Method::Reduced);
        options.tolerance = 0.0;
        change(&mut options);
        conformance(&net, &log, &options).map(|own| {
            (
                own.method_counts().bundled_walks,
                own.variants().map(|row| row.net_log10).collect::<Vec<_>>(),
            )
        })
    };
    let (bundled, wide) = found(&|_| {}).unwrap();
    assert_eq!(
        (bundled, wide.clone()),
        found(&|own| own.tuning.registers = Registers::Portable).unwrap()
    );
    let (unbundled, listed) = found(&|own| own.tuning.avoids_bundles = true).unwrap();
    assert!(bundled > 0 && unbundled == 0);
    wide.into_iter().zip(listed).for_each(|(own, other)| assert_same_logarithm(own, other));
    assert_fails(found(&|own| own.limits.max_markings = 100), &["--max-markings"]);
}

#[test]
fn choices_bound_a_net_that_no_walk_can_finish() {
    let found = conformance(
        &loose_net(60),
        &log(&[("a3 a1 end", 1), ("end", 1)]),
        &options_with(|own| own.limits.max_work = 100_000_000),
    )
    .unwrap();
    let only_end = found.variants().nth(1).unwrap().net_probability;
    let exact = 0.5_f64.powi(60);
    assert!(
        only_end.lower <= exact && exact <= only_end.upper && only_end.upper < 1.001 * exact,
        "{only_end}"
    );
}

#[test]
fn the_likeliest_traces_are_found_among_too_many_markings() {
    let found = likeliest_traces(
        &loose_net(14),
        Enough::traces(3),
        &options_with(|own| own.limits.max_markings = 40_000),
    )
    .unwrap();
    assert_eq!((found.certain, &found.limit, found.traces[0].trace.len()), (3, &None, 1));
    assert_close(found.covered, 2.0 * 0.5_f64.powi(14));
}
