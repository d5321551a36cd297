//! Numbers as the files spell them: integers, decimals, exponents, and fractions of any length.

use crate::run::{Error, Result};

/// Never rounds a number to zero or infinity, since that would change what a net can do.
pub(crate) fn parse(text: &str, what: &str) -> Result<f64> {
    let text = text.trim();
    let fault = |problem: &str| Error::input(format!("{what} is {}, {problem}", excerpt(text)));
    let plain = match text.split_once(',') {
        Some((whole, decimals))
            if decimals.len() == 3 && !whole.trim_start_matches(['0', '-', '+']).is_empty() =>
        {
            return Err(fault(
                "in which the comma may mark decimals or thousands; use a point or leave it out",
            ));
        }
        Some(_) => &text.replacen(',', ".", 1),
        None => text,
    };
    let (numerator, denominator) =
        plain.split_once('/').map_or((plain, None), |(a, b)| (a.trim(), Some(b.trim())));
    let value = match denominator {
        Some(denominator) => fraction(numerator, denominator),
        None => numerator.parse().ok(),
    };
    let value = value.ok_or_else(|| fault("which is not a number"))?;
    let mantissa = numerator.split(['e', 'E']).next().unwrap_or_default();
    let is_zero = !mantissa.contains(|digit| ('1'..='9').contains(&digit));
    match value {
        _ if is_zero || value.is_normal() => Ok(value),
        _ => Err(fault("which is outside the range of a double (about 1e-308 to 1e308)")),
    }
}

fn fraction(numerator: &str, denominator: &str) -> Option<f64> {
    // Read as a decimal, such a fraction is rounded only once.
    if let Some(zeros) =
        denominator.strip_prefix('1').filter(|rest| rest.bytes().all(|digit| digit == b'0'))
        && let Ok(value) = format!("{numerator}e-{}", zeros.len()).parse()
    {
        return Some(value);
    }
    // Shifting both by the same power of ten keeps terms of thousands of digits in range.
    let shift = denominator.trim_start_matches('0').len().saturating_sub(100);
    let term = |term: &str| {
        if shift == 0 { term.parse::<f64>().ok() } else { format!("{term}e-{shift}").parse().ok() }
    };
    Some(term(numerator)? / term(denominator).filter(|&value| value != 0.0)?)
}

/// A whole number, which may be written like `2.0`.
pub(crate) fn parse_count(text: &str, what: &str) -> Result<u64> {
    let text = text.trim();
    let digits = text.strip_suffix(".0").unwrap_or(text);
    digits.parse().map_err(|_| {
        Error::input(format!(
            "{what} is {}, but must be a whole number from 0 to 2^64",
            excerpt(text)
        ))
    })
}

/// The start of a user's text, quoted for a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("{:?}...", &text[..cut]),
        None => format!("{text:?}"),
    }
}
