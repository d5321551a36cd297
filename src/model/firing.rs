//! The firing rule of a [`Net`].
//!
//! A marking is the list of its marked places in order, as variable-length integers. Its size
//! follows the tokens and not the net, and firing copies the stretches that do not change.

use super::{Labels, Marking, Net, STUCK, Semantics, Successors, Transition};
use crate::run::{Error, Result, Warnings};

#[derive(Clone, Debug)]
pub(super) struct FiringRules {
    labels: Labels,
    initial: Vec<u8>,
    /// Each transition is listed under one of its input places, so a marking is checked only
    /// against transitions that have a chance.
    watchers: Vec<Vec<u32>>,
    without_inputs: Vec<u32>,
    /// For each transition, what it does to each place, in place order.
    pub effects: Vec<Vec<Effect>>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Effect {
    pub place: usize,
    pub take: u64,
    pub put: u64,
    pub reset: bool,
}

/// A marked place, and where it starts among the bytes of a marking.
struct Entry {
    offset: usize,
    place: usize,
    tokens: u64,
}

/// Buffers that are kept between markings. `tokens` is all zero between uses.
#[derive(Default)]
pub(super) struct Scratch {
    tokens: Vec<u64>,
    entries: Vec<Entry>,
    enabled: Vec<u32>,
}

impl FiringRules {
    /// All transitions, in the order in which a marking's moves come.
    pub fn in_order(&self) -> impl Iterator<Item = u32> {
        self.without_inputs.iter().chain(self.watchers.iter().flatten()).copied()
    }

    pub fn new(initial_tokens: &[u64], transitions: &[Transition]) -> Self {
        let initial = Net::marking_of(initial_tokens.iter().copied().enumerate());
        let mut watchers: Vec<Vec<u32>> = vec![Vec::new(); initial_tokens.len()];
        let mut without_inputs = Vec::new();
        for (index, transition) in (0..).zip(transitions) {
            match transition.inputs.iter().min_by_key(|&&(place, _)| watchers[place].len()) {
                Some(&(place, _)) => watchers[place].push(index),
                None => without_inputs.push(index),
            }
        }
        Self {
            labels: Labels::new(transitions.iter().map(Transition::label)),
            initial,
            watchers,
            without_inputs,
            effects: transitions.iter().map(effects).collect(),
        }
    }
}

fn effects(transition: &Transition) -> Vec<Effect> {
    let none = |place: usize| Effect { place, take: 0, put: 0, reset: false };
    let takes = transition.inputs.iter().map(|&(place, take)| Effect { take, ..none(place) });
    let puts = transition.outputs.iter().map(|&(place, put)| Effect { put, ..none(place) });
    let resets = transition.resets.iter().map(|&place| Effect { reset: true, ..none(place) });
    let mut effects: Vec<Effect> = takes.chain(puts).chain(resets).collect();
    effects.sort_unstable_by_key(|effect| effect.place);
    effects.dedup_by(|next, kept| {
        if next.place == kept.place {
            kept.take += next.take;
            kept.put += next.put;
            kept.reset |= next.reset;
        }
        next.place == kept.place
    });
    effects
}

impl Net {
    /// Loads a marking into `scratch` and lists the transitions that have their tokens.
    fn load(&self, marking: &[u8], scratch: &mut Scratch) {
        let Scratch { tokens, entries, enabled } = scratch;
        for Entry { place, .. } in entries.drain(..) {
            tokens[place] = 0;
        }
        tokens.resize(self.place_names.len(), 0);
        enabled.clear();
        enabled.extend(&self.rules.without_inputs);
        for entry in read_entries(marking) {
            tokens[entry.place] = entry.tokens;
            enabled.extend(&self.rules.watchers[entry.place]);
            entries.push(entry);
        }
        enabled.retain(|&index| {
            let transition = &self.transitions[index as usize];
            transition.inputs.iter().all(|&(place, needed)| tokens[place] >= needed)
                && transition.inhibitors.iter().all(|&(place, blocking)| tokens[place] < blocking)
        });
    }

    fn fire(
        &self,
        index: u32,
        marking: &[u8],
        scratch: &Scratch,
        next: &mut Vec<u8>,
    ) -> Result<()> {
        let offset =
            |entry: usize| scratch.entries.get(entry).map_or(marking.len(), |own| own.offset);
        let mut copied = 0;
        for effect in &self.rules.effects[index as usize] {
            let entry = scratch.entries.partition_point(|own| own.place < effect.place);
            next.extend_from_slice(&marking[copied..offset(entry)]);
            let before = scratch.tokens[effect.place];
            copied = offset(entry + usize::from(before > 0));
            let left = if effect.reset { 0 } else { before - effect.take };
            let after = left.checked_add(effect.put).ok_or_else(|| {
                let place = &self.place_names[effect.place];
                Error::input(format!("transition {index} puts 2^64 or more tokens into {place:?}"))
            })?;
            write_entry(next, effect.place, after);
        }
        next.extend_from_slice(&marking[copied..]);
        Ok(())
    }

