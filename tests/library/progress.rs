//! A call of many steps has one progress, which never goes back.

use std::cell::RefCell;

use slpn_native::*;

use crate::fitting::fitting;
use crate::fixtures::*;

fn orders() -> Log {
    read_log(example("orders.xes"), &ReadOptions::default(), &options()).unwrap()
}

fn fractions_of<T>(call: impl FnOnce(&Options<'_>) -> Result<T>) -> Vec<f64> {
    let seen = RefCell::new(Vec::new());
    let monitor = |progress: Progress| {
        seen.borrow_mut().push(progress.fraction.unwrap_or(0.0));
        true
    };
    let mut watched = options();
    watched.monitor = Some(&monitor);
    call(&watched).unwrap();
    seen.take()
}

#[track_caller]
fn assert_fills_one_bar<T>(call: impl FnOnce(&Options<'_>) -> Result<T>) {
    let seen = fractions_of(call);
    assert!(seen.is_sorted(), "{seen:?}");
    assert!(seen.iter().any(|fraction| (0.1..0.9).contains(fraction)), "{seen:?}");
    assert!((0.9..=1.0).contains(&seen[seen.len() - 1]), "{seen:?}");
}

#[test]
fn of_a_fit() {
    for objective in [Objective::Uemsc, Objective::Likelihood, Objective::Aligned, Objective::Emsc]
    {
        let asked = fitting(|own| own.objective = objective);
        assert_fills_one_bar(|options| fit(&order_to_cash(), &orders(), &asked, options));
    }
}

#[test]
fn of_a_test_on_drawn_logs() {
    let mut testing = TestOptions::default();
    testing.repeats = 19;
    assert_fills_one_bar(|options| test_uemsc(&order_to_cash(), &orders(), &testing, options));
}

#[test]
fn of_the_costs_of_weights() {
    // Its transitions are tried in three batches, and each reports as it starts.
    let (net, log) = (parallel_net(10, true), log(&[("a0 a1", 2), ("a2", 1)]));
    let seen = fractions_of(|options| weight_costs(&net, &log, options));
    assert!(
        seen.is_sorted() && seen.iter().any(|fraction| (0.3..0.6).contains(fraction)),
        "{seen:?}"
    );
    assert!(seen[seen.len() - 1] > 0.6, "{seen:?}");
}
