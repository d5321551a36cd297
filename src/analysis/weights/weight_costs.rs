//! What each weight, as it is, costs in uEMSC.

use super::prepared::PreparedConformance;
use crate::model::{Log, Net};
use crate::run::{Meter, Options, Phase, Result, declare};
use crate::solver::Affordable;

const FACTORS: [f64; 8] = [2.0, 0.5, 4.0, 0.25, 16.0, 1.0 / 16.0, 256.0, 1.0 / 256.0];
const TRANSITIONS_PER_BATCH: usize = 16;
/// About so many vectors take the time of one, in SIMD lanes and on threads.
const SPEED_UP: u64 = 4;
/// A gain below this part of uEMSC is no reason to change a weight, or to change it further.
const NEGLIGIBLE: f64 = 1e-4;
/// The part of the progress for recording the tape, which all trials then play.
const RECORDING_PROGRESS: f64 = 0.2;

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
    }
}

/// The cost of each transition's weight, by index. A net that only has bounds is an error.
pub fn weight_costs(net: &Net, log: &Log, options: &Options<'_>) -> Result<Vec<WeightCost>> {
    let own = net.weights();
    let mut prepared = PreparedConformance::new(net, log);
    let meter = Meter::start(options, Phase::Solving)?;
    let passes = ((FACTORS.len() * own.len()) as u64 / SPEED_UP).max(1);
    let affordable = Affordable { pass: meter.work_left() / passes, ..Affordable::ANY };
    let record = |options: &Options<'_>| prepared.record(&own, affordable, options);
    meter.stage(RECORDING_PROGRESS, || meter.relaying(record))?;
    let measure = |options: &Options<'_>| prepared.uemsc(&own, options);
    let given = meter.stage(0.0, || meter.relaying(measure))?.lower;
    let mut costs = vec![WeightCost { cost: 0.0, factor: 1.0 }; own.len()];
    let weighted: Vec<usize> = (0..own.len()).filter(|&index| own[index] > 0.0).collect();
    let mut try_batch = |batch: &[usize], options: &Options<'_>| -> Result<()> {
        let all = batch.iter().flat_map(|&index| FACTORS.map(|factor| (index, factor)));
        let trials: Vec<_> =
            all.filter(|&(index, factor)| (own[index] * factor).is_normal()).collect();
        let changed = |&(index, factor): &(usize, f64)| {
            let mut weights = own.clone();
            weights[index] *= factor;
            weights
        };
        let values =
            prepared.uemsc_of_each(&trials.iter().map(changed).collect::<Vec<_>>(), options)?;
        for ((index, factor), value) in trials.into_iter().zip(values) {
            let cost = value.lower - given;
            if cost > costs[index].cost + NEGLIGIBLE * given {
                costs[index] = WeightCost { cost, factor };
            }
        }
        Ok(())
    };
    let batches = weighted.chunks(TRANSITIONS_PER_BATCH);
    meter.map_in_stages(batches, |batch| meter.relaying(|options| try_batch(batch, options)))?;
    Ok(costs)
}
