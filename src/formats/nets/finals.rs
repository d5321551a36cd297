//! Gives a net the final markings that its file declares, and tells whether another file can do without them.

use std::borrow::Cow;

use crate::model::{AnyTrace, Finals, Marking, Net, NetBuilder, Semantics, Tokens, Transition};
use crate::run::{
    Error, MessageKind, MessagePart, Meter, Options, Phase, Result, give, message, unless_limited,
};
use crate::solver::{Detail, Explorer, places_beside};

const SEARCHED_MARKINGS: usize = 10_000;
/// A few milliseconds, since every reading pays for it. With its choices made at once, a mined net needs far less.
const WORK_FOR_A_WARNING: u64 = 5_000_000;
const WORK_BEFORE_WRITING: u64 = 200_000_000;

fn ignoring() -> MessagePart {
    give("final-markings").set_to("ignore")
}
/// Other tools need the final markings listed, and have no use for more.
const MOST_OFFERED: usize = 20;

/// A final marking that can go on gets a silent transition that ends the case there, with weight 1 as in pm4py. Beside
/// rates, 1 would depend on the unit of time, so it then gets their mean.
pub(super) fn declare(
    mut net: Net,
    finals: Finals,
    has_rates: bool,
    meter: &Meter<'_>,
) -> Result<Net> {
    net.finals = match finals {
        Finals::Listed(mut markings) => {
            // ProM writes a marking without tokens where it knows of none.
            let can_empty = net.transitions.iter().any(|own| own.outputs.is_empty());
            markings.retain(|tokens| can_empty || !tokens.is_empty());
            net = with_stops(net, &mut markings, has_rates, meter)?;
            Finals::listed(markings)
        }
        other => other,
    };
    if let Some(marking) = stuck_marking(&net, WORK_FOR_A_WARNING, meter)? {
        let warning = message![format!(
            "the net can get stuck at {marking}, which is not final, and such a run has no trace"
        )]
        .remedy(message!["to let it end there, as ProM and Ebi do, ", ignoring()]);
        let is_by_weights = match net.without_zero_weights(&[])? {
            Cow::Owned(raised) => stuck_marking(&raised, WORK_FOR_A_WARNING, meter)?.is_none(),
            Cow::Borrowed(_) => false,
        };
        net.warn(if is_by_weights { warning.of_kind(MessageKind::ZeroWeights) } else { warning });
    }
    Ok(net)
}

/// Replaces each marking that can go on by the one after its new transition.
fn with_stops(
    net: Net,
    markings: &mut [Tokens],
    has_rates: bool,
    meter: &Meter<'_>,
) -> Result<Net> {
    let mut going_on = Vec::new();
    for marking in markings {
        meter.tick(10 * net.transitions.len())?;
        if let Some(priority) = top_priority(&net, marking) {
            going_on.push((marking, priority));
        }
    }
    if going_on.is_empty() {
        return Ok(net);
    }
    let wanted: Vec<&Tokens> = going_on.iter().map(|(marking, _)| &**marking).collect();
    let beside = unless_limited(places_beside(&*net.without_zero_weights(&[])?, &wanted, meter))?;
    let beside = beside.unwrap_or_else(|_| vec![(0..net.places().len()).collect(); wanted.len()]);
    let (mut builder, mut stops) = (NetBuilder::of(&net), Vec::new());
    let (mut silent_names, mut names) = (net.silent_names.clone(), Vec::new());
    silent_names.resize(net.transitions.len(), None);
    for ((marking, priority), others) in going_on.into_iter().zip(beside) {
        let name = net.describe(&Net::marking_of(marking.iter().copied())).to_string();
        let ended = builder.named_place(format!("ended in {name}"), 0);
        let one_more = |place: usize| (place, tokens_at(marking, place).saturating_add(1));
        let mut inhibitors: Tokens = others.into_iter().map(one_more).collect();
        inhibitors.extend(marking.is_empty().then_some((ended, 1)));
        let rivals =
            || enabled_in(&net, marking).filter(|own| own.priority == priority && own.weight > 0.0);
        let count = rivals().count() as f64;
        let is_among_rates = has_rates && priority == 0 && count > 0.0;
        let weight =
            if is_among_rates { rivals().map(|own| own.weight / count).sum() } else { 1.0 };
        let stop = Transition::silent(weight).priority(priority).output(ended, 1);
        builder.transition(Transition { inputs: marking.clone(), inhibitors, ..stop });
        silent_names.push(Some(format!("end in {name}")));
        stops.push((ended, std::mem::replace(marking, vec![(ended, 1)])));
        names.push((name, weight));
    }
    // What needs no token would go on after the end.
    for own in builder.transitions.iter_mut().filter(|own| own.inputs.is_empty()) {
        own.inhibitors.extend(stops.iter().map(|&(ended, _)| (ended, 1)));
    }
    let mut stopping = builder.build()?;
    (stopping.warnings, stopping.spellings) = (net.warnings, net.spellings);
    (stopping.silent_names, stopping.stops) = (silent_names, stops);
    let (name, weight) = &names[0];
    stopping.warn(format!(
        "the final marking {name} can go on, so the net got a silent transition of weight {weight} that ends a \
         case there; fit finds its true weight"
    ));
    Ok(stopping)
}

