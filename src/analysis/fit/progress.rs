//! The stages of a fit's progress, each as its share of the way that is left when it starts.
//!
//! They are about the parts of the time that they take on the large mined nets. No result depends on them.

/// All but the comparison of activities at the end.
pub(super) const FITTING: f64 = 0.97;
/// The conformance of the given net.
pub(super) const MEASURING: f64 = 0.05;
/// The search, before the fitted net is measured.
pub(super) const SEARCHING: f64 = 0.92;
/// The search for EMSC, whose measure takes longer, and within it the start from alignments.
pub(super) const SEARCHING_FOR_EMSC: f64 = 0.7;
pub(super) const ROUGH_START: f64 = 0.2;
/// Of the measures after that search, those that are not EMSC.
pub(super) const OTHER_MEASURES: f64 = 0.3;

/// Of measuring both the given and the fitted net, the first.
pub(super) const GIVEN_OF_BOTH: f64 = 0.5;

/// Finding the largest sample that is cheap, and the starts on it if larger ones follow.
pub(super) const FIRST_RECORDING: f64 = 0.08;
pub(super) const STARTS_ON_A_SAMPLE: f64 = 0.25;
/// The same for uEMSC, which tries many more starts.
pub(super) const UEMSC_STARTS_ON_A_SAMPLE: f64 = 0.8;
/// Recording a tape, before the climb on it.
pub(super) const RECORDING: f64 = 0.25;
/// The likelihood's first runs, before the best one converges.
pub(super) const FIRST_RUNS: f64 = 0.7;

/// Aligning the log, before the climbs that follow it.
pub(super) const ALIGNING: f64 = 0.3;
/// The climb on single runs, before those on tapes.
pub(super) const CLIMB_ON_RUNS: f64 = 0.1;
