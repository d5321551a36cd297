//! Matches a name to the one label that differs from it only in letter case, blanks or Unicode form.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::analysis::warnings::near_misses::{difference, folded};
use crate::analysis::wording::percent;
use crate::model::{Log, Names, Net, Respelling, SILENT, Semantics, sum};
use crate::run::{Error, Message, Result, give, message};

const NAMED_MATCHES: usize = 5;

/// What a question is put to.
#[derive(Clone, Copy)]
pub(crate) enum Respondent<'a> {
    Net(&'a dyn Semantics),
    Log(&'a Log),
}

impl<'a> From<&'a dyn Semantics> for Respondent<'a> {
    fn from(semantics: &'a dyn Semantics) -> Self {
        Self::Net(semantics)
    }
}

impl<'a> From<&'a Net> for Respondent<'a> {
    fn from(net: &'a Net) -> Self {
        Self::Net(net)
    }
}

impl<'a> From<&'a Log> for Respondent<'a> {
    fn from(log: &'a Log) -> Self {
        Self::Log(log)
    }
}

/// A net's labels in all their spellings, or a log's activities.
pub(super) struct KnownLabels<'a> {
    labels: &'a Names,
    /// As messages call the net or the log.
    owner: &'static str,
    /// The labels' other spellings, each with its label.
    spellings: FxHashMap<&'a str, &'a str>,
    by_folded: OnceCell<FxHashMap<String, Vec<&'a str>>>,
}

impl<'a> KnownLabels<'a> {
    pub fn new(respondent: Respondent<'a>) -> Self {
        let semantics = match respondent {
            Respondent::Net(semantics) => semantics,
            Respondent::Log(log) => {
                return Self {
                    labels: log.names(),
                    owner: "log",
                    spellings: FxHashMap::default(),
                    by_folded: OnceCell::new(),
                };
            }
        };
        let (labels, mut spellings) = (semantics.labels(), FxHashMap::default());
        let all = semantics.net().map(|net| &net.spellings).or(semantics.spellings());
        for (transition, others) in all.into_iter().flat_map(|all| all.by_transition()) {
            let activity = labels.activity_of(transition as u32);
            let label = |own: &'a String| {
                if activity == SILENT { own.as_str() } else { labels.activities.get(activity) }
            };
            spellings.extend(others.iter().map(|own| (own.as_str(), label(own))));
        }
        Self { labels: &labels.activities, owner: "net", spellings, by_folded: OnceCell::new() }
    }

    pub fn all(&self) -> &'a Names {
        self.labels
    }

    fn has_exactly(&self, name: &str) -> bool {
        self.all().find(name).is_some() || self.spellings.contains_key(name)
    }

    /// The labels that a name may be meant for, if it is none itself.
    fn near(&self, name: &str) -> &[&'a str] {
        if self.has_exactly(name) {
            return &[];
        }
        let by_folded = self.by_folded.get_or_init(|| {
            let mut by_folded = FxHashMap::<String, Vec<&str>>::default();
            let events = self
                .spellings
                .values()
                .copied()
                .filter(|own| self.all().find(own).is_none() && !own.contains('\n'));
            let mut events: Vec<&str> = events.collect();
            events.sort_unstable();
            for own in self.all().all().iter().map(String::as_str).chain(events) {
                by_folded.entry(folded(own)).or_default().push(own);
            }
            by_folded
        });
        by_folded.get(&folded(name)).map_or(&[], Vec::as_slice)
    }

    pub fn meant_by(&self, name: &str) -> Option<&'a str> {
        if let [only] = self.near(name) { Some(only) } else { None }
    }

    /// Whether a name is a label, or will become one.
    pub fn has(&self, name: &str) -> bool {
        self.has_exactly(name) || self.meant_by(name).is_some()
    }

    /// `None` if no name changes.
    fn respelling(&self, names: &[String]) -> Option<Respelling> {
        let meant: Vec<Option<&str>> = names.iter().map(|name| self.meant_by(name)).collect();
        let changes = names.iter().zip(&meant).filter_map(|(name, &label)| Some((name, label?)));
        let tell = |(name, label): (&String, &str)| {
            let (difference, owner) = (difference(label, name), self.owner);
            format!(
                "{name:?} was taken for the {owner}'s {label:?}, since they differ only in {difference}"
            )
        };
        let mut notes: Vec<String> = changes.clone().take(NAMED_MATCHES).map(tell).collect();
        let untold = changes.count() - notes.len();
        notes.extend(
            (untold > 0).then(|| format!("{untold} more activities were matched likewise")),
        );
        let new_name = |(name, label): (&String, &Option<&str>)| label.unwrap_or(name).to_owned();
        (!notes.is_empty())
            .then(|| Respelling { names: names.iter().zip(&meant).map(new_name).collect(), notes })
    }

    pub fn respell_log(&self, log: &Log) -> Result<Log> {
        match self.respelling(log.activities()) {
            Some(Respelling { names, notes }) => {
                log.renamed(&names, notes.into_iter().map(Message::from).collect())
            }
            None => Ok(log.clone()),
        }
    }

    /// Warns if few cases have an event of the model, since the others are then held to it too.
    pub fn with_doubt_about_events(&self, log: Log) -> Result<Log> {
        let is_event = |name: &String| {
            self.spellings.get(name.as_str()).is_some_and(|own| self.all().find(own).is_none())
        };
        let are_events: Vec<bool> = log.activities().iter().map(is_event).collect();
        let Some(first) = are_events.iter().position(|&own| own) else { return Ok(log) };
        let has_one =
            |&variant: &usize| log.trace(variant).iter().any(|&id| are_events[id as usize]);
        let share =
            sum((0..log.variants().len()).filter(has_one).map(|own| log.probabilities()[own]));
        if share >= 0.5 {
            return Ok(log);
        }
        let name = &log.activities()[first];
        let note = message![format!(
            "only {} of the cases have an event of the model such as {name:?}, but it counts as an activity for all of them",
            percent(share)
        )];
        log.renamed(
            log.activities(),
            vec![note.remedy(message!["to keep it silent, ", give("silent").set_to(name)])],
        )
    }

    /// A log may have activities that a net lacks, but a question is about the net. So a name that could be
    /// two labels is refused.
    pub fn of_question(&self, names: &[String]) -> Result<Option<Respelling>> {
        let owner = self.owner;
        let refusal = |why: String| {
            Error::input(
                message![why]
                    .remedy(format!("write it as the {owner} does"))
                    .remedy(give("exact-labels")),
            )
        };
        if let Some(name) = names.iter().find(|name| self.near(name).len() > 1) {
            let labels = self.near(name);
            return Err(refusal(format!("{name:?} could mean any of the {owner}'s {labels:?}")));
        }
        let respelling = self.respelling(names);
        let mut earlier = FxHashMap::default();
        for (name, label) in names.iter().zip(respelling.iter().flat_map(|own| &own.names)) {
            if let Some(other) = earlier.insert(label, name) {
                return Err(refusal(format!(
                    "the specification tells {other:?} from {name:?}, but both mean the {owner}'s {label:?}"
                )));
            }
        }
        Ok(respelling)
    }
}
