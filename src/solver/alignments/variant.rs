//! What is known of one variant's alignment, and how one more search adds to that.

use super::AlignedRun;
use super::moves::{Interleavings, MoveCache};
use super::search::{AlignmentSearch, Preference, SearchPlan};
use crate::model::Log;
use crate::run::{Limit, Meter, Result, unless_limited};
use crate::solver::structure::{EditTable, EditsAhead};

/// Of a thread's memory, the table of bounds and the moves kept from earlier variants each get this part.
const TABLE_SHARE: usize = 4;
/// Where a row of the table is this large, a trace that fits is found sooner than its table is filled. So the first
/// search is tried without one, with so many nodes for each event.
const DEAR_ROW_BYTES: usize = 512;
const PLAIN_NODES_PER_EVENT: usize = 16;

/// What is known of one variant.
#[derive(Clone, Default)]
pub(crate) struct AlignedVariant {
    pub best: Option<AlignedRun>,
    /// Runs with as few edits as the best, for the likeliest few traces.
    pub ties: Vec<AlignedRun>,
    /// No alignment has fewer edits. It is `u32::MAX` if no run of the net ends.
    pub least_edits: u32,
    /// The limit that the last search for fewer edits has reached, if it did.
    pub limit: Option<Limit>,
    /// The operations of all its searches.
    pub total_work: u64,
    /// Of the last search.
    pub work: u64,
}

impl AlignedVariant {
    pub fn is_settled(&self) -> bool {
        self.best.as_ref().map_or(self.least_edits == u32::MAX, AlignedRun::is_proven)
    }
}

/// What all threads share.
pub(crate) struct Searches<'a> {
    pub log: &'a Log,
    /// The net's id of each of the log's activities.
    pub ids: &'a [u32],
    pub ahead: Option<&'a EditsAhead<'a>>,
    /// For each thread.
    pub bytes: usize,
}

#[derive(Default)]
pub(crate) struct ThreadTables {
    search: AlignmentSearch,
    table: EditTable,
    cache: MoveCache,
}

impl Searches<'_> {
    /// Makes one search, and adds its result to what is `known`.
    pub fn improve(
        &self,
        variant: usize,
        known: &AlignedVariant,
        plan: SearchPlan,
        interleavings: Interleavings<'_>,
        ThreadTables { search, table, cache }: &mut ThreadTables,
        meter: &Meter<'_>,
    ) -> Result<AlignedVariant> {
        let trace: Vec<u32> =
            self.log.trace(variant).iter().map(|&id| self.ids[id as usize]).collect();
        let share = self.bytes / TABLE_SHARE;
        let serves = |ahead: &&EditsAhead<'_>| {
            ahead.can_count(trace.len()) && ahead.table_bytes(trace.len()) <= share
        };
        let ahead = self.ahead.filter(serves);
        cache.forget_above(share);
        let mut run = |table: Option<&EditTable>, plan: SearchPlan| {
            unless_limited(search.run(&trace, table, plan, interleavings, cache, meter))
        };

        let plain = match ahead {
            Some(ahead) if known.total_work == 0 && ahead.table_bytes(0) >= DEAR_ROW_BYTES => {
                let most_nodes = plan.most_nodes.min(PLAIN_NODES_PER_EVENT * (trace.len() + 1));
                run(None, SearchPlan { most_edits: 0, most_nodes, ..plan })?.ok()
            }
            _ => None,
        };
        let searched = match plain.filter(|result| !result.alignments.is_empty()) {
            Some(fitting) => Ok(fitting),
            None => {
                ahead.map(|ahead| ahead.fill(&trace, table, meter)).transpose()?;
                run(ahead.map(|_| &*table), plan)?
            }
        };
        let work = search.work;
        let mut improved =
            AlignedVariant { work, total_work: known.total_work + work, ..known.clone() };
        match searched {
            Ok(result) if plan.preference == Preference::EachTrace => {
                improved.ties = result.alignments
            }
            Ok(mut result) => {
                improved.least_edits = known.least_edits.max(result.least_edits);
                improved.best = result.alignments.pop().or(improved.best);
                improved.best.iter_mut().for_each(|best| best.least_edits = improved.least_edits);
            }
            Err(gave_up) if plan.preference == Preference::Farthest => {
                improved.limit = Some(gave_up.limit())
            }
            Err(_) => {}
        }
        Ok(improved)
    }
}
