//! Java objects that the engine calls back: the monitor, a semantics and an automaton.

use std::cell::RefCell;

use jni::objects::{JByteArray, JObject};
use jni::{Env, jni_sig, jni_str};

use super::message::{Reader, Writer};
use crate::model::{Automaton, Labels, SILENT, Semantics, Successors, check_weight};

use crate::{Error, Marking, Monitor, Progress, Result};

/// Measured on ProM's own semantics, rounded.
const CALLBACK_SLOWNESS: usize = 8;

pub(super) trait Callback {
    /// Sends a question to `Call.answer`. Java keeps any exception of the user's code and throws it
    /// after the call, so here that is only a request to stop.
    fn ask(&self, question: &Writer) -> Result<Vec<u8>>;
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
    fn ask(&self, question: &Writer) -> Result<Vec<u8>> {
        // The frame frees the local references, of which a long call would make millions.
        let answer = self.env.borrow_mut().with_local_frame(8, |env| {
            let question = env.byte_array_from_slice(question.bytes())?;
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
        self.ask(Writer::default().text("proceed").int(progress.phase as usize).double(fraction))
            .is_ok()
    }
}

pub(super) struct JavaSemantics<'a> {
    java: &'a dyn Callback,
    labels: Labels,
    initial: &'a [u8],
}

impl<'a> JavaSemantics<'a> {
    pub fn read(input: &mut Reader<'a>, java: &'a dyn Callback) -> Result<Self> {
        let labels = Labels::new(input.list(|input| input.optional(Reader::text))?);
        Ok(Self { java, labels, initial: input.blob()? })
    }
}

impl Semantics for JavaSemantics<'_> {
    fn labels(&self) -> &Labels {
        &self.labels
    }

    fn initial_marking(&self) -> &[u8] {
        self.initial
    }

    fn moves(&self, marking: &[u8], out: &mut Successors) -> Result<()> {
        let answer = self.java.ask(Writer::default().text("moves").blob(marking))?;
        let add = |answer: &mut Reader<'_>| {
            let (transition, weight, next) = (answer.signed()?, answer.double()?, answer.blob()?);
            let activity = usize::try_from(transition)
                .ok()
                .and_then(|index| self.labels.of_transition.get(index));
            let &activity = activity.ok_or_else(|| {
                Error::input(format!(
                    "the semantics enables transition {transition}, which it does not have"
                ))
            })?;
            check_weight(
                transition as usize,
                (activity != SILENT).then(|| self.labels.activities.get(activity)),
                weight,
            )?;
            if weight > 0.0 {
                out.push(transition as u32, weight, |marking| {
                    marking.extend_from_slice(next);
                    Ok(())
                })
            } else {
                Ok(())
            }
        };
        Reader::new(&answer).list(add).map(drop)
    }

    fn describe(&self, marking: &[u8]) -> Marking {
        let marked = marking.iter().enumerate().filter(|&(_, &tokens)| tokens > 0);
        Marking::new(marked.map(|(place, &tokens)| (place, format!("p{place}"), tokens.into())))
    }

    fn warnings(&self) -> Vec<String> {
        Vec::new()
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
    fn state(&self, question: &Writer) -> Result<Option<u32>> {
        match Reader::new(&self.java.ask(question)?).optional(Reader::int)? {
            Some(state) if state as usize >= self.most_states => {
                Err(crate::Limit::AutomatonStates(self.most_states).into())
            }
            state => Ok(state),
        }
    }
}

impl Automaton for JavaAutomaton<'_> {
    fn initial(&self) -> Result<Option<u32>> {
        self.state(Writer::default().text("initial"))
    }

    fn step(&self, state: u32, activity: &str) -> Result<Option<u32>> {
        self.state(Writer::default().text("step").int(state as usize).text(activity))
    }

    fn accepts(&self, state: u32) -> Result<bool> {
        Reader::new(&self.java.ask(Writer::default().text("accepts").int(state as usize))?).flag()
    }
}
