//! What the samples of one size have shown about one list of prices. [`super::sampled`] has the argument.

use super::run_sample::RunSample;
use crate::analysis::simulation::confidence::surprise;
use crate::model::sum;
use crate::run::Bounds;
use crate::solver::Transport;

/// Samples are added so many at a time.
pub(super) const SAMPLES_AT_ONCE: usize = 4;
/// The quantiles for 99.5%: of Student's t for one to four times that many samples, and of the normal distribution.
const T_QUANTILES: [f64; 4] = [5.841, 3.500, 3.106, 2.947];
const NORMAL_QUANTILE: f64 = 2.576;

#[derive(Clone, Copy)]
pub(super) struct SampleSize {
    pub runs: u64,
    /// A run with this many events counts as [long](super::run_sample).
    pub long_from: usize,
}

/// The runs' own prices, under one list of prices for the variants.
#[derive(Clone, Copy, Default)]
pub(super) struct PricedRuns {
    pub runs: u64,
    pub open: u64,
    sum: f64,
    squares: f64,
}

impl PricedRuns {
    pub fn of(sample: &RunSample, prices: &[f64]) -> Self {
        let &RunSample { runs, open, .. } = sample;
        let rows =
            || sample.masses.iter().zip(prices).map(|(mass, price)| (mass * runs as f64, price));
        // A run that was cut might gain all.
        let total = sum(rows().map(|(times, price)| times * price)) + open as f64;
        let squares = sum(rows().map(|(times, price)| times * price * price)) + open as f64;
        Self { runs, open, sum: total, squares }
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            runs: self.runs + other.runs,
            open: self.open + other.open,
            sum: self.sum + other.sum,
            squares: self.squares + other.squares,
        }
    }

    fn mean(&self) -> f64 {
        self.sum / self.runs as f64
    }

    /// How far the mean may be off after so many runs. The second term is for what is too rare to have come up.
    pub fn margin(&self, runs: u64) -> f64 {
        let variance = (self.squares / self.runs as f64 - self.mean() * self.mean()).max(0.0);
        NORMAL_QUANTILE * (variance / runs as f64).sqrt() + surprise() / runs as f64
    }
}

pub(super) struct SolvedSample {
    pub priced: PricedRuns,
    pub solved: Transport,
    /// The part of that gain which its long runs do not really have.
    pub overrated: f64,
}

pub(super) struct PricedStage {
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
}

impl PricedStage {
    pub fn new(size: SampleSize, prices: Vec<f64>, demands: &[f64]) -> Self {
        let cost_of_log = sum(demands.iter().zip(&prices).map(|(mass, price)| mass * price));
        let (priced, gaps, overrated, example) = Default::default();
        let own_prices = vec![0.0; prices.len()];
        Self { size, prices, cost_of_log, priced, gaps, overrated, own_prices, example }
    }

    pub fn add(
        &mut self,
        sample: RunSample,
        SolvedSample { priced, solved, overrated }: SolvedSample,
    ) {
        self.gaps.push(self.cost_of_log + priced.mean() - (solved.gain - overrated));
        (self.priced, self.overrated) = (self.priced.and(priced), self.overrated + overrated);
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

    /// What it would be with the most samples that a stage takes, if those were like the ones so far.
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
        let (cost, margin) =
            (self.cost_of_log + self.priced.mean(), self.priced.margin(self.priced.runs));
        Bounds {
            lower: (cost - margin - self.gap()).clamp(0.0, 1.0),
            upper: (cost + margin).min(1.0),
        }
    }
}
