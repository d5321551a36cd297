//! The operations that list a net's likeliest traces, or its whole chain.

use std::path::Path;

use super::analyses::{Acceptor, MarkingData};
use super::callbacks::Behaviour;
use super::files::Output;
use super::operation::{Call, Operation};
use super::wire::message;
use crate::analysis::probability::likeliest;
use crate::analysis::{Enough, LikeliestTraces, RankedTrace};
use crate::formats::results::chain_file;
use crate::model::Automaton;
use crate::run::Result;

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(120, "likeliest", likeliest_traces),
        Operation::new(121, "exportChain", export_chain),
    ]
}

message! {
    struct RankedData { trace: Vec<String>, probability: f64, log10: f64 }
}

message! {
    struct LikeliestReply { traces: Vec<RankedData>, certain: u64, others_at_most: f64, covered: f64, are_all: bool, limit: Option<String>, warnings: Vec<String> }
}

message! {
    struct RankTraces { net: Behaviour, traces: u32, mass: Option<f64> }
}

fn likeliest_traces(
    RankTraces { net, traces, mass }: RankTraces,
    call: &Call<'_>,
) -> Result<LikeliestReply> {
    let by_number = Enough::traces(traces as usize);
    let enough = mass.map_or(by_number, |mass| by_number.or_mass(mass));
    let LikeliestTraces { traces, certain, others_at_most, covered, are_all, limit, warnings } =
        net.with(call.java, |net| likeliest::of_semantics(net, enough, &call.options))?;
    let data = |RankedTrace { trace, probability, log10 }| RankedData { trace, probability, log10 };
    Ok(LikeliestReply {
        traces: traces.into_iter().map(data).collect(),
        certain: certain as u64,
        others_at_most,
        covered,
        are_all,
        limit,
        warnings,
    })
}

message! {
    struct ExportReply { states: u64, transitions: u64, outcomes: Vec<MarkingData>, warnings: Vec<String> }
}

message! {
    struct Export { net: Behaviour, specification: Option<Acceptor>, output: Output }
}

fn export_chain(
    Export { net, specification, output }: Export,
    call: &Call<'_>,
) -> Result<ExportReply> {
    let export = |automaton: Option<&dyn Automaton>| {
        net.with(call.java, |net| {
            chain_file::export_semantics(net, automaton, Path::new(&output.path), &call.options)
        })
    };
    let chain = match &specification {
        Some(acceptor) => acceptor.with(call, |automaton| export(Some(automaton))),
        None => export(None),
    }?;
    let outcomes = chain.outcomes.iter().map(MarkingData::new).collect();
    Ok(ExportReply {
        states: chain.states as u64,
        transitions: chain.transitions as u64,
        outcomes,
        warnings: chain.warnings,
    })
}
