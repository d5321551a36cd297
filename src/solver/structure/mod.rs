//! What the arcs of a net tell without visiting a marking. None of it depends on the weights,
//! as long as the same ones are positive.
//!
//! A mined net has millions of markings, nearly all of them interleavings that cannot change the
//! answer. [`timing`] finds the choices that may be made at once, and [`look_ahead`] the places
//! from which the rest of a trace is out of reach. Both are exact, for any net. Where the structure
//! tells little, they only remove less.

mod arcs;
mod choice_bounds;
mod clusters;
mod competition;
mod concurrency;
mod delays;
mod edits_ahead;
mod firings_ahead;
mod look_ahead;
mod reduced;
mod state_machines;
mod timing;
mod token_debts;
mod waiting_loops;

use fixedbitset::FixedBitSet;

use self::arcs::Arcs;
pub(crate) use self::choice_bounds::ChoiceBounds;
pub(crate) use self::clusters::Clusters;
pub(crate) use self::competition::{CompetingGroup, competing_groups};
use self::concurrency::Concurrency;
pub(crate) use self::delays::Delay;
pub(crate) use self::edits_ahead::{EditTable, EditsAhead};
pub(super) use self::firings_ahead::token_worths;
pub(crate) use self::look_ahead::{LookAhead, Reduction};
pub(crate) use self::reduced::Reduced;
use self::state_machines::StateMachines;
pub(crate) use self::timing::Racing;
pub(crate) use self::waiting_loops::{WaitingLoop, waiting_loops};
use crate::model::{Net, Tokens, Transition};
use crate::run::{Meter, Reductions, Result};

pub(crate) struct Structure {
    pub clusters: Clusters,
    /// The places that never hold two tokens.
    pub safe: FixedBitSet,
    /// Empty unless the structure was analysed [`Self::for_traces`].
    machines: StateMachines,
    makes_choices_at_once: bool,
    /// Whether the net is safe and has one priority, so that free clusters never affect each other.
    is_plain: bool,
}

impl Structure {
    /// Enough for [`Racing`].
    pub fn new(net: &Net, meter: &Meter<'_>) -> Result<Self> {
        Self::analyse(
            net,
            Reductions { look_ahead: false, ..meter.options.tuning.reductions },
            meter,
        )
    }

    /// Enough for [`LookAhead`] as well.
    pub fn for_traces(net: &Net, meter: &Meter<'_>) -> Result<Self> {
        Self::analyse(net, meter.options.tuning.reductions, meter)
    }

    /// Look-ahead alone, which keeps the probability of each run.
    pub fn for_runs(net: &Net, meter: &Meter<'_>) -> Result<Self> {
        Self::analyse(
            net,
            Reductions { choices_at_once: false, ..meter.options.tuning.reductions },
            meter,
        )
    }

    fn analyse(net: &Net, reductions: Reductions, meter: &Meter<'_>) -> Result<Self> {
        let (concurrency, firing) = Concurrency::new(net, &Arcs::of_weighted(net), meter)?;
        let arcs = Arcs::new(net, firing);
        let clusters = Clusters::new(net, &arcs, &concurrency, meter)?;
        let machines = match reductions.look_ahead {
            true => StateMachines::new(net, &arcs, &concurrency, meter)?,
            false => StateMachines::default(),
        };
        let safe = concurrency.safe_places();
        let mut priorities = arcs.transitions.iter().map(|&t| net.transitions[t as usize].priority);
        let first_priority = priorities.next();
        Ok(Self {
            clusters,
            is_plain: safe.is_full() && priorities.all(|other| Some(other) == first_priority),
            safe,
            machines,
            makes_choices_at_once: reductions.choices_at_once,
        })
    }

    /// Whether no firing can ever disable a transition of another cluster.
    pub fn is_free_of_races(&self) -> bool {
        self.clusters.list.iter().all(|cluster| cluster.is_free)
    }

    /// How many of the silent transitions that one marking enables can fire in any combination.
    /// With `n` of them it leads silently to 2^`n` markings or more.
    pub fn independent_among(&self, transitions: impl Iterator<Item = u32>, net: &Net) -> usize {
        let moves_a_token = |index: &u32| {
            let transition = &net.transitions[*index as usize];
            self.is_plain && transition.label.is_none() && transition.inputs != transition.outputs
        };
        let cluster_of = |index: u32| self.clusters.of_transition[index as usize];
        let mut clusters: Vec<u32> = transitions.filter(moves_a_token).map(cluster_of).collect();
        clusters.retain(|&cluster| self.clusters.list[cluster as usize].is_free);
        clusters.sort_unstable();
        clusters.dedup();
        clusters.len()
    }

    pub fn bytes(&self) -> usize {
        self.clusters.bytes() + self.machines.bytes()
    }
}

/// The places that are proven never to hold two tokens.
pub(crate) fn safe_places(net: &Net, meter: &Meter<'_>) -> Result<FixedBitSet> {
    let (concurrency, _) = Concurrency::new(net, &Arcs::of_weighted(net), meter)?;
    Ok(concurrency.safe_places())
}

/// For each marking, the places that may have further tokens while its own are there.
pub(crate) fn places_beside(
    net: &Net,
    markings: &[&Tokens],
    meter: &Meter<'_>,
) -> Result<Vec<Vec<usize>>> {
    let (concurrency, _) = Concurrency::new(net, &Arcs::of_weighted(net), &meter.fresh())?;
    let safe = concurrency.safe_places();
    let beside = |&marking: &&Tokens| {
        let taking = Transition { inputs: marking.clone(), ..Transition::silent(1.0) };
        let mut places = concurrency.compatible(&taking);
        taking.input_places().filter(|&own| safe.contains(own)).for_each(|own| places.remove(own));
        places.ones().collect()
    };
    Ok(markings.iter().map(beside).collect())
}