fn tokens_at(marking: &Tokens, place: usize) -> u64 {
    marking.binary_search_by_key(&place, |&(own, _)| own).map_or(0, |index| marking[index].1)
}

/// The transitions that have their tokens. A weight of 0 counts, since a fit may raise it.
fn enabled_in<'a>(net: &'a Net, marking: &'a Tokens) -> impl Iterator<Item = &'a Transition> {
    let is_enabled = |own: &&Transition| {
        !own.is_barred
            && own.inputs.iter().all(|&(place, needed)| tokens_at(marking, place) >= needed)
            && own.inhibitors.iter().all(|&(place, blocking)| tokens_at(marking, place) < blocking)
    };
    net.transitions.iter().filter(is_enabled)
}

fn top_priority(net: &Net, marking: &Tokens) -> Option<i32> {
    enabled_in(net, marking).map(|own| own.priority).max()
}

/// The markings that enable nothing, as far as a short search finds them, and whether that is all of them.
fn dead_markings(net: &Net, work: u64, meter: &Meter<'_>) -> Result<(Vec<Vec<u8>>, bool)> {
    let mut meter = meter.fresh().within(SEARCHED_MARKINGS, work);
    meter.options = Options { wide_bounds: true, tolerance: 1e-9, ..meter.options };
    let anywhere = net.ending_anywhere();
    let search = |explorer: Explorer<'_>| explorer.endings(&AnyTrace, Detail::Markings, &meter);
    match Explorer::for_one(&*anywhere, &meter).and_then(search) {
        Ok(answer) => {
            let markings = answer.found.accepted.into_iter().filter_map(|own| own.marking);
            Ok((markings.collect(), answer.found.undecided.is_none()))
        }
        Err(Error::Cancelled) => Err(Error::Cancelled),
        Err(_) => Ok((Vec::new(), false)),
    }
}

fn stuck_marking(net: &Net, work: u64, meter: &Meter<'_>) -> Result<Option<Marking>> {
    if !net.has_declared_finals() {
        return Ok(None);
    }
    let (dead, _) = dead_markings(net, work, meter)?;
    Ok(dead.iter().find(|marking| !net.ends_in(marking)).map(|marking| net.describe(marking)))
}

/// Fails if a `holder` that has no final markings would give the net other traces.
pub(crate) fn require_none_needed(net: &Net, holder: &str, options: &Options<'_>) -> Result<()> {
    let meter = Meter::start(options, Phase::Writing)?;
    match stuck_marking(net, WORK_BEFORE_WRITING, &meter)? {
        None => Ok(()),
        Some(marking) => Err(Error::input(message![format!("{holder} cannot hold this net's final markings, so a run that is stuck at {marking} would count as a case")].remedy("keep the net as PNML").remedy(ignoring()))),
    }
}

/// Those that were declared. Otherwise those that the net can reach, if they are few and soon found.
pub(super) fn to_write(net: &Net, options: &Options<'_>) -> Result<Vec<Tokens>> {
    if let Finals::Listed(markings) = &net.finals {
        return Ok(markings.clone());
    }
    let meter = Meter::start(options, Phase::Writing)?;
    let (dead, are_all) = dead_markings(net, WORK_BEFORE_WRITING / 4, &meter)?;
    let (ending, stuck): (Vec<_>, Vec<_>) = dead.iter().partition(|marking| net.ends_in(marking));
    let mut listed: Vec<Tokens> = ending.iter().map(|own| Net::tokens_in(own).collect()).collect();
    match (stuck.first(), &net.finals) {
        (None, _) if !are_all || listed.len() > MOST_OFFERED => listed.clear(),
        // Only weights of 0 make such a marking final, and a reader would take it for a place to stop.
        (None, _) if listed.iter().any(|own| top_priority(net, own).is_some()) => listed.clear(),
        (Some(marking), _) if !are_all => {
            return Err(Error::input(message![format!("PNML cannot hold this net: it can get stuck at {}, and its final markings are too many to list", net.describe(marking))].remedy("mend the model").remedy(ignoring())));
        }
        // No run ends, but a file without final markings would let all of them.
        (Some(_), Finals::Within(places)) if listed.is_empty() => {
            listed.extend(places.iter().map(|&place| vec![(place, 1)]));
        }
        _ => {}
    }
    Ok(listed)
}
