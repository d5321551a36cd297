//! Which of the markings that enable nothing end a case. A run that comes to any other is **stuck**.

use std::borrow::Cow;

use super::Net;

/// Marked places with their tokens, in place order.
pub(crate) type Tokens = Vec<(usize, u64)>;

/// The solver sees a stuck marking as a silent loop without a way out. This stands for that loop's transition.
pub(crate) const STUCK: u32 = u32::MAX;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Finals {
    /// All of them, as in the article.
    #[default]
    Any,
    /// Those that a file declares, in sorted order.
    Listed(Vec<Tokens>),
    /// Those with all their tokens in these places, in sorted order, as at the end events of BPMN.
    Within(Vec<usize>),
}

impl Finals {
    /// Without any markings, nothing is declared.
    pub fn listed(mut markings: Vec<Tokens>) -> Self {
        markings.sort_unstable();
        markings.dedup();
        if markings.is_empty() { Self::Any } else { Self::Listed(markings) }
    }

    /// For a marking that enables nothing.
    #[inline]
    pub fn accept(&self, mut tokens: impl Iterator<Item = (usize, u64)>) -> bool {
        match self {
            Self::Any => true,
            Self::Listed(markings) => markings.binary_search(&tokens.collect()).is_ok(),
            Self::Within(places) => tokens.all(|(place, _)| places.binary_search(&place).is_ok()),
        }
    }
}

impl Net {
    pub(crate) fn has_declared_finals(&self) -> bool {
        self.finals != Finals::Any
    }

    /// For a marking that enables nothing.
    #[inline]
    pub(crate) fn ends_in(&self, marking: &[u8]) -> bool {
        self.finals.accept(Self::tokens_in(marking))
    }

    /// The net in which stuck runs end too, so that they can be told from livelock.
    pub(crate) fn ending_anywhere(&self) -> Cow<'_, Self> {
        match self.has_declared_finals() {
            true => Cow::Owned(Self { finals: Finals::Any, ..self.clone() }),
            false => Cow::Borrowed(self),
        }
    }
}
