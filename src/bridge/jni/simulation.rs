//! The operations that draw random runs.

use std::path::PathBuf;

use super::analyses::{Acceptor, MarkingData};
use super::callbacks::Behaviour;
use super::files::Output;
use super::logs::LogData;
use super::operation::{Call, Operation};
use super::registry::Held;
use super::wire::message;
use crate::analysis::matching;
use crate::analysis::simulation::{estimates, sampling};
use crate::analysis::{SampleOptions, SampleSummary, Simulated};
use crate::formats::logs::sample_file;
use crate::model::{Automaton, Log};
use crate::run::Result;

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(110, "sample", sample),
        Operation::new(111, "writeSample", write_sample),
        Operation::new(112, "estimateTrace", estimate_trace),
        Operation::new(113, "estimateSpecification", estimate_specification),
        Operation::new(114, "estimateOutcomes", estimate_outcomes),
        Operation::new(115, "estimateUemsc", estimate_uemsc),
    ]
}

message! {
    /// What is left out has its default.
    struct Drawing { net: Behaviour, runs: u64, seed: u64, max_firings: Option<u64> }
}

impl Drawing {
    pub fn options(&self) -> SampleOptions {
        let max_firings = self.max_firings.unwrap_or(SampleOptions::default().max_firings);
        SampleOptions { runs: self.runs, seed: self.seed, max_firings }
    }

    fn estimate(&self, automaton: &dyn Automaton, call: &Call<'_>) -> Result<SimulatedReply> {
        let found = self.net.with(call.java, |net| {
            estimates::of_automata(net, &[automaton], &self.options(), &call.options)
        });
        Ok(SimulatedReply::new(found?.remove(0)))
    }
}

message! {
    struct SummaryReply { cases: u64, cut: u64, firings: u64, warnings: Vec<String> }
}

impl SummaryReply {
    fn new(SampleSummary { cases, cut, firings, warnings }: SampleSummary) -> Self {
        Self { cases, cut, firings, warnings }
    }
}

message! {
    struct SampleReply { data: LogData, order: Vec<u32>, summary: SummaryReply }
}

message! {
    struct DrawRuns { drawing: Drawing }
}

fn sample(DrawRuns { drawing }: DrawRuns, call: &Call<'_>) -> Result<SampleReply> {
    let found = drawing.net.with(call.java, |net| {
        sampling::of_semantics(net, &drawing.options(), true, &call.options)
    })?;
    Ok(SampleReply {
        data: LogData::new(&found.log),
        order: found.order,
        summary: SummaryReply::new(found.summary),
    })
}

message! {
    struct WriteSample { drawing: Drawing, output: Output }
}

fn write_sample(
    WriteSample { drawing, output }: WriteSample,
    call: &Call<'_>,
) -> Result<SummaryReply> {
    let name = PathBuf::from(&output.name);
    let sink = output.sink();
    let written = drawing.net.with(call.java, |net| {
        sample_file::write_named(net, &drawing.options(), &name, sink, &call.options)
    });
    written.map(SummaryReply::new)
}

message! {
    struct SimulatedReply { estimate: f64, lower: f64, upper: f64, confidence: f64, runs: u64, cut: u64, warnings: Vec<String> }
}

impl SimulatedReply {
    fn new(found: Simulated) -> Self {
        let Simulated { estimate, confidence, runs, cut, .. } = found;
        let (lower, upper) = (found.confidence_lower, found.confidence_upper);
        Self { estimate, lower, upper, confidence, runs, cut, warnings: found.warnings }
    }
}

message! {
    struct EstimateTrace { drawing: Drawing, trace: Vec<String> }
}

fn estimate_trace(request: EstimateTrace, call: &Call<'_>) -> Result<SimulatedReply> {
    let EstimateTrace { drawing, trace } = request;
    let wanted = drawing
        .net
        .with(call.java, |net| matching::trace_specification(net, trace, &call.options))?;
    drawing.estimate(&wanted, call)
}

message! {
    struct EstimateSpecification { drawing: Drawing, specification: Acceptor }
}

fn estimate_specification(
    request: EstimateSpecification,
    call: &Call<'_>,
) -> Result<SimulatedReply> {
    request.specification.with(call, |automaton| request.drawing.estimate(automaton, call))
}

message! {
    /// Without a marking, it is of livelock.
    struct SimulatedOutcome { marking: Option<MarkingData>, simulated: SimulatedReply }
}

message! {
    struct SimulatedOutcomesReply { rows: Vec<SimulatedOutcome>, others: SimulatedReply, stuck: Option<SimulatedReply> }
}

fn estimate_outcomes(
    DrawRuns { drawing }: DrawRuns,
    call: &Call<'_>,
) -> Result<SimulatedOutcomesReply> {
    let found = drawing
        .net
        .with(call.java, |net| estimates::of_outcomes(net, &drawing.options(), &call.options))?;
    let outcomes =
        found.outcomes.into_iter().map(|(marking, own)| (Some(MarkingData::new(&marking)), own));
    let row = |(marking, own)| SimulatedOutcome { marking, simulated: SimulatedReply::new(own) };
    let rows = outcomes.chain([(None, found.livelock)]).map(row).collect();
    Ok(SimulatedOutcomesReply {
        rows,
        others: SimulatedReply::new(found.others),
        stuck: found.stuck.map(SimulatedReply::new),
    })
}

message! {
    struct EstimateUemsc { drawing: Drawing, log: Held<Log> }
}

fn estimate_uemsc(
    EstimateUemsc { drawing, log }: EstimateUemsc,
    call: &Call<'_>,
) -> Result<SimulatedReply> {
    let found = drawing
        .net
        .with(call.java, |net| estimates::of_uemsc(net, &log, &drawing.options(), &call.options));
    found.map(SimulatedReply::new)
}
