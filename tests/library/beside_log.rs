//! A log's own answers, conditions, pairs and other weights, against fractions and plain counts.

use num_traits::Zero;
use proptest::prelude::*;
use slpn_native::*;

use crate::corpus;
use crate::fixtures::*;
use crate::oracle::{PlainNet, to_f64};
use crate::random_nets::{mined_nets, nets};

fn ltl(formula: &str) -> Specification {
    Specification::ltlf(formula, &options()).unwrap()
}

fn drawn(net: &Net, runs: u64, seed: u64) -> Result<Log> {
    let mut sampling = SampleOptions::default();
    (sampling.runs, sampling.seed, sampling.max_firings) = (runs, seed, 1_000);
    Ok(sample(net, &sampling, &options())?.log)
}

fn count(log: &Log, holds: impl Fn(&[&str]) -> bool) -> f64 {
    let held = log.variants().filter(|own| holds(&Vec::from_iter(own.activities())));
    held.map(|own| own.count().unwrap()).sum::<u64>() as f64
}

/// Of having all these of `a` and `b`, as bits.
fn having(wanted: usize, net: &PlainNet) -> num_rational::BigRational {
    let note = |seen: usize, label: &str| {
        Some(seen | usize::from(label == "a") | usize::from(label == "b") << 1)
    };
    net.solve(note, |_, seen| seen & wanted == wanted)
}

/// The two choices are made afresh, each as often as in [`dependent_log`].
fn independent_net() -> Net {
    net(&[
        ("a", 1.0, &[0], &[1]),
        ("b", 1.0, &[0], &[1]),
        ("x \"1\"", 1.0, &[1], &[2]),
        ("y", 1.0, &[1], &[2]),
    ])
}

fn dependent_log(each: u64) -> Log {
    let mut log = LogBuilder::new();
    log.trace(["a", "x \"1\""], each).trace(["b", "y"], each);
    log.build().unwrap()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_condition_gives_the_quotient_of_two_fractions(plain in prop_oneof![nets(), mined_nets(25)]) {
        let (net, given) = (plain.builder().build().unwrap(), having(2, &plain));
        let mut bounding = forcing(Method::ReducedBounds);
        (bounding.wide_bounds, bounding.tolerance, bounding.limits.max_work) = (true, 1e-3, 1_000_000);
        let ask = |options: &Options| conditional_probability(&net, &ltl("F a"), &ltl("F b"), options);
        if given.is_zero() {
            assert_fails(ask(&options()), &["F b", "probability 0"]);
            return Ok(());
        }
        for found in [options(), forcing(Method::Reduced), bounding].iter().map(|own| ask(own).unwrap()) {
            assert_holds(found.bounds, found.is_exact, &(having(3, &plain) / &given));
        }
    }

    #[test]
    fn last_activities_are_fractions(plain in prop_oneof![nets(), mined_nets(25)]) {
        let net = plain.builder().build().unwrap();
        let expected = to_f64(&plain.solve(|_, label| Some(usize::from(label == "a")), |_, last| last == 1));
        for options in [options(), forcing(Method::Reduced)] {
            let rows = last_activities(&net, &options).unwrap().rows;
            let found = rows.iter().find(|row| row.activity.as_deref() == Some("a"));
            assert_close(found.map_or(0.0, |row| row.probability.value), expected);
        }
    }

    #[test]
    fn a_log_answers_by_counting(plain in mined_nets(25), other in mined_nets(25)) {
        let (net, options) = (plain.builder().build().unwrap(), &options());
        let Ok(log) = drawn(&other.builder().build().unwrap(), 300, 1) else { return Ok(()) };
        let (all, with_b) = (log.trace_count() as f64, count(&log, |own| own.contains(&"b")));
        let both = count(&log, |own| own.contains(&"a") && own.contains(&"b"));
        prop_assert_eq!(specification_share(&log, &ltl("F b"), options).unwrap().value, with_b / all);
        prop_assert_eq!(trace_share(&log, ["a"], options).unwrap().value, count(&log, |own| own == ["a"]) / all);
        prop_assert_eq!(conditional_share(&log, &ltl("F a"), &ltl("F b"), options).ok().map(|own| own.value), (with_b > 0.0).then(|| both / with_b));
        let beside = specification_probability(&net.with_log(&log, options).unwrap(), &ltl("F b"), options).unwrap();
        prop_assert_eq!(beside.log_share.unwrap().share, with_b / all);
        let commonest = &commonest_traces(&log, Enough::traces(1)).unwrap().traces[0];
        prop_assert!(log.variants().all(|own| own.probability() <= commonest.probability));
        for pair in activities(&net, &log, options).unwrap().pairs {
            let wanted = ltl(&pair.formula);
            assert_close(pair.log, count(&log, |own| wanted.matches(own)) / all);
            let exact = specification_probability(&net, &wanted, options).unwrap().value;
            prop_assert!(pair.net.lower <= exact + 1e-12 && exact <= pair.net.upper + 1e-12, "{pair:?}");
        }
    }

    #[test]
    fn a_net_is_true_to_its_own_sample(plain in mined_nets(25)) {
        let net = plain.builder().build().unwrap();
        let Some(log) = drawn(&net, 5_000, 2).ok().filter(|log| log.trace_count() == 5_000) else { return Ok(()) };
        let table = activities(&net, &log, &options()).unwrap();
        prop_assert!(table.pairs.is_empty(), "{:?}", table.pairs);
    }
}

