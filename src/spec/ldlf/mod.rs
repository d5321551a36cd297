//! Linear dynamic logic on finite traces, as Lydia and logaut write it.
//!
//! Formulas and paths share one grammar. No Boolean operator takes a path, so those can bind tighter
//! than a path's operators, and what is a formula and what a path is checked afterwards.

mod formula;

use self::formula::{LdlFormula, Path};
use super::dfa::Specification;
use super::progression::{Id, TRUE, not};
use super::syntax::{Grammar, Item, Located, Role, error_at, operand, parse_located};
use crate::model::Names;
use crate::run::{Meter, Options, Phase, Result};

#[derive(Clone, Copy)]
enum LdlOperator {
    /// `true` or `false`, which are about one activity.
    Proposition(bool),
    /// `tt` or `ff`.
    Constant(bool),
    End,
    Last,
    Not,
    And,
    Or,
    Implies,
    Equivalent,
    Diamond,
    Box,
    Test,
    Star,
    Sequence,
    Union,
}

const GRAMMAR: Grammar<LdlOperator> = Grammar {
    spellings: &[
        ("true", Role::Constant(LdlOperator::Proposition(true))),
        ("false", Role::Constant(LdlOperator::Proposition(false))),
        ("tt", Role::Constant(LdlOperator::Constant(true))),
        ("ff", Role::Constant(LdlOperator::Constant(false))),
        ("end", Role::Constant(LdlOperator::End)),
        ("last", Role::Constant(LdlOperator::Last)),
        ("!", Role::Prefix(LdlOperator::Not)),
        ("~", Role::Prefix(LdlOperator::Not)),
        ("&&", Role::Infix(LdlOperator::And, 8)),
        ("&", Role::Infix(LdlOperator::And, 8)),
        ("/\\", Role::Infix(LdlOperator::And, 8)),
        ("||", Role::Infix(LdlOperator::Or, 7)),
        ("|", Role::Infix(LdlOperator::Or, 7)),
        ("\\/", Role::Infix(LdlOperator::Or, 7)),
        ("->", Role::Infix(LdlOperator::Implies, 6)),
        ("=>", Role::Infix(LdlOperator::Implies, 6)),
        ("<->", Role::Infix(LdlOperator::Equivalent, 5)),
        ("<=>", Role::Infix(LdlOperator::Equivalent, 5)),
        ("?", Role::LoosePrefix(LdlOperator::Test, 4)),
        ("?", Role::Postfix(LdlOperator::Test, 3)),
        ("*", Role::Postfix(LdlOperator::Star, 3)),
        (";", Role::Infix(LdlOperator::Sequence, 2)),
        ("+", Role::Infix(LdlOperator::Union, 1)),
        ("<", Role::Bracket(LdlOperator::Diamond, '>')),
        ("[", Role::Bracket(LdlOperator::Box, ']')),
    ],
    juxtaposition: None,
    nothing: None,
};

impl Specification {
    /// The traces that satisfy an LDLf formula, such as `[true*](open -> <true*; pay>tt)`.
    pub fn ldlf(formula: &str, options: &Options<'_>) -> Result<Self> {
        let meter = Meter::start(options, Phase::Compiling)?;
        let (mut builder, mut activities) = (Builder::default(), Names::default());
        let (mut last_offset, mut was_true, mut has_true_as_goal) = (0, false, false);
        for Located { item, offset } in parse_located(formula, &GRAMMAR, &meter)? {
            meter.tick(300)?;
            has_true_as_goal |=
                was_true && matches!(item, Item::Operator(LdlOperator::Diamond | LdlOperator::Box));
            was_true = matches!(item, Item::Operator(LdlOperator::Proposition(true)));
            let term = match item {
                Item::Activity(name) => {
                    Ok(Term::Step(builder.formula.activity(activities.intern(&name))))
                }
                Item::Operator(operator) => builder.apply(operator),
            };
            builder.stack.push(term.map_err(|fault| error_at(formula, offset, fault))?);
            last_offset = offset;
        }
        let root = builder.pop_formula().map_err(|fault| error_at(formula, last_offset, fault))?;
        let mut specification = builder.formula.compile(root, formula, activities, &meter)?;
        specification.warnings.extend((has_true_as_goal || was_true).then(|| {
            "as an LDLf formula, `true` needs one more activity; `tt` always holds".to_owned()
        }));
        Ok(specification)
    }
}

