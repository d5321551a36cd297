//! The reduced graphs that one batch of variants goes through, and the visible moves between them.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::graph::{ExplorerScratch, ReducedGraph};
use super::packed::NextFiring;
use super::rules::Rules;
use crate::run::{Meter, Result, cost};
use crate::solver::scalar::Halt;
use crate::solver::structure::LookAhead;
use crate::solver::traces::Question;

/// In place of a rank: the transition was not fired from this state yet.
const UNTRIED: u32 = u32::MAX;
/// In place of a rank: the transition cannot fire here, or the marking after it is dead.
pub(super) const NOWHERE: u32 = u32::MAX - 1;
/// The costs of firing a visible transition, and of setting up a graph, in the meter's operations.
const FIRING_COST: usize = 40;
const GRAPH_COST: usize = 1000;
const GRAPH_COST_PER_TRANSITION: usize = 16;
/// A graph stands in for a smaller one if it has at most this many times its markings.
const MOST_SLACK: f64 = 3.0;
/// A graph has four masks as wide as a marking.
const MASK_BYTES_PER_WORD: usize = 4 * size_of::<u64>();

/// A visible transition, fired from the states of one graph into another or the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Link {
    pub from: u32,
    pub transition: u32,
    pub to: u32,
}

/// A variant's graph before each event and after the last. `None` if the variant is impossible.
pub(super) type GraphPath = Option<Vec<u32>>;

#[derive(Default)]
pub(super) struct GraphCache {
    pub graphs: Vec<ReducedGraph>,
    /// The graphs that have states now.
    explored: Vec<u32>,
    /// For each rank of a link's first graph, the rank that it leads to in the second.
    links: FxHashMap<Link, Vec<u32>>,
    /// For each graph, the links that start or end there.
    links_of: Vec<Vec<Link>>,
    scratch: ExplorerScratch,
    /// Of everything but the scratch.
    pub bytes: usize,
    /// The peaks of `bytes` and of one graph's states, as of the last eviction.
    pub most_bytes: usize,
    pub most_states: usize,
}

impl GraphCache {
    /// Unexplored graphs for all positions of these variants, and each variant's path through them.
    pub fn new(
        variants: &[u32],
        question: &Question<'_>,
        look_ahead: &mut LookAhead<'_>,
        rules: &Rules<'_>,
        meter: &Meter<'_>,
    ) -> Result<(Self, Vec<GraphPath>)> {
        let reductions_of =
            |&variant: &u32| look_ahead.along(question.trace(variant as usize), meter);
        let mut paths: Vec<GraphPath> =
            variants.iter().map(reductions_of).collect::<Result<_>>()?;
        paths.iter_mut().flatten().for_each(|path| reuse_similar_reductions(path, look_ahead));
        let mut reductions = IndexSet::<u32, FxBuildHasher>::default();
        // So far the paths hold the look-ahead's reduction ids. Each becomes the index of its graph here.
        for id in paths.iter_mut().flatten().flatten() {
            let (graph, _) = reductions.insert_full(*id);
            *id = graph as u32;
        }
        let positions: usize = paths.iter().flatten().map(Vec::len).sum();
        let transitions = rules.net.transitions().len();
        let mask_bytes = MASK_BYTES_PER_WORD * rules.packed.words + transitions / 8;
        let bytes = size_of::<u32>() * positions
            + (size_of::<ReducedGraph>() + mask_bytes) * reductions.len();
        meter.check_memory(bytes + look_ahead.bytes())?;
        meter.spend(reductions.len() * (GRAPH_COST + GRAPH_COST_PER_TRANSITION * transitions))?;
        let links_of = vec![Vec::new(); reductions.len()];
        let graph = |id: u32| ReducedGraph::new(id, look_ahead.reduction(id), rules);
        let graphs = reductions.into_iter().map(graph).collect();
        Ok((Self { graphs, links_of, bytes, ..Self::default() }, paths))
    }

    pub fn is_empty(&self) -> bool {
        self.explored.is_empty()
    }

    /// Forgets the states of every graph but those that are `kept`.
    pub fn evict_all_but(&mut self, is_kept: impl Fn(u32) -> bool) {
        self.most_bytes = self.most_bytes.max(self.bytes);
        let found = |&graph: &u32| self.graphs[graph as usize].states.found();
        self.most_states = self.explored.iter().map(found).fold(self.most_states, usize::max);
        for graph in self.explored.extract_if(.., |&mut graph| !is_kept(graph)) {
            self.bytes -= self.graphs[graph as usize].clear();
            for link in std::mem::take(&mut self.links_of[graph as usize]) {
                self.bytes -= self.links.remove(&link).map_or(0, |ranks| size_of_val(&ranks[..]));
            }
        }
    }

