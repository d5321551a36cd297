//! CSV, as a whole file and as one timestamp.
#![no_main]

use slpn_native::*;
use slpn_native_fuzz::*;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let format = ReadOptions::default();
    exercise(bytes, &format);
    let stamp = bytes.rsplit(|&byte| byte == b'\t').next().unwrap_or_default();
    exercise(&[b"case\tactivity\ttime\n1\ta\t", stamp].concat(), &format);
});
