//! Warnings and errors as data, so that each front end can word a remedy in its own terms.

use std::fmt;
use std::ops::Deref;

use super::declare;

declare! {
    #[java("MessageKind")]
    /// What a message is about, where a program may want to act on that.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum MessageKind {
        /// None of the others.
        #[default]
        Other,
        /// A net has no weights, so each is 1.
        NoWeights,
        /// A BPMN file has several pools. The values are their names, by their ids.
        SeveralPools,
        /// A net is far from the log that it was made from.
        FarFromLog,
        /// An option has done nothing. The value `option` is its name.
        IgnoredOption,
        /// A limit was reached. If an option sets it, the one value is that setting.
        Limit,
        /// Weights of 0 let a net get stuck, which a fit would mend.
        ZeroWeights,
        /// A BPMN file has BPSim scenarios that differ. The values are their names, by their ids.
        SeveralScenarios,
    }
}

declare! {
    #[java("Message")]
    /// A warning or an error. It displays as one sentence, with options as the program's flags.
    #[derive(Clone, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub struct Message {
        /// What it is about.
        pub kind: MessageKind,
        /// The facts that its kind names.
        pub values: Vec<(String, String)>,
        /// What is the case.
        pub statement: Vec<MessagePart>,
        /// What the user can do about it. Any one of them serves.
        pub remedies: Vec<Vec<MessagePart>>,
    }
}

declare! {
    #[java("MessagePart")]
    /// Some words of a message, or an option that it names.
    #[derive(Clone, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub struct MessagePart {
        /// The words, with an option as the program's flag.
        pub text: String,
        /// The option's name, such as max-memory, or a command's.
        pub option: Option<String>,
        /// The option's value, if the message has one for it.
        pub value: Option<String>,
        /// Whether the words ask the user to set the option, and do not only name it.
        pub is_request: bool,
    }
}

/// Joins texts, options and other messages into one message, which has all their remedies.
macro_rules! message {
    ($($piece:expr),+ $(,)?) => { $crate::run::Message::default()$(.then($piece))+ };
}
pub(crate) use message;

/// Names an option.
pub(crate) fn option(name: &str) -> MessagePart {
    MessagePart { text: format!("--{name}"), option: Some(name.to_owned()), ..Default::default() }
}

/// Names a command, which each front end has under a name of its own.
pub(crate) fn command(name: &str) -> MessagePart {
    MessagePart { text: format!("slpn {name}"), ..option(name) }
}

/// Asks the user to set an option.
pub(crate) fn give(name: &str) -> MessagePart {
    MessagePart { text: format!("give --{name}"), is_request: true, ..option(name) }
}

impl MessagePart {
    /// The flag has the value in quotes if a shell needs that.
    pub(crate) fn set_to(self, value: &str) -> Self {
        match value.chars().all(|c| c.is_alphanumeric() || "_-+:,.".contains(c)) {
            true => self.with_value(value, value),
            false => self.with_value(value, &format!("'{}'", value.replace('\'', "'\\''"))),
        }
    }

    /// A column's name is always in quotes, as elsewhere in a message.
    pub(crate) fn set_to_column(self, name: &str) -> Self {
        self.with_value(name, &format!("{name:?}"))
    }

    fn with_value(self, value: &str, shown: &str) -> Self {
        Self { text: format!("{} {shown}", self.text), value: Some(value.to_owned()), ..self }
    }
}

impl Message {
    /// For an option that has done nothing.
    pub(crate) fn ignored(name: &str, because: &str) -> Self {
        message![option(name), format!(" was ignored, because {because}")]
            .of_kind(MessageKind::IgnoredOption)
            .with_value("option", name)
    }

    pub(crate) fn of_kind(self, kind: MessageKind) -> Self {
        Self { kind, ..self }
    }

    pub(crate) fn with_value(mut self, name: &str, value: impl ToString) -> Self {
        self.values.push((name.to_owned(), value.to_string()));
        self
    }

    pub(crate) fn remedy(mut self, remedy: impl Into<Self>) -> Self {
        self.remedies.push(remedy.into().statement);
        self
    }

