//! Switches for this project's tests and benchmarks. They are not part of the API.
#![allow(missing_docs)]

#[derive(Clone, Copy, Debug, Default)]
pub struct Tuning {
    pub method: Method,
    pub reductions: Reductions,
    pub registers: Registers,
    pub avoids_bundles: bool,
}

/// The widest that the kernels may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Registers {
    Portable,
    Avx2,
    #[default]
    Widest,
}

/// Forces one method, whatever it costs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    #[default]
    Automatic,
    /// The whole net: cached steps where they fit, and else sweeps.
    Whole,
    Sweeps,
    Dense,
    Reduced,
    WholeBounds,
    ReducedBounds,
    /// For earth movers' conformance, which then lists no traces.
    Sampling,
}

#[derive(Clone, Copy, Debug)]
pub struct Reductions {
    pub look_ahead: bool,
    pub choices_at_once: bool,
}

impl Default for Reductions {
    fn default() -> Self {
        Self { look_ahead: true, choices_at_once: true }
    }
}

impl Method {
    pub(crate) fn is_bounds(self) -> bool {
        matches!(self, Self::WholeBounds | Self::ReducedBounds)
    }
}

/// How many variants each method has answered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MethodCounts {
    pub cached_steps: usize,
    pub sweeps: usize,
    pub dense: usize,
    /// Not variants, but the shorter programs that the dense method made.
    pub dense_excerpts: usize,
    /// Those of the three methods above that had to be done again with wide exponents.
    pub wide_exponents: usize,
    pub reduced_walks: usize,
    /// Those of them that went through bundles.
    pub bundled_walks: usize,

    pub thresholds: usize,
    pub single_runs: usize,
}
