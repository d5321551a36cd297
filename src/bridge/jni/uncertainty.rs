//! The operations on uncertain weights.

use super::analyses::{Acceptor, MarkingData};
use super::envelope::Interval;
use super::files::Input;
use super::operation::{Call, Operation};
use super::registry::Held;
use super::wire::{codes, message};
use crate::analysis::{self, ProbabilityRange, RobustVerdict, Robustness, WeightIntervals};
use crate::formats;
use crate::model::Net;
use crate::run::Result;
use crate::spec::Constraint;

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(100, "readIntervals", read_intervals),
        Operation::new(101, "traceRange", trace_range),
        Operation::new(102, "specificationRange", specification_range),
        Operation::new(103, "outcomeRanges", outcome_ranges),
        Operation::new(104, "robustCompliance", robust_compliance),
    ]
}

codes!(Robustness { Holds = 1, Fails = 2, Depends = 3, Undecided = 4 });

message! {
    struct WeightInterval { transition: u32, lower: f64, upper: f64 }
}

message! {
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

message! {
    struct ReadIntervals { of: UncertainNet, input: Input }
}

fn read_intervals(
    ReadIntervals { of, input }: ReadIntervals,
    call: &Call<'_>,
) -> Result<Vec<Interval>> {
    let all = formats::read_intervals(
        input.source(),
        &of.net,
        of.intervals()?,
        call.format,
        &call.options,
    )?;
    Ok(all.bounds().iter().map(|&bounds| bounds.into()).collect())
}

message! {
    struct RangeReply { outer: Interval, reached: Interval, lowest_weights: Vec<f64>, highest_weights: Vec<f64>, warnings: Vec<String> }
}

impl RangeReply {
    fn new(range: ProbabilityRange) -> Self {
        let ProbabilityRange { outer, reached, lowest_weights, highest_weights, warnings } = range;
        Self {
            outer: outer.into(),
            reached: reached.into(),
            lowest_weights,
            highest_weights,
            warnings,
        }
    }
}

message! {
    struct RangeOfTrace { of: UncertainNet, trace: Vec<String> }
}

fn trace_range(RangeOfTrace { of, trace }: RangeOfTrace, call: &Call<'_>) -> Result<RangeReply> {
    analysis::trace_range(&of.net, trace, &of.intervals()?, &call.options).map(RangeReply::new)
}

message! {
    struct RangeOfSpecification { of: UncertainNet, specification: Acceptor }
}

fn specification_range(request: RangeOfSpecification, call: &Call<'_>) -> Result<RangeReply> {
    let net = &request.of.net;
    let intervals = request.of.intervals()?;
    let found = request.specification.with(call, |automaton| {
        analysis::uncertainty::of_automaton(net, automaton, &intervals, &call.options)
    });
    found.map(RangeReply::new)
}

message! {
    /// Without a marking, it is of livelock.
    struct OutcomeRange { marking: Option<MarkingData>, range: RangeReply }
}

message! {
    struct RangeOfOutcomes { of: UncertainNet }
}

message! {
    struct OutcomeRangesReply { rows: Vec<OutcomeRange>, stuck: Option<RangeReply> }
}

fn outcome_ranges(
    RangeOfOutcomes { of }: RangeOfOutcomes,
    call: &Call<'_>,
) -> Result<OutcomeRangesReply> {
    let found = analysis::outcome_ranges(&of.net, &of.intervals()?, &call.options)?;
    let outcomes = found
        .outcomes
        .into_iter()
        .map(|(marking, range)| (Some(MarkingData::new(&marking)), range));
    let all = outcomes.chain([(None, found.livelock)]);
    let rows = all.map(|(marking, range)| OutcomeRange { marking, range: RangeReply::new(range) });
    Ok(OutcomeRangesReply { rows: rows.collect(), stuck: found.stuck.map(RangeReply::new) })
}

message! {
    struct RobustVerdictData { constraint: String, robustness: Robustness, range: RangeReply }
}

message! {
    struct ComplyRobustly { of: UncertainNet, constraints: Held<Vec<Constraint>> }
}

fn robust_compliance(request: ComplyRobustly, call: &Call<'_>) -> Result<Vec<RobustVerdictData>> {
    let ComplyRobustly { of, constraints } = request;
    let verdicts =
        analysis::robust_compliance(&of.net, &constraints, &of.intervals()?, &call.options)?;
    let data = |(constraint, RobustVerdict { robustness, range }): (&Constraint, RobustVerdict)| {
        RobustVerdictData {
            constraint: constraint.to_string(),
            robustness,
            range: RangeReply::new(range),
        }
    };
    Ok(constraints.iter().zip(verdicts).map(data).collect())
}
