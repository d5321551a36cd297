//! What the samples of one size have shown about one list of prices. [`super::sampled`] has the argument.

use super::priced_runs::PricedRuns;
use super::run_sample::RunSample;
use crate::model::sum;
use crate::run::Bounds;
use crate::solver::Transport;

/// Samples are added so many at a time.
pub(super) const SAMPLES_AT_ONCE: usize = 4;
/// The quantiles of Student's t for 99.5%, with one to four times that many samples.
const T_QUANTILES: [f64; 4] = [5.841, 3.500, 3.106, 2.947];

#[derive(Clone, Copy)]
pub(super) struct SampleSize {
    pub runs: u64,
    /// A run with this many events counts as [long](super::run_sample).
    pub long_from: usize,
}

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
    /// What the samples that were added last took together.
    pub last_work: u64,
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
            last_work: 0,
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
        self.gap_after(T_QUANTILES.len() * SAMPLES_AT_ONCE)
    }

    fn gap_after(&self, samples: usize) -> f64 {
        let count = self.gaps.len() as f64;
        let mean = sum(self.gaps.iter().copied()) / count;
        let variance = sum(self.gaps.iter().map(|gap| (gap - mean) * (gap - mean))) / (count - 1.0);
        mean.max(0.0)
            + T_QUANTILES[samples / SAMPLES_AT_ONCE - 1] * (variance / samples as f64).sqrt()
    }

    pub fn interval(&self) -> Bounds {
        let (cost, margin) = (self.cost_of_log + self.priced.mean(), self.priced.margin());
        Bounds {
            lower: (cost - margin - self.gap()).clamp(0.0, 1.0),
            upper: (cost + margin).min(1.0),
        }
    }
}
