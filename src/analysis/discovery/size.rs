//! How many cases a log stands for. The more it has, the finer the dependencies that it can show.

use crate::analysis::log_shares::chance::size;
use crate::model::Log;
use crate::run::{Error, Message, Result, Warnings, give, message};

pub(super) fn of_log(log: &Log, given: Option<u64>, warnings: &mut Warnings) -> Result<f64> {
    if log.has_counts() {
        warnings.extend(given.map(|_| Message::ignored("cases", "the log has its own counts")));
        return Ok(log.trace_count() as f64);
    }
    match given {
        Some(0) => Err(Error::input("the number of cases is 0, but must be at least 1")),
        Some(cases) => Ok(cases as f64),
        None => {
            let cases = size(log);
            let assumed = message![format!(
                "the log has only probabilities, and was taken for {cases} cases"
            )];
            warnings.push(assumed.remedy(message!["if it has more, ", give("cases")]));
            Ok(cases)
        }
    }
}
