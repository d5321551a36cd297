//! [`Frequencies`] of a net whose only races are those of [waiting loops](WaitingLoop), from the net without them.
//!
//! What is outside those loops keeps its exact value. What is inside happens at least as often as without
//! the further rounds, and only in runs that come to the loop's join.

use super::frequencies::{Frequencies, frequencies_of_groups, transitions_by_activity};
use super::source::PreparedNet;
use super::values::ListedProduct;
use crate::model::{AnyTrace, Net, NetBuilder, SILENT, Semantics};
use crate::run::{Bounds, Meter, Result};
use crate::solver::structure::{Structure, WaitingLoop, waiting_loops};

/// `None` if the net is not of that kind.
pub(crate) fn frequencies_without_repeats(
    net: &Net,
    structure: &Structure,
    meter: &Meter<'_>,
) -> Result<Option<Frequencies>> {
    let (loops, mut weights) = (waiting_loops(net, structure), net.weights());
    if loops.is_empty() {
        return Ok(None);
    }
    loops.iter().flat_map(|own| &own.repeats).for_each(|&index| weights[index as usize] = 0.0);
    let shortened = net.with_weights(&weights)?;
    let structure = Structure::new(&shortened, meter)?;
    if !structure.is_free_of_races() {
        return Ok(None);
    }
    let product = list(&shortened, &structure, meter)?;
    for own in &loops {
        // A token that no join ever takes would go round for ever.
        let is_left_waiting = |(_, marking): &(u32, Vec<u8>)| {
            Net::tokens_in(marking).any(|(place, _)| place == own.place)
        };
        if product.accepted.iter().any(is_left_waiting) || !comes_back(own, net, meter)? {
            return Ok(None);
        }
    }
    let labels = net.labels();
    let mut groups = transitions_by_activity(labels);
    let mut widened = groups.clone();
    for own in &loops {
        let activities = own.repeats.iter().chain(&own.body);
        for activity in activities.map(|&index| labels.of_transition[index as usize]) {
            if activity != SILENT {
                widened[activity as usize].extend(&own.joins);
            }
        }
    }
    groups.append(&mut widened);
    let mut found = frequencies_of_groups(&product, net.transitions.len(), &groups, meter)?;
    let at_most = found.cases.split_off(labels.activities.len());
    for (share, Bounds { upper, .. }) in found.cases.iter_mut().zip(at_most) {
        share.upper = upper.max(share.lower);
    }
    for &index in loops.iter().flat_map(|own| own.repeats.iter().chain(&own.body)) {
        found.firings[index as usize].upper = f64::INFINITY;
    }
    Ok(Some(Frequencies { is_exact: false, ..found }))
}

fn list(net: &Net, structure: &Structure, meter: &Meter<'_>) -> Result<ListedProduct> {
    let prepared = PreparedNet::Reducible(net, structure);
    prepared.with_product(&AnyTrace, meter, |product| ListedProduct::new(product, meter))
}

/// Whether one round is sure to end with the token back in its place, and no other.
fn comes_back(own: &WaitingLoop, net: &Net, meter: &Meter<'_>) -> Result<bool> {
    let mut round = NetBuilder::new();
    net.places().iter().for_each(|_| _ = round.place(0));
    let start = round.place(1);
    round.transitions.extend(own.repeats.iter().map(|&index| {
        let mut repeat = net.transitions[index as usize].clone();
        repeat.inputs = vec![(start, 1)];
        repeat
    }));
    round.transitions.extend(own.body.iter().map(|&index| net.transitions[index as usize].clone()));
    let round = round.build()?;
    let product = list(&round, &Structure::new(&round, meter)?, meter)?;
    let is_back = |(_, marking): &(u32, Vec<u8>)| Net::tokens_in(marking).eq([(own.place, 1)]);
    Ok(product.trapped.is_empty() && product.accepted.iter().all(is_back))
}
