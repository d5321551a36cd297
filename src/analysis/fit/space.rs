//! The weights that may change, as a point: the logarithm of each, over a typical weight.

use super::Objective;
use super::climb::Evaluation;
use crate::model::Net;
use crate::run::{Error, Result};
use crate::solver::Flows;

/// The best uEMSC often gives up rare variants, whose weights then tend to 0. They stop here, at
/// about a billionth of the typical weight.
const REACH: f64 = 20.0;

const LEAST_FLOW: f64 = 1e-5;
/// Long strides of the rarest transitions overshoot there, and cost a third more passes.
const LEAST_FLOW_FOR_LIKELIHOOD: f64 = 1e-3;

pub(super) struct Space {
    given: Vec<f64>,
    /// The transition of each coordinate.
    free: Vec<usize>,
    /// The logarithm of the typical weight.
    centre: f64,
    /// The net's own weights.
    pub own: Vec<f64>,
    pub reach: f64,
    /// Added to each flow that a derivative is divided by.
    least_flow: f64,
}

impl Space {
    pub fn new(net: &Net, fixed: &[usize], objective: Objective) -> Result<Self> {
        let given = net.weights();
        let mut is_fixed = vec![false; given.len()];
        for &index in fixed {
            let missing = || {
                format!("there is no transition {index} to hold fixed: the net has {}", given.len())
            };
            *is_fixed.get_mut(index).ok_or_else(|| Error::input(missing()))? = true;
        }
        let (held, free): (Vec<usize>, Vec<usize>) = (0..given.len())
            .filter(|&index| given[index] > 0.0)
            .partition(|&index| is_fixed[index]);
        let mean = |indices: &[usize]| {
            indices.iter().map(|&index| libm::log(given[index])).sum::<f64>()
                / indices.len().max(1) as f64
        };
        // Scaling all weights alike changes nothing, so without fixed ones they come out around 1.
        let centre = mean(&held).clamp(-680.0, 680.0);
        let own_centre = if held.is_empty() { mean(&free) } else { centre };
        let own = free.iter().map(|&index| libm::log(given[index]) - own_centre).collect();
        let least_flow =
            if objective == Objective::Likelihood { LEAST_FLOW_FOR_LIKELIHOOD } else { LEAST_FLOW };
        Ok(Self { given, free, centre, own, reach: REACH, least_flow })
    }

    /// The transition of each coordinate.
    pub fn free_transitions(&self) -> impl Iterator<Item = usize> {
        self.free.iter().copied()
    }

    pub fn weights(&self, point: &[f64]) -> Vec<f64> {
        let mut weights = self.given.clone();
        for (&index, coordinate) in self.free.iter().zip(point) {
            weights[index] = libm::exp(coordinate + self.centre);
        }
        weights
    }

    /// Over its flow, a derivative says by what factor a weight is off, however rare its transition.
    /// `None` where the function is not defined. `pull` is as in a [sample](super::samples::VariantSample).
    pub fn evaluation(
        &self,
        point: Vec<f64>,
        value: f64,
        flows: &Flows,
        pull: f64,
    ) -> Option<Evaluation> {
        let Flows { fired, expected } = flows;
        let value = value - pull * point.iter().map(|own| own * own / 2.0).sum::<f64>();
        let slope = |(&index, own): (&usize, &f64)| fired[index] - expected[index] - pull * own;
        let gradient: Vec<f64> = self.free.iter().zip(&point).map(slope).collect();
        let stride = self
            .free
            .iter()
            .map(|&index| 2.0 / (fired[index] + expected[index] + self.least_flow))
            .collect();
        let is_defined = (value + gradient.iter().sum::<f64>()).is_finite();
        is_defined.then_some(Evaluation { point, value, gradient, stride })
    }
}
