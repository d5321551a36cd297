use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use super::firing::FiringRules;
use super::transition::{Transition, check_weight, name};
use super::{BpmnOrigin, Finals, Spellings, Tokens};
use crate::run::{Error, Message, MessageKind, Result, Warnings, message};

pub(crate) fn no_weights() -> Message {
    message!["the net has no weights, so every transition has weight 1"]
        .of_kind(MessageKind::NoWeights)
        .remedy("to get weights that are true to a log, use fit with the objective aligned")
}

/// A stochastic labelled Petri net. Build one with [`NetBuilder`] or read one from a file.
#[derive(Clone, Debug)]
pub struct Net {
    pub(crate) place_names: Vec<String>,
    pub(crate) initial_tokens: Vec<u64>,
    pub(crate) transitions: Vec<Transition>,
    pub(crate) warnings: Warnings,
    /// By transition, as far as the file had any.
    pub(crate) silent_names: Vec<Option<String>>,
    pub(crate) finals: Finals,
    /// The places that stand for having ended in a final marking that can go on, each with that marking.
    pub(crate) stops: Vec<(usize, Tokens)>,
    pub(crate) spellings: Spellings,
    pub(crate) timing: Option<Arc<super::Timing>>,
    pub(crate) bpmn: Option<Arc<BpmnOrigin>>,
    /// Whether a short look has given reason to suspect livelock.
    pub(crate) may_livelock: OnceLock<bool>,
    /// The log whose own shares are given beside its answers.
    pub(crate) log: Option<super::Log>,
    pub(super) rules: FiringRules,
}

impl Net {
    /// The names of the places, by index.
    pub fn places(&self) -> &[String] {
        &self.place_names
    }

    /// The transitions, by index.
    pub fn transitions(&self) -> &[Transition] {
        &self.transitions
    }

    /// What was assumed or ignored while reading the net.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The warnings as data.
    pub fn messages(&self) -> &[Message] {
        self.warnings.messages()
    }

    /// The same net with one weight for each transition, by index.
    pub fn with_weights(&self, weights: &[f64]) -> Result<Self> {
        let mut net = Self { warnings: Warnings::default(), ..self.clone() };
        net.set_weights(weights).map(|_| net)
    }

    /// The weight of each transition, by index.
    pub fn weights(&self) -> Vec<f64> {
        self.transitions.iter().map(Transition::weight).collect()
    }

    /// A transition's label, or for a silent one the name that its file gave it, if any.
    pub fn transition_name(&self, index: usize) -> Option<&str> {
        let label = self.transitions.get(index)?.label();
        label.or_else(|| self.silent_names.get(index)?.as_deref())
    }

    /// The transitions with this label or name. If there are none, `#3` is the one with that index.
    pub fn transitions_named(&self, name: &str) -> Vec<usize> {
        let all = 0..self.transitions.len();
        let is_named = |&index: &usize| {
            self.transition_name(index) == Some(name)
                || self.spellings.of(index).iter().any(|spelling| spelling == name)
        };
        let mut named: Vec<usize> = all.clone().filter(is_named).collect();
        if named.is_empty() {
            let index = name.strip_prefix('#').and_then(|digits| digits.parse().ok());
            named.extend(index.filter(|index| all.contains(index)));
        }
        named
    }

    /// As messages call a transition.
    pub(crate) fn transition_title(&self, index: usize) -> String {
        name(index, self.transition_name(index))
    }

    /// Whether it has one priority, and neither inhibitor nor reset arcs.
    pub(crate) fn is_ordinary(&self) -> bool {
        let is_plain = |own: &Transition| own.inhibitors.is_empty() && own.resets.is_empty();
        self.transitions.iter().all(is_plain) && !self.has_priorities()
    }

    pub(crate) fn has_priorities(&self) -> bool {
        self.transitions.iter().any(|own| own.priority != self.transitions[0].priority)
    }

    pub(crate) fn level_priorities(&mut self) {
        self.transitions.iter_mut().for_each(|own| own.priority = 0);
    }

    /// Adds a warning, unless the net has it.
    pub(crate) fn warn(&mut self, warning: impl Into<Message>) {
        self.warnings.add_new(&[warning.into()]);
    }

