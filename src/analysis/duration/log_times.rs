//! The **wait** of an event is the time since the one before it in its case. A case's first event has none.

use crate::model::{Log, sum};
use crate::run::{Meter, Result, Warnings, counted, message};

/// Of the cases of one variant whose duration is known.
#[derive(Clone, Default)]
pub(super) struct VariantTimes {
    pub cases: f64,
    /// By event, the sum of its waits in seconds.
    pub waits: Vec<f64>,
    /// The sum of the squares of the durations.
    pub squares: f64,
}

impl VariantTimes {
    pub fn total(&self) -> f64 {
        sum(self.waits.iter().copied())
    }
}

/// Of the cases whose first and last events have times, in a log that [gives durations](of_log).
pub(in crate::analysis) fn median_duration(
    log: &Log,
    options: &crate::run::Options<'_>,
) -> Result<Option<f64>> {
    let (records, mut times, mut durations) = (log.case_records(options)?, Vec::new(), Vec::new());
    for (_, seconds) in records.times(log) {
        times.clear();
        times.extend(seconds);
        if !matches!(times[..], [first, .., last] if first.is_nan() || last.is_nan()) {
            let [earliest, latest] =
                [f64::min, f64::max].map(|end| times.iter().copied().fold(f64::NAN, end));
            durations.push((latest - earliest).max(0.0));
        }
    }
    durations.sort_unstable_by(f64::total_cmp);
    let count = durations.len();
    Ok((count > 0).then(|| durations[(count - 1) / 2].midpoint(durations[count / 2])))
}

/// By variant. `None` if the log has no times, or none that give durations. The warnings then say why it has none.
pub(super) fn of_log(
    log: &Log,
    warnings: &mut Warnings,
    meter: &Meter<'_>,
) -> Result<Option<Vec<VariantTimes>>> {
    const UNUSED: &str = "the log's times were not used, since ";
    if !log.has_cases() {
        return Ok(None);
    }
    let records = match meter.stage(0.0, || meter.relaying(|options| log.case_records(options))) {
        Err(error @ crate::run::Error::Input { .. }) => {
            warnings.push(message![UNUSED, error.message()]);
            return Ok(None);
        }
        other => other?,
    };
    if let Some(fault) = &records.time_fault {
        warnings.push(message![UNUSED, fault.clone()]);
        return Ok(None);
    } else if !records.has_times() {
        return Ok(None);
    }
    meter.check_memory(records.bytes() + 3 * log.bytes())?;
    let untimed = |variant: usize| VariantTimes {
        waits: vec![0.0; log.trace(variant).len()],
        ..VariantTimes::default()
    };
    let mut all: Vec<VariantTimes> = (0..log.variants().len()).map(untimed).collect();
    let [mut open_ended, mut with_gaps, mut disordered] = [(); 3].map(|()| Oddity::default());
    let (mut times, mut known) = (Vec::new(), Vec::new());
    for (case, (variant, seconds)) in records.times(log).enumerate() {
        times.clear();
        times.extend(seconds);
        meter.tick(10 * (1 + times.len()))?;
        if matches!(times[..], [first, .., last] if first.is_nan() || last.is_nan()) {
            open_ended.note(case);
            continue;
        }
        known.clear();
        known.extend(times.iter().copied().filter(|own| !own.is_nan()));
        if known.len() < times.len() && times.len() > 1 {
            with_gaps.note(case);
        }
        if !known.is_sorted() {
            disordered.note(case);
            known.sort_by(f64::total_cmp);
        }
        let own = &mut all[variant];
        let timed = own.waits.iter_mut().zip(&times).filter(|(_, time)| !time.is_nan()).skip(1);
        timed.zip(known.windows(2)).for_each(|((wait, _), pair)| *wait += pair[1] - pair[0]);
        let duration = known.last().map_or(0.0, |last| last - known[0]);
        (own.cases, own.squares) = (own.cases + 1.0, own.squares + duration * duration);
    }
    let oddities = [
        (open_ended, "no time on the first or the last event, and so no duration to count"),
        (with_gaps, "an event without a time, whose wait went to the next event"),
        (disordered, "times out of order, which were sorted for the waits"),
    ];
    warnings.extend(oddities.into_iter().filter(|(own, _)| own.cases > 0).map(
        |(Oddity { cases, first }, what)| {
            format!(
                "{} {what}, such as {:?}",
                counted(cases, "case has", "cases have"),
                records.id(first)
            )
        },
    ));
    Ok(all.iter().any(|own| own.cases > 0.0).then_some(all))
}

#[derive(Default)]
struct Oddity {
    cases: u64,
    first: usize,
}

impl Oddity {
    fn note(&mut self, case: usize) {
        self.first = if self.cases == 0 { case } else { self.first };
        self.cases += 1;
    }
}
