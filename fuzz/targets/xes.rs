//! XES, with enough events in front for the shortcut to be taken half the time.
#![no_main]

use slpn_native::*;
use slpn_native_fuzz::*;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut format = ReadOptions::default();
    format.classifier = bytes.len().is_multiple_of(3).then(|| "Both".into());
    let start = "<log><global><string key=\"concept:name\" value=\"x\"/></global><trace>";
    let events = "<event/>".repeat(if bytes.len().is_multiple_of(2) { 500 } else { 0 });
    exercise(&[start.as_bytes(), events.as_bytes(), b"</trace>", bytes].concat(), &format);
    exercise(&[b"<log>", bytes].concat(), &format);
});
