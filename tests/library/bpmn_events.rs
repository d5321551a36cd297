//! BPMN as modelling and simulation tools save it: BPSim, timers, and events that are logged.

use slpn_native::*;

use crate::bpmn::{assert_language, boundary, file, share, subprocess};
use crate::fixtures::*;

fn scenario(attributes: &str, probabilities: &[(&str, f64)]) -> String {
    let entry = |(id, value): &(&str, f64)| {
        format!(
            "<ElementParameters elementRef='{id}'><ControlParameters><Probability><ResultRequest>count</ResultRequest>\
             <FloatingParameter value='{value}'/></Probability></ControlParameters></ElementParameters>"
        )
    };
    format!(
        "<Scenario {attributes}>{}</Scenario>",
        probabilities.iter().map(entry).collect::<String>()
    )
}

fn with_scenarios(file: &str, scenarios: &str) -> String {
    file.replace("</definitions>", &format!("<BPSimData>{scenarios}</BPSimData></definitions>"))
}

fn with_odds(file: &str, probabilities: &[(&str, f64)]) -> Net {
    let net = parse_net(with_scenarios(file, &scenario("id='s'", probabilities))).unwrap();
    assert!(
        !net.warnings().iter().any(|own| own.contains("no weight was found")),
        "{:?}",
        net.warnings()
    );
    net
}

fn timer(id: &str, activity: &str, cycle: &str) -> String {
    format!(
        "<boundaryEvent id='{id}' attachedToRef='{activity}' cancelActivity='false'>\
         <timerEventDefinition><timeCycle>{cycle}</timeCycle></timerEventDefinition></boundaryEvent>"
    )
}

fn fitted_file(net: &Net, log: &Log) -> String {
    let (folder, fitting) = (
        tempfile::tempdir().unwrap(),
        crate::fitting::fitting(|own| own.objective = Objective::Likelihood),
    );
    let output = folder.path().join("out.bpmn");
    write_net(&fit(net, log, &fitting, &options()).unwrap().net, &output, &options()).unwrap();
    std::fs::read_to_string(output).unwrap()
}

#[test]
fn bpsim_has_fractions_or_percentages_on_flows_and_events() {
    let choice = file("", "S1>X1>a X1>b");
    assert_close(probability(&with_odds(&choice, &[("X1-a", 0.5), ("X1-b", 99.5)]), "a"), 0.005);
    assert_close(probability(&with_odds(&choice, &[("S1", 100.0), ("X1-a", 1.0)]), "a"), 0.01);
    assert_close(
        probability(&with_odds(&file("", "S1>a S2>b"), &[("S1", 20.0), ("S2", 80.0)]), "b"),
        0.8,
    );
    let events = "<eventBasedGateway id='wait'/><intermediateCatchEvent id='paid'/><intermediateCatchEvent id='late'/>";
    let waiting =
        with_odds(&file(events, "S1>wait>paid>a wait>late>b"), &[("paid", 0.7), ("late", 0.3)]);
    assert_close(probability(&waiting, "a"), 0.7);
    assert_fails(
        parse_net(with_scenarios(&choice, &scenario("", &[("X1-a", 101.0)]))),
        &["from 0 to 100"],
    );
}

