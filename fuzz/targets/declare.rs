//! Declare and ProbDeclare files.
#![no_main]

use slpn_native::*;
use slpn_native_fuzz::*;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(constraints) = read_constraints(source(bytes), &ReadOptions::default(), &options()) {
        _ = compliance(&looping_net(), &constraints[..constraints.len().min(4)], &options());
    }
});
