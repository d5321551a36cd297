//! BPMN, process trees and directly-follows models.
#![no_main]

use slpn_native::*;
use slpn_native_fuzz::*;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    exercise(bytes, &ReadOptions::default());
});
