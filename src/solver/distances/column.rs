//! One word of a column of the table, for several patterns side by side.

use std::borrow::{Borrow, BorrowMut};

pub(super) const WORD_BITS: usize = u32::BITS as usize;

/// A word of each of `N` patterns.
pub(super) type Words<const N: usize> = [u32; N];

/// Starts on a cache line, so that no load of a register takes two.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Aligned<T>(pub T);

impl<T> Borrow<T> for Aligned<T> {
    fn borrow(&self) -> &T {
        &self.0
    }
}

impl<T> BorrowMut<T> for Aligned<T> {
    fn borrow_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

/// The rows in which the distance is 1 more than in the row above, and those in which it is 1 less.
#[derive(Clone, Copy)]
pub(super) struct ColumnPart<const N: usize> {
    pub rises: Words<N>,
    pub falls: Words<N>,
}

impl<const N: usize> ColumnPart<N> {
    /// Before any event of the text, each event of the pattern costs an edit.
    pub const FIRST: Self = Self { rises: [u32::MAX; N], falls: [0; N] };

    /// `above` has a bit for how the row above this word changes from the last column. It gets that of its own
    /// last row.
    #[inline(always)]
    fn next(self, matches: Words<N>, above: &mut Self) -> Self {
        let mut next = self;
        for (lane, matches) in matches.into_iter().enumerate() {
            let (rises, falls) = (self.rises[lane], self.falls[lane]);
            let free_from_left = matches | falls;
            let starts = matches | above.falls[lane];
            let free_from_above = ((starts & rises).wrapping_add(rises) ^ rises) | starts;
            let row_rises = falls | !(free_from_above | rises);
            let row_falls = rises & free_from_above;
            let above_rises = row_rises << 1 | above.rises[lane];
            let above_falls = row_falls << 1 | above.falls[lane];
            above.rises[lane] = row_rises >> (WORD_BITS - 1);
            above.falls[lane] = row_falls >> (WORD_BITS - 1);
            next.rises[lane] = above_falls | !(free_from_left | above_rises);
            next.falls[lane] = above_rises & free_from_left;
        }
        next
    }
}

/// Turns a column into the one that is `EVENTS` further. Each of the `matches` has the rows with one event's activity.
///
/// A word has to wait for the word above it. With several events, the processor has other words to work on meanwhile.
#[inline(always)]
pub(super) fn advance<const N: usize, const EVENTS: usize>(
    column: &mut [impl BorrowMut<ColumnPart<N>>],
    matches: [&[impl Borrow<Words<N>>]; EVENTS],
) {
    let matches = matches.map(|own| &own[..column.len()]);
    // Above the first word, the row always rises.
    let mut above = [ColumnPart { rises: [1; N], falls: [0; N] }; EVENTS];
    for (word, part) in column.iter_mut().enumerate() {
        let mut own = *part.borrow_mut();
        for event in 0..EVENTS {
            own = own.next(*matches[event][word].borrow(), &mut above[event]);
        }
        *part.borrow_mut() = own;
    }
}
