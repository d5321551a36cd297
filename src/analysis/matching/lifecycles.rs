//! Keeps only a log's events of one lifecycle, if it has several for an activity where a net has one.

use indexmap::IndexSet;

use super::spelling::KnownLabels;
use crate::analysis::conformance;
use crate::analysis::warnings::labels::examples;
use crate::model::{Log, Net, Semantics, Spelled, sum};
use crate::run::{Message, Meter, Options, Phase, Result, give, message, option, unless_limited};
use crate::solver::{Engine, Wanted};

/// A net that can produce more of the traces with doubled activities was mined with them.
const POSSIBLE_SHARE: f64 = 0.05;
const BOTH: &str = "the log has events of several lifecycles for ";
const CHECKED_ACTIVITIES: usize = 100;
/// It is what a net's labels usually stand for, so another is only taken if this one does not fit.
const COMPLETE: &str = "complete";
const TRIED_LIFECYCLES: usize = 8;
/// The likeliest variants tell, within a fraction of a second.
const TRIED_VARIANTS: usize = 32;
const TRYING_MARKINGS: usize = 200_000;
const TRYING_WORK: u64 = 50_000_000;

/// The doubled activities of a log that the net has, each with whether it can come twice in a row there.
fn doubled<'a>(
    semantics: &dyn Semantics,
    log: &'a Log,
    label_of: impl Fn(&'a str) -> &'a str,
) -> Vec<(&'a str, bool)> {
    let names = log.doubled().iter().map(|&id| label_of(&log.activities()[id as usize]));
    let in_net = names.filter(|name| semantics.labels().activities.find(name).is_some());
    let repeats = |name: &str| semantics.net().is_some_and(|net| may_repeat(net, name));
    in_net.take(CHECKED_ACTIVITIES).map(|name| (name, repeats(name))).collect()
}

fn unrepeatable<'a>(doubled: &[(&'a str, bool)]) -> Vec<&'a str> {
    doubled.iter().filter(|(_, repeats)| !repeats).map(|&(name, _)| name).collect()
}

fn variants_with(activities: &[&str], log: &Log) -> Vec<usize> {
    let mut is_wanted = vec![false; log.activities().len()];
    activities
        .iter()
        .filter_map(|name| log.activity_id(name))
        .for_each(|id| is_wanted[id as usize] = true);
    let has_one = |&variant: &usize| log.trace(variant).iter().any(|&id| is_wanted[id as usize]);
    (0..log.variants().len()).filter(has_one).collect()
}

fn share_among(variants: &[usize], log: &Log, counts: impl Fn(usize) -> bool) -> f64 {
    let mass = |variant: &usize| log.probabilities()[*variant];
    let counted = variants.iter().enumerate().filter(|&(index, _)| counts(index));
    sum(counted.map(|(_, variant)| mass(variant))) / sum(variants.iter().map(mass))
}

