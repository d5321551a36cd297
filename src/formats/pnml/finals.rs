//! Here every marking that enables nothing is final. This warns when a file says otherwise.

use crate::model::{Interner, Marking, Net, Semantics, Successors};
use crate::run::{Meter, Result};

/// The check is a courtesy, so it looks at no more than this many bytes of markings.
const SEARCH_BYTES: usize = 1 << 20;

/// `declared` holds each final marking as its places and token counts, in place order.
pub(crate) fn disagreement(
    net: &Net,
    declared: &[Vec<(usize, u64)>],
    meter: &Meter<'_>,
) -> Result<Option<String>> {
    let is_declared = |marking: &Marking| {
        declared.iter().any(|tokens| {
            marking.places().map(|(place, _, count)| (place, count)).eq(tokens.iter().copied())
        })
    };
    let (mut markings, mut successors) = (Interner::default(), Successors::default());
    markings.intern(net.initial_marking());
    let mut visited = 0;
    while !declared.is_empty() && visited < markings.len() && markings.bytes() < SEARCH_BYTES {
        successors.reset(SEARCH_BYTES);
        if net.moves(markings.get(visited as u32), &mut successors).is_err() {
            break;
        }
        let marking = net.describe(markings.get(visited as u32));
        meter.tick(100 * (successors.len() + declared.len()))?;
        let difference = match (successors.len() == 0, is_declared(&marking)) {
            (true, false) => Some(
                "enables nothing and so ends a trace, although the file does not declare it final",
            ),
            (false, true) => Some(
                "is declared final in the file, but enables transitions and so does not end a \
                 trace",
            ),
            _ => None,
        };
        if let Some(difference) = difference {
            return Ok(Some(format!("the reachable marking {marking} {difference}")));
        }
        (0..successors.len()).for_each(|index| _ = markings.intern(successors.get(index).2));
        visited += 1;
    }
    Ok(None)
}
