//! The parts of BPMN that no process tree has, and writing probabilities back.

use std::collections::BTreeSet;

use slpn_native::*;

use crate::fixtures::*;

/// `elements` are XML. `paths` are ids with `>` between them, in which a single small letter that no element
/// has is a task.
fn content(elements: &str, paths: &str) -> String {
    let (mut text, mut tasks) = (format!("{elements}\n"), BTreeSet::new());
    for path in paths.split_whitespace() {
        let ids: Vec<&str> = path.split('>').collect();
        tasks.extend(
            ids.iter()
                .filter(|id| id.len() == 1 && !elements.contains(&format!("id='{id}'")))
                .copied(),
        );
        for pair in ids.windows(2) {
            text += &format!(
                "<sequenceFlow id='{0}-{1}' sourceRef='{0}' targetRef='{1}'/>\n",
                pair[0], pair[1]
            );
        }
    }
    text + &tasks
        .into_iter()
        .map(|id| format!("<userTask id='{id}' name='{id}'/>\n"))
        .collect::<String>()
}

pub fn file(elements: &str, paths: &str) -> String {
    let gateways = [
        ("X", "exclusiveGateway"),
        ("P", "parallelGateway"),
        ("O", "inclusiveGateway"),
        ("S", "startEvent"),
        ("E", "endEvent"),
    ];
    let ids: BTreeSet<&str> = paths.split([' ', '>']).filter(|id| id.len() == 2).collect();
    let declared = ids.into_iter().filter_map(|id| {
        Some(format!(
            "<{} id='{id}'/>\n",
            gateways.iter().find(|(letter, _)| id.starts_with(letter))?.1
        ))
    });
    format!(
        "<definitions>\n<process id='process'>\n{}</process>\n</definitions>",
        content(&(declared.collect::<String>() + elements), paths)
    )
}

pub fn subprocess(elements: &str, paths: &str) -> String {
    let whole = file(elements, paths);
    let inner = &whole
        [whole.find("'process'>").unwrap() + "'process'>".len()..whole.find("</process>").unwrap()];
    format!("<subProcess id='sub'>{inner}</subProcess>\n")
}

pub fn boundary(activity: &str, attributes: &str, definition: &str) -> String {
    format!(
        "<boundaryEvent id='on' attachedToRef='{activity}' {attributes}><{definition}EventDefinition/></boundaryEvent>\n"
    )
}

/// Its traces of up to four events, and whether it is a plain net.
pub fn assert_language(file: &str, expected: &str, is_plain: bool) {
    let net = parse_net(file).unwrap();
    let found: BTreeSet<String> =
        language(&net, "abcd", 4).into_iter().map(|(word, _)| word).collect();
    assert_eq!(found, expected.split(' ').map(|word| word.replace('-', "")).collect(), "{file}");
    assert_eq!(
        write_slpn(&net, Sink::stream("", &mut Vec::new()), &options()).is_ok(),
        is_plain,
        "{file}"
    );
    assert!(!net.warnings().iter().any(|own| own.contains("stuck")), "{file}");
    (0..5).for_each(|seed| read_damaged(&file.replace('\'', "\""), seed));
}

#[test]
fn flows_split_and_merge_without_gateways() {
    assert_language(&file("", "S1>a>b>E1 a>c>E1"), "abc acb", true);
    assert_language(&file("", "S1>a>c S2>b>c"), "ac bc", true);
    assert_language(&file("", "a>c b"), "abc acb bac", true);
    let conditional = |file: String, flow: &str| {
        file.replace(
            &format!("targetRef='{flow}'/>"),
            &format!(
                "targetRef='{flow}'><conditionExpression>x</conditionExpression></sequenceFlow>"
            ),
        )
    };
    assert_language(&conditional(file("", "a>b a>c"), "b"), "ac abc acb", true);
    let with_default =
        conditional(file("<task id='a' name='a' default='a-d'/>", "a>b a>c a>d"), "b");
    assert_language(&with_default, "abc acb acd adc", true);
    assert_warns(parse_net(with_default).unwrap().warnings(), "free of any condition");
    let links = "<intermediateThrowEvent id='out' name='L'><linkEventDefinition/></intermediateThrowEvent>\
        <intermediateCatchEvent id='in'><linkEventDefinition name='L'/></intermediateCatchEvent>";
    assert_language(&file(links, "S1>a>out in>b"), "ab", true);
}

