//! The `slpn` program as a user runs it.
#![cfg(feature = "cli")]

#[path = "support/cases.rs"]
mod cases;
#[allow(dead_code, reason = "the library's tests use the rest")]
#[path = "support/corpus.rs"]
mod corpus;
#[path = "support/option_cases.rs"]
mod option_cases;

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

const NET: &str = "examples/order-to-cash.pnml";
const LOG: &str = "examples/orders.xes";
const UNKNOWN_FLAG: &str = "unexpected argument";
const UNBOUNDED: &str = "1\n0\n2\nsilent\n1\n0\n1\n0\nlabel open\n1\n0\n0\n";

/// The exit status, standard output and standard error.
fn slpn(arguments: &[&str], input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_slpn"));
    let mut child = command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn json(arguments: &[&str], input: &str) -> Value {
    serde_json::from_str(&slpn(&[arguments, &["--json"]].concat(), input).1).unwrap()
}

#[test]
fn the_released_flags_and_keys_are_still_there() {
    for row in include_str!("released/commands.tsv").lines().skip(1) {
        let in_scratch_folder = |word: &str| word.replace("TMP", env!("CARGO_TARGET_TMPDIR"));
        let words = |column: &str| column.split(' ').map(in_scratch_folder).collect();
        let columns: Vec<Vec<String>> = row.split('\t').map(words).collect();
        let columns: Vec<Vec<&str>> =
            columns.iter().map(|column| column.iter().map(String::as_str).collect()).collect();
        let (arguments, flags, keys) = (&columns[0], &columns[1], &columns[2]);
        let result = json(arguments, "");
        for flag in flags {
            let (_, _, errors) = slpn(&[arguments[0], flag], "");
            assert!(!errors.contains(UNKNOWN_FLAG), "{flag} of {arguments:?}: {errors}");
        }
        for key in keys {
            let value = result.pointer(&format!("/{key}"));
            assert!(
                value.is_some_and(|value| !value.is_null() || *key == "livelock_marking"),
                "{key} in {result}"
            );
        }
    }
}

#[test]
fn every_option_works() {
    option_cases::check(|model, log, options| {
        let flag = |&(name, value): &(&str, &str)| format!("--{name}={value}").replace("=true", "");
        let flags: Vec<String> = options.iter().map(flag).collect();
        let arguments = ["uemsc", model, log].into_iter().chain(flags.iter().map(String::as_str));
        let (status, output, _) = slpn(&arguments.collect::<Vec<_>>(), "");
        (status, output)
    });
}

#[test]
fn the_help_has_the_real_defaults() {
    let (help, options) = (slpn(&["--help"], "").1, slpn_native::Options::default());
    let limits = options.limits;
    let counts = [
        limits.max_markings,
        limits.max_memory_mb,
        limits.max_work as usize,
        limits.max_automaton_states,
        limits.max_nesting,
        limits.max_line_bytes,
    ];
    for default in counts
        .map(|count| count.to_string())
        .into_iter()
        .chain([format!("{:e}", options.tolerance)])
    {
        assert!(help.contains(&format!(" {default}]")), "{default}");
    }
}

#[test]
fn what_is_undecided_is_shown_beside_what_was_found() {
    let piling = "2\n1\n0\n2\nsilent\n99\n1\n0\n2\n0\n1\nlabel open\n1\n1\n0\n0\n";
    let arguments = ["outcomes", "-", "--max-markings", "50"];
    let (status, output, errors) = slpn(&arguments, piling);
    assert!(status == 3 && output.contains("[p1=2]") && output.contains("undecided"), "{output}");
    assert!(errors.contains("unbounded: place \"p1\"") && !errors.contains("raise"), "{errors}");
    assert_eq!(slpn(&[&arguments[..], &["--wide-bounds"]].concat(), piling).0, 0);
    let result = json(
        &["comply", "tests/options/unbounded.slpn", "-", "--max-markings", "12"],
        "Existence[a]; >= 0.1\nExistence[a]; >= 0.75",
    );
    let verdicts = [0, 1].map(|index| &result["constraints"][index]);
    assert_eq!(verdicts.map(|row| &row["verdict"]), ["holds", "undecided"]);
    assert!(verdicts[1]["satisfied"].is_null() && result["complies"].is_null(), "{result}");
}

#[test]
fn json_shows_markings_and_a_true_zero() {
    assert_eq!(json(&["outcomes", NET], "")["outcomes"][0]["marking"], json!({ "cancelled": 1 }));
    assert_eq!(json(&["trace", NET], "")["log10"], Value::Null);
}

#[test]
fn the_exit_status_tells_the_kind_of_failure() {
    let cases: [(&[&str], i32, &str); 8] = [
        (&["uemsc", "missing.slpn", LOG], 1, "missing.slpn"),
        (&["spec", NET, "--ltl", "F (pay"], 1, "\n  F (pay\n    ^"),
        (&["spec", NET], 2, "--ltl"),
        (&["uemsc", "-", "-"], 2, "standard input"),
        (&["uemsc", NET, LOG, "--tolerance", "2"], 2, "from 0 to 1"),
        (&["convert", LOG, "log.slpn"], 2, ".slang"),
        (&["uemsc", NET, LOG, "--max-markings", "1"], 3, "--max-markings"),
        (&["dot", "-"], 3, "unbounded"),
    ];
    for (arguments, expected, part) in cases {
        let (status, output, errors) = slpn(arguments, UNBOUNDED);
        assert!(
            (status, output.as_str()) == (expected, "") && errors.contains(part),
            "{arguments:?}: {status} {errors}"
        );
    }
}

#[test]
fn bounds_are_announced_and_come_with_the_error() {
    let closing = "2\n1\n0\n2\nsilent\n1\n1\n0\n2\n0\n1\nlabel open\n1\n1\n0\n0\n";
    assert!(
        slpn(&["uemsc", "-", LOG, "--max-markings", "999"], closing)
            .1
            .contains("bounded, not exact")
    );
    let result = json(&["trace", "-", "open", "--max-markings", "30"], closing);
    assert!(
        result["error"].is_string()
            && result["lower"].as_f64() > Some(0.9)
            && result["upper"] == 1.0,
        "{result}"
    );
}

#[test]
fn results_go_to_stdout_and_warnings_to_stderr() {
    let (status, output, errors) = slpn(&["uemsc", NET, "-"], "case,activity\n1,\u{1b}[31m\n");
    assert!(
        status == 0 && output.starts_with("uEMSC 0.0\n") && errors.starts_with("slpn: warning: ")
    );
    assert!(!output.contains('\u{1b}') && !errors.contains('\u{1b}'));
}

#[test]
fn converted_files_give_the_same_answer() {
    let expected = json(&["uemsc", NET, LOG], "")["uemsc"].as_f64().unwrap();
    assert_eq!(json(&["uemsc", NET, "-"], &slpn(&["convert", LOG], "").1)["uemsc"], expected);
    let converted =
        json(&["uemsc", "-", LOG], &slpn(&["convert", "examples/order-to-cash.slpn", "-"], "").1);
    assert!((converted["uemsc"].as_f64().unwrap() - expected).abs() < 1e-14);
}

/// Whether a line is as documented, where `...` stands for anything and runs of blanks are alike.
#[cfg(unix)]
fn is_like(line: &str, documented: &str) -> bool {
    let squeezed = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let (line, documented) = (squeezed(line), squeezed(documented));
    documented
        .split_once("...")
        .map_or(line == documented, |(start, end)| line.starts_with(start) && line.ends_with(end))
}

#[test]
#[cfg(unix)]
fn the_manual_shows_what_the_program_prints() {
    let pages = [
        include_str!("../README.md"),
        include_str!("../docs/cli.md"),
        include_str!("../docs/earth-movers.md"),
        include_str!("../docs/fitting.md"),
        include_str!("../docs/discovery.md"),
        include_str!("../docs/report.md"),
        include_str!("../docs/beside-the-log.md"),
        include_str!("../docs/cases-and-time.md"),
        include_str!("../docs/models.md"),
        include_str!("../docs/questions.md"),
    ]
    .concat();
    let blocks = pages.split("```console").skip(1).map(|rest| rest.split_once("\n```").unwrap().0);
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(
        concat!(env!("CARGO_MANIFEST_DIR"), "/examples"),
        folder.path().join("examples"),
    )
    .unwrap();
    let examples: Vec<&str> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    assert!(examples.len() > 5);
    for (command, documented) in examples.iter().map(|example| example.split_once('\n').unwrap()) {
        let script = format!("slpn() {{ '{}' \"$@\"; }}; {command}", env!("CARGO_BIN_EXE_slpn"));
        let output = Command::new("sh").args(["-c", &script]).current_dir(&folder).output();
        let output = String::from_utf8(output.unwrap().stdout).unwrap();
        let is_same = output
            .lines()
            .zip(documented.lines())
            .all(|(line, documented)| is_like(line, documented));
        assert!(
            is_same && output.lines().count() == documented.lines().count(),
            "{command}\n{output}"
        );
    }
}

#[test]
fn fit_prints_the_values_of_the_net_that_it_writes() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("net.pnml");
    let file = file.to_str().unwrap();
    let fit = json(&["fit", NET, LOG, "--output", file, "--fix", "open", "--fix", "#2"], "");
    let written = json(&["conformance", file, LOG], "");
    for key in ["uemsc", "entropic_relevance", "ceiling"] {
        assert_eq!(fit[key], written[key], "{key}");
    }
    assert!(fit["uemsc"].as_f64() > fit["before"]["uemsc"].as_f64());
}

