//! States with weighted moves, in flat tables.

use std::ops::Range;

use crate::model::{SILENT, STUCK};
use crate::run::{Meter, Result};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub target: u32,
    pub activity: u32,
    pub transition: u32,
}

#[derive(Clone, Copy)]
struct Span {
    start: u32,
    visible: u32,
    end: u32,
}

const UNEXPANDED: Span = Span { start: u32::MAX, visible: u32::MAX, end: u32::MAX };

/// A state's silent moves come first, then its visible ones in order of activity.
#[derive(Default)]
pub(crate) struct Graph {
    spans: Vec<Span>,
    pub moves: Vec<Move>,
    pub weights: Vec<f64>,
}

impl Graph {
    pub fn len(&self) -> usize {
        self.spans.len()
    }

    /// Makes room for unexpanded states.
    pub fn grow(&mut self, states: usize) {
        self.spans.resize(states, UNEXPANDED);
    }

    #[inline]
    pub fn is_expanded(&self, state: u32) -> bool {
        self.spans[state as usize].start != UNEXPANDED.start
    }

    /// Gives a state its moves and leaves `moves` empty.
    pub fn set_moves(&mut self, state: u32, moves: &mut Vec<(Move, f64)>) {
        moves.sort_unstable_by_key(|(step, _)| (step.activity.wrapping_add(1), step.transition));
        let start = self.moves.len() as u32;
        let silent = moves.partition_point(|(step, _)| step.activity == SILENT) as u32;
        self.spans[state as usize] =
            Span { start, visible: start + silent, end: start + moves.len() as u32 };
        self.moves.extend(moves.iter().map(|&(step, _)| step));
        self.weights.extend(moves.drain(..).map(|(_, weight)| weight));
    }

    #[inline]
    pub fn all(&self, state: u32) -> Range<usize> {
        let span = self.spans[state as usize];
        span.start as usize..span.end as usize
    }

    #[inline]
    pub fn silent(&self, state: u32) -> Range<usize> {
        let span = self.spans[state as usize];
        span.start as usize..span.visible as usize
    }

    #[inline]
    pub fn visible(&self, state: u32) -> Range<usize> {
        let span = self.spans[state as usize];
        span.visible as usize..span.end as usize
    }

    /// The visible moves of a state that have one activity.
    #[inline]
    pub fn showing(&self, state: u32, activity: u32) -> Range<usize> {
        let visible = self.visible(state);
        let moves = &self.moves[visible.clone()];
        let before = moves.partition_point(|step| step.activity < activity);
        let count = moves[before..].iter().take_while(|step| step.activity == activity).count();
        visible.start + before..visible.start + before + count
    }

    /// The moves of a state with their weights, without silent self-loops. Those only delay the
    /// choice among the others.
    pub fn departures(&self, state: u32) -> impl Iterator<Item = (Move, f64)> + Clone {
        let all = self.all(state).map(|index| (self.moves[index], self.weights[index]));
        all.filter(move |(step, _)| step.target != state || step.activity != SILENT)
    }

    /// Gives every move the weight of its transition.
    pub fn reweigh(&mut self, weights: &[f64]) {
        for (weight, step) in self.weights.iter_mut().zip(&self.moves) {
            if step.transition != STUCK {
                *weight = weights[step.transition as usize];
            }
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.spans[..]) + size_of_val(&self.moves[..]) + size_of_val(&self.weights[..])
    }
}

/// Gives each of these weights its share of their sum, even if that sum is too large for a double.
pub(crate) fn share_among<W: Iterator<Item = f64> + Clone>(weights: W) -> impl Fn(f64) -> f64 {
    let largest = weights.clone().fold(0.0, f64::max);
    let total: f64 = weights.map(|weight| weight / largest).sum();
    move |weight| weight / largest / total
}

/// A graph that may find a state's moves only when asked.
pub(crate) trait Explore {
    fn graph(&self) -> &Graph;

    fn expand(&mut self, state: u32, meter: &Meter<'_>) -> Result<()>;

    fn bytes(&self) -> usize;
}

impl Explore for &Graph {
    fn graph(&self) -> &Graph {
        self
    }

    fn expand(&mut self, _: u32, _: &Meter<'_>) -> Result<()> {
        Ok(())
    }

    fn bytes(&self) -> usize {
        Graph::bytes(self)
    }
}
