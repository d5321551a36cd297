//! What events do: which are linked, which end a subprocess, and what catches them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::diagram::{Diagram, EventEffect, FlowNodeKind, MOST_ROUNDS};
use super::elements::{
    described, id_of, is_interrupting, name_of, reference, refusal, single_line, without_prefix,
};
use super::fitted::FittedWeights;
use crate::formats::text::xml_tree::Element;
use crate::run::{Meter, Result, Warnings};

#[derive(Clone, PartialEq)]
enum Trigger<'a> {
    /// It comes from outside the process, or goes there.
    Outside {
        /// How often it can, if that is limited.
        most: Option<usize>,
    },
    Terminate,
    Link(String),
    /// Each with what it is about, if the file says.
    Error(Option<&'a str>),
    Escalation(Option<&'a str>),
    Signal(Option<&'a str>),
}

/// Attaches the boundary events, adds a flow for each link, and sets each event's effect.
pub(super) fn connect<'a>(
    diagram: &mut Diagram<'a>,
    definitions: Element<'a>,
    warnings: &mut Warnings,
    meter: &Meter<'_>,
) -> Result<()> {
    let shared: FxHashMap<&str, Element<'a>> =
        definitions.children().map(|own| (id_of(own), own)).collect();
    let triggers: Vec<Trigger<'a>> = diagram
        .nodes
        .iter()
        .map(|node| trigger_of(node.element, &shared))
        .collect::<Result<_>>()?;
    let of_kind = |kind: FlowNodeKind| -> Vec<usize> {
        (0..diagram.nodes.len()).filter(|&own| diagram.nodes[own].kind == kind).collect()
    };
    let [boundaries, throwing, catching] =
        [FlowNodeKind::Boundary, FlowNodeKind::Throwing, FlowNodeKind::Catching].map(of_kind);
    for &boundary in &boundaries {
        attach(diagram, boundary, &triggers[boundary])?;
    }
    for thrower in throwing {
        let (element, scope, trigger) =
            (diagram.nodes[thrower].element, diagram.nodes[thrower].scope, &triggers[thrower]);
        meter.spend(8 * (catching.len() + boundaries.len()))?;
        let mut catchers =
            catching.iter().chain(&boundaries).copied().filter(|&own| triggers[own] == *trigger);
        diagram.nodes[thrower].effect = match trigger {
            Trigger::Link(_) => {
                let target = catchers.find(|&own| diagram.nodes[own].scope == scope);
                diagram.add_flow(
                    element,
                    thrower,
                    target.ok_or_else(|| refusal(element, "links to no event of the same name"))?,
                )?;
                EventEffect::None
            }
            Trigger::Signal(Some(_)) if catchers.next().is_some() => {
                return Err(refusal(
                    element,
                    "signals to another event of its process, which cannot be read as a net",
                ));
            }
            Trigger::Terminate => EventEffect::Ends { scope, boundary: None },
            Trigger::Error(_) | Trigger::Escalation(_) => {
                match catcher_of(diagram, thrower, &triggers) {
                    Some((scope, boundary)) => {
                        // What is thrown inside does not also come from outside.
                        diagram.nodes[boundary].effect = EventEffect::None;
                        match is_interrupting(diagram.nodes[boundary].element) {
                            true => EventEffect::Ends { scope, boundary: Some(boundary) },
                            false => EventEffect::Raises(boundary),
                        }
                    }
                    None if matches!(trigger, Trigger::Escalation(_)) => EventEffect::None,
                    None => {
                        if scope != Diagram::PROCESS {
                            warnings.push(format!(
                                "nothing catches the error of {}, so it ends the whole process",
                                described(element)
                            ));
                        }
                        EventEffect::Ends { scope: Diagram::PROCESS, boundary: None }
                    }
                }
            }
            Trigger::Outside { .. } | Trigger::Signal(_) => EventEffect::None,
        };
    }
    Ok(())
}

/// Marks the events that a simulator or an engine may have logged, unless a task has their name.
///
/// A `fitted` file has a weight for each transition, so there only an event that has one may get a transition.
pub(super) fn name_loggable(diagram: &mut Diagram<'_>, fitted: Option<&FittedWeights<'_>>) {
    let folded = |name: &str| single_line(name).to_lowercase();
    let tasks = diagram.nodes.iter().filter(|node| node.kind == FlowNodeKind::Task);
    let taken: FxHashSet<String> =
        tasks.filter_map(|node| name_of(node.element)).map(folded).collect();
    for node in diagram
        .nodes
        .iter_mut()
        .filter(|node| node.element.name().to_lowercase().ends_with("event"))
    {
        let id = id_of(node.element);
        let has_weight = fitted.is_none_or(|own| {
            ["step", "watch"].iter().any(|part| own.has(&format!("{id} {part} 1/1")))
        });
        node.loggable =
            name_of(node.element).filter(|name| has_weight && !taken.contains(&folded(name)));
    }
}

fn attach(diagram: &mut Diagram<'_>, boundary: usize, trigger: &Trigger<'_>) -> Result<()> {
    let element = diagram.nodes[boundary].element;
    let is_activity = |&own: &usize| {
        matches!(diagram.nodes[own].kind, FlowNodeKind::Task | FlowNodeKind::Subprocess)
    };
    let activity =
        reference(element, "attachedToRef").and_then(|id| diagram.by_id.get(id).copied());
    let activity = activity
        .filter(is_activity)
        .filter(|&own| diagram.nodes[own].scope == diagram.nodes[boundary].scope);
    let activity =
        activity.ok_or_else(|| refusal(element, "is attached to no activity beside it"))?;
    diagram.nodes[activity].boundaries.push(boundary);
    diagram.nodes[boundary].effect = match trigger {
        _ if is_interrupting(element) => EventEffect::Interrupts,
        Trigger::Outside { most: Some(0) } => EventEffect::None,
        &Trigger::Outside { most: Some(most) } if most as u64 > MOST_ROUNDS => {
            let why = format!("counts more than {MOST_ROUNDS} repeats; remove that limit");
            return Err(refusal(element, &why));
        }
        &Trigger::Outside { most: Some(most) } => EventEffect::HappensUpTo(most),
        _ => EventEffect::HappensOften,
    };
    Ok(())
}

/// The nearest subprocess with a boundary event for what is thrown, and that event.
fn catcher_of(
    diagram: &Diagram<'_>,
    thrower: usize,
    triggers: &[Trigger<'_>],
) -> Option<(usize, usize)> {
    let thrown = &triggers[thrower];
    let is_unspecified = |own: &usize| match (thrown, &triggers[*own]) {
        (Trigger::Error(one), Trigger::Error(other))
        | (Trigger::Escalation(one), Trigger::Escalation(other)) => {
            one.is_none() || other.is_none()
        }
        _ => false,
    };
    diagram.scopes_around(thrower).find_map(|scope| {
        let boundaries = || diagram.nodes[scope].boundaries.iter().copied();
        let boundary = boundaries()
            .find(|&own| triggers[own] == *thrown)
            .or_else(|| boundaries().find(is_unspecified));
        Some((scope, boundary?))
    })
}

/// Of an ISO 8601 cycle such as `R2/P1D`, which Camunda may have as the expression `="R2/P1D"`.
fn repeats_of(cycle: &str) -> Option<usize> {
    cycle
        .trim_start_matches(|own: char| !own.is_alphanumeric())
        .strip_prefix(['R', 'r'])?
        .split_once('/')?
        .0
        .parse()
        .ok()
}

fn trigger_of<'a>(
    event: Element<'a>,
    shared: &FxHashMap<&str, Element<'a>>,
) -> Result<Trigger<'a>> {
    let definition = |child: Element<'a>| match child.is("eventDefinitionRef") {
        true => shared.get(without_prefix(child.content())).copied(),
        false => child.name().ends_with("EventDefinition").then_some(child),
    };
    let definitions = || event.children().filter_map(definition);
    // Signavio writes this pair for an event with several triggers.
    if ["cancelEventDefinition", "terminateEventDefinition"]
        .iter()
        .all(|name| definitions().any(|own| own.is(name)))
    {
        return Ok(Trigger::Outside { most: None });
    }
    let triggers = definitions().map(|own| {
        // Two errors with the same code are the same.
        let about = |reference_key: &str, code_key: &str| {
            let id = reference(own, reference_key)?;
            Some(
                shared
                    .get(id)
                    .and_then(|&declared| declared.attribute(code_key))
                    .filter(|code| !code.is_empty())
                    .unwrap_or(id),
            )
        };
        Ok(match own.name().trim_end_matches("EventDefinition") {
            "message" | "conditional" => Trigger::Outside { most: None },
            "timer" => {
                Trigger::Outside { most: own.label("timeCycle").map_or(Some(1), repeats_of) }
            }
            "terminate" => Trigger::Terminate,
            "link" => {
                Trigger::Link(single_line(name_of(own).or(name_of(event)).unwrap_or_default()))
            }
            "error" => Trigger::Error(about("errorRef", "errorCode")),
            "escalation" => Trigger::Escalation(about("escalationRef", "escalationCode")),
            "signal" => Trigger::Signal(reference(own, "signalRef")),
            _ => {
                return Err(refusal(
                    event,
                    &format!("has a <{}>, which cannot be read as a net", own.name()),
                ));
            }
        })
    });
    let mut triggers: Vec<Trigger<'a>> = triggers.collect::<Result<_>>()?;
    let is_outside =
        |own: &Trigger<'_>| matches!(own, Trigger::Outside { .. } | Trigger::Signal(_));
    match triggers.len() {
        1 => Ok(triggers.remove(0)),
        _ if triggers.iter().all(is_outside) => Ok(Trigger::Outside { most: None }),
        _ => Err(refusal(event, "has several definitions, which cannot be read as a net")),
    }
}
