use microlp::{ComparisonOp, OptimizationDirection, Problem};
use proptest::prelude::*;
use slpn_native::*;

use crate::fixtures::*;

fn check(net: &Net, model: &str) -> Compliance {
    compliance(net, &parse_constraints(model).unwrap(), &options()).unwrap()
}

#[track_caller]
fn assert_distance(result: &Compliance, expected: f64) {
    assert!(
        matches!(result.distance, Distance::Computed(distance) if (distance - expected).abs() < 1e-11),
        "{:?}",
        result.distance
    );
}

#[test]
fn order_to_cash_has_the_values_of_its_equations() {
    let net = order_to_cash();
    let result = outcomes(&net, &options()).unwrap();
    let markings: Vec<String> =
        result.outcomes.iter().map(|outcome| outcome.marking.to_string()).collect();
    assert_eq!(markings, ["[cancelled]", "[rejected]", "[paid]"]);
    result
        .outcomes
        .iter()
        .zip([7.0, 3.0, 1.0])
        .for_each(|(outcome, elevenths)| assert_close(outcome.probability, elevenths / 11.0));
    assert_close(result.probability_of(|marking| marking.to_string() != "[cancelled]"), 4.0 / 11.0);
    let trace = ["open", "finalize", "ack accept", "finalize", "ack reject"];
    assert_close(trace_probability(&net, trace, &options()).unwrap().value, 1.0 / 48.0);

    let result = check(&net, &std::fs::read_to_string(example("order-to-cash.decl")).unwrap());
    assert_eq!(
        result.verdicts.iter().map(|verdict| verdict.satisfied).collect::<Vec<_>>(),
        [true, true, false]
    );
    assert_distance(&result, 1.0 / 132.0);
    assert_eq!(result.scenarios[1].holds, [true, false, true]);
    assert_close(result.scenarios[1].probability, 3.0 / 11.0);
}

#[test]
fn all_six_operators_allow_for_rounding() {
    let verdicts = |bound: &str| {
        let model: String = ["=", "!=", "<", "<=", ">", ">="]
            .map(|operator| format!("Existence[pay]; {operator} {bound}\n"))
            .concat();
        check(&order_to_cash(), &model)
            .verdicts
            .iter()
            .map(|verdict| if verdict.satisfied { 'y' } else { 'n' })
            .collect::<String>()
    };
    assert_eq!(
        [verdicts("0.0909090909"), verdicts("0.1"), verdicts("1/12")],
        ["ynnyny", "nyyynn", "nynnyy"]
    );
    let loose = options_with(|options| options.comparison_tolerance = 0.01);
    assert!(
        compliance(&order_to_cash(), &parse_constraints("Existence[pay]; 0.1").unwrap(), &loose)
            .unwrap()
            .complies()
    );
}

#[test]
fn mass_moves_only_to_satisfiable_scenarios() {
    // To start with b, a trace must also contain it, so two of the two constraints change.
    let only_a = net(&[("a", 1.0, &[0], &[1]), ("b", 1.0, &[2], &[1])]);
    assert_distance(&check(&only_a, "Init[b]; 0.25\nExistence[b]; <= 1"), 0.25);
    assert_distance(&check(&only_a, "Existence[b]; > 0.5"), 0.5);
    assert_distance(&check(&only_a, "Existence[b]; != 0"), 0.0);
}

#[test]
fn contradictions_are_reported() {
    for model in [
        "Existence[pay]; 0.7\nAbsence[pay]; 0.7",
        "Existence[pay]; > 0.5\nAbsence[pay]; >= 0.5",
        "Init[pay]; < 0",
        "Init[pay]; 0.5\nInit[pay]; != 0.5",
    ] {
        assert_eq!(check(&order_to_cash(), model).distance, Distance::Unsatisfiable, "{model}");
    }
}

#[test]
fn past_the_limit_verdicts_still_come() {
    let model = |count: usize| {
        (0..count).map(|branch| format!("Existence[a{}]; 0.75\n", branch % 4)).collect::<String>()
    };
    assert_distance(&check(&parallel_net(6, false), &model(16)), 0.25);
    let result = check(&parallel_net(6, false), &model(17));
    assert!(matches!(&result.distance, Distance::NotComputed(reason) if reason.contains("16")));
    assert_eq!(result.verdicts.len(), 17);
    result.verdicts.iter().for_each(|verdict| assert_close(verdict.probability, 0.5));
}

#[test]
fn a_limit_in_the_search_for_livelock_gives_no_bounds_that_could_pass_for_a_verdict() {
    let constraints = parse_constraints("Existence[pay]; 0.25").unwrap();
    let hurried = options_with(|own| own.limits.max_markings = 1_000);
    let error = compliance(&half_endless(), &constraints, &hurried).unwrap_err();
    assert!(matches!(error, Error::Limit { reached: None, .. }), "{error}");
}

