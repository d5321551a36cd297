//! The operations that ask about a net alone.

use super::callbacks::{Behaviour, JavaAutomaton};
use super::conformance::EstimateReply;
use super::envelope::Interval;
use super::operation::{Call, Operation};
use super::registry::Held;
use super::wire::{malformed, message};
use crate::analysis::probability::reachability::ChainMove;
use crate::analysis::{self, Distance, Probability};
use crate::formats::{Sink, write_dot};
use crate::model::{Automaton, Marking};
use crate::run::Result;
use crate::spec::{Constraint, Operator, Specification};

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(60, "traceProbability", trace_probability),
        Operation::new(61, "specificationProbability", specification_probability),
        Operation::new(62, "outcomes", outcomes),
        Operation::new(63, "compliance", compliance),
        Operation::new(64, "dot", dot),
        Operation::new(65, "reach", reach),
    ]
}

message! {
    /// A compiled specification, or else an automaton in Java.
    struct Acceptor { compiled: Option<Held<Specification>> }
}

impl Acceptor {
    pub fn with<T>(&self, call: &Call<'_>, task: impl FnOnce(&dyn Automaton) -> T) -> T {
        let most_states = call.options.limits.max_automaton_states;
        match &self.compiled {
            Some(specification) => task(&**specification),
            None => task(&JavaAutomaton { java: call.java, most_states }),
        }
    }
}

message! {
    struct ProbabilityReply { estimate: EstimateReply, log10: f64 }
}

impl ProbabilityReply {
    fn new(Probability { bounds, is_exact, warnings, log10, .. }: Probability) -> Self {
        Self { estimate: EstimateReply { bounds: bounds.into(), is_exact, warnings }, log10 }
    }
}

message! {
    struct OfTrace { net: Behaviour, trace: Vec<String> }
}

fn trace_probability(request: OfTrace, call: &Call<'_>) -> Result<ProbabilityReply> {
    let OfTrace { net, trace } = request;
    let found =
        net.with(call.java, |net| analysis::probability::of_trace(net, trace, &call.options));
    found.map(ProbabilityReply::new)
}

message! {
    struct OfSpecification { net: Behaviour, specification: Acceptor }
}

fn specification_probability(
    request: OfSpecification,
    call: &Call<'_>,
) -> Result<ProbabilityReply> {
    let found = request.specification.with(call, |automaton| {
        request.net.with(call.java, |net| {
            analysis::probability::of_automaton(net, automaton, &call.options)
        })
    });
    found.map(ProbabilityReply::new)
}

message! {
    struct MarkingData { text: String, places: Vec<u32>, tokens: Vec<u64> }
}

impl MarkingData {
    pub fn new(marking: &Marking) -> Self {
        let (places, tokens) =
            marking.places().map(|(place, _, tokens)| (place as u32, tokens)).unzip();
        Self { text: marking.to_string(), places, tokens }
    }
}

message! {
    struct OutcomeData { marking: MarkingData, probability: f64 }
}

message! {
    struct OutcomesReply {
        outcomes: Vec<OutcomeData>,
        livelock: f64,
        livelock_marking: Option<MarkingData>,
        stuck: f64,
        stuck_marking: Option<MarkingData>,
        undecided: f64,
        is_exact: bool,
        warnings: Vec<String>,
    }
}

message! {
    struct OfNet { net: Behaviour }
}

fn outcomes(request: OfNet, call: &Call<'_>) -> Result<OutcomesReply> {
    let found = request
        .net
        .with(call.java, |net| analysis::probability::outcomes::of_semantics(net, &call.options))?;
    let outcome = |outcome: &analysis::Outcome| OutcomeData {
        marking: MarkingData::new(&outcome.marking),
        probability: outcome.probability,
    };
    Ok(OutcomesReply {
        outcomes: found.outcomes.iter().map(outcome).collect(),
        livelock: found.livelock,
        livelock_marking: found.livelock_marking.as_ref().map(MarkingData::new),
        stuck: found.stuck,
        stuck_marking: found.stuck_marking.as_ref().map(MarkingData::new),
        undecided: found.undecided,
        is_exact: found.is_exact,
        warnings: found.warnings,
    })
}

message! {
    struct VerdictData {
        constraint: String,
        operator: Operator,
        bound: f64,
        probability: Interval,
        is_exact: bool,
        is_decided: bool,
        is_satisfied: bool,
    }
}

message! {
    struct ScenarioData { holds: Vec<bool>, probability: f64 }
}

message! {
    /// With neither a distance nor a reason, the constraints cannot be met together.
    struct ComplianceReply {
        verdicts: Vec<VerdictData>,
        is_decided: bool,
        scenarios: Vec<ScenarioData>,
        distance: Option<f64>,
        reason_not_computed: Option<String>,
        warnings: Vec<String>,
    }
}

message! {
    struct Comply { net: Behaviour, constraints: Held<Vec<Constraint>> }
}

fn compliance(request: Comply, call: &Call<'_>) -> Result<ComplianceReply> {
    let Comply { net, constraints } = request;
    let found = net.with(call.java, |net| {
        analysis::compliance::of_semantics(net, &constraints, &call.options)
    })?;
    let verdict = |(constraint, verdict): (&Constraint, &analysis::Verdict)| VerdictData {
        constraint: constraint.specification().to_string(),
        operator: constraint.operator(),
        bound: constraint.probability(),
        probability: verdict.bounds.into(),
        is_exact: verdict.is_exact,
        is_decided: verdict.is_decided,
        is_satisfied: verdict.satisfied,
    };
    let scenario = |scenario: &analysis::Scenario| ScenarioData {
        holds: scenario.holds.clone(),
        probability: scenario.probability,
    };
    let (distance, reason_not_computed) = match &found.distance {
        Distance::Computed(distance) => (Some(*distance), None),
        Distance::Unsatisfiable => (None, None),
        Distance::NotComputed(reason) => (None, Some(reason.clone())),
    };
    Ok(ComplianceReply {
        verdicts: constraints.iter().zip(&found.verdicts).map(verdict).collect(),
        is_decided: found.is_decided(),
        scenarios: found.scenarios.iter().map(scenario).collect(),
        distance,
        reason_not_computed,
        warnings: found.warnings,
    })
}

message! {
    struct Draw { net: Behaviour, specification: Option<Acceptor> }
}

fn dot(request: Draw, call: &Call<'_>) -> Result<String> {
    let explore = |automaton: Option<&dyn Automaton>| {
        request.net.with(call.java, |net| {
            analysis::graphs::state_graph::of_semantics(net, automaton, &call.options)
        })
    };
    let graph = match &request.specification {
        Some(acceptor) => acceptor.with(call, |automaton| explore(Some(automaton))),
        None => explore(None),
    }?;
    let mut text = Vec::new();
    write_dot(&graph, Sink::stream("DOT", &mut text), &call.options)?;
    Ok(String::from_utf8_lossy(&text).into_owned())
}

message! {
    /// The last three are by move.
    struct SolveChain {
        initial: u32,
        goals: Vec<u32>,
        sources: Vec<u32>,
        targets: Vec<u32>,
        probabilities: Vec<f64>,
    }
}

fn reach(request: SolveChain, call: &Call<'_>) -> Result<f64> {
    let SolveChain { initial, goals, sources, targets, probabilities } = request;
    if sources.len() != targets.len() || sources.len() != probabilities.len() {
        return Err(malformed());
    }
    let moves = (0..sources.len()).map(|at| ChainMove {
        from: sources[at],
        to: targets[at],
        probability: probabilities[at],
    });
    analysis::probability::reachability::of_chain(initial, &goals, moves.collect(), &call.options)
}
