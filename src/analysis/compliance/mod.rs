pub(crate) mod counted;
pub(crate) mod delta;
pub(crate) mod distance;

use self::delta::{Delta, Scenario};
use self::distance::Distance;
use super::log_shares::{CaseCounter, LogShare};
use super::probability::outcomes;
use super::warnings::labels;
use crate::analysis::matching;
use crate::model::{AnyTrace, Automaton, Net, Semantics, Spelled};
use crate::run::NetValue;
use crate::run::{Bounds, Error, Message, Meter, Options, Phase, Result, Warnings, declare};
use crate::solver::{Detail, Endings, Explorer};
use crate::spec::Constraint;
use crate::spec::Joint;
use crate::spec::Operator;

/// The most of the progress that is left for ruling out livelock, and for the verdicts before the scenarios.
const LIVELOCK_PROGRESS: f64 = 0.25;
const VERDICTS_PROGRESS: f64 = 0.9;

declare! {
    #[java("ComplianceResult")]
    /// Whether a net meets each constraint of a ProbDeclare model, and how far it is from meeting all.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct Compliance {
        /// One verdict for each constraint, in the model's order.
        #[java(skip)]
        #[serde(skip)]
        pub verdicts: Vec<Verdict>,
        /// The scenarios that occur in the net, starting with the most likely. Empty if there are too
        /// many constraints, as the reason for the missing distance then says.
        pub scenarios: Vec<Scenario>,
        /// How far the net is from complying.
        #[java(skip)]
        #[serde(skip)]
        pub distance: Distance,
        /// What the user should know, such as activities that the net does not have.
        #[serde(skip)]
        pub warnings: Warnings,
        /// One verdict for each constraint, in the model's order.
        #[java(getVerdicts)]
        pub(crate) constraints: Vec<JudgedConstraint>,
        /// The limit that kept the distance from being computed, if one did.
        #[serde(skip)]
        reason_not_computed: Option<Message>,
    }

    impl Compliance {
        /// Whether every constraint is known to be satisfied.
        #[java(complies)]
        #[serde(skip)]
        pub fn complies(&self) -> bool {
            self.verdicts.iter().all(|verdict| verdict.satisfied)
        }

        /// Whether it is known if the net complies. Only bounds can leave that open.
        #[serde(skip)]
        pub fn is_decided(&self) -> bool {
            let fails = |verdict: &Verdict| verdict.is_decided && !verdict.satisfied;
            self.complies() || self.verdicts.iter().any(fails)
        }

        #[java(skip)]
        #[serde(rename = "complies")]
        fn decision(&self) -> Option<bool> {
            self.is_decided().then_some(self.complies())
        }

        /// The least earth mover's cost of making the net comply, unless that is impossible or was not computed.
        #[java(getDistance)]
        #[serde(rename = "distance")]
        fn computed_distance(&self) -> Option<f64> {
            if let Distance::Computed(cost) = self.distance { Some(cost) } else { None }
        }

        /// Whether the constraints were found to contradict each other, so that no net complies.
        #[serde(skip)]
        fn is_unsatisfiable(&self) -> bool {
            self.distance == Distance::Unsatisfiable
        }

        #[java(skip)]
        fn distance_status(&self) -> &str {
            match self.distance {
                Distance::Computed(_) => "computed",
                Distance::Unsatisfiable => "unsatisfiable",
                Distance::NotComputed(_) => "not computed",
            }
        }

        /// Whether it complies, and the distance.
        #[java(toString)]
        #[serde(skip)]
        fn text(&self) -> String {
            let verdict = self.decision().map_or("undecided", |is| if is { "complies" } else { "does not comply" });
            match self.distance {
                Distance::Computed(cost) => format!("{verdict}, distance {cost:?}"),
                Distance::Unsatisfiable => format!("{verdict}, distance undefined"),
                Distance::NotComputed(_) => format!("{verdict}, distance not computed"),
            }
        }
    }
}

declare! {
    #[java("Wire.Verdict")]
    /// How a net fares on one constraint.
    #[derive(Clone, Copy, Debug)]
    #[non_exhaustive]
    pub struct Verdict {
        /// The net's probability of the constraint's specification, or its lower bound.
        #[serde(skip)]
        pub probability: f64,
        /// Whether that is known to meet the constraint's condition.
        #[java(isSatisfied)]
        #[serde(skip)]
        pub satisfied: bool,
        /// False if some probabilities within the bounds meet the condition and others do not.
        #[serde(skip)]
        pub is_decided: bool,
        /// The bounds on the probability.
        #[serde(flatten)]
        pub bounds: Bounds,
        /// Whether no mass was dropped.
        #[serde(rename = "exact")]
        pub is_exact: bool,
        /// The share of the log's cases that satisfy the specification, if the net knows its log or a log was checked.
        #[serde(flatten)]
        pub log_share: Option<LogShare>,
    }

    impl Verdict {
        #[java(skip)]
        #[serde(rename = "satisfied")]
        pub(crate) fn decision(&self) -> Option<bool> {
            self.is_decided.then_some(self.satisfied)
        }

        #[java(skip)]
        #[serde(rename = "verdict")]
        pub(crate) fn in_a_word(&self) -> &str {
            self.decision().map_or("undecided", |is_met| if is_met { "holds" } else { "fails" })
        }
    }
}

