//! Writes stochastic PNML, in the dialect that ProM and pm4py share.

use quick_xml::escape::escape;

use super::transition::INVISIBLE;
use crate::formats::nets::finals;
use crate::formats::output::{Sink, SinkWriter};
use crate::formats::text::number::excerpt;
use crate::formats::text::xml_text::is_legal;
use crate::model::{Net, Transition};
use crate::run::{Error, Options, Result};

const GRAMMAR: &str = "http://www.pnml.org/version-2009/grammar/pnmlcoremodel";
/// Without these, ProM asks its user for them on each import.
const NET_PROPERTIES: &str = r#"    <toolspecific tool="StochasticPetriNet" version="0.2">
      <property key="executionPolicy">race (enabling memory)</property>
      <property key="timeUnit">unspecified</property>
    </toolspecific>"#;

/// Writes a net as stochastic PNML, with its names, weights, priorities and arc types. Fails on a
/// label that would not be read back as it is, such as one with a control character.
pub fn write_pnml<'a>(net: &Net, sink: impl Into<Sink<'a>>, options: &Options<'_>) -> Result<()> {
    check_writable(net)?;
    let finals = finals::to_write(net, options)?;
    sink.into().write(options, |out| {
        out.line("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<pnml>")?;
        out.line(format_args!("  <net id=\"net\" type=\"{GRAMMAR}\">\n    {}", name("net")))?;
        out.line(NET_PROPERTIES)?;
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
        for (index, transition) in net.transitions().iter().enumerate() {
            write_transition(out, index, transition, net.transition_name(index))?;
        }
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

fn write_transition(
    out: &mut SinkWriter<'_>,
    index: usize,
    transition: &Transition,
    own_name: Option<&str>,
) -> Result<()> {
    let is_silent = transition.label().is_none();
    let guard =
        if transition.is_barred && transition.weight == 0.0 { " guard=\"false\"" } else { "" };
    out.line(format_args!("      <transition id=\"t{index}\"{guard}>"))?;
    out.line(format_args!("        {}", name(own_name.unwrap_or(&format!("tau{index}")))))?;
    out.line("        <toolspecific tool=\"StochasticPetriNet\" version=\"0.2\">")?;
    let properties = [
        ("distributionType", "IMMEDIATE".to_owned()),
        ("priority", transition.priority.to_string()),
        ("invisible", is_silent.to_string()),
        ("weight", format!("{:?}", transition.weight)),
    ];
    for (key, value) in properties {
        out.line(format_args!("          <property key=\"{key}\">{value}</property>"))?;
    }
    out.line("        </toolspecific>")?;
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

/// ProM's type `StochasticNet` has only plain arcs, and its importer does not say so.
pub(in crate::formats) fn caveat(net: &Net) -> Option<String> {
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
