//! The questions that users ask. Each has a public function on a [`Net`](crate::Net), and a
//! crate-private one on any semantics for the bridges.

pub(crate) mod activities;
pub(crate) mod alignments;
mod cases;
pub(crate) mod compliance;
pub(crate) mod conformance;
mod discovery;
pub(crate) mod drawing;
mod duration;
pub(crate) mod earth_movers;
pub(crate) mod explanation;
pub(crate) mod findings;
mod fit;
pub(crate) mod graphs;
pub(crate) mod log_shares;
pub(crate) mod matching;
pub(crate) mod probability;
mod significance;
pub(crate) mod simulation;
pub(crate) mod uncertainty;
mod warnings;
pub(crate) mod weights;
pub(crate) mod wording;

pub use self::activities::changes::{ActivityChange, LogChanges, PairChange, log_changes};
pub use self::activities::estimated::estimate_activities;
pub use self::activities::pairs::ActivityPair;
pub use self::activities::{Activities, ActivityRow, activities};
pub use self::alignments::{ActivityEdits, AlignedStep, Alignment, Alignments, align, alignments};
pub use self::cases::{OddCases, OddStep, OddVariant, odd_cases};
pub use self::compliance::counted::log_compliance;
pub use self::compliance::delta::Scenario;
pub use self::compliance::distance::Distance;
pub use self::conformance::loss::Loss;
pub use self::discovery::{Discovery, DiscoveryOptions, discover};
pub use self::duration::{CaseDuration, TimeSpent, duration};
pub use self::earth_movers::{
    ActivityCost, Difference, Emsc, EmscOptions, TraceMove, emsc, emsc_of_logs,
};
pub use self::explanation::departures::{DepartureCost, Departures, departures};
pub use self::graphs::state_graph::{StateGraph, state_graph};
pub use self::log_shares::LogShare;
pub use self::matching::match_log;
pub use self::probability::conditions::conditional_probability;
pub use self::probability::counted::{conditional_share, specification_share, trace_share};
pub use self::probability::last_activities::{
    LastActivities, LastActivity, estimate_last_activities, last_activities, last_activity_shares,
};
pub use self::probability::likeliest::{
    Enough, LikeliestTraces, RankedTrace, commonest_traces, likeliest_traces,
};
pub use self::probability::outcomes::{Outcome, Outcomes, outcomes};
pub use self::significance::{Significance, TestOptions, test_emsc, test_uemsc};
pub use self::simulation::estimates::{
    Simulated, SimulatedOutcomes, estimate_conditional, estimate_outcomes, estimate_specification,
    estimate_specifications, estimate_trace, estimate_uemsc,
};
pub use self::simulation::sampling::{Sample, SampleOptions, SampleSummary, sample};
pub use self::weights::prepared::PreparedConformance;
pub use self::weights::sensitivity::{
    Sensitivity, conditional_sensitivity, specification_sensitivity, trace_sensitivity,
    uemsc_sensitivity,
};
pub use self::weights::weight_costs::{WeightCost, weight_costs};
pub use compliance::{Compliance, Verdict, compliance};
pub use conformance::{Conformance, VariantConformance, conformance, uemsc};
pub use explanation::{Departure, Explanation, Run, Step, explain};
pub use fit::{Fit, FitOptions, Objective, fit};
pub use probability::{Probability, specification_probability, trace_probability};
pub use uncertainty::{
    OutcomeRanges, ProbabilityRange, RobustVerdict, Robustness, WeightIntervals, markings_range,
    outcome_ranges, robust_compliance, specification_range, trace_range,
};
