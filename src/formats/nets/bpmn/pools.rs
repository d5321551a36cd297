//! Chooses the process to read.

use rustc_hash::{FxHashMap, FxHashSet};

use super::elements::{
    id_of, is_attached_flow, name_of, reference, refusal, single_line, title_of, without_prefix,
};
use crate::formats::text::xml_tree::Element;
use crate::run::{Error, MessageKind, Result, Warnings, message, option};

const LISTED_POOLS: usize = 20;

pub(super) fn choose<'a>(
    definitions: Element<'a>,
    wanted: Option<&str>,
    warnings: &mut Warnings,
) -> Result<Element<'a>> {
    let participants = definitions.all("collaboration").flat_map(|own| own.all("participant"));
    let pools: FxHashMap<&str, Element<'_>> =
        participants.filter_map(|own| Some((reference(own, "processRef")?, own))).collect();
    let pool_of = |process: Element<'_>| pools.get(without_prefix(id_of(process))).copied();
    let has_flow = |process: &Element<'_>| {
        let is_activity = |name: &str| {
            ["task", "subprocess", "callactivity"].iter().any(|end| name.ends_with(end))
        };
        process
            .children()
            .any(|own| is_attached_flow(own) || is_activity(&own.name().to_lowercase()))
    };
    let processes: Vec<Element<'a>> = definitions.all("process").filter(has_flow).collect();
    let called: FxHashSet<&str> =
        definitions.descendants().filter_map(|own| reference(own, "calledElement")).collect();
    let is_called =
        |process: Element<'_>| pool_of(process).is_none() && called.contains(id_of(process));
    let uncalled: Vec<Element<'a>> =
        processes.iter().copied().filter(|&own| !is_called(own)).collect();
    let title = |process: Element<'_>| {
        title_of(pool_of(process).filter(|&pool| name_of(pool).is_some()).unwrap_or(process))
    };
    let listed = |all: &[Element<'a>]| {
        let entries = all
            .iter()
            .take(LISTED_POOLS)
            .map(|&own| format!("{:?} (id {:?})", title(own), id_of(own)));
        entries.collect::<Vec<_>>().join(", ")
    };
    let is_named = |process: Element<'_>, name: &str| {
        let has_it = |own: Element<'_>| {
            id_of(own) == name || name_of(own).map(single_line) == Some(single_line(name))
        };
        has_it(process) || pool_of(process).is_some_and(has_it)
    };
    let candidates: Vec<Element<'a>> = match wanted {
        Some(name) => processes.iter().copied().filter(|&own| is_named(own, name)).collect(),
        None if uncalled.is_empty() => processes.clone(),
        None => uncalled.clone(),
    };
    match (&candidates[..], wanted) {
        (&[only], _) => {
            if uncalled.len() > 1 {
                warnings.push(format!("only the pool {:?} was read, and messages from the others were taken to come when needed", title(only)));
            }
            Ok(only)
        }
        ([], Some(name)) if !processes.is_empty() => Err(Error::input(message![
            option("pool"),
            format!(" names {name:?}, but the BPMN file has "),
            listed(&processes)
        ])),
        ([], _) => Err(match definitions.child("choreography") {
            Some(choreography) => {
                refusal(choreography, "is not a process, and only processes are read")
            }
            None => definitions.error("the BPMN file has no <process> with anything in it"),
        }),
        (several, _) => {
            let refusal =
                message![format!("the BPMN file has {} pools or processes", several.len())]
                    .of_kind(MessageKind::SeveralPools)
                    .remedy(message![
                        "give the name or id of one with ",
                        option("pool"),
                        ": ",
                        listed(several)
                    ]);
            Err(Error::input(
                several
                    .iter()
                    .fold(refusal, |refusal, &own| refusal.with_value(id_of(own), title(own))),
            ))
        }
    }
}
