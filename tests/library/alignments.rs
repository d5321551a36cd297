//! Alignments, against a plain search that shares nothing with ours.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use proptest::prelude::*;
use slpn_native::*;

use crate::fixtures::*;
use crate::oracle::{PlainNet, PlainTransition};
use crate::random_nets::{ACTIVITIES, mined_nets, nets, steering};

/// Minus the logarithm of a transition's share among the enabled ones.
fn surprise(fired: &PlainTransition, enabled: &[(&PlainTransition, Vec<u64>)]) -> f64 {
    let largest = enabled.iter().map(|(own, _)| own.weight).fold(0.0, f64::max);
    let total: f64 = enabled.iter().map(|(own, _)| own.weight / largest).sum();
    (total.ln() + largest.ln() - fired.weight.ln()).max(0.0)
}

/// The fewest edits and the least surprise among those, by Dijkstra's search through all markings.
/// `Err` if those are more than `most`.
fn plain_search(net: &PlainNet, trace: &[&str], most: usize) -> Result<Option<(usize, f64)>, ()> {
    let mut queue = BinaryHeap::from([Reverse((0, 0, 0, net.tokens.clone()))]);
    let mut done = HashSet::new();
    while let Some(Reverse((edits, bits, position, marking))) = queue.pop() {
        if !done.insert((position, marking.clone())) {
            continue;
        } else if done.len() > most {
            return Err(());
        }
        let enabled = net.enabled(&marking);
        if position < trace.len() {
            queue.push(Reverse((edits + 1, bits, position + 1, marking.clone())));
        } else if enabled.is_empty() {
            return Ok(Some((edits, f64::from_bits(bits))));
        }
        for (transition, next) in &enabled {
            let bits = (f64::from_bits(bits) + surprise(transition, &enabled)).to_bits();
            let cost = usize::from(transition.label.is_some());
            queue.push(Reverse((edits + cost, bits, position, next.clone())));
            if transition.label.is_some() && transition.label == trace.get(position).copied() {
                queue.push(Reverse((edits, bits, position + 1, next.clone())));
            }
        }
    }
    Ok(None)
}

/// Checks that it is the trace beside a run that ends, and returns that run's surprise.
fn replayed(alignment: &Alignment, net: &PlainNet, trace: &[&str]) -> f64 {
    let (mut marking, mut total, mut events, mut edits) = (net.tokens.clone(), 0.0, Vec::new(), 0);
    for step in &alignment.steps {
        if let Some(fired) = step.transition().map(|index| &net.transitions[index]) {
            assert_eq!(fired.label, step.activity());
            let enabled = net.enabled(&marking);
            total += surprise(fired, &enabled);
            marking = enabled.into_iter().find(|(own, _)| std::ptr::eq(*own, fired)).unwrap().1;
        }
        if matches!(step, AlignedStep::Matched { .. } | AlignedStep::Skipped { .. }) {
            events.extend(step.activity());
        }
        edits +=
            usize::from(matches!(step, AlignedStep::Added { .. } | AlignedStep::Skipped { .. }));
    }
    assert!(net.enabled(&marking).is_empty());
    assert_eq!((&events[..], edits), (trace, alignment.edits));
    total
}

fn any_traces() -> impl Strategy<Value = Vec<Vec<&'static str>>> {
    let activity = prop_oneof![8 => prop::sample::select(&ACTIVITIES[..]), 1 => Just("unknown")];
    prop::collection::vec(prop::collection::vec(activity, 0..7), 3)
}

/// Nets in which transitions may put more tokens than they take, so that most are unbounded.
fn piling_nets() -> impl Strategy<Value = PlainNet> {
    let label = prop::option::weighted(0.75, prop::sample::select(&ACTIVITIES[..4]));
    let inputs = prop_oneof![4 => Just(1), 1 => Just(2)]
        .prop_flat_map(|arcs| prop::collection::vec(0..5_usize, arcs));
    let transition = (label, 1..5_u8, inputs, prop::collection::vec(0..6_usize, 0..3));
    prop::collection::vec(transition, 4..10).prop_map(|transitions| {
        let mut net = PlainNet { tokens: vec![1, 1, 0, 0, 0, 0], transitions: Vec::new() };
        for (label, weight, inputs, outputs) in transitions {
            net.add(label, weight.into(), &inputs, &outputs);
        }
        net
    })
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn each_reduction_keeps_the_fewest_edits_and_the_likeliest_run(
        plain in prop_oneof![nets(), mined_nets(300), piling_nets()],
        steering in steering(2),
        others in any_traces(),
    ) {
        let net = plain.builder().build().unwrap();
        for trace in plain.some_traces(&steering).into_iter().chain(others) {
            let Ok(expected) = plain_search(&plain, &trace, 3_000) else { continue };
            for mut options in [Method::Automatic, Method::Whole].into_iter().flat_map(reducing) {
                // Without bounds on the edits to come, a silent pile of tokens never lets a search go on.
                options.limits.max_markings = 50_000;
                let found = align(&net, &trace, &options);
                let Some((edits, least_surprise)) = expected else {
                    assert_fails(found, &["no run of the net ever ends"]);
                    continue;
                };
                let found = found.unwrap();
                let surprise = replayed(&found, &plain, &trace);
                prop_assert_eq!(found.edits, edits);
                prop_assert!(found.least_edits <= edits);
                if plain.markings(300).is_some() {
                    prop_assert!(found.is_proven() && found.is_likeliest);
                }
                prop_assert!(!found.is_likeliest || (surprise - least_surprise).abs() < 1e-9 * (1.0 + surprise));
            }
        }
    }

    #[test]
    fn under_a_low_limit_the_bounds_hold_on_any_threads(
        plain in prop_oneof![mined_nets(300), piling_nets()],
        traces in any_traces(),
    ) {
        let (net, log) = (plain.builder().build().unwrap(), log_of(&traces));
        let [found, other] = [1, 3].map(|threads| {
            let options = options_with(|own| (own.threads, own.limits.max_work) = (threads, 30_000));
            alignments(&net, &log, &options).ok()
        });
        prop_assert_eq!(found.as_ref().map(|own| &own.variants), other.as_ref().map(|own| &own.variants));
        for (alignment, variant) in found.iter().flat_map(|own| &own.variants).zip(log.variants()) {
            let trace: Vec<&str> = variant.activities().collect();
            if let (Some(alignment), Ok(expected)) = (alignment, plain_search(&plain, &trace, 3_000)) {
                replayed(alignment, &plain, &trace);
                prop_assert!((alignment.least_edits..=alignment.edits).contains(&expected.unwrap().0));
            }
        }
    }
}

