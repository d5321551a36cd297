//! Names that look the same to a person, and are not.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

type Fold = fn(&str) -> String;

/// Each maps the names that differ only in that way to the same text.
const DIFFERENCES: [(&str, Fold); 3] =
    [("Unicode form", normalised), ("letter case", lower_case), ("blanks", without_blanks)];

fn normalised(name: &str) -> String {
    // Such a form of a blank counts as a blank.
    let is_kept = |c: &char| c.is_whitespace() || c.is_ascii();
    match name.chars().all(|c| is_kept(&c)) {
        true => name.to_owned(),
        false => name.nfkc().collect(),
    }
}

/// Through capitals, so that `ß` meets `SS`.
fn lower_case(name: &str) -> String {
    name.to_uppercase().to_lowercase()
}

fn without_blanks(name: &str) -> String {
    let is_invisible =
        |c: char| matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}');
    name.replace(|c: char| c.is_whitespace() || is_invisible(c), "")
}

fn folded_but(name: &str, spared: Option<&str>) -> String {
    let applied = DIFFERENCES.iter().filter(|(kind, _)| Some(*kind) != spared);
    applied.fold(name.to_owned(), |name, (_, fold)| fold(&name))
}

pub(crate) fn folded(name: &str) -> String {
    if name.is_ascii() {
        return name
            .chars()
            .filter(|c| !c.is_whitespace())
            .map(|c| c.to_ascii_lowercase())
            .collect();
    }
    folded_but(name, None)
}

/// Such as `letter case and blanks`, for two names that are the same when [`folded`].
pub(crate) fn difference(one: &str, other: &str) -> String {
    let kinds = || DIFFERENCES.iter().map(|&(kind, _)| kind);
    let is_needed = |&kind: &&str| folded_but(one, Some(kind)) != folded_but(other, Some(kind));
    match kinds().filter(is_needed).collect::<Vec<_>>() {
        needed if needed.is_empty() => kinds().collect::<Vec<_>>().join(" or "),
        needed => needed.join(" and "),
    }
}

/// The names on the left that, once simplified, are a folded one on the right, each with that one.
pub(super) fn pairs<'a>(
    left: &[&'a str],
    right: impl Iterator<Item = &'a str>,
    simplify: Fold,
) -> Vec<(&'a str, &'a str)> {
    if left.is_empty() {
        return Vec::new();
    }
    let right: FxHashMap<String, &str> = right.map(|name| (folded(name), name)).collect();
    left.iter().filter_map(|&name| Some((name, *right.get(&simplify(name))?))).collect()
}

/// Whether two names that are not the same when [`folded`] may still be meant to be.
pub(super) fn are_alike(one: &str, other: &str) -> bool {
    let is_form_of = |plain: &str, written: &str| {
        let misread = encoding_rs::WINDOWS_1252.decode_without_bom_handling(plain.as_bytes()).0;
        let without_lifecycle = written.rsplit_once('+').filter(|(_, phase)| !phase.is_empty());
        written == misread
            || quick_xml::escape::unescape(written).is_ok_and(|unescaped| unescaped == plain)
            || without_lifecycle.is_some_and(|(name, phase)| {
                name == plain && phase.eq_ignore_ascii_case("complete")
            })
    };
    let (own_words, other_words) = (words(one), words(other));
    let mut differing = own_words.iter().zip(&other_words).filter(|(own, other)| own != other);
    let has_one_typo = own_words.len() == other_words.len()
        && differing.next().is_some_and(|(own, other)| is_typo(own, other))
        && differing.next().is_none();
    is_form_of(one, other)
        || is_form_of(other, one)
        || (!own_words.is_empty() && own_words.concat() == other_words.concat())
        || has_one_typo
}

/// In lower case, and without accents or punctuation.
fn words(name: &str) -> Vec<String> {
    let plain: String = name.nfkd().filter(|&c| !is_combining_mark(c)).collect();
    let words = plain.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(lower_case).collect()
}

/// Short words and numbers differ on purpose, as in `Release A` and `Release B`.
fn is_typo(one: &str, other: &str) -> bool {
    let is_long_word =
        |word: &str| word.chars().count() >= 5 && word.chars().all(char::is_alphabetic);
    is_long_word(one) && is_long_word(other) && strsim::osa_distance(one, other) == 1
}
