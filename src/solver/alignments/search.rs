//! A* over markings at the positions of a trace, with a limit on what it expands at each position.
//!
//! A node's **estimate** is its edits so far, plus a lower bound on those still to come. The lowest
//! estimate is expanded first, so the first alignment that is found has the fewest edits. A position that
//! has used up its **width** drops its further nodes, which keeps the work in proportion to the trace's
//! length. The lowest estimate among the dropped nodes then says how much better an alignment could be.
//!
//! A node that may need no further edit puts its edits off until the search has come to that estimate. So
//! they cost nothing where a trace fits.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::moves::{CachedMove, Interleavings, MoveCache, MovesTowards};
use super::{AlignedMove, AlignedRun};
use crate::model::SILENT;
use crate::run::{Meter, Result, cost};
use crate::solver::structure::EditTable;

/// For a node, its entries in the table and the queue, and a marking with its move in the cache.
const BYTES_PER_NODE: usize = 160;
/// What trying a move costs, apart from reading its marking.
const MOVE_COST: usize = 100;
/// For each unit of width, a position may expand this many nodes between two events.
const UNDERWAY_PER_WIDTH: usize = 8;
/// The likeliest so many of the nearest traces have nearly all of their probability.
const MOST_TIES: usize = 16;
/// Clearing a table takes as long as it once was large. So it is replaced if it has this many times the room that
/// the last search needed, which counts as at least a few nodes.
const MOST_SPARE_CAPACITY: usize = 8;
const FEW_NODES: usize = 512;

/// Which node goes first among those with the same estimate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Preference {
    /// The one that is farthest along the trace, and then the likeliest. This finishes soonest.
    Farthest,
    /// The likeliest, so that the result is the likeliest among the nearest.
    Likeliest,
    /// The same, but runs are kept apart by their traces, and the search goes on for a few of those.
    EachTrace,
}

#[derive(Clone, Copy)]
pub(crate) struct SearchPlan {
    pub preference: Preference,
    /// How many markings, as an event has left them, are followed at each position.
    pub width: usize,
    /// The nodes between two events that any width allows: enough for one long way through the net.
    pub least_underway: usize,
    /// Alignments with more edits are of no interest.
    pub most_edits: u32,
    pub most_nodes: usize,
}

/// What a search has found, if it has not reached a limit.
pub(crate) struct SearchResult {
    /// At most one, unless [`Preference::EachTrace`] was asked for.
    pub alignments: Vec<AlignedRun>,
    /// No alignment has fewer edits. If that is more than the plan's most, there is none of interest.
    pub least_edits: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct NodeKey {
    position: u32,
    marking: u32,
    /// Whether a transition has fired since the last event. Such a node may not skip the next event:
    /// skipping first and firing afterwards is the same alignment.
    is_underway: bool,
    /// Of the net's trace so far, where traces are kept apart. A collision only loses a tie.
    trace_hash: u32,
}

#[derive(Clone, Copy)]
struct AlignmentNode {
    key: NodeKey,
    edits: u32,
    /// Minus the natural logarithm of the run's probability so far.
    surprise: f64,
    /// The node before, and the move since. The first node is its own.
    arrival: (u32, AlignedMove),
    /// Whether a better way to the same key was found later.
    is_outdated: bool,
}

/// What lies ahead of a node.
struct Outlook {
    /// To the end, at least.
    edits: u32,
    /// To the next event, as a guess. It is 0 where the likeliest run has to be proven.
    surprise: f64,
}

/// The estimate, what [`Preference`] says, the bits of the surprise, the node's index, and whether it stands for the edits
/// that the node has put off. Numbers that are not negative have the order of their bits.
type Priority = Reverse<(u32, u32, u64, u32, bool)>;

/// Its tables are kept from one search to the next.
#[derive(Default)]
pub(crate) struct AlignmentSearch {
    nodes: Vec<AlignmentNode>,
    indices: FxHashMap<NodeKey, u32>,
    queue: BinaryHeap<Priority>,
    /// By position, the expanded nodes that are not underway, and those that are.
    expanded: Vec<[usize; 2]>,
    /// The operations of the last search, also if it failed, as if no moves had been cached.
    pub work: u64,
}

impl AlignmentSearch {
    pub fn most_nodes(bytes: usize) -> usize {
        bytes / BYTES_PER_NODE
    }