enum Term {
    /// A Boolean expression over activities, which is both a formula and a path of one step.
    Step(Id),
    LdlFormula(Id),
    Path(Path),
}

#[derive(Default)]
struct Builder {
    formula: LdlFormula,
    stack: Vec<Term>,
}

type Checked<T> = Result<T, &'static str>;

impl Builder {
    fn pop_formula(&mut self) -> Checked<Id> {
        match operand(&mut self.stack) {
            Term::Step(id) | Term::LdlFormula(id) => Ok(id),
            Term::Path(_) => Err(
                "expected a formula but found a path; paths stand in <...> or [...], and are joined by ; and +",
            ),
        }
    }

    fn pop_path(&mut self) -> Checked<Path> {
        match operand(&mut self.stack) {
            Term::Step(condition) => Ok(self.formula.step(condition)),
            Term::Path(path) => Ok(path),
            Term::LdlFormula(_) => Err(
                "expected a path but found a formula; a test ends in ?, any one activity is `true`, and an activity named like a keyword needs double quotes",
            ),
        }
    }

    /// Of steps alone, it is a step.
    fn boolean<const N: usize>(
        &mut self,
        combine: impl FnOnce(&mut LdlFormula, [Id; N]) -> Id,
    ) -> Checked<Term> {
        let is_step = self.stack.iter().rev().take(N).all(|term| matches!(term, Term::Step(_)));
        let mut operands = [TRUE; N];
        for slot in operands.iter_mut().rev() {
            *slot = self.pop_formula()?;
        }
        let id = combine(&mut self.formula, operands);
        Ok(if is_step { Term::Step(id) } else { Term::LdlFormula(id) })
    }

    fn apply(&mut self, operator: LdlOperator) -> Checked<Term> {
        Ok(match operator {
            LdlOperator::Proposition(true) => Term::Step(self.formula.after_any_step(TRUE)),
            LdlOperator::Proposition(false) => Term::Step(not(TRUE)),
            LdlOperator::Constant(value) => Term::LdlFormula(TRUE ^ Id::from(!value)),
            LdlOperator::End => Term::LdlFormula(self.formula.end()),
            LdlOperator::Last => {
                let end = self.formula.end();
                Term::LdlFormula(self.formula.after_any_step(end))
            }
            LdlOperator::Not => self.boolean(|_, [only]| not(only))?,
            LdlOperator::And => self.boolean(|all, [a, b]| all.and(a, b))?,
            LdlOperator::Or => self.boolean(|all, [a, b]| all.implies(not(a), b))?,
            LdlOperator::Implies => self.boolean(|all, [a, b]| all.implies(a, b))?,
            LdlOperator::Equivalent => self.boolean(|all, [a, b]| {
                let (forth, back) = (all.implies(a, b), all.implies(b, a));
                all.and(forth, back)
            })?,
            LdlOperator::Diamond | LdlOperator::Box => {
                let sign = Id::from(matches!(operator, LdlOperator::Box));
                let goal = self.pop_formula()?;
                let path = self.pop_path()?;
                Term::LdlFormula(self.formula.diamond(path, goal ^ sign) ^ sign)
            }
            LdlOperator::Test => {
                let condition = self.pop_formula()?;
                Term::Path(self.formula.test(condition))
            }
            LdlOperator::Star => {
                let body = self.pop_path()?;
                Term::Path(self.formula.star(body))
            }
            LdlOperator::Sequence | LdlOperator::Union => {
                let second = self.pop_path()?;
                let first = self.pop_path()?;
                Term::Path(match operator {
                    LdlOperator::Sequence => self.formula.sequence(first, second),
                    _ => self.formula.union(first, second),
                })
            }
        })
    }
}
