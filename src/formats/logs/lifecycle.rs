//! Keeps the events of some lifecycle transitions.

use crate::formats::text::missing::is_missing;
use crate::model::{LogBuilder, Names, Stage};
use crate::run::{Error, Message, Result};

const LISTED_VALUES: usize = 20;

pub(super) struct Lifecycles<'a> {
    wanted: &'a [String],
    has_kept: bool,
    /// Some of the values that were left out.
    dropped: Names,
}

/// The event class of an activity at this lifecycle transition.
#[inline]
pub(super) fn class_of(log: &mut LogBuilder, activity: &str, lifecycle: &str) -> u32 {
    let activity = log.activities.intern(activity);
    log.other_readings
        .classes
        .intern(activity, if is_missing(lifecycle.trim()) { "" } else { lifecycle })
}

impl<'a> Lifecycles<'a> {
    pub fn new(wanted: &'a [String]) -> Self {
        Self { wanted, has_kept: false, dropped: Names::default() }
    }

    /// An event without a lifecycle is all there is of its activity, so it always stays.
    #[inline]
    pub fn keeps(&mut self, value: &str) -> bool {
        if self.wanted.is_empty() || is_missing(value.trim()) {
            return true;
        }
        let value = value.trim();
        let is_meant = |wanted: &String| {
            value.eq_ignore_ascii_case(wanted.trim())
                || Stage::of(value).is_some_and(|own| Some(own) == Stage::of(wanted))
        };
        let is_kept = self.wanted.iter().any(is_meant);
        self.has_kept |= is_kept;
        if !is_kept && self.dropped.len() < LISTED_VALUES {
            self.dropped.intern(value);
        }
        is_kept
    }

    pub fn finish(self, log: &mut LogBuilder) -> Result<()> {
        match (self.wanted, self.dropped.all()) {
            ([], _) => {}
            _ if self.has_kept => {}
            (_, []) => {
                log.warnings.push(Message::ignored("lifecycle", "no event has a lifecycle"));
            }
            (wanted, found) => {
                return Err(Error::input(format!(
                    "no event has the lifecycle {:?}; the log has {found:?}",
                    wanted.join(",")
                )));
            }
        }

        Ok(())
    }
}
