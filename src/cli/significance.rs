//! The option that sets a measure beside what chance alone would give.

use clap::Args;
use serde_json::json;
use slpn_native::{self as slpn, Significance, TestOptions};

use crate::report::Report;

#[derive(Args)]
pub struct Testing {
    /// Also say whether chance explains the value, from so many drawn or shuffled logs
    #[arg(long = "test", value_name = "N")]
    repeats: Option<u64>,
    /// For --test, the number of cases of a .slang; for two logs, both numbers with a comma
    #[arg(long, value_name = "N", value_delimiter = ',', requires = "repeats")]
    cases: Vec<u64>,
}

impl Testing {
    /// A single number of cases serves both logs.
    pub fn asked(&self, seed: u64) -> Option<TestOptions> {
        let mut testing = TestOptions::default();
        (testing.repeats, testing.seed) = (self.repeats?, seed);
        testing.cases = [self.cases.first().copied(), self.cases.last().copied()];
        Some(testing)
    }
}

pub fn add_test(report: &mut Report, tested: slpn::Result<Significance>) -> slpn::Result<()> {
    let Some(tested) = report.unless_limited("the test", tested)? else { return Ok(()) };
    let Significance { scores, p_value, verdict, .. } = &tested;
    let lines = [""].into_iter().chain(verdict.lines()).map(String::from).collect();
    report.append(lines, &tested.warnings);
    report.json["p_value"] = json!(p_value);
    report.json["typical"] = json!(tested.typical());
    report.json["scores"] = json!(scores);
    Ok(())
}
