//! PNML place/transition nets, plain or stochastic, in the dialects of the common tools.

mod pages;
mod tokens;
mod transition;
mod unread;
mod woped;
pub(crate) mod write;

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use self::pages::{ArcEnd, Pages};
use self::tokens::TokenCounter;
use self::transition::TransitionReader;
#[cfg(feature = "bridges")]
pub(crate) use self::transition::{is_silent_name, missing_weights};
use super::draft::Draft;
use super::timing::Policy;
use crate::formats::ReadOptions;
use crate::formats::input::Text;
use crate::formats::text::number;
use crate::formats::text::xml_tree::{Element, Tree};
use crate::model::{Finals, Timing, Tokens, Transition};
use crate::run::{Error, Result};

/// Our own property, of a net with pm4py's parameters. Such a file has no policy, but we mean its priorities.
const MEANT_PRIORITIES: &str = "meantPriorities";

pub(crate) fn read(text: &mut Text<'_>, options: &ReadOptions) -> Result<Draft> {
    let tree = Tree::read(text)?;
    let root = tree.root();
    let nets: Vec<Element<'_>> =
        if root.is("net") { vec![root] } else { root.all("net").collect() };
    let net = *nets.first().ok_or_else(|| root.error("the PNML file has no <net>"))?;
    let pages = Pages::gather(net)?;
    refuse_tapaal(&pages)?;
    let (mut draft, mut counter) = (Draft::default(), TokenCounter::default());
    if nets.len() > 1 {
        draft
            .warnings
            .push(format!("the file has {} nets, and only the first was read", nets.len()));
    }
    if pages.expanded > 0 {
        draft.warnings.push(format!(
            "{} subprocess transitions were replaced by the nets on their pages",
            pages.expanded
        ));
    }
    if let Some(id) = pages.shared_id() {
        draft.warnings.push(format!(
            "a place and a transition have the same id, such as {id:?}; their arcs tell them apart"
        ));
    }
    read_places(&pages, &mut counter, &mut draft)?;
    let mut reader = TransitionReader::new(pages.transitions.iter().map(|&(own, _)| own));
    for &(element, id) in &pages.transitions {
        text.meter.tick(1_000)?;
        draft.add_transition(reader.read(element, id).map_err(|error| element.locate(error))?);
        draft.timing.distributions.push(transition::distribution(element));
        draft.silent_names.push(transition::plain_name(element).map(str::to_owned));
    }
    for &arc in &pages.arcs {
        text.meter.tick(1_000)?;
        read_arc(arc, &pages, &mut counter, &mut draft.transitions)
            .map_err(|error| arc.locate(error))?;
    }
    let has_probabilities = woped::apply_probabilities(&pages, &mut draft.transitions)?;
    draft.timing.policy = policy_of(net);
    draft.timing.is_of_pm4py = draft.timing.policy == Policy::Unstated;
    draft.timing.has_meant_priorities = net_property(net, MEANT_PRIORITIES).is_some();
    draft.timing.unit = net_property(net, "timeUnit").and_then(Timing::unit_named);
    draft.timing.has_rates = reader.has_rates;
    draft.warnings.extend(reader.warnings(has_probabilities));
    draft.timing.infinite_servers = reader.infinite_servers;
    draft.warnings.add(&unread::warnings(net, &pages));
    if options.initial.is_empty() && draft.initial_tokens.iter().all(|&tokens| tokens == 0) {
        draft.mark_source_place("add an <initialMarking>")?;
    }
    let declared = pages.final_markings.iter().map(|&marking| read_final_marking(marking, &pages));
    draft.finals = Finals::listed(declared.collect::<Result<_>>()?);
    Ok(draft)
}

fn net_property<'a>(net: Element<'a>, key: &str) -> Option<&'a str> {
    [net].into_iter().chain(net.all("page")).find_map(|own| transition::property(own, key))
}

fn policy_of(net: Element<'_>) -> Policy {
    match net_property(net, "executionPolicy").map(str::to_lowercase) {
        Some(policy) if policy.contains("race") => Policy::Race,
        Some(policy) if policy.contains("preselection") => Policy::Preselection,
        _ if net.attribute("type").is_some_and(|kind| kind.trim_end().ends_with("ptnet")) => {
            Policy::ImpliedRace
        }
        _ => Policy::Unstated,
    }
}

