//! The aligned fit, and what every fit says about how true it is.

use std::time::Duration;

use proptest::prelude::*;
use slpn_native::*;

use crate::fitting::fitting;
use crate::fixtures::*;
use crate::random_nets::{mined_nets, nets, steering};

fn aligned(change: impl FnOnce(&mut FitOptions)) -> FitOptions {
    fitting(|own| {
        own.objective = Objective::Aligned;
        change(own);
    })
}

/// A loan is checked any number of times, and then approved or declined.
fn loans() -> Net {
    net(&[
        ("apply", 1.0, &[0], &[1]),
        ("check", 1.0, &[1], &[1]),
        ("approve", 1.0, &[1], &[2]),
        ("decline", 1.0, &[1], &[2]),
    ])
}

/// No approved case fits, since each has a call that the net lacks.
fn loan_log() -> Log {
    log(&[("apply decline", 6), ("apply check decline", 1), ("apply check call check approve", 3)])
}

fn share_of(activity: &str, fit: &Fit) -> f64 {
    let rows = &fit.activities.as_ref().unwrap().rows;
    rows.iter().find(|row| row.activity == activity).unwrap().net_cases.value
}

#[test]
fn cases_that_do_not_fit_count_as_their_nearest_traces() {
    let found = fit(&loans(), &loan_log(), &aligned(|_| ()), &options()).unwrap();
    assert!((share_of("approve", &found) - 0.3).abs() < 1e-3);
    assert_close(found.edits.unwrap().upper, 0.3);
    assert_eq!(found.ignored, 0.0);
}

#[test]
fn equally_near_traces_share_a_case_and_a_swap_loses_no_event() {
    let cut_short = log(&[("apply approve", 2), ("apply decline", 3), ("apply", 5)]);
    let found = fit(&loans(), &cut_short, &aligned(|_| ()), &options()).unwrap();
    assert!((share_of("approve", &found) - 0.4).abs() < 1e-2);
    let swapped =
        log(&[("apply decline", 50), ("apply check decline", 30), ("check apply decline", 20)]);
    let found = fit(&loans(), &swapped, &aligned(|_| ()), &options()).unwrap();
    assert!((found.activities.unwrap().net_length.value - 2.5).abs() < 0.12);
}

#[test]
fn the_other_objectives_say_what_they_lose() {
    for objective in [Objective::Uemsc, Objective::Likelihood] {
        let found =
            fit(&loans(), &loan_log(), &fitting(|own| own.objective = objective), &options())
                .unwrap();
        assert!(share_of("approve", &found) < 0.2);
        assert_close(found.ignored, 0.3);
        let far = found.warnings.iter().find(|own| own.contains("far from the log")).unwrap();
        assert!(far.contains("% of the log's cases") && far.contains("aligned"), "{far}");
        let says_ignored = found.warnings.iter().any(|own| own.contains("ignored 30% of the log"));
        assert_eq!(says_ignored, objective == Objective::Likelihood);
    }
    let true_fit = fit(
        &loans(),
        &log(&[("apply approve", 1), ("apply decline", 2)]),
        &FitOptions::default(),
        &options(),
    );
    assert!(!true_fit.unwrap().warnings.iter().any(|own| own.contains("far from")));
}

#[test]
fn only_a_net_in_which_no_run_ends_is_refused() {
    let unfitting = log(&[("approve", 1), ("decline", 3)]);
    assert_fails(
        fit(&loans(), &unfitting, &aligned(|own| own.objective = Objective::Uemsc), &options()),
        &["aligned"],
    );
    let found = fit(&loans(), &unfitting, &aligned(|_| ()), &options()).unwrap();
    assert!((share_of("decline", &found) - 0.75).abs() < 1e-3);
    let piling =
        net(&[("a", 1.0, &[0], &[0, 1]), ("", 1.0, &[0], &[0, 1]), ("b", 1.0, &[0], &[2])]);
    let found = fit(&piling, &log(&[("a b", 1), ("b", 3)]), &aligned(|_| ()), &options()).unwrap();
    assert!((share_of("a", &found) - 0.2).abs() < 1e-2);
    let endless = net(&[("a", 1.0, &[0], &[1]), ("b", 1.0, &[1], &[0])]);
    assert_fails(fit(&endless, &log(&[("a", 1)]), &aligned(|_| ()), &options()), &["no run"]);
}

#[test]
fn without_a_tape_the_runs_give_the_shares_and_the_order() {
    let all = (0..30).map(|branch| format!("a{branch}")).collect::<Vec<_>>().join(" ");
    let log = log(&[(&all, 1), ("a0 a1", 7), ("a1", 2)]);
    let net = parallel_net(30, true);
    let found =
        fit(&net, &log, &aligned(|_| ()), &options_with(|own| own.limits.max_markings = 2_000))
            .unwrap();
    assert_warns(&found.warnings, "one run for each variant");
    let table = activities(&found.net, &log, &options()).unwrap();
    assert!(table.rows.iter().all(|row| (row.net_cases.value - row.log_cases).abs() < 1e-2));
    assert!(probability(&found.net, "a0 a1") > 2.0 * probability(&found.net, "a1 a0"));
}

