//! How often a net's transitions fire, and the probabilities at its choices.

use crate::analysis::Activities;
use crate::analysis::wording::rough_percent;
use crate::model::{Net, Transition};
use crate::run::{Bounds, Meter, Result, unless_limited};
use crate::solver::Explorer;

/// A transition that fires less often than this in a case counts as dead.
const DEAD: f64 = 1e-4;

pub(super) struct NetFlow<'a> {
    pub net: &'a Net,
    /// By transition, in a case. They are lower bounds if some runs were not followed.
    pub firings: Vec<f64>,
    /// The probability of those runs.
    pub unfollowed: f64,
    /// By place.
    pub takers: Vec<Vec<usize>>,
}

impl<'a> NetFlow<'a> {
    /// `known` spares solving the net.
    pub fn new(net: &'a Net, known: Option<&Activities>, meter: &Meter<'_>) -> Result<Self> {
        let (firings, unfollowed) = match known
            .filter(|own| own.firings.len() == net.transitions().len())
        {
            Some(table) => {
                (table.firings.iter().map(|own| own.value).collect(), table.unfollowed())
            }
            None => match unless_limited(
                Explorer::for_one(net, meter).and_then(|own| own.frequencies(meter)),
            )? {
                Ok(answer) => {
                    let lower = |own: &Bounds| own.lower;
                    (answer.found.firings.iter().map(lower).collect(), answer.found.ending.width())
                }
                Err(_) => (vec![0.0; net.transitions().len()], 1.0),
            },
        };
        let mut takers = vec![Vec::new(); net.places().len()];
        for (index, own) in net.transitions().iter().enumerate() {
            own.input_places().for_each(|place| takers[place].push(index));
        }
        Ok(Self { net, firings, unfollowed, takers })
    }

    /// Whether the firings are right in the digits that a drawing shows.
    pub fn is_close(&self) -> bool {
        self.unfollowed < DEAD
    }

    pub fn is_dead(&self, transition: usize) -> bool {
        self.firings[transition] + self.unfollowed < DEAD
    }

    /// The shares that a transition takes at the choices before it.
    pub fn choice(&self, transition: usize) -> Option<String> {
        let places = self.net.transitions()[transition].input_places();
        let mut shares: Vec<String> =
            places.filter_map(|place| self.share(place, transition)).map(rough_percent).collect();
        shares.dedup();
        (!shares.is_empty()).then(|| shares.join(" / "))
    }

    /// The share of a place's tokens that goes to transitions which are not shown.
    pub fn share_left_out(&self, place: usize, is_shown: &[bool]) -> Option<f64> {
        self.takers[place]
            .iter()
            .filter(|&&own| !is_shown[own])
            .map(|&own| self.share(place, own))
            .sum()
    }

    /// The probability of a case that fires only shown transitions, if that is quickly found.
    pub fn keeping_to(&self, is_shown: &[bool], meter: &Meter<'_>) -> Result<Option<f64>> {
        const MARKINGS: usize = 20_000;
        let mut marked = self.net.clone();
        marked.relabel(is_shown.iter().map(|own| (!own).then_some("left out")));
        let meter = &meter.fresh().within(MARKINGS, u64::MAX);
        let found =
            meter.stage(0.0, || Explorer::for_one(&marked, meter)?.exact_frequencies(meter));
        let Ok(found) = unless_limited(found)? else { return Ok(None) };
        Ok(Some((found.ending.lower - found.cases.first().map_or(0.0, |own| own.lower)).max(0.0)))
    }

    /// Of a place's tokens. `None` if there is no choice, or it is not known.
    fn share(&self, place: usize, transition: usize) -> Option<f64> {
        let (rivals, all) = (&self.takers[place], self.net.transitions());
        let is_alike = |other: &Transition| {
            let own = &all[transition];
            (&own.inputs, &own.inhibitors, own.priority)
                == (&other.inputs, &other.inhibitors, other.priority)
        };
        let goes_by_weights = rivals.iter().all(|&rival| is_alike(&all[rival]));
        let taken = |rival: usize| match goes_by_weights {
            true => all[rival].weight(),
            false => {
                let arcs = all[rival].inputs.iter().filter(|&&(own, _)| own == place);
                self.firings[rival] * arcs.map(|&(_, tokens)| tokens as f64).sum::<f64>()
            }
        };
        let total: f64 = rivals.iter().map(|&rival| taken(rival)).sum();
        let is_known = goes_by_weights || self.unfollowed < DEAD * total;
        (rivals.len() > 1 && total > 0.0 && is_known).then(|| taken(transition) / total)
    }
}
