//! The end of the time that a fit may take.

use std::time::{Duration, Instant};

use crate::run::{Meter, Result};

#[derive(Clone, Copy)]
pub(super) struct Deadline(Option<Instant>);

impl Deadline {
    pub fn after(limit: Option<Duration>) -> Self {
        Self(limit.and_then(|limit| Instant::now().checked_add(limit)))
    }

    pub fn has_passed(self) -> bool {
        self.0.is_some_and(|end| Instant::now() >= end)
    }

    /// Gives up on a task when the time is over, and then returns `None`.
    pub fn allow<T>(
        self,
        meter: &Meter<'_>,
        task: impl FnOnce(&Meter<'_>) -> Result<T>,
    ) -> Result<Option<T>> {
        meter.until(|| self.has_passed(), task)
    }
}
