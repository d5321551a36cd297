//! Every format, saved in every way that editors and spreadsheets do.

use std::io::Write;

use encoding_rs::{WINDOWS_1251, WINDOWS_1252, WINDOWS_1255};
use slpn_native::*;

use crate::fixtures::*;

const SLANG: &str = "finite stochastic language\n1\n1\n1\ncafé €\n";
const FILES: [&str; 5] = [
    SLANG,
    "stochastic labelled Petri net\n1\n1\n1\nlabel café €\n1\n1\n0\n0\n",
    "case,activity\n1,café €\n",
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<log>\n<trace><event><string \
     key=\"concept:name\" value=\"café €\"/></event></trace>\n</log>\n",
    "<pnml>\n<net><place id=\"p\"/><transition id=\"t\"><name><text>\n café \
     €\n</text></name></transition></net>\n</pnml>\n",
];

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn savings(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{text}");
    let (head, tail) = text.as_bytes().split_at(9);
    vec![
        text.into(),
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        WINDOWS_1252.encode(text).0.into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        gzip(marked.as_bytes()),
        [gzip(head), gzip(tail)].concat(),
    ]
}

#[test]
fn every_saving_of_every_format_reads_the_same() {
    for bytes in FILES.into_iter().flat_map(savings) {
        match read(source(&bytes), &ReadOptions::default(), &options()).unwrap() {
            Content::Net(net) => assert_eq!(labels(&net), [Some("café €")]),
            Content::Log(log) => assert_eq!(traces(&log), ["café €"]),
        }
    }
    for bytes in savings("activity café\nInit[café]; 1/2\n") {
        assert_eq!(parse_constraints(bytes).unwrap()[0].to_string(), "Init[café] = 0.5");
    }
}

#[test]
fn characters_and_line_ends_may_straddle_a_buffer() {
    for padding in (256 << 10) - 50..(256 << 10) - 30 {
        let text =
            SLANG.replacen('\n', &format!("\n#{}\n", "x".repeat(padding)), 1).replace('\n', "\r\n");
        assert_eq!(traces(&parse_log(&text).unwrap()), ["café €"]);
        assert_eq!(traces(&parse_log(WINDOWS_1252.encode(&text).0).unwrap()), ["café €"]);
        assert_fails(parse_log(text + "more"), &["line 7"]);
    }
}

#[test]
fn a_guess_is_announced_and_another_script_needs_its_name() {
    assert_warns(parse_log(WINDOWS_1252.encode(SLANG).0).unwrap().warnings(), "Windows-1252");
    let hebrew = WINDOWS_1255.encode("case,activity\n1,תשלום\n").0;
    assert_fails(parse_log(&hebrew), &["line 2", "--encoding"]);
    let named = |name: &str| {
        read_log(
            source(&hebrew),
            &format_with(|format| format.encoding = Some(name.into())),
            &options(),
        )
    };
    assert_eq!(traces(&named("cp1255").unwrap()), ["תשלום"]);
    assert_fails(named("klingon"), &["\"klingon\" is unknown"]);
    assert_fails(parse_log(b"case,activity\n1,\xc3\xa9\n1,\xe9\n"), &["line 3", "not valid UTF-8"]);

    assert_fails(parse_log(b"case,activity\n1,\xe9\n1,\xc3\xa9\n"), &["line 3", "not valid UTF-8"]);

    let declared = FILES[3].replace("UTF-8", "windows-1255").replace("café €", "תשלום");
    assert_eq!(traces(&parse_log(WINDOWS_1255.encode(&declared).0).unwrap()), ["תשלום"]);
    assert_warns(parse_log(&declared).unwrap().warnings(), "declares windows-1255");
}

#[test]
fn one_western_word_is_read_and_another_script_is_named() {
    let western = "Prüfung Größe Übergabe reçu règlement à créé œuvre año nº ¿qué? aprovação Försäljning \
        återbäring købt væk beëindigd città più ½ £5 §3 25° µm d’accord “ok” A–B Þór É ÄNDERN ÉTÉ …";
    for word in western.split(' ') {
        let log = parse_log(WINDOWS_1252.encode(&format!("case,activity\n1,{word}\n")).0);
        assert_eq!(traces(&log.unwrap_or_else(|error| panic!("{word}: {error}"))), [word]);
    }
    let russian = WINDOWS_1251.encode("case,activity\n1,проверка заявки\n1,оплата счета\n").0;
    assert_fails(parse_log(&russian), &["looks like windows-1251"]);
}

#[test]
fn damaged_gzip_is_an_error_on_one_thread_and_on_two() {
    let whole = gzip(format!("case,activity\n{}", "1,a\n".repeat(500_000)).as_bytes());
    for threads in [1, 2] {
        let read = |bytes: &[u8]| {
            read_log(
                source(bytes),
                &ReadOptions::default(),
                &options_with(|options| options.threads = threads),
            )
        };
        assert_eq!(read(&whole).unwrap().event_count(), 500_000);
        assert_fails(read(&whole[..whole.len() - 5]), &["gzip", "cut short"]);
    }
}
