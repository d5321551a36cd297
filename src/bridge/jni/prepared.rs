//! The operations that evaluate one net and one log under many weight vectors.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::conformance::ConformanceReply;
use super::envelope::Interval;
use super::fitting::SensitivityReply;
use super::operation::{Call, Operation};
use super::registry::{self, Held};
use super::wire::message;
use crate::analysis::PreparedConformance;
use crate::model::{Log, Net};
use crate::run::Result;

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(43, "prepare", prepare),
        Operation::new(44, "preparedUemsc", prepared_uemsc),
        Operation::new(45, "preparedConformance", prepared_conformance),
        Operation::new(46, "preparedGradient", prepared_gradient),
        Operation::new(47, "preparedUemscOfEach", prepared_uemsc_of_each),
    ]
}

message! {
    struct Prepare { net: Held<Net>, log: Held<Log> }
}

fn prepare(request: Prepare, _: &Call<'_>) -> Result<u64> {
    Ok(registry::hold(Mutex::new(PreparedConformance::new(&request.net, &request.log))))
}

message! {
    struct Evaluate { prepared: Held<Mutex<PreparedConformance>>, weights: Vec<f64> }
}

/// Java lets one evaluation in at a time. One that panicked has dropped what it kept.
fn turn(prepared: &Mutex<PreparedConformance>) -> MutexGuard<'_, PreparedConformance> {
    prepared.lock().unwrap_or_else(PoisonError::into_inner)
}

fn prepared_uemsc(request: Evaluate, call: &Call<'_>) -> Result<Interval> {
    turn(&request.prepared).uemsc(&request.weights, &call.options).map(Interval::from)
}

fn prepared_conformance(request: Evaluate, call: &Call<'_>) -> Result<ConformanceReply> {
    let result = turn(&request.prepared).conformance(&request.weights, &call.options)?;
    Ok(ConformanceReply::new(&result))
}

fn prepared_gradient(request: Evaluate, call: &Call<'_>) -> Result<SensitivityReply> {
    turn(&request.prepared)
        .uemsc_gradient(&request.weights, &call.options)
        .map(SensitivityReply::new)
}

message! {
    struct EvaluateEach { prepared: Held<Mutex<PreparedConformance>>, vectors: Vec<Vec<f64>> }
}

fn prepared_uemsc_of_each(request: EvaluateEach, call: &Call<'_>) -> Result<Vec<Interval>> {
    let found = turn(&request.prepared).uemsc_of_each(&request.vectors, &call.options)?;
    Ok(found.into_iter().map(Interval::from).collect())
}