#[test]
fn fit_takes_a_net_whose_old_weights_are_of_no_use() {
    let step = |name: &str, from: &str, to: &str, kind: &str, weight: u8| {
        format!(
            "<transition id='{name}'><name><text>{name}</text></name><toolspecific tool='StochasticPetriNet'>\
             <property key='distributionType'>{kind}</property><property key='weight'>{weight}</property>\
             </toolspecific></transition><arc source='{from}' target='{name}'/><arc source='{name}' target='{to}'/>"
        )
    };
    for (kind, weight) in [("IMMEDIATE", 0), ("NORMAL", 1)] {
        let steps = [("open", "i", "p"), ("pay", "p", "o"), ("delete", "p", "o")]
            .map(|(name, from, to)| step(name, from, to, kind, weight));
        let net = format!(
            "<pnml><net type='ptnet'><place id='i'><initialMarking><text>1</text></initialMarking></place><place id='p'/>\
             <place id='o'/>{}<finalmarkings><marking><place idref='o'><text>1</text></place></marking></finalmarkings></net></pnml>",
            steps.concat()
        );
        assert!(slpn(&["outcomes", "-"], &net).2.contains(if weight == 0 {
            "stuck"
        } else {
            "--timed"
        }));
        let (status, _, errors) = slpn(&["fit", "-", LOG, "--output", "-"], &net);
        assert!(status == 0 && !errors.contains("stuck"), "{errors}");
        assert_eq!(json(&["info", "-"], &net)["transitions"], 3);
    }
}

