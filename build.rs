//! Lists what each language calls the months and the halves of the day, from the Unicode CLDR data in ICU4X.
//!
//! The library gets only that list. ICU4X itself would add megabytes, and relocations to every start.

use std::collections::BTreeSet;
use std::error::Error;
use std::path::Path;

use icu_calendar::Gregorian;
use icu_datetime::input::{Date, DateTime, Time};
use icu_datetime::pattern::{DateTimePattern, FixedCalendarDateTimeNames};
use icu_locale_core::Locale;
use writeable::TryWriteable;

/// Where a word has two meanings and the file does not tell, the earlier language wins. All other two-letter codes follow.
const FIRST: &str = "en de nl fr es it pt ru pl cs tr sv da no fi de-AT fr-CA es-MX es-PE pt-PT sr-Latn bs-Cyrl uz-Cyrl fa-AF ar-SY ar-MA ar-DZ zh-Hant fil";
const MORNING: &str = "Half { is_afternoon: false }";
const AFTERNOON: &str = "Half { is_afternoon: true }";
/// Windows and Java write these, which today's CLDR lacks.
const MORE: [(&str, &str, &str); 6] = [
    ("el", "μαϊ", "Month(5)"),
    ("de", "mrz", "Month(3)"),
    ("bg", "проб", MORNING),
    ("bg", "слоб", AFTERNOON),
    ("he", "לפנהצ", MORNING),
    ("he", "אחהצ", AFTERNOON),
];

fn main() -> Result<(), Box<dyn Error>> {
    let letters = || 'a'..='z';
    let codes = letters().flat_map(|first| letters().map(move |second| format!("{first}{second}")));
    let (mut languages, mut entries) = (Vec::new(), BTreeSet::new());
    for code in FIRST.split(' ').map(String::from).chain(codes) {
        let words = words_of(&code)?;
        if !languages.contains(&words) {
            entries.extend(
                words
                    .iter()
                    .map(|(word, meaning)| (word.clone(), languages.len(), meaning.clone())),
            );
            languages.push(words);
        }
    }
    let (mut text, mut rows) = (String::new(), Vec::new());
    for (word, language, meaning) in entries {
        if !text.ends_with(&word) {
            text += &word;
        }
        let (start, length) = (text.len() - word.len(), word.len());
        rows.push(format!("DateName {{ start: {start}, length: {length}, language: {language}, meaning: DateMeaning::{meaning} }}"));
    }
    let table = format!(
        "pub(super) const LANGUAGES: u8 = {};\nstatic WORDS: &str = {text:?};\nstatic ENTRIES: [DateName; {}] = [{}];",
        languages.len(),
        rows.len(),
        rows.join(",\n")
    );
    println!("cargo::rerun-if-changed=build.rs");
    Ok(std::fs::write(Path::new(&std::env::var("OUT_DIR")?).join("date_words.rs"), table)?)
}

/// Each with only its letters, in lower case, and with the name of its `DateMeaning`.
fn words_of(code: &str) -> Result<BTreeSet<(String, String)>, Box<dyn Error>> {
    let letters = |name: &str| name.to_lowercase().replace(|own: char| !own.is_alphabetic(), "");
    let (locale, mut words) = (code.parse::<Locale>()?, BTreeSet::new());
    for symbol in ["MMM", "MMMM", "LLL", "LLLL", "a", "aaaa", "B", "BBBB"] {
        let mut names = FixedCalendarDateTimeNames::<Gregorian>::try_new(locale.clone().into())?;
        let pattern: DateTimePattern = symbol.parse()?;
        let formatter = names.include_for_pattern(&pattern)?;
        // A word for a time of day that is in both halves, such as the night, gets both meanings.
        for hour in 0..24 {
            let month = 1 + hour % 12;
            let (date, time) =
                (Date::try_new_gregorian(2000, month, 1)?, Time::try_new(hour, 0, 0, 0)?);
            let formatted = formatter.format(&DateTime { date, time });
            let name =
                formatted.try_write_to_string().map_err(|(error, _)| format!("{error:?}"))?;
            let meaning = match symbol.starts_with(['a', 'B']) {
                true => (if hour < 12 { MORNING } else { AFTERNOON }).to_owned(),
                false if name.contains(char::is_numeric) => "BesideNumber".to_owned(),
                false => format!("Month({month})"),
            };
            words.insert((letters(&name), meaning));
        }
    }
    let more = MORE.iter().filter(|(language, ..)| *language == code);
    words.extend(more.map(|(_, word, meaning)| (word.to_string(), meaning.to_string())));
    words.retain(|(word, _)| !word.is_empty());
    Ok(words)
}
