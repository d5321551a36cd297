//! The operations that make and save nets.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::data::data;
use super::files::{Output, Read};
use super::operation::{Call, Operation};
use super::registry::{self, Held};
use crate::formats;
use crate::formats::nets::draft::{Draft, warn_of_starvation};
use crate::formats::nets::timing::Policy;
use crate::model::{DelayPolicy, Distribution, Timing};
use crate::model::{Finals, Net, Spellings, Tokens, Transition};
use crate::run::wire::malformed;
use crate::run::{Error, Meter, Phase, Result, Warnings};

data! { struct WithWeight { net: Held<Net>, name: String, weight: f64 } }
data! { struct WithLog { net: Held<Net>, log: Held<crate::model::Log> } }

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(10, "buildNet", build),
        Operation::new(11, "readNet", read),
        Operation::new(12, "writeSlpn", write_slpn),
        Operation::new(13, "writeNet", write_net),
        Operation::new(14, "checkNetFile", check_net_file),
        Operation::new(15, "withWeights", with_weights),
        Operation::new(16, "writePnml", write_pnml),
        Operation::new(17, "finishNet", finish),
        Operation::new(18, "withWeight", |WithWeight { net, name, weight }, _| {
            net.with_weight(&name, weight).map(NetReply::new)
        }),
        Operation::new(19, "withLog", |WithLog { net, log }, call| {
            net.with_log(&log, &call.options).map(NetReply::new)
        }),
    ]
}

data! {
    struct PlaceData { name: Option<String>, tokens: u64 }
}

data! {
    struct ArcData { place: u32, tokens: u64 }
}

data! {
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
        is_barred: bool,
    }
}

data! {
    struct NetData {
        places: Vec<PlaceData>,
        transitions: Vec<TransitionData>,
        final_markings: Vec<Vec<ArcData>>,
        /// Of a BPMN model, the places in which a case's tokens end.
        end_places: Option<Vec<u32>>,
        timing: Option<TimingData>,
        warnings: Warnings,
    }
}

data! {
    struct DistributionData { kind: String, parameters: Vec<f64> }
}

data! {
    /// Without `is_race`, the file did not tell.
    struct TimingData {
        distributions: Vec<Option<DistributionData>>,
        is_race: Option<bool>,
        unit: Option<String>,
        is_of_pm4py: bool,
    }
}

impl TimingData {
    fn of(timing: &Timing) -> Self {
        let data = |Distribution { kind, parameters }| DistributionData { kind, parameters };
        Self {
            distributions: timing.distributions.iter().map(|own| own.clone().map(data)).collect(),
            is_race: (timing.policy != DelayPolicy::Unstated)
                .then_some(timing.policy == DelayPolicy::Race),
            unit: timing.unit.map(str::to_owned),
            is_of_pm4py: timing.is_of_pm4py,
        }
    }

    fn into_timing(self, transitions: usize) -> Result<Timing> {
        let distribution = |own: Option<DistributionData>| {
            own.and_then(|own| Distribution::named(&own.kind, own.parameters))
        };
        let timing = Timing {
            distributions: self.distributions.into_iter().map(distribution).collect(),
            policy: self.is_race.map_or(DelayPolicy::Unstated, |races| {
                if races { DelayPolicy::Race } else { DelayPolicy::InTurn }
            }),
            unit: self.unit.as_deref().and_then(Timing::unit_named),
            is_of_pm4py: self.is_of_pm4py,
        };
        (timing.distributions.len() == transitions).then_some(timing).ok_or_else(malformed)
    }
}

data! {
    struct NetReply {
        number: u64,
        labels: Vec<Option<String>>,
        weights: Vec<f64>,
        warnings: Warnings,
    }
}

impl NetReply {
    pub fn new(net: Net) -> Self {
        let transitions = || net.transitions().iter();
        Self {
            labels: transitions().map(|transition| transition.label.clone()).collect(),
            weights: net.weights(),
            warnings: net.warnings.clone(),
            number: registry::hold(net),
        }
    }
}

