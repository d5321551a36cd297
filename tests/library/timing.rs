//! What decides among timed transitions, by a file's policy and distributions.

use slpn_native::*;

use crate::fixtures::*;

pub const RACE: &str = "race (age memory)";

/// Transitions as `name source>target TYPE parameters priority weight`. The token starts in `i`.
pub fn file(grammar: &str, policy: &str, transitions: &[&str]) -> String {
    let tool = |pairs: &[(&str, &str)]| {
        let property =
            |(key, value): &(&str, &str)| format!("<property key='{key}'>{value}</property>");
        format!(
            "<toolspecific tool='StochasticPetriNet'>{}</toolspecific>",
            String::from_iter(pairs.iter().map(property))
        )
    };
    let transition = |text: &&str| {
        let [name, from, to, kind, parameters, priority, weight] =
            text.split([' ', '>']).collect::<Vec<_>>()[..]
        else {
            panic!("{text}")
        };
        let invisible = (name == "tau").to_string();
        let own = tool(&[
            ("distributionType", kind),
            ("distributionParameters", parameters),
            ("priority", priority),
            ("weight", weight),
            ("invisible", &invisible),
        ]);
        format!(
            "<transition id='{name}'><name><text>{name}</text></name>{own}</transition><arc source='{from}' target='{name}'/><arc source='{name}' target='{to}'/>"
        )
    };
    format!(
        "<pnml><net type='{grammar}'>{}<place id='i'><initialMarking><text>1</text></initialMarking></place><place id='p'/><place id='o'/>{}</net></pnml>",
        tool(&[("executionPolicy", policy)]),
        String::from_iter(transitions.iter().map(transition))
    )
}

#[test]
fn the_policy_and_the_distributions_say_what_decides() {
    let exponential = ["a i>o EXPONENTIAL 3.0 0 1", "b i>o exponential 7 0 0"];
    let placeholders = ["a i>o UNIFORM 0;200 0 1", "b i>o UNIFORM 0.0;200.0 0 3"];
    let in_turn = ["a i>p NORMAL 5;1 0 0", "b p>o GAMMA 2;2 0 1"];
    let urgent = ["a i>o IMMEDIATE - 0 1", "c i>o IMMEDIATE - 0 4", "b i>o EXPONENTIAL 0.001 0 1"];
    let cases: [(&str, &str, &[&str], &str, f64); 9] = [
        ("ptnet", RACE, &["a i>o EXPONENTIAL 3 0 1", "b i>o EXPONENTIAL 7 2 1"], "a", 0.7),
        ("pnmlcoremodel", RACE, &exponential, "a", 0.7),
        ("ptnet", "", &exponential, "a", 0.7),
        ("pnmlcoremodel", "", &exponential, "a", 1.0),
        ("ptnet", "global preselection", &exponential, "a", 1.0),
        ("ptnet", RACE, &placeholders, "a", 0.25),
        ("ptnet", "", &placeholders, "a", 0.25),
        ("ptnet", RACE, &in_turn, "a b", 1.0),
        ("ptnet", RACE, &urgent, "a", 0.2),
    ];
    for (grammar, policy, transitions, trace, expected) in cases {
        let net = parse_net(file(grammar, policy, transitions)).unwrap();
        assert_close(probability(&net, trace), expected);
        assert!(net.warnings().is_empty() || transitions == urgent, "{:?}", net.warnings());
    }
    let alike = file("ptnet", RACE, &["a i>o NORMAL 10;2 0 9", "b i>o NORMAL 10;2 0 1"]);
    assert_fails(parse_net(&alike), &["NORMAL", "--timed weights"]);
    let mixed = file("ptnet", RACE, &["a i>o EXPONENTIAL 3 0 1", "b i>o DETERMINISTIC 1 0 3"]);
    assert_fails(parse_net(&mixed), &["\"b\"", "DETERMINISTIC", "--timed weights"]);
    for format in [
        format_with(|own| own.timed_weights = Some(TimedWeights::Weights)),
        format_with(|own| own.priorities = Priorities::Ignore),
    ] {
        assert_close(
            probability(&read_net(source(&mixed), &format, &options()).unwrap(), "a"),
            0.25,
        );
    }
}

#[test]
fn ending_in_a_race_does_not_depend_on_the_unit_of_time() {
    let finals = "<finalmarkings><marking><place idref='p'><text>1</text></place></marking>\
        <marking><place idref='o'><text>1</text></place></marking></finalmarkings></net>";
    for mean in [0.5, 1800.0] {
        let late = format!("b p>o EXPONENTIAL {mean} 0 1");
        let text =
            file("ptnet", RACE, &["a i>p EXPONENTIAL 1 0 1", &late]).replace("</net>", finals);
        assert_close(probability(&parse_net(text).unwrap(), "a"), 0.5);
    }
}

#[test]
fn priorities_that_nobody_meant_are_dropped() {
    let endless = ["a i>p NORMAL 5;1 0 1", "tau p>i IMMEDIATE - 1 1", "c p>o UNIFORM 1;2 0 1"];
    let silently = file("pnmlcoremodel", "", &endless).replace("<text>c</text>", "");
    for (text, trace) in [
        (file("pnmlcoremodel", "", &endless), "a c"),
        (file("ptnet", "", &endless), "a c"),
        (silently, "a"),
    ] {
        assert_close(probability(&parse_net(&text).unwrap(), trace), 0.5);
        let kept = read_net(
            source(&text),
            &format_with(|own| own.priorities = Priorities::Keep),
            &options(),
        )
        .unwrap();
        let mut bytes = Vec::new();
        write_pnml(&kept, Sink::stream("", &mut bytes), &options()).unwrap();
        assert_eq!(probability(&parse_net(bytes).unwrap(), trace), 0.0);
    }
}

#[test]
fn a_false_guard_survives_fitting_and_writing() {
    let text = file("ptnet", "", &["a i>o IMMEDIATE - 0 1", "b i>o IMMEDIATE - 0 1"]);
    let (mut net, log) = (
        parse_net(text.replace("id='b'", "id='b' guard='false'")).unwrap(),
        log(&[("a", 1), ("b", 1)]),
    );
    for _ in 0..2 {
        let mut bytes = Vec::new();
        let fitted = fit(&net, &log, &FitOptions::default(), &options()).unwrap().net;
        write_pnml(&fitted, Sink::stream("", &mut bytes), &options()).unwrap();
        net = parse_net(bytes).unwrap();
        assert_eq!((probability(&net, "b"), net.warnings()), (0.0, &[][..]));
    }
}