#[test]
fn discover_prints_the_values_of_the_net_that_it_writes() {
    let folder = tempfile::tempdir().unwrap();
    let net = folder.path().join("found.slpn");
    let net = net.to_str().unwrap();
    let found = json(&["discover", LOG, "--output", net], "");
    assert_eq!(found["uemsc"], json(&["uemsc", net, LOG], "")["uemsc"]);
    assert_eq!(found["transitions"], json(&["info", net], "")["transitions"]);
    assert!(found["places"].is_u64() && found["truth"].is_object(), "{found}");
    let small = json(&["discover", LOG, "--output", net, "--max-transitions", "4"], "");
    assert!(small["transitions"].as_u64().unwrap() <= 4, "{small}");
}

#[test]
fn cases_are_listed_by_id_and_a_saved_net_has_their_duration() {
    let (folder, tickets) = (tempfile::tempdir().unwrap(), "examples/tickets.csv");
    let net = folder.path().join("net.pnml");
    let net = net.to_str().unwrap();
    slpn(&["discover", "-", "--output", net], &std::fs::read_to_string(tickets).unwrap());
    let listed = json(&["cases", net, tickets], "");
    assert_eq!(
        (listed["cases"].as_array().unwrap().len(), &listed["cases"][0]["case"]),
        (80, &json!("T-142"))
    );
    assert_eq!(slpn(&["cases", net, tickets, "--csv", "-"], "").1.lines().count(), 81);
    let mean = |more: &[&str], key: &str| {
        json(&[&["duration", net], more].concat(), "")[key].as_f64().unwrap()
    };
    assert!((mean(&[], "mean") / mean(&["--log", tickets], "log_mean") - 1.0).abs() < 1e-6);
    assert_eq!(
        mean(&["--given", "F escalate"], "mean"),
        mean(&["--regex", ".* escalate .*"], "mean")
    );
    assert!(mean(&["--weight", "escalate=0"], "mean") < mean(&[], "mean"));
    assert!(slpn(&["dot", net, "--net"], "").1.contains("waits 109 minutes"));
    assert!(slpn(&["convert", net], "").2.contains("cannot hold the net's waits"));
}

