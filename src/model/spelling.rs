//! The one place that decides how a label is spelled.
//!
//! ProM's exporter writes `café` as `caf\u00E9`, so a label in a file can mean either. A transition
//! therefore keeps all its spellings, and each question uses the first that it names itself.

use std::borrow::Cow;

use super::firing::FiringRules;
use super::{Labels, Marking, Net, SILENT, Semantics, Successors};
use crate::run::{Result, Warnings};

/// The transitions that have more than one spelling, each with all of them in order of precedence.
///
/// A silent one with a spelling is an event of its model, which is only visible where it is named.
#[derive(Clone, Debug, Default)]
pub(crate) struct Spellings(Vec<(usize, Vec<String>)>);

impl Spellings {
    /// From the spellings of each transition. A list is empty if the label is its only spelling.
    pub fn new(by_transition: impl IntoIterator<Item = Vec<String>>) -> Self {
        Self(by_transition.into_iter().enumerate().filter(|(_, own)| !own.is_empty()).collect())
    }

    pub fn by_transition(&self) -> impl Iterator<Item = (usize, &[String])> {
        self.0.iter().map(|(transition, spellings)| (*transition, &spellings[..]))
    }

    pub fn of(&self, transition: usize) -> &[String] {
        let found = self.0.binary_search_by_key(&transition, |&(own, _)| own);
        found.map_or(&[], |index| &self.0[index].1)
    }

    /// The transitions that have a spelling among these activities, each with its first such.
    pub fn named_by<'a>(&'a self, activities: &[String]) -> impl Iterator<Item = (usize, &'a str)> {
        self.0.iter().filter_map(|(transition, spellings)| {
            let named = spellings.iter().find(|spelling| activities.contains(spelling))?;
            Some((*transition, named.as_str()))
        })
    }

    /// For a transition that is to stay silent.
    pub fn remove(&mut self, transition: usize) {
        self.0.retain(|&(own, _)| own != transition);
    }

    /// `None` if the labels suit the activities as they are. Events are also visible if they are `logged`.
    fn respell<'a>(
        &'a self,
        labels: &'a Labels,
        activities: &[String],
        logged: &[String],
    ) -> Option<Vec<Option<&'a str>>> {
        let label = |&activity: &u32| (activity != SILENT).then(|| labels.activities.get(activity));
        let is_change = |&(transition, spelling): &(usize, &str)| {
            let current = labels.of_transition.get(transition).and_then(label);
            current != Some(spelling)
        };
        let events = self
            .named_by(logged)
            .filter(|&(transition, _)| labels.of_transition.get(transition) == Some(&SILENT));
        let mut changes = events.chain(self.named_by(activities)).filter(is_change).peekable();
        changes.peek()?;
        let mut respelled: Vec<_> = labels.of_transition.iter().map(label).collect();
        changes.for_each(|(transition, spelling)| respelled[transition] = Some(spelling));
        Some(respelled)
    }
}

impl Net {
    /// With each label spelled as these activities spell it.
    pub(crate) fn spelled_for(&self, activities: &[String]) -> Cow<'_, Self> {
        let logged = self.log.as_ref().map_or(&[][..], |log| log.activities());
        let Some(labels) = self.spellings.respell(self.labels(), activities, logged) else {
            return Cow::Borrowed(self);
        };
        let mut net = self.clone();
        net.relabel(labels);
        Cow::Owned(net)
    }

    pub(crate) fn relabel<'a>(&mut self, labels: impl IntoIterator<Item = Option<&'a str>>) {
        for (transition, label) in self.transitions.iter_mut().zip(labels) {
            transition.label = label.map(String::from);
        }
        self.rules = FiringRules::new(&self.initial_tokens, &self.transitions);
    }
}

/// Any semantics with its labels spelled for one question, as [`Net::spelled_for`] does it for a net.
pub(crate) enum Spelled<'a> {
    Same(&'a dyn Semantics),
    Anew(Box<dyn Semantics + 'a>),
}

impl<'a> Spelled<'a> {
    pub fn new(semantics: &'a dyn Semantics, activities: &[String]) -> Self {
        if let Some(Cow::Owned(net)) = semantics.net().map(|net| net.spelled_for(activities)) {
            return Self::Anew(Box::new(net));
        }
        match semantics.spellings().and_then(|all| all.respell(semantics.labels(), activities, &[]))
        {
            Some(labels) => {
                Self::Anew(Box::new(Relabelled { semantics, labels: Labels::new(labels) }))
            }
            None => Self::Same(semantics),
        }
    }

    pub fn get(&self) -> &dyn Semantics {
        match self {
            Self::Same(semantics) => *semantics,
            Self::Anew(semantics) => &**semantics,
        }
    }
}

struct Relabelled<'a> {
    semantics: &'a dyn Semantics,
    labels: Labels,
}

impl Semantics for Relabelled<'_> {
    fn labels(&self) -> &Labels {
        &self.labels
    }

    fn initial_marking(&self) -> &[u8] {
        self.semantics.initial_marking()
    }

    fn moves(&self, marking: &[u8], out: &mut Successors) -> Result<()> {
        self.semantics.moves(marking, out)
    }

    fn describe(&self, marking: &[u8]) -> Marking {
        self.semantics.describe(marking)
    }

    fn tokens(&self, marking: &[u8]) -> Vec<(usize, u64)> {
        self.semantics.tokens(marking)
    }

    fn warnings(&self) -> Warnings {
        self.semantics.warnings()
    }

    fn slowness(&self) -> usize {
        self.semantics.slowness()
    }
}
