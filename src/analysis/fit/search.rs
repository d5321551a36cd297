//! Where the runs start, and how many there are.
//!
//! The likelihood is smooth and has few optima. uEMSC has kinks and many: each is a choice of the
//! variants to give up. So its runs start from the likeliest weights under different emphases, and
//! later ones from the best so far, shaken. Each round is sized by counted work and not by a clock.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::goal::SmoothGoal;
use super::runs::{ClimbPlan, ClimbResult, ClimbStage, FitProblem, LANES};
use super::schedule::{self, StageEnd};
use super::{Objective, progress};
use crate::run::{Meter, Phase, Result, Workers};

/// Work is counted in operations of the tape. The optimiser adds about this much for each weight.
const COST_OF_A_WEIGHT: usize = 40;
/// The budget of a search. A cheap tape gets more evaluations, since a hundredth of a second is not noticed, and a dear
/// one fewer, so that the wait stays at some seconds.
const USUAL_EVALUATIONS: usize = 2500;
const LEAST_WORK: usize = 20_000_000;
const MOST_WORK: usize = 8_000_000_000;
/// Whoever lowers the work limit wants a short wait, so the budget is also at most this many times that limit.
const WORK_FACTOR: u64 = 8;
/// Tolerances of the likelihood, in natural logarithms a case. The finest is for tapes up to that cost.
const FINEST_TOLERANCE: f64 = 1e-7;
const COST_OF_FINEST: f64 = 4e5;
/// Beyond that, the tolerance grows with this power of the cost, which keeps the waits on mined nets about alike.
const TOLERANCE_POWER: f64 = 2.7;
/// Even then, a climb goes on while it gains this much. A closer tolerance gave no better results on the mined nets.
const WIDEST_TOLERANCE: f64 = 2e-3;
/// From this cost on, where a pass takes a quarter of a second, it has to gain more in proportion, up to the last.
const COST_OF_WIDEST: f64 = 1e8;
const WIDEST_OF_ALL: f64 = 0.02;
/// A sample's optimum is off by about its noise, so climbing closer to it gains nothing on the log.
const TOLERANCE_PER_NOISE: f64 = 3.0;
const WIDEST_ON_A_SAMPLE: f64 = 0.01;

/// The evaluations of one run in each lane.
const SMALLEST_ROUND: usize = schedule::EVALUATIONS_PER_FIRST_RUN * LANES;

pub(super) struct MultiStart<'a> {
    problem: &'a FitProblem<'a>,
    random: ChaCha8Rng,
    workers: Workers,
    best: ClimbResult,
    /// In evaluations.
    budget: usize,
    spent: usize,
}

impl<'a> MultiStart<'a> {
    /// With a `rough` result from a sample, it only refines that.
    pub fn run(
        problem: &'a FitProblem<'a>,
        rough: Option<ClimbResult>,
        seed: u64,
        meter: &Meter<'_>,
    ) -> Result<ClimbResult> {
        let own = &problem.space.own;
        let cost = problem.recorded.source.cost() + COST_OF_A_WEIGHT * own.len();
        let most_work =
            meter.limits().max_work.saturating_mul(WORK_FACTOR).min(MOST_WORK as u64) as usize;
        let budget = (LEAST_WORK / cost).max(USUAL_EVALUATIONS).min(most_work / cost);
        let best =
            ClimbResult::before_any_run(rough.as_ref().map_or(own, |rough| &rough.best).clone());
        let random = ChaCha8Rng::seed_from_u64(seed);
        let mut search =
            Self { problem, random, workers: Workers::default(), best, budget, spent: 0 };
        match (problem.objective, rough) {
            (Objective::Uemsc, None) => search.for_uemsc(meter)?,
            (_, None) => search.for_likelihood(meter)?,
            (Objective::Uemsc, Some(rough)) => search.refine_uemsc(rough.best, meter)?,
            (_, Some(rough)) => search.refine_likelihood(rough, meter)?,
        }
        log::debug!("the search took {} of {budget} evaluations", search.spent);
        Ok(search.best)
    }

    fn likelihood(&self, tolerance: f64, most_evaluations: usize) -> Vec<ClimbStage> {
        let goal =
            SmoothGoal::likelihood(self.problem.recorded.shares.probabilities.iter().copied());
        vec![ClimbStage { goal, end: StageEnd { tolerance, most_evaluations } }]
    }

