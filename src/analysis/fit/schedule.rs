//! The numbers that shape a [search](super::search): how long each kind of run is, and how far apart runs start.
//!
//! They were tuned together, against the best known values of the benchmark's nets. Weights are given by their
//! natural logarithms, so a shake of 2 changes each by up to 7 times.

use std::ops::Range;

/// When a stage of a climb ends: once it gains less than the tolerance, or after so many evaluations.
#[derive(Clone, Copy)]
pub(super) struct StageEnd {
    pub tolerance: f64,
    pub most_evaluations: usize,
}

/// The likelihood's first runs only have to tell its optima apart. The best one then goes on until it converges.
pub(super) const ROUGH_LIKELIHOOD: StageEnd = StageEnd { tolerance: 1e-4, most_evaluations: 400 };
pub(super) const EVALUATIONS_TO_CONVERGE: usize = 2000;
/// A run for uEMSC begins on the likelihood, which gives a slope even to the variants that have next to no mass yet.
pub(super) const WARM_UP: StageEnd = StageEnd { tolerance: 1e-2, most_evaluations: 20 };
/// Most runs for uEMSC lose, so each is only taken far enough to be compared.
pub(super) const ROUGH_UEMSC: StageEnd = StageEnd { tolerance: 2e-4, most_evaluations: 60 };
pub(super) const POLISHED_UEMSC: StageEnd = StageEnd { tolerance: 1e-6, most_evaluations: 150 };
/// On a larger sample, where each pass is dear. Its evaluations follow the budget, from the least up to these.
pub(super) const REFINED_UEMSC: StageEnd = StageEnd { tolerance: 1e-4, most_evaluations: 60 };
pub(super) const LEAST_TO_REFINE: usize = 20;

/// The sharpness of the softened uEMSC in each stage of a run. A soft one lets a climb cross kinks, and a sharp one is
/// nearer to the truth. Gentle and steep runs end in different optima, so both are made.
pub(super) const GENTLE_SHARPNESS: [f64; 3] = [1.0, 6.0, 40.0];
pub(super) const STEEP_SHARPNESS: [f64; 2] = [4.0, 40.0];
pub(super) const POLISHING_SHARPNESS: [f64; 3] = [256.0, 2048.0, 16384.0];
pub(super) const REFINING_SHARPNESS: [f64; 2] = [40.0, 2048.0];

/// The evaluations that a run usually takes, by which rounds are sized. A shaken run needs no warm-up.
pub(super) const EVALUATIONS_PER_FIRST_RUN: usize = 100;
pub(super) const EVALUATIONS_PER_SHAKEN_RUN: usize = 80;
/// The parts of the budget for the first round of uEMSC, and for any other. That leaves several rounds, each of which
/// builds on the best of those before.
pub(super) const FIRST_ROUND_SHARE: usize = 3;
pub(super) const ROUND_SHARE: usize = 4;
/// A round has at most so many runs for each of two threads' lanes.
pub(super) const MOST_RUNS_PER_LANE: usize = 8;
/// Runs whose uEMSC is this close have probably found the same optimum, and only one of them is built on.
pub(super) const SAME_OPTIMUM: f64 = 1e-3;

/// The powers of the variants' shares in the warm-ups, in turn. A higher one gives up more of the rare variants.
pub(super) const EMPHASIS_POWERS: [f64; 8] = [1.0, 2.0, 1.0, 3.0, 1.5, 2.0, 1.0, 4.0];
/// All but the first two runs also shake each variant's emphasis by this much, and start from weights shaken as much.
pub(super) const WIDE_SHAKE: f64 = 2.0;
/// Equal weights are shaken only enough to break their symmetry, in which a climb could get stuck.
pub(super) const SLIGHT_SHAKE: f64 = 0.1;
/// A later run starts from a good result, with each logarithm kept within this reach, multiplied by a factor and then
/// shaken. Drawing the weights towards each other gives the variants that were given up a chance.
pub(super) const RESTART_REACH: f64 = 8.0;
pub(super) const RESTART_FACTORS: Range<f64> = 0.3..1.0;
pub(super) const RESTART_SHAKES: Range<f64> = 0.5..3.0;
