//! `.slpn` and `.slang`, read and written.

use proptest::prelude::*;
use slpn_native::*;

use crate::fixtures::*;

fn slpn(label: &str, weight: &str) -> String {
    format!(
        "stochastic labelled Petri net\n# places\n2\n2\n0\n1\n{label}\n{weight}\n2\n0\n0\n1\n1\n"
    )
}

#[test]
fn numbers_come_in_every_spelling() {
    let long = format!("1{0}/4{0}", "0".repeat(500));
    for weight in ["0.25", " 1/4 ", "2.5E-1", "0,25", "+.25", &long] {
        assert_close(parse_net(slpn("label a", weight)).unwrap().transitions()[0].weight(), 0.25);
    }
    for (weight, fault) in [
        ("1e-400", "range"),
        ("1e400", "range"),
        ("1/0", "not a number"),
        ("1,000", "thousands"),
        ("-1", "transition 0"),
        ("NaN", "transition 0"),
    ] {
        assert_fails(parse_net(slpn("label a", weight)), &["input, line 8", fault]);
    }
}

#[test]
fn labels_come_in_every_dialect() {
    let cases = [
        (r#"label caf\u00E9 \"\\ \uD83D\uDE00"#, "café \"\\ 😀"),
        (r"label C:\data", r"C:\data"),
        (r"label é\n", r"é\n"),
        ("label  padded ", " padded "),
        ("multiline label\none$$\n\ntwo\nmultiline$", "one$\n\ntwo"),
    ];
    for (line, label) in cases {
        assert_eq!(labels(&parse_net(slpn(line, "1")).unwrap()), [Some(label)]);
    }
    assert_eq!(
        probability(&parse_net(slpn("label a", "1").split_once('\n').unwrap().1).unwrap(), "a"),
        1.0
    );
    assert_eq!(
        probability(&parse_net(slpn("label a", "1").replace('\n', " \n")).unwrap(), "a"),
        1.0
    );
    assert_eq!(
        probability(&parse_net("stochastic labelled Petri net\nempty language\n").unwrap(), ""),
        0.0
    );
    let slang =
        "finite stochastic language\n1\n1\n4\n$#one\n$$two\n\n$multiline\nx\ny\nmultiline$\n";
    assert_eq!(traces(&parse_log(slang).unwrap()), ["#one|$two||x\ny"]);
}

#[test]
fn faults_name_the_file_and_line() {
    let net = slpn("silent", "1");
    assert_fails(parse_net(&net[..net.len() - 2]), &["input, line 12", "cut short"]);
    assert_fails(
        parse_net(net.replace("0\n0\n1\n1\n", "0\n2\n1\n1\n")),
        &["input, line 11", "place 2"],
    );
    assert_fails(parse_net(slpn("tau", "1")), &["line 7", "\"tau\""]);
    assert_warns(
        parse_net(format!("{net}silent\n")).unwrap().warnings(),
        "\"silent\" on line 14 was left out",
    );
    assert_fails(parse_log("finite stochastic language\n0\n"), &["input", "no traces"]);
    assert_fails(
        parse_log("finite stochastic language\n1\n-1/2\n0\n"),
        &["line 3", "outside 0 to 1"],
    );
    assert_fails(parse_log(&net), &["this is a net"]);
    assert_fails(parse_net("<log/>"), &["swapped"]);
    assert_fails(parse_log(" \n"), &["empty"]);
    assert_fails(parse_log(b"PK\x03\x04"), &["Excel"]);
    assert_fails(read_log("no such file", &ReadOptions::default(), &options()), &["no such file"]);
}

fn written(write: impl FnOnce(Sink<'_>) -> Result<()>) -> String {
    let mut bytes = Vec::new();
    write(Sink::stream("output", &mut bytes)).unwrap();
    String::from_utf8(bytes).unwrap()
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn what_is_written_reads_back_the_same(label in "([ a#$\\\\né\n\"]|multiline|u0041){0,5}", weight in 1e-300..1e300, count in 1..999_u64) {
        let mut net = NetBuilder::new();
        net.place(count);
        net.transition(Transition::labelled(&label, weight).input(0, 3));
        net.transition(Transition::silent(1.0 / weight).output(0, 1));
        let net = net.build()?;
        let again = parse_net(written(|sink| write_slpn(&net, sink, &options())))?;
        prop_assert_eq!(again.transitions(), net.transitions());

        let log = LogBuilder::new().trace([&label, "b"], count).trace([""; 0], 7).clone().build()?;
        let again = parse_log(written(|sink| write_slang(&log, sink, &options())))?;
        prop_assert_eq!(traces(&again), traces(&log));
        prop_assert!(again.variants().map(Variant::probability).eq(log.variants().map(Variant::probability)));
    }
}

#[test]
fn fractions_stay_fractions() {
    let log = parse_log("finite stochastic language\n2\n2/6\n0\n2/3\n1\na\n").unwrap();
    let text = written(|sink| write_slang(&log, sink, &options()));
    assert!(text.contains("\n1/3\n") && text.contains("\n2/3\n"), "{text}");
}

#[test]
fn a_failed_write_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("net.slpn");
    std::fs::write(&path, "old").unwrap();
    assert_fails(write_slpn(&order_to_cash(), &path, &options()), &["cannot hold", "priority"]);
    assert_fails(
        write_slpn(&net(&[("a\rb", 1.0, &[0], &[])]), &path, &options()),
        &["carriage return"],
    );
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
    write_slpn(&net(&[("a", 1.0, &[0], &[])]), &path, &options()).unwrap();
    assert_eq!(labels(&read_net(&path, &ReadOptions::default(), &options()).unwrap()), [Some("a")]);
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}
