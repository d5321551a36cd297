//! Discovered nets on the halves of their logs that they have not seen, beside the aligned fits of mined nets.

use std::path::Path;
use std::time::Instant;

use slpn_native::{
    DiscoveryOptions, FitOptions, Net, Options, ReadOptions, conformance, discover, fit, read_log,
};

use crate::cases::read;
use crate::corpus;

/// On one thread, so that the times are CPU times.
pub fn all(folder: &Path) {
    let (folder, mut options) = (folder.join("discovery"), Options::default());
    options.threads = 1;
    let options = &options;
    println!("\n| log | net | transitions | uEMSC | bits | s |\n|---|---|--:|--:|--:|--:|");
    for row in corpus::table(&folder.join("expected.tsv")) {
        let path = |ending: &str| folder.join(format!("{}.{ending}", row["log"]));
        let (mined, seen) = read(&path("imf.slpn"), &path("train.slang.gz"));
        let unseen = read_log(path("test.slang.gz"), &ReadOptions::default(), options).unwrap();
        let measure = |kind: &str, make: &dyn Fn() -> Net| {
            let started = Instant::now();
            let (net, seconds) = (make(), started.elapsed().as_secs_f64());
            let found = conformance(&net, &unseen, options).unwrap();
            println!(
                "| {} | {kind} | {} | {:.3} | {:.2} | {seconds:.2} |",
                row["log"],
                net.transitions().len(),
                found.uemsc(),
                found.entropic_relevance().unwrap().upper
            );
        };
        let discovered = |max_transitions: Option<usize>| {
            let mut asked = DiscoveryOptions::default();
            (asked.cases, asked.max_transitions) = (row["cases"].parse().ok(), max_transitions);
            discover(&seen, &asked, options).unwrap().net
        };
        measure("mined", &|| fit(&mined, &seen, &FitOptions::default(), options).unwrap().net);
        measure("discovered", &|| discovered(None));
        measure("small", &|| discovered(Some(mined.transitions().len())));
    }
}
