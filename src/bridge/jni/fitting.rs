//! The operations that discover a net or fit its weights, and those that give derivatives by them.

use super::comparisons::CompareWeighted;
use super::conformance::ConformanceReply;
use super::data::data;
use super::nets::NetWithData;
use super::operation::{Call, Operation};
use super::questions::Acceptor;
use super::registry::Held;
use crate::analysis::weights::sensitivity;
use crate::analysis::{self, Activities, DiscoveryOptions, Emsc, FitOptions};
use crate::model::{Log, Net};
use crate::run::{Bounds, Result};

data! { struct FitRequest { net: Held<Net>, log: Held<Log>, asked: FitOptions } }
data! { struct DeriveTrace { net: Held<Net>, trace: Vec<String> } }
data! { struct DeriveSpecification { net: Held<Net>, specification: Acceptor } }

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(79, "discover", discover),
        Operation::new(80, "fit", fit),
        Operation::new(81, "uemscSensitivity", |CompareWeighted { net, log }, call| {
            analysis::uemsc_sensitivity(&net, &log, &call.options)
        }),
        Operation::new(82, "traceSensitivity", |DeriveTrace { net, trace }, call| {
            analysis::trace_sensitivity(&net, trace, &call.options)
        }),
        Operation::new(
            83,
            "specificationSensitivity",
            |DeriveSpecification { net, specification }, call| {
                specification.with(call, |automaton| {
                    sensitivity::of_automaton(&net, automaton, &call.options)
                })
            },
        ),
    ]
}

data! {
    /// The conformance after has the fit's warnings.
    struct FitReply {
        net: NetWithData,
        before: ConformanceReply,
        after: ConformanceReply,
        activities: Option<Activities>,
        ignored: f64,
        edits: Option<Bounds>,
        emsc: Option<Emsc>,
    }
}

data! { struct Discover { log: Held<Log>, asked: DiscoveryOptions } }

data! {
    /// The conformance has the discovery's warnings.
    struct DiscoveryReply { net: NetWithData, conformance: ConformanceReply, activities: Option<Activities>, ignored: f64 }
}

fn discover(Discover { log, asked }: Discover, call: &Call<'_>) -> Result<DiscoveryReply> {
    let found = analysis::discover(&log, &asked, &call.options)?;
    Ok(DiscoveryReply {
        net: NetWithData::new(found.net),
        conformance: ConformanceReply {
            warnings: found.warnings,
            ..ConformanceReply::new(&found.conformance)
        },
        activities: found.activities,
        ignored: found.ignored,
    })
}

fn fit(FitRequest { net, log, asked }: FitRequest, call: &Call<'_>) -> Result<FitReply> {
    let fit = analysis::fit(&net, &log, &asked, &call.options)?;
    Ok(FitReply {
        net: NetWithData::new(fit.net),
        before: ConformanceReply::new(&fit.before),
        after: ConformanceReply { warnings: fit.warnings, ..ConformanceReply::new(&fit.after) },
        activities: fit.activities,
        ignored: fit.ignored,
        edits: fit.edits,
        emsc: fit.emsc,
    })
}
