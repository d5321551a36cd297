//! The header is current, and C programs work through it.
#![cfg(all(unix, feature = "bridges"))]

#[path = "support/option_cases.rs"]
mod option_cases;

use std::path::Path;
use std::process::{Command, Output};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[test]
fn the_header_is_current() {
    let config = cbindgen::Config::from_file(Path::new(ROOT).join("cbindgen.toml")).unwrap();
    let bindings = cbindgen::Builder::new()
        .with_config(config)
        .with_src(Path::new(ROOT).join("src/bridge/c/mod.rs"))
        .generate()
        .unwrap();
    let (path, mut generated) = (Path::new(ROOT).join("include/slpn.h"), Vec::new());
    bindings.write(&mut generated);
    if std::env::var_os("UPDATE_GENERATED").is_some() {
        std::fs::write(&path, &generated).unwrap();
    }
    assert!(std::fs::read(path).unwrap() == generated, "run: scripts/generate");
}

/// Compiles a C file against the shared library that cargo has put beside this test.
fn compiled(source: &str) -> impl Fn(&[&str]) -> Output {
    let (folder, test) = (tempfile::tempdir().unwrap(), std::env::current_exe().unwrap());
    let (program, libraries) = (folder.path().join("program"), test.parent().unwrap().display());
    let mut compile = Command::new("cc");
    compile
        .current_dir(ROOT)
        .args(["-std=c99", "-Wall", "-Wextra", "-Werror", "-Iinclude", source, "-o"])
        .arg(&program);
    assert!(
        compile
            .args([&format!("-L{libraries}"), &format!("-Wl,-rpath,{libraries}"), "-lslpn_native"])
            .status()
            .unwrap()
            .success()
    );
    move |arguments| {
        let mut command = Command::new(folder.path().join("program"));
        // Cargo's own library path may lead to a build with other features.
        command.current_dir(ROOT).env_remove("LD_LIBRARY_PATH").args(arguments).output().unwrap()
    }
}

#[test]
fn every_option_works() {
    let run = compiled("tests/c/options.c");
    option_cases::check(|model, log, options| {
        let settings = options.iter().flat_map(|&(name, value)| [name, value]);
        let output = run(&[model, log].into_iter().chain(settings).collect::<Vec<_>>());
        (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
    });
}

#[test]
fn the_example_gives_what_rust_gives() {
    let (model, log, format) =
        ("examples/order-to-cash.pnml", "examples/orders.xes", Default::default());
    let net = slpn_native::read_net(model, &format, &Default::default()).unwrap();
    let events = slpn_native::read_log(log, &format, &Default::default()).unwrap();
    let uemsc = slpn_native::conformance(&net, &events, &Default::default()).unwrap().uemsc();
    let output = compiled("examples/uemsc.c")(&[model, log, "open"]);
    assert_eq!(
        String::from_utf8(output.stdout).unwrap(),
        format!("uEMSC {uemsc:.12}\nprobability 0.500000000000\n")
    );
}

#[test]
fn misuse_gives_a_status_and_a_message() {
    let output = compiled("tests/c/errors.c")(&[]);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn a_net_is_aligned_and_compared_with_a_log() {
    let output = compiled("tests/c/truth.c")(&[]);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn a_fitted_net_is_written_and_read_back() {
    let folder = tempfile::tempdir().unwrap();
    let output = compiled("tests/c/fit.c")(&[folder.path().join("net.pnml").to_str().unwrap()]);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
