//! A net's arcs as seen from its places, without the transitions that never fire.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::model::Net;

pub(super) struct Arcs {
    pub transitions: Vec<u32>,
    pub consumers: Vec<Vec<u32>>,
    pub producers: Vec<Vec<u32>>,
    /// The places with an inhibitor arc.
    pub tested: FixedBitSet,
    /// The places with a reset arc.
    pub emptied: FixedBitSet,
}

impl Arcs {
    pub fn new(net: &Net, transitions: Vec<u32>) -> Self {
        let places = net.places().len();
        let (mut consumers, mut producers) = (vec![Vec::new(); places], vec![Vec::new(); places]);
        let mut tested = FixedBitSet::with_capacity(places);
        let mut emptied = tested.clone();
        for &index in &transitions {
            let transition = &net.transitions[index as usize];
            transition.input_places().for_each(|place| consumers[place].push(index));
            transition.output_places().for_each(|place| producers[place].push(index));
            tested.extend(transition.inhibitors.iter().map(|&(place, _)| place));
            emptied.extend(transition.resets.iter().copied());
        }
        Self { transitions, consumers, producers, tested, emptied }
    }

    /// Leaves out the transitions of weight 0, and those that always yield to one with the same
    /// inputs and a higher priority.
    pub fn of_weighted(net: &Net) -> Self {
        let weighted = || (0..).zip(&net.transitions).filter(|(_, t)| t.weight > 0.0);
        let mut top_priority = FxHashMap::default();
        for (_, transition) in weighted().filter(|(_, t)| t.inhibitors.is_empty()) {
            let top = top_priority.entry(&transition.inputs).or_insert(transition.priority);
            *top = transition.priority.max(*top);
        }
        let unbeaten = weighted().filter(|(_, transition)| {
            top_priority.get(&transition.inputs).is_none_or(|&top| transition.priority >= top)
        });
        Self::new(net, unbeaten.map(|(index, _)| index).collect())
    }
}
