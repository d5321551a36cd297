//! How lists and numbers are put in words, for every front end.

const MOST_LISTED: usize = 8;

/// `a, b or c`, with a long list cut short.
pub(super) fn alternatives(items: &[&str]) -> String {
    match items {
        [] => "nothing".into(),
        [only] => (*only).into(),
        _ if items.len() > MOST_LISTED => {
            let listed = MOST_LISTED - 1;
            format!("{} or one of {} more", items[..listed].join(", "), items.len() - listed)
        }
        [first @ .., last] => format!("{} or {last}", first.join(", ")),
    }
}

/// Breaks a text between words, into lines of about so many letters.
pub(crate) fn wrapped(text: &str, letters: usize) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for word in text.split_whitespace() {
        match lines.last_mut().filter(|line| line.chars().count() + word.chars().count() < letters)
        {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.to_owned()),
        }
    }
    lines
}

/// With one decimal, but never rounded to nothing or to all.
pub(crate) fn percent(share: f64) -> String {
    match 100.0 * share {
        small if small > 0.0 && small < 0.05 => "under 0.1%".into(),
        large if (99.95..100.0 - 1e-10).contains(&large) => "over 99.9%".into(),
        value => format!("{}%", (10.0 * value).round() / 10.0),
    }
}

pub(crate) fn small_percent(share: f64) -> String {
    significant(100.0 * share, 2, 1e-6) + "%"
}

/// With three digits, in the largest unit of which it has two or more.
pub(crate) fn time_span(seconds: f64) -> String {
    const UNITS: [(&str, f64); 3] = [("days", 86_400.0), ("hours", 3_600.0), ("minutes", 60.0)];
    let (unit, length) =
        UNITS.into_iter().find(|(_, length)| seconds >= 2.0 * length).unwrap_or(("seconds", 1.0));
    let number = significant(seconds / length, 3, 1e-3);
    if number == "1" { "1 second".to_owned() } else { format!("{number} {unit}") }
}

/// Never rounded up to 1.
pub(crate) fn three_digits(value: f64) -> String {
    match value {
        large if (0.9995..1.0 - 1e-12).contains(&large) => "0.999".into(),
        _ => significant(value, 3, 1e-3),
    }
}

/// With an exponent below `least_plain`, and from a million on.
fn significant(value: f64, digits: usize, least_plain: f64) -> String {
    let rounded = format!("{value:.*e}", digits - 1);
    match rounded.parse::<f64>() {
        Ok(plain) if plain == 0.0 || (least_plain..1e6).contains(&plain) => plain.to_string(),
        _ => rounded,
    }
}

/// A probability that is too small for a double, from its logarithm. `None` for any other.
pub(crate) fn beyond_doubles(log10: f64, decimals: usize) -> Option<String> {
    let exponent = log10.floor();
    (log10.is_finite() && log10 < -300.0)
        .then(|| format!("{:.decimals$}e{exponent}", libm::exp10(log10 - exponent)))
}

#[cfg(feature = "bridges")]
pub(crate) fn six_digits(value: f64) -> String {
    significant(value, 6, 1e-4)
}

/// For a table, in which small shares are told apart.
pub(crate) fn fine_percent(share: f64, log10: f64) -> String {
    let hundredths = match share {
        large if (0.9995..1.0 - 1e-9).contains(&large) => "99.9".into(),
        _ => beyond_doubles(log10 + 2.0, 2).unwrap_or_else(|| significant(100.0 * share, 3, 1e-4)),
    };
    hundredths + "%"
}

/// As short as it can be, for a drawing.
pub(crate) fn rough_percent(share: f64) -> String {
    match 100.0 * share {
        small if small > 0.0 && small < 0.1 => "<0.1%".into(),
        large if large > 99.9 && large < 100.0 => ">99.9%".into(),
        value @ 1.0..=99.0 => format!("{}%", value.round()),
        value => format!("{value:.1}%"),
    }
}

/// One number if three digits of the ends agree. Otherwise the ends, rounded outwards.
pub(crate) fn range(lower: f64, upper: f64) -> String {
    let outwards = |end: f64, direction: f64| {
        let nearest = significant(end, 3, 0.0).parse().unwrap_or(end);
        let unit = libm::exp10(libm::log10(end).floor() - 2.0);
        significant(
            if (nearest - end) * direction < 0.0 { nearest + direction * unit } else { nearest },
            3,
            1e-3,
        )
    };
    match upper {
        _ if three_digits(lower) == three_digits(upper) => three_digits(lower),
        f64::INFINITY => format!("at least {}", outwards(lower, -1.0)),
        _ => format!("{} to {}", outwards(lower, -1.0), outwards(upper, 1.0)),
    }
}
