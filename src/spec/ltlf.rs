//! LTL on finite traces.

use rustc_hash::FxHashMap;

use super::dfa::Specification;
use super::obligations::Obligations;
use super::progression::{Id, Progression, TRUE, both, either, not};
use super::syntax::{Grammar, Item, Role, operand, parse};
use crate::model::Names;
use crate::run::{Meter, Options, Phase, Result};

#[derive(Clone, Copy)]
pub(super) enum LtlOperator {
    Constant(bool),
    Not,
    Next { weak: bool },
    Eventually,
    Always,
    And,
    Or,
    Implies,
    Equivalent,
    Until { weak: bool },
    Release,
}

pub(super) const GRAMMAR: Grammar<LtlOperator> = Grammar {
    spellings: &[
        ("true", Role::Constant(LtlOperator::Constant(true))),
        ("false", Role::Constant(LtlOperator::Constant(false))),
        ("!", Role::Prefix(LtlOperator::Not)),
        ("X", Role::Prefix(LtlOperator::Next { weak: false })),
        ("WX", Role::Prefix(LtlOperator::Next { weak: true })),
        ("F", Role::Prefix(LtlOperator::Eventually)),
        ("<>", Role::Prefix(LtlOperator::Eventually)),
        ("G", Role::Prefix(LtlOperator::Always)),
        ("[]", Role::Prefix(LtlOperator::Always)),
        ("U", Role::Infix(LtlOperator::Until { weak: false }, 5)),
        ("W", Role::Infix(LtlOperator::Until { weak: true }, 5)),
        ("R", Role::Infix(LtlOperator::Release, 5)),
        ("&&", Role::Infix(LtlOperator::And, 4)),
        ("&", Role::Infix(LtlOperator::And, 4)),
        ("/\\", Role::Infix(LtlOperator::And, 4)),
        ("||", Role::Infix(LtlOperator::Or, 3)),
        ("|", Role::Infix(LtlOperator::Or, 3)),
        ("\\/", Role::Infix(LtlOperator::Or, 3)),
        ("->", Role::Infix(LtlOperator::Implies, 2)),
        ("<->", Role::Infix(LtlOperator::Equivalent, 1)),
    ],
    juxtaposition: None,
    nothing: None,
};

impl Specification {
    /// The traces that satisfy an LTLf formula, such as `G(open -> F "ack accept")`.
    pub fn ltlf(formula: &str, options: &Options<'_>) -> Result<Self> {
        let meter = Meter::start(options, Phase::Compiling)?;
        compile(formula, parse(formula, &GRAMMAR, &meter)?, &meter)
    }
}

pub(super) fn compile(
    text: &str,
    postfix: Vec<Item<LtlOperator>>,
    meter: &Meter<'_>,
) -> Result<Specification> {
    let mut formula = LtlFormula::default();
    let mut activities = Names::default();
    let mut stack = Vec::new();
    for item in postfix {
        meter.tick(200)?;
        let subformula = match item {
            Item::Activity(name) => formula.add(LtlNode::Activity(activities.intern(&name))),
            Item::Operator(operator) => formula.apply(operator, &mut stack),
        };
        stack.push(subformula);
    }
    let unfinished = formula.eventually(TRUE);
    let root = operand(&mut stack);
    let needed = formula.needed(root, unfinished);
    let after = |activity: u32, meter: &Meter<'_>| {
        let (mut row, mut bytes) = (Vec::new(), 0);
        for (id, &needed) in (0..).zip(&needed) {
            let obligations = match needed {
                true => formula.progress(id, activity, &row, unfinished, meter)?,
                false => Obligations::constant(false),
            };
            bytes += obligations.bytes();
            meter.check_memory(bytes)?;
            row.push(obligations);
        }
        Ok(row)
    };
    let on_empty_trace = formula.values_on_empty_trace();
    Progression { root, on_empty_trace, after: &after }.compile(text, activities, meter)
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum LtlNode {
    True,
    Activity(u32),
    And(Id, Id),
    Next(Id),
    Until { hold: Id, goal: Id, weak: bool },
}

/// Distinct subformulas, each after its parts.
struct LtlFormula {
    nodes: Vec<LtlNode>,
    ids: FxHashMap<LtlNode, Id>,
}

impl Default for LtlFormula {
    fn default() -> Self {
        Self { nodes: vec![LtlNode::True], ids: FxHashMap::default() }
    }
}

