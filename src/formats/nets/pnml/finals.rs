//! Here every marking that enables nothing is final. Other tools need those listed, and a file may say otherwise.

use crate::model::{AnyTrace, Marking, Net, Semantics, Survey};
use crate::run::{Error, Meter, Options, Phase, Result};
use crate::solver::{Detail, Explorer};

const SURVEYED_MARKINGS: usize = 10_000;
/// A few hundredths of a second. With its choices made at once, a mined net needs far less.
const SEARCH_WORK: u64 = 50_000_000;
const MOST_WRITTEN: usize = 20;

/// Those that the net's file has declared. Otherwise those that it can reach, if they are few and soon found.
pub(super) fn to_write(net: &Net, options: &Options<'_>) -> Result<Vec<Vec<(usize, u64)>>> {
    if !net.declared_finals.is_empty() {
        return Ok(net.declared_finals.clone());
    }
    let meter = Meter::start(options, Phase::Writing)?.within(SURVEYED_MARKINGS, SEARCH_WORK);
    let search = || Explorer::for_one(net, &meter)?.exactly(&AnyTrace, Detail::Markings, &meter);
    let endings = match search() {
        Ok(Ok(endings)) if endings.accepted.len() <= MOST_WRITTEN => endings.accepted,
        Err(Error::Cancelled) => return Err(Error::Cancelled),
        _ => Vec::new(),
    };
    Ok(endings
        .iter()
        .flat_map(|own| &own.marking)
        .map(|marking| Net::tokens_in(marking).collect())
        .collect())
}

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
