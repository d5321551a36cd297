//! The operations that put a question to a log.

use super::data::data;
use super::operation::Operation;
use super::questions::Acceptor;
use super::registry::Held;
use crate::analysis::probability::counted;
use crate::analysis::{self, Enough};
use crate::model::Log;
use crate::spec::{Constraint, Specification};

data! { struct CountLast { log: Held<Log> } }
data! { struct CountTrace { log: Held<Log>, trace: Vec<String> } }
data! { struct CountSpecification { log: Held<Log>, specification: Acceptor } }
data! { struct CountCondition { log: Held<Log>, specification: Held<Specification>, given: Held<Specification> } }
data! { struct CountConstraints { log: Held<Log>, constraints: Held<Vec<Constraint>> } }
data! { struct RankVariants { log: Held<Log>, traces: usize, mass: Option<f64> } }

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(200, "traceShare", |CountTrace { log, trace }, call| {
            analysis::trace_share(&log, trace, &call.options)
        }),
        Operation::new(
            201,
            "specificationShare",
            |CountSpecification { log, specification }, call| {
                specification
                    .with(call, |automaton| counted::of_automaton(&log, automaton, &call.options))
            },
        ),
        Operation::new(
            202,
            "conditionalShare",
            |CountCondition { log, specification, given }, call| {
                analysis::conditional_share(&log, &specification, &given, &call.options)
            },
        ),
        Operation::new(203, "logCompliance", |CountConstraints { log, constraints }, call| {
            analysis::log_compliance(&log, &constraints, &call.options)
        }),
        Operation::new(204, "commonestTraces", |RankVariants { log, traces, mass }, _| {
            analysis::commonest_traces(
                &log,
                mass.into_iter().fold(Enough::traces(traces), Enough::or_mass),
            )
        }),
        Operation::new(205, "lastActivityShares", |CountLast { log }, _| {
            Ok(analysis::last_activity_shares(&log))
        }),
    ]
}