declare! {
    #[java("ComplianceResult.Verdict", "{constraint} {symbol} {bound} {word}: {bounds}")]
    /// How the net fares on one constraint.
    #[derive(Clone, Debug)]
    pub(crate) struct JudgedConstraint {
        /// The text of the constraint's specification.
        constraint: String,
        /// The constraint's comparison.
        #[serde(skip)]
        operator: Operator,
        /// What the probability is compared with.
        bound: f64,
        /// Left out while the bounds are wider than the tolerance.
        #[java(skip)]
        #[serde(rename = "probability")]
        close_probability: Option<f64>,
        #[java(flatten)]
        #[serde(flatten)]
        verdict: Verdict,
    }

    impl JudgedConstraint {
        #[java(hidden)]
        #[serde(rename = "operator")]
        fn symbol(&self) -> &str {
            self.operator.symbol()
        }

        #[java(hidden)]
        #[serde(skip)]
        fn word(&self) -> &str {
            if self.verdict.is_decided { self.verdict.in_a_word() } else { "is undecided" }
        }
    }
}

impl Verdict {
    fn new(constraint: &Constraint, probability: NetValue, options: &Options<'_>) -> Self {
        let bounds = probability.ends();
        let decision = constraint.is_met_within(bounds, options.comparison_tolerance);
        Self {
            probability: bounds.lower,
            satisfied: decision == Some(true),
            is_decided: decision.is_some(),
            bounds,
            is_exact: probability.is_exact(),
            log_share: None,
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
    require_constraints(constraints)?;
    let constraints = &*matching::constraints(semantics.into(), constraints, options)?;

    let named = named_activities(constraints);
    let spelled = Spelled::new(semantics, &named);
    let semantics = spelled.get();
    let explorer = Explorer::for_many(semantics, meter)?;
    let mut warnings = rule_out_livelock(&explorer, semantics, meter)?;
    let automaton = |constraint| Constraint::specification(constraint) as &(dyn Automaton + Sync);
    let automata: Vec<_> = constraints.iter().map(automaton).collect();
    let answer =
        meter.attempt_stage(VERDICTS_PROGRESS, || explorer.all_endings(&automata, meter))?;
    let counter = CaseCounter::beside(semantics, constraints.len());
    let judge = |(constraint, endings): (&Constraint, &Endings)| {
        let found = NetValue::within(endings.total.bounds(0), endings.total.is_exact());
        let count = |log: &CaseCounter<'_>| {
            log.of_automaton(constraint.specification(), Some(found), meter)
        };
        Ok(Verdict {
            log_share: counter.as_ref().map(count).transpose()?,
            ..Verdict::new(constraint, found, options)
        })
    };
    let verdicts: Vec<Verdict> =
        constraints.iter().zip(&answer.found).map(judge).collect::<Result<_>>()?;
    let complies = verdicts.iter().all(|verdict| verdict.satisfied);
    let in_net = |joint: &Joint, meter: &Meter<'_>| delta::in_net(&explorer, joint, meter);
    let delta = match verdicts.iter().all(|verdict| verdict.is_exact) {
        true => delta::analyse(in_net, constraints, complies, meter)?,
        false => (Vec::new(), Err("it needs exact probabilities".into())),
    };
    warnings.add_new(answer.warnings.messages());
    warnings.extend(labels::of_activities(&semantics.labels().activities, &named));
    counter.iter().for_each(|log| warnings.add(&log.warnings(&named)));
    Ok(Compliance::new(constraints, verdicts, delta, warnings, options))
}

fn require_constraints(constraints: &[Constraint]) -> Result<()> {
    if constraints.is_empty() {
        Err(Error::input("there are no constraints to check"))
    } else {
        Ok(())
    }
}

impl Compliance {
    fn new(
        constraints: &[Constraint],
        verdicts: Vec<Verdict>,
        (scenarios, distance): Delta,
        mut warnings: Warnings,
        options: &Options<'_>,
    ) -> Self {
        warnings.extend(constraints.iter().flat_map(|own| own.specification().warnings()).cloned());
        let judged = |(constraint, &verdict): (&Constraint, &Verdict)| JudgedConstraint {
            constraint: constraint.specification().to_string(),
            operator: constraint.operator(),
            bound: constraint.probability(),
            close_probability: (verdict.bounds.width() <= options.tolerance)
                .then_some(verdict.probability),
            verdict,
        };
        Self {
            constraints: constraints.iter().zip(&verdicts).map(judged).collect(),
            reason_not_computed: distance.as_ref().err().cloned(),
            distance: distance.unwrap_or_else(|reason| Distance::NotComputed(reason.to_string())),
            verdicts,
            scenarios,
            warnings,
        }
    }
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
) -> Result<Warnings> {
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
    Ok(semantics.warnings().and(&endings.warnings).and(&Warnings::from_iter(doubt)))
}
