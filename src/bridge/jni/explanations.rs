//! The operations that say why an answer is what it is.

use super::alignments::AlignmentData;
use super::callbacks::Behaviour;
use super::operation::{Call, Operation};
use super::registry::Held;
use super::wire::message;
use crate::analysis::{self, Departure, DepartureCost, Run, WeightCost};
use crate::formats::{Sink, write_net_dot};
use crate::model::{Log, Net};
use crate::run::Result;

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(90, "explain", explain),
        Operation::new(91, "departures", departures),
        Operation::new(92, "weightCosts", weight_costs),
        Operation::new(93, "netDot", net_dot),
    ]
}

message! {
    struct DepartureData { text: String, after: Option<String>, does: Option<String>, allowed: Vec<String>, can_end: bool }
}

impl DepartureData {
    fn new(departure: Departure) -> Self {
        let text = departure.to_string();
        let Departure { after, does, allowed, can_end } = departure;
        Self { text, after, does, allowed, can_end }
    }
}

message! {
    /// The first two are by step.
    struct RunData { transitions: Vec<u32>, probabilities: Vec<f64>, probability: f64, log10: f64, is_likeliest: bool }
}

impl RunData {
    fn new(Run { steps, probability, log10, is_likeliest }: Run) -> Self {
        let (transitions, probabilities) =
            steps.iter().map(|step| (step.transition as u32, step.probability)).unzip();
        Self { transitions, probabilities, probability, log10, is_likeliest }
    }
}

message! {
    struct ExplanationReply {
        matched: u32,
        possible: Vec<String>,
        can_end: bool,
        departure: Option<DepartureData>,
        run: Option<RunData>,
        alignment: Option<AlignmentData>,
        warnings: Vec<String>,
    }
}

message! {
    struct Explain { net: Behaviour, trace: Vec<String> }
}

fn explain(Explain { net, trace }: Explain, call: &Call<'_>) -> Result<ExplanationReply> {
    let found =
        net.with(call.java, |net| analysis::explanation::of_trace(net, trace, &call.options))?;
    Ok(ExplanationReply {
        matched: found.matched as u32,
        possible: found.possible,
        can_end: found.can_end,
        departure: found.departure.map(DepartureData::new),
        run: found.run.map(RunData::new),
        alignment: found.alignment.map(AlignmentData::new),
        warnings: found.warnings,
    })
}

message! {
    struct DepartureCostData { departure: DepartureData, mass: f64, variants: Vec<u32> }
}

message! {
    struct DeparturesReply { costs: Vec<DepartureCostData>, unexplained: f64, warnings: Vec<String> }
}

message! {
    struct FindDepartures { net: Behaviour, log: Held<Log> }
}

fn departures(
    FindDepartures { net, log }: FindDepartures,
    call: &Call<'_>,
) -> Result<DeparturesReply> {
    let found = net.with(call.java, |net| {
        analysis::explanation::departures::of_semantics(net, &log, &call.options)
    })?;
    let cost = |DepartureCost { departure, mass, variants }| DepartureCostData {
        departure: DepartureData::new(departure),
        mass,
        variants: variants.into_iter().map(|variant| variant as u32).collect(),
    };
    let costs = found.costs.into_iter().map(cost).collect();
    Ok(DeparturesReply { costs, unexplained: found.unexplained, warnings: found.warnings })
}

message! {
    struct WeightCostData { cost: f64, factor: f64 }
}

message! {
    struct PriceWeights { net: Held<Net>, log: Held<Log> }
}

fn weight_costs(request: PriceWeights, call: &Call<'_>) -> Result<Vec<WeightCostData>> {
    let costs = analysis::weight_costs(&request.net, &request.log, &call.options)?;
    Ok(costs
        .into_iter()
        .map(|WeightCost { cost, factor }| WeightCostData { cost, factor })
        .collect())
}

message! {
    struct DrawNet { net: Held<Net>, costs: Vec<WeightCostData> }
}

fn net_dot(request: DrawNet, call: &Call<'_>) -> Result<String> {
    let costs = request
        .costs
        .into_iter()
        .map(|WeightCostData { cost, factor }| WeightCost { cost, factor });
    let mut text = Vec::new();
    write_net_dot(
        &request.net,
        &costs.collect::<Vec<_>>(),
        Sink::stream("DOT", &mut text),
        &call.options,
    )?;
    Ok(String::from_utf8_lossy(&text).into_owned())
}
