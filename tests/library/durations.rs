//! A case's mean duration, against fractions, Storm and the log's own.

use std::collections::HashMap;
use std::process::Command;

use num_rational::BigRational;
use num_traits::{One, Zero};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use slpn_native::*;

use crate::corpus;
use crate::fixtures::*;
use crate::oracle::{PlainNet, PlainTransition, to_f64};
use crate::random_nets::{mined_nets, nets};

fn exact(value: f64) -> BigRational {
    BigRational::from_float(value).unwrap()
}

/// By state, each move's target and transition. A state also knows whether `a` has come.
fn chain(net: &PlainNet) -> Vec<(bool, Vec<(usize, &PlainTransition)>)> {
    let mut states = vec![(net.tokens.clone(), false)];
    let (mut ids, mut all) = (HashMap::from([(states[0].clone(), 0)]), Vec::new());
    while let Some((marking, has_a)) = states.get(all.len()).cloned() {
        let mut moves = Vec::new();
        for (own, next) in net.enabled(&marking) {
            let next = (next, has_a || own.label == Some("a"));
            let id = *ids.entry(next.clone()).or_insert(states.len());
            states.extend((id == states.len()).then_some(next));
            moves.push((id, own));
        }
        all.push((has_a, moves));
    }
    all
}

/// The least solution of x = Px + b, by elimination.
fn solve(
    mut rows: Vec<HashMap<usize, BigRational>>,
    mut sums: Vec<BigRational>,
) -> Vec<BigRational> {
    for state in 0..rows.len() {
        let leaving = BigRational::one() - rows[state].remove(&state).unwrap_or_default();
        let scale = if leaving.is_zero() { leaving } else { leaving.recip() };
        rows[state].values_mut().chain([&mut sums[state]]).for_each(|own| *own *= &scale);
        let (row, sum) = (rows[state].clone(), sums[state].clone());
        for other in 0..rows.len() {
            if let Some(share) = rows[other].remove(&state) {
                row.iter().for_each(|(&target, own)| {
                    *rows[other].entry(target).or_default() += &share * own
                });
                sums[other] += share * &sum;
            }
        }
    }
    sums
}

/// `delay` gets a transition and all the weight that is enabled.
fn mean_in_fractions(
    net: &PlainNet,
    needs_a: bool,
    delay: impl Fn(&PlainTransition, &BigRational) -> BigRational,
) -> Option<f64> {
    let states = chain(net);
    let total = |moves: &[(usize, &PlainTransition)]| {
        moves.iter().map(|(_, own)| exact(own.weight)).sum::<BigRational>()
    };
    let mut rows = vec![HashMap::<usize, BigRational>::new(); states.len()];
    for (row, (_, moves)) in rows.iter_mut().zip(&states) {
        moves.iter().for_each(|&(target, own)| {
            *row.entry(target).or_default() += exact(own.weight) / total(moves)
        });
    }
    let goals = states
        .iter()
        .map(|(has_a, moves)| exact(f64::from(moves.is_empty() && (*has_a || !needs_a))));
    let wins = solve(rows.clone(), goals.collect());
    let spent = states.iter().map(|(_, moves)| {
        let all = total(moves);
        moves
            .iter()
            .map(|&(target, own)| exact(own.weight) / &all * delay(own, &all) * &wins[target])
            .sum()
    });
    (!wins[0].is_zero()).then(|| to_f64(&(&solve(rows, spent.collect())[0] / &wins[0])))
}

fn tame(mut net: PlainNet) -> PlainNet {
    net.transitions
        .iter_mut()
        .filter(|own| own.weight > 0.0)
        .for_each(|own| own.weight = own.weight.clamp(0.5, 20.0));
    net
}

