//! What the rest of a trace tells about the markings that can still show it.
//!
//! Take one of the net's [state machines](super::state_machines), and go through the trace from its end to
//! its start. At the end, the machine's token must be on a place where it can rest. Before each event, it
//! must be on a place from which it can get to one of the places that were allowed after that event. The
//! allowed places are **live** at that position, and a marking with a token on any other is **dead**.
//!
//! Many suffixes allow the same places, so these sets are the states of an automaton that reads traces
//! backwards and is built as far as it is used.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::state_machines::StateMachine;
use super::{Racing, Structure};
use crate::model::{Interner, Net, Semantics};
use crate::run::{Meter, Result, cost};

/// A reduction and a set of clusters without their bits, and an entry of a table that is partly empty.
const BYTES_PER_REDUCTION: usize = 192;
const BYTES_PER_SET: usize = 64;
const BYTES_PER_ENTRY: usize = 24;

/// How the net may be reduced while a certain suffix is still to come.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Reduction {
    /// The clusters whose timing can change the order of the suffix's activities.
    pub racing: Racing,
    /// A marking with a token on one of these cannot show the suffix.
    pub dead_places: FixedBitSet,
    /// The silent transitions that lead to a dead marking.
    pub dead_transitions: FixedBitSet,
    /// Drained places, each with its **cap**: how often the suffix has the activity that takes its tokens.
    /// A marking with more tokens there cannot end in time, and is dead.
    pub caps: Vec<(usize, u64)>,
}

impl Reduction {
    /// For a question that rules out no marking.
    pub fn without_look_ahead(racing: Racing) -> Self {
        let (dead_places, dead_transitions, caps) = Default::default();
        Self { racing, dead_places, dead_transitions, caps }
    }

    /// If a later reduction of the same trace only has lower caps: how many times as many ways to
    /// fill the capped places this one allows.
    pub fn slack(&self, later: &Self) -> Option<f64> {
        let differs_only_in_caps = self.racing == later.racing
            && self.dead_places == later.dead_places
            && self.dead_transitions == later.dead_transitions;
        let caps = self.caps.iter().zip(&later.caps);
        let ratios = caps.map(|(&(_, own), &(_, lower))| (own + 1) as f64 / (lower + 1) as f64);
        differs_only_in_caps.then(|| ratios.product())
    }

    pub(super) fn bytes(&self) -> usize {
        let bits = self.dead_places.len() + 2 * self.dead_transitions.len();
        BYTES_PER_REDUCTION + bits / 8 + size_of_val(&self.caps[..])
    }
}

pub(crate) struct LookAhead<'a> {
    net: &'a Net,
    structure: &'a Structure,
    /// The DFA's states: a racing set, the live states of each machine, and the cap of each drained place.
    suffixes: Interner<u32>,
    /// The suffix with an activity in front, unless no marking can show that.
    longer: FxHashMap<(u32, u32), Option<u32>>,
    racing_sets: IndexSet<Racing, FxBuildHasher>,
    /// A machine's index, and then its live states in ascending order.
    live_sets: Interner<u32>,
    live_before: FxHashMap<(u32, u32), u32>,
    reduction_of_suffix: Vec<Option<u32>>,
    reductions: IndexSet<Reduction, FxBuildHasher>,
}

const EMPTY_SUFFIX: u32 = 0;

impl<'a> LookAhead<'a> {
    pub fn new(net: &'a Net, structure: &'a Structure) -> Self {
        let mut this = Self {
            net,
            structure,
            suffixes: Interner::default(),
            longer: FxHashMap::default(),
            racing_sets: IndexSet::from_iter([Racing::new(structure)]),
            live_sets: Interner::default(),
            live_before: FxHashMap::default(),
            reduction_of_suffix: Vec::new(),
            reductions: IndexSet::default(),
        };
        let machines = &structure.machines;
        let mut at_end = vec![0];
        for (index, machine) in machines.list.iter().enumerate() {
            let states = 0..machine.elsewhere();
            let resting = states.filter(|&state| machines.resting.contains(machine.places[state]));
            let elsewhere = machine.can_be_elsewhere.then_some(machine.elsewhere());
            at_end.push(this.leading_to(index, resting.chain(elsewhere).collect()));
        }
        at_end.extend(machines.drained.iter().map(|_| 0));
        this.suffixes.intern(&at_end);
        this
    }

