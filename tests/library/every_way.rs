//! One question has one answer, however it is asked and whatever was asked before.

use proptest::prelude::*;
use slpn_native::*;

use crate::fixtures::{self, assert_close, options, options_with, parse_net, seeded};
use crate::random_nets::{mined_nets, nets, steering};

/// `None` if a limit was in the way.
type Outcome = Option<Bounds>;

fn outcome(result: Result<Bounds>) -> Outcome {
    match result {
        Err(Error::Limit { .. }) => None,
        other => Some(other.unwrap()),
    }
}

#[track_caller]
fn assert_same(found: Outcome, expected: Outcome) {
    assert_eq!(found.map(|own| own.width() == 0.0), expected.map(|own| own.width() == 0.0));
    if let Some((found, expected)) = found.zip(expected) {
        assert_close(found.lower, expected.lower);
        assert_close(found.upper, expected.upper);
    }
}

fn reopened(net: &Net) -> Net {
    let mut file = Vec::new();
    write_pnml(net, Sink::stream("net", &mut file), &options()).unwrap();
    parse_net(file).unwrap()
}

/// Before anything else, a silent loop may put tokens on a place, up to `most` of them or for ever.
fn with_pile(mut builder: NetBuilder, most: Option<u64>) -> Net {
    let (running, pile) = (builder.place(1), builder.place(0));
    let piling =
        Transition::silent(1.0).priority(9).input(running, 1).output(running, 1).output(pile, 1);
    builder.transition(most.into_iter().fold(piling, |piling, most| piling.inhibitor(pile, most)));
    builder.transition(Transition::silent(1.0).priority(9).input(running, 1));
    builder.build().unwrap()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn earlier_calls_and_the_way_of_asking_change_nothing(
        plain in prop_oneof![nets(), mined_nets(100)],
        steering in steering(3),
        pile in prop::sample::select(vec![Some(1), Some(1_700), None]),
        calls in prop::collection::vec((0..5_u8, 0..3_usize, prop::bool::weighted(0.15), any::<u8>()), 5),
    ) {
        let net = with_pile(plain.builder(), pile);
        let mut log = LogBuilder::new();
        plain.some_traces(&steering).iter().for_each(|trace| _ = log.trace(trace, 1));
        let log = log.build()?;
        let mut prepared = PreparedConformance::new(&net, &log);
        for (way, stiffness, is_cramped, shift) in calls {
            let options = &options_with(|options| {
                options.limits.max_markings = if is_cramped { 40 } else { 20_000 };
                options.limits.max_work = 20_000_000;
            });
            let factor = |index: usize| 1.0 / f64::from(1 + (index as u8 ^ shift) % 4);
            let mut weights: Vec<f64> = net.weights().iter().enumerate().map(|(index, weight)| weight * factor(index)).collect();
            weights[plain.transitions.len()] = [0.01, 1.0, 1e6][stiffness];
            let fresh = net.with_weights(&weights)?;
            let once = outcome(uemsc(&fresh, &log, options).map(|result| result.bounds()));
            let in_full = || conformance(&fresh, &log, options);
            match way {
                0 => assert_same(outcome(prepared.uemsc(&weights, options)), once),
                1 => assert_same(outcome(prepared.uemsc_of_each(&[&weights; 5], options).map(|all| all[4])), once),
                2 => assert_same(outcome(uemsc(&reopened(&fresh), &log, options).map(|result| result.bounds())), once),
                3 => {
                    let expected = outcome(in_full().map(|result| result.bounds()));
                    assert_same(outcome(prepared.conformance(&weights, options).map(|result| result.bounds())), expected);
                }
                _ => {
                    let found = prepared.uemsc_gradient(&weights, options).ok().map(|own| own.value);
                    let expected = uemsc_sensitivity(&fresh, &log, options).ok().map(|own| own.value);
                    prop_assert_eq!(found.is_some(), expected.is_some());
                    assert_close(found.unwrap_or(0.0), expected.unwrap_or(0.0));
                }
            }
        }
    }
}

#[test]
fn a_prepared_net_finds_what_a_fresh_one_finds_after_other_weights() {
    let mut builder = NetBuilder::new();
    let (start, pile) = (builder.place(1), builder.place(0));
    builder.transition(
        Transition::silent(1.0)
            .input(start, 1)
            .output(start, 1)
            .output(pile, 1)
            .inhibitor(pile, 3_000),
    );
    builder.transition(Transition::labelled("a", 1.0).input(start, 1));
    let (net, log) = (builder.build().unwrap(), fixtures::log(&[("a", 1)]));
    let options = options_with(|options| options.limits.max_markings = 8_000);
    let mut prepared = PreparedConformance::new(&net, &log);
    for weights in [[1.0, 1.0], [1e6, 1.0], [1.0, 1.0], [1e6, 1.0]] {
        let fresh = uemsc(&net.with_weights(&weights).unwrap(), &log, &options).unwrap();
        assert_eq!(fresh.is_exact(), weights[0] > 1.0);
        assert_same(Some(prepared.uemsc(&weights, &options).unwrap()), Some(fresh.bounds()));
    }
}

#[test]
fn a_fitted_net_still_answers_to_both_spellings_of_a_label() {
    let net =
        parse_net("2\n1\n0\n2\nlabel caf\\u00E9\n3\n1\n0\n1\n1\nlabel b\n1\n1\n0\n1\n1\n").unwrap();
    let log = fixtures::log(&[("caf\\u00E9", 1), ("b", 1)]);
    let fitted = fit(&net, &log, &FitOptions::default(), &options()).unwrap().net;
    for spelling in ["caf\\u00E9", "café"] {
        assert_close(fixtures::probability(&net, spelling), 0.75);
        assert!((fixtures::probability(&fitted, spelling) - 0.5).abs() < 1e-3);
    }
}
