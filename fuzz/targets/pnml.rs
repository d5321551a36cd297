//! PNML.
#![no_main]

use slpn_native::*;
use slpn_native_fuzz::*;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut format = ReadOptions::default();
    format.timed_weights = bytes.len().is_multiple_of(2).then_some(TimedWeights::Mean);
    exercise(bytes, &format);
});