    /// Without a `table`, nothing is known about the edits to come.
    pub fn run(
        &mut self,
        trace: &[u32],
        table: Option<&EditTable>,
        plan: SearchPlan,
        interleavings: Interleavings<'_>,
        cache: &mut MoveCache,
        meter: &Meter<'_>,
    ) -> Result<SearchResult> {
        self.reset(trace.len());
        let offer = |search: &mut Self, node: AlignmentNode, cache: &mut MoveCache| {
            let NodeKey { position, marking, .. } = node.key;
            let outlook = || {
                let edits =
                    table.map_or(Some(0), |own| own.at_least(position, cache.marking(marking)))?;
                let next_event = trace.get(position as usize);
                let distance = |&event: &u32| cache.distance(marking, event, interleavings);
                Some(Outlook { edits, surprise: next_event.map_or(0.0, distance) })
            };
            search.offer(node, outlook, plan);
        };
        let key = NodeKey {
            position: 0,
            marking: cache.id_of(interleavings.semantics().initial_marking()),
            is_underway: false,
            trace_hash: 0,
        };
        let arrival = (0, AlignedMove::Skipped);
        offer(
            self,
            AlignmentNode { key, edits: 0, surprise: 0.0, arrival, is_outdated: false },
            cache,
        );
        let most_underway =
            plan.width.saturating_mul(UNDERWAY_PER_WIDTH).saturating_add(plan.least_underway);
        let (mut least_dropped, mut alignments) = (u32::MAX, Vec::new());
        let wanted = if plan.preference == Preference::EachTrace { MOST_TIES } else { 1 };
        while let Some(Reverse((estimate, lag, _, index, was_put_off))) = self.queue.pop() {
            let node = self.nodes[index as usize];
            let NodeKey { position, marking, is_underway, trace_hash } = node.key;
            if node.is_outdated {
                continue;
            }
            let expanded = &mut self.expanded[position as usize][usize::from(is_underway)];
            if !was_put_off && *expanded >= if is_underway { most_underway } else { plan.width } {
                least_dropped = least_dropped.min(estimate);
                continue;
            }
            *expanded += usize::from(!was_put_off);
            let event = trace.get(position as usize).copied();
            let MovesTowards { indices: moves, work } =
                cache.towards(marking, event, interleavings, meter)?;
            if moves.is_empty() && event.is_none() && !was_put_off {
                let least_edits = least_dropped.min(node.edits);
                let is_likeliest = plan.preference == Preference::Likeliest
                    && interleavings.has_true_probabilities()
                    && least_dropped == u32::MAX;
                let moves = self.path_to(index);
                alignments.push(AlignedRun { moves, edits: node.edits, least_edits, is_likeliest });
                if alignments.len() == wanted {
                    return Ok(SearchResult { alignments, least_edits });
                }
            }
            let cost = (MOVE_COST + cost::READ * cache.marking(marking).len()) * (1 + moves.len());
            if !was_put_off {
                self.work += (cost * interleavings.semantics().slowness()) as u64 + u64::from(work);
            }
            meter.tick(cost)?;
            if self.nodes.len() > plan.most_nodes {
                if !alignments.is_empty() {
                    break;
                }
                meter.check_markings(self.nodes.len())?;
                return Err(meter.out_of_memory().into());
            }
            let after =
                |step: AlignedMove, shown: u32, marking: u32, edits: u32, logarithm: f64| {
                    let trace_hash =
                        match plan.preference == Preference::EachTrace && shown != SILENT {
                            true => FxBuildHasher.hash_one((trace_hash, shown + 1)) as u32,
                            false => trace_hash,
                        };
                    let is_underway = matches!(step, AlignedMove::Unmatched(_));
                    AlignmentNode {
                        key: NodeKey {
                            position: position + u32::from(!is_underway),
                            marking,
                            is_underway,
                            trace_hash,
                        },
                        edits: node.edits + edits,
                        surprise: node.surprise - logarithm,
                        arrival: (index, step),
                        is_outdated: false,
                    }
                };
            let makes_edits = estimate > node.edits;
            if !makes_edits && node.edits < plan.most_edits {
                // Skipping an event takes a node one position on.
                let first =
                    (estimate + 1, lag.saturating_sub(1), node.surprise.to_bits(), index, true);
                self.queue.push(Reverse(first));
            }
            if event.is_some() && !is_underway && makes_edits {
                offer(self, after(AlignedMove::Skipped, SILENT, marking, 1, 0.0), cache);
            }
            for index in moves {
                let CachedMove { firing, activity, target } = cache.get(index);
                if Some(activity) == event && !was_put_off {
                    let matched = AlignedMove::Matched(firing.transition);
                    offer(self, after(matched, activity, target, 0, firing.logarithm), cache);
                }
                let is_edit = activity != SILENT;
                if if is_edit { makes_edits } else { !was_put_off } {
                    let unmatched = AlignedMove::Unmatched(firing.transition);
                    offer(
                        self,
                        after(unmatched, activity, target, u32::from(is_edit), firing.logarithm),
                        cache,
                    );
                }
            }
        }
        let least_edits = least_dropped.min(plan.most_edits.saturating_add(1));
        Ok(SearchResult { alignments, least_edits })
    }

