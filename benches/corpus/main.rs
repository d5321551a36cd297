//! Times the engine and the command line on the reference data, beside Ebi and gzip.
//!
//! Arguments keep only the cases or sections that they name: `engine`, `files`, `hard`, `scaling`,
//! `mined`, `fitting` and `prepared`.
//! `PEER_SECONDS` is Ebi's time limit per case.

#[path = "../../tests/support/corpus.rs"]
mod corpus;
mod mined;
mod timing;

use std::io::Write;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use corpus::Case;
use slpn_native::{
    Bounds, Log, LogBuilder, Net, Options, ReadOptions, conformance, read_log, read_net,
};
use timing::{median, median_ms, peak_mb, process};

const NO_LIMIT: Duration = Duration::from_secs(3600);

fn main() {
    let folder = corpus::folder();
    let words: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let wanted = |name: &str| words.is_empty() || words.iter().any(|word| name.contains(word));
    let cases = corpus::cases(&folder);
    let chosen: Vec<&Case> =
        cases.iter().filter(|case| wanted("engine") || wanted(&case.name)).collect();
    let case = |name: &str| cases.iter().find(|case| case.name == name).unwrap();
    if !chosen.is_empty() {
        engine(&chosen);
    }
    if wanted("files") {
        files(&folder, ["roadfines.imf-align", "bpic12.imf-align", "bpic11.dfm-freq"].map(case));
    }
    if wanted("hard") {
        hard(
            [
                "hard/optional-16",
                "hard/loops-9",
                "bpic11.imf-freq",
                "bpic11.imf-uniform",
                "hard/unbounded-silent",
            ]
            .map(case),
        );
    }
    if wanted("scaling") {
        more_variants(case("bpic12.imf-align"));
        more_events(case("sepsis.imf-align"));
    }
    if wanted("mined") {
        mined::uemsc(&folder);
    }
    if wanted("fitting") {
        mined::fitting(&folder);
    }
    if wanted("prepared") {
        mined::prepared(case("bpic12.imf-align"));
    }
}

fn load(case: &Case) -> (Net, Log) {
    read(&case.model, &case.log)
}

fn read(model: &Path, log: &Path) -> (Net, Log) {
    let (format, options) = (ReadOptions::default(), Options::default());
    (read_net(model, &format, &options).unwrap(), read_log(log, &format, &options).unwrap())
}

fn variants(log: &Log) -> LogBuilder {
    let mut builder = LogBuilder::new();
    log.variants()
        .for_each(|variant| _ = builder.variant(variant.activities(), variant.probability()));
    builder
}

/// Every run gets a new log, so it builds the prefix tree, the chain and the steps from nothing.
fn engine_ms(net: &Net, variants: &LogBuilder, threads: usize, check: impl Fn(Bounds)) -> f64 {
    let mut options = Options::default();
    options.threads = threads;
    median_ms(|| {
        let log = variants.clone().build().unwrap();
        let started = Instant::now();
        let bounds = conformance(net, &log, &options).unwrap().bounds();
        let elapsed = started.elapsed();
        check(bounds);
        elapsed
    })
}

fn engine(cases: &[&Case]) {
    let seconds = std::env::var("PEER_SECONDS").map_or(10, |text| text.parse().unwrap());
    let has_ebi = seconds > 0 && process(Command::new("ebi").arg("--version"), NO_LIMIT).is_some();
    println!("\n| case | engine ms | Ebi ms | Ebi / engine |\n|---|--:|--:|--:|");
    let mut ratios = Vec::new();
    for case in cases {
        let (net, log) = load(case);
        let ours =
            engine_ms(&net, &variants(&log), 0, |bounds| case.check(bounds.lower, bounds.upper));
        let mut ebi = Command::new("ebi");
        ebi.args(["conformance", "unit-earth-movers", "-a"]).arg(&case.log).arg(&case.model);
        let started = Instant::now();
        let peer = match has_ebi.then(|| process(&mut ebi, Duration::from_secs(seconds))) {
            None => "- | -".to_owned(),
            Some(None) if started.elapsed().as_secs() < seconds => "fails | -".to_owned(),
            Some(None) => format!("> {} | > {:.0}", seconds * 1000, seconds as f64 * 1e3 / ours),
            Some(Some((time, _))) => {
                let theirs = time.as_secs_f64() * 1e3;
                ratios.extend((theirs > 100.0).then_some(theirs / ours));
                format!("{theirs:.0} | {:.0}", theirs / ours)
            }
        };
        println!("| {} | {ours:.3} | {peer} |", case.name);
    }
    if !ratios.is_empty() {
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        let least = ratios.iter().copied().fold(f64::INFINITY, f64::min);
        println!(
            "\nOn the {} cases that Ebi finishes in over 0.1 s: geometric mean {mean:.0}, least \
             {least:.0}.",
            ratios.len()
        );
    }
}

