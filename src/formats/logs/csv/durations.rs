//! Times that put a case's events in order may still not tell how far apart those are.

use super::date::NANOS;
use super::hints::{HintRole, HintTexts};
use super::ordering::YEARS_TOO_EARLY;
use super::readings::option_value;
use super::stamp::{self, Stamp};
use super::times::Stamps;
use crate::formats::DateOrder;
use crate::run::{Message, give, message, option};

pub(in crate::formats::logs) const SOME_ZONES: &str = "only some of them have a zone";
/// Seconds since 1970, from 1985 to 2100.
const EPOCH_SECONDS: std::ops::Range<i64> = 473_385_600..4_102_444_800;
/// Seconds, milliseconds, microseconds and nanoseconds.
const EPOCH_UNITS: [i64; 4] = [1, 1_000, 1_000_000, 1_000_000_000];

/// Gives the cases of a file their times in nanoseconds.
pub(super) struct CaseClock<'a> {
    /// Why those give no durations, if they do not.
    pub fault: Option<Message>,
    /// How many of a plain number make a second.
    per_second: i128,
    zones: Option<&'a HintTexts>,
    rows: Vec<u32>,
    instants: Vec<Option<i128>>,
}

impl<'a> CaseClock<'a> {
    pub fn new(stamps: &Stamps, hints: &'a [HintTexts]) -> Self {
        let is_since_1970 = |&unit: &i64| {
            let fits = |own: &Stamp| matches!(own, Stamp::Number(whole, _) if EPOCH_SECONDS.contains(&(whole / unit)));
            stamps.of_row.iter().all(fits)
        };
        let has_numbers = matches!(stamps.of_row.first(), Some(Stamp::Number(..)));
        let unit = if has_numbers { EPOCH_UNITS.into_iter().find(is_since_1970) } else { Some(1) };
        let zones = hints.iter().find(|own| own.hint.role == HintRole::Zone);
        let fault = match unit {
            None => Some(
                format!("{:?} has plain numbers, whose unit is not known", stamps.names[0]).into(),
            ),
            Some(_) => {
                (stamps.evidence.mixes_zones() && zones.is_none()).then(|| SOME_ZONES.into())
            }
        };
        Self {
            fault,
            per_second: unit.unwrap_or(1).into(),
            zones,
            rows: Vec::new(),
            instants: Vec::new(),
        }
    }

    pub fn instants(
        &mut self,
        rows: &mut dyn Iterator<Item = u32>,
        stamps: &Stamps,
    ) -> &[Option<i128>] {
        self.rows.clear();
        self.rows.extend(rows);
        let (zones, per_second, chosen) = (self.zones, self.per_second, stamps.evidence.chosen());
        let instant = |row: u32, order: DateOrder| {
            let stamp = *stamps.of_row.get(row as usize)?;
            let zoned = zones.and_then(|texts| stamp.in_zone(texts.of_row(row)));
            Some(zoned.unwrap_or(stamp).instant(order)? / per_second)
        };
        let wait = |pair: &[u32], order: DateOrder| {
            Some(instant(pair[1], order)? - instant(pair[0], order)?)
        };
        let differs = |&other: &DateOrder| {
            self.rows.windows(2).any(|pair| wait(pair, other) != wait(pair, chosen))
        };
        if self.fault.is_none() {
            self.fault = stamps.evidence.rivals().find(differs).map(|other| {
                let [one, other] = [chosen, other].map(option_value);
                message!["it is unclear which number is the day and which the month"].remedy(
                    message![
                        give("date-order").set_to(one),
                        " or ",
                        option("date-order").set_to(other)
                    ],
                )
            });
        }
        self.instants.clear();
        self.instants.extend(self.rows.iter().map(|&row| instant(row, chosen)));
        without_placeholders(&mut self.instants);
        &self.instants
    }
}

/// The instants of one case, from seconds or NaN.
#[cfg(feature = "bridges")]
pub(crate) fn since_1970(seconds: impl Iterator<Item = f64>) -> Vec<Option<i128>> {
    let origin = jiff::civil::date(1970, 1, 1).duration_since(stamp::DAY_ZERO).as_nanos();
    // A double has no finer digits than microseconds.
    let instant =
        |own: f64| own.is_finite().then(|| origin + i128::from((own * 1e6).round() as i64) * 1_000);
    let mut instants: Vec<Option<i128>> = seconds.map(instant).collect();
    without_placeholders(&mut instants);
    instants
}

/// A day like 1970-01-01 that lies years before the rest of its case stands for no time.
pub(in crate::formats::logs) fn without_placeholders(instants: &mut [Option<i128>]) {
    let Some(last) = instants.iter().flatten().copied().max() else { return };
    let stands_for_none = |instant: &mut i128| {
        // A zone may have moved its midnight to the day before.
        last - *instant > YEARS_TOO_EARLY
            && [0, 14 * 3_600]
                .iter()
                .any(|seconds| stamp::is_placeholder_at(*instant + seconds * i128::from(NANOS)))
    };
    instants.iter_mut().for_each(|own| _ = own.take_if(stands_for_none));
}
