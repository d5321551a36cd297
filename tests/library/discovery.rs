//! Finding a net from a log alone.

use std::cell::Cell;
use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slpn_native::*;

use crate::corpus;
use crate::fixtures::*;

/// A first choice, some steps in any order, and a last choice that follows the first so often.
fn choices(cases: usize, steps: usize, following: f64) -> Log {
    let (mut random, mut log) = (ChaCha8Rng::seed_from_u64(1), LogBuilder::new());
    for _ in 0..cases {
        let first = random.random_bool(0.5);
        let last = first == random.random_bool(following);
        let mut trace = vec![if first { "a" } else { "b" }.to_owned()];
        trace.extend(
            (0..steps).map(|step| format!("{}{step}", ["m", "n"][random.random_range(0..2)])),
        );
        trace.push(if last { "x" } else { "y" }.to_owned());
        log.trace(trace, 1);
    }
    log.build().unwrap()
}

fn asking(change: impl FnOnce(&mut DiscoveryOptions)) -> DiscoveryOptions {
    let mut asked = DiscoveryOptions::default();
    change(&mut asked);
    asked
}

fn found_for(log: &Log) -> Discovery {
    discover(log, &DiscoveryOptions::default(), &options()).unwrap()
}

fn share(net: &Net, formula: &str) -> f64 {
    let wanted = Specification::ltlf(formula, &options()).unwrap();
    specification_probability(net, &wanted, &options()).unwrap().value
}

#[test]
fn a_last_choice_that_depends_on_the_first_is_found() {
    for (steps, following) in [(1, 1.0), (3, 0.9), (6, 0.95), (25, 0.95)] {
        let found = found_for(&choices(3_000, steps, following));
        let both = share(&found.net, "F a & F x");
        assert!((both - following / 2.0).abs() < 0.02, "{both} over {steps} steps");
        assert!(found.net.transitions().len() <= 4 * steps + 10, "{steps}");
        assert!(found.ignored == 0.0 && found.warnings.is_empty());
    }
}

#[test]
fn nothing_is_split_where_nothing_depends() {
    let found = found_for(&choices(3_000, 4, 0.5));
    assert_eq!((found.net.places().len(), found.net.transitions().len()), (7, 12));
    assert_eq!(found.net.places()[..2], ["start", "after a or b"].map(String::from));
}

#[test]
fn every_case_fits_and_every_run_ends() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    for round in 0..150 {
        let mut log = LogBuilder::new();
        for _ in 0..random.random_range(1..12) {
            let length = random.random_range(0..if round % 10 == 0 { 120 } else { 7 });
            let trace: Vec<&str> =
                (0..length).map(|_| ["a", "b", "c", "A"][random.random_range(0..4)]).collect();
            log.trace(trace, 1 << random.random_range(0..12));
        }
        let log = log.build().unwrap();
        let found = found_for(&log);
        assert!(found.conformance.variants().all(|row| row.net_log10.is_finite()), "{round}");
        assert_eq!(outcomes(&found.net, &options()).unwrap().livelock, 0.0);
        // The weights are the likeliest, so a case has as many events as in the log.
        let table = found.activities.unwrap();
        assert!(
            (table.net_length.value - table.log_length).abs() <= 1e-3 * table.log_length,
            "{round}"
        );
        let mut names = found.net.places().to_vec();
        names.sort();
        assert!(names.windows(2).all(|pair| pair[0] != pair[1]), "{names:?}");
        let most = random.random_range(1..12);
        if let Ok(small) =
            discover(&log, &asking(|own| own.max_transitions = Some(most)), &options())
        {
            assert!(small.net.transitions().len() <= most && small.ignored < 1.0, "{round}");
        }
    }
}

