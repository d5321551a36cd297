pub(crate) mod delta;
pub(crate) mod distance;

use self::delta::Scenario;
use self::distance::Distance;
use super::probability::outcomes;
use super::warnings::labels;
use crate::analysis::matching;
use crate::model::{AnyTrace, Automaton, Net, Semantics, Spelled};
use crate::run::{Bounds, Error, Meter, Options, Phase, Result};
use crate::solver::{Detail, Endings, Explorer};
use crate::spec::Constraint;

/// The most of the progress that is left for ruling out livelock, and for the verdicts before the scenarios.
const LIVELOCK_PROGRESS: f64 = 0.25;
const VERDICTS_PROGRESS: f64 = 0.9;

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
    /// Whether every constraint is known to be satisfied.
    pub fn complies(&self) -> bool {
        self.verdicts.iter().all(|verdict| verdict.satisfied)
    }

    /// Whether it is known if the net complies. Only bounds can leave that open.
    pub fn is_decided(&self) -> bool {
        let fails = |verdict: &Verdict| verdict.is_decided && !verdict.satisfied;
        self.complies() || self.verdicts.iter().any(fails)
    }
}

/// How a net fares on one constraint.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// The net's probability of the constraint's specification, or its lower bound.
    pub probability: f64,
    /// Whether that is known to meet the constraint's condition.
    pub satisfied: bool,
    /// False if some probabilities within the bounds meet the condition and others do not.
    pub is_decided: bool,
    /// The bounds on the probability.
    pub bounds: Bounds,
    /// Whether no mass was dropped.
    pub is_exact: bool,
}

impl Verdict {
    fn new(constraint: &Constraint, endings: &Endings, tolerance: f64) -> Self {
        let bounds = endings.total.bounds(0);
        let decision = constraint.is_met_within(bounds, tolerance);
        Self {
            probability: bounds.lower,
            satisfied: decision == Some(true),
            is_decided: decision.is_some(),
            bounds,
            is_exact: endings.total.is_exact(),
        }
    }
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
    let meter = &Meter::start(options, Phase::Exploring)?;
    if constraints.is_empty() {
        return Err(Error::input("there are no constraints to check"));
    }
    let constraints = &*matching::constraints(semantics, constraints, options)?;
    let specifications = || constraints.iter().map(Constraint::specification);
    let named = named_activities(constraints);
    let spelled = Spelled::new(semantics, &named);
    let semantics = spelled.get();
    let explorer = Explorer::for_many(semantics, meter)?;
    let mut warnings = rule_out_livelock(&explorer, semantics, meter)?;
    let automaton = |constraint| Constraint::specification(constraint) as &(dyn Automaton + Sync);
    let automata: Vec<_> = constraints.iter().map(automaton).collect();
    let answer =
        meter.attempt_stage(VERDICTS_PROGRESS, || explorer.all_endings(&automata, meter))?;
    let judge =
        |(constraint, endings)| Verdict::new(constraint, endings, options.comparison_tolerance);
    let verdicts: Vec<Verdict> = constraints.iter().zip(&answer.found).map(judge).collect();
    let complies = verdicts.iter().all(|verdict| verdict.satisfied);
    let (scenarios, distance) = match verdicts.iter().all(|verdict| verdict.is_exact) {
        true => delta::analyse(&explorer, constraints, complies, meter)?,
        false => (Vec::new(), Distance::NotComputed("it needs exact probabilities".into())),
    };
    let news = answer.warnings.into_iter().filter(|warning| !warnings.contains(warning));
    warnings.extend(news.collect::<Vec<_>>());
    warnings.extend(specifications().flat_map(Automaton::warnings).cloned());
    warnings.extend(labels::of_activities(&semantics.labels().activities, &named));
    Ok(Compliance { verdicts, scenarios, distance, warnings })
}

pub(crate) fn named_activities(constraints: &[Constraint]) -> Vec<String> {
    constraints
        .iter()
        .flat_map(|constraint| constraint.specification().activities())
        .cloned()
        .collect()
}

/// Returns the warnings about the net.
pub(crate) fn rule_out_livelock(
    explorer: &Explorer<'_>,
    semantics: &dyn Semantics,
    meter: &Meter<'_>,
) -> Result<Vec<String>> {
    let find_endings = || explorer.endings(&AnyTrace, Detail::Trap, meter);
    let endings =
        meter.attempt_stage(LIVELOCK_PROGRESS, find_endings).map_err(Error::without_bounds)?;
    if let Some(marking) = endings.found.trap {
        let mut found = (endings.found.lost, semantics.describe(&marking), false);
        if semantics.declaring_net().is_some() {
            let apart =
                outcomes::of_semantics(semantics, &Options { wide_bounds: true, ..meter.options })?;
            let stuck = apart.stuck_marking.map(|marking| (apart.stuck, marking, true));
            found = stuck.unwrap_or(found);
        }
        let (probability, marking, is_stuck) = found;
        return Err(Error::Livelock { probability, marking: marking.to_string(), is_stuck });
    }
    let doubt = endings.found.undecided.filter(|&undecided| undecided > meter.options.tolerance);
    let doubt = doubt.map(|undecided| {
        format!(
            "runs with a probability of up to {undecided:.3e} may never end, and compliance is not \
             defined for a net with livelock"
        )
    });
    Ok(semantics.warnings().into_iter().chain(endings.warnings).chain(doubt).collect())
}