#[test]
fn an_answer_stands_beside_that_of_the_log() {
    let asked = ["--ltl", "F pay", "--given", "F finalize"];
    let both = json(&[&["spec", NET, "--log", LOG], &asked[..]].concat(), "");
    assert_eq!(both["log_share"], json(&[&["spec", LOG], &asked[..]].concat(), "")["probability"]);
    assert_eq!(both["beyond_chance"], true);
    let worst = &json(&["activities", NET, LOG], "")["pairs"][0];
    let again = json(&["spec", NET, "--log", LOG, "--ltl", worst["formula"].as_str().unwrap()], "");
    for (own, other) in [("net", "probability"), ("log", "log_share")] {
        assert!((worst[own].as_f64().unwrap() - again[other].as_f64().unwrap()).abs() < 1e-12);
    }
    assert_eq!(json(&["activities", LOG, LOG], "")["pairs"], json!([]));
    assert_eq!(json(&["trace", NET, "open", "--weight", "finalize=3"], "")["probability"], 0.25);
    for option in [&["--weight", "pay=2"][..], &["--log", LOG], &["--sensitivity"]] {
        let (status, _, error) = slpn(&[&["trace", LOG, "open"], option].concat(), "");
        assert!(status == 2 && error.contains("needs a net"), "{error}");
    }
}

#[test]
fn activities_and_alignments_have_their_keys() {
    let [model, log] = ["examples/order-to-cash.pnml", "examples/orders.xes"];
    let (exact, estimated) = (
        json(&["activities", model, log], ""),
        json(&["activities", model, log, "--estimate", "9000"], ""),
    );
    let row_of = |table: &Value| {
        table["activities"]
            .as_array()
            .unwrap()
            .iter()
            .find(|row| row["activity"] == "pay")
            .cloned()
            .unwrap()
    };
    let (row, interval) = (row_of(&exact), &row_of(&estimated)["net_cases_interval"]);
    let share = row["net_cases"].as_f64().unwrap();
    assert!(
        (share - 1.0 / 11.0).abs() < 1e-12
            && row["net_events"] == row["net_cases"]
            && row["log_events"].as_f64() >= row["log_cases"].as_f64()
    );
    assert!(interval[0].as_f64() < Some(share) && Some(share) < interval[1].as_f64());
    assert_eq!(
        [&exact["exact"], &estimated["exact"], &estimated["estimated"]],
        [true, false, true]
    );
    let explained = json(&["explain", model, "open", "nonsense"], "");
    assert_eq!(
        (&explained["nearest"], &explained["edits"]),
        (&serde_json::json!(["open"]), &Value::from(1))
    );
    let edits = json(&["explain", model, "--log", log], "")["edits"].as_f64().unwrap();
    assert!((edits - 7.0 / 150.0).abs() < 1e-12);
}

