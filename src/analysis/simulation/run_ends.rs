//! Counts how random runs end, by final marking.
//!
//! A rare marking comes up only in lucky runs, so listing it because of those runs would overrate it. One set of runs
//! is therefore counted, and another picks the markings to list. The picking stops once it has all that were counted,
//! since going on could only add rows of 0. The interval of the unlisted markings holds all the same: they only get
//! fewer as the picking goes on, so this is a fixed sequence of tests.

use std::cell::Cell;
use std::collections::BTreeMap;

use super::sampling::{SampleOptions, SampleSummary, each_run_of};
use crate::model::{Interner, Marking, Net, Semantics};
use crate::run::{Meter, Result};
use crate::solver::{RunOutcome, RunsToDraw, Shown, simulate_until};

/// Final markings that were picked only once are listed if there are at most this many. More of them
/// are a sign of countless rare ones, and listing an arbitrary few of those tells nothing.
const MOST_PICKED_ONCE: usize = 100;
/// A marking that was picked so often is listed in any case.
const ENOUGH_PICKS: u64 = 2;
/// Of describing a state and looking it up, in the meter's operations.
const DESCRIBING_COST: usize = 1_000;

/// Numbers of runs.
pub(super) struct RunEnds {
    pub listed: BTreeMap<Marking, u64>,
    pub unlisted: u64,
    pub trapped: u64,
    /// `None` unless the net declares final markings.
    pub stuck: Option<u64>,
    pub summary: SampleSummary,
}

pub(super) fn count_run_ends(
    semantics: &dyn Semantics,
    sampling: &SampleOptions,
    meter: &Meter<'_>,
) -> Result<RunEnds> {
    let (mut finals, mut trapped, mut stuck) = (FinalStates::default(), 0, 0);
    let declaring = semantics.declaring_net();
    let anywhere = declaring.map(Net::ending_anywhere);
    let summary = meter.stage_among(2, || {
        let walked = anywhere.as_deref().map_or(semantics, |net| net);
        each_run_of(Shown::Nothing, walked, sampling, meter, |run| {
            match run.fate {
                RunOutcome::Ended if declaring.is_some_and(|net| !net.ends_in(run.marking)) => {
                    stuck += 1
                }
                RunOutcome::Ended => finals.runs_to(run.marking, meter)?.counted += 1,
                RunOutcome::Trapped => trapped += 1,
                RunOutcome::Cut => {}
            }
            Ok(())
        })
    })?;
    let other_runs = RunsToDraw { seed: !sampling.seed, ..sampling.plan(Shown::Nothing) };
    meter.stage_among(1, || finals.pick(semantics, other_runs, meter))?;
    let listed = finals.listed(semantics, meter)?;
    let unlisted = summary.cases - stuck - listed.values().sum::<u64>();
    Ok(RunEnds { listed, unlisted, trapped, stuck: declaring.map(|_| stuck), summary })
}

/// How many runs of each set have ended in a state.
#[derive(Clone, Copy, Default)]
struct Arrivals {
    counted: u64,
    picking: u64,
}

#[derive(Default)]
struct FinalStates {
    states: Interner<u8>,
    arrivals: Vec<Arrivals>,
}

impl FinalStates {
    #[inline]
    fn runs_to(&mut self, state: &[u8], meter: &Meter<'_>) -> Result<&mut Arrivals> {
        let id = self.states.intern(state) as usize;
        if id == self.arrivals.len() {
            self.arrivals.push(Arrivals::default());
            meter.check_memory(2 * self.bytes())?;
        }
        Ok(&mut self.arrivals[id])
    }

    fn bytes(&self) -> usize {
        self.states.bytes() + size_of_val(&self.arrivals[..])
    }

    fn pick(
        &mut self,
        semantics: &dyn Semantics,
        plan: RunsToDraw,
        meter: &Meter<'_>,
    ) -> Result<()> {
        let unpicked = Cell::new(self.arrivals.len());
        let has_all_counted = || unpicked.get() == 0;
        simulate_until(has_all_counted, semantics, plan, meter, |run| {
            if run.fate == RunOutcome::Ended {
                let arrivals = self.runs_to(run.marking, meter)?;
                arrivals.picking += 1;
                if arrivals.picking == ENOUGH_PICKS && arrivals.counted > 0 {
                    unpicked.set(unpicked.get() - 1);
                }
            }
            Ok(())
        })
        .map(drop)
    }

    /// The picked markings, each with its counted runs.
    fn listed(
        &self,
        semantics: &dyn Semantics,
        meter: &Meter<'_>,
    ) -> Result<BTreeMap<Marking, u64>> {
        let describe = |state: u32| {
            meter.tick(DESCRIBING_COST).map(|()| semantics.describe(self.states.get(state)))
        };
        let states = || (0..).zip(&self.arrivals);
        let picked_once = self.arrivals.iter().filter(|own| own.picking == 1).count();
        let least_picks = if picked_once <= MOST_PICKED_ONCE { 1 } else { ENOUGH_PICKS };
        let (mut listed, mut bytes) = (BTreeMap::new(), self.bytes());
        for (state, _) in states().filter(|(_, own)| own.picking >= least_picks) {
            let marking = describe(state)?;
            // A report holds each marking several times over.
            bytes += 4 * marking.bytes();
            meter.check_memory(bytes)?;
            listed.insert(marking, 0);
        }
        // A semantics in Java may have several states for one marking, so a state that was not picked can count too.
        for (state, own) in states().filter(|(_, own)| own.counted > 0) {
            listed.entry(describe(state)?).and_modify(|hits| *hits += own.counted);
        }
        Ok(listed)
    }
}
