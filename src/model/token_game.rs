//! The firing rule for one run at a time. It keeps no marking but the current one, and only looks at what a firing touches.

use super::firing::Effect;
use super::{Net, Semantics};

/// With no more tokens on an arc or at the start, no run is long enough to overflow a place.
const MOST_TOKENS: u64 = 1 << 16;

/// What a transition asks of one place.
#[derive(Clone, Copy)]
struct FiringCondition {
    rank: u32,
    tokens: u64,
    is_inhibitor: bool,
}

#[derive(Clone, Default)]
struct GamePosition {
    tokens: Vec<u64>,
    /// By rank, how many of its conditions are not met.
    unmet: Vec<u32>,
    /// A bit for each rank that has none such.
    ready: Vec<u64>,
}

/// A transition's **rank** is its place in the order in which [`Semantics::moves`] lists them.
pub(crate) struct TokenGame<'a> {
    net: &'a Net,
    /// By rank, without those of weight 0.
    transitions: Vec<(u32, f64)>,
    has_priorities: bool,
    /// By place.
    conditions: Vec<Vec<FiringCondition>>,
    now: GamePosition,
    initial: GamePosition,
    enabled: Vec<(u32, f64)>,
}

impl<'a> TokenGame<'a> {
    /// `None` for a net with huge numbers of tokens.
    pub fn new(net: &'a Net) -> Option<Self> {
        let put = net.transitions.iter().flat_map(|own| &own.outputs).map(|&(_, tokens)| tokens);
        if put.chain(net.initial_tokens.iter().copied()).any(|tokens| tokens > MOST_TOKENS) {
            return None;
        }
        let weighted =
            net.rules.in_order().map(|index| (index, net.transitions[index as usize].weight));
        let transitions: Vec<(u32, f64)> = weighted.filter(|&(_, weight)| weight > 0.0).collect();
        let mut conditions = vec![Vec::new(); net.places().len()];
        for (rank, &(index, _)) in (0..).zip(&transitions) {
            let own = &net.transitions[index as usize];
            for (arcs, is_inhibitor) in [(&own.inputs, false), (&own.inhibitors, true)] {
                arcs.iter().for_each(|&(place, tokens)| {
                    conditions[place].push(FiringCondition { rank, tokens, is_inhibitor })
                });
            }
        }
        let (now, initial, enabled) = Default::default();
        let mut game = Self {
            net,
            transitions,
            has_priorities: net.has_priorities(),
            conditions,
            now,
            initial,
            enabled,
        };
        game.initial = game.position_of(net.initial_marking());
        Some(game)
    }

    fn position_of(&self, marking: &[u8]) -> GamePosition {
        let (mut tokens, mut unmet) =
            (vec![0; self.conditions.len()], vec![0; self.transitions.len()]);
        Net::tokens_in(marking).for_each(|(place, count)| tokens[place] = count);
        for (conditions, &count) in self.conditions.iter().zip(&tokens) {
            conditions.iter().for_each(|own| {
                unmet[own.rank as usize] += u32::from((count >= own.tokens) == own.is_inhibitor)
            });
        }
        let word = |unmet: &[u32]| {
            unmet.iter().rev().fold(0, |word, &own| word << 1 | u64::from(own == 0))
        };
        GamePosition { tokens, ready: unmet.chunks(u64::BITS as usize).map(word).collect(), unmet }
    }

    pub fn start_in(&mut self, marking: &[u8]) {
        if marking == self.net.initial_marking() {
            self.now.tokens.clone_from(&self.initial.tokens);
            self.now.unmet.clone_from(&self.initial.unmet);
            self.now.ready.clone_from(&self.initial.ready);
        } else {
            self.now = self.position_of(marking);
        }
    }

    pub fn marking(&self) -> Vec<u8> {
        Net::marking_of(self.now.tokens.iter().copied().enumerate())
    }

    /// Each with its weight.
    #[inline]
    pub fn enabled(&mut self) -> &[(u32, f64)] {
        self.enabled.clear();
        for (&(mut word), transitions) in
            self.now.ready.iter().zip(self.transitions.chunks(u64::BITS as usize))
        {
            while word != 0 {
                self.enabled.push(transitions[word.trailing_zeros() as usize]);
                word &= word - 1;
            }
        }
        if self.has_priorities {
            let priority = |&(index, _): &(u32, f64)| self.net.transitions[index as usize].priority;
            let top = self.enabled.iter().map(priority).max();
            self.enabled.retain(|own| Some(priority(own)) == top);
        }
        &self.enabled
    }

    /// It must be enabled.
    #[inline]
    pub fn fire(&mut self, transition: u32) {
        let GamePosition { tokens, unmet, ready } = &mut self.now;
        for &Effect { place, take, put, reset } in &self.net.rules.effects[transition as usize] {
            let before = tokens[place];
            tokens[place] = put + if reset { 0 } else { before - take };
            for &FiringCondition { rank, tokens: needed, is_inhibitor } in &self.conditions[place] {
                let [was_unmet, is_unmet] =
                    [before, tokens[place]].map(|own| u32::from((own >= needed) == is_inhibitor));
                let (own, bit) = (&mut unmet[rank as usize], rank % u64::BITS);
                *own = *own + is_unmet - was_unmet;
                let word = &mut ready[(rank / u64::BITS) as usize];
                *word = *word & !(1 << bit) | u64::from(*own == 0) << bit;
            }
        }
    }
}
