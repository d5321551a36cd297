//! A net's firing rule on markings that are packed into words.
//!
//! A safe place takes one bit. Any other takes a counter, whose top bit is a **guard**: it is set only if
//! the counter runs over. Firing is then one addition per word, and a marking is dead if it meets a mask.
//!
//! [`Reduced`](crate::solver::structure::Reduced) applies the same reductions to ordinary markings, whose
//! tokens have no limit. This second rule pays: on mined nets it lists the same markings 1.1 to 3.9 times as fast.

use crate::model::{Finals, Net, Transition};
use crate::run::{Error, Limit, Result};
use crate::solver::scalar::Halt;
use crate::solver::structure::{Reduction, Structure};

/// Short, so that a place that grows for ever is noticed soon.
const LEAST_COUNTER_BITS: u32 = 8;
/// A counter has one bit more than its largest start needs, so that it can grow, and then its guard.
const SPARE_COUNTER_BITS: u32 = 2;
/// A condition with its three short lists.
const BYTES_PER_CONDITION: usize = 160;
/// A marking is packed into words of this many bits.
const WORD_BITS: usize = u64::BITS as usize;

#[derive(Clone, Copy, Default)]
struct Field {
    word: usize,
    shift: u32,
    bits: u32,
}

impl Field {
    fn mask(self) -> u64 {
        (u64::MAX >> (u64::BITS - self.bits)) << self.shift
    }

    fn tokens(self, marking: &[u64]) -> u64 {
        (marking[self.word] & self.mask()) >> self.shift
    }
}

/// What enables a cluster.
#[derive(Default)]
struct Condition {
    /// Words, each with the safe inputs that it holds.
    marked: Vec<(usize, u64)>,
    at_least: Vec<(Field, u64)>,
    fewer_than: Vec<(Field, u64)>,
    priority: i32,
}

/// The clusters that are looked at when a bit is set, since it belongs to their first input.
#[derive(Clone, Copy, Default)]
struct BitIndex {
    field: u64,
    clusters: [u32; 2],
    /// Whether there is one cluster, which needs nothing else.
    suffices: bool,
}

pub(super) struct PackedNet {
    pub words: usize,
    pub initial: Vec<u64>,
    fields: Vec<Field>,
    guards: Vec<u64>,
    keys: Vec<BitIndex>,
    keyed_clusters: Vec<u32>,
    conditions: Vec<Condition>,
    without_inputs: Vec<u32>,
    /// What each transition adds to each word, modulo 2^64.
    changes: Vec<u64>,
    resets: Vec<Vec<Field>>,
    finals: Finals,
    has_resets: bool,
    pub has_priorities: bool,
    pub has_counters: bool,
}

/// What happens next in a marking.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NextFiring {
    /// One cluster makes its choice at once, so no activity that matters can happen here.
    Eager,
    /// All enabled clusters race.
    Racing,
    /// Nothing is enabled, and the case ends.
    Final,
    /// Nothing is enabled, but the marking is not among the declared final ones.
    Stuck,
}

/// A [`Reduction`] as masks on packed markings.
#[derive(Default)]
pub(super) struct Masks {
    eager_keys: Vec<u64>,
    racing_keys: Vec<u64>,
    dead: Vec<u64>,
    /// Added to a marking, it sets the guard of each counter that is above its cap.
    headroom: Vec<u64>,
}

