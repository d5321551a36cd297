//! Which columns of a CSV log order its events, and what happens to ties.

use slpn_native::*;

use crate::fixtures::*;

/// One case in which `b` has the first row, and `a` the earlier values.
fn two_rows(names: &str, later: &str, earlier: &str) -> String {
    format!("case;activity;{names}\n1;b;{later}\n1;a;{earlier}\n")
}

#[track_caller]
fn assert_ordered_by(text: &str, columns: &[&str]) {
    let log = parse_log(text).unwrap();
    assert_eq!(traces(&log), ["a|b"], "{text}");
    let used = log.columns().unwrap();
    assert!(used.time.iter().chain(&used.sorting).eq(columns), "{used} in {text}");
}

#[test]
fn a_sorting_column_breaks_ties_and_only_ties() {
    for name in ["_SORTING", "Sorting", "ACTIVITY_SORTING", ".order", "Seq No"] {
        let names = format!("time;{name}");
        assert_ordered_by(&two_rows(&names, "2024-03-01;100", "2024-03-01;20"), &["time", name]);
        assert_ordered_by(&two_rows(&names, "2024-03-02;1", "2024-03-01;2"), &["time", name]);
    }
    assert_ordered_by(
        &two_rows("time;sorting", "2024-03-01;", "2024-03-01;1,5"),
        &["time", "sorting"],
    );
    assert_ordered_by(&two_rows("sorting", "2", "1"), &["sorting"]);
    assert_ordered_by(&two_rows("sorting", "2e1", "1.0E+1"), &["sorting"]);
    assert_fails(parse_log(two_rows("sorting", "2", "first")), &["line 3", "--sorting-column"]);
    let customers = two_rows("time;Order", "2024-03-01;2", "2024-03-01;1");
    assert_eq!(traces(&parse_log(customers).unwrap()), ["b|a"]);
}

#[test]
fn a_column_that_never_changes_within_a_case_is_passed_over() {
    let cases: [(&str, &str, &str, &[&str]); 6] = [
        ("Event Date;End Date", "2024-03-02;2024-03-09", "2024-03-01;2024-03-09", &["Event Date"]),
        ("Posted;End Date", "2024-03-02;", "2024-03-01;2024-03-09", &["Posted"]),
        ("Created;Changed", "2024-03-01;2024-03-03", "2024-03-01;2024-03-02", &["Changed"]),
        (
            "Date;Event Date;Time",
            "2024-03-01;2024-03-03;9:00",
            "2024-03-01;2024-03-02;11:00",
            &["Event Date", "Time"],
        ),
        (
            "Date;Due;Time",
            "2024-03-01;2024-03-08;11:00",
            "2024-03-01;2024-03-09;9:00",
            &["Date", "Time"],
        ),
        (
            "ERDAT;ERZET;UDATE;UTIME",
            "20240101;80000;20240301;101500",
            "20240101;80000;20240301;93000",
            &["UDATE", "UTIME"],
        ),
    ];
    for (names, later, earlier, columns) in cases {
        assert_ordered_by(&two_rows(names, later, earlier), columns);
    }
    let alone = parse_log(two_rows("End Date", "2024-03-09", "2024-03-09")).unwrap();
    assert_warns(alone.warnings(), "never changes within a case");
}

#[test]
fn the_whole_file_decides_whether_a_column_changes() {
    let rows = |activity: &str, day: u32| -> String {
        (0..20_000).map(|case| format!("{case},{activity},2024-03-0{day},2024-03-09\n")).collect()
    };
    let text = format!("case,activity,Posted,End Date\n{}{}", rows("b", 2), rows("a", 1));
    assert_ordered_by(&text, &["Posted"]);
    let changing = parse_log(format!("{text}0,c,2024-02-01,2024-03-10\n")).unwrap();
    assert_eq!(traces(&changing), ["b|a|c", "b|a"]);
}

