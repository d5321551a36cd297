//! A fit's own weights, in an extension element beside the branch probabilities.
//!
//! Those cannot tell the order of parallel tasks, which inclusive branches go together, or the odds of boundary events
//! and loop markers. The element also repeats the probabilities, so that a later edit of them shows, and counts.

use std::fmt::Write;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::diagram::{Diagram, FlowNodeKind, Stated};
use super::elements::{escaped, id_of, spelled, without_prefix};
use crate::formats::nets::routing::RoutedTransition;
use crate::formats::text::number;
use crate::formats::text::xml_tree::Element;
use crate::model::BpmnOrigin;
use crate::run::Result;

pub(super) const ELEMENT: &str = "fittedWeights";
/// Its number is the version of the keys that [`translation`](super::translation) gives to steps.
const NAMESPACE: &str = "urn:slpn-native:bpmn:1";
const NAMED_STEPS: usize = 5;

pub(super) struct FittedWeights<'a> {
    by_key: FxHashMap<&'a str, f64>,
    pub stated_then: Stated<'a>,
}

impl<'a> FittedWeights<'a> {
    pub fn find(definitions: Element<'a>, process: Element<'a>) -> Result<Option<Self>> {
        let is_for_it =
            |own: &Element<'_>| own.is(ELEMENT) && own.attribute("process") == Some(id_of(process));
        let Some(element) = definitions.descendants().find(is_for_it) else { return Ok(None) };
        let entry = |own: Element<'a>| {
            let value =
                number::parse(own.attribute("value").unwrap_or_default(), "a fitted weight");
            Ok((own.attribute("of").unwrap_or_default(), value.map_err(|error| own.locate(error))?))
        };
        let by_key = element.all("weight").map(entry).collect::<Result<_>>()?;
        Ok(Some(Self {
            by_key,
            stated_then: element.all("probability").map(entry).collect::<Result<_>>()?,
        }))
    }

    pub fn has(&self, key: &str) -> bool {
        self.by_key.contains_key(key)
    }

    /// Weighs the transitions, except where the model has changed since. Returns a warning if it has.
    pub fn apply(
        &self,
        transitions: &mut [RoutedTransition],
        diagram: &Diagram<'_>,
        stated: &Stated<'_>,
    ) -> Option<String> {
        let is_edited = |&flow: &usize| {
            let id = without_prefix(diagram.flows[flow].id);
            diagram.flows[flow].is_optional && stated.get(id) != self.stated_then.get(id)
        };
        let splits = diagram.nodes.iter().filter(|node| node.kind != FlowNodeKind::Parallel);
        let edited_splits = splits.filter(|node| node.outgoing.iter().any(is_edited));
        let has_new_chance = |&index: &usize| {
            let node = &diagram.nodes[index];
            let then = self.stated_then.get(without_prefix(id_of(node.element)));
            then.is_some_and(|&then| node.chance.map(spelled) != Some(spelled(then)))
        };
        let edited_events = (0..diagram.nodes.len()).filter(has_new_chance);
        let edited: FxHashSet<usize> = edited_splits
            .flat_map(|node| node.outgoing.clone())
            .chain(edited_events.map(|node| diagram.number_of_race(node)))
            .collect();
        let has_changed = |own: &RoutedTransition| {
            !self.has(&own.key) || own.passes.iter().any(|part| edited.contains(part))
        };
        // Weights only mean something beside their rivals.
        let mut is_stale: Vec<bool> = transitions.iter().map(has_changed).collect();
        let mut takers = FxHashMap::<usize, Vec<usize>>::default();
        for (index, own) in transitions.iter().enumerate() {
            own.inputs.iter().for_each(|&place| takers.entry(place).or_default().push(index));
        }
        let mut pending: Vec<usize> =
            (0..is_stale.len()).filter(|&index| is_stale[index]).collect();
        while let Some(index) = pending.pop() {
            let rivals = transitions[index].inputs.iter().filter_map(|place| takers.remove(place));
            pending.extend(
                rivals.flatten().filter(|&rival| !std::mem::replace(&mut is_stale[rival], true)),
            );
        }
        let mut stale = Vec::new();
        for (own, is_stale) in transitions.iter_mut().zip(is_stale) {
            match is_stale {
                true => stale.push(own.label.clone().unwrap_or_else(|| own.name.clone())),
                false => own.weight = self.by_key[&*own.key],
            }
        }
        (!stale.is_empty()).then(|| {
            format!(
                "the model has changed since it was fitted, so {} of its steps have the file's probabilities or \
                 equal odds in place of fitted weights, such as {:?}",
                stale.len(),
                &stale[..stale.len().min(NAMED_STEPS)]
            )
        })
    }
}

/// The element for these weights, beside the `probabilities` that are written with them.
pub(super) fn element(
    origin: &BpmnOrigin,
    weights: &[f64],
    probabilities: &IndexMap<&str, f64>,
) -> Result<String> {
    let process = escaped(&origin.process)?;
    let mut text = format!("<slpn:{ELEMENT} xmlns:slpn=\"{NAMESPACE}\" process=\"{process}\">");
    for (step, weight) in origin.steps.iter().zip(weights) {
        _ = write!(text, "<slpn:weight of=\"{}\" value=\"{weight:?}\"/>", escaped(&step.key)?);
    }
    let chances = origin.chances.iter().map(|(event, chance)| (event.as_str(), *chance));
    for (flow, probability) in probabilities.iter().map(|(&id, &own)| (id, own)).chain(chances) {
        let flow = escaped(without_prefix(flow))?;
        _ = write!(text, "<slpn:probability of=\"{flow}\" value=\"{}\"/>", spelled(probability));
    }
    Ok(text + &format!("</slpn:{ELEMENT}>"))
}
