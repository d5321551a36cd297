//! The phrases that explanations share.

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

/// With one decimal, but never rounded to nothing or to all.
pub(super) fn percent(share: f64) -> String {
    match 100.0 * share {
        small if small > 0.0 && small < 0.05 => "under 0.1%".into(),
        large if (99.95..100.0 - 1e-10).contains(&large) => "over 99.9%".into(),
        value => format!("{}%", (10.0 * value).round() / 10.0),
    }
}

/// A number from 0 to 1, but never rounded to either.
pub(super) fn three_digits(value: f64) -> String {
    match value {
        small if small > 0.0 && small < 1e-3 => format!("{small:.2e}"),
        large if (0.9995..1.0 - 1e-12).contains(&large) => "0.999".into(),
        _ => {
            let unit = libm::exp10(if value < 0.01 {
                5.0
            } else if value < 0.1 {
                4.0
            } else {
                3.0
            });
            ((value * unit).round() / unit).to_string()
        }
    }
}
