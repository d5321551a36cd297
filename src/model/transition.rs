use crate::run::{Error, Result};

/// A transition with its arcs. Places are named by the index that [`NetBuilder`](super::NetBuilder) gave them.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Transition {
    pub(crate) label: Option<String>,
    pub(crate) weight: f64,
    pub(crate) priority: i32,
    pub(crate) inputs: Vec<(usize, u64)>,
    pub(crate) outputs: Vec<(usize, u64)>,
    pub(crate) inhibitors: Vec<(usize, u64)>,
    pub(crate) resets: Vec<usize>,
    /// Whether its guard is false, so that no fit may raise its weight from 0.
    pub(crate) is_barred: bool,
}

impl Transition {
    /// A transition that shows an activity.
    pub fn labelled(label: impl Into<String>, weight: f64) -> Self {
        Self::new(Some(label.into()), weight)
    }

    /// A transition that shows nothing.
    pub fn silent(weight: f64) -> Self {
        Self::new(None, weight)
    }

    pub(crate) fn new(label: Option<String>, weight: f64) -> Self {
        let (inputs, outputs, inhibitors, resets) = Default::default();
        Self { label, weight, priority: 0, inputs, outputs, inhibitors, resets, is_barred: false }
    }

    /// Sets the priority, which is 0 at first. Immediate transitions have 1 and timed ones 0.
    pub fn priority(mut self, priority: i32) -> Self {
        self.priority = priority;
        self
    }

    /// Adds an arc that takes tokens from a place. Arcs to one place add up.
    pub fn input(mut self, place: usize, tokens: u64) -> Self {
        self.inputs.push((place, tokens));
        self
    }

    /// Adds an arc that puts tokens into a place.
    pub fn output(mut self, place: usize, tokens: u64) -> Self {
        self.outputs.push((place, tokens));
        self
    }

    /// Adds an arc that blocks the transition while a place has this many tokens or more.
    pub fn inhibitor(mut self, place: usize, tokens: u64) -> Self {
        self.inhibitors.push((place, tokens));
        self
    }

    /// Adds an arc that empties a place, after inputs are taken and before outputs are put.
    pub fn reset(mut self, place: usize) -> Self {
        self.resets.push(place);
        self
    }

    /// The activity, or `None` if the transition is silent.
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// The weight, which for a timed transition is its rate.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    pub(crate) fn input_places(&self) -> impl Iterator<Item = usize> {
        self.inputs.iter().map(|&(place, _)| place)
    }

    pub(crate) fn output_places(&self) -> impl Iterator<Item = usize> {
        self.outputs.iter().map(|&(place, _)| place)
    }

    /// Checks the transition and leaves one input and one output arc per place, in place order.
    pub(super) fn normalise(&mut self, index: usize, places: usize) -> Result<()> {
        check_weight(index, self.label(), self.weight)?;
        let fault =
            |text: String| Error::input(format!("{} {text}", name(index, self.label.as_deref())));
        let arcs = || self.inputs.iter().chain(&self.outputs).chain(&self.inhibitors);
        let mut ends = arcs().map(|&(place, _)| place).chain(self.resets.iter().copied());
        if let Some(place) = ends.find(|&place| place >= places) {
            return Err(fault(format!(
                "has an arc with place {place}, but there are {places} places"
            )));
        }
        if let Some((place, _)) = arcs().find(|&&(_, tokens)| tokens == 0) {
            return Err(fault(format!("has an arc of weight 0 with place {place}")));
        }
        for arcs in [&mut self.inputs, &mut self.outputs] {
            merge_arcs(arcs).ok_or_else(|| fault("has arc weights beyond 2^64".into()))?;
        }
        Ok(())
    }
}

fn merge_arcs(arcs: &mut Vec<(usize, u64)>) -> Option<()> {
    arcs.sort_unstable();
    let mut fits = true;
    arcs.dedup_by(|&mut (place, tokens), (kept_place, total)| {
        if place == *kept_place {
            fits &= total.checked_add(tokens).inspect(|&sum| *total = sum).is_some();
        }
        place == *kept_place
    });
    fits.then_some(())
}

pub(super) fn name(index: usize, label: Option<&str>) -> String {
    match label {
        Some(label) => format!("transition {index} ({label:?})"),
        None => format!("transition {index} (silent)"),
    }
}

pub(crate) fn check_weight(index: usize, label: Option<&str>, weight: f64) -> Result<()> {
    if weight >= 0.0 && weight.is_finite() {
        return Ok(());
    }
    let name = name(index, label);
    Err(Error::input(format!(
        "{name} has weight {weight}; a weight must be finite and not negative"
    )))
}
