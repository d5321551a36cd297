//! The operations that draw random runs.

use std::path::PathBuf;

use super::callbacks::Behaviour;
use super::data::data;
use super::files::Output;
use super::logs::LogData;
use super::operation::{Call, Operation};
use super::questions::Acceptor;
use super::registry::Held;
use crate::analysis::simulation::{estimates, sampling};
use crate::analysis::{SampleOptions, SampleSummary, Simulated, activities, matching};
use crate::formats::logs::sample_file;
use crate::model::{Automaton, Log};
use crate::run::Result;
use crate::spec::Specification;

data! { struct DrawRuns { net: Behaviour, asked: SampleOptions } }
data! { struct WriteSample { net: Behaviour, asked: SampleOptions, output: Output } }
data! { struct EstimateTrace { net: Behaviour, asked: SampleOptions, trace: Vec<String> } }
data! { struct EstimateSpecification { net: Behaviour, asked: SampleOptions, specification: Acceptor } }
data! { struct EstimateCondition { net: Behaviour, asked: SampleOptions, specification: Held<Specification>, given: Held<Specification> } }
data! { struct EstimateForLog { net: Behaviour, asked: SampleOptions, log: Held<Log> } }
data! { struct SampleReply { data: LogData, order: Vec<u32>, summary: SampleSummary } }

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(110, "sample", |DrawRuns { net, asked }, call| {
            let found = net
                .with(call.java, |net| sampling::of_semantics(net, &asked, true, &call.options))?;
            Ok(SampleReply {
                data: LogData::new(&found.log),
                order: found.order,
                summary: found.summary,
            })
        }),
        Operation::new(111, "writeSample", |WriteSample { net, asked, output }, call| {
            let (name, sink) = (PathBuf::from(&output.name), output.sink());
            net.with(call.java, |net| {
                sample_file::write_named(net, &asked, &name, sink, &call.options)
            })
        }),
        Operation::new(112, "estimateTrace", |EstimateTrace { net, asked, trace }, call| {
            let wanted = net.with(call.java, |net| {
                matching::trace_specification(net.into(), trace, &call.options)
            })?;
            estimate(&net, &asked, &wanted, call)
        }),
        Operation::new(
            113,
            "estimateSpecification",
            |EstimateSpecification { net, asked, specification }, call| {
                specification.with(call, |automaton| estimate(&net, &asked, automaton, call))
            },
        ),
        Operation::new(
            117,
            "estimateConditional",
            |EstimateCondition { net, asked, specification, given }, call| {
                net.with(call.java, |net| {
                    estimates::of_conditional(net, [&specification, &given], &asked, &call.options)
                })
            },
        ),
        Operation::new(114, "estimateOutcomes", |DrawRuns { net, asked }, call| {
            net.with(call.java, |net| estimates::of_outcomes(net, &asked, &call.options))
        }),
        Operation::new(115, "estimateUemsc", |EstimateForLog { net, asked, log }, call| {
            net.with(call.java, |net| estimates::of_uemsc(net, &log, &asked, &call.options))
        }),
        Operation::new(116, "estimateActivities", |EstimateForLog { net, asked, log }, call| {
            net.with(call.java, |net| {
                activities::estimated::of_semantics(net, &log, &asked, &call.options)
            })
        }),
    ]
}

fn estimate(
    net: &Behaviour,
    asked: &SampleOptions,
    automaton: &dyn Automaton,
    call: &Call<'_>,
) -> Result<Simulated> {
    Ok(net
        .with(call.java, |net| estimates::of_automata(net, &[automaton], asked, &call.options))?
        .remove(0))
}
