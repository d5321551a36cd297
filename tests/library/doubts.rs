//! Files that would give a wrong number in silence, the warnings about them, and the remedies.

use num_rational::BigRational;
use proptest::prelude::*;
use slpn_native::*;

use crate::fixtures::*;

fn a_then_b() -> Net {
    net(&[("a", 1.0, &[0], &[1]), ("b", 1.0, &[1], &[2])])
}

fn warnings(net: &Net, log: &Log) -> Vec<String> {
    conformance(net, log, &options()).unwrap().warnings().to_vec()
}

/// Each node is a place or a transition with its id and content, and each arc a source and a target.
fn pnml(nodes: &[(&str, &str, &str)], arcs: &[(&str, &str)]) -> String {
    let node =
        |(kind, id, content): &(&str, &str, &str)| format!("<{kind} id='{id}'>{content}</{kind}>");
    let arc =
        |(source, target): &(&str, &str)| format!("<arc source='{source}' target='{target}'/>");
    format!("<net>{}</net>", nodes.iter().map(node).chain(arcs.iter().map(arc)).collect::<String>())
}

#[test]
fn starts_and_completes_are_warned_of_where_the_net_has_one_of_them() {
    let events = [("a", "START"), ("a", "COMPLETE"), ("b", "start"), ("b", "complete")];
    let rows = events.map(|(name, phase)| format!("1,{name},{phase},1\n")).concat();
    let elements = events.map(|(name, phase)| {
        format!("<event><string key='concept:name' value='{name}'/><string key='lifecycle:transition' value='{phase}'/></event>")
    });
    let files = [
        format!("case,activity,lifecycle:transition,time\n{rows}"),
        format!("case,activity,status,time\n{rows}"),
        format!("<log><trace>{}</trace></log>", elements.concat()),
    ];
    let looping = net(&[("a", 1.0, &[0], &[0]), ("b", 1.0, &[0], &[0]), ("c", 1.0, &[0], &[1])]);
    let is_advised =
        |net: &Net, log: &Log| warnings(net, log).concat().contains("--lifecycle complete");
    for text in files {
        let keeping = |value: &str| {
            let format = format_with(|format| format.lifecycle = vec![value.into()]);
            read_log(source(&text), &format, &options())
        };
        let (all, completed) = (parse_log(&text).unwrap(), keeping("Complete").unwrap());
        assert_eq!(traces(&completed), ["a|b"]);
        assert!(is_advised(&a_then_b(), &all));
        assert!(!is_advised(&a_then_b(), &completed) && !is_advised(&looping, &all));
        assert_fails(keeping("done"), &["\"done\"", "START"]);
    }
}

#[test]
fn near_misses_are_matched_or_named_even_when_most_labels_match() {
    let net = net(&[("café au lait", 1.0, &[0], &[1])]);
    let cases = [
        ("CAFÉ au lait", "only in letter case"),
        ("café au\u{a0}lait\u{200b}", "only in blanks"),
        ("cafe\u{301} au lait", "only in Unicode form"),
        ("Café  au lait", "only in letter case and blanks"),
    ];
    for (activity, difference) in cases {
        let mut log = LogBuilder::new();
        log.trace(["café au lait"], 9).trace([activity], 1);
        let log = log.build().unwrap();
        for (is_exact, expected) in [(false, 1.0), (true, 0.9)] {
            let found =
                conformance(&net, &log, &options_with(|own| own.exact_labels = is_exact)).unwrap();
            assert_warns(found.warnings(), difference);
            assert_close(found.uemsc(), expected);
        }
    }
}

#[test]
fn a_label_that_matches_as_written_is_not_unescaped() {
    let net = parse_net("1\n1\n1\nlabel CORP\\tom\n1\n1\n0\n0\n").unwrap();
    for activity in ["CORP\\tom", "CORP\tom"] {
        let mut log = LogBuilder::new();
        log.trace([activity], 1);
        let (log, options) = (log.build().unwrap(), &options());
        let formula = Specification::ltlf(&format!("\"{activity}\""), options).unwrap();
        assert_eq!(conformance(&net, &log, options).unwrap().uemsc(), 1.0);
        assert_eq!(PreparedConformance::new(&net, &log).uemsc(&[2.0], options).unwrap().lower, 1.0);
        assert_eq!(fit(&net, &log, &FitOptions::default(), options).unwrap().after.uemsc(), 1.0);
        assert_eq!(trace_probability(&net, [activity], options).unwrap().value, 1.0);
        assert_eq!(specification_probability(&net, &formula, options).unwrap().value, 1.0);
        assert!(explain(&net, [activity], options).unwrap().run.is_some());
    }
}

