use slpn_native::*;

use crate::fixtures::*;

/// A net with one token in `p`, and more on line 2.
fn document(content: &str) -> String {
    format!(
        "<pnml><net id='n'><place \
         id='p'><initialMarking><text>1</text></initialMarking></place>\n{content}</net></pnml>"
    )
}

/// A transition that takes the token from `p`. Its properties are `key=value` words.
fn transition(name: &str, properties: &str) -> String {
    let property = |word: &str| {
        word.split_once('=').map(|(key, value)| format!("<property key='{key}'>{value}</property>"))
    };
    let properties: String = properties.split(' ').filter_map(property).collect();
    format!(
        "<transition id='{name}'><name><text>{name}</text></name><toolspecific tool='StochasticPetriNets' version='0.1'>{properties}</toolspecific></transition>\
         <arc id='to {name}' source='p' target='{name}'/>"
    )
}

#[test]
fn weights_and_priorities_are_used_and_distributions_only_on_request() {
    let timed = |name: &str, parameter: u32| {
        transition(
            name,
            &format!(
                "weight=1 priority=1 distributionType=EXPONENTIAL \
                 distributionParameters={parameter}"
            ),
        )
    };
    let text = document(
        &[timed("a", 1), timed("b", 3), transition("low", "weight=9 priority=0")].concat(),
    );
    assert_warns(parse_net(&text).unwrap().warnings(), "would keep [\"low\"] from ever firing");
    for (meaning, expected) in
        [(None, 0.5), (Some(TimedWeights::Rate), 0.25), (Some(TimedWeights::Mean), 0.75)]
    {
        let net = read_net(
            source(&text),
            &format_with(|format| {
                (format.timed_weights, format.priorities) = (meaning, Priorities::Keep)
            }),
            &options(),
        )
        .unwrap();
        assert_close(probability(&net, "a"), expected);
    }
    assert_warns(parse_net(document(&transition("a", ""))).unwrap().warnings(), "no weights");
    assert_fails(parse_net(document(&transition("a", "weight=-2"))), &["line 2", "\"a\""]);
}

#[test]
fn silence_is_marked_in_many_ways() {
    let others = "<transition id='b'><name><text>b</text></name><toolspecific tool='ProM' activity='$invisible$'/></transition>\
        <transition id='c'/><transition id='d'><name><text> </text></name></transition>";
    let text = document(
        &[
            &transition("a", "invisible=TRUE"),
            others,
            &transition("tau", ""),
            &transition("e", "invisible=false"),
        ]
        .concat(),
    );
    let net = read_net(
        source(text),
        &format_with(|format| format.silent = vec!["tau".into(), "typo".into()]),
        &options(),
    )
    .unwrap();
    assert_eq!(labels(&net), [None, None, None, None, None, Some("e")]);
    assert_warns(net.warnings(), "\"typo\"");
}

#[test]
fn arcs_have_weights_and_kinds_across_pages() {
    let net = parse_net(document(&format!(
        "{}<page id='outer'><place id='q'/><arc id='1' source='a' target='q'><inscription><value>Default,3</value></inscription></arc>
         <page id='inner'><referencePlace id='alias' ref='q'/>
         <transition id='b'><name><value>b</value></name></transition>
         <arc id='2' source='alias' target='b'><inscription><text>2</text></inscription></arc>
         <arc id='3' source='q' target='b'><arctype><text>reset</text></arctype></arc>
         <arc id='4' source='p' target='b'><type value='inhibitor'/></arc></page></page>",
        transition("a", "")
    )))
    .unwrap();
    assert_eq!(net.transitions()[0], Transition::labelled("a", 1.0).input(0, 1).output(1, 3));
    assert_eq!(
        net.transitions()[1],
        Transition::labelled("b", 1.0).input(1, 2).reset(1).inhibitor(0, 1)
    );
}

#[test]
fn a_subprocess_is_replaced_by_its_page() {
    let net = parse_net(document(&format!(
        "<transition id='sub'><name><text>sub</text></name><toolspecific tool='WoPeD'><subprocess>true</subprocess></toolspecific></transition>
         <arc id='1' source='p' target='sub'/><page id='sub'><net><place id='p'/>{}</net></page>",
        transition("inner", "")
    )))
    .unwrap();
    assert_eq!((net.places().len(), probability(&net, "inner")), (1, 1.0));
}

#[test]
fn initial_and_final_markings_are_inferred_and_checked() {
    let unmarked =
        |more: &str| parse_net(format!("<net><place id='p'/>{}{more}</net>", transition("a", "")));
    assert_warns(unmarked("").unwrap().warnings(), "only source place");
    assert_fails(unmarked("<place id='q'/>"), &["no initial marking", "2 places"]);
    let ending_in = |place: &str| {
        let finals = format!(
            "<finalmarkings><marking><place \
             idref='{place}'><text>1</text></place></marking></finalmarkings>"
        );
        parse_net(document(&format!(
            "{}<place id='q'/><place id='r'/><arc source='a' target='q'/>{finals}",
            transition("a", "weight=1")
        )))
        .unwrap()
    };
    assert_eq!(ending_in("q").warnings(), [""; 0]);
    assert_warns(ending_in("r").warnings(), "stuck at [q]");
    assert_warns(ending_in("p").warnings(), "[p] can go on");
}

#[test]
fn what_a_net_cannot_mean_is_refused() {
    let cases = [
        (
            "<arc id='x' source='t' target='p'><inscription><text>0.9</text></inscription></arc>",
            "\"0.9\"",
        ),
        ("<arc id='x' source='t' target='nowhere'/>", "\"nowhere\""),
        ("<arc id='x' source='p' target='p'/>", "a place and a transition"),
        (
            "<arc id='x' source='p' target='t'><arctype><text>transfer</text></arctype></arc>",
            "\"transfer\"",
        ),
        ("<place id='p'/>", "used twice"),
        ("<place id='q'><capacity><value>2</value></capacity></place>", "capacity"),
        ("<place id='q'><hlinitialMarking/></place>", "coloured"),
    ];
    for (content, fault) in cases {
        assert_fails(
            parse_net(document(&format!("<transition id='t'/>{content}"))),
            &["input, line 2", fault],
        );
    }
}

#[test]
fn the_immediate_transitions_of_pipe_come_first() {
    let pipe = |name: &str, timed: bool| {
        format!(
            "<transition id='{name}'><name><value>{name}</value></name><rate><value>1</value></rate>\
         <timed><value>{timed}</value></timed><infiniteServer><value>true</value></infiniteServer></transition><arc source='p' target='{name}'/>"
        )
    };
    let net = parse_net(document(&(pipe("slow", true) + &pipe("now", false)))).unwrap();
    assert_eq!(probability(&net, "now"), 1.0);
    let crowded = pipe("slow", true).replace("source='p'", "source='two'")
        + "<place id='two'><initialMarking><value>2</value></initialMarking></place>";
    assert_fails(parse_net(document(&crowded)), &["infinite server", "--timed weights"]);
}
