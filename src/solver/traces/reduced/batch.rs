//! Walks one batch of similar variants, which share their rooms as far as memory allows.

use super::Rules;
use super::cache::Suite;
use super::graph::Stuck;
use super::walker::{Stop, Walker};
use crate::run::{Error, Limit, Meter, Result};
use crate::solver::scalar::{Rounded, Scalar, Wide};
use crate::solver::traces::Question;

/// What became of one variant.
pub(super) enum Verdict {
    Exact(Rounded),
    /// A counter ran over, or one room passed the limit on markings or on memory.
    TooLarge(Option<Error>),
}

#[derive(Default)]
pub(super) struct Walked {
    /// For the first variants, until the work ran out: a verdict, and the work done up to then.
    pub verdicts: Vec<(Verdict, u64)>,
    pub work: u64,
    /// Whether it stopped for lack of memory that other threads had.
    pub is_cramped: bool,
    pub most_bytes: usize,
    pub most_states: usize,
}

pub(super) struct Batch<'a> {
    pub variants: &'a [u32],
    pub question: Question<'a>,
    pub rules: &'a Rules<'a>,
    /// Above this, rooms are vacated. It must not depend on the threads, since results would.
    pub spare_bytes: usize,
    pub may_get_more_memory: bool,
}

impl Batch<'_> {
    pub fn walk(&self, suite: impl FnOnce() -> Result<Suite>, meter: &Meter<'_>) -> Result<Walked> {
        let mut walked = Walked::default();
        match suite().and_then(|suite| self.walk_into(&mut walked, suite, meter)) {
            Err(Error::Limit { limit: Limit::Work(_), .. }) => {}
            Err(error) if error.is_limit() => walked.is_cramped = true,
            other => other?,
        }
        walked.work = meter.spent();
        Ok(walked)
    }

    fn walk_into(&self, walked: &mut Walked, suite: Suite, meter: &Meter<'_>) -> Result<()> {
        let mut tour = Tour::new(suite, self);
        for index in 0..self.variants.len() {
            let verdict = tour.verdict(index, meter);
            walked.most_bytes = walked.most_bytes.max(tour.stay.most_bytes);
            walked.most_states = walked.most_states.max(tour.stay.most_states);
            walked.verdicts.push((verdict?, meter.spent()));
        }
        Ok(())
    }
}

/// A walker for each number type. The wide one is made when a variant needs it.
struct Tour<'a> {
    stay: Stay<'a>,
    narrow: Option<Walker<f64>>,
    wide: Option<Walker<Wide>>,
}

/// A suite, and which of its rooms are explored.
struct Stay<'a> {
    batch: &'a Batch<'a>,
    suite: Suite,
    /// For each room, the last variant that comes through.
    last_guest: Vec<usize>,
    occupied: Vec<u32>,
    /// Rooms that the walker which was not at work has yet to forget.
    vacated: Vec<u32>,
    most_bytes: usize,
    most_states: usize,
}

impl<'a> Tour<'a> {
    fn new(suite: Suite, batch: &'a Batch<'a>) -> Self {
        let mut last_guest = vec![0; suite.rooms.len()];
        for (index, route) in suite.routes.iter().enumerate() {
            route.iter().flatten().for_each(|&room| last_guest[room as usize] = index);
        }
        let stay = Stay {
            batch,
            suite,
            last_guest,
            occupied: Vec::new(),
            vacated: Vec::new(),
            most_bytes: 0,
            most_states: 0,
        };
        Self { stay, narrow: Walker::new(batch.rules).ok(), wide: None }
    }

    fn verdict(&mut self, index: usize, meter: &Meter<'_>) -> Result<Verdict> {
        let Some(route) = self.stay.suite.routes[index].clone() else {
            return Ok(Verdict::Exact(Rounded::ZERO));
        };
        let mut has_company = !self.stay.occupied.is_empty();
        loop {
            let stuck = match self.walk(index, &route, meter) {
                Ok(probability) => return Ok(Verdict::Exact(probability)),
                Err(stuck) => stuck,
            };
            self.stay.vacate_all_but(|_| false);
            self.stay.suite.rest();
            (self.narrow, self.wide) = (Walker::new(self.stay.batch.rules).ok(), None);
            let Stuck::Failed(error) = stuck else { return Ok(Verdict::TooLarge(None)) };
            match *error {
                Error::Limit { limit: Limit::Memory(_), .. }
                    if self.stay.batch.may_get_more_memory =>
                {
                    return Err(*error);
                }
                Error::Limit { limit: Limit::Memory(_) | Limit::Markings(_), .. } => {
                    // The states of other variants may have been in the way.
                    if !std::mem::take(&mut has_company) {
                        return Ok(Verdict::TooLarge(Some(*error)));
                    }
                }
                _ => return Err(*error),
            }
        }
    }

    fn walk(&mut self, index: usize, route: &[u32], meter: &Meter<'_>) -> Result<Rounded, Stuck> {
        let mut result = Err(Stop::OutOfRange);
        if let Some(narrow) = &mut self.narrow {
            result = self.stay.walk(narrow, index, route, meter);
            self.forget_vacated();
        }
        if matches!(result, Err(Stop::OutOfRange)) {
            self.wide = self.wide.take().or_else(|| Walker::new(self.stay.batch.rules).ok());
            if let Some(wide) = &mut self.wide {
                result = self.stay.walk(wide, index, route, meter);
            }
        }
        let last_guest = std::mem::take(&mut self.stay.last_guest);
        self.stay.vacate_all_but(|room| last_guest[room as usize] > index);
        self.stay.last_guest = last_guest;
        self.forget_vacated();
        result.map_err(|stop| match stop {
            Stop::Stuck(stuck) => stuck,
            Stop::OutOfRange => unreachable!("wide numbers are always in range"),
        })
    }

    fn forget_vacated(&mut self) {
        for room in self.stay.vacated.drain(..) {
            self.narrow.iter_mut().for_each(|walker| walker.forget(room));
            self.wide.iter_mut().for_each(|walker| walker.forget(room));
        }
    }
}

impl Stay<'_> {
    fn walk<S: Scalar>(
        &mut self,
        walker: &mut Walker<S>,
        index: usize,
        route: &[u32],
        meter: &Meter<'_>,
    ) -> Result<Rounded, Stop> {
        let Batch { variants, question, rules, spare_bytes, .. } = *self.batch;
        self.occupy(route[0]);
        walker.start(route[0], &mut self.suite, rules, meter)?;
        for (pair, activity) in route.windows(2).zip(question.trace(variants[index] as usize)) {
            if self.suite.bytes() > spare_bytes {
                self.vacate_all_but(|room| room == pair[0]);
                self.vacated.iter().for_each(|&room| walker.forget(room));
            }
            self.occupy(pair[1]);
            walker.step([pair[0], pair[1]], activity, &mut self.suite, rules, meter)?;
        }
        walker.end(route[route.len() - 1], &self.suite, rules, meter)
    }

    fn occupy(&mut self, room: u32) {
        if self.suite.rooms[room as usize].states.len() == 0 {
            self.occupied.push(room);
        }
    }

    fn vacate_all_but(&mut self, stays: impl Fn(u32) -> bool) {
        self.most_bytes = self.most_bytes.max(self.suite.bytes());
        let found = |&room: &u32| self.suite.rooms[room as usize].states.found();
        self.most_states = self.occupied.iter().map(found).fold(self.most_states, usize::max);
        for room in self.occupied.extract_if(.., |&mut room| !stays(room)) {
            self.suite.vacate(room);
            self.vacated.push(room);
        }
    }
}