#[test]
fn livelock_is_an_error_with_its_probability() {
    let net = net(&[("a", 3.0, &[0], &[1]), ("b", 1.0, &[0], &[2]), ("c", 1.0, &[2], &[2])]);
    assert_fails(
        compliance(&net, &parse_constraints("Init[a]").unwrap(), &options()),
        &["0.25", "[p2]"],
    );
}

#[test]
fn declare_files_are_read_with_their_data_lines_and_faults_located() {
    let model = "# rules\nactivity pay, now\nbind pay, now: cost\ncost: integer between 1 and \
        9\nwho: A, B,\n C\n\nResponse[pay, now, ship] | | |; ≥ 0,5\nInit[x]";
    let constraints = parse_constraints(model).unwrap();
    assert_eq!(
        constraints.iter().map(Constraint::to_string).collect::<Vec<_>>(),
        ["Response[pay, now, ship] >= 0.5", "Init[x] = 1"]
    );
    assert!(!constraints[0].specification().matches(["pay, now"]));
    assert_fails(parse_constraints("Init[a]\nExistence[a] |A.cost > 3 |"), &["line 2", "no data"]);
    assert_fails(parse_constraints("Init[a]\n\nSometime[a]"), &["line 3", "unknown template"]);
    assert_fails(parse_constraints("Init[a]; 1.5"), &["line 1", "outside 0 to 1"]);
    assert_fails(parse_constraints("Init[a]\nc1: Absence[a]"), &["line 2", "unknown template"]);
    assert_fails(parse_constraints("activity a"), &["no Declare constraints"]);
}

#[test]
fn rounded_probabilities_do_not_contradict_each_other() {
    let result = check(
        &order_to_cash(),
        "Existence[pay]; 0.0909090909\nAbsence[pay]; 0.909090909\nExistence[open]; 0.9",
    );
    assert!(
        matches!(result.distance, Distance::Computed(distance) if (distance - 0.1 / 3.0).abs() < 1e-8)
    );
}

/// The distance as one transport problem, over the scenarios of all traces of up to six events.
fn transport_distance(constraints: &[Constraint], scenarios: &[Scenario]) -> Option<f64> {
    let trace = |number: usize, length: usize| {
        (0..length).map(move |at| ["a0", "a1", "x"][number / 3_usize.pow(at as u32) % 3])
    };
    let traces = (0..=6).flat_map(|length| {
        (0..3_usize.pow(length as u32)).map(move |number| trace(number, length))
    });
    let satisfiable: std::collections::BTreeSet<Vec<bool>> = traces
        .map(|trace| constraints.iter().map(|c| c.specification().matches(trace.clone())).collect())
        .collect();
    let (mut problem, mut flows) = (Problem::new(OptimizationDirection::Minimize), Vec::new());
    for from in scenarios {
        let cost = |to: &[bool]| {
            from.holds.iter().zip(to).filter(|(a, b)| a != b).count() as f64 / to.len() as f64
        };
        let own: Vec<_> =
            satisfiable.iter().map(|to| (problem.add_var(cost(to), (0.0, 1.0)), to)).collect();
        problem.add_constraint(
            own.iter().map(|&(flow, _)| (flow, 1.0)),
            ComparisonOp::Eq,
            from.probability,
        );
        flows.extend(own);
    }
    for (index, constraint) in constraints.iter().enumerate() {
        let comparison = match constraint.operator() {
            Operator::AtMost => ComparisonOp::Le,
            Operator::AtLeast => ComparisonOp::Ge,
            _ => ComparisonOp::Eq,
        };
        problem.add_constraint(
            flows.iter().filter(|(_, to)| to[index]).map(|&(flow, _)| (flow, 1.0)),
            comparison,
            constraint.probability(),
        );
    }
    Some(problem.solve().ok()?.into_solution().unwrap().objective())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_distance_is_that_of_the_transport_problem(lines in prop::collection::vec(
        concat!(
            r"((Init|End|Existence|Absence2)\[a[01]\]|",
            r"(Response|Precedence|Choice|Not Chain Response)\[(a0, a1|a1, a0)\])",
            r"; (=|<=|>=) (0|1|0\.[1-9]|0\.[1-9])"
        ),
        1..7,
    )) {
        let constraints = parse_constraints(lines.join("\n"))?;
        let result = compliance(&parallel_net(2, true), &constraints, &options())?;
        match (transport_distance(&constraints, &result.scenarios), result.distance) {
            (Some(expected), Distance::Computed(distance)) => prop_assert!((distance - expected).abs() < 1e-9),
            (expected, distance) => prop_assert_eq!((expected, distance), (None, Distance::Unsatisfiable)),
        }
    }
}
