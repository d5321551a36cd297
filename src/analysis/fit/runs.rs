//! Takes runs through their goals, several at a time in SIMD lanes and on threads.
//!
//! No run depends on its neighbours, so the results do not depend on who takes which.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use super::climb::{Climb, Curvature, StepOutcome};
use super::deadline::Deadline;
use super::goal::SmoothGoal;
use super::recorded::RecordedLog;
use super::schedule::StageEnd;
use super::{Objective, Space};
use crate::run::{Error, Meter, Phase, Result, Workers};
use crate::solver::{BundledLog, Flows, GradientSource, Player, Tape, WalkedLog, Wide};

pub(super) const LANES: usize = 4;
/// A stage ends when so many steps in a row have gained less than its tolerance together.
const PATIENCE: usize = 4;
/// For progress: about how many evaluations a stage takes on a large net.
const USUAL_IN_A_STAGE: f64 = 100.0;

/// A goal, and when to leave it.
#[derive(Clone)]
pub(super) struct ClimbStage {
    pub goal: SmoothGoal,
    pub end: StageEnd,
}

#[derive(Clone)]
pub(super) struct ClimbPlan {
    pub start: Vec<f64>,
    pub stages: Vec<ClimbStage>,
    /// For the first stage.
    pub curvature: Curvature,
}

impl ClimbPlan {
    pub fn new(start: Vec<f64>, stages: Vec<ClimbStage>) -> Self {
        Self { start, stages, curvature: Curvature::default() }
    }
}

#[derive(Clone)]
pub(super) struct ClimbResult {
    /// Where the last stage ended.
    pub end: Vec<f64>,
    /// The point on the way that was best by the user's objective, and a value that rises with that.
    pub best: Vec<f64>,
    pub score: f64,

    pub evaluations: usize,
    /// Whether the last stage ended by its tolerance.
    pub has_converged: bool,
    /// What the last stage has learnt.
    pub curvature: Curvature,
}

impl ClimbResult {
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

pub(super) struct FitProblem<'a> {
    pub recorded: &'a RecordedLog,
    pub space: &'a Space,
    pub objective: Objective,
    pub deadline: Deadline,
}

struct Climber {
    index: usize,
    stages: VecDeque<ClimbStage>,
    planned_stages: usize,
    climb: Climb,
    recent_gains: VecDeque<f64>,
    evaluations_in_stage: usize,
    /// How far the stage is, from 0 to 1. It never goes back.
    part_of_stage: f64,
    result: ClimbResult,
    seeds: Vec<f64>,
}

impl Climber {
    fn new((index, run): (usize, ClimbPlan), problem: &FitProblem<'_>) -> Self {
        Self {
            index,
            planned_stages: run.stages.len(),
            stages: run.stages.into(),
            result: ClimbResult::before_any_run(run.start.clone()),
            climb: Climb::new(run.start, problem.space.reach, problem.memory(), run.curvature),
            recent_gains: VecDeque::new(),
            evaluations_in_stage: 0,
            part_of_stage: 0.0,
            seeds: Vec::new(),
        }
    }

    /// Scores the trial by the net's binary logarithms, and returns the goal's value there.
    fn judge(&mut self, net: impl Iterator<Item = f64> + Clone, problem: &FitProblem<'_>) -> f64 {
        let shares = &problem.recorded.shares;
        let value = self.stages[0].goal.evaluate(net.clone(), shares, &mut self.seeds);
        let score = match problem.objective {
            Objective::Uemsc => shares.uemsc(net),
            Objective::Aligned | Objective::Emsc => value,
            Objective::Likelihood => net.zip(&shares.probabilities).map(|(m, l)| l * m).sum(),
        };

        if score > self.result.score {
            (self.result.score, self.result.best) = (score, self.climb.trial.clone());
        }
        value
    }

    /// Through all its stages, of which one must be left.
    fn progress(&self) -> f64 {
        let spent = self.evaluations_in_stage as f64 / self.stages[0].end.most_evaluations as f64;
        let stages_done = (self.planned_stages - self.stages.len()) as f64;
        // Gains can stay level for long, so each evaluation counts for something too.
        let by_evaluations =
            USUAL_IN_A_STAGE / (USUAL_IN_A_STAGE + self.evaluations_in_stage as f64);
        let left = (1.0 - self.part_of_stage.max(spent)) * by_evaluations;
        (stages_done + 1.0 - left) / self.planned_stages as f64
    }

