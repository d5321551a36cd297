//! Where the likeliest traces are searched. A net that is not small is reduced as far as the order of
//! all its activities allows.

use super::budget::Budget;
use super::diagnosis::refusal;
use super::products::SMALL_LIST;
use crate::model::{Semantics, Survey};
use crate::run::{Meter, Result, unless_limited};
use crate::solver::scalar::Wide;
use crate::solver::structure::{Racing, Reduced, Reduction, Structure};
use crate::solver::traces::Ranking;

/// For exploring the first markings ahead, which gives the bounds that steer the search.
const RANKING_AHEAD: Budget = Budget { markings: 30_000, work: 500_000_000 };

/// Shows each trace, as activity ids, for as long as `show` asks for more. It also gives the bytes
/// that it holds.
pub(crate) fn rank_traces(
    semantics: &dyn Semantics,
    meter: &Meter<'_>,
    mut show: impl FnMut(Vec<u32>, Wide) -> Option<usize>,
) -> Result<()> {
    let mut search = |searched: &dyn Semantics| {
        let mut ranking = Ranking::new(searched, &RANKING_AHEAD.meter(searched, meter), meter)?;
        let mut held = Some(0);
        while let Some(bytes) = held
            && let Some((trace, probability)) = meter.holding(bytes, || ranking.next(meter))?
        {
            held = show(trace, probability);
        }
        Ok(())
    };
    let searched = match semantics.net() {
        Some(net) if !Survey::of(net, SMALL_LIST.markings, meter)?.is_complete() => {
            match unless_limited(Structure::new(net, &meter.fresh()))? {
                Ok(structure) => {
                    let mut racing = Racing::new(&structure);
                    racing.add(0..net.labels().activities.len() as u32, &structure.clusters);
                    search(&Reduced::new(
                        net,
                        &structure,
                        vec![Reduction::without_look_ahead(racing)],
                    ))
                }
                Err(_) => search(net),
            }
        }
        _ => search(semantics),
    };
    searched.map_err(|error| refusal(error, semantics, meter))
}
