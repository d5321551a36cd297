//! A given run: fired again, or in another order with the same trace.

use std::collections::BinaryHeap;

use crate::model::{Net, Semantics, Successors};
use crate::run::{Meter, Result, cost};
use crate::solver::chain::share_among;

/// Firings keep their order if they share a place or are both visible, which keeps a run of an ordinary
/// net possible. Among those that are free to go, the highest `urgency` goes first. It is asked when a
/// transition becomes free, and is told the urgency of the firing that has freed it.
pub(super) fn reordered<U: Ord + Copy>(
    net: &Net,
    run: &[u32],
    mut urgency: impl FnMut(u32, Option<U>) -> U,
) -> Vec<u32> {
    let the_trace = net.places().len();
    let mut last_user = vec![None; the_trace + 1];
    let (mut followers, mut waits_for) = (vec![Vec::new(); run.len()], vec![0; run.len()]);
    for (step, &index) in run.iter().enumerate() {
        let transition = &net.transitions[index as usize];
        let places = transition.input_places().chain(transition.output_places());
        for used in places.chain(transition.label().map(|_| the_trace)) {
            if let Some(earlier) = last_user[used].replace(step).filter(|&earlier| earlier != step)
            {
                followers[earlier].push(step);
                waits_for[step] += 1;
            }
        }
    }
    let first = (0..run.len()).filter(|&step| waits_for[step] == 0);
    let mut ready: BinaryHeap<(U, usize)> =
        first.map(|step| (urgency(run[step], None), step)).collect();
    let mut ordered = Vec::with_capacity(run.len());
    while let Some((its_urgency, step)) = ready.pop() {
        ordered.push(run[step]);
        for &follower in &followers[step] {
            waits_for[follower] -= 1;
            if waits_for[follower] == 0 {
                ready.push((urgency(run[follower], Some(its_urgency)), follower));
            }
        }
    }
    ordered
}

/// Shows each firing of a run, with all transitions that were enabled.
pub(super) fn replay(
    net: &Net,
    run: &[u32],
    meter: &Meter<'_>,
    mut show: impl FnMut(u32, &[u32]),
) -> Result<()> {
    let (mut marking, mut successors) = (net.initial_marking().to_vec(), Successors::default());
    for &transition in run {
        let only_this = |enabled: &mut Vec<u32>| {
            show(transition, enabled);
            enabled.retain(|&index| index == transition);
        };
        successors.reset(usize::MAX);
        net.selected_moves(&marking, &mut successors, only_this, &[])?;
        meter.tick(cost::FIRING + cost::MERGE * marking.len())?;
        marking.clear();
        marking.extend_from_slice(successors.get(0).next);
    }
    Ok(())
}

/// Like [`replay`], but in a likely order, unless the run is known to be the likeliest.
pub(crate) fn each_choice(
    net: &Net,
    run: &[u32],
    is_likeliest: bool,
    meter: &Meter<'_>,
    show: impl FnMut(u32, &[u32]),
) -> Result<()> {
    if is_likeliest || !net.is_ordinary() {
        return replay(net, run, meter, show);
    }
    // A heavy transition that waits would take probability from all that fire meanwhile.
    replay(
        net,
        &reordered(net, run, |own, _| net.transitions[own as usize].weight.to_bits()),
        meter,
        show,
    )
}

/// Adds `factor` times the derivative of the logarithm of a run's probability, by that of each weight.
pub(crate) fn add_log_gradient(
    net: &Net,
    run: &[u32],
    factor: f64,
    gradient: &mut [f64],
    meter: &Meter<'_>,
) -> Result<()> {
    let weight_of = |&index: &u32| net.transitions[index as usize].weight;
    replay(net, run, meter, |fired, enabled| {
        let share_of = share_among(enabled.iter().map(weight_of));
        enabled
            .iter()
            .for_each(|index| gradient[*index as usize] -= factor * share_of(weight_of(index)));
        gradient[fired as usize] += factor;
    })
}
