//! Runs the rows of a folder's `cases.tsv`: arguments, and the right value or what a message must say.

use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

fn run(folder: &Path, arguments: &str, more: &[&str]) -> Output {
    let parts = arguments.split('\'').enumerate();
    let words =
        parts.flat_map(
            |(index, part)| {
                if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
            },
        );
    Command::new(env!("CARGO_BIN_EXE_slpn"))
        .args(words)
        .args(more)
        .current_dir(folder)
        .output()
        .unwrap()
}

pub fn check(folder: &Path) {
    let only_errors_count = folder.ends_with("defaults");
    for row in crate::corpus::table(&folder.join("cases.tsv")) {
        let copy = tempfile::tempdir().unwrap();
        for file in folder.read_dir().unwrap().flatten() {
            std::fs::write(copy.path().join(file.file_name()), std::fs::read(file.path()).unwrap())
                .unwrap();
        }
        let (earlier, last) =
            row["arguments"].split_once(" ; ").unwrap_or(("--version", &row["arguments"]));
        assert!(run(copy.path(), earlier, &[]).status.success(), "{row:?}");
        let Output { status, stdout, stderr } = run(copy.path(), last, &[]);
        let (output, messages) =
            (String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap());
        let is_explained = row["says"] != "-"
            && messages.contains(&row["says"])
            && !(only_errors_count && status.success());
        let is_only_named =
            !status.success() || (row["says"] == "delay" && folder.ends_with("misreads"));
        match row["right"].split_once('=').filter(|_| !is_only_named) {
            None => assert!(is_explained, "{row:?}: {messages}"),
            Some(("variants", trace)) => {
                let lines = output.lines().filter(|line| !line.starts_with('#'));
                assert!(lines.skip(4).eq(trace.split(',')), "{row:?}: {output}");
            }
            Some((key, value)) => {
                let found: Value =
                    serde_json::from_slice(&run(copy.path(), last, &["--json"]).stdout).unwrap();
                let tolerance = if earlier.starts_with("fit") { 1e-3 } else { 1e-12 };
                match found[key].as_f64() {
                    Some(number) => assert!(
                        (number - value.parse::<f64>().unwrap()).abs() < tolerance,
                        "{row:?}: {number}"
                    ),
                    None => assert_eq!(found[key].to_string(), value, "{row:?}"),
                }
            }
        }
    }
}
