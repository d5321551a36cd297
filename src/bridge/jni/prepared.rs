//! The operations that evaluate one net and one log under many weight vectors, or one net on many traces.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::conformance::ConformanceReply;
use crate::run::wire::malformed;

use super::data::data;
use super::operation::{Call, Operation};
use super::registry::{self, Held};
use crate::analysis::{PreparedConformance, Sensitivity, matching};
use crate::model::{Log, Net};
use crate::run::{Bounds, Meter, Options, Phase, Result};
use crate::solver::SingleTraces;

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(43, "prepare", prepare),
        Operation::new(44, "preparedUemsc", prepared_uemsc),
        Operation::new(45, "preparedConformance", prepared_conformance),
        Operation::new(46, "preparedGradient", prepared_gradient),
        Operation::new(47, "preparedUemscOfEach", prepared_uemsc_of_each),
        Operation::new(48, "prepareTraces", prepare_traces),
        Operation::new(49, "preparedTrace", prepared_trace),
    ]
}

data! {
    struct Prepare { net: Held<Net>, log: Held<Log> }
}

fn prepare(request: Prepare, _: &Call<'_>) -> Result<u64> {
    Ok(registry::hold(Mutex::new(PreparedConformance::new(&request.net, &request.log))))
}

data! {
    struct Evaluate { prepared: Held<Mutex<PreparedConformance>>, weights: Vec<f64> }
}

/// Java lets one evaluation in at a time. One that panicked has dropped what it kept.
fn turn(prepared: &Mutex<PreparedConformance>) -> MutexGuard<'_, PreparedConformance> {
    prepared.lock().unwrap_or_else(PoisonError::into_inner)
}

fn prepared_uemsc(request: Evaluate, call: &Call<'_>) -> Result<Bounds> {
    turn(&request.prepared).uemsc(&request.weights, &call.options)
}

fn prepared_conformance(request: Evaluate, call: &Call<'_>) -> Result<ConformanceReply> {
    let result = turn(&request.prepared).conformance(&request.weights, &call.options)?;
    Ok(ConformanceReply::new(&result))
}

fn prepared_gradient(request: Evaluate, call: &Call<'_>) -> Result<Sensitivity> {
    turn(&request.prepared).uemsc_gradient(&request.weights, &call.options)
}

data! {
    struct EvaluateEach { prepared: Held<Mutex<PreparedConformance>>, vectors: Vec<Vec<f64>> }
}

fn prepared_uemsc_of_each(request: EvaluateEach, call: &Call<'_>) -> Result<Vec<Bounds>> {
    turn(&request.prepared).uemsc_of_each(&request.vectors, &call.options)
}

fn prepare_traces((): (), _: &Call<'_>) -> Result<u64> {
    Ok(registry::hold(Mutex::new(SingleTraces::default())))
}

data! {
    /// Each event is a transition with its label, or the number of transitions for one of the `unknown` activities.
    struct EvaluateTrace {
        prepared: Held<Mutex<SingleTraces>>,
        net: Held<Net>,
        events: Vec<u32>,
        unknown: Vec<String>,
    }
}

data! {
    struct QuickProbability { value: f64, log10: f64 }
}

/// `None` if it takes the whole engine, or another call has the cache.
fn prepared_trace(request: EvaluateTrace, call: &Call<'_>) -> Result<Option<QuickProbability>> {
    let EvaluateTrace { prepared, net, events, unknown } = request;
    if events.iter().any(|&event| event as usize > net.transitions().len()) {
        return Err(malformed());
    }
    let may_be_misspelled = !unknown.is_empty() && !call.options.exact_labels;
    if may_be_misspelled && matching::trace((&*net).into(), unknown, &call.options)?.is_matched() {
        return Ok(None);
    }
    let Ok(mut traces) = prepared.try_lock() else { return Ok(None) };
    // Java has just made the first poll itself, which saves a crossing.
    let unwatched = Meter::start(&Options { monitor: None, ..call.options }, Phase::Solving)?;
    let meter =
        call.options.monitor.map_or_else(|| unwatched.fresh(), |own| unwatched.watched_by(own));
    let found = traces.probability(&net, &events, &meter)?;
    Ok(found.map(|own| QuickProbability { value: own.to_probability(), log10: own.log10() }))
}
