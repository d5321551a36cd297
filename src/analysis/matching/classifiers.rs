//! Gives a log the classifier that fits a net's labels, where the events' names plainly do not.

use super::spelling::KnownLabels;
use crate::analysis::warnings::labels::shares_few;
use crate::model::{Log, Reread};
use crate::run::{Error, Message, Options, Result, give, message, option};

/// One label in common may be chance, as with a column that only says `complete`.
const LEAST_SHARED: usize = 2;

/// How many of these activities the net has, unless that is too few for them to be what it was made for.
fn fit_of(known: &KnownLabels<'_>, activities: &[String]) -> Option<usize> {
    let (labels, shared) =
        (known.all().len(), activities.iter().filter(|own| known.has(own)).count());
    (!shares_few(shared, labels, activities.len())).then_some(shared)
}

/// The same for another classifier, which has to be better than the log's own.
fn gain_of(known: &KnownLabels<'_>, log: &Log, activities: &[String]) -> Option<usize> {
    let least = log.activities().iter().filter(|own| known.has(own)).count() + 1;
    let enough = LEAST_SHARED.min(known.all().len()).max(least);
    fit_of(known, activities).filter(|&shared| shared >= enough)
}

fn is_open(known: &KnownLabels<'_>, log: &Log) -> bool {
    !log.other_readings().has_chosen_classifier && fit_of(known, log.activities()).is_none()
}

/// For a net with labels like `a+complete`.
pub(super) fn with_lifecycle(known: &KnownLabels<'_>, log: &Log) -> Result<Option<Log>> {
    if !is_open(known, log) {
        return Ok(None);
    }
    let classes = log.event_classes();
    let name = |(class, &activity): (u32, &u32)| {
        let lifecycle = Some(classes.lifecycle(class)).filter(|own| !own.is_empty());
        format!("{}+{}", log.activities()[activity as usize], lifecycle.unwrap_or("complete"))
    };
    let names: Vec<String> = (0..).zip(classes.activities()).map(name).collect();
    let lifecycle =
        |class: u32| if classes.is_complete(class) { "complete" } else { classes.lifecycle(class) };
    let mut in_net =
        (0..).zip(&names).filter(|(_, name)| known.has(name)).map(|(class, _)| lifecycle(class));
    let only = in_net.next().filter(|&first| in_net.all(|own| own == first));
    let only = only.filter(|&only| {
        !log.other_readings().has_chosen_lifecycle
            && (0..names.len() as u32).any(|class| lifecycle(class) != only)
    });
    let is_kept = |class: u32| only.is_none_or(|only| lifecycle(class) == only);
    let kept: Vec<Option<String>> =
        (0..).zip(names).map(|(class, name)| is_kept(class).then_some(name)).collect();
    if gain_of(known, log, &Vec::from_iter(kept.iter().flatten().cloned())).is_none() {
        return Ok(None);
    }
    let mut note = message![
        "the net's labels end in a lifecycle, so the log was read as with ",
        option("classifier").set_to("concept:name,lifecycle:transition")
    ];
    if let Some(only) = only {
        note = message![note, " and ", option("lifecycle").set_to(only)];
    }
    log.reclassified(&kept, vec![note]).map(Some)
}

/// For a net whose labels are in another attribute or column.
pub(super) fn reread(
    known: &KnownLabels<'_>,
    log: &Log,
    options: &Options<'_>,
) -> Result<Option<Log>> {
    if !is_open(known, log) {
        return Ok(None);
    }
    let readings = log.other_readings();
    let gains =
        readings.classifiers.iter().map(|(keys, own)| (keys, gain_of(known, log, own.all())));
    let gains: Vec<(&String, usize)> =
        gains.filter_map(|(keys, gain)| Some((keys, gain?))).collect();
    let most = gains.iter().map(|&(_, gain)| gain).max();
    let best = gains.iter().filter(|&&(_, gain)| Some(gain) == most).map(|&(keys, _)| keys);
    let flag = |keys: &str| option("classifier").set_to(keys);
    let refusal = |why: &str, remedy: Message| {
        Error::input(
            message!["the log's activities do not fit the net's labels, and ", why].remedy(remedy),
        )
    };
    let mut chosen: Option<(&String, Log)> = None;
    for keys in best {
        let Some(Reread(read_with)) = &readings.reread else {
            return Err(refusal(
                "it cannot be read a second time",
                give("classifier").set_to(keys).into(),
            ));
        };
        match (read_with(keys, options)?, &chosen) {
            (Some(other), None) => chosen = Some((keys, other)),
            (Some(other), Some((first, own))) if !other.has_same_cases(own) => {
                return Err(refusal(
                    "two other classifiers do",
                    message![give("classifier").set_to(first), " or ", flag(keys)],
                ));
            }
            _ => {}
        }
    }
    let Some((keys, chosen)) = chosen else { return Ok(None) };
    let note = message![
        "the log's activities do not fit the net's labels, so it was read with ",
        flag(keys)
    ];
    chosen.in_place_of(log, note).map(Some)
}
