//! Regular expressions over activities: Thompson's automaton, then the subset construction.

use super::dfa::Specification;
use super::syntax::{Grammar, Item, Role, operand, parse};
use crate::model::Names;
use crate::run::{Meter, Options, Phase, Result};

#[derive(Clone, Copy)]
enum RegexOperator {
    Any,
    Nothing,
    Sequence,
    Choice,
    Repeat { never: bool, again: bool },
}

const GRAMMAR: Grammar<RegexOperator> = Grammar {
    spellings: &[
        (".", Role::Constant(RegexOperator::Any)),
        ("|", Role::Infix(RegexOperator::Choice, 1)),
        ("*", Role::Postfix(RegexOperator::Repeat { never: true, again: true }, u8::MAX)),
        ("+", Role::Postfix(RegexOperator::Repeat { never: false, again: true }, u8::MAX)),
        ("?", Role::Postfix(RegexOperator::Repeat { never: true, again: false }, u8::MAX)),
    ],
    juxtaposition: Some((RegexOperator::Sequence, 2)),
    nothing: Some(RegexOperator::Nothing),
};

impl Specification {
    /// The traces that a regular expression matches as a whole, such as `open .* (pay | cancel)`.
    pub fn regex(expression: &str, options: &Options<'_>) -> Result<Self> {
        let meter = Meter::start(options, Phase::Compiling)?;
        let (mut nfa, mut activities, mut stack) = (Nfa::default(), Names::default(), Vec::new());
        for item in parse(expression, &GRAMMAR, &meter)? {
            let fragment = match item {
                Item::Activity(name) => nfa.fragment(Reads::Activity(activities.intern(&name))),
                Item::Operator(operator) => nfa.apply(operator, &mut stack),
            };
            stack.push(fragment);
        }
        let Fragment { entry, exit } = operand(&mut stack);
        let initial = nfa.close(vec![entry], exit, &meter)?;
        let step = |states: &[u32], activity: u32| {
            let reads = |&&state: &&u32| {
                [Reads::Any, Reads::Activity(activity)].contains(&nfa.reads[state as usize])
            };
            meter.spend(2 * states.len())?;
            let next = states.iter().filter(reads).map(|state| state + 1).collect();
            nfa.close(next, exit, &meter)
        };
        Self::explore(
            expression,
            activities,
            &initial,
            step,
            |states| states.contains(&exit),
            &meter,
        )
    }
}

/// What takes a state to the one after it.
#[derive(Clone, Copy, PartialEq)]
enum Reads {
    Nothing,
    Any,
    Activity(u32),
}

#[derive(Clone, Copy)]
struct Fragment {
    entry: u32,
    exit: u32,
}

#[derive(Default)]
struct Nfa {
    reads: Vec<Reads>,
    /// The states that each state reaches without reading.
    free: Vec<Vec<u32>>,
    seen: Vec<bool>,
}

impl Nfa {
    fn fragment(&mut self, reads: Reads) -> Fragment {
        let entry = self.reads.len() as u32;
        self.reads.extend([reads, Reads::Nothing]);
        self.free.resize(self.reads.len(), Vec::new());
        Fragment { entry, exit: entry + 1 }
    }

    fn apply(&mut self, operator: RegexOperator, stack: &mut Vec<Fragment>) -> Fragment {
        let Fragment { entry, exit } = self.fragment(if matches!(operator, RegexOperator::Any) {
            Reads::Any
        } else {
            Reads::Nothing
        });
        let links = match operator {
            RegexOperator::Any => Vec::new(),
            RegexOperator::Nothing => vec![(entry, exit)],
            RegexOperator::Sequence => {
                let (second, first) = (operand(stack), operand(stack));
                vec![(entry, first.entry), (first.exit, second.entry), (second.exit, exit)]
            }
            RegexOperator::Choice => [operand(stack), operand(stack)]
                .iter()
                .flat_map(|part| [(entry, part.entry), (part.exit, exit)])
                .collect(),
            RegexOperator::Repeat { never, again } => {
                let part = operand(stack);
                let optional =
                    [never.then_some((entry, exit)), again.then_some((part.exit, part.entry))];
                [(entry, part.entry), (part.exit, exit)]
                    .into_iter()
                    .chain(optional.into_iter().flatten())
                    .collect()
            }
        };
        links.into_iter().for_each(|(from, to)| self.free[from as usize].push(to));
        Fragment { entry, exit }
    }

    /// The states reached without reading. Only those that read or accept tell sets apart.
    fn close(
        &mut self,
        mut pending: Vec<u32>,
        accepting: u32,
        meter: &Meter<'_>,
    ) -> Result<Vec<u32>> {
        self.seen.resize(self.reads.len(), false);
        let mut reached = Vec::new();
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut self.seen[state as usize], true) {
                reached.push(state);
                pending.extend(&self.free[state as usize]);
            }
        }
        meter.spend(16 * reached.len())?;
        reached.iter().for_each(|&state| self.seen[state as usize] = false);
        reached.retain(|&state| state == accepting || self.reads[state as usize] != Reads::Nothing);
        reached.sort_unstable();
        Ok(reached)
    }
}
