use super::delta::{self, Distance, Scenario};
use super::product::Product;
use super::{diagnosis, outcomes};
use crate::model::{Labels, Net, Semantics};
use crate::run::{Error, Meter, Options, Phase, Result, Workers};
use crate::solver::Chain;
use crate::spec::{Automaton, Constraint};

/// Below this many moves in all products together, threads cost more than they save.
const MOVES_WORTH_THREADS: usize = 20_000;

/// Whether a net meets each constraint of a ProbDeclare model, and how far it is from meeting all.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compliance {
    /// One verdict for each constraint, in the model's order.
    pub verdicts: Vec<Verdict>,
    /// The scenarios that occur in the net, starting with the most likely. Empty if there are too
    /// many constraints, as `distance` then says.
    pub scenarios: Vec<Scenario>,
    /// How far the net is from complying.
    pub distance: Distance,
    /// What the user should know, such as activities that the net does not have.
    pub warnings: Vec<String>,
}

impl Compliance {
    /// Whether every constraint is satisfied.
    pub fn complies(&self) -> bool {
        self.verdicts.iter().all(|verdict| verdict.satisfied)
    }
}

/// How a net fares on one constraint.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// The net's probability of the constraint's specification.
    pub probability: f64,
    /// Whether that meets the constraint's condition.
    pub satisfied: bool,
}

/// Checks a net against constraints. A net with livelock is an error.
pub fn compliance(
    net: &Net,
    constraints: &[Constraint],
    options: &Options<'_>,
) -> Result<Compliance> {
    of_semantics(net, constraints, options)
}

pub(crate) fn of_semantics(
    semantics: &dyn Semantics,
    constraints: &[Constraint],
    options: &Options<'_>,
) -> Result<Compliance> {
    let meter = Meter::start(options, Phase::Exploring)?;
    if constraints.is_empty() {
        return Err(Error::input("there are no constraints to check"));
    }
    let chain = Chain::complete(semantics, &meter)?;
    let endings = outcomes::of_chain(&chain, semantics, &meter)?;
    if let Some(marking) = endings.livelock_marking {
        return Err(Error::Livelock {
            probability: endings.livelock,
            marking: marking.to_string(),
        });
    }
    let labels = semantics.labels();
    let verdicts = verdicts(&chain, labels, constraints, &meter)?;
    let complies = verdicts.iter().all(|verdict| verdict.satisfied);
    let (scenarios, distance) = delta::analyse(&chain, labels, constraints, complies, &meter)?;
    let mut warnings = endings.warnings;
    let named = constraints.iter().flat_map(|constraint| constraint.specification().activities());
    warnings.extend(diagnosis::of_activities(&labels.activities, named));
    Ok(Compliance { verdicts, scenarios, distance, warnings })
}

fn verdicts(
    chain: &Chain,
    labels: &Labels,
    constraints: &[Constraint],
    meter: &Meter<'_>,
) -> Result<Vec<Verdict>> {
    let is_worth_threads = chain.graph.moves.len() * constraints.len() > MOVES_WORTH_THREADS;
    let threads = if is_worth_threads { Workers::thread_count(&meter.options) } else { 1 };
    let (graph, tolerance) = (&chain.graph, meter.options.comparison_tolerance);
    let judge = |constraint: &Constraint, meter: &Meter<'_>| {
        let meter = meter.nested(0);
        let product = Product::new(&mut &*graph, labels, constraint.specification(), &meter)?;
        let probability = product.solve(&meter)?.reached().to_probability();
        Ok::<_, Error>(Verdict {
            probability,
            satisfied: constraint.is_met_by(probability, tolerance),
        })
    };
    let (workers, mut verdicts) = (Workers::default(), Vec::new());
    for group in constraints.chunks(64) {
        meter.report(Phase::Solving, Some(verdicts.len() as f64 / constraints.len() as f64));
        // Each thread gets a share of the memory. A product that needs more has it all to itself.
        let others = meter.free_bytes() - meter.free_bytes() / threads;
        let side_by_side = meter.holding(others, || {
            workers.try_map(meter, &mut vec![(); threads], group.len(), |(), index, meter| {
                judge(&group[index], meter)
            })
        });
        verdicts.extend(match side_by_side {
            Err(error) if error.is_limit() && threads > 1 => {
                group.iter().map(|c| judge(c, meter)).collect()
            }
            other => other,
        }?);
    }
    Ok(verdicts)
}
