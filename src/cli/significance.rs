//! The option that sets a measure beside what chance alone would give.

use crate::{Significance, TestOptions};
use clap::Args;

use super::report::Report;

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
        let cases = [self.cases.first().copied(), self.cases.last().copied()];
        Some(TestOptions { repeats: self.repeats?, seed, cases })
    }
}

pub fn add_test(report: &mut Report, tested: crate::Result<Significance>) -> crate::Result<()> {
    let Some(tested) = report.unless_limited("the test", tested)? else { return Ok(()) };

    let lines = [""].into_iter().chain(tested.verdict.lines()).map(String::from).collect();
    report.append(lines, tested.warnings.messages());
    report.add_keys(&tested);
    Ok(())
}
