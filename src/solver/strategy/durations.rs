//! The attempts at how long a run takes: the exact product, and then mass under a falling threshold.

use super::diagnosis::Answer;
use super::products::Explorer;
use crate::model::{Automaton, Net};
use crate::run::{Meter, Result};
use crate::solver::endings::{Durations, MoveDelay, ProductBounds};

/// The part of the memory that bounds keep for their sweeps.
const SWEEPS_SHARE: usize = 4;
/// The parts of the progress that is left, for listing all markings, and for finding the likely ones.
const LISTING_PROGRESS: f64 = 0.5;
const NARROWING_PROGRESS: f64 = 0.5;

/// `None` if no run ends with a trace that is accepted.
///
/// Delays that add up do not depend on the order of firings. In a race they do, so no choice may be made at once.
pub(crate) fn durations(
    net: &Net,
    automaton: &dyn Automaton,
    delay: MoveDelay<'_>,
    is_race: bool,
    meter: &Meter<'_>,
) -> Result<Answer<Option<Durations>>> {
    if net.never_ends() {
        return Ok(Answer::exact(None));
    }
    let explorer =
        if is_race { Explorer::of_all_markings(net) } else { Explorer::for_one(net, meter)? };
    let tolerance = meter.options.tolerance;
    if !meter.options.tuning.method.is_bounds() {
        let exact = || {
            Durations::exact(
                &explorer.listed_product(automaton, meter)?,
                net,
                delay,
                &meter.fresh(),
            )
        };
        match meter.attempt_stage(LISTING_PROGRESS, exact) {
            Err(error) if error.is_limit() && tolerance > 0.0 => {}
            exact_or_failed => return exact_or_failed.map(Answer::exact),
        }
    }
    let meter = &meter.fresh();
    let (found, gave_up) = explorer.with_product(automaton, meter, |product| {
        let (mut bounds, narrowing) =
            (ProductBounds::new(product), meter.fresh_holding(meter.free_bytes() / SWEEPS_SHARE));
        let gave_up = meter.stage(NARROWING_PROGRESS, || {
            bounds.narrow(|accepted| tolerance * accepted, &narrowing)
        })?;
        Ok((bounds.durations(net, delay, meter)?, gave_up))
    })?;
    match found {
        None => Ok(Answer::exact(None)),
        Some(found) => {
            let total = found.total;
            Answer::bounded(Some(found), total, gave_up, net, meter)
        }
    }
}
