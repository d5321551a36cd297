//! Keeps the events of some lifecycle transitions, and notes activities that start and complete.

use crate::formats::text::missing::is_missing;
use crate::model::{LogBuilder, Names};
use crate::run::{Error, Result};

const LISTED_VALUES: usize = 20;

pub(super) struct Lifecycles<'a> {
    wanted: &'a [String],
    has_kept: bool,
    /// Some of the values that were left out.
    dropped: Names,
    /// By activity, its starts and its completes.
    counts: Vec<[u64; 2]>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    Start,
    Complete,
}

#[inline]
pub(super) fn stage(value: &str) -> Option<Stage> {
    let is = |names: &[&str]| names.iter().any(|name| value.eq_ignore_ascii_case(name));
    match is(&["complete", "completed", "end", "ended", "finish", "finished"]) {
        true => Some(Stage::Complete),
        false => is(&["start", "started", "begin"]).then_some(Stage::Start),
    }
}

impl<'a> Lifecycles<'a> {
    pub fn new(wanted: &'a [String]) -> Self {
        Self { wanted, has_kept: false, dropped: Names::default(), counts: Vec::new() }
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
                || stage(value).is_some_and(|own| Some(own) == stage(wanted))
        };
        let is_kept = self.wanted.iter().any(is_meant);
        self.has_kept |= is_kept;
        if !is_kept && self.dropped.len() < LISTED_VALUES {
            self.dropped.intern(value);
        }
        is_kept
    }

    #[inline]
    pub fn count(&mut self, activity: u32, value: &str) {
        if let Some(stage) = stage(value) {
            if self.counts.len() <= activity as usize {
                self.counts.resize(activity as usize + 1, [0; 2]);
            }
            self.counts[activity as usize][stage as usize] += 1;
        }
    }

    pub fn finish(self, log: &mut LogBuilder) -> Result<()> {
        match (self.wanted, self.dropped.all()) {
            ([], _) => {}
            _ if self.has_kept => {}
            (_, []) => {
                log.warnings
                    .push("--lifecycle was ignored, because no event has a lifecycle".into());
            }
            (wanted, found) => {
                return Err(Error::input(format!(
                    "no event has the lifecycle {:?}; the log has {found:?}",
                    wanted.join(",")
                )));
            }
        }
        let is_doubled = |&(_, counts): &(u32, &[u64; 2])| !counts.contains(&0);
        log.doubled = (0..).zip(&self.counts).filter(is_doubled).map(|(id, _)| id).collect();
        Ok(())
    }
}
