//! What moving mass between two traces gains: 1 less their distance, which is their edits over the longer length.

use std::array::from_fn;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::simplex::TransportArc;
use crate::run::{Meter, Result, Workers};
use crate::solver::distances::Patterns;
use crate::solver::simd::{LANES, with_wide_registers};

/// Rows are computed and kept in blocks of this many. A larger one shares more prefixes.
const BLOCK_ROWS: usize = 64;
/// How many arcs a row offers at a time. Each is the best of its lane.
const OFFERS_PER_ROW: usize = 4;
/// A trace's node in the simplex, with the arcs that it may have on offer.
const BYTES_PER_NODE: usize = 1_200;
/// A scan prices this many arcs in one of the meter's operations, since it runs in SIMD lanes.
pub(super) const ARCS_PER_OPERATION: usize = 2;

/// A row for each source, and a column for each sink.
pub(crate) struct Gains {
    /// As [`Patterns::agreements`] gives them. Whole numbers are exact, and a quarter of the size.
    blocks: Vec<Vec<u16>>,
    /// 1 over each trace's length.
    row_scales: Vec<f64>,
    column_scales: Vec<f64>,
}

/// The best arc into each sink that a scan has seen, as its profit and its source.
pub(super) struct BestIntoSinks {
    pub profits: Vec<f64>,
    pub sources: Vec<u32>,
}

impl Gains {
    pub fn bytes_for(rows: usize, columns: usize) -> usize {
        rows.saturating_mul(columns)
            .saturating_mul(size_of::<u16>())
            .saturating_add(BYTES_PER_NODE * (rows + columns))
    }

