//! Fitting weights, and writing the net that has them.

use std::time::Duration;

use proptest::prelude::*;
use slpn_native::*;

use crate::fixtures::*;
use crate::random_nets::{mined_nets, nets, steering};

const OBJECTIVES: [Objective; 2] = [Objective::Uemsc, Objective::Likelihood];

pub fn fitting(change: impl FnOnce(&mut FitOptions)) -> FitOptions {
    let mut fitting = FitOptions::default();
    change(&mut fitting);
    fitting
}

fn three_choices() -> (Net, Log) {
    let net = net(&[("a", 2.0, &[0], &[1]), ("b", 1.0, &[0], &[1]), ("c", 0.0, &[0], &[1])]);
    (net, log(&[("a", 1), ("b", 3), ("c", 1)]))
}

#[test]
fn the_weights_behind_a_simulated_log_are_found_again() {
    // Then a and b in parallel, where b may be skipped, and then c or d.
    let with = |[a, b, skip, c, d]: [f64; 5]| {
        net(&[
            ("", 1.0, &[0], &[1, 2]),
            ("a", a, &[1], &[3]),
            ("b", b, &[2], &[4]),
            ("", skip, &[2], &[4]),
            ("c", c, &[3, 4], &[5]),
            ("d", d, &[3, 4], &[5]),
        ])
    };
    let (truth, mut log) = (with([5.0, 2.0, 0.5, 1.0, 9.0]), LogBuilder::new());
    for trace in ["a b c", "b a c", "a c", "a b d", "b a d", "a d"] {
        log.trace(trace.split(' '), (probability(&truth, trace) * 1e7).round() as u64);
    }
    let log = log.build().unwrap();
    for objective in OBJECTIVES {
        let fit = fit(&with([1.0; 5]), &log, &fitting(|own| own.objective = objective), &options());
        let weights = fit.unwrap().net.weights();
        for (first, second, ratio) in [(1, 2, 2.5), (2, 3, 4.0), (5, 4, 9.0)] {
            assert!((weights[first] / weights[second] / ratio - 1.0).abs() < 2e-3, "{weights:?}");
        }
    }
}

#[test]
fn fixed_weights_stay_and_another_zero_is_fitted() {
    let (net, log) = three_choices();
    for objective in [Objective::Aligned, Objective::Uemsc, Objective::Likelihood] {
        let found = fit(&net, &log, &fitting(|own| own.objective = objective), &options()).unwrap();
        assert!(
            found.after.uemsc() > 0.999 && found.before.ceiling() == Some(0.8),
            "{objective:?}"
        );
    }
    let chosen = fitting(|own| (own.fixed, own.objective) = (vec![0, 2], Objective::Likelihood));
    let found = fit(&net, &log, &chosen, &options()).unwrap();
    let weights = found.net.weights();
    assert!(
        weights[0] == 2.0 && (weights[1] - 6.0).abs() < 1e-3 && weights[2] == 0.0,
        "{weights:?}"
    );
    assert_close(found.after.ceiling().unwrap(), 0.8);
    let all = fit(&net, &log, &fitting(|own| own.fixed = vec![0, 1, 2]), &options()).unwrap();
    assert_eq!(all.net.weights(), net.weights());
    assert_fails(
        fit(&net, &log, &fitting(|own| own.fixed = vec![3]), &options()),
        &["transition 3"],
    );
}

#[test]
fn a_time_limit_gives_the_best_so_far() {
    let (net, log) = three_choices();
    let hurried = fitting(|own| own.time_limit = Some(Duration::ZERO));
    let found = fit(&net, &log, &hurried, &options()).unwrap();
    assert!(found.after.uemsc() >= found.before.uemsc());
    assert_warns(&found.warnings, "time limit");
}

#[test]
fn cancelling_is_not_taken_for_the_time_limit() {
    let (net, log) = (parallel_net(9, true), log(&[("a0 a1 a2 a3 a4 a5 a6 a7 a8 a0", 1)]));
    let patient = fitting(|own| own.time_limit = Some(Duration::from_secs(3600)));
    for last_phase in [Phase::Exploring, Phase::Fitting] {
        let monitor = |progress: Progress| progress.phase != last_phase;
        let mut options: Options<'_> = options();
        options.monitor = Some(&monitor);
        assert!(matches!(fit(&net, &log, &patient, &options), Err(Error::Cancelled)));
    }
}

