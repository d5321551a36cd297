//! Names whatever a PNML file has that was not read, and that could change what fires.
//!
//! All that is not known to be read or to be layout counts. In another tool's own section, which is mostly
//! layout, only what has a telling name does.

use indexmap::IndexMap;

use super::pages::Pages;
use super::transition::constant_guard;
use crate::formats::text::xml_tree::Element;
use crate::run::{Warnings, counted};

/// In lower case, like the other lists.
const OF_PLACES: &str = "initialmarking capacity";
const OF_TRANSITIONS: &str = "label rate timed infiniteserver priority type invisible";
const OF_ARCS: &str = "source target inscription weight arctype type";
const OF_NETS: &str = "net page place transition arc referenceplace referencetransition finalmarkings token tokenclass type \
    variables declaration definition stategroup labels active";
/// Also what only matters to a guard, which is named itself.
const LAYOUT: &str = "id name text toolspecific description documentation comment comments note annotation orientation position \
    dimension size offset angle x y positionx positiony color colour arcpath tagged xmlns readvariable writevariable";
const TELLING: [&str; 13] = [
    "guard",
    "condition",
    "delay",
    "interval",
    "capacity",
    "inhibit",
    "reset",
    "priorit",
    "probabilit",
    "rate",
    "weight",
    "distribution",
    "firing",
];
/// Their sections are read, or hold nothing that changes a net's runs.
const KNOWN_TOOLS: [&str; 3] = ["stochasticpetrinet", "woped", "prom"];
/// These values leave everything as it is.
const NEUTRAL: [&str; 4] = ["", "0", "true", "none"];
const MOST_WARNINGS: usize = 8;

fn is_among(name: &str, list: &str) -> bool {
    list.split(' ').any(|known| known.eq_ignore_ascii_case(name))
}

fn is_neutral(value: &str) -> bool {
    NEUTRAL.iter().any(|neutral| value.trim().eq_ignore_ascii_case(neutral))
}

/// The names of what is unread in one element.
fn unread_in<'a>(element: Element<'a>, read: &'static str) -> impl Iterator<Item = &'a str> {
    let guards = if constant_guard(element).is_some() { "guard condition" } else { "" };
    let is_unknown =
        move |name: &str| ![read, LAYOUT, guards].iter().any(|known| is_among(name, known));
    let attributes =
        element.attributes().filter(move |&(key, value)| is_unknown(key) && !is_neutral(value));
    // SNAKES says that a place takes any token.
    let has_content = |child: &Element<'_>| {
        child.attribute("domain") != Some("universal")
            && child
                .descendants()
                .any(|own| !is_neutral(own.content()) || own.attributes().next().is_some())
    };
    let children =
        element.children().filter(move |child| is_unknown(child.name())).filter(has_content);
    let is_foreign = |tool: &Element<'_>| {
        let name = tool.attribute("tool").unwrap_or_default().to_lowercase();
        !KNOWN_TOOLS.iter().any(|known| name.starts_with(known))
    };
    let in_tools = element
        .all("toolspecific")
        .filter(is_foreign)
        .flat_map(Element::descendants)
        .flat_map(|own| {
            let named = own.attribute("key").unwrap_or(own.name());
            own.attributes()
                .chain([(named, if own.children().next().is_some() { "?" } else { own.content() })])
        });
    let is_telling = |&(name, value): &(&str, &str)| {
        !is_neutral(value) && TELLING.iter().any(|word| name.to_lowercase().contains(word))
    };
    attributes
        .chain(in_tools.filter(is_telling))
        .map(|(name, _)| name)
        .chain(children.map(Element::name))
}

pub(super) fn warnings(net: Element<'_>, pages: &Pages<'_>) -> Warnings {
    let places = pages.places.iter().map(|&(own, _)| (own, OF_PLACES));
    let transitions = pages.transitions.iter().map(|&(own, _)| (own, OF_TRANSITIONS));
    let arcs = pages.arcs.iter().map(|&own| (own, OF_ARCS));
    // By kind of element and name, how many have it, and the first.
    let mut found = IndexMap::<(&str, &str), (usize, Element<'_>)>::new();
    for (element, read) in places.chain(transitions).chain(arcs) {
        unread_in(element, read)
            .for_each(|name| found.entry((element.name(), name)).or_insert((0, element)).0 += 1);
    }
    let of_nodes = found.into_iter().map(|((kind, name), (count, first))| {
        let (count, id) = (counted(count, kind, &format!("{kind}s")), first.attribute("id").unwrap_or_default());
        format!("the {name:?} of {count}, such as {id:?}, was not read; it may change what can fire, and a written net does not keep it")
    });
    let in_net =
        [net].into_iter().chain(net.all("page")).flat_map(Element::children).map(Element::name);
    let mut others: Vec<&str> =
        in_net.filter(|name| !is_among(name, OF_NETS) && !is_among(name, LAYOUT)).collect();
    others.sort_unstable();
    others.dedup();
    let of_net = others.into_iter().map(|name| {
        format!("the net's <{name}> was not read, although it may change what can fire")
    });
    of_nodes.chain(of_net).take(MOST_WARNINGS).collect()
}
