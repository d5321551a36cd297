//! Tables as engines, consoles, Spark and Jira write them.

use slpn_native::*;

use crate::fixtures::*;

#[track_caller]
fn assert_read(text: &str, expected: &[&str]) {
    let log = parse_log(text).unwrap();
    assert_eq!(
        (traces(&log), log.warnings()),
        (Vec::from_iter(expected.iter().map(|own| own.to_string())), &[][..]),
        "{text}"
    );
}

#[test]
fn an_engines_counter_breaks_ties() {
    for name in ["SEQUENCE_COUNTER_", "sequenceCounter", "sys_mod_count", "incident.sys_mod_count"]
    {
        assert_read(
            &format!("case,activity,time,{name}\n1,b,2024-01-01,\"1,000\"\n1,a,2024-01-01,999\n"),
            &["a|b"],
        );
    }
}

#[test]
fn a_backslash_escapes_a_quote_only_where_the_file_shows_that() {
    let fields = [
        (r#""say \"hi\" now""#, r#"say "hi" now"#),
        (r#""\"a\", \\b""#, r#""a", \b"#),
        (r#""disk 5\"""#, r#"disk 5""#),
        (r#""C:\dir\""#, r"C:\dir\"),
        (r#"{"a":"x\"y"}\z"#, r#"{"a":"x\"y"}\z"#),
        (r#""{""a"":""x\""y\"", z""}""#, r#"{"a":"x\"y\", z"}"#),
        (r#""{""a"":""x\"",y""}""#, r#"{"a":"x\",y"}"#),
    ];
    for (field, label) in fields {
        for cases_before in [0, 30_000] {
            let rows: String =
                (0..cases_before).map(|case| format!("c{case},a,2024-01-01\n")).collect();
            let log =
                parse_log(format!("case,activity,time\n{rows}x,{field},2024-01-01\n")).unwrap();
            assert_eq!(log.activities().last().unwrap(), label);
        }
    }
}

#[test]
fn rules_and_footers_are_no_events() {
    let tables = [
        " case | activity | time\n------+----------+-----\n 1 | b | 2024-01-02\n 1 | a | 2024-01-01\n(2 rows)\n\n",
        "+---+---+---+\n| case | activity | time |\n+---+---+---+\n| 1 | b | 2024-01-02 |\n| 1 | a | 2024-01-01 |\n+---+---+---+\n2 rows in set (0.00 sec)\n",
        "case,activity,time\n----,--------,----\n1,b,2024-01-02\n1,a,2024-01-01\n\n(1,002 Zeilen betroffen)\n",
        "case;activity;time\n1;b;2024-01-02\n1;a;2024-01-01\n2 rows selected.\n",
        "| case | activity | time |\n|:--|--:|---|\n| 1 | b | 2024-01-02 |\n| 1 | a | 2024-01-01 |\n",
        "06.05.2024 List 1\n-----\n|case|activity|time|\n|----|\n|1|b|2024-01-02|\n-----\n06.05.2024 List 2\n-----\n|case|activity|time|\n|----|\n|1|a|2024-01-01|\n-----\n",
    ];
    tables.iter().for_each(|table| assert_read(table, &["a|b"]));
    let cut = parse_log(format!("{}only showing top 2 rows\n", tables[4])).unwrap();
    assert_warns(cut.warnings(), "\"only showing top 2 rows\" on line 5");
    assert_fails(parse_log("case,activity,time\n1,a,2024-01-01\n12"), &["line 3", "no value"]);
    assert_eq!(
        traces(&parse_log("case,activity,note\n1,a,x\n2,3 way match").unwrap()),
        ["a", "3 way match"]
    );
    assert_read("----\n|case|activity|time|\n|1|a|2024-01-01|\n|*|||\n(1行)\n", &["a"]);
}

#[test]
fn months_and_halves_of_the_day_may_be_in_any_language() {
    let ascending = [
        "15/февр./24 9:05 AM|15/мая/24 9:05 AM|15/сент./24 9:05 AM",
        "1/lip/24|31/sie/24|2/paź/24|1/lis/24",
        "1/lip/24|1/srp/24|31/lis/24|1/stu/24",
        "15/Şub/24 12:05 ÖÖ|15/Şub/24 1:05 ÖÖ|15/Şub/24 12:05 ÖS|15/Ağu/24 1:05 ÖÖ",
        "15/márc./24 12:05 de.|15/márc./24 1:05 de.|15/márc./24 1:05 du.",
        "15/maj/24 9:05 fm|15/maj/24 1:05 em|15/okt./24 9:05 fm",
        "15/tammik./24 9:05 ap.|15/maalisk./24 9:05 ap.|15/marrask./24 1:05 ip.",
        "15/de gen./24 9:05 a. m.|15/de gen./24 1:05 p. m.|15/d’abr./24 9:05 a. m.",
        "١٥/يناير/٢٤ ٩:٠٥ ص|١٥/يناير/٢٤ ١:٠٥ م|١٥/مايو/٢٤ ٩:٠٥ ص",
        "15/thg 1/24 9:05 SA|15/thg 1/24 1:05 CH|15/thg 2/24 9:05 SA",
    ];
    for times in ascending {
        let times: Vec<&str> = times.split('|').collect();
        let rows: String = times
            .iter()
            .enumerate()
            .rev()
            .map(|(index, time)| format!("1;{index};{time}\n"))
            .collect();
        let expected = Vec::from_iter((0..times.len()).map(|index| index.to_string())).join("|");
        assert_eq!(
            traces(&parse_log(format!("case;activity;time\n{rows}")).unwrap()),
            [expected],
            "{times:?}"
        );
    }
}

#[test]
fn a_case_may_be_named_by_several_columns() {
    let table = "order,item,activity,time\n1+,1,a,2024-01-01\n1,+1,c,2024-01-01\n1+,1,b,2024-01-02\n1,,d,2024-01-01\n";
    let read = |columns: &str| {
        read_log(
            source(table),
            &format_with(|own| own.case_column = Some(columns.into())),
            &options(),
        )
    };
    let log = read("Order, Item").unwrap();
    assert_eq!(traces(&log), ["a|b", "c"]);
    assert_warns(log.warnings(), "line 5 with the case id \"1+\"");
    assert_fails(read("order,itme"), &["--case-column names \"itme\" (is \"item\" meant?)"]);
}

#[test]
fn a_model_of_another_tool_is_named() {
    assert_fails(parse_net("X( PO=(nodes={'a', 'b'}, order={}), tau )"), &["POWL"]);
    assert_fails(parse_log("{\n \"resource_profiles\": []}"), &["Prosimos"]);
    assert_read("X(east,north);case;activity;time\n3;1;a;2024-01-01\n", &["a"]);
}