#[test]
fn days_and_times_may_be_digits_in_two_columns() {
    let cases = [
        ("UDATE;UTIME", "20240301;101500", "20240301;93000"),
        ("ERDAT;ERZET", "20240302;0", "20240301;235959"),
        ("CPUDT;CPUTM", "13.03.2024;1500", "13.03.2024;959"),
        ("Date;Time", "20240301;10:15", "20240301;9:30"),
        ("Datum;Uhrzeit", "1032024;5", "29022024;93000"),
        ("Date;Time", "45352;0,427083", "45352;0,395833"),
        ("event_day;event_time", "20240301.0;101500.0", "20240301.0;93000.0"),
    ];
    for (names, later, earlier) in cases {
        assert_ordered_by(&two_rows(names, later, earlier), &names.split(';').collect::<Vec<_>>());
    }
    let with_duration = two_rows("date;waiting time", "2024-03-02;5", "2024-03-01;30");
    assert_ordered_by(&with_duration, &["date"]);
}

#[test]
fn of_a_start_and_a_completion_the_completion_counts() {
    for (start, complete) in
        [("start", "complete"), ("started_at", "completed_at"), ("Begin", "End")]
    {
        let (later, earlier) =
            ("2024-03-01 08:00;2024-03-01 11:00", "2024-03-01 09:00;2024-03-01 10:00");
        assert_ordered_by(&two_rows(&format!("{start};{complete}"), later, earlier), &[complete]);
    }
}

#[test]
fn ties_in_a_file_that_runs_newest_first_are_refused_if_they_matter() {
    let text = "case,activity,date\n1,c,2024-03-02\n1,b,2024-03-01\n1,a,2024-03-01\n";
    assert_fails(parse_log(text), &["--reverse-ties", "--keep-ties"]);
    let kept = read_log(source(text), &format_with(|format| format.keep_ties = true), &options());
    assert_eq!(traces(&kept.unwrap()), ["b|a|c"]);
    let reversing = format_with(|format| format.reverse_ties = true);
    let reversed = read_log(source(text), &reversing, &options()).unwrap();
    assert_eq!((traces(&reversed), reversed.warnings()), (vec!["a|b|c".to_owned()], &[][..]));
    for harmless in [text.replace("1,b", "1,a"), text.replace("03-02", "02-02")] {
        assert_eq!(parse_log(harmless).unwrap().warnings(), [""; 0]);
    }
}

#[test]
fn events_in_the_hour_that_comes_twice_are_warned_of() {
    let night = |day: &str| {
        let [later, earlier] =
            ["02:40", "02:10"].map(|time| format!("2024-10-{day} {time} Europe/Paris"));
        parse_log(two_rows("time", &later, &earlier)).unwrap().warnings().to_vec()
    };
    assert_warns(&night("27"), "comes twice");
    assert_eq!(night("26"), [""; 0]);
}

#[test]
fn a_day_or_a_time_may_be_padded_with_a_dummy_for_the_other() {
    let cases = [
        ("2024-03-02;1899-12-30 08:00:00", "2024-03-01;1899-12-30 11:00:00"),
        ("3/13/2024;12/30/1899 1:00 PM", "3/13/2024;12/30/1899"),
        ("2024-03-01 00:00:00;11:00:00", "2024-03-01 00:00:00;9:00:00"),
        ("2024-03-02T00:00:00;1900-01-01T08:00", "2024-03-01T00:00:00;1900-01-01T11:00"),
        ("13.03.2024;13.00.00", "13.03.2024;9.05.00"),
        ("13.03.2024;13.00", "13.03.2024;9.05"),
        ("240301;1000", "240301;930"),
    ];
    for (later, earlier) in cases {
        assert_ordered_by(&two_rows("Date;Time", later, earlier), &["Date", "Time"]);
    }
    assert_ordered_by(&two_rows("time", "1970-01-02 08:00", "1970-01-01 11:00"), &["time"]);
}

#[test]
fn digits_may_have_a_short_year_or_end_in_a_time() {
    let cases = [
        ("010324", "280224"),
        ("240301", "240228"),
        ("010320240930", "280220241030"),
        ("1032024093000", "28022024103000"),
        ("28022024 10:30", "28022024 9:30"),
    ];
    for (later, earlier) in cases {
        assert_ordered_by(&two_rows("Date", later, earlier), &["Date"]);
    }
    let day_first = format_with(|format| format.date_order = Some(DateOrder::DayMonthYear));
    let numbers = read_log(source(two_rows("time", "2", "1")), &day_first, &options()).unwrap();
    assert_warns(numbers.warnings(), "--date-order was ignored");
    let with_none = two_rows("UDATE;UTIME", "20240301;93000", "00000000;000000");
    assert_fails(parse_log(with_none), &["line 3", "00000000"]);
}

