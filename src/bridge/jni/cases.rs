//! The operations on a log's single cases, and on time.

use super::comparisons::CompareWeighted;
use super::data::data;
use super::files::Output;
use super::nets::NetWithData;
use super::operation::Operation;
use super::registry::Held;
use crate::analysis;
use crate::formats::write_cases_csv;
use crate::model::{Log, Net};
use crate::spec::Specification;

data! { struct WriteCases { net: Held<Net>, log: Held<Log>, output: Output } }
data! { struct TimeCases { net: Held<Net>, given: Option<Held<Specification>> } }
data! { struct TimedNet { net: Held<Net> } }
data! { struct WithWaits { net: Held<Net>, waits: Vec<f64> } }

/// A transition without a wait has NaN.
pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(210, "oddCases", |CompareWeighted { net, log }, call| {
            analysis::odd_cases(&net, &log, &call.options)
        }),
        Operation::new(211, "writeCases", |WriteCases { net, log, output }, call| {
            let found = analysis::odd_cases(&net, &log, &call.options)?;
            write_cases_csv(&found, output.sink(), &call.options).map(|()| found)
        }),
        Operation::new(212, "duration", |TimeCases { net, given }, call| {
            analysis::duration(&net, given.as_deref(), &call.options)
        }),
        Operation::new(213, "waits", |TimedNet { net }, _| {
            Ok(Vec::from_iter(net.waits().into_iter().map(|own| own.unwrap_or(f64::NAN))))
        }),
        Operation::new(214, "withWaits", |WithWaits { net, waits }, _| {
            let waits = Vec::from_iter(waits.into_iter().map(|own| (!own.is_nan()).then_some(own)));
            net.with_waits(&waits).map(NetWithData::new)
        }),
        Operation::new(215, "withRates", |TimedNet { net }, _| {
            Ok(NetWithData::new(net.with_rates()))
        }),
    ]
}
