//! Derivatives against difference quotients in exact fractions, and the tape against the engine.

use num_rational::BigRational;
use num_traits::Zero;
use proptest::prelude::*;
use slpn_native::*;

use crate::fixtures::*;
use crate::oracle::{PlainNet, to_f64};
use crate::random_nets::{mined_nets, nets, steering};

/// A power of two, so that a small whole weight times one plus this is a double.
const STEP: f64 = 1.0 / (1_u64 << 24) as f64;

/// The central quotient for the logarithms of the value and of one weight. It is off by STEP squared.
fn quotient(net: &PlainNet, index: usize, value: impl Fn(&PlainNet) -> BigRational) -> f64 {
    let [lower, own, higher] = [1.0 - STEP, 1.0, 1.0 + STEP].map(|factor| {
        let mut changed = net.clone();
        changed.transitions[index].weight *= factor;
        value(&changed)
    });
    if own.is_zero() { 0.0 } else { to_f64(&((higher - lower) / own)) / (2.0 * STEP) }
}

#[track_caller]
fn assert_derivatives(
    net: &PlainNet,
    found: impl Fn(&Net, &Options<'_>) -> Result<Sensitivity>,
    value: impl Fn(&PlainNet) -> BigRational,
) {
    let (built, all) = (net.builder().build().unwrap(), 0..net.transitions.len());
    let expected: Vec<f64> = all.map(|index| quotient(net, index, &value)).collect();
    let [automatic, reduced] =
        [Method::Automatic, Method::Reduced].map(|method| found(&built, &forcing(method)));
    for found in [automatic.unwrap(), reduced.unwrap()] {
        assert_close(found.value, to_f64(&value(net)));
        for (index, expected) in expected.iter().enumerate() {
            assert!(
                (found.relative[index] - expected).abs() < 1e-9,
                "{found:?}: {index} is not {expected}"
            );
            assert_close(found.derivatives[index], found.relative[index] * found.value);
        }
    }
}

fn small_nets() -> impl Strategy<Value = PlainNet> {
    let tamed = nets().prop_map(|mut net| {
        for transition in net.transitions.iter_mut().filter(|own| own.weight != 0.0) {
            transition.weight = transition.weight.clamp(1.0, 9.0);
        }
        net
    });
    prop_oneof![tamed, mined_nets(30)]
}

fn log_of(traces: &[Vec<&str>]) -> Log {
    let mut log = LogBuilder::new();
    traces.iter().zip(7..).for_each(|(trace, count)| _ = log.trace(trace, count * count));
    log.build().unwrap()
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_trace_has_the_exact_derivatives(net in small_nets(), steering in steering(1)) {
        for trace in net.some_traces(&steering) {
            let found = |net: &Net, options: &Options<'_>| trace_sensitivity(net, &trace, options);
            assert_derivatives(&net, found, |net| net.trace_probability(&trace));
        }
    }

    #[test]
    fn uemsc_has_the_exact_derivatives(net in small_nets(), steering in steering(2)) {
        let log = log_of(&net.some_traces(&steering));
        let pairs = |net: &PlainNet| -> Vec<[BigRational; 2]> {
            let pair = |variant: Variant<'_>| {
                let own = net.trace_probability(&variant.activities().collect::<Vec<_>>());
                [own, BigRational::from_float(variant.probability()).unwrap()]
            };
            log.variants().map(pair).collect()
        };
        // There is no derivative at a kink.
        prop_assume!(pairs(&net).iter().all(|[own, share]| to_f64(&(own - share)).abs() > 1e-5));
        let uemsc = |net: &PlainNet| pairs(net).into_iter().map(|[own, share]| own.min(share)).sum();
        assert_derivatives(&net, |net, options| uemsc_sensitivity(net, &log, options), uemsc);
    }

    #[test]
    fn a_specification_has_the_exact_derivatives(net in small_nets()) {
        let response = Specification::ltlf("G(a -> F b)", &options()).unwrap();
        let step = |state, label: &str| Some(match label { "a" => 1, "b" => 0, _ => state });
        let found = |net: &Net, options: &Options<'_>| specification_sensitivity(net, &response, options);
        assert_derivatives(&net, found, |net| net.solve(step, |_, state| state == 0));
    }

    #[test]
    fn a_batch_gives_what_single_evaluations_give(
        net in prop_oneof![nets(), mined_nets(300)],
        steering in steering(4),
        factors in prop::collection::vec(prop_oneof![50 => 0.1..1.0, 1 => Just(0.0), 1 => Just(1e-200)], 64),
    ) {
        let (built, log) = (net.builder().build().unwrap(), log_of(&net.some_traces(&steering)));
        let vector = |shift: usize| -> Vec<f64> {
            let factors = factors.iter().cycle().skip(shift / 3);
            built.weights().iter().zip(factors).map(|(weight, factor)| weight * factor).collect()
        };
        let vectors: Vec<Vec<f64>> = (0..22).map(vector).collect();
        let batch = PreparedConformance::new(&built, &log).uemsc_of_each(&vectors, &options()).unwrap();
        prop_assert_eq!(batch.len(), vectors.len());
        for (weights, found) in vectors.iter().zip(batch) {
            let alone = conformance(&built.with_weights(weights).unwrap(), &log, &options()).unwrap().uemsc();
            prop_assert!((found.lower - alone).abs() <= 1e-11 * alone + 1e-320, "{} is not {}", found, alone);
        }
    }
}

#[test]
fn a_trace_far_below_the_range_of_a_double_has_derivatives() {
    // The silent cycle returns to the choice, so its weights do not count.
    let net = net(&[
        ("a", 1.0, &[0], &[0]),
        ("b", 3.0, &[0], &[1]),
        ("", 5.0, &[0], &[2]),
        ("", 2.0, &[2], &[0]),
    ]);
    let trace = ["a"; 5000].into_iter().chain(["b"]);
    let found = trace_sensitivity(&net, trace, &options()).unwrap();
    let by_a = 5000.0 - 5001.0 / 4.0;
    assert_eq!(found.value, 0.0);
    for (found, expected) in found.relative.iter().zip([by_a, -by_a, 0.0, 0.0]) {
        assert!((found - expected).abs() < 1e-7, "{found} is not {expected}");
    }
}

#[test]
fn a_prepared_gradient_follows_the_weights() {
    let net = net(&[("a", 1.0, &[0], &[1]), ("b", 1.0, &[0], &[1])]);
    let mut prepared = PreparedConformance::new(&net, &log(&[("a", 1), ("b", 1)]));
    for (weights, value, by_a) in
        [([1.0, 3.0], 0.75, 0.1875), ([0.0, 1.0], 0.5, 0.0), ([4.0, 1.0], 0.7, -0.16)]
    {
        let found = prepared.uemsc_gradient(&weights, &options()).unwrap();
        assert_close(found.value, value);
        assert_close(found.derivatives[0], by_a);
    }
    assert_fails(prepared.uemsc_gradient(&[1.0], &options()), &["weights"]);
}