    pub(crate) fn then(mut self, next: impl Into<Self>) -> Self {
        let Self { kind, values, statement, remedies } = next.into();
        if self.kind == MessageKind::Other {
            (self.kind, self.values) = (kind, values);
        }
        self.statement.extend(statement);
        self.remedies.extend(remedies);
        self
    }

    /// One message, in which each remedy stays beside its own statement.
    pub(crate) fn listing(all: impl IntoIterator<Item = Self>) -> Self {
        all.into_iter()
            .map(Self::inlined)
            .reduce(|before, next| message![before, "; ", next])
            .unwrap_or_default()
    }

    fn inlined(self) -> Self {
        let mut whole = Self { statement: self.statement, ..Self::default() };
        for (index, statement) in self.remedies.into_iter().enumerate() {
            whole = message![whole, joint(index), Self { statement, ..Self::default() }];
        }
        whole
    }
}

fn joint(remedy: usize) -> &'static str {
    if remedy == 0 { "; " } else { ", or " }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.clone().inlined().statement.iter().try_for_each(|part| f.write_str(&part.text))
    }
}

impl From<MessagePart> for Message {
    fn from(part: MessagePart) -> Self {
        Self { statement: vec![part], ..Self::default() }
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        MessagePart { text, ..MessagePart::default() }.into()
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

/// What the user should know beside an answer. It is a list of sentences, and has each as data too.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Warnings {
    messages: Vec<Message>,
    texts: Vec<String>,
}

impl Warnings {
    /// Each warning as data.
    pub fn messages(&self) -> &[Message] {
        &self.messages
    }

    /// Adds one at the end.
    pub fn push(&mut self, warning: impl Into<Message>) {
        let warning = warning.into();
        self.texts.push(warning.to_string());
        self.messages.push(warning);
    }

    pub(crate) fn add(&mut self, more: &Self) {
        self.messages.extend_from_slice(&more.messages);
        self.texts.extend_from_slice(&more.texts);
    }

    pub(crate) fn and(mut self, more: &Self) -> Self {
        self.add(more);
        self
    }

    /// Leaves out those that it has already.
    pub(crate) fn add_new(&mut self, more: &[Message]) {
        for warning in more {
            if !self.messages.contains(warning) {
                self.push(warning.clone());
            }
        }
    }
}

impl Deref for Warnings {
    type Target = Vec<String>;

    fn deref(&self) -> &Vec<String> {
        &self.texts
    }
}

impl<T: Into<Message>> Extend<T> for Warnings {
    fn extend<I: IntoIterator<Item = T>>(&mut self, more: I) {
        more.into_iter().for_each(|warning| self.push(warning));
    }
}

impl<T: Into<Message>> FromIterator<T> for Warnings {
    fn from_iter<I: IntoIterator<Item = T>>(all: I) -> Self {
        let mut warnings = Self::default();
        warnings.extend(all);
        warnings
    }
}

impl IntoIterator for Warnings {
    type Item = String;
    type IntoIter = std::vec::IntoIter<String>;

    fn into_iter(self) -> Self::IntoIter {
        self.texts.into_iter()
    }
}

impl<'a> IntoIterator for &'a Warnings {
    type Item = &'a String;
    type IntoIter = std::slice::Iter<'a, String>;

    fn into_iter(self) -> Self::IntoIter {
        self.texts.iter()
    }
}

impl From<Warnings> for Vec<String> {
    fn from(warnings: Warnings) -> Self {
        warnings.texts
    }
}

impl<T> PartialEq<Vec<T>> for Warnings
where
    String: PartialEq<T>,
{
    fn eq(&self, other: &Vec<T>) -> bool {
        self.texts == *other
    }
}

impl<T, const N: usize> PartialEq<[T; N]> for Warnings
where
    String: PartialEq<T>,
{
    fn eq(&self, other: &[T; N]) -> bool {
        self.texts == *other
    }
}

impl fmt::Debug for Warnings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.texts.fmt(f)
    }
}

impl serde::Serialize for Warnings {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        self.texts.serialize(out)
    }
}
