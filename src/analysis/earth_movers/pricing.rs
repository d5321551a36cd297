//! What the samples of one size have shown about one list of prices. [`super::sampled`] has the argument.

use super::priced_runs::PricedRuns;
use super::run_sample::{RunSample, SampleSize};
use crate::model::sum;
use crate::run::Bounds;
use crate::solver::Transport;

/// Samples of one size start with so many, and so many more are added at a time.
pub(super) const FIRST_SAMPLES: usize = 4;
const FURTHER_SAMPLES: usize = 2;
/// The quantiles of Student's t for 99.5%, with each number of samples that this can give.
const T_QUANTILES: [f64; 7] = [5.841, 4.032, 3.500, 3.250, 3.106, 3.012, 2.947];
const MOST_SAMPLES: usize = FIRST_SAMPLES + FURTHER_SAMPLES * (T_QUANTILES.len() - 1);

pub(super) struct SolvedSample {
    pub priced: PricedRuns,
    pub solved: Transport,
    /// The part of that gain which its long runs do not really have.
    pub overrated: f64,
}

pub(super) struct Pricing {
    pub size: SampleSize,
    pub prices: Vec<f64>,
    cost_of_log: f64,
    pub priced: PricedRuns,
    /// By sample.
    gaps: Vec<f64>,
    /// Sums over the samples.
    overrated: f64,
    own_prices: Vec<f64>,
    pub example: Option<(RunSample, Transport)>,
    /// Of those that were added last.
    pub work_per_sample: f64,
}

impl Pricing {
    pub fn new(size: SampleSize, prices: Vec<f64>, demands: &[f64]) -> Self {
        let cost_of_log = sum(demands.iter().zip(&prices).map(|(mass, price)| mass * price));
        let (priced, gaps, overrated, example) = Default::default();
        let own_prices = vec![0.0; prices.len()];
        Self {
            size,
            prices,
            cost_of_log,
            priced,
            gaps,
            overrated,
            own_prices,
            example,
            work_per_sample: 0.0,
        }
    }

    pub fn add(
        &mut self,
        sample: RunSample,
        SolvedSample { priced, solved, overrated }: SolvedSample,
    ) {
        self.gaps.push(self.cost_of_log + priced.mean() - (solved.gain - overrated));
        self.priced.add(&priced);
        self.overrated += overrated;
        self.own_prices.iter_mut().zip(&solved.sink_prices).for_each(|(sum, own)| *sum += own);
        self.example.get_or_insert((sample, solved));
    }

    pub fn samples_to_add(&self) -> usize {
        if self.gaps.is_empty() { FIRST_SAMPLES } else { FURTHER_SAMPLES }
    }

    /// What it would take to add those.
    pub fn work_of_more_samples(&self) -> f64 {
        self.work_per_sample * self.samples_to_add() as f64
    }

    /// The mean of the prices of the samples' own transports.
    pub fn better_prices(&self) -> Vec<f64> {
        self.own_prices.iter().map(|sum| sum / self.gaps.len() as f64).collect()
    }

    /// The part of the mean gap that is due to long runs.
    pub fn overrated(&self) -> f64 {
        self.overrated / self.gaps.len() as f64
    }

    /// The upper end of the mean gap.
    pub fn gap(&self) -> f64 {
        self.gap_after(self.gaps.len())
    }

    /// What it would be with the most samples of one size, if those were like the ones so far.
    pub fn least_gap(&self) -> f64 {
        self.gap_after(MOST_SAMPLES)
    }

    fn gap_after(&self, samples: usize) -> f64 {
        let count = self.gaps.len() as f64;
        let mean = sum(self.gaps.iter().copied()) / count;
        let variance = sum(self.gaps.iter().map(|gap| (gap - mean) * (gap - mean))) / (count - 1.0);
        mean.max(0.0)
            + T_QUANTILES[(samples - FIRST_SAMPLES) / FURTHER_SAMPLES]
                * (variance / samples as f64).sqrt()
    }

    pub fn interval(&self) -> Bounds {
        let (cost, margin) = (self.cost_of_log + self.priced.mean(), self.priced.margin());
        Bounds {
            lower: (cost - margin - self.gap()).clamp(0.0, 1.0),
            upper: (cost + margin).min(1.0),
        }
    }
}
