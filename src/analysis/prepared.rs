use super::conformance::{Conformance, solve};
use super::measures;
use crate::model::{Log, Net};
use crate::run::{Bounds, Options, Result};
use crate::solver::{Answer, Engine, Probabilities};

/// One net and one log, to be evaluated under many weight vectors.
///
/// Markings, elimination order and compiled steps are kept between evaluations. They are found
/// again only when a weight becomes or stops being 0, which changes what can fire.
pub struct PreparedConformance {
    net: Net,
    log: Log,
    engine: Engine,
}

impl PreparedConformance {
    /// Does no work yet: the first evaluation explores the net.
    pub fn new(net: &Net, log: &Log) -> Self {
        Self { net: net.clone(), log: log.clone(), engine: Engine::prepared() }
    }

    /// uEMSC under one weight for each transition, by index.
    pub fn uemsc(&mut self, weights: &[f64], options: &Options<'_>) -> Result<Bounds> {
        let probabilities = self.solve(weights, options)?;
        Ok(measures::uemsc(&self.log, &probabilities.found))
    }

    /// All measures under one weight for each transition, by index.
    pub fn conformance(&mut self, weights: &[f64], options: &Options<'_>) -> Result<Conformance> {
        let probabilities = self.solve(weights, options)?;
        Ok(Conformance::explained(&self.net, &self.log, probabilities))
    }

    fn solve(&mut self, weights: &[f64], options: &Options<'_>) -> Result<Answer<Probabilities>> {
        if self.net.set_weights(weights)? {
            self.engine.reweigh(weights);
        } else {
            self.engine = Engine::prepared();
        }
        solve(&mut self.engine, &self.net, &self.log, options)
    }
}
