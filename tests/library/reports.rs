//! The HTML report, and the picture of a net.

use std::process::Command;

use proptest::prelude::*;
use serde_json::{Value, json};
use slpn_native::*;

use crate::fixtures::*;

const MARKUP: &str = "</svg><script>x</script><img src=\"y\"> & <b>";

fn report(net: Option<&Net>, log: &Log, options: &Options<'_>) -> (ReportSummary, String) {
    let (mut page, mut asked) = (Vec::new(), ReportOptions::default());
    asked.log_name = Some(MARKUP.into());
    let summary = write_report(net, log, &asked, Sink::stream("", &mut page), options).unwrap();
    (summary, String::from_utf8(page).unwrap())
}

fn svg(net: &Net, most: Option<usize>) -> (String, String) {
    let mut picture = Vec::new();
    let shown = write_net_svg(net, &[], most, Sink::stream("", &mut picture), &options()).unwrap();
    (shown, String::from_utf8(picture).unwrap())
}

/// It fails unless the picture is well-formed XML.
fn texts_of(picture: &str) -> Vec<String> {
    let (mut reader, mut texts) = (quick_xml::Reader::from_str(picture), Vec::new());
    loop {
        match reader.read_event().unwrap() {
            quick_xml::events::Event::Start(tag) if tag.name().into_inner() == "text" => {
                let rest = &picture[reader.buffer_position() as usize..];
                texts.push(
                    quick_xml::escape::unescape(rest.split('<').next().unwrap())
                        .unwrap()
                        .into_owned(),
                );
            }
            quick_xml::events::Event::Eof => return texts,
            _ => {}
        }
    }
}

/// Two usual ways through, and a hundred rare ones of two steps each.
fn with_rare_paths() -> Net {
    let mut builder = NetBuilder::new();
    let [start, middle, end] = [1, 0, 0].map(|tokens| builder.place(tokens));
    for path in 0..100 {
        let own = builder.place(0);
        builder.transition(
            Transition::labelled(format!("rare {path}"), 1.0).input(middle, 1).output(own, 1),
        );
        builder.transition(
            Transition::labelled(format!("back {path}"), 1.0).input(own, 1).output(end, 1),
        );
    }
    for (label, weight, from, to) in
        [("open", 1.0, start, middle), ("pay", 900.0, middle, end), (MARKUP, 1000.0, middle, end)]
    {
        builder.transition(Transition::labelled(label, weight).input(from, 1).output(to, 1));
    }
    builder.build().unwrap()
}

#[test]
fn a_choice_shows_where_its_tokens_go_even_in_a_race() {
    let mut builder = NetBuilder::new();
    let [order, waiting, stock, unreached] = [1, 1, 0, 0].map(|tokens| builder.place(tokens));
    builder.transition(Transition::labelled("cancel", 1.0).input(order, 1));
    builder.transition(Transition::silent(1.0).input(waiting, 1).output(stock, 1));
    builder.transition(Transition::labelled("ship\u{1}<", 3.0).input(order, 1).input(stock, 1));
    builder.transition(Transition::labelled("never", 1.0).input(unreached, 1));
    let texts = texts_of(&svg(&builder.build().unwrap(), None).1).join("|");
    // Shipping needs the stock to come first, and then to win 3 to 1.
    assert!(texts.contains("cancel|63% · 0.625×|ship <|38% · 0.375×|never"), "{texts}");
}

#[test]
fn a_large_net_opens_with_whole_paths_that_carry_most_cases() {
    let net = with_rare_paths();
    let (shown, picture) = svg(&net, None);
    assert!(
        shown.contains("21 of the net's 203 transitions, which make 95.6% of all steps. Of the net's cases, 95.4% keep"),
        "{shown}"
    );
    let texts = texts_of(&picture);
    let count = |start: &str| texts.iter().filter(|own| own.starts_with(start)).count();
    assert_eq!(["open", "pay", "rare", "back", "5% other"].map(count), [1, 1, 9, 9, 1]);
    assert!(svg(&net, Some(4)).0.contains(" 3 of"));
    assert!(svg(&net, Some(203)).0.starts_with("The whole net"));
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn any_net_is_drawn_whole(plain in crate::random_nets::nets()) {
        let net = plain.builder().build().unwrap();
        let picture = svg(&net, Some(usize::MAX)).1;
        prop_assert_eq!(picture.matches("rx=\"2\"").count(), net.transitions().len());
        prop_assert!(!picture.contains("NaN") && !picture.contains("inf"), "{}", picture);
    }
}

