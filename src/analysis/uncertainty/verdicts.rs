//! Settles a constraint whose bound lies between the inner and the outer range, by splitting the
//! intervals. On smaller ones the states have less to disagree about, so the outer range narrows.

use std::collections::VecDeque;
use std::fmt;

use super::intervals::clamped;
use super::outer;
use super::question::RangeQuestion;
use crate::run::{Bounds, Result, declare};
use crate::spec::Constraint;

const SPLITTING_WORK: u64 = 500_000_000;
const MOST_PARTS: usize = 4_000;

declare! {
    #[java("Robustness")]
    /// Whether a constraint holds under all weights in their intervals.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Robustness {
        /// It holds under all of them.
        Holds,
        /// It holds under none.
        Fails,
        /// It holds under some and fails under others.
        Depends,
        /// All weights that were tried agree, but others could not be ruled out.
        Undecided,
    }
}

/// Writes `holds`, `fails`, `depends` or `undecided`.
impl fmt::Display for Robustness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

pub(super) fn decide(
    question: &mut RangeQuestion<'_>,
    constraint: &Constraint,
    start: &[f64],
    intervals: &[Bounds],
    reached: Bounds,
) -> Result<Robustness> {
    let (meter, tolerance) = (question.meter, question.meter.options.comparison_tolerance);
    let Some(is_met) = constraint.is_met_within(reached, tolerance) else {
        return Ok(Robustness::Depends);
    };
    let last_work = meter.spent() + SPLITTING_WORK.min(meter.work_left() / 2);
    let mut parts = VecDeque::from([intervals.to_vec()]);
    for _ in 0..MOST_PARTS {
        let Some(part) = parts.pop_front() else {
            return Ok(if is_met { Robustness::Holds } else { Robustness::Fails });
        };
        let weights = clamped(start, &part);
        let outer = outer::range(question, &weights, &part)?.bounds;
        if constraint.is_met_within(outer, tolerance) == Some(is_met) {
            continue;
        }
        let middle =
            |own: &Bounds| (own.lower.sqrt() * own.upper.sqrt()).clamp(own.lower, own.upper);
        let centre = question.at(part.iter().map(middle).collect())?;
        if constraint.is_met_by(centre.probability, tolerance) != is_met {
            return Ok(Robustness::Depends);
        }
        let blame = |&index: &usize| {
            let span = libm::log(part[index].upper / part[index].lower);
            (centre.conflicts[index] + span * centre.slopes[index].abs() / 100.0) * span
        };
        let splittable = (0..part.len()).filter(|&index| part[index].width() > 0.0);
        let worst = splittable.max_by(|a, b| blame(a).total_cmp(&blame(b)));
        let Some(worst) = worst.filter(|_| meter.spent() < last_work) else { break };
        let (mut below, mut above) = (part.clone(), part);
        (below[worst].upper, above[worst].lower) = (centre.weights[worst], centre.weights[worst]);
        parts.extend([below, above]);
        meter.check_memory(parts.len() * size_of_val(intervals))?;
    }
    Ok(Robustness::Undecided)
}
