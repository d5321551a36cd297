//! Recognises `2024-03-01T09:30:00` and `01.03.2024 09:30:00`, perhaps with decimals and an offset.
//!
//! Most logs have such a spelling, and knowing it saves a third of the time to read one. Anything
//! else is left to [`super::date`].

use super::date::{Date, NANOS, billionths};
use crate::formats::DateOrder;

#[inline]
pub(super) fn parse(text: &str) -> Option<Date> {
    let (fixed, rest) = text.split_at_checked("2024-03-01T09:30:00".len())?;
    let fixed = fixed.as_bytes();
    let [.., b'T' | b' ', _, _, b':', _, _, b':', _, _] = fixed else { return None };
    let pair = |at: usize| two_digits(fixed[at], fixed[at + 1]);
    let year = |at: usize| Some(100 * pair(at)? + pair(at + 2)?).filter(|&year| year >= 1000);
    let separates = |at: usize| matches!(fixed[at], b'-' | b'/' | b'.');
    let (parts, order) = if separates(4) && separates(7) {
        ([year(0)?, pair(5)?, pair(8)?], Some(DateOrder::YearMonthDay))
    } else if separates(2) && separates(5) {
        ([pair(0)?, pair(3)?, year(6)?], None)
    } else {
        return None;
    };
    let seconds = 60 * minutes(pair(11)?, pair(14)?)? + i64::from(pair(17).filter(|&s| s < 60)?);
    let (fraction, zone) = match rest.strip_prefix('.') {
        Some(rest) => {
            let (decimals, zone) =
                rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
            (billionths(decimals)?, zone)
        }
        None => (0, rest),
    };
    let minutes_ahead = match *zone.as_bytes() {
        [] | [b'Z'] => 0,
        [sign @ (b'+' | b'-'), a, b, b':', c, d] => {
            minutes(two_digits(a, b)?, two_digits(c, d)?)? * if sign == b'+' { 1 } else { -1 }
        }
        _ => return None,
    };
    Some(Date {
        parts,
        order,
        has_time: true,
        has_zone: !zone.is_empty(),
        region: None,
        month_name: None,
        nanos: (seconds - 60 * minutes_ahead) * NANOS + fraction,
    })
}

fn two_digits(tens: u8, ones: u8) -> Option<u16> {
    (tens.is_ascii_digit() && ones.is_ascii_digit())
        .then(|| u16::from(tens - b'0') * 10 + u16::from(ones - b'0'))
}

fn minutes(hours: u16, minutes: u16) -> Option<i64> {
    (hours < 24 && minutes < 60).then(|| i64::from(60 * hours + minutes))
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_agrees_with_the_general_parser() {
        let mut taken = 0;
        let endings = ["", "Z", ".5", ".1234567891Z", "+05:30", ".250-11:00", ".", ".+01:00"];
        for (day, ending) in
            ["2024-03-01", "01.03.2024"].iter().flat_map(|day| endings.map(|own| (day, own)))
        {
            let sound = format!("{day}T09:30:15{ending}");
            for (at, other) in
                (0..sound.len()).flat_map(|at| "069 -+:.TZé".chars().map(move |c| (at, c)))
            {
                let text = format!("{}{other}{}", &sound[..at], &sound[at + 1..]);
                if let Some(date) = super::parse(&text) {
                    assert_eq!(Some(date), super::super::date::parse(&text), "{text}");
                    taken += 1;
                }
            }
        }
        assert!(taken > 300, "{taken}");
    }
}
