//! Takes runs through their goals, several at a time in SIMD lanes and on threads.
//!
//! No run depends on its neighbours, so the results do not depend on who takes which.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use super::climb::{Climb, Curvature, Progress, Sample};
use super::course::Course;
use super::deadline::Deadline;
use super::goal::Goal;
use super::{Objective, Space};
use crate::run::{Error, Meter, Phase, Result, Workers};
use crate::solver::{Flows, Player, Wide};

pub(super) const LANES: usize = 4;
/// A leg ends when so many steps in a row have gained less than its tolerance together.
const PATIENCE: usize = 4;

/// A goal, and when to leave it.
#[derive(Clone)]
pub(super) struct Leg {
    pub goal: Goal,
    pub tolerance: f64,
    pub most_evaluations: usize,
}

#[derive(Clone)]
pub(super) struct Run {
    pub start: Vec<f64>,
    pub legs: Vec<Leg>,
    /// For the first leg.
    pub curvature: Curvature,
}

impl Run {
    pub fn new(start: Vec<f64>, legs: Vec<Leg>) -> Self {
        Self { start, legs, curvature: Curvature::default() }
    }
}

#[derive(Clone)]
pub(super) struct Finish {
    /// Where the last leg ended.
    pub end: Vec<f64>,
    /// The point on the way that was best by the user's objective, and a value that rises with that.
    pub best: Vec<f64>,
    pub score: f64,
    pub evaluations: usize,
    /// Whether the last leg ended by its tolerance.
    pub has_converged: bool,
    /// What the last leg has learnt.
    pub curvature: Curvature,
}

impl Finish {
    pub fn before_any_run(start: Vec<f64>) -> Self {
        Self {
            end: start.clone(),
            best: start,
            score: f64::NEG_INFINITY,
            evaluations: 0,
            has_converged: false,
            curvature: Curvature::default(),
        }
    }
}

pub(super) struct Track<'a> {
    pub course: &'a Course,
    pub space: &'a Space,
    pub objective: Objective,
    pub deadline: Deadline,
}

struct Runner {
    index: usize,
    legs: VecDeque<Leg>,
    climb: Climb,
    recent_gains: VecDeque<f64>,
    evaluations_in_leg: usize,
    /// How far the leg is, from 0 to 1. It never goes back.
    part_of_leg: f64,
    finish: Finish,
    seeds: Vec<f64>,
}

impl Runner {
    fn new((index, run): (usize, Run), track: &Track<'_>) -> Self {
        Self {
            index,
            legs: run.legs.into(),
            finish: Finish::before_any_run(run.start.clone()),
            climb: Climb::new(run.start, track.space.reach, track.memory(), run.curvature),
            recent_gains: VecDeque::new(),
            evaluations_in_leg: 0,
            part_of_leg: 0.0,
            seeds: Vec::new(),
        }
    }

    /// Scores the trial by the net's binary logarithms, and returns the goal's value there.
    fn judge(&mut self, net: impl Iterator<Item = f64> + Clone, track: &Track<'_>) -> f64 {
        let shares = &track.course.shares;
        let score = match track.objective {
            Objective::Uemsc => shares.uemsc(net.clone()),
            Objective::Likelihood => {
                net.clone().zip(&shares.probabilities).map(|(m, l)| l * m).sum()
            }
        };
        if score > self.finish.score {
            (self.finish.score, self.finish.best) = (score, self.climb.trial.clone());
        }
        self.legs[0].goal.evaluate(net, shares, &mut self.seeds)
    }

    fn progress(&self) -> f64 {
        let spent = self.evaluations_in_leg as f64 / self.legs[0].most_evaluations as f64;
        self.part_of_leg.max(spent)
    }

    fn advance(&mut self, value: f64, flows: &Flows, space: &Space) {
        self.finish.evaluations += 1;
        self.evaluations_in_leg += 1;
        let sample = space.sample(self.climb.trial.clone(), value, flows);
        let is_defined =
            |sample: &Sample| (sample.value + sample.gradient.iter().sum::<f64>()).is_finite();
        self.finish.has_converged = match self.climb.tell(Some(sample).filter(is_defined)) {
            Progress::Searching => false,
            Progress::Stuck => true,
            Progress::Stepped(gain) => {
                self.recent_gains.truncate(PATIENCE - 1);
                self.recent_gains.push_front(gain);
                let gain = self.recent_gains.iter().sum::<f64>();
                let tolerance = self.legs[0].tolerance;
                // Gains start near 1 and fall about geometrically.
                self.part_of_leg =
                    self.part_of_leg.max((libm::log(gain) / libm::log(tolerance)).min(1.0));
                gain < tolerance
            }
        };
        if self.finish.has_converged || self.evaluations_in_leg >= self.legs[0].most_evaluations {
            self.legs.pop_front();
            self.finish.end = self.climb.position().to_vec();
            self.finish.curvature = self.climb.restart();
            (self.recent_gains, self.evaluations_in_leg, self.part_of_leg) = Default::default();
        }
    }
}

