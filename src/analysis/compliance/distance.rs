//! The linear programs of delta analysis.
//!
//! One program with a variable for each way to move mass would have millions. But only the
//! conditions tie the scenarios together, one per constraint. So we put a price on each condition,
//! let every scenario move where it is cheapest at those prices, and look for the best mixture of
//! such plans (Dantzig-Wolfe). The prices bound the cost from below and the mixture from above.

use std::collections::BTreeMap;
use std::time::Duration;

use microlp::{ComparisonOp, OptimizationDirection, Problem, Solution, SolveOutcome};

use crate::run::{Error, Message, Meter, Result};
use crate::spec::{Constraint, Operator};

/// The solver's tolerance is absolute, so masses and costs are multiplied by this.
const SCALE: f64 = 1e4;
/// How close the two bounds on the cost must come.
const GAP: f64 = 1e-10;
/// How long the solver runs between two chances to cancel.
const SLICE: Duration = Duration::from_millis(20);

/// The least earth mover's cost of turning the net's scenarios into ones that comply.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Distance {
    /// The cost, from 0 to 1.
    Computed(f64),
    /// The constraints contradict each other, so no net complies.
    Unsatisfiable,
    /// A limit was passed, as the text says.
    NotComputed(String),
}

enum NoDistance {
    Infeasible,
    Unsolved(Message),
    Failed(Error),
}

impl From<Error> for NoDistance {
    fn from(error: Error) -> Self {
        if error.is_limit() { Self::Unsolved(error.message()) } else { Self::Failed(error) }
    }
}

pub(super) fn least_cost(
    occurring: &BTreeMap<u32, f64>,
    satisfiable: &[u32],
    constraints: &[Constraint],
    meter: &Meter<'_>,
) -> Result<Result<Distance, Message>> {
    let attempt = |slack: f64| {
        let allowed = constraints.iter().map(|constraint| allowed(constraint, slack)).collect();
        let programs = LinearPrograms { occurring, satisfiable, allowed, meter: &meter.fresh() };
        programs.check_satisfiable(constraints).and_then(|()| programs.cheapest())
    };
    // Rounded probabilities may contradict each other only in digits that the verdicts ignore.
    let result = match attempt(0.0) {
        Err(NoDistance::Infeasible) => attempt(0.9 * meter.options.comparison_tolerance),
        other => other,
    };
    match result {
        Ok(cost) => Ok(Ok(Distance::Computed((cost / constraints.len() as f64).clamp(0.0, 1.0)))),
        Err(NoDistance::Infeasible) => Ok(Ok(Distance::Unsatisfiable)),
        Err(NoDistance::Unsolved(reason)) => Ok(Err(reason)),
        Err(NoDistance::Failed(error)) => Err(error),
    }
}

/// With `<` read as `<=`.
fn allowed(constraint: &Constraint, slack: f64) -> Allowed {
    let (least, most) = (constraint.probability() - slack, constraint.probability() + slack);
    match constraint.operator() {
        Operator::Equal => Allowed { least, most },
        Operator::NotEqual => Allowed { least: 0.0, most: 1.0 },
        Operator::Less | Operator::AtMost => Allowed { least: 0.0, most },
        Operator::Greater | Operator::AtLeast => Allowed { least, most: 1.0 },
    }
}

struct Allowed {
    least: f64,
    most: f64,
}

/// Where a scenario's mass goes, and what that costs less what it earns there.
#[derive(Clone, Copy)]
struct Shift {
    target: u32,
    cost: f64,
}

/// One way to move all mass: what it costs, and the probability that it gives each constraint.
#[derive(PartialEq)]
struct TransportPlan {
    cost: f64,
    probabilities: Vec<f64>,
}

struct LinearPrograms<'a> {
    occurring: &'a BTreeMap<u32, f64>,
    satisfiable: &'a [u32],
    allowed: Vec<Allowed>,
    meter: &'a Meter<'a>,
}

