//! Picks the arcs that a scan offers to the simplex: the best few of each source, and the best into each sink.

use std::array::from_fn;

use super::gains::{GainRow, Gains, PART, SinkPrices};
use super::simplex::TransportArc;

/// How many arcs a row offers at a time. Each is the best of its lane.
const OFFERS_PER_ROW: usize = 4;
/// Where many traces have the same few best partners, each scan would settle only those. So a row then offers this many.
const MORE_OFFERS: usize = 16;

pub(super) struct Offers<'a> {
    gains: &'a Gains<'a>,
    sink_prices: &'a SinkPrices,
    least_profit: f64,
    per_row: usize,
    /// By sink, the best arc so far, as its profit and its source.
    profits: Vec<[f64; PART]>,
    sources: Vec<[u32; PART]>,
    arcs: Vec<TransportArc>,
}

impl<'a> Offers<'a> {
    pub fn new(
        gains: &'a Gains<'a>,
        sink_prices: &'a SinkPrices,
        least_profit: f64,
        offers_more: bool,
    ) -> Self {
        let (parts, per_row) = (
            gains.columns().div_ceil(PART),
            if offers_more { MORE_OFFERS } else { OFFERS_PER_ROW },
        );
        let (profits, sources) = (vec![[least_profit; PART]; parts], vec![[0; PART]; parts]);
        Self { gains, sink_prices, least_profit, per_row, profits, sources, arcs: Vec::new() }
    }

    #[inline(always)]
    pub fn add_row(&mut self, row: &GainRow<'_>, price: f64) {
        let least = price + self.least_profit;
        // Each lane keeps its own best, so the loops have no branch.
        let (mut best_margins, mut best_parts) = ([least; PART], [u32::MAX; PART]);
        // Many arcs tie. Starting each row elsewhere keeps all rows from offering the same few sinks.
        let start = row.index.wrapping_mul(0x9e37_79b1) % row.parts();
        for parts in [start..row.parts(), 0..start] {
            for part in parts {
                let Some(margins) = row.margins_above(least, part, self.sink_prices) else {
                    continue;
                };
                let (profits, sources) = (&mut self.profits[part], &mut self.sources[part]);
                for lane in 0..PART {
                    let is_better = margins[lane] > best_margins[lane];
                    best_margins[lane] = if is_better { margins[lane] } else { best_margins[lane] };
                    best_parts[lane] = if is_better { part as u32 } else { best_parts[lane] };
                    let is_better = margins[lane] - price > profits[lane];
                    profits[lane] = if is_better { margins[lane] - price } else { profits[lane] };
                    sources[lane] = if is_better { row.index as u32 } else { sources[lane] };
                }
            }
        }
        if best_parts == [u32::MAX; PART] {
            return;
        }
        let mut best: [usize; PART] = from_fn(|lane| (lane + row.index) % PART);
        best.sort_by(|&one, &other| best_margins[other].total_cmp(&best_margins[one]));
        for lane in best.into_iter().take(self.per_row).filter(|&lane| best_parts[lane] != u32::MAX)
        {
            let column = best_parts[lane] as usize * PART + lane;
            self.arcs.push(self.gains.arc(row.index, column, best_margins[lane], self.sink_prices));
        }
    }

    pub fn finish(mut self, source_prices: &[f64]) -> Vec<TransportArc> {
        let best = self.profits.as_flattened().iter().zip(self.sources.as_flattened()).enumerate();
        for (column, (&profit, &source)) in
            best.filter(|(_, (profit, _))| **profit > self.least_profit)
        {
            let margin = profit + source_prices[source as usize];
            self.arcs.push(self.gains.arc(source as usize, column, margin, self.sink_prices));
        }
        self.arcs
    }
}
