use slpn_native::*;

use crate::fixtures::*;

fn parse_with(text: &str, change: impl FnOnce(&mut ReadOptions)) -> Result<Log> {
    read_log(source(text), &format_with(change), &options())
}

/// One case whose rows are in the reverse order of these times.
fn reversed(times: &[&str]) -> String {
    let rows =
        times.iter().enumerate().rev().map(|(index, time)| format!("1,{index},\"{time}\"\n"));
    format!("case,activity,timestamp\n{}", rows.collect::<String>())
}

#[test]
fn layout_changes_nothing() {
    let clean = "Case ID,Activity,Complete Timestamp\n1,b,2024-01-02\n2,\"x, \
        y\",2024-01-01\n1,a,2024-01-01\n1,c,2024-01-02\n";
    let with =
        |separator: &str| clean.replace(',', separator).replace(&format!("x{separator}"), "x,");
    let layouts = [
        clean.to_owned(),
        with(";"),
        with("\t"),
        with("|"),
        with(" ;\u{a0}"),
        format!("sep=;\n{}", with(";")),
        format!("Orders by case, activity and date\n\n,,\n{clean}"),
        clean.replace('\n', ",\n\n,,,\n"),
        clean.replace(
            "Case ID,Activity,Complete Timestamp",
            "case:concept:name,concept:name,time:timestamp",
        ),
        clean.replace("1,a", "Case ID,Activity,Complete Timestamp\n1,a"),
        clean.replace("1,a", "\u{feff}\"CASE ID\",\"activity\",complete_timestamp\n\u{feff}1,a"),
        format!(
            "Report\n{}",
            clean.replace("1,a", "Report,,\nCase ID,Activity,Complete Timestamp\n1,a")
        ),
    ];
    for text in layouts {
        assert_eq!(traces(&parse_log(&text).unwrap()), ["a|b|c", "x, y"], "{text}");
    }
}

#[test]
fn dates_come_in_many_spellings() {
    let ascending: [&[&str]; 26] = [
        &[
            "2024-03-01T12:00:00+02:00",
            "2024-03-01T10:30:00Z",
            "2024-03-01 06:00:00.25-0500",
            "2024-03-01T12:00:00.3+01:00[Europe/Paris]",
        ],
        &["31/01/2024 9:05", "01/02/2024 9:04", "1/2/2024 10:00"],
        &[
            "02/01/2024 12:30 AM",
            "02/01/2024 11:00 AM",
            "2/1/2024 12:01 p.m.",
            "02/01/2024 1:00 PM",
            "02/13/2024",
        ],
        &["30.12.2010 11:02:03,5", "30.12.2010 11:02:03,75", "05.01.2011"],
        &["30-12-2010:11.02", "30-12-2010:11.10", "05-01-2011:09.00"],
        &["31/12/99", "01/01/00", "13/01/00"],
        &["9 Apr 2024", "1st of May 2024", "02-AUG-24 10.15.00", "3. Dezember 2024"],
        &[
            "April 9, 2024 at 3:00 pm",
            "Thu May 02 14:32:00 CEST 2024",
            "Thu May 02 13:00:00 GMT 2024",
            "Fri, 3 May 2024 01:00:00 -0100",
        ],
        &["2024/01/31 23:59:59.999", "2024/02/01"],
        &["20240131T235959Z", "20240201T000000Z"],
        &["2024-01-31 09-59-00", "2024-01-31 10-00-00"],
        &["999999999", "1700000000.25", "1700000000.5"],
        &["23:00 31/01/2024", "01:00 01/02/2024"],
        &["2024030193000", "20240301101500", "202403025"],
        &["202403010930", "20240301093001", "20240302"],
        &["20240301 93000", "20240301 101500"],
        &["31122023", "1012024", "13012024"],
        &["2024-07-01 17:30 Asia/Tokyo", "2024-07-01 11:00 Europe/Paris", "2024-07-01 09:30Z"],
        &[
            "2024-01-01 09:30Z",
            "2024-01-01T11:00[Europe/Paris]",
            "01-JAN-24 05.30.00 AM US/EASTERN",
        ],
        &["2024-03-31 02:30 Europe/Paris", "2024-03-31 00:00 America/Argentina/Buenos_Aires"],
        &[
            "Fri Mar 01 2024 18:00:00 GMT+0900 (日本標準時)",
            "Fri Mar 01 2024 11:00:00 GMT+0100 (Mitteleuropäische Normalzeit)",
            "Fri Mar 01 2024 06:00:00 GMT-0500 (EST)",
        ],
        &[
            "2024. 3. 1. 오전 12:30:00",
            "2024. 3. 1. 오전 11:00:00",
            "2024. 3. 1. 오후 12:30:00",
            "2024-03-01 오후 1:00",
        ],
        &["2024년 3월 1일 금요일 오전 9시 5분", "2024년 3월 1일 (금) 오후 1시 4분 3초"],
        &["2024/3/1 上午11:00:00", "2024年3月1日 星期五 下午1:00", "2024年3月1日晚上8点30分"],
        &[
            "2024/03/03(日) 午前11:00",
            "2024年3月3日日曜日 午後0時30分",
            "２０２４/３/３ 午後１:００",
        ],
        &["3/13/2024, 11:00:00\u{202f}AM", "3/13/2024, 1:00:00\u{202f}PM"],
    ];
    for times in ascending {
        let expected: Vec<String> = (0..times.len()).map(|index| index.to_string()).collect();
        assert_eq!(traces(&parse_log(reversed(times)).unwrap()), [expected.join("|")], "{times:?}");
    }
    let split = "case,activity,Date,Time\n1,c,2024-01-02,08:00\n1,b,2024-01-01,10:00\n1,a,2024-01-01,9:00\n";
    assert_eq!(traces(&parse_log(split).unwrap()), ["a|b|c"]);
}

