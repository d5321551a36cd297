//! Java objects that the engine calls back: the monitor, a semantics and an automaton.

use std::cell::RefCell;

use jni::objects::{JByteArray, JObject};
use jni::{Env, jni_sig, jni_str};

use super::data::data;
use super::operation::Callback;
#[cfg(test)]
use super::operation::Signature;
use super::registry::Held;
use crate::model::{
    Automaton, Labels, Marking, Net, SILENT, Semantics, Spellings, Successors, check_weight,
};
use crate::run::wire::{FromJava, ToJava, Writer};
#[cfg(test)]
use crate::run::wire::{Shape, Shaped};
use crate::run::{Error, Limit, Monitor, Phase, Progress, Result, Warnings};

/// Measured on ProM's own semantics, rounded.
const CALLBACK_SLOWNESS: usize = 8;

/// Something that Rust asks Java.
trait JavaQuestion: ToJava {
    const CODE: u32;
    type Answer: FromJava;

    fn ask(&self, java: &dyn Callback) -> Result<Self::Answer> {
        let mut question = Writer::of(&Self::CODE);
        self.write(&mut question);
        Self::Answer::read_to_end(&java.exchange(&question.bytes)?)
    }
}

macro_rules! questions {
    ($($code:literal $method:literal: $name:ident $fields:tt -> $answer:ty;)*) => {
        $(
            data!(struct $name $fields);

            impl JavaQuestion for $name {
                const CODE: u32 = $code;
                type Answer = $answer;
            }
        )*

        #[cfg(test)]
        pub(super) fn questions() -> Vec<Signature> {
            vec![$(Signature::new::<$name, $answer>($code, $method)),*]
        }
    };
}

questions! {
    1 "proceed": Proceed { phase: Phase, fraction: f64 } -> ();
    2 "moves": Moves { marking: Vec<u8> } -> Vec<MoveData>;
    3 "initialState": InitialState {} -> u32;
    4 "step": Step { state: u32, activity: String } -> Option<u32>;
    5 "accepts": Accepts { state: u32 } -> bool;
}

data! {
    struct MoveData { transition: i32, weight: f64, next: Vec<u8> }
}

data! {
    /// A native net, or else a semantics in Java, whose markings start with the tokens of so many places.
    struct Behaviour { net: Option<Held<Net>>, labels: Vec<Option<String>>, spellings: Vec<Vec<String>>, initial: Vec<u8>, places: u32 }
}

impl Behaviour {
    pub fn with<T>(&self, java: &dyn Callback, task: impl FnOnce(&dyn Semantics) -> T) -> T {
        let Some(net) = &self.net else {
            let labels = Labels::new(self.labels.iter().map(Option::as_deref));
            return task(&JavaSemantics {
                java,
                labels,
                spellings: Spellings::new(self.spellings.iter().cloned()),
                initial: &self.initial,
                places: self.places as usize,
            });
        };
        task(&**net)
    }
}

impl ToJava for Marking {
    fn write(&self, out: &mut Writer) {
        self.to_string().write(out);
        Vec::from_iter(self.places().map(|(place, _, tokens)| (place, tokens))).write(out);
    }
}

#[cfg(test)]
impl Shaped for Marking {
    fn shape() -> Shape {
        Shape::Plain("Marking", "marking")
    }
}

/// The `Call` object. It is not `Sync`, so it cannot leave the calling thread.
pub(super) struct Java<'a, 'local> {
    env: RefCell<&'a mut Env<'local>>,
    call: &'a JObject<'local>,
}

impl<'a, 'local> Java<'a, 'local> {
    pub fn new(env: &'a mut Env<'local>, call: &'a JObject<'local>) -> Self {
        Self { env: RefCell::new(env), call }
    }
}

