//! Writes probabilities so that their exact sum is at most 1. Ebi computes in fractions, and
//! refuses a sum that rounding has lifted above that. It reads a decimal as some fraction nearby,
//! so even those are written over a power of ten.

use crate::model::sum;

/// Decimals are added up in units of 10^-PLACES, rounded up.
const PLACES: usize = 30;
const ONE: u128 = 10_u128.pow(PLACES as u32);
const LARGEST_DENOMINATOR: f64 = 1e8;

pub(super) fn spell(probabilities: &[f64]) -> Vec<String> {
    as_fractions(probabilities).unwrap_or_else(|| as_decimals(probabilities))
}

/// If all are small fractions, a sum that was exactly 1 stays so.
fn as_fractions(probabilities: &[f64]) -> Option<Vec<String>> {
    let fractions: Vec<(u128, u128)> =
        probabilities.iter().map(|&value| fraction(value)).collect::<Option<_>>()?;
    let widen = |common: u128, &(_, own): &(u128, u128)| {
        common.checked_mul(own / greatest_divisor(common, own))
    };
    let common = fractions.iter().try_fold(1, widen)?;
    let add = |total: u128, &(numerator, own): &(u128, u128)| {
        total.checked_add(numerator.checked_mul(common / own)?)
    };
    let spell = |(numerator, denominator): &(u128, u128)| format!("{numerator}/{denominator}");
    (fractions.iter().try_fold(0, add)? <= common).then(|| fractions.iter().map(spell).collect())
}

fn greatest_divisor(mut a: u128, mut b: u128) -> u128 {
    while b > 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// The numerator and a small denominator that give exactly this double, by continued fractions.
fn fraction(value: f64) -> Option<(u128, u128)> {
    let (mut numerator, mut earlier_numerator) = (1.0, 0.0);
    let (mut denominator, mut earlier_denominator) = (0.0, 1.0);
    let mut rest = value;
    while denominator < LARGEST_DENOMINATOR {
        let whole = rest.floor();
        (numerator, earlier_numerator) = (whole * numerator + earlier_numerator, numerator);
        (denominator, earlier_denominator) =
            (whole * denominator + earlier_denominator, denominator);
        if denominator < LARGEST_DENOMINATOR && numerator / denominator == value {
            return Some((numerator as u128, denominator as u128));
        }
        rest = 1.0 / (rest - whole);
    }
    None
}

/// Each shrinks by what the sum is over 1, and the largest gives up what rounding then leaves over.
fn as_decimals(probabilities: &[f64]) -> Vec<String> {
    let total = sum(probabilities.iter().copied()).max(1.0);
    let mut texts: Vec<String> =
        probabilities.iter().map(|value| (value / total).to_string()).collect();
    let excess = texts.iter().map(|text| units(text)).sum::<u128>().saturating_sub(ONE);
    if excess > 0
        && let Some(largest) = texts.iter_mut().max_by_key(|text| units(text))
    {
        let lowered = format!("0.{:0PLACES$}", units(largest) - excess);
        lowered.trim_end_matches('0').clone_into(largest);
    }
    texts.iter().map(|decimal| over_power_of_ten(decimal)).collect()
}

fn over_power_of_ten(decimal: &str) -> String {
    match decimal.strip_prefix("0.") {
        Some(places) => format!("{}/1{}", places.trim_start_matches('0'), "0".repeat(places.len())),
        None => decimal.to_owned(),
    }
}

fn units(decimal: &str) -> u128 {
    let Some(places) = decimal.strip_prefix("0.") else { return ONE };
    let kept = places.bytes().chain(std::iter::repeat(b'0')).take(PLACES);
    kept.fold(0, |units, digit| 10 * units + u128::from(digit - b'0'))
        + u128::from(places.len() > PLACES)
}
