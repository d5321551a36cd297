//! Sampling, the likeliest traces and uncertain weights, each as a whole process.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::cases::PROGRAM;
use crate::corpus::{self, Case};
use crate::timing::{NO_LIMIT, median_ms, process};

/// The median milliseconds, and the result.
fn timed(verb: &str, model: &Path, arguments: &[&str]) -> (f64, Value) {
    let (mut command, mut result) = (Command::new(&*PROGRAM), Value::Null);
    command.args([verb, "--json"]).arg(model).args(arguments);
    let milliseconds = median_ms(|| {
        let (time, output) = process(&mut command, NO_LIMIT).unwrap();
        result = serde_json::from_str(&output).unwrap();
        time
    });
    (milliseconds, result)
}

pub fn all(folder: &Path, cases: &[Case]) {
    println!("\n| question | net | ms | note |\n|---|---|--:|---|");
    let scratch = tempfile::tempdir().unwrap();
    for name in ["log.xes", "log.slang"] {
        let file = scratch.path().join(name);
        let arguments = ["--cases", "1000000", "--output", file.to_str().unwrap()];
        let (time, result) =
            timed("sample", &folder.join("corpus/roadfines.imf-align.slpn"), &arguments);
        let rate = result["firings"].as_f64().unwrap() / time / 1e3;
        println!(
            "| a million cases to {name} | roadfines.imf-align | {time:.0} | {rate:.0} million firings a second |"
        );
    }
    for case in cases.iter().filter(|case| case.name.ends_with(".imf-align")) {
        let (time, result) = timed("likeliest", &case.model, &["--top", "100"]);
        println!(
            "| the 100 likeliest traces | {} | {time:.0} | they cover {:.3} |",
            case.name,
            result["covered"].as_f64().unwrap()
        );
    }
    for row in corpus::table(&folder.join("mined/responses.tsv")) {
        let response = format!("Response[\"{}\", \"{}\"]", row["a"], row["b"]);
        let (time, result) = timed(
            "spec",
            &folder.join(&row["model"]),
            &["--declare", &response, "--uncertainty", "0.2"],
        );
        let end = |key: &str| result[key].as_f64().unwrap();
        let known: f64 = row["probability"].parse().unwrap();
        assert!(end("range_lower") - 1e-9 <= known && known <= end("range_upper") + 1e-9);
        let gap = (end("range_upper") - end("reached_upper"))
            + (end("reached_lower") - end("range_lower"));
        println!(
            "| a response, weights ±20% | {} | {time:.0} | the outer range is {gap:.4} wider |",
            row["model"].trim_end_matches(".slpn")
        );
    }
}
