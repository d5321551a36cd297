//! Earth movers' conformance, against a plain table for the distances and a plain flow for the transport.

use proptest::prelude::*;
use slpn_native::*;

use crate::fixtures::*;
use crate::random_nets::{ACTIVITIES, nets};

type Cases = Vec<(Vec<&'static str>, u64)>;

fn distance(one: &[&str], other: &[&str]) -> f64 {
    let mut row: Vec<usize> = (0..=other.len()).collect();
    for (index, event) in one.iter().enumerate() {
        let mut next = vec![index + 1];
        for (at, against) in other.iter().enumerate() {
            next.push(
                (row[at] + usize::from(event != against)).min(row[at + 1] + 1).min(next[at] + 1),
            );
        }
        row = next;
    }
    row[other.len()] as f64 / one.len().max(other.len()).max(1) as f64
}

/// Solves the linear program by sending mass along the cheapest path again and again, found by Bellman and Ford.
fn plain_emsc(first: &Cases, second: &Cases) -> f64 {
    let total = |cases: &Cases| cases.iter().map(|(_, count)| count).sum::<u64>();
    let (start, end) = (first.len() + second.len(), first.len() + second.len() + 1);
    // Each arc is followed by its reverse.
    let mut arcs: Vec<(usize, usize, u64, f64)> = Vec::new();
    let mut add =
        |from, to, room, cost: f64| arcs.extend([(from, to, room, cost), (to, from, 0, -cost)]);
    for (source, (trace, count)) in first.iter().enumerate() {
        add(start, source, count * total(second), 0.0);
        for (sink, (other, _)) in second.iter().enumerate() {
            add(source, first.len() + sink, u64::MAX / 2, distance(trace, other));
        }
    }
    (first.len()..)
        .zip(second)
        .for_each(|(sink, (_, count))| add(sink, end, count * total(first), 0.0));
    let mut cost = 0.0;
    loop {
        let (mut costs, mut arrivals) = (vec![f64::INFINITY; end + 1], vec![None; end + 1]);
        costs[start] = 0.0;
        let mut has_fallen = true;
        while std::mem::take(&mut has_fallen) {
            for (index, &(from, to, room, own)) in arcs.iter().enumerate() {
                if room > 0 && costs[from] + own < costs[to] - 1e-12 {
                    (costs[to], arrivals[to], has_fallen) = (costs[from] + own, Some(index), true);
                }
            }
        }
        let path: Vec<usize> =
            std::iter::successors(arrivals[end], |&arc| arrivals[arcs[arc].0]).collect();
        let Some(amount) = path.iter().map(|&arc| arcs[arc].2).min() else {
            return 1.0 - cost / (total(first) * total(second)) as f64;
        };
        for arc in path {
            arcs[arc].2 -= amount;
            arcs[arc ^ 1].2 += amount;
        }
        cost += amount as f64 * costs[end];
    }
}

fn log_of_cases(cases: &Cases) -> Log {
    let mut log = LogBuilder::new();
    cases.iter().for_each(|(trace, count)| _ = log.trace(trace, *count));
    log.build().unwrap()
}

/// Few activities and equal counts make ties and degenerate bases common.
fn cases() -> impl Strategy<Value = Cases> {
    let traces = |activities: usize, longest: usize| {
        prop::collection::vec(prop::sample::select(&ACTIVITIES[..activities]), 0..longest)
    };
    let trace =
        prop_oneof![8 => traces(2, 4), 4 => traces(6, 8), 1 => traces(3, 70), 1 => traces(2, 300)];
    prop::collection::vec((trace, prop_oneof![3 => Just(1), 1 => 1..50_u64]), 1..24)
}

fn asking(change: impl FnOnce(&mut EmscOptions)) -> EmscOptions {
    let mut asked = EmscOptions::default();
    change(&mut asked);
    asked
}

proptest! {
    #![proptest_config(seeded(150))]

    /// In these builds the solver also checks that its prices prove the optimum.
    #[test]
    fn two_logs_get_the_optimum_and_moves_that_add_up_to_it(first in cases(), second in cases()) {
        let (logs, all) = ([&first, &second].map(log_of_cases), asking(|own| own.moves = usize::MAX));
        let found = emsc_of_logs(&logs[0], &logs[1], &all, &options()).unwrap();
        prop_assert!((found.value - plain_emsc(&first, &second)).abs() < 1e-10);
        for registers in [Registers::Portable, Registers::Avx2] {
            let narrower = options_with(|own| (own.tuning.registers, own.threads) = (registers, 1));
            prop_assert_eq!(emsc_of_logs(&logs[0], &logs[1], &all, &narrower).unwrap().value, found.value);
        }
        for own in &found.moves {
            let one: Vec<&str> = own.differences.iter().filter_map(|pair| pair.first.as_deref()).collect();
            let other: Vec<&str> = own.differences.iter().filter_map(|pair| pair.second.as_deref()).collect();
            prop_assert!(first.iter().any(|(trace, _)| *trace == one) && second.iter().any(|(trace, _)| *trace == other));
            prop_assert_eq!(own.distance, distance(&one, &other));
        }
        let of_moves: f64 = found.moves.iter().map(TraceMove::cost).sum();
        let of_activities: f64 = found.activities.iter().map(|own| own.in_first + own.in_second).sum();
        prop_assert!((found.value + of_moves - 1.0).abs() < 1e-10 && (of_moves - of_activities).abs() < 1e-10);
    }
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn listing_and_sampling_agree_and_are_never_below_uemsc(plain in nets(), cases in cases()) {
        let (net, log) = (plain.builder().build().unwrap(), log_of_cases(&cases));
        let asked = asking(|own| (own.width, own.max_firings) = (0.1, 2_000));
        let [found, sampled, on_threads] = [(Method::Automatic, 1), (Method::Sampling, 1), (Method::Sampling, 3)].map(|(method, threads)| {
            let options = options_with(|own| (own.tuning.method, own.threads, own.wide_bounds) = (method, threads, true));
            emsc(&net, &log, &asked, &options).unwrap()
        });
        prop_assert_eq!((sampled.lower, sampled.upper, sampled.is_certain), (on_threads.lower, on_threads.upper, false));
        prop_assert!(found.lower <= sampled.upper && sampled.lower <= found.upper);
        prop_assert!(found.upper >= conformance(&net, &log, &options()).unwrap().uemsc() - 1e-12);
    }
}

#[test]
fn shared_mass_is_not_cancelled_and_empty_traces_work() {
    let between = |first: &[(&str, u64)], second: &[(&str, u64)]| {
        emsc_of_logs(&log(first), &log(second), &EmscOptions::default(), &options()).unwrap()
    };
    assert_close(
        between(&[("a b", 1), ("a b a", 1)], &[("a b a", 1), ("b a", 1)]).value,
        2.0 / 3.0,
    );
    assert_close(between(&[("", 3), ("a", 1)], &[("", 1), ("a", 1)]).value, 0.75);
    let found = between(&[("a x b c", 1)], &[("a b d", 1)]);
    assert_eq!(found.moves[0].to_string(), "a [-x] b [c -> d]");
    assert_warns(&between(&[("a", 1)], &[("b", 1)]).warnings, "no activity in common");
}

#[test]
fn runs_that_never_end_are_as_far_as_can_be() {
    let trapping = net(&[("a", 1.0, &[0], &[1]), ("a", 3.0, &[0], &[2]), ("", 1.0, &[2], &[2])]);
    let found = emsc(&trapping, &log(&[("a", 1)]), &EmscOptions::default(), &options()).unwrap();
    assert_eq!((found.lower, found.upper, found.is_certain), (0.25, 0.25, true));
    let hurried = asking(|own| own.max_firings = 200);
    assert_fails(
        emsc(&half_endless(), &log(&[("pay", 1)]), &hurried, &options()),
        &["--max-firings", "between"],
    );
    let short_of_work = options_with(|own| own.limits.max_work = 1_000_000);
    assert_fails(
        emsc(&half_endless(), &log(&[("pay", 1)]), &hurried, &short_of_work),
        &["may have livelock"],
    );
}

#[test]
fn intervals_hold_the_true_value_as_often_as_they_claim() {
    let net = net(&[("a", 2.0, &[0], &[0]), ("b", 1.0, &[0], &[0]), ("c", 8.0, &[0], &[1])]);
    let log = log(&[("c", 5), ("a c", 3), ("b a c", 2), ("a a a b", 1), ("", 1)]);
    let known = emsc(&net, &log, &asking(|own| own.width = 1e-4), &options()).unwrap();
    assert!(known.is_certain && known.upper - known.lower <= 1e-4);
    let misses = |&seed: &u64| {
        let found = emsc(
            &net,
            &log,
            &asking(|own| (own.seed, own.width) = (seed, 0.02)),
            &forcing(Method::Sampling),
        )
        .unwrap();
        assert!(found.upper - found.lower <= 0.02);
        found.upper < known.lower || known.upper < found.lower
    };
    // At 1%, more than 6 of 200 would happen once in 200 times.
    let missed = (0..200).filter(misses).count();
    println!("{missed} of 200 intervals miss");
    assert!(missed <= 6, "{missed}");
}

#[test]
fn runs_far_longer_than_the_log_count_by_their_length() {
    // It shows n times a with probability q^n (1 - q), and such a trace gains 1 / n beside one a.
    let (repeating, q) = (net(&[("a", 999.0, &[0], &[0]), ("", 1.0, &[0], &[1])]), 0.999_f64);
    let expected = -(1.0 - q) * (1.0 - q).ln();
    for (trace, share) in [("a", 1.0), ("a b", 1.0), ("b", 0.0)] {
        let found = emsc(
            &repeating,
            &log(&[(trace, 1)]),
            &asking(|own| own.width = 0.01),
            &forcing(Method::Sampling),
        )
        .unwrap();
        let of_one_event = if trace == "a b" { (1.0 - q) * q / 2.0 } else { 0.0 };
        assert!(
            (found.lower..=found.upper).contains(&(share * expected - of_one_event)),
            "{found:?}"
        );
        assert!(found.upper - found.lower <= 0.01);
    }
}

#[test]
fn a_limit_gives_the_interval_so_far() {
    let (net, log) = (parallel_net(8, true), log(&[("a0 a1 a2", 1), ("a3 a3", 2)]));
    let (asked, mut hurried) =
        (asking(|own| own.width = 1e-5), options_with(|own| own.limits.max_work = 20_000_000));
    assert_fails(
        emsc(&net, &log, &asked, &hurried),
        &["--max-work", "99% confidence, the value is between 0."],
    );
    hurried.wide_bounds = true;
    assert_warns(&emsc(&net, &log, &asked, &hurried).unwrap().warnings, "wider than asked for");
}

#[test]
fn a_limit_between_logs_gives_true_bounds() {
    let drawn = |seed: u64| {
        let mut sampling = SampleOptions::default();
        (sampling.runs, sampling.seed) = (150, seed);
        sample(&parallel_net(6, true), &sampling, &options()).unwrap().log
    };
    let (first, second, asked) = (drawn(1), drawn(2), EmscOptions::default());
    let exact = emsc_of_logs(&first, &second, &asked, &options()).unwrap().value;
    let mut widths = Vec::new();
    for max_work in (2_000..100_000).step_by(2_000) {
        let mut hurried =
            options_with(|own| (own.limits.max_work, own.wide_bounds) = (max_work, true));
        let Ok(found) = emsc_of_logs(&first, &second, &asked, &hurried) else { continue };
        assert!(found.lower <= exact + 1e-12 && exact <= found.upper, "{max_work}");
        if found.lower < found.upper {
            widths.push(found.upper - found.lower);
            assert_warns(&found.warnings, "only bounded");
            assert!(found.moves.is_empty());
            hurried.wide_bounds = false;
            assert_fails(
                emsc_of_logs(&first, &second, &asked, &hurried),
                &["--max-work", "the value is between"],
            );
        }
    }
    assert!(widths.is_sorted_by(|wider, narrower| wider >= narrower), "{widths:?}");
    assert!(widths.last().is_some_and(|&width| width < 0.05), "{widths:?}");
}

fn testing(seed: u64) -> TestOptions {
    let mut testing = TestOptions::default();
    (testing.repeats, testing.seed) = (19, seed);
    testing
}

#[test]
fn p_values_are_uniform_when_nothing_is_wrong_and_low_when_something_is() {
    let with_loop = |weight: f64| {
        net(&[("a", weight, &[0], &[0]), ("b", 2.0, &[0], &[0]), ("c", 3.0, &[0], &[1])])
    };
    let drawn = |net: &Net, seed: u64| {
        let mut sampling = SampleOptions::default();
        (sampling.runs, sampling.seed) = (40, 1_000 + seed);
        sample(net, &sampling, &options()).unwrap().log
    };
    let (truth, other) = (with_loop(2.0), with_loop(12.0));
    let p_values = |seed: u64, source: &Net| {
        let (one, two) = (drawn(source, 2 * seed), drawn(&truth, 2 * seed + 1));
        let tests = [
            test_uemsc(&truth, &one, &testing(seed), &options()),
            test_emsc(&one, &two, &testing(seed), &options()),
        ];
        tests.map(|tested| tested.unwrap().p_value)
    };
    let all: Vec<[f64; 2]> = (0..200).map(|seed| p_values(seed, &truth)).collect();
    for (test, level) in
        [0, 1].into_iter().flat_map(|test| [0.05, 0.25, 0.5, 0.75].map(|level| (test, level)))
    {
        let share = all.iter().filter(|own| own[test] <= level).count() as f64 / 200.0;
        println!("test {test}: {share} at or below {level}");
        assert!(
            (share - level).abs() < 3.0 * (level * (1.0 - level) / 200.0).sqrt(),
            "{test} {level} {share}"
        );
    }
    assert_eq!(p_values(0, &other), [0.05, 0.05]);
}

#[test]
fn a_log_of_probabilities_needs_its_number_of_cases() {
    let mut shares = LogBuilder::new();
    shares.variant(["a"], 0.25).variant(["b"], 0.75);
    let (shares, counts, mut testing) =
        (shares.build().unwrap(), log(&[("a", 2), ("b", 6)]), testing(0));
    assert_fails(test_emsc(&counts, &shares, &testing, &options()), &["--cases"]);
    testing.cases[1] = Some(7);
    assert_fails(test_emsc(&counts, &shares, &testing, &options()), &["cannot have 7 cases"]);
    testing.cases[1] = Some(8);
    let [by_shares, by_counts] =
        [&shares, &counts].map(|log| test_emsc(&counts, log, &testing, &options()).unwrap());
    assert_eq!((by_shares.scores, by_shares.p_value), (by_counts.scores, 1.0));
}

#[test]
fn the_fit_for_emsc_reaches_the_best_and_says_that_it_is_not_true() {
    // The net does one of a, b and c twice.
    let net = net(&[
        ("a", 1.0, &[0], &[1]),
        ("a", 1.0, &[1], &[4]),
        ("b", 1.0, &[0], &[2]),
        ("b", 1.0, &[2], &[4]),
        ("c", 1.0, &[0], &[3]),
        ("c", 1.0, &[3], &[4]),
    ]);
    let log = log(&[("a a b", 6), ("b b", 3), ("c c c", 1)]);
    let [found, other] = [1, 3].map(|threads| {
        let chosen = crate::fitting::fitting(|own| own.objective = Objective::Emsc);
        fit(&net, &log, &chosen, &options_with(|own| own.threads = threads)).unwrap()
    });
    assert_eq!(found.net.weights(), other.net.weights());
    let best = 0.3 + 0.7 * 2.0 / 3.0;
    assert!((best - 0.01..=best + 1e-9).contains(&found.emsc.unwrap().value));
    assert_warns(&found.warnings, "fit it with the objective aligned");
}

#[test]
fn what_would_take_hours_is_refused_at_once() {
    let (net, log) =
        (net(&[("a", 1.0, &[0], &[1]), ("b", 1.0, &[0], &[1])]), log(&[("a", 300), ("b", 200)]));
    let mut endless = testing(0);
    endless.repeats = 1 << 40;
    assert_fails(
        test_uemsc(&net, &log, &endless, &options()),
        &["so many repeats", "--max-work to about"],
    );
    assert_fails(
        test_emsc(&log, &log, &endless, &options()),
        &["so many repeats", "--max-work to about"],
    );
    let mut sampling = SampleOptions::default();
    sampling.runs = 1 << 50;
    assert_fails(estimate_uemsc(&net, &log, &sampling, &options()), &["so many random runs"]);
}
