//! Silent behaviour laid out so that one sweep follows all of it.
//!
//! A state is "closed" once everything it reaches silently is known. It then has a rank (see
//! [`super::components`]). Inside a component, the moves are replaced by the factors of its
//! elimination. A sweep takes the components from the highest down, and for each
//!
//! 1. pushes mass along the factors, in the order of [`CycleLayout::factors_in_order`];
//! 2. pushes each state's mass along its `exits` and `visible` edges.

use std::ops::Range;

use super::components::{Component, Ranks, SilentGraph, SilentMove, Tarjan};
use super::elimination::CycleLayout;
use crate::run::{Error, Meter, Result};
use crate::solver::chain::Explore;

/// An edge has a target here and a coefficient of up to 16 bytes elsewhere.
const BYTES_PER_EDGE: usize = 16;
/// The cost of each of the three times that a state is handled, and of each silent move.
const STATE_COST: usize = 32;
const MOVE_COST: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Mass that comes here moves on.
    Passing,
    Final,
    /// In a silent component with no way out. It has no edges.
    Livelock,
}

#[derive(Clone, Copy)]
pub(crate) struct ClosedState {
    /// Its index in the graph.
    pub id: u32,
    pub kind: Kind,
    /// The lowest rank of its component, and one past the highest.
    component: [u32; 2],
    /// Where its forward, backward, exit and visible edges start, and where they end.
    edges: [u32; 5],
}

impl ClosedState {
    #[inline]
    pub fn component(&self) -> Range<usize> {
        self.component[0] as usize..self.component[1] as usize
    }

    /// Edges to lower ranks of the same component.
    #[inline]
    pub fn forward(&self) -> Range<usize> {
        self.between(0, 1)
    }

    /// Edges to higher ranks of the same component, highest first.
    #[inline]
    pub fn backward(&self) -> Range<usize> {
        self.between(1, 2)
    }

    /// The silent moves that leave the component, in the graph's order.
    #[inline]
    pub fn exits(&self) -> Range<usize> {
        self.between(2, 3)
    }

    /// The backward edges and the exits.
    #[inline]
    pub fn onward(&self) -> Range<usize> {
        self.between(1, 3)
    }

    /// The visible moves, in the graph's order. Their targets are ids, not ranks.
    #[inline]
    pub fn visible(&self) -> Range<usize> {
        self.between(3, 4)
    }

    #[inline]
    fn between(&self, from: usize, to: usize) -> Range<usize> {
        self.edges[from] as usize..self.edges[to] as usize
    }
}

pub(crate) struct Closure {
    /// The closed states, by rank.
    pub states: Vec<ClosedState>,
    pub targets: Vec<u32>,
    ranks: Ranks,
    tarjan: Tarjan<()>,
}

impl Default for Closure {
    fn default() -> Self {
        // The first edge is `UNIT_EDGE`, which leads nowhere.
        let (states, ranks, tarjan) = Default::default();
        Self { states, targets: vec![u32::MAX], ranks, tarjan }
    }
}

impl CycleLayout for Closure {
    #[inline]
    fn targets(&self) -> &[u32] {
        &self.targets
    }

    #[inline]
    fn forward(&self, rank: usize) -> Range<usize> {
        self.states[rank].forward()
    }

    #[inline]
    fn backward(&self, rank: usize) -> Range<usize> {
        self.states[rank].backward()
    }
}

impl Closure {
    /// An edge of no state, with coefficient 1.
    pub const UNIT_EDGE: u32 = 0;

    /// The rank of a closed state.
    #[inline]
    pub fn rank(&self, state: u32) -> u32 {
        self.ranks.of(state)
    }

    #[inline]
    pub fn is_closed(&self, state: u32) -> bool {
        self.ranks.is_ranked(state)
    }

    /// The ranks of the component that has this one.
    #[inline]
    pub fn component_at(&self, rank: u32) -> Range<usize> {
        self.states[rank as usize].component()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.states[..]) + BYTES_PER_EDGE * self.targets.len() + 2 * self.ranks.bytes()
    }

    /// Closes a state and returns its rank. After an error the closure must be dropped.
    #[inline]
    pub fn close(
        &mut self,
        state: u32,
        source: &mut dyn Explore,
        meter: &Meter<'_>,
    ) -> Result<u32> {
        if !self.is_closed(state) {
            self.search_from(state, source, meter)?;
        }
        Ok(self.rank(state))
    }

    fn search_from(
        &mut self,
        root: u32,
        source: &mut dyn Explore,
        meter: &Meter<'_>,
    ) -> Result<()> {
        let mut tarjan = std::mem::take(&mut self.tarjan);
        tarjan.rank_from(root, &mut Closing { closure: self, source, meter })?;
        self.tarjan = tarjan;
        Ok(())
    }
}

/// A closure while states are added to it.
struct Closing<'a, 'm> {
    closure: &'a mut Closure,
    source: &'a mut dyn Explore,
    meter: &'a Meter<'m>,
}

impl SilentGraph for Closing<'_, '_> {
    type Note = ();
    type Error = Error;

    fn ranks(&mut self) -> &mut Ranks {
        &mut self.closure.ranks
    }

    fn expand(
        &mut self,
        state: u32,
        moves: &mut Vec<SilentMove>,
        search_bytes: usize,
    ) -> Result<()> {
        let Self { closure, source, meter } = self;
        source.expand(state, meter)?;
        meter.check_memory(source.bytes() + closure.bytes() + search_bytes)?;
        let graph = source.graph();
        closure.ranks.grow(graph.len());
        let silent = graph.moves[graph.silent(state)].iter();
        meter.tick(2 * STATE_COST + MOVE_COST * silent.len())?;
        moves.extend(
            silent.map(|step| SilentMove { target: step.target, transition: step.transition }),
        );
        Ok(())
    }

    fn add_component(&mut self, component: &Component<'_, ()>) -> Result<()> {
        let Self { closure, source, meter } = self;
        let (graph, members) = (source.graph(), component.members);
        let has_way_out = members.iter().any(|member| {
            !graph.visible(member.state).is_empty()
                || component.moves_of(member).iter().any(|step| closure.is_closed(step.target))
        });
        let kind = match (has_way_out, component.has_cycle) {
            (true, _) => Kind::Passing,
            (false, true) => Kind::Livelock,
            (false, false) => Kind::Final,
        };
        // A self-loop only delays the choice among the other moves, so it needs no elimination.
        let plan = (has_way_out && members.len() > 1)
            .then(|| component.plan(&closure.ranks, source.bytes() + closure.bytes(), meter))
            .transpose()?;
        let Closure { states, targets, ranks, .. } = closure;
        let (lowest, end) = (states.len() as u32, (states.len() + members.len()) as u32);
        for (rank, member) in (lowest..).zip(component.assign_ranks(plan.as_ref(), lowest, ranks)) {
            let [forward, backward, exits] = match &plan {
                Some(plan) => plan.append_factors(rank, end, targets),
                None => [targets.len() as u32; 3],
            };
            let silent_targets =
                component.moves_of(member).iter().map(|step| ranks.of(step.target));
            targets.extend(silent_targets.filter(|&target| target < lowest));
            let visible = targets.len() as u32;
            targets.extend(graph.moves[graph.visible(member.state)].iter().map(|step| step.target));
            let edges = [forward, backward, exits, visible, targets.len() as u32];
            states.push(ClosedState { id: member.state, kind, component: [lowest, end], edges });
            meter.tick(STATE_COST + targets.len() - forward as usize)?;
        }
        Ok(())
    }
}
