//! A log or a question gets the net's spelling, and a log the classifier and the lifecycle that fit.

use slpn_native::*;

use crate::fixtures::*;

fn sequence(first: &str, second: &str) -> Net {
    net(&[(first, 1.0, &[0], &[1]), (second, 1.0, &[1], &[2])])
}

/// One case. Its events are `activity,lifecycle,task`.
fn table(events: &str) -> String {
    let rows = events.split(' ').map(|event| format!("1,{event},ann\n"));
    format!("case,activity,lifecycle:transition,step,resource\n{}", String::from_iter(rows))
}

#[test]
fn the_one_reading_that_fits_is_taken_by_every_analysis() {
    let overlapping = "a,start,x b,schedule,y a,complete,x b,COMPLETE,y";
    let cases = [
        (sequence("a", "b"), overlapping, "--lifecycle complete"),
        (sequence("A", "B"), overlapping, "--lifecycle complete"),
        (sequence("a+complete", "b+complete"), overlapping, "lifecycle:transition and --lifecycle"),
        (
            sequence("a+start", "a+complete"),
            "a,start,x a,complete,x",
            "concept:name,lifecycle:transition",
        ),
        (sequence("a+complete", "b+complete"), "a,,x b,,y", "concept:name,lifecycle:transition"),
        (
            sequence("a+start", "b+start"),
            "a,start,x a,complete,x b,start,y b,complete,y",
            "--lifecycle start",
        ),
        (sequence("a", "b"), "a,start,x b,start,y b,complete,y a,complete,x", "--lifecycle start"),
        (sequence("a", "b"), "b,schedule,y a,start,x b,start,y", "--lifecycle start"),
        (sequence("a+ann", "b+ann"), "a,,x b,,y", "--classifier activity,resource"),
        (sequence("x", "y"), "a,,x b,,y", "--classifier step"),
        (sequence("x", "y"), overlapping, "--classifier step"),
    ];
    for (net, events, note) in cases {
        let log = parse_log(table(events)).unwrap();
        let found = conformance(&net, &log, &options()).unwrap();
        assert_warns(found.warnings(), note);
        let values = [
            found.uemsc(),
            emsc(&net, &log, &EmscOptions::default(), &options()).unwrap().value,
            estimate_uemsc(&net, &log, &SampleOptions::default(), &options()).unwrap().estimate,
            fit(&net, &log, &FitOptions::default(), &options()).unwrap().after.uemsc(),
            PreparedConformance::new(&net, &log).uemsc(&[1.0; 2], &options()).unwrap().lower,
            uemsc_sensitivity(&net, &log, &options()).unwrap().value,
            test_uemsc(&net, &log, &TestOptions::default(), &options()).unwrap().observed,
            1.0 - alignments(&net, &log, &options()).unwrap().edits.upper,
            1.0 - departures(&net, &log, &options()).unwrap().costs.len() as f64,
            activities(&net, &log, &options()).unwrap().log_length / 2.0,
        ];
        values.into_iter().for_each(|value| assert_close(value, 1.0));
        let chosen = format_with(|own| own.classifier = Some("activity".into()));
        let as_chosen = read_log(source(table(events)), &chosen, &options()).unwrap();
        assert_eq!(uemsc(&net, &as_chosen, &options()).unwrap().uemsc(), 0.0);
        assert_eq!(
            uemsc(&net, &log, &options_with(|own| own.exact_labels = true)).unwrap().uemsc(),
            0.0
        );
    }
}

#[test]
fn a_net_that_was_made_for_all_events_keeps_them() {
    let log = parse_log(table("a,start,x b,start,y a,complete,x b,complete,y")).unwrap();
    let nested = net(&[
        ("a", 1.0, &[0], &[1]),
        ("b", 1.0, &[1], &[2]),
        ("a", 1.0, &[2], &[3]),
        ("b", 1.0, &[3], &[4]),
    ]);
    let flower = net(&[("a", 1.0, &[0], &[0]), ("b", 1.0, &[0], &[0]), ("", 1.0, &[0], &[1])]);
    for net in [nested, flower] {
        assert_eq!(traces(&match_log(&net, &log, &options()).unwrap()), ["a|b|a|b"]);
    }
}

#[test]
fn two_classifiers_that_fit_or_a_changed_file_are_refused() {
    let net = sequence("x", "y");
    let two = |rows: &str| parse_log(format!("case,activity,one,other\n{rows}")).unwrap();
    assert_fails(
        uemsc(&net, &two("1,a,x,y\n1,b,y,x\n"), &options()),
        &["--classifier one", "--classifier other"],
    );
    assert_eq!(uemsc(&net, &two("1,a,x,x\n1,b,y,y\n"), &options()).unwrap().uemsc(), 1.0);
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("log.csv");
    std::fs::write(&file, table("a,,x b,,y")).unwrap();
    let log = read_log(&file, &ReadOptions::default(), &options()).unwrap();
    assert_eq!(uemsc(&net, &log, &options()).unwrap().uemsc(), 1.0);
    std::fs::write(&file, table("a,,y")).unwrap();
    assert_fails(uemsc(&net, &log, &options()), &["has changed"]);
}

#[test]
fn a_question_gets_the_spelling_of_the_net() {
    let net = sequence("Open case", "caf\u{e9}");
    let formula = |text: &str| Specification::ltlf(text, &options()).unwrap();
    let (wanted, trace) = (formula("opencase & F \"CAFE\u{301}\""), ["open case", "Caf\u{e9} "]);
    let (exact, runs) = (WeightIntervals::relative(&net, 0.0).unwrap(), SampleOptions::default());
    let found = specification_probability(&net, &wanted, &options()).unwrap();
    assert_warns(&found.warnings, "\"opencase\" was taken for the net's \"Open case\"");
    let values = [
        found.value,
        specification_range(&net, &wanted, &exact, &options()).unwrap().reached.lower,
        specification_sensitivity(&net, &wanted, &options()).unwrap().value,
        estimate_specification(&net, &wanted, &runs, &options()).unwrap().estimate,
        trace_probability(&net, trace, &options()).unwrap().value,
        trace_range(&net, trace, &exact, &options()).unwrap().reached.lower,
        estimate_trace(&net, trace, &runs, &options()).unwrap().estimate,
        explain(&net, trace, &options()).unwrap().matched as f64 / 2.0,
    ];
    values.into_iter().for_each(|value| assert_close(value, 1.0));
    let rules = parse_constraints("Existence[Open case]\nAbsence[open Case]").unwrap();
    let verdicts = compliance(&net, &rules, &options()).unwrap();
    assert!(!verdicts.complies() && matches!(verdicts.distance, Distance::Unsatisfiable));
    assert_fails(
        specification_probability(&net, &formula("opencase & F OpenCase"), &options()),
        &["both mean"],
    );
    let twins = sequence("ab", "AB");
    assert_fails(specification_probability(&twins, &formula("F Ab"), &options()), &["could mean"]);
    assert_eq!(uemsc(&twins, &log(&[("Ab AB", 1)]), &options()).unwrap().uemsc(), 0.0);
}
