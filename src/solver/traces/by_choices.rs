//! What the [`ChoiceBounds`] say about traces: an upper bound on each variant, and an order in which to try all traces.

use std::collections::BinaryHeap;

use super::{Probabilities, Task, TraceSolver};
use crate::model::{Net, Semantics};
use crate::run::{Attempt, GaveUp, Limit, Meter, Result, unless_limited};
use crate::solver::chain::END;
use crate::solver::scalar::{Scalar, Wide};
use crate::solver::structure::{ChoiceBounds, Structure};

/// Priorities are logarithms, rounded up to such steps. Among equal ones the longest prefix goes first, so that the
/// countless orders of the same activities are not all started before one is finished.
const STEPS_PER_BIT: f64 = 1e7;
/// So that rounding does not part a power of two from itself.
const STEP_OFFSET: f64 = 0.37;
/// What a candidate costs apart from its bound, in the meter's operations.
const CANDIDATE_COST: usize = 100;
/// In steps. It is far more than the logarithm and its inverse can be off.
const ROUNDING_MARGIN: f64 = 0.01;

pub(crate) struct VariantChoices<'a> {
    pub net: &'a Net,
    pub structure: &'a Structure,
}

impl TraceSolver for VariantChoices<'_> {
    fn solve(&mut self, task: &mut Task<'_>, meter: &Meter<'_>) -> Result<Attempt<Probabilities>> {
        let learned = unless_limited(self.bound_all(task, meter))?;
        Ok(match task.bounds().width() <= meter.options.tolerance {
            true => Ok(task.known().probabilities()),
            false => Err(learned.err().unwrap_or(GaveUp::Reached(Limit::Precision))),
        })
    }
}

impl VariantChoices<'_> {
    fn bound_all(&self, task: &mut Task<'_>, meter: &Meter<'_>) -> Result<()> {
        let (mut bounds, question) =
            (ChoiceBounds::new(self.net, self.structure, meter)?, task.question);
        for variant in task.known().inexact() {
            let mut upper = Wide::ZERO;
            if question.trace(variant).all(|activity| activity != question.unknown) {
                let mut prefix = bounds.empty_prefix();
                question
                    .trace(variant)
                    .try_for_each(|activity| bounds.append(&mut prefix, activity, meter))?;
                upper = bounds.of_trace(&prefix, meter)?;
            }
            task.known().learn_upper_bound(variant, upper);
        }
        Ok(())
    }
}

/// A prefix and what follows it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ChoiceCandidate {
    priority: i64,
    is_whole: bool,
    length: usize,
    prefix: usize,
    activity: u32,
}

/// Lists traces from the highest bound down. Every trace of the net is among them.
pub(crate) struct TracesByChoices {
    bounds: ChoiceBounds,
    activities: u32,
    /// Each with its parent and last activity. The first is the empty one.
    prefixes: Vec<(usize, u32)>,
    candidates: BinaryHeap<ChoiceCandidate>,
}

impl TracesByChoices {
    pub fn new(net: &Net, structure: &Structure, meter: &Meter<'_>) -> Result<Self> {
        let (bounds, activities) =
            (ChoiceBounds::new(net, structure, meter)?, net.labels().activities.len() as u32);
        let mut search =
            Self { bounds, activities, prefixes: vec![(0, END)], candidates: BinaryHeap::new() };
        search.expand(0, meter)?;
        Ok(search)
    }

    /// On any one trace that was not listed yet. It also holds after an error.
    pub fn bound_on_the_rest(&self) -> Wide {
        let logarithm =
            |first: &ChoiceCandidate| (first.priority as f64 + STEP_OFFSET) / STEPS_PER_BIT;
        self.candidates.peek().map_or(Wide::ZERO, |first| Wide::from_log2(logarithm(first)))
    }

    pub fn next(&mut self, meter: &Meter<'_>) -> Result<Option<Vec<u32>>> {
        while let Some(candidate) = self.candidates.pop() {
            if candidate.is_whole {
                return Ok(Some(self.trace(candidate.prefix)));
            }
            self.prefixes.push((candidate.prefix, candidate.activity));
            self.expand(self.prefixes.len() - 1, meter)
                .inspect_err(|_| self.candidates.push(candidate))?;
        }
        Ok(None)
    }

    fn trace(&self, prefix: usize) -> Vec<u32> {
        let ancestors = std::iter::successors(Some(self.prefixes[prefix]), |&(parent, _)| {
            Some(self.prefixes[parent])
        });
        let mut trace: Vec<u32> =
            ancestors.map(|(_, activity)| activity).take_while(|&own| own != END).collect();
        trace.reverse();
        trace
    }

    fn expand(&mut self, prefix: usize, meter: &Meter<'_>) -> Result<()> {
        // While the queue grows, the old one of half the size is held as well.
        let candidate_bytes = 3 * self.candidates.capacity() * size_of::<ChoiceCandidate>() / 2;
        meter.check_memory(
            self.bounds.bytes() + size_of_val(&self.prefixes[..]) + candidate_bytes,
        )?;
        let (trace, mut seen) = (self.trace(prefix), self.bounds.empty_prefix());
        trace.iter().try_for_each(|&activity| self.bounds.append(&mut seen, activity, meter))?;
        meter.spend(CANDIDATE_COST * self.activities as usize)?;
        for activity in (0..self.activities).chain([END]) {
            let bound = match activity {
                END => self.bounds.of_trace(&seen, meter)?,
                _ => self.bounds.of_any_trace_from(&seen, activity, meter)?,
            };
            if !bound.is_zero() {
                let priority =
                    (bound.log2() * STEPS_PER_BIT - STEP_OFFSET + ROUNDING_MARGIN).ceil() as i64;
                self.candidates.push(ChoiceCandidate {
                    priority,
                    is_whole: activity == END,
                    length: trace.len(),
                    prefix,
                    activity,
                });
            }
        }
        Ok(())
    }
}