impl PackedNet {
    pub fn new(net: &Net, structure: &Structure) -> Result<Self> {
        let fields = lay_out(net, structure)?;
        let words = fields.iter().map(|field| field.word + 1).max().unwrap_or(1);
        let (mut initial, mut guards) = (vec![0; words], vec![0; words]);
        for (field, &tokens) in fields.iter().zip(&net.initial_tokens) {
            initial[field.word] |= tokens << field.shift;
            guards[field.word] |= u64::from(field.bits > 1) << (field.shift + field.bits - 1);
        }
        let leaders = || leaders(net, structure);
        let conditions: Vec<Condition> = leaders().map(|t| Condition::new(t, &fields)).collect();
        let resets = |t: &Transition| t.resets.iter().map(|&place| fields[place]).collect();
        let mut packed = Self {
            words,
            initial,
            keys: vec![BitIndex::default(); WORD_BITS * words],
            keyed_clusters: Vec::new(),
            without_inputs: Vec::new(),
            changes: net.transitions.iter().flat_map(|t| change(t, &fields, words)).collect(),
            resets: net.transitions.iter().map(resets).collect(),
            finals: net.finals.clone(),
            has_resets: net.transitions.iter().any(|transition| !transition.resets.is_empty()),
            has_priorities: conditions.iter().any(|c| c.priority != conditions[0].priority),
            has_counters: guards.iter().any(|&guards| guards != 0),
            conditions,
            fields,
            guards,
        };
        packed.index(&leaders().collect::<Vec<_>>());
        Ok(packed)
    }

    fn index(&mut self, leaders: &[&Transition]) {
        let first_input = |cluster: &u32| leaders[*cluster as usize].input_places().next();
        let mut clusters: Vec<u32> = (0..leaders.len() as u32).collect();
        clusters.sort_by_key(first_input);
        for sharing in clusters.chunk_by(|a, b| first_input(a) == first_input(b)) {
            let Some(place) = first_input(&sharing[0]) else {
                self.without_inputs = sharing.to_vec();
                continue;
            };
            let (field, leader) = (self.fields[place], leaders[sharing[0] as usize]);
            let start = self.keyed_clusters.len() as u32;
            self.keyed_clusters.extend(sharing);
            let needs_one_token = leader.inputs == [(place, 1)] && leader.inhibitors.is_empty();
            let key = BitIndex {
                field: field.mask(),
                clusters: [start, self.keyed_clusters.len() as u32],
                suffices: sharing.len() == 1 && needs_one_token,
            };
            self.keys[WORD_BITS * field.word + field.shift as usize..][..field.bits as usize]
                .fill(key);
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.changes[..])
            + size_of_val(&self.keys[..])
            + BYTES_PER_CONDITION * self.conditions.len()
    }

    pub fn masks(&self, reduction: &Reduction, net: &Net, structure: &Structure) -> Masks {
        let none = vec![0; self.words];
        let (eager_keys, racing_keys, dead) = (none.clone(), none.clone(), none.clone());
        let mut masks = Masks { eager_keys, racing_keys, dead, headroom: none };
        for (cluster, leader) in (0..).zip(leaders(net, structure)) {
            let is_racing = reduction.racing.contains(cluster);
            let keys = if is_racing { &mut masks.racing_keys } else { &mut masks.eager_keys };
            if let Some(field) = leader.input_places().next().map(|place| self.fields[place]) {
                keys[field.word] |= field.mask();
            }
        }
        for field in reduction.dead_places.ones().map(|place| self.fields[place]) {
            masks.dead[field.word] |= field.mask();
        }
        for &(place, cap) in &reduction.caps {
            let field = self.fields[place];
            let most = (1_u64 << (field.bits - 1)) - 1;
            masks.headroom[field.word] |= most.saturating_sub(cap) << field.shift;
        }
        masks
    }

    /// Lists the clusters that may fire next: one that is eager, or else all that race.
    #[inline(always)]
    pub fn list_next(
        &self,
        marking: &[u64],
        masks: &Masks,
        next_clusters: &mut Vec<u32>,
    ) -> NextFiring {
        next_clusters.clear();
        if self.has_priorities {
            return self.list_next_by_priority(marking, masks, next_clusters);
        }
        self.list_enabled::<true>(marking, &masks.eager_keys, next_clusters);
        if !next_clusters.is_empty() {
            return NextFiring::Eager;
        }
        self.list_racing(marking, masks, next_clusters);
        self.race(marking, next_clusters)
    }

    #[inline(always)]
    fn race(&self, marking: &[u64], enabled_clusters: &[u32]) -> NextFiring {
        if enabled_clusters.is_empty() { self.standstill(marking) } else { NextFiring::Racing }
    }