#[test]
fn a_starved_transition_is_told_from_a_namesake_that_fires() {
    let nodes = [
        ("place", "i", "<initialMarking>1</initialMarking>"),
        ("transition", "urgent", "<name>a</name><priority>1</priority>"),
        ("transition", "starved", "<name>a</name>"),
    ];
    let net = parse_net(pnml(&nodes, &[("i", "urgent"), ("i", "starved")])).unwrap();
    assert_warns(net.warnings(), "[transition #1 \"a\"] from ever firing");
}

#[test]
fn priorities_that_starve_a_label_are_warned_of() {
    let (token, urgent) = ("<initialMarking>1</initialMarking>", "<priority>1</priority>");
    let text = |skipped: &str| {
        let nodes = [
            ("place", "i", token),
            ("place", "j", token),
            ("transition", "a", "<name>a</name>"),
            ("transition", "skip", urgent),
        ];
        pnml(&nodes, &[("i", "a"), (skipped, "skip")])
    };
    assert_warns(parse_net(text("i")).unwrap().warnings(), "[\"a\"] from ever firing");
    assert!(!parse_net(text("j")).unwrap().warnings().concat().contains("--priorities"));
    let ignoring = format_with(|format| format.priorities = Priorities::Ignore);
    let level = read_net(source(text("i")), &ignoring, &options()).unwrap();
    assert_eq!(probability(&level, "a"), 0.5);
    assert!(!level.warnings().concat().contains("--priorities"));
}

#[test]
fn the_initial_marking_can_be_given() {
    let nodes = [
        ("place", "i", "<name>({x}, {y})</name>"),
        ("place", "j", ""),
        ("transition", "t", "<name>a</name>"),
    ];
    let text = pnml(&nodes, &[("i", "t"), ("j", "t")]);
    let starting = |places: &[&str]| {
        let format = format_with(|format| {
            format.initial = places.iter().map(|&place| place.into()).collect()
        });
        read_net(source(&text), &format, &options())
    };
    assert_fails(parse_net(&text), &["--initial", "\"j\""]);
    assert_eq!(probability(&starting(&["({x}, {y})", "j"]).unwrap(), "a"), 1.0);
    assert_eq!(probability(&starting(&["i", "i,j", "j"]).unwrap(), "a a"), 1.0);
    assert_fails(starting(&["k"]), &["\"k\"", "\"j\""]);
}

#[test]
fn old_marks_of_silence_and_shared_ids_are_read() {
    for mark in [
        r"<toolspecific activity='t\n\n$invisible$'/>",
        "<toolspecific><logevent><type>$invisible$</type></logevent></toolspecific>",
    ] {
        let text = pnml(
            &[("place", "i", ""), ("transition", "t", &format!("<name>t</name>{mark}"))],
            &[("i", "t")],
        );
        assert_eq!(labels(&parse_net(text).unwrap()), [None]);
    }
    let nodes = [
        ("place", "i", ""),
        ("place", "1", ""),
        ("transition", "1", "<name>b</name>"),
        ("place", "o", ""),
        ("transition", "t", "<name>a</name>"),
        ("transition", "u", "<name>c</name>"),
    ];
    let arcs = [("i", "t"), ("t", "1"), ("1", "u"), ("i", "1"), ("1", "o")];
    let net = parse_net(pnml(&nodes, &arcs)).unwrap();
    assert_eq!([probability(&net, "a c"), probability(&net, "b")], [0.5, 0.5]);
    assert_fails(parse_net(pnml(&nodes, &[("1", "1")])), &["\"1\" is used twice"]);
}

