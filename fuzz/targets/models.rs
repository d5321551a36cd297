//! BPMN, process trees and directly-follows models. The copy of a BPMN file that `fit` would write must open again.
#![no_main]

use slpn_native::*;
use slpn_native_fuzz::*;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (plain, mut with_pool) = (ReadOptions::default(), ReadOptions::default());
    with_pool.pool = Some("first".to_owned());
    for format in [plain, with_pool] {
        let Some(net) = exercise(bytes, &format) else { continue };
        let copy = std::env::temp_dir().join(format!("slpn-fuzz-{}.bpmn", std::process::id()));
        if write_net(&net, &copy, &options()).is_ok() {
            let again = read_net(copy.as_path(), &format, &options()).unwrap();
            assert_eq!(again.transitions().len(), net.transitions().len());
            std::fs::remove_file(copy).unwrap();
        }
    }
});
