//! The reductions against the exact solver, each forced on and off. One that is slightly wrong
//! gives a plausible number, so only these tests would notice.

use num_rational::BigRational;
use num_traits::One;
use proptest::prelude::*;
use slpn_native::*;

use crate::fixtures::*;
use crate::oracle::{PlainNet, log10, to_f64};
use crate::random_nets::{ACTIVITIES, mined_nets, steering};

fn logarithms(net: &Net, log: &Log, options: &Options<'_>) -> Vec<f64> {
    let result = conformance(net, log, options).unwrap();
    assert!(result.is_exact());
    result.variants().map(|row| row.net_log10).collect()
}

/// A DFA with three states. Its last column is for the activities that it does not name.
#[derive(Clone, Debug)]
struct Dfa {
    targets: [[Option<usize>; 3]; 3],
    accepting: [bool; 3],
}

impl Dfa {
    fn step(&self, state: usize, label: &str) -> Option<usize> {
        self.targets[state][ACTIVITIES[..2].iter().position(|&named| named == label).unwrap_or(2)]
    }

    fn build(&self) -> Specification {
        let mut builder = DfaBuilder::new(0);
        for (state, row) in (0..).zip(self.targets) {
            let [a, b, other] = row.map(|target| target.unwrap_or(9) as u64);
            builder.transition(state, "a", a).transition(state, "b", b).otherwise(state, other);
            if self.accepting[state as usize] {
                builder.accepting(state);
            }
        }
        builder.build().unwrap()
    }
}

