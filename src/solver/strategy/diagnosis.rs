//! Tells the user why an answer is not exact, or why there is none.

use crate::model::{AnyTrace, Semantics};
use crate::run::{Bounds, Error, GaveUp, Growth, Meter, Result, Warnings, unless_limited};
use crate::solver::endings::{Markings, PreparedNet, Product, Repetition, find_growth};
use crate::solver::structure::Structure;

/// A result, and what the user should know about how it was reached.
pub(crate) struct Answer<T> {
    pub found: T,
    pub warnings: Warnings,
    /// Why there are only bounds, where that is known.
    pub exact_gave_up: Option<GaveUp>,
}

impl<T> Answer<T> {
    pub fn exact(found: T) -> Self {
        Self { found, warnings: Warnings::default(), exact_gave_up: None }
    }

    /// Bounds that are wider than the tolerance come with why the search for them `gave_up`.
    pub(super) fn bounded(
        found: T,
        bounds: Bounds,
        gave_up: Option<GaveUp>,
        semantics: &dyn Semantics,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let growth = growth_of(semantics, Repetition::Any, meter)?;
        let warning = match gave_up.map(Error::from) {
            None => {
                growth.map(|growth| format!("{growth}, so the answer comes with bounds").into())
            }
            Some(limit) if meter.options.wide_bounds => Some(limit.with_growth(growth).message()),
            Some(limit) => return Err(limit.with_growth(growth).with_bounds(bounds)),
        };
        Ok(Self { found, warnings: warning.into_iter().collect(), exact_gave_up: None })
    }
}

/// A reduced net is searched first, since its growth is not hidden behind interleavings.
pub(super) fn growth_of(
    semantics: &dyn Semantics,
    repetition: Repetition,
    meter: &Meter<'_>,
) -> Result<Option<Growth>> {
    let meter = &meter.fresh();
    let search = |product: Product<'_>| find_growth(product, semantics, repetition, meter);
    if let Some(net) = semantics.net()
        && let Ok(structure) = unless_limited(Structure::new(net, meter))?
    {
        if structure.safe.is_full() {
            return Ok(None);
        }
        let reduced =
            PreparedNet::Reducible(net, &structure).with_product(&AnyTrace, meter, search);
        if let Ok(Some(growth)) = unless_limited(reduced)? {
            return Ok(Some(growth));
        }
    }
    search(Product::new(Markings::of(semantics), &AnyTrace)?)
}

/// Adds to a limit that the net is unbounded, if it is. Other errors stay as they are.
pub(crate) fn refusal(error: Error, semantics: &dyn Semantics, meter: &Meter<'_>) -> Error {
    if !error.is_limit() {
        return error;
    }
    growth_of(semantics, Repetition::Any, meter)
        .map_or_else(|other| other, |found| error.with_growth(found))
}
