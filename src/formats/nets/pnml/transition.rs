//! What tools say about a PNML transition: its label, weight and priority.

use crate::formats::text::number;
use crate::formats::text::xml_tree::Element;
use crate::model::Distribution;
use crate::model::{Transition, check_weight, no_weights};
use crate::run::{Error, Message, Result, message, option};

pub(super) const INVISIBLE: &str = "$invisible$";

/// Counts what had to be assumed, for the warnings.
#[derive(Default)]
pub(super) struct TransitionReader {
    /// Whether no transition has a name or a mark of silence, as Storm and SNAKES write them.
    is_named_by_ids: bool,

    read: usize,
    silent: usize,
    unweighted: usize,
    pub infinite_servers: Vec<usize>,
    /// Whether some are timed as in PIPE, with a rate for a weight.
    pub has_rates: bool,
}

/// A property of ProM's and pm4py's stochastic extension.
pub(super) fn property<'a>(holder: Element<'a>, key: &str) -> Option<&'a str> {
    let is_stochastic = |tool: &Element<'_>| {
        tool.attribute("tool")
            .is_some_and(|name| name.to_lowercase().starts_with("stochasticpetrinet"))
    };
    let mut properties =
        holder.all("toolspecific").filter(is_stochastic).flat_map(|tool| tool.all("property"));
    let found = properties.find(|property| {
        property.attribute("key").is_some_and(|own| own.eq_ignore_ascii_case(key))
    });
    found.map(|property| property.content().trim()).filter(|content| !content.is_empty())
}

/// `None` unless the transition is timed.
pub(super) fn distribution(transition: Element<'_>) -> Option<Distribution> {
    let parameters =
        property(transition, "distributionParameters").into_iter().flat_map(|all| all.split(';'));
    let parameter = |text: &str| number::parse(text, "").unwrap_or(f64::NAN);
    let parameters = parameters.filter(|text| !text.trim().is_empty()).map(parameter);
    Distribution::named(property(transition, "distributionType")?, parameters.collect())
}

fn is_true(text: Option<&str>) -> bool {
    text.is_some_and(|text| text.trim().eq_ignore_ascii_case("true") || text.trim() == "1")
}

fn is_marked_silent(transition: Element<'_>) -> bool {
    // ProM 5 has the mark as the type of a log event, and ProM 6 carries that over after the name.
    let has_mark = |tool: Element<'_>| {
        let kind = tool.child("logevent").and_then(|event| event.label("type"));
        tool.attribute("activity").into_iter().chain(kind).any(|text| text.contains(INVISIBLE))
    };
    transition.all("toolspecific").any(has_mark)
        || is_true(property(transition, "invisible"))
        || is_true(transition.attribute("invisible"))
}

pub(crate) fn is_silent_name(name: &str) -> bool {
    name.is_empty() || name.contains(INVISIBLE)
}

pub(crate) fn missing_weights(unweighted: usize, all: usize) -> Option<Message> {
    let lack = if unweighted == 1 { "has no weight and was" } else { "have no weight and were" };
    match unweighted {
        0 => None,
        _ if unweighted == all => Some(no_weights()),
        some => Some(format!("{some} of the {all} transitions {lack} given weight 1").into()),
    }
}

/// The name, unless it is itself the mark of a silent transition. TINA has the activity in a label beside it.
pub(super) fn plain_name(transition: Element<'_>) -> Option<&str> {
    transition
        .label("label")
        .or_else(|| transition.label("name"))
        .filter(|name| !is_silent_name(name))
}

