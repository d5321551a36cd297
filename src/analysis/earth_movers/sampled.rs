//! A confidence interval from random runs, for a net with too many traces to list.
//!
//! **The upper end.** Put any prices on the log's variants, and price each run at the most that it gains
//! beyond the price of a variant. No transport gains more than both sides then cost. The net's side is a
//! [mean over runs](super::priced_runs), so its error is known.
//!
//! **The lower end.** The best transport of a sample gains too little on average, because the gain is concave
//! in the masses. For each sample, the **gap** is what it costs at the prices, less what its transport gains. So
//! the upper end less the mean gap is a lower one. Gaps vary far less than gains, and a few samples tell their mean.
//! A transport that falls short of the best only makes a gap larger.
//!
//! Samples are added, or made larger, until the gap is small, and their transports give the larger ones
//! their prices.

use std::cell::Cell;

use super::moves::Plan;
use super::priced_runs::PricedRuns;
use super::pricing::{FIRST_SAMPLES, Pricing, SolvedSample};
use super::run_sample::{RunSample, SampleSize};
use super::sides::Side;
use super::{Emsc, EmscOptions, USUAL_WIDTH};
use crate::analysis::simulation::sampling::more_firings;
use crate::analysis::wording::percent;
use crate::model::{Names, Semantics, sum};
use crate::run::{
    Bounds, Error, Limit, MessageKind, Meter, Result, Warnings, Workers, message, option,
};
use crate::solver::{Gains, Patterns, RunsToDraw, Shortcuts, Shown, nth_seed, transport};

const PILOT_RUNS: u64 = 1_000;
/// The parts of the width for the gap. Within that, for [long runs](super::run_sample), and for what a sample's
/// transport may fall short of the best.
const GAP_SHARE: f64 = 0.7;
const LONG_SHARE: f64 = 0.3;
const TRANSPORT_SHARE: f64 = 0.02;
/// The first samples keep the events of runs up to this length, which costs next to nothing.
const FIRST_LONG: usize = 2_000;
/// A run is followed until it is this many times as long as a long one.
const FOLLOWED_FACTOR: usize = 8;
/// The gap falls about as fast as the runs to this power, and its part from long runs as their length to the next.
const GAP_EXPONENT: f64 = 0.8;
const OVERRATING_EXPONENT: f64 = 1.5;
/// Where the width is out of reach, samples still grow while all the work stays within this part of the limit.
const HOPELESS_SHARE: f64 = 0.08;
/// Where the default width is out of reach, an interval this wide is still an answer.
const WIDEST_USEFUL: f64 = 0.05;
const LEAST_GROWTH: f64 = 1.5;
const MOST_GROWTH: f64 = 5.0;
/// To draw [more runs than a sample keeps](super::run_sample) may take this part of the work to price the kept ones,
/// and of the free memory.
const DRAWING_SHARE: f64 = 0.15;
const MOST_DRAWN_PER_KEPT: u64 = 8;
/// Runs that only serve the upper end are priced in samples of about this many pairs with a variant. No sample of
/// them, priced or not, has more than so many runs.
const PAIRS_PER_SAMPLE: u64 = 40_000_000;
const MOST_RUNS_PER_SAMPLE: u64 = 100_000;
/// The parts of the progress that is left: for the pilot and for the first samples, for samples that may be the
/// last, within those for finding new prices, within any samples for drawing them, and for runs that should be the
/// last.
const FIRST_SAMPLES_PROGRESS: f64 = 0.05;
const LAST_SAMPLES_PROGRESS: f64 = 0.6;
const NEW_PRICES_PROGRESS: f64 = 0.2;
const DRAWING_PROGRESS: f64 = 0.2;
const LAST_RUNS_PROGRESS: f64 = 0.9;
/// Of solving one sample, for its distances. Its transport starts from good prices.
const DISTANCES_PROGRESS: f64 = 0.6;

pub(super) struct Sampler<'a> {
    semantics: &'a dyn Semantics,
    sinks: &'a Side,
    patterns: Patterns,
    asked: &'a EmscOptions,
    first_size: SampleSize,
    /// All runs of this length or more gain only their share of the width, so none is followed further.
    most_events: usize,
    /// Each sample of a call has a seed of its own.
    samples_planned: Cell<u64>,
}

