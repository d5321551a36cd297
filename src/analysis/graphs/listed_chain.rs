//! A net's whole Markov chain, or its product with a specification, for a model checker. Nothing is
//! reduced, so that the checker's answer owes nothing to our methods.

use indexmap::IndexSet;
use sprs::CsMatI;

use crate::analysis::matching;
use crate::analysis::warnings::labels;
use crate::model::{AnyTrace, Automaton, Marking, Semantics, Spelled};
use crate::run::{Meter, Options, Phase, Result, Warnings};
use crate::solver::{Markings, MatrixBuilder, Product, REJECTED, refusal, share_among};

/// State 0 is initial, and a state without moves has a loop to itself.
pub(crate) struct ListedChain {
    pub probabilities: CsMatI<f64, u32, usize>,
    /// By state.
    pub ends: Vec<Option<End>>,
    pub outcomes: Vec<Marking>,
    pub warnings: Warnings,
}

#[derive(Clone, Copy)]
pub(crate) enum End {
    Final {
        outcome: usize,
        is_accepted: bool,
    },
    /// Of the runs that can no longer be accepted.
    Rejected,
    /// No run gets here. A checker refuses a question about a label that no state has.
    UnreachedGoal,
}

impl ListedChain {
    pub fn new(
        semantics: &dyn Semantics,
        specification: Option<&dyn Automaton>,
        options: &Options<'_>,
    ) -> Result<Self> {
        let meter = Meter::start(options, Phase::Exploring)?;
        let automaton = specification.unwrap_or(&AnyTrace);
        let matched = matching::automaton(semantics.into(), automaton, options)?;
        let automaton = matched.as_deref().unwrap_or(automaton);
        let spelled = Spelled::new(semantics, automaton.activities());
        let mut chain = Self::list(spelled.get(), automaton, &meter)
            .map_err(|error| refusal(error, semantics, &meter))?;
        let unknown =
            labels::of_activities(&spelled.get().labels().activities, automaton.activities());
        chain.warnings = semantics.warnings();
        chain.warnings.add_new(automaton.warnings());
        chain.warnings.extend(unknown);
        Ok(chain)
    }

    fn list(
        semantics: &dyn Semantics,
        automaton: &dyn Automaton,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let mut product = Product::new(Markings::of(semantics), automaton)?;
        let (mut matrix, mut ends, mut moves) = (MatrixBuilder::default(), Vec::new(), Vec::new());
        let (mut outcomes, mut outcome_bytes) = (IndexSet::new(), 0);
        // The product's state of each row, and the row of each of its states.
        let (mut states, mut rows) = (vec![product.initial], vec![None; product.pairs.len()]);
        rows[product.initial as usize] = Some(0);
        while let Some(&state) = states.get(matrix.rows()) {
            let held = matrix.bytes() + outcome_bytes + 32 * states.len();
            if state != REJECTED {
                meter.holding(held, || product.moves(state, &mut moves, meter))?;
            }
            ends.push(match state {
                REJECTED => Some(End::Rejected),
                _ if moves.is_empty() => {
                    let marking = semantics.describe(product.marking(state));
                    outcome_bytes += 2 * marking.bytes();
                    Some(End::Final {
                        outcome: outcomes.insert_full(marking).0,
                        is_accepted: product.accepts(state)?,
                    })
                }
                _ => None,
            });
            if moves.is_empty() {
                matrix.add(matrix.rows() as u32, 1.0);
            }
            rows.resize(product.pairs.len(), None);
            let share = share_among(moves.iter().map(|&(_, weight)| weight));
            for &(step, weight) in &moves {
                let row = *rows[step.target as usize].get_or_insert_with(|| {
                    states.push(step.target);
                    states.len() as u32 - 1
                });
                matrix.add(row, share(weight));
            }
            drop(share);
            moves.clear();
            matrix.end_row()?;
        }
        if !ends.iter().any(|end| matches!(end, Some(End::Final { is_accepted: true, .. }))) {
            ends.push(Some(End::UnreachedGoal));
            matrix.add(matrix.rows() as u32, 1.0);
            matrix.end_row()?;
        }
        Ok(Self {
            probabilities: matrix.finish(),
            ends,
            outcomes: outcomes.into_iter().collect(),
            warnings: Warnings::default(),
        })
    }
}
