//! The mean price of a net's runs, under one list of prices for the log's variants.
//!
//! To price a run takes its distance to every variant, but its length alone tells much of the price. So the runs
//! are put in **strata** by length. The priced runs give each stratum's mean price, and many more runs, which
//! are only drawn, give its share. This is double sampling for stratification.

use std::collections::BTreeMap;

use super::run_sample::{RunKind, RunSample, draw_runs, rounded_length};
use crate::analysis::simulation::confidence::surprise;
use crate::model::{Semantics, sum};
use crate::run::{Meter, Result};
use crate::solver::RunsToDraw;

/// For 99.5%, since each end of the interval may be wrong.
const NORMAL_QUANTILE: f64 = 2.576;
/// The lengths in a stratum agree in so many binary digits, which makes four strata for each doubling.
const STRATUM_DIGITS: u32 = 3;
/// How many runs may be drawn for each that is priced.
const DRAWN_PER_PRICED: [f64; 8] = [1.0, 1.5, 2.5, 5.0, 10.0, 20.0, 40.0, 80.0];
/// The search for how many runs suffice goes up in steps of this factor, and ends far beyond any limit.
const SEARCH_STEP: f64 = 1.02;
const MOST_RUNS: f64 = 1e15;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stratum {
    /// Runs that can never end.
    Trapped,
    /// Runs that were cut before they were long.
    Open,
    FromLength(usize),
}

impl Stratum {
    fn of_length(length: usize) -> Self {
        Self::FromLength(rounded_length(length, STRATUM_DIGITS))
    }

    fn fixed_price(self) -> Option<f64> {
        match self {
            Self::Trapped => Some(0.0),
            // It might gain all.
            Self::Open => Some(1.0),
            Self::FromLength(_) => None,
        }
    }
}

#[derive(Clone, Copy, Default)]
struct StratumTotals {
    drawn: f64,
    priced: f64,
    prices: f64,
    squares: f64,
}

impl StratumTotals {
    fn add(&mut self, more: &Self) {
        self.drawn += more.drawn;
        self.priced += more.priced;
        self.prices += more.prices;
        self.squares += more.squares;
    }
}

/// Runs by stratum, of which some have been priced.
#[derive(Clone, Default)]
pub(super) struct PricedRuns {
    strata: BTreeMap<Stratum, StratumTotals>,
    drawing_work: u64,
    pricing_work: u64,
}

/// The runs that are still to be drawn for some margin, with the work that they should take.
pub(super) struct RunsNeeded {
    pub priced: f64,
    pub unpriced: f64,
    pub work: f64,
}

/// The two parts of the variance of a run's price.
struct PriceVariance {
    within_strata: f64,
    between_strata: f64,
}

impl PricedRuns {
    /// With a price for each of the sample's masses, and the work that it took to find them.
    pub fn of(sample: &RunSample, prices: &[f64], pricing_work: u64) -> Self {
        let &RunSample { runs, open, work: drawing_work, .. } = sample;
        let mut strata = BTreeMap::<Stratum, StratumTotals>::new();
        let mut add = |stratum: Stratum, count: f64, price: f64| {
            let (prices, squares) = (count * price, count * price * price);
            let more = StratumTotals { drawn: count, priced: count, prices, squares };
            strata.entry(stratum).or_default().add(&more);
        };
        let mut trapped = (runs - open) as f64;
        for ((length, mass), &price) in sample.lengths().zip(&sample.masses).zip(prices) {
            let count = (mass * runs as f64).round();
            add(Stratum::of_length(length), count, price);
            trapped -= count;
        }
        for (stratum, count) in [(Stratum::Open, open as f64), (Stratum::Trapped, trapped)] {
            add(stratum, count, stratum.fixed_price().unwrap_or_default());
        }
        Self { strata, drawing_work, pricing_work }
    }

    /// Draws runs only to count them.
    pub fn count(
        semantics: &dyn Semantics,
        plan: RunsToDraw,
        long_from: usize,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let mut strata = BTreeMap::<Stratum, StratumTotals>::new();
        let drawing_work = draw_runs(semantics, plan, long_from, meter, |kind, run| {
            let stratum = match kind {
                RunKind::Trapped => Stratum::Trapped,
                RunKind::Open => Stratum::Open,
                RunKind::Short => Stratum::of_length(run.trace.len()),
                RunKind::Long(least_length) => Stratum::of_length(least_length),
            };
            strata.entry(stratum).or_default().drawn += 1.0;
            Ok(())
        })?;
        Ok(Self { strata, drawing_work, pricing_work: 0 })
    }