#[test]
fn am_and_pm_may_have_a_column() {
    for (later, earlier) in [("1:00;PM", "11:00;AM"), ("100;am", "1230;am")] {
        let [later, earlier] = [later, earlier].map(|time| format!("2024-03-01;{time}"));
        assert_ordered_by(
            &two_rows("Date;Time;AM/PM", &later, &earlier),
            &["Date", "Time", "AM/PM"],
        );
    }
}

#[test]
fn a_zone_with_several_meanings_is_taken_where_it_cannot_matter() {
    let at = |time: &str| format!("Sun Nov 03 {time} 2024");
    for (later, earlier) in [("12:00:00 IST", "09:00:00 IST"), ("01:10:00 CST", "01:40:00 CDT")] {
        assert_ordered_by(&two_rows("time", &at(later), &at(earlier)), &["time"]);
    }
    for other in ["09:00:00 UTC", "09:00:00 CST", "09:00:00 CDT"] {
        let mixed = two_rows("time", &at("12:00:00 IST"), &at(other));
        assert_fails(parse_log(mixed), &["line 3", "the zone IST"]);
    }
}

#[test]
fn a_column_that_would_change_a_trace_is_offered_and_then_works() {
    let cases = [
        ("time;event_index", "2024-03-01;2", "2024-03-01;1"),
        ("End Date;Start Timestamp", "2024-03-01;2024-03-01 10:00", "2024-03-01;2024-03-01 9:00"),
        ("time;timezone", "2024-03-01 09:00;Europe/Paris", "2024-03-01 12:00;Asia/Tokyo"),
    ];
    for (names, later, earlier) in cases {
        let (text, (_, column)) = (two_rows(names, later, earlier), names.split_once(';').unwrap());
        let mut format = ReadOptions::default();
        format.time_column = names.split(';').next().map(String::from);
        let unasked = read_log(source(&text), &format, &options()).unwrap();
        assert_warns(unasked.warnings(), &format!("{column}\""));
        match column {
            "timezone" => format.time_column = Some(names.replace(';', ",")),
            _ => format.sorting_column = Some(column.into()),
        }
        let asked = read_log(source(&text), &format, &options()).unwrap();
        assert_eq!((traces(&asked), asked.warnings()), (vec!["a|b".to_owned()], &[][..]));
    }
    let in_order =
        "case,activity,time,step\n1,a,2024-03-01,1\n1,b,2024-03-01,2\n1,c,2024-03-02,1\n";
    assert_eq!(parse_log(in_order).unwrap().warnings(), [""; 0]);
}

#[test]
fn marks_for_no_time_and_no_case_are_warned_of() {
    for none in ["0001-01-01T00:00:00", "1900-01-01", "1/1/1970"] {
        assert_warns(
            parse_log(two_rows("time", "2003-03-01", none)).unwrap().warnings(),
            "stand for none",
        );
    }
    assert_eq!(
        parse_log(two_rows("time", "1970-02-01", "1970-01-01")).unwrap().warnings(),
        [""; 0]
    );
    let with_cases = |ids: &str| {
        let rows: String = ids.split(' ').map(|id| format!("{id},a,2024-03-01\n")).collect();
        parse_log(format!("case,activity,time\n{rows}"))
    };
    for none in ["NULL", "NA", "nan", "\\N", "(Null)", "#N/A", ""] {
        let log = with_cases(&format!("{none} 1 1 {none}")).unwrap();
        assert_eq!(traces(&log), ["a|a"]);
        assert_warns(log.warnings(), "2 rows were left out");
    }
    assert_eq!(with_cases("MZ NA NB").unwrap().trace_count(), 3);
    assert_fails(with_cases("1  2 "), &["line 3", "no value"]);
}
