use super::product::{AnyTrace, Pairs, REJECTED};
use crate::model::{Marking, Net, SILENT, Semantics};
use crate::run::{Meter, Options, Phase, Result};
use crate::solver::{Chain, share_among};
use crate::spec::{Automaton, Specification};

/// A stochastic reachability graph, or its product with a specification, ready to be drawn with
/// [`write_dot`](crate::write_dot).
#[derive(Clone, Debug, Default)]
pub struct StateGraph {
    pub(crate) initial: u32,
    pub(crate) states: Vec<GraphState>,
    pub(crate) edges: Vec<GraphEdge>,
    /// The state of the runs that the specification has rejected, if there are any.
    pub(crate) rejected: Option<u32>,
    pub(crate) activities: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct GraphState {
    pub id: u32,
    pub marking: Marking,
    pub automaton_state: Option<u32>,
    /// For a final marking, whether the trace is accepted.
    pub accepted: Option<bool>,
}

#[derive(Clone, Debug)]
pub(crate) struct GraphEdge {
    pub from: u32,
    pub to: u32,
    pub activity: Option<u32>,
    pub probability: f64,
}

/// Explores every reachable marking, paired with the states of a specification if one is given.
pub fn state_graph(
    net: &Net,
    specification: Option<&Specification>,
    options: &Options<'_>,
) -> Result<StateGraph> {
    of_semantics(net, specification.map(|automaton| automaton as &dyn Automaton), options)
}

pub(crate) fn of_semantics(
    semantics: &dyn Semantics,
    specification: Option<&dyn Automaton>,
    options: &Options<'_>,
) -> Result<StateGraph> {
    let meter = Meter::start(options, Phase::Exploring)?;
    let automaton = specification.unwrap_or(&AnyTrace);
    let mut chain = Chain::new(semantics);
    let (mut pairs, initial) = Pairs::new(semantics.labels(), automaton)?;
    let activities = semantics.labels().activities.all().to_vec();
    let (mut drawn, mut bytes) = (StateGraph { initial, activities, ..StateGraph::default() }, 0);
    while let Some(&(marking, state)) = pairs.list.get(drawn.states.len() + 1) {
        let id = drawn.states.len() as u32 + 1;
        chain.expand(marking, semantics, &meter)?;
        let (moves, weights) = (
            &chain.graph.moves[chain.graph.all(marking)],
            &chain.graph.weights[chain.graph.all(marking)],
        );
        let share = share_among(weights.iter().copied());
        for (step, weight) in moves.iter().zip(weights) {
            let to = pairs.after(state, step.activity, step.target, &meter)?;
            let activity = Some(step.activity).filter(|&activity| activity != SILENT);
            drawn.edges.push(GraphEdge { from: id, to, activity, probability: share(*weight) });
            // The text of the drawing takes more room than the graph.
            bytes +=
                128 + activity.map_or(0, |activity| 2 * drawn.activities[activity as usize].len());
        }
        let accepted = if moves.is_empty() { Some(automaton.accepts(state)?) } else { None };
        let marking = semantics.describe(chain.marking(marking));
        bytes += 2 * marking.bytes();
        drawn.states.push(GraphState {
            id,
            marking,
            automaton_state: specification.map(|_| state),
            accepted,
        });
        pairs.check_size(bytes + chain.bytes(), &meter)?;
    }
    let rejects = initial == REJECTED || drawn.edges.iter().any(|edge| edge.to == REJECTED);
    drawn.rejected = rejects.then_some(REJECTED);
    Ok(drawn)
}
