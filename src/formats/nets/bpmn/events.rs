//! What events do: which are linked, which end a subprocess, and what catches them.

use rustc_hash::FxHashMap;

use super::diagram::{Diagram, EventEffect, FlowNodeKind, Rounds};
use super::elements::{
    described, id_of, is_interrupting, name_of, reference, refusal, single_line, without_prefix,
};
use crate::formats::text::xml_tree::Element;
use crate::run::{Meter, Result, Warnings};

#[derive(Clone, PartialEq)]
enum Trigger<'a> {
    /// It comes from outside the process, or goes there.
    Outside {
        repeats: bool,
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
    for activity in &diagram.nodes {
        let is_once = |own: &&usize| diagram.nodes[**own].effect == EventEffect::HappensOnce;
        let allowed =
            usize::from(activity.kind == FlowNodeKind::Task && activity.rounds == Rounds::ONCE);
        if let Some(&timer) = activity.boundaries.iter().filter(is_once).nth(allowed) {
            let why = "is a timer that does not interrupt, and only one such can be read, on a task without a loop";
            return Err(refusal(diagram.nodes[timer].element, why));
        }
    }
    Ok(())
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
        Trigger::Outside { repeats: false } => EventEffect::HappensOnce,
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

fn trigger_of<'a>(
    event: Element<'a>,
    shared: &FxHashMap<&str, Element<'a>>,
) -> Result<Trigger<'a>> {
    let definition = |child: Element<'a>| match child.is("eventDefinitionRef") {
        true => shared.get(without_prefix(child.content())).copied(),
        false => child.name().ends_with("EventDefinition").then_some(child),
    };
    let triggers = event.children().filter_map(definition).map(|own| {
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
            "message" | "conditional" => Trigger::Outside { repeats: true },
            "timer" => {
                let cycle = own.label("timeCycle").map(str::trim);
                let is_counted = cycle
                    .and_then(|own| own.strip_prefix('R'))
                    .is_some_and(|own| own.starts_with(|c: char| c.is_ascii_digit()));
                if is_counted && event.is("boundaryEvent") && !is_interrupting(event) {
                    return Err(refusal(
                        event,
                        "counts its repeats, which cannot be read as a net",
                    ));
                }
                Trigger::Outside { repeats: cycle.is_some() }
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
        _ if triggers.iter().all(is_outside) => Ok(Trigger::Outside { repeats: true }),
        _ => Err(refusal(event, "has several definitions, which cannot be read as a net")),
    }
}
