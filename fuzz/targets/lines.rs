//! `.slpn` and `.slang`, and the decoding that every format goes through.
#![no_main]

use slpn_native::*;
use slpn_native_fuzz::*;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    exercise(bytes, &ReadOptions::default());
});
