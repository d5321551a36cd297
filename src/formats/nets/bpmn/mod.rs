//! BPMN 2.0. One of the [`pools`] is read into a [`diagram`], with its [`events`] and [`probabilities`], and
//! [`translation`] makes that a net. [`write`] puts a net's probabilities back into the file.

mod diagram;
mod elements;
mod events;
mod inclusive_joins;
mod pools;
mod probabilities;
mod tokens;
mod translation;
pub(crate) mod write;

use std::sync::Arc;

use self::diagram::Diagram;
use self::elements::single_line;
use self::translation::Translation;
use super::draft::Draft;
use crate::formats::ReadOptions;
use crate::formats::input::Text;
use crate::formats::text::xml_tree::Tree;
use crate::model::{BpmnBranch, BpmnOrigin, Net, Semantics, Spellings, Survey};
use crate::run::{Meter, Result};

const SURVEYED_MARKINGS: usize = 10_000;

pub(crate) fn read(text: &mut Text<'_>, options: &ReadOptions) -> Result<Draft> {
    text.keep_bytes();
    let document = Tree::read(text)?;
    let file = text.take_bytes();
    let meter = &text.meter.fresh_holding(document.bytes() + file.len());
    let mut warnings = Vec::new();
    let process = pools::choose(document.root(), options.pool.as_deref(), &mut warnings)?;
    let mut diagram = Diagram::read(process, document.root(), &mut warnings, meter)?;
    events::connect(&mut diagram, document.root(), &mut warnings, meter)?;
    let has_probabilities = probabilities::read(&mut diagram, document.root(), &mut warnings)?;
    let mut net = Translation::of(&diagram, meter)?;
    let mut draft = match has_probabilities {
        true => net.fuse().map(|()| net.draft())?,
        false => net.unweighted_draft()?,
    };
    draft.warnings.append(&mut warnings);
    draft.warnings.extend(deadlock(&net.draft().finish(&ReadOptions::default())?, meter)?);
    // A log may have an activity as it is drawn, with its line breaks, or on one line.
    let respell = |label: &mut Option<String>| match label.as_deref().map(single_line) {
        Some(plain) if Some(&plain) != label.as_ref() => {
            label.replace(plain.clone()).into_iter().chain([plain]).collect()
        }
        _ => Vec::new(),
    };
    draft.spellings =
        Spellings::new(draft.transitions.iter_mut().map(|own| respell(&mut own.label)));
    let passes = net.transitions.into_iter().map(|own| own.passes).collect();
    draft.bpmn = Some(Arc::new(BpmnOrigin { file, branches: branches(&diagram), passes }));
    Ok(draft)
}

fn branches(diagram: &Diagram<'_>) -> Vec<BpmnBranch> {
    let branch = |(index, flow): (usize, &diagram::SequenceFlow<'_>)| BpmnBranch {
        id: flow.id.to_owned(),
        flow: index,
        split: diagram.number_of_split(flow.source),
    };
    diagram
        .flows
        .iter()
        .enumerate()
        .filter(|(_, flow)| diagram.is_optional(flow))
        .map(branch)
        .collect()
}

fn deadlock(net: &Net, meter: &Meter<'_>) -> Result<Option<String>> {
    let mut is_inner = vec![false; net.places().len()];
    net.transitions()
        .iter()
        .flat_map(|own| own.input_places())
        .for_each(|place| is_inner[place] = true);
    let survey = Survey::of(net, SURVEYED_MARKINGS, meter)?;
    let finals = (0..).zip(&survey.moves).filter(|(_, moves)| moves.is_empty());
    let mut markings = finals.map(|(id, _)| survey.markings.get(id));
    let stuck = markings.find(|marking| Net::tokens_in(marking).any(|(place, _)| is_inner[place]));
    Ok(stuck.map(|marking| {
        format!(
            "the model can get stuck at {}, and such a run counts as a case that ends there",
            net.describe(marking)
        )
    }))
}
