use std::collections::BTreeMap;
use std::fmt;

use crate::model::{Automaton, Interner, Names, Respelling};
use crate::run::{Error, Message, Meter, Result, Warnings};

/// Where a trace goes once it can no longer be accepted.
pub(super) const REJECTED: u32 = u32::MAX;

/// A set of traces, as a DFA over the activities that it names and "any other".
///
/// Make one with [`Self::ltlf`], [`Self::ldlf`], [`Self::regex`], [`Self::declare`] or a [`DfaBuilder`].
#[derive(Clone, Debug)]
pub struct Specification {
    text: String,
    activities: Names,
    /// State 0 is initial. Every state can reach an accepting one, except perhaps that.
    states: Vec<State>,
    /// What was assumed or ignored while reading it.
    pub(crate) warnings: Warnings,
}

#[derive(Clone, Debug)]
struct State {
    accepting: bool,
    /// Activity and target, in order of activity, where the target is not `otherwise`.
    moves: Vec<(u32, u32)>,
    otherwise: u32,
}

impl Specification {
    /// Explores an automaton whose states are lists of numbers. `step` gets a state and an activity
    /// id, where the id after the last stands for any other activity.
    pub(super) fn explore(
        text: &str,
        activities: Names,
        initial: &[u32],
        mut step: impl FnMut(&[u32], u32) -> Result<Vec<u32>>,
        accepts: impl Fn(&[u32]) -> bool,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let mut known = Interner::default();
        known.intern(initial);
        let (mut states, mut bytes) = (Vec::new(), 0);
        while states.len() < known.len() {
            let current = known.get(states.len() as u32).to_vec();
            let mut target = |activity: u32| -> Result<u32> {
                let next = step(&current, activity)?;
                meter.spend(64 + 4 * next.len())?;
                meter.check_memory(bytes + known.bytes())?;
                Ok(known.intern(&next))
            };
            let otherwise = target(activities.len() as u32)?;
            let mut moves = Vec::new();
            for activity in 0..activities.len() as u32 {
                let to = target(activity)?;
                if to != otherwise {
                    moves.push((activity, to));
                }
            }
            bytes += 96 + 16 * moves.len();
            states.push(State { accepting: accepts(&current), moves, otherwise });
            meter.check_automaton_states(known.len())?;
        }
        Ok(Self::trimmed(text, activities, states))
    }

    /// Cuts off the states that cannot accept, so that a product never explores the net for them.
    fn trimmed(text: &str, activities: Names, mut states: Vec<State>) -> Self {
        let mut predecessors = vec![Vec::new(); states.len()];
        for (from, state) in states.iter().enumerate() {
            let targets = state.moves.iter().map(|&(_, to)| to).chain([state.otherwise]);
            targets
                .filter(|&to| to != REJECTED)
                .for_each(|to| predecessors[to as usize].push(from));
        }
        let mut live = vec![false; states.len()];
        let mut pending: Vec<usize> =
            (0..states.len()).filter(|&state| states[state].accepting).collect();
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut live[state], true) {
                pending.append(&mut predecessors[state]);
            }
        }
        for state in &mut states {
            let targets = state.moves.iter_mut().map(|(_, to)| to).chain([&mut state.otherwise]);
            targets
                .filter(|to| live.get(**to as usize) == Some(&false))
                .for_each(|to| *to = REJECTED);
        }
        Self { text: text.to_owned(), activities, states, warnings: Warnings::default() }
    }

    /// The next state, where `None` is an activity that is not named. [`REJECTED`] stays so.
    pub(super) fn next(&self, state: u32, activity: Option<&str>) -> u32 {
        let Some(state) = self.states.get(state as usize) else { return REJECTED };
        let id = activity.and_then(|name| self.activities.find(name));
        let found = id.and_then(|id| state.moves.binary_search_by_key(&id, |&(id, _)| id).ok());
        found.map(|index| state.moves[index]).map_or(state.otherwise, |(_, to)| to)
    }

    pub(super) fn is_accepting(&self, state: u32) -> bool {
        self.states.get(state as usize).is_some_and(|state| state.accepting)
    }

    /// The set of one trace.
    pub(crate) fn of_trace(trace: impl IntoIterator<Item: AsRef<str>>) -> Self {
        let (mut activities, mut states) = (Names::default(), Vec::new());
        for (activity, next) in trace.into_iter().zip(1..) {
            let moves = vec![(activities.intern(activity.as_ref()), next)];
            states.push(State { accepting: false, moves, otherwise: REJECTED });
        }
        states.push(State { accepting: true, moves: Vec::new(), otherwise: REJECTED });
        Self::trimmed("trace", activities, states)
    }

    /// Those of its traces that satisfy another specification, or else those that do not.
    pub(crate) fn narrowed(
        &self,
        other: &Self,
        satisfies: bool,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let mut names = other.activities.clone();
        self.activities().iter().for_each(|name| _ = names.intern(name));
        let step = |states: &[u32], id: u32| {
            let activity = names.all().get(id as usize).map(String::as_str);
            Ok(vec![self.next(states[0], activity), other.next(states[1], activity)])
        };
        let accepts = |states: &[u32]| {
            self.is_accepting(states[0]) && other.is_accepting(states[1]) == satisfies
        };
        let narrowed = Self::explore(&other.text, names.clone(), &[0, 0], step, accepts, meter)?;
        Ok(Self { warnings: other.warnings.clone().and(&self.warnings), ..narrowed })
    }

    /// Whether a trace is in the set.
    pub fn matches(&self, trace: impl IntoIterator<Item: AsRef<str>>) -> bool {
        self.is_accepting(
            trace.into_iter().fold(0, |state, name| self.next(state, Some(name.as_ref()))),
        )
    }

    /// The new names must differ from each other.
    pub(crate) fn respell(&mut self, Respelling { names, notes }: Respelling) {
        self.activities = Names::default();
        names.iter().for_each(|name| _ = self.activities.intern(name));
        self.warnings.extend(notes);
    }

    pub(crate) fn state_count(&self) -> usize {
        self.states.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        let states: usize = self.states.iter().map(|state| 64 + 8 * state.moves.len()).sum();
        states + self.activities.bytes() + self.text.len()
    }
}