/// Its files start like PNML, but have their values in attributes, and times on their tokens.
fn refuse_tapaal(pages: &Pages<'_>) -> Result<()> {
    let has_own_attribute = |place: Element<'_>| {
        ["invariant", "initialMarking"].iter().any(|key| place.attribute(key).is_some())
    };
    match pages.places.iter().find(|&&(place, _)| has_own_attribute(place)) {
        Some((place, _)) => Err(place.error("this is a timed-arc net of TAPAAL; export it there as PNML, which leaves out times and weights, and then use fit")),
        None => Ok(()),
    }
}

fn read_places<'a>(
    pages: &Pages<'a>,
    counter: &mut TokenCounter<'a>,
    draft: &mut Draft,
) -> Result<()> {
    let mut names = FxHashSet::default();
    let has_names =
        pages.places.iter().all(|&(place, id)| names.insert(place.label("name").unwrap_or(id)));
    for &(place, id) in &pages.places {
        if place.child("hlinitialMarking").is_some() {
            return Err(place.error(format!(
                "place {id:?} has coloured tokens, but only place/transition nets can be read"
            )));
        }
        if place.label("capacity").is_some_and(|capacity| capacity.trim() != "0") {
            return Err(place.error(format!(
                "place {id:?} has a capacity; model it with an \
                inhibitor arc or a complementary place"
            )));
        }
        let what = format!("the initial marking of place {id:?}");
        let initial =
            place.child("initialMarking").map_or(Ok(None), |own| counter.in_label(own, &what));
        let name = place.label("name").filter(|_| has_names).unwrap_or(id);
        draft
            .add_place(name.to_owned(), initial.map_err(|error| place.locate(error))?.unwrap_or(0));
        draft.place_ids.push(id.to_owned());
    }
    Ok(())
}

fn read_arc<'a>(
    arc: Element<'a>,
    pages: &Pages<'a>,
    counter: &mut TokenCounter<'a>,
    transitions: &mut [Transition],
) -> Result<()> {
    let id = arc.attribute("id").unwrap_or_default();
    let (place, transition, is_input) = match pages.ends(arc)? {
        (ArcEnd::Place(place), ArcEnd::Transition(transition)) => {
            (place, &mut transitions[transition], true)
        }
        (ArcEnd::Transition(transition), ArcEnd::Place(place)) => {
            (place, &mut transitions[transition], false)
        }
        (ArcEnd::Expanded, _) | (_, ArcEnd::Expanded) => return Ok(()),
        _ => {
            return Err(Error::input(format!(
                "arc {id:?} does not connect a place and a transition"
            )));
        }
    };
    if arc.child("hlinscription").is_some() {
        return Err(Error::input(format!(
            "arc {id:?} has a coloured inscription, but only place/transition nets can be read"
        )));
    }
    let (inscription, what) = (arc.child("inscription"), format!("the inscription of arc {id:?}"));
    let weight = match inscription.map_or(Ok(None), |own| counter.in_label(own, &what))? {
        Some(weight) => weight,
        None => counter.in_text(arc.attribute("weight").unwrap_or("1"), &what)?,
    };
    // SNAKES wraps the inscription in the arc's type.
    let wrapper = || {
        inscription?.children().find(|own| own.is("inhibitor") || own.is("test")).map(Element::name)
    };
    let end = (place, weight);
    let kind = arc
        .label("arctype")
        .or_else(|| arc.label("type"))
        .or_else(|| arc.attribute("type"))
        .or_else(wrapper)
        .unwrap_or("normal");
    match kind.trim().to_lowercase().as_str() {
        "reset" => transition.resets.push(place),
        _ if weight == 0 => {
            return Err(Error::input(format!(
                "the inscription of arc {id:?} is 0; remove the arc"
            )));
        }
        "normal" | "regular" if is_input => transition.inputs.push(end),
        "normal" | "regular" => transition.outputs.push(end),
        "inhibitor" | "inhibition" => transition.inhibitors.push(end),
        "read" | "test" | "biflow" => {
            transition.inputs.push(end);
            transition.outputs.push(end);
        }
        _ => {
            return Err(Error::input(format!(
                "arc {id:?} has the unknown type {}",
                number::excerpt(kind)
            )));
        }
    }
    Ok(())
}

fn read_final_marking<'a>(marking: Element<'a>, pages: &Pages<'a>) -> Result<Tokens> {
    let mut marked = BTreeMap::new();
    for entry in marking.all("place") {
        let count = TokenCounter::default()
            .in_text(entry.content(), "a final marking's number of tokens")
            .map_err(|error| entry.locate(error))?;
        if count > 0
            && let ArcEnd::Place(place) = pages.resolve(entry, "idref")?
        {
            marked.insert(place, count);
        }
    }
    Ok(marked.into_iter().collect())
}
