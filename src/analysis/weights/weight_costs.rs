//! What each weight, as it is, costs in uEMSC.
//!
//! Every change is first tried on a sample of the variants. Those that gain there are then measured on the whole log.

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
/// The part of the work limit for all trials on a sample that only picks factors, and on one that gives the costs too.
const PICKING_SHARE: u64 = 8;
const ESTIMATING_SHARE: u64 = 3;
/// A sample's tape suggests too high a cost for the whole log's, whose variants share more. It is by less than this.
const MOST_OVERRATING: f64 = 3.0;
/// So many of a weight's best changes are measured on the whole log, as far as the work limit goes.
const MEASURED_EACH: usize = 2;

/// The part of the progress that is left for solving the log, for recording a sample, and for the trials on it.
const STEP_PROGRESS: f64 = 0.2;

declare! {
    #[java("WeightCost")]
    /// What uEMSC would gain if one weight alone were different.
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[non_exhaustive]
    pub struct WeightCost {
        /// The most that it gains when the weight is multiplied or divided by 2, 4, 16 or 256. Less than
        /// 0.01% of uEMSC counts as nothing. On a large log, a sample of the variants picks the factor.
        pub cost: f64,
        /// The factor that gains it, or 1 if none gains anything.
        pub factor: f64,
        /// If not, the work limit left no room for the whole log, and the gain is estimated from that sample.
        pub is_exact: bool,
    }
}

/// One weight under one factor.
#[derive(Clone, Copy)]
struct Trial {
    transition: usize,
    factor: f64,
    /// `None` until it is known.
    gain: Option<f64>,
    is_exact: bool,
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
    let negligible = NEGLIGIBLE * solved.uemsc();
    let all = (0..own.len()).flat_map(|transition| {
        FACTORS.map(|factor| Trial { transition, factor, gain: None, is_exact: false })
    });
    let mut trials: Vec<Trial> =
        all.filter(|trial| (own[trial.transition] * trial.factor).is_normal()).collect();
    let record = || RecordedSample::largest(net, log, &solved, trials.len(), meter);
    let mut is_log_in_reach = true;
    if let Some(sample) = meter.stage(STEP_PROGRESS, record)? {
        let share = if sample.is_whole || !sample.is_log_in_reach { 1.0 } else { STEP_PROGRESS };
        meter.stage(share, || sample.try_all(&mut trials, &own, meter))?;
        is_log_in_reach = sample.is_log_in_reach;
    }
    let mut trials = most_promising(trials, negligible);
    let is_open = |trial: &&mut Trial| !trial.is_exact && (is_log_in_reach || trial.gain.is_none());
    let mut open: Vec<&mut Trial> = trials.iter_mut().filter(is_open).collect();
    if !open.is_empty() {
        let cost = meter.stage(0.0, || prepared.cost_of_each(&meter.fresh()))?.max(1);
        // Those without even an estimate come first, and have to be measured.
        let unknown = open.partition_point(|trial| trial.gain.is_none());
        meter.afford(cost.saturating_mul(unknown as u64))?;
        open.truncate(unknown.max((meter.work_left() / cost) as usize));
    }
    meter.map_in_stages(open.chunks_mut(TRIALS_PER_BATCH), |batch| {
        let vectors: Vec<_> = batch.iter().map(|trial| trial.weights(&own)).collect();
        let values = meter.relaying(|options| prepared.uemsc_of_each(&vectors, options))?;
        for (trial, value) in batch.iter_mut().zip(values) {
            (trial.gain, trial.is_exact) = (Some(value.lower - solved.uemsc()), true);
        }
        Ok(())
    })?;
    let mut costs =
        vec![WeightCost { cost: 0.0, factor: 1.0, is_exact: is_log_in_reach }; own.len()];
    // A milder factor keeps its place unless another is clearly better, and an estimate never ousts a measured gain.
    trials.sort_by_key(|trial| {
        (!trial.is_exact, FACTORS.iter().position(|&own| own == trial.factor))
    });
    for Trial { transition, factor, gain, is_exact } in trials {
        let (best, cost) = (&mut costs[transition], gain.unwrap_or(0.0));
        if cost > best.cost + negligible && (is_exact || !best.is_exact || best.cost == 0.0) {
            *best = WeightCost { cost, factor, is_exact };
        }
    }
    Ok(costs)
}

