//! The linear programs of delta analysis.
//!
//! Moving mass between scenarios costs the number of constraints in which they differ. That is a
//! flow along the edges of a hypercube, which needs far fewer variables than one per pair.

use std::collections::BTreeMap;
use std::time::Duration;

use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOutcome, Variable};

use super::delta::Distance;
use crate::run::{Error, Meter, Result};
use crate::spec::{Constraint, Operator};

/// The total mass. The solver's tolerance is absolute, so a large total makes it relatively small.
const MASS: f64 = 1e4;
/// How long the solver runs between two chances to cancel.
const SLICE: Duration = Duration::from_millis(20);

enum Stop {
    Infeasible,
    Solver(microlp::Error),
    Failed(Error),
}

pub(super) fn least_cost(
    occurring: &BTreeMap<u32, f64>,
    satisfiable: &[u32],
    constraints: &[Constraint],
    meter: &Meter<'_>,
) -> Result<Distance> {
    let targets = Targets { satisfiable, constraints, meter };
    match targets.check_open_conditions().and_then(|()| targets.cheapest_flow(occurring)) {
        Ok(cost) => {
            Ok(Distance::Computed((cost / MASS / constraints.len() as f64).clamp(0.0, 1.0)))
        }
        Err(Stop::Infeasible) => Ok(Distance::Unsatisfiable),
        Err(Stop::Solver(error)) => {
            Ok(Distance::NotComputed(format!("the linear program failed: {error}")))
        }
        Err(Stop::Failed(error)) => Err(error),
    }
}

/// The distributions over satisfiable scenarios that meet the conditions.
struct Targets<'a> {
    satisfiable: &'a [u32],
    constraints: &'a [Constraint],
    meter: &'a Meter<'a>,
}

impl Targets<'_> {
    /// A program over the targets, with `<` read as `<=` and `!=` left out. The objective is the
    /// mass that satisfies constraint `measured`. Returns each scenario's variable too.
    fn program(
        &self,
        direction: OptimizationDirection,
        measured: Option<usize>,
    ) -> (Problem, Vec<Variable>) {
        let mut problem = Problem::new(direction);
        let holds = |scenario: u32, constraint: usize| scenario >> constraint & 1 == 1;
        let gain =
            |scenario: u32| if measured.is_some_and(|i| holds(scenario, i)) { 1.0 } else { 0.0 };
        let masses: Vec<Variable> = self
            .satisfiable
            .iter()
            .map(|&s| problem.add_var(gain(s), (0.0, f64::INFINITY)))
            .collect();
        for (index, constraint) in self.constraints.iter().enumerate() {
            let comparison = match constraint.operator() {
                Operator::NotEqual => continue,
                Operator::Equal => ComparisonOp::Eq,
                Operator::Less | Operator::AtMost => ComparisonOp::Le,
                Operator::Greater | Operator::AtLeast => ComparisonOp::Ge,
            };
            let holding = self
                .satisfiable
                .iter()
                .zip(&masses)
                .filter(|&(&scenario, _)| holds(scenario, index));
            problem.add_constraint(
                holding.map(|(_, &mass)| (mass, 1.0)),
                comparison,
                MASS * constraint.probability(),
            );
        }
        (problem, masses)
    }

    /// The least or greatest probability that the targets give a constraint.
    fn extreme(&self, direction: OptimizationDirection, constraint: usize) -> Result<f64, Stop> {
        let (mut problem, masses) = self.program(direction, Some(constraint));
        problem.add_constraint(masses.iter().map(|&mass| (mass, 1.0)), ComparisonOp::Eq, MASS);
        Ok(self.solve(problem)? / MASS)
    }

    /// The targets are convex. So if each of `<`, `>` and `!=` can be met alone, they can be met
    /// together arbitrarily close to any target, and they do not change the least cost.
    fn check_open_conditions(&self) -> Result<(), Stop> {
        self.extreme(OptimizationDirection::Minimize, 0)?;
        let tolerance = self.meter.options.comparison_tolerance;
        for (index, constraint) in self.constraints.iter().enumerate() {
            if matches!(
                constraint.operator(),
                Operator::Less | Operator::Greater | Operator::NotEqual
            ) && !constraint
                .is_met_by(self.extreme(OptimizationDirection::Minimize, index)?, tolerance)
                && !constraint
                    .is_met_by(self.extreme(OptimizationDirection::Maximize, index)?, tolerance)
            {
                return Err(Stop::Infeasible);
            }
        }
        Ok(())
    }

    fn cheapest_flow(&self, occurring: &BTreeMap<u32, f64>) -> Result<f64, Stop> {
        let (mut problem, masses) = self.program(OptimizationDirection::Minimize, None);
        let mut leaving = vec![Vec::new(); 1 << self.constraints.len()];
        for (&scenario, &mass) in self.satisfiable.iter().zip(&masses) {
            leaving[scenario as usize].push((mass, 1.0));
        }
        for from in 0..leaving.len() {
            for to in (0..self.constraints.len()).map(|constraint| from ^ 1 << constraint) {
                let flow = problem.add_var(1.0, (0.0, f64::INFINITY));
                leaving[from].push((flow, 1.0));
                leaving[to].push((flow, -1.0));
            }
        }
        for (scenario, terms) in (0..).zip(leaving) {
            problem.add_constraint(
                terms,
                ComparisonOp::Eq,
                MASS * occurring.get(&scenario).unwrap_or(&0.0),
            );
        }
        self.solve(problem)
    }

    fn solve(&self, mut problem: Problem) -> Result<f64, Stop> {
        problem.set_time_limit(SLICE);
        let mut outcome = problem.solve();
        loop {
            self.meter.poll_if_due().map_err(Stop::Failed)?;
            outcome = match outcome {
                Ok(SolveOutcome::Solution(solution)) => return Ok(solution.objective()),
                Ok(interrupted) => interrupted.resume(),
                Err(microlp::Error::Infeasible) => return Err(Stop::Infeasible),
                Err(error) => return Err(Stop::Solver(error)),
            };
        }
    }
}
