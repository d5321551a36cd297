//! Random runs. They share only the firing rule with the exact methods.
//!
//! A thread caches the moves of the markings that it meets. Where few of those come again, it plays the token game instead.
//! Each run has a generator of its own, so no run depends on the threads or on what was cached.

use std::ops::Range;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

use crate::model::{
    Interner, Labels, SILENT, STUCK, Semantics, Successor, Successors, Survey, TokenGame,
};
use crate::run::{Meter, Phase, Result, Workers, cost};
use crate::solver::chain::share_among;

/// A thread's cache of markings is emptied above this size, where it would miss the processor's caches.
const MOST_CACHED_BYTES: usize = 16 << 20;
/// A batch aims at this many firings, and a round has this many batches for each thread.
const BATCH_FIRINGS: u64 = 200_000;
const BATCHES_PER_THREAD: usize = 4;
/// A run is checked for being trapped after so many firings, and then at multiples of that.
const FIRST_CHECK: u64 = 1 << 10;
const CHECK_GROWTH: u64 = 8;
/// The check looks this far, which finds the small loops that most livelocks are.
const TRAP_MARKINGS: usize = 256;
/// Among so few, bisection is quicker than a look-up and a branch that cannot be predicted.
const FEW_CHOICES: usize = 8;
/// Runs may be very long, so the first batches are small, and grow by at most this factor a round.
const FIRST_BATCH_RUNS: u64 = 8;
const BATCH_GROWTH: u64 = 8;
/// From so many firings on, the runs so far tell what the others will take.
const TELLING_FIRINGS: u64 = 1_000_000;
/// Starting and ending a run cost as much as this many firings.
const START_IN_FIRINGS: u64 = 4;
/// What the caller is taken to spend on an event or a run's end, in the meter's operations.
const SHOWING_COST: usize = 10;
const CACHED_FIRING_COST: usize = 10;
/// Caching a marking costs about as much as this many firings of the token game.
const MARKING_IN_FIRINGS: u64 = 25;
/// The cache may cost this part of what the token game would for all runs, before it has to pay.
const CACHE_SHARE: u64 = 8;

#[derive(Clone, Copy)]
pub(crate) struct RunsToDraw {
    pub runs: u64,
    pub seed: u64,
    pub most_firings: u64,
    /// A run is cut soon after it has shown so many.
    pub most_events: usize,
    pub shown: Shown,
}

/// For one of several samples that a user's seed stands for. Neighbouring seeds share none of them.
pub(crate) fn nth_seed(seed: u64, number: u64) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    seed.wrapping_mul(GOLDEN_RATIO).wrapping_add(number)
}

/// What the trace of a random run lists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shown {
    Activities,
    /// Every firing, silent or not.
    Transitions,
    /// For a caller that only asks how runs end.
    Nothing,
}