fn slpn(model: &Path, log: &Path, threads: usize) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_slpn"));
    command.args(["uemsc", "--json", "--threads", &threads.to_string()]).arg(model).arg(log);
    command
}

fn checked_run(command: &mut Command, case: &Case) -> Duration {
    let (time, output) = process(command, NO_LIMIT).unwrap();
    let json: serde_json::Value = serde_json::from_str(&output).unwrap();
    case.check(json["lower"].as_f64().unwrap(), json["upper"].as_f64().unwrap());
    time
}

fn files(folder: &Path, cases: [&Case; 3]) {
    println!(
        "\n| log | slpn ms | on one thread | gzip -t ms | slpn / gzip | peak MB \
         |\n|---|--:|--:|--:|--:|--:|"
    );
    for case in cases {
        let name = format!("{}.xes.gz", case.log.file_stem().unwrap().display());
        let log = folder.join("corpus/xes").join(&name);
        // Taking turns spreads the machine's noise over all three.
        let turn = |_| {
            let gzip = process(Command::new("gzip").arg("-t").arg(&log), NO_LIMIT).unwrap().0;
            [
                checked_run(&mut slpn(&case.model, &log, 0), case),
                checked_run(&mut slpn(&case.model, &log, 1), case),
                gzip,
            ]
        };
        let turns: Vec<[Duration; 3]> = (0..7).map(turn).collect();
        let [ours, alone, gzip] =
            [0, 1, 2].map(|column| median(turns.iter().map(|turn| turn[column]).collect()));
        println!(
            "| {name} | {ours:.0} | {alone:.0} | {gzip:.0} | {:.2} | {} |",
            ours / gzip,
            peak_mb(&slpn(&case.model, &log, 0))
        );
    }
}

fn hard(cases: [&Case; 5]) {
    println!("\n| case | slpn ms | on one thread | peak MB |\n|---|--:|--:|--:|");
    for case in cases {
        let [ours, alone] = [0, 1].map(|threads| {
            median_ms(|| checked_run(&mut slpn(&case.model, &case.log, threads), case))
        });
        println!(
            "| {} | {ours:.0} | {alone:.0} | {} |",
            case.name,
            peak_mb(&slpn(&case.model, &case.log, 0))
        );
    }
}

/// Grows a log with variants that splice two real ones at a shared activity. They have almost no
/// probability, so uEMSC keeps its known value.
fn more_variants(case: &Case) {
    println!("\n| variants on {} | engine ms | on one thread |\n|--:|--:|--:|", case.name);
    let (net, log) = load(case);
    let traces: Vec<Vec<&str>> =
        log.variants().map(|variant| variant.activities().collect()).collect();
    for factor in [1, 10, 100] {
        let mut grown = variants(&log);
        for (shift, index) in
            (1..factor).flat_map(|shift| (0..traces.len()).map(move |index| (shift, index)))
        {
            let (first, second) = (&traces[index], &traces[(index + 37 * shift) % traces.len()]);
            let cut = first.len() * (2 + shift % 3) / 5;
            let join =
                second.iter().position(|activity| *activity == first[cut]).unwrap_or(second.len());
            grown.variant(first[..cut].iter().chain(&second[join..]), 1e-30);
        }
        let [ours, alone] = [0, 1].map(|threads| {
            engine_ms(&net, &grown, threads, |bounds| case.check(bounds.lower, bounds.upper))
        });
        println!("| {} | {ours:.1} | {alone:.1} |", grown.build().unwrap().variants().len());
    }
}

/// Repeats a log's traces in an XES file, which leaves its variants and uEMSC as they are.
fn more_events(case: &Case) {
    println!("\n| events on {} | slpn ms | peak MB |\n|--:|--:|--:|", case.name);
    let (_, log) = load(case);
    let rarest = log.variants().map(|variant| variant.probability()).fold(1.0, f64::min);
    let (mut traces, mut events) = (String::new(), 0);
    for variant in log.variants() {
        let event = |name: &str| {
            format!("<event><string key=\"concept:name\" value=\"{name}\"/></event>\n")
        };
        let count = (variant.probability() / rarest).round() as usize;
        traces +=
            &format!("<trace>{}</trace>\n", variant.activities().map(event).collect::<String>())
                .repeat(count);
        events += count * variant.activities().len();
    }
    for factor in [10, 100] {
        let mut file = tempfile::NamedTempFile::new().unwrap();
        write!(file, "<log>{}</log>", traces.repeat(factor)).unwrap();
        let ours = median_ms(|| checked_run(&mut slpn(&case.model, file.path(), 0), case));
        println!(
            "| {} | {ours:.0} | {} |",
            events * factor,
            peak_mb(&slpn(&case.model, file.path(), 0))
        );
    }
}
