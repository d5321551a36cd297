//! Random runs: as logs, as estimates, and as a check on the exact methods.

use slpn_native::*;

use crate::corpus;
use crate::fixtures::*;

fn drawing(runs: u64, seed: u64) -> SampleOptions {
    let mut sampling = SampleOptions::default();
    (sampling.runs, sampling.seed) = (runs, seed);
    sampling
}

fn written(
    net: &Net,
    sampling: &SampleOptions,
    format: LogFormat,
    threads: usize,
) -> Result<(Vec<u8>, SampleSummary)> {
    let (mut bytes, options) = (Vec::new(), options_with(|options| options.threads = threads));
    let summary =
        write_sample_as(net, sampling, format, Sink::stream("output", &mut bytes), &options)?;
    Ok((bytes, summary))
}

#[track_caller]
fn assert_covers(found: &Simulated, exact: f64) {
    assert!(
        (found.confidence_lower..=found.confidence_upper).contains(&exact),
        "{exact} is not in {found:?}"
    );
}

#[test]
fn a_seed_gives_one_log_on_any_number_of_threads() {
    let net = parallel_net(18, true);
    let bytes =
        |seed, threads| written(&net, &drawing(1_500, seed), LogFormat::Xes, threads).unwrap().0;
    assert!(bytes(1, 1) == bytes(1, 3) && bytes(1, 1) != bytes(2, 1));
}

#[test]
fn every_format_reads_back_with_its_labels() {
    let labels = ["<b> & \"c\"", "=1+1", "'@x", "two\nlines, café"];
    let net = net(&labels.map(|label| (label, 1.0, &[0][..], &[1][..])));
    let (folder, sampling) = (tempfile::tempdir().unwrap(), drawing(100, 0));
    let expected = sample(&net, &sampling, &options()).unwrap().log;
    let counts = |log: &Log| log.variants().map(Variant::probability).collect::<Vec<_>>();
    for name in ["log.xes", "log.csv", "log.slang", "LOG.XES.GZ"] {
        write_sample(&net, &sampling, folder.path().join(name), &options()).unwrap();
        let again =
            read_log(folder.path().join(name), &ReadOptions::default(), &options()).unwrap();
        assert_eq!(
            (traces(&again), counts(&again), again.warnings()),
            (traces(&expected), counts(&expected), &[][..])
        );
    }
    assert!(std::fs::read_to_string(folder.path().join("log.csv")).unwrap().contains(",'=1+1,"));
    assert_fails(
        write_sample(&net, &sampling, folder.path().join("log.txt"), &options()),
        &[".xes"],
    );
}

#[test]
fn what_a_log_cannot_hold_is_counted_aloud() {
    let stuck = net(&[
        ("a", 1.0, &[0], &[1]),
        ("", 1.0, &[0], &[1]),
        ("b", 2.0, &[0], &[2]),
        ("b", 1.0, &[2], &[2]),
    ]);
    let (bytes, summary) = written(&stuck, &drawing(1_000, 0), LogFormat::Csv, 0).unwrap();
    assert!((450..550).contains(&summary.cut) && summary.cases + summary.cut == 1_000);
    assert_warns(&summary.warnings, &format!("{} of 1000 runs were cut", summary.cut));
    let empty = summary.cases - parse_log(bytes).unwrap().trace_count();
    assert_warns(&summary.warnings, &format!("{empty} cases have no events"));
    assert_fails(
        sample(&net(&[("a", 1.0, &[0], &[0])]), &drawing(5, 0), &options()),
        &["5 of 5", "livelock"],
    );
}

#[test]
fn an_interval_allows_for_the_runs_that_were_cut() {
    let mut sampling = drawing(2_000, 0);
    sampling.max_firings = 3;
    let looping = net(&[("", 9.0, &[0], &[0]), ("a", 1.0, &[0], &[1])]);
    let found = estimate_trace(&looping, ["a"], &sampling, &options()).unwrap();
    assert!(found.estimate < 0.4 && found.confidence_upper == 1.0);
    sampling.max_firings = 50;
    let endless = estimate_outcomes(&half_endless(), &sampling, &options()).unwrap();
    assert_covers(&endless.livelock, 0.5);
    assert_covers(&endless.outcomes[0].1, 0.25);
}

