//! Every path through the engine against the exact solver, on random nets.

use proptest::prelude::*;
use slpn_native::*;

use crate::fixtures::{self, assert_same_logarithm, forcing, options, options_with, seeded};
use crate::oracle::{PlainNet, log10, to_f64};
use crate::random_nets::{nets, weights};

const TRACES: [&str; 9] = ["", "a", "b", "a a", "a b", "b a", "b b", "a b a", "a c"];

fn short_traces() -> Log {
    fixtures::log(&TRACES.map(|trace| (trace, 1)))
}

fn exact_logarithms(net: &PlainNet) -> [f64; 9] {
    TRACES.map(|trace| log10(&net.trace_probability(&trace.split_whitespace().collect::<Vec<_>>())))
}

fn assert_exact(result: &Conformance, expected: &[f64]) {
    assert!(result.is_exact());
    result
        .variants()
        .zip(expected)
        .for_each(|(row, &expected)| assert_same_logarithm(row.net_log10, expected));
}

#[track_caller]
fn assert_holds(bounds: Bounds, exact: f64) {
    assert!(
        bounds.lower <= exact * (1.0 + 1e-11) && exact <= bounds.upper * (1.0 + 1e-11),
        "{exact} is not {bounds}"
    );
}

fn uemsc(logarithms: &[f64]) -> f64 {
    logarithms.iter().map(|&log10| 10_f64.powf(log10).min(1.0 / 9.0)).sum()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_exact_method_is_exact(plain in nets()) {
        let (net, expected) = (plain.builder().build()?, exact_logarithms(&plain));
        for method in [Method::Automatic, Method::Sweeps, Method::Dense, Method::Reduced] {
            assert_exact(&conformance(&net, &short_traces(), &forcing(method))?, &expected);
        }
    }

    #[test]
    fn bounds_under_tiny_budgets_hold_the_exact_value(plain in nets(), markings in 1..12_usize, work in 0..3000_u64, loose in any::<bool>()) {
        let expected = exact_logarithms(&plain);
        let options = options_with(|options| {
            options.tolerance = if loose { 1.0 } else { 1e-9 };
            options.limits.max_markings = markings;
            options.limits.max_work = work;
        });
        match conformance(&plain.builder().build()?, &short_traces(), &options) {
            Ok(result) => {
                assert_holds(result.bounds(), uemsc(&expected));
                result.variants().zip(expected).for_each(|(row, log10)| assert_holds(row.net_probability, 10_f64.powf(log10)));
                prop_assert!(result.bounds().width() <= options.tolerance);
            }
            Err(Error::Limit { reached: Some(bounds), .. }) => assert_holds(bounds, uemsc(&expected)),
            Err(other) => return Err(other.into()),
        }
    }

    #[test]
    fn bounds_close_on_unbounded_nets_with_stiff_loops_and_livelocks(plain in nets()) {
        let mut builder = plain.builder();
        let (running, pile) = (builder.place(1), builder.place(0));
        builder.transition(Transition::silent(1.0).priority(9).input(running, 1).output(running, 1).output(pile, 1));
        builder.transition(Transition::silent(99.0).priority(9).input(running, 1));
        let result = conformance(&builder.build()?, &short_traces(), &options_with(|options| options.limits.max_markings = 1000))?;
        assert_holds(result.bounds(), uemsc(&exact_logarithms(&plain)));
        prop_assert!(result.bounds().width() <= 1e-9);
    }

    #[test]
    fn new_weights_give_what_a_new_net_gives(mut plain in nets(), rounds in prop::collection::vec(prop::collection::vec(weights(), 12), 2)) {
        let net = plain.builder().build()?;
        let mut prepared = [Method::Automatic, Method::Dense, Method::Reduced].map(|method| (forcing(method), PreparedConformance::new(&net, &short_traces())));
        for weights in rounds {
            let weights = &weights[..plain.transitions.len()];
            plain.transitions.iter_mut().zip(weights).for_each(|(transition, &weight)| transition.weight = weight);
            let expected = exact_logarithms(&plain);
            for (options, prepared) in &mut prepared {
                assert_exact(&prepared.conformance(weights, options)?, &expected);
            }
        }
    }

    #[test]
    fn outcomes_and_livelock_are_exact(plain in nets()) {
        let result = outcomes(&plain.builder().build()?, &options())?;
        for outcome in &result.outcomes {
            let is_this = |tokens: &[u64], _| tokens.iter().enumerate().all(|(place, &count)| outcome.marking.tokens(place) == count);
            let expected = to_f64(&plain.solve(|_, _| Some(0), is_this));
            prop_assert!((outcome.probability - expected).abs() <= 1e-11 * expected + 1e-320);
        }
        let livelock = -plain.solve(|_, _| Some(0), |_, _| true) + num_rational::BigRational::from_float(1.0).unwrap();
        prop_assert!((result.livelock - to_f64(&livelock)).abs() <= 1e-11 * result.livelock + 1e-320);
        prop_assert_eq!(result.livelock_marking.is_some(), log10(&livelock).is_finite());
    }

    #[test]
    fn dfa_products_are_exact(plain in nets(), targets in prop::array::uniform4(prop::option::weighted(0.85, 0..2_usize)), accepting in 0..2_usize) {
        let mut dfa = DfaBuilder::new(0);
        for (index, target) in (0..).zip(targets) {
            match (index % 2, target) {
                (0, target) => dfa.transition(index / 2, "a", target.unwrap_or(7) as u64),
                (_, Some(target)) => dfa.otherwise(index / 2, target as u64),
                _ => continue,
            };
        }
        let result = specification_probability(&plain.builder().build()?, &dfa.accepting(accepting as u64).build()?, &options())?;
        let expected = plain.solve(|state, label| targets[2 * state + usize::from(label != "a")], |_, state| state == accepting);
        assert_same_logarithm(result.log10, log10(&expected));
    }
}
