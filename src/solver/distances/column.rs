//! One word of a column of the table, for several patterns side by side.

pub(super) const WORD_BITS: usize = u32::BITS as usize;

/// A word of each of `N` patterns.
pub(super) type Words<const N: usize> = [u32; N];

/// The rows in which the distance is 1 more than in the row above, and those in which it is 1 less.
#[derive(Clone, Copy)]
pub(super) struct ColumnPart<const N: usize> {
    pub rises: Words<N>,
    pub falls: Words<N>,
}

impl<const N: usize> ColumnPart<N> {
    /// Before any event of the text, each event of the pattern costs an edit.
    pub const FIRST: Self = Self { rises: [u32::MAX; N], falls: [0; N] };
}

/// Turns a column into the next. `matches` has the rows whose event is the text's next one.
#[inline(always)]
pub(super) fn advance<const N: usize>(column: &mut [ColumnPart<N>], matches: &[Words<N>]) {
    // How the row above a word changes from the last column. Above the first, it always rises.
    let (mut rise_above, mut fall_above) = ([1; N], [0; N]);
    for (part, matches) in column.iter_mut().zip(matches) {
        let mut next = *part;
        for lane in 0..N {
            let (rises, falls) = (part.rises[lane], part.falls[lane]);
            let free_from_left = matches[lane] | falls;
            let starts = matches[lane] | fall_above[lane];
            let free_from_above = ((starts & rises).wrapping_add(rises) ^ rises) | starts;
            let row_rises = falls | !(free_from_above | rises);
            let row_falls = rises & free_from_above;
            let above_rises = row_rises << 1 | rise_above[lane];
            let above_falls = row_falls << 1 | fall_above[lane];
            rise_above[lane] = row_rises >> (WORD_BITS - 1);
            fall_above[lane] = row_falls >> (WORD_BITS - 1);
            next.rises[lane] = above_falls | !(free_from_left | above_rises);
            next.falls[lane] = above_rises & free_from_left;
        }
        *part = next;
    }
}