impl LinearPrograms<'_> {
    fn bits(&self, scenario: u32) -> impl Iterator<Item = f64> {
        (0..self.allowed.len()).map(move |constraint| f64::from(scenario >> constraint & 1))
    }

    /// The allowed distributions are convex. So if each of `<`, `>` and `!=` can be met alone, they
    /// can be met together arbitrarily close to any of them, and do not change the least cost.
    fn check_satisfiable(&self, constraints: &[Constraint]) -> Result<(), NoDistance> {
        let extreme = |constraint: usize, sign: f64| {
            let plan = |&scenario: &u32| TransportPlan {
                cost: sign * f64::from(scenario >> constraint & 1),
                probabilities: self.bits(scenario).collect(),
            };
            self.best_mixture(&self.satisfiable.iter().map(plan).collect::<Vec<_>>())
                .map(|cost| sign * cost)
        };
        extreme(0, 0.0)?;
        let tolerance = self.meter.options.comparison_tolerance;
        for (index, constraint) in constraints.iter().enumerate() {
            if matches!(
                constraint.operator(),
                Operator::Less | Operator::Greater | Operator::NotEqual
            ) && !constraint.is_met_by(extreme(index, 1.0)?, tolerance)
                && !constraint.is_met_by(extreme(index, -1.0)?, tolerance)
            {
                return Err(NoDistance::Infeasible);
            }
        }
        Ok(())
    }

    /// Prices stay under a cap, which rises only if that keeps the bounds apart.
    fn cheapest(&self) -> Result<f64, NoDistance> {
        let (mut plans, mut lower) = (Vec::new(), 0.0_f64);
        let mut prices = vec![0.0; self.allowed.len()];
        for cap in (0..12).map(|round| 1.5 * f64::from(4_u32.pow(round))) {
            loop {
                let (plan, bound) = self.plan_at(&prices)?;
                lower = lower.max(bound);
                plans.extend(Some(plan).filter(|plan| !plans.contains(plan)));
                let (next, promised) = self.best_prices(&plans, cap)?;
                if std::mem::replace(&mut prices, next) == prices || promised - lower < GAP / 10.0 {
                    break;
                }
            }
            match self.best_mixture(&plans) {
                Ok(upper) if upper - lower < GAP * cap => return Ok(upper),
                Ok(_) | Err(NoDistance::Infeasible) => {}
                Err(other) => return Err(other),
            }
        }
        Err(NoDistance::Unsolved("the linear program is too ill-conditioned".into()))
    }

    /// The cheapest plan when satisfying a constraint earns its price, and the lower bound from it.
    fn plan_at(&self, prices: &[f64]) -> Result<(TransportPlan, f64)> {
        let count = prices.len();
        self.meter.spend((8 * count) << count)?;
        let mut best = vec![Shift { target: 0, cost: f64::INFINITY }; 1 << count];
        for &target in self.satisfiable {
            let earned: f64 = self.bits(target).zip(prices).map(|(bit, price)| bit * price).sum();
            best[target as usize] = Shift { target, cost: -earned };
        }
        // Changing a constraint costs 1, so one pass per constraint finds each scenario's best target.
        for constraint in 0..count {
            for scenario in 0..1 << count {
                let Shift { target, cost } = best[scenario ^ 1 << constraint];
                if cost + 1.0 < best[scenario].cost {
                    best[scenario] = Shift { target, cost: cost + 1.0 };
                }
            }
        }
        let mut plan = TransportPlan { cost: 0.0, probabilities: vec![0.0; count] };
        let mut bound: f64 = prices
            .iter()
            .zip(&self.allowed)
            .map(|(price, Allowed { least, most })| (price * least).min(price * most))
            .sum();
        for (&scenario, &mass) in self.occurring {
            let Shift { target, cost } = best[scenario as usize];
            bound += mass * cost;
            plan.cost += mass * f64::from((scenario ^ target).count_ones());
            plan.probabilities
                .iter_mut()
                .zip(self.bits(target))
                .for_each(|(sum, bit)| *sum += mass * bit);
        }
        Ok((plan, bound))
    }

    /// The prices with the best lower bound, and that bound, if these were all the plans.
    fn best_prices(
        &self,
        plans: &[TransportPlan],
        cap: f64,
    ) -> Result<(Vec<f64>, f64), NoDistance> {
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let cheapest = problem.add_var(1.0, (f64::NEG_INFINITY, f64::INFINITY));
        let mut parts = |&Allowed { least, most }| {
            [least, -most].map(|gain| problem.add_var(gain, (0.0, SCALE * cap)))
        };
        let prices: Vec<_> = self.allowed.iter().map(&mut parts).collect();
        for plan in plans {
            let terms = prices
                .iter()
                .zip(&plan.probabilities)
                .flat_map(|(&[reward, fine], &p)| [(reward, p), (fine, -p)]);
            problem.add_constraint(
                terms.chain([(cheapest, 1.0)]),
                ComparisonOp::Le,
                SCALE * plan.cost,
            );
        }
        let solution = self.solve(problem, plans.len())?;
        let price = |&[reward, fine]: &[_; 2]| {
            (solution.var_value(reward) - solution.var_value(fine)) / SCALE
        };
        Ok((prices.iter().map(price).collect(), solution.objective() / SCALE))
    }

    /// The least cost of a mixture of plans that meets all conditions.
    fn best_mixture(&self, plans: &[TransportPlan]) -> Result<f64, NoDistance> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let shares: Vec<_> =
            plans.iter().map(|plan| problem.add_var(plan.cost, (0.0, f64::INFINITY))).collect();
        problem.add_constraint(shares.iter().map(|&share| (share, 1.0)), ComparisonOp::Eq, SCALE);
        for (constraint, &Allowed { least, most }) in self.allowed.iter().enumerate() {
            let probability = problem.add_var(0.0, (SCALE * least, SCALE * most));
            let terms = shares
                .iter()
                .zip(plans)
                .map(|(&share, plan)| (share, plan.probabilities[constraint]));
            problem.add_constraint(
                terms.filter(|&(_, p)| p > 0.0).chain([(probability, -1.0)]),
                ComparisonOp::Eq,
                0.0,
            );
        }
        Ok(self.solve(problem, plans.len())?.objective() / SCALE)
    }

    fn solve(&self, mut problem: Problem, plans: usize) -> Result<Solution, NoDistance> {
        self.meter.spend(1_000 * plans * self.allowed.len())?;
        problem.set_time_limit(SLICE);
        let mut outcome = problem.solve();
        loop {
            outcome = match outcome {
                Ok(SolveOutcome::Solution(solution)) => return Ok(solution),
                Ok(interrupted) => {
                    // Only a solver that is going round in circles gets far on this count.
                    self.meter.spend(SLICE.as_nanos() as usize / 2)?;
                    interrupted.resume()
                }
                Err(microlp::Error::Infeasible) => return Err(NoDistance::Infeasible),
                Err(error) => {
                    return Err(NoDistance::Unsolved(
                        format!("the linear program failed: {error}").into(),
                    ));
                }
            };
        }
    }
}
