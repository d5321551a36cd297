//! The aligned fit: the likeliest weights for the net's nearest traces, so that every case counts.
//!
//! Each round aligns the log under the weights so far, and fits the [stand-ins](super::stand_ins) that this
//! gives on a tape. The aligned runs give the first round its start, and take the place of the tape where
//! that would be too large.

use super::climb::{Climb, Curvature, StepOutcome};
use super::progress;
use super::recorded::RecordedLog;
use super::runs::{ClimbPlan, ClimbStage, FitProblem};
use super::schedule::StageEnd;
use super::stand_ins::StandIns;
use super::{FitTask, Objective};
use crate::analysis::alignments::{EditSummary, has_any_alignment, no_run_ends};
use crate::model::{LogBuilder, Semantics, sum};
use crate::run::{
    Attempt, Limit, Message, Meter, Phase, Result, Warnings, Workers, message, unless_limited,
};
use crate::solver::{
    Affordable, AlignedRun, AlignedVariant, AligningBudget, GradientSource, RunCounts, WeightedRun,
    align, nth_seed, record,
};

/// Later rounds change next to nothing.
const ROUNDS: u64 = 3;
/// The parts of the work limit for proving alignments in the first round, and for the likeliest runs in each.
const PROOFS_SHARE: u64 = 4;
const LIKELIEST_SHARE: u64 = 8;
/// A variant is aligned again only if that took less than its mass's part of this many times the work limit.
const REALIGNING_FACTOR: f64 = 2.0;
/// A tape gets this part of the markings, so that one hopeless variant is soon given up.
const MARKINGS_SHARE: usize = 4;
/// A tape that allows fewer passes than this would not get beyond what the runs have given.
const LEAST_PASSES: u64 = 12;
const MOST_PASSES: u64 = 400;
/// A climb ends when a few steps have gained less than this, in natural logarithms a case.
const TOLERANCE: f64 = 2e-5;
/// The steps that the climb on runs remembers, and the part of the work limit that it gets.
const RUNS_MEMORY: usize = 16;
const RUNS_SHARE: u64 = 8;

pub(super) struct AlignedFit {
    pub point: Vec<f64>,
    /// `None` if the time was over before the log was aligned.
    pub edits: Option<EditSummary>,
    pub warnings: Warnings,
}