fn build(mut request: NetData, call: &Call<'_>) -> Result<NetReply> {
    let timing = request.take_timing()?;
    let mut net = request.into_draft()?.build()?;
    net.timing = timing.map(Arc::new);
    warn_of_starvation(&mut net, &Meter::start(&call.options, Phase::Reading)?)?;
    Ok(NetReply::new(net))
}

data! { struct Finish { net: NetData } }

fn finish(Finish { net }: Finish, call: &Call<'_>) -> Result<NetWithData> {
    let meter = Meter::start(&call.options, Phase::Reading)?;
    net.into_unfinished()?.finish(call.format, &meter).map(NetWithData::new)
}

impl NetData {
    fn take_timing(&mut self) -> Result<Option<Timing>> {
        self.timing.take().map(|own| own.into_timing(self.transitions.len())).transpose()
    }

    /// Its timing and final markings are still to be read as those of a file.
    pub fn into_unfinished(mut self) -> Result<Draft> {
        let timing = self.take_timing()?;
        let mut draft = self.into_draft()?;
        if let Some(Timing { distributions, policy, unit, .. }) = timing {
            (draft.timing.distributions, draft.timing.unit) = (distributions, unit);
            draft.timing.policy = match policy {
                DelayPolicy::Race => Policy::Race,
                DelayPolicy::InTurn => Policy::Preselection,
                DelayPolicy::Unstated => Policy::Unstated,
            };
        }
        Ok(draft)
    }

    fn into_draft(self) -> Result<Draft> {
        let mut draft = Draft { warnings: self.warnings, ..Draft::default() };
        for (index, PlaceData { name, tokens }) in self.places.into_iter().enumerate() {
            draft.add_place(name.unwrap_or_else(|| format!("p{index}")), tokens);
        }
        let arcs =
            |arcs: Vec<ArcData>| arcs.into_iter().map(|arc| (arc.place as usize, arc.tokens));
        let mut spellings = Vec::new();
        for data in self.transitions {
            draft.silent_names.push(data.silent_name);
            spellings.push(data.spellings);
            draft.add_transition(Transition {
                priority: data.priority,
                inputs: arcs(data.inputs).collect(),
                outputs: arcs(data.outputs).collect(),
                inhibitors: arcs(data.inhibitors).collect(),
                resets: arcs(data.resets).map(|(place, _)| place).collect(),
                is_barred: data.is_barred,
                ..Transition::new(data.label, data.weight)
            });
        }
        draft.spellings = Spellings::new(spellings);
        let listed: Vec<Tokens> =
            self.final_markings.into_iter().map(|own| arcs(own).collect()).collect();
        let places = draft.place_names.len();
        if let Some((place, _)) = listed.iter().flatten().find(|&&(place, _)| place >= places) {
            return Err(Error::input(format!(
                "a final marking has place {place}, but there are {places} places"
            )));
        }
        draft.finals = match self.end_places {
            Some(ends) => Finals::Within(ends.into_iter().map(|place| place as usize).collect()),
            None => Finals::listed(listed),
        };
        Ok(draft)
    }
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
            is_barred: own.is_barred,
        };
        let (final_markings, end_places) = match &net.finals {
            Finals::Any => (Vec::new(), None),
            Finals::Listed(all) => {
                (all.iter().map(|own| own.iter().map(arc).collect()).collect(), None)
            }
            Finals::Within(places) => {
                (Vec::new(), Some(places.iter().map(|&own| own as u32).collect()))
            }
        };
        Self {
            places: net.places().iter().zip(&net.initial_tokens).map(place).collect(),
            transitions: net.transitions().iter().enumerate().map(transition).collect(),
            final_markings,
            timing: net.timing.as_deref().map(TimingData::of),
            end_places,
            warnings: net.warnings.clone(),
        }
    }
}

data! {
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

data! {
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

data! {
    struct Reweigh { net: Held<Net>, weights: Vec<f64> }
}

fn with_weights(request: Reweigh, _: &Call<'_>) -> Result<NetReply> {
    request.net.with_weights(&request.weights).map(NetReply::new)
}
