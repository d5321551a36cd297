//! The two distributions that are compared, over one list of activities.

use crate::model::{Log, Names};
use crate::run::{Meter, Result};
use crate::solver::Patterns;

/// Distinct traces with their masses.
#[derive(Default)]
pub(crate) struct Side {
    pub traces: Vec<Vec<u32>>,
    pub masses: Vec<f64>,
}

impl Side {
    /// Adds the log's activities to the `names`.
    pub fn rows_of(log: &Log, names: &mut Names) -> Vec<(Vec<u32>, f64)> {
        let ids: Vec<u32> = log.activities().iter().map(|name| names.intern(name)).collect();
        let row = |(variant, probability): (usize, &f64)| {
            let trace = log.trace(variant).iter().map(|&id| ids[id as usize]).collect();
            (trace, *probability)
        };
        log.probabilities().iter().enumerate().map(row).collect()
    }

    /// In the order in which neighbours share the longest prefixes.
    pub fn sources(mut rows: Vec<(Vec<u32>, f64)>) -> Self {
        rows.sort_unstable_by(|(one, _), (other, _)| one.cmp(other));
        let (traces, masses) = rows.into_iter().unzip();
        Self { traces, masses }
    }

    /// In the order in which neighbours have similar lengths.
    pub fn sinks(mut rows: Vec<(Vec<u32>, f64)>) -> Self {
        rows.sort_by_key(|(trace, _)| trace.len());
        let (traces, masses) = rows.into_iter().unzip();
        Self { traces, masses }
    }

    pub fn slices(&self) -> Vec<&[u32]> {
        self.traces.iter().map(Vec::as_slice).collect()
    }

    pub fn patterns(&self, meter: &Meter<'_>) -> Result<Patterns> {
        let activities = self.traces.iter().flatten().max().map_or(0, |&last| last as usize + 1);
        Patterns::new(&self.slices(), activities, meter)
    }

    pub fn bytes(&self) -> usize {
        self.traces.iter().map(|trace| 64 + size_of_val(&trace[..])).sum()
    }
}
