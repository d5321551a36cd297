//! The silent moves of a net under one reduction, explored from the markings that variants bring.

use fixedbitset::FixedBitSet;

use super::packed::{Masks, NextFiring};
use super::rates::RatesByType;
use super::rules::Rules;
use super::states::{CycleEdges, RankedStates};
use crate::run::{Error, Meter, cost};
use crate::solver::scalar::Halt;
use crate::solver::silent::{Component, Ranks, SilentGraph, SilentMove, Tarjan};
use crate::solver::structure::Reduction;

/// The costs of exploring, in the meter's operations.
const STATE_COST: usize = 120;
const EDGE_COST: usize = 30;
/// States between two looks at the limits.
const CHECK_STRIDE: usize = 256;
/// Packed states are small, so this many fill the caches as one entry of another table does.
const STATES_PER_ENTRY: usize = 2;

#[derive(Default)]
pub(super) struct ReducedGraph {
    pub masks: Masks,
    dead_transitions: FixedBitSet,
    /// Its id in the look-ahead.
    pub reduction: u32,
    pub is_explored: bool,
    pub states: RankedStates,
    pub rates: RatesByType,
}

/// Buffers that all graphs of a batch share. After an error they must be dropped.
#[derive(Default)]
pub(super) struct ExplorerScratch {
    tarjan: Tarjan<NextFiring>,
    clusters: Vec<u32>,
    marking: Vec<u64>,
    next: Vec<u64>,
}

impl ReducedGraph {
    pub fn new(id: u32, reduction: &Reduction, rules: &Rules<'_>) -> Self {
        Self {
            reduction: id,
            masks: rules.packed.masks(reduction, rules.net, rules.structure),
            dead_transitions: reduction.dead_transitions.clone(),
            ..Self::default()
        }
    }

    /// Forgets what was explored, and returns the bytes that this frees.
    pub fn clear(&mut self) -> usize {
        (self.is_explored, self.rates) = (false, RatesByType::default());
        std::mem::take(&mut self.states).bytes() - self.states.bytes()
    }

    /// The rank of a live marking, once all that it reaches silently is explored. After an error
    /// the graph must be cleared.
    #[inline(always)]
    pub fn rank_of(
        &mut self,
        marking: &[u64],
        rules: &Rules<'_>,
        scratch: &mut ExplorerScratch,
        meter: &Meter<'_>,
    ) -> Result<u32, Halt> {
        let id = self.states.markings.intern(marking);
        if !self.states.ranks.is_ranked(id) {
            // With a constant width, the loops over a marking's words unroll.
            match marking.len() {
                1 => self.explore::<1>(id, rules, scratch, meter),
                2 => self.explore::<2>(id, rules, scratch, meter),
                3 => self.explore::<3>(id, rules, scratch, meter),
                4 => self.explore::<4>(id, rules, scratch, meter),
                _ => self.explore::<ANY_WIDTH>(id, rules, scratch, meter),
            }?;
        }
        Ok(self.states.ranks.of(id))
    }

    fn explore<const WORDS: usize>(
        &mut self,
        root: u32,
        rules: &Rules<'_>,
        ExplorerScratch { tarjan, clusters, marking, next }: &mut ExplorerScratch,
        meter: &Meter<'_>,
    ) -> Result<(), Halt> {
        marking.resize(rules.packed.words, 0);
        next.resize(rules.packed.words, 0);
        if self.states.exit_starts.is_empty() {
            self.states.exit_starts.push(0);
        }
        tarjan.rank_from(
            root,
            &mut GraphExplorer::<WORDS> { graph: self, rules, meter, clusters, marking, next },
        )
    }
}

const ANY_WIDTH: usize = 0;

/// A graph while states are added to it, for markings of so many words.
struct GraphExplorer<'a, 'm, const WORDS: usize> {
    graph: &'a mut ReducedGraph,
    rules: &'a Rules<'a>,
    meter: &'a Meter<'m>,
    clusters: &'a mut Vec<u32>,
    marking: &'a mut [u64],
    next: &'a mut [u64],
}

