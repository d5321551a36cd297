//! The option that sets a measure beside what chance alone would give.

use clap::Args;
use serde_json::json;
use slpn_native::{Significance, TestOptions};

use crate::report::{Report, short};

/// At or below this, the sentence says that chance does not explain the value.
const SIGNIFICANT: f64 = 0.05;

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

pub fn add_drawn_logs(report: &mut Report, tested: &Significance) {
    let verdicts = ["the log is not from this net", "the log may well be from this net"];
    add(report, tested, "On logs of this size that it drew itself, the net scores", verdicts);
}

pub fn add_shuffled_logs(report: &mut Report, tested: &Significance) {
    let verdicts = ["the logs are not from one process", "the logs may well be from one process"];
    add(report, tested, "With their cases shuffled between them, the logs score", verdicts);
}

fn add(report: &mut Report, tested: &Significance, opening: &str, [unlikely, likely]: [&str; 2]) {
    let Significance { scores, p_value, .. } = tested;
    let [lowest, highest] = [scores[0], scores[scores.len() - 1]].map(short);
    let is_too_few = 1.0 / (scores.len() + 1) as f64 > SIGNIFICANT;
    let verdict = match *p_value <= SIGNIFICANT {
        true => format!("Chance hardly explains the lower value here, so {unlikely}"),
        false if is_too_few => {
            "These repeats are too few to tell whether chance explains the value here".into()
        }
        false => format!("Chance can explain the value here, so {likely}"),
    };
    let lines = vec![
        String::new(),
        format!("{opening} about {}, and from {lowest} to {highest}.", short(tested.typical())),
        format!("{verdict} (p = {}).", short(*p_value)),
    ];
    report.append(lines, &tested.warnings);
    report.json["p_value"] = json!(p_value);
    report.json["typical"] = json!(tested.typical());
    report.json["scores"] = json!(scores);
}
