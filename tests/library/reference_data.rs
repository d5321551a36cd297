//! Real nets and logs with known answers. `scripts/test` includes these if the data is there.

use std::path::Path;

use slpn_native::*;

use crate::corpus;
use crate::fixtures::*;

fn compare(model: &Path, log: &Path, format: &ReadOptions) -> Conformance {
    conformance(
        &read_net(model, format, &options()).unwrap(),
        &read_log(log, format, &options()).unwrap(),
        &options(),
    )
    .unwrap()
}

#[test]
#[ignore = "needs the reference data"]
fn the_corpus_has_its_known_values() {
    let folder = corpus::folder();
    for case in corpus::cases(&folder) {
        let result = compare(&case.model, &case.log, &ReadOptions::default());
        case.check(result.bounds().lower, result.bounds().upper);
        assert_eq!(result.is_exact(), case.name != "hard/unbounded-silent", "{}", case.name);
    }
}

#[test]
#[ignore = "needs the reference data"]
fn the_mined_nets_have_their_known_values() {
    let folder = corpus::folder();
    for row in corpus::table(&folder.join("mined/expected.tsv")) {
        let case = corpus::Case::new(&folder, &row);
        if case.name.contains("bpic19") {
            // It takes a minute without full optimisation, and the benchmark checks it.
            continue;
        }
        let result = compare(&case.model, &case.log, &ReadOptions::default());
        case.check(result.bounds().lower, result.bounds().upper);
        assert!(result.entropic_relevance().is_some(), "{}", case.name);
        let fitting = || result.variants().filter(|variant| variant.net_log10.is_finite());
        let bits = |row: VariantConformance<'_>| {
            -row.variant.probability() * row.net_log10 * std::f64::consts::LOG2_10
        };
        if let Ok(expected) = row["bits"].parse::<f64>() {
            assert_eq!(fitting().count().to_string(), row["fitting"], "{}", case.name);
            assert!((fitting().map(bits).sum::<f64>() - expected).abs() < 1e-8, "{}", case.name);
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn the_mined_nets_have_their_known_responses_and_one_outcome() {
    let folder = corpus::folder();
    for row in corpus::table(&folder.join("mined/responses.tsv")) {
        let net =
            read_net(folder.join(&row["model"]), &ReadOptions::default(), &options()).unwrap();
        let formula = format!("G({:?} -> F {:?})", row["a"], row["b"]);
        let response = Specification::ltlf(&formula, &options()).unwrap();
        let result = specification_probability(&net, &response, &options()).unwrap();
        assert!(result.is_exact);
        assert_close(result.value, row["probability"].parse().unwrap());
        let ends = outcomes(&net, &options()).unwrap();
        assert!(ends.is_exact && ends.outcomes.len() == 1 && ends.livelock == 0.0);
    }
}

#[test]
#[ignore = "needs the reference data"]
fn the_original_logs_have_the_same_variants() {
    let folder = corpus::folder();
    for name in ["bpic11", "bpic12", "bpic13-cp", "bpic20-dd", "roadfines", "sepsis"] {
        let format = format_with(|format| {
            format.classifier =
                name.starts_with("bpic13").then(|| "concept:name,lifecycle:transition".into())
        });
        let [original, variants] =
            [format!("corpus/xes/{name}.xes.gz"), format!("corpus/{name}.slang")].map(|file| {
                let log = read_log(folder.join(file), &format, &options()).unwrap();
                traces(&log)
                    .into_iter()
                    .zip(log.variants().map(Variant::probability))
                    .collect::<std::collections::BTreeMap<_, _>>()
            });
        assert!(original == variants, "{name}");
    }
}

#[test]
#[ignore = "needs the reference data"]
fn other_tools_files_have_their_known_values() {
    let folder = corpus::folder().join("files");
    for row in corpus::table(&folder.join("uemsc.tsv")) {
        let option = |name: &str| row["options"].split(' ').skip_while(|word| *word != name).nth(1);
        let format = format_with(|format| {
            // The values are those of ProM and Ebi.
            (format.timed_weights, format.final_markings) =
                (Some(TimedWeights::Weights), FinalMarkings::Ignore);
            format.classifier = option("--classifier").map(String::from);
            format.silent = option("--silent")
                .into_iter()
                .flat_map(|labels| labels.split(','))
                .map(String::from)
                .collect();
        });
        assert_close(
            compare(&folder.join(&row["model"]), &folder.join(&row["log"]), &format).uemsc(),
            row["uemsc"].parse().unwrap(),
        );
    }
    for row in corpus::table(&folder.join("counts.tsv")) {
        let log = read_log(folder.join(&row["log"]), &ReadOptions::default(), &options()).unwrap();
        let counts = [log.trace_count(), log.event_count(), log.activities().len() as u64];
        assert_eq!(
            counts,
            ["traces", "events", "activities"].map(|column| row[column].parse::<u64>().unwrap()),
            "{}",
            row["log"]
        );
    }
}

#[test]
#[ignore = "needs the reference data"]
fn every_other_file_is_read_or_explained() {
    let folder = corpus::folder();
    for entry in folder.join("files").read_dir().unwrap().map(Result::unwrap) {
        let (name, format) = (entry.file_name().into_string().unwrap(), ReadOptions::default());
        let result = match name.starts_with("decl") {
            true => read_constraints(entry.path(), &format, &options()).map(drop),
            false => read(entry.path(), &format, &options()).map(drop),
        };
        match name.as_str() {
            "pn-signavio.pnml" => assert_fails(result, &["line 55", "0.9"]),
            "hebrew-8bit.csv" => assert_fails(result, &["--encoding"]),
            "xes20-lists-containers.xes" => assert_fails(result, &["concept:name", "lista"]),
            "decl-data-helpdesk.decl" => assert_fails(result, &["line 13", "no data"]),
            "spn-roggesolti-bpic13-cp.pnml" => assert_fails(result, &["--timed weights"]),
            "spn-pm4py-running-example.pnml" => {
                let net = read_net(entry.path(), &format, &options()).unwrap();
                assert_close(outcomes(&net, &options()).unwrap().probability_of(|_| true), 1.0);
            }
            "counts.tsv" | "uemsc.tsv" => {}
            _ => result.unwrap(),
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn jensen_shannon_and_entropic_relevance_agree_with_ebi() {
    let folder = corpus::folder();
    // From Ebi 0.3.14 in exact arithmetic. It prints Jensen-Shannon to four decimals.
    let known = [
        ("bpic12-a.imf-align", 0.4399, 4.486305281082382),
        ("bpic17-o.dfm-freq", 0.7085, 4.438233926533983),
        ("bpic20-dd.imf-align", 0.6056, 7.946001277364377),
        ("bpic13-op.imf-align", 0.3435, 8.70699093153354),
    ];
    let cases = corpus::cases(&folder);
    for (name, jensen_shannon, relevance) in known {
        let case = cases.iter().find(|case| case.name == name).unwrap();
        let result = compare(&case.model, &case.log, &ReadOptions::default());
        assert!((result.jensen_shannon().lower - jensen_shannon).abs() < 5e-5, "{name}");
        assert_close(result.entropic_relevance().unwrap().lower, relevance);
    }
}

#[test]
#[ignore = "needs the reference data"]
fn an_unbounded_net_is_fitted_where_the_traces_limit_its_tokens() {
    let (folder, format) = (corpus::folder(), ReadOptions::default());
    let net = read_net(folder.join("mined/bpic13-cp.hm.slpn"), &format, &options()).unwrap();
    let log = read_log(folder.join("corpus/bpic13-cp.slang"), &format, &options()).unwrap();
    let found = fit(&net, &log, &FitOptions::default(), &options()).unwrap();
    assert!(found.after.uemsc() > found.before.uemsc());
    assert_close(uemsc_sensitivity(&net, &log, &options()).unwrap().value, found.before.uemsc());
}

#[test]
#[ignore = "needs the reference data"]
fn a_net_too_large_for_a_tape_has_a_sensitivity() {
    const STEP: f64 = 1e-4;
    let (folder, format) = (corpus::folder(), ReadOptions::default());
    let net = read_net(folder.join("mined/billing.im.slpn"), &format, &options()).unwrap();
    let log = read_log(folder.join("mined/billing.slang"), &format, &options()).unwrap();
    let derivatives = uemsc_sensitivity(&net, &log, &options()).unwrap().derivatives;
    let direction = |index: usize| (index as f64).sin();
    let [higher, lower] = [STEP, -STEP].map(|step| {
        let moved = |(index, weight): (usize, &f64)| weight * (step * direction(index)).exp();
        let weights: Vec<f64> = net.weights().iter().enumerate().map(moved).collect();
        uemsc(&net.with_weights(&weights).unwrap(), &log, &options()).unwrap().uemsc()
    });
    let slope: f64 =
        derivatives.iter().enumerate().map(|(index, own)| own * direction(index)).sum();
    assert!(((higher - lower) / (2.0 * STEP * slope) - 1.0).abs() < 1e-5, "{slope}");
}

#[test]
#[ignore = "needs the reference data"]
fn fitting_reaches_the_best_known_values() {
    let (folder, format) = (corpus::folder(), ReadOptions::default());
    for row in corpus::table(&folder.join("fitting/expected.tsv")) {
        let known = |column: &str| row[column].parse::<f64>().unwrap();
        if known("trial_s") > 0.5 {
            // The benchmark has the long ones.
            continue;
        }
        let net = read_net(folder.join(&row["model"]), &format, &options()).unwrap();
        let net = net.with_weights(&vec![1.0; net.transitions().len()]).unwrap();
        let log = read_log(folder.join(&row["log"]), &format, &options()).unwrap();
        let [best, likeliest] = [Objective::Uemsc, Objective::Likelihood].map(|objective| {
            let fitting = crate::fitting::fitting(|own| own.objective = objective);
            fit(&net, &log, &fitting, &options()).unwrap().after
        });
        assert!(best.uemsc() >= known("uemsc") - 1e-3, "{}: {}", row["model"], best.uemsc());
        let bits = likeliest.entropic_relevance().unwrap().upper;
        assert!(bits <= known("entropic_relevance") + 1e-3, "{}: {bits}", row["model"]);
    }
}

#[test]
#[ignore = "needs the reference data"]
fn departures_add_up_to_what_the_net_cannot_produce() {
    let folder = corpus::folder();
    let mined = corpus::table(&folder.join("mined/expected.tsv"));
    let mined = mined.iter().map(|row| corpus::Case::new(&folder, row));
    // The search on bpic13-i.hm leaves a few long variants unexplained.
    let is_chosen = |case: &corpus::Case| {
        (case.name.ends_with(".hm") || case.name.ends_with(".imf-freq"))
            && !case.name.ends_with("bpic13-i.hm")
    };
    for case in corpus::cases(&folder).into_iter().chain(mined).filter(is_chosen) {
        let net = read_net(&case.model, &ReadOptions::default(), &options()).unwrap();
        let log = read_log(&case.log, &ReadOptions::default(), &options()).unwrap();
        let found = departures(&net, &log, &options()).unwrap();
        let lost = conformance(&net, &log, &options()).unwrap().loss().unwrap().to_structure;
        let explained: f64 = found.costs.iter().map(|cost| cost.mass).sum();
        assert!((explained - lost).abs() < 1e-9, "{}: {explained} of {lost}", case.name);
    }
}

#[test]
#[ignore = "needs the reference data"]
fn a_net_beyond_exact_values_gets_close_bounds_without_a_long_search() {
    let (folder, format) = (corpus::folder().join("frontier"), ReadOptions::default());
    let net = read_net(folder.join("bpic15-1.imf-freq.slpn"), &format, &options()).unwrap();
    let log = read_log(folder.join("bpic15-1.slang.gz"), &format, &options()).unwrap();
    let result = uemsc(&net, &log, &options()).unwrap();

    assert!(result.bounds().width() <= 1e-9 * result.uemsc(), "{}", result.bounds());
    assert!((result.uemsc() / 1.452181517e-21 - 1.0).abs() < 1e-9);
}

#[test]
#[ignore = "needs the reference data"]
fn alignments_have_their_known_edits_and_the_aligned_fit_its_shares() {
    let (folder, format) = (corpus::folder(), ReadOptions::default());
    for row in corpus::table(&folder.join("aligned/expected.tsv")) {
        let (name, number) = (&row["model"], |key: &str| row[key].parse::<f64>().unwrap());
        let net = read_net(folder.join(name), &format, &options()).unwrap();
        let net = net.with_weights(&vec![1.0; net.transitions().len()]).unwrap();
        let log = read_log(folder.join(&row["log"]), &format, &options()).unwrap();
        let found = fit(
            &net,
            &log,
            &crate::fitting::fitting(|own| own.objective = Objective::Aligned),
            &options(),
        )
        .unwrap();
        let edits = found.edits.unwrap();
        assert!(edits.width() == 0.0 && (edits.upper - number("edits")).abs() < 1e-9, "{name}");
        let in_log = found.activities.unwrap().rows.into_iter().filter(|own| own.log_cases > 0.0);
        let errors: f64 = in_log.map(|own| (own.log_cases - own.net_cases.value).abs()).sum();
        assert!(errors / (log.activities().len() as f64) < number("share_error") + 0.01, "{name}");
    }
}

#[test]
#[ignore = "needs the reference data"]
fn earth_movers_conformance_has_its_known_values() {
    let (folder, format, asked) =
        (corpus::folder(), ReadOptions::default(), EmscOptions::default());
    let log_at = |path: &str| read_log(folder.join(path), &format, &options()).unwrap();
    // The benchmark checks the large logs, which take long without full optimisation.
    let is_small = |path: &str| {
        !["bpic11", "bpic12.", "bpic13-i", "sepsis.", "billing", ".im."]
            .iter()
            .any(|large| path.contains(large))
    };
    for row in
        corpus::table(&folder.join("emsc/logs.tsv")).iter().filter(|row| is_small(&row["other"]))
    {
        let found =
            emsc_of_logs(&log_at(&row["one"]), &log_at(&row["other"]), &asked, &options()).unwrap();
        assert!((found.value - row["emsc"].parse::<f64>().unwrap()).abs() < 1e-9, "{row:?}");
    }
    for row in
        corpus::table(&folder.join("emsc/nets.tsv")).iter().filter(|row| row["kind"] == "certain")
    {
        let net = read_net(folder.join(&row["model"]), &format, &options()).unwrap();
        let found = emsc(&net, &log_at(&row["log"]), &asked, &options()).unwrap();
        let [lower, upper] = ["lower", "upper"].map(|key| row[key].parse::<f64>().unwrap());
        assert!(
            found.is_certain && found.lower <= upper + 1e-12 && lower - 1e-12 <= found.upper,
            "{row:?}"
        );
    }
}

#[test]
#[ignore = "needs the reference data"]
fn trees_and_bpmn_have_their_known_ceilings_and_probabilities() {
    let (folder, format) = (corpus::folder(), ReadOptions::default());
    for row in corpus::table(&folder.join("models/expected.tsv")) {
        let ceiling = compare(&folder.join(&row["model"]), &folder.join(&row["log"]), &format)
            .ceiling()
            .unwrap();
        assert!((ceiling - row["ceiling"].parse::<f64>().unwrap()).abs() < 1e-9, "{row:?}");
    }
    let credit =
        read_net(folder.join("models/credit-simulation.bpmn"), &format, &options()).unwrap();
    let offer = Specification::declare("Existence[Make credit offer]", &options()).unwrap();
    assert_close(specification_probability(&credit, &offer, &options()).unwrap().value, 5.0 / 6.0);
}
