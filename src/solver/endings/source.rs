//! What is known of a net that serves its products with any automaton, on any thread.

use super::product::{Markings, Product};
use super::relevance::reductions_of;
use crate::model::{Automaton, Labels, Net, Semantics};
use crate::run::{Meter, Result};
use crate::solver::chain::Chain;
use crate::solver::structure::{Reduced, Structure};

#[derive(Clone, Copy)]
pub(crate) enum PreparedNet<'a> {
    Listed(&'a Chain, &'a Labels),
    Reducible(&'a Net, &'a Structure),
}

impl PreparedNet<'_> {
    pub fn with_product<T>(
        self,
        automaton: &dyn Automaton,
        meter: &Meter<'_>,
        task: impl FnOnce(Product<'_>) -> Result<T>,
    ) -> Result<T> {
        let run = |markings: Markings<'_>, held: usize| {
            meter.holding(held, || task(Product::new(markings, automaton)?))
        };
        match self {
            Self::Listed(chain, labels) => run(Markings::Listed(chain, labels), chain.bytes()),
            Self::Reducible(net, structure) => {
                let (reductions, of_state) =
                    reductions_of(automaton, net.labels(), structure, meter)?;
                let reduced = Reduced::new(net, structure, reductions);
                let markings = Markings::Reduced(Chain::new(&reduced), &reduced, &of_state);
                run(markings, structure.bytes() + reduced.bytes())
            }
        }
    }
}