    /// The moves of the enabled transitions that `select` leaves in the list. Each next marking
    /// gets the `suffix` after it.
    #[inline]
    pub(crate) fn selected_moves(
        &self,
        marking: &[u8],
        out: &mut Successors,
        select: impl FnOnce(&mut Vec<u32>),
        suffix: &[u8],
    ) -> Result<()> {
        let mut scratch = std::mem::take(&mut out.scratch);
        self.load(marking, &mut scratch);
        let transition = |index: &u32| &self.transitions[*index as usize];
        scratch.enabled.retain(|index| transition(index).weight > 0.0);
        let top = scratch.enabled.iter().map(|index| transition(index).priority).max();
        scratch.enabled.retain(|index| Some(transition(index).priority) == top);
        select(&mut scratch.enabled);
        if top.is_none() && !self.ends_in(marking) {
            out.push(STUCK, 1.0, |next| {
                next.extend([marking, suffix].into_iter().flatten());
                Ok(())
            })?;
        }
        for &index in &scratch.enabled {
            out.push(index, transition(&index).weight, |next| {
                self.fire(index, marking, &scratch, next).map(|()| next.extend_from_slice(suffix))
            })?;
        }
        out.scratch = scratch;
        Ok(())
    }

    /// Each marked place with its tokens.
    pub(crate) fn tokens_in(marking: &[u8]) -> impl Iterator<Item = (usize, u64)> {
        read_entries(marking).map(|entry| (entry.place, entry.tokens))
    }

    /// From places and their tokens, in place order.
    pub(crate) fn marking_of(entries: impl Iterator<Item = (usize, u64)>) -> Vec<u8> {
        let mut marking = Vec::new();
        entries.for_each(|(place, tokens)| write_entry(&mut marking, place, tokens));
        marking
    }

    /// Explains a net that does nothing only because of its zero weights.
    pub(crate) fn stalled_start_warning(&self) -> Option<String> {
        let mut scratch = Scratch::default();
        self.load(&self.rules.initial, &mut scratch);
        let weightless = |&index: &u32| self.transitions[index as usize].weight == 0.0;
        let first =
            *scratch.enabled.iter().min().filter(|_| scratch.enabled.iter().all(weightless))?;
        let label = self.transitions[first as usize].label().unwrap_or("silent");
        Some(format!(
            "the net stops at its start, so its only trace is the empty one: every transition that \
             could fire first has weight 0, such as transition {first} ({label}); give these \
             transitions a positive weight, or fit the weights"
        ))
    }
}

impl Semantics for Net {
    fn labels(&self) -> &Labels {
        &self.rules.labels
    }

    fn initial_marking(&self) -> &[u8] {
        &self.rules.initial
    }

    fn moves(&self, marking: &[u8], out: &mut Successors) -> Result<()> {
        self.selected_moves(marking, out, |_| {}, &[])
    }

    fn tokens(&self, marking: &[u8]) -> Vec<(usize, u64)> {
        Self::tokens_in(marking).collect()
    }

    fn net(&self) -> Option<&Net> {
        Some(self)
    }

    fn describe(&self, marking: &[u8]) -> Marking {
        let named =
            |(place, tokens): (usize, u64)| (place, self.place_names[place].clone(), tokens);
        let is_at = |ended: usize| Self::tokens_in(marking).eq([(ended, 1)]);
        match self.stops.iter().find(|&&(ended, _)| is_at(ended)) {
            Some((_, declared)) => Marking::new(declared.iter().copied().map(named)),
            None => Marking::new(Self::tokens_in(marking).map(named)),
        }
    }

    fn warnings(&self) -> Warnings {
        self.warnings.clone().and(&Warnings::from_iter(self.stalled_start_warning()))
    }
}

/// The lowest bit says whether a count follows, so the usual single token costs nothing.
fn write_entry(out: &mut Vec<u8>, place: usize, tokens: u64) {
    if tokens > 0 {
        write_varint(out, (place as u64) << 1 | u64::from(tokens > 1));
    }
    if tokens > 1 {
        write_varint(out, tokens);
    }
}

fn read_entries(marking: &[u8]) -> impl Iterator<Item = Entry> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let start = offset;
        let head = read_varint(marking, &mut offset)?;
        let tokens = if head & 1 == 1 { read_varint(marking, &mut offset)? } else { 1 };
        Some(Entry { offset: start, place: (head >> 1) as usize, tokens })
    })
}

fn write_varint(out: &mut Vec<u8>, mut value: u64) {
    while value >= 0x80 {
        out.push(value as u8 | 0x80);
        value >>= 7;
    }
    out.push(value as u8);
}

fn read_varint(bytes: &[u8], offset: &mut usize) -> Option<u64> {
    let (mut value, mut shift) = (0, 0);
    loop {
        let byte = *bytes.get(*offset)?;
        *offset += 1;
        value |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some(value);
        }
        shift += 7;
    }
}
