//! Turns the chance that a boundary event comes into the weight with which it races its activity.
//!
//! Beside a single task that is a formula. An activity of several steps can be interrupted in each, so there the
//! weights are adjusted until the net gives each event its chance.

use super::diagram::{Diagram, EventEffect, FlowNodeKind, Rounds};
use super::elements::{described, refusal};
use super::probabilities::ROUNDING;
use super::translation::Translation;
use crate::formats::nets::routing::RoutedNet;
use crate::run::{Meter, Result, Warnings, unless_limited};
use crate::solver::Explorer;

const MOST_ADJUSTMENTS: usize = 500;
const PRECISION: f64 = 1e-14;
/// A chance that is missed by more is told.
const MOST_MISS: f64 = 1e-6;
/// For one adjustment.
const MARKINGS: usize = 5_000;

/// An activity, and the events with a stated chance that interrupt it.
struct Interrupted {
    activity: usize,
    events: Vec<(usize, f64)>,
}

/// Sets the nodes' weights.
pub(super) fn weigh(
    diagram: &mut Diagram<'_>,
    warnings: &mut Warnings,
    meter: &Meter<'_>,
) -> Result<()> {
    let mut of_several_steps = Vec::new();
    for activity in 0..diagram.nodes.len() {
        let node = &diagram.nodes[activity];
        let is_one_step = node.kind == FlowNodeKind::Task && node.rounds == Rounds::ONCE;
        let with_chance = |&own: &usize| Some((own, diagram.nodes[own].chance?));
        let stated = node.boundaries.iter().filter_map(with_chance);
        let (mut events, others): (Vec<_>, Vec<_>) = stated
            .filter(|&(own, _)| diagram.nodes[own].effect != EventEffect::None)
            .partition(|&(own, _)| diagram.nodes[own].effect == EventEffect::Interrupts);
        let total: f64 = events.iter().map(|&(_, chance)| chance).sum();
        if total > 1.0 + ROUNDING {
            let why = format!("is interrupted with probabilities that add up to {total}");
            return Err(refusal(node.element, &why));
        }
        for (event, chance) in others {
            let is_limited = diagram.nodes[event].effect != EventEffect::HappensOften;
            // The ways out of the task add up to 1, so these odds make it come before them that often.
            diagram.nodes[event].race_weight = match chance {
                _ if chance == 0.0 || (is_one_step && chance < 1.0) => chance / (1.0 - chance),
                _ if is_one_step && is_limited => 1.0 / PRECISION,
                _ => {
                    warnings.push(unmet(diagram, event));
                    1.0
                }
            };
        }
        events.iter().for_each(|&(event, chance)| diagram.nodes[event].race_weight = chance);
        events.retain(|&(_, chance)| chance > 0.0);
        if is_one_step {
            diagram.nodes[activity].completing_weight = (1.0 - total).max(0.0);
        } else if !events.is_empty() {
            let scale = (1.0 - PRECISION) / total.max(1.0 - PRECISION);
            events.iter_mut().for_each(|(_, chance)| *chance *= scale);
            of_several_steps.push(Interrupted { activity, events });
        }
    }
    warnings.extend(adjust(&of_several_steps, diagram, meter)?.map(|own| unmet(diagram, own)));
    Ok(())
}

fn unmet(diagram: &Diagram<'_>, event: usize) -> String {
    let event = described(diagram.nodes[event].element);
    format!(
        "no weight was found that gives {event} its probability, so it comes more or less often"
    )
}

/// Returns an event whose chance was missed.
fn adjust(
    all: &[Interrupted],
    diagram: &mut Diagram<'_>,
    meter: &Meter<'_>,
) -> Result<Option<usize>> {
    let Some(first) = all.first() else { return Ok(None) };
    let mut worst = (f64::INFINITY, first.events[0].0);
    for _ in 0..MOST_ADJUSTMENTS {
        let mut net = Translation::of(diagram, meter)?;
        net.fuse()?;
        let Some(firings) = mean_firings(&net, meter)? else { break };
        let entries = |node: usize| -> f64 {
            let (number, steps) = (diagram.number_of_entry(node), net.transitions.iter());
            steps
                .zip(&firings)
                .filter(|(own, _)| own.passes.contains(&number))
                .map(|own| own.1)
                .sum()
        };
        let mut factors = Vec::new();
        worst.0 = 0.0;
        for Interrupted { activity, events } in all.iter().filter(|own| entries(own.activity) > 0.0)
        {
            let found = |event: usize| entries(event) / entries(*activity);
            let wanted_in_all: f64 = events.iter().map(|&(_, chance)| chance).sum();
            let found_in_all: f64 = events.iter().map(|&(event, _)| found(event)).sum();
            // The hazard grows more slowly than the weights, so these steps never overshoot.
            let hazard = |chance: f64| -libm::log1p(-chance.min(1.0 - PRECISION)) / chance;
            for &(event, chance) in events {
                let factor = chance / found(event) * hazard(wanted_in_all) / hazard(found_in_all);
                factors.extend(factor.is_normal().then_some((event, factor)));
                if (found(event) - chance).abs() > worst.0 {
                    worst = ((found(event) - chance).abs(), event);
                }
            }
        }
        if worst.0 <= PRECISION {
            break;
        }
        factors.into_iter().for_each(|(event, factor)| diagram.nodes[event].race_weight *= factor);
    }
    Ok((worst.0 > MOST_MISS).then_some(worst.1))
}

/// By transition. `None` if the net has too many markings.
fn mean_firings(net: &RoutedNet<'_>, meter: &Meter<'_>) -> Result<Option<Vec<f64>>> {
    let (net, meter) = (net.draft().build()?, &meter.fresh().within(MARKINGS, u64::MAX));
    let found = meter.stage(0.0, || Explorer::for_one(&net, meter)?.exact_frequencies(meter));
    Ok(unless_limited(found)?.ok().map(|own| own.firings.iter().map(|own| own.lower).collect()))
}