#[test]
fn a_report_has_the_logs_own_numbers_beside_the_nets() {
    let log = parse_log("case,activity,time\nx1,a,2024-01-01\nx1,b,2024-01-03\nx2,a,2024-01-01\nx2,b,2024-01-05\nodd,a,2024-01-01\n").unwrap();
    let given = net(&[("a", 1.0, &[0], &[1]), ("b", 1.0, &[1], &[2]), ("c", 9.0, &[1], &[2])]);
    let (summary, page) = report(Some(&given), &log, &options());
    assert_eq!(summary.verdict, "No, it is far off in places.");
    let parts = [
        ">66.7%<",
        ">10%<",
        "In the log it is 2 days",
        "no more than 2 days",
        "cannot produce 1 of the 3 cases",
        "<td>odd</td>",
        "uEMSC</th><td class=\"number\">0.1<",
    ];
    parts.iter().for_each(|part| assert!(page.contains(part), "{part} in {page}"));
    assert!(!page.contains("<script") && !page.contains("The net was made from this log"));
    let (summary, page) =
        report(None, &crate::fixtures::log(&[("a b", 200), ("a", 100)]), &options());
    assert!(
        summary.verdict.starts_with("Yes") && page.contains("The net was made from this log"),
        "{summary:?}"
    );
}

#[test]
fn a_part_that_cannot_be_had_leaves_the_others() {
    let variants = parse_log("finite stochastic language\n1\n1\n1\nopen\n").unwrap();
    let (_, page) = report(Some(&order_to_cash()), &variants, &options());
    assert_eq!(page.matches("This is not known").count(), 2, "{page}");
    assert!(page.contains("every transition has weight 1"));
    let (summary, page) =
        report(Some(&order_to_cash()), &variants, &options_with(|own| own.limits.max_work = 1));
    assert!(page.contains("--max-work") && page.contains("<svg"), "{summary:?}");
}

#[test]
#[ignore = "needs Chromium"]
fn in_a_browser_the_report_is_legible_and_loads_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let log = log_of(&[vec!["open", "pay"], vec!["open", MARKUP], vec!["open", &"W".repeat(300)]]);
    std::fs::write(
        folder.path().join("report.html"),
        report(Some(&with_rare_paths()), &log, &options()).1,
    )
    .unwrap();
    std::fs::copy("tests/support/report_probe.html", folder.path().join("probe.html")).unwrap();
    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
        --disable-component-update --disable-sync --allow-file-access-from-files --user-data-dir=profile --dump-dom";
    let probe = format!("file://{}/probe.html", folder.path().display());
    // Chromium has no sandbox for root.
    let is_root = Command::new("id").arg("-u").output().is_ok_and(|own| own.stdout == b"0\n");
    let output = Command::new("chromium")
        .args(flags.split_whitespace())
        .args(is_root.then_some("--no-sandbox"))
        .arg(probe)
        .current_dir(&folder)
        .output()
        .unwrap();
    let page = String::from_utf8(output.stdout).unwrap();
    let inner = page.split_once("<pre>").and_then(|(_, rest)| rest.split_once("</pre>"));
    let mut found: Value = serde_json::from_str(inner.expect(&page).0).unwrap();
    assert!(found["activities"].take().as_array().unwrap().contains(&json!(MARKUP)));
    assert!(found["scale"].take().as_f64().unwrap() > 0.6);
    let expected = json!({
        "opening": 21, "whole": 203, "spilling": [], "overflows": false, "loaded": 0, "markup": 0, "activities": null, "scale": null
    });
    assert_eq!(found, expected);
}
