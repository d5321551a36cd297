//! The edits between two traces.

use super::column::{ColumnPart, WORD_BITS, Words, advance};
use crate::run::{Meter, Result};

/// The costs of an event of the second trace, and of each word of its column, in the meter's operations.
const EVENT_COST: usize = 16;
const WORD_COST: usize = 4;

/// With the activities that it concerns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EditOperation {
    Same(u32),
    OnlyInFirst(u32),
    OnlyInSecond(u32),
    Replaced(u32, u32),
}

/// Finds edit scripts, and keeps its tables from one pair of traces to the next.
pub(crate) struct EditScripts {
    /// By activity, where its words start in `matches`. All zero between pairs.
    starts: Vec<usize>,
    /// For each activity of the first trace, the rows that have it. The first words are for all other activities.
    matches: Vec<Words<1>>,
    /// The whole table, column by column.
    columns: Vec<ColumnPart<1>>,
}

impl EditScripts {
    pub fn new(activities: usize) -> Self {
        Self { starts: vec![0; activities], matches: Vec::new(), columns: Vec::new() }
    }

    /// One of the shortest.
    pub fn between(
        &mut self,
        first: &[u32],
        second: &[u32],
        meter: &Meter<'_>,
    ) -> Result<Vec<EditOperation>> {
        let words = first.len().div_ceil(WORD_BITS);
        let of_a_word = (second.len() + 1) * size_of::<ColumnPart<1>>()
            + (first.len().min(self.starts.len()) + 1) * size_of::<Words<1>>();
        meter.check_memory(words.saturating_mul(of_a_word))?;
        meter.tick((second.len() + 1) * (EVENT_COST + WORD_COST * words))?;
        self.fill_table(first, second, words);
        Ok(trace_back(first, second, &self.columns, words))
    }

    /// Its table of matches is a pattern group's for one lane. It is made in place, since a group allocates for every
    /// activity of the log, which would cost more than most scripts.
    fn fill_table(&mut self, first: &[u32], second: &[u32], words: usize) {
        let Self { starts, matches, columns } = self;
        debug_assert!(first.iter().chain(second).all(|&own| starts[own as usize] == 0));
        matches.clear();
        matches.resize(words, [0]);
        for (row, &activity) in first.iter().enumerate() {
            let start = &mut starts[activity as usize];
            if *start == 0 {
                *start = matches.len();
                matches.resize(*start + words, [0]);
            }
            matches[*start + row / WORD_BITS][0] |= 1 << (row % WORD_BITS);
        }
        columns.clear();
        columns.reserve_exact((second.len() + 1) * words);
        columns.resize(words, ColumnPart::FIRST);
        for (position, &activity) in second.iter().enumerate() {
            columns.extend_from_within(position * words..);
            advance::<1, 1>(
                &mut columns[(position + 1) * words..],
                [&matches[starts[activity as usize]..]],
            );
        }
        first.iter().for_each(|&activity| starts[activity as usize] = 0);
    }
}

/// Follows a cheapest path from the table's last entry to its first.
fn trace_back(
    first: &[u32],
    second: &[u32],
    columns: &[ColumnPart<1>],
    words: usize,
) -> Vec<EditOperation> {
    let (mut row, mut column, mut script) = (first.len(), second.len(), Vec::new());
    while row > 0 && column > 0 {
        let part_of = |column: usize| columns[column * words + (row - 1) / WORD_BITS];
        let bit = 1 << ((row - 1) % WORD_BITS);
        let (own, other) = (first[row - 1], second[column - 1]);
        let (operation, rows, columns) = if own == other {
            (EditOperation::Same(own), 1, 1)
        } else if part_of(column).rises[0] & bit != 0 {
            (EditOperation::OnlyInFirst(own), 1, 0)
        } else if part_of(column - 1).falls[0] & bit != 0 {
            (EditOperation::OnlyInSecond(other), 0, 1)
        } else {
            (EditOperation::Replaced(own, other), 1, 1)
        };
        script.push(operation);
        (row, column) = (row - rows, column - columns);
    }
    script.extend(first[..row].iter().rev().copied().map(EditOperation::OnlyInFirst));
    script.extend(second[..column].iter().rev().copied().map(EditOperation::OnlyInSecond));
    script.reverse();
    script
}
