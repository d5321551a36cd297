//! A number and how sure it is. Every answer has this shape, whatever names its own result gives the parts.

use serde_json::{Value, json};

use super::{Bounds, PrefixedKeys, declare};

declare! {
    #[java("Certainty")]
    /// What the ends of a [`NetValue`] mean.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Certainty {
        /// Both are the value, which is exact up to rounding.
        Exact,
        /// The true value lies between them.
        Bounded,
        /// They are a 99% confidence interval from random runs.
        Estimated,
    }
}

declare! {
    #[java("NetValue")]
    /// A number of the net, with the ends that [`Certainty`] explains.
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[non_exhaustive]
    pub struct NetValue {
        /// The exact value, the lower bound or the estimate.
        pub value: f64,
        /// The lower end.
        pub lower: f64,
        /// The upper end. For a mean number of events it is infinite if some runs were not followed to their end.
        pub upper: f64,
        /// What the ends mean.
        pub certainty: Certainty,
    }
}

impl NetValue {
    pub(crate) fn exact(value: f64) -> Self {
        Self::within(Bounds { lower: value, upper: value }, true)
    }

    /// The value is the lower bound.
    pub(crate) fn within(Bounds { lower, upper }: Bounds, is_exact: bool) -> Self {
        let certainty = if is_exact { Certainty::Exact } else { Certainty::Bounded };
        Self { value: lower, lower, upper, certainty }
    }

    pub(crate) fn estimated(value: f64, Bounds { lower, upper }: Bounds) -> Self {
        Self { value, lower, upper, certainty: Certainty::Estimated }
    }

    pub(crate) fn ends(self) -> Bounds {
        Bounds { lower: self.lower, upper: self.upper }
    }

    pub(crate) fn is_exact(self) -> bool {
        self.certainty == Certainty::Exact
    }

    /// How far a number is outside the ends.
    pub(crate) fn distance_to(self, other: f64) -> f64 {
        (self.lower - other).max(other - self.upper).max(0.0)
    }
}

fn with_interval(prefix: &str, value: Value, interval: Option<Value>) -> Vec<(String, Value)> {
    let interval = interval.map(|ends| (format!("{prefix}_interval"), ends));
    [(prefix.to_owned(), value)].into_iter().chain(interval).collect()
}

/// An infinite upper end is null.
impl PrefixedKeys for NetValue {
    fn keys(&self, prefix: &str) -> Vec<(String, Value)> {
        let interval = (!self.is_exact()).then(|| json!([self.lower, self.upper]));
        with_interval(prefix, json!(self.value), interval)
    }
}

impl PrefixedKeys for Vec<NetValue> {
    fn keys(&self, prefix: &str) -> Vec<(String, Value)> {
        let intervals = || self.iter().map(|own| json!([own.lower, own.upper])).collect();
        let are_exact = self.iter().all(|own| own.is_exact());
        with_interval(
            prefix,
            self.iter().map(|own| own.value).collect(),
            (!are_exact).then(intervals),
        )
    }
}

impl PrefixedKeys for Bounds {
    fn keys(&self, prefix: &str) -> Vec<(String, Value)> {
        let ends = [("lower", self.lower), ("upper", self.upper)];
        ends.map(|(end, value)| (format!("{prefix}_{end}"), json!(value))).into()
    }
}
