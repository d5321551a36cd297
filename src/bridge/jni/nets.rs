//! The operations that make and save nets.

use std::path::{Path, PathBuf};

use super::files::{Output, Read};
use super::operation::{Call, Operation};
use super::registry::{self, Held};
use super::wire::message;
use crate::formats;
use crate::model::{Net, NetBuilder, Spellings, Transition, starved_transitions};
use crate::run::{Meter, Phase, Result};

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(10, "buildNet", build),
        Operation::new(11, "readNet", read),
        Operation::new(12, "writeSlpn", write_slpn),
        Operation::new(13, "writeNet", write_net),
        Operation::new(14, "checkNetFile", check_net_file),
        Operation::new(15, "withWeights", with_weights),
        Operation::new(16, "writePnml", write_pnml),
    ]
}

message! {
    struct PlaceData { name: Option<String>, tokens: u64 }
}

message! {
    struct ArcData { place: u32, tokens: u64 }
}

message! {
    struct TransitionData {
        label: Option<String>,
        spellings: Vec<String>,
        silent_name: Option<String>,
        weight: f64,
        priority: i32,
        inputs: Vec<ArcData>,
        outputs: Vec<ArcData>,
        inhibitors: Vec<ArcData>,
        resets: Vec<ArcData>,
    }
}

message! {
    struct NetData { places: Vec<PlaceData>, transitions: Vec<TransitionData>, warnings: Vec<String> }
}

message! {
    struct NetReply {
        number: u64,
        labels: Vec<Option<String>>,
        weights: Vec<f64>,
        warnings: Vec<String>,
    }
}

impl NetReply {
    pub fn new(net: Net) -> Self {
        let transitions = || net.transitions().iter();
        Self {
            labels: transitions().map(|transition| transition.label.clone()).collect(),
            weights: net.weights(),
            warnings: net.warnings().to_vec(),
            number: registry::hold(net),
        }
    }
}

fn build(request: NetData, call: &Call<'_>) -> Result<NetReply> {
    let mut net = NetBuilder::new();
    for PlaceData { name, tokens } in request.places {
        _ = match name {
            Some(name) => net.named_place(name, tokens),
            None => net.place(tokens),
        };
    }
    let arcs = |arcs: Vec<ArcData>| arcs.into_iter().map(|arc| (arc.place as usize, arc.tokens));
    let (mut silent_names, mut spellings) = (Vec::new(), Vec::new());
    for data in request.transitions {
        silent_names.push(data.silent_name);
        spellings.push(data.spellings);
        net.transition(Transition {
            priority: data.priority,
            inputs: arcs(data.inputs).collect(),
            outputs: arcs(data.outputs).collect(),
            inhibitors: arcs(data.inhibitors).collect(),
            resets: arcs(data.resets).map(|(place, _)| place).collect(),
            ..Transition::new(data.label, data.weight)
        });
    }
    let mut net = net.build()?;
    (net.silent_names, net.warnings) = (silent_names, request.warnings);
    net.spellings = Spellings::new(spellings);
    let starved = starved_transitions(&net, &Meter::start(&call.options, Phase::Reading)?)?;
    let news = starved.filter(|warning| !net.warnings.contains(warning));
    net.warnings.extend(news);
    Ok(NetReply::new(net))
}

impl NetData {
    fn of(net: &Net) -> Self {
        let place =
            |(name, &tokens): (&String, &u64)| PlaceData { name: Some(name.clone()), tokens };
        let arc = |&(place, tokens): &(usize, u64)| ArcData { place: place as u32, tokens };
        let transition = |(index, own): (usize, &Transition)| TransitionData {
            label: own.label.clone(),
            spellings: net.spellings.of(index).to_vec(),
            silent_name: net.silent_names.get(index).cloned().flatten(),
            weight: own.weight,
            priority: own.priority,
            inputs: own.inputs.iter().map(arc).collect(),
            outputs: own.outputs.iter().map(arc).collect(),
            inhibitors: own.inhibitors.iter().map(arc).collect(),
            resets: own.resets.iter().map(|&place| arc(&(place, 1))).collect(),
        };
        Self {
            places: net.places().iter().zip(&net.initial_tokens).map(place).collect(),
            transitions: net.transitions().iter().enumerate().map(transition).collect(),
            warnings: net.warnings().to_vec(),
        }
    }
}

message! {
    struct NetWithData { net: NetReply, data: NetData }
}

impl NetWithData {
    pub fn new(net: Net) -> Self {
        Self { data: NetData::of(&net), net: NetReply::new(net) }
    }
}

fn read(request: Read, call: &Call<'_>) -> Result<NetWithData> {
    formats::read_net(request.input.source(), call.format, &call.options).map(NetWithData::new)
}

message! {
    struct WriteNet { net: Held<Net>, output: Output }
}

fn write_slpn(request: WriteNet, call: &Call<'_>) -> Result<()> {
    formats::write_slpn(&request.net, request.output.sink(), &call.options)
}

fn write_net(WriteNet { net, output }: WriteNet, call: &Call<'_>) -> Result<()> {
    write_by_name(&net, &PathBuf::from(&output.name), output, call)
}

fn write_pnml(WriteNet { net, output }: WriteNet, call: &Call<'_>) -> Result<()> {
    write_by_name(&net, Path::new("net.pnml"), output, call)
}

/// The name tells the format.
fn write_by_name(net: &Net, name: &Path, output: Output, call: &Call<'_>) -> Result<()> {
    let warnings = formats::nets::net_file::write_net_to(net, name, output.sink(), &call.options)?;
    warnings.iter().for_each(|warning| log::warn!("{warning}"));
    Ok(())
}

fn check_net_file(request: WriteNet, _: &Call<'_>) -> Result<()> {
    formats::check_net_file(&request.net, request.output.path)
}

message! {
    struct Reweigh { net: Held<Net>, weights: Vec<f64> }
}

fn with_weights(request: Reweigh, _: &Call<'_>) -> Result<NetReply> {
    request.net.with_weights(&request.weights).map(NetReply::new)
}
