//! Rewrites Chinese, Japanese and Korean timestamps with Western marks.

use unicode_normalization::UnicodeNormalization;

const MORNING: [&str; 6] = ["오전", "上午", "午前", "凌晨", "早上", "清晨"];
const AFTERNOON: [&str; 6] = ["오후", "下午", "午後", "中午", "晚上", "傍晚"];
/// What follows a weekday's one character, and what precedes it.
const AFTER_WEEKDAY: [&str; 3] = ["曜日", "요일", "曜"];
const BEFORE_WEEKDAY: [&str; 3] = ["星期", "周", "週"];

/// `None` for a text without such characters.
pub(super) fn westernised(text: &str) -> Option<String> {
    if text.is_ascii() || !text.contains(|c| c >= '\u{3000}') {
        return None;
    }
    // This also narrows full-width digits.
    let mut text = without_weekday(text.nfkc().collect());
    for (words, half) in [(MORNING, " am"), (AFTERNOON, " pm")] {
        if let Some((word, (_, after))) =
            words.iter().find_map(|&word| Some((word, text.split_once(word)?)))
        {
            let hour = after.trim_start().split(|c: char| !c.is_ascii_digit()).next();
            let half = match (word, hour.unwrap_or_default()) {
                // Midday starts before noon.
                ("中午", "10" | "11") => " am",
                // That is midnight, but of which day is unclear.
                ("晚上", "12") => return None,
                _ => half,
            };
            text = text.replacen(word, half, 1);
        }
    }
    let mut western = String::new();
    for character in text.chars() {
        match character {
            '年' | '月' | '년' | '월' => western.push('-'),
            '日' | '号' | '號' | '일' | '秒' | '초' => western.push(' '),
            '時' | '时' | '点' | '點' | '分' | '시' | '분' => western.push(':'),
            ' ' if western.ends_with(':') => {}
            other => western.push(other),
        }
    }
    Some(western)
}

/// Weekdays are written with the characters for month and day, so they have to go first.
fn without_weekday(text: String) -> String {
    let characters: Vec<(usize, char)> = text.char_indices().collect();
    let weekday = characters.iter().find_map(|&(start, character)| {
        let (before, after) = (&text[..start], &text[start + character.len_utf8()..]);
        let prefix = BEFORE_WEEKDAY.iter().find(|&word| before.ends_with(word));
        let suffix = AFTER_WEEKDAY.iter().find(|&word| after.starts_with(word));
        let is_bracketed = before.ends_with('(') && after.starts_with(')');
        (!character.is_ascii() && (prefix.is_some() || suffix.is_some() || is_bracketed)).then(
            || {
                let [prefix, suffix] =
                    [prefix, suffix].map(|word| word.map_or(0, |word| word.len()));
                format!("{} {}", &before[..start - prefix], &after[suffix..])
            },
        )
    });
    weekday.unwrap_or(text)
}
