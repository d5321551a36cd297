//! Times the engine and the command line on the reference data, beside Ebi, Storm and gzip.
//!
//! Arguments keep only the cases or sections that they name: `ebi`, `storm`, `files`, `scaling`,
//! `baseline`, `peak`, `fitting`, `discovery`, `prepared` and `questions`.

mod cases;
#[path = "../../tests/support/corpus.rs"]
mod corpus;
mod discovery;
mod mined;
mod peak;
mod peers;
mod questions;
mod scaling;
mod timing;

use corpus::Case;

fn main() {
    let folder = corpus::folder();
    let words: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_wanted = |section: &str| words.is_empty() || words.iter().any(|word| word == section);
    let mut cases = corpus::cases(&folder);
    let mined = corpus::table(&folder.join("mined/expected.tsv"));
    cases.extend(
        mined
            .iter()
            .map(|row| Case::new(&folder, row))
            .filter(|case| case.name.starts_with("mined/")),
    );
    let is_named =
        |case: &&Case| is_wanted("ebi") || words.iter().any(|word| case.name.contains(word));
    let chosen: Vec<&Case> = cases.iter().filter(is_named).collect();
    let case = |name: &str| cases.iter().find(|case| case.name == name).unwrap();
    if !chosen.is_empty() {
        peers::ebi(&chosen);
    }
    if is_wanted("storm") {
        peers::storm(&folder, &cases);
    }
    if is_wanted("files") {
        scaling::files(
            &folder,
            ["roadfines.imf-align", "bpic12.imf-align", "bpic11.dfm-freq"].map(case),
        );
    }
    if is_wanted("scaling") {
        scaling::more_variants(case("bpic12.imf-align"));
        scaling::more_events(case("sepsis.imf-align"));
    }
    if let Some(program) = std::env::var_os("BASELINE").filter(|_| is_wanted("baseline")) {
        mined::beside_baseline(&cases, &program);
    }
    if is_wanted("peak") {
        peak::dense(case("mined/bpic12.im"));
    }
    if is_wanted("fitting") {
        mined::fitting(&folder);
    }
    if is_wanted("discovery") {
        discovery::all(&folder);
    }
    if is_wanted("prepared") {
        mined::prepared(case("bpic12.imf-align"));
    }
    if is_wanted("questions") {
        questions::all(&folder, &cases);
    }
}
