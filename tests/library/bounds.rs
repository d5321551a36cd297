//! Nets whose markings never end: true bounds, undecided verdicts, and what the errors say.

use num_rational::BigRational;
use slpn_native::*;

use crate::fixtures::*;

fn fraction(numerator: u32, denominator: u32) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

fn within_few_markings() -> Options<'static> {
    options_with(|options| options.limits.max_markings = 2000)
}

#[test]
fn bounds_hold_the_fraction_after_very_many_steps() {
    for (stay, repeats) in [(29_989, 20_000), (2, 20_000), (999_983, 5_000)] {
        let net = net(&[
            ("a", f64::from(stay), &[0], &[0]),
            ("b", 1.0, &[0], &[1]),
            ("", 1.0, &[1], &[1, 2]),
            ("", 1.0, &[1], &[]),
        ]);
        let trace = || std::iter::repeat_n("a", repeats).chain(["b"]);
        let exact = fraction(stay, stay + 1).pow(repeats as i32) * fraction(1, stay + 1);
        for method in [Method::Automatic, Method::WholeBounds] {
            let result = trace_probability(&net, trace(), &forcing(method)).unwrap();
            assert_holds(result.bounds, false, &exact);
            // Even far below the range of a double, the bounds are close relative to the value.
            assert!((result.log10 - crate::oracle::log10(&exact)).abs() < 1e-9, "{}", result.log10);
        }
    }
}

#[test]
fn every_variant_is_resolved_so_that_entropic_relevance_has_a_value() {
    let net = net(&[
        ("a", 1.0, &[0], &[0]),
        ("", 1.0, &[0], &[0, 1]),
        ("b", 2.0, &[0], &[2]),
        ("c", 1.0, &[2], &[]),
    ]);
    let rare = "a ".repeat(60) + "b c";
    let log = log(&[("b c", 2), (&rare, 1), ("c b", 1)]);
    let bounds = conformance(&net, &log, &options()).unwrap().entropic_relevance().unwrap();
    // With the silent loop taken out, a has probability 1/3 and b has 2/3.
    let (entropy, bits) = (0.5 - 0.75 * 0.75_f64.log2(), |p: f64| -p.log2());
    let expected =
        entropy + 0.75 * bits(2.0 / 3.0) + 0.25 * 60.0 * bits(1.0 / 3.0) + 0.25 * 3.0 * 2.0;
    assert!(
        bounds.lower <= expected && expected <= bounds.upper && bounds.width() < 1e-8,
        "{bounds}"
    );
}

#[test]
fn endless_outcomes_are_listed_down_to_the_tolerance() {
    let net = net(&[("", 1.0, &[0], &[0, 1]), ("a", 1.0, &[0], &[])]);
    let result = outcomes(&net, &options()).unwrap();
    assert!(!result.is_exact && result.undecided <= 1e-9 && result.outcomes.len() >= 30);
    for outcome in &result.outcomes {
        let exact = fraction(1, 2).pow(1 + outcome.marking.tokens(1) as i32);
        let bounds =
            Bounds { lower: outcome.probability, upper: outcome.probability + result.undecided };
        assert_holds(bounds, false, &exact);
    }
    assert_warns(&result.warnings, "unbounded: place \"p1\"");
}

#[test]
fn an_unbounded_net_is_named_as_the_cause_and_no_limit_is_blamed() {
    let (net, pay) = (half_endless(), Specification::ltlf("F pay", &options()).unwrap());
    for tolerance in [0.0, 1e-9] {
        let mut options = within_few_markings();
        options.tolerance = tolerance;
        for error in [
            outcomes(&net, &options).unwrap_err(),
            specification_probability(&net, &pay, &options).unwrap_err(),
            compliance(&net, &parse_constraints("Existence[pay]").unwrap(), &options).unwrap_err(),
            trace_probability(&net, ["cancel"], &options).unwrap_err(),
            state_graph(&net, None, &options).unwrap_err(),
        ] {
            let message = error.to_string();
            assert!(message.contains("is unbounded: place \"p4\""), "{message}");
            assert!(!message.contains("raise") && !message.contains("--max"), "{message}");
        }
    }
}

#[test]
fn growth_that_an_inhibitor_stops_is_not_called_unbounded() {
    let mut builder = NetBuilder::new();
    let pile = builder.place(0);
    builder.transition(Transition::silent(1.0).output(pile, 1).inhibitor(pile, 500));
    let options = options_with(|options| options.limits.max_markings = 99);
    assert_fails(outcomes(&builder.build().unwrap(), &options), &["--max-markings"]);
}

#[test]
fn wide_bounds_give_what_was_found_and_leave_the_rest_undecided() {
    let mut options = within_few_markings();
    options.wide_bounds = true;
    let ends = outcomes(&half_endless(), &options).unwrap();
    assert_eq!(ends.outcomes.len(), 2);
    assert_close(ends.undecided, 0.5);

    // The probability of paying is known to be between 1/4 and 3/4.
    let conditions = [">= 0.2", "< 0.8", "> 0.8", "= 0.9", "!= 0.1", ">= 0.5", "= 0.5", "!= 0.5"];
    let model = conditions.map(|condition| format!("Existence[pay]; {condition}\n")).concat();
    let constraints = parse_constraints(model).unwrap();
    let check = |constraints| compliance(&half_endless(), constraints, &options).unwrap();
    let result = check(&constraints);
    let verdicts = result.verdicts.iter().map(|v| v.is_decided.then_some(v.satisfied));
    let (holds, fails) = (Some(true), Some(false));
    assert!(verdicts.eq([holds, holds, fails, fails, holds, None, None, None]));
    assert!(result.is_decided() && !result.complies());
    assert_warns(&result.warnings, "may never end");
    assert!(check(&constraints[..2]).complies() && !check(&constraints[4..]).is_decided());
}

#[test]
fn a_possible_trace_below_every_threshold_still_has_a_logarithm() {
    let piling: (&str, f64, &[usize], &[usize]) = ("", 1.0, &[0], &[0, 1]);
    let net = crate::fixtures::net(&[piling, ("a", 1e-300, &[0], &[0]), ("end", 1.0, &[0], &[])]);
    let twice = Specification::regex("a a end", &options()).unwrap();
    for found in [
        trace_probability(&net, ["a", "a", "end"], &options()).unwrap(),
        specification_probability(&net, &twice, &options()).unwrap(),
    ] {
        // The true value is 1e-600, and its likeliest run has an eighth of that.
        assert!(!found.is_exact && found.bounds.upper > 0.0);
        assert!((-601.0..=-600.0).contains(&found.log10), "{}", found.log10);
    }
    let impossible = trace_probability(&net, ["end", "a"], &options()).unwrap();
    assert!(impossible.is_exact && impossible.log10 == f64::NEG_INFINITY);
}

#[test]
fn a_transition_without_inputs_makes_every_run_a_livelock() {
    let mut net = NetBuilder::new();
    let place = net.place(0);
    net.transition(Transition::labelled("arrive", 2.0).output(place, 1));
    net.transition(Transition::labelled("leave", 1.0).input(place, 1));
    let ends = outcomes(&net.build().unwrap(), &within_few_markings()).unwrap();
    assert!(ends.is_exact && ends.outcomes.is_empty());
    assert_eq!((ends.livelock, ends.undecided), (1.0, 0.0));
}
