//! What editors and scripts write beyond the plain formats is read, named in a warning, or refused.

use slpn_native::*;

use crate::fixtures::*;

/// Two transitions take the one token. Each part goes into the first place, the first transition or the first arc.
fn choice(place: &str, transition: &str, arc: &str) -> String {
    format!(
        "<pnml><net id='n'><place id='i'>{place}</place><place id='o'/>\
         <transition id='t1'><name><text>a</text></name>{transition}</transition><transition id='t2'><name><text>b</text></name></transition>\
         <arc id='x' source='i' target='t1'>{arc}</arc><arc id='y' source='i' target='t2'/>\
         <arc id='v' source='t1' target='o'/><arc id='w' source='t2' target='o'/></net></pnml>"
    )
}

const MARKED: &str = "<initialMarking><text>1</text></initialMarking>";

#[test]
fn what_could_change_the_firing_is_named_and_layout_is_not() {
    let warnings = |file: String| parse_net(file).unwrap().warnings()[1..].join("; ");
    let unread = [
        (
            choice(MARKED, "<delay><interval closure='closed'><cn>1</cn></interval></delay>", ""),
            "\"delay\" of 1 transition",
        ),
        (choice(MARKED, "<condition><text>x > 1</text></condition>", ""), "\"condition\""),
        (choice(MARKED, "", "").replace("id='t1'", "id='t1' guard='x==1'"), "\"guard\""),
        (
            choice(
                MARKED,
                "<toolspecific tool='Other'><firingTime>3</firingTime></toolspecific>",
                "",
            ),
            "\"firingTime\"",
        ),
        (choice(MARKED, "", "<expression>2*x</expression>"), "\"expression\" of 1 arc"),
        (choice(MARKED, "", "").replace("</net>", "<timedTransition/></net>"), "<timedTransition>"),
    ];
    unread.into_iter().for_each(|(file, words)| assert_warns(&[warnings(file)], words));
    let layout = "<orientation><value>90</value></orientation><toolspecific tool='Other'><fill colour='red'/></toolspecific>";
    assert_eq!(
        warnings(
            choice(MARKED, layout, "<arcpath x='1'/>").replace("id='t1'", "id='t1' guard='true'")
        ),
        ""
    );
    assert_close(
        probability(
            &parse_net(choice(MARKED, "", "").replace("id='t2'", "id='t2' guard='(false)'"))
                .unwrap(),
            "a",
        ),
        1.0,
    );
}

#[test]
fn each_editor_has_its_own_labels_tokens_and_weights() {
    let of_a = |file: String| probability(&parse_net(file).unwrap(), "a");
    assert_close(
        of_a(choice(
            MARKED,
            "",
            "<toolspecific tool='WoPeD'><probability>0.25</probability></toolspecific>",
        )),
        0.2,
    );
    assert_close(
        probability(&parse_net(choice(MARKED, "<label><text>c</text></label>", "")).unwrap(), "c"),
        0.5,
    );
    let one_class = "<initialMarking><value>Red,0,Order,1</value></initialMarking>";
    assert_close(
        of_a(choice(one_class, "", "<inscription><value>Order,1</value></inscription>")),
        0.5,
    );
    assert_fails(
        parse_net(choice(one_class, "", "<inscription><value>Red,1</value></inscription>")),
        &["colour \"Red\""],
    );
    let two = "<initialMarking><multiset><item><value><token/></value><multiplicity>2</multiplicity></item></multiset></initialMarking>";
    assert_close(
        of_a(choice(
            two,
            "",
            "<inscription><multiarc><value><token/></value><value><token/></value></multiarc></inscription>",
        )),
        0.5,
    );
    assert_fails(
        parse_net(choice(two, "", "<inscription><variable>x</variable></inscription>")),
        &["arc \"x\"", "<variable>"],
    );
    let unnamed = choice(MARKED, "", "")
        .replace("<name><text>a</text></name>", "")
        .replace("<name><text>b</text></name>", "");
    assert_eq!(labels(&parse_net(&unnamed).unwrap()), [Some("t1"), Some("t2")]);
    assert_warns(
        parse_net(unnamed.replace("</transition>", "<name/></transition>")).unwrap().warnings(),
        "every transition came out silent",
    );
}

fn xes(times: [&str; 2]) -> String {
    let event = |(name, time)| {
        format!(
            "<event><string key=\"concept:name\" value=\"{name}\"/><date key=\"time:timestamp\" value=\"{time}\"/></event>"
        )
    };
    format!(
        "<log><trace>{}</trace></log>",
        ["a", "b"].into_iter().zip(times).map(event).collect::<String>()
    )
}

