//! Declared final markings, beside a net that says the same with transitions alone.

use proptest::prelude::*;
use proptest::sample::Index;
use slpn_native::*;

use crate::fixtures::*;
use crate::oracle::PlainNet;
use crate::random_nets::*;

fn declaring(plain: &PlainNet, finals: &[Vec<u64>]) -> Net {
    let mut bytes = Vec::new();
    write_pnml(&plain.builder().build().unwrap(), Sink::stream("", &mut bytes), &options())
        .unwrap();
    let text = String::from_utf8(bytes).unwrap();
    let place = |(place, tokens): (usize, &u64)| {
        format!("<place idref='p{place}'><text>{tokens}</text></place>")
    };
    let marking = |tokens: &Vec<u64>| {
        format!("<marking>{}</marking>", String::from_iter(tokens.iter().enumerate().map(place)))
    };
    let (start, markings) =
        (text.split("</page>").next().unwrap(), String::from_iter(finals.iter().map(marking)));
    parse_net(format!("{start}</page><finalmarkings>{markings}</finalmarkings></net></pnml>"))
        .unwrap()
}

/// Each final marking has a transition that needs exactly it, and a loop of the lowest priority runs until one has fired.
fn spelled_out(plain: &PlainNet, finals: &[Vec<u64>]) -> Net {
    let mut net = plain.builder();
    let ended = net.place(0);
    for marking in finals {
        let has_tokens = |inputs: &[usize]| {
            inputs.iter().all(|&own| {
                inputs.iter().filter(|&&other| other == own).count() as u64 <= marking[own]
            })
        };
        let rivals = plain.transitions.iter().filter(|own| {
            has_tokens(&own.inputs) && own.inhibitor.is_none_or(|place| marking[place] == 0)
        });
        let mut stop =
            Transition::silent(1.0).priority(rivals.map(|own| own.priority).max().unwrap_or(0));
        for (place, &tokens) in marking.iter().enumerate() {
            stop = if tokens > 0 { stop.input(place, tokens) } else { stop }
                .inhibitor(place, tokens + 1);
        }
        net.transition(stop.output(ended, 1));
    }
    net.transition(Transition::silent(1.0).priority(-1).inhibitor(ended, 1));
    net.build().unwrap()
}

fn is_near(one: f64, other: f64) -> bool {
    one == other || (one - other).abs() <= 1e-9 * one.abs().max(other.abs()) + 1e-13
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_analysis_ends_cases_only_in_final_markings(
        mut plain in prop_oneof![nets(), mined_nets(100)],
        picks in prop::collection::vec((any::<Index>(), prop::bool::weighted(0.7)), 1..3),
        steering in steering(6),
    ) {
        plain.transitions.iter_mut().filter(|own| own.weight > 0.0).for_each(|own| own.weight = own.weight.clamp(0.1, 10.0));
        let mut all = Vec::from_iter(plain.markings(1_000).unwrap().into_iter().filter(|own| own.iter().any(|&tokens| tokens > 0)));
        all.sort();
        let dead: Vec<Vec<u64>> = all.iter().filter(|own| plain.enabled(own).is_empty()).cloned().collect();
        let pick = |(index, is_dead): &(Index, bool)| index.get(if *is_dead && !dead.is_empty() { &dead } else { &all }).clone();
        let mut finals: Vec<Vec<u64>> = picks.iter().map(pick).collect();
        finals.dedup();
        let (net, twin) = (declaring(&plain, &finals), spelled_out(&plain, &finals));
        let traces = plain.some_traces(&steering);
        let log = log_of(&[traces.clone(), traces.iter().map(|own| own[..own.len() / 2].to_vec()).collect()].concat());
        let expected = conformance(&twin, &log, &options()).unwrap();
        for method in [Method::Automatic, Method::Dense, Method::Reduced] {
            for own in reducing(method) {
                let found = conformance(&net, &log, &own).unwrap();
                for (one, other) in found.variants().zip(expected.variants()) {
                    prop_assert!(is_near(one.net_log10, other.net_log10), "{method:?}: {one:?}, not {other:?}");
                }
            }
        }
        let (ends, twin_ends) = (outcomes(&net, &options()).unwrap(), outcomes(&twin, &options()).unwrap());
        prop_assert!(is_near(ends.stuck + ends.livelock, twin_ends.livelock));
        prop_assert!(is_near(ends.livelock, 1.0 - ends.stuck - ends.probability_of(|_| true)));
        let is_declared = |own: &Outcome| finals.iter().any(|tokens| (0..tokens.len()).all(|place| own.marking.tokens(place) == tokens[place]));
        prop_assert!(ends.outcomes.iter().all(is_declared));
        let wanted = Specification::ltlf("F a", &options()).unwrap();
        let mut answers = Vec::new();
        for own in [&net, &twin] {
            let table = activities(own, &log, &options()).unwrap();
            let edits = alignments(own, &log, &options()).map_or(-1.0, |own| own.edits.upper);
            let explained = explain(own, &traces[0], &options()).unwrap();
            let exact = WeightIntervals::relative(own, 0.0).unwrap();
            answers.push([
                specification_probability(own, &wanted, &options()).unwrap().value,
                specification_sensitivity(own, &wanted, &options()).unwrap().derivatives[0],
                specification_range(own, &wanted, &exact, &options()).unwrap().reached.upper,
                uemsc_sensitivity(own, &log, &options()).unwrap().value,
                table.net_length.value,
                table.ending.value,
                edits,
                f64::from(explained.can_end) + 2.0 * f64::from(explained.departure.is_some()),
            ]);
        }
        prop_assert!(answers[0].iter().zip(answers[1]).all(|(&one, other)| is_near(one, other)), "{answers:?}");
    }
}

