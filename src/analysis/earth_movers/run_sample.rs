//! Random runs of a net, as one side of a transport.
//!
//! A run that is far longer than the log's traces gains little, and its distances cost the most. So it counts as
//! **long**, and is taken to gain all that its length allows: the shorter length over the longer. That keeps upper ends
//! true. For lower ends, the real gain is found afterwards, of just those pairs that the transport has used.

use std::collections::BTreeMap;

use super::sides::Side;
use crate::model::{Interner, Semantics, sum};
use crate::run::{Error, Meter, Result};
use crate::solver::{Gains, Patterns, RunOutcome, RunsToDraw, Transport, simulate};

/// The firings of a sample's cut runs may be this part of the work limit. Each may find a new marking.
const CUT_RUNS_SHARE: u64 = 200;
/// What drawing a firing costs, in the meter's operations.
const FIRING_COST: u64 = 10;
/// Lengths are rounded down to so many binary digits, which leaves few different ones.
const LENGTH_DIGITS: u32 = 5;

/// Those of about one length.
struct LongRuns {
    least_length: usize,
    count: u64,
    /// The first of them, which stands for all. It is empty if that one was cut.
    example: Vec<u32>,
}

pub(super) struct RunSample {
    /// The runs that have ended and are not long.
    pub side: Side,
    long: Vec<LongRuns>,
    /// As shares of all runs: first of those traces, and then of those lengths.
    pub masses: Vec<f64>,
    pub runs: u64,
    /// Those that were cut before they were long.
    pub open: u64,
    /// Those that can never end.
    pub trapped: u64,
    /// What it took to draw the sample.
    pub work: u64,
}

pub(super) fn drawing_work(firings: u64, semantics: &dyn Semantics) -> u64 {
    firings.saturating_mul(FIRING_COST * semantics.slowness() as u64)
}

/// Rounded down to so many binary digits.
pub(super) fn rounded_length(length: usize, digits: u32) -> usize {
    let dropped_digits = length.max(1).ilog2().saturating_sub(digits - 1);
    length >> dropped_digits << dropped_digits
}

impl RunSample {
    /// Memory has to suffice for so many `samples_held` of this size.
    pub fn draw(
        semantics: &dyn Semantics,
        plan: RunsToDraw,
        long_from: usize,
        samples_held: usize,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let (mut traces, mut counts) = (Interner::default(), Vec::<u64>::new());
        let (mut long, mut long_events, mut open) = (BTreeMap::new(), 0, 0_u64);
        let mut trapped = 0;
        let firings = simulate(semantics, plan, meter, |run| {
            let length = run.trace.len().min(plan.most_events);
            match run.fate {
                RunOutcome::Trapped => trapped += 1,
                _ if length >= long_from => {
                    let least_length = rounded_length(length, LENGTH_DIGITS).max(long_from);
                    let example = if run.fate == RunOutcome::Ended { run.trace } else { &[] };
                    let first = || LongRuns { least_length, count: 0, example: example.to_vec() };
                    long.entry(least_length).or_insert_with(first).count += 1;
                    long_events += length as u64;
                }
                RunOutcome::Cut => open += 1,
                RunOutcome::Ended => {
                    let trace = traces.intern(run.trace) as usize;
                    counts.resize(traces.len(), 0);
                    counts[trace] += 1;
                }
            }
            // A sample's work is counted at its end, which runs that never end would put far off.
            meter.afford(long_events)?;
            let cut_firings = open.saturating_mul(plan.most_firings);
            if open > 1 && cut_firings > meter.limits().max_work / CUT_RUNS_SHARE {
                return Err(Error::input(format!(
                    "{open} random runs did not end within {} firings, so the net may have livelock; with a \
                     lower --max-firings and --wide-bounds, EMSC has an interval that allows for such runs",
                    plan.most_firings
                )));
            }
            meter.check_memory(samples_held * traces.bytes())
        })?;
        let work = drawing_work(firings, semantics);
        meter.count_as_spent(work)?;
        let share = |count: u64| count as f64 / plan.runs as f64;
        let rows = (0..).zip(counts).map(|(id, count)| (traces.get(id).to_vec(), share(count)));
        let side = Side::sources(rows.collect());
        let masses =
            side.masses.iter().copied().chain(long.values().map(|own| share(own.count))).collect();
        Ok(Self {
            side,
            long: long.into_values().collect(),
            masses,
            runs: plan.runs,
            open,
            trapped,
            work,
        })
    }

    /// For each of its masses.
    pub fn lengths(&self) -> impl Iterator<Item = usize> {
        self.side.traces.iter().map(Vec::len).chain(self.long.iter().map(|own| own.least_length))
    }

    /// With a row for each of its masses.
    pub fn gains(&self, sinks: &Patterns, threads: usize, meter: &Meter<'_>) -> Result<Gains> {
        let mut gains = Gains::new(&self.side.slices(), sinks, threads, meter)?;
        self.long.iter().for_each(|own| gains.add_longer_source(own.least_length, sinks));
        Ok(gains)
    }

    /// How much less the long runs really gain in a transport of this sample.
    pub fn overrated(&self, solved: &Transport, sinks: &Side, meter: &Meter<'_>) -> Result<f64> {
        let mut overrated = 0.0;
        for (source, LongRuns { least_length, example, .. }) in
            (self.side.traces.len()..).zip(&self.long)
        {
            let flows = solved.flows.iter().filter(|flow| flow.source == source);
            let met = Side::sinks(
                flows.map(|flow| (sinks.traces[flow.sink].clone(), flow.mass)).collect(),
            );
            let agreements = met.patterns(meter)?.agreements(&[example], meter)?;
            for ((trace, mass), agreement) in met.traces.iter().zip(&met.masses).zip(agreements) {
                let real = if example.is_empty() {
                    0.0
                } else {
                    f64::from(agreement) / example.len() as f64
                };
                overrated += mass * (trace.len() as f64 / *least_length as f64 - real);
            }
        }
        Ok(overrated)
    }

    pub fn share_seen_once(&self) -> f64 {
        let is_repeated = |mass: &f64| mass * self.runs as f64 > 1.5;
        let repeated = sum(self.side.masses.iter().copied().filter(is_repeated));
        sum(self.masses.iter().copied()) - repeated + self.open as f64 / self.runs as f64
    }
}
