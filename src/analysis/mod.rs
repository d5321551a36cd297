//! The questions that users ask. Each has a public function on a [`Net`](crate::Net), and a
//! crate-private one on any semantics for the bridges.

pub(crate) mod compliance;
mod confidence;
pub(crate) mod conformance;
mod delta;
pub(crate) mod departures;
mod diagnosis;
mod distance;
mod doubles;
pub(crate) mod estimates;
pub(crate) mod explanation;
mod fit;
pub(crate) mod likeliest;
pub(crate) mod listed_chain;
mod livelock;
mod loss;
mod measures;
mod near_misses;
pub(crate) mod outcomes;
mod prepared;
pub(crate) mod probability;
#[cfg(feature = "bridges")]
pub(crate) mod reachability;
pub(crate) mod sampling;
pub(crate) mod sensitivity;
pub(crate) mod state_graph;
pub(crate) mod uncertainty;
mod weight_costs;
mod wording;

pub use compliance::{Compliance, Verdict, compliance};
pub use conformance::{Conformance, VariantConformance, conformance, uemsc};
pub use delta::Scenario;
pub use departures::{DepartureCost, Departures, departures};
pub use distance::Distance;
pub use estimates::{
    Simulated, SimulatedOutcomes, estimate_outcomes, estimate_specification,
    estimate_specifications, estimate_trace, estimate_uemsc,
};
pub use explanation::{Departure, Explanation, Run, Step, explain};
pub use fit::{Fit, FitOptions, Objective, fit};
pub use likeliest::{Enough, LikeliestTraces, RankedTrace, likeliest_traces};
pub use loss::Loss;
pub use outcomes::{Outcome, Outcomes, outcomes};
pub use prepared::PreparedConformance;
pub use probability::{Probability, specification_probability, trace_probability};
pub use sampling::{Sample, SampleOptions, SampleSummary, sample};
pub use sensitivity::{
    Sensitivity, specification_sensitivity, trace_sensitivity, uemsc_sensitivity,
};
pub use state_graph::{StateGraph, state_graph};
pub use uncertainty::{
    OutcomeRanges, ProbabilityRange, RobustVerdict, Robustness, WeightIntervals, markings_range,
    outcome_ranges, robust_compliance, specification_range, trace_range,
};
pub use weight_costs::{WeightCost, weight_costs};
