//! The ways to the probabilities of a log's variants. [`super::strategy`] chooses among them.
//!
//! | [`TraceSolver`] | for | gives |
//! |---|---|---|
//! | [`WholeNet`] | a net whose markings along the traces fit the limits | exact values |
//! | [`ReducedWalks`] | too many markings, most of which the net's structure removes | exact values |
//! | [`VariantChoices`] | variants with too many concurrent activities even then | upper bounds, at once |
//! | [`Thresholding`] | too many markings or endlessly many, where little mass goes far | both bounds |
//!
//! [`ranked`] has no log: it finds a net's likeliest traces.

mod bounded;
mod by_choices;
mod followed_net;
mod knowledge;

mod question;
mod ranked;
mod reduced;
mod whole;

pub(crate) use bounded::Thresholding;
pub(crate) use by_choices::{TracesByChoices, VariantChoices};
pub(crate) use followed_net::{FollowedNet, ReducedEvent};
pub(crate) use knowledge::Knowledge;

pub(crate) use question::{Probabilities, Question};
pub(crate) use ranked::Ranking;
pub(crate) use reduced::{
    BundledLog, Effort, ReducedWalks, WalkPlan, WalkedLog, WalkingCost, by_activities, graph_size,
    walk_all,
};
#[cfg(feature = "bridges")]
pub(crate) use whole::SingleTraceCache;
pub(crate) use whole::WholeNet;

use crate::model::Semantics;
use crate::run::{Attempt, Bounds, Meter, MethodCounts, Result};

/// A way to the probability of every variant.
pub(crate) trait TraceSolver {
    /// Returns exact values, or bounds that meet the tolerance. If it gives up, what it has found on
    /// the way stays in the task for the next solver.
    fn solve(&mut self, task: &mut Task<'_>, meter: &Meter<'_>) -> Result<Attempt<Probabilities>>;
}

/// Gives the bounds on what the user has asked for, such as uEMSC, from those on the variants.
pub(crate) type Measure<'a> = &'a dyn Fn(&Probabilities) -> Bounds;

/// What the solvers of one question share.
pub(crate) struct Task<'a> {
    pub semantics: &'a dyn Semantics,
    pub question: Question<'a>,
    /// Its bounds have to meet the tolerance.
    pub measure: Measure<'a>,
    pub counts: MethodCounts,
    /// Made on first use, since most nets are solved whole and in microseconds.
    known: Option<Knowledge>,
}

impl<'a> Task<'a> {
    pub fn new(semantics: &'a dyn Semantics, question: Question<'a>, measure: Measure<'a>) -> Self {
        Self { semantics, question, measure, counts: MethodCounts::default(), known: None }
    }

    pub fn known(&mut self) -> &mut Knowledge {
        self.known.get_or_insert_with(|| Knowledge::nothing(self.question.tree.len()))
    }

    /// On the measure, by what is known so far.
    fn bounds(&mut self) -> Bounds {
        (self.measure)(&self.known().probabilities())
    }
}
