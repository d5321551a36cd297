//! The Declare templates, by name.

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    /// Whether a count of the activity is allowed, given the cardinality.
    Count(fn(u32, u32) -> bool),
    /// LTLf over `a`.
    Unary(&'static str),
    /// LTLf over `a` and `b`.
    Binary(&'static str),
}

const TEMPLATES: &[(&str, Meaning)] = &[
    ("Existence", Meaning::Count(|count, n| count >= n)),
    ("Absence", Meaning::Count(|count, n| count < n)),
    ("Exactly", Meaning::Count(|count, n| count == n)),
    ("Init", Meaning::Unary("a")),
    ("End", Meaning::Unary("F(a & !X true)")),
    ("Choice", Meaning::Binary("F a | F b")),
    ("Exclusive Choice", Meaning::Binary("F a <-> !F b")),
    ("Responded Existence", Meaning::Binary("F a -> F b")),
    ("Co-Existence", Meaning::Binary("F a <-> F b")),
    ("Response", Meaning::Binary("G(a -> F b)")),
    ("Alternate Response", Meaning::Binary("G(a -> X(!a U b))")),
    ("Chain Response", Meaning::Binary("G(a -> X b)")),
    ("Precedence", Meaning::Binary("!b W a")),
    ("Alternate Precedence", Meaning::Binary("(!b W a) & G(b -> WX(!b W a))")),
    ("Chain Precedence", Meaning::Binary("!b & G(X b -> a)")),
    ("Succession", Meaning::Binary("G(a -> F b) & (!b W a)")),
    ("Alternate Succession", Meaning::Binary("G(a -> X(!a U b)) & (!b W a) & G(b -> WX(!b W a))")),
    ("Chain Succession", Meaning::Binary("!b & G(a <-> X b)")),
    ("Not Responded Existence", Meaning::Binary("!(F a & F b)")),
    ("Not Co-Existence", Meaning::Binary("!(F a & F b)")),
    ("Not Response", Meaning::Binary("G(a -> !F b)")),
    ("Not Precedence", Meaning::Binary("G(a -> !F b)")),
    ("Not Succession", Meaning::Binary("G(a -> !F b)")),
    ("Not Chain Response", Meaning::Binary("G(a -> !X b)")),
    ("Not Chain Precedence", Meaning::Binary("G(a -> !X b)")),
    ("Not Chain Succession", Meaning::Binary("G(a -> !X b)")),
];

/// MINERful's names, each with its template and what to add to the number.
const ALIASES: &[(&str, &str, u32)] = &[
    ("Participation", "Existence", 0),
    ("AtLeast", "Existence", 0),
    ("AtMost", "Absence", 1),
    ("Uniqueness", "Absence", 1),
];
const NUMBER_WORDS: [&str; 6] = ["zero", "one", "two", "three", "four", "five"];
const NEGATIONS: [&str; 9] = ["not", "non", "never", "neg", "no", "un", "anti", "!", "¬"];
/// No name is longer, so no more of a text is compared.
const LONGEST_NAME: usize = 40;

fn plain(name: &str) -> String {
    name.chars()
        .filter(|c| !" -_".contains(*c))
        .take(LONGEST_NAME)
        .flat_map(char::to_lowercase)
        .collect()
}

/// The stem and the digits, of `AtMost2` and of `AtMostTwo` alike.
fn stem_and_number(name: &str) -> (String, Option<String>) {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let digits = Some(&name[stem.len()..]).filter(|digits| !digits.is_empty());
    let stem = plain(stem);
    if digits.is_none() {
        for (number, word) in NUMBER_WORDS.iter().enumerate() {
            if let Some(before) = stem.strip_suffix(word) {
                return (before.to_owned(), Some(number.to_string()));
            }
        }
    }
    (stem, digits.map(str::to_owned))
}

/// The meaning and the cardinality, or why there is none.
pub(super) fn template(name: &str) -> Result<(Meaning, u32), String> {
    let (stem, number) = stem_and_number(name);
    let alias = ALIASES.iter().find(|&&(alias, ..)| plain(alias) == stem);
    let (wanted, extra) = alias.map_or((stem, 0), |&(_, known, extra)| (plain(known), extra));
    let Some(&(known, meaning)) = TEMPLATES.iter().find(|(known, _)| plain(known) == wanted) else {
        // A label such as `rule 1:` is no part of the name that was meant.
        let advice = match nearest(name.rsplit(':').next().unwrap_or(name)) {
            Some(nearest) => format!("the nearest is {nearest}"),
            None => format!(
                "the templates are {}",
                TEMPLATES.iter().map(|&(known, _)| known).collect::<Vec<_>>().join(", ")
            ),
        };
        return Err(format!("unknown template {name:?}; {advice}"));
    };
    match (meaning, number) {
        (_, None) => Ok((meaning, 1 + extra)),
        (Meaning::Count(_), Some(digits)) => {
            let cardinality = digits.parse().ok().and_then(|number: u32| number.checked_add(extra));
            let cardinality =
                cardinality.ok_or_else(|| format!("the cardinality {digits} is too large"))?;
            Ok((meaning, cardinality))
        }
        _ => Err(format!("{known} takes no cardinality")),
    }
}

/// Whether this is a template's name, or nearly.
pub(crate) fn resembles_template(name: &str) -> bool {
    closest(&stem_and_number(name.trim()).0).is_some()
}

/// A name that may have been meant, and that never says the opposite.
fn nearest(name: &str) -> Option<&'static str> {
    let (stem, number) = stem_and_number(name.trim());
    let negated = NEGATIONS.iter().find_map(|negation| stem.strip_prefix(negation));
    match negated {
        Some("existence") if number.is_none() => return Some("Absence"),
        Some("absence") if number.is_none() => return Some("Existence"),
        _ => {}
    }
    let found = closest(&stem)?;
    // A typo may be in the negation itself, and letters before a whole name may be one.
    let has_prefix = stem.strip_suffix(&plain(found)).is_some_and(|prefix| !prefix.is_empty());
    let seems_negated =
        stem.starts_with('n') || has_prefix || (negated.is_some() && found != "Uniqueness");
    (found.starts_with("Not ") == seems_negated).then_some(found)
}

/// The name that is few edits away, and fewer than any other.
fn closest(stem: &str) -> Option<&'static str> {
    let names =
        TEMPLATES.iter().map(|&(known, _)| known).chain(ALIASES.iter().map(|&(alias, ..)| alias));
    let mut ranked: Vec<(usize, &str)> =
        names.map(|known| (strsim::osa_distance(&plain(known), stem), known)).collect();
    ranked.sort_unstable();
    let [(edits, best), (next_edits, _), ..] = ranked[..] else { return None };
    (edits <= best.len() / 4 && edits < next_edits).then_some(best)
}
