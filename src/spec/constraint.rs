use std::fmt;

use super::Specification;
use crate::model::Respelling;
use crate::run::{Bounds, Error, Message, Result, declare};

declare! {
    #[java("Operator")]
    /// How a probability is compared with a constraint's own.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Operator {
        /// `=`
        Equal,
        /// `!=`
        NotEqual,
        /// `<`
        Less,
        /// `<=`
        AtMost,
        /// `>`
        Greater,
        /// `>=`
        AtLeast,
    }
}

impl Operator {
    pub(crate) const ALL: [Self; 6] =
        [Self::Equal, Self::NotEqual, Self::Less, Self::AtMost, Self::Greater, Self::AtLeast];

    /// The operator as it is written in a file.
    pub fn symbol(self) -> &'static str {
        ["=", "!=", "<", "<=", ">", ">="][self as usize]
    }
}

/// A specification with a condition on its probability: one line of a ProbDeclare model.
#[derive(Clone, Debug)]
pub struct Constraint {
    specification: Specification,
    operator: Operator,
    probability: f64,
}

impl Constraint {
    /// Fails unless `probability` is from 0 to 1.
    pub fn new(specification: Specification, operator: Operator, probability: f64) -> Result<Self> {
        if !(0.0..=1.0).contains(&probability) {
            return Err(Error::input(format!(
                "{specification} has probability {probability}, outside 0 to 1"
            )));
        }
        Ok(Self { specification, operator, probability })
    }

    /// The traces that satisfy the constraint.
    pub fn specification(&self) -> &Specification {
        &self.specification
    }

    pub(crate) fn warn(&mut self, warning: impl Into<Message>) {
        self.specification.warnings.push(warning);
    }

    pub(crate) fn respell(&mut self, respelling: Respelling) {
        self.specification.respell(respelling);
    }

    /// The comparison.
    pub fn operator(&self) -> Operator {
        self.operator
    }

    /// What the specification's probability is compared with.
    pub fn probability(&self) -> f64 {
        self.probability
    }

    /// Probabilities within `tolerance` of each other count as equal.
    pub(crate) fn is_met_by(&self, probability: f64, tolerance: f64) -> bool {
        let below = probability < self.probability - tolerance;
        let above = probability > self.probability + tolerance;
        match self.operator {
            Operator::Equal => !below && !above,
            Operator::NotEqual => below || above,
            Operator::Less => below,
            Operator::AtMost => !above,
            Operator::Greater => above,
            Operator::AtLeast => !below,
        }
    }

    /// `None` if the probabilities within the bounds disagree.
    pub(crate) fn is_met_within(&self, bounds: Bounds, tolerance: f64) -> Option<bool> {
        let nearest = self.probability.clamp(bounds.lower, bounds.upper);
        let [first, others @ ..] =
            [bounds.lower, nearest, bounds.upper].map(|value| self.is_met_by(value, tolerance));
        (others == [first; 2]).then_some(first)
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.specification, self.operator.symbol(), self.probability)
    }
}
