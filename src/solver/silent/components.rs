//! Finds the strongly connected components of silent moves, by Tarjan's algorithm.
//!
//! States are explored as the search meets them. When a component is complete, its states get the
//! next **ranks**. A silent move between two components therefore always leads to a lower rank, and
//! one pass from the highest rank down follows all silent behaviour.

use std::ops::Range;

use super::plan::EliminationPlan;
use crate::run::{Meter, Result};

const UNSEEN: u32 = u32::MAX;
/// While a state is on the search's stack, its entry in [`Ranks`] is this bit and its position there.
const ON_STACK: u32 = 1 << 31;

/// The rank of each state, as far as the search has come.
#[derive(Default)]
pub(crate) struct Ranks(Vec<u32>);

impl Ranks {
    /// The state must be ranked.
    #[inline(always)]
    pub fn of(&self, state: u32) -> u32 {
        self.0[state as usize]
    }

    #[inline(always)]
    pub fn is_ranked(&self, state: u32) -> bool {
        self.0.get(state as usize).is_some_and(|&entry| entry < ON_STACK)
    }

    /// Makes room for states that were just found.
    #[inline(always)]
    pub fn grow(&mut self, states: usize) {
        self.0.resize(states, UNSEEN);
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

#[derive(Clone, Copy)]
pub(crate) struct SilentMove {
    pub target: u32,
    pub transition: u32,
}

/// A graph that finds its silent moves when asked, and stores its components as it likes.
pub(crate) trait SilentGraph {
    /// What it learns of a state while expanding it, and wants back with the state's component.
    type Note: Copy;
    type Error;

    fn ranks(&mut self) -> &mut Ranks;

    /// Appends a state's silent moves, and grows the ranks to hold their targets. The search itself
    /// holds `search_bytes` of memory.
    fn expand(
        &mut self,
        state: u32,
        moves: &mut Vec<SilentMove>,
        search_bytes: usize,
    ) -> Result<Self::Note, Self::Error>;

    /// Must call [`Component::assign_ranks`]. All that the component leads to is ranked already.
    fn add_component(&mut self, component: &Component<'_, Self::Note>) -> Result<(), Self::Error>;
}

/// A state whose component is not stored yet.
pub(crate) struct ComponentMember<N> {
    pub state: u32,
    pub note: N,
    moves: Range<u32>,
}

pub(crate) struct Component<'a, N> {
    pub members: &'a [ComponentMember<N>],
    /// Whether it has more than one state, or a silent self-loop.
    pub has_cycle: bool,
    first_position: u32,
    all_moves: &'a [SilentMove],
}

impl<N> Component<'_, N> {
    #[inline(always)]
    pub fn moves_of(&self, member: &ComponentMember<N>) -> &[SilentMove] {
        &self.all_moves[member.moves.start as usize..member.moves.end as usize]
    }

    /// Plans the elimination of its cycles, while the graph holds `held` bytes.
    pub fn plan(&self, ranks: &Ranks, held: usize, meter: &Meter<'_>) -> Result<EliminationPlan> {
        let mut inner_edges = Vec::new();
        for (from, member) in (0..).zip(self.members) {
            let inner = self.moves_of(member).iter().filter(|step| !ranks.is_ranked(step.target));
            let index_of = |state: u32| (ranks.of(state) & !ON_STACK) - self.first_position;
            inner_edges.extend(inner.map(|step| (from, index_of(step.target))));
        }
        let held = held + size_of_val(self.all_moves) + size_of_val(&inner_edges[..]);
        meter.holding(held, || EliminationPlan::new(self.members.len(), &inner_edges, meter))
    }

    /// Gives the members the ranks from `lowest` up, and returns them in that order. The state that a
    /// plan eliminates first gets the highest.
    #[inline(always)]
    pub fn assign_ranks<'s>(
        &'s self,
        plan: Option<&'s EliminationPlan>,
        lowest: u32,
        ranks: &mut Ranks,
    ) -> impl Iterator<Item = &'s ComponentMember<N>> + use<'s, N> {
        let members = self.members;
        let eliminated_at = move |turn: usize| plan.map_or(turn, |plan| plan.order[turn] as usize);
        let ascending = (0..members.len()).rev().map(move |turn| &members[eliminated_at(turn)]);
        for (rank, member) in (lowest..).zip(ascending.clone()) {
            ranks.0[member.state as usize] = rank;
        }
        ascending
    }
}

