//! What each weight, as it is, costs in uEMSC.
//!
//! Every change is measured on the whole log. Where that would pass the work limit, a sample of the variants estimates it.

use super::prepared::{PreparedConformance, SPEED_UP, sums_under_each};
use crate::analysis::conformance::Conformance;
use crate::analysis::fit::samples::representative;
use crate::analysis::matching;
use crate::model::{Log, Net, sum};
use crate::run::{Meter, Options, Phase, Result, declare, unless_limited};
use crate::solver::{Affordable, Tape, record};

const FACTORS: [f64; 8] = [2.0, 0.5, 4.0, 0.25, 16.0, 1.0 / 16.0, 256.0, 1.0 / 256.0];
const TRIALS_PER_BATCH: usize = 128;
/// A gain below this part of uEMSC is no reason to change a weight, or to change it further.
const NEGLIGIBLE: f64 = 1e-4;
/// The sample starts with this size, and is drawn again if it can be this many times as large.
const LEAST_SAMPLE: usize = 64;
const LEAST_GROWTH: u64 = 2;
/// The part of the work limit for all trials on a sample.
const ESTIMATING_SHARE: u64 = 3;
/// A sample's tape suggests too high a cost for the whole log's, whose variants share more. It is by less than this.
const MOST_OVERRATING: f64 = 4.0;
/// The part of the progress that is left for solving the log, and then for each recording.
const STEP_PROGRESS: f64 = 0.15;

declare! {
    #[java("WeightCost")]
    /// What uEMSC would gain if one weight alone were different.
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[non_exhaustive]
    pub struct WeightCost {
        /// The most that it gains when the weight is multiplied or divided by 2, 4, 16 or 256. Less than
        /// 0.01% of uEMSC counts as nothing.
        pub cost: f64,
        /// The factor that gains it, or 1 if none gains anything.
        pub factor: f64,
        /// If not, the work limit left no room for the whole log, and both are estimated from a sample of the variants.
        pub is_exact: bool,
    }
}

impl WeightCost {
    /// With its part of the highest cost. One under 1% of that is left out, so that those that matter stand out.
    pub(crate) fn if_notable(all: &[Self], transition: usize) -> Option<(Self, f64)> {
        let own = *all.get(transition)?;
        let part = own.cost / all.iter().map(|own| own.cost).fold(0.0, f64::max);
        (part > 0.01).then_some((own, part))
    }

    pub(crate) fn in_words(self, number: fn(f64) -> String) -> String {
        let Self { cost, factor, is_exact } = self;
        let advice =
            if factor > 1.0 { format!("× {factor}") } else { format!("÷ {}", factor.recip()) };
        format!("costs {}{}; try {advice}", if is_exact { "" } else { "about " }, number(cost))
    }
}

/// One weight under one factor.
#[derive(Clone, Copy)]
struct Trial {
    transition: usize,
    factor: f64,
    /// `None` until it is known.
    gain: Option<f64>,
}

impl Trial {
    fn weights(&self, own: &[f64]) -> Vec<f64> {
        let mut weights = own.to_vec();
        weights[self.transition] *= self.factor;
        weights
    }
}

/// The cost of each transition's weight, by index. A net that only has bounds is an error.
pub fn weight_costs(net: &Net, log: &Log, options: &Options<'_>) -> Result<Vec<WeightCost>> {
    let log = &matching::log(net, log, options)?;
    let net = &*net.spelled_for(log.activities());
    let (own, mut prepared) = (net.weights(), PreparedConformance::new(net, log));
    let meter = &Meter::start(options, Phase::Solving)?;
    let solve = |options: &Options<'_>| prepared.conformance(&own, options);
    let solved = meter.stage(STEP_PROGRESS, || meter.relaying(solve))?;
    solved.require_exact(options)?;
    let all = (0..own.len())
        .flat_map(|transition| FACTORS.map(|factor| Trial { transition, factor, gain: None }));
    let mut trials: Vec<Trial> =
        all.filter(|trial| (own[trial.transition] * trial.factor).is_normal()).collect();
    let dearest = meter.work_left() / (trials.len() as u64).max(1);
    let sampler = VariantSampler::new(net, log, &solved, dearest * SPEED_UP);
    let mut sample = meter.stage(0.0, || sampler.record(LEAST_SAMPLE, meter))?;
    let mut cost_on_log = || meter.stage(STEP_PROGRESS, || prepared.cost_of_each(&meter.fresh()));
    if sample.as_ref().is_some_and(|own| !own.is_whole() && sampler.may_reach_log(own))
        && cost_on_log()? <= dearest
    {
        sample = None;
    }
    let mut is_exact = true;
    if let Some(least) = sample {
        let sample = meter.stage(STEP_PROGRESS, || sampler.grown(least, meter))?;
        meter.attempt_stage(1.0, || sample.try_all(&mut trials, &own, meter))?;
        is_exact = sample.is_whole();
    }
    let mut open: Vec<&mut Trial> =
        trials.iter_mut().filter(|trial| trial.gain.is_none()).collect();
    if !open.is_empty() {
        meter.afford(cost_on_log()?.saturating_mul(open.len() as u64))?;
    }
    meter.map_in_stages(open.chunks_mut(TRIALS_PER_BATCH), |batch| {
        let vectors: Vec<_> = batch.iter().map(|trial| trial.weights(&own)).collect();
        let values = meter.relaying(|options| prepared.uemsc_of_each(&vectors, options))?;
        for (trial, value) in batch.iter_mut().zip(values) {
            trial.gain = Some(value.lower - solved.uemsc());
        }
        Ok(())
    })?;
    let mut costs = vec![WeightCost { cost: 0.0, factor: 1.0, is_exact }; own.len()];
    for Trial { transition, factor, gain } in trials {
        // A milder factor keeps its place unless another is clearly better.
        let (best, cost) = (&mut costs[transition], gain.unwrap_or(0.0));
        if cost > best.cost + NEGLIGIBLE * solved.uemsc() {
            (best.cost, best.factor) = (cost, factor);
        }
    }
    Ok(costs)
}