impl<const WORDS: usize> SilentGraph for GraphExplorer<'_, '_, WORDS> {
    type Note = NextFiring;
    type Error = Halt;

    #[inline(always)]
    fn ranks(&mut self) -> &mut Ranks {
        &mut self.graph.states.ranks
    }

    #[inline(always)]
    fn expand(
        &mut self,
        id: u32,
        moves: &mut Vec<SilentMove>,
        search_bytes: usize,
    ) -> Result<NextFiring, Halt> {
        let Self { graph, rules, meter, clusters, .. } = self;
        let (states, packed) = (&mut graph.states, rules.packed);
        let words = if WORDS == ANY_WIDTH { packed.words } else { WORDS };
        let (marking, next) = (&mut self.marking[..words], &mut self.next[..words]);
        marking.copy_from_slice(&states.markings.get(id)[..words]);
        let timing = packed.list_next(marking, &graph.masks, clusters);
        let first_move = moves.len();
        for &cluster in clusters.iter() {
            for &transition in rules.silent_of(cluster) {
                if graph.dead_transitions.contains(transition as usize) {
                    continue;
                }
                packed.fire(marking, transition, next)?;
                // Without counters, only a dead transition can lead to a dead marking.
                if !(packed.has_counters && packed.is_dead(next, &graph.masks)) {
                    moves.push(SilentMove { target: states.markings.intern(next), transition });
                }
            }
        }
        states.ranks.grow(states.found());
        let own_moves = &moves[first_move..];
        let cost =
            STATE_COST + (EDGE_COST + cost::READ * words) * own_moves.len() + cost::FOLLOW * words;
        meter.spend(cost * cost::cache_penalty(states.found() / STATES_PER_ENTRY))?;
        if (id as usize).is_multiple_of(CHECK_STRIDE) || own_moves.len() >= rules.hopeless_width {
            meter.check_markings(states.found())?;
            meter.check_memory(states.bytes() + search_bytes)?;
            if rules.is_hopeless(own_moves.iter().map(|edge| edge.transition)) {
                return Err(Error::from(meter.out_of_markings()).into());
            }
        }
        Ok(timing)
    }

    #[inline(always)]
    fn add_component(&mut self, component: &Component<'_, NextFiring>) -> Result<(), Halt> {
        let states = &mut self.graph.states;
        if component.has_cycle {
            return Ok(add_cycle(states, component, self.meter)?);
        }
        let member = &component.members[0];
        _ = component.assign_ranks(None, states.len() as u32, &mut states.ranks);
        let ranks = &states.ranks;
        let ranked = |edge: &SilentMove| SilentMove { target: ranks.of(edge.target), ..*edge };
        states.exits.extend(component.moves_of(member).iter().map(ranked));
        states.add(member.state, member.note);
        Ok(())
    }
}

#[inline(never)]
fn add_cycle(
    states: &mut RankedStates,
    component: &Component<'_, NextFiring>,
    meter: &Meter<'_>,
) -> Result<(), Error> {
    let plan = component.plan(&states.ranks, states.bytes(), meter)?;
    let (lowest, end) = (states.len() as u32, (states.len() + component.members.len()) as u32);
    states.cycle_edges.resize(lowest as usize, CycleEdges::default());
    for (rank, member) in
        (lowest..).zip(component.assign_ranks(Some(&plan), lowest, &mut states.ranks))
    {
        let factors = plan.append_factors(rank, end, &mut states.factor_targets);
        let first_inner = states.inner.len() as u32;
        for edge in component.moves_of(member) {
            let target = states.ranks.of(edge.target);
            let list = if target < lowest { &mut states.exits } else { &mut states.inner };
            list.push(SilentMove { target, ..*edge });
        }
        let inner = [first_inner, states.inner.len() as u32];
        states.cycle_edges.push(CycleEdges { component: [lowest, end], factors, inner });
        states.add(member.state, member.note);
        meter.spend(STATE_COST + (factors[2] - factors[0]) as usize)?;
    }
    Ok(())
}
