//! Random runs of a net, as one side of a transport.
//!
//! A run that is far longer than the log's traces gains little, and its distances cost the most. So it counts as
//! **long**, and is taken to gain all that its length allows: the shorter length over the longer. That keeps upper ends
//! true. For lower ends, the real gain is found afterwards, of just those pairs that the transport has used.
//!
//! Where runs cost far less to draw than to compare, several times as many are drawn. They are sorted, and then
//! kept at equal steps, from a random start. Each is equally likely to be kept, so the sample is right on average. But its
//! lengths and its frequent traces are much nearer to the net's, and so is its transport. This is systematic sampling.

use std::collections::BTreeMap;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::sides::Side;
use crate::model::{Interner, Semantics, sum};
use crate::run::{Error, Limit, Meter, Result, message, option};
use crate::solver::{Gains, Patterns, RandomRun, RunOutcome, RunsToDraw, Transport, simulate};

/// The firings of a sample's cut runs may be this part of the work limit. Each may find a new marking.
const CUT_RUNS_SHARE: u64 = 200;
/// What drawing a firing costs, in the meter's operations.
const FIRING_COST: u64 = 10;
/// Lengths are rounded down to so many binary digits, which leaves few different ones.
const LENGTH_DIGITS: u32 = 5;

#[derive(Clone, Copy)]
pub(super) struct SampleSize {
    pub runs: u64,
    /// So many are drawn for each that is kept.
    pub drawn_per_kept: u64,
    /// A run with this many events counts as long.
    pub long_from: usize,
}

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
    /// What it takes to draw that many runs.
    pub work: u64,
}

#[derive(Clone, Copy)]
pub(super) enum RunKind {
    /// It can never end.
    Trapped,
    /// It was cut before it was long.
    Open,
    /// It ended before it was long.
    Short,
    /// It has at least so many events.
    Long(usize),
}