impl Track<'_> {
    /// How many steps a climb remembers: more where that costs little beside a pass over the tape.
    fn memory(&self) -> usize {
        (self.course.tape.cost / (32 * self.space.own.len().max(1))).clamp(16, 32)
    }

    /// In lanes if there are enough runs and memory for that, and else with threads on each pass.
    pub fn run_all(
        &self,
        runs: Vec<Run>,
        workers: &Workers,
        meter: &Meter<'_>,
    ) -> Result<Vec<Finish>> {
        let threads = Workers::thread_count(&meter.options);
        let count = runs.len();
        let room = meter.free_bytes() / Player::<f64, LANES>::bytes(&self.course.tape, 1);
        let queue = Mutex::new(runs.into_iter().enumerate().collect());
        let teams = threads.min(room).min(count.div_ceil(LANES));
        let mut finishes = if count == 1 || teams == 0 {
            meter.check_memory(Player::<f64, 1>::bytes(&self.course.tape, threads))?;
            self.run_in_lanes::<1>(&queue, threads, meter)?
        } else {
            let own_threads = if teams == 1 && room > threads { threads } else { 1 };
            let team = |(): &mut (), _, meter: &Meter<'_>| {
                self.run_in_lanes::<LANES>(&queue, own_threads, meter)
            };
            workers.try_map::<_, _, Error>(meter, &mut vec![(); teams], teams, team)?.concat()
        };
        finishes.sort_by_key(|&(index, _)| index);
        Ok(finishes.into_iter().map(|(_, finish)| finish).collect())
    }

    fn run_in_lanes<const N: usize>(
        &self,
        queue: &Mutex<VecDeque<(usize, Run)>>,
        threads: usize,
        meter: &Meter<'_>,
    ) -> Result<Vec<(usize, Finish)>> {
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).pop_front();
        let mut player = Player::<f64, N>::new(&self.course.tape, threads).rough();
        let (mut runners, mut finishes) = (Vec::<Runner>::new(), Vec::new());
        let mut seeds = vec![[0.0; N]; self.course.tape.variants.len()];
        loop {
            let is_over = self.deadline.has_passed();
            let done = runners.extract_if(.., |runner| is_over || runner.legs.is_empty());
            finishes.extend(done.map(|runner| (runner.index, runner.finish)));
            let waiting = std::iter::from_fn(next).take(N - runners.len());
            runners.extend(waiting.map(|run| Runner::new(run, self)));
            match (runners.is_empty(), is_over) {
                (true, _) => return Ok(finishes),
                (false, true) => {}
                (false, false) => self.evaluate(&mut runners, &mut player, &mut seeds, meter)?,
            }
        }
    }

    fn evaluate<const N: usize>(
        &self,
        runners: &mut [Runner],
        player: &mut Player<'_, f64, N>,
        seeds: &mut [[f64; N]],
        meter: &Meter<'_>,
    ) -> Result<()> {
        if N == 1 {
            meter.report(Phase::Fitting, Some(runners[0].progress()));
        }
        let weights: Vec<Vec<f64>> =
            runners.iter().map(|own| self.space.weights(&own.climb.trial)).collect();
        player.forwards(std::array::from_fn(|lane| &weights[lane % weights.len()][..]), meter)?;
        seeds.fill([0.0; N]);
        let mut values = [None; N];
        for (lane, runner) in
            runners.iter_mut().enumerate().filter(|(lane, _)| !player.is_out_of_range[*lane])
        {
            values[lane] =
                Some(runner.judge(player.logarithms.iter().map(|lanes| lanes[lane]), self));
            seeds.iter_mut().zip(&runner.seeds).for_each(|(lanes, &seed)| lanes[lane] = seed);
        }
        let flows = player.backwards(seeds, meter)?;
        for (lane, runner) in runners.iter_mut().enumerate() {
            match values[lane] {
                Some(value) => runner.advance(value, &flows[lane], self.space),
                None => self.evaluate_widely(runner, &weights[lane], meter)?,
            }
        }
        meter.tick(self.course.tape.cost)
    }

    fn evaluate_widely(
        &self,
        runner: &mut Runner,
        weights: &[f64],
        meter: &Meter<'_>,
    ) -> Result<()> {
        let mut player = Player::<Wide, 1>::new(&self.course.tape, 1);
        player.forwards([weights], meter)?;
        let value = runner.judge(player.logarithms.iter().map(|&[logarithm]| logarithm), self);
        let [flows] = player.backwards(runner.seeds.as_chunks().0, meter)?;
        runner.advance(value, &flows, self.space);
        Ok(())
    }
}
