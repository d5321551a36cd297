//! The cases that every way into the library has to agree on. `OptionsTest.java` runs them too.

use slpn_native::settings::SETTINGS;

/// `run` gets the net, the log and the options, and returns the exit status and standard output.
pub fn check(run: impl Fn(&str, &str, &[(&str, &str)]) -> (i32, String)) {
    let rows = || include_str!("../options/cases.tsv").lines().skip(1);
    for name in SETTINGS.iter().flat_map(|setting| setting.alias.into_iter().chain([setting.name]))
    {
        assert!(rows().any(|row| row.contains(&format!("{name}="))), "no case has {name}");
    }
    for row in rows() {
        let [options, model, log, expected] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let options: Vec<_> = options.split(' ').map(|one| one.split_once('=').unwrap()).collect();
        let [model, log] = [model, log].map(|file| format!("tests/options/{file}"));
        let (status, output) = run(&model, &log, &options);
        assert_eq!(
            ["", "input", "refused", "limit"][status as usize],
            if expected.parse::<f64>().is_ok() { "" } else { expected },
            "{row}"
        );
        if let Ok(expected) = expected.parse::<f64>() {
            let value: f64 = output.split_whitespace().nth(1).unwrap().parse().unwrap();
            assert!((value - expected).abs() < 1e-8, "{row}: {value}");
        }
    }
}
