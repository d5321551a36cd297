//! Departures, likeliest runs, the split of the loss and the cost of weights.

use std::collections::{BTreeSet, HashMap, HashSet};

use proptest::prelude::*;
use slpn_native::*;

use crate::fixtures::*;
use crate::oracle::{PlainNet, PlainTransition};
use crate::random_nets::{ACTIVITIES, mined_nets, nets, steering};

type Markings = HashSet<Vec<u64>>;

/// Divides by the largest weight first, since the sum of the weights can overflow.
fn share_of(fired: &PlainTransition, enabled: &[(&PlainTransition, Vec<u64>)]) -> f64 {
    let weights = || enabled.iter().map(|(own, _)| own.weight);
    let largest = weights().fold(0.0, f64::max);
    fired.weight / largest / weights().map(|weight| weight / largest).sum::<f64>()
}

/// The probability of the likeliest way to each marking that shows the prefix, by relaxing until nothing changes.
fn best_after(plain: &PlainNet, prefix: &[&str]) -> HashMap<Vec<u64>, f64> {
    let mut best = HashMap::from([((0, plain.tokens.clone()), 1.0)]);
    let mut pending = vec![(0, plain.tokens.clone())];
    while let Some((position, marking)) = pending.pop() {
        let (own, enabled) = (best[&(position, marking.clone())], plain.enabled(&marking));
        for (transition, next) in &enabled {
            let state = (position + usize::from(transition.label.is_some()), next.clone());
            let fits =
                transition.label.is_none() || transition.label == prefix.get(position).copied();
            let probability = own * share_of(transition, &enabled);
            if fits && best.get(&state).is_none_or(|&known| known < probability) {
                best.insert(state.clone(), probability);
                pending.push(state);
            }
        }
    }
    let whole = best.into_iter().filter(|((position, _), _)| *position == prefix.len());
    whole.map(|((_, marking), probability)| (marking, probability)).collect()
}

fn markings_that_can_finish(plain: &PlainNet) -> Markings {
    let (all, mut finishing) = (plain.markings(usize::MAX).unwrap(), Markings::new());
    loop {
        let leads_on = |marking: &&Vec<u64>| {
            let enabled = plain.enabled(marking);
            enabled.is_empty() || enabled.iter().any(|(_, next)| finishing.contains(next))
        };
        let more: Markings = all.iter().filter(leads_on).cloned().collect();
        if more.len() == finishing.len() {
            return finishing;
        }
        finishing = more;
    }
}

/// Returns the run's probability, and fails unless it is a run of the net with this trace.
fn replayed(plain: &PlainNet, run: &Run, trace: &[&str]) -> f64 {
    let (mut marking, mut shown, mut probability) = (plain.tokens.clone(), Vec::new(), 1.0);
    for step in &run.steps {
        let (fired, enabled) = (&plain.transitions[step.transition], plain.enabled(&marking));
        let share = share_of(fired, &enabled);
        assert_close(step.probability, share);
        marking = enabled.into_iter().find(|(own, _)| std::ptr::eq(*own, fired)).unwrap().1;
        shown.extend(fired.label);
        probability *= share;
    }
    assert!(plain.enabled(&marking).is_empty() && shown == trace);
    probability
}