    /// Makes the cache usable again after an error.
    pub fn reset(&mut self) {
        self.evict_all_but(|_| false);
        self.scratch = ExplorerScratch::default();
    }

    /// The rank of the initial marking in a graph, unless it is dead there.
    pub fn start(
        &mut self,
        graph: u32,
        rules: &Rules<'_>,
        meter: &Meter<'_>,
    ) -> Result<Option<u32>, Halt> {
        let initial = &rules.packed.initial;
        if rules.packed.is_dead(initial, &self.graphs[graph as usize].masks) {
            return Ok(None);
        }
        self.exploring(graph, meter, |Self { graphs, scratch, .. }| {
            graphs[graph as usize].rank_of(initial, rules, scratch, meter).map(Some)
        })
    }

    /// Fires a link from each of these ranks, unless that was done before. Returns its table of
    /// targets, in which those ranks have a rank or [`NOWHERE`].
    pub fn follow(
        &mut self,
        link: Link,
        ranks: impl Iterator<Item = u32>,
        rules: &Rules<'_>,
        meter: &Meter<'_>,
    ) -> Result<&[u32], Halt> {
        let mut targets = self.links.remove(&link).unwrap_or_else(|| {
            [link.from, link.to].iter().for_each(|&graph| self.links_of[graph as usize].push(link));
            Vec::new()
        });
        let rank_count = self.graphs[link.from as usize].states.len();
        self.bytes += size_of::<u32>() * (rank_count - targets.len());
        targets.resize(rank_count, UNTRIED);
        let fired = self.exploring(link.to, meter, |cache| {
            let (mut next, mut clusters) = (vec![0; rules.packed.words], Vec::new());
            for rank in ranks.map(|rank| rank as usize) {
                if targets[rank] == UNTRIED {
                    targets[rank] =
                        cache.fire(link, rank, &mut next, &mut clusters, rules, meter)?;
                }
            }
            Ok(())
        });
        let targets = self.links.entry(link).insert_entry(targets).into_mut();
        fired.map(|()| &targets[..])
    }

    /// `next` and `clusters` are only buffers.
    fn fire(
        &mut self,
        link: Link,
        rank: usize,
        next: &mut [u64],
        clusters: &mut Vec<u32>,
        rules: &Rules<'_>,
        meter: &Meter<'_>,
    ) -> Result<u32, Halt> {
        let (from, packed) = (&self.graphs[link.from as usize], rules.packed);
        let marking = from.states.marking(rank);
        let cluster = rules.structure.clusters.of_transition[link.transition as usize];
        let can_fire = match packed.has_priorities {
            true => {
                packed.list_next(marking, &from.masks, clusters) == NextFiring::Racing
                    && clusters.contains(&cluster)
            }
            false => {
                from.states.timings[rank] == NextFiring::Racing && packed.enables(marking, cluster)
            }
        };
        meter.spend(FIRING_COST + cost::READ * packed.words)?;
        if !can_fire {
            return Ok(NOWHERE);
        }
        packed.fire(marking, link.transition, next)?;
        let to = &mut self.graphs[link.to as usize];
        if packed.is_dead(next, &to.masks) {
            return Ok(NOWHERE);
        }
        to.rank_of(next, rules, &mut self.scratch, meter)
    }

    /// Runs a task that adds states to one graph, with the memory of all else counted as taken.
    fn exploring<T>(
        &mut self,
        graph: u32,
        meter: &Meter<'_>,
        task: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if !std::mem::replace(&mut self.graphs[graph as usize].is_explored, true) {
            self.explored.push(graph);
        }
        let own_bytes = |cache: &Self| cache.graphs[graph as usize].states.bytes();
        let others = self.bytes - own_bytes(self);
        let result = meter.holding(others, || task(self));
        self.bytes = others + own_bytes(self);
        result
    }
}

/// On a net with counters, the most tokens that a place may have fall with nearly every event, which
/// would mean a new graph each time. Exploring one costs several sweeps of it. So a variant stays in
/// its graph for as long as that only has some dead markings more than the one that it could have.
fn reuse_similar_reductions(reductions: &mut [u32], look_ahead: &LookAhead<'_>) {
    for next in 1..reductions.len() {
        let (current, wanted) = (reductions[next - 1], reductions[next]);
        if current != wanted
            && let Some(slack) = look_ahead.reduction(current).slack(look_ahead.reduction(wanted))
            && slack <= MOST_SLACK
        {
            reductions[next] = current;
        }
    }
}
