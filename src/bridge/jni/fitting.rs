//! The operations that fit weights, and those that give derivatives by them.

use std::time::Duration;

use super::activities::ActivitiesReply;
use super::analyses::Acceptor;
use super::conformance::ConformanceReply;
use super::earth_movers::EmscReply;
use super::envelope::Interval;
use super::nets::NetWithData;
use super::operation::{Call, Operation};
use super::registry::Held;
use super::wire::{codes, message};
use crate::analysis::{self, FitOptions, Objective, Sensitivity};
use crate::model::{Log, Net};
use crate::run::Result;

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(80, "fit", fit),
        Operation::new(81, "uemscSensitivity", uemsc_sensitivity),
        Operation::new(82, "traceSensitivity", trace_sensitivity),
        Operation::new(83, "specificationSensitivity", specification_sensitivity),
    ]
}

codes!(Objective { Uemsc = 1, Likelihood = 2, Aligned = 3, Emsc = 4 });

message! {
    struct FitRequest {
        net: Held<Net>,
        log: Held<Log>,
        objective: Objective,
        seed: u64,
        fixed: Vec<u32>,
        time_limit_seconds: Option<f64>,
    }
}

message! {
    struct FitReply {
        net: NetWithData,
        before: ConformanceReply,
        after: ConformanceReply,
        activities: Option<ActivitiesReply>,
        ignored: f64,
        edits: Option<Interval>,
        emsc: Option<EmscReply>,
        warnings: Vec<String>,
    }
}

fn fit(request: FitRequest, call: &Call<'_>) -> Result<FitReply> {
    let duration = |seconds| Duration::try_from_secs_f64(seconds).ok();
    let fitting = FitOptions {
        objective: request.objective,
        seed: request.seed,
        fixed: request.fixed.iter().map(|&index| index as usize).collect(),
        time_limit: request.time_limit_seconds.and_then(duration),
    };
    let fit = analysis::fit(&request.net, &request.log, &fitting, &call.options)?;
    let before = ConformanceReply::new(&fit.before);
    let mut after = ConformanceReply::new(&fit.after);
    after.uemsc.warnings.clone_from(&fit.warnings);
    Ok(FitReply {
        net: NetWithData::new(fit.net),
        before,
        after,
        activities: fit.activities.map(ActivitiesReply::new),
        ignored: fit.ignored,
        edits: fit.edits.map(Interval::from),
        emsc: fit.emsc.map(EmscReply::new),
        warnings: fit.warnings,
    })
}

message! {
    struct SensitivityReply { value: f64, derivatives: Vec<f64>, relative: Vec<f64> }
}

impl SensitivityReply {
    pub fn new(Sensitivity { value, derivatives, relative }: Sensitivity) -> Self {
        Self { value, derivatives, relative }
    }
}

message! {
    struct DeriveUemsc { net: Held<Net>, log: Held<Log> }
}

fn uemsc_sensitivity(request: DeriveUemsc, call: &Call<'_>) -> Result<SensitivityReply> {
    analysis::uemsc_sensitivity(&request.net, &request.log, &call.options)
        .map(SensitivityReply::new)
}

message! {
    struct DeriveTrace { net: Held<Net>, trace: Vec<String> }
}

fn trace_sensitivity(request: DeriveTrace, call: &Call<'_>) -> Result<SensitivityReply> {
    analysis::trace_sensitivity(&request.net, request.trace, &call.options)
        .map(SensitivityReply::new)
}

message! {
    struct DeriveSpecification { net: Held<Net>, specification: Acceptor }
}

fn specification_sensitivity(
    request: DeriveSpecification,
    call: &Call<'_>,
) -> Result<SensitivityReply> {
    let found = request.specification.with(call, |automaton| {
        analysis::weights::sensitivity::of_automaton(&request.net, automaton, &call.options)
    });
    found.map(SensitivityReply::new)
}
