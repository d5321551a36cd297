//! The predecessors or the successors of a state, while an elimination is planned.

use rustc_hash::FxHashSet;

pub(super) trait NeighbourSet: Clone + Default {
    /// Returns whether it is new.
    fn add(&mut self, state: u32) -> bool;

    fn remove(&mut self, state: u32);

    fn count(&self) -> usize;

    /// In any order.
    fn into_list(self) -> Vec<u32>;
}

impl NeighbourSet for FxHashSet<u32> {
    fn add(&mut self, state: u32) -> bool {
        self.insert(state)
    }

    fn remove(&mut self, state: u32) {
        Self::remove(self, &state);
    }

    fn count(&self) -> usize {
        self.len()
    }

    fn into_list(self) -> Vec<u32> {
        Vec::from_iter(self)
    }
}

/// A bit for each state of a small component. Reduced walks plan thousands of those, and with hash sets they spend
/// much of their time in the allocator.
#[derive(Clone, Default)]
pub(super) struct NeighbourBits {
    words: [u64; Self::WORDS],
    count: usize,
}

impl NeighbourBits {
    const WORDS: usize = 4;
    pub const MOST_STATES: usize = Self::WORDS * u64::BITS as usize;

    fn word_and_bit(&mut self, state: u32) -> (&mut u64, u64) {
        (&mut self.words[(state / u64::BITS) as usize], 1 << (state % u64::BITS))
    }
}

impl NeighbourSet for NeighbourBits {
    fn add(&mut self, state: u32) -> bool {
        let (word, bit) = self.word_and_bit(state);
        let is_new = *word & bit == 0;
        *word |= bit;
        self.count += usize::from(is_new);
        is_new
    }

    fn remove(&mut self, state: u32) {
        let (word, bit) = self.word_and_bit(state);
        let was_there = *word & bit != 0;
        *word &= !bit;
        self.count -= usize::from(was_there);
    }

    fn count(&self) -> usize {
        self.count
    }

    fn into_list(self) -> Vec<u32> {
        let mut states = Vec::with_capacity(self.count);
        for (first, mut word) in (0..).step_by(u64::BITS as usize).zip(self.words) {
            while word != 0 {
                states.push(first + word.trailing_zeros());
                word &= word - 1;
            }
        }
        states
    }
}
