//! Switches for this project's tests and benchmarks. They are not part of the API.
#![allow(missing_docs)]

#[derive(Clone, Copy, Debug, Default)]
pub struct Tuning {
    pub method: Method,
    pub reductions: Reductions,
    /// Leaves the processor's wide registers unused.
    pub portable_kernels: bool,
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
