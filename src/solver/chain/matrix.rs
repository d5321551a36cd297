//! Builds the square `sprs` matrix of a chain, row by row.

use sprs::CsMatI;

use crate::run::{Error, Result};

/// Scales a row whose weights for one target add up to more than a double holds.
const SHRINK: f64 = 1.0 / 4_294_967_296.0;

#[derive(Default)]
pub(crate) struct MatrixBuilder {
    row_ends: Vec<usize>,
    targets: Vec<u32>,
    weights: Vec<f64>,
    row: Vec<(u32, f64)>,
}

impl MatrixBuilder {
    pub fn rows(&self) -> usize {
        self.row_ends.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.row_ends[..]) + (size_of::<u32>() + size_of::<f64>()) * self.targets.len()
    }

    /// Adds a positive weight to the current row. Targets may repeat.
    pub fn add(&mut self, target: u32, weight: f64) {
        self.row.push((target, weight));
    }

    pub fn end_row(&mut self) -> Result<()> {
        self.row.sort_by_key(|&(target, _)| target);
        let entries = |scale: f64| {
            let merged = move |same: &[(u32, f64)]| {
                let (target, _) = same[0];
                (target, same.iter().map(|&(_, weight)| weight * scale).sum::<f64>())
            };
            self.row.chunk_by(|(one, _), (other, _)| one == other).map(merged)
        };
        let scale = if entries(1.0).all(|(_, weight)| weight.is_finite()) { 1.0 } else { SHRINK };
        for (target, weight) in entries(scale) {
            if scale < 1.0 && !weight.is_normal() {
                return Err(Error::input(
                    "one marking enables weights near both 1e308 and 1e-308; scale the largest \
                     down",
                ));
            }
            self.targets.push(target);
            self.weights.push(weight);
        }
        self.row.clear();
        self.row_ends.push(self.targets.len());
        Ok(())
    }

    /// Every target must have a row by now.
    pub fn finish(mut self) -> CsMatI<f64, u32, usize> {
        let size = self.rows();
        self.row_ends.insert(0, 0);
        CsMatI::new((size, size), self.row_ends, self.targets, self.weights)
    }
}