#[test]
fn plain_livelock_is_warned_of() {
    type Arcs = &'static [usize];
    let stuck: [&[(&str, f64, Arcs, Arcs)]; 3] = [
        &[("", 1.0, &[2], &[2])],
        &[("x", 1.0, &[2], &[3, 4]), ("", 1.0, &[3, 4], &[2])],
        &[("", 1.0, &[2], &[2]), ("x", 1.0, &[2, 3], &[1])],
    ];
    for rest in stuck {
        let with_weight = |weight| {
            net(&[&[("a", 1.0, &[0][..], &[1][..]), ("a", weight, &[0], &[2])], rest].concat())
        };
        assert_warns(&warnings(&with_weight(9.0), &log(&[("a", 1)])), "livelock: 90%");
        assert_eq!(warnings(&with_weight(1e-4), &log(&[("a", 1)])), [""; 0]);
    }
    assert_eq!(warnings(&parallel_net(12, true), &log(&[("a1 a2", 1)])), [""; 0]);
}

#[test]
fn only_lines_about_data_are_skipped_in_a_declare_file() {
    let start = "activity a\nbind a: org:resource, cost\nactivity b\nExistence[a] | |\n";
    let data = "org:resource: Al (senior), End user,\n Bo\ncost: integer between 1 and 5\n";
    let constraints = parse_constraints(format!("{start}{data}")).unwrap();
    assert_eq!(constraints.len(), 1);
    assert_eq!(compliance(&a_then_b(), &constraints, &options()).unwrap().warnings, [""; 0]);
    let typos = [
        "rule 1: Respnse[a, b]",
        "rule 1: Foo[a, b]",
        "rule: Response(a, b)",
        "rule: Response a, b",
        "Respnse: a, b",
        "bind Response[a, b]",
        "cost: Absence[b]",
        "cost: 1, 2,\nAbsnce(b)",
        "activity c Absence[b] | |",
    ];
    for typo in typos {
        assert_fails(parse_constraints(format!("{start}{typo}\n")), &["line "]);
    }
    let unbound = parse_constraints(format!("{start}note: b never\n")).unwrap();
    assert_warns(
        &compliance(&a_then_b(), &unbound, &options()).unwrap().warnings,
        "\"note\" was skipped",
    );
}

#[test]
fn a_misplaced_probability_is_named_and_round_brackets_are_read() {
    for line in ["Response[a, b] >= 0.5", "Response[a, b] | | | 0.75"] {
        assert_fails(parse_constraints(line), &["line 1", "follows a semicolon"]);
    }
    let constraints = parse_constraints("AtMostOne(a)\nResponse(a, b); => 0.5\n").unwrap();
    assert_eq!(constraints.len(), 2);
    assert!(compliance(&a_then_b(), &constraints, &options()).unwrap().complies());
}

#[test]
fn a_label_that_the_log_only_nearly_shows_is_named() {
    let warnings = |label: &str, activity: &str| {
        let net = net(&[("a", 1.0, &[0], &[1]), ("b", 1.0, &[1], &[2]), (label, 1.0, &[1], &[2])]);
        let mut log = LogBuilder::new();
        log.trace(["a", "b"], 1);
        log.trace(["a", activity], 1);
        conformance(&net, &log.build().unwrap(), &options()).unwrap().warnings().to_vec()
    };
    let alike = [
        ("ack_accept", "ack accept"),
        ("finalise", "finalize"),
        ("caf\u{c3}\u{a9}", "caf\u{e9}"),
        ("it's", "it\u{2019}s"),
        ("R&amp;D", "R&D"),
        ("c+complete", "c"),
    ];
    for (label, activity) in alike {
        assert_warns(&warnings(label, activity), &format!("{label:?} and {activity:?}"));
    }
    for (label, activity) in [("Release A", "Release B"), ("01_HOOFD_010", "01_HOOFD_011")] {
        assert_eq!(warnings(label, activity), [""; 0]);
    }
}

#[test]
fn weights_of_zero_are_named_where_nothing_is_possible() {
    let (net, log) = (net(&[("a", 1.0, &[0], &[1]), ("b", 0.0, &[1], &[2])]), log(&[("a b", 1)]));
    assert_warns(conformance(&net, &log, &options()).unwrap().warnings(), "weight 0");
    let held =
        crate::fitting::fitting(|own| (own.objective, own.fixed) = (Objective::Uemsc, vec![1]));
    assert_fails(fit(&net, &log, &held, &options()), &["weight 0", "\"b\""]);
}