impl FitTask<'_> {
    pub(super) fn climb_aligned(&self, meter: &Meter<'_>) -> Result<AlignedFit> {
        let mut point = self.space.own.clone();
        let first = |meter: &Meter<'_>| align(self.net, self.log, budget(true, meter), meter);
        let aligned = meter.stage(progress::ALIGNING, || self.deadline.allow(meter, first));
        let Some(mut aligned) = aligned? else {
            return Ok(AlignedFit { point, edits: None, warnings: Warnings::default() });
        };
        if !has_any_alignment(&aligned, self.net, meter)? {
            return Err(no_run_ends());
        }
        point = meter
            .stage(progress::CLIMB_ON_RUNS, || self.climb_on_runs(&aligned, point, 0, meter))?;
        let mut fallback = None;
        match self.rounds_on_tapes(&mut aligned, &point, meter)? {
            Ok(better) => point = better,
            Err(gave_up) => {
                fallback = Some(fallback_warning(gave_up.limit()));
                for round in (1..ROUNDS).take_while(|_| !self.deadline.has_passed()) {
                    point = meter.stage_among((ROUNDS - round) as usize, || {
                        self.realign(&mut aligned, &point, true, meter)?;
                        self.climb_on_runs(&aligned, point, round, meter)
                    })?;
                }
            }
        }
        let summary = EditSummary::of(&aligned, self.log);
        let warnings = summary.warnings(meter).and(&Warnings::from_iter(fallback));
        Ok(AlignedFit { point, edits: Some(summary), warnings })
    }

    /// It gives up only if the first tape is too large. That one gives better weights than the runs can.
    fn rounds_on_tapes(
        &self,
        aligned: &mut [AlignedVariant],
        start: &[f64],
        meter: &Meter<'_>,
    ) -> Result<Attempt<Vec<f64>>> {
        let tapes = if self.to_realign(aligned, false, meter).is_empty() { 1 } else { ROUNDS };
        let first = meter
            .attempt_stage(1.0 / tapes as f64, || self.climb_on_tape(aligned, start, tapes, meter));
        let mut point = match unless_limited(first)? {
            Ok(point) => point,
            gave_up => return Ok(gave_up),
        };
        for round in 1..tapes {
            let better = meter.stage_among((tapes - round) as usize, || {
                if self.deadline.has_passed() || !self.realign(aligned, &point, false, meter)? {
                    return Ok(None);
                }
                unless_limited(self.climb_on_tape(aligned, &point, tapes, meter)).map(Attempt::ok)
            })?;
            let Some(better) = better else { break };
            point = better;
        }
        Ok(Ok(point))
    }

    /// Only the first step of [`Self::climb_aligned`], as the start of another search. Where that step fails, the
    /// net's own weights are the start.
    pub(super) fn rough_point(&self, meter: &Meter<'_>) -> Result<Vec<f64>> {
        let only_first =
            AligningBudget { for_proofs: 0, for_likeliest: 0, of_fitting_too: false, for_ties: 0 };
        let on_runs = |meter: &Meter<'_>| {
            let aligned = align(self.net, self.log, only_first, meter)?;
            if !has_any_alignment(&aligned, self.net, meter)? {
                return Err(no_run_ends());
            }
            self.climb_on_runs(&aligned, self.space.own.clone(), 0, meter)
        };
        let found = unless_limited(self.deadline.allow(meter, on_runs))?;
        Ok(found.ok().flatten().unwrap_or_else(|| self.space.own.clone()))
    }

    /// A variant that fits is its own nearest trace, so it only needs a new run if the runs themselves are fitted.
    fn to_realign(
        &self,
        aligned: &[AlignedVariant],
        of_fitting_too: bool,
        meter: &Meter<'_>,
    ) -> Vec<usize> {
        let is_open = |&variant: &usize| {
            let own = &aligned[variant];
            let worth = REALIGNING_FACTOR
                * self.log.probabilities()[variant]
                * meter.limits().max_work as f64;
            own.total_work as f64 <= worth
                && own.best.as_ref().is_some_and(|run| run.edits > 0 || of_fitting_too)
        };
        (0..aligned.len()).filter(is_open).collect()
    }

    /// Returns whether any variant has another nearest trace now.
    fn realign(
        &self,
        aligned: &mut [AlignedVariant],
        point: &[f64],
        of_fitting_too: bool,
        meter: &Meter<'_>,
    ) -> Result<bool> {
        let net = self.net.with_weights(&self.space.weights(point))?;
        let open = self.to_realign(aligned, of_fitting_too, meter);
        if open.is_empty() {
            return Ok(false);
        }
        let mut part = LogBuilder::with_activities_of(self.log);
        open.iter().for_each(|&variant| {
            part.add_probability(self.log.trace(variant), self.log.probabilities()[variant])
        });
        let again = |meter: &Meter<'_>| {
            unless_limited(align(&net, &part.build()?, budget(false, meter), meter))
        };
        let found = meter.stage(progress::ALIGNING, || self.deadline.allow(meter, again));
        let Some(Ok(found)) = found? else { return Ok(false) };
        let mut has_changed = false;
        for (variant, new) in open.into_iter().zip(found) {
            let old = &mut aligned[variant];
            if let (Some(old_run), Some(new_run)) = (&mut old.best, new.best)
                && new_run.edits <= old_run.edits
            {
                has_changed |= !net
                    .labels()
                    .trace_of(old_run.transitions())
                    .eq(net.labels().trace_of(new_run.transitions()));
                let least_edits = old_run.least_edits.max(new_run.least_edits);
                (*old_run, old.ties) = (AlignedRun { least_edits, ..new_run }, new.ties);
            }
        }
        Ok(has_changed)
    }

    /// Their masses add up to 1.
    fn weighted_runs(&self, aligned: &[AlignedVariant]) -> Vec<WeightedRun> {
        let rows = || {
            let all = aligned.iter().zip(self.log.probabilities());
            all.filter_map(|(own, &mass)| Some((own.best.as_ref()?, mass)))
        };
        let total = sum(rows().map(|(_, mass)| mass));
        rows()
            .map(|(run, mass)| WeightedRun {
                transitions: run.transitions().collect(),
                mass: mass / total,
            })
            .collect()
    }

    fn climb_on_runs(
        &self,
        aligned: &[AlignedVariant],
        start: Vec<f64>,
        round: u64,
        meter: &Meter<'_>,
    ) -> Result<Vec<f64>> {
        meter.report(Phase::Fitting, None);
        meter.poll()?;
        let net = self.net.with_weights(&self.space.weights(&start))?;
        let (runs, seed) = (self.weighted_runs(aligned), nth_seed(self.fitting.seed, round));
        let count = |meter: &Meter<'_>| RunCounts::new(&net, &runs, seed, meter);
        let Some(counts) = self.deadline.allow(meter, count)? else { return Ok(start) };
        let affordable = meter.limits().max_work / RUNS_SHARE / counts.cost().max(1) as u64;
        let mut climb = Climb::new(start, self.space.reach, RUNS_MEMORY, Curvature::default());
        let mut last_gain = f64::INFINITY;
        let passes = affordable.clamp(2 * LEAST_PASSES, MOST_PASSES);
        for pass in (0..passes).take_while(|_| !self.deadline.has_passed()) {
            meter.report(Phase::Fitting, Some(pass as f64 / passes as f64));
            meter.tick(counts.cost())?;
            let (value, flows) = counts.likelihood(&self.space.weights(&climb.trial));
            match climb.tell(self.space.evaluation(climb.trial.clone(), value, &flows, 0.0)) {
                StepOutcome::Searching => {}
                StepOutcome::Stepped(gain) if gain + last_gain >= TOLERANCE => last_gain = gain,
                StepOutcome::Stepped(_) | StepOutcome::Stuck => break,
            }
        }
        Ok(climb.position().to_vec())
    }

    /// It is one of so many `tapes`, whose passes share the work limit. So do their recordings.
    fn climb_on_tape(
        &self,
        aligned: &[AlignedVariant],
        start: &[f64],
        tapes: u64,
        meter: &Meter<'_>,
    ) -> Result<Vec<f64>> {
        let stand_ins = StandIns::new(self.net, self.log, aligned)?;
        let work = meter.limits().max_work / tapes;
        let recording = meter
            .fresh_holding(self.log.bytes())
            .within(meter.most_markings() / MARKINGS_SHARE, u64::MAX);
        let affordable = Affordable { recording: work, pass: work / LEAST_PASSES };
        let record = || {
            self.deadline
                .allow(&recording, |meter| record(self.net, &stand_ins.traces, affordable, meter))
        };
        let Some(tape) = meter.stage(progress::RECORDING, record)? else {
            return Ok(start.to_vec());
        };
        let passes = (work / tape.cost.max(1) as u64).min(MOST_PASSES);
        let shares = stand_ins.traces.probabilities().to_vec();
        let stage = ClimbStage {
            goal: stand_ins.goal(&tape),
            end: StageEnd {
                tolerance: TOLERANCE,
                most_evaluations: passes.max(LEAST_PASSES) as usize,
            },
        };
        let recorded = RecordedLog::new(GradientSource::Tape(Box::new(tape)), &shares);
        let problem = FitProblem {
            recorded: &recorded,
            space: &self.space,
            objective: Objective::Aligned,
            deadline: self.deadline,
        };
        let plan = ClimbPlan::new(start.to_vec(), vec![stage]);
        let playing = recording.fresh_holding(recorded.source.bytes());
        let result = meter
            .stage(1.0, || problem.run_all(vec![plan], &Workers::default(), &playing))?
            .remove(0);
        log::debug!("{} passes give a score of {}", result.evaluations, result.score);
        Ok(result.best)
    }
}

fn budget(is_first: bool, meter: &Meter<'_>) -> AligningBudget {
    let work = meter.limits().max_work;
    AligningBudget {
        for_proofs: work / if is_first { PROOFS_SHARE } else { LIKELIEST_SHARE },
        for_likeliest: work / LIKELIEST_SHARE,
        of_fitting_too: false,
        for_ties: work / LIKELIEST_SHARE,
    }
}

fn fallback_warning(limit: Limit) -> Message {
    message![
        "the weights are fitted to one run for each variant, and not to all runs with its trace, so the \
         order of parallel activities is less true than it could be: ",
        limit
    ]
}
