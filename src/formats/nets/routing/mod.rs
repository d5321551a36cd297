//! A net that is built from another kind of model, with a silent transition for every piece of routing.
//!
//! That is easy to get right. [`fusion`] then removes those that the language does not need.

mod fusion;
mod subsets;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

pub(super) use self::subsets::{BranchOdds, OptionalBranch};
use super::draft::Draft;
use crate::model::{Transition, no_weights};
use crate::run::{Meter, Result, Warnings};

/// Every arc has weight 1, and a place that is listed twice has two arcs.
#[derive(Clone, Default)]
pub(super) struct RoutedTransition {
    pub label: Option<String>,
    /// A silent one shows this if a log or a question has it. Fusion keeps such a transition.
    pub event: Option<String>,
    /// What a silent one stands for in the model.
    pub name: String,
    /// Names it in a file, if its model can keep weights. Fusion leaves it to the transition that stays.
    pub key: String,
    pub weight: f64,
    pub inputs: Vec<usize>,
    pub outputs: Vec<usize>,
    pub inhibitors: Vec<usize>,
    pub resets: Vec<usize>,
    /// The caller's numbers for the parts of the model that a firing passes through. Fusion keeps track of them.
    pub passes: Vec<usize>,
}

impl RoutedTransition {
    pub fn silent(name: impl Into<String>, inputs: &[usize], outputs: &[usize]) -> Self {
        let (inputs, outputs) = (inputs.to_vec(), outputs.to_vec());
        Self { name: name.into(), weight: 1.0, inputs, outputs, ..Self::default() }
    }

    pub fn labelled(label: &str, inputs: &[usize], outputs: &[usize]) -> Self {
        Self { label: Some(label.to_owned()), ..Self::silent("", inputs, outputs) }
    }

    pub fn weighted(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    fn bytes(&self) -> usize {
        let arcs =
            self.inputs.len() + self.outputs.len() + self.inhibitors.len() + self.resets.len();
        640 + 96 * arcs
            + 4 * (self.name.len() + self.key.len() + self.label.as_ref().map_or(0, String::len))
    }
}

pub(super) struct RoutedNet<'a> {
    places: Vec<String>,
    pub transitions: Vec<RoutedTransition>,
    /// About what it takes, with the net that is made of it.
    bytes: usize,
    pub meter: &'a Meter<'a>,
}

impl<'a> RoutedNet<'a> {
    /// It alone starts with a token.
    pub const SOURCE: usize = 0;

    pub fn new(meter: &'a Meter<'a>) -> Self {
        Self { places: vec!["start".into()], transitions: Vec::new(), bytes: 0, meter }
    }

    pub fn place(&mut self, name: impl Into<String>) -> usize {
        let name = name.into();
        self.bytes += 256 + 3 * name.len();
        self.places.push(name);
        self.places.len() - 1
    }

    pub fn place_count(&self) -> usize {
        self.places.len()
    }

    pub fn add(&mut self, transition: RoutedTransition) -> Result<()> {
        self.bytes += transition.bytes();
        self.meter.tick(transition.bytes())?;
        self.transitions.push(transition);
        self.check_room_for(0)
    }

    pub fn route(
        &mut self,
        name: impl Into<String>,
        inputs: &[usize],
        outputs: &[usize],
    ) -> Result<()> {
        self.add(RoutedTransition::silent(name, inputs, outputs))
    }

    pub fn check_room_for(&self, bytes: usize) -> Result<()> {
        self.meter.check_memory(self.bytes.saturating_add(bytes))
    }

    /// Drops the places that no token comes to or goes from. The `source` becomes [`Self::SOURCE`].
    pub fn keep_used_places(&mut self, source: usize) {
        let arcs = self.transitions.iter().flat_map(|own| own.inputs.iter().chain(&own.outputs));
        let used: BTreeSet<usize> = arcs.copied().filter(|&place| place != source).collect();
        let (mut new_index, mut names) = (vec![None; self.places.len()], Vec::new());
        for place in [source].into_iter().chain(used) {
            new_index[place] = Some(names.len());
            names.push(std::mem::take(&mut self.places[place]));
        }
        self.places = names;
        for own in &mut self.transitions {
            for arcs in [&mut own.inputs, &mut own.outputs, &mut own.inhibitors, &mut own.resets] {
                *arcs = arcs.iter().filter_map(|&place| new_index[place]).collect();
            }
        }
    }

    /// Places and transitions keep their indices. Places of one name are numbered.
    pub fn draft(&self) -> Draft {
        let (mut draft, mut namesakes) = (Draft::default(), FxHashMap::<&str, usize>::default());
        for (place, name) in self.places.iter().enumerate() {
            let count = *namesakes.entry(name).and_modify(|count| *count += 1).or_insert(1);
            let own_name = if count == 1 { name.clone() } else { format!("{name} ({count})") };
            draft.add_place(own_name, u64::from(place == Self::SOURCE));
        }
        for own in &self.transitions {
            let arcs = |places: &[usize]| places.iter().map(|&place| (place, 1)).collect();
            draft.add_transition(Transition {
                inputs: arcs(&own.inputs),
                outputs: arcs(&own.outputs),
                inhibitors: arcs(&own.inhibitors),
                resets: own.resets.clone(),
                ..Transition::new(own.label.clone(), own.weight)
            });
            draft.silent_names.push(own.label.is_none().then(|| own.name.clone()));
        }
        draft
    }

    /// For a model without weights: fused, and with a weight of 1 on every transition.
    pub fn unweighted_draft(&mut self) -> Result<Draft> {
        self.fuse()?;
        self.transitions.iter_mut().for_each(|own| own.weight = 1.0);
        Ok(Draft { warnings: Warnings::from_iter([no_weights()]), ..self.draft() })
    }
}

/// The start of a label, for the names of the places and silent transitions around it.
pub(super) fn short_name(label: &str) -> &str {
    const MOST_CHARACTERS: usize = 60;
    label.char_indices().nth(MOST_CHARACTERS).map_or(label, |(end, _)| &label[..end])
}