#[test]
fn fit_refuses_before_it_works_and_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["net.pnml", "net.slpn", "missing/net.pnml"].map(|name| folder.path().join(name));
    let [file, plain, nowhere] = paths.each_ref().map(|path| path.to_str().unwrap());
    let cases: [(&[&str], i32, &str); 4] = [
        (&["no-such-log", "-o", plain], 1, "priority"),
        (&["no-such-log", "-o", nowhere], 1, "missing"),
        (&[LOG, "-o", file, "--fix", "opem"], 2, "opem"),
        (&["-", "-o", file], 1, "no weights would help"),
    ];
    for (arguments, expected, part) in cases {
        let log = "finite stochastic language\n1\n1\n1\nother\n";
        let (status, _, error) = slpn(&[&["fit", NET], arguments].concat(), log);
        assert!(status == expected && error.contains(part), "{status}: {error}");
    }
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn an_answer_explains_itself() {
    let departing = json(&["explain", NET, "open", "finalize", "pay"], "");
    assert_eq!(
        (&departing["matched"], &departing["possible"]),
        (&json!(2), &json!(["ack accept", "ack reject"]))
    );
    let likeliest = json(&["explain", NET, "open"], "")["run"]["probability"].as_f64().unwrap();
    assert!((likeliest - 1.0 / 6.0).abs() < 1e-15);
    let measured = json(&["uemsc", NET, LOG], "");
    let departures = json(&["explain", NET, "--log", LOG], "")["departures"].take();
    let explained: f64 =
        departures.as_array().unwrap().iter().map(|own| own["mass"].as_f64().unwrap()).sum();
    assert!((explained - measured["lost_to_structure"].as_f64().unwrap()).abs() < 1e-15);
    assert!(slpn(&["dot", NET, "--log", LOG], "").1.contains("costs 0."));

    let start = ["a rather long activity"; 5].map(|name| format!("1,{name}\n2,{name}\n")).concat();
    let (_, table, _) = slpn(&["uemsc", NET, "-"], &format!("case,activity\n{start}1,x\n2,y\n"));
    assert!(table.contains("<(4 events as in row 1), a rather long activity, y>"), "{table}");
}

#[test]
fn an_option_for_a_file_that_is_not_read_says_so() {
    assert!(
        slpn(&["trace", NET, "open", "--lifecycle", "complete"], "").2.contains("no log was read")
    );
    assert!(slpn(&["info", LOG, "--silent", "a"], "").2.contains("no net was read"));
}

#[test]
fn a_report_and_a_picture_go_to_their_files() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["page.html", "net.svg", "net.dot"].map(|name| folder.path().join(name));
    let [page, picture, dot] = paths.each_ref().map(|path| path.to_str().unwrap());
    let start = |path: &str| std::fs::read_to_string(path).unwrap()[..7].to_owned();
    assert_eq!(
        json(&["report", NET, LOG, "--output", page], "")["verdict"],
        "No, it is far off in places."
    );
    assert!(!std::fs::read_to_string(page).unwrap().contains("examples/"));
    assert_eq!(
        [picture, dot].map(|file| slpn(&["dot", NET, "--log", LOG, "-o", file], "").0),
        [0, 0]
    );
    assert_eq!([page, picture, dot].map(start), ["<!DOCTY", "<svg xm", "digraph"]);
    assert!(std::fs::read_to_string(picture).unwrap().contains("; try "));
    assert!(slpn(&["report", NET, "-o", page], "").2.contains("needs an event log"));
    assert!(slpn(&["dot", NET, "-o", picture], "").2.contains("give --net"));
}

#[test]
fn a_result_tells_the_columns_of_its_log() {
    let log = "Case ID,Activity,Day,Sorting\n1,open,2024-01-01,1\n";
    let expected = json!({ "case": ["Case ID"], "activity": ["Activity"], "time": ["Day"], "sorting": ["Sorting"], "lifecycle": [] });
    assert_eq!(json(&["uemsc", NET, "-"], log)["columns"], expected);
    assert!(slpn(&["info", "-"], log).1.contains("time \"Day\", sorting \"Sorting\""));
}

