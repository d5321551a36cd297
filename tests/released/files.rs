//! The files in `files` were written by the release that they are named after, and must go on opening.

use slpn_native::*;

use crate::fixtures::{assert_close, options};

#[test]
fn what_release_0_2_0_wrote_still_opens() {
    let format = ReadOptions::default();
    let log = read_log("tests/released/files/0.2.0.slang", &format, &options()).unwrap();
    for name in ["0.2.0.slpn", "0.2.0.pnml"] {
        let net = read_net(format!("tests/released/files/{name}"), &format, &options()).unwrap();
        assert_close(conformance(&net, &log, &options()).unwrap().uemsc(), 0.9508090715976886);
    }
}
