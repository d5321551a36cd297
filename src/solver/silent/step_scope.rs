//! Which closed states one step passes through.
//!
//! A **step** takes the masses on a set of states through any silent moves and then one activity.
//! Whoever compiles it to multiply-adds needs only the states that the set reaches, and of those only
//! the ones from which the activity can follow.

use std::ops::Range;

use super::closure::Closure;

/// A component is named by its lowest rank here.
#[derive(Default)]
pub(crate) struct StepScope {
    /// By rank, the number of the last search that reached it. So nothing is cleared between searches.
    last_reached: Vec<u32>,
    searches: u32,
    /// By rank, for those that the current step reaches.
    is_useful: Vec<bool>,
}

impl StepScope {
    /// Appends the components that these ranks reach silently, in ascending order. It appends
    /// nothing and returns false if they have more than `most` states and edges.
    pub fn reach(
        &mut self,
        ranks: &[u32],
        closure: &Closure,
        most: usize,
        components: &mut Vec<u32>,
    ) -> bool {
        self.last_reached.resize(closure.states.len(), 0);
        self.searches += 1;
        let (start, mut size) = (components.len(), 0);
        let mut add = |&rank: &u32, components: &mut Vec<u32>| {
            if self.last_reached[rank as usize] != self.searches {
                let members = closure.component_at(rank);
                let (first, last) =
                    (&closure.states[members.start], &closure.states[members.end - 1]);
                size += members.len() + last.exits().end - first.forward().start;
                if size > most {
                    return false;
                }
                components.push(members.start as u32);
                self.last_reached[members].fill(self.searches);
            }
            true
        };
        let mut fits = ranks.iter().all(|rank| add(rank, components));
        let mut followed = start;
        while fits && let Some(&component) = components.get(followed) {
            followed += 1;
            let members = closure.states[closure.component_at(component)].iter();
            let mut exits = members.flat_map(|state| &closure.targets[state.exits()]);
            fits = exits.all(|rank| add(rank, components));
        }
        components.truncate(if fits { components.len() } else { start });
        components[start..].sort_unstable();
        fits
    }

    /// Of the components that [`Self::reach`] gave, lists those from which the step can be completed.
    /// `completes` is asked once for each rank, in ascending order, whether it does so by itself.
    #[inline]
    pub fn list_useful(
        &mut self,
        reached: &[u32],
        closure: &Closure,
        mut completes: impl FnMut(usize) -> bool,
        useful: &mut Vec<Range<usize>>,
    ) {
        self.is_useful.resize(closure.states.len(), false);
        useful.clear();
        for members in reached.iter().map(|&component| closure.component_at(component)) {
            let mut is_useful = false;
            for rank in members.clone() {
                let exits = &closure.targets[closure.states[rank].exits()];
                is_useful |=
                    completes(rank) || exits.iter().any(|&exit| self.is_useful(exit as usize));
            }
            self.is_useful[members.clone()].fill(is_useful);
            useful.extend(is_useful.then_some(members));
        }
    }

    #[inline]
    pub fn is_useful(&self, rank: usize) -> bool {
        self.is_useful[rank]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.last_reached[..]) + self.is_useful.len()
    }
}
