//! The tokens that only have to let time pass before they are where they are needed.
//!
//! A miner writes "any number of `a`" as a silent choice between skipping and a loop. If `a` is still to come,
//! the choice is certain, but its time matters, since `a` only races with the others once it is made. Such a
//! token is on one of two places, whatever the other tokens do. With `k` of them, there are 2^`k` markings.

use super::{Racing, Reduction, Structure};
use crate::model::Net;

/// A racing cluster with one input, in which only one silent transition is live. That has one output,
/// and all that takes from there races too.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Delay {
    pub transition: u32,
    pub cluster: u32,
    pub from: usize,
    pub to: usize,
}

impl Structure {
    /// In the order of their clusters. There are none unless the net is safe and has one priority.
    pub fn delays(&self, reduction: &Reduction, net: &Net) -> Vec<Delay> {
        let Reduction { racing, dead_transitions, .. } = reduction;
        let is_live_and_silent = |&&index: &&u32| {
            net.transitions[index as usize].label.is_none()
                && !dead_transitions.contains(index as usize)
        };
        let delay_of = |cluster: u32| {
            let own = &self.clusters.list[cluster as usize];
            let mut live = own.transitions.iter().filter(is_live_and_silent);
            let (&transition, None) = (live.next()?, live.next()) else { return None };
            let arcs = &net.transitions[transition as usize];
            let (&[(from, 1)], &[(to, 1)]) = (&arcs.inputs[..], &arcs.outputs[..]) else {
                return None;
            };
            let delay = Delay { transition, cluster, from, to };
            (own.is_free && from != to && self.only_feeds_racing(delay, racing)).then_some(delay)
        };
        let clusters = 0..if self.is_plain { self.clusters.list.len() as u32 } else { 0 };
        clusters.filter(|&cluster| racing.contains(cluster)).filter_map(delay_of).collect()
    }

    fn only_feeds_racing(&self, delay: Delay, racing: &Racing) -> bool {
        let takes_the_token =
            |fed: u32| self.clusters.list[fed as usize].inputs.contains(&delay.to);
        let mut fed = self.clusters.list[delay.cluster as usize].feeds.iter();
        fed.all(|&fed| racing.contains(fed) || !takes_the_token(fed))
    }

    /// Whether it finds so many of these delays that can all be under way at once.
    pub fn has_concurrent(&self, count: usize, delays: &[Delay]) -> bool {
        let is_beside = |one: &Delay, other: &Delay| {
            one != other && self.clusters.list[one.cluster as usize].compatible.contains(other.from)
        };
        delays.iter().any(|first| {
            let mut found = vec![first];
            delays.iter().any(|next| {
                if found.iter().all(|known| is_beside(known, next)) {
                    found.push(next);
                }
                found.len() >= count
            })
        })
    }
}
