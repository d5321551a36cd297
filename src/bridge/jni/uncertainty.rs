//! The operations on uncertain weights.

use super::data::data;
use super::files::Input;
use super::operation::Operation;
use super::questions::Acceptor;
use super::registry::Held;
use crate::analysis::{self, WeightIntervals, uncertainty};
use crate::formats;
use crate::model::Net;
use crate::run::Result;
use crate::spec::Constraint;

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(100, "readIntervals", |ReadIntervals { of, input }, call| {
            let all = formats::read_intervals(
                input.source(),
                &of.net,
                of.intervals()?,
                call.format,
                &call.options,
            )?;
            Ok(all.bounds().to_vec())
        }),
        Operation::new(101, "traceRange", |RangeOfTrace { of, trace }, call| {
            analysis::trace_range(&of.net, trace, &of.intervals()?, &call.options)
        }),
        Operation::new(
            102,
            "specificationRange",
            |RangeOfSpecification { of, specification }, call| {
                specification.with(call, |automaton| {
                    uncertainty::of_automaton(&of.net, automaton, &of.intervals()?, &call.options)
                })
            },
        ),
        Operation::new(103, "outcomeRanges", |RangeOfOutcomes { of }, call| {
            analysis::outcome_ranges(&of.net, &of.intervals()?, &call.options)
        }),
        Operation::new(104, "robustCompliance", |ComplyRobustly { of, constraints }, call| {
            analysis::robust_compliance(&of.net, &constraints, &of.intervals()?, &call.options)
        }),
    ]
}

data! {
    struct WeightInterval { transition: u32, lower: f64, upper: f64 }
}

data! {
    /// The relative error is for the transitions that have no interval.
    struct UncertainNet { net: Held<Net>, relative_error: f64, intervals: Vec<WeightInterval> }
}

impl UncertainNet {
    fn intervals(&self) -> Result<WeightIntervals> {
        let mut all = WeightIntervals::relative(&self.net, self.relative_error)?;
        for own in &self.intervals {
            all.set(own.transition as usize, own.lower, own.upper)?;
        }
        Ok(all)
    }
}

data! { struct ReadIntervals { of: UncertainNet, input: Input } }
data! { struct RangeOfTrace { of: UncertainNet, trace: Vec<String> } }
data! { struct RangeOfSpecification { of: UncertainNet, specification: Acceptor } }
data! { struct RangeOfOutcomes { of: UncertainNet } }
data! { struct ComplyRobustly { of: UncertainNet, constraints: Held<Vec<Constraint>> } }
