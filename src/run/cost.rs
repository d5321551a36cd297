//! What common operations cost, in the meter's operations of about a nanosecond.
//!
//! Limits and the choice of a method go by counted work and not by a clock, so that a result is the same on
//! every machine. The costs are estimates, and each need only be right within a factor of a few. A loop whose
//! cost decides between methods has constants of its own.

/// Copying or clearing a number beside the last one.
pub const COPY: usize = 2;
/// Reading the next entry of a list, and computing a little with it.
pub const READ: usize = 4;
/// Following an index to an entry elsewhere, as along an edge.
pub const FOLLOW: usize = 8;
/// Finding a key in a small table, or appending an entry that was put together first.
pub const LOOKUP: usize = 16;
/// An entry's part in sorting a list, or in merging two.
pub const MERGE: usize = 32;
/// Adding a key to a hash table, or one allocation.
pub const INSERT: usize = 64;
/// Firing a transition by the general rule, and finding the next marking among the known ones.
pub const FIRING: usize = 100;
/// Setting up the few short lists that a piece of work needs.
pub const SETUP: usize = 200;
/// One operation takes so many bits of a set through a union or an intersection.
pub const BITS_PER_OPERATION: usize = 32;
/// And so many if the set is only read or cleared.
pub const BITS_PER_SCAN: usize = 64;

/// A table with more entries than this outgrows a core's own cache, and then the shared one, at a few
/// dozen bytes an entry.
const ENTRIES_IN_CORE_CACHE: usize = 100_000;
const ENTRIES_IN_SHARED_CACHE: usize = 500_000;

/// How many times slower a random access is among so many entries than within the caches.
#[inline]
pub fn cache_penalty(entries: usize) -> usize {
    1 + usize::from(entries > ENTRIES_IN_CORE_CACHE)
        + usize::from(entries > ENTRIES_IN_SHARED_CACHE)
}