#[test]
fn the_likelier_of_two_equally_near_traces_is_taken() {
    for (weight_of_b, nearest) in [(3.0, "a [+b] d [-x]"), (0.5, "a [+c] d [-x]")] {
        let net = net(&[
            ("a", 1.0, &[0], &[1]),
            ("b", weight_of_b, &[1], &[2]),
            ("c", 1.0, &[1], &[2]),
            ("d", 1.0, &[2], &[3]),
        ]);
        let found = explain(&net, ["a", "d", "x"], &options()).unwrap().alignment.unwrap();
        assert_eq!(
            (found.to_string().as_str(), found.edits, found.nearest().len()),
            (nearest, 2, 3)
        );
    }
}

#[test]
fn a_net_with_countless_markings_is_aligned_and_proven() {
    let net = parallel_net(60, false);
    let mut trace: Vec<String> =
        (1..60).step_by(2).rev().map(|branch| format!("a{branch}")).collect();
    trace.extend(["a7", "a7", "a31", "nothing"].map(String::from));
    let found =
        align(&net, &trace, &options_with(|own| own.limits.max_work = 200_000_000)).unwrap();
    assert_eq!((found.edits, found.least_edits, found.is_likeliest), (4, 4, false));
    assert!(probability(&net, &found.nearest().join(" ")) > 0.0);
}

#[test]
fn a_log_has_its_mean_edits_and_the_activities_behind_them() {
    let net = net(&[("a", 1.0, &[0], &[1]), ("b", 1.0, &[1], &[2])]);
    let found =
        alignments(&net, &log(&[("a b", 5), ("a", 3), ("x a x b", 2)]), &options()).unwrap();
    assert_close(found.edits.upper, 0.7);
    assert_eq!((found.edits.lower, found.unaligned), (found.edits.upper, 0.0));
    let rows: Vec<_> = found
        .activities
        .iter()
        .map(|own| (own.activity.as_str(), own.skipped, own.added))
        .collect();
    assert_eq!(rows, [("x", 0.4, 0.0), ("b", 0.0, 0.3)]);
}

/// Each `a` puts a token on one of three piles, and only the end of the trace shows which were right.
fn hard_to_align() -> (Net, Log) {
    let mut builder = NetBuilder::new();
    let (running, done) = (builder.place(1), builder.place(0));
    let piles = [(); 3].map(|()| builder.place(0));
    for (index, &pile) in piles.iter().enumerate() {
        builder.transition(
            Transition::labelled("a", 1.0).input(running, 1).output(running, 1).output(pile, 1),
        );
        builder.transition(
            Transition::labelled(format!("z{index}"), 1.0)
                .input(done, 1)
                .input(pile, 1)
                .output(done, 1),
        );
    }
    builder.transition(Transition::labelled("stop", 1.0).input(running, 1).output(done, 1));
    let trace = format!("{}stop{}", "a ".repeat(12), " z0 z1 z2".repeat(4));
    (builder.build().unwrap(), log(&[(&trace, 1), ("stop", 3)]))
}

#[test]
fn an_alignment_that_a_limit_leaves_unproven_says_so() {
    let (net, log) = hard_to_align();
    assert_eq!(alignments(&net, &log, &options()).unwrap().edits.upper, 0.0);
    let hurried =
        alignments(&net, &log, &options_with(|own| own.limits.max_work = 100_000)).unwrap();
    assert!(hurried.edits.lower == 0.0 && hurried.edits.upper > 0.0);
    assert_warns(&hurried.warnings, "for 25% of the log, the alignments are not proven");
}
