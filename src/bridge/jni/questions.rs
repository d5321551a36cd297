//! The operations that ask about a net alone.

use std::path::Path;

use super::callbacks::{Behaviour, JavaAutomaton};
use super::data::data;
use super::files::Output;
use super::operation::{Call, Operation};
use super::registry::Held;
use crate::analysis::probability::reachability::{self, ChainMove};
use crate::analysis::probability::{self, likeliest, outcomes};
use crate::analysis::{Enough, alignments, compliance, explanation, graphs};
use crate::formats::results::chain_file;
use crate::formats::{Sink, write_dot};
use crate::model::Automaton;
use crate::run::Result;
use crate::run::wire::malformed;
use crate::spec::{Constraint, Specification};

data! {
    /// A compiled specification, or else an automaton in Java.
    struct Acceptor { compiled: Option<Held<Specification>> }
}

impl Acceptor {
    pub fn with<T>(&self, call: &Call<'_>, task: impl FnOnce(&dyn Automaton) -> T) -> T {
        let most_states = call.options.limits.max_automaton_states;
        match &self.compiled {
            Some(specification) => task(&**specification),
            None => task(&JavaAutomaton { java: call.java, most_states }),
        }
    }

    fn if_any<T>(
        acceptor: Option<Self>,
        call: &Call<'_>,
        task: impl FnOnce(Option<&dyn Automaton>) -> T,
    ) -> T {
        match acceptor {
            Some(acceptor) => acceptor.with(call, |automaton| task(Some(automaton))),
            None => task(None),
        }
    }
}

data! { struct OfNet { net: Behaviour } }
data! { struct OfTrace { net: Behaviour, trace: Vec<String> } }
data! { struct OfSpecification { net: Behaviour, specification: Acceptor } }
data! { struct Comply { net: Behaviour, constraints: Held<Vec<Constraint>> } }
data! { struct RankTraces { net: Behaviour, traces: usize, mass: Option<f64> } }
data! { struct OfCondition { net: Behaviour, specification: Held<Specification>, given: Held<Specification> } }
data! { struct OfLastActivity { net: Behaviour, asked: Option<crate::analysis::SampleOptions> } }
data! { struct Draw { net: Behaviour, specification: Option<Acceptor> } }
data! { struct Export { net: Behaviour, specification: Option<Acceptor>, output: Output } }

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(60, "traceProbability", |OfTrace { net, trace }, call| {
            net.with(call.java, |net| probability::of_trace(net, trace, &call.options))
        }),
        Operation::new(
            61,
            "specificationProbability",
            |OfSpecification { net, specification }, call| {
                specification.with(call, |automaton| {
                    net.with(call.java, |net| {
                        probability::of_automaton(net, automaton, &call.options)
                    })
                })
            },
        ),
        Operation::new(62, "outcomes", |OfNet { net }, call| {
            net.with(call.java, |net| outcomes::of_semantics(net, &call.options))
        }),
        Operation::new(63, "compliance", |Comply { net, constraints }, call| {
            net.with(call.java, |net| compliance::of_semantics(net, &constraints, &call.options))
        }),
        Operation::new(
            58,
            "conditionalProbability",
            |OfCondition { net, specification, given }, call| {
                net.with(call.java, |net| {
                    probability::conditions::of_semantics(
                        net,
                        &specification,
                        &given,
                        &call.options,
                    )
                })
            },
        ),
        Operation::new(59, "lastActivities", |OfLastActivity { net, asked }, call| {
            net.with(call.java, |net| {
                probability::last_activities::of_semantics(net, asked.as_ref(), &call.options)
            })
        }),
        Operation::new(64, "dot", dot),
        Operation::new(65, "reach", reach),
        Operation::new(66, "explain", |OfTrace { net, trace }, call| {
            net.with(call.java, |net| explanation::of_trace(net, trace, &call.options))
        }),
        Operation::new(67, "align", |OfTrace { net, trace }, call| {
            net.with(call.java, |net| alignments::of_trace(net, trace, &call.options))
        }),
        Operation::new(68, "likeliest", |RankTraces { net, traces, mass }, call| {
            let enough = mass.into_iter().fold(Enough::traces(traces), Enough::or_mass);
            net.with(call.java, |net| likeliest::of_semantics(net, enough, &call.options))
        }),
        Operation::new(69, "exportChain", |Export { net, specification, output }, call| {
            let path = Path::new(&output.path);
            Acceptor::if_any(specification, call, |automaton| {
                net.with(call.java, |net| {
                    chain_file::export_semantics(net, automaton, path, &call.options)
                })
            })
        }),
    ]
}

fn dot(Draw { net, specification }: Draw, call: &Call<'_>) -> Result<String> {
    let graph = Acceptor::if_any(specification, call, |automaton| {
        net.with(call.java, |net| graphs::state_graph::of_semantics(net, automaton, &call.options))
    })?;
    Sink::text("DOT", |sink| write_dot(&graph, sink, &call.options))
}

data! {
    /// The last three are by move.
    struct SolveChain { initial: u32, goals: Vec<u32>, sources: Vec<u32>, targets: Vec<u32>, probabilities: Vec<f64> }
}

fn reach(request: SolveChain, call: &Call<'_>) -> Result<f64> {
    let SolveChain { initial, goals, sources, targets, probabilities } = request;
    if sources.len() != targets.len() || sources.len() != probabilities.len() {
        return Err(malformed());
    }
    let moves = (0..sources.len()).map(|at| ChainMove {
        from: sources[at],
        to: targets[at],
        probability: probabilities[at],
    });
    reachability::of_chain(initial, &goals, moves.collect(), &call.options)
}
