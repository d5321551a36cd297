//! Lists a whole product as a sparse matrix, and solves that by elimination.

use super::{Detail, Endings, Product};
use crate::run::{Meter, Phase, Result};
use crate::solver::chain::MatrixBuilder;
use crate::solver::silent::absorb;
use crate::solver::traces::Probabilities;

pub(crate) struct ProductMatrix<'a> {
    product: Product<'a>,
    matrix: MatrixBuilder,
    /// The final states that the automaton accepts.
    goals: Vec<u32>,
}

impl<'a> ProductMatrix<'a> {
    pub fn list(mut product: Product<'a>, meter: &Meter<'_>) -> Result<Self> {
        meter.report(Phase::Exploring, None);
        let (mut matrix, mut goals, mut moves) = (MatrixBuilder::default(), Vec::new(), Vec::new());
        matrix.end_row()?;
        while matrix.rows() < product.pairs.len() {
            let state = matrix.rows() as u32;
            meter.holding(matrix.bytes(), || product.moves(state, &mut moves, meter))?;
            if product.is_hopeless(&moves, meter) {
                return Err(meter.out_of_markings().into());
            }
            if moves.is_empty() && product.accepts(state)? {
                goals.push(state);
            }
            moves.drain(..).for_each(|(step, weight)| matrix.add(step.target, weight));
            matrix.end_row()?;
        }
        log::debug!("the product has {} states", product.pairs.len() - 1);
        Ok(Self { product, matrix, goals })
    }

    pub fn solve(self, detail: Detail, meter: &Meter<'_>) -> Result<Endings> {
        let Self { mut product, matrix, goals } = self;
        product.finish(detail != Detail::Probabilities);
        let solve = || absorb(matrix.finish(), product.initial, &goals, meter);
        let solved = meter.holding(product.bytes(), solve)?;
        let ending = |&goal: &u32| detail.ending(&product, goal, solved.ending[goal as usize]);
        let trap = (1..product.pairs.len() as u32).find(|&state| !solved.hopeful[state as usize]);
        Ok(Endings {
            accepted: goals.iter().map(ending).collect(),
            total: Probabilities::exact(vec![solved.reached()]),
            lost: solved.lost.to_probability(),
            trap: trap.and_then(|state| detail.trap(&product, state)),
            undecided: None,
        })
    }
}