#[test]
fn a_variant_that_cannot_be_aligned_is_left_out_and_counted() {
    let long = format!("apply {}approve", "check ".repeat(300));
    let log = log(&[(&long, 1), ("apply decline", 3)]);
    let found =
        fit(&loans(), &log, &aligned(|_| ()), &options_with(|own| own.limits.max_markings = 200))
            .unwrap();
    assert_eq!(found.ignored, 0.25);
    assert_warns(&found.warnings, "25% of the log, in 1 variant, could not be aligned");
    assert_warns(&found.warnings, "--max-markings");
}

#[test]
fn fixed_weights_the_time_limit_and_cancelling_work() {
    let (net, log) = (loans().with_weights(&[5.0, 1.0, 6.0, 1.0]).unwrap(), loan_log());
    let weights =
        fit(&net, &log, &aligned(|own| own.fixed = vec![0, 2]), &options()).unwrap().net.weights();
    assert!(
        weights[0] == 5.0 && weights[2] == 6.0 && (weights[3] - 14.0).abs() < 0.1,
        "{weights:?}"
    );
    let hurried =
        fit(&net, &log, &aligned(|own| own.time_limit = Some(Duration::ZERO)), &options()).unwrap();
    assert_eq!(hurried.net.weights(), [1.0, 0.125, 0.75, 0.125]);
    assert_warns(&hurried.warnings, "time limit");
    let patient = aligned(|own| own.time_limit = Some(Duration::from_secs(3600)));
    let mut options: Options<'_> = options();
    options.monitor = Some(&|progress: Progress| progress.phase != Phase::Fitting);
    assert!(matches!(fit(&net, &log, &patient, &options), Err(Error::Cancelled)));
}

#[test]
fn a_choice_has_its_probabilities_as_weights_and_a_lone_transition_has_1() {
    let skewed = loans().with_weights(&[2e-8, 1e5, 1e5, 1e5]).unwrap();
    let log = log(&[("apply check approve", 1), ("apply check decline", 3)]);
    for objective in [Objective::Aligned, Objective::Likelihood] {
        let weights = fit(&skewed, &log, &fitting(|own| own.objective = objective), &options())
            .unwrap()
            .net
            .weights();
        let errors = weights
            .iter()
            .zip([1.0, 0.5, 0.125, 0.375])
            .map(|(own, expected)| (own - expected).abs());
        assert!(weights[0] == 1.0 && errors.sum::<f64>() < 1e-2, "{weights:?}");
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn an_aligned_fit_keeps_the_language_and_is_the_same_on_any_threads(
        plain in prop_oneof![nets(), mined_nets(100)],
        steering in steering(4),
        seed in 0..3_u64,
    ) {
        let (net, log) = (plain.builder().build().unwrap(), log_of(&plain.some_traces(&steering)));
        let [found, other] = [1, 3].map(|threads| {
            fit(&net, &log, &aligned(|own| (own.seed, own.fixed) = (seed, weightless(&net))), &options_with(|own| own.threads = threads))
        });
        prop_assume!(shares_a_label(&net, &log));
if outcomes(&net, &options()).unwrap().outcomes.is_empty() {
            assert_fails(found, &["no run"]);
            return Ok(());
        }
        let found = found.unwrap();
        prop_assert_eq!(found.net.weights(), other.unwrap().net.weights());
        for (fitted, own) in found.net.weights().into_iter().zip(net.weights()) {
            prop_assert!(fitted.is_finite() && (fitted > 0.0) == (own > 0.0));
        }
        prop_assert_eq!(found.after.ceiling(), found.before.ceiling());
        prop_assert_eq!(found.edits, Some(alignments(&net, &log, &options()).unwrap().edits));
    }

    /// With no time to search, a fit only scales the weights.
    #[test]
    fn scaling_the_weights_changes_no_probability(plain in mined_nets(200), steering in steering(6)) {
        let (net, log) = (plain.builder().build().unwrap(), log_of(&plain.some_traces(&steering)));
        prop_assume!(shares_a_label(&net, &log));
let hurried = aligned(|own| (own.time_limit, own.fixed) = (Some(Duration::ZERO), weightless(&net)));
        let found = fit(&net, &log, &hurried, &options()).unwrap();
        for (before, after) in found.before.variants().zip(found.after.variants()) {
            prop_assert!(before.net_log10 == after.net_log10 || (before.net_log10 - after.net_log10).abs() < 1e-5);
        }
    }
}