    pub fn add(&mut self, other: &Self) {
        for (&stratum, more) in &other.strata {
            self.strata.entry(stratum).or_default().add(more);
        }
        self.drawing_work += other.drawing_work;
        self.pricing_work += other.pricing_work;
    }

    pub fn drawn(&self) -> f64 {
        self.strata.values().map(|own| own.drawn).sum()
    }

    pub fn priced(&self) -> f64 {
        self.strata.values().map(|own| own.priced).sum()
    }

    /// The share of the runs that were cut before they were long.
    pub fn open_share(&self) -> f64 {
        self.strata.get(&Stratum::Open).map_or(0.0, |own| own.drawn) / self.drawn()
    }

    /// A stratum whose price is not known counts as average. The margin allows for what is that rare.
    pub fn mean(&self) -> f64 {
        let average = self.mean_of_priced();
        let all_prices = |(stratum, own): (&Stratum, &StratumTotals)| match own.priced > 0.0 {
            true => own.drawn * own.prices / own.priced,
            false => own.drawn * stratum.fixed_price().unwrap_or(average),
        };
        sum(self.strata.iter().map(all_prices)) / self.drawn()
    }

    fn mean_of_priced(&self) -> f64 {
        sum(self.strata.values().map(|own| own.prices)) / self.priced()
    }

    fn variance(&self) -> PriceVariance {
        let (average, priced) = (self.mean_of_priced(), self.priced());
        let known = || self.strata.values().filter(|own| own.priced > 0.0);
        let within = sum(known().map(|own| own.squares - own.prices * own.prices / own.priced));
        let offset = |own: &StratumTotals| own.prices / own.priced - average;
        let between = sum(known().map(|own| own.priced * offset(own) * offset(own)));
        let degrees_of_freedom = (priced - known().count() as f64).max(1.0);
        PriceVariance {
            within_strata: within.max(0.0) / degrees_of_freedom,
            between_strata: between / priced,
        }
    }

    /// How far the mean may be off.
    pub fn margin(&self) -> f64 {
        self.variance().margin(self.priced(), self.drawn())
    }

    /// About the cheapest way to a margin below `most`.
    pub fn needed_for(&self, most: f64) -> RunsNeeded {
        let variance = self.variance();
        let with_ratio = |ratio: f64| self.needed_with(ratio, most, &variance);
        let [first, others @ ..] = DRAWN_PER_PRICED.map(with_ratio);
        others.into_iter().fold(first, |best, own| if own.work < best.work { own } else { best })
    }

    fn needed_with(
        &self,
        drawn_per_priced: f64,
        most_margin: f64,
        variance: &PriceVariance,
    ) -> RunsNeeded {
        let (priced, drawn) = (self.priced(), self.drawn());
        // The runs that are there already stay, and one that is priced has to be drawn too.
        let totals_for = |least_priced: f64| {
            let all_priced = least_priced.max(priced);
            (all_priced, (least_priced * drawn_per_priced).max(drawn + all_priced - priced))
        };
        let suffice = |(priced, drawn): (f64, f64)| variance.margin(priced, drawn) < most_margin;
        let mut least_priced = priced / drawn_per_priced;
        while !suffice(totals_for(least_priced)) && least_priced < MOST_RUNS {
            least_priced *= SEARCH_STEP;
        }
        let (all_priced, all_drawn) = totals_for(least_priced);
        let (more_priced, more_drawn) = (all_priced - priced, all_drawn - drawn);
        let (of_drawing, of_pricing) = self.work_per_run();
        let work = more_priced * of_pricing + more_drawn * of_drawing;
        RunsNeeded { priced: more_priced, unpriced: more_drawn - more_priced, work }
    }

    /// To draw a run, and to price it.
    pub fn work_per_run(&self) -> (f64, f64) {
        let per_run = |work: u64, runs: f64| (work as f64 / runs).max(1.0);
        (per_run(self.drawing_work, self.drawn()), per_run(self.pricing_work, self.priced()))
    }
}