impl Callback for Java<'_, '_> {
    fn exchange(&self, question: &[u8]) -> Result<Vec<u8>> {
        // The frame frees the local references, of which a long call would make millions.
        let answer = self.env.borrow_mut().with_local_frame(8, |env| {
            let question = env.byte_array_from_slice(question)?;
            let answer = env
                .call_method(
                    self.call,
                    jni_str!("answer"),
                    jni_sig!("([B)[B"),
                    &[(&question).into()],
                )?
                .l()?;
            let answer = env.cast_local::<JByteArray<'_>>(answer)?;
            (!answer.is_null()).then(|| env.convert_byte_array(&answer)).transpose()
        });
        answer.ok().flatten().ok_or(Error::Cancelled)
    }
}

impl Monitor for Java<'_, '_> {
    fn proceed(&self, progress: Progress) -> bool {
        let fraction = progress.fraction.unwrap_or(f64::NAN);
        Proceed { phase: progress.phase, fraction }.ask(self).is_ok()
    }
}

struct JavaSemantics<'a> {
    java: &'a dyn Callback,
    labels: Labels,
    spellings: Spellings,
    initial: &'a [u8],
    places: usize,
}

impl Semantics for JavaSemantics<'_> {
    fn labels(&self) -> &Labels {
        &self.labels
    }

    fn initial_marking(&self) -> &[u8] {
        self.initial
    }

    fn moves(&self, marking: &[u8], out: &mut Successors) -> Result<()> {
        for MoveData { transition, weight, next } in
            (Moves { marking: marking.to_vec() }).ask(self.java)?
        {
            let index = usize::try_from(transition).ok();
            let &activity =
                index.and_then(|at| self.labels.of_transition.get(at)).ok_or_else(|| {
                    Error::input(format!(
                        "the semantics enables transition {transition}, which it does not have"
                    ))
                })?;
            // Bounds can do without a marking that is far out, but not without the first.
            if weight == f64::INFINITY && marking != self.initial {
                return Err(Limit::Range.into());
            }
            let label = (activity != SILENT).then(|| self.labels.activities.get(activity));
            check_weight(transition as usize, label, weight)?;
            if weight > 0.0 {
                out.push(transition as u32, weight, |marking| {
                    marking.extend_from_slice(&next);
                    Ok(())
                })?;
            }
        }
        Ok(())
    }

    fn describe(&self, marking: &[u8]) -> Marking {
        let marked =
            marking.iter().take(self.places).enumerate().filter(|&(_, &tokens)| tokens > 0);
        Marking::new(marked.map(|(place, &tokens)| (place, format!("p{place}"), tokens.into())))
    }

    fn tokens(&self, marking: &[u8]) -> Vec<(usize, u64)> {
        let counts = marking.iter().map(|&count| u64::from(count)).enumerate();
        counts.filter(|&(_, count)| count > 0).collect()
    }

    fn warnings(&self) -> Warnings {
        Warnings::default()
    }

    fn spellings(&self) -> Option<&Spellings> {
        Some(&self.spellings)
    }

    fn slowness(&self) -> usize {
        CALLBACK_SLOWNESS
    }
}

/// Java numbers the user's states as it meets them.
pub(super) struct JavaAutomaton<'a> {
    pub java: &'a dyn Callback,
    pub most_states: usize,
}

impl JavaAutomaton<'_> {
    fn within_limit(&self, state: Option<u32>) -> Result<Option<u32>> {
        match state {
            Some(state) if state as usize >= self.most_states => {
                Err(Limit::AutomatonStates(self.most_states).into())
            }
            state => Ok(state),
        }
    }
}

impl Automaton for JavaAutomaton<'_> {
    fn initial(&self) -> Result<Option<u32>> {
        self.within_limit(Some(InitialState {}.ask(self.java)?))
    }

    fn step(&self, state: u32, activity: &str) -> Result<Option<u32>> {
        self.within_limit(Step { state, activity: activity.to_owned() }.ask(self.java)?)
    }

    fn accepts(&self, state: u32) -> Result<bool> {
        Accepts { state }.ask(self.java)
    }
}