#[test]
fn times_that_contradict_the_order_warn_and_can_sort() {
    let by = |key: &str, file: &str| {
        read_log(source(file), &format_with(|own| own.time_column = Some(key.into())), &options())
    };
    for times in [
        ["2024-03-01T10:00:00Z", "2024-03-01T09:00:00Z"],
        ["2024-03-01T10:00:00+01:00", "2024-03-01T10:30:00+02:00"],
    ] {
        assert_warns(parse_log(xes(times)).unwrap().warnings(), "--time-column time:timestamp");
        assert_eq!(
            traces(&by("time:timestamp", &xes(times)).unwrap()),
            traces(&log(&[("b a", 1)]))
        );
        assert_eq!(by("none", &xes(times)).unwrap().warnings(), [""; 0]);
    }
    let across_zones = xes(["2024-10-27T02:30:00+02:00", "2024-10-27T02:10:00+01:00"]);
    assert_eq!(parse_log(&across_zones).unwrap().warnings(), [""; 0]);
    assert_warns(by("when", &across_zones).unwrap().warnings(), "--time-column was ignored");
    assert_fails(by("time:timestamp", &xes(["2024-03-01T10:00:00Z", "NaT"])), &["to be sorted by"]);
}

#[test]
fn a_table_may_lack_its_header() {
    let named = |[case, activity]: [&str; 2], file: &str| {
        let format = format_with(|own| {
            (own.case_column, own.classifier) = (Some(case.into()), Some(activity.into()))
        });
        read_log(source(file), &format, &options()).unwrap()
    };
    for file in [
        "7;a\n7;b\n8;a\n8;b\n",
        "7,b,2024-03-01 10:00\n7,a,2024-03-01 09:00\n8,a,2024-03-01 09:00\n8,b,2024-03-01 10:00\n",
    ] {
        assert_fails(parse_log(file), &["header", "column1"]);
        for found in [named(["column1", "column2"], file), named(["7", "a"], file)] {
            assert_eq!(traces(&found), traces(&log(&[("a b", 2)])));
            assert_warns(found.warnings(), "no header");
        }
    }
}

#[test]
fn an_intervals_file_may_come_from_a_spreadsheet() {
    let net = net(&[("a", 3.0, &[0], &[1]), ("b", 1.0, &[0], &[1])]);
    let upper = |file: &str| {
        let intervals = read_intervals(
            source(file),
            &net,
            WeightIntervals::relative(&net, 0.0)?,
            &ReadOptions::default(),
            &options(),
        )?;
        trace_range(&net, ["a"], &intervals, &options()).map(|range| range.reached.upper)
    };
    for file in [
        "sep=|\na|2|4\n||\n",
        "a,2,4,checked,\n\"\",,\n",
        "note;max;Transition;min;year\nok;4,0;a;2;2024\n;;;;\n",
    ] {
        assert_close(upper(file).unwrap(), 0.8);
    }
    assert_fails(upper("a,2,5,4\n"), &["give a header"]);
}

#[test]
fn a_remark_may_follow_a_constraint() {
    let model = "activity Task #1\nactivity b  # second\nResponse[Task #1, b] | | |# rule\nExistence[b]; >= 0.5 // half; or so\n";
    let found = parse_constraints(model).unwrap();
    assert_eq!(found.iter().map(Constraint::probability).collect::<Vec<_>>(), [1.0, 0.5]);
}

#[test]
fn an_option_that_does_nothing_says_so() {
    let format = format_with(|own| {
        (own.separator, own.pool, own.timed_weights) =
            (Some(';'), Some("x".into()), Some(TimedWeights::Rate))
    });
    assert_warns(
        read_log(example("orders.xes"), &format, &options()).unwrap().warnings(),
        "--separator was ignored",
    );
    let net = read_net(example("order-to-cash.slpn"), &format, &options()).unwrap();
    ["--pool was ignored", "--timed was ignored"]
        .into_iter()
        .for_each(|words| assert_warns(net.warnings(), words));
}

#[test]
fn what_is_written_has_times_and_final_markings() {
    let (net, mut bytes) = (net(&[("a", 1.0, &[0], &[1]), ("b", 1.0, &[1], &[2])]), Vec::new());
    write_pnml(&net, Sink::stream("", &mut bytes), &options()).unwrap();
    for format in [LogFormat::Xes, LogFormat::Csv] {
        write_sample_as(
            &net,
            &SampleOptions::default(),
            format,
            Sink::stream("", &mut bytes),
            &options(),
        )
        .unwrap();
    }
    let text = String::from_utf8(bytes).unwrap();
    for part in [
        "<marking><place idref=\"p2\">",
        "\"time:timestamp\" value=\"2000-01-01T00:00:01Z\"",
        "\n1,b,2,2000-01-01T00:00:01Z\n",
    ] {
        assert!(text.contains(part), "{part}");
    }
}