fn priority(transition: Element<'_>, is_immediate: bool, id: &str) -> Result<i32> {
    let parse = |text: &str| {
        let fault = || {
            format!(
                "the priority of transition {id:?} is {}, which is not a whole number",
                number::excerpt(text)
            )
        };
        text.strip_suffix(".0").unwrap_or(text).parse::<i32>().map_err(|_| Error::input(fault()))
    };
    let own = || transition.label("priority").map(str::trim).map(parse).transpose();
    Ok(match (property(transition, "priority"), transition.label("timed")) {
        (Some(text), _) => parse(text)?,
        // PIPE writes a priority on every transition, but fires all immediate ones before timed ones.
        (None, timed) if is_true(timed) => 0,
        (None, Some(_)) => own()?.unwrap_or(1).max(1),
        (None, None) => own()?.unwrap_or(is_immediate.into()),
    })
}

/// Whether WoPeD has put this transition's content on a page of its own.
pub(super) fn is_subprocess(transition: Element<'_>) -> bool {
    transition.all("toolspecific").any(|tool| is_true(tool.label("subprocess")))
}

impl TransitionReader {
    pub fn new<'a>(mut all: impl Iterator<Item = Element<'a>>) -> Self {
        Self {
            is_named_by_ids: all.all(|own| {
                own.child("name").is_none()
                    && own.child("label").is_none()
                    && !is_marked_silent(own)
            }),

            ..Self::default()
        }
    }

    pub fn read(&mut self, element: Element<'_>, id: &str) -> Result<Transition> {
        if element.label("type").is_some_and(|kind| kind.trim().eq_ignore_ascii_case("xor")) {
            return Err(Error::input(format!(
                "transition {id:?} is an XOR, which a Petri net does not have; expand it in the \
                 editor"
            )));
        }

        let name = if self.is_named_by_ids { Some(id) } else { plain_name(element) };
        let label = name.filter(|_| !is_marked_silent(element)).map(str::to_owned);
        self.silent += usize::from(label.is_none());
        let (weight, is_barred) =
            (self.weight(element, id)?, constant_guard(element) == Some(false));
        let weight = if is_barred { 0.0 } else { weight };
        check_weight(self.read, label.as_deref(), weight)?;
        let is_infinite_server =
            is_true(element.label("timed")) && is_true(element.label("infiniteServer"));
        self.infinite_servers.extend(is_infinite_server.then_some(self.read));
        self.read += 1;
        self.has_rates |= is_true(element.label("timed"));
        let kind = property(element, "distributionType");
        let priority =
            priority(element, kind.is_some_and(|own| own.eq_ignore_ascii_case("IMMEDIATE")), id)?;
        Ok(Transition { is_barred, ..Transition::new(label, weight).priority(priority) })
    }

    fn weight(&mut self, element: Element<'_>, id: &str) -> Result<f64> {
        let weight = property(element, "weight").or_else(|| element.label("rate"));
        let has_rate = || distribution(element).is_some_and(|own| own.is_exponential());
        self.unweighted += usize::from(weight.is_none() && !has_rate());
        weight.map_or(Ok(1.0), |text| {
            number::parse(text, &format!("the weight of transition {id:?}"))
        })
    }

    /// With `has_probabilities`, the weights were found elsewhere.
    pub fn warnings(&self, has_probabilities: bool) -> impl Iterator<Item = Message> {
        let weights = missing_weights(self.unweighted, self.read).filter(|_| !has_probabilities);
        let names = match self.read {
            0 => None,
            _ if self.is_named_by_ids => Some(message!["no transition has a name, so their ids were taken as the activities"].remedy(message![option("silent"), " makes some silent"])),
            all => (all == self.silent).then(|| "every transition came out silent, for want of a name or by a mark, so the only trace is the empty one".into()),
        };
        [names, weights].into_iter().flatten()
    }
}

/// Whether a condition is one that always holds or never does.
pub(super) fn constant_guard(transition: Element<'_>) -> Option<bool> {
    let in_child = || {
        transition
            .child("guard")
            .or(transition.child("condition"))?
            .descendants()
            .map(Element::content)
            .find(|own| !own.trim().is_empty())
    };
    transition
        .attribute("guard")
        .or_else(in_child)?
        .trim_matches([' ', '(', ')'])
        .to_lowercase()
        .parse()
        .ok()
}
