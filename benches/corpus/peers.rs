//! The same questions to Ebi and to Storm.

use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use slpn_native::{
    Net, Options, ReadOptions, Specification, export_chain, read_net, specification_probability,
};

use crate::cases::{checked_run, engine_ms, load, slpn, variants};
use crate::corpus::{self, Case};
use crate::timing::{
    NO_LIMIT, median_ms, medians_in_turns_ms, peak_mb, peer_cells, peer_limit, process,
};

/// Its default.
const STORM_PRECISION: f64 = 1e-6;

/// Process against process. The engine's own time is there to show what start-up and parsing take.
pub fn ebi(cases: &[&Case]) {
    let has_ebi = !peer_limit().is_zero()
        && process(Command::new("ebi").arg("--version"), NO_LIMIT).is_some();
    println!(
        "\n| case | engine ms | peak MB | slpn ms | Ebi ms | Ebi / slpn |\n|---|--:|--:|--:|--:|--:|"
    );
    for case in cases {
        let mut command = slpn(&case.model, &case.log, 0);
        let mut ebi = Command::new("ebi");
        ebi.args(["conformance", "unit-earth-movers", "-a"]).arg(&case.log).arg(&case.model);
        let mut excuse = "-";
        let (ours, theirs) = medians_in_turns_ms(
            || checked_run(&mut command, case),
            || {
                let run = has_ebi.then(|| limited(&mut ebi))?;
                run.map(|(time, _)| time).inspect_err(|reason| excuse = reason).ok()
            },
        );
        let engine = (ours < 1e3).then(|| {
            let (net, log) = load(case);
            engine_ms(&net, &variants(&log), 0, |bounds| case.check(bounds.lower, bounds.upper))
        });
        let engine = engine.map_or("-".into(), |time| format!("{time:.3}"));
        let peer = peer_cells(ours, theirs, excuse);
        println!("| {} | {engine} | {} | {ours:.1} | {peer} |", case.name, peak_mb(&command));
    }
}

fn limited(command: &mut Command) -> Result<(Duration, String), &'static str> {
    let started = Instant::now();
    process(command, peer_limit())
        .ok_or_else(|| if started.elapsed() < peer_limit() { "fails" } else { "too slow" })
}

/// We start from the net. Storm is given the whole product, and its loading is counted apart.
pub fn storm(folder: &Path, cases: &[Case]) {
    if process(
        Command::new("python3").args(["-c", "import stormpy; stormpy.Environment.solver"]),
        NO_LIMIT,
    )
    .is_none()
    {
        return println!("\nStorm is left out, because python3 has no stormpy 2.");
    }
    println!(
        "\n| response on | states | Storm loads in ms | slpn ms | Storm ms | Storm / slpn |\n|---|--:|--:|--:|--:|--:|"
    );
    let read = |file: &Path| read_net(file, &ReadOptions::default(), &Options::default()).unwrap();
    for case in cases.iter().filter(|case| case.name.ends_with(".imf-align")) {
        let net = read(&case.model);
        let labels: Vec<&str> = net.transitions().iter().filter_map(|own| own.label()).collect();
        compare(&case.name, &net, labels[labels.len() / 3], labels[labels.len() / 2]);
    }
    for row in corpus::table(&folder.join("mined/responses.tsv"))
        .chunk_by(|a, b| a["model"] == b["model"])
        .map(|rows| &rows[0])
    {
        compare(
            row["model"].trim_end_matches(".slpn"),
            &read(&folder.join(&row["model"])),
            &row["a"],
            &row["b"],
        );
    }
}

fn compare(name: &str, net: &Net, first: &str, second: &str) {
    let options = Options::default();
    let response =
        Specification::declare(&format!("Response[\"{first}\", \"{second}\"]"), &options).unwrap();
    let mut value = 0.0;
    let ours = median_ms(|| {
        let started = Instant::now();
        value = specification_probability(net, &response, &options).unwrap().value;
        started.elapsed()
    });
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("chain.drn");
    let Ok(chain) = export_chain(net, Some(&response), &file, &options) else {
        return println!("| {name} | - | - | {ours:.3} | too large | - |");
    };
    let mut storm = Command::new("python3");
    storm.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/support/storm.py")).arg(&file);
    match limited(&mut storm) {
        Err(reason) => println!("| {name} | {} | - | {ours:.3} | {reason} | - |", chain.states),
        Ok((_, output)) => {
            let numbers: Vec<f64> = output
                .lines()
                .last()
                .unwrap()
                .split(' ')
                .map(|word| word.parse().unwrap())
                .collect();
            let [theirs, loading, solving] = [numbers[0], numbers[1] * 1e3, numbers[2] * 1e3];
            assert!(
                (theirs - value).abs() <= 2.0 * STORM_PRECISION * value,
                "{name}: {theirs} and {value}"
            );
            println!(
                "| {name} | {} | {loading:.1} | {ours:.3} | {solving:.3} | {:.2} |",
                chain.states,
                solving / ours
            );
        }
    }
}
