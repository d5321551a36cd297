//! What moving mass between two traces gains: 1 less their distance, which is their edits over the longer length.

use std::array::from_fn;
use std::borrow::Cow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::simplex::TransportArc;
use crate::run::{Meter, Result, Workers};
use crate::solver::distances::Patterns;
use crate::solver::simd::with_wide_registers;

/// Rows are computed and kept in blocks of this many. A larger one shares more prefixes.
const BLOCK_ROWS: usize = 64;
/// A trace's node in the simplex, with the arcs that it may have on offer.
const BYTES_PER_NODE: usize = 1_200;
/// A scan passes over this many arcs in one of the meter's operations, since it runs in SIMD lanes.
const ARCS_PER_OPERATION: usize = 6;
/// A row is first looked at in single precision, this many columns at a time. Few of those parts need a closer look.
pub(super) const PART: usize = 32;
/// More than single precision can be off by, for numbers around 1.
const ROUGHNESS: f64 = 1e-6;

/// As [`Patterns::agreements`] gives them. Whole numbers are exact, and most fit a byte.
#[derive(Clone)]
enum Agreements {
    Short(Vec<u8>),
    Long(Vec<u16>),
}

/// A row for each source, and a column for each sink.
pub(crate) struct Gains<'a> {
    sources: Vec<&'a [u32]>,
    sinks: &'a Patterns,
    /// The first ones, as far as the memory goes. The others are computed again for each scan.
    blocks: Vec<Agreements>,
    /// 1 over each trace's length. The rows past the sources have only that.
    row_scales: Vec<f64>,
    column_scales: Vec<f64>,
}

/// The sinks' prices and scales, filled up to whole parts with sinks that nothing is worth moving to.
pub(super) struct SinkPrices {
    exact: [Vec<[f64; PART]>; 2],
    rough: [Vec<[f32; PART]>; 2],
}

/// One source's agreements, filled up to whole parts.
pub(super) struct GainRow<'a> {
    pub index: usize,
    agreements: &'a [[u16; PART]],
    scale: f64,
}

impl<'a> Gains<'a> {
    /// With all agreements kept, if they fit a byte.
    pub fn bytes_for(rows: usize, columns: usize) -> usize {
        rows.saturating_mul(columns).saturating_add(BYTES_PER_NODE * (rows + columns))
    }

