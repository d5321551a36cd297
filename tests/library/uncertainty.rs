//! Ranges under uncertain weights, against the engine at corners and at points between them.

use proptest::prelude::*;
use slpn_native::*;

use crate::fixtures::*;
use crate::random_nets::{mined_nets, nets, steering};

/// All corners of the first few intervals, and some points inside.
fn choices(intervals: &WeightIntervals, cornered: usize) -> Vec<Vec<f64>> {
    let bounds = intervals.bounds();
    let point = |position: &dyn Fn(usize) -> f64| {
        let weight = |(index, own): (usize, &Bounds)| own.lower + position(index) * own.width();
        bounds.iter().enumerate().map(weight).collect::<Vec<f64>>()
    };
    let bits = cornered.min(bounds.len()).max(1);
    let corners =
        (0..1 << bits).map(|corner: usize| point(&|index| (corner >> (index % bits) & 1) as f64));
    corners
        .chain(
            (1..9).map(|seed| point(&|index| (seed as f64 * 0.618 * (index + 1) as f64).fract())),
        )
        .collect()
}

/// Returns the least and the most that the choices give.
#[track_caller]
fn assert_range(
    net: &Net,
    intervals: &WeightIntervals,
    cornered: usize,
    range: &ProbabilityRange,
    value: impl Fn(&Net) -> f64,
) -> [f64; 2] {
    let under = |weights: &Vec<f64>| value(&net.with_weights(weights).unwrap());
    for (weights, end) in [
        (&range.lowest_weights, range.reached.lower),
        (&range.highest_weights, range.reached.upper),
    ] {
        assert!(
            weights
                .iter()
                .zip(intervals.bounds())
                .all(|(weight, own)| (own.lower..=own.upper).contains(weight))
        );
        assert_close(under(weights), end);
    }
    let values: Vec<f64> = choices(intervals, cornered).iter().map(under).collect();
    let ends =
        [values.iter().copied().fold(1.0, f64::min), values.iter().copied().fold(0.0, f64::max)];
    assert!(
        range.outer.lower <= ends[0] * (1.0 + 1e-14)
            && ends[1] <= range.outer.upper * (1.0 + 1e-14),
        "{ends:?} {range:?}"
    );
    ends
}

fn response() -> Specification {
    Specification::declare("Response[open, pay]", &options()).unwrap()
}

#[test]
fn the_example_has_its_extremes_at_corners() {
    let net = order_to_cash();
    let intervals = WeightIntervals::relative(&net, 0.2).unwrap();
    let range = specification_range(&net, &response(), &intervals, &options()).unwrap();
    let specification = response();
    let value =
        |net: &Net| specification_probability(net, &specification, &options()).unwrap().value;
    let [least, most] = assert_range(&net, &intervals, 15, &range, value);
    assert_close(range.reached.lower, least);
    assert_close(range.reached.upper, most);
    assert!(range.outer.width() < most - least + 1e-9, "{range:?}");
}

#[test]
fn an_extreme_inside_the_intervals_is_found_and_settles_a_constraint() {
    let net = net(&[("a", 1.0, &[0], &[0]), ("b", 1.0, &[0], &[1])]);
    let mut intervals = WeightIntervals::relative(&net, 0.0).unwrap();
    intervals.set(0, 0.5, 9.0).unwrap();
    let range = trace_range(&net, ["a", "a", "b"], &intervals, &options()).unwrap();
    assert!(
        (range.reached.upper - 4.0 / 27.0).abs() < 1e-9 && range.outer.upper > 0.5,
        "{range:?}"
    );
    let cases = [
        (Operator::AtMost, 0.15, Robustness::Holds),
        (Operator::AtLeast, 0.15, Robustness::Fails),
        (Operator::AtMost, 0.148, Robustness::Depends),
        (Operator::Equal, 0.1, Robustness::Depends),
    ];
    for (operator, bound, expected) in cases {
        let constraint =
            Constraint::new(Specification::regex("a a b", &options()).unwrap(), operator, bound)
                .unwrap();
        assert_eq!(
            robust_compliance(&net, &[constraint], &intervals, &options()).unwrap()[0].robustness,
            expected
        );
    }
}

#[test]
fn a_stiff_loop_never_narrows_the_outer_range() {
    let net = net(&[
        ("", 1e17, &[0], &[1]),
        ("", 1e17, &[1], &[0]),
        ("a", 1.0, &[0], &[2]),
        ("b", 1.0, &[1], &[2]),
    ]);
    let intervals = WeightIntervals::relative(&net, 0.5).unwrap();
    let range = trace_range(&net, ["a"], &intervals, &options()).unwrap();
    assert_range(&net, &intervals, 4, &range, |net| probability(net, "a"));
}

#[test]
fn a_faulty_interval_names_its_transition() {
    let net = order_to_cash();
    let read = |text: &str| {
        let exact = WeightIntervals::relative(&net, 0.0).unwrap();
        read_intervals(source(text), &net, exact, &ReadOptions::default(), &options())
    };
    let pay = net.transitions_named("pay")[0];
    for text in [
        "pay,2,3.5",
        "# note\ntransition;low;high\n\"pay\"; 2; 3,5\n",
        "pay 2 7/2",
        &format!("#{pay}\t2\t3.5"),
    ] {
        assert_eq!(read(text).unwrap().bounds()[pay], Bounds { lower: 2.0, upper: 3.5 }, "{text}");
    }
    let faults = [
        ("pay,3,2", "reversed"),
        ("pay,-1,2", "negative"),
        ("pay,0,2", "weight of 0"),
        ("pay,1,x", "not a number"),
        ("pay,1,2\npay,1,2", "two intervals"),
        ("pay me,1,2", "no transition"),
    ];
    faults.iter().for_each(|(text, fault)| assert_fails(read(text), &["line ", "\"pay", fault]));
    assert_fails(WeightIntervals::relative(&net, 1.0), &["reaches 0"]);
    let never =
        specification_range(&net, &response(), &read("pay,0,0").unwrap(), &options()).unwrap();
    assert_eq!(never.outer.upper, 0.0);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn ranges_hold_on_random_nets(
        plain in prop_oneof![nets().boxed(), mined_nets(200).boxed()],
        steering in steering(1),
        error in prop::sample::select(vec![0.0, 0.2, 0.9]),
        method in prop::sample::select(vec![Method::Automatic, Method::Reduced]),
    ) {
        prop_assume!(plain.markings(200).is_some());
        let (net, forced) = (plain.builder().build().unwrap(), &forcing(method));
        let intervals = WeightIntervals::relative(&net, error).unwrap();
        for trace in plain.some_traces(&steering).iter().take(2) {
            let range = trace_range(&net, trace, &intervals, forced).unwrap();
            assert_range(&net, &intervals, 6, &range, |net| trace_probability(net, trace, &options()).unwrap().value);
        }
        let formula = Specification::ltlf("G(a -> F b)", &options()).unwrap();
        let range = specification_range(&net, &formula, &intervals, forced).unwrap();
        assert_range(&net, &intervals, 6, &range, |net| specification_probability(net, &formula, &options()).unwrap().value);
        let ranges = outcome_ranges(&net, &intervals, forced).unwrap();
        assert_range(&net, &intervals, 4, &ranges.livelock, |net| outcomes(net, &options()).unwrap().livelock);
        for (marking, range) in ranges.outcomes.iter().take(2) {
            assert_range(&net, &intervals, 4, range, |net| outcomes(net, &options()).unwrap().probability_of(|own| own == marking));
        }
    }
}
