//! The weights with the highest earth movers' conformance, by random steps that need no markings.
//!
//! Each step draws runs and moves them onto the log. The transport's prices say what one more run with each
//! trace would gain. So the gradient is the mean, over the runs, of how far a run's price is above the usual one,
//! times the gradient of the logarithm of its probability. Adam smooths those noisy gradients.

use std::collections::BTreeMap;

use super::FitTask;
use super::samples::representative;
use crate::analysis::earth_movers::sides::Side;
use crate::model::{Net, Semantics, sum};
use crate::run::{Meter, Phase, Result, Workers};
use crate::solver::{
    Gains, Patterns, RunOutcome, RunsToDraw, Shortcuts, Shown, add_log_gradient, nth_seed,
    simulate, transport,
};

/// A step has this many samples, which go on threads.
const SAMPLES: usize = 2;
const RUNS_PER_SAMPLE: u64 = 384;
/// A larger log is represented by this many of its variants.
const MOST_VARIANTS: usize = 512;
/// So small a sample is off by far more than this, so its transport need not be nearer to the best.
const TRANSPORT_LOSS: f64 = 3e-3;
/// A run that has not ended by then counts as gaining nothing, which steers away from such runs.
const MOST_FIRINGS: u64 = 20_000;
/// All steps together get this many times the work limit, but they are never fewer or more than these.
const WORK_FACTOR: u64 = 3;
const LEAST_STEPS: u64 = 20;
const MOST_STEPS: u64 = 300;
/// What drawing a firing and replaying it costs, in the meter's operations.
const FIRING_COST: u64 = 400;
/// By how much the first step changes the logarithm of a weight. It falls to 0 at the last.
const FIRST_STRIDE: f64 = 0.15;
/// How much of the mean gradient, and of its mean square, is kept from step to step.
const MOMENTUM: f64 = 0.8;
const SQUARES_MOMENTUM: f64 = 0.98;
/// A gradient far below this moves no weight.
const LEAST_GRADIENT: f64 = 1e-6;

/// Of one sample.
struct NoisyGradient {
    by_transition: Vec<f64>,
    sink_prices: Vec<f64>,
    work: u64,
}

impl FitTask<'_> {
    pub(super) fn climb_for_emsc(
        &self,
        mut point: Vec<f64>,
        meter: &Meter<'_>,
    ) -> Result<Vec<f64>> {
        let mut rows = Side::rows_of(self.log, &mut self.net.labels().activities.clone());
        if rows.len() > MOST_VARIANTS {
            let chosen = representative(
                &rows.iter().map(|&(_, mass)| mass).collect::<Vec<_>>(),
                MOST_VARIANTS,
            );
            let total = sum(chosen.iter().map(|&(_, mass)| mass));
            rows = chosen
                .into_iter()
                .map(|(variant, mass)| (rows[variant].0.clone(), mass / total))
                .collect();
        }
        let sinks = Side::sinks(rows);
        let patterns = sinks.patterns(meter)?;
        let (workers, threads) =
            (Workers::default(), Workers::thread_count(&meter.options).min(SAMPLES));
        let (mut means, mut squares) = (vec![0.0; point.len()], vec![0.0; point.len()]);
        let (mut step, mut steps, mut prices) = (0, MOST_STEPS, None::<Vec<f64>>);
        while step < steps && !self.deadline.has_passed() {
            meter.report(Phase::Fitting, None);
            let net = self.net.with_weights(&self.space.weights(&point))?;
            let of_sample = |(): &mut (), sample: usize, meter: &Meter<'_>| {
                let seed = nth_seed(self.fitting.seed, step * SAMPLES as u64 + sample as u64);
                let mut alone = meter.fresh();
                alone.options.threads = 1;
                noisy_gradient(&net, &sinks, &patterns, prices.as_deref(), seed, &alone)
            };
            let mut samples = meter.stage_among((steps - step) as usize, || {
                workers.try_map(meter, &mut vec![(); threads], SAMPLES, of_sample)
            })?;
            if step == 0 {
                let work: u64 = samples.iter().map(|own| own.work).sum();
                steps = (meter.limits().max_work.saturating_mul(WORK_FACTOR) / work.max(1))
                    .clamp(LEAST_STEPS, MOST_STEPS);
            }
            let stride = FIRST_STRIDE * (1.0 - step as f64 / steps as f64);
            step += 1;
            // Both means start at 0, and are divided by how much of them is there so far.
            let filled =
                [MOMENTUM, SQUARES_MOMENTUM].map(|kept| 1.0 - libm::pow(kept, step as f64));
            for (index, transition) in self.space.free_transitions().enumerate() {
                let slope = samples.iter().map(|own| own.by_transition[transition]).sum::<f64>()
                    / SAMPLES as f64;
                means[index] = MOMENTUM * means[index] + (1.0 - MOMENTUM) * slope;
                squares[index] =
                    SQUARES_MOMENTUM * squares[index] + (1.0 - SQUARES_MOMENTUM) * slope * slope;
                let change = stride * means[index]
                    / filled[0]
                    / ((squares[index] / filled[1]).sqrt() + LEAST_GRADIENT);
                point[index] = (point[index] + change).clamp(-self.space.reach, self.space.reach);
            }
            prices = Some(samples.swap_remove(0).sink_prices);
        }
        Ok(point)
    }
}

fn noisy_gradient(
    net: &Net,
    sinks: &Side,
    patterns: &Patterns,
    guess: Option<&[f64]>,
    seed: u64,
    meter: &Meter<'_>,
) -> Result<NoisyGradient> {
    let plan = RunsToDraw {
        runs: RUNS_PER_SAMPLE,
        seed,
        most_firings: MOST_FIRINGS,
        most_events: usize::MAX,
        shown: Shown::Transitions,
    };
    // Each run's firings, and its trace if it has ended.
    let mut runs: Vec<(Vec<u32>, Option<Vec<u32>>)> = Vec::new();
    let firings = simulate(net, plan, meter, |run| {
        let trace = || net.labels().trace_of(run.trace.iter().copied()).collect();
        runs.push((run.trace.to_vec(), (run.fate == RunOutcome::Ended).then(trace)));
        Ok(())
    })?;
    // In order, so that neighbours share the work on their prefix.
    let mut masses_by_trace = BTreeMap::<&[u32], f64>::new();
    for trace in runs.iter().filter_map(|(_, trace)| trace.as_deref()) {
        *masses_by_trace.entry(trace).or_default() += 1.0 / RUNS_PER_SAMPLE as f64;
    }
    let (sources, masses): (Vec<&[u32]>, Vec<f64>) = masses_by_trace.into_iter().unzip();
    let gains = Gains::new(sources.clone(), patterns, 1, meter)?;
    let shortcuts = Shortcuts { guess, allowed_loss: TRANSPORT_LOSS };
    let sink_prices = transport(&gains, [&masses, &sinks.masses], shortcuts, 1, meter)?.sink_prices;
    let prices = gains.source_prices(&sink_prices, meter)?;
    let usual = sum(masses.iter().zip(&prices).map(|(mass, price)| mass * price));
    let mut by_transition = vec![0.0; net.transitions().len()];
    for (run, trace) in &runs {
        let source = trace.as_deref().and_then(|own| sources.binary_search(&own).ok());
        let advantage = source.map_or(0.0, |own| prices[own]) - usual;
        add_log_gradient(net, run, advantage / RUNS_PER_SAMPLE as f64, &mut by_transition, meter)?;
    }
    Ok(NoisyGradient { by_transition, sink_prices, work: meter.spent() + FIRING_COST * firings })
}