#[test]
fn day_and_month_are_asked_for_only_when_they_matter() {
    assert_eq!(traces(&parse_log(reversed(&["01/02/2024", "01/03/2024"])).unwrap()), ["0|1"]);
    let ambiguous = reversed(&["02/01/2024", "01/02/2024"]);
    assert_fails(parse_log(&ambiguous), &["line 2", "01/02/2024", "--date-order"]);
    assert_eq!(
        traces(&parse_with(&ambiguous, |f| f.date_order = Some(DateOrder::DayMonthYear)).unwrap()),
        ["0|1"]
    );
    assert_eq!(
        traces(&parse_with(&ambiguous, |f| f.date_order = Some(DateOrder::MonthDayYear)).unwrap()),
        ["1|0"]
    );
    assert_eq!(traces(&parse_log(ambiguous.replace("timestamp", "MM/dd/yyyy")).unwrap()), ["1|0"]);
    assert_fails(parse_log(reversed(&["13/01/2024", "01/13/2024"])), &["line 3", "13/01/2024"]);
}

#[test]
fn columns_can_be_named() {
    let text = "Order~Step~State~Created~Closed\n1~a~start~2024-01-01~2024-01-09\n1~b~done~2024-01-02~2024-01-03\n";
    let read = |classifier: &str, time: Option<&str>| {
        parse_with(text, |format| {
            (format.separator, format.case_column) = (Some('~'), Some("order".into()));
            (format.classifier, format.time_column) =
                (Some(classifier.into()), time.map(String::from));
        })
    };
    assert_fails(parse_log(text), &["--separator"]);
    assert_fails(parse_log(text.replace('~', ";")), &["--case-column", "\"Step\""]);
    assert_fails(read("Step", None), &["\"Created\", \"Closed\"", "--time-column"]);
    assert_eq!(traces(&read("Step,State", Some("Closed")).unwrap()), ["b+done|a+start"]);
    assert_eq!(traces(&read("Step", Some("none")).unwrap()), ["a|b"]);
    assert_warns(parse_log("case,activity\n1,a\n").unwrap().warnings(), "order of their rows");
}

#[test]
fn damaged_rows_are_errors_with_their_line() {
    let cases = [
        ("1,,2024-01-01,\n", "\"activity\""),
        ("1,a,soon,\n", "\"soon\""),
        ("1,a,2024-02-30,\n", "2024-02-30"),
        ("1,a,b,2024-01-01,x\n", "5 fields"),
        ("1,a,2024-01-01,\"open\n2,b,2024-01-01,\n", "never closed"),
        ("1,a", "\"time\""),
        ("1,a,45000,\n", "mixes"),
        ("activity,case,time,note\n", "another order"),
    ];
    for (row, fault) in cases {
        assert_fails(
            parse_log(format!("case,activity,time,note\n1,a,2024-01-01,\"two\nlines\"\n\n{row}")),
            &["input, line 5:", fault],
        );
    }
    assert_fails(parse_log("case,activity\n"), &["no traces"]);
}

#[test]
fn a_time_of_day_is_neither_dropped_nor_taken_for_the_whole_time() {
    let text = |names: &str, later: &str, earlier: &str| {
        format!("case;activity;{names}\n1;b;{later}\n1;a;{earlier}\n")
    };
    for names in ["Date;Uhrzeit", "Event Date;Time", "Timestamp;Time", "Tag;Stunde"] {
        assert_eq!(
            traces(&parse_log(text(names, "21.01.2020;11:00", "21.01.2020;09:00")).unwrap()),
            ["a|b"]
        );
    }
    let dotted = text("Date;Time", "22.01.2020;01.00", "21.01.2020;23.00");
    assert_eq!(traces(&parse_log(&dotted).unwrap()), ["a|b"]);
    let decimals = text("Date;Time", "22.01.2020;1.5", "21.01.2020;23.75");
    assert_fails(parse_log(decimals), &["[\"Date\", \"Time\"]", "--time-column"]);
    assert_fails(
        parse_log(text("Date;From;To", "2020-01-01;11:00;12:00", "2020-01-01;9:00;9:30")),
        &["--time-column"],
    );
    assert_warns(parse_log(text("Time", "12", "7")).unwrap().warnings(), "plain numbers");
}

#[test]
fn stray_quotes_that_swallow_rows_are_pointed_out() {
    let log = parse_log("case,activity,note\n1,a,\"urgent\n1,b,x\n2,a,\"late\n2,b,z\n").unwrap();
    assert_warns(log.warnings(), "line 2");
}

#[test]
fn rounded_case_ids_are_refused() {
    let with_ids = |ids: &[&str]| {
        let rows: String = ids.iter().map(|id| format!("{id};a;2024-01-01\n")).collect();
        parse_log(format!("case;activity;time\n{rows}"))
    };
    for id in ["4.5E+12", "1,23457E+15", "5E+11", "1.2345678901234568e18", "123456789012345000"] {
        assert_fails(with_ids(&["17", id]), &[id]);
    }
    assert_fails(with_ids(&["1.23E+05", "1.24E+05"]), &["rounded"]);
    let whole: [&[&str]; 6] = [
        &["9999999.0", "1.0E7", "1.0000001E7"],
        &["4e12", "1E5", "E+1"],
        &["123456789012345000", "123456789012345001"],
        &["1709287200123000000"],
        &["99999", "1e+05"],
        &["1.23456789012E+11"],
    ];
    whole.iter().for_each(|ids| assert_eq!(with_ids(ids).unwrap().warnings(), [""; 0]));
}
