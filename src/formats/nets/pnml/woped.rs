//! WoPeD keeps a branch's probability on an arc: out of a place, or out of an XOR operator, which it saves as
//! one transition for each branch.

use rustc_hash::FxHashMap;

use super::pages::{ArcEnd, Pages};
use crate::formats::text::number;
use crate::formats::text::xml_tree::Element;
use crate::model::Transition;
use crate::run::Result;

fn section(element: Element<'_>) -> Option<Element<'_>> {
    element
        .all("toolspecific")
        .find(|tool| tool.attribute("tool").is_some_and(|name| name.eq_ignore_ascii_case("WoPeD")))
}

/// Multiplies the weights by them. Returns whether the file has any but the editor's default.
pub(super) fn apply_probabilities(
    pages: &Pages<'_>,
    transitions: &mut [Transition],
) -> Result<bool> {
    let mut factors = vec![1.0; transitions.len()];
    for &arc in &pages.arcs {
        let Some(text) = section(arc).and_then(|own| own.label("probability")) else { continue };
        let is_operator = |index: usize| {
            section(pages.transitions[index].0).is_some_and(|own| own.child("operator").is_some())
        };
        let index = match pages.ends(arc)? {
            (_, ArcEnd::Transition(index)) => index,
            (ArcEnd::Transition(index), _) if is_operator(index) => index,
            _ => continue,
        };
        match number::parse(text, "WoPeD's probability of an arc")
            .map_err(|error| arc.locate(error))?
        {
            probability if probability >= 0.0 => factors[index] *= probability,
            other => {
                return Err(arc.error(format!(
                    "WoPeD's probability of an arc is {other}, but must not be negative"
                )));
            }
        }
    }
    if factors.iter().all(|&factor| factor == 1.0) {
        return Ok(false);
    }
    // Older versions give every arc 0, which only counts beside a rival that has more.
    let mut by_place = FxHashMap::<usize, f64>::default();
    for (transition, factor) in transitions.iter().zip(&factors) {
        transition.input_places().for_each(|place| *by_place.entry(place).or_default() += factor);
    }
    let mut has_any = false;
    for (transition, factor) in transitions.iter_mut().zip(factors) {
        if transition.input_places().any(|place| by_place[&place] > 0.0) {
            transition.weight *= factor;
            has_any |= factor != 1.0;
        }
    }
    Ok(has_any)
}