impl LtlFormula {
    fn add(&mut self, node: LtlNode) -> Id {
        *self.ids.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            2 * (self.nodes.len() as Id - 1)
        })
    }

    fn eventually(&mut self, goal: Id) -> Id {
        self.add(LtlNode::Until { hold: TRUE, goal, weak: false })
    }

    fn implies(&mut self, left: Id, right: Id) -> Id {
        not(self.add(LtlNode::And(left, not(right))))
    }

    fn apply(&mut self, operator: LtlOperator, stack: &mut Vec<Id>) -> Id {
        let mut pop = || operand(stack);
        match operator {
            LtlOperator::Constant(value) => TRUE ^ Id::from(!value),
            LtlOperator::Not => not(pop()),
            LtlOperator::Next { weak: false } => self.add(LtlNode::Next(pop())),
            LtlOperator::Next { weak: true } => not(self.add(LtlNode::Next(not(pop())))),
            LtlOperator::Eventually => self.eventually(pop()),
            LtlOperator::Always => not(self.eventually(not(pop()))),
            LtlOperator::And => self.add(LtlNode::And(pop(), pop())),
            LtlOperator::Or => {
                let (right, left) = (pop(), pop());
                self.implies(not(right), left)
            }
            LtlOperator::Implies => {
                let (conclusion, premise) = (pop(), pop());
                self.implies(not(conclusion), not(premise))
            }
            LtlOperator::Equivalent => {
                let (right, left) = (pop(), pop());
                let both = LtlNode::And(self.implies(left, right), self.implies(right, left));
                self.add(both)
            }
            LtlOperator::Until { weak } => {
                self.add(LtlNode::Until { goal: pop(), hold: pop(), weak })
            }
            LtlOperator::Release => {
                let (kept, release) = (pop(), pop());
                not(self.add(LtlNode::Until { hold: not(release), goal: not(kept), weak: false }))
            }
        }
    }

    fn values_on_empty_trace(&self) -> Vec<bool> {
        let mut values: Vec<bool> = Vec::new();
        for &node in &self.nodes {
            let value = match node {
                LtlNode::True => true,
                LtlNode::Activity(_) | LtlNode::Next(_) => false,
                LtlNode::And(left, right) => values[left as usize] && values[right as usize],
                LtlNode::Until { weak, .. } => weak,
            };
            values.extend([value, !value]);
        }
        values
    }

    /// Which ids the root depends on. A subformula's negation can be exponentially larger in
    /// this form, so it must not be worked out for nothing.
    fn needed(&self, root: Id, unfinished: Id) -> Vec<bool> {
        let mut needed = vec![false; 2 * self.nodes.len()];
        let mut pending = vec![root, unfinished, not(unfinished)];
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut needed[id as usize], true) {
                let sign = id & 1;
                match self.nodes[id as usize / 2] {
                    LtlNode::True | LtlNode::Activity(_) => {}
                    LtlNode::Next(next) => pending.push(next ^ sign),
                    LtlNode::And(a, b) | LtlNode::Until { hold: a, goal: b, .. } => {
                        pending.extend([a ^ sign, b ^ sign])
                    }
                }
            }
        }
        needed
    }

    /// What must hold after an activity for `id` to hold before it, given the same for its parts.
    /// `unfinished` is the formula that holds on every trace but the empty one.
    fn progress(
        &self,
        id: Id,
        activity: u32,
        parts: &[Obligations],
        unfinished: Id,
        meter: &Meter<'_>,
    ) -> Result<Obligations> {
        let (sign, positive) = (id & 1, id & 1 == 0);
        let part = |part: Id| &parts[(part ^ sign) as usize];
        let later = |later: Id| Obligations::single(later ^ sign);
        match self.nodes[id as usize / 2] {
            LtlNode::True => Ok(Obligations::constant(positive)),
            LtlNode::Activity(own) => Ok(Obligations::constant((own == activity) == positive)),
            LtlNode::And(left, right) => both(id, part(left), part(right), meter),
            LtlNode::Next(next) => both(id, &later(next), &later(unfinished), meter),
            LtlNode::Until { hold, goal, .. } => {
                let goes_on = both(id, part(hold), &Obligations::single(id), meter)?;
                either(id, part(goal), &goes_on, meter)
            }
        }
    }
}
