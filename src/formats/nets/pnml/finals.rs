//! Here every marking that enables nothing is final. This warns when a file says otherwise.

use crate::model::{Marking, Net, Semantics, Survey};
use crate::run::{Meter, Result};

const SURVEYED_MARKINGS: usize = 10_000;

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
    if declared.is_empty() {
        return Ok(None);
    }
    let survey = Survey::of(net, SURVEYED_MARKINGS, meter)?;
    for (id, moves) in (0..).zip(&survey.moves) {
        let marking = net.describe(survey.markings.get(id));
        meter.tick(100 * declared.len())?;
        let difference = match (moves.is_empty(), is_declared(&marking)) {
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
    }
    Ok(None)
}