#[test]
#[ignore = "needs the reference data"]
fn faulty_files_are_read_right_or_explained() {
    ["faults", "misreads"].into_iter().for_each(|name| cases::check(&corpus::folder().join(name)));
}

#[test]
fn the_defaults_give_the_right_value_or_refuse() {
    cases::check("tests/defaults".as_ref());
}

#[test]
fn files_as_tools_save_them_give_the_right_value_or_name_the_cause() {
    cases::check("tests/reported".as_ref());
}

#[test]
fn no_output_replaces_an_input() {
    let folder = tempfile::tempdir().unwrap();
    let paths =
        ["net.pnml", "alias.pnml", "chain.lab", "chain.tra"].map(|name| folder.path().join(name));
    let [net, alias, labels, chain] = paths.each_ref().map(|path| path.to_str().unwrap());
    std::fs::copy(NET, net).unwrap();
    [alias, labels].iter().for_each(|other| std::fs::hard_link(net, other).unwrap());
    let commands: [&[&str]; 5] = [
        &["fit", net, LOG, "-o", net],
        &["convert", net, alias],
        &["uemsc", net, LOG, "--csv", alias],
        &["sample", net, "--format", "xes", "-o", net],
        &["export", labels, "-o", chain],
    ];
    for arguments in commands {
        let (status, _, error) = slpn(arguments, "");
        assert!(status == 2 && error.contains("is an input"), "{arguments:?}: {error}");
    }
    assert_eq!(std::fs::read(net).unwrap(), std::fs::read(NET).unwrap());
}

#[test]
fn a_chain_and_its_labels_are_replaced_together() {
    let folder = tempfile::tempdir().unwrap();
    let chain = folder.path().join("chain.tra");
    std::fs::write(&chain, "earlier").unwrap();
    std::fs::create_dir(chain.with_extension("lab")).unwrap();
    assert_eq!(slpn(&["export", NET, "-o", chain.to_str().unwrap()], "").0, 1);
    assert_eq!(std::fs::read_to_string(chain).unwrap(), "earlier");
}