impl<'a> Sampler<'a> {
    pub fn new(
        semantics: &'a dyn Semantics,
        sinks: &'a Side,
        asked: &'a EmscOptions,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let lengths = || sinks.traces.iter().map(Vec::len);
        let mean_length = sum(lengths().zip(&sinks.masses).map(|(own, mass)| mass * own as f64));
        let longest = lengths().fold(1, usize::max);
        let negligible = (mean_length / (LONG_SHARE * asked.width)).ceil() as usize;
        let most_events = negligible.max(longest);
        let long_from = FIRST_LONG.clamp(longest, most_events);
        let first_size = SampleSize { runs: PILOT_RUNS, drawn_per_kept: 1, long_from };
        Ok(Self {
            semantics,
            sinks,
            patterns: sinks.patterns(meter)?,
            asked,
            first_size,
            most_events,
            samples_planned: Cell::new(0),
        })
    }

    pub fn pilot(&self, meter: &Meter<'_>) -> Result<RunSample> {
        self.draw(self.first_size, meter)
    }

    fn plan(&self, size: SampleSize) -> RunsToDraw {
        let number = self.samples_planned.replace(self.samples_planned.get() + 1);
        RunsToDraw {
            runs: size.runs * size.drawn_per_kept,
            seed: nth_seed(self.asked.seed, number),
            most_firings: self.asked.max_firings,
            most_events: self.most_events.min(FOLLOWED_FACTOR * size.long_from),
            shown: Shown::Activities,
        }
    }

    fn draw(&self, size: SampleSize, meter: &Meter<'_>) -> Result<RunSample> {
        RunSample::draw(self.semantics, self.plan(size), size, FIRST_SAMPLES + 2, meter)
    }

    fn next_size(&self, pricing: &Pricing) -> SampleSize {
        let (SampleSize { runs, long_from, .. }, width) = (pricing.size, self.asked.width);
        let growth_for = |excess: f64, exponent: f64| {
            libm::pow(excess, 1.0 / exponent).clamp(LEAST_GROWTH, MOST_GROWTH)
        };
        let excess_of_long = pricing.overrated() / (LONG_SHARE * width);
        if excess_of_long > 1.0 && long_from < self.most_events {
            let longer = long_from as f64 * growth_for(excess_of_long, OVERRATING_EXPONENT);
            let long_from = self.most_events.min(longer as usize);
            return SampleSize { long_from, ..pricing.size };
        }
        let room = GAP_SHARE * width - pricing.overrated().min(LONG_SHARE * width);
        let excess = (pricing.gap() - pricing.overrated()) / room;
        let runs = (runs as f64 * growth_for(excess, GAP_EXPONENT)) as u64;
        SampleSize { runs, ..pricing.size }
    }

    /// For samples of so many `runs`, by what those of the `last` size took.
    fn drawn_per_kept(runs: u64, last: &Pricing, meter: &Meter<'_>) -> u64 {
        let (of_drawing, of_pricing) = last.priced.work_per_run();
        let by_work = DRAWING_SHARE * of_pricing / of_drawing;
        let last_bytes = last.example.as_ref().map_or(0, |(sample, _)| sample.side.bytes());
        let bytes = last_bytes.max(1) as f64 * runs as f64 / last.size.runs as f64;
        let by_memory = DRAWING_SHARE * meter.free_bytes() as f64 / bytes;
        (by_work.min(by_memory) as u64).clamp(1, MOST_DRAWN_PER_KEPT)
    }