fn assert_agrees(net: &Net, needs_a: bool, expected: Option<f64>) {
    let given = needs_a.then(|| Specification::ltlf("F a", &options()).unwrap());
    for method in [Method::Automatic, Method::Reduced, Method::ReducedBounds] {
        let found = duration(net, given.as_ref(), &forcing(method));
        let Some(expected) = expected else { return assert_fails(found, &[]) };
        let found = found.unwrap();
        let (NetValue { lower, upper, .. }, slack) = (found.mean, 1e-12 * expected);
        assert!(
            lower - slack <= expected && expected <= upper + slack,
            "{method:?}: {expected} and {found:?}"
        );
        assert!(
            lower >= expected * (1.0 - 1e-6)
                && (upper.is_infinite() || upper <= expected * (1.0 + 1e-5) + 1e-6)
        );
        assert_eq!(found.mean.certainty == Certainty::Exact, method != Method::ReducedBounds);
        assert!(
            (found.activities.iter().map(|own| own.time).sum::<f64>() - lower).abs()
                <= 1e-9 * lower
        );
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn races_and_waits_agree_with_fractions(plain in prop_oneof![nets(), mined_nets(30)].prop_map(tame), needs_a: bool) {
        let net = plain.builder().build().unwrap();
        let lowest = plain.transitions.iter().map(|own| own.priority).min().unwrap();
        let in_race = |own: &PlainTransition, all: &BigRational| if own.priority == lowest { all.recip() } else { exact(0.0) };
        let expected = mean_in_fractions(&plain, needs_a, in_race);
        assert_agrees(&net.with_rates(), needs_a, expected);
        assert_agrees(&saved(&net.with_rates()), needs_a, expected);
        let wait = |own: &PlainTransition| 1.0 + own.outputs.iter().sum::<usize>() as f64;
        let waiting = net.with_waits(&Vec::from_iter(plain.transitions.iter().map(|own| Some(wait(own))))).unwrap();
        assert_agrees(&saved(&waiting), needs_a, mean_in_fractions(&plain, needs_a, |own, _| exact(wait(own))));
    }
}

fn pnml(net: &Net) -> String {
    let mut bytes = Vec::new();
    write_pnml(net, Sink::stream("", &mut bytes), &options()).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn saved(net: &Net) -> Net {
    parse_net(pnml(net)).unwrap()
}

fn mean(net: &Net) -> f64 {
    duration(net, None, &options()).unwrap().mean.value
}

#[test]
fn a_queue_without_a_limit_has_close_bounds() {
    let queue = net(&[("arrive", 1.0, &[0], &[0, 0]), ("serve", 3.0, &[0], &[])]).with_rates();
    let NetValue { lower, upper, certainty, .. } = duration(&queue, None, &options()).unwrap().mean;
    assert!(
        certainty == Certainty::Bounded && lower <= 0.5 && 0.5 <= upper && upper - lower < 1e-6,
        "{lower} {upper}"
    );
}

#[test]
#[ignore = "needs stormpy"]
fn storm_agrees_on_the_time_of_races() {
    let (mut runner, folder) =
        (proptest::test_runner::TestRunner::new(seeded(1)), tempfile::tempdir().unwrap());
    for _ in 0..8 {
        let mut plain = tame(mined_nets(300).new_tree(&mut runner).unwrap().current());
        plain
            .transitions
            .iter_mut()
            .for_each(|own| (own.priority, own.weight) = (0, own.weight.max(1.0)));
        let states = chain(&plain);
        let mut text = format!(
            "@type: CTMC\n@parameters\n\n@reward_models\n\n@nr_states\n{}\n@model\n",
            states.len()
        );
        for (state, (_, moves)) in states.iter().enumerate() {
            let mut rates =
                std::collections::BTreeMap::from_iter(moves.is_empty().then_some((state, 1.0)));
            moves.iter().for_each(|&(target, own)| *rates.entry(target).or_default() += own.weight);
            let labels = [
                if state == 0 { " init" } else { "" },
                if moves.is_empty() { " goal" } else { "" },
            ]
            .concat();
            text +=
                &format!("state {state} !{}{labels}\n\taction 0\n", rates.values().sum::<f64>());
            text.extend(rates.iter().map(|(target, rate)| format!("\t\t{target} : {rate}\n")));
        }
        let (file, script) = (
            folder.path().join("race.drn"),
            concat!(env!("CARGO_MANIFEST_DIR"), "/tests/support/storm.py"),
        );
        std::fs::write(&file, text).unwrap();
        let output =
            Command::new("python3").arg(script).arg(&file).args(["1e-10", "T"]).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let printed = String::from_utf8(output.stdout).unwrap();
        let theirs: f64 =
            printed.lines().last().unwrap().split(' ').next().unwrap().parse().unwrap();
        let ours = mean(&plain.builder().build().unwrap().with_rates());
        assert!((ours - theirs).abs() <= 1e-8 * ours, "{ours} and {theirs}");
    }
}

#[test]
#[ignore = "needs the reference data"]
fn a_discovered_net_has_the_mean_of_its_log_also_once_it_is_saved() {
    for name in ["bpic13-cp", "bpic20-dd", "roadfines", "sepsis"] {
        let file = corpus::folder().join(format!("corpus/xes/{name}.xes.gz"));
        let log = read_log(file, &format_with(|own| own.keep_cases = true), &options()).unwrap();
        let net = saved(&discover(&log, &DiscoveryOptions::default(), &options()).unwrap().net);
        let found = duration(&net.with_log(&log, &options()).unwrap(), None, &options()).unwrap();
        assert!(
            (found.mean.value / found.log_mean.unwrap() - 1.0).abs() < 0.02,
            "{name}: {found:?}"
        );
    }
}

/// Cases are separated by `|`, and the events `a`, `b` and so on of one by commas.
fn files(times: &str) -> [String; 2] {
    let (mut table, mut traces) = ("case,activity,timestamp\n".to_owned(), String::new());
    for (case, events) in times.split('|').enumerate() {
        traces += &format!("<trace><string key='concept:name' value='c{case}'/>");
        for (time, name) in events.split(',').zip('a'..) {
            table += &format!("c{case},{name},{time}\n");
            let date = if time.is_empty() {
                String::new()
            } else {
                format!("<date key='time:timestamp' value='{time}'/>")
            };
            traces += &format!("<event><string key='concept:name' value='{name}'/>{date}</event>");
        }
        traces += "</trace>";
    }
    [table, format!("<log>{traces}</log>")]
}

#[test]
fn a_logs_times_give_the_right_mean_or_say_why_not() {
    let (both, only_csv, only_xes) = (0..2, 0..1, 1..2);
    let cases = [
        (both.clone(), "2024-03-31T01:00:00+01:00,2024-03-31T04:00:00+02:00", Some(7200.0), ""),
        (
            both.clone(),
            "2024-01-01T00:00:00Z,2024-01-01T00:00:00Z,2024-01-01T00:00:00.5Z",
            Some(0.5),
            "",
        ),
        (both.clone(), "2024-01-01T00:00:00Z,2024-01-01T01:00:00", None, "have a zone"),
        (
            both.clone(),
            "1970-01-01T00:00:00,2024-01-01T00:00:00|2024-01-01T00:00:00,2024-01-01T00:01:00",
            Some(60.0),
            "\"c0\"",
        ),
        (both.clone(), "01/02/2024 10:00,01/03/2024 10:00", None, "--date-order"),
        (both, "13/02/2024 10:00,14/02/2024 10:00", Some(86400.0), ""),
        (only_csv.clone(), "1700000000000,1700000002500", Some(2.5), ""),
        (only_csv, "1,2", None, "plain numbers"),
        (
            only_xes.clone(),
            "2024-01-01T00:00:00Z,,2024-01-01T00:01:00Z",
            Some(60.0),
            "without a time",
        ),
        (
            only_xes.clone(),
            "2024-01-01T00:00:00Z,|2024-01-01T00:00:00Z,2024-01-01T00:01:00Z",
            Some(60.0),
            "no duration",
        ),
        (
            only_xes,
            "2024-01-01T00:01:00Z,2024-01-01T00:03:00Z,2024-01-01T00:00:00Z",
            Some(180.0),
            "out of order",
        ),
    ];
    for (formats, times, expected, warning) in cases {
        for file in &files(times)[formats] {
            let found =
                discover(&parse_log(file).unwrap(), &DiscoveryOptions::default(), &options())
                    .unwrap();
            assert_eq!(
                duration(&found.net, None, &options()).ok().map(|own| own.mean.value),
                expected,
                "{file}"
            );
            if !warning.is_empty() {
                assert_warns(&found.warnings, warning);
            }
        }
    }
}

#[test]
fn a_fit_shares_the_waits_among_namesakes_and_follows_the_lifecycle_that_fits() {
    let net = net(&[
        ("a", 1.0, &[0], &[1, 2]),
        ("b", 1.0, &[1], &[3]),
        ("", 1.0, &[2, 3], &[4]),
        ("c", 1.0, &[4], &[5]),
        ("b", 1.0, &[5], &[6]),
    ]);
    let rows = [("a", 0), ("b", 10), ("c", 12), ("b", 42)].map(|(name, second)| {
        format!("1,{name},start,2024-01-01 00:00:{second:02}\n1,{name},complete,2024-01-01 00:00:{:02}\n", second + 1)
    });
    let log = parse_log(format!("case,activity,lifecycle,timestamp\n{}", rows.concat())).unwrap();
    let fitted =
        fit(&net, &match_log(&net, &log, &options()).unwrap(), &FitOptions::default(), &options())
            .unwrap()
            .net;
    assert_eq!(fitted.waits(), [Some(0.0), Some(10.0), None, Some(2.0), Some(30.0)]);
    let text = pnml(&fitted);
    assert!(
        text.contains("global preselection")
            && text.contains(">seconds<")
            && !text.contains("IMMEDIATE")
    );
    let folder = tempfile::tempdir().unwrap();
    assert_warns(
        &write_net(&fitted, folder.path().join("net.slpn"), &options()).unwrap(),
        "cannot hold the net's waits",
    );
    assert_fails(duration(&net, None, &options()), &["no waits", "slpn discover", "PNML"]);
}

#[test]
fn a_file_keeps_its_distributions_and_what_they_mean() {
    use crate::timing::{RACE, file};
    let in_turn = ["a i>p UNIFORM 2.0;6.0 0 1", "b p>o EXPONENTIAL 0.25 0 1"];
    let racing = ["a i>o EXPONENTIAL 3.0 0 1", "b i>o EXPONENTIAL 6.0 0 1"];
    let cases: [(&str, &str, &[&str], f64); 5] = [
        ("ptnet", "global preselection", &in_turn, 4.25),
        ("ptnet", RACE, &in_turn, 4.25),
        ("pnmlcoremodel", "", &in_turn, 9.0),
        ("ptnet", RACE, &racing, 2.0),
        ("ptnet", "global preselection", &racing, 4.5),
    ];
    for (grammar, policy, transitions, expected) in cases {
        let unit = "<property key='timeUnit'>minutes</property><property key='executionPolicy'>";
        let net = parse_net(
            file(grammar, policy, transitions).replace("<property key='executionPolicy'>", unit),
        )
        .unwrap();
        [mean(&net), mean(&saved(&net))]
            .into_iter()
            .for_each(|own| assert_close(own, 60.0 * expected));
        for own in transitions.iter().map(|own| Vec::from_iter(own.split(' '))) {
            assert!(
                own[2..4].iter().all(|part| pnml(&net).contains(&format!(">{part}<"))),
                "{own:?}"
            );
        }
    }
    let faster =
        parse_net(file("ptnet", RACE, &racing)).unwrap().with_weight("a", 5.0 / 6.0).unwrap();
    assert_close(mean(&saved(&faster)), 1.0);
    let placeholders = parse_net(file("ptnet", RACE, &["a i>o UNIFORM 0;200 0 1"])).unwrap();
    assert_fails(duration(&placeholders, None, &options()), &["placeholders"]);
}