/// The stacks of the search. They are on the heap, because a JVM thread's own stack is small.
pub(crate) struct Tarjan<N> {
    stack: Vec<ComponentMember<N>>,
    /// The moves of the states on the stack.
    moves: Vec<SilentMove>,
    path: Vec<PathEntry>,
}

struct PathEntry {
    position: u32,
    unfollowed: Range<u32>,
    /// The lowest position on the stack that the state is known to reach.
    lowest: u32,
    has_cycle: bool,
}

impl<N> Default for Tarjan<N> {
    fn default() -> Self {
        Self { stack: Vec::new(), moves: Vec::new(), path: Vec::new() }
    }
}

impl<N: Copy> Tarjan<N> {
    /// Ranks all that an unranked state reaches silently. After an error the graph must be dropped.
    #[inline(always)]
    pub fn rank_from<G: SilentGraph<Note = N>>(
        &mut self,
        root: u32,
        graph: &mut G,
    ) -> Result<(), G::Error> {
        debug_assert!(self.stack.is_empty() && self.moves.is_empty() && self.path.is_empty());
        let mut unseen = Some(root);
        loop {
            if let Some(state) = unseen.take() {
                self.enter(state, graph)?;
            }
            let Some(current) = self.path.last_mut() else { return Ok(()) };
            let ranks = graph.ranks();
            for index in &mut current.unfollowed {
                let target = self.moves[index as usize].target;
                let entry = ranks.of(target);
                if entry == UNSEEN {
                    unseen = Some(target);
                    break;
                }
                if entry & ON_STACK != 0 {
                    current.lowest = current.lowest.min(entry & !ON_STACK);
                    current.has_cycle = true;
                }
            }
            if unseen.is_none() {
                self.leave(graph)?;
            }
        }
    }

    #[inline(always)]
    fn enter<G: SilentGraph<Note = N>>(
        &mut self,
        state: u32,
        graph: &mut G,
    ) -> Result<(), G::Error> {
        let (position, first_move) = (self.stack.len() as u32, self.moves.len() as u32);
        let bytes_per_state = size_of::<ComponentMember<N>>() + size_of::<PathEntry>();
        let bytes = bytes_per_state * self.stack.len() + size_of_val(&self.moves[..]);
        let note = graph.expand(state, &mut self.moves, bytes)?;
        graph.ranks().0[state as usize] = ON_STACK | position;
        let moves = first_move..self.moves.len() as u32;
        self.stack.push(ComponentMember { state, note, moves: moves.clone() });
        self.path.push(PathEntry {
            position,
            unfollowed: moves,
            lowest: position,
            has_cycle: false,
        });
        Ok(())
    }

    /// Steps back from the end of the path. If that state reaches nothing further down the stack, it
    /// and all above it are a component.
    #[inline(always)]
    fn leave<G: SilentGraph<Note = N>>(&mut self, graph: &mut G) -> Result<(), G::Error> {
        let Some(PathEntry { position, lowest, has_cycle, .. }) = self.path.pop() else {
            return Ok(());
        };
        if let Some(parent) = self.path.last_mut().filter(|_| lowest < position) {
            (parent.lowest, parent.has_cycle) = (parent.lowest.min(lowest), true);
            return Ok(());
        }
        let members = &self.stack[position as usize..];
        let all_moves = &self.moves[..];
        graph.add_component(&Component {
            members,
            has_cycle,
            first_position: position,
            all_moves,
        })?;
        self.moves.truncate(members[0].moves.start as usize);
        self.stack.truncate(position as usize);
        Ok(())
    }
}
