//! The probabilities in the simulation data of BPSim, BIMP and Apromore.

use rustc_hash::FxHashMap;

use super::diagram::Stated;
use super::elements::{id_of, name_of, reference, refusal, single_line, spelled, title_of};
use crate::formats::text::number;
use crate::formats::text::xml_tree::Element;
use crate::run::{Error, Message, MessageKind, Result, message, option};

/// BPSim's, and those of BIMP and Apromore, which overrule them. A fitted file goes by the scenario
/// that has what was `stated_then`, or else by the first.
pub(super) fn stated_in<'a>(
    definitions: Element<'a>,
    wanted: Option<&str>,
    stated_then: Option<&Stated<'_>>,
) -> Result<Stated<'a>> {
    let of_bimp = |own: Element<'a>| {
        Some((own, reference(own, "elementId")?, own.attribute("executionProbability")?))
    };
    let bimp = probabilities(definitions.descendants().filter_map(of_bimp), false)?;
    // A scenario with results only tells what a simulation of another one gave.
    let is_input = |own: &Element<'_>| own.is("Scenario") && reference(*own, "result").is_none();
    let all: Vec<Element<'a>> = definitions.descendants().filter(is_input).collect();
    let is_wanted = |&own: &Element<'_>| {
        wanted.is_none_or(|name| {
            id_of(own) == name || name_of(own).map(single_line) == Some(single_line(name))
        })
    };
    let mut readings: Vec<(Element<'a>, Stated<'a>)> = Vec::new();
    for scenario in all.iter().copied().filter(is_wanted) {
        let mut stated = of_scenario(scenario, &all)?;
        if !stated.is_empty() || wanted.is_some() {
            stated.extend(&bimp);
            readings.push((scenario, stated));
        }
    }
    let listed = |scenarios: &[Element<'_>]| {
        let entries = scenarios.iter().map(|&own| format!("{:?}", title_of(own)));
        entries.collect::<Vec<_>>().join(", ")
    };
    let is_as_then = |(_, own): &&(Element<'_>, Stated<'_>)| {
        let is_same = |(id, &then): (&&str, &f64)| {
            own.get(id).is_some_and(|&now| spelled(now) == spelled(then))
        };
        stated_then.is_some_and(|all| all.iter().all(is_same))
    };
    match (readings.iter().find(is_as_then).or(readings.first()), wanted) {
        (None, None) => Ok(bimp),
        (None, Some(name)) => Err(Error::input(message![
            option("scenario"),
            format!(" names {name:?}, but the BPMN file has "),
            if all.is_empty() { "no BPSim scenario".to_owned() } else { listed(&all) }
        ])),
        (Some((_, first)), _)
            if stated_then.is_some() || readings.iter().all(|(_, own)| own == first) =>
        {
            Ok(first.clone())
        }
        (Some(_), _) => {
            let several: Vec<Element<'_>> = readings.iter().map(|&(own, _)| own).collect();
            let remedy = message![
                "give the name or id of one with ",
                option("scenario"),
                ": ",
                listed(&several)
            ];
            let refusal =
                message!["the BPMN file has BPSim scenarios with different probabilities"]
                    .of_kind(MessageKind::SeveralScenarios)
                    .remedy(remedy);
            let name = |refusal: Message, &own: &Element<'_>| {
                refusal.with_value(id_of(own), title_of(own))
            };
            Err(Error::input(several.iter().fold(refusal, name)))
        }
    }
}

/// With what it inherits from others.
fn of_scenario<'a>(scenario: Element<'a>, all: &[Element<'a>]) -> Result<Stated<'a>> {
    let parent = |&own: &Element<'a>| {
        let id = reference(own, "inherits")?;
        all.iter().copied().find(|&other| id_of(other) == id)
    };
    let line: Vec<Element<'a>> =
        std::iter::successors(Some(scenario), parent).take(all.len()).collect();
    let mut entries = Vec::new();
    for parameters in line.into_iter().rev().flat_map(Element::children) {
        let control = parameters.child("ControlParameters");
        let (Some(id), Some(probability)) = (
            reference(parameters, "elementRef").or(reference(parameters, "elementId")),
            control.and_then(|own| own.child("Probability")),
        ) else {
            continue;
        };
        let given: Vec<Element<'a>> =
            probability.children().filter(|own| !own.is("ResultRequest")).collect();
        let Some(first) = given.first() else { continue };
        match first.attribute("value") {
            Some(text) if given.iter().all(|own| own.attribute("value") == Some(text)) => {
                entries.push((parameters, id, text))
            }
            None if given.len() == 1 && first.name().ends_with("Parameter") => {}
            _ => {
                let why = format!("gives {id:?} a probability that is not one fixed number");
                return Err(refusal(scenario, &why));
            }
        }
    }
    probabilities(entries.into_iter(), true)
}

/// From the element that says it, the id that it is about, and the number. jBPM's are all percentages, which shows in
/// any number above 1.
fn probabilities<'a>(
    entries: impl Iterator<Item = (Element<'a>, &'a str, &'a str)>,
    may_be_percent: bool,
) -> Result<Stated<'a>> {
    let (mut stated, mut whole) = (FxHashMap::default(), 1.0);
    for (element, id, text) in entries.filter(|(_, _, text)| !text.trim().is_empty()) {
        let what = format!("the probability of {id:?}");
        let value = number::parse(text, &what).map_err(|error| element.locate(error))?;
        if may_be_percent && value > 1.0 {
            whole = 100.0;
        }
        if !(0.0..=whole).contains(&value) {
            return Err(element.error(format!("{what} is {value}, but must be from 0 to {whole}")));
        }
        stated.insert(id, value);
    }
    stated.values_mut().for_each(|value| *value /= whole);
    Ok(stated)
}
