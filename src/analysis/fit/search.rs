//! Where the runs start, and how many there are.
//!
//! The likelihood is smooth and has few optima. uEMSC has kinks and many: each is a choice of the
//! variants to give up. So its runs start from the likeliest weights under different emphases, and
//! later ones from the best so far, shaken. Each round is sized by counted work and not by a clock.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Objective;
use super::goal::Goal;
use super::runs::{Finish, LANES, Leg, Run, Track};
use crate::run::{Meter, Phase, Result, Workers};

fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

pub(super) struct Search<'a> {
    track: &'a Track<'a>,
    random: ChaCha8Rng,
    workers: Workers,
    best: Finish,
    /// In evaluations.
    budget: usize,
    spent: usize,
}

impl<'a> Search<'a> {
    pub fn run(track: &'a Track<'a>, seed: u64, meter: &Meter<'_>) -> Result<Finish> {
        let own = track.space.own.clone();
        let best = Finish {
            end: own.clone(),
            best: own,
            score: f64::NEG_INFINITY,
            evaluations: 0,
            has_converged: false,
        };
        let cost = (track.tape.cost + 40 * track.space.own.len()) as f64;
        let budget = (knob("K_MIN", 5e7) / cost)
            .max(knob("K_EV", 2500.0))
            .min(knob("K_MAX", 1e10) / cost) as usize;
        let random = ChaCha8Rng::seed_from_u64(seed);
        let mut search =
            Self { track, random, workers: Workers::default(), best, budget, spent: 0 };
        match track.objective {
            Objective::Likelihood => search.for_likelihood(meter)?,
            Objective::Uemsc => search.for_uemsc(meter)?,
        }
        log::debug!("the search took {} of {budget} evaluations", search.spent);
        Ok(search.best)
    }

    fn for_likelihood(&mut self, meter: &Meter<'_>) -> Result<()> {
        let goal = Goal::likelihood(self.track.shares.probabilities.iter().copied());
        let leg = |tolerance| Leg { goal: goal.clone(), tolerance, most_evaluations: 2000 };
        let count = self.runs_for(self.budget / 4, 100);
        let runs = (0..count)
            .map(|index| Run { start: self.fresh_start(index), legs: vec![leg(1e-4)] })
            .collect();
        self.round(runs, meter)?;
        let last = Run {
            start: self.best.best.clone(),
            legs: vec![leg(if count == 1 { 1e-5 } else { 1e-7 })],
        };
        self.best.has_converged = self.round(vec![last], meter)?[0].has_converged;
        Ok(())
    }

    fn for_uemsc(&mut self, meter: &Meter<'_>) -> Result<()> {
        let count = self.runs_for(self.budget / 3, 100);
        let runs = (0..count).map(|index| self.first_run(index)).collect();
        let mut field = self.round(runs, meter)?;
        while !self.track.is_out_of_time() && self.spent + 100 * LANES < self.budget {
            field.sort_by(|a, b| b.score.total_cmp(&a.score));
            field.dedup_by(|a, b| b.score - a.score < 1e-3);
            field.truncate(LANES);
            let count = self.runs_for((self.budget - self.spent).min(self.budget / 4), 80);
            let runs = (0..count)
                .map(|index| self.shaken_run(&field[index % (2 * LANES) / 2 % field.len()].end))
                .collect();
            field.extend(self.round(runs, meter)?);
        }
        field.sort_by(|a, b| b.score.total_cmp(&a.score));
        field.truncate(if count == 1 { 1 } else { LANES });
        let legs = [256.0, 2048.0, 16384.0]
            .map(|sharpness| soft(sharpness, 1e-6, knob("K_POL", 50.0) as usize));
        let runs = field
            .into_iter()
            .map(|finish| Run { start: finish.end, legs: legs.to_vec() })
            .collect();
        self.round(runs, meter)?;
        self.best.has_converged = true;
        Ok(())
    }

    /// Whole teams of runs of about so many evaluations each, or else a single one.
    fn runs_for(&self, evaluations: usize, each: usize) -> usize {
        match evaluations / each {
            0 => 1,
            few if few < 2 * LANES => LANES,
            many => (many / (2 * LANES)).min(8) * 2 * LANES,
        }
    }

    /// The net's own weights come first, and then equal ones.
    fn fresh_start(&mut self, index: usize) -> Vec<f64> {
        let own = &self.track.space.own;
        match index {
            0 => own.clone(),
            _ => self.shaken(&vec![0.0; own.len()], if index == 1 { 0.1 } else { 2.0 }),
        }
    }

    fn first_run(&mut self, index: usize) -> Run {
        let power = [1.0, 2.0, 1.0, 3.0, 1.5, 2.0, 1.0, 4.0][index % 8];
        let noise = if index < 2 { 0.0 } else { knob("K_NOISE", 2.0) };
        let shares = self.track.shares.probabilities.iter();
        let largest = shares.clone().copied().fold(0.0, f64::max);
        let emphasis = shares.map(|share| {
            (share / largest).powf(power) * self.random.random_range(-noise..=noise).exp()
        });
        let mut legs =
            vec![Leg { goal: Goal::likelihood(emphasis), tolerance: 1e-2, most_evaluations: 20 }];
        legs.extend(self.rough_legs(index % 2 == 0));
        Run { start: self.fresh_start(index), legs }
    }

    fn shaken_run(&mut self, from: &[f64]) -> Run {
        // Drawing the weights towards each other gives the variants that were given up a chance.
        let pull = self.random.random_range(knob("K_PULL", 0.3)..1.0);
        let drawn: Vec<f64> =
            from.iter().map(|coordinate| coordinate.clamp(-8.0, 8.0) * pull).collect();
        let strength = self.random.random_range(0.5..knob("K_SHAKE", 3.0));
        let is_gentle = self.random.random();
        Run { start: self.shaken(&drawn, strength), legs: self.rough_legs(is_gentle) }
    }

    fn rough_legs(&self, is_gentle: bool) -> Vec<Leg> {
        let (tolerance, most) = (knob("K_TOL", 1e-3), knob("K_LEG", 30.0) as usize);
        let sharpness: &[f64] = if is_gentle { &[1.0, 6.0, 40.0] } else { &[4.0, 40.0] };
        sharpness.iter().map(|&sharpness| soft(sharpness, tolerance, most)).collect()
    }

    fn shaken(&mut self, point: &[f64], strength: f64) -> Vec<f64> {
        point
            .iter()
            .map(|coordinate| coordinate + self.random.random_range(-strength..=strength))
            .collect()
    }

    fn round(&mut self, runs: Vec<Run>, meter: &Meter<'_>) -> Result<Vec<Finish>> {
        let done =
            (self.budget > 100 * LANES).then(|| (self.spent as f64 / self.budget as f64).min(1.0));
        meter.report(Phase::Fitting, done);
        let finishes = self.track.run_all(runs, &self.workers, meter)?;
        for finish in &finishes {
            self.spent += finish.evaluations;
            if finish.score > self.best.score {
                self.best = finish.clone();
            }
        }
        log::debug!("after {} evaluations, the best score is {}", self.spent, self.best.score);
        Ok(finishes)
    }
}

fn soft(sharpness: f64, tolerance: f64, most_evaluations: usize) -> Leg {
    Leg { goal: Goal::SoftUemsc(sharpness), tolerance, most_evaluations }
}