#[test]
fn loop_markers_repeat_their_activity() {
    let marked = |marker: &str| file(&format!("<task id='a' name='a'>{marker}</task>"), "a>b");
    assert_language(&marked("<standardLoopCharacteristics/>"), "ab aab aaab", true);
    assert_language(
        &marked("<standardLoopCharacteristics testBefore='true' loopMaximum='2'/>"),
        "b ab aab",
        true,
    );
    assert_language(
        &marked(
            "<multiInstanceLoopCharacteristics><loopCardinality>2</loopCardinality></multiInstanceLoopCharacteristics>",
        ),
        "aab",
        true,
    );
    assert_language(
        &file(&subprocess("<standardLoopCharacteristics/>", "a>b"), "S1>sub"),
        "ab abab",
        true,
    );
}

#[test]
fn a_subprocess_is_over_when_its_last_token_is() {
    assert_language(&file(&subprocess("", "S2>P1>a>P2>E2 P1>b>P2"), "S1>sub>c"), "abc bac", true);
    assert_language(&file(&subprocess("", "S2>P1>a>E2 P1>b>E3"), "S1>sub>c"), "abc bac", false);
    let terminate = "<endEvent id='stop'><terminateEventDefinition/></endEvent>";
    assert_language(
        &file(&subprocess(terminate, "S2>P1>a>stop P1>b>E3"), "S1>sub>c"),
        "ac abc bac",
        false,
    );
    assert_language(&file(terminate, "S1>a>stop"), "a", true);
    assert_language(&file(terminate, "S1>P1>a>stop P1>b>c"), "a ab ba abc bac bca", false);
}

#[test]
fn boundary_events_interrupt_or_add_a_token() {
    assert_language(&file(&boundary("a", "", "timer"), "S1>a>b on>c"), "ab c", true);
    assert_language(
        &file(&boundary("a", "cancelActivity='false'", "timer"), "S1>a on>c"),
        "a ac ca",
        true,
    );
    assert_language(
        &file(&boundary("a", "cancelActivity='false'", "message"), "S1>a on>c"),
        "a ac ca acc cac cca accc cacc ccac ccca",
        true,
    );
    let around = |inner: String, event: String| file(&(inner + &event), "S1>sub>c on>d");
    assert_language(&around(subprocess("", "a>b"), boundary("sub", "", "timer")), "abc d ad", true);
    assert_language(
        &around(subprocess("", "P1>a>P2 P1>b>P2"), boundary("sub", "", "timer")),
        "abc bac d ad bd",
        false,
    );
    let failing =
        subprocess("<endEvent id='fail'><errorEventDefinition/></endEvent>", "a>X1>b X1>fail");
    assert_language(&around(failing, boundary("sub", "", "error")), "abc ad", true);
    let raising = subprocess(
        "<intermediateThrowEvent id='up'><escalationEventDefinition/></intermediateThrowEvent>",
        "a>up>b",
    );
    assert_language(
        &around(raising, boundary("sub", "cancelActivity='false'", "escalation")),
        "abcd abdc adbc",
        true,
    );
}

#[test]
fn an_inclusive_join_waits_for_what_can_still_come() {
    assert_language(&file("", "S1>O1>a>O2>c O1>b>O2"), "ac bc abc bac", true);
    assert_language(&file("", "S1>P1>a>O2>d P1>X1>b>O2 X1>c"), "abd bad acd cad adc", false);
}

#[test]
fn what_no_net_can_say_is_refused_by_name_and_id() {
    let cases = [
        ("<complexGateway id='bad' name='Two of three'/>", "<complexGateway> \"Two of three\""),
        ("<subProcess id='bad' triggeredByEvent='true'/>", "event subprocess"),
        ("<transaction id='bad'/>", "<transaction>"),
        (
            "<endEvent id='bad'><compensateEventDefinition/></endEvent>",
            "<compensateEventDefinition>",
        ),
        ("<task id='bad' startQuantity='2'/>", "several tokens"),
        ("<task id='bad'/>", "no incoming"),
        ("<sequenceFlow id='bad' sourceRef='a'/>", "does not connect"),
    ];
    for (element, words) in cases {
        assert_fails(parse_net(file(element, "S1>a")), &["line 4", "(id \"bad\")", words]);
    }
    let twice = file(&subprocess("", "P2>c>P3 P2>d>P3"), "S1>P1>a>sub P1>b>sub");
    assert_fails(parse_net(twice), &["\"sub\"", "twice at the same time"]);
    assert_warns(
        parse_net(file("", "S1>X1>a>P1>c X1>b>P1")).unwrap().warnings(),
        "can get stuck at",
    );
}