#[test]
fn true_in_place_of_tt_is_warned_of() {
    let warnings = |formula: &str| {
        let specification = Specification::ldlf(formula, &options()).unwrap();
        specification_probability(&a_then_b(), &specification, &options()).unwrap().warnings
    };
    assert_warns(&warnings("<a; b>true"), "`tt` always holds");
    assert_eq!(warnings("<true; true>tt"), [""; 0]);
}

#[test]
fn minerful_names_count_as_minerful_does() {
    let cases = [
        ("Participation", 1..9),
        ("AtLeastOne", 1..9),
        ("AtLeast2", 2..9),
        ("AtMostOne", 0..2),
        ("AtMost3", 0..4),
        ("AtMost0", 0..1),
        ("Uniqueness", 0..2),
        ("ExactlyTwo", 2..3),
    ];
    for (name, allowed) in cases {
        let constraint = Specification::declare(&format!("{name}[a]"), &options()).unwrap();
        (0..6).for_each(|count| {
            assert_eq!(constraint.matches(vec!["a"; count]), allowed.contains(&count), "{name}")
        });
    }
}

#[test]
fn no_hint_says_the_opposite() {
    let hint = |name: &str| {
        let message =
            Specification::declare(&format!("{name}[a]"), &options()).unwrap_err().to_string();
        message.split_once("the nearest is ").map(|(_, hint)| hint.to_owned())
    };
    let hinted = [
        ("Respnse", "Response"),
        ("NtResponse", "Not Response"),
        ("NoSuccession", "Not Succession"),
        ("NonExistence", "Absence"),
        ("AtMst2", "AtMost"),
    ];
    hinted.iter().for_each(|(name, meant)| assert_eq!(hint(name).as_deref(), Some(*meant)));
    for name in [
        "NotInit",
        "NotChoice",
        "NotAlternateResponse",
        "NResponse",
        "Inexistence",
        "!Response",
        "NotExclusiveChoice",
    ] {
        assert!(hint(name).is_none_or(|hint| hint.starts_with("Not ")), "{name}");
    }
}

#[test]
fn a_dfa_without_an_initial_state_is_empty_unless_that_is_misspelled() {
    let read = |start: &str| {
        let text = format!("{{{start}\"transitions\": [], \"finalStates\": [0]}}");
        read_dfa(source(text), &ReadOptions::default(), &options())
    };
    for start in ["", "\"initialState\": null,"] {
        let found =
            specification_probability(&a_then_b(), &read(start).unwrap(), &options()).unwrap();
        assert_eq!(found.value, 0.0);
        assert_warns(&found.warnings, "empty language");
    }
    assert_fails(read("\"initial_state\": 0,"), &["initial_state"]);
}

fn exact(fraction: &str) -> BigRational {
    fraction.parse().unwrap()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn written_probabilities_never_add_up_to_more_than_one(
        parts in prop::collection::vec((1..50_u64, 0..12_u32), 1..30),
        excess in prop::sample::select(vec![0.0, 0.0, 1e-10]),
    ) {
        let parts: Vec<f64> = parts.iter().map(|&(part, power)| (part * 7_u64.pow(power)) as f64).collect();
        let (total, mut log, mut bytes) = (parts.iter().sum::<f64>(), LogBuilder::new(), Vec::new());
        for (index, part) in parts.iter().enumerate() {
            log.variant([format!("a{index}")], part / total * (1.0 + excess));
        }
        write_slang(&log.build().unwrap(), Sink::stream("output", &mut bytes), &options()).unwrap();
        let text = String::from_utf8(bytes).unwrap();
        let written = text.split("# trace ").skip(1).map(|block| exact(block.lines().nth(1).unwrap()));
        prop_assert!(written.sum::<BigRational>() <= exact("1"));
        let again = parse_log(&text).unwrap();
        prop_assert!(again.warnings().is_empty());
        again.variants().zip(&parts).for_each(|(variant, part)| assert_close(variant.probability(), part / total));
    }
}
