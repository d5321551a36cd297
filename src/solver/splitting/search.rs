//! The rounds of splitting and taking back, and the way down to a given size.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxHashSet;

use super::cases::Cases;
use super::machine::{Machine, PRICE};
use super::scoring::{Scored, Scorer};
use super::steps::ShrinkStep;
use crate::run::{Limit, Meter, Phase, Result, unless_limited};

const MOST_ROUNDS: usize = 10;
/// No round starts after this. Rounds get dearer as a machine grows, and this keeps the time in step with the log.
const MOST_WORK_PER_EVENT: u64 = 22_000;
/// A round that takes less than this share off the total has found nothing.
const LEAST_GAIN: f64 = 0.003;
/// Twins that leak can learn where to part and where to meet. Only those that hardly do carry a choice over many events.
const USUAL_LEAK: f64 = 0.25;
const SLIGHT_LEAK: f64 = 0.01;
const MOST_STARTS: usize = 6;
/// About a twentieth of a second.
const WORK_FOR_STARTS: u64 = 60_000_000;
/// Within a round, steps that together gain less are left to the last.
const LEAST_STEP_GAIN: f64 = 5e-4;
/// After a split, the likely runs are found anew before each of these numbers of passes.
const PASSES: [usize; 3] = [16, 18, 18];
/// A log of fewer events gets more tries, since they take no time to speak of.
const SMALL_LOG_EVENTS: usize = 40_000;
/// For an event of a lost case, as parts of what entropic relevance charges. A low one keeps the frequent cases exact.
const CHARGES: [f64; 6] = [1.0, 0.5, 0.7, 1.3, 0.85, 2.0];
/// With a size to meet, the rounds for the full machine get this share of the time and of the progress.
const FULL_SHARE: f64 = 0.4;

pub(crate) struct SearchRequest<'a> {
    pub most_transitions: Option<usize>,
    pub seed: u64,
    /// The share of the time limit that has passed.
    pub time_used: &'a dyn Fn() -> f64,
}

pub(crate) struct FoundMachine {
    pub machine: Machine,
    /// What has ended the search early.
    pub was_out_of_time: bool,
    pub limit: Option<Limit>,
}

pub(crate) fn find_machine(
    cases: &Cases,
    request: &SearchRequest<'_>,
    meter: &Meter<'_>,
) -> Result<FoundMachine> {
    let random = ChaCha8Rng::seed_from_u64(request.seed);
    let mut search = MachineSearch {
        scorer: Scorer::new(cases, meter),
        request,
        random,
        was_out_of_time: false,
        limit: None,
    };
    let share = if request.most_transitions.is_some() { FULL_SHARE } else { 1.0 };
    let mut best = meter.stage(share, || search.full(share, meter))?;
    if let Some(most) = request.most_transitions.filter(|&most| most < best.machine.transitions()) {
        best = search.small(&best, most, meter)?;
    }
    Ok(FoundMachine {
        machine: Machine::new(best.machine.moves),
        was_out_of_time: search.was_out_of_time,
        limit: search.limit,
    })
}

struct MachineSearch<'a> {
    scorer: Scorer<'a>,
    request: &'a SearchRequest<'a>,
    random: ChaCha8Rng,
    was_out_of_time: bool,
    limit: Option<Limit>,
}

