//! Whether a measure is lower than chance alone would make it.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::{SlpnLog, SlpnNet, SlpnOptions, SlpnStatus, guard, required, settings};
use crate::analysis::{Significance, TestOptions};
use crate::run::Warnings;

/// How to test.
#[repr(C)]
pub struct SlpnTesting {
    /// How many logs to draw, or how often to shuffle. With 99, the least p-value is 0.01.
    pub repeats: u64,
    /// The same seed gives the same result.
    pub seed: u64,
    /// The number of cases in the first log and in the second. Only a log of probabilities needs it.
    pub cases: [u64; 2],
}

/// A measure beside what it would be by chance alone.
#[repr(C)]
pub struct SlpnSignificance {
    /// The measure of the given logs.
    pub observed: f64,
    /// Its median over the repeats.
    pub typical: f64,
    /// The share of all values, the observed one among them, that are no higher than it.
    pub p_value: f64,
}

fn asked(&SlpnTesting { repeats, seed, cases }: &SlpnTesting) -> TestOptions {
    TestOptions { repeats, seed, cases: cases.map(|own| (own > 0).then_some(own)) }
}

/// Returns the warnings.
fn store(found: Significance, result: &mut MaybeUninit<SlpnSignificance>) -> Warnings {
    let Significance { observed, p_value, .. } = found;
    result.write(SlpnSignificance { observed, typical: found.typical(), p_value });
    found.warnings
}

/// Sets a log's uEMSC beside that of logs with as many cases, drawn from the net itself.
#[unsafe(no_mangle)]
pub extern "C" fn slpn_test_uemsc(
    net: Option<&SlpnNet>,
    log: Option<&SlpnLog>,
    testing: Option<&SlpnTesting>,
    options: Option<&SlpnOptions>,
    result: Option<&mut MaybeUninit<SlpnSignificance>>,
    message: Option<&mut MaybeUninit<*mut c_char>>,
) -> SlpnStatus {
    guard(message, || {
        let (result, testing) = (required(result)?, asked(required(testing)?));
        let (net, log) = (&required(net)?.0, &required(log)?.0);
        Ok(store(crate::test_uemsc(net, log, &testing, &settings(options).options(None))?, result))
    })
}

/// Sets the EMSC of two logs beside what it is after their cases are shuffled between them.
#[unsafe(no_mangle)]
pub extern "C" fn slpn_test_emsc(
    first: Option<&SlpnLog>,
    second: Option<&SlpnLog>,
    testing: Option<&SlpnTesting>,
    options: Option<&SlpnOptions>,
    result: Option<&mut MaybeUninit<SlpnSignificance>>,
    message: Option<&mut MaybeUninit<*mut c_char>>,
) -> SlpnStatus {
    guard(message, || {
        let (result, testing) = (required(result)?, asked(required(testing)?));
        let (first, second) = (&required(first)?.0, &required(second)?.0);
        Ok(store(
            crate::test_emsc(first, second, &testing, &settings(options).options(None))?,
            result,
        ))
    })
}
