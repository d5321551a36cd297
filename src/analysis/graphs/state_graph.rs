use crate::analysis::matching;
use crate::model::{AnyTrace, Automaton, Marking, Net, SILENT, STUCK, Semantics, Spelled};
use crate::run::{Meter, Options, Phase, Result};
use crate::solver::{Markings, Product, REJECTED, refusal, share_among};
use crate::spec::Specification;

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
    let matched = matching::automaton(semantics.into(), automaton, options)?;
    let automaton = matched.as_deref().unwrap_or(automaton);
    let spelled = Spelled::new(semantics, automaton.activities());
    let semantics = spelled.get();
    let mut product = Product::new(Markings::of(semantics), automaton)?;
    let (initial, activities) = (product.initial, semantics.labels().activities.all().to_vec());
    let mut drawn = StateGraph { initial, activities, ..StateGraph::default() };
    let (mut moves, mut bytes) = (Vec::new(), 0);
    while let Some(&pair) = product.pairs.get(drawn.states.len() + 1) {
        let id = drawn.states.len() as u32 + 1;
        moves.clear();
        let found = meter.holding(bytes, || product.moves(id, &mut moves, &meter));
        found.map_err(|error| refusal(error, semantics, &meter))?;
        let is_stuck = moves.pop_if(|(step, _)| step.transition == STUCK).is_some();
        let share = share_among(moves.iter().map(|&(_, weight)| weight));
        for &(step, weight) in &moves {
            let activity = Some(step.activity).filter(|&activity| activity != SILENT);
            let probability = share(weight);
            drawn.edges.push(GraphEdge { from: id, to: step.target, activity, probability });
            // The text of the drawing takes more room than the graph.
            bytes +=
                128 + activity.map_or(0, |activity| 2 * drawn.activities[activity as usize].len());
        }
        let accepted =
            if moves.is_empty() { Some(!is_stuck && product.accepts(id)?) } else { None };
        let marking = semantics.describe(product.marking(id));
        bytes += 2 * marking.bytes();
        let automaton_state = specification.map(|_| pair.automaton_state);
        drawn.states.push(GraphState { id, marking, automaton_state, accepted });
    }
    let rejects = initial == REJECTED || drawn.edges.iter().any(|edge| edge.to == REJECTED);
    drawn.rejected = rejects.then_some(REJECTED);
    Ok(drawn)
}
