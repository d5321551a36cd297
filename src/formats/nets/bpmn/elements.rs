//! What all elements of a BPMN file have.

use crate::formats::nets::routing::short_name;
use crate::formats::text::xml_text;
use crate::formats::text::xml_tree::Element;
use crate::run::{Error, Result};

pub(super) fn id_of(element: Element<'_>) -> &str {
    element.attribute("id").unwrap_or_default()
}

/// The id that an attribute refers to. Some tools put a namespace's prefix before it.
pub(super) fn reference<'a>(element: Element<'a>, attribute: &str) -> Option<&'a str> {
    element.attribute(attribute).map(without_prefix).filter(|id| !id.is_empty())
}

pub(super) fn without_prefix(id: &str) -> &str {
    id.trim().rsplit(':').next().unwrap_or_default()
}

pub(super) fn flag(element: Element<'_>, attribute: &str) -> Option<bool> {
    element
        .attribute(attribute)
        .map(|value| value.trim().eq_ignore_ascii_case("true") || value.trim() == "1")
}

pub(super) fn is_interrupting(boundary: Element<'_>) -> bool {
    flag(boundary, "cancelActivity") != Some(false)
}

/// Signavio also saves an arrow that lies loose in the drawing.
pub(super) fn is_attached_flow(element: Element<'_>) -> bool {
    element.is("sequenceFlow")
        && ["sourceRef", "targetRef"].iter().any(|end| reference(element, end).is_some())
}

/// As it is drawn, with any line breaks.
pub(super) fn name_of(element: Element<'_>) -> Option<&str> {
    element.attribute("name").filter(|name| !name.trim().is_empty())
}

/// An editor breaks a long name over lines. In XML such a break may arrive as several blanks.
pub(super) fn single_line(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Its name, or else its id.
pub(super) fn title_of(element: Element<'_>) -> String {
    single_line(short_name(name_of(element).unwrap_or(id_of(element))))
}

/// For a message: `<task> "Pay" (id "t1")`.
pub(super) fn described(element: Element<'_>) -> String {
    let name = name_of(element).map_or(String::new(), |_| format!(" {:?}", title_of(element)));
    format!("<{}>{name} (id {:?})", element.name(), id_of(element))
}

/// For an attribute. Its character references are right in any encoding.
pub(super) fn escaped(text: &str) -> Result<String> {
    let in_ascii =
        |c: char| if c.is_ascii() { c.to_string() } else { format!("&#{};", u32::from(c)) };
    Ok(xml_text::attribute(text)?.chars().map(in_ascii).collect())
}

/// Twelve digits hide the rounding of the sums behind it.
pub(super) fn spelled(probability: f64) -> String {
    format!("{probability:.11e}").parse::<f64>().unwrap_or(probability).to_string()
}

pub(super) fn refusal(element: Element<'_>, why: &str) -> Error {
    element.error(format!("{} {why}", described(element)))
}
