//! Every long loop reports to a [`Meter`], which enforces the limits and polls the monitor.
//! Here a meter is made, and given a part of the budgets of another.

mod limits;
mod polls;
mod stages;

use std::cell::Cell;
use std::rc::Rc;

pub(super) use self::polls::POLL_INTERVAL;
use self::polls::Polls;
use super::{Limits, Monitor, Options, Phase, Result};

/// Tables are indexed with `u32`. These caps keep every table below that.
const MEMORY_CAP_MB: usize = 32 << 10;
const MARKINGS_CAP: usize = 1 << 30;
/// Exact walks get this many times the work limit. They are the answer itself and not an attempt
/// that may explode, and they run on threads.
const WALKING_FACTOR: u64 = 3;

pub(crate) struct Meter<'a> {
    pub options: Options<'a>,
    polls: Rc<Polls>,
    work: Cell<u64>,
    /// What this attempt may use. An error names the user's limits, which these are derived from.
    most_work: u64,
    most_markings: usize,
    /// What [`Self::spend_walking`] divides by.
    walking_factor: u64,
    /// Bytes held by the callers of whoever uses this meter.
    held: Cell<usize>,
}

impl<'a> Meter<'a> {
    pub fn start(options: &Options<'a>, phase: Phase) -> Result<Self> {
        options.validate()?;
        let meter = Self {
            options: *options,
            polls: Polls::new(phase, &options.limits),
            work: Cell::new(0),
            most_work: options.limits.max_work,
            most_markings: options.limits.max_markings.min(MARKINGS_CAP),
            walking_factor: WALKING_FACTOR,
            held: Cell::new(0),
        };
        meter.poll()?;
        Ok(meter)
    }

    /// A meter for a sub-task, with a fresh work budget.
    pub fn fresh(&self) -> Self {
        self.fresh_holding(0)
    }

    /// Like [`Self::fresh`], with `held` more bytes already in use.
    pub fn fresh_holding(&self, held: usize) -> Self {
        Self {
            options: self.options,
            polls: Rc::clone(&self.polls),
            work: Cell::new(0),
            most_work: self.most_work,
            most_markings: self.most_markings,
            walking_factor: self.walking_factor,
            held: Cell::new(self.held() + held),
        }
    }

    pub fn with_work(self, most_work: u64) -> Self {
        Self { most_work, ..self }
    }

    pub fn with_markings(self, most_markings: usize) -> Self {
        Self { most_markings: most_markings.min(MARKINGS_CAP), ..self }
    }

    /// Lowers the budgets to at most these.
    pub fn within(self, markings: usize, work: u64) -> Self {
        let most_markings = self.most_markings.min(markings);
        let walking_factor = if work < self.most_work { 1 } else { self.walking_factor };
        Self { most_markings, most_work: self.most_work.min(work), walking_factor, ..self }
    }

    /// A meter with the larger work limit of exact walks, on which all work counts in full.
    pub fn for_walking(self) -> Self {
        let most_work = self.most_work.saturating_mul(self.walking_factor);
        Self { most_work, walking_factor: 1, ..self }
    }

    /// Makes meters for other threads, with the same options and budgets but their own monitor.
    pub(super) fn for_threads(&self) -> impl Fn(&dyn Monitor) -> Meter<'_> + Sync + use<> {
        let Options {
            tolerance,
            comparison_tolerance,
            limits,
            wide_bounds,
            exact_labels,
            tuning,
            ..
        } = self.options;
        let (most_work, most_markings, held) = (self.most_work, self.most_markings, self.held());
        move |monitor| Meter {
            options: Options {
                tolerance,
                comparison_tolerance,
                threads: 1,
                limits,
                monitor: Some(monitor),
                wide_bounds,
                exact_labels,
                tuning,
            },
            polls: Polls::new(Phase::Solving, &limits),
            work: Cell::new(0),
            most_work,
            most_markings,
            walking_factor: 1,
            held: Cell::new(held),
        }
    }

    pub fn limits(&self) -> &Limits {
        &self.options.limits
    }

    fn held(&self) -> usize {
        self.held.get()
    }
}