    fn advance(&mut self, value: f64, flows: &Flows, problem: &FitProblem<'_>) {
        self.result.evaluations += 1;
        self.evaluations_in_stage += 1;
        let evaluation =
            problem.space.evaluation(self.climb.trial.clone(), value, flows, problem.recorded.pull);
        self.result.has_converged = match self.climb.tell(evaluation) {
            StepOutcome::Searching => false,
            StepOutcome::Stuck => true,
            StepOutcome::Stepped(gain) => {
                self.recent_gains.truncate(PATIENCE - 1);
                self.recent_gains.push_front(gain);
                let gain = self.recent_gains.iter().sum::<f64>();
                let tolerance = self.stages[0].end.tolerance;
                // Gains start near 1 and fall about geometrically.
                self.part_of_stage =
                    self.part_of_stage.max((libm::log(gain) / libm::log(tolerance)).min(1.0));
                gain < tolerance
            }
        };
        if self.result.has_converged
            || self.evaluations_in_stage >= self.stages[0].end.most_evaluations
        {
            self.stages.pop_front();
            self.result.end = self.climb.position().to_vec();
            self.result.curvature = self.climb.restart();
            (self.recent_gains, self.evaluations_in_stage, self.part_of_stage) = Default::default();
        }
    }
}

impl FitProblem<'_> {
    /// How many steps a climb remembers: more where that costs little beside a pass over the tape.
    fn memory(&self) -> usize {
        /// A remembered step costs about four operations a weight, so this keeps them to an eighth of a pass.
        const COST_PER_STEP_AND_WEIGHT: usize = 32;
        const LEAST: usize = 16;
        /// Across the kinks of uEMSC, old steps say little about how it bends.
        const MOST_WITH_KINKS: usize = 32;
        const MOST_IF_SMOOTH: usize = 256;

        let most =
            if self.objective == Objective::Likelihood { MOST_IF_SMOOTH } else { MOST_WITH_KINKS };
        (self.recorded.source.cost() / (COST_PER_STEP_AND_WEIGHT * self.space.own.len().max(1)))
            .clamp(LEAST, most)
    }

    /// In lanes if there are enough runs and memory for that, and else with threads on each pass.
    pub fn run_all(
        &self,
        runs: Vec<ClimbPlan>,
        workers: &Workers,
        meter: &Meter<'_>,
    ) -> Result<Vec<ClimbResult>> {
        let tape = match &self.recorded.source {
            GradientSource::Tape(tape) => tape,
            GradientSource::Walks { walks, .. } => {
                return meter
                    .map_in_stages(runs.into_iter(), |run| self.run_on_walks(run, walks, meter));
            }
        };
        let threads = Workers::thread_count(&meter.options);
        let count = runs.len();
        let room = meter.free_bytes() / Player::<f64, LANES>::bytes(tape, 1);
        let queue = Mutex::new(runs.into_iter().enumerate().collect());
        let lane_groups = threads.min(room).min(count.div_ceil(LANES));
        let mut results = if count == 1 || lane_groups == 0 {
            meter.check_memory(Player::<f64, 1>::bytes(tape, threads))?;
            self.run_in_lanes::<1>(tape, &queue, threads, meter)?
        } else {
            let own_threads = if lane_groups == 1 && room > threads { threads } else { 1 };
            let lane_group = |(): &mut (), _, meter: &Meter<'_>| {
                self.run_in_lanes::<LANES>(tape, &queue, own_threads, meter)
            };
            workers
                .try_map::<_, _, Error>(meter, &mut vec![(); lane_groups], lane_groups, lane_group)?
                .concat()
        };
        results.sort_by_key(|&(index, _)| index);
        Ok(results.into_iter().map(|(_, result)| result).collect())
    }

    fn run_on_walks(
        &self,
        run: ClimbPlan,
        walks: &BundledLog,
        meter: &Meter<'_>,
    ) -> Result<ClimbResult> {
        let mut climber = Climber::new((0, run), self);
        while !climber.stages.is_empty() {
            meter.report(Phase::Fitting, Some(climber.progress()));
            let weights = self.space.weights(&climber.climb.trial);
            let walk = |seeds: Vec<Option<f64>>| {
                Ok::<_, Error>(
                    meter
                        .stage(0.0, || {
                            self.deadline.allow(meter, |meter| walks.walk(&weights, &seeds, meter))
                        })?
                        .flatten(),
                )
            };
            let known = climber.stages[0].goal.fixed_seeds();
            let seed = |variant: usize| Some(known.as_ref().map_or(0.0, |all| all[variant]));
            let Some(first) = walk((0..walks.variants()).map(seed).collect())? else { break };
            let value = climber.judge(first.logarithms.iter().copied(), self);
            let with_flows = match known {
                Some(_) => Some(first),
                None => {
                    walk(climber.seeds.iter().map(|&seed| (seed > 0.0).then_some(seed)).collect())?
                }
            };
            let Some(WalkedLog { fired, expected, .. }) = with_flows else { break };
            climber.advance(value, &Flows { fired, expected }, self);
        }
        Ok(climber.result)
    }

    fn run_in_lanes<const N: usize>(
        &self,
        tape: &Tape,
        queue: &Mutex<VecDeque<(usize, ClimbPlan)>>,
        threads: usize,
        meter: &Meter<'_>,
    ) -> Result<Vec<(usize, ClimbResult)>> {
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).pop_front();
        let waiting_runs = || queue.lock().unwrap_or_else(PoisonError::into_inner).len();
        let all_runs = waiting_runs().max(1);
        let mut player = Player::<f64, N>::new(tape, threads).rough();
        let (mut climbers, mut results) = (Vec::<Climber>::new(), Vec::new());
        let mut seeds = vec![[0.0; N]; tape.variants.len()];
        loop {
            let is_over = self.deadline.has_passed();
            let done = climbers.extract_if(.., |climber| is_over || climber.stages.is_empty());
            results.extend(done.map(|climber| (climber.index, climber.result)));
            let waiting = std::iter::from_fn(next).take(N - climbers.len());
            climbers.extend(waiting.map(|run| Climber::new(run, self)));
            match (climbers.is_empty(), is_over) {
                (true, _) => return Ok(results),
                (false, true) => {}
                (false, false) => {
                    // The runs that other threads have taken count as being as far as those here.
                    let own =
                        results.len() as f64 + climbers.iter().map(Climber::progress).sum::<f64>();
                    let taken = 1.0 - waiting_runs() as f64 / all_runs as f64;
                    let done = taken * own / (results.len() + climbers.len()) as f64;
                    meter.report(Phase::Fitting, Some(done));
                    self.evaluate(&mut climbers, &mut player, &mut seeds, meter)?
                }
            }
        }
    }

    fn evaluate<const N: usize>(
        &self,
        climbers: &mut [Climber],
        player: &mut Player<'_, f64, N>,
        seeds: &mut [[f64; N]],
        meter: &Meter<'_>,
    ) -> Result<()> {
        let weights: Vec<Vec<f64>> =
            climbers.iter().map(|own| self.space.weights(&own.climb.trial)).collect();
        let by_lane = std::array::from_fn(|lane| &weights[lane % weights.len()][..]);
        let set_seeds = |seeds: &mut [[f64; N]], lane: usize, own: &[f64]| {
            seeds.iter_mut().zip(own).for_each(|(lanes, &seed)| lanes[lane] = seed)
        };
        seeds.fill([0.0; N]);
        let known: Option<Vec<_>> =
            climbers.iter().map(|own| own.stages[0].goal.fixed_seeds()).collect();
        known.iter().flatten().enumerate().for_each(|(lane, own)| set_seeds(seeds, lane, own));
        let early_flows = match known {
            Some(_) => Some(player.both_ways(by_lane, seeds, meter)?),
            None => player.forwards(by_lane, meter).map(|()| None)?,
        };
        let mut values = [None; N];
        for (lane, climber) in
            climbers.iter_mut().enumerate().filter(|(lane, _)| !player.is_out_of_range[*lane])
        {
            values[lane] =
                Some(climber.judge(player.logarithms.iter().map(|lanes| lanes[lane]), self));
            set_seeds(seeds, lane, &climber.seeds);
        }
        let flows = early_flows.map_or_else(|| player.backwards(seeds, meter), Ok)?;
        for (lane, climber) in climbers.iter_mut().enumerate() {
            match values[lane] {
                Some(value) => climber.advance(value, &flows[lane], self),
                None => self.evaluate_widely(player.tape, climber, &weights[lane], meter)?,
            }
        }
        meter.tick(self.recorded.source.cost())
    }

    fn evaluate_widely(
        &self,
        tape: &Tape,
        climber: &mut Climber,
        weights: &[f64],
        meter: &Meter<'_>,
    ) -> Result<()> {
        let mut player = Player::<Wide, 1>::new(tape, 1);
        player.forwards([weights], meter)?;
        let value = climber.judge(player.logarithms.iter().map(|&[logarithm]| logarithm), self);
        let [flows] = player.backwards(climber.seeds.as_chunks().0, meter)?;
        climber.advance(value, &flows, self);
        Ok(())
    }
}