impl PriceVariance {
    /// The last term is for what is too rare to have come up among the priced runs.
    fn margin(&self, priced: f64, drawn: f64) -> f64 {
        let of_mean = self.within_strata / priced + self.between_strata / drawn;
        NORMAL_QUANTILE * of_mean.sqrt() + surprise() / priced
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::earth_movers::run_sample::SampleSize;
    use crate::model::{Net, NetBuilder, Transition};
    use crate::run::{Options, Phase};
    use crate::solver::Shown;

    const MOST_EVENTS: usize = 1_000;

    /// Runs of n events, each "a" or "b", together have the probability 0.2 × 0.8ⁿ.
    fn looping_net() -> Net {
        let step = |label: Option<&str>, weight: f64, place: usize| {
            Transition::new(label.map(str::to_owned), weight).input(0, 1).output(place, 1)
        };
        let net = NetBuilder {
            place_names: vec!["going".into(), "ended".into()],
            initial_tokens: vec![1, 0],
            transitions: vec![step(Some("a"), 2.0, 0), step(Some("b"), 2.0, 0), step(None, 1.0, 1)],
        };
        net.build().unwrap()
    }

    fn plan(runs: u64, seed: u64) -> RunsToDraw {
        let most_firings = MOST_EVENTS as u64;
        RunsToDraw { runs, seed, most_firings, most_events: MOST_EVENTS, shown: Shown::Activities }
    }

    #[test]
    fn a_sample_kept_from_more_runs_is_right_on_average_and_varies_less() {
        let (net, options) = (looping_net(), Options { threads: 1, ..Options::default() });
        let meter = &Meter::start(&options, Phase::Sampling).unwrap();
        let size = SampleSize { runs: 50, drawn_per_kept: 8, long_from: 10 };
        // Runs of ten events or more are long, and their masses come last.
        let of_long = libm::pow(0.8, 10.0);
        let errors: Vec<f64> = (0..400)
            .map(|seed| RunSample::draw(&net, plan(400, seed), size, 1, meter).unwrap())
            .inspect(|sample| assert!((sum(sample.masses.iter().copied()) - 1.0).abs() < 1e-12))
            .map(|sample| sum(sample.masses[sample.side.traces.len()..].iter().copied()) - of_long)
            .collect();
        let variance = sum(errors.iter().map(|error| error * error)) / 400.0;
        assert!(variance < 0.25 * of_long * (1.0 - of_long) / 50.0, "{variance}");
        let bias = sum(errors.iter().copied()) / 400.0;
        assert!(bias.abs() < 3.0 * (variance / 400.0).sqrt(), "{bias}");
    }

    #[test]
    fn unpriced_runs_narrow_the_margin_and_it_stays_true() {
        let price = |trace: &Vec<u32>| {
            let starts_with_a = trace.first() == Some(&0);
            0.8 * libm::pow(0.75, trace.len() as f64) + 0.1 * f64::from(starts_with_a)
        };
        let true_mean = 0.8 * 0.2 / (1.0 - 0.8 * 0.75) + 0.1 * 0.4;
        let (net, options) = (looping_net(), Options { threads: 1, ..Options::default() });
        let meter = &Meter::start(&options, Phase::Sampling).unwrap();
        let errors_in_deviations = (0..200).map(|seed| {
            let size = SampleSize { runs: 500, drawn_per_kept: 1, long_from: MOST_EVENTS };
            let sample = RunSample::draw(&net, plan(size.runs, 2 * seed), size, 1, meter).unwrap();
            let prices: Vec<f64> = sample.side.traces.iter().map(price).collect();
            let mut runs = PricedRuns::of(&sample, &prices, 1);
            let of_priced_alone = runs.margin();
            runs.add(
                &PricedRuns::count(&net, plan(4_000, 2 * seed + 1), MOST_EVENTS, meter).unwrap(),
            );
            assert!(runs.margin() < 0.6 * of_priced_alone);
            let deviation = (runs.margin() - surprise() / runs.priced()) / NORMAL_QUANTILE;
            (runs.mean() - true_mean) / deviation
        });
        // Of 200 standard normal numbers, it is outside this range less than once in 200 times.
        let mean_square = sum(errors_in_deviations.map(|error| error * error)) / 200.0;
        assert!((0.7..1.33).contains(&mean_square), "{mean_square}");
    }
}