    /// With the least positive weight in place of each 0, unless that is `fixed` or comes from a false guard.
    pub(crate) fn without_zero_weights(&self, fixed: &[usize]) -> Result<Cow<'_, Self>> {
        let least = self.weights().into_iter().filter(|&own| own > 0.0).reduce(f64::min);
        let raised = |(index, own): (usize, &Transition)| match own.weight {
            0.0 if !own.is_barred && !fixed.contains(&index) => least.unwrap_or(1.0),
            weight => weight,
        };
        let weights: Vec<f64> = self.transitions.iter().enumerate().map(raised).collect();
        match weights == self.weights() {
            true => Ok(Cow::Borrowed(self)),
            false => self.with_weights(&weights).map(Cow::Owned),
        }
    }

    /// Whether a transition needs nothing, so that no marking is final.
    pub(crate) fn never_ends(&self) -> bool {
        let needs_nothing = |own: &Transition| own.inputs.is_empty() && own.inhibitors.is_empty();
        self.transitions.iter().any(|own| own.weight > 0.0 && needs_nothing(own))
    }

    /// Without the advice to fit the weights, for when that is being done.
    pub(crate) fn warnings_but_about_weights(&self) -> Warnings {
        let stays =
            |own: &&Message| !matches!(own.kind, MessageKind::NoWeights | MessageKind::ZeroWeights);
        self.messages().iter().filter(stays).cloned().collect()
    }

    /// Replaces all weights, or none. Returns whether the same transitions can fire as before.
    pub(crate) fn set_weights(&mut self, weights: &[f64]) -> Result<bool> {
        let (given, needed) = (weights.len(), self.transitions.len());
        if given != needed {
            return Err(Error::input(format!("{given} weights for a net of {needed} transitions")));
        }
        for (index, (transition, &weight)) in self.transitions.iter().zip(weights).enumerate() {
            check_weight(index, transition.label(), weight)?;
        }
        let mut same_support = true;
        for (transition, &weight) in self.transitions.iter_mut().zip(weights) {
            same_support &= (transition.weight > 0.0) == (weight > 0.0);
            transition.weight = weight;
        }
        if !same_support {
            self.may_livelock.take();
        }
        Ok(same_support)
    }
}

/// Collects places and transitions for a [`Net`].
#[derive(Clone, Debug, Default)]
pub struct NetBuilder {
    pub(crate) place_names: Vec<String>,
    pub(crate) initial_tokens: Vec<u64>,
    pub(crate) transitions: Vec<Transition>,
}

impl NetBuilder {
    /// A builder with no places and no transitions.
    pub fn new() -> Self {
        Self::default()
    }

    /// With the places and transitions of a net.
    pub(crate) fn of(net: &Net) -> Self {
        let Net { place_names, initial_tokens, transitions, .. } = net.clone();
        Self { place_names, initial_tokens, transitions }
    }

    /// Adds a place with its initial tokens and returns its index. Place 3 is named `p3`.
    pub fn place(&mut self, tokens: u64) -> usize {
        self.named_place(format!("p{}", self.place_names.len()), tokens)
    }

    /// Adds a place with the name under which markings show it, and returns its index.
    pub fn named_place(&mut self, name: impl Into<String>, tokens: u64) -> usize {
        self.place_names.push(name.into());
        self.initial_tokens.push(tokens);
        self.place_names.len() - 1
    }

    /// Adds a transition and returns its index.
    pub fn transition(&mut self, transition: Transition) -> usize {
        self.transitions.push(transition);
        self.transitions.len() - 1
    }

    /// Checks the net. An error names the transition at fault.
    pub fn build(self) -> Result<Net> {
        let Self { place_names, initial_tokens, mut transitions } = self;
        for (index, transition) in transitions.iter_mut().enumerate() {
            transition.normalise(index, place_names.len())?;
        }
        let rules = FiringRules::new(&initial_tokens, &transitions);
        let (warnings, silent_names, finals, stops, spellings, may_livelock) = Default::default();
        Ok(Net {
            place_names,
            initial_tokens,
            transitions,
            warnings,
            silent_names,
            finals,
            stops,
            spellings,
            bpmn: None,
            timing: None,
            log: None,
            may_livelock,
            rules,
        })
    }
}
