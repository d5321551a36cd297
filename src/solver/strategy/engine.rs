//! Solves one log on one net, under any number of weight vectors.
//!
//! An answer must not depend on the calls before it. So the engine keeps only what the weights cannot
//! change: the markings that an exact method has explored, and which exact methods give up. Each call
//! goes through the same attempts as a first one, only faster.

use super::variants::{Attempts, Kept};
use super::wanted::{Solved, Wanted};
use crate::model::{Log, Semantics};
use crate::run::{Meter, Result};
use crate::solver::traces::{Measure, Question, Task};

/// All calls must have the same net, log, limits and tolerance, and weights of 0 on the same transitions.
#[derive(Default)]
pub(crate) struct Engine {
    activity_ids: Option<Vec<u32>>,
    kept: Kept,
}

impl Engine {
    pub fn reweigh(&mut self, weights: &[f64]) {
        self.kept.reweigh(weights);
    }

    pub fn solve(
        &mut self,
        semantics: &dyn Semantics,
        log: &Log,
        measure: Measure<'_>,
        wanted: Wanted,
        meter: &Meter<'_>,
    ) -> Result<Solved> {
        let ids =
            self.activity_ids.get_or_insert_with(|| Question::translate(log, semantics.labels()));
        let task =
            Task::new(semantics, Question::new(log, ids, semantics.labels(), meter)?, measure);
        // It is put back only after an answer, since an error may leave it half built.
        let mut kept = std::mem::take(&mut self.kept);
        let solved =
            Attempts::new(task, wanted, &mut kept, &meter.fresh_holding(log.bytes())).run()?;
        self.kept = kept;
        Ok(solved)
    }
}