#[test]
fn of_scenarios_that_differ_one_is_chosen() {
    let choice = file("", "S1>X1>a X1>X2>b X2>c");
    let today = scenario("id='1' name='Today'", &[("X1-a", 0.5), ("X2-b", 0.5)]);
    let same =
        scenario("id='2' inherits='1'", &[]) + &scenario("id='r' result='1'", &[("X1-a", 0.51)]);
    assert_close(
        probability(&parse_net(with_scenarios(&choice, &(today.clone() + &same))).unwrap(), "a"),
        0.5,
    );
    let both =
        with_scenarios(&choice, &(today + &scenario("id='plan' inherits='1'", &[("X2-b", 0.2)])));
    assert_fails(parse_net(&both), &["--scenario", "\"Today\", \"plan\""]);
    let read = |name: &str| {
        read_net(source(&both), &format_with(|own| own.scenario = Some(name.into())), &options())
    };
    assert_close(probability(&read("Today").unwrap(), "b"), 0.25);
    assert_close(probability(&read("plan").unwrap(), "b"), 0.1);
    let with_event = file(&boundary("a", "", "timer"), "S1>a on>c");
    let plans = with_scenarios(
        &with_event,
        &(scenario("id='1'", &[("on", 0.1)]) + &scenario("id='2'", &[("on", 0.9)])),
    );
    let second =
        read_net(source(plans), &format_with(|own| own.scenario = Some("2".into())), &options())
            .unwrap();
    let fitted = parse_net(fitted_file(&second, &log(&[("a", 1), ("c", 1)]))).unwrap();
    assert!((probability(&fitted, "c") - 0.5).abs() < 1e-3);
    assert_fails(read("other"), &["\"other\"", "\"Today\""]);
}

#[test]
fn a_boundary_event_comes_with_its_chance_whatever_it_is_attached_to() {
    let looping = "<task id='a' name='a'><standardLoopCharacteristics/></task>";
    let activities = [
        ("a", String::new()),
        ("a", looping.into()),
        ("sub", subprocess("", "a>b")),
        ("sub", subprocess("", "P2>a>P3 P2>b>P3")),
    ];
    for (activity, elements) in activities {
        let events = boundary(activity, "", "timer")
            + &boundary(activity, "", "error").replace("'on'", "'or'");
        let model = file(&(elements + &events), &format!("S1>P1>e P1>{activity}>E1 on>c or>d"));
        for [first, second] in [[0.1, 0.3], [0.0, 0.9], [0.25, 0.75]] {
            let net = with_odds(&model, &[("on", first), ("or", second)]);
            let misses = [share(&net, "c") - first, share(&net, "d") - second];
            assert!(misses.iter().all(|own| own.abs() < 1e-9), "{misses:?} in {model}");
        }
        assert_fails(
            parse_net(with_scenarios(&model, &scenario("", &[("on", 0.6), ("or", 0.6)]))),
            &["add up to 1.2"],
        );
    }
    let unset = with_odds(
        &file(&boundary("a", "", "timer"), "S1>a>b on>c"),
        &[("on", 100.0), ("a-b", 100.0)],
    );
    assert_close(probability(&unset, "c"), 0.5);
    assert_warns(unset.warnings(), "has no weights");
    for kind in ["timer", "message"] {
        let beside = file(&boundary("a", "cancelActivity='false'", kind), "S1>a on>c");
        assert_close(probability(&with_odds(&beside, &[("on", 0.3)]), "a"), 0.7);
    }
}

#[test]
fn an_edit_of_an_events_chance_counts_in_a_fitted_file() {
    let net = with_odds(&file(&boundary("a", "", "timer"), "S1>a on>c"), &[("on", 0.125)]);
    let fitted = fitted_file(&net, &log(&[("a", 1), ("c", 1)]));
    assert!((probability(&parse_net(&fitted).unwrap(), "c") - 0.5).abs() < 1e-3);
    assert_close(
        probability(&parse_net(fitted.replace("value='0.125'", "value='0.25'")).unwrap(), "c"),
        0.25,
    );
}

#[test]
fn a_default_flow_gets_what_bare_numbers_leave() {
    let chance_of_default = |first: &str, second: &str| {
        let with = |file: String, (task, text): (&str, &str)| {
            let end = format!("targetRef='{task}'");
            file.replace(
                &format!("{end}/>"),
                &format!("{end}><conditionExpression>{text}</conditionExpression></sequenceFlow>"),
            )
        };
        let model = file("<exclusiveGateway id='g' default='g-c'/>", "S1>g>a g>b g>c");
        probability(
            &parse_net([("a", first), ("b", second)].into_iter().fold(model, with)).unwrap(),
            "c",
        )
    };
    assert_close(chance_of_default("0.5", "0,3"), 0.2);
    assert_close(chance_of_default("50%", "25 %"), 0.25);
    for (first, second) in [("0", "1"), ("0.5", "x"), ("0.7", "0.7")] {
        assert_close(chance_of_default(first, second), 1.0 / 3.0);
    }
}