    fn reset(&mut self, events: usize) {
        if self.indices.capacity() > MOST_SPARE_CAPACITY * self.nodes.len().max(FEW_NODES) {
            self.indices = FxHashMap::default();
        }
        self.nodes.clear();
        self.indices.clear();
        self.queue.clear();
        self.expanded.clear();
        self.expanded.resize(events + 1, [0; 2]);
        self.work = 0;
    }

    /// Queues a node, unless it is of no interest or a way to its key that is as good is known.
    #[inline]
    fn offer(
        &mut self,
        node: AlignmentNode,
        outlook: impl FnOnce() -> Option<Outlook>,
        plan: SearchPlan,
    ) {
        let entry = self.indices.entry(node.key);
        let known = match &entry {
            Entry::Occupied(known) => Some(&mut self.nodes[*known.get() as usize]),
            Entry::Vacant(_) => None,
        };
        // The farthest nodes go first, so a likelier way may turn up after its key was expanded.
        // Following it would repeat all that came after.
        let is_better = |known: &AlignmentNode| match plan.preference {
            Preference::Farthest => node.edits < known.edits,
            Preference::Likeliest | Preference::EachTrace => {
                (node.edits, node.surprise) < (known.edits, known.surprise)
            }
        };
        if known.as_deref().is_some_and(|known| !is_better(known)) {
            return;
        }
        let Some(outlook) = outlook() else { return };
        let estimate = node.edits + outlook.edits;
        if estimate > plan.most_edits {
            return;
        }
        known.into_iter().for_each(|known| known.is_outdated = true);
        let index = self.nodes.len() as u32;
        entry.insert_entry(index);
        self.nodes.push(node);
        let lag = if plan.preference == Preference::Farthest { !node.key.position } else { 0 };
        self.queue.push(Reverse((
            estimate,
            lag,
            (node.surprise + outlook.surprise).to_bits(),
            index,
            false,
        )));
    }

    fn path_to(&self, mut index: u32) -> Vec<AlignedMove> {
        let mut path = Vec::new();
        while index > 0 {
            let (before, step) = self.nodes[index as usize].arrival;
            path.push(step);
            index = before;
        }
        path.reverse();
        path
    }
}
