//! The files in `files` were written by the release that they are named after, and must go on opening.

use slpn_native::*;

use crate::fixtures::{assert_close, options, probability};

fn net(name: &str) -> Net {
    read_net(format!("tests/released/files/{name}"), &ReadOptions::default(), &options()).unwrap()
}

#[test]
fn the_nets_and_logs_of_each_release_still_open() {
    for (release, expected) in [("0.2.0", 0.9508090715976886), ("0.3.0", 0.9340883196145873)] {
        let file = format!("tests/released/files/{release}.slang");
        let log = read_log(file, &ReadOptions::default(), &options()).unwrap();
        for format in ["slpn", "pnml"] {
            let found = conformance(&net(&format!("{release}.{format}")), &log, &options());
            assert_close(found.unwrap().uemsc(), expected);
        }
    }
}

#[test]
fn a_fitted_bpmn_file_has_the_odds_of_its_fit() {
    assert!((probability(&net("0.3.0.bpmn"), "a") - 0.35).abs() < 1e-6);
}