/// Shows each run with its kind. The work is spent on the meter, and returned.
pub(super) fn draw_runs(
    semantics: &dyn Semantics,
    plan: RunsToDraw,
    long_from: usize,
    meter: &Meter<'_>,
    mut show: impl FnMut(RunKind, RandomRun<'_>) -> Result<()>,
) -> Result<u64> {
    let work_of = |firings: u64| firings.saturating_mul(FIRING_COST * semantics.slowness() as u64);
    let mut least_firings = 0_u64;
    let firings = simulate(semantics, plan, meter, |run| {
        let length = run.trace.len().min(plan.most_events);
        let kind = match run.fate {
            RunOutcome::Trapped => RunKind::Trapped,
            _ if length >= long_from => {
                RunKind::Long(rounded_length(length, LENGTH_DIGITS).max(long_from))
            }
            RunOutcome::Cut => RunKind::Open,
            RunOutcome::Ended => RunKind::Short,
        };
        show(kind, run)?;
        // The work is counted at the end, which runs that never end would put far off.
        let own = if matches!(kind, RunKind::Open) { plan.most_firings } else { length as u64 };
        least_firings = least_firings.saturating_add(own);
        meter.afford(work_of(least_firings))
    })?;
    meter.count_as_spent(work_of(firings))?;
    Ok(work_of(firings))
}

/// Rounded down to so many binary digits.
pub(super) fn rounded_length(length: usize, digits: u32) -> usize {
    let dropped_digits = length.max(1).ilog2().saturating_sub(digits - 1);
    length >> dropped_digits << dropped_digits
}

/// Told how many runs come next in the order, it says how many of them are kept: each `step`-th, from a random start.
fn keeping_one_in(step: u64, seed: u64) -> impl FnMut(u64) -> u64 {
    let mut passed = ChaCha8Rng::seed_from_u64(seed).random_range(0..step);
    move |count| {
        let kept = (passed + count) / step;
        passed = (passed + count) % step;
        kept
    }
}

impl RunSample {
    /// Of the runs of the `plan`, it keeps one in `drawn_per_kept`. Memory has to suffice for so many `samples_held`.
    pub fn draw(
        semantics: &dyn Semantics,
        plan: RunsToDraw,
        SampleSize { drawn_per_kept, long_from, .. }: SampleSize,
        samples_held: usize,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let (mut traces, mut counts) = (Interner::default(), Vec::<u64>::new());
        let (mut long, mut open) = (BTreeMap::new(), 0_u64);
        let work = draw_runs(semantics, plan, long_from, meter, |kind, run| {
            match kind {
                RunKind::Trapped => {}
                RunKind::Open => open += 1,
                RunKind::Short => {
                    let trace = traces.intern(run.trace) as usize;
                    counts.resize(traces.len(), 0);
                    counts[trace] += 1;
                }
                RunKind::Long(least_length) => {
                    let example = if run.fate == RunOutcome::Ended { run.trace } else { &[] };
                    let first = || LongRuns { least_length, count: 0, example: example.to_vec() };
                    long.entry(least_length).or_insert_with(first).count += 1;
                }
            }
            let open_kept = open / drawn_per_kept;
            let cut_firings = open_kept.saturating_mul(plan.most_firings);
            if open_kept > 1 && cut_firings > meter.limits().max_work / CUT_RUNS_SHARE {
                return Err(Error::from(Limit::Firings(plan.most_firings)).reworded(|_| {
    message![format!("{open} random runs did not end within {} firings, so the net may have livelock", plan.most_firings)]
    .remedy(message!["with a lower ", option("max-firings"), " and ", option("wide-bounds"), ", EMSC has an interval that allows for such runs"])
}));
            }
            let of_other_samples = traces.bytes() * (samples_held - 1) / drawn_per_kept as usize;
            meter.check_memory(traces.bytes() + of_other_samples)
        })?;
        // The runs are taken in order: short ones, long ones, open ones, and last the trapped, which have no mass.
        let mut kept_of_next = keeping_one_in(drawn_per_kept, plan.seed);
        let runs = plan.runs / drawn_per_kept;
        let share = |count: u64| count as f64 / runs as f64;
        let mut sorted: Vec<(&[u32], u64)> =
            (0..).zip(counts).map(|(id, count)| (traces.get(id), count)).collect();
        sorted.sort_unstable_by_key(|&(trace, _)| (trace.len(), trace));
        let kept = sorted.into_iter().map(|(trace, count)| (trace, kept_of_next(count)));
        let rows = kept.filter(|&(_, count)| count > 0);
        let side =
            Side::sources(rows.map(|(trace, count)| (trace.to_vec(), share(count))).collect());
        let kept = long.into_values().map(|own| LongRuns { count: kept_of_next(own.count), ..own });
        let long: Vec<LongRuns> = kept.filter(|own| own.count > 0).collect();
        let masses =
            side.masses.iter().copied().chain(long.iter().map(|own| share(own.count))).collect();
        Ok(Self { side, long, masses, runs, open: kept_of_next(open), work: work / drawn_per_kept })
    }

    /// For each of its masses.
    pub fn lengths(&self) -> impl Iterator<Item = usize> {
        self.side.traces.iter().map(Vec::len).chain(self.long.iter().map(|own| own.least_length))
    }

    /// With a row for each of its masses.
    pub fn gains<'a>(
        &'a self,
        sinks: &'a Patterns,
        threads: usize,
        meter: &Meter<'_>,
    ) -> Result<Gains<'a>> {
        let mut gains = Gains::new(self.side.slices(), sinks, threads, meter)?;
        self.long.iter().for_each(|own| gains.add_longer_source(own.least_length));
        Ok(gains)
    }

    /// How much less the long runs really gain in a transport of this sample.
    pub fn overrated(&self, solved: &Transport, sinks: &Side, meter: &Meter<'_>) -> Result<f64> {
        let mut overrated = 0.0;
        for (source, LongRuns { least_length, example, .. }) in
            (self.side.traces.len()..).zip(&self.long)
        {
            let flows = || solved.flows.iter().filter(|flow| flow.source == source);
            let events = sum(flows().map(|flow| flow.mass * sinks.traces[flow.sink].len() as f64));
            overrated += events / *least_length as f64;
            if example.is_empty() {
                continue;
            }
            let met = Side::sinks(
                flows().map(|flow| (sinks.traces[flow.sink].clone(), flow.mass)).collect(),
            );
            let agreements = met.patterns(meter)?.agreements(&[example], meter)?;
            let agreeing =
                met.masses.iter().zip(agreements).map(|(mass, own)| mass * f64::from(own));
            overrated -= sum(agreeing) / example.len() as f64;
        }
        Ok(overrated)
    }

    pub fn share_seen_once(&self) -> f64 {
        let is_repeated = |mass: &f64| mass * self.runs as f64 > 1.5;
        let repeated = sum(self.side.masses.iter().copied().filter(is_repeated));
        sum(self.masses.iter().copied()) - repeated + self.open as f64 / self.runs as f64
    }
}