    fn for_likelihood(&mut self, meter: &Meter<'_>) -> Result<()> {
        let is_sample = self.problem.recorded.noise > 0.0;
        let count = if is_sample {
            2 * LANES
        } else {
            self.runs_for(self.budget / schedule::ROUND_SHARE, schedule::EVALUATIONS_PER_FIRST_RUN)
        };
        let StageEnd { tolerance, most_evaluations } = schedule::ROUGH_LIKELIHOOD;
        let stages = self.likelihood(self.tolerance().max(tolerance), most_evaluations);
        let runs = (0..count)
            .map(|index| ClimbPlan::new(self.fresh_start(index), stages.clone()))
            .collect();
        meter.stage(progress::FIRST_RUNS, || self.round(runs, meter))?;
        self.converge(self.best.clone(), meter)
    }

    /// Some weights creep towards 0 for ever, so a dear tape gets a wider one. So does a noisy sample, whose
    /// optimum is not the log's.
    fn tolerance(&self) -> f64 {
        let recorded = self.problem.recorded;
        let by_cost = FINEST_TOLERANCE
            * libm::pow(recorded.source.cost() as f64 / COST_OF_FINEST, TOLERANCE_POWER);
        let by_noise = (TOLERANCE_PER_NOISE * recorded.noise).min(WIDEST_ON_A_SAMPLE);
        let widest = WIDEST_TOLERANCE * (recorded.source.cost() as f64 / COST_OF_WIDEST).max(1.0);
        by_cost.clamp(FINEST_TOLERANCE, widest.min(WIDEST_OF_ALL)).max(by_noise)
    }

    fn converge(&mut self, from: ClimbResult, meter: &Meter<'_>) -> Result<()> {
        let tolerance = self.tolerance();
        let stages = self.likelihood(tolerance, schedule::EVALUATIONS_TO_CONVERGE);
        let last = self.round(
            vec![ClimbPlan { start: from.best, stages, curvature: from.curvature }],
            meter,
        )?;
        self.best.has_converged = last[0].has_converged;
        Ok(())
    }

    /// Goes on from a sample's result, and on the whole log also from the net's own weights if those are better.
    fn refine_likelihood(&mut self, mut rough: ClimbResult, meter: &Meter<'_>) -> Result<()> {
        rough.best = std::mem::take(&mut rough.end);
        self.converge(rough, meter)?;
        if self.problem.recorded.noise > 0.0 {
            return Ok(());
        }
        let own = &self.problem.space.own;
        self.round(vec![ClimbPlan::new(own.clone(), self.likelihood(0.0, 1))], meter)?;
        match self.best.best == *own {
            true => self.converge(self.best.clone(), meter),
            false => Ok(()),
        }
    }

    /// Goes on from a sample's result, or from the net's own weights if those are better.
    fn refine_uemsc(&mut self, rough: Vec<f64>, meter: &Meter<'_>) -> Result<()> {
        for start in [rough, self.problem.space.own.clone()] {
            let only_scored = ClimbPlan::new(start, self.likelihood(0.0, 1));
            meter.stage(0.0, || self.round(vec![only_scored], meter))?;
        }
        let best = self.best.best.clone();
        let mut end = schedule::REFINED_UEMSC;
        end.most_evaluations = self.budget.clamp(schedule::LEAST_TO_REFINE, end.most_evaluations);
        let stages = soft_uemsc(&schedule::REFINING_SHARPNESS, end);
        self.round(vec![ClimbPlan::new(best, stages)], meter)?;
        self.best.has_converged = true;
        Ok(())
    }

    fn for_uemsc(&mut self, meter: &Meter<'_>) -> Result<()> {
        let count = self.runs_for(
            self.budget / schedule::FIRST_ROUND_SHARE,
            schedule::EVALUATIONS_PER_FIRST_RUN,
        );
        let runs = (0..count).map(|index| self.first_run(index)).collect();
        let of_first = self.share_of(count * schedule::EVALUATIONS_PER_FIRST_RUN);
        let mut candidates = meter.stage(of_first, || self.round(runs, meter))?;
        while !self.problem.deadline.has_passed() && self.spent + SMALLEST_ROUND < self.budget {
            candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
            candidates.dedup_by(|a, b| b.score - a.score < schedule::SAME_OPTIMUM);
            candidates.truncate(LANES);
            let evaluations = (self.budget - self.spent).min(self.budget / schedule::ROUND_SHARE);
            let count = self.runs_for(evaluations, schedule::EVALUATIONS_PER_SHAKEN_RUN);
            // Each of the best has two runs in turn.
            let parent = |index: usize| &candidates[index % (2 * LANES) / 2 % candidates.len()];
            let runs = (0..count).map(|index| self.shaken_run(&parent(index).end)).collect();
            let share = self.share_of(count * schedule::EVALUATIONS_PER_SHAKEN_RUN);
            candidates.extend(meter.stage(share, || self.round(runs, meter))?);
        }
        candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
        candidates.truncate(if count == 1 { 1 } else { LANES });
        let stages = soft_uemsc(&schedule::POLISHING_SHARPNESS, schedule::POLISHED_UEMSC);
        let runs = candidates
            .into_iter()
            .map(|result| ClimbPlan::new(result.end, stages.clone()))
            .collect();
        self.round(runs, meter)?;
        self.best.has_converged = true;
        Ok(())
    }