/// `respelled` is the `log` with the net's spelling.
pub(super) fn one_only(
    semantics: &dyn Semantics,
    known: &KnownLabels<'_>,
    log: &Log,
    respelled: &Log,
    options: &Options<'_>,
) -> Result<Option<Log>> {
    let (readings, classes) = (log.other_readings(), log.event_classes());
    if readings.has_chosen_classifier || readings.has_chosen_lifecycle || log.doubled().is_empty() {
        return Ok(None);
    }
    let spelled = Spelled::new(semantics, respelled.activities());
    let semantics = spelled.get();
    let doubled = doubled(semantics, log, |name| known.meant_by(name).unwrap_or(name));
    let single = unrepeatable(&doubled);
    if single.is_empty()
        || possible_share(semantics, respelled, &single, options)? >= POSSIBLE_SHARE
    {
        return Ok(None);
    }
    let all_classes = 0..classes.activities().len() as u32;
    let stages: IndexSet<String> = std::iter::once(COMPLETE.to_owned())
        .chain(all_classes.map(|class| classes.stage_name(class)))
        .collect();
    // Each with the share of its cases that the net can produce.
    let mut readings: Vec<(&str, Log, f64)> = Vec::new();
    for stage in stages.iter().take(TRIED_LIFECYCLES) {
        let name = |(class, &activity): (u32, &u32)| {
            let is_kept =
                classes.lifecycle(class).is_empty() || classes.stage_name(class) == *stage;
            is_kept.then(|| log.activities()[activity as usize].clone())
        };
        let names: Vec<Option<String>> = (0..).zip(classes.activities()).map(name).collect();
        let note = message![
            BOTH,
            examples(&single),
            ", which the net cannot repeat, so it was read as with ",
            option("lifecycle").set_to(stage)
        ];
        let kept = known.respell_log(&log.reclassified(&names, vec![note])?)?;
        let is_lost = |name: &String| known.has(name) && kept.activity_id(name).is_none();
        if respelled.activities().iter().any(is_lost) {
            continue;
        }
        let share = possible_share(semantics, &kept, &single, options)?;
        // A miner that saw all events may have filtered out a few of their loops, but not most.
        let is_meant = 2 * single.len() > doubled.len() || share > 0.5;
        if is_meant && stage == COMPLETE && share >= POSSIBLE_SHARE {
            return Ok(Some(kept));
        }
        readings.extend(is_meant.then_some((&**stage, kept, share)));
    }
    if readings.iter().any(|&(_, _, share)| share > 0.5) {
        readings.retain(|&(_, _, share)| share > 0.5);
    }
    let Some((stage, first, _)) = readings.first() else { return Ok(None) };
    let is_clear =
        *stage == COMPLETE || readings.iter().all(|(_, own, _)| own.has_same_cases(first));
    Ok(is_clear.then(|| first.clone()))
}

/// Of the likeliest cases with one of these activities, the share that the net is seen to produce.
fn possible_share(
    semantics: &dyn Semantics,
    log: &Log,
    activities: &[&str],
    options: &Options<'_>,
) -> Result<f64> {
    let mut tried = variants_with(activities, log);
    tried.sort_by(|&a, &b| log.probabilities()[b].total_cmp(&log.probabilities()[a]));
    tried.truncate(TRIED_VARIANTS);
    let loose = Options { wide_bounds: true, tolerance: 1e-3, ..*options };
    let meter = Meter::start(&loose, Phase::Reading)?.within(TRYING_MARKINGS, TRYING_WORK);
    let (engine, part) = (&mut Engine::default(), log.of_variants(&tried)?);
    let solve = || conformance::solve(engine, semantics, &part, Wanted::ExactOrCheapBounds, &meter);
    let Ok(solved) = unless_limited(meter.stage(0.0, solve))? else { return Ok(0.0) };
    Ok(share_among(&tried, log, |index| !solved.answer.found.lower[index].is_zero()))
}

/// For a log that was left as it is.
pub(crate) fn warning(
    semantics: &dyn Semantics,
    log: &Log,
    is_possible: impl Fn(usize) -> bool,
) -> Option<Message> {
    let single = unrepeatable(&doubled(semantics, log, |name| name));
    if single.is_empty() {
        return None;
    }
    let affected = variants_with(&single, log);
    (share_among(&affected, log, |index| is_possible(affected[index])) < POSSIBLE_SHARE).then(
        || {
            message![
                BOTH,
                examples(&single),
                ", so these activities come twice, which the net does not allow"
            ]
            .remedy(message!["to keep one, ", give("lifecycle").set_to(COMPLETE)])
        },
    )
}

/// Whether arcs lead from the label to itself through silent transitions alone.
fn may_repeat(net: &Net, label: &str) -> bool {
    let mut takers = vec![Vec::new(); net.places().len()];
    for own in net.transitions().iter().filter(|own| own.label().is_none_or(|own| own == label)) {
        own.input_places().for_each(|place| takers[place].push(own));
    }
    let labelled = net.transitions().iter().filter(|own| own.label() == Some(label));
    let mut pending: Vec<usize> = labelled.flat_map(|own| own.output_places()).collect();
    while let Some(place) = pending.pop() {
        for taker in std::mem::take(&mut takers[place]) {
            if taker.label().is_some() {
                return true;
            }
            pending.extend(taker.output_places());
        }
    }
    false
}
