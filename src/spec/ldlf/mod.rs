//! Linear dynamic logic on finite traces, as Lydia and logaut write it.
//!
//! Formulas and paths share one grammar. No Boolean operator takes a path, so those can bind tighter
//! than a path's operators, and what is a formula and what a path is checked afterwards.

mod formula;

use self::formula::{Formula, Path};
use super::dfa::Specification;
use super::progression::{Id, TRUE, not};
use super::syntax::{Grammar, Item, Located, Role, error_at, operand, parse_located};
use crate::model::Names;
use crate::run::{Meter, Options, Phase, Result};

#[derive(Clone, Copy)]
enum Operator {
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

const GRAMMAR: Grammar<Operator> = Grammar {
    spellings: &[
        ("true", Role::Constant(Operator::Proposition(true))),
        ("false", Role::Constant(Operator::Proposition(false))),
        ("tt", Role::Constant(Operator::Constant(true))),
        ("ff", Role::Constant(Operator::Constant(false))),
        ("end", Role::Constant(Operator::End)),
        ("last", Role::Constant(Operator::Last)),
        ("!", Role::Prefix(Operator::Not)),
        ("~", Role::Prefix(Operator::Not)),
        ("&&", Role::Infix(Operator::And, 8)),
        ("&", Role::Infix(Operator::And, 8)),
        ("/\\", Role::Infix(Operator::And, 8)),
        ("||", Role::Infix(Operator::Or, 7)),
        ("|", Role::Infix(Operator::Or, 7)),
        ("\\/", Role::Infix(Operator::Or, 7)),
        ("->", Role::Infix(Operator::Implies, 6)),
        ("=>", Role::Infix(Operator::Implies, 6)),
        ("<->", Role::Infix(Operator::Equivalent, 5)),
        ("<=>", Role::Infix(Operator::Equivalent, 5)),
        ("?", Role::LoosePrefix(Operator::Test, 4)),
        ("?", Role::Postfix(Operator::Test, 3)),
        ("*", Role::Postfix(Operator::Star, 3)),
        (";", Role::Infix(Operator::Sequence, 2)),
        ("+", Role::Infix(Operator::Union, 1)),
        ("<", Role::Bracket(Operator::Diamond, '>')),
        ("[", Role::Bracket(Operator::Box, ']')),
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
                was_true && matches!(item, Item::Operator(Operator::Diamond | Operator::Box));
            was_true = matches!(item, Item::Operator(Operator::Proposition(true)));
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
    Formula(Id),
    Path(Path),
}

#[derive(Default)]
struct Builder {
    formula: Formula,
    stack: Vec<Term>,
}

type Checked<T> = Result<T, &'static str>;

impl Builder {
    fn pop_formula(&mut self) -> Checked<Id> {
        match operand(&mut self.stack) {
            Term::Step(id) | Term::Formula(id) => Ok(id),
            Term::Path(_) => Err(
                "expected a formula but found a path; paths stand in <...> or [...], and are joined by ; and +",
            ),
        }
    }

    fn pop_path(&mut self) -> Checked<Path> {
        match operand(&mut self.stack) {
            Term::Step(condition) => Ok(self.formula.step(condition)),
            Term::Path(path) => Ok(path),
            Term::Formula(_) => Err(
                "expected a path but found a formula; a test ends in ?, any one activity is `true`, and an activity named like a keyword needs double quotes",
            ),
        }
    }

    /// Of steps alone, it is a step.
    fn boolean<const N: usize>(
        &mut self,
        combine: impl FnOnce(&mut Formula, [Id; N]) -> Id,
    ) -> Checked<Term> {
        let is_step = self.stack.iter().rev().take(N).all(|term| matches!(term, Term::Step(_)));
        let mut operands = [TRUE; N];
        for slot in operands.iter_mut().rev() {
            *slot = self.pop_formula()?;
        }
        let id = combine(&mut self.formula, operands);
        Ok(if is_step { Term::Step(id) } else { Term::Formula(id) })
    }

    fn apply(&mut self, operator: Operator) -> Checked<Term> {
        Ok(match operator {
            Operator::Proposition(true) => Term::Step(self.formula.after_any_step(TRUE)),
            Operator::Proposition(false) => Term::Step(not(TRUE)),
            Operator::Constant(value) => Term::Formula(TRUE ^ Id::from(!value)),
            Operator::End => Term::Formula(self.formula.end()),
            Operator::Last => {
                let end = self.formula.end();
                Term::Formula(self.formula.after_any_step(end))
            }
            Operator::Not => self.boolean(|_, [only]| not(only))?,
            Operator::And => self.boolean(|all, [a, b]| all.and(a, b))?,
            Operator::Or => self.boolean(|all, [a, b]| all.implies(not(a), b))?,
            Operator::Implies => self.boolean(|all, [a, b]| all.implies(a, b))?,
            Operator::Equivalent => self.boolean(|all, [a, b]| {
                let (forth, back) = (all.implies(a, b), all.implies(b, a));
                all.and(forth, back)
            })?,
            Operator::Diamond | Operator::Box => {
                let sign = Id::from(matches!(operator, Operator::Box));
                let goal = self.pop_formula()?;
                let path = self.pop_path()?;
                Term::Formula(self.formula.diamond(path, goal ^ sign) ^ sign)
            }
            Operator::Test => {
                let condition = self.pop_formula()?;
                Term::Path(self.formula.test(condition))
            }
            Operator::Star => {
                let body = self.pop_path()?;
                Term::Path(self.formula.star(body))
            }
            Operator::Sequence | Operator::Union => {
                let second = self.pop_path()?;
                let first = self.pop_path()?;
                Term::Path(match operator {
                    Operator::Sequence => self.formula.sequence(first, second),
                    _ => self.formula.union(first, second),
                })
            }
        })
    }
}