/// Draws and records samples of the variants that the net allows.
struct VariantSampler<'a> {
    net: &'a Net,
    log: &'a Log,
    /// Each variant, with what it adds to uEMSC now.
    possible: Vec<(usize, f64)>,
    importances: Vec<f64>,
    /// The most that one pass may cost for all trials to stay within the work limit.
    dearest: u64,
}

impl<'a> VariantSampler<'a> {
    fn new(net: &'a Net, log: &'a Log, solved: &Conformance, dearest: u64) -> Self {
        let (in_net, in_log) = (solved.net_probabilities(), log.probabilities());
        let mut possible: Vec<(usize, f64)> = (0..in_net.len())
            .filter(|&variant| !in_net[variant].is_zero())
            .map(|variant| (variant, in_net[variant].to_f64().min(in_log[variant])))
            .collect();
        // Drawn at even steps from this order, a sample has each kind of variant about as often as the log.
        possible.sort_by_cached_key(|&(variant, _)| {
            let mut activities = log.trace(variant).to_vec();
            activities.sort_unstable();
            activities
        });
        // Between what a variant adds to uEMSC now, and the most that it could add.
        let importance = |&(variant, covered): &(usize, f64)| {
            (covered * in_log[variant]).sqrt().max(f64::MIN_POSITIVE)
        };
        Self { net, log, importances: possible.iter().map(importance).collect(), possible, dearest }
    }

    /// `None` if there is no variant, or their tape passes a limit.
    fn record(&self, size: usize, meter: &Meter<'_>) -> Result<Option<RecordedSample>> {
        let chosen = match size < self.possible.len() {
            true => representative(&self.importances, size),
            false => self.importances.iter().copied().enumerate().collect(),
        };
        if chosen.is_empty() {
            return Ok(None);
        }
        let variants: Vec<usize> =
            chosen.iter().map(|&(index, _)| self.possible[index].0).collect();
        let affordable = Affordable { pass: self.dearest, ..Affordable::ANY };
        let recorded =
            record(self.net, &self.log.of_variants(&variants)?, affordable, &meter.fresh());
        let Ok(tape) = unless_limited(recorded)? else { return Ok(None) };
        let (mut shares, mut covered) = (Vec::new(), Vec::new());
        for (index, stands_for) in chosen {
            let ((variant, own), times) =
                (self.possible[index], stands_for / self.importances[index]);
            shares.push((self.log.probabilities()[variant], times));
            covered.push(times * own);
        }
        let part = shares.len() as f64 / self.possible.len() as f64;
        Ok(Some(RecordedSample { tape, shares, given: sum(covered), size, part }))
    }

    /// Whether all trials on the whole log might stay within the work limit.
    fn may_reach_log(&self, sample: &RecordedSample) -> bool {
        sample.tape.cost as f64 / sample.part <= MOST_OVERRATING * self.dearest as f64
    }

    /// The largest on which the trials are cheap.
    fn grown(&self, mut sample: RecordedSample, meter: &Meter<'_>) -> Result<RecordedSample> {
        loop {
            let growth = self.dearest / ESTIMATING_SHARE / sample.tape.cost.max(1) as u64;
            if sample.is_whole() || growth < LEAST_GROWTH {
                return Ok(sample);
            }
            match self.record(sample.size.saturating_mul(growth as usize), meter)? {
                Some(larger) => sample = larger,
                None => return Ok(sample),
            }
        }
    }
}

struct RecordedSample {
    tape: Tape,
    /// By variant of the tape: its probability in the log, and for how many like it it stands.
    shares: Vec<(f64, f64)>,
    /// What the sample has of uEMSC under the net's own weights.
    given: f64,
    /// How many draws it took, and the part of the possible variants that they gave.
    size: usize,
    part: f64,
}

impl RecordedSample {
    fn is_whole(&self) -> bool {
        self.part == 1.0
    }

    fn try_all(&self, trials: &mut [Trial], own: &[f64], meter: &Meter<'_>) -> Result<()> {
        let worth = |variant: usize, in_net: f64| {
            let (in_log, times) = self.shares[variant];
            times * in_net.min(in_log)
        };
        meter.map_in_stages(trials.chunks_mut(TRIALS_PER_BATCH), |batch| {
            meter.poll()?;
            let vectors: Vec<_> = batch.iter().map(|trial| trial.weights(own)).collect();
            for (trial, value) in batch.iter_mut().zip(sums_under_each(
                &self.tape,
                &vectors,
                worth,
                !self.is_whole(),
                meter,
            )?) {
                trial.gain = value.map(|value| value - self.given);
            }
            Ok(())
        })?;
        Ok(())
    }
}
