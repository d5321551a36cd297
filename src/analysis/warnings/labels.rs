//! Explains results that are low only because labels do not match.

use super::near_misses;
use super::near_misses::{difference, folded};
use crate::model::{Log, Names, Net};
use crate::run::{Message, message, option};

const EXAMPLES: usize = 3;
const NAMED_NEAR_MISSES: usize = 5;
/// Nearest labels are searched for this many activities, on this many characters each.
const MOST_SUGGESTIONS: usize = 20;
const COMPARED_CHARACTERS: usize = 100;
const MOST_COMPARED: usize = 200;

/// Warnings about how the labels of a net fit the activities of a log.
pub(crate) fn of_labels(labels: &Names, log: &Log, is_zero: bool) -> Vec<Message> {
    let mut in_log = vec![false; labels.len()];
    let mut only_in_log = Vec::new();
    for activity in log.activities() {
        match labels.find(activity) {
            Some(id) => in_log[id as usize] = true,
            None => only_in_log.push(activity.as_str()),
        }
    }
    let only_in_net = labels.all().iter().zip(in_log).filter(|&(_, in_log)| !in_log);
    let (unnamed, only_in_net): (Vec<&str>, Vec<&str>) =
        only_in_net.map(|(label, _)| label.as_str()).partition(|label| looks_silent(label));
    let shared = log.activities().len() - only_in_log.len();

    let mut warnings =
        Vec::from_iter(of_near_misses(labels, &only_in_log).into_iter().map(Message::from));
    let shares_few = shares_few(shared, shared + only_in_net.len(), log.activities().len());
    if !shares_few {
        warnings.extend(of_look_alikes(&only_in_net, &only_in_log).map(Message::from));
    }
    if shares_few {
        let shared = if shared == 0 { "none".to_owned() } else { format!("only {shared}") };
        let (in_net, in_log, all) =
            (examples(&only_in_net), examples(&only_in_log), log.activities().len());
        let found = format!(
            "the net and the log share {shared} of the log's {all} activities: the net has {in_net} and the log has {in_log}"
        );
        warnings.push(message![found].remedy(remedy(labels, log, &only_in_net, &only_in_log)));
    } else if is_zero && unnamed.is_empty() && warnings.is_empty() {
        if !only_in_net.is_empty() {
            let silence = message![
                "if such labels stand for silent transitions, name them with ",
                option("silent")
            ];
            warnings.push(
                message!["the log never shows the net's ", examples(&only_in_net)].remedy(silence),
            );
        }
        if !only_in_log.is_empty() {
            warnings.push(message![
                "the net lacks the log's ",
                examples(&only_in_log),
                ", so every trace with such an activity has probability 0"
            ]);
        }
    }
    if !unnamed.is_empty() {
        let listed = &unnamed[..unnamed.len().min(MOST_SUGGESTIONS)];
        let more = if listed.len() < unnamed.len() { ",..." } else { "" };
        let silence =
            message!["to make them silent, use ", option("silent").set_to(&listed.join(",")), more];
        warnings.push(
            message!["the net has visible labels that look silent and that the log never shows"]
                .remedy(silence),
        );
    }
    warnings
}

/// Whether both sides have more names of their own than in common.
pub(crate) fn shares_few(shared: usize, labels: usize, activities: usize) -> bool {
    2 * shared < labels.min(activities)
}

fn of_near_misses(labels: &Names, only_in_log: &[&str]) -> Vec<String> {
    let pairs = near_misses::pairs(only_in_log, labels.all().iter().map(String::as_str), folded);
    let warn = |&(activity, label): &(&str, &str)| {
        let difference = difference(label, activity);
        format!(
            "the net's {label:?} and the log's {activity:?} differ only in {difference}, but do not match"
        )
    };
    let mut warnings: Vec<String> = pairs.iter().take(NAMED_NEAR_MISSES).map(warn).collect();
    if pairs.len() > NAMED_NEAR_MISSES {
        warnings.push(format!(
            "{} more of the log's activities miss a label as narrowly",
            pairs.len() - NAMED_NEAR_MISSES
        ));
    }
    warnings
}

/// Only labels that the log never shows are tried, since two activities may well be alike.
fn of_look_alikes(only_in_net: &[&str], only_in_log: &[&str]) -> Option<String> {
    let is_short = |name: &&&str| name.len() <= COMPARED_CHARACTERS;
    let mut pairs = Vec::new();
    for label in only_in_net.iter().filter(is_short).take(MOST_SUGGESTIONS) {
        let is_alike = |activity: &&&str| {
            near_misses::are_alike(label, activity) && folded(label) != folded(activity)
        };
        let activity = only_in_log.iter().filter(is_short).take(MOST_COMPARED).find(is_alike);
        pairs.extend(activity.map(|activity| format!("{label:?} and {activity:?}")));
    }
    (!pairs.is_empty()).then(|| {
        format!(
            "the net has labels that the log never shows, and the log has similar activities that the \
             net lacks: {}",
            pairs[..pairs.len().min(NAMED_NEAR_MISSES)].join("; ")
        )
    })
}

