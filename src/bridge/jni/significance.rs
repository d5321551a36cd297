//! The operations that set a measure beside what chance alone would give.

use super::operation::{Call, Operation};
use super::registry::Held;
use super::wire::message;
use crate::analysis::{self, Significance, TestOptions};
use crate::model::{Log, Net};
use crate::run::Result;

pub(super) fn operations() -> Vec<Operation> {
    vec![Operation::new(160, "testUemsc", of_uemsc), Operation::new(161, "testEmsc", of_emsc)]
}

message! {
    struct TestAsked { repeats: u64, seed: u64, first_cases: Option<u64>, second_cases: Option<u64> }
}

impl TestAsked {
    fn options(&self) -> TestOptions {
        TestOptions {
            repeats: self.repeats,
            seed: self.seed,
            cases: [self.first_cases, self.second_cases],
        }
    }
}

message! {
    struct SignificanceReply { observed: f64, typical: f64, scores: Vec<f64>, probability: f64, verdict: String, warnings: Vec<String> }
}

impl SignificanceReply {
    fn new(tested: Significance) -> Self {
        let typical = tested.typical();
        let Significance { observed, scores, p_value, verdict, warnings } = tested;
        Self { observed, typical, scores, probability: p_value, verdict, warnings }
    }
}

message! {
    struct TestNet { net: Held<Net>, log: Held<Log>, asked: TestAsked }
}

fn of_uemsc(TestNet { net, log, asked }: TestNet, call: &Call<'_>) -> Result<SignificanceReply> {
    analysis::test_uemsc(&net, &log, &asked.options(), &call.options).map(SignificanceReply::new)
}

message! {
    struct TestLogs { first: Held<Log>, second: Held<Log>, asked: TestAsked }
}

fn of_emsc(
    TestLogs { first, second, asked }: TestLogs,
    call: &Call<'_>,
) -> Result<SignificanceReply> {
    analysis::test_emsc(&first, &second, &asked.options(), &call.options)
        .map(SignificanceReply::new)
}