    fn shortcuts<'b>(&self, guess: Option<&'b [f64]>) -> Shortcuts<'b> {
        Shortcuts { guess, allowed_loss: TRANSPORT_SHARE * self.asked.width }
    }

    /// Those of the log's variants, in the transport of one sample.
    fn prices_of(&self, sample: &RunSample, meter: &Meter<'_>) -> Result<Vec<f64>> {
        let threads = Workers::thread_count(&meter.options);
        let gains = sample.gains(&self.patterns, threads, meter)?;
        let masses = [&sample.masses[..], &self.sinks.masses];
        Ok(transport(&gains, masses, self.shortcuts(None), threads, meter)?.sink_prices)
    }

    /// The first samples of the next size.
    fn next_pricing(&self, last: &Pricing, meter: &Meter<'_>) -> Result<Pricing> {
        let mut size = self.next_size(last);
        size.drawn_per_kept = Self::drawn_per_kept(size.runs, last, meter);
        // Longer runs gain less, so the prices that suited shorter ones are far off.
        let prices = match size.long_from == last.size.long_from {
            true => last.better_prices(),
            false => meter
                .stage(NEW_PRICES_PROGRESS, || self.prices_of(&self.draw(size, meter)?, meter))?,
        };
        let mut next = Pricing::new(size, prices, &self.sinks.masses);
        self.add_samples(&mut next, meter)?;
        Ok(next)
    }

    pub fn estimate(&self, pilot: RunSample, names: &Names, meter: &Meter<'_>) -> Result<Emsc> {
        let meter = &meter.fresh_holding(self.patterns.bytes() + self.sinks.bytes());
        let prices = meter.stage(FIRST_SAMPLES_PROGRESS, || self.prices_of(&pilot, meter))?;
        let mut pricing = Pricing::new(self.first_size, prices, &self.sinks.masses);
        meter.stage(FIRST_SAMPLES_PROGRESS, || self.add_samples(&mut pricing, meter))?;
        let stopped = match self.narrow(&mut pricing, meter) {
            Err(error) if !error.is_limit() => return Err(error),
            narrowed => narrowed.err(),
        };
        let Bounds { lower, upper } = pricing.interval();
        let mut warnings = Warnings::default();
        let is_too_wide = upper - lower > self.asked.width * (1.0 + 1e-9);
        if stopped.is_none() && is_too_wide && !meter.options.wide_bounds {
            return Err(Error::from(Limit::Firings(self.asked.max_firings))
                .with_estimate(Bounds { lower, upper })
                .reworded(|limit| {
                    limit.remedy(message!["widen the interval with ", option("width")])
                }));
        }
        if let Some(error) = stopped {
            let is_useful = self.asked.width == USUAL_WIDTH && upper - lower <= WIDEST_USEFUL;
            if !(is_useful || meter.options.wide_bounds) {
                return Err(error.with_estimate(Bounds { lower, upper }));
            }
            warnings.push(message!["the interval is wider than asked for: ", error.message()]);
        }
        if pricing.priced.open_share() > 0.0 {
            warnings.push(
                message![
                    percent(pricing.priced.open_share()),
                    format!(
                        " of the random runs were cut after {} firings, which widens the interval",
                        self.asked.max_firings
                    )
                ]
                .remedy(more_firings()),
            );
        }
        let Some((sample, mut solved)) = pricing.example else {
            unreachable!("every pricing has samples")
        };
        solved.flows.retain(|flow| flow.source < sample.side.traces.len());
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

    fn narrow(&self, pricing: &mut Pricing, meter: &Meter<'_>) -> Result<()> {
        let width = self.asked.width;
        while !self.is_gap_small_enough(pricing) {
            if pricing.priced.open_share() > width {
                // No number of runs makes up for those that are cut.
                return Ok(());
            }
            // The nearer the gap is to its goal, the likelier these samples are the last.
            let share = LAST_SAMPLES_PROGRESS * (GAP_SHARE * width / pricing.gap()).sqrt();
            if pricing.least_gap() <= GAP_SHARE * width {
                meter.stage(share, || self.add_samples(pricing, meter))?;
            } else {
                self.check_reach(pricing, meter)?;
                *pricing = meter.stage(share, || self.next_pricing(pricing, meter))?;
            }
        }
        while pricing.priced.margin() > self.margin_left(pricing) {
            self.add_runs(pricing, meter)?;
        }
        let (drawn, priced) = (pricing.priced.drawn(), pricing.priced.priced());
        log::debug!("{drawn} runs give the upper end, of which {priced} were priced");
        Ok(())
    }

    /// Fails if the samples that the width needs would pass the work limit, unless the next ones are cheap or make an answer.
    fn check_reach(&self, pricing: &Pricing, meter: &Meter<'_>) -> Result<()> {
        let of_last = pricing.work_per_sample * FIRST_SAMPLES as f64;
        let excess =
            (pricing.least_gap() - pricing.overrated()).max(0.0) / (GAP_SHARE * self.asked.width);
        let needed = of_last * libm::pow(excess, 1.0 / GAP_EXPONENT);
        let of_next = of_last * self.next_size(pricing).runs as f64 / pricing.size.runs as f64;
        let (spent, left) = (meter.spent() as f64, meter.work_left() as f64);
        let is_worth_all =
            self.asked.width == USUAL_WIDTH && pricing.interval().width() > WIDEST_USEFUL;
        let share = if is_worth_all { 1.0 } else { HOPELESS_SHARE };
        if needed <= left || spent + of_next <= share * (spent + left) {
            return Ok(());
        }
        let needed = meter.limit_for(spent + needed);
        Err(Error::from(meter.out_of_work()).reworded(|_| {
            message![format!(
                "a width of {} needs more work than the limit allows",
                self.asked.width
            )]
            .of_kind(MessageKind::Limit)
            .remedy(message![
                "raise ",
                option("max-work"),
                format!(" to {needed} or more")
            ])
        }))
    }

    /// What the gap leaves of the width for each end's error in the mean price.
    fn margin_left(&self, pricing: &Pricing) -> f64 {
        (self.asked.width - pricing.gap()) / 2.0
    }

    /// A gap above its share will do, if the runs that make up for it cost less than more samples would.
    fn is_gap_small_enough(&self, pricing: &Pricing) -> bool {
        let margin = self.margin_left(pricing);
        pricing.gap() <= GAP_SHARE * self.asked.width
            || (margin > 0.0
                && pricing.priced.needed_for(margin).work < pricing.work_of_more_samples())
    }

    /// Draws a sample of the runs that the mean price still needs.
    fn add_runs(&self, pricing: &mut Pricing, meter: &Meter<'_>) -> Result<()> {
        let needed = pricing.priced.needed_for(self.margin_left(pricing));
        let is_priced = needed.priced > 0.0;
        let most_priced = (PAIRS_PER_SAMPLE / self.sinks.traces.len() as u64)
            .clamp(PILOT_RUNS, MOST_RUNS_PER_SAMPLE);
        let (of_drawing, of_pricing) = pricing.priced.work_per_run();
        let (wanted, most_runs, work_per_run) = match is_priced {
            true => (needed.priced, most_priced, of_drawing + of_pricing),
            false => (needed.unpriced, MOST_RUNS_PER_SAMPLE, of_drawing),
        };
        let runs = (wanted as u64).clamp(PILOT_RUNS, most_runs);
        let size = SampleSize { runs, drawn_per_kept: 1, ..pricing.size };
        let share = (size.runs as f64 * work_per_run / needed.work).min(LAST_RUNS_PROGRESS);
        let more = meter.stage(share, || {
            if !is_priced {
                return PricedRuns::count(self.semantics, self.plan(size), size.long_from, meter);
            }
            let sample = meter.stage(of_drawing / work_per_run, || self.draw(size, meter))?;
            let (threads, before) = (Workers::thread_count(&meter.options), meter.spent());
            let gains = sample.gains(&self.patterns, threads, meter)?;
            let prices = gains.source_prices(&pricing.prices, meter)?;
            Ok(PricedRuns::of(&sample, &prices, meter.spent() - before))
        })?;
        pricing.priced.add(&more);
        Ok(())
    }

    fn add_samples(&self, pricing: &mut Pricing, meter: &Meter<'_>) -> Result<()> {
        let (count, before) = (pricing.samples_to_add(), meter.spent());
        let of_each = DRAWING_PROGRESS / count as f64;
        let draw = |_: usize| meter.stage(of_each, || self.draw(pricing.size, meter));
        let samples: Vec<RunSample> = (0..count).map(draw).collect::<Result<_>>()?;
        let (patterns, sinks, prices) = (&self.patterns, self.sinks, &pricing.prices);
        let most_rows = samples.iter().map(|sample| sample.masses.len()).max().unwrap_or(0);
        let held: usize = samples.iter().map(|sample| sample.side.bytes()).sum();
        let fitting =
            meter.free_bytes().saturating_sub(held) / Gains::bytes_for(most_rows, prices.len());
        let threads = Workers::thread_count(&meter.options);
        let at_once = threads.min(fitting).clamp(1, count);
        let (threads_each, work_each) = (threads / at_once, meter.work_left() / count as u64);
        let shortcuts = self.shortcuts(Some(prices));
        let solve = |(): &mut (), index: usize, meter: &Meter<'_>| -> Result<(SolvedSample, u64)> {
            let (sample, own) = (&samples[index], &meter.fresh_holding(held).with_work(work_each));
            let gains =
                own.stage(DISTANCES_PROGRESS, || sample.gains(patterns, threads_each, own))?;
            let own_prices = gains.source_prices(prices, own)?;
            let priced = PricedRuns::of(sample, &own_prices, own.spent());
            let masses = [&sample.masses[..], &sinks.masses];
            let solved = transport(&gains, masses, shortcuts, threads_each, own)?;
            let overrated = sample.overrated(&solved, sinks, own)?;
            Ok((SolvedSample { priced, solved, overrated }, own.spent()))
        };
        let results = Workers::reporting().try_map(meter, &mut vec![(); at_once], count, solve)?;
        meter.count_as_spent(results.iter().map(|&(_, work)| work).sum())?;
        pricing.work_per_sample = (meter.spent() - before) as f64 / count as f64;
        samples
            .into_iter()
            .zip(results)
            .for_each(|(sample, (solved, _))| pricing.add(sample, solved));
        let SampleSize { runs, drawn_per_kept, long_from } = pricing.size;
        log::debug!(
            "samples of {runs} runs (1 in {drawn_per_kept} drawn) leave a gap of {:.2e}, and {:.2e} from {long_from} events on",
            pricing.gap(),
            pricing.overrated()
        );
        Ok(())
    }
}