#[test]
fn a_small_net_gives_up_the_rare_cases_and_says_so() {
    let events = log(&[("a b c", 900), ("a d e f g h", 60), ("i j k l", 40)]);
    let small =
        |most| discover(&events, &asking(|own| own.max_transitions = Some(most)), &options());
    let found = small(3).unwrap();
    assert_eq!(labels(&found.net), [Some("a"), Some("b"), Some("c")]);
    assert_close(found.ignored, 0.1);
    assert_warns(&found.warnings, "gives up 10% of the log");
    assert_eq!(small(100).unwrap().ignored, 0.0);
    assert_fails(small(0), &["--max-transitions"]);
}

#[test]
fn the_net_depends_on_the_seed_and_not_on_the_threads() {
    let events = choices(30_000, 11, 0.9);
    let weights = |threads: usize, seed: u64| {
        let options = options_with(|own| own.threads = threads);
        discover(&events, &asking(|own| own.seed = seed), &options).unwrap().net.weights()
    };
    let first = weights(1, 0);
    assert!(first == weights(3, 0) && first != weights(1, 1));
}

#[test]
fn limits_end_the_search_with_a_net_that_every_case_fits() {
    let events = choices(30_000, 14, 0.9);
    let hurried = asking(|own| own.time_limit = Some(Duration::ZERO));
    let found = discover(&events, &hurried, &options()).unwrap();
    assert_warns(&found.warnings, "time limit");
    assert_eq!(found.ignored, 0.0);
    let small =
        asking(|own| (own.time_limit, own.max_transitions) = (Some(Duration::ZERO), Some(40)));
    assert!(discover(&events, &small, &options()).unwrap().net.transitions().len() <= 40);

    let within = |megabytes| {
        discover(
            &events,
            &DiscoveryOptions::default(),
            &options_with(|own| own.limits.max_memory_mb = megabytes),
        )
    };
    assert_warns(&within(24).unwrap().warnings, "--max-memory");
    assert!(matches!(within(1), Err(Error::Limit { .. })));

    let polls = Cell::new(0);
    let cancelling = |_: Progress| polls.replace(polls.get() + 1) < 3;
    let mut watched = options();
    watched.monitor = Some(&cancelling);
    assert!(matches!(
        discover(&events, &DiscoveryOptions::default(), &watched),
        Err(Error::Cancelled)
    ));
}

#[test]
fn a_log_of_probabilities_stands_for_the_least_cases_that_give_them() {
    let file = "finite stochastic language\n2\n3/5\n3\na\nm\nx\n2/5\n3\nb\nm\ny\n";
    let events = parse_log(file).unwrap();
    let few = found_for(&events);
    assert_warns(&few.warnings, "taken for 5 cases");
    let many = discover(&events, &asking(|own| own.cases = Some(500)), &options()).unwrap();
    assert!(few.conformance.uemsc() < 0.6 && many.warnings.is_empty());
    assert_close(many.conformance.uemsc(), 1.0);
}

#[test]
#[ignore = "needs the reference data"]
fn discovered_nets_are_true_to_cases_that_they_have_not_seen() {
    let folder = corpus::folder().join("discovery");
    for row in corpus::table(&folder.join("expected.tsv")) {
        let (name, number) = (&row["log"], |column: &str| row[column].parse::<f64>().unwrap());
        let half = |part: &str| {
            read_log(
                folder.join(format!("{name}.{part}.slang.gz")),
                &ReadOptions::default(),
                &options(),
            )
            .unwrap()
        };
        let found = discover(
            &half("train"),
            &asking(|own| own.cases = Some(number("cases") as u64)),
            &options(),
        )
        .unwrap();
        let unseen = conformance(&found.net, &half("test"), &options()).unwrap();
        assert_eq!(found.ignored, 0.0, "{name}");
        assert!(found.net.transitions().len() as f64 <= 1.5 * number("transitions"), "{name}");
        assert!(unseen.uemsc() >= number("uemsc") - 0.03, "{name}: {}", unseen.uemsc());
        let bits = unseen.entropic_relevance().unwrap().upper;
        assert!(bits <= 1.03 * number("bits"), "{name}: {bits}");
    }
}