/// Writes the text that the specification was made from.
impl fmt::Display for Specification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Automaton for Specification {
    fn initial(&self) -> Result<Option<u32>> {
        Ok(Some(0))
    }

    fn step(&self, state: u32, activity: &str) -> Result<Option<u32>> {
        Ok(Some(self.next(state, Some(activity))).filter(|&next| next != REJECTED))
    }

    fn accepts(&self, state: u32) -> Result<bool> {
        Ok(self.is_accepting(state))
    }

    fn activities(&self) -> &[String] {
        self.activities.all()
    }

    fn warnings(&self) -> &[Message] {
        self.warnings.messages()
    }

    fn respelled(&self, respelling: Respelling) -> Option<Box<dyn Automaton>> {
        let mut copy = self.clone();
        copy.respell(respelling);
        Some(Box::new(copy))
    }

    fn verdicts(&self) -> Option<Vec<u32>> {
        Some(self.states.iter().map(|state| state.accepting.into()).collect())
    }
}

/// Collects the transitions of a DFA. States are any numbers, and a missing transition rejects.
#[derive(Clone, Debug)]
pub struct DfaBuilder {
    initial: u64,
    transitions: Vec<Edge>,
    accepting: Vec<u64>,
}

#[derive(Clone, Debug)]
struct Edge {
    from: u64,
    /// `None` for any other.
    activity: Option<String>,
    to: u64,
}

impl DfaBuilder {
    /// A DFA that starts in this state and accepts nothing yet.
    pub fn new(initial: u64) -> Self {
        Self { initial, transitions: Vec::new(), accepting: Vec::new() }
    }

    /// Adds a transition on one activity.
    pub fn transition(&mut self, from: u64, activity: impl Into<String>, to: u64) -> &mut Self {
        self.transitions.push(Edge { from, activity: Some(activity.into()), to });
        self
    }

    /// Adds a transition on every activity for which `from` has no other.
    pub fn otherwise(&mut self, from: u64, to: u64) -> &mut Self {
        self.transitions.push(Edge { from, activity: None, to });
        self
    }

    /// Makes a state accepting. It may still have transitions.
    pub fn accepting(&mut self, state: u64) -> &mut Self {
        self.accepting.push(state);
        self
    }

    /// Checks that the automaton is deterministic.
    pub fn build(&self) -> Result<Specification> {
        let (mut ids, mut activities) = (Interner::default(), Names::default());
        ids.intern(&[self.initial]);
        let mut targets = BTreeMap::new();
        for Edge { from, activity, to } in &self.transitions {
            let key =
                (ids.intern(&[*from]), activity.as_deref().map(|name| activities.intern(name)));
            let target = ids.intern(&[*to]);
            if targets.insert(key, target).is_some_and(|earlier| earlier != target) {
                let on =
                    activity.as_ref().map_or("other activities".into(), |name| format!("{name:?}"));
                return Err(Error::input(format!(
                    "the DFA has two transitions from state {from} on {on}"
                )));
            }
        }
        let mut states =
            vec![State { accepting: false, moves: Vec::new(), otherwise: REJECTED }; ids.len()];
        for ((from, activity), to) in targets {
            match activity {
                Some(activity) => states[from as usize].moves.push((activity, to)),
                None => states[from as usize].otherwise = to,
            }
        }
        for state in self.accepting.iter().filter_map(|&state| ids.find(&[state])) {
            states[state as usize].accepting = true;
        }
        Ok(Specification::trimmed("DFA", activities, states))
    }
}