#[test]
fn intervals_hold_the_true_value_for_nearly_all_seeds() {
    let (net, paid) = (order_to_cash(), Specification::ltlf("F pay", &options()).unwrap());
    let log = read_log(example("orders.xes"), &ReadOptions::default(), &options()).unwrap();
    let uemsc = conformance(&net, &log, &options()).unwrap().uemsc();
    let misses = |found: Simulated, exact: f64| {
        assert!(found.confidence_upper - found.confidence_lower < 0.3);
        usize::from(!(found.confidence_lower..=found.confidence_upper).contains(&exact))
    };
    let of_seed = |seed| {
        misses(
            estimate_specification(&net, &paid, &drawing(500, seed), &options()).unwrap(),
            1.0 / 11.0,
        ) + misses(estimate_uemsc(&net, &log, &drawing(500, seed), &options()).unwrap(), uemsc)
    };
    assert!((0..200).map(of_seed).sum::<usize>() <= 400 / 100);
}

#[test]
#[ignore = "needs the reference data"]
fn random_runs_agree_with_the_engine_on_the_mined_nets() {
    const RUNS: u64 = 4_000;
    let folder = corpus::folder();
    for row in corpus::table(&folder.join("mined/responses.tsv")) {
        let net =
            read_net(folder.join(&row["model"]), &ReadOptions::default(), &options()).unwrap();
        let assert_near = |share: f64, exact: f64| {
            let deviation = (exact * (1.0 - exact) / RUNS as f64).sqrt();
            assert!(
                (share - exact).abs() <= 5.0 * deviation + 2.0 / RUNS as f64,
                "{row:?}: {share} for {exact}"
            );
        };
        let drawn = sample(&net, &drawing(RUNS, 7), &options()).unwrap().log;
        let response = Specification::declare(
            &format!("Response[\"{}\", \"{}\"]", row["a"], row["b"]),
            &options(),
        )
        .unwrap();
        let matching = drawn.variants().filter(|variant| response.matches(variant.activities()));
        assert_near(
            matching.map(Variant::probability).sum(),
            specification_probability(&net, &response, &options()).unwrap().value,
        );
        for variant in drawn.variants().filter(|variant| variant.count() >= Some(20)).take(5) {
            assert_near(
                variant.probability(),
                trace_probability(&net, variant.activities(), &options()).unwrap().value,
            );
        }
    }
}

#[test]
fn a_rare_outcome_is_listed_alike_on_any_number_of_threads() {
    let mut builder = NetBuilder::new();
    let start = builder.place(1);
    for weight in [1.0, 1e-4] {
        let end = builder.place(0);
        builder.transition(Transition::silent(weight).input(start, 1).output(end, 1));
    }
    let (net, mut sampling) = (builder.build().unwrap(), SampleOptions::default());
    sampling.runs = 200_000;
    let [alone, together] = [1, 3].map(|threads| {
        let mut options = options();
        options.threads = threads;
        let found = estimate_outcomes(&net, &sampling, &options).unwrap();
        assert_eq!(found.others.estimate, 0.0);
        found.outcomes.iter().map(|(_, own)| own.estimate).collect::<Vec<_>>()
    });
    assert_eq!(alone, together);
    assert!(alone.len() == 2 && (3e-5..2e-4).contains(&alone[1]), "{alone:?}");
}

#[test]
fn outcomes_that_are_too_many_to_list_are_not_overrated() {
    let mut builder = NetBuilder::new();
    for _ in 0..18 {
        let coin = builder.place(1);
        for side in [builder.place(0), builder.place(0)] {
            builder.transition(Transition::silent(1.0).input(coin, 1).output(side, 1));
        }
    }
    let (mut sampling, each) = (SampleOptions::default(), 0.5_f64.powi(18));
    sampling.runs = 10_000;
    let found = estimate_outcomes(&builder.build().unwrap(), &sampling, &options()).unwrap();
    let holds = |own: &Simulated, truth: f64| {
        (own.confidence_lower..=own.confidence_upper).contains(&truth)
    };
    let missed = found.outcomes.iter().filter(|(_, own)| !holds(own, each)).count();
    assert!(found.outcomes.len() > 100 && 100 * missed <= found.outcomes.len(), "{missed}");
    assert!(holds(&found.others, 1.0 - found.outcomes.len() as f64 * each));
    let listed: f64 = found.outcomes.iter().map(|(_, own)| own.estimate).sum();
    assert!((listed + found.others.estimate - 1.0).abs() < 1e-12);
}