impl MachineSearch<'_> {
    fn is_log_small(&self) -> bool {
        self.scorer.cases.event_count() < SMALL_LOG_EVENTS
    }

    /// `None` if this share of the time, or a limit, ends the task first.
    fn attempt<T>(
        &mut self,
        time_share: f64,
        meter: &Meter<'_>,
        task: impl FnOnce(&mut Self, &Meter<'_>) -> Result<T>,
    ) -> Result<Option<T>> {
        let time_used = self.request.time_used;
        // The task has a meter of its own, but the rounds and the starts go by all work so far.
        let counted = |own: &Meter<'_>| {
            let found = task(self, own);
            meter.tick(own.elapsed() as usize).and(found)
        };
        match unless_limited(meter.until(|| time_used() >= time_share, counted))? {
            Ok(Some(found)) => return Ok(Some(found)),
            Ok(None) => self.was_out_of_time = true,
            Err(gave_up) => self.limit = Some(gave_up.limit()),
        }
        Ok(None)
    }

    /// Every case has a run in it. While that takes no time to speak of, it starts afresh and keeps the best.
    fn full(&mut self, time_share: f64, meter: &Meter<'_>) -> Result<Scored> {
        let started = meter.elapsed();
        let first = self.scorer.score(
            Machine::directly_follows(self.scorer.cases),
            Some(PRICE),
            1,
            meter,
        )?;
        let mut best = meter.attempt_stage(0.9, || self.grown(first.clone(), time_share, meter))?;
        for _ in 1..MOST_STARTS {
            if meter.elapsed() - started > WORK_FOR_STARTS {
                break;
            }
            let other = meter.stage(0.0, || self.grown(first.clone(), time_share, meter))?;
            if other.total(PRICE) < best.total(PRICE) {
                best = other;
            }
        }
        Ok(best)
    }

    fn grown(&mut self, mut best: Scored, time_share: f64, meter: &Meter<'_>) -> Result<Scored> {
        let (mut tries_left, started) = (if self.is_log_small() { 3 } else { 2 }, meter.elapsed());
        let most_work =
            MOST_WORK_PER_EVENT * self.scorer.cases.event_count().max(SMALL_LOG_EVENTS) as u64;
        let mut leak = USUAL_LEAK;
        for round in 0..MOST_ROUNDS {
            meter.report(Phase::Fitting, Some(round as f64 / MOST_ROUNDS as f64));
            let task =
                |search: &mut Self, meter: &Meter<'_>| search.round(&best, leak, PRICE, 0, meter);
            let Some(found) = self.attempt(time_share, meter, task)? else { break };
            let (before, after) = (best.total(PRICE), found.total(PRICE));
            log::debug!(
                "round {round} has {} transitions and {after:.0} bits",
                found.machine.transitions()
            );
            let has_stalled = after > (1.0 - LEAST_GAIN) * before;
            tries_left -= usize::from(has_stalled);
            leak = if leak == USUAL_LEAK && has_stalled { SLIGHT_LEAK } else { USUAL_LEAK };
            if after < before {
                best = found;
            }
            if tries_left == 0 || meter.elapsed() - started > most_work {
                break;
            }
        }
        let tidy = |search: &mut Self, meter: &Meter<'_>| {
            search.pruned(best.clone(), PRICE, 0, 0.0, meter)
        };
        Ok(self.attempt(time_share, meter, tidy)?.unwrap_or(best))
    }

    /// Cases may lose their runs here. None ever comes back, so it descends once for each charge.
    fn small(&mut self, full: &Scored, most: usize, meter: &Meter<'_>) -> Result<Scored> {
        let (charges, rounds) =
            if self.is_log_small() { (&CHARGES[..], 8) } else { (&CHARGES[..2], 3) };
        let mut truest: Option<Scored> = None;
        let mut offer = |found: &Scored| {
            if truest.as_ref().is_none_or(|own| found.falseness < own.falseness) {
                truest = Some(found.clone());
            }
        };
        for (descent, charge) in charges.iter().enumerate() {
            self.scorer.charge = charge * self.scorer.cases.bits_per_event;
            let descend = |search: &mut Self, meter: &Meter<'_>| {
                search.shrunk(full.clone(), PRICE, most, meter)
            };
            let reached = if descent == 0 {
                Some(descend(self, meter)?)
            } else {
                self.attempt(1.0, meter, descend)?
            };
            let Some((mut own, mut price)) = reached else { break };
            offer(&own);
            for round in 0..rounds {
                meter.report(
                    Phase::Fitting,
                    Some((descent * rounds + round) as f64 / (charges.len() * rounds) as f64),
                );
                let low = (price / 2.0).max(PRICE / 2.0);
                let task = |search: &mut Self, meter: &Meter<'_>| {
                    let grown = search.round(&own, USUAL_LEAK, low, most, meter)?;
                    search.shrunk(grown, low, most, meter)
                };
                let Some((found, last_price)) = self.attempt(1.0, meter, task)? else { break };
                offer(&found);
                price = last_price;
                if found.total(PRICE) < own.total(PRICE) {
                    own = found;
                }
            }
        }
        Ok(truest.unwrap_or_else(|| unreachable!("the first descent is always made")))
    }

    /// It takes nothing back once it is down to the `least` transitions.
    fn round(
        &mut self,
        from: &Scored,
        leak: f64,
        price: f64,
        least: usize,
        meter: &Meter<'_>,
    ) -> Result<Scored> {
        let mut machine = from.machine.split(leak, &mut self.random);
        for passes in PASSES {
            machine = self.scorer.score(machine, None, passes, meter)?.machine;
        }
        let split = self.scorer.score(machine, Some(price), 2, meter)?;
        self.pruned(split, price, least, LEAST_STEP_GAIN, meter)
    }

    /// Raises the price until the machine has at most so many transitions, and returns that price too.
    fn shrunk(
        &mut self,
        mut own: Scored,
        mut price: f64,
        most: usize,
        meter: &Meter<'_>,
    ) -> Result<(Scored, f64)> {
        while own.machine.transitions() > most {
            price *= if (self.request.time_used)() < 1.0 { 1.25 } else { 4.0 };
            own = self.scorer.score(own.machine, Some(price), 1, meter)?;
            own = self.pruned(own, price, most, 0.0, meter)?;
        }
        Ok((own, price))
    }

    /// Takes the best steps that pay, many at once. If the total does not fall, it tries half as many.
    fn pruned(
        &mut self,
        mut own: Scored,
        price: f64,
        least: usize,
        least_gain: f64,
        meter: &Meter<'_>,
    ) -> Result<Scored> {
        let (mut refused, mut most_steps) = (FxHashSet::default(), usize::MAX);
        loop {
            let key = |step: &ShrinkStep| step.key(&own.machine);
            let mut ranked = Vec::from_iter(
                own.steps
                    .iter()
                    .filter(|step| step.gain(price) > 0.0 && !refused.contains(&key(step)))
                    .copied(),
            );
            ranked.sort_by(|a, b| b.gain(price).total_cmp(&a.gain(price)));
            let mut batch = ShrinkStep::independent(
                &ranked,
                &own.machine,
                own.machine.transitions().saturating_sub(least),
            );
            batch.truncate(most_steps);
            let gain: f64 = batch.iter().map(|step| step.gain(price)).sum();
            if gain <= least_gain * own.total(price) || !own.total(price).is_finite() {
                return Ok(own);
            }
            if self.scorer.charge.is_infinite() {
                refused.extend(
                    ShrinkStep::take_needed(&mut batch, &own.machine, &own.lattices)
                        .iter()
                        .map(key),
                );
            }
            if batch.is_empty() {
                continue;
            }
            let found = self.scorer.score(
                ShrinkStep::apply(&batch, &own.machine),
                Some(price),
                2,
                meter,
            )?;
            if found.total(price) < own.total(price) - 1e-6 {
                (own, most_steps) = (found, most_steps.saturating_mul(2));
            } else {
                refused.extend((batch.len() == 1).then(|| key(&batch[0])));
                most_steps = batch.len().div_ceil(2);
            }
        }
    }
}
