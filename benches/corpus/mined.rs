//! Nets as a miner gives them: uEMSC beside an earlier release, fitting beside SLPNMiner, and batches.

use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use slpn_native::{FitOptions, Objective, Options, PreparedConformance, conformance, fit};

use crate::cases::{checked_run, load, read, slpn};
use crate::corpus::{self, Case};
use crate::timing::{NO_LIMIT, median_ms, medians_in_turns_ms, peer_cells, process};

/// Times another `slpn` program on the same files.
pub fn beside_baseline(cases: &[Case], program: &OsStr) {
    println!("\n| net | slpn ms | baseline ms | baseline / slpn |\n|---|--:|--:|--:|");
    for case in cases {
        let mut command = slpn(&case.model, &case.log, 0);
        let mut baseline = Command::new(program);
        baseline.args(command.get_args());
        let (ours, theirs) = medians_in_turns_ms(
            || checked_run(&mut command, case),
            || process(&mut baseline, NO_LIMIT).map(|(time, _)| time),
        );
        println!("| {} | {ours:.1} | {} |", case.name, peer_cells(ours, theirs, "fails"));
    }
}

/// From weights of 1. SLPNMiner's figures come with the data, and are not of this run.
pub fn fitting(folder: &Path) {
    println!(
        "\n| net | uEMSC | best known | s | entropic relevance | best known | s | SLPNMiner \
         |\n|---|--:|--:|--:|--:|--:|--:|--:|"
    );
    for row in corpus::table(&folder.join("fitting/expected.tsv")) {
        let (net, log) = read(&folder.join(&row["model"]), &folder.join(&row["log"]));
        let net = net.with_weights(&vec![1.0; net.transitions().len()]).unwrap();
        let [(best, best_seconds), (likeliest, likeliest_seconds)] =
            [Objective::Uemsc, Objective::Likelihood].map(|objective| {
                let (mut fitting, started) = (FitOptions::default(), Instant::now());
                fitting.objective = objective;
                let found = fit(&net, &log, &fitting, &Options::default()).unwrap();
                (found.after, started.elapsed().as_secs_f64())
            });
        println!(
            "| {} | {:.6} | {} | {best_seconds:.2} | {:.5} | {} | {likeliest_seconds:.2} | {} |",
            row["model"],
            best.uemsc(),
            row["uemsc"],
            likeliest.entropic_relevance().unwrap().upper,
            row["entropic_relevance"],
            row["slpn_miner"],
        );
    }
}

pub fn prepared(case: &Case) {
    const VECTORS: usize = 256;
    let ((net, log), options) = (load(case), Options::default());
    let vector = |number: usize| -> Vec<f64> {
        let factors = (number..).map(|index| 1.0 + (index % 17) as f64 / 8.0);
        net.weights().iter().zip(factors).map(|(weight, factor)| weight * factor).collect()
    };
    let vectors: Vec<Vec<f64>> = (0..VECTORS).map(vector).collect();
    let mut prepared = PreparedConformance::new(&net, &log);
    let expected = prepared.uemsc_of_each(&vectors, &options).unwrap();
    println!("\n| evaluation of {} | a second |\n|---|--:|", case.name);
    let measure = |name: &str, evaluate: &mut dyn FnMut() -> Vec<f64>| {
        let milliseconds = median_ms(|| {
            let started = Instant::now();
            let mut pairs = evaluate().into_iter().zip(&expected);
            assert!(pairs.all(|(found, known)| (found / known.lower - 1.0).abs() < 1e-10));
            started.elapsed()
        });
        println!("| {name} | {:.0} |", VECTORS as f64 * 1e3 / milliseconds);
    };
    let each =
        |value: &mut dyn FnMut(&[f64]) -> f64| vectors.iter().map(|own| value(own)).collect();
    measure("from nothing", &mut || {
        each(&mut |own| {
            conformance(&net.with_weights(own).unwrap(), &log, &options).unwrap().uemsc()
        })
    });
    measure("prepared", &mut || each(&mut |own| prepared.uemsc(own, &options).unwrap().lower));
    measure("with the gradient", &mut || {
        each(&mut |own| prepared.uemsc_gradient(own, &options).unwrap().value)
    });
    measure("in a batch", &mut || {
        prepared
            .uemsc_of_each(&vectors, &options)
            .unwrap()
            .iter()
            .map(|found| found.lower)
            .collect()
    });
}