    /// The reduction before each event and after the last, or `None` if the net cannot show the trace.
    pub fn along(
        &mut self,
        trace: impl DoubleEndedIterator<Item = u32> + Clone,
        meter: &Meter<'_>,
    ) -> Result<Option<Vec<u32>>> {
        let showing = &self.structure.clusters.showing;
        if trace.clone().any(|id| showing.get(id as usize).is_none_or(Vec::is_empty)) {
            return Ok(None);
        }
        let mut suffixes = vec![EMPTY_SUFFIX];
        let mut suffix = EMPTY_SUFFIX;
        for activity in trace.rev() {
            let known = self.longer.get(&(suffix, activity)).copied();
            let longer = known.map_or_else(|| self.lengthen(suffix, activity, meter), Ok)?;
            let Some(longer) = longer else { return Ok(None) };
            meter.tick(cost::LOOKUP)?;
            suffix = longer;
            suffixes.push(suffix);
        }
        if !self.can_start(suffix) {
            return Ok(None);
        }
        let reductions = suffixes.into_iter().rev().map(|suffix| self.reduction_id(suffix, meter));
        reductions.collect::<Result<_>>().map(Some)
    }

    pub fn reduction(&self, id: u32) -> &Reduction {
        &self.reductions[id as usize]
    }

    pub fn into_reductions(self) -> Vec<Reduction> {
        self.reductions.into_iter().collect()
    }

    pub fn bytes(&self) -> usize {
        let reduction_bytes = self.reductions.first().map_or(0, Reduction::bytes);
        let racing_bytes = BYTES_PER_SET + self.structure.clusters.list.len() / 8;
        self.suffixes.bytes()
            + self.live_sets.bytes()
            + BYTES_PER_ENTRY * (self.longer.capacity() + self.live_before.capacity())
            + reduction_bytes * self.reductions.len()
            + racing_bytes * self.racing_sets.len()
    }

    fn live_states(&self, set: u32) -> &[u32] {
        &self.live_sets.get(set)[1..]
    }

    /// The live set of each machine, and the cap of each drained place.
    fn parts(&self, suffix: u32) -> (&[u32], &[u32]) {
        self.suffixes.get(suffix)[1..].split_at(self.structure.machines.list.len())
    }

    fn can_start(&self, suffix: u32) -> bool {
        let (live_sets, _) = self.parts(suffix);
        let is_live = |(machine, &set): (&StateMachine, &u32)| {
            self.live_states(set).binary_search(&(machine.initial as u32)).is_ok()
        };
        self.structure.machines.list.iter().zip(live_sets).all(is_live)
    }

    fn lengthen(&mut self, suffix: u32, activity: u32, meter: &Meter<'_>) -> Result<Option<u32>> {
        let Structure { clusters, machines, .. } = self.structure;
        let mut next = self.suffixes.get(suffix).to_vec();
        meter
            .tick(cost::INSERT + cost::LOOKUP * next.len() + cost::FOLLOW * clusters.list.len())?;
        meter.check_memory(self.bytes())?;
        let (racing, rest) = next.split_at_mut(1);
        let (live_sets, caps) = rest.split_at_mut(machines.list.len());
        let is_possible = live_sets.iter_mut().all(|set| {
            *set = self.before(*set, activity);
            !self.live_states(*set).is_empty()
        });
        let longer = is_possible.then(|| {
            let mut grown = self.racing_sets[racing[0] as usize].clone();
            grown.add([activity], clusters);
            racing[0] = self.racing_sets.insert_full(grown).0 as u32;
            let activities = &self.net.labels().of_transition;
            for (cap, drained_place) in caps.iter_mut().zip(&machines.drained) {
                *cap += u32::from(activities[drained_place.consumer as usize] == activity);
            }
        });
        let longer = longer.map(|()| self.suffixes.intern(&next));
        self.longer.insert((suffix, activity), longer);
        Ok(longer)
    }

