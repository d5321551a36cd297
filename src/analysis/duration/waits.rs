//! Gives each visible transition the mean wait of its events.
//!
//! Where several transitions have one label, an event is shared among them by the [`posterior`](super::posterior), or else
//! goes to the one in its case's alignment.

use std::sync::Arc;

use super::log_times::{self, VariantTimes};
use super::posterior::Posterior;
use crate::model::{DelayPolicy, Log, Net, SILENT, Semantics, Timing};
use crate::run::{Meter, Result, Warnings, unless_limited};
use crate::solver::{self, AlignedMove, AligningBudget};

/// A mean moves little for the last few proofs, so the alignments get this part of the work limit.
const ALIGNING_SHARE: u64 = 64;

/// Seconds and events.
#[derive(Clone, Copy, Default)]
struct WaitSum(f64, f64);

impl WaitSum {
    fn add(&mut self, times: &VariantTimes, position: usize, share: f64) {
        *self = Self(self.0 + share * times.waits[position], self.1 + share * times.cases);
    }

    fn mean(self) -> Option<f64> {
        (self.1 > 0.0).then(|| self.0 / self.1)
    }
}

/// For a net that has just got its weights from the log. If that has no times, the net keeps its delays, unless they race.
pub(in crate::analysis) fn learn(
    net: &mut Net,
    log: &Log,
    warnings: &mut Warnings,
    meter: &Meter<'_>,
) -> Result<()> {
    let times = match unless_limited(log_times::of_log(log, warnings, meter))? {
        Ok(times) => times,
        Err(gave_up) => {
            warnings.push(crate::run::message!["the net got no waits: ", gave_up.limit()]);
            None
        }
    };
    let Some(times) = times else {
        let lost = net.timing.take_if(|own| own.policy == DelayPolicy::Race);
        warnings.extend(lost.map(|_| "fitted weights are no rates, and the log has no times, so the net has lost its delays"));
        return Ok(());
    };
    let labels = net.labels();
    let ids: Vec<Option<u32>> =
        log.activities().iter().map(|name| labels.activities.find(name)).collect();
    let mut by_activity = vec![WaitSum::default(); labels.activities.len()];
    for (variant, own) in times.iter().enumerate() {
        for (position, &activity) in log.trace(variant).iter().enumerate() {
            ids[activity as usize]
                .into_iter()
                .for_each(|id| by_activity[id as usize].add(own, position, 1.0));
        }
    }
    let mut namesakes = vec![0; labels.activities.len()];
    labels
        .of_transition
        .iter()
        .filter(|&&own| own != SILENT)
        .for_each(|&own| namesakes[own as usize] += 1);
    let by_transition = match namesakes.iter().any(|&count| count > 1) {
        true => by_transition(net, log, &ids, &times, meter)?,
        false => Vec::new(),
    };
    let wait = |(index, &activity): (usize, &u32)| {
        let of_activity = by_activity.get(activity as usize)?.mean();
        let own = by_transition.get(index).filter(|_| namesakes[activity as usize] > 1);
        Some(own.and_then(|own| own.mean()).or(of_activity).unwrap_or(0.0))
    };
    net.timing =
        Some(Arc::new(Timing::of_waits(labels.of_transition.iter().enumerate().map(wait))));
    Ok(())
}

fn by_transition(
    net: &Net,
    log: &Log,
    ids: &[Option<u32>],
    times: &[VariantTimes],
    meter: &Meter<'_>,
) -> Result<Vec<WaitSum>> {
    let (mut sums, mut posterior) =
        (vec![WaitSum::default(); net.transitions().len()], Posterior::of(net));
    let mut unshared = Vec::new();
    for (variant, own) in times.iter().enumerate().filter(|(_, own)| own.cases > 0.0) {
        let trace: Option<Vec<u32>> =
            log.trace(variant).iter().map(|&id| ids[id as usize]).collect();
        let add = |position: usize, transition: usize, share: f64| {
            sums[transition].add(own, position, share)
        };
        let is_shared = match posterior.as_mut().zip(trace) {
            Some((posterior, trace)) => posterior.share(&trace, meter, add)?,
            None => false,
        };
        unshared.extend((!is_shared).then_some(variant));
    }
    if unshared.is_empty() {
        return Ok(sums);
    }
    let work = meter.limits().max_work / ALIGNING_SHARE;
    let budget =
        AligningBudget { for_proofs: work, for_likeliest: work, of_fitting_too: true, for_ties: 0 };
    let aligned =
        unless_limited(solver::align(net, &log.of_variants(&unshared)?, budget, &meter.fresh()))?;
    for (&variant, found) in unshared.iter().zip(aligned.unwrap_or_default()) {
        let events = found
            .best
            .iter()
            .flat_map(|run| &run.moves)
            .filter(|own| !matches!(own, AlignedMove::Unmatched(_)));
        for (position, step) in events.enumerate() {
            step.transition()
                .into_iter()
                .for_each(|own| sums[own as usize].add(&times[variant], position, 1.0));
        }
    }
    Ok(sums)
}
