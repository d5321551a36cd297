//! Moves one distribution of traces onto another, for the highest gain.
//!
//! An optimum uses few of all pairs. So the [`simplex`] works on a short list of arcs, and a scan of all
//! [`gains`] adds those that its prices underrate. When there is none, the prices prove the optimum: no way
//! to move the masses can gain more than they cost at those prices.

mod gains;
mod offers;
mod simplex;

pub(crate) use self::gains::Gains;
use self::offers::Offers;
use self::simplex::{NEGLIGIBLE_GAIN, Simplex, TransportArc};
use super::simd::with_wide_registers;
use crate::model::sum;
use crate::run::{GaveUp, Meter, Phase, Result, Workers, unless_limited};

/// A mass of 1, as a whole number.
const UNIT: f64 = (1_u64 << 62) as f64;
/// A scan is divided into this many parts, whatever the threads. Each offers its own best arc into each sink.
const SCAN_PARTS: usize = 4;
/// A scan of fewer arcs is not worth threads.
const ARCS_WORTH_THREADS: usize = 400_000;
/// Most transports are nearly done after so many scans. In one that is not, each scan then offers more.
const PLAIN_SCANS: usize = 4;
/// What may lie between an optimum and its proof, for the rounding of all prices.
const DUALITY_GAP: f64 = 1e-10;
/// For progress: about the gap between them from which the last scans start.
const LAST_GAP: f64 = 1e-5;

pub(crate) struct Transport {
    pub gain: f64,
    /// In the best transport, the mass that is left over gains nothing wherever it goes.
    pub flows: Vec<MovedMass>,
    /// A sink without mass has an infinite one.
    pub sink_prices: Vec<f64>,
}

/// Why a transport is not known to be as good as was asked.
pub(crate) struct Unfinished {
    pub gave_up: GaveUp,
    /// No transport gains more.
    pub most_gain: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct MovedMass {
    pub source: usize,
    pub sink: usize,
    pub mass: f64,
}

/// Ways to save time. The default has none.
#[derive(Clone, Copy, Default)]
pub(crate) struct Shortcuts<'a> {
    /// Prices for the sinks to start from.
    pub guess: Option<&'a [f64]>,
    /// The transport may gain this much less than the best.
    pub allowed_loss: f64,
}

/// The masses of each side add up to at most 1.
pub(crate) fn transport(
    gains: &Gains<'_>,
    masses: [&[f64]; 2],
    shortcuts: Shortcuts<'_>,
    threads: usize,
    meter: &Meter<'_>,
) -> Result<Transport> {
    let (found, unfinished) = transport_within_limits(gains, masses, shortcuts, threads, meter)?;
    unfinished.map_or(Ok(found), |Unfinished { gave_up, .. }| Err(gave_up.into()))
}

/// Like [`transport`], but past a limit it gives the best transport so far.
pub(crate) fn transport_within_limits(
    gains: &Gains<'_>,
    [supplies, demands]: [&[f64]; 2],
    Shortcuts { guess, allowed_loss }: Shortcuts<'_>,
    threads: usize,
    meter: &Meter<'_>,
) -> Result<(Transport, Option<Unfinished>)> {
    let whole = |masses: &[f64]| -> Vec<u64> {
        masses.iter().map(|mass| (mass * UNIT).ceil() as u64).collect()
    };
    let mut simplex = Simplex::new(&whole(supplies), &whole(demands));
    let (rows, columns) = (gains.rows(), gains.columns());
    let threads = if rows * columns < ARCS_WORTH_THREADS { 1 } else { threads.min(SCAN_PARTS) };
    let scanner = Scanner { gains, allowed_loss, threads, workers: Workers::default() };
    meter.report(Phase::Solving, None);
    if let Some(sink_prices) = guess {
        let source_prices = gains.source_prices(sink_prices, meter)?;
        let arcs = scanner.best_arcs([&source_prices, sink_prices], -1.0, false, meter)?;
        simplex.offer(arcs.into_iter());
        simplex.optimise(meter)?;
    }
    let mut most_gain = 1.0;
    let optimised =
        unless_limited(scanner.optimise(&mut simplex, supplies, &mut most_gain, meter))?;
    let unfinished = optimised.err().map(|gave_up| Unfinished { gave_up, most_gain });
    let gain = gain_of(&simplex);
    let moved = |(arc, flow): (TransportArc, u64)| MovedMass {
        source: arc.from as usize,
        sink: arc.to as usize - rows,
        mass: flow as f64 / UNIT,
    };
    let flows = simplex.flows().map(moved).collect();
    let prices = simplex.prices();
    let masses = supplies.iter().chain(demands);
    let priced = masses.zip(&prices).filter(|&(&mass, _)| mass > 0.0);
    debug_assert!(
        unfinished.is_some()
            || priced.clone().all(|(_, &price)| price >= -NEGLIGIBLE_GAIN)
                && (sum(priced.clone().map(|(mass, price)| mass * price)) - gain).abs()
                    < DUALITY_GAP,
        "the prices do not prove the optimum over the offered arcs"
    );
    let sink_prices = prices[rows..].iter().map(|price| price.max(0.0)).collect();
    Ok((Transport { gain: gain.min(1.0), flows, sink_prices }, unfinished))
}

