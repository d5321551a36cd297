//! BPMN 2.0. One of the [`pools`] is read into a [`diagram`], with its [`events`] and [`probabilities`], and
//! [`translation`] makes that a net. [`write`] puts a net's probabilities and its [`fitted`] weights back into
//! the file.

mod boundary_odds;
mod diagram;
mod elements;
mod events;
mod fitted;
mod inclusive_joins;
mod inclusive_odds;
mod pools;
mod probabilities;
mod simulation;
mod single_entries;
mod tokens;
mod translation;
pub(crate) mod write;

use std::sync::Arc;

use self::diagram::{Diagram, SplitKind};
use self::elements::{id_of, single_line};
use self::fitted::FittedWeights;
use self::translation::Translation;
use super::draft::Draft;
use super::routing::RoutedTransition;
use crate::formats::ReadOptions;
use crate::formats::input::Text;
use crate::formats::text::xml_tree::Tree;
use crate::model::{BpmnBranch, BpmnOrigin, BpmnStep, Finals, Spellings, Transition};
use crate::run::{Message, Result, Warnings};

pub(crate) fn read(text: &mut Text<'_>, options: &ReadOptions) -> Result<Draft> {
    text.keep_bytes();
    let document = Tree::read(text)?;
    let file = text.take_bytes();
    let meter = &text.meter.fresh_holding(document.bytes() + file.len());
    let mut warnings = Warnings::default();
    let process = pools::choose(document.root(), options.pool.as_deref(), &mut warnings)?;
    let fitted = FittedWeights::find(document.root(), process)?;
    let mut scenario = options.scenario.as_deref();
    if fitted.is_some() && scenario.take().is_some() {
        warnings.push(Message::ignored("scenario", "the file has fitted weights"));
    }
    let stated = simulation::stated_in(
        document.root(),
        scenario,
        fitted.as_ref().map(|own| &own.stated_then),
    )?;
    let mut diagram = Diagram::read(process, document.root(), &stated, &mut warnings, meter)?;
    events::connect(&mut diagram, document.root(), &mut warnings, meter)?;
    let odds = probabilities::read(&mut diagram, &stated, &mut warnings)?;
    events::name_loggable(&mut diagram, fitted.as_ref());
    boundary_odds::weigh(&mut diagram, &mut warnings, meter)?;
    let mut net = Translation::of(&diagram, meter)?;
    let mut draft = if odds.are_any_stated || fitted.is_some() {
        net.fuse()?;
        warnings.extend(
            fitted.map_or(odds.unstated, |own| own.apply(&mut net.transitions, &diagram, &stated)),
        );
        net.draft()
    } else {
        net.unweighted_draft()?
    };
    draft.warnings.add(&warnings);
    draft.finals = ends_of(&draft);
    // A log may have an activity as it is drawn, with its line breaks, or on one line.
    let respell = |(own, routed): (&mut Transition, &RoutedTransition)| {
        let Some(drawn) = routed.label.as_ref().or(routed.event.as_ref()) else {
            return Vec::new();
        };
        let plain = single_line(drawn);
        own.label = own.label.is_some().then(|| plain.clone());
        match &plain == drawn {
            true => Vec::from_iter(routed.event.clone()),
            false => vec![drawn.clone(), plain],
        }
    };
    draft.spellings =
        Spellings::new(draft.transitions.iter_mut().zip(&net.transitions).map(respell));
    let steps = net
        .transitions
        .into_iter()
        .map(|own| BpmnStep { key: own.key, passes: own.passes })
        .collect();
    let (process, branches) = (id_of(process).to_owned(), branches(&diagram));
    let chance =
        |node: &diagram::FlowNode<'_>| Some((id_of(node.element).to_owned(), node.chance?));
    let chances = diagram.nodes.iter().filter_map(chance).collect();
    draft.bpmn = Some(Arc::new(BpmnOrigin { file, process, branches, chances, steps }));
    Ok(draft)
}

fn branches(diagram: &Diagram<'_>) -> Vec<BpmnBranch> {
    let branch = |(index, flow): (usize, &diagram::SequenceFlow<'_>)| BpmnBranch {
        id: flow.id.to_owned(),
        flow: flow.is_optional.then_some(index),
        split: diagram.number_of_split(flow.source),
    };
    diagram
        .flows
        .iter()
        .enumerate()
        .filter(|(_, flow)| diagram.splits[flow.source] != SplitKind::All)
        .map(branch)
        .collect()
}

/// A case is over when all its tokens have come to where no flow leads on.
fn ends_of(draft: &Draft) -> Finals {
    let mut is_end = vec![true; draft.place_names.len()];
    let taken = draft.transitions.iter().flat_map(Transition::input_places);
    taken.for_each(|place| is_end[place] = false);
    Finals::Within((0..is_end.len()).filter(|&place| is_end[place]).collect())
}