/// Most ignore the other activities, or always reject them, as constraints do.
fn dfas() -> impl Strategy<Value = Dfa> {
    let targets =
        prop::array::uniform3(prop::array::uniform3(prop::option::weighted(0.9, 0..3_usize)));
    (targets, any::<[bool; 3]>(), 0..8).prop_map(|(mut targets, accepting, kind)| {
        for (state, row) in targets.iter_mut().enumerate() {
            match (kind, state) {
                (0..4, _) | (4, 1..) => row[2] = Some(state),
                (5, _) => row[2] = None,
                _ => {}
            }
        }
        Dfa { targets, accepting }
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn traces_are_exact(plain in mined_nets(80), steering in steering(3)) {
        let traces = plain.some_traces(&steering);
        let expected: Vec<f64> = traces.iter().map(|trace| log10(&plain.trace_probability(trace))).collect();
        let (net, log) = (plain.builder().build()?, log_of(&traces));
        for options in reducing(Method::Reduced).chain([Method::Whole, Method::Dense].map(forcing)) {
            logarithms(&net, &log, &options).into_iter().zip(&expected).for_each(|(actual, &expected)| assert_same_logarithm(actual, expected));
        }
    }

    /// So many variants outrun the regions that the dense path may find, and share its excerpts.
    #[test]
    fn dense_sweeps_of_a_whole_log_agree_with_cached_steps(plain in mined_nets(80), steering in steering(60)) {
        let (net, log) = (plain.builder().build()?, log_of(&plain.some_traces(&steering)));
        let [alone, shared] = [1, 3].map(|threads| {
            let mut options = forcing(Method::Dense);
            options.threads = threads;
            logarithms(&net, &log, &options)
        });
        prop_assert_eq!(&alone, &shared);
        alone.into_iter().zip(logarithms(&net, &log, &forcing(Method::Whole))).for_each(|(actual, expected)| assert_same_logarithm(actual, expected));
    }

    #[test]
    fn bounds_on_traces_hold_the_fraction(plain in mined_nets(80), steering in steering(2), markings in 5..200_usize) {
        let traces = plain.some_traces(&steering);
        let expected: Vec<BigRational> = traces.iter().map(|trace| plain.trace_probability(trace)).collect();
        let uemsc = expected.iter().map(|exact| exact.clone().min(BigRational::new(1.into(), traces.len().into()))).sum();
        for mut options in reducing(Method::ReducedBounds).chain([forcing(Method::WholeBounds)]) {
            (options.wide_bounds, options.limits.max_markings) = (true, markings);
            let result = conformance(&plain.builder().build()?, &log_of(&traces), &options)?;
            assert_holds(result.bounds(), result.is_exact(), &uemsc);
            result.variants().zip(&expected).for_each(|(row, exact)| assert_holds(row.net_probability, result.is_exact(), exact));
        }
    }

    #[test]
    fn outcomes_are_exact_or_bounded(plain in mined_nets(80), markings in 2..60_usize) {
        let reachable = plain.markings(80).unwrap();
        let finals = reachable.iter().filter(|marking| plain.enabled(marking).is_empty());
        let expected: Vec<_> = finals.map(|end| (end, plain.solve(|_, _| Some(0), |tokens, _| tokens == end))).collect();
        let livelock = expected.iter().fold(BigRational::one(), |rest, (_, exact)| rest - exact);
        let tokens = |marking: &Marking| (0..plain.tokens.len()).map(|place| marking.tokens(place)).collect::<Vec<_>>();
        for mut options in reducing(Method::Reduced).step_by(3).chain(reducing(Method::ReducedBounds).step_by(3)) {
            let is_bounded = options.tuning.method == Method::ReducedBounds;
            (options.wide_bounds, options.limits.max_markings) = (true, if is_bounded { markings } else { 1000 });
            let result = outcomes(&plain.builder().build()?, &options)?;
            prop_assert!(result.is_exact || is_bounded);
            prop_assert!(!result.is_exact || result.outcomes.len() == expected.len());
            let within = |lower: f64| Bounds { lower, upper: if result.is_exact { lower } else { (lower + result.undecided).next_up() } };
            for (end, exact) in &expected {
                assert_holds(within(result.probability_of(|marking| tokens(marking) == **end)), result.is_exact, exact);
            }
            assert_holds(within(result.livelock), result.is_exact, &livelock);
            if let Some(trap) = result.livelock_marking.as_ref().map(tokens) {
                prop_assert!(reachable.contains(&trap));
                prop_assert_eq!(to_f64(&PlainNet { tokens: trap, ..plain.clone() }.solve(|_, _| Some(0), |_, _| true)), 0.0);
            }
        }
    }

    #[test]
    fn specifications_are_exact_or_bounded(plain in mined_nets(40), dfa in dfas(), markings in 2..60_usize) {
        let expected = plain.solve(|state, label| dfa.step(state, label), |_, state| dfa.accepting[state]);
        let (net, specification) = (plain.builder().build()?, dfa.build());
        for mut options in reducing(Method::Reduced).step_by(3) {
            assert_same_logarithm(specification_probability(&net, &specification, &options)?.log10, log10(&expected));
            (options.tuning.method, options.wide_bounds, options.limits.max_markings) = (Method::ReducedBounds, true, markings);
            let result = specification_probability(&net, &specification, &options)?;
            assert_holds(result.bounds, result.is_exact, &expected);
        }
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    /// Fractions are too slow for nets of this size, but the whole net has been checked with them.
    #[test]
    fn larger_nets_agree_with_the_whole_net(plain in mined_nets(600), steering in steering(8), dfa in dfas()) {
        let (net, log) = (plain.builder().build()?, log_of(&plain.some_traces(&steering)));
        let [whole, reduced] = [Method::Whole, Method::Reduced].map(forcing);
        logarithms(&net, &log, &reduced).into_iter().zip(logarithms(&net, &log, &whole)).for_each(|(actual, expected)| assert_same_logarithm(actual, expected));
        let [expected, actual] = [whole, reduced].map(|options| specification_probability(&net, &dfa.build(), &options).unwrap().log10);
        assert_same_logarithm(actual, expected);
    }
}

#[test]
fn a_delay_that_gives_another_branch_time_is_kept() {
    // Places 1 and 2 start two silent branches. The first enables b, and both together enable a.
    // The second is done first half the time, and otherwise has to beat b: 1/2 * 1/2 + 1/2 * 1/4.
    let net = net(&[
        ("", 1.0, &[0], &[1, 2]),
        ("", 1.0, &[1], &[3, 4]),
        ("", 1.0, &[2], &[5]),
        ("a", 1.0, &[3, 5], &[]),
        ("b", 1.0, &[4], &[]),
    ]);
    let reduced = trace_probability(&net, ["a", "b"], &forcing(Method::Reduced)).unwrap();
    assert_close(reduced.value, 3.0 / 8.0);
}

#[test]
fn a_run_may_end_with_a_token_before_a_join() {
    let net = net(&[
        ("", 1.0, &[0], &[1, 2]),
        ("a", 1.0, &[1], &[3]),
        ("b", 1.0, &[2], &[4]),
        ("", 3.0, &[2], &[5]),
        ("c", 1.0, &[3, 4], &[6]),
    ]);
    assert_close(trace_probability(&net, ["a"], &forcing(Method::Reduced)).unwrap().value, 0.75);
}

/// Ten activities with races and a choice that is not free, beside optional branches `x0`, `x1`, ...
fn races_beside(branches: usize) -> Net {
    let mut plain = PlainNet { tokens: vec![0; 12], ..PlainNet::default() };
    plain.add(Some("a"), 2.0, &[1], &[3]);
    plain.add(Some("b"), 3.0, &[2], &[4]);
    plain.add(Some("c"), 1.0, &[3], &[5]);
    plain.add(Some("d"), 4.0, &[3, 4], &[5, 6]);
    plain.add(Some("e"), 2.0, &[4], &[6]);
    plain.add(Some("f"), 1.0, &[5], &[7]);
    plain.add(Some("g"), 5.0, &[6], &[8]);
    plain.add(None, 1.0, &[8], &[6]);
    plain.add(Some("h"), 2.0, &[8], &[9]);
    plain.add(Some("i"), 1.0, &[7, 9], &[10]);
    plain.add(Some("j"), 3.0, &[7, 9], &[11]);
    let mut builder = plain.builder();
    let mut split = Transition::silent(1.0).input(builder.place(1), 1).output(1, 1).output(2, 1);
    let mut join = Transition::silent(1.0).input(10, 1).output(0, 1);
    for branch in 0..branches {
        let (before, after) = (builder.place(0), builder.place(0));
        (split, join) = (split.output(before, 1), join.input(after, 1));
        for transition in [Transition::labelled(format!("x{branch}"), 1.0), Transition::silent(9.0)]
        {
            builder.transition(transition.input(before, 1).output(after, 1));
        }
    }
    builder.transition(split);
    builder.transition(join);
    builder.build().unwrap()
}

#[test]
fn independent_branches_cost_no_markings() {
    let alone = races_beside(0);
    let exact =
        options_with(|options| (options.tolerance, options.limits.max_markings) = (0.0, 5000));
    let trace = ["a", "b", "d", "g", "f", "g", "h", "j"];
    let constraints =
        parse_constraints("Response[f, h]\nPrecedence[b, c]\nNot Succession[g, f]").unwrap();
    for branches in [40, 400] {
        let net = races_beside(branches);
        let [expected, actual] =
            [&alone, &net].map(|net| trace_probability(net, trace, &exact).unwrap());
        assert_close(actual.value, expected.value * 0.9_f64.powi(branches as i32));
        let ends = outcomes(&net, &exact).unwrap();
        assert_close(ends.probability_of(|marking| marking.tokens(0) == 1), 0.25);
        let [expected, actual] =
            [&alone, &net].map(|net| compliance(net, &constraints, &exact).unwrap());
        for (expected, actual) in expected.verdicts.iter().zip(&actual.verdicts) {
            assert_close(actual.probability, expected.probability);
        }
        assert_eq!(actual.scenarios.len(), expected.scenarios.len());
        // Both happen once in a hundred runs, and then in either order.
        let ordered = Specification::ltlf("F(x0 & F x39)", &exact).unwrap();
        assert_close(specification_probability(&net, &ordered, &exact).unwrap().value, 0.005);
    }
}

#[test]
fn the_wide_kernels_give_the_same_bits_as_the_portable_ones() {
    let net = parallel_net(5, true);
    let traces = (0..200_usize)
        .map(|number| (0..number % 9).map(move |at| format!("a{}", number * at / 7 % 5)));
    let mut log = LogBuilder::new();
    traces.for_each(|trace| _ = log.trace(trace, 1));
    let log = log.build().unwrap();
    for method in [Method::Sweeps, Method::Dense] {
        let wide = logarithms(&net, &log, &forcing(method));
        assert!(wide.iter().all(|log10| log10.is_finite()));
        for registers in [Registers::Portable, Registers::Avx2] {
            let mut narrower = forcing(method);
            narrower.tuning.registers = registers;
            assert_eq!(wide, logarithms(&net, &log, &narrower));
        }
    }
}