#[test]
fn of_several_pools_one_is_chosen() {
    let pools = "<b:definitions xmlns:b='x'><b:collaboration><b:participant name='The&#10;shop' processRef='t:one'/></b:collaboration>\
        <b:process id='one'><b:task id='a' name='Pay&#10;now '/></b:process><b:process id='two'><b:task id='b' name='b'/></b:process></b:definitions>";
    assert_fails(parse_net(pools), &["--pool", "\"The shop\"", "\"two\""]);
    let read = |pool: &str| {
        read_net(source(pools), &format_with(|own| own.pool = Some(pool.into())), &options())
    };
    let shop = read("The shop").unwrap();
    assert_eq!(
        (labels(&shop), labels(&read("two").unwrap())),
        (vec![Some("Pay now")], vec![Some("b")])
    );
    assert_close(trace_probability(&shop, ["Pay\nnow "], &options()).unwrap().value, 1.0);
    assert_warns(shop.warnings(), "only the pool");
    assert_fails(read("three"), &["\"three\"", "\"two\""]);
}

fn simulated(file: &str, probabilities: &[(&str, f64)]) -> String {
    let entry = |(id, own): &(&str, f64)| {
        format!("<q:sequenceFlow executionProbability='{own}' elementId='{id}' />")
    };
    let entries: String = probabilities.iter().map(entry).collect();
    file.replace("</definitions>", &format!("<q:processSimulationInfo xmlns:q='x'><q:sequenceFlows>{entries}</q:sequenceFlows></q:processSimulationInfo></definitions>"))
}

pub fn share(net: &Net, activity: &str) -> f64 {
    let table = activities(net, &log(&[(activity, 1)]), &options()).unwrap();
    table.rows.iter().find(|row| row.activity == activity).unwrap().net_cases.value
}

#[test]
fn probabilities_hold_beside_parallel_branches_and_at_inclusive_splits() {
    let nested = file("", "S1>P1>d>P2 P1>X1>a>X3>P2 X1>X2>b>X3 X2>c>X3");
    let net =
        parse_net(simulated(&nested, &[("X1-a", 0.1), ("X1-X2", 0.9), ("X2-b", 0.25)])).unwrap();
    [("a", 0.1), ("b", 0.225), ("c", 0.675)]
        .into_iter()
        .for_each(|(activity, expected)| assert_close(share(&net, activity), expected));
    assert_eq!((net.warnings(), net.transitions().len()), (&[][..], 6));
    let inclusive =
        file("<inclusiveGateway id='any' default='any-c'/>", "S1>any>a>O2 any>b>O2 any>c>O2");
    let net = parse_net(simulated(&inclusive, &[("any-a", 0.2), ("any-b", 0.5)])).unwrap();
    [("a", 0.2), ("b", 0.5), ("c", 0.4)]
        .into_iter()
        .for_each(|(activity, expected)| assert_close(share(&net, activity), expected));
    assert_fails(parse_net(simulated(&nested, &[("X1-a", 1.5)])), &["\"X1-a\"", "from 0 to 1"]);
}

#[test]
fn ebis_weights_give_the_probabilities_of_an_exclusive_split() {
    let weighted = |second: &str| {
        let with = |file: String, (task, weight): (&str, &str)| {
            let end = format!("sourceRef='X1' targetRef='{task}'");
            file.replace(
                &format!("{end}/>"),
                &format!("{end}><s:weight constant='{weight}'/></sequenceFlow>"),
            )
        };
        parse_net([("a", "1"), ("b", second)].into_iter().fold(file("", "S1>X1>a X1>b"), with))
    };
    assert_close(probability(&weighted("3").unwrap(), "b"), 0.75);
    assert_fails(weighted("-1"), &["\"X1\"", "negative"]);
}