fn check_against_the_definition(plain: &PlainNet, steering: &[Vec<u8>]) {
    let (net, finishing) = (plain.builder().build().unwrap(), markings_that_can_finish(plain));
    let is_live =
        |prefix: &[&str]| best_after(plain, prefix).keys().any(|own| finishing.contains(own));
    let best_run = |trace: &[&str]| {
        let ends =
            best_after(plain, trace).into_iter().filter(|(own, _)| plain.enabled(own).is_empty());
        ends.map(|(_, probability)| probability).reduce(f64::max)
    };
    for trace in plain.some_traces(steering) {
        let matched = (1..=trace.len()).take_while(|&length| is_live(&trace[..length])).count();
        let follows = |&next: &&str| is_live(&[&trace[..matched], &[next]].concat());
        let possible: BTreeSet<&str> = ACTIVITIES.into_iter().filter(follows).collect();
        let (can_end, best) = (best_run(&trace[..matched]).is_some(), best_run(&trace));
        for method in [Method::Automatic, Method::Whole, Method::ReducedBounds] {
            let found = explain(&net, &trace, &forcing(method)).unwrap();
            assert_eq!((found.matched, found.can_end), (matched, can_end), "{trace:?}");
            assert_eq!(found.possible, Vec::from_iter(possible.clone()), "{trace:?}");
            assert_eq!(
                (found.run.is_some(), found.departure.is_none()),
                (best.is_some(), best.is_some())
            );
            if let Some((run, best)) = found.run.zip(best).filter(|&(_, best)| best > 1e-300) {
                assert_close(run.probability, replayed(plain, &run, &trace));
                assert!(run.is_likeliest || method == Method::ReducedBounds);
                assert!(!run.is_likeliest || run.probability >= best * (1.0 - 1e-10));
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn explanations_follow_the_definition(plain in nets(), steering in steering(3)) {
        check_against_the_definition(&plain, &steering);
    }

    #[test]
    fn explanations_follow_the_definition_under_concurrency(plain in mined_nets(120), steering in steering(3)) {
        check_against_the_definition(&plain, &steering);
    }
}

#[test]
fn an_unbounded_net_is_explained() {
    // A silent loop piles up tokens for b. The branch through x piles them up for ever.
    let net = net(&[
        ("", 1.0, &[0], &[0, 1]),
        ("a", 1.0, &[0], &[2]),
        ("b", 1.0, &[1, 2], &[2]),
        ("c", 1.0, &[2], &[3]),
        ("x", 1.0, &[2], &[4]),
        ("", 1.0, &[4], &[4, 5]),
    ]);
    let found = explain(&net, "a b b b b b b b x".split(' '), &options()).unwrap();
    assert_eq!(
        found.departure.unwrap().to_string(),
        "after b, the log does x; the net allows b or c"
    );
    assert!(
        explain(&net, "a b b b b b c".split(' '), &options()).unwrap().run.unwrap().is_likeliest
    );
}

#[test]
fn a_run_among_too_many_interleavings_says_that_it_may_not_be_the_likeliest() {
    let found = explain(&parallel_net(40, false), ["a7", "a3"], &options()).unwrap();
    let run = found.run.unwrap();
    assert!(!run.is_likeliest && run.steps.len() == 40 && found.possible.len() == 38);
}

#[test]
fn a_loss_is_split_and_its_departures_are_ranked() {
    let net = net(&[("a", 1.0, &[0], &[1]), ("b", 1.0, &[1], &[2]), ("c", 3.0, &[1], &[2])]);
    let log = log(&[("a b", 10), ("a c", 4), ("a", 1), ("a x", 2), ("a x b", 1), ("a b c", 2)]);
    let loss = conformance(&net, &log, &options()).unwrap().loss().unwrap();
    assert_eq!(
        loss.to_string(),
        "The net covers 45% of the log; its weights lose 25%, and 30% is on traces that it cannot produce at all."
    );
    let found = departures(&net, &log, &options()).unwrap().costs;
    let rows =
        found.iter().map(|own| format!("{:.2} {:?} {}", own.mass, own.variants, own.departure));
    assert_eq!(
        Vec::from_iter(rows),
        [
            "0.15 [3, 4] after a, the log does x; the net allows b or c",
            "0.10 [5] after b, the log does c; the net can only end",
            "0.05 [2] after a, the log ends; the net allows b or c",
        ]
    );
    let hurried = departures(&net, &log, &options_with(|own| own.limits.max_work = 400)).unwrap();
    assert_close(hurried.unexplained, 0.3);
    assert_warns(&hurried.warnings, "30% of the log is not explained");
}

#[test]
fn a_weight_costs_what_changing_it_would_gain() {
    let net = net(&[("a", 1.0, &[0], &[1]), ("\"b\"", 1.0, &[1], &[2]), ("c", 4.0, &[1], &[2])]);
    let costs = weight_costs(&net, &log(&[("a \"b\"", 1), ("a c", 1)]), &options()).unwrap();
    assert_eq!(costs.iter().map(|own| own.factor).collect::<Vec<_>>(), [1.0, 4.0, 0.25]);
    assert_close(costs[1].cost, 0.3);
    let mut dot = Vec::new();
    write_net_dot(&net, &costs, Sink::stream("DOT", &mut dot), &options()).unwrap();
    assert!(
        String::from_utf8(dot).unwrap().contains(r#"t1 [label="\"b\"\n1\ncosts 0.3; try × 4""#)
    );
}

#[test]
fn on_a_large_log_a_weight_cost_is_what_its_factor_gains_or_says_that_it_is_an_estimate() {
    let net = parallel_net(7, false);
    let uneven: Vec<f64> =
        (0..net.weights().len()).map(|index| 1.0 + (index % 3 * 4) as f64).collect();
    let mut sampling = SampleOptions::default();
    sampling.runs = 4_000;
    let log = sample(&net.with_weights(&uneven).unwrap(), &sampling, &options()).unwrap().log;
    let score = |weights: &[f64]| {
        uemsc(&net.with_weights(weights).unwrap(), &log, &options()).unwrap().uemsc()
    };
    let (given, all) = (score(&net.weights()), weight_costs(&net, &log, &options()).unwrap());
    let highest = all.iter().map(|own| own.cost).fold(0.0, f64::max);
    let mut kinds = BTreeSet::new();
    for max_work in [1_000_000, 3_000_000, 10_000_000, 30_000_000] {
        let costs =
            match weight_costs(&net, &log, &options_with(|own| own.limits.max_work = max_work)) {
                Err(Error::Limit { .. }) => continue,
                found => found.unwrap(),
            };
        for (index, own) in costs.iter().enumerate() {
            let mut weights = net.weights();
            weights[index] *= own.factor;
            if own.is_exact {
                assert!((score(&weights) - given - own.cost).abs() < 1e-12);
            }
            assert!(
                (own.cost - all[index].cost).abs() < highest / 2.0,
                "{own:?} for {:?}",
                all[index]
            );
            kinds.insert(own.is_exact);
        }
    }
    assert_eq!(kinds.len(), 2);
}