#[test]
fn a_gap_counts_only_if_the_size_of_the_log_does_not_explain_it() {
    let ask = |each: u64| {
        let net = independent_net().with_log(&dependent_log(each), &options()).unwrap();
        let found = conditional_probability(&net, &ltl("F y"), &ltl("F b"), &options()).unwrap();
        assert_close(found.value, 0.5);
        (found.log_share.unwrap(), activities(&net, &dependent_log(each), &options()).unwrap())
    };
    let (share, table) = ask(3);
    assert!(share.share == 1.0 && share.cases == 3 && !share.is_beyond_chance);
    assert!(table.pairs.is_empty() && table.far_off_example().is_none());
    let (share, table) = ask(500);
    assert!(share.is_beyond_chance && share.verdict().contains("500 of 500 cases"));
    assert_eq!(table.pairs.len(), 4);
    assert!(table.pairs.iter().all(|own| own.net.value == 0.25 && (own.log - 0.25).abs() == 0.25));
    assert!(table.far_off_example().unwrap().contains("but 25% of the net's"));
}

#[test]
fn a_rare_activity_goes_by_its_ratio() {
    let far_off = |rare: f64, scale: u64| {
        let net = net(&[("a", 1_000.0 - rare, &[0], &[1]), ("b", rare, &[0], &[1])]);
        activities(&net, &log(&[("a", 995 * scale), ("b", 5 * scale)]), &options())
            .unwrap()
            .far_off_example()
    };
    assert!(far_off(0.5, 10).unwrap().contains("0.5% of the log's cases, but in 0.05%"));
    assert!(far_off(50.0, 10).is_some() && far_off(4.0, 10).is_none() && far_off(0.5, 1).is_none());
}

#[test]
fn a_condition_is_estimated_and_has_derivatives() {
    let (net, wanted, given) = (order_to_cash(), ltl("F pay"), ltl("F finalize"));
    let exact =
        |net: &Net| conditional_probability(net, &wanted, &given, &options()).unwrap().value;
    let mut sampling = SampleOptions::default();
    sampling.runs = 50_000;
    let found = estimate_conditional(&net, &wanted, &given, &sampling, &options()).unwrap();
    assert!((found.confidence_lower..found.confidence_upper).contains(&exact(&net)));
    assert!(found.confidence_upper - found.confidence_lower < 0.02);
    assert_fails(
        estimate_conditional(&net, &wanted, &ltl("F typo"), &sampling, &options()),
        &["none of 50000", "\"typo\""],
    );
    let derivatives =
        conditional_sensitivity(&net, &wanted, &given, &options()).unwrap().derivatives;
    for (index, weight) in net.weights().into_iter().enumerate() {
        let raised = net.with_weight(&format!("#{index}"), weight * (1.0 + 1e-6)).unwrap();
        assert!(
            (1e6 * (exact(&raised) - exact(&net)) - derivatives[index]).abs() < 1e-5,
            "{index}"
        );
    }
}

