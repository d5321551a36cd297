//! A log's cases by id, oddest first.

use rand::{RngExt, SeedableRng};
use slpn_native::*;

use crate::fixtures::*;

fn looping() -> Net {
    net(&[
        ("open", 1.0, &[0], &[1]),
        ("work", 60.0, &[1], &[1]),
        ("close", 39.0, &[1], &[2]),
        ("drop", 1.0, &[1], &[2]),
    ])
}

fn log_of_cases<'a>(cases: impl IntoIterator<Item = (&'a str, Vec<&'a str>)>) -> Log {
    let mut log = LogBuilder::new();
    cases
        .into_iter()
        .for_each(|(id, trace)| _ = log.case(id, trace.into_iter().map(|own| (own, None))));
    log.build().unwrap()
}

#[test]
fn edits_come_first_and_then_a_rare_step_but_not_length() {
    let long = format!("open {}close", "work ".repeat(200));
    let cases = [
        ("long", &*long),
        ("plain", "open close"),
        ("rare", "open work drop"),
        ("cut", "open"),
        ("", "open open close"),
    ];
    let log = log_of_cases(cases.map(|(id, trace)| (id, trace.split(' ').collect())));
    let found = odd_cases(&looping(), &log, &options()).unwrap();
    let told = found.cases().map(|(id, own)| {
        format!("{id} {} {}", own.edits.unwrap(), own.least_expected.as_ref().unwrap())
    });
    assert_eq!(
        Vec::from_iter(told),
        [
            "cut 1 lacks close after open",
            "#5 1 open at the start does not fit",
            "rare 0 drop after work (1%)",
            "plain 0 close after open (39%)",
            "long 0 close after work (39%)"
        ]
    );
    assert_close(found.variants[2].probability.value, 0.006);
}

#[test]
fn every_format_gives_its_ids_and_the_table_keeps_them_as_text() {
    let entry =
        "<AuditTrailEntry><WorkflowModelElement>open</WorkflowModelElement></AuditTrailEntry>";
    let event = "<event><string key=\"concept:name\" value=\"open\"/></event>";
    let plain = format!("<trace>{}</trace>", event.repeat(600));
    let files = [
        "case,activity\n=1&2,open\n".to_owned(),
        format!(
            "<log>{plain}<trace>{event}<string key=\"concept:name\" value=\"=1&amp;2\"/></trace></log>"
        ),
        format!(
            "<log>{plain}<trace><int key=\"x\" value=\"1\"/><string key=\"concept:name\" value=\"=1&amp;2\"/>{event}</trace></log>"
        ),
        format!(
            "<WorkflowLog><Process><ProcessInstance id='=1&amp;2'>{entry}</ProcessInstance></Process></WorkflowLog>"
        ),
    ];
    for file in files {
        let found = odd_cases(&looping(), &parse_log(&file).unwrap(), &options()).unwrap();
        assert_eq!(found.cases().last().unwrap().0, "=1&2");
        let mut table = Vec::new();
        write_cases_csv(&found, Sink::stream("", &mut table), &options()).unwrap();
        assert!(String::from_utf8(table).unwrap().contains("'=1&2,0.0,,1,lacks close after open,"));
    }
    assert_fails(odd_cases(&looping(), &log(&[("open", 1)]), &options()), &["no case ids"]);
}

#[test]
fn a_file_that_has_changed_is_not_read_again() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("log.csv");
    std::fs::write(&file, "case,activity\n1,open\n").unwrap();
    let read = |keeps: bool| {
        read_log(&file, &format_with(|own| own.keep_cases = keeps), &options()).unwrap()
    };
    let [lean, kept] = [false, true].map(read);
    std::fs::write(&file, "case,activity\n22,open\n").unwrap();
    assert_fails(odd_cases(&looping(), &lean, &options()), &["has changed", "keep-cases"]);
    assert_eq!(odd_cases(&looping(), &kept, &options()).unwrap().variants[0].cases, ["1"]);
}

#[test]
fn damaged_cases_come_first_even_in_a_net_that_was_discovered_from_them() {
    let (net, mut random) = (order_to_cash(), rand_chacha::ChaCha8Rng::seed_from_u64(5));
    let mut asked = SampleOptions::default();
    asked.runs = 5_000;
    let simulated = sample(&net, &asked, &options()).unwrap();
    let variants = Vec::from_iter(simulated.log.variants());
    let case = |&own: &u32| ("sound", variants[own as usize].activities().collect());
    let mut cases: Vec<(&str, Vec<&str>)> = simulated.order.iter().map(case).collect();
    for (id, trace) in cases.iter_mut().step_by(100) {
        let at = random.random_range(0..trace.len());
        match random.random_range(0..2) {
            0 => trace.insert(at, "pay"),
            _ => trace.insert(at, trace[at]),
        }
        *id = "damaged";
    }
    let log = log_of_cases(cases);
    let discovered = discover(&log, &DiscoveryOptions::default(), &options()).unwrap().net;
    for (net, least) in [(net, 48), (discovered, 40)] {
        let found = odd_cases(&net, &log, &options()).unwrap();
        let first = found.cases().take(50).filter(|&(id, _)| id == "damaged").count();
        assert!(first >= least, "{first}");
    }
}
