//! Warns when the measures are low because many of a net's runs never end.
//!
//! The measures do not need that probability, so it is looked for on a small budget, and only if
//! the arcs or the first markings give a reason.

use crate::analysis::wording::percent;
use crate::model::{AnyTrace, Net, Semantics, Survey};
use crate::run::{Error, Meter, Options, Result};
use crate::solver::{Detail, Explorer};

/// A smaller loss explains nothing.
const PLAIN_LOSS: f64 = 0.01;
const SURVEYED_MARKINGS: usize = 256;
const SOLVED_MARKINGS: usize = 2_000;
const SOLVING_WORK: u64 = 1_000_000;

/// `ending` is a probability with which runs are known to end.
pub(crate) fn warning(net: &Net, ending: f64, meter: &Meter<'_>) -> Result<Option<String>> {
    if ending > 1.0 - PLAIN_LOSS || net.may_livelock.get() == Some(&false) {
        return Ok(None);
    }
    // The net's own warnings tell of stuck runs.
    let anywhere = net.ending_anywhere();
    let is_suspect =
        net.may_livelock.get().map_or_else(|| is_suspect(&anywhere, meter), |&known| Ok(known))?;
    if !*net.may_livelock.get_or_init(|| is_suspect) {
        return Ok(None);
    }
    let mut meter = meter.fresh().within(SOLVED_MARKINGS, SOLVING_WORK);
    meter.options = Options { wide_bounds: true, tolerance: PLAIN_LOSS / 10.0, ..meter.options };
    let solve = |explorer: Explorer<'_>| explorer.endings(&AnyTrace, Detail::Trap, &meter);
    let endings = match Explorer::for_one(&*anywhere, &meter).and_then(solve) {
        Ok(answer) => answer.found,
        Err(Error::Cancelled) => return Err(Error::Cancelled),
        // A limit or a fault in markings that the log never reaches must not end its measuring.
        Err(_) => return Ok(None),
    };
    Ok((endings.lost >= PLAIN_LOSS).then(|| {
        let at_least = if endings.undecided.is_some() { "at least " } else { "" };
        let trap = endings
            .trap
            .map(|marking| format!(", for example from the marking {}", net.describe(&marking)));
        format!(
            "the net has livelock: {at_least}{} of its runs never end{}; they have no trace, so \
             that mass is lost",
            percent(endings.lost),
            trap.unwrap_or_default()
        )
    }))
}

fn is_suspect(net: &Net, meter: &Meter<'_>) -> Result<bool> {
    Ok(net.never_ends()
        || has_inescapable_places(net)
        || (!is_state_machine(net) && Survey::of(net, SURVEYED_MARKINGS, meter)?.has_trap()))
}

/// There, tokens move independently, so only inescapable places can keep them moving.
fn is_state_machine(net: &Net) -> bool {
    let moves_one_token = |arcs: &[(usize, u64)]| matches!(arcs, [] | [(_, 1)]);
    net.is_ordinary()
        && net
            .transitions()
            .iter()
            .all(|own| moves_one_token(&own.inputs) && moves_one_token(&own.outputs))
}

/// Whether some places, each with a transition to take its token, get a token back from all of those.
fn has_inescapable_places(net: &Net) -> bool {
    let live: Vec<_> = net.transitions().iter().filter(|own| own.weight > 0.0).collect();
    let mut producers = vec![Vec::new(); net.places().len()];
    let mut is_inside = vec![false; net.places().len()];
    for (index, own) in live.iter().enumerate() {
        own.output_places().for_each(|place| producers[place].push(index));
        own.input_places().for_each(|place| is_inside[place] = true);
    }
    let mut outputs_inside: Vec<usize> = live
        .iter()
        .map(|own| own.output_places().filter(|&place| is_inside[place]).count())
        .collect();
    let mut exits: Vec<usize> =
        (0..live.len()).filter(|&index| outputs_inside[index] == 0).collect();
    while let Some(exit) = exits.pop() {
        for place in
            live[exit].input_places().filter(|&place| std::mem::take(&mut is_inside[place]))
        {
            for &producer in &producers[place] {
                outputs_inside[producer] -= 1;
                exits.extend((outputs_inside[producer] == 0).then_some(producer));
            }
        }
    }
    is_inside.contains(&true)
}
