//! DFAs in JSON.
#![no_main]

use slpn_native::*;
use slpn_native_fuzz::*;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    solve(read_dfa(source(bytes), &ReadOptions::default(), &options()));
});