    fn standstill(&self, marking: &[u64]) -> NextFiring {
        let tokens = self.fields.iter().map(|field| field.tokens(marking)).enumerate();
        match self.finals.accept(tokens.filter(|&(_, count)| count > 0)) {
            true => NextFiring::Final,
            false => NextFiring::Stuck,
        }
    }

    fn list_next_by_priority(
        &self,
        marking: &[u64],
        masks: &Masks,
        next_clusters: &mut Vec<u32>,
    ) -> NextFiring {
        let priority = |cluster: &u32| self.conditions[*cluster as usize].priority;
        self.list_enabled::<false>(marking, &masks.eager_keys, next_clusters);
        let eager = next_clusters.len();
        self.list_racing(marking, masks, next_clusters);
        let top = next_clusters.iter().map(priority).max();
        match next_clusters[..eager].iter().find(|&cluster| Some(priority(cluster)) == top) {
            Some(&first) => {
                next_clusters.retain(|&cluster| cluster == first);
                NextFiring::Eager
            }
            None => {
                next_clusters.retain(|cluster| Some(priority(cluster)) == top);
                self.race(marking, next_clusters)
            }
        }
    }

    #[inline(always)]
    fn list_racing(&self, marking: &[u64], masks: &Masks, next_clusters: &mut Vec<u32>) {
        self.list_enabled::<false>(marking, &masks.racing_keys, next_clusters);
        for &cluster in &self.without_inputs {
            next_clusters.extend(self.enables(marking, cluster).then_some(cluster));
        }
    }

    #[inline(always)]
    fn list_enabled<const FIRST_ONLY: bool>(
        &self,
        marking: &[u64],
        keys: &[u64],
        next_clusters: &mut Vec<u32>,
    ) {
        for (word, (&tokens, &keys)) in marking.iter().zip(keys).enumerate() {
            let mut marked = tokens & keys;
            while marked != 0 {
                let key = &self.keys[WORD_BITS * word + marked.trailing_zeros() as usize];
                marked &= !key.field;
                if key.suffices {
                    next_clusters.push(self.keyed_clusters[key.clusters[0] as usize]);
                } else {
                    let [start, end] = key.clusters.map(|index| index as usize);
                    for &cluster in &self.keyed_clusters[start..end] {
                        if self.enables(marking, cluster) {
                            next_clusters.push(cluster);
                        }
                    }
                }
                if FIRST_ONLY && !next_clusters.is_empty() {
                    return;
                }
            }
        }
    }

    /// Whether a cluster has its tokens and is not inhibited.
    #[inline(always)]
    pub fn enables(&self, marking: &[u64], cluster: u32) -> bool {
        let Condition { marked, at_least, fewer_than, .. } = &self.conditions[cluster as usize];
        marked.iter().all(|&(word, inputs)| marking[word] & inputs == inputs)
            && at_least.iter().all(|&(field, needed)| field.tokens(marking) >= needed)
            && fewer_than.iter().all(|&(field, blocking)| field.tokens(marking) < blocking)
    }

    #[inline(always)]
    pub fn is_marked(&self, marking: &[u64], place: usize) -> bool {
        let field = self.fields[place];
        marking[field.word] & field.mask() != 0
    }

    /// Moves the token of a safe place to another safe place.
    pub fn move_token(&self, marking: &mut [u64], from: usize, to: usize) {
        debug_assert!(self.is_marked(marking, from) && !self.is_marked(marking, to));
        for field in [self.fields[from], self.fields[to]] {
            marking[field.word] ^= field.mask();
        }
    }