    /// The `sources` should be sorted. All its work is spent on the meter, whichever thread did it.
    pub fn new(
        sources: &[&[u32]],
        sinks: &Patterns,
        threads: usize,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        meter.check_memory(Self::bytes_for(sources.len(), sinks.lengths.len()))?;
        let (work_left, spent) = (meter.work_left(), AtomicU64::new(0));
        let block = |(): &mut (), index: usize, meter: &Meter<'_>| -> Result<Vec<u16>> {
            let rows = &sources[index * BLOCK_ROWS..sources.len().min((index + 1) * BLOCK_ROWS)];
            // If the blocks pass the limit together, no order of them can stay within it.
            let own = meter.fresh().with_work(work_left.saturating_sub(spent.load(Relaxed)));
            let agreements = sinks.agreements(rows, &own)?;
            spent.fetch_add(own.spent(), Relaxed);
            Ok(agreements)
        };
        let count = sources.len().div_ceil(BLOCK_ROWS);
        let blocks = Workers::reporting().try_map(meter, &mut vec![(); threads], count, block)?;
        meter.count_as_spent(spent.into_inner())?;
        let scale = |length: usize| 1.0 / length.max(1) as f64;
        Ok(Self {
            blocks,
            row_scales: sources.iter().map(|trace| scale(trace.len())).collect(),
            column_scales: sinks.lengths.iter().copied().map(scale).collect(),
        })
    }

    /// Adds a source of which only the length is known, with the most that it can gain. No sink may be longer.
    pub fn add_longer_source(&mut self, length: usize, sinks: &Patterns) {
        if self.rows().is_multiple_of(BLOCK_ROWS) {
            self.blocks.push(Vec::new());
        }
        let block = self.rows() / BLOCK_ROWS;
        self.blocks[block].extend(sinks.lengths.iter().map(|&own| own as u16));
        self.row_scales.push(1.0 / length as f64);
    }

    pub fn rows(&self) -> usize {
        self.row_scales.len()
    }

    pub fn columns(&self) -> usize {
        self.column_scales.len()
    }

    fn row(&self, row: usize) -> &[u16] {
        &self.blocks[row / BLOCK_ROWS][row % BLOCK_ROWS * self.columns()..][..self.columns()]
    }

    pub(super) fn arc(&self, row: usize, column: usize) -> TransportArc {
        let gain =
            f64::from(self.row(row)[column]) * self.row_scales[row].min(self.column_scales[column]);
        TransportArc { from: row as u32, to: (self.rows() + column) as u32, gain }
    }

    /// What each arc of a row gains beyond its sink's price.
    #[inline(always)]
    fn margins(&self, row: usize, sink_prices: &[f64], margins: &mut [f64]) {
        let row_scale = self.row_scales[row];
        let sinks = self.column_scales.iter().zip(sink_prices);
        for ((margin, &agreement), (&scale, &price)) in
            margins.iter_mut().zip(self.row(row)).zip(sinks)
        {
            *margin =
                f64::from(agreement) * if scale < row_scale { scale } else { row_scale } - price;
        }
    }

    /// The lowest prices of the sources that leave no arc with a profit.
    pub fn source_prices(&self, sink_prices: &[f64], meter: &Meter<'_>) -> Result<Vec<f64>> {
        let mut margins = vec![0.0; self.columns().next_multiple_of(LANES)];
        let price = |row: usize| {
            meter.spend(self.columns() / ARCS_PER_OPERATION)?;
            Ok(with_wide_registers(
                meter.options.tuning.registers,
                #[inline(always)]
                || {
                    self.margins(row, sink_prices, &mut margins);
                    let higher = |most: [f64; LANES], own: &[f64; LANES]| {
                        from_fn(|lane| if own[lane] > most[lane] { own[lane] } else { most[lane] })
                    };
                    margins
                        .as_chunks()
                        .0
                        .iter()
                        .fold([0.0; LANES], higher)
                        .into_iter()
                        .fold(0.0, f64::max)
                },
            ))
        };
        (0..self.rows()).map(price).collect()
    }

    /// The columns of a row's best arcs with more than `least_profit`. It also updates the best into each sink.
    /// `margins` is a buffer, of a whole number of lanes.
    #[inline(always)]
    pub(super) fn best_of_row(
        &self,
        row: usize,
        price: f64,
        sink_prices: &[f64],
        least_profit: f64,
        margins: &mut [f64],
        into_sinks: &mut BestIntoSinks,
    ) -> [Option<usize>; OFFERS_PER_ROW] {
        self.margins(row, sink_prices, margins);
        // Each lane keeps its own best, so the loops have no branch.
        let (mut best_margins, mut best_chunks) = ([f64::NEG_INFINITY; LANES], [0; LANES]);
        let chunks: &[[f64; LANES]] = margins.as_chunks().0;
        // Many arcs tie. Starting each row elsewhere keeps all rows from offering the same few sinks.
        let start = row.wrapping_mul(0x9e37_79b1) % chunks.len();
        for part in [start..chunks.len(), 0..start] {
            for (chunk, own) in part.clone().zip(&chunks[part]) {
                let is_better: [bool; LANES] = from_fn(|lane| own[lane] > best_margins[lane]);
                best_margins =
                    from_fn(|lane| if is_better[lane] { own[lane] } else { best_margins[lane] });
                best_chunks =
                    from_fn(|lane| if is_better[lane] { chunk } else { best_chunks[lane] });
            }
        }
        let sinks = into_sinks.profits.iter_mut().zip(&mut into_sinks.sources);
        for ((to_beat, source), margin) in sinks.zip(&*margins) {
            let profit = margin - price;
            (*to_beat, *source) =
                if profit > *to_beat { (profit, row as u32) } else { (*to_beat, *source) };
        }
        let mut best: [(f64, usize); LANES] =
            from_fn(|lane| (best_margins[lane] - price, best_chunks[lane] * LANES + lane));
        best.rotate_left(row % LANES);
        best.sort_by(|(one, _), (other, _)| other.total_cmp(one));
        from_fn(|rank| {
            Some(best[rank]).filter(|&(profit, _)| profit > least_profit).map(|(_, column)| column)
        })
    }
}
