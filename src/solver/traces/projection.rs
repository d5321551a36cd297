//! Upper bounds on variants that have too many concurrent activities to be walked.
//!
//! Make some of a variant's activities silent, in the net and in the trace. Every run that shows the
//! variant then shows what is left of it, so that shorter trace is at least as likely. And it is one
//! that reduced walks can answer exactly. This helps where dropping mass does not: where the mass is
//! spread evenly over millions of interleavings.

use super::{Probabilities, Question, Task, TraceSolver, walk_all};
use crate::model::{LogBuilder, Net, NetBuilder, Semantics};
use crate::run::{Attempt, GaveUp, Limit, Meter, Result, unless_limited};
use crate::solver::scalar::Wide;

/// How many of a variant's activities stay visible, round by round. Each one doubles the cost.
const VISIBLE_ACTIVITIES: [usize; 4] = [2, 5, 8, 11];
/// What building and analysing a changed net costs for each transition, in the meter's operations.
const TRANSITION_COST: usize = 2_000;

pub(crate) struct Projections<'a> {
    pub net: &'a Net,
}

impl TraceSolver for Projections<'_> {
    fn solve(&mut self, task: &mut Task<'_>, meter: &Meter<'_>) -> Result<Attempt<Probabilities>> {
        let variants = task.known().inexact();
        task.counts.projections = variants.len();
        for visible in VISIBLE_ACTIVITIES {
            for &variant in &variants {
                match unless_limited(self.upper_bound(variant, visible, &task.question, meter))? {
                    Ok(Some(upper)) => task.known().learn_upper_bound(variant, upper),
                    Ok(None) => {}
                    Err(gave_up) => return Ok(Err(gave_up)),
                }
            }
            if task.bounds().width() <= meter.options.tolerance {
                return Ok(Ok(task.known().probabilities()));
            }
        }
        Ok(Err(GaveUp::Reached(Limit::Precision)))
    }
}

impl Projections<'_> {
    /// Keeps so many of the variant's most frequent activities visible. `None` if it has no others.
    fn upper_bound(
        &self,
        variant: usize,
        visible: usize,
        question: &Question<'_>,
        meter: &Meter<'_>,
    ) -> Result<Option<Wide>> {
        let mut counts = vec![0_usize; question.unknown as usize + 1];
        question.trace(variant).for_each(|activity| counts[activity as usize] += 1);
        let mut shown: Vec<u32> =
            (0..question.unknown).filter(|&id| counts[id as usize] > 0).collect();
        shown.sort_by_key(|&activity| std::cmp::Reverse(counts[activity as usize]));
        let hidden = shown.split_off(visible.min(shown.len()));
        if hidden.is_empty() {
            return Ok(None);
        }
        let projected = self.with_silent(&hidden)?;
        let events = question.trace(variant).filter(|activity| shown.contains(activity));
        let log = LogBuilder::of_trace(events.map(|id| self.net.labels().activities.get(id)))?;
        let (known, work) = walk_all(&projected, &log, meter)?;
        meter.spend(work as usize + TRANSITION_COST * self.net.transitions().len())?;
        // If the walk has given up, this is 1.
        Ok(Some(known.upper(0)))
    }

    fn with_silent(&self, activities: &[u32]) -> Result<Net> {
        let Net { place_names, initial_tokens, transitions, .. } = self.net.clone();
        let mut builder = NetBuilder { place_names, initial_tokens, transitions };
        for (transition, activity) in
            builder.transitions.iter_mut().zip(&self.net.labels().of_transition)
        {
            transition.label.take_if(|_| activities.contains(activity));
        }
        builder.build()
    }
}
