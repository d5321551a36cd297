//! What the trace solvers are asked, and what they answer.

use crate::model::{Labels, Log, PrefixTree};
use crate::run::{Bounds, Meter, Result};
use crate::solver::scalar::{Scalar, Wide};

/// The probability of each variant of a log, in the net's activity ids.
#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    pub log: &'a Log,
    pub tree: &'a PrefixTree,
    /// The net's id of each of the log's activities. Those that the net lacks get `unknown`.
    pub activity_ids: &'a [u32],
    /// The number of the net's activities, which is therefore the id of none of them.
    pub unknown: u32,
}

impl<'a> Question<'a> {
    pub fn translate(log: &Log, labels: &Labels) -> Vec<u32> {
        let unknown = labels.activities.len() as u32;
        log.activities()
            .iter()
            .map(|name| labels.activities.find(name).unwrap_or(unknown))
            .collect()
    }

    pub fn new(
        log: &'a Log,
        activity_ids: &'a [u32],
        labels: &Labels,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        Ok(Self {
            log,
            tree: log.prefix_tree(meter)?,
            activity_ids,
            unknown: labels.activities.len() as u32,
        })
    }
}

/// The net's probability of each variant, by the log's variant index.
#[derive(Clone, Debug)]
pub(crate) struct Probabilities {
    /// What was computed: the exact value, or a lower bound if mass was dropped.
    pub lower: Vec<Wide>,
    /// The mass dropped on the way to each variant. Empty if none was.
    pub slack: Vec<f64>,
    /// All dropped mass. It can end up in one variant at most, so it also bounds the sum.
    pub dropped: f64,
}

impl Probabilities {
    pub fn exact(values: Vec<Wide>) -> Self {
        Self { lower: values, slack: Vec::new(), dropped: 0.0 }
    }

    pub fn is_exact(&self) -> bool {
        self.slack.is_empty()
    }

    pub fn upper(&self, variant: usize) -> Wide {
        self.slack
            .get(variant)
            .map_or(self.lower[variant], |&slack| self.lower[variant] + Wide::new(slack))
    }

    pub fn bounds(&self, variant: usize) -> Bounds {
        Bounds {
            lower: self.lower[variant].to_probability(),
            upper: self.upper(variant).to_probability(),
        }
    }
}