    /// The part that so many evaluations are of those to come, with the polishing at the end.
    fn share_of(&self, evaluations: usize) -> f64 {
        let left = self.budget.saturating_sub(self.spent).max(evaluations);
        evaluations as f64 / (left + SMALLEST_ROUND) as f64
    }

    /// Enough runs to fill the lanes, of about so many evaluations each, or else a single one.
    fn runs_for(&self, evaluations: usize, each: usize) -> usize {
        match evaluations / each {
            0 => 1,
            few if few < 2 * LANES => LANES,
            many => (many / (2 * LANES)).min(schedule::MOST_RUNS_PER_LANE) * 2 * LANES,
        }
    }

    /// The net's own weights come first, and then equal ones.
    fn fresh_start(&mut self, index: usize) -> Vec<f64> {
        let own = &self.problem.space.own;
        match index {
            0 => own.clone(),
            1 => self.shaken(&vec![0.0; own.len()], schedule::SLIGHT_SHAKE),
            _ => self.shaken(&vec![0.0; own.len()], schedule::WIDE_SHAKE),
        }
    }

    fn first_run(&mut self, index: usize) -> ClimbPlan {
        let power = schedule::EMPHASIS_POWERS[index % schedule::EMPHASIS_POWERS.len()];
        let noise = if index < 2 { 0.0 } else { schedule::WIDE_SHAKE };
        let shares = self.problem.recorded.shares.probabilities.iter();
        let largest = shares.clone().copied().fold(0.0, f64::max);
        let emphasis = shares.map(|share| {
            libm::pow(share / largest, power) * libm::exp(self.random.random_range(-noise..=noise))
        });
        let mut stages =
            vec![ClimbStage { goal: SmoothGoal::likelihood(emphasis), end: schedule::WARM_UP }];
        stages.extend(rough_stages(index.is_multiple_of(2)));
        ClimbPlan::new(self.fresh_start(index), stages)
    }

    fn shaken_run(&mut self, from: &[f64]) -> ClimbPlan {
        let (pull, reach) =
            (self.random.random_range(schedule::RESTART_FACTORS), schedule::RESTART_REACH);
        let drawn: Vec<f64> =
            from.iter().map(|coordinate| coordinate.clamp(-reach, reach) * pull).collect();
        let strength = self.random.random_range(schedule::RESTART_SHAKES);
        let is_gentle = self.random.random();
        ClimbPlan::new(self.shaken(&drawn, strength), rough_stages(is_gentle))
    }

    fn shaken(&mut self, point: &[f64], strength: f64) -> Vec<f64> {
        point
            .iter()
            .map(|coordinate| coordinate + self.random.random_range(-strength..=strength))
            .collect()
    }

    fn round(&mut self, runs: Vec<ClimbPlan>, meter: &Meter<'_>) -> Result<Vec<ClimbResult>> {
        meter.report(Phase::Fitting, Some(0.0));
        meter.poll()?;
        let results = self.problem.run_all(runs, &self.workers, meter)?;
        for result in &results {
            self.spent += result.evaluations;
            if result.score > self.best.score {
                self.best = result.clone();
            }
        }
        log::debug!("after {} evaluations, the best score is {}", self.spent, self.best.score);
        Ok(results)
    }
}

fn rough_stages(is_gentle: bool) -> Vec<ClimbStage> {
    let sharpness: &[f64] =
        if is_gentle { &schedule::GENTLE_SHARPNESS } else { &schedule::STEEP_SHARPNESS };
    soft_uemsc(sharpness, schedule::ROUGH_UEMSC)
}

fn soft_uemsc(sharpness: &[f64], end: StageEnd) -> Vec<ClimbStage> {
    sharpness.iter().map(|&own| ClimbStage { goal: SmoothGoal::SoftUemsc(own), end }).collect()
}