#[test]
fn a_condition_on_an_endless_net_has_bounds_or_an_error_with_them() {
    let ask = |wide_bounds: bool| {
        let options =
            options_with(|own| (own.wide_bounds, own.limits.max_work) = (wide_bounds, 5_000_000));
        conditional_probability(&half_endless(), &ltl("F pay"), &ltl("true"), &options)
    };
    let found = ask(true).unwrap();
    assert!(!found.is_exact && found.bounds.lower <= 0.5 && 0.5 <= found.bounds.upper);
    assert!(
        matches!(ask(false), Err(Error::Limit { reached: Some(bounds), .. }) if bounds == found.bounds)
    );
}

#[test]
fn a_log_complies_as_the_net_of_its_shares_does() {
    let constraints = parse_constraints("Existence[a]; >= 0.9\nResponse[a, y]; = 0.5").unwrap();
    let counted =
        log_compliance(&log(&[("a x", 2), ("a y", 1), ("b", 1)]), &constraints, &options())
            .unwrap();
    let alike = net(&[
        ("a", 3.0, &[0], &[1]),
        ("b", 1.0, &[0], &[2]),
        ("x", 2.0, &[1], &[2]),
        ("y", 1.0, &[1], &[2]),
    ]);
    let solved = compliance(&alike, &constraints, &options()).unwrap();
    assert_eq!(
        Vec::from_iter(counted.verdicts.iter().map(|own| (own.probability, own.satisfied))),
        [(0.75, false), (0.5, true)]
    );
    let (Distance::Computed(own), Distance::Computed(other)) = (counted.distance, solved.distance)
    else {
        panic!("both have a distance")
    };
    assert_close(own, other);
}

#[test]
fn two_logs_differ_in_a_pair_or_only_by_chance() {
    let halves = [1, 2].map(|seed| drawn(&independent_net(), 2_000, seed).unwrap());
    let same = log_changes(&halves[0], &halves[1], &options()).unwrap();
    assert!(same.verdict().starts_with("No activity and no pair"), "{same:?}");
    let changed = log_changes(&halves[0], &dependent_log(1_000), &options()).unwrap();
    assert!(
        changed.activities.iter().all(|own| !own.is_beyond_chance)
            && changed.pairs[0].is_beyond_chance
    );
    let share =
        specification_share(&halves[0], &ltl(&changed.pairs[0].formula), &options()).unwrap();
    assert_close(changed.pairs[0].first, share.value);
}

#[test]
fn a_weight_without_a_rival_names_the_choice_that_decides() {
    let net = net(&[("", 1.0, &[0], &[1]), ("cancel", 1.0, &[0], &[2]), ("pay", 1.0, &[1], &[2])]);
    let idle = net.with_weight("pay", 9.0).unwrap();
    assert_warns(
        idle.warnings(),
        "decided by #0 (silent: to pay rather than cancel) against #1 cancel",
    );
    let raised = net.with_weight("#0", 3.0).unwrap();
    assert!(raised.warnings().is_empty());
    assert_close(probability(&raised, "pay"), 0.75);
    assert_fails(net.with_weight("refund", 1.0), &["\"refund\""]);
    assert_fails(net.with_weight("pay", -1.0), &["not negative"]);
}

#[test]
#[ignore = "needs the reference data"]
fn the_fitted_net_of_the_road_fines_is_far_off_in_a_pair() {
    let (folder, format) = (corpus::folder(), ReadOptions::default());
    let net = read_net(folder.join("mined/roadfines.im.slpn"), &format, &options()).unwrap();
    let log = read_log(folder.join("corpus/roadfines.slang"), &format, &options()).unwrap();
    let fitted = fit(&net, &log, &FitOptions::default(), &options()).unwrap();
    let worst = &fitted.activities.unwrap().pairs[0];
    assert!((worst.log - worst.net.value).abs() > 0.2);
    assert_warns(&fitted.warnings, &worst.question);
    let own = drawn(&fitted.net, 200_000, 3).unwrap();
    assert!(activities(&fitted.net, &own, &options()).unwrap().pairs.is_empty());
}