    /// Writes the marking after an enabled transition.
    #[inline(always)]
    pub fn fire(&self, marking: &[u64], transition: u32, next: &mut [u64]) -> Result<(), Halt> {
        let change = &self.changes[transition as usize * marking.len()..][..marking.len()];
        next.copy_from_slice(marking);
        if self.has_resets {
            let emptied = &self.resets[transition as usize];
            emptied.iter().for_each(|field| next[field.word] &= !field.mask());
        }
        next.iter_mut().zip(change).for_each(|(word, &change)| *word = word.wrapping_add(change));
        let overflows = || next.iter().zip(&self.guards).any(|(word, guards)| word & guards != 0);
        if self.has_counters && overflows() { Err(overflow()) } else { Ok(()) }
    }

    #[inline(always)]
    pub fn is_dead(&self, marking: &[u64], masks: &Masks) -> bool {
        let limits = masks.dead.iter().zip(&masks.headroom).zip(&self.guards);
        marking.iter().zip(limits).any(|(&word, ((&dead, &headroom), &guards))| {
            (word & dead) | ((word + headroom) & guards) != 0
        })
    }
}

/// A counter ran over. Its place may be unbounded.
#[cold]
fn overflow() -> Halt {
    Error::from(Limit::Range).into()
}

impl Condition {
    fn new(transition: &Transition, fields: &[Field]) -> Self {
        let mut condition = Self { priority: transition.priority, ..Self::default() };
        for &(place, needed) in &transition.inputs {
            let field = fields[place];
            if field.bits > 1 {
                condition.at_least.push((field, needed));
            } else if let Some((_, mask)) =
                condition.marked.iter_mut().find(|(word, _)| *word == field.word)
            {
                *mask |= field.mask();
            } else {
                condition.marked.push((field.word, field.mask()));
            }
        }
        let inhibitors = transition.inhibitors.iter();
        condition.fewer_than.extend(inhibitors.map(|&(place, blocking)| (fields[place], blocking)));
        condition
    }
}

/// One transition of each cluster.
fn leaders<'a>(net: &'a Net, structure: &'a Structure) -> impl Iterator<Item = &'a Transition> {
    let clusters = structure.clusters.list.iter();
    clusters.map(|cluster| &net.transitions[cluster.transitions[0] as usize])
}

/// Gives the clusters' first inputs the lowest bits, in order, so that a scan meets them in order.
fn lay_out(net: &Net, structure: &Structure) -> Result<Vec<Field>> {
    let initial_total =
        net.initial_tokens.iter().fold(0, |sum: u64, &more| sum.saturating_add(more));
    let mut most_at_once = vec![initial_total; net.places().len()];
    let firing = structure.clusters.list.iter().flat_map(|cluster| &cluster.transitions);
    for &(place, tokens) in firing.flat_map(|&index| &net.transitions[index as usize].outputs) {
        most_at_once[place] = most_at_once[place].max(tokens);
    }
    let first_inputs = leaders(net, structure).filter_map(|leader| leader.input_places().next());
    let mut fields = vec![Field::default(); net.places().len()];
    let mut next = Field::default();
    for place in first_inputs.chain(0..fields.len()) {
        if fields[place].bits > 0 {
            continue;
        }
        let needed_bits = u64::BITS - most_at_once[place].leading_zeros();
        let counter_bits = LEAST_COUNTER_BITS.max(needed_bits + SPARE_COUNTER_BITS);
        next.bits = if structure.safe.contains(place) { 1 } else { counter_bits };
        if next.bits > u64::BITS {
            return Err(Limit::Range.into());
        }
        if next.shift + next.bits > u64::BITS {
            (next.word, next.shift) = (next.word + 1, 0);
        }
        fields[place] = next;
        next.shift += next.bits;
    }
    Ok(fields)
}

fn change(transition: &Transition, fields: &[Field], words: usize) -> Vec<u64> {
    let mut change = vec![0_u64; words];
    let taken = transition.inputs.iter().filter(|(place, _)| !transition.resets.contains(place));
    let removed = taken.map(|&(place, tokens)| (place, tokens.wrapping_neg()));
    for (place, tokens) in removed.chain(transition.outputs.iter().copied()) {
        let field = fields[place];
        change[field.word] = change[field.word].wrapping_add(tokens << field.shift);
    }
    change
}
