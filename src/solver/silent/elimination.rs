//! The arithmetic of eliminating one strongly connected component, row by row.
//!
//! This is Gaussian elimination in the manner of Grassmann, Taksar and Heyman: a state's pivot is
//! the sum of its ways out, never one minus its way back. With no subtraction, a loop that is left
//! once in 1e17 rounds is as accurate as any other.

use std::ops::Range;

use crate::run::Meter;
use crate::solver::scalar::{Halt, Scalar};

/// In multiply-adds: starting on a row, and an entry of a row whose targets are not side by side.
const ROW_COST: usize = 4;
const SCATTERED_COST: usize = 3;

/// Where the factors of a component are. States are ranks, and the highest is eliminated first.
pub(crate) trait CycleLayout {
    /// The rank that each edge leads to.
    fn targets(&self) -> &[u32];

    /// A state's edges to lower ranks, highest first.
    fn forward(&self, rank: usize) -> Range<usize>;

    /// A state's edges to higher ranks, highest first. They come right after the forward ones.
    fn backward(&self, rank: usize) -> Range<usize>;

    /// Each state with some of its edges, in the order in which mass has to be pushed along them:
    /// down the forward edges, and then up the backward ones. After that, a state's mass divided by its
    /// pivot is the time spent there over all rounds of the cycles. That time multiplied by a move's weight
    /// is all the mass that ever takes the move.
    #[inline(always)]
    fn factors_in_order(
        &self,
        component: Range<usize>,
    ) -> impl Iterator<Item = (usize, Range<usize>)> {
        let downwards = component.clone().rev().map(|rank| (rank, self.forward(rank)));
        downwards.chain(component.map(|rank| (rank, self.backward(rank))))
    }
}

pub(crate) struct Elimination<S> {
    lowest: usize,
    /// The row being eliminated, by rank within the component. All zero between rows.
    row: Vec<S>,
    /// For each eliminated row, the probability that it leaves the component directly.
    leaving: Vec<S>,
    /// For each eliminated row, its least positive entry: the one that could underflow.
    least: Vec<S>,
}

impl<S> Default for Elimination<S> {
    fn default() -> Self {
        Self { lowest: 0, row: Vec::new(), leaving: Vec::new(), least: Vec::new() }
    }
}

impl<S: Scalar> Elimination<S> {
    #[inline]
    pub fn begin(&mut self, component: Range<usize>) {
        debug_assert!(self.row.iter().take(component.len()).all(|&entry| entry == S::ZERO));
        self.lowest = component.start;
        for table in [&mut self.row, &mut self.leaving, &mut self.least] {
            table.resize(table.len().max(component.len()), S::ZERO);
        }
    }

    /// Adds the weight of a move that stays in the component to the current row.
    #[inline]
    pub fn add(&mut self, target: usize, weight: S) {
        let entry = &mut self.row[target - self.lowest];
        *entry = *entry + weight;
    }

    /// Adds a multiple of an earlier row, whose targets descend. Returns the work that it took.
    #[inline]
    fn add_multiple(&mut self, factor: S, targets: &[u32], shares: &[S]) -> usize {
        let (row, lowest) = (&mut self.row[..], self.lowest);
        if let [highest, .., last] = *targets
            && (highest - last) as usize + 1 == targets.len()
        {
            // Nearly all the work is in the dense end of a component, and this loop vectorises.
            let entries = row[last as usize - lowest..=highest as usize - lowest].iter_mut().rev();
            entries.zip(shares).for_each(|(entry, &share)| *entry = *entry + factor * share);
            return targets.len();
        }
        for (&target, &share) in targets.iter().zip(shares) {
            let entry = &mut row[target as usize - lowest];
            *entry = *entry + factor * share;
        }
        SCATTERED_COST * targets.len()
    }

    /// Writes the factors of the current row, divided by its pivot, and returns that pivot.
    /// `leaving` is the weight of its moves out of the component.
    #[inline]
    pub fn finish_row(
        &mut self,
        rank: usize,
        mut leaving: S,
        pattern: &impl CycleLayout,
        factors: &mut [S],
        meter: &Meter<'_>,
    ) -> Result<S, Halt> {
        let (lowest, targets) = (self.lowest, pattern.targets());
        let (forward, backward) = (pattern.forward(rank), pattern.backward(rank));
        for edge in backward.clone() {
            let earlier = targets[edge] as usize;
            let factor = std::mem::replace(&mut self.row[earlier - lowest], S::ZERO);
            factors[edge] = factor;
            if factor > S::ZERO {
                (factor * self.least[earlier - lowest]).checked()?;
                leaving = leaving + factor * self.leaving[earlier - lowest];
                let edges = pattern.forward(earlier);
                let cost = self.add_multiple(factor, &targets[edges.clone()], &factors[edges]);
                meter.spend((ROW_COST + cost) * S::COST)?;
            }
        }
        // What came back to the state itself is left out of the pivot and so shared by the rest.
        self.row[rank - lowest] = S::ZERO;
        let mut pivot = leaving;
        for edge in forward.clone() {
            let entry = &mut self.row[targets[edge] as usize - lowest];
            factors[edge] = std::mem::replace(entry, S::ZERO);
            pivot = pivot + factors[edge];
        }
        for factor in &mut factors[forward.start..backward.end] {
            if *factor > S::ZERO {
                *factor = (*factor / pivot).checked()?;
            }
        }
        let leaving = leaving / pivot;
        let positive = factors[forward].iter().chain([&leaving]).filter(|&&share| share > S::ZERO);
        self.least[rank - lowest] = positive.fold(S::ONE, |a, &b| if b < a { b } else { a });
        self.leaving[rank - lowest] = leaving;
        Ok(pivot)
    }
}