/// From the highest gain down. Of the estimates, only each weight's best are left, if they may matter.
fn most_promising(mut trials: Vec<Trial>, negligible: f64) -> Vec<Trial> {
    let promise = |trial: &Trial| trial.gain.unwrap_or(f64::INFINITY);
    trials.sort_by(|a, b| promise(b).total_cmp(&promise(a)));
    let mut counts = vec![0; trials.iter().map(|trial| trial.transition + 1).max().unwrap_or(0)];
    trials.retain(|trial| {
        let is_estimate = trial.gain.is_some() && !trial.is_exact;
        counts[trial.transition] += usize::from(is_estimate);
        !is_estimate
            || (counts[trial.transition] <= MEASURED_EACH && promise(trial) > negligible / 2.0)
    });
    trials
}

struct RecordedSample {
    tape: Tape,
    /// By variant of the tape: its probability in the log, and for how many like it it stands.
    shares: Vec<(f64, f64)>,
    /// What the sample has of uEMSC under the net's own weights.
    given: f64,

    is_whole: bool,
    /// Whether all trials on the whole log might stay within the work limit.
    is_log_in_reach: bool,
}

impl RecordedSample {
    /// The largest on which so many `trials` are cheap. `None` if not even the smallest can be recorded.
    fn largest(
        net: &Net,
        log: &Log,
        solved: &Conformance,
        trials: usize,
        meter: &Meter<'_>,
    ) -> Result<Option<Self>> {
        let in_net = solved.net_probabilities();
        let mut possible: Vec<usize> =
            (0..in_net.len()).filter(|&variant| !in_net[variant].is_zero()).collect();
        // Drawn at even steps from this order, a sample has each kind of variant about as often as the log.
        possible.sort_by_cached_key(|&variant| {
            let mut activities = log.trace(variant).to_vec();
            activities.sort_unstable();
            activities
        });
        let covered = |variant: usize| in_net[variant].to_f64().min(log.probabilities()[variant]);
        // Between what a variant adds to uEMSC now, and the most that it could add.
        let importance = |&variant: &usize| {
            (covered(variant) * log.probabilities()[variant]).sqrt().max(f64::MIN_POSITIVE)
        };
        let importances: Vec<f64> = possible.iter().map(importance).collect();
        let dearest = meter.work_left() / (trials as u64 / SPEED_UP).max(1);
        let (mut largest, mut size) = (None::<Self>, LEAST_SAMPLE);
        while !possible.is_empty() {
            let chosen = match size < possible.len() {
                true => representative(&importances, size),
                false => importances.iter().copied().enumerate().collect(),
            };
            let variants: Vec<usize> = chosen.iter().map(|&(index, _)| possible[index]).collect();

            let recorded = record(
                net,
                &log.of_variants(&variants)?,
                Affordable { pass: dearest, ..Affordable::ANY },
                &meter.fresh(),
            );
            let Ok(tape) = unless_limited(recorded)? else { break };
            let share = |&(index, stands_for): &(usize, f64)| {
                (log.probabilities()[possible[index]], stands_for / importances[index])
            };
            let shares: Vec<(f64, f64)> = chosen.iter().map(share).collect();
            let given = sum(variants
                .iter()
                .zip(&shares)
                .map(|(&variant, (_, times))| times * covered(variant)));
            let (cost, is_whole) = (tape.cost.max(1) as u64, chosen.len() == possible.len());
            let of_log = cost as f64 * possible.len() as f64 / chosen.len() as f64;
            let is_log_in_reach = of_log <= MOST_OVERRATING * dearest as f64;
            largest = Some(Self { tape, shares, given, is_whole, is_log_in_reach });
            let cheap = dearest / if is_log_in_reach { PICKING_SHARE } else { ESTIMATING_SHARE };
            if is_whole || LEAST_GROWTH * cost > cheap {
                break;
            }
            size = size.saturating_mul((cheap / cost) as usize);
        }
        Ok(largest)
    }

    fn try_all(&self, trials: &mut [Trial], own: &[f64], meter: &Meter<'_>) -> Result<()> {
        let worth = |variant: usize, in_net: f64| {
            let (in_log, times) = self.shares[variant];
            times * in_net.min(in_log)
        };
        meter.map_in_stages(trials.chunks_mut(TRIALS_PER_BATCH), |batch| {
            meter.poll()?;
            let vectors: Vec<_> = batch.iter().map(|trial| trial.weights(own)).collect();
            for (trial, value) in
                batch.iter_mut().zip(sums_under_each(&self.tape, &vectors, worth, meter)?)
            {
                trial.gain = value.map(|value| value - self.given);
                trial.is_exact = self.is_whole && value.is_some();
            }
            Ok(())
        })?;
        Ok(())
    }
}
