//! How many cases a log stands for. The more it has, the finer the dependencies that it can show.

use crate::model::Log;
use crate::run::{Error, Message, Result, Warnings, give, message};

/// The rarest variant is tried as up to so many cases.
const MOST_OF_RAREST: u32 = 1_000;
/// Probabilities that were not counted stand for no more cases than this.
const MOST_CASES: f64 = 1e6;
/// A file's probabilities may be rounded.
const COUNT_TOLERANCE: f64 = 0.01;

pub(super) fn of_log(log: &Log, given: Option<u64>, warnings: &mut Warnings) -> Result<f64> {
    if log.variants().all(|variant| variant.count().is_some()) {
        warnings.extend(given.map(|_| Message::ignored("cases", "the log has its own counts")));
        return Ok(log.trace_count() as f64);
    }
    match given {
        Some(0) => Err(Error::input("the number of cases is 0, but must be at least 1")),
        Some(cases) => Ok(cases as f64),
        None => {
            let cases = implied(log.probabilities());
            let assumed = message![format!(
                "the log has only probabilities, and was taken for {cases} cases"
            )];
            warnings.push(assumed.remedy(message!["if it has more, ", give("cases")]));
            Ok(cases)
        }
    }
}

fn implied(shares: &[f64]) -> f64 {
    let rarest = shares.iter().copied().fold(1.0, f64::min);
    let is_whole = |count: f64| (count - count.round()).abs() <= COUNT_TOLERANCE;
    let sizes = (1..=MOST_OF_RAREST).map(|count| (f64::from(count) / rarest).round());
    let counted = sizes
        .take_while(|&cases| cases < 1e12)
        .find(|cases| shares.iter().all(|share| is_whole(share * cases)));
    counted.unwrap_or((1.0 / rarest).round().min(MOST_CASES))
}
