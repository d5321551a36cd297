//! The reference data, which is not part of the project. `SLPN_DATA` names its folder.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

pub fn folder() -> PathBuf {
    let default = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared");
    let folder = std::env::var_os("SLPN_DATA").map_or(default, PathBuf::from);
    assert!(
        folder.join("corpus/expected.tsv").is_file(),
        "no reference data in {}",
        folder.display()
    );
    folder
}

/// The rows of a tab-separated file, by column name.
pub fn table(path: &Path) -> Vec<HashMap<String, String>> {
    let mut reader = csv::ReaderBuilder::new().delimiter(b'\t').from_path(path).unwrap();
    let header = reader.headers().unwrap().clone();
    let named = |row: csv::StringRecord| {
        header.iter().map(String::from).zip(row.iter().map(String::from)).collect()
    };
    reader.records().map(|row| named(row.unwrap())).collect()
}

/// A net and a log with their known uEMSC.
pub struct Case {
    pub name: String,
    pub model: PathBuf,
    pub log: PathBuf,
    pub lower: f64,
    pub upper: f64,
}

impl Case {
    /// From a row whose paths start at `folder`.
    pub fn new(folder: &Path, row: &HashMap<String, String>) -> Self {
        Self {
            name: row["model"].trim_end_matches(".slpn").to_owned(),
            model: folder.join(&row["model"]),
            log: folder.join(&row["log"]),
            lower: row["lower"].parse().unwrap(),
            upper: row["upper"].parse().unwrap(),
        }
    }

    /// Panics unless the bounds are close together and agree with the known ones to 1e-9 relative.
    pub fn check(&self, lower: f64, upper: f64) {
        let agrees = lower <= self.upper * (1.0 + 1e-9) && upper >= self.lower * (1.0 - 1e-9);
        assert!(
            agrees && upper - lower <= 1e-9,
            "{}: got {lower} to {upper}, expected {}",
            self.name,
            self.lower
        );
    }
}

pub fn cases(folder: &Path) -> Vec<Case> {
    let corpus = folder.join("corpus");
    table(&corpus.join("expected.tsv")).iter().map(|row| Case::new(&corpus, row)).collect()
}
