//! A confidence interval from random runs, for a net with too many traces to list.
//!
//! **The upper end.** Put any prices on the log's variants, and price each run at the most that it gains
//! beyond the price of a variant. No transport gains more than both sides then cost. The net's side is a plain
//! mean over runs, so its error is known.
//!
//! **The lower end.** The best transport of a sample gains too little on average, because the gain is concave
//! in the masses. For each sample, the **gap** is what it costs at the prices, less what its transport gains. So
//! the upper end less the mean gap is a lower one. Gaps vary far less than gains, and a few samples tell their mean.
//!
//! The samples grow until the gap is small, and each stage's transports give the next one its prices.

use super::moves::Plan;
use super::sides::Side;
use super::{Emsc, EmscOptions};
use crate::analysis::simulation::confidence::{most_probability, surprise};
use crate::analysis::wording::percent;
use crate::model::{Interner, Names, Semantics, sum};
use crate::run::{Bounds, Error, GaveUp, Limit, Meter, Result, Workers, unless_limited};
use crate::solver::{
    Gains, Patterns, RunOutcome, RunsToDraw, Shown, Transport, simulate, transport,
};

const PILOT_RUNS: u64 = 1_000;
/// The firings of a sample's cut runs may be this part of the work limit. Each may find a new marking.
const CUT_RUNS_SHARE: u64 = 200;
const PILOT_MEMORY_SHARE: usize = 4;
/// A pilot of runs that are no longer than this is too small to matter.
const LEAST_LONG: usize = 1_000;
const SAMPLES_PER_STAGE: usize = 4;
/// The quantiles for 99.5%, of Student's t with three degrees of freedom and of the normal distribution.
const T_QUANTILE: f64 = 5.841;
const NORMAL_QUANTILE: f64 = 2.576;
/// The parts of the width for the gap, and for runs that are too long to be worth their distances.
const GAP_SHARE: f64 = 0.7;
const LONG_SHARE: f64 = 0.3;
/// The gap falls about as fast as the size to this power.
const GAP_EXPONENT: f64 = 0.8;
const LEAST_GROWTH: f64 = 1.5;
const MOST_GROWTH: f64 = 5.0;
/// Runs that only serve the upper end are drawn in samples of about this many pairs with a variant.
const PAIRS_PER_SAMPLE: u64 = 40_000_000;
const MOST_RUNS_PER_SAMPLE: u64 = 100_000;

/// The masses of its traces are shares of all its runs.
pub(super) struct RunSample {
    side: Side,
    runs: u64,
    /// The runs that gain next to nothing for their length, and those that were cut before that.
    long: u64,
    open: u64,
}

impl RunSample {
    pub fn share_seen_once(&self) -> f64 {
        let once = self.side.masses.iter().filter(|&&mass| mass * (self.runs as f64) < 1.5).count();
        (once as u64 + self.long + self.open) as f64 / self.runs as f64
    }
}

/// The runs' own prices, under one list of prices for the variants.
#[derive(Clone, Copy, Default)]
struct PricedRuns {
    runs: u64,
    long: u64,
    open: u64,
    sum: f64,
    squares: f64,
}

impl PricedRuns {
    fn of(sample: &RunSample, prices: &[f64]) -> Self {
        let &RunSample { runs, long, open, .. } = sample;
        let rows = || {
            sample.side.masses.iter().zip(prices).map(|(mass, price)| (mass * runs as f64, price))
        };
        // A run that was cut might gain all.
        let total = sum(rows().map(|(times, price)| times * price)) + open as f64;
        let squares = sum(rows().map(|(times, price)| times * price * price)) + open as f64;
        Self { runs, long, open, sum: total, squares }
    }

    fn and(self, other: Self) -> Self {
        Self {
            runs: self.runs + other.runs,
            long: self.long + other.long,
            open: self.open + other.open,
            sum: self.sum + other.sum,
            squares: self.squares + other.squares,
        }
    }

    fn mean(&self) -> f64 {
        self.sum / self.runs as f64
    }

