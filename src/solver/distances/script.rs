//! The edits between two traces.

use super::column::{ColumnPart, WORD_BITS, Words, advance};
use crate::run::{Meter, Result};

/// With the activities that it concerns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EditOperation {
    Same(u32),
    OnlyInFirst(u32),
    OnlyInSecond(u32),
    Replaced(u32, u32),
}

/// One of the shortest.
pub(crate) fn edit_script(
    first: &[u32],
    second: &[u32],
    meter: &Meter<'_>,
) -> Result<Vec<EditOperation>> {
    let words = first.len().div_ceil(WORD_BITS);
    let mut activities = first.to_vec();
    activities.sort_unstable();
    activities.dedup();
    let matches_at =
        |activity: &u32| activities.binary_search(activity).unwrap_or(activities.len()) * words;
    meter.check_memory((second.len() + activities.len() + 2).saturating_mul(8 * words))?;
    meter.tick((second.len() + 1) * (16 + 4 * words))?;
    let mut matches: Vec<Words<1>> = vec![[0]; (activities.len() + 1) * words];
    for (row, activity) in first.iter().enumerate() {
        matches[matches_at(activity) + row / WORD_BITS][0] |= 1 << (row % WORD_BITS);
    }
    let mut columns = Vec::with_capacity((second.len() + 1) * words);
    columns.resize(words, ColumnPart::FIRST);
    for (position, activity) in second.iter().enumerate() {
        columns.extend_from_within(position * words..);
        advance::<1, 1>(&mut columns[(position + 1) * words..], [&matches[matches_at(activity)..]]);
    }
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
    Ok(script)
}