    /// A machine's live states before an activity, from those after it.
    fn before(&mut self, after: u32, activity: u32) -> u32 {
        if let Some(&known) = self.live_before.get(&(after, activity)) {
            return known;
        }
        let clusters = &self.structure.clusters;
        let index = self.live_sets.get(after)[0] as usize;
        let (machine, live) = (&self.structure.machines.list[index], self.live_states(after));
        let mut firing_from = Vec::new();
        for &transition in &clusters.showing[activity as usize] {
            let (from, to) = machine.passage(&self.net.transitions[transition as usize]);
            if (from, to) != (machine.elsewhere(), machine.elsewhere()) {
                firing_from.extend(live.binary_search(&(to as u32)).ok().map(|_| from));
                continue;
            }
            // The token stays, on a place that can be marked beside the transition.
            let cluster = clusters.of(transition);
            let can_stay = |state: &usize| {
                machine.places.get(*state).is_none_or(|&place| cluster.compatible.contains(place))
            };
            firing_from.extend(live.iter().map(|&state| state as usize).filter(can_stay));
        }
        let before = self.leading_to(index, firing_from);
        self.live_before.insert((after, activity), before);
        before
    }

    /// The live set of the states that lead silently to any of `pending`.
    fn leading_to(&mut self, index: usize, mut pending: Vec<usize>) -> u32 {
        let machine = &self.structure.machines.list[index];
        let mut live = FixedBitSet::with_capacity(machine.elsewhere() + 1);
        while let Some(state) = pending.pop() {
            if !live.put(state) {
                pending.extend(&machine.silent_sources[state]);
            }
        }
        let entry = std::iter::once(index).chain(live.ones()).map(|number| number as u32);
        self.live_sets.intern(&entry.collect::<Vec<_>>())
    }

    fn reduction_id(&mut self, suffix: u32, meter: &Meter<'_>) -> Result<u32> {
        self.reduction_of_suffix.resize(self.suffixes.len(), None);
        if let Some(known) = self.reduction_of_suffix[suffix as usize] {
            return Ok(known);
        }
        meter.tick(cost::FOLLOW * (self.net.places().len() + self.net.transitions.len()))?;
        meter.check_memory(self.bytes())?;
        let id = self.reductions.insert_full(self.describe(suffix)).0 as u32;
        self.reduction_of_suffix[suffix as usize] = Some(id);
        Ok(id)
    }

    fn describe(&self, suffix: u32) -> Reduction {
        let machines = &self.structure.machines;
        let (live_sets, caps) = self.parts(suffix);
        let mut dead_places = FixedBitSet::with_capacity(self.net.places().len());
        let mut dead_transitions = FixedBitSet::with_capacity(self.net.transitions.len());
        for (machine, &set) in machines.list.iter().zip(live_sets) {
            let mut live = self.live_states(set).iter().peekable();
            for (state, &place) in (0..).zip(&machine.places) {
                if live.next_if_eq(&&state).is_none() {
                    dead_places.insert(place);
                }
            }
            let may_be_elsewhere = live.peek().is_some();
            if !may_be_elsewhere {
                dead_transitions.extend(machine.exits.iter().map(|&exit| exit as usize));
            }
        }
        for (index, transition) in self.net.transitions.iter().enumerate() {
            let is_dead = dead_transitions.contains(index)
                || transition.output_places().any(|place| dead_places.contains(place));
            dead_transitions.set(index, is_dead && transition.label.is_none());
        }
        let caps = machines
            .drained
            .iter()
            .zip(caps)
            .map(|(drained_place, &cap)| (drained_place.place, cap.into()));
        Reduction {
            racing: self.racing_sets[self.suffixes.get(suffix)[0] as usize].clone(),
            dead_places,
            dead_transitions,
            caps: caps.collect(),
        }
    }
}