    /// How far the mean may be off after so many runs. The second term is for what is too rare to have come up.
    fn margin(&self, runs: u64) -> f64 {
        let variance = (self.squares / self.runs as f64 - self.mean() * self.mean()).max(0.0);
        NORMAL_QUANTILE * (variance / runs as f64).sqrt() + surprise() / runs as f64
    }
}

/// What the samples of one size have shown about one list of prices.
struct PricedStage {
    prices: Vec<f64>,
    priced: PricedRuns,
    /// The upper end of its mean.
    gap: f64,
    /// The mean of the prices of the samples' own transports.
    better_prices: Vec<f64>,
    example: (RunSample, Transport),
}

pub(super) struct Sampler<'a> {
    semantics: &'a dyn Semantics,
    sinks: &'a Side,
    patterns: Patterns,
    asked: &'a EmscOptions,
    mean_length: f64,
    /// A run with this many events counts as long.
    long_from: usize,
}

impl<'a> Sampler<'a> {
    pub fn new(
        semantics: &'a dyn Semantics,
        sinks: &'a Side,
        asked: &'a EmscOptions,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let mean_length = sum(sinks
            .traces
            .iter()
            .zip(&sinks.masses)
            .map(|(trace, mass)| mass * trace.len() as f64));
        let long_from = (mean_length.max(1.0) / (LONG_SHARE * asked.width)).ceil() as usize;
        Ok(Self {
            semantics,
            sinks,
            patterns: sinks.patterns(meter)?,
            asked,
            mean_length,
            long_from,
        })
    }

    /// If its traces would take much of the memory, ever shorter ones count as long. The interval is then
    /// wider than asked for, but there is one.
    pub fn pilot(&mut self, meter: &Meter<'_>) -> Result<RunSample> {
        loop {
            let tight = meter.nested(meter.free_bytes() - meter.free_bytes() / PILOT_MEMORY_SHARE);
            match unless_limited(self.draw(PILOT_RUNS, 0, &tight))? {
                Err(GaveUp::Reached(Limit::Memory(_))) if self.long_from > LEAST_LONG => {
                    self.long_from /= 4
                }
                drawn => return Ok(drawn?),
            }
        }
    }

    /// Each sample of a call has its own `number`.
    fn draw(&self, runs: u64, number: u64, meter: &Meter<'_>) -> Result<RunSample> {
        let plan = RunsToDraw {
            runs,
            seed: self.asked.seed.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(number),
            most_firings: self.asked.max_firings,
            most_events: self.long_from,
            shown: Shown::Activities,
        };
        let (mut traces, mut counts, mut long, mut open) =
            (Interner::default(), Vec::<u64>::new(), 0_u64, 0_u64);
        let firings = simulate(self.semantics, plan, meter, |run| {
            match run.fate {
                _ if run.trace.len() >= self.long_from => long += 1,
                RunOutcome::Trapped => {}
                RunOutcome::Cut => open += 1,
                RunOutcome::Ended => {
                    let trace = traces.intern(run.trace) as usize;
                    counts.resize(traces.len(), 0);
                    counts[trace] += 1;
                }
            }
            // A sample's work is counted at its end, which runs that never end would put far off.
            meter.afford(long.saturating_mul(self.long_from as u64))?;
            if open.saturating_mul(plan.most_firings) > meter.limits().max_work / CUT_RUNS_SHARE
                && open > 1
            {
                return Err(Error::input(format!(
                    "{open} random runs did not end within {} firings, so the net may have livelock; with a \
                     lower --max-firings and --wide-bounds, EMSC has an interval that allows for such runs",
                    plan.most_firings
                )));
            }
            meter.check_memory((SAMPLES_PER_STAGE + 2) * traces.bytes())
        })?;
        meter.count_as_spent(10 * firings * self.semantics.slowness() as u64)?;
        let rows = (0..)
            .zip(counts)
            .map(|(id, count)| (traces.get(id).to_vec(), count as f64 / runs as f64));
        Ok(RunSample { side: Side::sources(rows.collect()), runs, long, open })
    }

    pub fn estimate(&self, pilot: RunSample, names: &Names, meter: &Meter<'_>) -> Result<Emsc> {
        let meter = &meter.nested(self.patterns.bytes() + self.sinks.bytes());
        let threads = Workers::thread_count(&meter.options);
        let gains = Gains::new(&pilot.side.slices(), &self.patterns, threads, meter)?;
        let first =
            transport(&gains, [&pilot.side.masses, &self.sinks.masses], None, threads, meter)?;
        drop(gains);
        let mut drawn = 1;
        let mut stage = self.stage(PILOT_RUNS, first.sink_prices, &mut drawn, meter)?;
        let gave_up = unless_limited(self.narrow(&mut stage, &mut drawn, meter))?.err();
        let Bounds { lower, upper } = self.interval(&stage);
        let mut warnings = Vec::new();
        let is_too_wide = upper - lower > self.asked.width * (1.0 + 1e-9);
        if gave_up.is_none() && is_too_wide && !meter.options.wide_bounds {
            return Err(Error::input(format!(
                "too many random runs do not end within {} firings, so with 99% confidence EMSC is only known to be {}; raise --max-firings or --width",
                self.asked.max_firings,
                Bounds { lower, upper }
            )));
        }
        if let Some(gave_up) = gave_up {
            let error = Error::from(gave_up);
            if !meter.options.wide_bounds {
                return Err(error.with_bounds(Bounds { lower, upper }));
            }
            warnings.push(format!("the interval is wider than asked for: {error}"));
        }
        if stage.priced.open > 0 {
            warnings.push(format!(
                "{} of the random runs were cut after {} firings, which widens the interval; a higher --max-firings may let them end",
                percent(stage.priced.open as f64 / stage.priced.runs as f64),
                self.asked.max_firings
            ));
        }
        let (sample, solved) = stage.example;
        let plan = Plan {
            sources: &sample.side,
            sinks: self.sinks,
            flows: solved.flows,
            are_sources_first: true,
        };
        let (moves, activities) = plan.explain(self.asked.moves, names, meter)?;
        Ok(Emsc {
            value: (lower + upper) / 2.0,
            lower,
            upper,
            is_certain: false,
            moves,
            activities,
            warnings,
        })
    }

    fn narrow(&self, stage: &mut PricedStage, drawn: &mut u64, meter: &Meter<'_>) -> Result<()> {
        let room = |stage: &PricedStage| self.asked.width - self.gain_of_long_runs(&stage.priced);
        while stage.gap > GAP_SHARE * room(stage) {
            if room(stage) <= 0.0 {
                return Err(meter.out_of_memory().into());
            }
            if stage.priced.open as f64 > self.asked.width * stage.priced.runs as f64 {
                // No number of runs makes up for those that are cut.
                return Ok(());
            }
            let needed = libm::pow(stage.gap / (GAP_SHARE * room(stage)), 1.0 / GAP_EXPONENT);
            let runs = stage.example.0.runs as f64 * needed.clamp(LEAST_GROWTH, MOST_GROWTH);
            *stage = self.stage(runs as u64, stage.better_prices.clone(), drawn, meter)?;
            log::debug!("samples of {runs:.0} runs leave a gap of {:.2e}", stage.gap);
        }
        let threads = Workers::thread_count(&meter.options);
        let most_runs = (PAIRS_PER_SAMPLE / self.sinks.traces.len() as u64)
            .clamp(PILOT_RUNS, MOST_RUNS_PER_SAMPLE);
        while 2.0 * stage.priced.margin(stage.priced.runs) > room(stage) - stage.gap {
            let suffices = |more: &u64| {
                2.0 * stage.priced.margin(stage.priced.runs + more) < room(stage) - stage.gap
            };
            let runs = (1..)
                .map(|step| step * PILOT_RUNS)
                .take_while(|&more| more < most_runs)
                .find(suffices);
            let sample = self.draw(runs.unwrap_or(most_runs), *drawn, meter)?;
            *drawn += 1;
            let gains = Gains::new(&sample.side.slices(), &self.patterns, threads, meter)?;
            stage.priced = stage
                .priced
                .and(PricedRuns::of(&sample, &gains.source_prices(&stage.prices, meter)?));
        }
        log::debug!("{} runs give the upper end", stage.priced.runs);
        Ok(())
    }

    fn stage(
        &self,
        runs: u64,
        prices: Vec<f64>,
        drawn: &mut u64,
        meter: &Meter<'_>,
    ) -> Result<PricedStage> {
        let numbers = *drawn..*drawn + SAMPLES_PER_STAGE as u64;
        *drawn = numbers.end;
        let mut samples: Vec<RunSample> =
            numbers.map(|number| self.draw(runs, number, meter)).collect::<Result<_>>()?;
        let (patterns, demands, work_left) =
            (&self.patterns, &self.sinks.masses, meter.work_left());
        let most_rows = samples.iter().map(|sample| sample.side.traces.len()).max().unwrap_or(0);
        let held: usize = samples.iter().map(|sample| sample.side.bytes()).sum();
        let at_once =
            meter.free_bytes().saturating_sub(held) / Gains::bytes_for(most_rows, demands.len());
        let threads =
            Workers::thread_count(&meter.options).min(at_once).clamp(1, SAMPLES_PER_STAGE);
        let solve = |(): &mut (),
                     index: usize,
                     meter: &Meter<'_>|
         -> Result<(PricedRuns, Transport, u64)> {
            let (sample, own) = (
                &samples[index],
                &meter.nested(held).with_work(work_left / SAMPLES_PER_STAGE as u64),
            );
            let gains = Gains::new(&sample.side.slices(), patterns, 1, own)?;
            let priced = PricedRuns::of(sample, &gains.source_prices(&prices, own)?);
            let solved = transport(&gains, [&sample.side.masses, demands], Some(&prices), 1, own)?;
            Ok((priced, solved, own.spent()))
        };
        let mut results = Workers::reporting().try_map(
            meter,
            &mut vec![(); threads],
            SAMPLES_PER_STAGE,
            solve,
        )?;
        meter.count_as_spent(results.iter().map(|&(_, _, work)| work).sum())?;
        let count = SAMPLES_PER_STAGE as f64;
        let gaps = results
            .iter()
            .map(|(priced, solved, _)| self.cost_of_log(&prices) + priced.mean() - solved.gain);
        let mean_gap = sum(gaps.clone()) / count;
        let variance = sum(gaps.map(|gap| (gap - mean_gap) * (gap - mean_gap))) / (count - 1.0);
        let mean_price = |sink: usize| {
            sum(results.iter().map(|(_, solved, _)| solved.sink_prices[sink])) / count
        };
        Ok(PricedStage {
            priced: results.iter().fold(PricedRuns::default(), |all, &(own, ..)| all.and(own)),
            gap: mean_gap.max(0.0) + T_QUANTILE * (variance / count).sqrt(),
            better_prices: (0..demands.len()).map(mean_price).collect(),
            prices,
            example: (samples.swap_remove(0), results.swap_remove(0).1),
        })
    }

    fn cost_of_log(&self, prices: &[f64]) -> f64 {
        sum(self.sinks.masses.iter().zip(prices).map(|(mass, price)| mass * price))
    }

    /// A pair gains at most the shorter length over the longer.
    fn gain_of_long_runs(&self, priced: &PricedRuns) -> f64 {
        let longest = self.sinks.traces.last().map_or(0, Vec::len) as f64;
        let share = if priced.long == 0 { 0.0 } else { most_probability(priced.long, priced.runs) };
        self.mean_length.min(share * longest) / self.long_from as f64
    }

    fn interval(&self, PricedStage { prices, priced, gap, .. }: &PricedStage) -> Bounds {
        let (cost, margin) = (self.cost_of_log(prices) + priced.mean(), priced.margin(priced.runs));
        let upper = cost + margin + self.gain_of_long_runs(priced);
        Bounds { lower: (cost - margin - gap).clamp(0.0, 1.0), upper: upper.min(1.0) }
    }
}