#[cfg(unix)]
#[test]
fn a_written_file_keeps_its_link_its_owner_and_its_permissions() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    let folder = tempfile::tempdir().unwrap();
    let [link, file] = ["link.slang", "file.slang"].map(|name| folder.path().join(name));
    symlink("file.slang", &link).unwrap();
    let convert = || assert_eq!(slpn(&["convert", LOG, link.to_str().unwrap()], "").0, 0);
    convert();
    std::fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
    // Only root can give a file away.
    _ = chown(&file, Some(1234), Some(5678));
    let state = || file.metadata().map(|own| (own.uid(), own.gid(), own.mode())).unwrap();
    let before = state();
    convert();
    assert!(link.is_symlink() && state() == before);
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_leaves_the_earlier_file_and_no_draft() {
    use std::os::unix::process::ExitStatusExt;
    for (name, number) in [("-INT", 2), ("-TERM", 15)] {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("log.xes");
        std::fs::write(&file, "earlier").unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_slpn"));
        let mut child =
            command.args(["sample", NET, "--cases", "100000000", "-o"]).arg(&file).spawn().unwrap();
        let open_files =
            || std::fs::read_dir(format!("/proc/{}/fd", child.id())).unwrap().flatten();
        let is_draft = |open: std::fs::DirEntry| {
            open.path().read_link().is_ok_and(|own| own.parent() == Some(folder.path()))
        };
        assert!((0..3000).any(|_| {
            std::thread::sleep(std::time::Duration::from_millis(10));
            open_files().any(is_draft)
        }));
        let kill = format!("kill {name} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
        assert_eq!(std::fs::read_to_string(file).unwrap(), "earlier");
    }
}

#[test]
fn uncertain_weights_give_ranges_and_verdicts() {
    let ranged = json(&["spec", NET, "--ldl", "<true*; pay>tt", "--uncertainty", "20%"], "");
    let keys = ["range_lower", "reached_lower", "probability", "reached_upper", "range_upper"];
    assert!(keys.map(|key| ranged[key].as_f64().unwrap()).is_sorted());
    let fixed = json(&["trace", NET, "open", "--intervals", "-"], "open,1,5\n");
    assert_eq!([&fixed["reached_lower"], &fixed["reached_upper"]], [0.5, 0.5]);
    let ended = json(&["outcomes", NET, "--marking", "paid", "--uncertainty", "0.2"], "");
    assert!(
        (ended["range_upper"].as_f64().unwrap() - ranged["range_upper"].as_f64().unwrap()).abs()
            < 1e-9
    );
    assert!(ended["outcomes"][0]["range_lower"].is_number());
    let rules = "Existence[pay]; >= 0.01\nExistence[pay]; >= 0.09\nExistence[pay]; >= 0.9\n";
    let judged = json(&["comply", NET, "-", "--uncertainty", "0.2"], rules);
    assert_eq!(
        [0, 1, 2].map(|index| &judged["constraints"][index]["robustness"]),
        ["holds", "depends", "fails"]
    );
}

#[test]
fn an_answer_stands_when_a_limit_stops_what_was_asked_beside_it() {
    let unbounded = "tests/options/unbounded.slpn";
    let rules = "Existence[a]; >= 0.1\n";
    let questions: [(&[&str], &[&str], &str); 6] = [
        (&["outcomes", unbounded], &["--uncertainty", "0.2"], "ranges"),
        (&["comply", unbounded, "-"], &["--uncertainty", "0.2"], "ranges"),
        (&["spec", unbounded, "--ltl", "F a"], &["--uncertainty", "0.2"], "ranges"),
        (&["spec", unbounded, "--ltl", "F a"], &["--sensitivity"], "its sensitivity"),
        (&["trace", unbounded, "a"], &["--uncertainty", "0.2"], "ranges"),
        (&["trace", unbounded, "a"], &["--sensitivity"], "its sensitivity"),
    ];
    // Under the lower limit the answer's own bounds stay wide, so ranges are not even tried.
    for markings in ["12", "5000"] {
        for (question, addition, name) in questions {
            let is_tried = name == "ranges" && (markings == "5000" || question[0] == "comply");
            let reason =
                if is_tried { "is unbounded" } else { "too many states for an exact value" };
            let plain =
                [question, &["--max-markings", markings, "--wide-bounds", "--json"]].concat();
            let (status, output, errors) = slpn(&[&plain, addition].concat(), rules);
            let mut result: Value = serde_json::from_str(&output).unwrap();
            let error = result.as_object_mut().unwrap().remove("error").unwrap().to_string();
            assert!(
                error.contains(&format!("without {name}")) && error.contains(reason),
                "{plain:?}: {error}"
            );
            assert!(status == 3 && errors.contains(reason), "{plain:?}: {errors}");
            let (plain_status, plain_output, _) = slpn(&plain, rules);
            assert_eq!((plain_status, plain_output.trim_end()), (0, result.to_string().as_str()));
        }
    }
}

#[test]
fn a_trace_keeps_its_alignment_when_a_limit_stops_its_explanation() {
    let question = ["explain", NET, "open", "pay"];
    let (whole, partial) =
        (json(&question, ""), json(&[&question[..], &["--max-work", "300"]].concat(), ""));
    assert_eq!([&partial["edits"], &partial["nearest"]], [&json!(1), &whole["nearest"]]);
    assert!(partial["error"].as_str().unwrap().contains("--max-work") && partial["fits"].is_null());
}

#[test]
fn tables_keep_large_weights_apart_and_show_small_changes() {
    let choice = "stochastic labelled Petri net\n1\n1\n2\n\
                  label a\n1000000\n1\n0\n0\nlabel b\n1\n1\n0\n0\n";
    let (_, ranged, _) = slpn(&["trace", "-", "a", "--uncertainty", "0.2"], choice);
    assert!(ranged.contains("8.0000e5    1.2000e6  #0"), "{ranged}");
    let (_, moved, _) = slpn(&["trace", "-", "a", "--sensitivity"], choice);
    assert!(moved.contains("-1.0e-6%  #1"), "{moved}");
}

#[test]
fn an_estimate_is_offered_at_a_limit_and_is_never_called_bounds() {
    let question = ["spec", NET, "--ltl", "F pay", "--max-markings", "2"];
    let (status, _, error) = slpn(&question, "");
    assert!(status == 3 && error.contains("--estimate"), "{error}");
    let estimated = json(&[&question[..], &["--estimate", "10000"]].concat(), "");
    assert!(
        estimated["confidence_lower"].as_f64() < Some(1.0 / 11.0)
            && estimated["confidence_upper"].as_f64() > Some(1.0 / 11.0)
    );
    assert!(["lower", "upper", "probability"].iter().all(|key| estimated.get(key).is_none()));
}

#[test]
fn a_limit_still_prints_the_likeliest_traces_so_far() {
    let (status, output, _) =
        slpn(&["likeliest", NET, "--mass", "1", "--max-work", "20000", "--json"], "");
    let found: Value = serde_json::from_str(&output).unwrap();
    assert_eq!(
        (status, &found["complete"], &found["traces"][0]["trace"]),
        (3, &json!(false), &json!(["open"]))
    );
}

/// glibc picks its `exp` and `log` by the processor, and this variable hides features from it.
#[test]
#[ignore = "needs the reference data"]
fn fitted_weights_do_not_depend_on_the_processor() {
    let fitted = |hidden_features: &str| {
        let output = Command::new(env!("CARGO_BIN_EXE_slpn"))
            .args(["fit", "sepsis.imf-freq.slpn", "sepsis.slang", "--output", "-"])
            .current_dir(corpus::folder().join("corpus"))
            .env("GLIBC_TUNABLES", format!("glibc.cpu.hwcaps={hidden_features}"))
            .output()
            .unwrap();
        assert!(output.status.success());
        String::from_utf8(output.stdout).unwrap()
    };
    assert_eq!(fitted(""), fitted("-FMA,-AVX2,-FMA4"));
}

#[test]
fn a_command_lists_only_its_own_options_and_accepts_the_others() {
    let help = |command: &str| slpn(&[command, "--help"], "").1;
    assert!(
        help("uemsc").contains("--case-column")
            && !help("uemsc").contains("--max-automaton-states")
    );
    assert!(help("trace").contains("--tolerance") && !help("export").contains("--case-column"));
    assert!(slpn(&["trace", "--no-such-flag"], "").2.contains(UNKNOWN_FLAG));
    let plain = slpn(&["trace", NET, "open"], "");
    assert_eq!(plain.2, "");
    let warning = "slpn: warning: --case-column was ignored, because no log was read\n";
    let warned = (plain.0, plain.1, warning.to_owned());
    assert_eq!(slpn(&["trace", NET, "open", "--case-column", "x"], ""), warned);
    assert_eq!(slpn(&["--case-column", "x", "trace", NET, "open"], ""), warned);
    assert_eq!(slpn(&["--max-markings", "1", "trace", NET, "open"], "").0, 3);
}

#[test]
fn shells_get_completions_and_man_gets_a_page_for_each_command() {
    for shell in ["bash", "zsh", "fish", "PowerShell"] {
        let (status, script, _) = slpn(&["completions", shell], "");
        assert!(
            status == 0 && script.contains("likeliest") && script.contains("case-column"),
            "{shell}"
        );
    }
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(slpn(&["manual", folder.path().to_str().unwrap()], "").0, 0);
    let page = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(
        page("slpn.1").contains("slpn\\-uemsc") && page("slpn-uemsc.1").contains("case\\-column")
    );
    assert!(!page("slpn-export.1").contains("case\\-column"));
}

#[test]
fn a_reader_that_stops_early_is_no_error() {
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("many.csv");
    // More rows than the CSV writer buffers, so that it fails within a record.
    let rows: String = (0..2000).map(|case| format!("{case},activity {case}\n")).collect();
    std::fs::write(&log, format!("case,activity\n{rows}")).unwrap();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(env!("CARGO_BIN_EXE_slpn"));
    command.args(["uemsc", NET, log.to_str().unwrap(), "--csv", "-"]).stdout(writer);
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