fn gain_of(simplex: &Simplex) -> f64 {
    sum(simplex.flows().map(|(arc, flow)| arc.gain * flow as f64)) / UNIT
}

struct Scanner<'a> {
    gains: &'a Gains<'a>,
    allowed_loss: f64,
    threads: usize,
    workers: Workers,
}

impl Scanner<'_> {
    /// Offers arcs until none has a profit, or all have too little. On the way it lowers `most_gain`, a bound on the optimum.
    fn optimise(
        &self,
        simplex: &mut Simplex,
        supplies: &[f64],
        most_gain: &mut f64,
        meter: &Meter<'_>,
    ) -> Result<()> {
        let (rows, columns) = (self.gains.rows(), self.gains.columns());
        for round in 1.. {
            let prices = simplex.prices();
            let by_side = prices.split_at(rows).into();
            let arcs = self.best_arcs(by_side, NEGLIGIBLE_GAIN, round > PLAIN_SCANS, meter)?;
            if arcs.is_empty() {
                log::debug!("{rows} by {columns} traces took {round} scans");
                break;
            }
            // Raising each source's price by its best profit leaves no arc with one, so those prices are a bound.
            let mut profits = vec![0.0; rows];
            for arc in &arcs {
                let best = &mut profits[arc.from as usize];
                *best = simplex.profit(arc).max(*best);
            }
            let gap = sum(supplies.iter().zip(profits).map(|(mass, profit)| mass * profit));
            *most_gain = most_gain.min(gain_of(simplex) + gap + DUALITY_GAP);
            log::debug!("scan {round} leaves a gap of {gap:.2e}");
            if gap < self.allowed_loss {
                break;
            }
            // The gap falls about geometrically.
            meter.report(Phase::Solving, Some((libm::log(gap) / libm::log(LAST_GAP)).max(0.0)));
            simplex.offer(arcs.into_iter());
            simplex.optimise(meter)?;
        }
        Ok(())
    }

    /// The best arcs of each source and of each sink, as far as they have more than `least_profit`.
    fn best_arcs(
        &self,
        [source_prices, sink_prices]: [&[f64]; 2],
        least_profit: f64,
        offers_more: bool,
        meter: &Meter<'_>,
    ) -> Result<Vec<TransportArc>> {
        let sink_prices = &self.gains.sink_prices(sink_prices);
        let scan =
            |(): &mut (), part: usize, meter: &Meter<'_>| -> Result<(Vec<TransportArc>, u64)> {
                let mut offers = Offers::new(self.gains, sink_prices, least_profit, offers_more);
                let work = self.gains.each_row(part, SCAN_PARTS, meter, |row| {
                    let price = source_prices[row.index];
                    with_wide_registers(
                        meter.options.tuning.registers,
                        #[inline(always)]
                        || offers.add_row(&row, price),
                    );
                })?;
                Ok((offers.finish(source_prices), work))
            };
        let parts = self.workers.try_map(meter, &mut vec![(); self.threads], SCAN_PARTS, scan)?;
        meter.count_as_spent(parts.iter().map(|&(_, work)| work).sum())?;
        Ok(parts.into_iter().flat_map(|(arcs, _)| arcs).collect())
    }
}