#[test]
fn what_cannot_be_fitted_says_why() {
    let ((net, _), chosen) = (three_choices(), fitting(|own| own.objective = Objective::Uemsc));
    assert_fails(
        fit(&net, &log(&[("a+complete", 1)]), &chosen, &options()),
        &["no weights would help", "classifier"],
    );
    assert_fails(
        fit(&net, &log(&[("a b c", 1)]), &chosen, &options()),
        &["no variant", "labels match"],
    );
    let (format, folder) = (ReadOptions::default(), "tests/options");
    let piling = read_net(format!("{folder}/unbounded.slpn"), &format, &options()).unwrap();
    let events = read_log(format!("{folder}/short.csv"), &format, &options()).unwrap();
    let stopped = fit(&piling, &events, &chosen, &options());
    assert!(matches!(stopped, Err(Error::Limit { .. })));
    assert_eq!(stopped.as_ref().unwrap_err().message().kind, MessageKind::Limit);
    assert_fails(stopped, &["only has bounds", "the objective aligned"]);
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn a_fit_is_sound_and_the_same_on_any_threads(
        plain in prop_oneof![nets(), mined_nets(100)],
        steering in steering(4),
        objective in prop::sample::select(&OBJECTIVES[..]),
    ) {
        let (net, mut log) = (plain.builder().build().unwrap(), LogBuilder::new());
        plain.some_traces(&steering).iter().zip(1..).for_each(|(trace, count)| _ = log.trace(trace, count));
        let log = log.build().unwrap();
        let given = conformance(&net, &log, &options()).unwrap();
        prop_assume!(given.ceiling() > Some(0.0) && shares_a_label(&net, &log));
let chosen = fitting(|own| (own.objective, own.fixed) = (objective, weightless(&net)));
        let [found, other] = [1, 3].map(|threads| {
            fit(&net, &log, &chosen, &options_with(|own| own.threads = threads)).unwrap()
        });
        prop_assert_eq!(found.net.weights(), other.net.weights());
        for (fitted, own) in found.net.weights().into_iter().zip(net.weights()) {
            prop_assert!(fitted.is_finite() && (fitted > 0.0) == (own > 0.0));
        }
        let again = conformance(&found.net, &log, &options()).unwrap();
        prop_assert_eq!((found.before.uemsc(), found.after.uemsc()), (given.uemsc(), again.uemsc()));
        prop_assert_eq!(again.ceiling(), given.ceiling());
        let bits = |result: &Conformance| result.entropic_relevance().unwrap().upper;
        match objective {
            Objective::Uemsc => prop_assert!(again.uemsc() >= given.uemsc()),
            _ => prop_assert!(bits(&again) <= bits(&given)),
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn written_pnml_is_read_back_whole(plain in nets(), label in "[ -~é𝄞]{0,6}x", tokens in 1..4_u64) {
        let mut builder = plain.builder();
        let place = builder.named_place(format!("<{label}&"), tokens);
        builder.transition(Transition::labelled(label, 0.1).input(place, tokens).inhibitor(0, tokens));
        let (net, mut text) = (builder.build().unwrap(), Vec::new());
        write_pnml(&net, Sink::stream("output", &mut text), &options()).unwrap();
        let read = parse_net(text).unwrap();
        prop_assert_eq!(read.places(), net.places());
        prop_assert_eq!(read.transitions(), net.transitions());
    }
}

#[test]
fn a_file_that_cannot_hold_the_net_is_refused_and_left_alone() {
    let (folder, mut builder) = (tempfile::tempdir().unwrap(), NetBuilder::new());
    let place = builder.place(1);
    builder.transition(Transition::labelled("a", 1.0).input(place, 1).reset(place));
    let (net, file) = (builder.build().unwrap(), folder.path().join("net.slpn"));
    std::fs::write(&file, "old").unwrap();
    assert_fails(check_net_file(&net, &file), &["reset"]);
    assert_fails(write_net(&net, &file, &options()), &["reset"]);
    assert_fails(check_net_file(&net, folder.path().join("missing/net.pnml")), &["missing"]);
    check_net_file(&net, folder.path().join("net.PNML")).unwrap();
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    assert_eq!(std::fs::read_to_string(file).unwrap(), "old");
}

#[test]
fn arcs_that_prom_would_misread_are_warned_of() {
    let (folder, mut builder) = (tempfile::tempdir().unwrap(), NetBuilder::new());
    let (place, file) = (builder.place(2), folder.path().join("net.pnml"));
    builder.transition(Transition::labelled("a", 1.0).input(place, 1));
    assert!(write_net(&builder.clone().build().unwrap(), &file, &options()).unwrap().is_empty());
    builder.transition(Transition::labelled("b", 1.0).input(place, 2));
    assert_warns(&write_net(&builder.build().unwrap(), &file, &options()).unwrap(), "transition 1");
}
