use std::fmt;

/// An interval that holds the true value. Its ends are equal when the value is exact.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct Bounds {
    /// The true value is at least this.
    pub lower: f64,
    /// The true value is at most this.
    pub upper: f64,
}

impl Bounds {
    /// The distance between the ends.
    pub fn width(self) -> f64 {
        self.upper - self.lower
    }
}

impl fmt::Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "between {:?} and {:?}", self.lower, self.upper)
    }
}