impl Shown {
    #[inline]
    fn of(self, transition: u32, labels: &Labels) -> u32 {
        match self {
            Self::Activities => labels.activity_of(transition),
            Self::Transitions => transition,
            Self::Nothing => SILENT,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RunOutcome {
    Ended,
    /// It can never end.
    Trapped,
    /// It had not ended at the limit.
    Cut,
}

#[derive(Clone, Copy)]
pub(crate) struct RandomRun<'a> {
    /// As far as the run came.
    pub trace: &'a [u32],
    pub fate: RunOutcome,
    /// Empty unless it ended.
    pub marking: &'a [u8],
}

/// Shows each run in order, on the calling thread, and returns the number of firings.
pub(crate) fn simulate(
    semantics: &dyn Semantics,
    plan: RunsToDraw,
    meter: &Meter<'_>,
    show: impl FnMut(RandomRun<'_>) -> Result<()>,
) -> Result<u64> {
    simulate_until(|| false, semantics, plan, meter, show)
}

/// Like [`simulate`], but shows no further run once `is_enough`. The firings then include those of unshown runs.
pub(crate) fn simulate_until(
    is_enough: impl Fn() -> bool,
    semantics: &dyn Semantics,
    plan: RunsToDraw,
    meter: &Meter<'_>,
    mut show: impl FnMut(RandomRun<'_>) -> Result<()>,
) -> Result<u64> {
    let threads = semantics.net().map_or(1, |_| Workers::thread_count(&meter.options));
    let workers = Workers::default();
    let mut simulators: Vec<Simulator<'_>> = (0..threads).map(|_| Simulator::default()).collect();
    let (mut done, mut firings, mut batch_runs) = (0, 0, FIRST_BATCH_RUNS);
    let batches_per_round = threads * BATCHES_PER_THREAD;
    let mut show_all = |batches: &mut Vec<RunBatch>| {
        batches.drain(..).try_for_each(|batch| {
            batch.runs().take_while(|_| !is_enough()).try_for_each(&mut show)?;
            meter.tick(SHOWING_COST * (batch.events.len() + batch.ends.len()))
        })
    };
    // The calling thread shows one round while the other threads start on the next.
    let mut unshown = Vec::new();
    while done < plan.runs && !is_enough() {
        meter.report(Phase::Sampling, Some(done as f64 / plan.runs as f64));
        let left = plan.runs - done;
        let count = left.div_ceil(batch_runs).min(batches_per_round as u64) as usize;
        let runs_of = |batch: usize| {
            let start = batch as u64 * batch_runs;
            done + start..done + left.min(start + batch_runs)
        };
        let most_bytes = meter.free_bytes() / (2 * batches_per_round);
        unshown = match semantics.net() {
            Some(net) => workers.try_map_beside(
                meter,
                &mut simulators,
                count,
                || show_all(&mut unshown),
                |simulator, batch, meter| {
                    simulator.simulate(net, plan, runs_of(batch), most_bytes, meter)
                },
            )?,
            None => vec![simulators[0].simulate(semantics, plan, runs_of(0), most_bytes, meter)?],
        };
        for batch in &unshown {
            (done, firings) = (done + batch.ends.len() as u64, firings + batch.firings);
        }
        let steps = firings + START_IN_FIRINGS * done;
        if steps >= TELLING_FIRINGS {
            let of_each = (CACHED_FIRING_COST as u64 * steps) as f64 / done as f64;
            meter.check_patience(of_each * (plan.runs - done) as f64, "random runs")?;
        }
        let has_room_for_two_rounds =
            unshown.iter().map(RunBatch::bytes).sum::<usize>() <= most_bytes;
        if threads == 1 || !has_room_for_two_rounds {
            show_all(&mut unshown)?;
        }
        batch_runs = (BATCH_FIRINGS / (START_IN_FIRINGS + firings / done))
            .clamp(1, BATCH_GROWTH * batch_runs);
    }
    show_all(&mut unshown)?;
    Ok(firings)
}

#[derive(Default)]
struct RunBatch {
    events: Vec<u32>,
    markings: Vec<u8>,
    ends: Vec<RunEnd>,
    firings: u64,
}

/// Where a run's parts end in its batch.
struct RunEnd {
    events: usize,
    marking: usize,
    fate: RunOutcome,
}

impl RunBatch {
    fn bytes(&self) -> usize {
        size_of_val(&self.events[..]) + self.markings.len() + size_of_val(&self.ends[..])
    }

    fn runs(&self) -> impl Iterator<Item = RandomRun<'_>> {
        let (mut events, mut marking) = (0, 0);
        self.ends.iter().map(move |end| RandomRun {
            trace: &self.events[std::mem::replace(&mut events, end.events)..end.events],
            marking: &self.markings[std::mem::replace(&mut marking, end.marking)..end.marking],
            fate: end.fate,
        })
    }
}

#[derive(Clone, Copy)]
struct WeightedMove {
    /// It is taken if the random number is at most this, and above that of the choice before.
    threshold: u64,
    activity: u32,
    target: u32,
}

#[derive(Clone, Default)]
struct CachedMarking {
    /// Empty until it is expanded, and after that if it is final.
    choices: Range<u32>,
    is_expanded: bool,
    is_stuck: bool,
    is_trapped: Option<bool>,
}

/// A part of a run: where it has led, and how many firings and events it has.
struct Stretch {
    marking: u32,
    firings: usize,
    events: usize,
}

/// The markings that one thread has met lately. The initial one is the first.
#[derive(Default)]
struct Simulator<'a> {
    game: Option<TokenGame<'a>>,
    /// How many markings it has expanded, and how often it has emptied the cache.
    expanded: u64,
    emptied: u64,
    markings: Interner<u8>,
    known: Vec<CachedMarking>,
    choices: Vec<WeightedMove>,
    /// Parallel to those. The random numbers are divided into as many equal parts as a marking has choices, and
    /// this is the first choice of each part.
    guides: Vec<u32>,
    successors: Successors,
}

impl<'a> Simulator<'a> {
    fn simulate(
        &mut self,
        semantics: &'a dyn Semantics,
        plan: RunsToDraw,
        runs: Range<u64>,
        most_bytes: usize,
        meter: &Meter<'_>,
    ) -> Result<RunBatch> {
        let (mut batch, expanded_before) = (RunBatch::default(), self.expanded);
        let key = Xoshiro256PlusPlus::seed_from_u64(plan.seed).next_u64();
        self.add(semantics.initial_marking());
        let mut new_events = [0; FIRST_CHECK as usize];
        for run in runs {
            let mut random = Xoshiro256PlusPlus::seed_from_u64(key ^ run);
            let (mut marking, mut firings, mut next_check) = (0, 0, FIRST_CHECK);
            let first_event = batch.events.len();
            let fate = loop {
                if !self.known[marking as usize].is_expanded {
                    marking = self.expand(marking, semantics, plan.shown, most_bytes, meter)?;
                }
                if self.known[marking as usize].is_stuck {
                    break RunOutcome::Trapped;
                } else if self.known[marking as usize].choices.is_empty() {
                    batch.markings.extend_from_slice(self.markings.get(marking));
                    break RunOutcome::Ended;
                }
                if firings % FIRST_CHECK == 0 || firings == plan.most_firings {
                    if size_of_val(&batch.events[..]) > most_bytes {
                        return Err(meter.out_of_memory().into());
                    }
                    if batch.events.len() - first_event >= plan.most_events {
                        break RunOutcome::Cut;
                    }
                    if firings == next_check.min(plan.most_firings) {
                        next_check = next_check.saturating_mul(CHECK_GROWTH);
                        if self.is_trapped(marking, semantics, meter)? {
                            break RunOutcome::Trapped;
                        } else if firings == plan.most_firings {
                            break RunOutcome::Cut;
                        }
                    }
                }
                let until_check =
                    (FIRST_CHECK - firings % FIRST_CHECK).min(plan.most_firings - firings);
                let events = &mut new_events[..until_check as usize];
                let stretch = match self.game {
                    Some(_) => self.play(marking, semantics, plan.shown, &mut random, events),
                    None => self.fire_cached(marking, &mut random, events),
                };
                batch.events.extend_from_slice(&new_events[..stretch.events]);
                (marking, firings) = (stretch.marking, firings + stretch.firings as u64);
                meter.tick(CACHED_FIRING_COST * stretch.firings)?;
            };
            batch.firings += firings;
            batch.ends.push(RunEnd {
                events: batch.events.len(),
                marking: batch.markings.len(),
                fate,
            });
        }
        let of_all_runs =
            (batch.firings / batch.ends.len().max(1) as u64).saturating_mul(plan.runs);
        let has_had_its_chance =
            self.emptied > 0 || self.expanded * MARKING_IN_FIRINGS > of_all_runs / CACHE_SHARE;
        if self.game.is_none()
            && has_had_its_chance
            && (self.expanded - expanded_before) * MARKING_IN_FIRINGS > batch.firings
        {
            self.game = semantics.net().and_then(TokenGame::new);
        }
        Ok(batch)
    }

    /// Makes the same choices as [`Self::fire_cached`] would, but only stops at a marking that enables nothing.
    fn play(
        &mut self,
        marking: u32,
        semantics: &dyn Semantics,
        shown: Shown,
        random: &mut Xoshiro256PlusPlus,
        events: &mut [u32],
    ) -> Stretch {
        let mut stretch = Stretch { marking, firings: 0, events: 0 };
        let Some(game) = &mut self.game else { return stretch };
        game.start_in(self.markings.get(marking));
        let labels = semantics.labels();
        while stretch.firings < events.len() {
            let transition = match game.enabled() {
                [] => break,
                &[(only, _)] => only,
                all @ [others @ .., (last, _)] => {
                    let (number, mut thresholds) =
                        (random.next_u64(), thresholds(all.iter().map(|&(_, weight)| weight)));
                    others
                        .iter()
                        .find(|_| thresholds.next() >= Some(number))
                        .map_or(*last, |&(own, _)| own)
                }
            };
            game.fire(transition);
            events[stretch.events] = shown.of(transition, labels);
            stretch.events += usize::from(events[stretch.events] != SILENT);
            stretch.firings += 1;
        }
        let reached = game.marking();
        Stretch { marking: self.add(&reached), ..stretch }
    }

    /// Fires up to a marking that is final or not yet expanded, and at most as often as `events` has room.
    #[inline]
    fn fire_cached(
        &self,
        marking: u32,
        random: &mut Xoshiro256PlusPlus,
        events: &mut [u32],
    ) -> Stretch {
        let mut stretch = Stretch { marking, firings: 0, events: 0 };
        while let Range { start, end } = self.known[stretch.marking as usize].choices
            && start < end
            && stretch.firings < events.len()
        {
            let choice = match end - start {
                1 => self.choices[start as usize],
                _ => self.choose(start as usize..end as usize, random.next_u64()),
            };
            // The next firing overwrites a silent one. A branch on that could not be predicted.
            events[stretch.events] = choice.activity;
            stretch.events += usize::from(choice.activity != SILENT);
            (stretch.marking, stretch.firings) = (choice.target, stretch.firings + 1);
        }
        stretch
    }

    #[inline]
    fn choose(&self, choices: Range<usize>, number: u64) -> WeightedMove {
        let own = &self.choices[choices.clone()];
        if own.len() <= FEW_CHOICES {
            return own[own.partition_point(|choice| choice.threshold < number)];
        }
        let mut index = self.guides[choices.start + part_of(number, own.len())] as usize;
        // Most parts have one or two choices, which this tells apart without a branch.
        index += usize::from(own[index].threshold < number);
        while own[index].threshold < number {
            index += 1;
        }
        own[index]
    }

    fn add(&mut self, marking: &[u8]) -> u32 {
        let id = self.markings.intern(marking);
        self.known.resize(self.markings.len(), CachedMarking::default());
        id
    }

    /// Returns the marking's id, which is another if the cache had to be emptied.
    #[cold]
    fn expand(
        &mut self,
        mut marking: u32,
        semantics: &dyn Semantics,
        shown: Shown,
        most_bytes: usize,
        meter: &Meter<'_>,
    ) -> Result<u32> {
        let bytes = self.markings.bytes()
            + size_of_val(&self.known[..])
            + size_of_val(&self.choices[..])
            + size_of_val(&self.guides[..]);
        if bytes > most_bytes.min(MOST_CACHED_BYTES) {
            let current = self.markings.get(marking).to_vec();
            *self = Self {
                game: self.game.take(),
                expanded: self.expanded,
                emptied: self.emptied + 1,
                ..Self::default()
            };
            self.add(semantics.initial_marking());
            marking = self.add(&current);
        }
        let mut successors = std::mem::take(&mut self.successors);
        successors.reset(most_bytes);
        semantics.moves(self.markings.get(marking), &mut successors)?;
        if successors.bytes() > most_bytes {
            return Err(meter.out_of_memory().into());
        }
        meter.tick(cost::FIRING * (1 + successors.len()) * semantics.slowness())?;
        let is_stuck = successors.len() == 1 && successors.get(0).transition == STUCK;
        let moves = (usize::from(is_stuck)..successors.len()).map(|index| successors.get(index));
        let start = self.choices.len() as u32;
        self.expanded += 1;
        for (Successor { transition, next, .. }, threshold) in
            moves.clone().zip(thresholds(moves.map(|step| step.weight)))
        {
            let choice = WeightedMove {
                threshold,
                activity: shown.of(transition, semantics.labels()),
                target: self.add(next),
            };
            self.choices.push(choice);
        }
        self.choices[start as usize..]
            .last_mut()
            .into_iter()
            .for_each(|last| last.threshold = u64::MAX);
        let own = &self.choices[start as usize..];
        let first_of =
            |part: usize| own.partition_point(|choice| part_of(choice.threshold, own.len()) < part);
        self.guides.extend((0..own.len()).map(|part| first_of(part) as u32));
        let known = &mut self.known[marking as usize];
        (known.choices, known.is_expanded) = (start..self.choices.len() as u32, true);
        known.is_stuck = is_stuck;

        self.successors = successors;
        Ok(marking)
    }

    fn is_trapped(
        &mut self,
        marking: u32,
        semantics: &dyn Semantics,
        meter: &Meter<'_>,
    ) -> Result<bool> {
        if let Some(known) = self.known[marking as usize].is_trapped {
            return Ok(known);
        }
        let survey = Survey::from(self.markings.get(marking), semantics, TRAP_MARKINGS, meter)?;
        let is_trapped = survey.is_complete() && !survey.moves.iter().any(Vec::is_empty);
        Ok(*self.known[marking as usize].is_trapped.insert(is_trapped))
    }
}

/// For each weight, the highest random number that chooses it or one before it.
#[inline]
fn thresholds(weights: impl Iterator<Item = f64> + Clone) -> impl Iterator<Item = u64> {
    let (share, mut total) = (share_among(weights.clone()), 0.0);
    weights.map(move |weight| {
        total += share(weight);
        (total * u64::MAX as f64) as u64
    })
}

#[inline]
fn part_of(number: u64, parts: usize) -> usize {
    ((u128::from(number) * parts as u128) >> u64::BITS) as usize
}
