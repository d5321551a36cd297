use slpn_native::*;

use crate::fixtures::*;

fn choice() -> Net {
    net(&[("a", 5.0, &[0], &[1]), ("b", 2.0, &[0], &[1]), ("c", 3.0, &[0], &[1])])
}

#[test]
fn measures_follow_their_formulas() {
    // One log on each side of the point where the formulas are rearranged.
    for counts in [[6, 3, 1], [1, 1, 30]] {
        let result = conformance(
            &choice(),
            &log(&[("a", counts[0]), ("b", counts[1]), ("b x", counts[2])]),
            &options(),
        )
        .unwrap();
        let l = counts.map(|count| count as f64 / counts.iter().sum::<u64>() as f64);
        let sum = |term: fn(f64, f64) -> f64| {
            (term(l[0], 0.5) + term(l[1], 0.2) + term(l[2], 0.0) + 0.3) / 2.0
        };
        assert_close(result.uemsc(), l[0].min(0.5) + l[1].min(0.2));
        assert_close(
            result.hellinger().lower,
            1.0 - sum(|l, m| (l.sqrt() - m.sqrt()).powi(2)).sqrt(),
        );
        assert_close(result.chi_squared().lower, 1.0 - sum(|l, m| (l - m).powi(2) / (l + m)));
        let divergence = sum(|l, m| {
            l * (2.0 * l / (l + m)).log2()
                + if m > 0.0 { m * (2.0 * m / (l + m)).log2() } else { 0.0 }
        });
        assert_close(result.jensen_shannon().lower, 1.0 - divergence.sqrt());
        let entropy = -l[2] * l[2].log2() - (1.0 - l[2]) * (1.0 - l[2]).log2();
        assert_close(
            result.entropic_relevance().unwrap().lower,
            entropy + l[0] - l[1] * 0.2_f64.log2() + l[2] * 3.0 * 2.0,
        );
    }
}

#[test]
fn a_perfect_fit_is_one() {
    let result = conformance(&choice(), &log(&[("a", 5), ("b", 2), ("c", 3)]), &options()).unwrap();
    for value in
        [result.bounds(), result.hellinger(), result.chi_squared(), result.jensen_shannon()]
    {
        assert_close(value.lower, 1.0);
    }
}

#[test]
fn entropic_relevance_survives_underflow() {
    let net = net(&[("a", 1.0, &[0], &[0]), ("b", 1.0, &[0], &[1])]);
    let result = conformance(&net, &log(&[(&("a ".repeat(2999) + "b"), 1)]), &options()).unwrap();
    assert_close(result.entropic_relevance().unwrap().lower, 3000.0);
}

#[test]
fn bounded_results_bound_every_measure_or_decline() {
    let unbounded = net(&[
        ("", 1.0, &[0], &[0, 2]),
        ("a", 5.0, &[0], &[1]),
        ("b", 2.0, &[0], &[1]),
        ("c", 3.0, &[0], &[1]),
    ]);
    let small = options_with(|options| options.limits.max_markings = 500);
    let fitting = log(&[("a", 1), ("b", 1), ("x", 1)]);
    let measures = |r: Conformance| {
        [r.hellinger(), r.chi_squared(), r.jensen_shannon(), r.entropic_relevance().unwrap()]
    };
    let exact = measures(conformance(&choice(), &fitting, &small).unwrap());
    for (bounds, exact) in
        measures(conformance(&unbounded, &fitting, &small).unwrap()).into_iter().zip(exact)
    {
        assert!(
            bounds.lower <= exact.lower && exact.lower <= bounds.upper && bounds.width() < 1e-7,
            "{exact} is not {bounds}"
        );
    }
    let wide = options_with(|o| (o.limits.max_markings, o.wide_bounds) = (0, true));
    let undecided = conformance(&half_endless(), &log(&[("pay", 1), ("", 1)]), &wide).unwrap();
    assert_eq!(undecided.entropic_relevance(), None);
}

#[test]
fn a_part_of_a_log_is_scaled_up() {
    let net = net(&[("a", 3.0, &[0], &[1]), ("b", 1.0, &[0], &[1])]);
    let mut log = LogBuilder::new();
    log.variant(["a"], 0.01).variant(["x"], 0.01);
    let found = conformance(&net, &log.build().unwrap(), &options()).unwrap();
    assert_eq!((found.uemsc(), found.ceiling()), (0.5, Some(0.5)));
    assert_warns(found.warnings(), "add up to 0.02");
}

#[test]
fn a_zero_is_explained() {
    let warnings = |net: &Net, trace: &str| {
        conformance(net, &log(&[(trace, 1)]), &options_with(|own| own.exact_labels = true))
            .unwrap()
            .warnings()
            .to_vec()
    };
    let single = |label: &str| net(&[(label, 1.0, &[0], &[1])]);
    assert_warns(
        &warnings(&single("A+complete"), "A"),
        "--classifier concept:name,lifecycle:transition",
    );
    assert_warns(&warnings(&single("A"), "A+complete"), "--classifier concept:name");
    assert_warns(&warnings(&single("A"), "a"), "letter case");
    assert_warns(
        &warnings(&net(&[("A ", 1.0, &[0], &[1]), ("B", 1.0, &[1], &[2])]), "A B"),
        "\"A \" and the log's \"A\"",
    );
    assert_warns(
        &warnings(&net(&[("tau", 1.0, &[0], &[1]), ("A", 1.0, &[1], &[2])]), "A"),
        "--silent tau",
    );
    assert_warns(
        &warnings(&net(&[("t1", 1.0, &[0], &[1]), ("A", 1.0, &[1], &[2])]), "A"),
        "\"t1\"",
    );
    assert_warns(&warnings(&net(&[("A", 0.0, &[0], &[1])]), "A"), "weight 0");
    assert_eq!(warnings(&single("A"), "A"), [""; 0]);
}

#[test]
fn labels_stay_text_in_csv_and_dot() {
    let label = "=1+1,\"<b>\\N&lt;\n";
    let net = net(&[(label, 1.0, &[0], &[1])]);
    let result = conformance(
        &net,
        &LogBuilder::new().trace([label], 1).trace(["-2"], 3).clone().build().unwrap(),
        &options(),
    )
    .unwrap();
    let (mut table, mut dot) = (Vec::new(), Vec::new());
    write_variants_csv(&result, Sink::stream("table", &mut table), &options()).unwrap();
    let rows: Vec<_> =
        csv::Reader::from_reader(&table[..]).into_records().map(Result::unwrap).collect();
    assert_eq!(rows[0], vec!["[\"-2\"]", "1", "3", "0.75", "0.0", "0.0", "", "0.75"]);
    assert_eq!(serde_json::from_str::<Vec<String>>(&rows[1][0]).unwrap(), [label]);

    write_dot(
        &state_graph(&net, None, &options()).unwrap(),
        Sink::stream("dot", &mut dot),
        &options(),
    )
    .unwrap();
    assert!(
        String::from_utf8(dot)
            .unwrap()
            .contains(r#"s1 -> s2 [label="=1+1,\"<b>\\N&amp;lt;\n\n1"];"#)
    );
}