#[test]
fn a_stuck_run_is_told_from_livelock_and_kept_out_of_slpn() {
    let read = |format: &ReadOptions| {
        read_net("tests/defaults/deadlock.pnml", format, &options()).unwrap()
    };
    let net = read(&ReadOptions::default());
    let found = outcomes(&net, &options()).unwrap();
    assert_eq!(
        (found.stuck, found.livelock, found.stuck_marking.unwrap().to_string()),
        (0.5, 0.0, "[q]".into())
    );
    let estimated = estimate_outcomes(&net, &SampleOptions::default(), &options()).unwrap();
    assert!(
        (estimated.stuck.unwrap().estimate - 0.5).abs() < 0.05
            && estimated.livelock.estimate == 0.0
    );
    let ranges =
        outcome_ranges(&net, &WeightIntervals::relative(&net, 0.5).unwrap(), &options()).unwrap();
    assert_close(ranges.stuck.unwrap().reached.upper, 0.75);
    assert_eq!(traces(&sample(&net, &SampleOptions::default(), &options()).unwrap().log), ["a|b"]);
    assert_fails(
        compliance(&net, &parse_constraints("Existence[a]").unwrap(), &options()),
        &["stuck", "[q]"],
    );
    let as_slpn = |net: &Net| write_slpn(net, Sink::stream("", &mut Vec::new()), &options());
    assert_fails(as_slpn(&net), &["[q]", "--final-markings ignore"]);
    as_slpn(&read(&format_with(|own| own.final_markings = FinalMarkings::Ignore))).unwrap();
    for (file, expected) in [("deadlock.pnml", 0.5), ("stuck.bpmn", 1.0), ("goes-on.pnml", 0.0)] {
        let (given, mut bytes) = (
            read_net(format!("tests/defaults/{file}"), &ReadOptions::default(), &options())
                .unwrap(),
            Vec::new(),
        );
        write_pnml(&given, Sink::stream("", &mut bytes), &options()).unwrap();
        let again = parse_net(bytes).unwrap();
        assert_eq!(again.weights(), given.weights());
        assert_close(outcomes(&again, &options()).unwrap().stuck, expected);
    }
}

#[test]
fn how_often_a_case_stops_early_is_fitted() {
    let net = read_net("tests/defaults/goes-on.pnml", &ReadOptions::default(), &options()).unwrap();
    let fitted =
        fit(&net, &log(&[("a", 1), ("a b", 4)]), &FitOptions::default(), &options()).unwrap().net;
    let mut bytes = Vec::new();
    write_slpn(&fitted, Sink::stream("", &mut bytes), &options()).unwrap();
    assert!((probability(&parse_net(bytes).unwrap(), "a") - 0.2).abs() < 1e-4);
}
