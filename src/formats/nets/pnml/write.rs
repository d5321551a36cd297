//! Writes stochastic PNML, in the dialect that ProM and pm4py share.

use quick_xml::escape::escape;

use super::transition::INVISIBLE;
use crate::formats::nets::finals;
use crate::formats::output::{Sink, SinkWriter};
use crate::formats::text::number::excerpt;
use crate::formats::text::xml_text::is_legal;
use crate::model::{DelayPolicy, Distribution, Net, Transition};
use crate::run::{Error, Options, Result};

const GRAMMAR: &str = "http://www.pnml.org/version-2009/grammar/pnmlcoremodel";
const TOOL: &str = "<toolspecific tool=\"StochasticPetriNet\" version=\"0.2\">";

/// Writes a net as stochastic PNML, with its names, weights, priorities, delays and arc types. Fails on a
/// label that would not be read back as it is, such as one with a control character.
pub fn write_pnml<'a>(net: &Net, sink: impl Into<Sink<'a>>, options: &Options<'_>) -> Result<()> {
    check_writable(net)?;
    let finals = finals::to_write(net, options)?;
    sink.into().write(options, |out| {
        out.line("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<pnml>")?;
        out.line(format_args!("  <net id=\"net\" type=\"{GRAMMAR}\">\n    {}", name("net")))?;
        write_properties(out, "    ", &net_properties(net))?;
        out.line("    <page id=\"page\">")?;
        for (place, (own_name, &tokens)) in net.places().iter().zip(&net.initial_tokens).enumerate()
        {
            let marking =
                if tokens > 0 { labelled("initialMarking", tokens) } else { String::new() };
            out.line(format_args!(
                "      <place id=\"p{place}\">{}{marking}</place>",
                name(own_name)
            ))?;
        }
        (0..net.transitions().len()).try_for_each(|index| write_transition(out, index, net))?;
        for (index, transition) in net.transitions().iter().enumerate() {
            write_arcs(out, index, transition)?;
        }
        out.line("    </page>")?;
        write_final_markings(out, &finals)?;
        out.line("  </net>\n</pnml>")
    })
}

fn labelled(element: &str, text: impl std::fmt::Display) -> String {
    format!("<{element}><text>{text}</text></{element}>")
}

/// Only a name that is no label can have such a character here.
fn name(text: &str) -> String {
    let legal = text.replace(|c: char| !is_legal(c), "\u{fffd}");
    labelled("name", escape(legal).replace('\r', "&#13;"))
}

/// Without a policy and a unit, ProM asks its user for them on each import. A file tells pm4py's parameters by having none.
fn net_properties(net: &Net) -> Vec<(&'static str, String)> {
    let timing = net.timing.as_deref();
    let policy = match timing {
        Some(own) if own.is_of_pm4py => (super::MEANT_PRIORITIES, "true"),
        Some(own) if own.policy != DelayPolicy::Race => ("executionPolicy", "global preselection"),
        _ => ("executionPolicy", "race (enabling memory)"),
    };
    let unit = timing.and_then(|own| own.unit).unwrap_or("unspecified");
    [policy, ("timeUnit", unit)].map(|(key, value)| (key, value.to_owned())).into()
}

fn write_properties(
    out: &mut SinkWriter<'_>,
    indent: &str,
    properties: &[(&str, String)],
) -> Result<()> {
    out.line(format_args!("{indent}{TOOL}"))?;
    for (key, value) in properties {
        out.line(format_args!("{indent}  <property key=\"{key}\">{}</property>", escape(value)))?;
    }
    out.line(format_args!("{indent}</toolspecific>"))
}

/// ProM fires an immediate transition before any timed one, so where both compete by weight, it gets a delay of 0.
fn distribution(index: usize, net: &Net) -> Option<Distribution> {
    let (timing, own) = (net.timing.as_deref()?, &net.transitions()[index]);
    let has_timed_rival = || {
        let mut all = net.transitions().iter().zip(&timing.distributions);
        all.any(|(other, delay)| delay.is_some() && other.priority >= own.priority)
    };
    match &timing.distributions[index] {
        Some(given) if timing.has_rate(index) => {
            let is_unchanged =
                given.parameters.first().is_some_and(|mean| 1.0 / mean == own.weight);
            let mean = if own.weight > 0.0 { (1.0 / own.weight).min(f64::MAX) } else { 1.0 };
            Some(if is_unchanged && own.weight > 0.0 {
                given.clone()
            } else {
                Distribution::exponential(mean)
            })
        }
        None if timing.policy == DelayPolicy::InTurn
            && !timing.is_of_pm4py
            && net.real_timing().is_some() =>
        {
            has_timed_rival().then(|| Distribution::fixed(0.0))
        }
        given => given.clone(),
    }
}