    /// The `sources` should be sorted. All its work is spent on the meter, whichever thread did it.
    pub fn new(
        sources: Vec<&'a [u32]>,
        sinks: &'a Patterns,
        threads: usize,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let (rows, columns) = (sources.len(), sinks.lengths.len());
        let beside =
            BYTES_PER_NODE * (rows + columns) + 4 * BLOCK_ROWS.min(rows) * columns * threads;
        meter.check_memory(beside)?;
        let scale = |length: usize| 1.0 / length.max(1) as f64;
        let mut gains = Self {
            row_scales: sources.iter().map(|trace| scale(trace.len())).collect(),
            column_scales: sinks.lengths.iter().copied().map(scale).collect(),
            blocks: Vec::new(),
            sources,
            sinks,
        };
        let mut room = meter.free_bytes() - beside;
        let fits = |&block: &usize| {
            let bytes =
                gains.block(block).len() * columns * if gains.is_short(block) { 1 } else { 2 };
            room.checked_sub(bytes).map(|left| room = left).is_some()
        };
        let kept = (0..rows.div_ceil(BLOCK_ROWS)).take_while(fits).count();
        let (work_left, spent) = (meter.work_left(), AtomicU64::new(0));
        let compute = |(): &mut (), block: usize, meter: &Meter<'_>| -> Result<Agreements> {
            // If the blocks pass the limit together, no order of them can stay within it.
            let own = meter.fresh().with_work(work_left.saturating_sub(spent.load(Relaxed)));
            gains.compute(block, &own).inspect(|_| _ = spent.fetch_add(own.spent(), Relaxed))
        };
        gains.blocks =
            Workers::reporting().try_map(meter, &mut vec![(); threads], kept, compute)?;
        meter.count_as_spent(spent.into_inner())?;
        Ok(gains)
    }

    fn block(&self, block: usize) -> &[&'a [u32]] {
        self.sources.chunks(BLOCK_ROWS).nth(block).unwrap_or_default()
    }

    fn is_short(&self, block: usize) -> bool {
        let is_short = |length: usize| length <= usize::from(u8::MAX);
        self.block(block).iter().all(|own| is_short(own.len()))
            || self.sinks.lengths.iter().copied().all(is_short)
    }

    fn compute(&self, block: usize, meter: &Meter<'_>) -> Result<Agreements> {
        let all = self.sinks.agreements(self.block(block), meter)?;
        Ok(if self.is_short(block) {
            Agreements::Short(all.iter().map(|&own| own as u8).collect())
        } else {
            Agreements::Long(all)
        })
    }

    /// Adds a source of which only the length is known, with the most that it can gain. No sink may be longer.
    pub fn add_longer_source(&mut self, length: usize) {
        self.row_scales.push(1.0 / length as f64);
    }

    pub fn rows(&self) -> usize {
        self.row_scales.len()
    }

    pub fn columns(&self) -> usize {
        self.column_scales.len()
    }

    pub(super) fn sink_prices(&self, prices: &[f64]) -> SinkPrices {
        let parts = |values: &[f64], filling: f64| -> Vec<[f64; PART]> {
            values
                .chunks(PART)
                .map(|own| from_fn(|lane| own.get(lane).copied().unwrap_or(filling)))
                .collect()
        };
        let exact = [parts(prices, f64::INFINITY), parts(&self.column_scales, 0.0)];
        let rough = exact
            .each_ref()
            .map(|own| own.iter().map(|part| part.map(|value| value as f32)).collect());
        SinkPrices { exact, rough }
    }

    /// Shows the rows of each `step`-th block, from the `first`. Returns the work, for the caller to spend.
    pub(super) fn each_row(
        &self,
        first: usize,
        step: usize,
        meter: &Meter<'_>,
        mut show: impl FnMut(GainRow<'_>),
    ) -> Result<u64> {
        let (columns, own) = (self.columns(), meter.fresh().with_work(u64::MAX));
        let mut row = vec![0; columns.next_multiple_of(PART)];
        for block in (first..self.rows().div_ceil(BLOCK_ROWS)).step_by(step) {
            let agreements = self.blocks.get(block).map_or_else(
                || self.compute(block, &own).map(Cow::Owned),
                |kept| Ok(Cow::Borrowed(kept)),
            )?;
            for index in block * BLOCK_ROWS..self.rows().min((block + 1) * BLOCK_ROWS) {
                own.spend(1 + columns / ARCS_PER_OPERATION)?;
                let start = index % BLOCK_ROWS * columns;
                with_wide_registers(
                    meter.options.tuning.registers,
                    #[inline(always)]
                    || match &*agreements {
                        _ if index >= self.sources.len() => row
                            .iter_mut()
                            .zip(&self.sinks.lengths)
                            .for_each(|(own, &length)| *own = length as u16),
                        Agreements::Short(all) => row
                            .iter_mut()
                            .zip(&all[start..][..columns])
                            .for_each(|(own, &kept)| *own = kept.into()),
                        Agreements::Long(all) => {
                            row[..columns].copy_from_slice(&all[start..][..columns])
                        }
                    },
                );
                show(GainRow {
                    index,
                    agreements: row.as_chunks().0,
                    scale: self.row_scales[index],
                });
            }
        }
        Ok(own.spent())
    }

    /// From its margin, which a whole number of agreements has given.
    pub(super) fn arc(
        &self,
        row: usize,
        column: usize,
        margin: f64,
        prices: &SinkPrices,
    ) -> TransportArc {
        let scale = self.row_scales[row].min(self.column_scales[column]);
        let agreement = ((margin + prices.exact[0][column / PART][column % PART]) / scale).round();
        TransportArc {
            from: row as u32,
            to: (self.rows() + column) as u32,
            gain: agreement * scale,
        }
    }

    /// The lowest prices of the sources that leave no arc with a profit.
    pub fn source_prices(&self, sink_prices: &[f64], meter: &Meter<'_>) -> Result<Vec<f64>> {
        let (sink_prices, mut prices) = (self.sink_prices(sink_prices), Vec::new());
        let work = self.each_row(0, 1, meter, |row| {
            prices.push(with_wide_registers(
                meter.options.tuning.registers,
                #[inline(always)]
                || {
                    (0..row.parts()).fold(0.0, |most, part| {
                        match row.margins_above(most, part, &sink_prices) {
                            Some(margins) => margins.into_iter().fold(most, f64::max),
                            None => most,
                        }
                    })
                },
            ));
        })?;
        meter.count_as_spent(work).map(|()| prices)
    }
}

impl GainRow<'_> {
    pub fn parts(&self) -> usize {
        self.agreements.len()
    }

    /// What each arc of a part gains beyond its sink's price. `None` only if none is above the `least`.
    #[inline(always)]
    pub fn margins_above(
        &self,
        least: f64,
        part: usize,
        sinks: &SinkPrices,
    ) -> Option<[f64; PART]> {
        let (own, [prices, scales]) =
            (&self.agreements[part], [&sinks.rough[0][part], &sinks.rough[1][part]]);
        let (scale, least) = (self.scale as f32, (least - ROUGHNESS) as f32);
        let mut has_any = false;
        for lane in 0..PART {
            has_any |= f32::from(own[lane])
                * if scales[lane] < scale { scales[lane] } else { scale }
                - prices[lane]
                > least;
        }
        if !has_any {
            return None;
        }
        let ([prices, scales], mut margins) =
            ([&sinks.exact[0][part], &sinks.exact[1][part]], [0.0; PART]);
        for lane in 0..PART {
            margins[lane] = f64::from(own[lane])
                * if scales[lane] < self.scale { scales[lane] } else { self.scale }
                - prices[lane];
        }
        Some(margins)
    }
}