#[test]
fn a_timer_comes_as_often_as_it_counts() {
    assert_language(&file(&timer("on", "a", "R2/P1D"), "S1>a on>c"), "a ac ca acc cac cca", true);
    assert_language(&file(&timer("on", "a", "R0/P1D"), "S1>a on>c"), "a", true);
    let two = timer("on", "a", "R1/P1D") + &timer("or", "a", "R1/2024-01-01T00:00/P1D");
    assert_language(&file(&two, "S1>a on>c or>d"), "a ac ca ad da acd adc cad cda dac dca", false);
    let around = subprocess("", "a>b") + &timer("on", "sub", "R1/P1D");
    assert_language(&file(&around, "S1>sub on>c"), "ab abc acb cab", false);
    let again = "<task id='a' name='a'><standardLoopCharacteristics/></task>".to_owned()
        + &timer("on", "a", "R1/P1D");
    assert_language(
        &file(&again, "S1>a on>c"),
        "a aa aaa aaaa ac ca aac aca caa aaac aaca acaa caaa",
        false,
    );
}

#[test]
fn signavios_loose_arrows_and_multiple_events_change_nothing() {
    let pair = "<cancelEventDefinition/><terminateEventDefinition/>";
    let elements = format!(
        "<sequenceFlow id='loose'/><intermediateThrowEvent id='any'>{pair}</intermediateThrowEvent>"
    );
    let more = "<process id='other'><startEvent id='lone'/><sequenceFlow id='arrow'/></process></definitions>";
    assert_language(
        &file(&elements, "S1>P1>a>any>b P1>c").replace("</definitions>", more),
        "abc acb cab",
        true,
    );
}

#[test]
fn named_events_count_where_a_log_or_a_question_has_them() {
    let events = "<startEvent id='in' name='in'/><intermediateCatchEvent id='wait' name='wait'/>\
        <endEvent id='yes' name='yes'/><endEvent id='no' name='no'><terminateEventDefinition/></endEvent><endEvent id='same' name='a'/>";
    let model = file(events, "in>a>wait>X1>yes X1>no X1>same");
    let net = with_odds(&model, &[("X1-yes", 0.5), ("X1-no", 0.5)]);
    let score = |net: &Net, log: &Log| uemsc(net, log, &options()).unwrap().uemsc();
    let logged = log(&[("IN a wait yes", 3), ("IN a wait no", 1)]);
    assert_close(score(&net, &log(&[("a", 1)])), 1.0);
    assert_close(score(&net, &logged), 0.75);
    assert_close(probability(&net, "a no"), 0.5);
    let starts_with_a = Specification::ltlf("a", &options()).unwrap();
    let beside_log = net.with_log(&logged, &options()).unwrap();
    assert_eq!(
        specification_probability(&beside_log, &starts_with_a, &options()).unwrap().value,
        0.0
    );
    assert_warns(
        uemsc(&net, &log(&[("in a", 1), ("a", 99)]), &options()).unwrap().warnings(),
        "only 1% of the cases",
    );
    assert_eq!(probability(&net, "a a"), 0.0);
    assert!(score(&parse_net(fitted_file(&net, &logged)).unwrap(), &logged) > 0.999);
    let silenced =
        read_net(source(&model), &format_with(|own| own.silent = vec!["in".into()]), &options());
    assert_eq!(probability(&silenced.unwrap(), "in a"), 0.0);
}