fn write_transition(out: &mut SinkWriter<'_>, index: usize, net: &Net) -> Result<()> {
    let (transition, own_name) = (&net.transitions()[index], net.transition_name(index));
    let (is_silent, delay) = (transition.label().is_none(), distribution(index, net));
    // A race has no use for a weight, and no mean stands for a rate of 0.
    let is_barred = transition.is_barred
        || net
            .timing
            .as_ref()
            .is_some_and(|own| own.policy == DelayPolicy::Race && delay.is_some());
    let guard = if is_barred && transition.weight == 0.0 { " guard=\"false\"" } else { "" };
    out.line(format_args!("      <transition id=\"t{index}\"{guard}>"))?;
    out.line(format_args!("        {}", name(own_name.unwrap_or(&format!("tau{index}")))))?;
    let mut properties = vec![
        (
            "distributionType",
            delay
                .as_ref()
                .map_or("IMMEDIATE".to_owned(), |own| own.kind.replace(|c| !is_legal(c), "")),
        ),
        ("priority", transition.priority.to_string()),
        ("invisible", is_silent.to_string()),
        ("weight", format!("{:?}", transition.weight)),
    ];
    properties.extend(delay.map(|own| {
        (
            "distributionParameters",
            Vec::from_iter(own.parameters.iter().map(|own| format!("{own:?}"))).join(";"),
        )
    }));
    write_properties(out, "        ", &properties)?;
    if is_silent {
        out.line(format_args!(
            "        <toolspecific tool=\"ProM\" version=\"6.4\" activity=\"{INVISIBLE}\"/>"
        ))?;
    }
    out.line("      </transition>")
}

fn write_arcs(out: &mut SinkWriter<'_>, index: usize, transition: &Transition) -> Result<()> {
    let resets: Vec<_> = transition.resets.iter().map(|&place| (place, 1)).collect();
    let sides = [
        ("in", "normal", &transition.inputs),
        ("out", "normal", &transition.outputs),
        ("inhibitor", "inhibitor", &transition.inhibitors),
        ("reset", "reset", &resets),
    ];
    for (side, kind, arcs) in sides {
        for (number, &(place, tokens)) in arcs.iter().enumerate() {
            let mut ends = [format!("p{place}"), format!("t{index}")];
            ends.rotate_left(usize::from(side == "out"));
            let [source, target] = ends;
            let inscription =
                if tokens > 1 { labelled("inscription", tokens) } else { String::new() };
            out.line(format_args!(
                "      <arc id=\"t{index}-{side}-{number}\" source=\"{source}\" target=\"{target}\">\
                 {inscription}{}</arc>",
                labelled("arctype", kind)
            ))?;
        }
    }
    Ok(())
}

fn write_final_markings(out: &mut SinkWriter<'_>, markings: &[Vec<(usize, u64)>]) -> Result<()> {
    if markings.is_empty() {
        return Ok(());
    }
    out.line("    <finalmarkings>")?;
    for marking in markings {
        let entry = |(place, tokens): &(usize, u64)| {
            format!("<place idref=\"p{place}\"><text>{tokens}</text></place>")
        };
        out.line(format_args!(
            "      <marking>{}</marking>",
            String::from_iter(marking.iter().map(entry))
        ))?;
    }
    out.line("    </finalmarkings>")
}

pub(in crate::formats) fn check_writable(net: &Net) -> Result<()> {
    let cannot = |why: String| Err(Error::input(format!("PNML cannot hold this net: {why}")));
    if net.initial_tokens.iter().all(|&tokens| tokens == 0) {
        return cannot("it has no tokens, and readers would give it one".into());
    }
    for (index, transition) in net.transitions().iter().enumerate() {
        let Some(label) = transition.label() else { continue };
        let bare = label.trim_matches([' ', '\t']);
        let fault = match label {
            _ if !label.chars().all(is_legal) => "a control character",
            _ if label.trim().is_empty() || label.contains(INVISIBLE) => "the look of a silent one",
            _ if bare.starts_with('\n') || bare.ends_with('\n') => "a line break at its end",
            _ => continue,
        };
        return cannot(format!("the label {} of transition {index} has {fault}", excerpt(label)));
    }
    Ok(())
}

/// What ProM's importer of its type `StochasticNet` misreads, without saying so.
pub(in crate::formats) fn caveats(net: &Net) -> Vec<String> {
    let timed = (0..net.transitions().len())
        .filter(|&index| net.has_priorities() && distribution(index, net).is_some());
    let mut priorities = timed.map(|index| net.transitions()[index].priority);
    let differ = priorities.next().is_some_and(|first| priorities.any(|own| own != first));
    let of_priorities = differ.then(|| {
        "the importer of ProM's StochasticPetriNets package drops the priorities of timed transitions; pm4py and slpn-native keep them".to_owned()
    });
    special_arcs(net).into_iter().chain(of_priorities).collect()
}

fn special_arcs(net: &Net) -> Option<String> {
    let is_plain = |transition: &Transition| {
        let mut arcs = transition.inputs.iter().chain(&transition.outputs);
        transition.inhibitors.is_empty()
            && transition.resets.is_empty()
            && arcs.all(|&(_, tokens)| tokens == 1)
    };
    let special = net.transitions().iter().position(|transition| !is_plain(transition))?;
    Some(format!(
        "transition {special} has an inhibitor, reset or weighted arc, which the importer of ProM's \
         StochasticPetriNets package takes for a plain one; pm4py and slpn-native keep it"
    ))
}
