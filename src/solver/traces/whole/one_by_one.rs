//! Traces that come one call at a time, through steps that stay cached between the calls.

use super::steps::StepCache;
use super::walk::{StepWalker, StepsResult};
use crate::model::{Net, Semantics};
use crate::run::Meter;
use crate::solver::chain::{Chain, Explore, LazyChain};
use crate::solver::scalar::{Halt, Wide};
use crate::solver::silent::{Closure, Coefficients};

/// After a halt it must be dropped.
pub(crate) struct SingleTraceCache {
    chain: Chain,
    closure: Closure,
    steps: StepCache,
    coefficients: Coefficients<f64>,
    walker: StepWalker<f64>,
    /// The activity of each transition, and then one that the net lacks.
    activity_ids: Vec<u32>,
}

impl SingleTraceCache {
    pub fn new(net: &Net, meter: &Meter<'_>) -> Result<Self, Halt> {
        let mut chain = Chain::new(net);
        let mut closure = Closure::default();
        let mut steps = StepCache::default();
        let initial = closure.close(
            Chain::INITIAL,
            &mut LazyChain { chain: &mut chain, semantics: net },
            meter,
        )?;
        let walker = StepWalker::new(steps.singleton(initial));
        let lacking = net.labels().activities.len() as u32;
        let activities = net.labels().of_transition.iter().map(|&activity| activity.min(lacking));
        let activity_ids = activities.chain([lacking]).collect();
        Ok(Self {
            chain,
            closure,
            steps,
            coefficients: Coefficients::default(),
            walker,
            activity_ids,
        })
    }

    pub fn markings(&self) -> usize {
        self.chain.len()
    }

    /// Each event is a transition with its label, or the number of transitions. `None` if a step is too large to cache.
    pub fn probability(
        &mut self,
        net: &Net,
        trace: &[u32],
        meter: &Meter<'_>,
    ) -> Result<Option<Wide>, Halt> {
        let Self { chain, closure, steps, coefficients, walker, activity_ids } = self;
        let mut source = LazyChain { chain, semantics: net };
        walker.rewind(0);
        loop {
            coefficients.update(closure, source.graph(), meter)?;
            match walker.walk_trace(trace, activity_ids, 0, steps, &coefficients.values, meter)? {
                StepsResult::Probability(probability) => return Ok(Some(probability)),
                StepsResult::Missing { set, activity } => {
                    if !steps.compile(set, activity, closure, &mut source, meter)? {
                        return Ok(None);
                    }
                }
            }
        }
    }
}