#[test]
fn fitted_probabilities_go_back_into_a_copy_that_is_otherwise_the_same() {
    let folder = tempfile::tempdir().unwrap();
    let (plain, output) = (
        file("<!-- caf\u{e9} -->", "S1>P1>d>P2 P1>X1>a>X2>P2 X1>b>X2").replace('\n', "\r\n"),
        folder.path().join("out.bpmn"),
    );
    let written = |bytes: Vec<u8>| {
        let fitting = crate::fitting::fitting(|own| own.objective = Objective::Likelihood);
        let fitted =
            fit(&parse_net(bytes).unwrap(), &log(&[("a d", 3), ("d b", 1)]), &fitting, &options())
                .unwrap()
                .net;
        assert_eq!(write_net(&fitted, &output, &options()).unwrap(), [""; 0]);
        let again = read_net(&output, &ReadOptions::default(), &options()).unwrap();
        assert_eq!(again.weights(), fitted.weights());
        std::fs::read(&output).unwrap()
    };
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.chars().map(|own| own as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        let (given, copy) = (encode(&plain), written(encode(&plain)));
        let start = encode("<definitions>").len();
        assert!(copy.starts_with(&given[..start]) && copy.ends_with(&given[start..]));
    }
    let given = simulated(&plain, &[("X1-a", 0.5), ("X1-b", 0.5)]);
    let without_digits = |text: &[u8]| -> Vec<u8> {
        text.iter().copied().filter(|own| !own.is_ascii_digit()).collect()
    };
    let once = written(given.into());
    for part in ["rawExecutionProbability=\"7", "<q:arrivalRateDistribution", "<q:timetables>"] {
        assert!(String::from_utf8_lossy(&once).contains(part), "{part}");
    }
    assert_eq!(without_digits(&written(once.clone())), without_digits(&once));
    written(simulated(&plain, &[("X1-a", 0.5)]).into());
    written(
        simulated(&plain, &[])
            .replace("<q:sequenceFlows></q:sequenceFlows>", "<q:sequenceFlows/>")
            .into(),
    );
    assert_fails(check_net_file(&order_to_cash(), &output), &["read from BPMN"]);
}

#[test]
fn an_inclusive_split_takes_each_branch_as_often_as_is_stated() {
    let plain = file("", "S1>O1>a>O2>E1 O1>b>O2 O1>c>O2");
    let with_default = plain.replace("id='O1'", "id='O1' default='O1-c'");
    let cases = [
        (&plain, [0.9, 0.3, 0.05]),
        (&plain, [0.5, 0.3, 0.2]),
        (&plain, [1.0, 0.4, 0.0]),
        (&with_default, [0.6, 0.5, 0.1]),
        (&with_default, [0.0, 0.0, 1.0]),
    ];
    let stating = |text: &str, [a, b, c]: [f64; 3]| {
        parse_net(simulated(text, &[("O1-a", a), ("O1-b", b), ("O1-c", c)]))
    };
    for (text, shares) in cases {
        let net = stating(text, shares).unwrap();
        assert_eq!(net.warnings(), [""; 0]);
        for (activity, expected) in ["a", "b", "c"].into_iter().zip(shares) {
            assert!((share(&net, activity) - expected).abs() < 1e-9, "{activity} of {shares:?}");
        }
    }
    assert_fails(stating(&with_default, [0.8, 0.5, 0.4]), &["default flow", "O1"]);
}

#[test]
fn an_edit_of_a_fitted_file_counts_and_leaves_the_other_odds() {
    let looping = "<task id='c' name='c'><standardLoopCharacteristics/></task>";
    let plain = file(&(boundary("a", "", "timer") + looping), "S1>a>X1>b>E1 X1>E1 on>c>E1");
    let named = parse_net(simulated(&plain, &[("X1-b", 0.5)])).unwrap();
    ["(id \"on\")", "(id \"c\")"].iter().for_each(|part| assert_warns(named.warnings(), part));
    let cases = log(&[("a b", 49), ("a", 49), ("c", 1), ("c c c", 1)]);
    let fitted =
        fit(&parse_net(plain).unwrap(), &cases, &FitOptions::default(), &options()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let output = folder.path().join("out.bpmn");
    write_net(&fitted.net, &output, &options()).unwrap();
    let text = std::fs::read_to_string(output).unwrap();
    let edited = text
        .replace("\"X1-b\" executionProbability=\"0.5\"", "\"X1-b\" executionProbability=\"0\"");
    for (text, of_b) in [(&text, 0.49), (&edited, 0.0)] {
        let net = parse_net(text).unwrap();
        for (found, expected) in
            [(share(&net, "b"), of_b), (share(&net, "c"), 0.02), (probability(&net, "c"), 0.01)]
        {
            assert!((found - expected).abs() < 1e-4, "{found}, not {expected}");
        }
    }
    assert_warns(parse_net(edited).unwrap().warnings(), "has changed since it was fitted");
}