fn remedy(labels: &Names, log: &Log, only_in_net: &[&str], only_in_log: &[&str]) -> Message {
    let fit = |activities: &Names| {
        activities.all().iter().filter(|name| labels.find(name).is_some()).count()
    };
    let shared = log.activities().len() - only_in_log.len();
    let best =
        log.other_readings().classifiers.iter().rev().max_by_key(|(_, activities)| fit(activities));
    let meet = |left: &[&str], right: &[&str], simplify: fn(&str) -> String| {
        !near_misses::pairs(left, right.iter().copied(), simplify).is_empty()
    };
    let without_lifecycle =
        |name: &str| folded(name.rsplit_once('+').map_or(name, |(name, _)| name));
    let classifier = match best.filter(|(_, activities)| fit(activities) > shared) {
        Some((keys, _)) => keys,
        None if meet(only_in_net, only_in_log, folded) => {
            return "some differ only in letter case, blanks or Unicode form".into();
        }
        None if meet(only_in_net, only_in_log, without_lifecycle) => {
            return message![
                "if the labels end in a lifecycle and the log has one, classify it with ",
                option("classifier").set_to("concept:name,lifecycle:transition"),
                ", and otherwise remove those endings"
            ];
        }
        None if meet(only_in_log, only_in_net, without_lifecycle) => "concept:name",
        None => {
            return message![
                "check that the files belong together, and the log's ",
                option("classifier")
            ];
        }
    };
    message!["classify the log with ", option("classifier").set_to(classifier)]
}

fn looks_silent(label: &str) -> bool {
    let label = label.to_lowercase();
    let first_word = label.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    ["tau", "tauin", "tauout", "taujoin", "tausplit", "τ", "silent", "invisible"]
        .contains(&first_word)
        || label.starts_with("skip_")
        || label.contains("$invisible$")
        || (label.len() > 4 && label.starts_with("__") && label.ends_with("__"))
}

pub(crate) fn examples(names: &[&str]) -> String {
    let shown: Vec<String> = names.iter().take(EXAMPLES).map(|name| format!("{name:?}")).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// One warning for each activity that the net does not have, with the nearest label.
pub(crate) fn of_activities<'a>(
    labels: &Names,
    activities: impl IntoIterator<Item = &'a String>,
) -> Vec<String> {
    lacked_by("net", labels, activities)
}

/// The `owner` is the net or the log.
pub(crate) fn lacked_by<'a>(
    owner: &str,
    labels: &Names,
    activities: impl IntoIterator<Item = &'a String>,
) -> Vec<String> {
    let mut unknown = Names::default();
    for activity in activities.into_iter().filter(|activity| labels.find(activity).is_none()) {
        unknown.intern(activity);
    }
    let start = |name: &str| {
        name.chars().take(COMPARED_CHARACTERS).flat_map(char::to_lowercase).collect::<String>()
    };
    let warn = |activity: &String| {
        if let [(_, label)] =
            near_misses::pairs(&[activity], labels.all().iter().map(String::as_str), folded)[..]
        {
            let difference = difference(label, activity);
            return format!(
                "the {owner} has no activity {activity:?}; the nearest label is {label:?}, which differs only in {difference}"
            );
        }
        let wanted = start(activity);
        let likeness =
            |label: &&String| (1e6 * strsim::jaro_winkler(&wanted, &start(label))) as u32;
        match labels.all().iter().rev().max_by_key(likeness) {
            Some(nearest) => {
                format!(
                    "the {owner} has no activity {activity:?}; the nearest label is {nearest:?}"
                )
            }
            None => format!("the {owner} has no activity {activity:?}"),
        }
    };
    let mut warnings: Vec<String> = unknown.all().iter().take(MOST_SUGGESTIONS).map(warn).collect();
    if unknown.len() > MOST_SUGGESTIONS {
        warnings.push(format!(
            "the {owner} lacks {} more activities",
            unknown.len() - MOST_SUGGESTIONS
        ));
    }
    warnings
}

/// For a net that gives every variant probability 0.
pub(crate) fn of_zero_weights(net: &Net) -> Option<String> {
    let zeros = net.transitions().iter().filter(|transition| transition.weight() == 0.0);
    let labels: Vec<&str> =
        zeros.map(|transition| transition.label().unwrap_or("silent")).collect();
    (!labels.is_empty())
        .then(|| format!("transitions of weight 0 never fire: {}", examples(&labels)))
}
