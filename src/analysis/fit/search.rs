//! Where the runs start, and how many there are.
//!
//! The likelihood is smooth and has few optima. uEMSC has kinks and many: each is a choice of the
//! variants to give up. So its runs start from the likeliest weights under different emphases, and
//! later ones from the best so far, shaken. Each round is sized by counted work and not by a clock.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Objective;
use super::goal::SmoothGoal;
use super::runs::{ClimbPlan, ClimbResult, ClimbStage, FitProblem, LANES};
use crate::run::{Meter, Phase, Result, Workers};

/// Work is counted in operations of the tape. The optimiser adds about this much for each weight.
const COST_OF_A_WEIGHT: usize = 40;
const LEAST_WORK: usize = 20_000_000;
const MOST_WORK: usize = 8_000_000_000;
const USUAL_EVALUATIONS: usize = 2500;
/// Tolerances of the likelihood, in natural logarithms a case. The finest is for tapes up to that cost.
const FINEST_TOLERANCE: f64 = 1e-7;
const COST_OF_FINEST: f64 = 4e5;
/// Beyond that, the tolerance grows with this power of the cost, which keeps the waits on mined nets about alike.
const TOLERANCE_POWER: f64 = 2.7;
const WIDEST_TOLERANCE: f64 = 2e-3;
const TOLERANCE_PER_NOISE: f64 = 3.0;
const WIDEST_ON_A_SAMPLE: f64 = 0.01;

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
        let cost = problem.recorded.cost + COST_OF_A_WEIGHT * own.len();
        let budget = (LEAST_WORK / cost).max(USUAL_EVALUATIONS).min(MOST_WORK / cost);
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
        vec![ClimbStage { goal, tolerance, most_evaluations }]
    }

    fn for_likelihood(&mut self, meter: &Meter<'_>) -> Result<()> {
        let is_sample = self.problem.recorded.noise > 0.0;
        let count = if is_sample { 2 * LANES } else { self.runs_for(self.budget / 4, 100) };
        let stages = self.likelihood(self.tolerance().max(1e-4), 400);
        let runs = (0..count)
            .map(|index| ClimbPlan::new(self.fresh_start(index), stages.clone()))
            .collect();
        self.round(runs, meter)?;
        self.converge(self.best.clone(), meter)
    }

    /// Some weights creep towards 0 for ever, so a dear tape gets a wider one. So does a noisy sample, whose
    /// optimum is not the log's.
    fn tolerance(&self) -> f64 {
        let recorded = self.problem.recorded;
        let by_cost =
            FINEST_TOLERANCE * libm::pow(recorded.cost as f64 / COST_OF_FINEST, TOLERANCE_POWER);
        let by_noise = (TOLERANCE_PER_NOISE * recorded.noise).min(WIDEST_ON_A_SAMPLE);
        by_cost.clamp(FINEST_TOLERANCE, WIDEST_TOLERANCE).max(by_noise)
    }

    fn converge(&mut self, from: ClimbResult, meter: &Meter<'_>) -> Result<()> {
        let tolerance = self.tolerance();
        let stages = self.likelihood(tolerance, 2000);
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
            self.round(vec![ClimbPlan::new(start, self.likelihood(0.0, 1))], meter)?;
        }
        let best = self.best.best.clone();
        let most = self.budget.clamp(20, 60);
        let stages = [40.0, 2048.0].map(|sharpness| soft(sharpness, 1e-4, most));
        self.round(vec![ClimbPlan::new(best, stages.to_vec())], meter)?;
        self.best.has_converged = true;
        Ok(())
    }

    fn for_uemsc(&mut self, meter: &Meter<'_>) -> Result<()> {
        let count = self.runs_for(self.budget / 3, 100);
        let runs = (0..count).map(|index| self.first_run(index)).collect();
        let mut candidates = self.round(runs, meter)?;
        while !self.problem.deadline.has_passed() && self.spent + 100 * LANES < self.budget {
            candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
            candidates.dedup_by(|a, b| b.score - a.score < 1e-3);
            candidates.truncate(LANES);
            let count = self.runs_for((self.budget - self.spent).min(self.budget / 4), 80);
            // Each of the best has two runs in turn.
            let parent = |index: usize| &candidates[index % (2 * LANES) / 2 % candidates.len()];
            let runs = (0..count).map(|index| self.shaken_run(&parent(index).end)).collect();
            candidates.extend(self.round(runs, meter)?);
        }
        candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
        candidates.truncate(if count == 1 { 1 } else { LANES });
        let stages = [256.0, 2048.0, 16384.0].map(|sharpness| soft(sharpness, 1e-6, 150));
        let runs = candidates
            .into_iter()
            .map(|result| ClimbPlan::new(result.end, stages.to_vec()))
            .collect();
        self.round(runs, meter)?;
        self.best.has_converged = true;
        Ok(())
    }

    /// Enough runs to fill the lanes, of about so many evaluations each, or else a single one.
    fn runs_for(&self, evaluations: usize, each: usize) -> usize {
        match evaluations / each {
            0 => 1,
            few if few < 2 * LANES => LANES,
            many => (many / (2 * LANES)).min(8) * 2 * LANES,
        }
    }

    /// The net's own weights come first, and then equal ones.
    fn fresh_start(&mut self, index: usize) -> Vec<f64> {
        let own = &self.problem.space.own;
        match index {
            0 => own.clone(),
            _ => self.shaken(&vec![0.0; own.len()], if index == 1 { 0.1 } else { 2.0 }),
        }
    }

    fn first_run(&mut self, index: usize) -> ClimbPlan {
        let power = [1.0, 2.0, 1.0, 3.0, 1.5, 2.0, 1.0, 4.0][index % 8];
        let noise = if index < 2 { 0.0 } else { 2.0_f64 };
        let shares = self.problem.recorded.shares.probabilities.iter();
        let largest = shares.clone().copied().fold(0.0, f64::max);
        let emphasis = shares.map(|share| {
            libm::pow(share / largest, power) * libm::exp(self.random.random_range(-noise..=noise))
        });
        let mut stages = vec![ClimbStage {
            goal: SmoothGoal::likelihood(emphasis),
            tolerance: 1e-2,
            most_evaluations: 20,
        }];
        stages.extend(self.rough_stages(index.is_multiple_of(2)));
        ClimbPlan::new(self.fresh_start(index), stages)
    }

    fn shaken_run(&mut self, from: &[f64]) -> ClimbPlan {
        // Drawing the weights towards each other gives the variants that were given up a chance.
        let pull = self.random.random_range(0.3..1.0);
        let drawn: Vec<f64> =
            from.iter().map(|coordinate| coordinate.clamp(-8.0, 8.0) * pull).collect();
        let strength = self.random.random_range(0.5..3.0);
        let is_gentle = self.random.random();
        ClimbPlan::new(self.shaken(&drawn, strength), self.rough_stages(is_gentle))
    }

    fn rough_stages(&self, is_gentle: bool) -> Vec<ClimbStage> {
        let sharpness: &[f64] = if is_gentle { &[1.0, 6.0, 40.0] } else { &[4.0, 40.0] };
        sharpness.iter().map(|&sharpness| soft(sharpness, 2e-4, 60)).collect()
    }

    fn shaken(&mut self, point: &[f64], strength: f64) -> Vec<f64> {
        point
            .iter()
            .map(|coordinate| coordinate + self.random.random_range(-strength..=strength))
            .collect()
    }

    fn round(&mut self, runs: Vec<ClimbPlan>, meter: &Meter<'_>) -> Result<Vec<ClimbResult>> {
        let done =
            (self.budget > 100 * LANES).then(|| (self.spent as f64 / self.budget as f64).min(1.0));
        meter.report(Phase::Fitting, done);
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

fn soft(sharpness: f64, tolerance: f64, most_evaluations: usize) -> ClimbStage {
    ClimbStage { goal: SmoothGoal::SoftUemsc(sharpness), tolerance, most_evaluations }
}
